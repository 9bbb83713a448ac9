/** How finely the data of a study must be sampled, and their values after its last time. */
import { Refusal } from '../../../model/refusal.ts';
import { largestOf, leastOf } from '../../../numerics/arrays.ts';

/** At this fourth difference, against its peak, a sine has 11 samples in a period. */
const ROUGH = 0.1;
/** Of a function, over its whole range. What is narrower than those is found only at its marks. */
export const DATA_SAMPLES = 2 ** 14;

const fourthDifference = (at: (shift: number) => number): number => Math.abs(at(-2) - 4 * at(-1) + 6 * at(0) - 4 * at(1) + at(2));

/** The longest interval at which samples follow a function on [0, length], but for its jumps. A narrow pulse peaks at a mark. */
export function resolvingInterval(at: (place: number) => number, length: number, marks: readonly number[] = []): number {
  const values = new Float64Array(DATA_SAMPLES + 1).map((_, index) => at((length * index) / DATA_SAMPLES));
  const allowed = ROUGH * largestOf(marks, (mark) => Math.abs(at(mark)), largestOf(values, Math.abs));
  const isRough = (index: number, stride: number): boolean => fourthDifference((shift) => values[index + shift * stride]) > allowed;
  const jumpsBefore = new Int32Array(DATA_SAMPLES + 1);
  for (let index = 1; index <= DATA_SAMPLES; index++) jumpsBefore[index] = jumpsBefore[index - 1] + Number(isRough(index, 1));
  const follows = (stride: number): boolean => {
    for (let index = 2 * stride; index <= DATA_SAMPLES - 2 * stride; index += Math.ceil(stride / 4))
      if (jumpsBefore[index + 2 * stride] === jumpsBefore[index - 2 * stride] && isRough(index, stride)) return false;
    return true;
  };
  let stride = 1;
  while (stride < DATA_SAMPLES / 8 && follows(Math.ceil(1.4 * stride))) stride = Math.ceil(1.4 * stride);
  const even = (stride * length) / DATA_SAMPLES;
  const atMark = (mark: number): number => {
    for (let interval = Math.min(even, mark / 2, (length - mark) / 2); interval > 1e-9 * length; interval /= 1.4)
      if (fourthDifference((shift) => at(mark + shift * interval)) <= allowed)
        return 2 * interval < Math.min(mark, length - mark) ? interval : even;
    return even;
  };
  return Math.min(even, leastOf(marks, atMark));
}

/** The last step may end after the last time, where a formula need not hold. */
export function heldBeyond<Data>(at: (t: number) => Data, t: number, end: number): Data {
  try {
    return at(t);
  } catch (error) {
    if (t > end && error instanceof Refusal) return at(end);
    throw error;
  }
}
