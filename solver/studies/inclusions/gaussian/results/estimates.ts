/** Values and errors from the outputs of a series of grids, and the scales against which the tolerance holds them. */
import { extrapolateRough, type Extrapolated } from '../../../../grid/extrapolate.ts';
import type { Vector } from '../../../../model/model.ts';
import { flatNumbers, mapNumbers, type Numbers } from '../../../../model/results.ts';
import { bestOf, innerProduct, largestGap, largestOf, leastOf, range } from '../../../../numerics/arrays.ts';
import { applied } from '../../../../numerics/small-matrix.ts';
import { boxCenter, boxDiagonal, distance } from '../../../../numerics/vector.ts';
import { stateValues } from '../../../common/elastic-outputs.ts';
import { toMandel } from '../../../common/elastic-state.ts';
import { hostLaw } from '../../green.ts';
import type { Level } from '../level.ts';
import { incidentAt } from '../../media.ts';
import type { Problem } from '../posing/problem.ts';
import type { PlacedMeasure } from '../../measures.ts';

export interface Rung {
  readonly level: Level;
  readonly measures: readonly PlacedMeasure[];
}

export interface Estimate extends PlacedMeasure {
  readonly error: number;
}

export type Scales = Readonly<Record<string, number>>;

export interface Judged {
  readonly estimates: readonly Estimate[];
  readonly scales: Scales;
  /** The largest error against its scale, where it is, and how much of it no finer grid removes. */
  readonly error: number;
  readonly worst: string;
  readonly floor: number;
}

/** What the load alone gives, as all that is reported may be zero. */
function leastScales({ media, meshed, thinnest }: Problem): Record<string, number> {
  const { host, incident, modulus, free } = media;
  if (media.type === 'elasticity') {
    const strain = largestOf(range(6), (s) => Math.abs(incident.gradient[s] + free[s]));
    return { stress: 0.1 * modulus * largestOf(applied(hostLaw(host), incident.gradient), Math.abs), strain: 0.1 * strain };
  }
  const { min, max } = meshed.mesh.box;
  const middle = boxCenter(meshed.mesh.box);
  const ends = range(host.size).flatMap((axis) => [min, max].map((end) => middle.with(axis, end[axis]) as unknown as Vector));
  const levels = ends.map((end) => incidentAt(host, incident, end).at(-1)!);
  const level = Math.max(...levels) - Math.min(...levels);
  const gradient = level / boxDiagonal(meshed.mesh.box);
  return { level, gradient, flux: modulus * gradient, dipole: 0.02 * thinnest.thickness ** host.size };
}

function scalesOf(problem: Problem, measures: readonly PlacedMeasure[]): Scales {
  const scales: Record<string, number> = { ...leastScales(problem), place: Infinity, exact: Infinity };
  const levels = [problem.media.incident.level];
  for (const { kind, value } of measures) {
    if (kind === 'level') levels.push(value as number);
    else scales[kind] = largestOf(flatNumbers(value), Math.abs, scales[kind]);
  }
  if ('level' in scales) scales.level = Math.max(scales.level, largestOf(levels, Number, -Infinity) - leastOf(levels, Number));
  return scales;
}

const withNumbers = (shape: Numbers, numbers: readonly number[], place = 0): Numbers => mapNumbers(shape, () => numbers[place++]);

/** Cut cells converge at second order. Plain Gaussians do not, nor do extreme contrasts, and infinite gradients slow all. */
function limitOf(
  { settings, sites }: Problem,
  rungs: readonly Rung[],
): (numbersOf: (rung: Rung) => readonly number[]) => Extrapolated {
  const order = settings.isPlain || rungs.at(-1)!.level.isExtreme ? 1 : 2;
  const margin = sites.some(({ isSingular }) => isSingular) ? 1.5 : 1;
  return (numbersOf) => {
    const found = extrapolateRough(
      rungs.map((rung) => ({ resolution: 1 / rung.level.reader.spacing, values: numbersOf(rung) })),
      order,
    );
    return { ...found, error: margin * found.error };
  };
}

/** From one grid to the next, a change of second order shrinks to a half. */
const [SLOW, SLOWEST] = [0.6, 0.77];

/**
 * A value that is carried out from the depth creeps where the field gathers in a gap: it moves one way, by more than it scatters,
 * and more slowly than extrapolation assumes. This is the sum of the changes to come, at the rate of the last two.
 */
function creepOf(series: readonly (readonly number[])[], scatter: number): number {
  if (series.length < 3) return 0;
  const [early, late] = [-2, -1].map((back) => series.at(back)!.map((value, index) => value - series.at(back - 1)![index]));
  const [along, step] = [innerProduct(early, late), largestOf(late, Math.abs)];
  const ratio = Math.min(SLOWEST, along / innerProduct(early, early));
  return step > scatter && ratio > SLOW ? (step * ratio) / (1 - ratio) : 0;
}

/** An error below this share of the study's largest may be luck, and is raised to that. */
const LUCK = 0.05;

/** Von Mises and the principal stresses of a probe are those of its reported stress. */
function madeConsistent(estimates: readonly Estimate[]): Estimate[] {
  let derived: Record<string, Numbers> = {};
  return estimates.map((estimate) => {
    const { section, key, value } = estimate;
    if (section !== 'probes') return estimate;
    if (key === 'stress')
      derived = stateValues({ stress: toMandel(value as number[]), strain: toMandel(value as number[]) }, undefined);
    if (key !== 'vonMises' && key !== 'principalStresses') return estimate;
    return { ...estimate, value: derived[key], error: estimate.error + largestGap(flatNumbers(value), flatNumbers(derived[key])) };
  });
}

/** `kept` is the rung whose own values are reported, where they are not to be extrapolated. */
export function judge(problem: Problem, rungs: readonly Rung[], kept: Rung | undefined): Judged {
  const { scene, thinnest } = problem;
  const [finest, limit] = [rungs.at(-1)!, limitOf(problem, rungs)];
  const scales = scalesOf(problem, finest.measures);
  // Beside an infinite gradient a mean or a dipole may stand still for some grids, and has no scatter to cover that.
  const ofIntegrals = problem.sites.some(({ isSingular }) => isSingular) ? 2.5 : 1;
  const shared = finest.level.residual + scene.deviation / thinnest.thickness;
  const scatterOf = ({ kind, value, doubt }: PlacedMeasure): number =>
    doubt * (kind === 'level' ? scales.level : Math.max(Math.hypot(...flatNumbers(value)), 0.3 * scales[kind]));
  const estimates = finest.measures.map((measure, index): Estimate => {
    const own = (kept ?? finest).measures[index];
    if (measure.kind === 'exact') return { ...measure, error: 0 };
    if (measure.kind === 'place') {
      const [here, before] = [own, rungs.at(-2)!.measures[index]].map(
        ({ value }) => [...(value as number[]), 0].slice(0, 3) as unknown as Vector,
      );
      return { ...own, error: distance(here, before) + finest.level.reader.spacing };
    }
    const numbersOf = ({ measures }: Rung): number[] => flatNumbers(measures[index].value);
    const { values, error: drift } = limit(numbersOf);
    const error = measure.doubt > 0 ? Math.max(drift, creepOf(rungs.map(numbersOf), scatterOf(measure))) : ofIntegrals * drift;
    // The place of an extreme moves from grid to grid, which extrapolation does not allow for.
    const sum =
      (/^(min|max)(Temperature|Potential)$/.test(measure.key) ? 1.5 : 1) * error +
      shared * scales[measure.kind] +
      scatterOf(measure);
    return kept
      ? { ...own, error: sum + largestGap(flatNumbers(own.value), values) }
      : { ...measure, value: withNumbers(measure.value, values), error: sum };
  });
  const consistent = madeConsistent(estimates);
  const judged = consistent.filter(({ kind }) => scales[kind] < Infinity);
  if (judged.length === 0) {
    // With nothing to report but pictures, the tolerance holds for the whole polarisation.
    const { values, error } = limit(({ level }) => level.total);
    return {
      estimates: consistent,
      scales,
      error: error / largestOf(values, Math.abs) || 0,
      worst: 'the far field',
      floor: shared,
    };
  }
  const relative = ({ error, kind }: Estimate): number => error / scales[kind] || 0;
  const worst = bestOf(judged, relative);
  // The scatter does shrink where finer grids put more steps between a point and a surface, or across a gap.
  const isLasting = worst.doubt > 0.9 * rungs.at(-2)!.measures[consistent.indexOf(worst)].doubt;
  const place = [worst.section, worst.name, worst.key].filter(Boolean).join('.');
  return {
    estimates: consistent.map((each) =>
      scales[each.kind] < Infinity
        ? { ...each, error: Math.max(each.error, LUCK * Math.min(0.1, relative(worst)) * scales[each.kind]) }
        : each,
    ),
    scales,
    error: relative(worst),
    worst: place,
    floor: shared + ((isLasting && scatterOf(worst) / scales[worst.kind]) || 0),
  };
}
