/** What a solve is likely to cost, from a few of the first mesh's cells. What is beyond the machine or the integrals is refused. */
import { sizeOf } from '../../../boundary/basis/patch.ts';
import type { ContinuousSpace } from '../../../boundary/continuous-space.ts';
import { STRONG_EXPONENT } from '../../../boundary/mesh/cell-mesh.ts';
import { forecastWaves } from '../../../boundary/waves/forecast.ts';
import { polynomialsToFollow } from '../../../boundary/waves/mesh.ts';
import { formatNumber } from '../../../model/format.ts';
import { refuse } from '../../../model/refusal.ts';
import type { Forecast } from '../../../model/results.ts';
import { largestOf, sumOf } from '../../../numerics/arrays.ts';
import { modulus } from '../../../numerics/complex.ts';
import { memoryLimit } from '../../memory.ts';
import { isEven } from '../common/boundary.ts';
import { refuseUnlessEvenMeshFits, refuseUnlessWavesFit } from '../common/fitting.ts';
import { elementSizeOf, evenCells, LOOSEST_TOLERANCE } from './even.ts';
import { firstCells, type FirstCells, resolutionOf } from './first-cells.ts';
import { accuracyFor } from './pass.ts';
import { type Spaces, spacesOn } from './spaces.ts';
import { elasticSystem } from './system.ts';
import type { ElasticProblem } from './walls.ts';

const SAMPLED_CELLS = 24;
/** No larger mesh is made for a forecast. */
const MOST_POLYNOMIALS = 30_000;
const MOST_EVEN_CELLS = 1000;
/** The integrals follow a thermal wave that dies away within this share of a cell. */
const THINNEST_SKIN = 1e-5;

/** On one thread, for a mesh with so many times the cells. */
export function costOf(problem: ElasticProblem, spaces: Spaces, accuracy: number): (growth: number) => Forecast {
  const { mesh, motion, heat, firstTractions, unknownCount } = spaces;
  const stride = Math.ceil(mesh.cells.length / SAMPLED_CELLS);
  const few = <Item>(items: readonly Item[]): Item[] => items.filter((_, index) => Math.floor(index / 6) % stride === 0);
  const part = (space: ContinuousSpace): ContinuousSpace => ({ ...space, cells: few(space.cells) });
  const cells = few(mesh.cells);
  const sample = elasticSystem(problem, {
    ...spaces,
    mesh: { ...mesh, cells },
    motion: part(motion),
    heat: heat && part(heat),
    firstTractions: few(firstTractions),
  });
  const share = cells.length / mesh.cells.length;
  const system = { ...sample, size: Math.ceil(share * unknownCount), levels: undefined };
  return (growth) => {
    const { seconds, bytes } = forecastWaves(system, { accuracy, memory: memoryLimit(), growth: growth / share });
    return { unknowns: Math.round(growth * unknownCount), bytes, seconds };
  };
}

function checkSkin({ solid, scaling, study }: ElasticProblem, { mesh }: Spaces): void {
  const [rate, longest] = [
    solid.heat ? modulus(solid.heat.wavenumbers[1]) : 0,
    largestOf(mesh.cells, ({ patch }) => Math.max(...sizeOf(patch).edgeLengths)),
  ];
  if (rate * longest * THINNEST_SKIN <= 1) return;
  const depth = formatNumber((Math.SQRT2 * scaling.unit) / rate, 2);
  refuse(
    { path: [...study.origin.path, 'referenceTemperature'], place: study.origin.place },
    `Heat reaches only ${depth} m into the solid in a cycle, less than a hundred thousandth of an element. At that depth the waves ` +
      'are adiabatic: remove referenceTemperature, and give the adiabatic moduli.',
  );
}

function forecastEven(problem: ElasticProblem, { mesh: base }: FirstCells): Forecast {
  const [{ study }, size] = [problem, elementSizeOf(problem)];
  const coarsening = Math.max(1, sumOf(base.cells, ({ patch }) => sizeOf(patch).area) / size ** 2 / MOST_EVEN_CELLS);
  const spaces = spacesOn(problem, evenCells(problem, Math.sqrt(coarsening) * size));
  const cost = costOf(problem, spaces, accuracyFor(problem, base, Math.min(study.tolerance, LOOSEST_TOLERANCE)));
  // A single mesh is also solved with quadratic elements.
  const growth = coarsening * 4 ** (study.settings.refinements || 1);
  refuseUnlessEvenMeshFits(study, (share) => cost(share * growth).bytes);
  checkSkin(problem, spaces);
  return cost(growth);
}

export function forecastOf(problem: ElasticProblem, base: FirstCells): Forecast {
  if (isEven(problem.study)) return forecastEven(problem, base);
  const { study } = problem;
  const countAt = (share: number, tolerance: number): number =>
    polynomialsToFollow(base.mesh, resolutionOf(problem, base.mesh, tolerance, share));
  const most = Math.max(MOST_POLYNOMIALS, 1.5 * countAt(0, study.tolerance));
  let meshed = 1;
  while (countAt(meshed, study.tolerance) > most) meshed /= 2;
  const spaces = spacesOn(problem, firstCells(problem, base, meshed).mesh);
  const cost = costOf(problem, spaces, accuracyFor(problem, base.mesh));
  // The layers at a cavity's edges come in later passes, about one for each digit.
  const hasEdges =
    [...base.mesh.lines.values()].some(({ exponent }) => exponent < STRONG_EXPONENT) && problem.laws.some(({ side }) => side !== 0);
  const layersFor = (tolerance: number): number => (hasEdges ? Math.max(0, Math.log10(0.02 / tolerance)) : 0);
  const growthAt = (share: number, tolerance: number): number =>
    ((1 + 0.8 * layersFor(tolerance)) ** 2 * countAt(share, tolerance)) / countAt(meshed, study.tolerance);
  refuseUnlessWavesFit(study, (share, tolerance) => cost(growthAt(share, tolerance)).bytes);
  checkSkin(problem, spaces);
  return cost(growthAt(1, study.tolerance));
}
