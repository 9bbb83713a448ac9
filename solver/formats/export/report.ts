/** A report as one page of HTML, with no script and nothing to fetch. */
import { formatParts, labelOf } from '../../model/format.ts';
import { resultRows, runSummary, SECTION_LABELS } from '../../model/result-rows.ts';
import type { Results, StudyResult } from '../../model/results.ts';
import { escapeMarkup } from './markup.ts';

const STYLE = `
body { font: 15px/1.5 system-ui, sans-serif; color: #1c2420; max-width: 60rem; margin: 2.5rem auto; padding: 0 1.5rem; }
h1 { margin-bottom: 0; } h2 { margin: 2rem 0 0; } h1 + p, h2 + p { margin-top: 0.2rem; color: #56625b; }
table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums; }
th, td { text-align: left; padding: 0.3rem 0.7rem; border-bottom: 1px solid #dde3df; }
th { border-bottom: 2px solid #2f7d55; } .number { text-align: right; }
.warning { background: #fff5dc; border-left: 3px solid #d99a00; padding: 0.4rem 0.8rem; }
pre { background: #f3f6f4; padding: 1rem; overflow: auto; font-size: 13px; }`;

function tableRow(tag: 'th' | 'td', cells: readonly string[]): string {
  const cell = (text: string, column: number): string =>
    `<${tag}${column === 3 ? ' class="number"' : ''}>${escapeMarkup(text)}</${tag}>`;
  return `<tr>${cells.map(cell).join('')}</tr>`;
}

function studySection(name: string, result: StudyResult): string[] {
  const rows = resultRows(result).map(({ section, name: owner, key, quantity }) => {
    const { value, error, unit } = formatParts(quantity);
    return tableRow('td', [SECTION_LABELS[section], owner, labelOf(key), value, `± ${error}`, unit]);
  });
  return [
    `<h2>${escapeMarkup(name)}</h2>`,
    `<p>${escapeMarkup(runSummary(result))}</p>`,
    ...result.warnings.map((warning) => `<p class="warning">${escapeMarkup(warning)}</p>`),
    '<table>',
    tableRow('th', ['Where', 'Name', 'Quantity', 'Value', 'Error', 'Unit']),
    ...rows,
    '</table>',
  ];
}

export function reportOf(title: string, project: unknown, { studies }: Results): string {
  return [
    '<!doctype html>',
    '<html lang="en">',
    '<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width">',
    `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">`,
    `<title>${escapeMarkup(title)}</title>`,
    `<style>${STYLE}</style>`,
    `<h1>${escapeMarkup(title)}</h1>`,
    '<p>Solved with Greenfield. Each error is an estimate of the absolute error of the worst component.</p>',
    ...Object.entries(studies).flatMap(([name, result]) => studySection(name, result)),
    '<h2>The model</h2>',
    `<pre>${escapeMarkup(JSON.stringify(project, undefined, 2))}</pre>`,
    '</html>\n',
  ].join('\n');
}
