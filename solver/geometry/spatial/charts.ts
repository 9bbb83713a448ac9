/** Points, normals, measures and boxes of surface elements, from their charts. */
import type { Box, Vector } from '../../model/model.ts';
import { gaussRule } from '../../numerics/gauss.ts';
import { addScaled, between, boxOf, cross, dot, length, normalize, scale, subtract } from '../../numerics/vector.ts';
import type { Chart, Element } from '../boundary-mesh.ts';
import { REFERENCE_CORNERS } from '../reference-shapes.ts';

/** An element, whatever face it is on. */
export type Cell = Pick<Element, 'vertices' | 'chart'>;
export type Reference = readonly [number, number];

export const referenceCorners = (cell: Cell): readonly Reference[] => REFERENCE_CORNERS[cell.vertices.length];
export const referenceCenter = (cell: Cell): Reference => (cell.vertices.length === 3 ? [1 / 3, 1 / 3] : [0.5, 0.5]);
export const referenceBetween = (a: Reference, b: Reference, fraction: number): Reference => [
  a[0] + fraction * (b[0] - a[0]),
  a[1] + fraction * (b[1] - a[1]),
];

/** The reference point that is this fraction of the way from corner `side` to the next. */
export function referenceOnSide(cell: Cell, side: number, fraction: number): Reference {
  const corners = referenceCorners(cell);
  return referenceBetween(corners[side], corners[(side + 1) % corners.length], fraction);
}

export function chartOf(points: readonly Vector[], cell: Cell): Chart {
  if (cell.chart) return cell.chart;
  const [a, b, c, d] = cell.vertices.map((vertex) => points[vertex]);
  if (d) return (u, v) => between(between(a, b, u), between(d, c, u), v);
  return c ? (u, v): Vector => addScaled(between(a, b, u), subtract(c, a), v) : (u): Vector => between(a, b, u);
}

/** The same cell, facing the other way. */
export function reversed<C extends Cell>(cell: C): C {
  const { vertices, chart } = cell;
  const turned = vertices.map((_, corner) => vertices[(vertices.length - corner) % vertices.length]);
  return { ...cell, vertices: turned, chart: chart && ((u: number, v: number): Vector => chart(v, u)) };
}

/** d/du x d/dv, by central differences: (u, v) must lie 1e-5 inside the reference shape. */
export function areaVector(chart: Chart, u: number, v: number): Vector {
  const step = 1e-5;
  const product = cross(subtract(chart(u + step, v), chart(u - step, v)), subtract(chart(u, v + step), chart(u, v - step)));
  return scale(product, 1 / (4 * step * step));
}

/** The normal times the area of the polygon of a cell's corners. */
export function cornerAreaVector(points: readonly Vector[], [a, b, c, d = a]: readonly number[]): Vector {
  return scale(cross(subtract(points[c], points[a]), subtract(points[d], points[b])), 0.5);
}

export interface Measures {
  readonly area: number;
  /** The integral of (x - origin) . n / 3. Over a closed surface it sums to the volume. */
  readonly volume: number;
}

export function measureCell(points: readonly Vector[], cell: Cell, origin: Vector, order = 6): Measures {
  const triangle = cell.vertices.length === 3;
  if (triangle && !cell.chart) {
    const vector = cornerAreaVector(points, cell.vertices);
    return { area: length(vector), volume: dot(vector, subtract(points[cell.vertices[0]], origin)) / 3 };
  }
  const chart = chartOf(points, cell);
  const { nodes, weights } = gaussRule(cell.chart ? order : 2);
  let [area, volume] = [0, 0];
  nodes.forEach((u, first) => {
    const span = triangle ? 1 - u : 1;
    nodes.forEach((node, second) => {
      const vector = scale(areaVector(chart, u, node * span), weights[first] * weights[second] * span);
      area += length(vector);
      volume += dot(vector, subtract(chart(u, node * span), origin)) / 3;
    });
  });
  return { area, volume };
}

export function measureCells(points: readonly Vector[], cells: readonly Cell[], order?: number): Measures {
  let [area, volume] = [0, 0];
  for (const cell of cells) {
    const measures = measureCell(points, cell, points[cells[0].vertices[0]], order);
    area += measures.area;
    volume += measures.volume;
  }
  return { area, volume };
}

const SAMPLES = 4;
const STEPS: readonly Reference[] = [
  [1, 0],
  [-1, 0],
  [0, 1],
  [0, -1],
  [1, -1],
  [-1, 1],
  [1, 1],
  [-1, -1],
];

/** The box of the true surface: each curved cell that comes near a side of it is climbed from its best sample. */
export function boxOfCells(points: readonly Vector[], cells: readonly Cell[]): Box {
  const found: Vector[] = [];
  for (const { vertices } of cells) for (const vertex of vertices) found.push(points[vertex]);
  if (!cells.some(({ chart }) => chart)) return boxOf(found);
  const curved = cells.flatMap(({ chart, vertices }) => {
    if (!chart) return [];
    const inside = (u: number, v: number): boolean => u >= 0 && v >= 0 && (vertices.length === 3 ? u + v : Math.max(u, v)) <= 1;
    const samples: { at: Reference; point: Vector }[] = [];
    for (let u = 0; u <= 1; u += 1 / SAMPLES) {
      for (let v = 0; inside(u, v); v += 1 / SAMPLES) samples.push({ at: [u, v], point: chart(u, v) });
    }
    for (const { point } of samples) found.push(point);
    return [{ chart, inside, samples, box: boxOf(samples.map(({ point }) => point)) }];
  });
  const sampled = boxOf(found);
  for (const { chart, inside, samples, box } of curved) {
    for (let direction = 0; direction < 6; direction++) {
      const [axis, sign, end] = direction < 3 ? [direction, 1, 'max' as const] : [direction - 3, -1, 'min' as const];
      if (Math.abs(box[end][axis] - sampled[end][axis]) >= 0.3 * (box.max[axis] - box.min[axis])) continue;
      let best = samples.reduce((a, b) => (sign * b.point[axis] > sign * a.point[axis] ? b : a));
      for (let step = 0.5 / SAMPLES, moves = 0; step > 1e-5 && moves < 200; moves++) {
        const from = best;
        for (const [du, dv] of STEPS) {
          const at: Reference = [from.at[0] + step * du, from.at[1] + step * dv];
          const point = inside(...at) ? chart(...at) : best.point;
          if (sign * point[axis] > sign * best.point[axis]) best = { at, point };
        }
        if (best === from) step /= 2;
      }
      found.push(best.point);
    }
  }
  return boxOf(found);
}

export const centerOf = (points: readonly Vector[], cell: Cell): Vector => chartOf(points, cell)(...referenceCenter(cell));

/** Whether the normal vanishes or turns over between neighbouring samples of the cell. */
export function isFolded(points: readonly Vector[], cell: Cell): boolean {
  const chart = chartOf(points, cell);
  const steps = cell.chart ? 6 : 1;
  const normalAt = (row: number, column: number): Vector => {
    const [u, v] = [row, column].map((index) => 1e-4 + (0.9997 * index) / steps);
    return areaVector(chart, u, v);
  };
  let rowStart = normalAt(0, 0);
  for (let row = 0; row <= steps; row++) {
    let previous = rowStart;
    for (let column = 0; column <= (cell.vertices.length === 3 ? steps - row : steps); column++) {
      const normal = normalAt(row, column);
      if (!(length(normal) > 0 && dot(normalize(normal), normalize(previous)) > 0)) return true;
      previous = normal;
      if (column === 0) rowStart = normal;
    }
  }
  return false;
}
