/** The command line as a process. It ends by running out of work, not by `process.exit`, so that a pipe gets all of its output. */
import { constants } from 'node:os';
import { Watchdog } from '../watchdog.ts';
import { runCommand } from './program.ts';
import { EXIT, type Terminal } from './terminal.ts';

/** How long an interrupted command has to stop Gmsh and remove its scratch files. */
const GRACE_MILLISECONDS = 2000;

const interruption = new AbortController();
let interruptedStatus: number | undefined;

for (const signal of ['SIGINT', 'SIGTERM'] as const) {
  process.once(signal, () => {
    interruptedStatus = 128 + constants.signals[signal];
    process.exitCode = interruptedStatus;
    interruption.abort();
    setTimeout(() => process.exit(interruptedStatus), GRACE_MILLISECONDS).unref();
  });
}

for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    // A reader such as `head` may leave early.
    if (error.code === 'EPIPE' || stream === process.stderr) return;
    process.stderr.write(`Cannot write the output: the system reports ${error.code}. Check where it is sent.\n`);
    process.exit(EXIT.refused);
  });
}

const terminal: Terminal = {
  out: (text: string): void => void process.stdout.write(text),
  error: (text: string): void => void process.stderr.write(text),
  columns: process.stderr.isTTY && process.env.TERM !== 'dumb' ? process.stderr.columns || 80 : undefined,
  signal: interruption.signal,
  watchdog: new Watchdog(),
};

const status = await runCommand(process.argv.slice(2), terminal);
process.exitCode = interruptedStatus ?? status;
