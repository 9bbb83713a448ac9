/**
 * Ends this process if reading a stored solution runs away, as a damaged one can make it. Only another thread can see that, and
 * nothing gentler stops a loop that never returns. The app and the command line write nothing of a project meanwhile.
 */
import { Worker } from 'node:worker_threads';
import { formatBytes, formatSeconds } from '../model/format.ts';
import { damageWords } from './readout/damage.ts';

export interface Allowance {
  /** By which the process may grow. */
  readonly bytes: number;
  /** That may pass without a turn of the event loop, in which no cancel gets in. */
  readonly seconds: number;
}

const TICK_MILLISECONDS = 50;

/** It counts its own ticks and reads no clock, so that a machine's sleep is not held against the work. */
const WATCHER = `
  const { parentPort, workerData: turns } = require('node:worker_threads');
  let timer;
  parentPort.on('message', (watch) => {
    clearInterval(timer);
    let [seen, stalled] = [-1, 0];
    if (watch) timer = setInterval(() => {
      const now = Atomics.load(turns, 0);
      [seen, stalled] = [now, now === seen ? stalled + 1 : 0];
      const words = stalled > watch.ticks ? watch.ofTime : process.memoryUsage.rss() > watch.bytes && watch.ofMemory;
      if (!words) return;
      try {
        require('node:fs').writeSync(2, words + '\\n');
      } finally {
        process.kill(process.pid, 'SIGKILL');
      }
    }, ${TICK_MILLISECONDS});
  });`;

export class Watchdog {
  private readonly turns = new Int32Array(new SharedArrayBuffer(4));
  private watcher: Worker | undefined;
  private pulse: NodeJS.Timeout | undefined;

  /** From now on, in place of any earlier allowance. Undefined ends the watch. */
  allow(allowance: Allowance | undefined): void {
    clearInterval(this.pulse);
    if (!allowance) return this.watcher?.postMessage(undefined);
    const { bytes, seconds } = allowance;
    this.watcher ??= new Worker(WATCHER, { eval: true, execArgv: [], workerData: this.turns });
    this.watcher.unref();
    this.watcher.postMessage({
      bytes: process.memoryUsage.rss() + bytes,
      ticks: (1000 * seconds) / TICK_MILLISECONDS,
      ofMemory: damageWords(`it takes over ${formatBytes(bytes)} of memory`),
      ofTime: damageWords(`one step of it takes over ${formatSeconds(seconds)}`),
    });
    this.pulse = setInterval(() => Atomics.add(this.turns, 0, 1), TICK_MILLISECONDS).unref();
  }
}
