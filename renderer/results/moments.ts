/** Where the slider stands in a result: at a step of its axis, at any time of a run, or in a sweep of runs at both. */
import { useShallow } from 'zustand/react/shallow';
import { axisOf, resultAt, runAt, type SteppedResult } from '../../solver/model/datasets.ts';
import type { Moment } from '../../solver/model/messages.ts';
import type { Project } from '../../solver/model/project.ts';
import type { StudyResult } from '../../solver/model/results.ts';
import { endOf } from '../../solver/model/time-charts.ts';
import { timeWords } from '../../solver/model/time-words.ts';
import { remembered } from '../document/json.ts';
import { changeDisplay, type Display, type Source, useDisplay } from './display.ts';
import { parameterWords, sampleWords } from './swept-values.ts';

export type Place = Pick<Display, 'step' | 'time'> & Partial<Pick<Display, 'live' | 'liveNumbers'>>;

export function usePlace(): Place {
  return useDisplay(useShallow(({ step, time, live, liveNumbers }) => ({ step, time, live, liveNumbers })));
}

export const nearestOf = (times: readonly number[], time: number): number =>
  times.reduce((best, each, index) => (Math.abs(each - time) < Math.abs(times[best] - time) ? index : best), 0);

const runsOf = remembered<SteppedResult, SteppedResult[]>(() => []);

/** As `runAt`, and the same object each time. */
export const runOf = (result: SteppedResult, { step }: Pick<Place, 'step'>): SteppedResult =>
  (runsOf(result)[step] ??= runAt(result, step));

/** Of the greatest energy of a run of waves: with less, there is little left to see. */
const LEAST_ENERGY = 0.2;

/** The end, or where waves have left by then, the last output time at which they are there. */
const openingTimeOf = remembered((run: SteppedResult): number => {
  const energies = run.histories?.traces ? (run.steps ?? []).map(({ values }) => Number(values.energy?.value ?? 0)) : [];
  const most = energies.reduce((greatest, energy) => Math.max(greatest, energy), 0);
  return most > 0 ? run.steps![energies.findLastIndex((energy) => energy >= LEAST_ENERGY * most)].time : endOf(run);
});

/** Undefined for a result that is not in time. */
export function timeOf(result: SteppedResult, place: Place): number | undefined {
  const run = runOf(result, place);
  if (!run.frames) return undefined;
  return place.time === Infinity ? openingTimeOf(run) : Math.min(place.time, endOf(run));
}

/** The step along the result's own axis. In a run it is the nearest output time. */
export function stepOf(result: SteppedResult, place: Place): number {
  const values = axisOf(result)?.values ?? [0];
  return result.frames ? nearestOf(values, timeOf(result, place)!) : Math.min(place.step, values.length - 1);
}

/** The numbers that are shown. */
export function outputsAt(result: SteppedResult, place: Place): StudyResult {
  const live = liveIn(result, place);
  if (live) return resultAt({ ...result, samples: [live.sample] }, 0);
  return resultAt(runOf(result, place), stepOf(runOf(result, place), place));
}

export const isReduced = ({ sweepMethod, samples }: SteppedResult): boolean => sweepMethod === 'reduced-basis' && Boolean(samples);

export const liveIn = (result: SteppedResult, place: Place): Place['liveNumbers'] =>
  isReduced(result) ? place.liveNumbers : undefined;

export function momentOf({ solution, result }: Source, place: Place): Moment {
  if (place.live?.solution === solution) return place.live;
  const time = timeOf(result, place);
  return {
    solution,
    ...(!(result as SteppedResult).frames && { step: stepOf(result, place) }),
    ...(time !== undefined && { time }),
  };
}

export const showSample = (step: number): void => changeDisplay({ step, isPlaying: false });

export const showTime = (time: number): void => changeDisplay({ time, sequence: 'Time', isPlaying: false });

/** To follow a study's name, such as " at 2.5 s". Empty for a result with no axis. */
export function momentWords(project: Project, result: SteppedResult, place: Place): string {
  const live = liveIn(result, place)?.sample.parameters;
  if (live) return ` at ${parameterWords(project, live, Object.keys(live))}`;
  const [time, axis] = [timeOf(result, place), result.samples && axisOf(result)];
  const name = axis && sampleWords(project, result, stepOf(result, place));
  const words = [
    ...(axis ? [axis.unit || axis.label === 'Sample' ? name : `${axis.label} = ${name}`] : []),
    ...(time === undefined ? [] : [timeWords(time, endOf(runOf(result, place)))]),
  ];
  return words.length > 0 ? ` at ${words.join(', ')}` : '';
}
