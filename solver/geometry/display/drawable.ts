/** Triangles as the window draws and picks them. Only typed arrays are used, so half a million take well under a second. */
import type { Box } from '../../model/model.ts';
import { RUN_LENGTH, type Drawable, type Triangles } from '../../model/operations/geometry.ts';
import { boxCenter, boxDiagonal } from '../../numerics/vector.ts';

export interface Soup {
  readonly points: Float64Array;
  readonly cells: Uint32Array;
  /** For each cell. */
  readonly faces: Uint32Array;
}

/** Steps along the diagonal within which points are one: about what single precision tells apart. */
const FINE_STEPS = 2 ** 22;
/** About as many triangles as software draws in a frame of a moving view. */
const COARSE_TRIANGLES = 20_000;

/**
 * Joins the corners of one face that lie in one cell of a grid, at their mean, and drops the triangles that collapse.
 * On a coarse grid this is the vertex clustering of Rossignac and Borrel.
 */
function clustered(
  positions: Float32Array | Float64Array,
  corners: Uint32Array,
  faceAt: (corner: number) => number,
  steps: number,
): Triangles {
  const slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * corners.length + 2))).fill(-1);
  const keys = new Int32Array(4 * corners.length);
  const sums = new Float64Array(4 * corners.length);
  const kept = new Uint32Array(corners.length);
  // An odd offset keeps round coordinates away from the borders between cells.
  const step = (index: number): number => Math.floor(positions[index] * steps + 0.3819);
  let [count, length] = [0, 0];
  for (let corner = 0; corner < corners.length; corner++) {
    const start = 3 * corners[corner];
    const x = step(start);
    const y = step(start + 1);
    const z = step(start + 2);
    const face = faceAt(corner);
    const hash = Math.imul(x, 0x9e3779b1) + Math.imul(y, 0x85ebca6b) + Math.imul(z, 0xc2b2ae35) + Math.imul(face, 0x27d4eb2f);
    let slot = (hash ^ (hash >>> 15)) & (slots.length - 1);
    for (; slots[slot] >= 0; slot = (slot + 1) & (slots.length - 1)) {
      const key = 4 * slots[slot];
      if (keys[key] === x && keys[key + 1] === y && keys[key + 2] === z && keys[key + 3] === face) break;
    }
    if (slots[slot] < 0) keys.set([x, y, z, face], 4 * (slots[slot] = count++));
    const point = slots[slot];
    for (let axis = 0; axis < 3; axis++) sums[4 * point + axis] += positions[start + axis];
    sums[4 * point + 3]++;
    kept[length++] = point;
    if (corner % 3 === 2 && (point === kept[length - 2] || point === kept[length - 3] || kept[length - 2] === kept[length - 3]))
      length -= 3;
  }
  const means = new Float32Array(3 * count);
  const faces = new Float32Array(count);
  for (let point = 0; point < count; point++) {
    for (let axis = 0; axis < 3; axis++) means[3 * point + axis] = sums[4 * point + axis] / sums[4 * point + 3];
    faces[point] = keys[4 * point + 3];
  }
  return { positions: means, normals: new Int8Array(3 * count), faces, corners: kept.slice(0, length) };
}

/** Each point's normal is the mean of its triangles', by area. */
function smoothed(triangles: Triangles): Triangles {
  const { positions, corners, normals } = triangles;
  const sums = new Float64Array(positions.length);
  for (let corner = 0; corner < corners.length; corner += 3) {
    const side = (to: number, axis: number): number =>
      positions[3 * corners[corner + to] + axis] - positions[3 * corners[corner] + axis];
    for (let axis = 0; axis < 3; axis++) {
      const area = side(1, (axis + 1) % 3) * side(2, (axis + 2) % 3) - side(1, (axis + 2) % 3) * side(2, (axis + 1) % 3);
      for (let k = 0; k < 3; k++) sums[3 * corners[corner + k] + axis] += area;
    }
  }
  for (let start = 0; start < sums.length; start += 3) {
    const length = Math.sqrt(sums[start] ** 2 + sums[start + 1] ** 2 + sums[start + 2] ** 2) || 1;
    for (let axis = 0; axis < 3; axis++) normals[start + axis] = Math.round((127 * sums[start + axis]) / length);
  }
  return triangles;
}

/** Along Morton's curve through a grid of 64 cells a side, by counting. */
function inSpatialOrder(triangles: Triangles): Triangles {
  const { positions, corners } = triangles;
  const cells = new Uint32Array(corners.length / 3).map((_, triangle) => {
    let code = 0;
    for (let axis = 0; axis < 3; axis++) {
      const step = Math.max(0, Math.min(63, Math.floor((positions[3 * corners[3 * triangle] + axis] + 0.5) * 64)));
      for (let bit = 0; bit < 6; bit++) code |= ((step >> bit) & 1) << (3 * bit + axis);
    }
    return code;
  });
  const starts = new Uint32Array(64 ** 3 + 1);
  for (const cell of cells) starts[cell + 1]++;
  for (let cell = 1; cell < starts.length; cell++) starts[cell] += starts[cell - 1];
  const sorted = new Uint32Array(corners.length);
  cells.forEach((cell, triangle) => {
    const place = starts[cell]++;
    for (let k = 0; k < 3; k++) sorted[3 * place + k] = corners[3 * triangle + k];
  });
  return { ...triangles, corners: sorted };
}

function boxesOfRuns({ positions, corners }: Triangles): Float32Array {
  const boxes = new Float32Array(6 * Math.ceil(corners.length / 3 / RUN_LENGTH)).map((_, index) =>
    index % 6 < 3 ? Infinity : -Infinity,
  );
  corners.forEach((point, corner) => {
    const start = 6 * Math.floor(corner / 3 / RUN_LENGTH);
    for (let axis = 0; axis < 3; axis++) {
      boxes[start + axis] = Math.min(boxes[start + axis], positions[3 * point + axis]);
      boxes[start + 3 + axis] = Math.max(boxes[start + 3 + axis], positions[3 * point + axis]);
    }
  });
  return boxes;
}

function coarsened(fine: Triangles): Triangles {
  let coarse = fine;
  // A surface's count of triangles goes as the square of the steps.
  for (let steps = 256; coarse.corners.length > 3 * COARSE_TRIANGLES && steps >= 8;) {
    const { positions, corners, faces } = coarse;
    coarse = clustered(positions, corners, (corner) => faces[corners[corner]], steps);
    steps *= 0.9 * Math.min(1, Math.sqrt((3 * COARSE_TRIANGLES) / coarse.corners.length));
  }
  return coarse;
}

/**
 * `smooth` shades each face as one curved surface, which suits only faces that end at their creases. `within` gives the same surface
 * in about so many squares. Clustering would tear one whose divided elements lie beside whole ones.
 */
export function drawableOf(soup: Soup, box: Box, smooth: boolean, within?: (squares: number) => Soup): Drawable {
  const [center, size] = [boxCenter(box), boxDiagonal(box) || 1];
  const welded = ({ points, cells, faces }: Soup): Triangles => {
    const positions = points.map((value, index) => (value - center[index % 3]) / size);
    return clustered(positions, cells, (corner) => faces[Math.floor(corner / 3)], FINE_STEPS);
  };
  const shaded = (triangles: Triangles): Triangles => (smooth ? smoothed(triangles) : triangles);
  const fine = shaded(inSpatialOrder(welded(soup)));
  const many = fine.corners.length > 6 * COARSE_TRIANGLES;
  const coarse = many ? shaded(coarsened(within ? welded(within(0.4 * COARSE_TRIANGLES)) : fine)) : undefined;
  return { box, fine, runBoxes: boxesOfRuns(fine), coarse };
}
