/** Words for refusals: the place of a value, and the nearest name to a wrong one. */
import type { Origin, Path } from './refusal.ts';

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The value at a path, by own keys alone. */
export function valueAt(root: unknown, path: Path): unknown {
  let node = root;
  for (const key of path) {
    if (typeof node !== 'object' || node === null || !Object.hasOwn(node, key)) return undefined;
    node = (node as Record<string | number, unknown>)[key];
  }
  return node;
}

/** A user's text in quotes, on one line and not too long. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 200 ? `${text.slice(0, 200)}...` : text);
}

function nameOfItem(item: unknown): string {
  if (!isRecord(item)) return '';
  if (typeof item.name === 'string') return ` ${quoted(item.name)}`;
  if (typeof item.body === 'string' && 'type' in item) return ` in ${quoted(item.body)}`;
  const on = [item.on].flat().filter((name) => typeof name === 'string');
  return on.length > 0 ? ` on ${listed(on)}` : '';
}

/** Such as `bodies[0] "strap", shape.max[1]` or `materials.wool.density`. */
export function originOf(project: unknown, path: Path): Origin {
  let place = '';
  let separator = '';
  let node = project;
  for (const key of path) {
    node = valueAt(node, [key]);
    const name = typeof key === 'number' ? nameOfItem(node) : '';
    if (typeof key === 'number') place += `[${key}]${name}`;
    else place += separator + (/^[\p{L}\p{N}_-]{1,200}$/u.test(key) ? key : quoted(key));
    separator = name ? ', ' : '.';
  }
  return { path, place };
}

export const counted = (count: number, noun: string, plural = `${noun}s`): string => `${count} ${count === 1 ? noun : plural}`;

/** The first few names, in quotes. */
export function listed(names: readonly string[], most: number = 12): string {
  const shown = names.slice(0, most).map(quoted).join(', ');
  return names.length > most ? `${shown} and ${names.length - most} more` : shown;
}

/** Edits from one word to the other, where a swap of neighbours is one edit. */
function editDistance(from: string, to: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: to.length + 1 }, (_, index) => index);
  for (let row = 1; row <= from.length; row++) {
    const current = [row];
    for (let column = 1; column <= to.length; column++) {
      const change = previous[column - 1] + (from[row - 1] === to[column - 1] ? 0 : 1);
      const swapped = row > 1 && column > 1 && from[row - 1] === to[column - 2] && from[row - 2] === to[column - 1];
      current[column] = Math.min(
        previous[column] + 1,
        current[column - 1] + 1,
        change,
        swapped ? older[column - 2] + 1 : Infinity,
      );
    }
    [older, previous] = [previous, current];
  }
  return previous[to.length];
}

/** The known name that is most like this one, and whether it is near enough to be a slip. */
export function nearestName(name: string, known: readonly string[]): { name: string; close: boolean } | undefined {
  const wanted = name.slice(0, 60).toLowerCase();
  let best: { name: string; close: boolean } | undefined;
  let least = Infinity;
  for (const candidate of known.slice(0, 1000)) {
    const other = candidate.slice(0, 60).toLowerCase();
    const contained = Math.min(wanted.length, other.length) >= 4 && (other.includes(wanted) || wanted.includes(other));
    const share = editDistance(wanted, other) / Math.max(wanted.length, other.length, 1);
    const score = contained ? Math.min(share, 0.3 + share / 10) : share;
    if (score < least) [least, best] = [score, { name: candidate, close: score <= 0.4 }];
  }
  return best;
}

/** The cure for a name that is not among the known ones, as a sentence. */
export function suggestion(name: string, known: readonly string[], otherwise: string = ''): string {
  const nearest = nearestName(name, known);
  if (!nearest) return otherwise;
  return nearest.close ? `Did you mean ${quoted(nearest.name)}?` : `Use one of ${listed(known)}.`;
}
