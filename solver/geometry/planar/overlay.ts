/** Figures laid over each other: their common arrangement, and which of them hold each of its cells. */
import { refuse } from '../../model/refusal.ts';
import { arrange, type Arrangement } from './arrangement.ts';
import { type Cells, cellsOf } from './cells.ts';
import { contains, type Figure, type Outline, outlinesOf, type Trace } from './figure.ts';
import { describePoint, diagonal } from './plane.ts';

/** Points nearer than this share of the model's size are one point. */
export const CLOSENESS = 1e-10;

export interface Overlay {
  readonly graph: Arrangement;
  readonly cells: Cells;
  /** For each curve of the graph. */
  readonly traces: readonly (Trace & { readonly outline: Outline; readonly figure: number })[];
  /** For each cell, the figures that hold it, in rising order. */
  readonly holders: readonly (readonly number[])[];
}

const EMPTY = {
  union: 'This union holds nothing. Give it a shape with an area.',
  difference: 'Nothing is left of this difference: its later shapes cover all of the first. List the shape to keep first, or make the others smaller.',
  intersection: 'This intersection is empty: its shapes have no area in common. Move them so that they overlap.',
};

/** Refuses a figure that crosses itself or encloses nothing. */
export function overlay(figures: readonly Figure[]): Overlay {
  const figureOf = new Map(figures.flatMap((figure, index) => outlinesOf(figure).map((outline) => [outline, index])));
  const traces = [...figureOf].flatMap(([outline, figure]) => outline.traces.map((trace) => ({ ...trace, outline, figure })));
  const graph = arrange(traces.map(({ curve }) => curve), CLOSENESS);
  const cells = cellsOf(graph);

  // The winding numbers that are not zero, carried from cell to cell across the edges.
  const windings = new Map([[0, new Map<Outline, number>()]]);
  const senses = new Map<Outline, number>();
  for (const [cell, here] of windings) {
    for (const half of cells.rims[cell]) {
      const beyond = cells.left[half ^ 1];
      if (windings.has(beyond)) continue;
      const there = new Map(here);
      for (const { curve, start, end } of graph.edges[half >> 1].sources) {
        const { outline } = traces[curve];
        if (outline.type !== 'lines') there.set(outline, (there.get(outline) ?? 0) + (end >= start === !(half & 1) ? -1 : 1));
      }
      for (const [outline, winding] of there) {
        if (winding === 0) there.delete(outline);
        else if (!senses.has(outline)) senses.set(outline, Math.sign(winding));
        if (winding !== 0 && outline.type === 'loop' && winding !== senses.get(outline)) refuseCrossing(graph, traces, outline);
      }
      windings.set(beyond, there);
    }
  }
  if (windings.size !== cells.rims.length) throw new Error('The outlines could not be sorted into regions.');

  for (const outline of figureOf.keys()) {
    if (outline.type === 'lines' || senses.has(outline)) continue;
    const cause = `its points lie on one line, or it is thinner than ${CLOSENESS} of the model's size`;
    refuse(outline.origin, `This shape encloses no area: ${cause}. Check its numbers and units, or use a polyline for a line.`);
  }
  const holders = cells.rims.map((_, cell) => {
    const within = windings.get(cell)!;
    const candidates = new Set([...within.keys()].map((outline) => figureOf.get(outline)!));
    return [...candidates].filter((index) => contains(figures[index], within)).sort((a, b) => a - b);
  });
  const present = new Set(holders.flat());
  figures.forEach((figure, index) => {
    if ('of' in figure && !present.has(index)) refuse(figure.origin, EMPTY[figure.type]);
  });
  return { graph, cells, traces, holders };
}

function refuseCrossing(graph: Arrangement, traces: Overlay['traces'], outline: Outline): never {
  const visits = new Int32Array(graph.vertices.length);
  for (const { from, to, sources } of graph.edges) {
    const count = sources.filter(({ curve }) => traces[curve].outline === outline).length;
    visits[from] += count;
    visits[to] += count;
  }
  const vertex = visits.findIndex((count) => count > 2);
  const place = vertex < 0 ? '' : ` at ${describePoint(graph.vertices[vertex], diagonal(graph.bounds))} m`;
  return refuse(
    outline.origin,
    `This outline crosses itself${place}. Make it go once round the shape, with its points in order, or build the shape as a union.`,
  );
}
