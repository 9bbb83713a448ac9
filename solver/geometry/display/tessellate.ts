/** A boundary mesh as segments or triangles that are fine enough to look smooth. */
import type { Vector } from '../../model/model.ts';
import type { SurfaceDataset } from '../../model/results.ts';
import { between, cross, dot, length, subtract } from '../../numerics/vector.ts';
import type { BoundaryMesh, Chart, Element } from '../boundary-mesh.ts';

/** The turn from one cell to the next that is aimed for, in radians, and about the most cells that curved elements get. */
const STEP = { 2: Math.PI / 90, 3: Math.PI / 36 };
const BUDGET = 60_000;

/** Points are shared within an element only. In 3D all curved elements are divided alike, so they meet without cracks. */
export function tessellate(mesh: BoundaryMesh, budget: number = BUDGET): SurfaceDataset {
  const { dimension, elements } = mesh;
  const charts = elements.map((element) => element.chart ?? straightChart(element.vertices.map((vertex) => mesh.vertices[vertex])));
  const turns = elements.map((element, index) =>
    element.chart || element.vertices.length === 4 ? turnOf(element, charts[index]) : 0,
  );
  const curved = turns.filter((turn) => turn > 1e-6).length;
  const most = Math.max(2, Math.floor((budget / (curved || 1)) ** (1 / (dimension - 1))));
  const greatest = turns.reduce((a, b) => Math.max(a, b), 0);
  const [points, cells, faces]: number[][] = [[], [], []];
  elements.forEach(({ face, vertices }, index) => {
    const wanted = Math.ceil((dimension === 2 ? turns[index] : greatest) / STEP[dimension]);
    const count = turns[index] > 1e-6 ? Math.min(wanted, most, 64) : 1;
    const addCell = (...corners: number[]): void => {
      cells.push(...corners);
      faces.push(face);
    };
    let below = -1;
    for (let row = 0; row <= (dimension === 2 ? 0 : count); row++) {
      const first = points.length / 3;
      const width = vertices.length === 3 ? count - row : count;
      for (let column = 0; column <= width; column++) {
        points.push(...charts[index](column / count, row / count));
        if (dimension === 2 && column > 0) addCell(first + column - 1, first + column);
        if (row === 0) continue;
        if (column < width || vertices.length === 3) addCell(below + column, below + column + 1, first + column);
        if (column < width) addCell(below + column + 1, first + column + 1, first + column);
      }
      below = first;
    }
  });
  return {
    points: Float64Array.from(points),
    cornersPerCell: dimension,
    cells: Uint32Array.from(cells),
    fields: [],
    faces: Uint32Array.from(faces),
    frontRegions: Int32Array.from(faces, (face) => mesh.faces[face].front),
    backRegions: Int32Array.from(faces, (face) => mesh.faces[face].back),
    unboundedRegion: mesh.regions.findIndex(({ unbounded }) => unbounded),
    ...(mesh.isRevolved && { isRevolved: true }),
  };
}

function straightChart([a, b, c, d]: readonly Vector[]): Chart {
  if (!c) return (u) => (u === 1 ? b : between(a, b, u));
  return (u, v) => (d ? between(between(a, b, u), between(d, c, u), v) : v === 1 ? c : between(between(a, b, u / (1 - v)), c, v));
}

/** The most that a side or a line across the element turns, judged by its sharpest bend. */
function turnOf({ vertices }: Element, chart: Chart): number {
  const segment = [[0, 0, 1, 0]];
  const triangle = [...segment, [0, 0, 0, 1], [1, 0, 0, 1], [0, 0, 0.5, 0.5]];
  const quadrilateral = [...segment, [0, 0, 0, 1], [1, 0, 1, 1], [0, 1, 1, 1], [0, 0.5, 1, 0.5], [0.5, 0, 0.5, 1]];
  const steps = vertices.length === 2 ? 8 : 3;
  let turn = 0;
  for (const [u0, v0, u1, v1] of [segment, triangle, quadrilateral][vertices.length - 2]) {
    const points = Array.from({ length: steps + 1 }, (_, k) => chart(u0 + ((u1 - u0) * k) / steps, v0 + ((v1 - v0) * k) / steps));
    for (let k = 1; k < steps; k++) {
      const [before, after] = [subtract(points[k], points[k - 1]), subtract(points[k + 1], points[k])];
      turn = Math.max(turn, steps * Math.atan2(length(cross(before, after)), dot(before, after)));
    }
  }
  return turn;
}
