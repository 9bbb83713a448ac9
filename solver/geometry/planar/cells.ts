/** The cells into which an arrangement divides the plane. */
import { refuse } from '../../model/refusal.ts';
import { DisjointSets } from '../../numerics/disjoint-sets.ts';
import { findZero } from '../../numerics/roots.ts';
import { arrange, type Arrangement, headingOf, sourceOf, spokesOf, tailOf } from './arrangement.ts';
import { type Curve, pointAt, slice, sweptArea } from './curve.ts';
import { type Bounds, boundsAround, cross, diagonal, distance, minus, type Point } from './plane.ts';

export interface Cells {
  /** For each half-edge, the cell on its left. Cell 0 reaches to infinity. */
  readonly left: Int32Array;
  /** For each cell, the half-edges that have it on their left. */
  readonly rims: readonly (readonly number[])[];
}

export interface Subdivision {
  readonly graph: Arrangement;
  readonly cells: Cells;
}

/**
 * Where things lie just about the tolerance apart, "near" is not transitive and the graph may come out tangled. So each
 * result is checked, and other tolerances are tried in turn. This yields the sound ones; `closeness` is as for `arrange`.
 */
export function* subdivisions(curves: readonly Curve[], closeness: number): Generator<Subdivision, void> {
  for (const factor of [1, 10, 1 / 30, 25, 4, 1 / 300]) {
    const graph = arrange(curves, factor * closeness);
    const cells = cellsOf(graph);
    if (isSound(graph, cells)) yield { graph, cells };
  }
}

export function refuseTangle(): never {
  const cure = 'Make outlines that should meet agree exactly, for example through a shared parameter, or move them apart.';
  return refuse({ path: [], place: '' }, `Several outlines pass too close to each other to tell whether they meet. ${cure}`);
}

/** Euler's formula holds, and no bounded cell is inside out, or flat once its corners are merged. */
function isSound(graph: Arrangement, { rims }: Cells): boolean {
  const { vertices, edges, curves } = graph;
  const linked = new DisjointSets(vertices.length);
  for (const { from, to } of edges) linked.join(from, to);
  const islands = vertices.filter((_, vertex) => linked.find(vertex) === vertex).length;
  if (vertices.length - edges.length + rims.length !== 1 + islands) return false;
  const slack = 20 * graph.tolerance * diagonal(graph.bounds);
  return rims.slice(1).every((rim) => {
    const about = vertices[tailOf(graph, rim[0])];
    const parts = rim.map((half) => sourceOf(graph, half)).map(({ curve, start, end }) => slice(curves[curve], start, end));
    if (parts.some(({ type }) => type !== 'line')) return parts.reduce((sum, part) => sum + sweptArea(part, about), 0) > -slack;
    const sides = rim.map((half) => [half, half ^ 1].map((end) => minus(vertices[tailOf(graph, end)], about)));
    return sides.reduce((sum, [from, to]) => sum + cross(from, to) - (distance(from, to) * graph.tolerance) / 20, 0) > 0;
  });
}

function cellsOf(graph: Arrangement): Cells {
  const count = 2 * graph.edges.length;
  // Member `count` stands for infinity.
  const sides = new DisjointSets(count + 1);
  spokesOf(graph).forEach((spokes, vertex) => {
    const order = spokes.length > 2 ? anticlockwise(graph, vertex, spokes) : spokes;
    order.forEach((half, index) => sides.join(half ^ 1, order.at(index - 1)!));
  });
  joinIslands(graph, sides);
  const numbers = new Map([[sides.find(count), 0]]);
  const rims: number[][] = [[]];
  const left = Int32Array.from({ length: count }, (_, half) => {
    const root = sides.find(half);
    if (!numbers.has(root)) numbers.set(root, rims.push([]) - 1);
    rims[numbers.get(root)!].push(half);
    return numbers.get(root)!;
  });
  return { left, rims };
}

/** Edges that leave nearly together are told apart further out, at one distance from the vertex: they cannot cross on the way. */
function anticlockwise(graph: Arrangement, vertex: number, spokes: readonly number[]): number[] {
  const center = graph.vertices[vertex];
  const pathOf = (half: number): ((share: number) => Point) => {
    const { curve, start, end } = sourceOf(graph, half);
    const shape = graph.curves[curve];
    const reach = shape.type === 'arc' ? Math.min(0.5, 1 / Math.abs(shape.sweep * (end - start))) : 0.5;
    return (share) => pointAt(shape, start + share * reach * (end - start));
  };
  const compareFurtherOut = (first: number, second: number): number => {
    const paths = [pathOf(first), pathOf(second)];
    const radius = Math.min(...paths.map((path) => distance(path(1), center)));
    const [a, b] = paths.map((path) => minus(path(findZero((share) => distance(path(share), center) - radius, 0, 1)), center));
    return -cross(a, b);
  };
  const sorted = spokes
    .map((half) => {
      const [x, y] = headingOf(graph, half);
      return { half, angle: Math.atan2(y, x) };
    })
    .sort((a, b) => a.angle - b.angle);
  // Start after the widest gap, so that no bundle of tangent edges is parted.
  const gaps = sorted.map(({ angle }, index) => angle - sorted.at(index - 1)!.angle + (index ? 0 : 2 * Math.PI));
  const widest = gaps.reduce((best, gap, index) => (gap > gaps[best] ? index : best), 0);
  const bundles: number[][] = [];
  for (let step = 0; step < sorted.length; step++) {
    const index = (widest + step) % sorted.length;
    if (step === 0 || gaps[index] > 1e-2) bundles.push([]);
    bundles.at(-1)!.push(sorted[index].half);
  }
  return bundles.flatMap((bundle) => bundle.sort(compareFurtherOut));
}

/**
 * Places each connected piece of the graph in the cell round it. Along a line through the piece, neighbouring crossings
 * face the same cell; the line is followed back to a piece that starts earlier, or to infinity.
 */
function joinIslands(graph: Arrangement, sides: DisjointSets): void {
  const { edges, spans, spanCurves, tolerance } = graph;
  const linked = new DisjointSets(graph.vertices.length);
  for (const { from, to } of edges) linked.join(from, to);
  const parts = graph.curves.map((): { half: number; start: number; end: number }[] => []);
  edges.forEach(({ sources: [{ curve, start, end }] }, edge) => parts[curve].push({ half: 2 * edge, start, end }));
  const islands = new Map<number, Bounds[]>();
  spans.forEach(({ bounds }, index) => {
    const [part] = parts[spanCurves[index]];
    if (!part) return;
    const root = linked.find(tailOf(graph, part.half));
    if (!islands.has(root)) islands.set(root, []);
    islands.get(root)!.push(bounds);
  });

  /** Crossings of the line on which coordinate `across` is `level`, each with the half-edge whose left faces back. */
  const crossings = (across: number, level: number, from: number, to: number): { found: number[][]; clear: boolean } => {
    const found: number[][] = [];
    let clear = true;
    for (const index of graph.search(across ? [from, level, to, level] : [level, from, level, to], 4 * tolerance)) {
      const span = spans[index];
      const [before, after] = [span.from[across] - level, span.to[across] - level];
      if (Math.min(Math.abs(before), Math.abs(after)) <= 4 * tolerance) clear = false;
      if (before > 0 === after > 0) continue;
      const t = findZero((at) => pointAt(span.curve, at)[across] - level, span.start, span.end, before, after);
      const part = parts[spanCurves[index]].find(({ start, end }) => start <= t && t <= end);
      const place = pointAt(span.curve, t)[1 - across];
      if (!part || place < from || place > to) continue;
      const ends = [part.half, part.half ^ 1].map((half) => graph.vertices[tailOf(graph, half)]);
      if (ends.some((end) => Math.abs(end[across] - level) <= 4 * tolerance)) clear = false;
      found.push([place, after > 0 === (across === 1) ? part.half : part.half ^ 1]);
    }
    found.sort((a, b) => a[0] - b[0]);
    return {
      found,
      clear: clear && found.every(([place], index) => index === 0 || place - found[index - 1][0] > tolerance / 100),
    };
  };

  for (const own of islands.values()) {
    const bounds = boundsAround(own);
    // Lines along x alone order the pieces by their least x. A piece that lies along x is crossed by a line along y.
    const flat = bounds[3] - bounds[1] < 1e3 * tolerance && bounds[2] - bounds[0] > bounds[3] - bounds[1];
    const [across, ahead] = flat ? [0, 1] : [1, 0];
    const margin = 8 * tolerance;
    for (let attempt = 1, reach = Math.max(bounds[2] - bounds[0], bounds[3] - bounds[1], margin); ;) {
      const level = bounds[across] + (0.1 + 0.8 * ((attempt * 0.6180339887498949) % 1)) * (bounds[across + 2] - bounds[across]);
      const from = flat ? -Infinity : bounds[ahead] - reach;
      const { found, clear } = crossings(across, level, from, bounds[ahead + 2] + margin);
      const endless = from < graph.bounds[ahead] - margin;
      if (!clear && attempt < 12) attempt++;
      else if (!endless && !(found[0]?.[0] < bounds[ahead] - margin)) reach *= 4;
      else {
        if (endless && found.length > 0) sides.join(2 * edges.length, found[0][1]);
        found.forEach(([, half], index) => index > 0 && sides.join(found[index - 1][1] ^ 1, half));
        break;
      }
    }
  }
}
