/** What the window asks of the background solver, and what passes between the processes. All of it survives a structured clone. */
import type { GeometryOperations } from './operations/geometry.ts';
import type { MeshOperations } from './operations/mesh.ts';
import type { ResultOperations } from './operations/results.ts';
import type { TimeOperations } from './operations/time.ts';
import type { Project } from './project.ts';
import type { Fault } from './refusal.ts';
import type { Forecast, Progress, StoredSolution, StudyResult } from './results.ts';

export type * from './operations/geometry.ts';
export type * from './operations/results.ts';

/** Stands for large data that the main process keeps, so that it crosses to each solver once. */
export type Handle = string;
export type Held = Uint8Array | StoredSolution;

/** A project, with the files that it names. */
export interface Sources {
  readonly project: Project;
  readonly files: ReadonlyMap<string, Handle>;
}

export interface Geometry {
  readonly sources: Sources;
  /** Equal for projects with the same mesh, which is then made once. */
  readonly key: string;
}

export interface Operations extends GeometryOperations, MeshOperations, ResultOperations, TimeOperations {
  forecast(input: Geometry & { study: string }): Forecast;
  solve(input: { sources: Sources; study: string }): { result: StudyResult; solution: Handle };
}

export type Operation = keyof Operations;
export type Input<O extends Operation> = Parameters<Operations[O]>[0];
export type Answer<O extends Operation> = ReturnType<Operations[O]>;
export type Request = { [O in Operation]: { readonly id: number; readonly operation: O; readonly input: Input<O> } }[Operation];

export type Outcome<T> =
  | { readonly status: 'done'; readonly answer: T }
  | { readonly status: 'refused'; readonly faults: readonly Fault[] }
  | { readonly status: 'cancelled' }
  /** A defect of ours, or the death of the process. */
  | { readonly status: 'failed'; readonly message: string };

type Keep = { readonly kind: 'keep'; readonly handle: Handle; readonly value: Held };

export type ToSolver =
  | Keep
  | { readonly kind: 'forget'; readonly handle: Handle }
  | { readonly kind: 'request'; readonly request: Request }
  | { readonly kind: 'cancel'; readonly id: number };

export type FromSolver =
  | Keep
  | { readonly kind: 'progress'; readonly id: number; readonly progress: Progress }
  | { readonly kind: 'outcome'; readonly id: number; readonly outcome: Outcome<unknown> }
  /** A program that the solver runs, which must not outlive it. */
  | { readonly kind: 'child'; readonly pid: number; readonly running: boolean };

/** An input names the large data that it needs by these keys, and no others. */
interface HandleKeys {
  readonly sources?: Sources;
  readonly file?: Handle;
  readonly solution?: Handle;
  readonly solutions?: readonly Handle[];
}

export function solutionsIn({ input }: Request): Handle[] {
  const { solution, solutions = [] } = input as HandleKeys;
  return solution === undefined ? [...solutions] : [solution, ...solutions];
}

export function handlesIn(request: Request): Handle[] {
  const { sources, file } = request.input as HandleKeys;
  return [...(sources?.files.values() ?? []), ...(file === undefined ? [] : [file]), ...solutionsIn(request)];
}
