/** The methods of each type of study. */
import type { Study } from '../model/model.ts';
import { boundaryElements } from './conduction/boundary-elements.ts';
import type { Method } from './method.ts';

export const METHODS: Readonly<Record<Study['type'], readonly Method[]>> = {
  'steady-heat': [boundaryElements],
  electrostatics: [boundaryElements],
};
