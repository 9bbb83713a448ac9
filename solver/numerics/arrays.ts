/** Small operations on plain arrays of numbers. */

export function innerProduct(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let index = 0; index < a.length; index++) sum += a[index] * b[index];
  return sum;
}

export const normOf = (vector: ArrayLike<number>): number => Math.sqrt(innerProduct(vector, vector));

/** target += factor source */
export function accumulate(target: Float64Array, source: ArrayLike<number>, factor = 1): void {
  for (let index = 0; index < source.length; index++) target[index] += factor * source[index];
}

export function sumOf<Item>(items: Iterable<Item>, valueOf: (item: Item) => number): number {
  let sum = 0;
  for (const item of items) sum += valueOf(item);
  return sum;
}

export function largestOf<Item>(items: Iterable<Item>, valueOf: (item: Item) => number, floor = 0): number {
  let largest = floor;
  for (const item of items) largest = Math.max(largest, valueOf(item));
  return largest;
}

export function leastOf<Item>(items: Iterable<Item>, valueOf: (item: Item) => number): number {
  return -largestOf(items, (item) => -valueOf(item), -Infinity);
}

/** The most by which two lists differ in one place. */
export function largestGap(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let largest = 0;
  for (let index = 0; index < a.length; index++) largest = Math.max(largest, Math.abs(a[index] - b[index]));
  return largest;
}

/** The first item with the greatest score; the list must not be empty. */
export function bestOf<Item>(items: readonly Item[], scoreOf: (item: Item) => number): Item {
  let [best, greatest] = [0, -Infinity];
  for (let index = 0; index < items.length; index++) {
    const score = scoreOf(items[index]);
    if (index === 0 || score > greatest) [best, greatest] = [index, score];
  }
  return items[best];
}

/** A plain loop, as `Array.from` takes ten times as long, and short ranges are made in hot places. */
export function range(count: number): number[] {
  const indices: number[] = [];
  for (let index = 0; index + 1 <= count; index++) indices.push(index);
  return indices;
}

/** Memory that all threads see without a copy, and that is freed with the array. */
export const sharedZeros = (count: number): Float64Array => new Float64Array(new SharedArrayBuffer(8 * count));

export const clamp = (value: number, least: number, most: number): number => Math.min(most, Math.max(least, value));

/** From 0 up to but without `count`, also for a negative index. */
export const wrapped = (index: number, count: number): number => ((index % count) + count) % count;

/** The map's value for the key, made and kept if there is none. */
export function entryOf<Key, Value>(
  map: { get(key: Key): Value | undefined; set(key: Key, value: Value): unknown },
  key: Key,
  make: () => Value,
): Value {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = make()));
  return value;
}

export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) entryOf(groups, keyOf(item), () => []).push(item);
  return groups;
}

/** The index of the last of the rising values that is not above this one, or 0 if all are. */
export function lastAtOrBelow(values: ArrayLike<number>, value: number): number {
  let [low, high] = [0, values.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (values[middle] <= value) low = middle;
    else high = middle;
  }
  return low;
}
