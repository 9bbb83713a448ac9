/** Figures laid over each other: their common arrangement, and which of them hold each of its cells. */
import { refuse } from '../../model/refusal.ts';
import type { Arrangement } from './arrangement.ts';
import { refuseTangle, type Subdivision, subdivisions } from './cells.ts';
import { contains, type Figure, type Outline, outlinesOf, type Trace } from './figure.ts';
import { describePoint, diagonal } from './plane.ts';

/** Points nearer than this share of the model's size are one point. */
export const CLOSENESS = 1e-10;

export interface Overlay extends Subdivision {
  /** For each curve of the graph. */
  readonly traces: readonly (Trace & { readonly outline: Outline; readonly figure: number })[];
  /** For each cell, the figures that hold it, in rising order. */
  readonly holders: readonly (readonly number[])[];
}

const EMPTY = {
  union: 'This union holds nothing. Give it a shape with an area.',
  difference: 'Nothing is left of this difference: its later shapes cover all of the first. List the shape to keep first.',
  intersection: 'This intersection is empty: its shapes have no area in common. Move them so that they overlap.',
};

/** Refuses a figure that crosses itself or encloses nothing. */
export function overlay(figures: readonly Figure[]): Overlay {
  const figureOf = new Map(figures.flatMap((figure, index) => outlinesOf(figure).map((outline) => [outline, index])));
  const traces = [...figureOf].flatMap(([outline, figure]) => outline.traces.map((trace) => ({ ...trace, outline, figure })));
  const { graph, cells, windings } = untangled(traces);
  const enclosing = new Set([...windings.values()].flatMap((within) => [...within.keys()]));
  for (const outline of figureOf.keys()) {
    if (outline.type === 'lines' || enclosing.has(outline)) continue;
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

/** For each cell, the winding numbers that are not zero. */
type Windings = Map<number, Map<Outline, number>>;

/** A loop that does not cross itself winds once, and one way, round all that it encloses. */
function untangled(traces: Overlay['traces']): Subdivision & { windings: Windings } {
  let crossing: { graph: Arrangement; outline: Outline } | undefined;
  for (const { graph, cells } of subdivisions(
    traces.map(({ curve }) => curve),
    CLOSENESS,
  )) {
    const windings = windingsOf({ graph, cells }, traces);
    if (windings.size !== cells.rims.length) continue;
    const senses = new Map<Outline, number>();
    const twisted = [...windings.values()]
      .flatMap((within) => [...within])
      .find(([outline, winding]) => {
        if (!senses.has(outline)) senses.set(outline, Math.sign(winding));
        return outline.type === 'loop' && winding !== senses.get(outline);
      });
    if (!twisted) return { graph, cells, windings };
    crossing ??= { graph, outline: twisted[0] };
  }
  return crossing ? refuseCrossing(crossing.graph, traces, crossing.outline) : refuseTangle();
}

/** They are carried from cell to cell across the edges. */
function windingsOf({ graph, cells }: Subdivision, traces: Overlay['traces']): Windings {
  const windings: Windings = new Map([[0, new Map()]]);
  for (const [cell, here] of windings) {
    for (const half of cells.rims[cell]) {
      if (windings.has(cells.left[half ^ 1])) continue;
      const there = new Map(here);
      for (const { curve, start, end } of graph.edges[half >> 1].sources) {
        const { outline } = traces[curve];
        if (outline.type === 'lines') continue;
        const winding = (there.get(outline) ?? 0) + (end >= start === !(half & 1) ? -1 : 1);
        if (winding === 0) there.delete(outline);
        else there.set(outline, winding);
      }
      windings.set(cells.left[half ^ 1], there);
    }
  }
  return windings;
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
