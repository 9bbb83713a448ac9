/** Short ways to write 2D studies in time in tests. */
import { RUN } from '../../../model/testing.ts';
import { range } from '../../../numerics/arrays.ts';
import type { MeshedModel } from '../../method.ts';
import { meshProject, projectOf, type Sketch, solveLast } from '../testing/sketches.ts';

export const circle = (radius: number | string, center: readonly (number | string)[] = [0, 0]): object => ({
  type: 'circle',
  center,
  radius,
});

export const rectangle = (min: readonly unknown[], max: readonly unknown[]): object => ({ type: 'rectangle', min, max });

export const polygon = (...coordinates: number[]): object => ({
  type: 'polygon',
  points: range(coordinates.length / 2).map((point) => coordinates.slice(2 * point, 2 * point + 2)),
});

export const ELL = polygon(0, 0, 0, -1, 1, -1, 1, 1, -1, 1, -1, 0);
export const SIDES = { left: { x: 0 }, right: { x: 1 }, bottom: { y: 0 }, top: { y: 1 } };

/** Unless the sketch says otherwise, it lasts until t = 1, and each body is also a boundary of that name. */
export function meshSketch(sketch: Sketch): Promise<MeshedModel> {
  const boundaries = Object.fromEntries(Object.keys(sketch.bodies ?? {}).map((body) => [body, { body }]));
  return meshProject(projectOf(2, { times: [1], boundaries, ...sketch }));
}

export const solverFor =
  (method: string) =>
  async (sketch: Sketch, run = RUN): ReturnType<typeof solveLast> =>
    solveLast(await meshSketch({ method, ...sketch }), run);
