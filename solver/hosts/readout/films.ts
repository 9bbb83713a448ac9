/** The frames of waves in time or of a flow, and one scale for them all: the largest values need not fall on an output time. */
import { setImmediate as nextTurn } from 'node:timers/promises';
import { choicesOf, rangeOf, scalarsOf } from '../../model/field-values.ts';
import type { FilmScales } from '../../model/operations/time.ts';
import type { Dataset, Run } from '../../model/results.ts';
import { entryOf, largestOf } from '../../numerics/arrays.ts';
import { boxCenter } from '../../numerics/vector.ts';
import { FRAME_POINTS } from './layout.ts';
import type { OpenedSolution } from './opened.ts';

const SAMPLED_FRAMES = 12;
/** The share of the frames that the colours cover. A load's first blow would otherwise leave its echoes pale. */
const COVERED = 2 / 3;

/** One at a time, each as closely as the player shows it. */
export async function* framesOf(
  opened: OpenedSolution,
  times: readonly number[],
  run: Run,
): AsyncIterable<{ time: number; dataset: Dataset }> {
  for (const time of times) {
    await nextTurn(undefined, { signal: run.signal });
    const frame = opened.atTime(time);
    yield { time, dataset: (await frame.domain(run, FRAME_POINTS)) ?? frame.surface };
  }
}

/** By the names of `choicesOf`. That of a 1D model covers every frame. */
export async function filmScales(opened: OpenedSolution, times: readonly number[], run: Run): Promise<FilmScales> {
  const isLine = opened.dimension === 1;
  const stride = isLine ? 1 : Math.ceil(times.length / SAMPLED_FRAMES);
  const ends = new Map<string, number[][]>();
  const sampled = times.filter((_, frame) => (times.length - 1 - frame) % stride === 0);
  for await (const { time, dataset } of framesOf(opened, sampled, run)) {
    // A wave may be far stronger in a solid than on it.
    const inner =
      opened.dimension === 3
        ? [await opened.atTime(time).slice({ point: boxCenter(opened.box), normal: [0, 1, 0] }, run, FRAME_POINTS)]
        : [];
    for (const { name } of choicesOf(dataset.fields, opened.dimension)) {
      const reach = (sign: number): number => sign * largestOf(scalarsOf(dataset, name)!, (value) => sign * value || 0);
      const { low, high } = isLine ? { low: reach(-1), high: reach(1) } : rangeOf([dataset, ...inner], name);
      if (high > low) entryOf(ends, name, () => [[], []]).forEach((list, end) => list.push([low, high][end]));
    }
  }
  const covering = (values: number[], sign: number): number =>
    values.sort((a, b) => sign * (a - b))[Math.ceil((isLine ? 1 : COVERED) * (values.length - 1))];
  return Object.fromEntries([...ends].map(([name, [lows, highs]]) => [name, [covering(lows, -1), covering(highs, 1)]]));
}
