/** Whole samples on worker threads, a thread each. */
import { once } from 'node:events';
import { parentPort, type Worker, workerData } from 'node:worker_threads';
import { logsIn } from '../../formats/logs.ts';
import type { ProjectFiles, Study } from '../../model/model.ts';
import type { Project } from '../../model/project.ts';
import { resolveModel } from '../../model/resolve.ts';
import type { Run } from '../../model/results.ts';
import { range } from '../../numerics/arrays.ts';
import { lightened, type Outcome, Sampler, type Solver } from './samples.ts';
import { startSampler, stopSampler } from './workers.ts';

interface Brief {
  readonly project: Project;
  readonly study: string;
  readonly files: ProjectFiles;
}

type Order = { readonly index: number; readonly formulas: ReadonlyMap<string, string> } | 'stop';

/** No worker gets further than this ahead of the sample that is awaited. */
const MOST_AHEAD = 200;

export class Pool {
  private readonly workers: Worker[];
  private readonly idle: Worker[];
  private readonly study: Study;
  private readonly signal: AbortSignal;
  private readonly queue: number[];
  private readonly started = new Map<number, Promise<Outcome>>();

  /** The samples must then be asked for in this order. */
  constructor(study: Study, files: ProjectFiles, indices: readonly number[], { threads, signal }: Run) {
    const brief: Brief = { project: study.sweptProject!, study: study.name, files };
    this.workers = range(Math.min(threads, indices.length)).map(() => startSampler(brief));
    [this.idle, this.study, this.signal, this.queue] = [[...this.workers], study, signal, indices.toReversed()];
  }

  private dispatch(): void {
    while (this.idle.length > 0 && this.queue.length > 0 && this.started.size < MOST_AHEAD + this.workers.length) {
      const [worker, index] = [this.idle.pop()!, this.queue.pop()!];
      worker.postMessage({ index, formulas: this.study.sweep![index].formulas } satisfies Order);
      const outcome = once(worker, 'message', { signal: this.signal }).then(([message]) => {
        this.idle.push(worker);
        this.dispatch();
        return message as Outcome;
      });
      // A failure is thrown when its sample's turn comes.
      outcome.catch(() => undefined);
      this.started.set(index, outcome);
    }
  }

  async take(index: number): Promise<Outcome> {
    this.dispatch();
    try {
      return await this.started.get(index)!;
    } finally {
      this.started.delete(index);
      this.signal.throwIfAborted();
    }
  }

  close(): void {
    this.queue.length = 0;
    for (const worker of this.workers) stopSampler(worker, !this.idle.includes(worker));
  }
}

/** The life of a worker. */
export function serveSamples(solver: Solver): void {
  const [{ project, study, files }, controller] = [workerData as Brief, new AbortController()];
  const [sampler, logs] = [new Sampler(solver, files, { signal: controller.signal, threads: 1 }), logsIn(files)];
  parentPort!.on('message', async (order: Order) => {
    if (order === 'stop') return controller.abort();
    parentPort!.postMessage(lightened(await sampler.solve(() => resolveModel(project, order.formulas, study, logs)), order.index));
  });
}
