/** The layout of a study's rows, and the times at which they are kept. */
import type { DynamicStudy } from '../../../model/dynamics.ts';
import { distinctTimes } from '../../../model/formula/breaks.ts';
import type { Run } from '../../../model/results.ts';
import { clamp, range, sumOf } from '../../../numerics/arrays.ts';
import type { MeshedModel } from '../../method.ts';
import type { Entry, Output, Problem } from './level.ts';

/** The options of a grid study, for `Method.options`. */
export const GRID_OPTIONS: readonly string[] = ['gridSpacings', 'exact'];

/** Derivatives converge more slowly, and are held to this many times the tolerance. */
export const DERIVATIVE_SLACK = 5;

/** For a problem that is posed only to forecast it. */
export const IDLE_RUN: Run = { signal: new AbortController().signal, threads: 1, progress: (): void => {} };

export interface Layout {
  readonly fields: readonly Output[];
  readonly boundaries?: readonly Output[];
  readonly values?: readonly Output[];
  /** How many points follow the probes. */
  readonly witnesses?: number;
}

export function problemOf<Study extends DynamicStudy>(
  meshed: MeshedModel,
  study: Study,
  run: Run,
  { fields, boundaries = [], values = [], witnesses: count = 0 }: Layout,
): Problem<Study> {
  let rowLength = 0;
  const placed = (section: Entry['section'], name: string, outputs: readonly Output[]): Entry[] =>
    outputs.map((output) => ({ ...output, section, name, offset: (rowLength += output.components) - output.components }));
  const probes = study.probes.flatMap(({ name }) => placed('probes', name, fields));
  const witnesses = range(count).flatMap(() => placed('probes', '', fields));
  const entries = [
    ...probes,
    ...meshed.model.boundaries.flatMap(({ name }) => placed('boundaries', name, boundaries)),
    ...placed('values', '', values),
  ];
  const width = sumOf(fields, ({ components }) => components);
  return {
    meshed,
    study,
    run,
    started: performance.now(),
    end: study.times.at(-1) ?? 0,
    fields,
    width,
    entries,
    witnesses,
    rowLength,
  };
}

const evenTimes = (end: number, count: number): number[] => range(count + 1).map((step) => end * (step / count));

/** Those of the trace of every level: evenly spaced, and fewer where rows are long. */
export const traceTimes = ({ end, rowLength }: Problem): number[] =>
  evenTimes(end, clamp(2 ** Math.floor(Math.log2(1e6 / rowLength)), 64, 8192));

/** Times for the frames of a film: 0, the output times, and about `count` between them. */
export function filmTimes({ study, end }: Pick<Problem, 'study' | 'end'>, count: number): number[] {
  const isApart = (t: number): boolean => study.times.every((time) => Math.abs(time - t) > (0.25 * end) / count);
  return distinctTimes([0, ...(end && count > 0 ? evenTimes(end, count).filter(isApart) : []), ...study.times]);
}
