/** A unit square and a unit cube of conductivity 2, with their sides named. */
import { block, heat, type Sketch, temperature } from '../projects.ts';

export const SQUARE = block([0, 0], [1, 1]);
export const SIDES = { left: { x: 0 }, right: { x: 1 }, bottom: { y: 0 }, top: { y: 1 } };
export const CUBE = block([0, 0, 0], [1, 1, 1]);
export const FACES = { left: { x: 0 }, right: { x: 1 }, top: { z: 1 }, bottom: { z: 0 } };
export const ENDS = [temperature('left', 400), temperature('right', 300)];

export const square = (sketch: Partial<Sketch>): object =>
  heat(2, { bodies: { plate: [SQUARE, 2] }, boundaries: SIDES, ...sketch });
export const cube = (sketch: Partial<Sketch>): object => heat(3, { bodies: { cube: [CUBE, 2] }, boundaries: FACES, ...sketch });
