import { setImmediate } from 'node:timers/promises';

/** A function for a long loop to await in each turn. Now and then it lets a cancel arrive, and throws if one has. */
export function pacer(signal: AbortSignal): () => Promise<void> {
  let rested = performance.now();
  return async () => {
    if (performance.now() - rested < 50) return;
    await setImmediate();
    signal.throwIfAborted();
    rested = performance.now();
  };
}
