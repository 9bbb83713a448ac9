/** Arrays end to end in one, as saved levels keep them. */
import { range, sumOf } from '../../../numerics/arrays.ts';
import type { Saved } from './level.ts';

export function joined(parts: readonly Float64Array[]): Float64Array {
  const all = new Float64Array(sumOf(parts, ({ length }) => length));
  parts.reduce((next, part) => (all.set(part, next), next + part.length), 0);
  return all;
}

/** Hands out an array piece by piece. */
export function dealer(numbers: Float64Array | Int32Array): (count: number) => Float64Array {
  let next = 0;
  return (count) => (numbers as Float64Array).subarray(next, (next += count));
}

/** Of plain data. All its typed arrays go into two, and the header says where. */
export function packed(value: unknown): Saved {
  const lists = { doubles: [] as Float64Array[], integers: [] as Int32Array[] };
  const counts = { doubles: 0, integers: 0 };
  const text = JSON.stringify(value, (_, item: unknown) => {
    if (!(item instanceof Float64Array || item instanceof Int32Array)) return item;
    const kind = item instanceof Float64Array ? 'doubles' : 'integers';
    (lists[kind] as unknown[]).push(item);
    return { slice: [kind, counts[kind], (counts[kind] += item.length)] };
  });
  const arrays = { doubles: new Float64Array(counts.doubles), integers: new Int32Array(counts.integers) };
  for (const kind of ['doubles', 'integers'] as const)
    range(lists[kind].length).reduce(
      (first, index) => (arrays[kind].set(lists[kind][index], first), first + lists[kind][index].length),
      0,
    );
  return { header: JSON.parse(text), arrays };
}

export function unpacked<Value>({ header, arrays }: Saved): Value {
  return JSON.parse(JSON.stringify(header), (_, item: { slice?: unknown } | null) =>
    Array.isArray(item?.slice) ? arrays[item.slice[0] as string].subarray(item.slice[1] as number, item.slice[2] as number) : item,
  ) as Value;
}
