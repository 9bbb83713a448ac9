/** Line elements: stretches of a true tube, with Gauss nodes along them and 2m + 1 nodes round them. A buried end has a cap. */
import { type Fiber, onSection, type Section, sectionsOf, stepsOf } from '../../../../geometry/fibers/fiber.ts';
import type { Vector } from '../../../../model/model.ts';
import { clamp, entryOf, innerProduct, largestOf, range } from '../../../../numerics/arrays.ts';
import { gaussRule } from '../../../../numerics/gauss.ts';
import { lobattoNodes } from '../../../../numerics/polynomials.ts';
import { inverse, tabulated } from '../../../../numerics/small-matrix.ts';
import { addScaled, cross, distance, dot, length, scale, ZERO } from '../../../../numerics/vector.ts';
import type { Site } from '../space/cells.ts';
import { angleOf } from '../space/nodal.ts';
import type { Lines } from '../space/rows.ts';

/** The surface center + first cos(angle) + second sin(angle): nine terms for each power of 2u - 1. */
export interface Sleeve {
  readonly terms: Float64Array;
  readonly order: number;
  readonly modes: number;
}

/** What refinement works on. */
export interface Stretch {
  readonly span: number;
  readonly from: number;
  readonly to: number;
  readonly order: number;
}

export interface Strand {
  readonly stretches: readonly Stretch[];
  readonly modes: number;
  /** Where an option holds the modes at fewer: the rest then only keep the higher ones from being taken for those. */
  readonly kept?: number;
}

export interface LineElement extends Sleeve {
  /** The functions along its inside that vanish at both its ends: at least its order. */
  readonly bubbles: number;
  readonly host: number;
  readonly face: number;
  /** Its first node among the fibre's. */
  readonly first: number;
  /** A cap, on which u runs from the centre to the rim, has both at its end. */
  readonly from: number;
  readonly to: number;
}

/** With `isSlope`, the derivative by u. */
export function sectionAt({ terms }: Pick<Sleeve, 'terms'>, u: number, isSlope = false): Section {
  const part = (k: number): number => {
    let value = 0;
    for (let power = terms.length / 9 - 1; power >= Number(isSlope); power--)
      value = value * (2 * u - 1) + terms[9 * power + k] * (isSlope ? 2 * power : 1);
    return value;
  };
  const [center, first, second] = [0, 3, 6].map((k): Vector => [part(k), part(k + 1), part(k + 2)]);
  return { center, first, second };
}

const flat = ({ center, first, second }: Section): number[] => [...center, ...first, ...second];
const fits = new Map<number, number[][]>();

function termsOf(at: (u: number) => Section, radius: number): Float64Array {
  let terms = new Float64Array();
  for (const degree of [1, 4, 6, 8, 11]) {
    const places = lobattoNodes(degree + 1);
    const fit = entryOf(fits, degree, () =>
      inverse(tabulated(degree + 1, degree + 1, (row, power) => (2 * places[row] - 1) ** power)),
    );
    const samples = places.map((u) => flat(at(u)));
    const columns = range(9).map((k) => samples.map((sample) => sample[k] - samples[0][k]));
    terms = Float64Array.from(
      fit.flatMap((row, power) => columns.map((column, k) => innerProduct(row, column) + (power ? 0 : samples[0][k]))),
    );
    const missAt = (u: number): number => {
      const wanted = flat(at(u));
      return largestOf(flat(sectionAt({ terms }, u)).entries(), ([k, value]) => Math.abs(value - wanted[k]));
    };
    if (largestOf([0.07, 0.39, 0.72], missAt) < 1e-5 * radius) break;
  }
  return terms;
}

/** The walls in order, and then the caps. */
export function lineElementsOf(fiber: Fiber, { stretches, modes }: Strand, extraBubbles = 0): LineElement[] {
  const sections = fiber.spans.map((span) => sectionsOf(fiber, span));
  let count = 0;
  const numbered = (element: Omit<LineElement, 'first' | 'modes' | 'bubbles'>): LineElement => {
    count += element.order * modes;
    return { ...element, modes, bubbles: element.order + extraBubbles, first: count - element.order * modes };
  };
  const walls = stretches.map(({ span, from, to, order }) => {
    const terms = termsOf((u) => sections[span](from + u * (to - from)), fiber.radius);
    return numbered({ terms, order, from, to, host: fiber.spans[span].host, face: fiber.walls[span] });
  });
  const caps = [walls[0], walls.at(-1)!].flatMap((wall, end) => {
    const joint = end ? fiber.spans.at(-1)!.to : fiber.spans[0].from;
    if (fiber.centerline.isRing || joint.face !== undefined) return [];
    const { center, first, second } = sectionAt(wall, end);
    const half = { center: ZERO, first: scale(first, 0.5), second: scale(second, 0.5) };
    const terms = Float64Array.from([...flat({ ...half, center }), ...flat(half)]);
    return [
      numbered({ terms, order: Math.min(4, wall.order), from: joint.s, to: joint.s, host: wall.host, face: fiber.ends[end]! }),
    ];
  });
  return [...walls, ...caps];
}

export const isCap = ({ from, to }: LineElement): boolean => from === to;

/** Normals point into the tube. */
export function sitesAround(element: LineElement, inward: Vector): Site[] {
  const { nodes, weights } = gaussRule(element.order);
  return range(element.order).flatMap((i) => {
    const [section, slope] = [sectionAt(element, nodes[i]), sectionAt(element, nodes[i], true)];
    return range(element.modes).map((j) => {
      const angle = angleOf(j, element.modes);
      const round = addScaled(scale(section.second, Math.cos(angle)), section.first, -Math.sin(angle));
      // One node round the tube stands for all of it, so it takes the mean of the inside and the outside of a bend.
      const vector = cross(element.modes > 1 || isCap(element) ? onSection(slope, angle) : slope.center, round);
      const sign = isCap(element) ? Math.sign(dot(vector, inward)) : 1;
      const area = (length(vector) * weights[i] * 2 * Math.PI) / element.modes;
      return { point: onSection(section, angle), normal: scale(vector, sign / length(vector)), area };
    });
  });
}

export function mirrored(sleeve: Sleeve, point: Vector, normal: Vector): Sleeve {
  const terms = sleeve.terms.slice();
  for (let at = 0; at < terms.length; at += 3) {
    const vector: Vector = [terms[at], terms[at + 1], terms[at + 2]];
    terms.set(addScaled(vector, normal, -2 * (dot(vector, normal) - (at === 0 ? dot(point, normal) : 0))), at);
  }
  return { ...sleeve, terms };
}

export function linesOf(sleeves: readonly Sleeve[]): Lines {
  const [records, nodes]: number[][] = [[], []];
  for (const sleeve of sleeves) {
    const { terms, order, modes } = sleeve;
    const places = [0, 0.5, 1];
    const widthOf = ({ first, second }: Section): number => Math.max(length(first), length(second));
    const half =
      largestOf(
        places.map((u) => sectionAt(sleeve, u, true)),
        (slope) => length(slope.center) + widthOf(slope),
      ) / 2;
    const radius = largestOf(places, (u) => widthOf(sectionAt(sleeve, u)));
    records.push(order, modes, terms.length / 9 - 1, ...sectionAt(sleeve, 0.5).center, half, radius, ...terms);
    for (const u of gaussRule(order).nodes) {
      const section = sectionAt(sleeve, u);
      for (let node = 0; node < modes; node++) nodes.push(...onSection(section, angleOf(node, modes)));
    }
  }
  return {
    elements: sleeves.length,
    records: Float64Array.from(records),
    nodes: Float64Array.from(nodes),
    count: nodes.length / 3,
  };
}

const MOST_TURN = 1.1;
/** The first element at an end or in a face is between so many radii long, and each next one this many times longer. */
const END_RADII = [1.2, 5];
const GROWTH = 4;

/** `longestAt` is the longest element that the surroundings of a point allow. */
export function firstStrand(fiber: Fiber, longestAt: (point: Vector) => number, order: number): Strand {
  const { centerline, radius, spans } = fiber;
  const first = clamp(centerline.length / 40, END_RADII[0] * radius, END_RADII[1] * radius);
  const stretches = spans.flatMap((span, index) => {
    const isEnd = [index === 0, index === spans.length - 1].map(
      (isOuter, end) => (isOuter && !centerline.isRing) || (end ? span.to : span.from).face !== undefined,
    );
    const split = (from: number, to: number): number[] => {
      const gaps = [from - span.from.s, span.to.s - to].map((gap, end) => (isEnd[end] ? gap : Infinity));
      const allowed = gaps.map((gap) => Math.max(first, GROWTH * gap));
      const end = gaps[0] <= gaps[1] ? 0 : 1;
      const isLong = to - from > Math.max(4 * radius, longestAt(centerline.at((from + to) / 2).point));
      if (!isLong && to - from < 1.5 * allowed[end]) return [to];
      const piece = Math.min((to - from) / 2, allowed[end]);
      const middle = end ? to - piece : from + piece;
      return [...split(from, middle), ...split(middle, to)];
    };
    const steps = stepsOf(fiber, span, MOST_TURN);
    const ends = [steps[0], ...steps.slice(1).flatMap((to, step) => split(steps[step], to))];
    return ends.slice(1).map((to, step) => ({ span: index, from: ends[step], to, order }));
  });
  return { stretches, modes: 3 };
}

/** The place (u, fraction of the radius, angle) of a wall element that is nearest to a point, and its distance from the wall. */
export function placeIn(
  element: Pick<Sleeve, 'terms'>,
  point: Vector,
): { u: number; fraction: number; angle: number; gap: number } {
  let [u, x, y, gap] = [0.5, 0, 0, 0];
  for (let step = 0; step < 12; step++) {
    const [section, slope] = [sectionAt(element, u), sectionAt(element, u, true)];
    const [fraction, angle] = [Math.hypot(x, y), Math.atan2(y, x)];
    const miss = addScaled(point, onSection(section, angle, fraction), -1);
    const along = onSection(slope, angle, Math.min(1, fraction));
    const volume = dot(along, cross(section.first, section.second));
    const change = Math.min(1, Math.max(0, u + dot(miss, cross(section.first, section.second)) / volume)) - u;
    u += change;
    x += dot(miss, cross(section.second, along)) / volume;
    y += dot(miss, cross(along, section.first)) / volume;
    if (step > 0 && Math.abs(change) < 1e-10) break;
  }
  const [fraction, angle] = [Math.hypot(x, y), Math.atan2(y, x)];
  gap = distance(point, onSection(sectionAt(element, u), angle, Math.min(1, fraction)));
  return { u, fraction, angle, gap };
}
