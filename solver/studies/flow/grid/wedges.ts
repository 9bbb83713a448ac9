/**
 * At a corner that juts into the fluid the stress grows like r^(power - 1), which no polynomial follows. So near it the stencils are
 * also corrected by direct evaluation of the wedge's one or two singular Stokes flows, in amounts that the shear beside the corner gives.
 * About the bisector, their stream functions are r^(1 + power) [f((1 + power) a) + B f((power - 1) a)], with f the cosine or the sine.
 */
import { range } from '../../../numerics/arrays.ts';
import { findSwitch } from '../../../numerics/roots.ts';
import { applied, inverse, times, transposed } from '../../../numerics/small-matrix.ts';
import type { Point } from '../arcs.ts';
import type { Corner } from '../wall-motion.ts';
import type { Piece } from '../walls.ts';
import type { Site } from './cut.ts';
import type { Jumps } from './jumps.ts';
import type { Terms } from './sparse.ts';

/** In spacings: how far from the corner the corrections reach. */
export const ZONE = 8;

export interface WedgeFlow {
  readonly corner: Corner;
  readonly power: number;
  /** u, v and p. The angle is that within half a turn of `near`, from the bisector; by default the cut lies in the solid. */
  at(point: Point, near?: number): number[];
  /** Its data on the two walls, listed as those of the flow. */
  readonly data: Float64Array;
  /** Its amount, from the flow's data. */
  readonly amount: Terms;
}

/** From the bisector, which runs into the fluid. */
export function angleAbout({ x, y, tx, ty, angle }: Corner, [px, py]: Point, near = 0): number {
  const turned = Math.atan2((py - y) * tx - (px - x) * ty, (px - x) * tx + (py - y) * ty) - angle / 2;
  return turned - 2 * Math.PI * Math.round((turned - near) / (2 * Math.PI));
}

/** The angle of the wall that a site lies on, and how far along that it is from the corner. Undefined on any other wall. */
export function sideOf(
  corner: Corner,
  pieces: readonly Piece[],
  { piece, s }: Site,
): { near: number; distance: number } | undefined {
  const [{ before }, { length }] = [pieces[corner.piece], pieces[piece]];
  if (piece === corner.piece && (piece !== before || s < length / 2)) return { near: -corner.angle / 2, distance: s };
  return piece === before ? { near: corner.angle / 2, distance: length - s } : undefined;
}

/** The root of sin(power angle) + sign power sin(angle) between 1/2 and 1. */
function powerOf(angle: number, sign: number): number {
  const isBelow = (power: number): boolean => Math.sin(power * angle) + sign * power * Math.sin(angle) > 0;
  return findSwitch(isBelow, 0.5, sign > 0 ? Math.PI / angle : 0.999);
}

function flowOf(corner: Corner, isEven: boolean, viscosity: number): Pick<WedgeFlow, 'corner' | 'power' | 'at'> {
  const power = powerOf(corner.angle, isEven ? 1 : -1);
  const [f, slope] = isEven ? [Math.cos, (a: number): number => -Math.sin(a)] : [Math.sin, Math.cos];
  const [first, second] = [f(((power - 1) * corner.angle) / 2), -f(((power + 1) * corner.angle) / 2)];
  const at = (point: Point, near = 0): number[] => {
    const [rx, ry, a] = [point[0] - corner.x, point[1] - corner.y, angleAbout(corner, point, near)];
    const size = Math.hypot(rx, ry) ** (power - 1);
    const outward = first * (power + 1) * slope((power + 1) * a) + second * (power - 1) * slope((power - 1) * a);
    const around = -(power + 1) * (first * f((power + 1) * a) + second * f((power - 1) * a));
    return [outward * rx - around * ry, outward * ry + around * rx, 4 * viscosity * power * second * slope((power - 1) * a)].map(
      (part) => part * size,
    );
  };
  return { corner, power, at };
}

/** From this angle on, the second flow is singular too, and distinct from a rigid turn. */
const SECOND_FROM = 1.47 * Math.PI;

/** `share` scales their amounts. */
export function wedgeFlowsOf(corner: Corner, jumps: Jumps, share: number): WedgeFlow[] {
  const { pieces, nodes, samples, starts, spacing, viscosity } = jumps;
  const flows = range(corner.angle > SECOND_FROM ? 2 : 1).map((mode) => {
    const [flow, data] = [flowOf(corner, mode === 0, viscosity), new Float64Array(starts[2])];
    nodes.points.forEach((node, index) => {
      const [side, { x, y, tx, ty }, step] = [sideOf(corner, pieces, node), node, 1e-4 * spacing];
      if (!side || side.distance > 3 * ZONE * spacing) return;
      const [inner, outer] = [-step, step].map((shift) => flow.at([x + shift * ty, y - shift * tx], side.near));
      data.set([((outer[0] - inner[0]) * tx + (outer[1] - inner[1]) * ty) / (2 * step), (inner[2] + outer[2]) / 2], 2 * index);
    });
    samples.points.forEach((sample, index) => {
      const side = sideOf(corner, pieces, sample);
      if (side && side.distance < 3 * ZONE * spacing)
        data.set(flow.at([sample.x, sample.y], side.near).slice(0, 2), starts[0] + 2 * index);
    });
    return { ...flow, data };
  });
  const { before } = pieces[corner.piece];
  const ends = [nodes.fit({ piece: corner.piece, s: 0 }, 1), nodes.fit({ piece: before, s: pieces[before].length }, 1)];
  const columns = ends.map(({ points }) => 2 * points[0]);
  const shears = flows.map(({ data }) => columns.map((column) => data[column]));
  const fitting = inverse(times(shears, transposed(shears)));
  return flows.map((flow, mode) => ({
    ...flow,
    amount: { columns, weights: applied(transposed(shears), fitting[mode]).map((weight) => share * weight) },
  }));
}

export const valueOf = ({ columns, weights }: Terms, data: ArrayLike<number>): number =>
  columns.reduce((sum, column, term) => sum + weights[term] * data[column], 0);
