/** What a command needs of the world outside it, so that tests can stand in for that. */
import type { Watchdog } from '../watchdog.ts';

export interface Terminal {
  out(text: string): void;
  error(text: string): void;
  /** The width of stderr where it is a screen, and undefined where it is a file or a pipe. */
  readonly columns: number | undefined;
  /** Aborts on Ctrl-C. */
  readonly signal: AbortSignal;
  /** Where the process is the command's own, and so may be ended. */
  readonly watchdog?: Watchdog;
}

export const EXIT = { done: 0, defect: 1, refused: 2, toleranceNotMet: 3, interrupted: 130 } as const;

/** Users' text with its control characters spelt out, so that it cannot steer a terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

export function printLines(write: (text: string) => void, lines: readonly string[]): void {
  write(lines.map((line) => `${printable(line)}\n`).join(''));
}

export function printJson(terminal: Terminal, value: unknown): void {
  terminal.out(`${JSON.stringify(value, undefined, 2)}\n`);
}
