/** What the window asks of the background solver, and what passes between the processes. All of it survives a structured clone. */
import type { Inspection } from './inspection.ts';
import type { Box, Probe, Vector } from './model.ts';
import type { Project, ProjectSelector } from './project.ts';
import type { Fault } from './refusal.ts';
import type { Dataset, Forecast, Progress, Quantities, StoredSolution, StudyResult, SurfaceDataset } from './results.ts';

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

export interface FacePreview {
  /** Material on one side only, or a sheet. */
  readonly exposed: boolean;
  /** Indices of the bodies on whose shape it lies. */
  readonly bodies: readonly number[];
  readonly box: Box;
}

export interface Preview {
  readonly dimension: 2 | 3;
  readonly surface: SurfaceDataset;
  /** In 2D, triangles that cover the regions, with the region of each point. */
  readonly fill: { readonly points: Float64Array; readonly cells: Uint32Array; readonly regions: Int32Array } | undefined;
  readonly faces: readonly FacePreview[];
  readonly regionBodies: readonly (number | 'background')[];
  readonly box: Box;
  readonly warnings: readonly string[];
}

/** The faces of each boundary that has some, and the refusals of the others. */
export interface BoundarySelection {
  readonly faces: ReadonlyMap<string, readonly number[]>;
  readonly faults: readonly Fault[];
}

export interface Plane {
  readonly point: Vector;
  readonly normal: Vector;
}

export interface Picture {
  readonly surface: SurfaceDataset;
  /** In 2D, the fields over the regions. */
  readonly domain: Dataset | undefined;
}

export interface Operations {
  inspect(input: { file: Handle; name: string }): Inspection;
  preview(input: Geometry): Preview;
  select(input: Geometry): BoundarySelection;
  /** A selector for each face, as the project writes it. */
  describe(input: Geometry & { faces: readonly number[] }): ProjectSelector[];
  forecast(input: Geometry & { study: string }): Forecast;
  solve(input: { sources: Sources; study: string }): { result: StudyResult; solution: Handle };
  picture(input: { solution: Handle }): Picture;
  slice(input: { solution: Handle; plane: Plane }): Dataset;
  probe(input: { solution: Handle; probe: Probe }): Quantities;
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

export function handlesIn({ input }: Request): Handle[] {
  if ('sources' in input) return [...input.sources.files.values()];
  return ['file' in input ? input.file : input.solution];
}
