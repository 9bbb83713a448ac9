/** What a solve is likely to cost, from a sample of the first mesh's panels. What would not fit in memory is refused. */
import { sizeOf } from '../../../boundary/basis/patch.ts';
import { buildCurrentSpace } from '../../../boundary/current-space.ts';
import { type CellMesh, STRONG_EXPONENT } from '../../../boundary/mesh/cell-mesh.ts';
import { forecastWaves, type WaveForecast } from '../../../boundary/waves/forecast.ts';
import { polynomialsToFollow } from '../../../boundary/waves/mesh.ts';
import type { Forecast } from '../../../model/results.ts';
import { sumOf } from '../../../numerics/arrays.ts';
import { memoryLimit } from '../../memory.ts';
import { isEven } from '../common/boundary.ts';
import { refuseUnlessEvenMeshFits, refuseUnlessWavesFit } from '../common/fitting.ts';
import { groundFinder } from './layout.ts';
import { elementSizeOf, evenMeshOf, firstMeshOf } from './meshes.ts';
import { firstAccuracy, type Posed, resolutionOf, settingsOf } from './posing.ts';
import { buildSystem } from './system.ts';

const SAMPLED_PANELS = 120;
/** A mesh with more polynomials than this is not made for a forecast: a coarser one stands in for it. */
const MOST_POLYNOMIALS = 15_000;

/** For a mesh with so many times the cells. */
export function costOf(posed: Posed, mesh: CellMesh, accuracy: number): (growth: number) => WaveForecast & Forecast {
  const { equations, ports } = posed;
  const space = buildCurrentSpace(mesh, equations.faces, groundFinder(mesh, equations.ground));
  // Runs of neighbours share their edges' unknowns, as all panels do.
  const stride = Math.ceil(space.panels.length / SAMPLED_PANELS);
  const panels = space.panels.filter((_, index) => (index >> 2) % stride === 0);
  const share = panels.length / space.panels.length;
  const system = {
    ...buildSystem(equations, { ...space, panels }, []).waves,
    size: Math.ceil(share * space.unknowns.length),
    levels: undefined,
  };
  const settings = { ...settingsOf(posed, mesh, accuracy), rightSides: Math.max(1, ports.length) };
  return (growth) => ({
    ...forecastWaves(system, { ...settings, growth: growth / share }),
    unknowns: Math.round(growth * space.unknowns.length),
  });
}

const onTwoThreads = ({ unknowns, bytes, seconds }: Forecast, passes: number): Forecast => ({
  unknowns,
  bytes,
  seconds: 0.3 + passes * (0.6 * seconds + 2e-4 * unknowns),
});

function forecastEven(posed: Posed): Forecast {
  const { study } = posed.problem;
  const { refinements = 0 } = study.settings;
  const [size, area] = [elementSizeOf(posed), sumOf(posed.base.cells, ({ patch }) => sizeOf(patch).area)];
  const coarsening = Math.max(1, Math.sqrt(area / size ** 2 / 2000));
  const cost = costOf(posed, evenMeshOf(posed, coarsening * size), firstAccuracy(posed));
  const growth = coarsening ** 2 * 4 ** refinements;
  refuseUnlessEvenMeshFits(study, (share) => cost(share * growth).bytes);
  return onTwoThreads(cost(growth), 1.2);
}

export function forecastOf(posed: Posed): Forecast {
  if (isEven(posed.problem.study)) return forecastEven(posed);
  const { study } = posed.problem;
  const polynomialsAt = (share: number, tolerance: number): number =>
    polynomialsToFollow(posed.base, resolutionOf(posed, tolerance, share));
  let meshed = 1;
  while (
    meshed > 1e-9 &&
    polynomialsAt(meshed, study.tolerance) > Math.max(MOST_POLYNOMIALS, 1.5 * polynomialsAt(0, study.tolerance))
  )
    meshed /= 2;
  const mesh = firstMeshOf(posed, meshed);
  const cost = costOf(posed, mesh, firstAccuracy(posed));
  const singularShare = [...mesh.lines.values()].some(({ exponent }) => exponent < STRONG_EXPONENT) ? 1 : 0;
  // Each digit beyond the first mesh's takes a layer at the singular edges, and a degree along them.
  const digitsOf = (tolerance: number): number => singularShare * Math.max(0, Math.log10(0.01 / tolerance));
  const growthAt = (share: number, tolerance: number): number =>
    (1.15 * (1 + 0.6 * digitsOf(tolerance)) ** 2 * polynomialsAt(share, tolerance)) / polynomialsAt(meshed, study.tolerance);
  refuseUnlessWavesFit(study, (share, tolerance) => cost(growthAt(share, tolerance)).bytes);
  return onTwoThreads(cost(growthAt(1, study.tolerance)), 1.5);
}

export const wouldFit = (posed: Posed, mesh: CellMesh, accuracy: number): boolean =>
  costOf(posed, mesh, accuracy)(1).bytes <= memoryLimit();
