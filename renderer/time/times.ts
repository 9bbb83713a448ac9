/** The times of a study as the project writes them, and whether a part of a project varies in time. */
import { BARE_NUMBER } from '../../solver/model/display-units.ts';
import { formatNumber } from '../../solver/model/format.ts';
import { MEASURES } from '../../solver/model/measures.ts';
import { isRecord } from '../../solver/model/places.ts';
import { previewValue } from '../../solver/model/preview.ts';
import type { Project, ProjectStudy, Value } from '../../solver/model/project.ts';
import { isHistory } from '../../solver/model/schema/annotations.ts';
import { timeUnitOf } from '../../solver/model/time-words.ts';
import { wordsIn } from '../document/references.ts';

/** A time and a value, in SI. */
export type Rows = readonly (readonly [number, number])[];

/** In seconds. Undefined for a study that is not in time, or whose last time cannot be read. */
export function lastTimeOf(project: Project, study: ProjectStudy | undefined): number | undefined {
  const last = study && 'times' in study ? study.times?.at(-1) : undefined;
  const seconds = last === undefined ? undefined : previewValue(project, last, { dimension: MEASURES.time }).value;
  return seconds! > 0 ? seconds : undefined;
}

/** As a formula reads it. */
export function timeText(time: number, end: number = time, digits: number = 6): string {
  const { unit, seconds } = timeUnitOf(end);
  return `${formatNumber(time / seconds, digits)} ${unit.replace('µ', 'u')}`;
}

/** Commas and semicolons part them, unless they stand in brackets. A bare number is in seconds. */
export function timesIn(text: string): Value[] {
  let depth = 0;
  const marked = text.replaceAll(/[(),;]/g, (sign) => {
    depth += Number(sign === '(') - Number(sign === ')');
    return depth <= 0 && ',;'.includes(sign) ? '\n' : sign;
  });
  return marked.split('\n').flatMap((part) => (BARE_NUMBER.test(part.trim()) ? `${part.trim()} s` : part.trim() || []));
}

export const evenTimes = (end: number, count: number): Value[] =>
  Array.from({ length: count }, (_, index) => timeText((end * (index + 1)) / count, end));

/** 1, 2, 5, 10 and so on, over the three decades before the end. */
export function timesByDecades(end: number): Value[] {
  const { seconds } = timeUnitOf(end);
  const top = Math.floor(Math.log10(end / seconds));
  const round = [3, 2, 1, 0].flatMap((down) => [1, 2, 5].map((digit) => digit * 10 ** (top - down) * seconds));
  return [...round.filter((time) => time >= end / 1000 && time < 0.999 * end), end].map((time) => timeText(time, end));
}

export const hasHistory = (written: unknown): boolean =>
  typeof written === 'object' &&
  written !== null &&
  ((isHistory(written) && !('type' in written)) || Object.values(written).some(hasHistory));

export const variesInTime = (written: unknown): boolean => hasHistory(written) || wordsIn([written]).has('t');

/** A value in a few words. */
export function valueWords(written: unknown): string {
  if (Array.isArray(written)) return `(${written.map(valueWords).join(', ')})`;
  if (isRecord(written) && 're' in written) return written.im === 0 ? String(written.re) : `${written.re} + (${written.im}) i`;
  if (!isHistory(written)) return String(written);
  if ('table' in written) return `table of ${Array.isArray(written.table) ? written.table.length : 0} rows`;
  return written.column ? `${written.column} in ${written.file}` : String(written.file);
}
