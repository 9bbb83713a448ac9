/** The worker threads of a sweep, each of which takes whole samples. */
import { Worker } from 'node:worker_threads';
import { builtFile } from '../../numerics/wasm.ts';

/** With Node's usual 48 MB much of a sample's garbage outlives the quick collections, which then take a fifth of the time. */
const YOUNG_MEGABYTES = 192;
/** The time that a busy worker has to end a program that it started. */
const GRACE_MILLISECONDS = 300;

export const startSampler = (workerData: object): Worker =>
  new Worker(builtFile('sampler.js'), { execArgv: [], workerData, resourceLimits: { maxYoungGenerationSizeMb: YOUNG_MEGABYTES } });

export function stopSampler(worker: Worker, isBusy: boolean): void {
  worker.on('error', () => undefined).postMessage('stop');
  setTimeout(() => void worker.terminate(), isBusy ? GRACE_MILLISECONDS : 0);
}
