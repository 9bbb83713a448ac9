/** A property of a 1D model as a table in x: linear between rows and level beyond them. A repeated x is a jump. */
import { choiceOf, comparisonOf, constantTerm, productOf, sumOf, variableTerm, type Term } from '../formula/terms.ts';
import { MEASURES, type Measure } from '../measures.ts';
import type { Field } from '../model.ts';
import { quoted, valueAt } from '../places.ts';
import type { Path } from '../refusal.ts';
import { isValue } from '../schema/annotations.ts';
import { isWall } from '../walls.ts';
import type { Limit, Reader } from './reader.ts';

const X = variableTerm((x) => x);

/** A search tree of choices, of which one evaluation walks one branch. Piece i lies below row i. */
function termOf(rows: readonly (readonly number[])[], first: number, last: number): Term {
  if (first < last) {
    const middle = (first + last) >> 1;
    const test = comparisonOf(X, '<', constantTerm(rows[middle][0]));
    return { ...choiceOf(test, termOf(rows, first, middle), termOf(rows, middle + 1, last)), operations: 0 };
  }
  const [[from, before], [to, after]] = [rows[first - 1] ?? rows[0], rows[first] ?? rows[first - 1]];
  if (to === from || before === after) return constantTerm(after);
  const rise = productOf(sumOf(X, '-', constantTerm(from)), '*', constantTerm((after - before) / (to - from)));
  return sumOf(constantTerm(before), '+', rise);
}

export function readTable(reader: Reader, path: Path, measure: Measure, limit: Limit | undefined): Field {
  const { table, ...rest } = valueAt(reader.project, path) as Record<string, unknown>;
  const here = [...path, 'table'];
  if (!isWall(reader.project)) reader.refuse(path, 'A table of values along x is for a 1D model. Give a number or a formula.');
  for (const key of Object.keys(rest)) reader.refuse([...path, key], `A table has no key ${quoted(key)}. Remove it.`);
  if (!Array.isArray(table) || table.length === 0)
    reader.refuse(here, 'This must be a list of rows, such as [[0, 1.1], ["3 mm", 22]].');
  const rows = table.map((row: unknown, index) => {
    if (!Array.isArray(row) || row.length !== 2 || !row.every(isValue))
      reader.refuse([...here, index], 'A row must be an x and a value, such as ["3 mm", 22].');
    return [reader.number([...here, index, 0], MEASURES.length), reader.number([...here, index, 1], measure, limit)];
  });
  const falling = rows.findIndex(([x], index) => index > 0 && x < rows[index - 1][0]);
  if (falling > 0) reader.refuse([...here, falling, 0], 'This x is below the one before it. Put the rows in rising order.');
  return reader.fieldOf(termOf(rows, 0, rows.length), path, measure, limit);
}
