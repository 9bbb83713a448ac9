// How two cells that are close for their size lie along each other, from the lattice of the last survey of their product.
import { at, get, put } from './access';
import { ANCHOR, LIST_ROW, X } from './cells';
import { first, second, Side } from './maps';

const ENDS = memory.data(4 * 24, 16);

/** Stores the ends of a side's middle line along an axis in ENDS, from the survey's lattice, and returns its length. */
export function middleLine(side: Side, axis: i32, row: i32): f64 {
  let squared: f64 = 0;
  for (let component = 0; component < 3; component++) {
    const values = at(side.list, X + component * LIST_ROW),
      shift = get(side.record, ANCHOR + component) - get(first.record, ANCHOR + component);
    const from = get(values, axis === 0 ? 3 : 1),
      to = get(values, axis === 0 ? 5 : 7);
    put(ENDS, 3 * row + component, from + shift);
    put(ENDS, 3 * row + 3 + component, to + shift);
    squared += (to - from) * (to - from);
  }
  return Math.sqrt(squared);
}

/** Where an end of the second side's middle line falls along the first's, as a fraction of its length. */
function positionAlongFirst(row: i32, length: f64): f64 {
  let sum: f64 = 0;
  for (let component = 0; component < 3; component++) {
    sum += (get(ENDS, 3 * row + component) - get(ENDS, component)) * (get(ENDS, 3 + component) - get(ENDS, component));
  }
  return sum / (length * length);
}

/** Where the second side's middle line starts and ends along the first's, and by how much that may miss 0 and 1. */
export let start: f64 = 0;
export let end: f64 = 0;
export let slack: f64 = 0;

/** Whether the sides run together, along these axes, for much longer than `apart`. */
export function runTogether(firstAxis: i32, secondAxis: i32, apart: f64): bool {
  const length = middleLine(first, firstAxis, 0),
    otherLength = middleLine(second, secondAxis, 2);
  start = positionAlongFirst(2, length);
  end = positionAlongFirst(3, length);
  slack = max(0.002, apart / length);
  const common = min(max(start, end), 1.0) - max(min(start, end), 0.0);
  return abs(end - start) * length > 0.98 * otherLength && common > 4 * slack;
}
