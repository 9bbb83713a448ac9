/** Short ways to write 3D studies of heat in tests. */
import { RUN } from '../../../../model/testing.ts';
import type { MeshedModel, Solution } from '../../../method.ts';
import { meshProject, projectOf, type Sketch, solveLast, type Truths } from '../../testing/sketches.ts';

export interface Case {
  readonly sketch: Sketch;
  /** By their paths in the result. */
  readonly answers: Truths;
  /** Of the answers. */
  readonly uncertainty?: number;
}

export const box = (min: readonly number[], max: readonly number[]): object => ({ type: 'box', min, max });
export const CUBE = box([0, 0, 0], [1, 1, 1]);
export const fiber = (radius: number, ...points: (readonly number[])[]): object => ({ type: 'fiber', radius, points });

export const meshSketch = (sketch: Sketch): Promise<MeshedModel> => meshProject(projectOf(3, sketch));

export const solveSketch = async (sketch: Sketch, run = RUN): Promise<Solution> => solveLast(await meshSketch(sketch), run);
