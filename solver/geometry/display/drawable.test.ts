import { expect, test } from 'vitest';
import { meshOf } from '../../../test/fixtures/spatial.ts';
import { RUN_LENGTH } from '../../model/operations/geometry.ts';
import { parseProject } from '../../model/project.ts';
import { resolveModel } from '../../model/resolve.ts';
import { cross, subtract } from '../../numerics/vector.ts';
import { meshBodies } from '../mesh-bodies.ts';
import { drawableOf } from './drawable.ts';
import { edgesOf } from './edges.ts';
import { tessellate } from './tessellate.ts';

test('a soup is welded, boxed and coarsened without leaving its surface', () => {
  const count = 200;
  const onTorus = (i, j) => {
    const [a, b] = [i, j].map((step) => (2 * Math.PI * (step % count)) / count);
    return [(2 + Math.cos(b)) * Math.cos(a), (2 + Math.cos(b)) * Math.sin(a), Math.sin(b)];
  };
  const soup = [];
  for (let i = 0; i < count; i++)
    for (let j = 0; j < count; j++)
      for (const corner of [0, 1, 3, 0, 3, 2]) soup.push(...onTorus(i + (corner & 1), j + (corner >> 1)));
  const cells = new Uint32Array(soup.length / 3).map((_, index) => index);
  const box = { min: [-3, -3, -1], max: [3, 3, 1] };
  const { fine, coarse, runBoxes } = drawableOf(
    { points: Float64Array.from(soup), cells, faces: new Uint32Array(cells.length / 3) },
    box,
    true,
  );
  expect([fine.positions.length / 3, fine.corners.length / 3]).toEqual([count ** 2, 2 * count ** 2]);
  const boxed = (point, corner) =>
    [0, 1, 2].every((axis) => {
      const [value, start] = [fine.positions[3 * point + axis], 6 * Math.floor(corner / 3 / RUN_LENGTH) + axis];
      return value >= runBoxes[start] && value <= runBoxes[start + 3];
    });
  expect(fine.corners.every(boxed)).toBe(true);
  expect(coarse.corners.length / 3).toBeLessThanOrEqual(20_000);
  expect(coarse.corners.length / 3).toBeGreaterThan(8000);
  const off = Array.from(coarse.faces, (_, point) => {
    const [x, y, z] = coarse.positions
      .subarray(3 * point)
      .slice(0, 3)
      .map((value) => value * Math.sqrt(76));
    return Math.abs(Math.hypot(Math.hypot(x, y) - 2, z) - 1);
  });
  expect(Math.max(...off)).toBeLessThan(0.005);
});

test('the coarse picture of a drilled plate is not torn', async () => {
  const holes = [1, 2, 3, 4, 5, 6].map((x) => ({ type: 'circle', center: [x, 1 + (x % 2)], radius: 0.3 }));
  const profile = { type: 'difference', of: [{ type: 'rectangle', min: [0, 0], max: [7, 3] }, ...holes] };
  const mesh = meshOf([{ type: 'extrude', profile, height: 1 }]);
  const { coarse } = drawableOf(tessellate(mesh), mesh.box, true, (squares) => tessellate(mesh, squares));
  // The area vectors of a closed surface add up to nothing, and so do their moments: here, of x times the z part.
  let [moment, top] = [0, 0];
  for (let corner = 0; corner < coarse.corners.length; corner += 3) {
    const [a, b, c] = [0, 1, 2].map((k) => [0, 1, 2].map((axis) => coarse.positions[3 * coarse.corners[corner + k] + axis]));
    const upward = cross(subtract(b, a), subtract(c, a))[2] / 2;
    moment += upward * (a[0] + b[0] + c[0]);
    top += Math.max(0, upward) * 59;
  }
  expect(moment).toBeCloseTo(0, 6);
  expect(top).toBeCloseTo(21 - 6 * Math.PI * 0.09, 1);
});

test('edges have their true lengths and centres', async () => {
  const edges = async (shape) => {
    const project = { version: 1, dimension: 3, materials: { metal: {} }, bodies: [{ name: 'part', material: 'metal', shape }] };
    const run = { signal: new AbortController().signal, threads: 1, progress() {} };
    return edgesOf(await meshBodies(resolveModel(parseProject(project)), new Map(), run));
  };
  const ofBox = await edges({ type: 'box', min: [0, 0, 0], max: [1, 2, 3] });
  expect(ofBox.map(({ length }) => length).sort()).toEqual([1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3]);
  const rims = await edges({ type: 'cylinder', from: [1, 2, 0], to: [1, 2, 5], radius: 0.5 });
  expect(rims).toHaveLength(2);
  for (const { length, circle } of rims) {
    expect(length).toBeCloseTo(Math.PI, 7);
    expect([circle.center[0], circle.center[1], circle.radius]).toEqual([1, 2, 0.5].map((value) => expect.closeTo(value, 12)));
  }
});
