/**
 * Length along a spline in place of its own parameter. A circle stored as a rational spline is not smooth in that parameter
 * at its knots, but it is in length; and so is any curve or surface whose knots are not in its shape.
 */
import type { Knots } from '../../formats/brep-geometry.ts';
import { gaussRule } from '../../numerics/gauss.ts';
import { bendOf, NODES, type Series, seriesOf, tailOf, valueOf } from './series.ts';

/** A rising map between a parameter and a length that starts at 0. It continues linearly beyond its range. */
export interface Ruler {
  readonly total: number;
  /** The lengths at the knots inside the range. */
  readonly knots: readonly number[];
  lengthAt(parameter: number): number;
  /** The parameter, and its derivative by the length. */
  parameterAt(length: number): [number, number];
}

interface Piece {
  readonly first: number;
  readonly width: number;
  readonly start: number;
  readonly size: number;
  readonly speed: Series;
  /** The bends of the map between the fractions of the piece, and of its inverse. */
  readonly forward: Series;
  readonly backward: Series;
}

const bent = (bend: Series, s: number): number => s + s * (1 - s) * valueOf(bend, s);

function knotsBetween({ breaks, periodic }: Knots, first: number, last: number): number[] {
  const period = breaks[breaks.length - 1] - breaks[0];
  const found = periodic ? [] : breaks.slice(1, -1);
  for (let turn = Math.floor((first - breaks[0]) / period); periodic && breaks[0] + turn * period < last; turn++) {
    for (const knot of breaks.slice(1)) found.push(knot + turn * period);
  }
  const margin = 1e-6 * (last - first);
  return found.filter((knot) => knot > first + margin && knot < last - margin);
}

function addPieces(pieces: Piece[], speedAt: (t: number) => number, first: number, width: number, depth: number): void {
  const speed = seriesOf(NODES.map((s) => speedAt(first + s * width)));
  const { nodes, weights } = gaussRule(8);
  const integral = (end: number): number =>
    end * weights.reduce((sum, weight, at) => sum + weight * valueOf(speed, end * nodes[at]), 0);
  const mean = integral(1);
  const forward = bendOf(
    0,
    1,
    NODES.map((s) => integral(s) / mean),
  );
  const inverse = (target: number): number => {
    let s = target;
    for (let step = 0; step < 8; step++)
      s = Math.min(1, Math.max(0, s - ((bent(forward, s) - target) * mean) / valueOf(speed, s)));
    return s;
  };
  const backward = bendOf(0, 1, NODES.map(inverse));
  if (depth < 6 && !(tailOf(speed) / mean + tailOf(backward) < 1e-10)) {
    for (const half of [0, 0.5]) addPieces(pieces, speedAt, first + half * width, width / 2, depth + 1);
    return;
  }
  const before = pieces.at(-1);
  pieces.push({ first, width, start: before ? before.start + before.size : 0, size: mean * width, speed, forward, backward });
}

function pieceAt(pieces: readonly Piece[], key: 'first' | 'start', value: number): Piece {
  let [low, high] = [0, pieces.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (value < pieces[middle][key]) high = middle;
    else low = middle;
  }
  return pieces[low];
}

/** Without knots, or at constant speed, the parameter is only scaled by the mean speed. */
export function rulerOf(speedAt: (t: number) => number, knots: Knots | undefined, first: number, last: number): Ruler {
  const inner = knots ? knotsBetween(knots, first, last) : [];
  const speeds = NODES.map((s) => speedAt(first + s * (last - first)));
  const mean = speeds.reduce((sum, speed) => sum + speed, 0) / speeds.length;
  if (!knots || !(mean > 0) || (inner.length === 0 && speeds.every((speed) => Math.abs(speed - mean) < 1e-12 * mean))) {
    return {
      total: mean * (last - first),
      knots: [],
      lengthAt: (parameter) => mean * (parameter - first),
      parameterAt: (length) => [first + length / mean, 1 / mean],
    };
  }
  const pieces: Piece[] = [];
  // Repeated poles stop a spline, and there the inverse would have a square root.
  const moving = (t: number): number => Math.max(speedAt(t), 1e-3 * mean);
  [first, ...inner].forEach((from, index) => addPieces(pieces, moving, from, (inner[index] ?? last) - from, 0));
  const lengthAt = (parameter: number): number => {
    const piece = pieceAt(pieces, 'first', parameter);
    const s = (parameter - piece.first) / piece.width;
    const within = Math.min(1, Math.max(0, s));
    return piece.start + piece.size * bent(piece.forward, within) + (s - within) * piece.width * valueOf(piece.speed, within);
  };
  const parameterAt = (length: number): [number, number] => {
    const piece = pieceAt(pieces, 'start', length);
    const fraction = (length - piece.start) / piece.size;
    const within = Math.min(1, Math.max(0, fraction));
    const s = bent(piece.backward, within);
    const rate = 1 / valueOf(piece.speed, s);
    return [piece.first + s * piece.width + (fraction - within) * piece.size * rate, rate];
  };
  return { total: lengthAt(last), knots: inner.map(lengthAt), lengthAt, parameterAt };
}
