/** Short ways to write and solve studies of heat in 2D and 3D in tests. */
import type { SteppedResult } from '../../../model/datasets.ts';
import { valueAt } from '../../../model/places.ts';
import { parseProject } from '../../../model/project.ts';
import { resolveModel } from '../../../model/resolve.ts';
import { flatNumbers, type Quantity, type StudyResult } from '../../../model/results.ts';
import { RUN } from '../../../model/testing.ts';
import type { Rows } from '../../../numerics/small-matrix.ts';
import type { MeshedModel, Solution } from '../../method.ts';
import { meshModel, solveStudy } from '../../solve.ts';

export interface Sketch {
  /** The shape of each body, by its name, and its material if it is no hole. */
  readonly bodies?: Readonly<Record<string, readonly [object, string?]>>;
  /** Conductivity and heat capacity. The material `unit` has 1 for both. */
  readonly materials?: Readonly<Record<string, readonly [number | Rows, number]>>;
  readonly background?: string;
  readonly boundaries?: object;
  /** Studies that run before it. */
  readonly before?: readonly object[];
  /** All else goes to the study, which is steady if it has no `times`. */
  readonly [key: string]: unknown;
}

export const held = (on: string | string[], value: unknown): object => ({ on, type: 'temperature', value });
export const heated = (on: string | string[], value: unknown): object => ({ on, type: 'heat-flux', value });
export const film = (on: string | string[], coefficient: unknown, ambient: unknown): object => ({
  on,
  type: 'convection',
  coefficient,
  ambient,
});

export function projectOf(
  dimension: number,
  { bodies = {}, materials, background, boundaries, before = [], ...study }: Sketch,
): object {
  const properties = Object.entries({ unit: [1, 1], ...materials }).map(([name, [thermalConductivity, density]]) => [
    name,
    { thermalConductivity, density, specificHeat: 1 },
  ]);
  const kind = study.times ? { type: 'transient-heat', initialTemperature: 0 } : { type: 'steady-heat' };
  const project = {
    version: 1,
    dimension,
    materials: Object.fromEntries(properties),
    background,
    bodies: Object.entries(bodies).map(([name, [shape, material]]) => ({ name, shape, material })),
    boundaries,
    studies: [...before, { name: 'heat', ...kind, ...study }],
  };
  return JSON.parse(JSON.stringify(project)) as object;
}

export const meshProject = (project: object): Promise<MeshedModel> =>
  meshModel(resolveModel(parseProject(project)), new Map(), RUN);

export const solveLast = (meshed: MeshedModel, run = RUN): Promise<Solution & { result: SteppedResult }> =>
  solveStudy(meshed, meshed.model.studies.at(-1)!, run);

export type Truths = Readonly<Record<string, number | readonly number[]>>;

export const quantityAt = (result: StudyResult, path: string): Quantity => valueAt(result, path.split('.')) as Quantity;

/** The true and the reported error of each number, by its path in the result. */
export function audit(result: StudyResult, truths: Truths): { path: string; miss: number; error: number }[] {
  return Object.entries(truths).map(([path, truth]) => {
    const { value, error } = quantityAt(result, path);
    return { path, miss: Math.max(...flatNumbers(truth).map((part, index) => Math.abs(part - flatNumbers(value)[index]))), error };
  });
}
