/**
 * A solution in time as a project keeps it: the method's saved level, one other to hold it against, and the project that it came
 * from, with its logs and drawings. So a reader has the model's formulas and motion again, and gives the field at any time.
 */
import { refuse } from '../../../model/refusal.ts';
import type { StoredSolution, SurfaceDataset } from '../../../model/results.ts';
import type { TimeStudy } from '../../../model/transient.ts';
import {
  keptProject,
  keptSurface,
  reopenProject,
  surfaceArrays,
  type KeptProject,
  type ReopenedProject,
} from '../../common/kept-project.ts';
import type { SolvedFields } from '../../method.ts';
import type { Assessment } from './estimates.ts';
import { Frames, type Opened } from './frames.ts';
import { slackOf } from './kinds.ts';
import type { Level, LevelReader, Saved } from './level.ts';
import type { TimeProblem } from './problem.ts';

/** What a saved level is reopened with. */
export type Reopened<Study extends TimeStudy = TimeStudy> = ReopenedProject<Study>;

export interface Facts {
  /** Of the result's steps. */
  readonly times: readonly number[];
  /** The last time that the run got to. */
  readonly reached: number;
  /** At each of the study's times, the largest error of a probe's temperature. */
  readonly probeErrors: readonly number[];
}

interface KeptLevel {
  readonly header: unknown;
  /** The names that its arrays have among those of the whole solution. */
  readonly arrays: Readonly<Record<string, string>>;
}

export interface Header extends Facts, KeptProject {
  readonly layout: 1;
  /** Always one. */
  readonly parts: readonly [KeptLevel];
  /** The levels that it is held against, with the factor on each difference. */
  readonly rivals: readonly { readonly factor: number; readonly parts: readonly [KeptLevel] }[];
  /** What no difference shows, of temperature and of heat flux. */
  readonly floors: readonly [number, number];
}

type Arrays = Record<string, Float64Array | Int32Array>;

export function storedOf(
  problem: TimeProblem,
  assessment: Assessment,
  { method, ...facts }: Facts & { method: string },
): StoredSolution {
  const { meshed, study, initial } = problem;
  const { evidence, gains, scales } = assessment;
  const names = new Map<Arrays[string], string>();
  const named = (array: Arrays[string]): string => names.get(array) ?? names.set(array, String(names.size)).get(array)!;
  const kept = (level: Level): [KeptLevel] => {
    const { header, arrays } = level.save();
    return [{ header, arrays: Object.fromEntries(Object.entries(arrays).map(([key, array]) => [key, named(array)])) }];
  };
  const floor = (evidence.floor ?? 0) + 1e-13 + initial.error / scales.temperature!;
  const gain = Math.max(gains.temperature ?? 1.5, gains.heatFlux ?? 0);
  const header: Header = {
    layout: 1,
    ...facts,
    ...keptProject(meshed, study, named),
    parts: kept(evidence.levels.at(-1)!),
    rivals: [...evidence.levels.slice(-2, -1).map((level) => ({ level, factor: gain })), ...(evidence.checks ?? [])].map(
      ({ level, factor }) => ({
        factor,
        parts: kept(level),
      }),
    ),
    floors: [
      floor * scales.temperature! + 1e-14 * Math.max(...assessment.range.map(Math.abs)),
      slackOf('heatFlux') * floor * (scales.heatFlux ?? 0),
    ],
  };
  const arrays = Object.fromEntries([...names].map(([array, name]) => [name, array]));
  return { method, header, arrays: { ...arrays, ...surfaceArrays(meshed.mesh) } };
}

/** The reported level, and then those that it is held against.  */
export function savedLevels({ header, arrays }: StoredSolution): Saved[] {
  const { parts, rivals } = header as Header;
  return [parts, ...rivals.map((rival) => rival.parts)].map(([part]) => savedOf(part, arrays));
}

const savedOf = (part: KeptLevel, arrays: StoredSolution['arrays']): Saved => ({
  header: part.header,
  arrays: Object.fromEntries(Object.entries(part.arrays).map(([key, name]) => [key, arrays[name]])),
});

/** By itself it is the field at the last time. */
export function openInTime<Study extends TimeStudy>(
  stored: StoredSolution,
  open: (saved: Saved, context: Reopened<Study>) => LevelReader,
): SolvedFields {
  const { arrays } = stored;
  const header = stored.header as Header;
  if (header.layout !== 1)
    refuse({ path: [], place: 'results' }, 'A newer version saved this solution. Update Greenfield, or solve again.');
  const context = reopenProject<Study>(header, arrays);
  const opened = ([kept]: readonly KeptLevel[]): Opened => {
    let reader: LevelReader | undefined;
    return () => (reader ??= open(savedOf(kept, arrays), context));
  };
  const solid = (): SurfaceDataset => keptSurface(header, arrays);
  const rivals = header.rivals.map(({ factor, parts }) => ({ factor, level: opened(parts) }));
  return new Frames({ ...context, header, level: opened(header.parts), rivals, solid }).atTime(header.reached);
}
