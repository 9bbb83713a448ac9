/** Values that vary in time: formulas in t, tables and CSV logs. A table is linear between rows and level beyond them. */
import { breaksOf, SAME_TIME } from '../formula/breaks.ts';
import { instant, NORMAL, POSITION, TIME } from '../formula/instant.ts';
import { BrokenParameter } from '../formula/parameters.ts';
import { constantTerm, variableTerm, type Term } from '../formula/terms.ts';
import { FormulaFault } from '../formula/tokens.ts';
import { formatNumber, formatPoint } from '../format.ts';
import { MEASURES, type Measure } from '../measures.ts';
import type { Vector } from '../model.ts';
import { quoted, valueAt } from '../places.ts';
import type { Path } from '../refusal.ts';
import { isValue } from '../schema/annotations.ts';
import type { Break, TimeField } from '../transient.ts';
import type { Limit, Reader } from './reader.ts';
import { sizeFault, withUnit } from './values.ts';

type Rows = readonly (readonly [number, number])[];

/** The number of the rising values that lie below this one. */
function countBelow(values: readonly number[], value: number): number {
  let [low, high] = [0, values.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (values[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

function termOfRows(rows: Rows): Term {
  if (rows.every(([, value]) => value === rows[0][1])) return constantTerm(rows[0][1]);
  const times = rows.map(([time]) => time);
  const evaluate = (): number => {
    // Nothing comes before the start, so a jump at 0 has already happened.
    const next = countBelow(times, instant.t || Number.MIN_VALUE);
    if (next === 0 || next === rows.length) return rows[Math.max(0, next - 1)][1];
    const [[from, before], [to, after]] = [rows[next - 1], rows[next]];
    return before + ((after - before) * (instant.t - from)) / (to - from);
  };
  return { ...variableTerm(evaluate, 't', TIME), corners: [...new Set(times)] };
}

function tableRows(reader: Reader, path: Path, measure: Measure): Rows {
  const table = valueAt(reader.project, path);
  if (!Array.isArray(table) || table.length === 0)
    reader.refuse(path, `This must be a list of rows of a time and a value, such as [[0, 0], ["2 min", "${measure.example}"]].`);
  const rows = table.map((row: unknown, index) => {
    if (!Array.isArray(row) || row.length !== 2 || !row.every(isValue))
      reader.refuse([...path, index], `A row must be a time and a value, such as ["2 min", "${measure.example}"].`);
    return [reader.number([...path, index, 0], MEASURES.time), reader.number([...path, index, 1], measure)] as const;
  });
  const falling = rows.findIndex(([time], index) => index > 0 && time < rows[index - 1][0]);
  if (falling > 0) reader.refuse([...path, falling, 0], 'This time is before the one above it. Put the rows in rising order.');
  return rows;
}

/** The table or log at this path. */
export function readHistory(reader: Reader, path: Path, measure: Measure): Term {
  const written = valueAt(reader.project, path) as Record<string, unknown>;
  const keys = 'table' in written ? ['table'] : ['file', 'column'];
  for (const key of Object.keys(written).filter((each) => !keys.includes(each)))
    reader.refuse([...path, key], `A ${keys[1] ? 'log' : 'table'} has no key ${quoted(key)}. Remove it.`);
  if ('table' in written) return termOfRows(tableRows(reader, [...path, 'table'], measure));
  const { file, column } = written;
  if (typeof file !== 'string' || file === '') reader.refuse([...path, 'file'], 'This must be the name of a CSV file, in quotes.');
  if (column !== undefined && typeof column !== 'string')
    reader.refuse([...path, 'column'], "This must be the name of a column in the file's header, in quotes.");
  // The window checks a project without its files, and passes over what needs them.
  if (!reader.logs) throw new BrokenParameter('The log is not at hand.');
  return termOfRows(reader.logs(file, column, measure.unit, reader.origin(path)));
}

/** Where a formula varies in space, a break counts as a jump, since it cannot be tried everywhere. */
export function breaksOfTerm(reader: Reader, path: Path, term: Term, end: number): Break[] {
  const valueAtTime = (t: number): number => {
    instant.t = t;
    return term.evaluate(0, 0, 0);
  };
  const isJump = (time: number): boolean => {
    const [near, far] = [2 * SAME_TIME, 200 * SAME_TIME].map((gap) =>
      Math.abs(valueAtTime(time * (1 + gap)) - valueAtTime(time * (1 - gap))),
    );
    return near > far / 2 && near > 1e-13 * Math.abs(valueAtTime(time));
  };
  try {
    return breaksOf(term, end).map((time) => ({ time, isJump: term.uses !== TIME || isJump(time) }));
  } catch (error) {
    if (error instanceof FormulaFault) reader.refuse(path, error.message);
    throw error;
  }
}

export function mergedBreaks(breaks: readonly Break[]): Break[] {
  const merged: Break[] = [];
  for (const { time, isJump } of breaks.toSorted((a, b) => a.time - b.time)) {
    const last = merged.at(-1);
    if (last && time - last.time <= SAME_TIME * time)
      merged[merged.length - 1] = { time: last.time, isJump: isJump || last.isJump };
    else merged.push({ time, isJump });
  }
  return merged;
}

/** `allowed` has the bits of what it may vary with besides time. */
export function readTimeField(
  reader: Reader,
  path: Path,
  measure: Measure,
  end: number,
  allowed: number,
  limit?: Limit,
): TimeField {
  const term = reader.timeTerm(path, measure, allowed | TIME);
  if (term.constant !== undefined) {
    const { constant } = reader.fieldOf(term, path, measure, limit);
    return { constant, variesInSpace: false, variesInTime: false, breaks: [], at: (): number => constant! };
  }
  const breaks = breaksOfTerm(reader, path, term, end);
  const jumps = breaks.filter(({ isJump }) => isJump).map(({ time }) => time);
  const variesInSpace = (term.uses & (POSITION | NORMAL)) !== 0;
  const at = (x: number, y: number, z: number, t: number, normal?: Vector): number => {
    const jump = jumps.length > 0 ? jumps[countBelow(jumps, t * (1 - SAME_TIME))] : Infinity;
    instant.t = jump <= t * (1 + SAME_TIME) ? jump * (1 - SAME_TIME) : t;
    if (normal) [instant.nx, instant.ny, instant.nz] = normal;
    const value = term.evaluate(x, y, z);
    const fault = sizeFault(value, measure) ?? (limit?.(value) && `${withUnit(value, measure)}. ${limit(value)}`);
    if (!fault) return value;
    const place = variesInSpace ? `${formatPoint([x, y, z], reader.project.dimension)} and ` : '';
    return reader.refuse(path, `At ${place}t = ${formatNumber(t)} s the formula is ${fault}`);
  };
  return { constant: undefined, variesInSpace, variesInTime: (term.uses & TIME) !== 0, breaks, at, term };
}
