/** Closed plane curves with the material on their left, by arc length, and the rounding of their corners. */
import type { Vector } from '../../../../model/model.ts';
import type { Origin } from '../../../../model/refusal.ts';
import { clamp, largestOf, lastAtOrBelow, range, sumOf } from '../../../../numerics/arrays.ts';
import { addScaled, cross, distance, dot, normalize, subtract } from '../../../../numerics/vector.ts';

/** Smooth, for u from 0 to 1. */
export type Piece = (u: number) => Vector;

/** Each piece begins where the one before it ends. */
export interface Loop {
  readonly pieces: readonly Piece[];
  readonly origin: Origin;
}

/** A smooth loop. Each list has one entry for each sample, and the last sample is the first again. */
export interface Outline {
  readonly origin: Origin;
  /** Negative round a hole. */
  readonly area: number;
  readonly samples: readonly Vector[];
  /** Arc lengths. */
  readonly positions: readonly number[];
  /** Positive where it bends round the material. */
  readonly curvatures: readonly number[];
  /** Of the largest circle that touches it there without crossing it: in the material, and outside. */
  readonly insideRadii: readonly number[];
  readonly outsideRadii: readonly number[];
  /** Whether its curvature jumps, as where an arc meets a line. Errors then fall more slowly. */
  readonly isPieced: boolean;
  at(position: number): Vector;
}

/** A turn of less than this, in radians, is no corner. */
const SMALLEST_CORNER = 0.02;
const [SAMPLES, STEP] = [768, 1e-6];

export const turnBetween = (a: Vector, b: Vector): number => Math.atan2(cross(a, b)[2], dot(a, b));
const leftOf = ([x, y]: Vector): Vector => [-y, x, 0];

export const tangentOf = (piece: Piece, u: number): Vector =>
  normalize(subtract(piece(Math.min(1, u + STEP)), piece(Math.max(0, u - STEP))));

export const reversed = (pieces: readonly Piece[]): Piece[] => pieces.toReversed().map((piece) => (u) => piece(1 - u));

/** The pieces that begin at a corner, with its turn to the left. */
export function cornersOf(pieces: readonly Piece[]): { piece: number; turn: number }[] {
  return pieces
    .map((next, piece) => ({ piece, turn: turnBetween(tangentOf(pieces.at(piece - 1)!, 1), tangentOf(next, 0)) }))
    .filter(({ turn }) => Math.abs(turn) > SMALLEST_CORNER);
}

/** A run of pieces by arc length. */
export class Path {
  readonly samples: Vector[];
  readonly positions: number[] = [0];
  private readonly pieces: readonly Piece[];
  /** Of each sample: the number of its piece, plus its u. */
  private readonly parameters: number[] = [0];

  constructor(pieces: readonly Piece[]) {
    [this.pieces, this.samples] = [pieces, [pieces[0](0)]];
    const chords = pieces.map((piece) => sumOf(range(4), (part) => distance(piece(part / 4), piece((part + 1) / 4))));
    const total = sumOf(chords, (chord) => chord);
    pieces.forEach((piece, index) => {
      const count = Math.ceil(Math.max(4, (SAMPLES / 2) * (chords[index] / total + 1 / Math.max(pieces.length, 8))));
      for (let part = 1; part <= count; part++) {
        this.positions.push(this.length + distance(this.samples.at(-1)!, piece(part / count)));
        this.samples.push(piece(part / count));
        this.parameters.push(index + part / count);
      }
    });
  }

  get length(): number {
    return this.positions.at(-1)!;
  }

  get area(): number {
    const { samples } = this;
    return sumOf(
      range(samples.length - 1),
      (index) => cross(subtract(samples[index], samples[0]), subtract(samples[index + 1], samples[0]))[2] / 2,
    );
  }

  private parameterAt(position: number): number {
    const { positions, parameters } = this;
    const below = Math.min(lastAtOrBelow(positions, position), positions.length - 2);
    const above = below + 1;
    const share = clamp((position - positions[below]) / (positions[above] - positions[below]), 0, 1);
    return parameters[below] + share * (parameters[above] - parameters[below]);
  }

  private placeOf(position: number): [Piece, number] {
    const parameter = this.parameterAt(position);
    const piece = Math.min(Math.floor(parameter), this.pieces.length - 1);
    return [this.pieces[piece], parameter - piece];
  }

  at(position: number): Vector {
    const [piece, u] = this.placeOf(position);
    return piece(u);
  }

  tangentAt(position: number): Vector {
    return tangentOf(...this.placeOf(position));
  }

  slice(from: number, to: number): Piece[] {
    const [start, end] = [this.parameterAt(from), this.parameterAt(to)];
    return this.pieces.flatMap((piece, index): Piece[] => {
      const [low, high] = [Math.max(start - index, 0), Math.min(end - index, 1)];
      return high - low > 1e-4 ? [(u): Vector => piece(low + u * (high - low))] : [];
    });
  }
}

/** The runs from each corner to the next. */
export function sidesOf(pieces: readonly Piece[]): Path[] {
  const starts = cornersOf(pieces).map(({ piece }) => piece);
  return starts.map(
    (start, index) => new Path([...pieces, ...pieces].slice(start, starts[index + 1] ?? starts[0] + pieces.length)),
  );
}

/** The arc that touches the end of one side and the start of the next, and how much of each it takes. */
function filletOf(before: Path, after: Path, turn: number, radius: number): { arc: Piece; cuts: [number, number] } | undefined {
  const offset = Math.sign(turn) * radius;
  const centerOn = (side: Path, position: number): Vector => addScaled(side.at(position), leftOf(side.tangentAt(position)), offset);
  let [back, on] = [0, 1].map(() => radius * Math.abs(Math.tan(turn / 2)));
  for (let step = 0; step < 200; step++) {
    const [center, other] = [centerOn(before, before.length - back), centerOn(after, on)];
    const [a, b, gap] = [before.tangentAt(before.length - back), after.tangentAt(on), subtract(other, center)];
    if (distance(center, other) < 1e-7 * radius) {
      const start = subtract(before.at(before.length - back), center);
      const sweep = turnBetween(start, subtract(after.at(on), center));
      return {
        arc: (u) => addScaled(addScaled(center, start, Math.cos(u * sweep)), leftOf(start), Math.sin(u * sweep)),
        cuts: [back, on],
      };
    }
    // Newton's step as if both sides were straight, halved so that it also settles where they are not.
    [back, on] = [back - cross(gap, b)[2] / cross(a, b)[2] / 2, on + cross(gap, a)[2] / cross(a, b)[2] / 2];
  }
  return undefined;
}

/** With an arc in place of each corner; or the first corner that has no room for one. */
export function rounded(pieces: readonly Piece[], radius: number): Piece[] | { readonly corner: Vector } {
  const [corners, sides] = [cornersOf(pieces), sidesOf(pieces)];
  const fillets = corners.map(({ turn }, index) => filletOf(sides.at(index - 1)!, sides[index], turn, radius));
  const joined: Piece[] = [];
  for (const [index, side] of sides.entries()) {
    const [start, end] = [fillets[index], fillets[(index + 1) % sides.length]];
    if (!start || !end || start.cuts[1] + end.cuts[0] > side.length * (1 + 1e-6))
      return { corner: side.at(start && !end ? side.length : 0) };
    joined.push(start.arc, ...side.slice(start.cuts[1], side.length - end.cuts[0]));
  }
  return joined;
}

export function outlineOf({ pieces, origin }: Loop): Outline {
  const path = new Path(pieces);
  const { samples, positions, length, area } = path;
  const count = samples.length - 1;
  const chords = range(count).map((index) => subtract(samples[index + 1], samples[index]));
  const curvatures = samples.map((_, index) => {
    const [before, after] = [chords.at(index - 1)!, chords[index % count]];
    return (2 * turnBetween(before, after)) / (Math.hypot(...before) + Math.hypot(...after));
  });
  const [insideRadii, outsideRadii] = [
    curvatures.map((each) => 1 / Math.max(0, each)),
    curvatures.map((each) => 1 / Math.max(0, -each)),
  ];
  const stride = Math.ceil(count / SAMPLES);
  samples.forEach(([x, y], index) => {
    const [nx, ny] = leftOf(path.tangentAt(positions[index]));
    for (let other = 0; other < count; other += stride) {
      const apart = Math.abs(other - index);
      if (Math.min(apart, count - apart) < 4) continue;
      const [dx, dy] = [samples[other][0] - x, samples[other][1] - y];
      const radius = (dx * dx + dy * dy) / (2 * (dx * nx + dy * ny));
      if (radius > 0) insideRadii[index] = Math.min(insideRadii[index], radius);
      else outsideRadii[index] = Math.min(outsideRadii[index], -radius);
    }
  });
  const at = (position: number): Vector => path.at(position - length * Math.floor(position / length));
  const sharpest = largestOf(curvatures, Math.abs);
  const isPieced = range(count).some((index) => Math.abs(curvatures[index + 1] - curvatures[index]) > 0.15 * sharpest);
  return { origin, area, isPieced, samples, positions, curvatures, insideRadii, outsideRadii, at };
}
