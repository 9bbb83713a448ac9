/** Changes to immutable JSON, by own keys alone, so that any name is just a name. */
import { isRecord, valueAt } from '../../solver/model/places.ts';
import type { Path } from '../../solver/model/refusal.ts';

/** Undefined removes the key or item. Missing containers are made on the way. */
export function withValue<T>(root: T, path: Path, value: unknown): T {
  if (path.length === 0) return value as T;
  const [key, ...rest] = path;
  const child = withValue(valueAt(root, [key]), rest, value);
  if (typeof key === 'number') {
    const items = Array.isArray(root) ? root : [];
    return (child === undefined ? items.toSpliced(key, 1) : items.toSpliced(key, 1, child)) as T;
  }
  const entries = new Map(Object.entries(isRecord(root) ? root : {}));
  if (child === undefined) entries.delete(key);
  else entries.set(key, child);
  return Object.fromEntries(entries) as T;
}

export function mapRecord<A, B>(record: Record<string, A>, change: (value: A) => B): Record<string, B> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value)]));
}

export const startsWith = (path: Path, start: Path): boolean => start.every((key, index) => path[index] === key);
export const samePath = (a: Path, b: Path): boolean => a.length === b.length && startsWith(a, b);

/** The indices of a list or the keys of a record. */
export function keysAt(root: unknown, path: Path): (string | number)[] {
  const collection = valueAt(root, path);
  return Array.isArray(collection) ? [...collection.keys()] : Object.keys(collection ?? {});
}

/** The user's names in a record, or of the items of a list. */
export function namesAt(root: unknown, path: Path): string[] {
  return keysAt(root, path).map((key) => (typeof key === 'string' ? key : String(valueAt(root, [...path, key, 'name']))));
}

export function uniqueName(wanted: string, taken: readonly string[], separator: string = ' '): string {
  let name = wanted;
  for (let count = 2; taken.includes(name); count++) name = `${wanted}${separator}${count}`;
  return name;
}

/** Remembers the answer for as long as the argument lives. */
export function remembered<A extends object, B>(compute: (argument: A) => B): (argument: A) => B {
  const answers = new WeakMap<A, B>();
  return (argument) => {
    if (!answers.has(argument)) answers.set(argument, compute(argument));
    return answers.get(argument) as B;
  };
}
