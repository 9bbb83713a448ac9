/** Runs a range of cases, with a line of JSON before and after each. A second thread ends the process if one runs away. */
import { writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { Random } from '../../solver/model/random.ts';
import { Refusal } from '../../solver/model/refusal.ts';
import { TARGETS } from './targets.ts';

const { target, from, to, seconds, megabytes, folder } = JSON.parse(process.argv[2]);
const say = (line: object) => writeSync(1, `${JSON.stringify(line)}\n`);

// The budget is in CPU time, so that a busy machine fails no case.
const WATCH = `
  const { current, seconds, megabytes } = require('node:worker_threads').workerData;
  let [seed, start] = [-1, 0];
  setInterval(() => {
    const used = process.cpuUsage().user / 1e6;
    if (Atomics.load(current, 0) !== seed) [seed, start] = [Atomics.load(current, 0), used];
    const fault = used - start > seconds ? 'ran past ' + seconds + ' s' : process.memoryUsage.rss() > 1e6 * megabytes && 'took over ' + megabytes + ' MB';
    if (!fault) return;
    require('node:fs').writeSync(2, fault);
    process.kill(process.pid, 'SIGKILL');
  }, 50);`;
const current = new Int32Array(new SharedArrayBuffer(4));
new Worker(WATCH, { eval: true, execArgv: [], workerData: { current, seconds, megabytes } }).unref();

/** Words that betray a slip in a message, unless the input has them or it quotes an exception. */
const SLIPS = /(?<!Error: .*)\bundefined\b(?! entity)|\[object /;

for (let seed = from; seed < Math.min(to, TARGETS[target].count ?? to); seed++) {
  // What one large input leaves is not the next one's.
  if (process.memoryUsage.rss() > 5e5 * megabytes) gc();
  Atomics.store(current, 0, seed);
  const { about, input, run } = TARGETS[target](new Random(seed), folder, seed);
  writeFileSync(join(folder, 'input'), input);
  say({ seed, about });
  try {
    await run((more) => say({ seed, about: `${about}: ${more}` }));
    say({ ending: 'result' });
  } catch (error) {
    const slip = SLIPS.exec(error.message)?.[0];
    if (error instanceof Refusal && (!slip || Buffer.from(input).includes(slip))) say({ ending: 'refusal' });
    else {
      writeFileSync(join(folder, `${target}-${seed}`), input);
      say({ ending: 'fault', fault: String(error.stack).split('\n').slice(0, 5).join('\n') });
    }
  }
}
process.exit(0);
