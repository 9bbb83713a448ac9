/** Results as CSV (RFC 4180), one row for each component, in SI and with every digit. */
import { resultRows } from '../../model/result-rows.ts';
import type { Numbers, Results } from '../../model/results.ts';

/** A spreadsheet runs text that begins like a formula, unless an apostrophe comes first. */
function textCell(text: string): string {
  const inert = /^(?:\s*[=+\-@＝＋－＠]|[\t\r\n])/.test(text) ? `'${text}` : text;
  return /[",;\s]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** A vector's components are x, y and z; a matrix's are its row and column from 0, such as `[0][1]`. */
function componentsOf(value: Numbers, label: string = ''): [string, number][] {
  if (typeof value === 'number') return [[label, value]];
  const isVector = label === '' && value.length <= 3 && typeof value[0] === 'number';
  return value.flatMap((item, index) => componentsOf(item, isVector ? 'xyz'[index] : `${label}[${index}]`));
}

export function csvOf({ studies }: Results): string {
  const rows = Object.entries(studies).flatMap(([study, result]) =>
    resultRows(result).flatMap(({ section, name, key, quantity }) =>
      componentsOf(quantity.value).map(([component, value]) =>
        [
          ...[study, section, name, key, component].map(textCell),
          value,
          quantity.error,
          textCell(quantity.unit),
          result.status,
        ].join(','),
      ),
    ),
  );
  const text = ['study,section,name,quantity,component,value,error,unit,status', ...rows, ''].join('\r\n');
  // Without the mark, Excel takes other letters than ASCII for those of the local code page.
  return /\P{ASCII}/u.test(text) ? `\ufeff${text}` : text;
}
