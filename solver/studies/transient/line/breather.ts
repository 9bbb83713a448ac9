/** Turns of the event loop within a march on one thread. */
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Run } from '../../../model/results.ts';

const MILLISECONDS_A_TURN = 40;

/** Lets progress out and a cancel in, now and then. */
export function breather(run: Run, stage: string): (fraction: number) => Promise<void> {
  let turnStart = performance.now();
  return async (fraction) => {
    if (performance.now() - turnStart < MILLISECONDS_A_TURN) return;
    run.progress({ stage, fraction });
    await nextTurn();
    run.signal.throwIfAborted();
    turnStart = performance.now();
  };
}
