/** All that a study reports, as one grid gives it. Every grid gives the same list. */
import type { ConductionStudy, Vector } from '../../../../model/model.ts';
import { askedPeaks } from '../../../../model/outputs/keys.ts';
import { quoted } from '../../../../model/places.ts';
import { refuse } from '../../../../model/refusal.ts';
import { bestOf, groupBy, range } from '../../../../numerics/arrays.ts';
import { scaled, transposed } from '../../../../numerics/small-matrix.ts';
import { addScaled, dot } from '../../../../numerics/vector.ts';
import { perDepth, VOCABULARIES } from '../../../common/conduction-words.ts';
import { listedTensor } from '../../../common/elastic-outputs.ts';
import { principalStresses, vonMises } from '../../../common/elastic-state.ts';
import { IN_A_HOLE } from '../../../common/warnings.ts';
import type { State } from '../../laws.ts';
import type { Level } from '../level.ts';
import type { Problem } from '../posing/problem.ts';
import { hasJump, SHARP, type Site } from '../posing/sites.ts';
import { elasticMeasure, elasticStateOf, measuresOfState, placed, type Measure, type PlacedMeasure } from '../../measures.ts';
import type { Peak, Survey } from './survey.ts';

export interface Outputs {
  readonly measures: readonly PlacedMeasure[];
  /** What is left out as infinite, in words. */
  readonly infinite: readonly string[];
}

export const NEIGHBOURS: readonly Vector[] = [
  [1, 0.3, 0.2],
  [-1, 0.2, -0.3],
  [0.3, 1, -0.2],
  [-0.2, -1, 0.3],
  [0.2, -0.3, 1],
  [-0.3, -0.2, -1],
];

/** The potential is an integral over a few steps of what scatters, and its extreme is found where that scatters most. */
const IN_AN_EXTREME = 1 / 8;

function isOnEdge({ scene, media }: Problem, point: Vector): boolean {
  const reach = 10 * scene.slack + scene.deviation;
  const own = scene.nearest(point, reach);
  if (!own || !hasJump(scene, media, own)) return false;
  return NEIGHBOURS.slice(0, 2 * scene.dimension).some(([x, y, z]) => {
    const other = scene.nearest(addScaled(point, [x, y, scene.dimension === 3 ? z : 0], 10 * reach), 20 * reach);
    return other !== undefined && Math.abs(dot(other.normal, own.normal)) < SHARP;
  });
}

const placeMeasure = ({ scene }: Problem, { at }: Peak, key = 'peakAt'): Measure => ({
  key,
  unit: 'm',
  kind: 'place',
  value: at.slice(0, scene.dimension),
  doubt: 0,
});
const levelOf = (state: State): number => state.at(-1)!;

class Gathering {
  readonly infinite: string[] = [];
  private readonly problem: Problem;
  private readonly level: Level;
  private readonly survey: Survey;

  constructor(problem: Problem, level: Level, survey: Survey) {
    [this.problem, this.level, this.survey] = [problem, level, survey];
  }

  probes(): PlacedMeasure[] {
    const { problem } = this;
    return problem.study.probes.flatMap(({ name, at, origin }) => {
      const { state, doubt } = this.level.reader.at(at) ?? refuse(origin, IN_A_HOLE);
      const all = measuresOfState(problem.media, state, doubt);
      if (!isOnEdge(problem, at)) return placed('probes', name, all);
      this.infinite.push(`the probe ${quoted(name)}`);
      return placed(
        'probes',
        name,
        all.filter(({ kind }) => kind === 'level'),
      );
    });
  }

  async elasticBoundary(name: string, sites: readonly Site[]): Promise<Measure[]> {
    const { problem, survey } = this;
    const isExposed = sites.every(({ inner, outer }) => !problem.parts[inner].material || !problem.parts[outer].material);
    const force = isExposed ? [{ ...elasticMeasure('force', [0, 0, 0]), kind: 'exact' }] : [];
    if (this.isSingular(sites, `the boundary ${quoted(name)}`)) return force;
    const stressOf = (state: State): readonly number[] => elasticStateOf(problem.media, state).stress;
    const mises = await survey.onSurfaces(sites, (state) => vonMises(stressOf(state)));
    const principal = await survey.onSurfaces(sites, (state) => principalStresses(stressOf(state))[0]);
    return [
      ...force,
      elasticMeasure('maxVonMises', mises.value, mises.doubt),
      elasticMeasure('maxPrincipalStress', principal.value, principal.doubt),
      placeMeasure(problem, mises),
    ];
  }

  /** No flux crosses the wall of a hole, which is all that can be exposed. */
  async conductingBoundary(study: ConductionStudy, name: string, sites: readonly Site[]): Promise<Measure[]> {
    const { flow, level } = VOCABULARIES[study.type];
    const extremes =
      study.type === 'steady-heat'
        ? ([
            ['minTemperature', -1],
            ['maxTemperature', 1],
          ] as const)
        : [];
    const found: Measure[] = [
      { key: flow.key, unit: perDepth(flow.unit, this.problem.scene.dimension), kind: 'exact', value: 0, doubt: 0 },
      { key: level.mean, unit: level.unit, kind: 'level', value: await this.survey.meanOver(sites), doubt: 1e-4 },
    ];
    for (const [key, sign] of extremes) {
      const peak = await this.survey.onSurfaces(sites, (state) => sign * levelOf(state));
      found.push({ key, unit: level.unit, kind: 'level', value: sign * peak.value, doubt: peak.doubt * IN_AN_EXTREME });
      found.push(placeMeasure(this.problem, peak, sign < 0 ? 'minAt' : 'maxAt'));
    }
    // On a grid a field on a surface converges slowly, so it is sought only for an output.
    if (askedPeaks(study).has(name) && !this.isSingular(sites, `the boundary ${quoted(name)}`)) {
      const size = (state: State): number => Math.hypot(...(measuresOfState(this.problem.media, state).at(-1)!.value as number[]));
      const peak = await this.survey.onSurfaces(sites, size);
      found.push({ key: 'peakElectricField', unit: 'V/m', kind: 'gradient', value: peak.value, doubt: peak.doubt });
      found.push(placeMeasure(this.problem, peak));
    }
    return found;
  }

  async bodies(): Promise<PlacedMeasure[]> {
    const { study, parts, media, meshed, sites } = this.problem;
    const means = await this.survey.bodyMeans();
    const sitesOf = groupBy(
      sites.flatMap((site) =>
        [...new Set([site.inner, site.outer].filter((label) => parts[label].material).map((label) => parts[label].body))].map(
          (body) => ({ body, site }),
        ),
      ),
      ({ body }) => body,
    );
    const found: PlacedMeasure[] = [];
    for (const body of [...meshed.model.bodies.keys(), 'background' as const]) {
      const own = sitesOf.get(body)?.map(({ site }) => site);
      if (!own) continue;
      const name = body === 'background' ? body : meshed.model.bodies[body].name;
      // A body that falls between the nodes of a coarse grid has the state on its surface.
      const mean = body === 'background' ? undefined : (means.get(body) ?? this.level.reader.at(own[0].foot)!.state);
      if (study.type !== 'elasticity')
        found.push(...placed('bodies', name, await this.conductingBody(study, body, name, own, mean)));
      else if (mean) {
        const { stress, strain } = elasticStateOf(media, mean);
        const measures = [
          elasticMeasure('meanStress', listedTensor(stress, undefined)),
          elasticMeasure('meanStrain', listedTensor(strain, undefined)),
        ];
        found.push(...placed('bodies', name, measures));
      }
    }
    return found;
  }

  values(study: ConductionStudy): Measure[] {
    const { dimension } = this.problem.scene;
    const { unitTotals } = this.level;
    // All that the sources give flows to infinity, as every Gaussian is a dipole.
    const balance = { key: 'heatBalance', unit: perDepth('W', dimension), kind: 'exact', value: 0, doubt: 0 };
    const dipole = (): Measure => {
      const value = scaled(transposed(unitTotals), -1 / (2 * Math.PI * (dimension - 1)));
      return { key: 'dipoleTensor', unit: `m^${dimension}`, kind: 'dipole', value, doubt: 0 };
    };
    return [...(study.type === 'steady-heat' ? [balance] : []), ...(unitTotals.length > 0 ? [dipole()] : [])];
  }

  private isSingular(sites: readonly Site[], words: string): boolean {
    const isSingular = sites.some((site) => site.isSingular);
    if (isSingular) this.infinite.push(words);
    return isSingular;
  }

  /** With no source in a body, its temperature is greatest on its surface. */
  private async conductingBody(
    study: ConductionStudy,
    body: number | 'background',
    name: string,
    sites: readonly Site[],
    mean: State | undefined,
  ): Promise<Measure[]> {
    const { problem, survey } = this;
    const { parts, media } = problem;
    const { meanVector, peakVector, vectors, level } = VOCABULARIES[study.type];
    const [found, isOwn] = [[] as Measure[], (label: number): boolean => parts[label].body === body];
    const vectorOf = (state: State): Measure => measuresOfState(media, state).at(-1)!;
    if (mean && study.type === 'steady-heat') {
      const { value, doubt } = await survey.onSurfaces(sites, levelOf, isOwn);
      found.push(
        { key: level.mean, unit: level.unit, kind: 'level', value: levelOf(mean), doubt: 0 },
        { key: 'maxTemperature', unit: level.unit, kind: 'level', value, doubt: doubt * IN_AN_EXTREME },
      );
    }
    if (mean) found.push({ ...vectorOf(mean), key: meanVector });
    if (!mean && media.incident.sources.length > 0) this.infinite.push('the background');
    else if (!this.isSingular(sites, mean ? `the body ${quoted(name)}` : 'the background')) {
      const size = (state: State): number => Math.hypot(...(vectorOf(state).value as number[]));
      const peaks = [await survey.onSurfaces(sites, size, isOwn)];
      for (const label of range(parts.length))
        if (media.isGraded[label] && isOwn(label)) peaks.push(await survey.inside(label, size));
      const peak = bestOf(peaks, ({ value }) => value);
      const { unit, isFlux } = vectors.at(-1)!;
      found.push(
        { key: peakVector, unit, kind: isFlux ? 'flux' : 'gradient', value: peak.value, doubt: peak.doubt },
        placeMeasure(problem, peak),
      );
    }
    return found;
  }
}

export async function outputsOf(problem: Problem, level: Level, survey: Survey): Promise<Outputs> {
  const [{ study, meshed }, gathering] = [problem, new Gathering(problem, level, survey)];
  const measures = gathering.probes();
  const onFace = groupBy(
    problem.sites.filter(({ isCore }) => !isCore),
    ({ face }) => face,
  );
  for (const [name, faces] of meshed.boundaryFaces) {
    const sites = faces.flatMap((face) => onFace.get(face) ?? []);
    const own = await (study.type === 'elasticity'
      ? gathering.elasticBoundary(name, sites)
      : gathering.conductingBoundary(study, name, sites));
    measures.push(...placed('boundaries', name, own));
  }
  const bodies = study.bodyResults ? await gathering.bodies() : [];
  const values = study.type === 'elasticity' ? [] : placed('values', '', gathering.values(study));
  return { measures: [...measures, ...bodies, ...values], infinite: gathering.infinite };
}
