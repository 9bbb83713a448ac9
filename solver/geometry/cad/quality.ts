/** How good a triangle or quadrilateral of a face's plane would be as an element on the surface. */
import { mix as planeBetween } from '../planar/plane.ts';
import { edgeKey } from '../spatial/edges.ts';
import { type Domain, planeArea } from './domain.ts';
import { type Bend, type Node, reverseWall, type Wall } from './sides.ts';
import { LARGEST_TURN } from './track.ts';

const DEGREE = Math.PI / 180;
/** An element is sound if no angle is nearer than this to a straight one, and its Jacobian keeps this share of its largest. */
const OBTUSE_MARGIN = 34 * DEGREE;
const JACOBIAN_SHARE = 0.23;
/** A corner of the face itself that is sharper than this may be a cusp, where every chart's Jacobian vanishes. */
const CUSP = 10 * DEGREE;

/** A corner of a spline patch whose two directions are parallel, or one of which stops: the Jacobian vanishes there too. */
const isPinched = ({ vertex, stretch: [a, b, c] }: Node): boolean =>
  vertex !== undefined && a * c < 2e-3 * (a * a + b * b + c * c);

export interface Grade {
  /** At least 1 for a sound element, and not above 0 for a folded one. */
  readonly soundness: number;
  /** The smallest Jacobian over the largest, leaving out a cusp. */
  readonly evenness: number;
  /** The smallest angle that is not a corner of the face. */
  readonly sharpest: number;
}

type Bends = readonly (Bend | undefined)[];

const FOLDED: Grade = { soundness: -9, evenness: -9, sharpest: 0 };
const NO_BEND = [0, 0, 0, 0];
/** The derivatives of the barycentric coordinates. */
const BY_U = [-1, 1, 0];
const BY_V = [-1, 0, 1];

/** d/du and d/dv of the blend of `charts.ts` at (first, second) / 4. */
function triangleSlopes([a, b, c]: readonly Node[], bends: Bends, first: number, second: number): number[] {
  const slopes = [b.place[0] - a.place[0], b.place[1] - a.place[1], c.place[0] - a.place[0], c.place[1] - a.place[1]];
  const weights = [4 - first - second, first, second];
  bends.forEach((bend, side) => {
    if (!bend) return;
    const next = (side + 1) % 3;
    const row = bend.table[4 + weights[next] - weights[side]];
    const [start, end] = [weights[side] / 4, weights[next] / 4];
    for (let axis = 0; axis < 2; axis++) {
      const byStart = end * row[axis] - (start * end * row[2 + axis]) / 2;
      const byEnd = start * row[axis] + (start * end * row[2 + axis]) / 2;
      slopes[axis] += byStart * BY_U[side] + byEnd * BY_U[next];
      slopes[2 + axis] += byStart * BY_V[side] + byEnd * BY_V[next];
    }
  });
  return slopes;
}

function quadrilateralSlopes([a, b, c, d]: readonly Node[], bends: Bends, first: number, second: number): number[] {
  const [u, v] = [first / 4, second / 4];
  const slopes = [0, 0, 0, 0];
  const quarters = [first, second, 4 - first, 4 - second];
  for (let axis = 0; axis < 2; axis++) {
    const [offsets, rates] = [
      [0, 0, 0, 0],
      [0, 0, 0, 0],
    ];
    for (let side = 0; side < 4; side++) {
      const [row, s] = [bends[side]?.table[2 * quarters[side]] ?? NO_BEND, quarters[side] / 4];
      offsets[side] = s * (1 - s) * row[axis];
      rates[side] = (1 - 2 * s) * row[axis] + s * (1 - s) * row[2 + axis];
    }
    const [bottom, top] = [b.place[axis] - a.place[axis] + rates[0], c.place[axis] - d.place[axis] - rates[2]];
    const [left, right] = [d.place[axis] - a.place[axis] - rates[3], c.place[axis] - b.place[axis] + rates[1]];
    slopes[axis] = (1 - v) * bottom + v * top + offsets[1] - offsets[3];
    slopes[2 + axis] = (1 - u) * left + u * right + offsets[2] - offsets[0];
  }
  return slopes;
}

/** Grades the cells of one face, and knows its walls. */
export class Judge {
  private readonly domain: Domain;
  private readonly forbidden: ReadonlySet<number>;
  /** By the node that they leave, in both directions. */
  private readonly walls: Wall[][] = [];
  private readonly turns = new Map<number, number>();
  private readonly grades = new Map<number, Map<number, Grade>>();

  /** `forbidden` holds the pairs of vertices that other faces join, by `edgeKey`. */
  constructor(domain: Domain, walls: readonly Wall[], forbidden: ReadonlySet<number>) {
    this.domain = domain;
    this.forbidden = forbidden;
    for (const wall of [...walls, ...walls.map(reverseWall)]) (this.walls[wall.from.id] ??= []).push(wall);
  }

  wall(from: Node, to: Node): Wall | undefined {
    return this.walls[from.id]?.find((wall) => wall.to === to);
  }

  /** Above 1 where two nodes may not be joined by a side that is no wall. */
  reach(from: Node, to: Node): number {
    if (this.wall(from, to)) return 0;
    const { vertex } = from;
    if (
      vertex !== undefined &&
      to.vertex !== undefined &&
      (vertex === to.vertex || this.forbidden.has(edgeKey(vertex, to.vertex)))
    )
      return 3;
    const key = edgeKey(from.id, to.id);
    const turn = this.turns.get(key) ?? this.domain.turnAlong((s) => planeBetween(from.place, to.place, s));
    this.turns.set(key, turn);
    return turn / (1.1 * LARGEST_TURN);
  }

  /** Of three or four nodes, anticlockwise. */
  grade(nodes: readonly Node[]): Grade {
    let lowest = 0;
    for (let index = 1; index < nodes.length; index++) if (nodes[index].id < nodes[lowest].id) lowest = index;
    const idAt = (step: number): number => (step < nodes.length ? nodes[(lowest + step) % nodes.length].id + 1 : 0);
    const [outer, inner] = [idAt(0) * 2 ** 26 + idAt(1), idAt(2) * 2 ** 26 + idAt(3)];
    const known = this.grades.get(outer) ?? this.grades.set(outer, new Map()).get(outer)!;
    return known.get(inner) ?? known.set(inner, this.measure(nodes)).get(inner)!;
  }

  private measure(nodes: readonly Node[]): Grade {
    const count = nodes.length;
    if (count === 3 && !(planeArea(nodes[0].place, nodes[1].place, nodes[2].place) > 0)) return FOLDED;
    const walls = nodes.map((node, side) => this.wall(node, nodes[(side + 1) % count]));
    const bends = walls.map((wall) => wall?.bend);
    const areas = nodes.map(({ stretch }) => stretch[0] * stretch[2]);
    const singular = nodes.findIndex(isPinched);
    const angles = nodes.map((_, corner) => (corner === singular ? Math.PI / 2 : cornerAngle(nodes, bends, corner)));
    // Most quadrilaterals that are tried fail here, and by how much does not matter.
    if (count === 4 && angles.some((angle) => angle <= 0 || angle > Math.PI - OBTUSE_MARGIN)) return FOLDED;
    const fixed = (corner: number): boolean => walls[corner] !== undefined && walls[(corner + count - 1) % count] !== undefined;
    const cusp =
      count > 3 ? -1 : singular >= 0 ? singular : angles.findIndex((angle, at) => fixed(at) && angle < CUSP && angle > -1e-6);
    const step = bends.some(Boolean) ? 1 : 4;
    let [least, most] = [Infinity, 0];
    for (let first = 0; first <= 4; first += step) {
      for (let second = 0; second <= (count === 3 ? 4 - first : 4); second += step) {
        const [u, v] = [first / 4, second / 4];
        const weights = count === 3 ? [1 - u - v, u, v] : [(1 - u) * (1 - v), u * (1 - v), u * v, (1 - u) * v];
        const slopes = (count === 3 ? triangleSlopes : quadrilateralSlopes)(nodes, bends, first, second);
        const jacobian =
          (slopes[0] * slopes[3] - slopes[1] * slopes[2]) * weights.reduce((sum, weight, at) => sum + weight * areas[at], 0);
        // From a cusp the Jacobian grows with the distance.
        const expected = cusp < 0 || (step > 1 && cusp !== singular) ? 1 : 1 - weights[cusp];
        if (expected > 0) least = Math.min(least, jacobian / expected);
        most = Math.max(most, Math.abs(jacobian));
      }
    }
    const evenness = least / most;
    let soundness = Math.min(evenness / JACOBIAN_SHARE, (Math.PI - Math.max(...angles)) / OBTUSE_MARGIN);
    if (soundness > 0) {
      const sides = nodes.map((node, side) => this.reach(node, nodes[(side + 1) % count]));
      const diagonals = count === 3 ? [] : [0, 1].map((corner) => this.reach(nodes[corner], nodes[corner + 2]) / 1.5);
      const reach = Math.max(...sides, ...diagonals);
      if (reach > 1) soundness = Math.min(soundness, 0.9 / reach);
    }
    return { soundness, evenness, sharpest: Math.min(...angles.map((angle, corner) => (fixed(corner) ? Math.PI : angle))) };
  }
}

/** On the surface, between the true tangents. A corner that is turned over is negative if sharp, and above pi if blunt. */
export function cornerAngle(nodes: readonly Node[], bends: Bends, corner: number): number {
  const previous = (corner + nodes.length - 1) % nodes.length;
  const { place, stretch } = nodes[corner];
  const tangent = (toward: Node, bend: readonly number[]): number[] => {
    const [x, y] = [toward.place[0] - place[0] + bend[0], toward.place[1] - place[1] + bend[1]];
    return [stretch[0] * x + stretch[1] * y, stretch[2] * y];
  };
  const ahead = tangent(nodes[(corner + 1) % nodes.length], bends[corner]?.table[0] ?? NO_BEND);
  const behind = tangent(nodes[previous], bends[previous]?.table[8] ?? NO_BEND);
  const angle = Math.atan2(ahead[0] * behind[1] - ahead[1] * behind[0], ahead[0] * behind[0] + ahead[1] * behind[1]);
  return angle < -Math.PI / 2 ? angle + 2 * Math.PI : angle;
}
