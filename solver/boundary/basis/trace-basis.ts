/**
 * Hierarchical polynomials that join continuously: one for each corner, and those that vanish on all edges but one, or on all.
 * Each edge or interior function is a bubble times a Jacobi polynomial that is orthogonal for that bubble as its weight. So
 * interpolation by moments is diagonal, and dropping the higher orders gives the interpolant of a lower degree.
 */
import { entryOf, range } from '../../numerics/arrays.ts';
import { gaussRule } from '../../numerics/gauss.ts';
import {
  type CellShape,
  cellRule,
  combine,
  CORNERS,
  cornerWeights,
  type Degrees,
  jacobi,
  joinRows,
  keyOf,
  onEdge,
  project,
  QUADRILATERAL,
  raised,
  type ReferencePoint,
  SEGMENT,
  TRIANGLE,
} from './reference.ts';

export type TraceFunction =
  | { readonly kind: 'corner'; readonly corner: number }
  /** Of odd order, it changes sign with the edge's direction. */
  | { readonly kind: 'edge'; readonly edge: number; readonly order: number }
  /** The orders are the degrees in u and v; on a triangle, the total degree twice. */
  | { readonly kind: 'interior'; readonly orders: Degrees; readonly orderInU: number };

export interface TraceBasis {
  readonly functions: readonly TraceFunction[];
  /** Their coefficients in the orthonormal polynomials of the same degrees: one column a function. */
  readonly coefficients: Float64Array;
}

/** Which of a cell's degrees runs along an edge. */
export const axisOfEdge = (shape: CellShape, edge: number): number => (shape === QUADRILATERAL ? edge % 2 : 0);

/** Of degree `order` in the weights a and b of an edge's ends, and zero where either is. */
const edgeBubble = (order: number, a: number, b: number): number => a * b * jacobi(order - 2, 1, 1, b - a, a + b)[order - 2];

function valueOf(shape: CellShape, traceFunction: TraceFunction, point: ReferencePoint): number {
  const weights = cornerWeights(shape, point);
  const [u, v] = point;
  if (traceFunction.kind === 'corner') return weights[traceFunction.corner];
  if (traceFunction.kind === 'edge') {
    const { edge, order } = traceFunction;
    if (shape === TRIANGLE) return edgeBubble(order, weights[edge], weights[(edge + 1) % 3]);
    const [along, across] = [
      [u, 1 - v],
      [v, u],
      [1 - u, v],
      [1 - v, 1 - u],
    ][edge];
    return edgeBubble(order, 1 - along, along) * across;
  }
  const { orders, orderInU } = traceFunction;
  if (shape === SEGMENT) return edgeBubble(orderInU, 1 - u, u);
  if (shape === QUADRILATERAL) return edgeBubble(orderInU, 1 - u, u) * edgeBubble(orders[1], 1 - v, v);
  const rest = orders[0] - orderInU - 1;
  return edgeBubble(orderInU, weights[0], u) * v * jacobi(rest, 2 * orderInU - 1, 1, 2 * v - 1)[rest];
}

function listFunctions(shape: CellShape, degrees: Degrees): TraceFunction[] {
  const functions: TraceFunction[] = range(shape).map((corner) => ({ kind: 'corner', corner }));
  for (let edge = 0; edge < shape && shape !== SEGMENT; edge++) {
    for (let order = 2; order <= degrees[axisOfEdge(shape, edge)]; order++) functions.push({ kind: 'edge', edge, order });
  }
  for (let orderInU = 2; orderInU <= degrees[0]; orderInU++) {
    const least = shape === TRIANGLE ? orderInU + 1 : shape === SEGMENT ? 0 : 2;
    for (let order = least; order <= degrees[1]; order++) {
      functions.push({ kind: 'interior', orders: [shape === TRIANGLE ? order : orderInU, order], orderInU });
    }
  }
  return functions;
}

const basisCache = new Map<number, TraceBasis>();

export function traceBasis(shape: CellShape, degrees: Degrees): TraceBasis {
  return entryOf(basisCache, keyOf(shape, degrees), () => {
    const functions = listFunctions(shape, degrees);
    const rule = cellRule(shape, degrees, raised(shape, degrees, 1));
    const columns = functions.map((each) =>
      project(
        rule,
        rule.points.map((point) => valueOf(shape, each, point)),
      ),
    );
    return { functions, coefficients: joinRows(range(functions.length).map((row) => columns.map((column) => column[row]))) };
  });
}

/** Points on an edge or inside, and for each function that belongs there the weights that give its coefficient. */
interface Stage {
  readonly points: readonly ReferencePoint[];
  /** All functions: one row a point. */
  readonly values: Float64Array;
  readonly moments: readonly { readonly index: number; readonly weights: Float64Array }[];
}

/** The points that a rule has beyond the degree, for data that vary on the scale of the cell. */
export const sparePoints = (shape: CellShape): number => (shape === SEGMENT ? 12 : 6);

const stageCache = new Map<number, readonly Stage[]>();

function stagesOf(shape: CellShape, degrees: Degrees): readonly Stage[] {
  return entryOf(stageCache, keyOf(shape, degrees), () => {
    const { functions } = traceBasis(shape, degrees);
    const stage = (edge: number | undefined, points: readonly ReferencePoint[], weights: Float64Array): Stage => {
      const own = range(functions.length).filter((index) => {
        const each = functions[index];
        return edge === undefined ? each.kind === 'interior' : each.kind === 'edge' && each.edge === edge;
      });
      const rows = points.map((point) => functions.map((each) => valueOf(shape, each, point)));
      const moments = own.map((index) => {
        // The first function of a stage is the bubble itself.
        const test = weights.map((weight, point) => (weight * rows[point][index]) / rows[point][own[0]]);
        const norm = test.reduce((sum, weight, point) => sum + weight * rows[point][index], 0);
        return { index, weights: test.map((weight) => weight / norm) };
      });
      return { points, values: joinRows(rows), moments };
    };
    const edges = range(shape === SEGMENT ? 0 : shape).map((edge) => {
      const { nodes, weights } = gaussRule(degrees[axisOfEdge(shape, edge)] + sparePoints(shape));
      return stage(
        edge,
        Array.from(nodes, (node) => onEdge(shape, edge, node)),
        weights,
      );
    });
    const inside = cellRule(shape, degrees, raised(shape, degrees, sparePoints(shape)));
    return [...edges, stage(undefined, inside.points, inside.weights)];
  });
}

/**
 * Interpolates a function by its corner values and its moments on the edges and inside. `settle` may replace each
 * coefficient as it is found, such as by one that a neighbour has fixed; later ones then make up for the change.
 */
export function interpolateTrace(
  shape: CellShape,
  degrees: Degrees,
  valueAt: (point: ReferencePoint) => number,
  settle: (index: number, coefficient: number) => number,
): Float64Array {
  const coefficients = new Float64Array(traceBasis(shape, degrees).functions.length);
  CORNERS[shape].forEach((corner, index) => (coefficients[index] = settle(index, valueAt(corner))));
  for (const { points, values, moments } of stagesOf(shape, degrees)) {
    const remainder = combine(values, coefficients).map((known, point) => valueAt(points[point]) - known);
    for (const { index, weights } of moments) coefficients[index] = settle(index, combine(weights, remainder)[0]);
  }
  return coefficients;
}
