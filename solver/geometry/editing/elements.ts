/** Elements of either kind of mesh, the solver's first or an imported one, as plain triangles and as the cells of a file. */
import type { CellBlock } from '../../formats/imported.ts';
import type { WrittenMesh } from '../../formats/mesh-writers.ts';
import type { Vector } from '../../model/model.ts';
import { entryOf, groupBy, range } from '../../numerics/arrays.ts';
import { scale } from '../../numerics/vector.ts';
import type { Element } from '../boundary-mesh.ts';
import { chartOf, referenceOnSide } from '../spatial/charts.ts';
import { edgeKey } from '../spatial/edges.ts';

export interface Elements {
  readonly points: readonly Vector[];
  readonly elements: readonly Element[];
}

export interface Divided {
  /** The mesh's own points come first. */
  readonly points: Float64Array;
  readonly cells: Uint32Array;
  readonly owners: Uint32Array;
  /** Pairs of points along the sides of the elements; of a segment, its ends. */
  readonly sides: Uint32Array;
}

/** Each element in so many steps along a side. */
export function divide({ points: given, elements }: Elements, stepsOf: (element: Element) => number): Divided {
  const points = [...given];
  const [cells, owners, sides]: number[][] = [[], [], []];
  elements.forEach((element, owner) => {
    const { vertices } = element;
    const [count, steps] = [vertices.length, stepsOf(element)];
    const addCell = (...corners: number[]): void => {
      cells.push(...corners);
      owners.push(owner);
    };
    if (count === 2) {
      const row = range(steps + 1).map((step) => vertices[step / steps] ?? points.push(element.chart!(step / steps, 0)) - 1);
      for (let step = 0; step < steps; step++) addCell(row[step], row[step + 1]);
      sides.push(...vertices);
    } else if (steps === 1) {
      for (let last = 2; last < count; last++) addCell(vertices[0], vertices[last - 1], vertices[last]);
      for (let side = 0; side < count; side++) sides.push(vertices[side], vertices[(side + 1) % count]);
    } else {
      const chart = chartOf(given, element);
      const rows = range(steps + 1).map((row) =>
        range(steps + 1 - (count === 3 ? row : 0)).map((column) => points.push(chart(column / steps, row / steps)) - 1),
      );
      for (let row = 0; row < steps; row++) {
        const [below, above] = [rows[row], rows[row + 1]];
        for (let column = 0; column + 1 < below.length; column++) {
          addCell(below[column], below[column + 1], above[column]);
          if (column + 1 < above.length) addCell(below[column + 1], above[column + 1], above[column]);
        }
        sides.push(rows[0][row], rows[0][row + 1], below[0], above[0], below.at(-1)!, above.at(-1)!);
        if (count === 4) sides.push(rows[steps][row], rows[steps][row + 1]);
      }
    }
  });
  const coordinates = new Float64Array(3 * points.length);
  points.forEach((point, index) => coordinates.set(point, 3 * index));
  return { points: coordinates, cells: Uint32Array.from(cells), owners: Uint32Array.from(owners), sides: Uint32Array.from(sides) };
}

/** For curved elements, as many steps as look smooth and keep to about so many cells. */
export function stepsWithin({ elements }: Elements, budget: number): number {
  const curved = elements.filter(({ chart }) => chart).length;
  if (curved === 0) return 1;
  return Math.max(
    2,
    Math.min(12, Math.floor(elements[0].vertices.length === 2 ? budget / curved : Math.sqrt(budget / (2 * curved)))),
  );
}

/** Of second order throughout if any element is curved. Points are multiplied by the factor. */
export function cellsOf(
  { points: given, elements }: Elements,
  namesOf: (face: number) => readonly string[],
  factor: number,
): WrittenMesh {
  const isCurved = elements.some(({ chart }) => chart);
  const points: Vector[] = [];
  const [corners, middles] = [new Map<number, number>(), new Map<number, number>()];
  const nodeAt = (point: Vector): number => points.push(scale(point, factor)) - 1;
  const nodesOf = (element: Element): number[] => {
    const { vertices } = element;
    const nodes = vertices.map((vertex) => entryOf(corners, vertex, () => nodeAt(given[vertex])));
    if (!isCurved) return nodes;
    const chart = chartOf(given, element);
    if (vertices.length === 2) return [...nodes, nodeAt(chart(0.5, 0))];
    const onSides = vertices.map((vertex, side) =>
      entryOf(middles, edgeKey(vertex, vertices[(side + 1) % vertices.length]), () =>
        nodeAt(chart(...referenceOnSide(element, side, 0.5))),
      ),
    );
    return [...nodes, ...onSides, ...(vertices.length === 4 ? [nodeAt(chart(0.5, 0.5))] : [])];
  };
  const keys = new Map<number, string>();
  const kinds = groupBy(
    elements,
    ({ face, vertices }) => vertices.length + entryOf(keys, face, () => JSON.stringify(namesOf(face))),
  );
  const blocks = [...kinds.values()].map((own): CellBlock => {
    const nodes = Uint32Array.from(own.flatMap(nodesOf));
    const shape = (['line', 'triangle', 'quadrilateral'] as const)[own[0].vertices.length - 2];
    return { shape, nodesPerCell: nodes.length / own.length, nodes, groups: namesOf(own[0].face) };
  });
  return { points: Float64Array.from(points.flat()), blocks };
}
