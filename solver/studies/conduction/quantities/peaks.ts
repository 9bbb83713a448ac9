/** The greatest size of a vector on a set of sides, and from that the peak electric field of each named boundary. */
import type { Goal } from '../../../boundary/adaptivity/goal.ts';
import { stepsOf } from '../../../boundary/adaptivity/levels.ts';
import { type Frame, positionAt, sizeOf, transform } from '../../../boundary/basis/patch.ts';
import type { ReferencePoint } from '../../../boundary/basis/reference.ts';
import { jacobianTail } from '../../../boundary/basis/surface-rule.ts';
import { type Extreme, findGreatest, type SideFunction } from '../../../boundary/fields/extremes.ts';
import { type FieldSide, isOnSheet, outwardNormal, valuesOnSide } from '../../../boundary/fields/layer-field.ts';
import { toMetres } from '../../../boundary/mesh/first-mesh.ts';
import { FINEST } from '../../../boundary/space.ts';
import type { Vector } from '../../../model/model.ts';
import { askedPeaks, PEAK_KEYS } from '../../../model/outputs/keys.ts';
import { quoted } from '../../../model/places.ts';
import { groupBy, largestOf, sumOf } from '../../../numerics/arrays.ts';
import { addScaled, boxDiagonal, distance, dot, length, normalize, scale } from '../../../numerics/vector.ts';
import { closeRivals, extremeEstimate } from '../../common/boundary/measurement.ts';
import { placeInWords } from '../../common/boundary/posed.ts';
import { infiniteOn } from '../posing/infinite-peaks.ts';
import type { Law } from '../posing/laws.ts';
import { type ErrorBudget, withBudget } from '../sources/error-budget.ts';
import type { Estimate, Measurement, Pass } from './measurement.ts';
import { addSite, mapTo, vectorRounding } from './points.ts';

type Solved = Pick<Pass, 'problem' | 'field'>;

/**
 * Near a smooth summit an error e in height moves the place by about sqrt(e / rise) of the summit's width, and a rival may lie anywhere.
 * `rise` is by how much the function varies.
 */
export function placeOf({ problem, field }: Solved, { best, rivals, error }: Extreme, rise: number): Estimate {
  const [at, ...others] = [best, ...rivals].map(({ side, point }) => positionAt(field.cells[side.cell].patch, point));
  const width = 2 * sizeOf(field.cells[best.side.cell].patch).radius;
  const drift = largestOf(others, (other) => distance(at, other), 2 * width * Math.sqrt(rise > error ? error / rise : 1));
  return { value: toMetres(problem.scaling, at).slice(0, field.dimension), error: drift * problem.scaling.unit };
}

/**
 * A filtered potential's gradient goes as r log r at every corner, even where u is smooth. The levels then close in only as the
 * square of the degree, which leaves up to this many times what is usual of their steps.
 */
const FILTERED_MARGIN = 4;

/** Of the error of a gradient on the surface, this share is put down to its own cell, and the rest is left to the adjoint. */
const OWN_SHARE = 0.3;

/** The greatest size of map times the gradient, or of the part of that along the surface, and its place. */
export function peakOver(solved: Solved, sides: readonly FieldSide[], map: Frame, isTangential = false): [Estimate, Estimate] {
  const { field, problem } = solved;
  const vectorsAt = (side: FieldSide, point: ReferencePoint, basis?: Float64Array): Vector[] => {
    const vectors = valuesOnSide(field, side, point, basis).map(({ gradient }) => transform(map, gradient));
    const normal = isTangential && outwardNormal(field, side, point);
    return normal ? vectors.map((vector) => addScaled(vector, normal, -dot(vector, normal))) : vectors;
  };
  const sizeAt: SideFunction = (side, point, basis) => vectorsAt(side, point, basis).map(length);
  const extreme = findGreatest(field, sides, sizeAt, 1, ({ cell, degrees }) => jacobianTail(field.cells[cell].patch, degrees));
  const estimate = extremeEstimate<Goal>(extreme, (goal, sample, weight) => {
    const vector = vectorsAt(sample.side, sample.point)[FINEST];
    if (length(vector) > 0) addSite(goal, field, sample, 0, scale(transform(map, normalize(vector)), weight));
  });
  const markCells = (goal: Goal, weight: number): void => {
    const close = closeRivals(extreme, weight);
    const share = (OWN_SHARE * weight * extreme.error) / sumOf(close, ({ excess }) => excess);
    for (const { side, levels, excess } of close) {
      const { whole, last } = stepsOf(levels);
      goal.marks.push({ cell: side.cell, whole: share * excess, last: (share * excess * last) / (whole || 1) });
    }
  };
  const isFiltered = field.dimension === 2 && sides.some(({ region }) => problem.regions[region].source);
  return [
    {
      ...estimate,
      error: estimate.error * (isFiltered ? FILTERED_MARGIN : 1),
      steering: { parts: [...estimate.steering.parts, markCells] },
      rounding: 3 * vectorRounding(field, extreme.best.side, 0, map),
    },
    placeOf(solved, extreme, extreme.best.levels[FINEST]),
  ];
}

const isEquipotential = (law: Law): boolean =>
  law.type === 'floating' || (law.type === 'fixed' && law.value.constant !== undefined);

const NONE: Estimate = { value: 0, error: 0 };

/** The sides of each named boundary of an electrostatic study. Warns of those whose peak has no value. */
function peakSides({ problem, field }: Solved, warnings: string[]): Map<string, { sides: FieldSide[]; isFinite: boolean }> {
  if (problem.study.type !== 'electrostatics') return new Map();
  const byFace = groupBy(field.sides, ({ cell }) => field.cells[cell].face);
  const [infinite, shared]: [string[], string[]] = [[], []];
  const all = [...problem.boundaryFaces].map(([name, faces]) => {
    const sides = faces.flatMap((face) => byFace.get(face) ?? []);
    const edge = problem.isStill ? undefined : infiniteOn(problem, faces);
    // The two sides of a conducting sheet within one region have one flux between them.
    const isShared =
      !edge &&
      !problem.isStill &&
      sides.some((side) => isOnSheet(field, side) && problem.layout.walls[field.cells[side.cell].face] === 'fixed');
    if (edge) infinite.push(`on ${quoted(name)} at the ${edge.noun} ${placeInWords(problem.scaling, edge.place, field.dimension)}`);
    if (isShared) shared.push(quoted(name));
    return [name, { sides, isFinite: !edge && !isShared }] as const;
  });
  const more = infinite.length > 8 ? `, and on ${infinite.length - 8} more boundaries` : '';
  if (infinite.length > 0)
    warnings.push(
      `The electric field is infinite ${infinite.slice(0, 8).join(', ')}${more}. So peakElectricField is left out there. For a finite peak, round the edge.`,
    );
  if (shared.length > 0)
    warnings.push(
      `The two sides of the sheet ${shared.join(', ')} are not told apart, so peakElectricField is left out there. Give it a thickness.`,
    );
  return new Map(all.filter(([, { sides }]) => sides.length > 0));
}

/** On an interface, over both sides. Each is held against the largest of them, and no less than the range over the model's size. */
function measurePeaks(solved: Solved, boundaries: ReturnType<typeof peakSides>, levelRange: number): Measurement[] {
  const { problem, field } = solved;
  const { vocabulary, scaling, laws, isStill } = problem;
  const [vector] = vocabulary.vectors;
  const map = mapTo(vector, { field, vocabulary, unit: scaling.unit, leastExponent: 1 }, 0);
  const [ofField, ofTangent, ofPlace] = PEAK_KEYS;
  const found = [...boundaries].flatMap(([name, { sides, isFinite }]): Measurement[] => {
    const placed = (key: string, estimate: Estimate): Measurement => ({
      ...estimate,
      place: ['boundaries', name, key],
      ...(key === ofPlace ? { unit: 'm', kind: 'place' } : { unit: vector.unit, kind: 'gradient' }),
    });
    if (isStill) return [placed(ofField, NONE), placed(ofTangent, NONE)];
    const sloping = sides.filter(({ cell }) => !isEquipotential(laws[field.cells[cell].face]));
    if (!isFinite) return sloping.length === 0 ? [placed(ofTangent, NONE)] : [];
    const [peak, place] = peakOver(solved, sides, map);
    const [tangential] = sloping.length === 0 ? [NONE] : peakOver(solved, sloping, map, true);
    return [placed(ofField, peak), placed(ofTangent, tangential), placed(ofPlace, place)];
  });
  const least = levelRange / boxDiagonal(problem.mesh.box);
  const leastScale = largestOf(found, ({ kind, value }) => (kind === 'place' ? 0 : (value as number)), least);
  return found.map((each) => (each.kind === 'place' ? each : { ...each, leastScale }));
}

/** Those that an output asks for are measured now. The others are extras, and are measured only on a mesh that may be the last. */
export function peaksOf(
  solved: Solved,
  levelRange: number,
  budget: ErrorBudget | undefined,
  warnings: string[],
): { readonly asked: readonly Measurement[]; extras(): readonly Measurement[] } {
  const [all, names] = [[...peakSides(solved, warnings)], askedPeaks(solved.problem.study)];
  const measure = (isAsked: boolean): Measurement[] => {
    const own = all.filter(([name]) => names.has(name) === isAsked);
    // They take no part in the scale of the probes' fields.
    return (own.length === 0 ? [] : withBudget(measurePeaks(solved, new Map(own), levelRange), budget)).map((each) =>
      each.kind === 'place' ? each : { ...each, kind: 'own' },
    );
  };
  let extras: Measurement[] | undefined;
  return { asked: measure(true), extras: () => (extras ??= measure(false)) };
}
