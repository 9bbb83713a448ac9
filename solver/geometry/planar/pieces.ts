/** Divides chains of an arrangement's edges into few, large pieces whose curves end exactly on their vertices. */
import { type Arrangement, sourceOf, tailOf } from './arrangement.ts';
import { type Curve, isLoop, line, pointAt, slice, withEnds } from './curve.ts';
import { distance, distanceToSegment, type Point, roundingIn } from './plane.ts';

export interface Piece {
  readonly curve: Curve;
  readonly from: number;
  readonly to: number;
}

/** A stretch of one curve, between two vertices of the arrangement. */
interface Run {
  readonly curve: number;
  readonly start: number;
  readonly end: number;
  readonly from: number;
  readonly to: number;
}

export class Pieces {
  /** Those that pieces use. */
  readonly vertices: Point[] = [];
  deviation = 0;
  private readonly graph: Arrangement;
  private readonly numbers = new Map<number, number>();

  constructor(graph: Arrangement) {
    this.graph = graph;
  }

  /** In a `ring`, the vertex where the chain starts need not stay. */
  along(chain: readonly number[], ring: boolean): Piece[] {
    const { graph } = this;
    const runs: Run[] = [];
    for (const half of chain) {
      const run = { ...sourceOf(graph, half), from: tailOf(graph, half), to: tailOf(graph, half ^ 1) };
      const longer = runs.length > 0 ? this.joined(runs.at(-1)!, run) : undefined;
      if (longer) runs.pop();
      runs.push(longer ?? run);
    }
    const round = ring && runs.length > 1 ? this.joined(runs.at(-1)!, runs[0]) : undefined;
    if (round) runs[0] = round;
    if (round) runs.pop();
    if (ring && runs.length === 1 && isLoop(graph.given[runs[0].curve])) {
      const whole = graph.given[runs[0].curve];
      const vertex = this.vertices.push(pointAt(whole, 0)) - 1;
      return this.divide({ curve: runs[0].end > runs[0].start ? whole : slice(whole, 0, -1), from: vertex, to: vertex }, 4);
    }

    const pieces: Piece[] = [];
    let corners: number[] = [];
    const flush = (): void => {
      const kept = this.bends(corners).map((vertex) => this.number(vertex));
      kept
        .slice(1)
        .forEach((to, index) =>
          pieces.push({ curve: line(this.vertices[kept[index]], this.vertices[to]), from: kept[index], to }),
        );
      corners = [];
    };
    for (const { curve, start, end, from, to } of runs) {
      const shape = graph.curves[curve];
      if (shape.type === 'line') {
        if (corners.length === 0) corners.push(from);
        corners.push(to);
        continue;
      }
      flush();
      const quarters = shape.type === 'arc' ? Math.ceil(Math.abs(shape.sweep * (end - start)) / (Math.PI / 2) - 1e-9) : 1;
      pieces.push(
        ...this.divide({ curve: slice(shape, start, end), from: this.number(from), to: this.number(to) }, Math.max(1, quarters)),
      );
    }
    flush();
    return pieces;
  }

  /** Halves curved pieces, in place, until no two join the same vertices. */
  separate(faces: readonly Piece[][]): void {
    const count = this.vertices.length;
    const keyOf = ({ from, to }: Piece): number => Math.min(from, to) * count + Math.max(from, to);
    const uses = new Map<number, number>();
    for (const piece of faces.flat()) uses.set(keyOf(piece), (uses.get(keyOf(piece)) ?? 0) + 1);
    for (const pieces of faces) {
      for (let index = pieces.length - 1; index >= 0; index--) {
        const piece = pieces[index];
        if (piece.curve.type !== 'line' && uses.get(keyOf(piece))! > 1) pieces.splice(index, 1, ...this.divide(piece, 2));
      }
    }
  }

  private joined(first: Run, second: Run): Run | undefined {
    if (first.curve !== second.curve || this.graph.curves[first.curve].type === 'line') return undefined;
    const meets =
      first.end === second.start || (isLoop(this.graph.curves[first.curve]) && Math.abs(first.end - second.start) % 1 < 1e-15);
    return meets ? { ...first, end: first.end + (second.end - second.start), to: second.to } : undefined;
  }

  /** The vertices of a polyline without those on a straight stretch. */
  private bends(corners: readonly number[]): number[] {
    const { vertices, tolerance, bounds } = this.graph;
    const slack = tolerance / 100 + roundingIn(bounds) / 4;
    const offset = (from: number, to: number, index: number): number =>
      distanceToSegment(vertices[corners[from]], vertices[corners[to]], vertices[corners[index]]);
    const keep = corners.map(
      (_, index) => index === 0 || index === corners.length - 1 || offset(index - 1, index + 1, index) > slack,
    );
    let from = 0;
    for (let to = 1; to < corners.length; to++) {
      if (!keep[to]) continue;
      let straight = true;
      for (let index = from + 1; index < to; index++) straight &&= offset(from, to, index) <= slack;
      if (!straight) keep.fill(true, from, to);
      from = to;
    }
    return corners.filter((_, index) => keep[index]);
  }

  private divide({ curve, from, to }: Piece, count: number): Piece[] {
    const { vertices } = this;
    const moved = Math.max(distance(pointAt(curve, 0), vertices[from]), distance(pointAt(curve, 1), vertices[to]));
    if (moved > roundingIn(this.graph.bounds)) this.deviation = Math.max(this.deviation, moved);
    const stops = [
      from,
      ...Array.from({ length: count - 1 }, (_, index) => vertices.push(pointAt(curve, (index + 1) / count)) - 1),
      to,
    ];
    return stops.slice(1).map((end, index) => ({
      curve: withEnds(slice(curve, index / count, (index + 1) / count), vertices[stops[index]], vertices[end]),
      from: stops[index],
      to: end,
    }));
  }

  private number(vertex: number): number {
    if (!this.numbers.has(vertex)) this.numbers.set(vertex, this.vertices.push(this.graph.vertices[vertex]) - 1);
    return this.numbers.get(vertex)!;
  }
}
