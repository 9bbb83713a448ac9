/** The centre of the polar grid, and the modes that the jumps of the medium ask for about it. */
import type { Vector } from '../../../model/model.ts';
import { bestOf, largestOf, range, sumOf } from '../../../numerics/arrays.ts';
import { difference, modulus } from '../../../numerics/complex.ts';
import {
  addScaled,
  between,
  boxCenter,
  boxDiagonal,
  boxOf,
  circumcenter,
  distance,
  dot,
  scale,
  subtract,
  ZERO,
} from '../../../numerics/vector.ts';
import { besideOutline } from '../common/problem.ts';
import { contrastAt, type Edge, type ScalarProblem } from './contrast.ts';

/** Of the smallest circle round the points: the farthest one joins the few that hold the circle, until none is outside. */
function enclosingCenter(points: readonly Vector[]): Vector {
  let [center, held] = [points[0], [points[0]]];
  for (let round = 0; round < 50; round++) {
    const from = center;
    const far = bestOf(points, (point) => distance(point, from));
    if (distance(far, from) <= (1 + 1e-10) * largestOf(held, (point) => distance(point, from))) break;
    const all = [...held, far];
    const sets = held.flatMap((a, index) => [[a, far], ...held.slice(index + 1).map((b) => [a, b, far])]);
    const centerOf = ([a, b, c]: Vector[]): Vector => (c ? circumcenter(a, b, c) : between(a, b, 0.5));
    held = bestOf(sets, (set) => -largestOf(all, (point) => distance(point, centerOf(set)) || Infinity));
    center = centerOf(held);
  }
  return center;
}

/** A short chord of an outline, with the size of the jump in the contrast across it. */
export interface Chord {
  readonly from: Vector;
  readonly to: Vector;
  readonly jump: number;
}

export function chordsOf(problem: ScalarProblem, edges: readonly Edge[]): Chord[] {
  const count = edges.length > 1000 ? 2 : 8;
  return edges.flatMap(({ at, back, front }) =>
    range(count).map((step) => {
      const [from, to] = [at(step / count), at((step + 1) / count)];
      const [behind, before] = besideOutline(from, to, at((step + 0.5) / count));
      const jump = modulus(difference(contrastAt(problem, back, behind), contrastAt(problem, front, before)));
      return { from, to, jump };
    }),
  );
}

/**
 * With M modes, the jumps leave about this over M^3 in the far field, in units where that of a line source is 1/4. The field's
 * spectrum across a jump falls as jump / wavenumber^3, and M cuts it off at M / (r n_theta).
 */
export function roughnessOf(chords: readonly Chord[], center: Vector): number {
  return sumOf(chords, ({ from, to, jump }) => {
    const [span, middle] = [distance(from, to), subtract(between(from, to, 0.5), center)];
    return span > 0 ? (jump ** 2 * Math.abs(dot(middle, subtract(to, from)) / span) ** 3 * span) / (12 * Math.PI) : 0;
  });
}

const MOST_CANDIDATES = 12;

/** Of the smallest enclosing circle, the middle of the outlines or their box, or that of one of the longest circular arcs: whichever costs least. */
export function centerOf(
  edges: readonly Edge[],
  chords: readonly Chord[],
  costOf: (radius: number, roughness: number) => number,
): Vector {
  const points = chords.flatMap(({ from, to }) => [from, to]);
  const size = boxDiagonal(boxOf(points));
  const ofArcs: Vector[] = [];
  for (const { at } of edges.filter(({ isStraight }) => !isStraight).sort((a, b) => distance(...b.ends) - distance(...a.ends))) {
    const center = circumcenter(at(0), at(0.5), at(1));
    const isRound = [0.2, 0.9].every((u) => Math.abs(distance(at(u), center) - distance(at(0), center)) < 1e-9 * size);
    if (isRound && ofArcs.length < MOST_CANDIDATES && ofArcs.every((other) => distance(other, center) > 1e-9 * size))
      ofArcs.push(center);
  }
  const perimeter = sumOf(chords, ({ from, to }) => distance(from, to));
  const moment = chords.reduce((total, { from, to }) => addScaled(total, between(from, to, 0.5), distance(from, to)), ZERO);
  // The chords miss the extremes of curves a little, so a centre of symmetry is taken even if it seems to cost a little more.
  const candidates = [...ofArcs, scale(moment, 1 / perimeter), boxCenter(boxOf(points)), enclosingCenter(points)];
  const cost = (center: Vector): number =>
    costOf(
      largestOf(points, (point) => distance(point, center)),
      roughnessOf(chords, center),
    );
  return bestOf(candidates, (center) => -cost(center) * (center === candidates.at(-1) ? 1.05 : 1));
}
