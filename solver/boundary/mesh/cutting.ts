/** Conforming cuts along the curve where a function of position is zero, for data that have a kink there. */
import type { Vector } from '../../model/model.ts';
import { range } from '../../numerics/arrays.ts';
import { findSwitch } from '../../numerics/roots.ts';
import { positionAt } from '../basis/patch.ts';
import { onEdge } from '../basis/reference.ts';
import { type Cell, type CellMesh, edgeKeyOf } from './cell-mesh.ts';
import { splitPolygon } from './grading.ts';
import { cornerNodes, type Node, Subdivision } from './subdivision.ts';

/** A corner at which the function is smaller than this lies on the curve. */
const ON_CURVE = 1e-6;

function crossingOf(valueAt: (fraction: number) => number): number | undefined {
  const [start, end] = [valueAt(0), valueAt(1)];
  if (start * end > 0 || Math.min(Math.abs(start), Math.abs(end)) < ON_CURVE) return undefined;
  const place = findSwitch((fraction) => valueAt(fraction) * start > 0, 0, 1, 48);
  return Math.abs(place - 0.5) < 1e-9 ? 0.5 : place;
}

/** Cuts the chosen cells, straight in their reference shapes. Their neighbours are divided as far as conformity needs. */
export function cutAlong(mesh: CellMesh, chosen: Iterable<Cell>, levelAt: (position: Vector) => number): CellMesh {
  const isForward = ({ vertices }: Cell, edge: number): boolean => vertices[edge] < vertices[(edge + 1) % vertices.length];
  /** From the lower vertex of each edge that is cut. */
  const fractions = new Map<number, number>();
  for (const cell of chosen) {
    const { patch } = cell;
    for (const edge of range(patch.shape)) {
      const fraction = crossingOf((each) => levelAt(positionAt(patch, onEdge(patch.shape, edge, each))));
      if (fraction !== undefined) fractions.set(edgeKeyOf(cell, edge), isForward(cell, edge) ? fraction : 1 - fraction);
    }
  }
  const subdivision = new Subdivision(mesh);
  for (const cell of mesh.cells) {
    const outline = cornerNodes(cell).flatMap((corner, edge): Node[] => {
      const fraction = fractions.get(edgeKeyOf(cell, edge));
      return fraction === undefined
        ? [corner]
        : [corner, subdivision.onEdge(cell, edge, isForward(cell, edge) ? fraction : 1 - fraction)];
    });
    if (outline.length === cell.patch.shape) {
      subdivision.keep(cell);
      continue;
    }
    const ends = range(outline.length).filter((place) => Math.abs(levelAt(positionAt(cell.patch, outline[place].at))) < ON_CURVE);
    const halves =
      ends.length === 2 ? [outline.slice(ends[0], ends[1] + 1), [...outline.slice(ends[1]), ...outline.slice(0, ends[0] + 1)]] : [];
    for (const half of halves.length > 0 && halves.every(({ length }) => length > 2) ? halves : [outline])
      for (const part of splitPolygon(cell, half).parts) subdivision.keep(subdivision.partOf(cell, part));
  }
  return subdivision.finish();
}
