/** Runs requests side by side, each with its progress and its cancel, and turns every ending into an outcome. */
import { randomUUID } from 'node:crypto';
import { availableParallelism } from 'node:os';
import {
  type FromSolver,
  type Handle,
  type Held,
  type Outcome,
  type Request,
  solutionsIn,
  type ToSolver,
} from '../../model/messages.ts';
import { outcomeOfError } from '../../model/outcome.ts';
import type { CoarsePicture, Progress, Run, StoredSolution } from '../../model/results.ts';
import { sumOf } from '../../numerics/arrays.ts';
import { allowanceFor } from '../allowance.ts';
import { asRefusal, RESULTS } from '../readout/damage.ts';
import type { Watchdog } from '../watchdog.ts';
import { createOperations } from './operations.ts';

/** The pause between reports grows with a job's age: with no graphics card, each repaint takes time from the solve. */
const pauseAfter = (milliseconds: number): number => Math.min(2000, Math.max(100, milliseconds / 50));

/** Passes on every new stage and pass, but only some of the steps within one. */
function thinned(report: (progress: Progress) => void): (progress: Progress) => void {
  const start = performance.now();
  let last = { stage: '', passes: 0, time: 0 };
  return (progress) => {
    const next = { stage: progress.stage, passes: progress.passes?.length ?? last.passes, time: performance.now() };
    if (next.stage === last.stage && next.passes === last.passes && next.time - last.time < pauseAfter(next.time - start)) return;
    last = next;
    report(progress);
  };
}

interface Job {
  readonly controller: AbortController;
  readonly solutions: readonly StoredSolution[];
  /** Of a grid that it asks for. */
  readonly nodes: number;
}

interface Settings {
  readonly threads?: number;
  readonly watchdog?: Pick<Watchdog, 'allow'>;
}

export function createService(
  post: (message: FromSolver) => void,
  { threads = availableParallelism(), watchdog }: Settings = {},
): (message: ToSolver) => void {
  const held = new Map<Handle, Held>();
  const running = new Map<number, Job>();
  const operations = createOperations(held, (value) => {
    const handle = randomUUID();
    post({ kind: 'keep', handle, value });
    return handle;
  });

  /** Not while other work goes on, such as the meshing of a large import, whose needs no solution's size tells. */
  function watch(): void {
    const all = [...running.values()].map(({ solutions }) => solutions);
    const isOnlyReading = all.length > 0 && all.every(({ length }) => length > 0);
    watchdog?.allow(
      isOnlyReading
        ? allowanceFor(
            [...new Set(all.flat())],
            threads,
            sumOf(running.values(), ({ nodes }) => nodes),
          )
        : undefined,
    );
  }

  async function answer(request: Request): Promise<void> {
    const [{ id, operation, input }, controller] = [request, new AbortController()];
    const solutions = solutionsIn(request).map((handle) => held.get(handle) as StoredSolution);
    running.set(id, { controller, solutions, nodes: 'nodes' in input ? input.nodes : 0 });
    watch();
    const progress = thinned((report) => post({ kind: 'progress', id, progress: report }));
    const showCoarse = (coarse: CoarsePicture): void => post({ kind: 'progress', id, progress: { stage: 'Assembling', coarse } });
    const run: Run = { signal: controller.signal, threads, progress, showCoarse };
    let outcome: Outcome<unknown>;
    try {
      outcome = { status: 'done', answer: await operations[operation](input as never, run) };
    } catch (error) {
      outcome = controller.signal.aborted
        ? { status: 'cancelled' }
        : outcomeOfError(solutions.length > 0 ? asRefusal(error, RESULTS) : error);
    }
    running.delete(id);
    watch();
    post({ kind: 'outcome', id, outcome });
  }

  return (message) => {
    if (message.kind === 'keep') held.set(message.handle, message.value);
    else if (message.kind === 'forget') held.delete(message.handle);
    else if (message.kind === 'cancel') running.get(message.id)?.controller.abort();
    else void answer(message.request);
  };
}
