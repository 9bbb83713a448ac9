/** Progress on stderr: one line that rewrites itself on a screen, and a line for each finished pass elsewhere. */
import { availableParallelism } from 'node:os';
import { formatNumber } from '../../model/format.ts';
import type { Pass, Progress, Run } from '../../model/results.ts';
import { printable, printLines, type Terminal } from './terminal.ts';

const CLEAR_LINE = '\r\u001b[K';

const describePass = ({ unknowns, error }: Pass): string =>
  `${unknowns} unknowns${Number.isFinite(error) ? `, relative error ${formatNumber(error, 2)}` : ''}`;

function screenReporter(terminal: Terminal, label: string, columns: number): Run['progress'] {
  let shown = '';
  let passes: readonly Pass[] = [];
  return (progress: Progress): void => {
    passes = progress.passes ?? passes;
    const percent = progress.fraction === undefined ? '' : ` ${Math.round(100 * progress.fraction)} %`;
    const reached = passes.length > 0 ? ` (pass ${passes.length}: ${describePass(passes.at(-1)!)})` : '';
    const line = printable(`${label}: ${progress.stage}${percent}${reached}`).slice(0, Math.max(1, columns - 1));
    if (line !== shown) terminal.error(CLEAR_LINE + line);
    shown = line;
  };
}

function logReporter(terminal: Terminal, label: string): Run['progress'] {
  let logged = 0;
  return ({ passes = [] }: Progress): void => {
    for (; logged < passes.length; logged++)
      printLines(terminal.error, [`${label}: pass ${logged + 1}, ${describePass(passes[logged])}`]);
  };
}

export function quietRun({ signal }: Terminal, threads: number | undefined): Run {
  return { signal, threads: threads ?? availableParallelism(), progress: (): void => {} };
}

/** Runs one long step, and leaves the screen's line clear however it ends. */
export async function withProgress<T>(
  terminal: Terminal,
  label: string,
  threads: number | undefined,
  work: (run: Run) => Promise<T>,
): Promise<T> {
  const { columns } = terminal;
  const progress = columns === undefined ? logReporter(terminal, label) : screenReporter(terminal, label, columns);
  try {
    return await work({ ...quietRun(terminal, threads), progress });
  } finally {
    if (columns !== undefined) terminal.error(CLEAR_LINE);
  }
}
