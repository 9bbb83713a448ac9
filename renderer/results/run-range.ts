/** One scale for all frames of a result in time. */
import { rangeOf } from '../../solver/model/field-values.ts';
import type { Moment } from '../../solver/model/messages.ts';
import { useFetched } from './answers.ts';
import { baseOf, FRAME_POINTS } from './content.ts';
import type { Source } from './display.ts';
import { momentOf, type Place, runOf, usePlace } from './moments.ts';

/** For a field whose range the result does not state, the scale is that at the first, the middle and the last output time. */
export function scaleMoments(source: Source | undefined, field: string | undefined, place: Place): (Moment | undefined)[] {
  const { steps = [], frames, histories } = source ? runOf(source.result, place) : {};
  const times =
    frames && !histories?.traces && field !== undefined && field !== 'temperature' ? steps.filter(({ time }) => time > 0) : [];
  return [0, times.length >> 1, -1].map((index) => times.at(index) && momentOf(source!, { ...place, time: times.at(index)!.time }));
}

export const statedRange = (
  source: Source | undefined,
  field: string | undefined,
  place: Place,
): readonly [number, number] | undefined =>
  field === 'temperature' ? source && runOf(source.result, place).temperatureRange : undefined;

/** Of waves and flow, the scale of a field over the whole film. */
export function useFilmScale(
  source: Source | undefined,
  field: string | undefined,
  place: Place,
): { scale?: readonly [number, number]; isBusy: boolean } {
  const { frames, histories } = source ? runOf(source.result, place) : {};
  const { solution, step } = source ? momentOf(source, place) : {};
  const { last, isBusy } = useFetched('filmScales', histories?.traces && { solution: solution!, step, times: frames! });
  return { scale: isBusy ? undefined : last?.answer[field ?? ''], isBusy };
}

/** Of heat in time, the scale of a field over the whole run. */
export function useRunRange(source: Source | undefined, field: string | undefined): readonly [number, number] | undefined {
  const place = usePlace();
  const [first, middle, last] = scaleMoments(source, field, place).map((moment) => moment && { ...moment, points: FRAME_POINTS });
  const fetched = [useFetched('picture', first), useFetched('picture', middle), useFetched('picture', last)];
  const datasets = fetched.flatMap((each) => (each.last && !each.isBusy ? [baseOf(each.last.answer)] : []));
  if (datasets.length === 0) return statedRange(source, field, place);
  const { low, high } = rangeOf(datasets, field!);
  return [low, high];
}
