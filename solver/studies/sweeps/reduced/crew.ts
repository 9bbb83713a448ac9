/** Runs one step of a reduced sweep for many samples: on this thread, and once that would pay, on worker threads with a bench each. */
import { once } from 'node:events';
import { parentPort, type Worker } from 'node:worker_threads';
import type { Run } from '../../../model/results.ts';
import { range, sumOf } from '../../../numerics/arrays.ts';
import type { Solver } from '../samples.ts';
import { startSampler, stopSampler } from '../workers.ts';
import { Bench, type Brief, type Setup } from './bench.ts';
import { digestOf, type Journal } from './journal.ts';

type Step = 'refine' | 'survey' | 'solve' | 'project' | 'reduce' | 'answer';
type Outcome<Name extends Step> = Awaited<ReturnType<Bench[Name]>>;

export interface Order {
  /** Undefined where the bench has it already. */
  readonly setup?: Setup;
  readonly step: Step;
  readonly calls: readonly unknown[][];
}

/** Has an order carried out on other machines. */
export type Farm = (order: Order) => Promise<unknown[]>;

/** A farm takes the steps that build full operators, and the answers, if they are for at least so many samples. */
const FARMED: Readonly<Partial<Record<Step, number>>> = { solve: 8, project: 8, answer: 200 };

/** Less work than this does not pay for starting the workers, or for sending them a new setup. */
const MILLISECONDS_BEFORE_WORKERS = 1500;
const MILLISECONDS_AN_ORDER = 100;
/** The operators of larger systems are built one at a time, by all threads, as several might not fit in memory. */
const MOST_UNKNOWNS_A_WORKER = 4000;

export const call = (bench: Bench, step: Step, values: readonly unknown[]): Promise<unknown> =>
  (bench[step] as (...values: readonly unknown[]) => Promise<unknown>)(...values);

export class Crew {
  readonly bench: Bench;
  /** The samples whose full solve or answer came from the journal, by their formulas. */
  readonly resumed = new Set<string>();
  private readonly brief: Brief;
  private readonly run: Run;
  private readonly journal: Journal;
  private readonly farm: Farm | undefined;
  /** With the setup that each has. */
  private readonly workers = new Map<Worker, Setup | undefined>();
  private setup: Setup | undefined;

  constructor(brief: Brief, solver: Solver, run: Run, journal: Journal, farm?: Farm) {
    [this.brief, this.run, this.journal, this.farm] = [brief, run, journal, farm];
    this.bench = new Bench(brief, solver, run);
  }

  async prepare(setup: Setup): Promise<void> {
    await this.bench.prepare((this.setup = setup));
  }

  /** The outcomes do not depend on who computes them, or on whether an earlier run did. */
  async map<Name extends Step>(stage: string, step: Name, calls: readonly Parameters<Bench[Name]>[]): Promise<Outcome<Name>[]> {
    const ofSetup = digestOf(this.setup);
    const names = calls.map((values) => digestOf([ofSetup, step, values]));
    const outcomes = names.map((name) => this.journal.recall(name));
    const left = range(calls.length).filter((index) => outcomes[index] === undefined);
    if (step === 'solve' || step === 'answer')
      calls.forEach(([formulas], index) => outcomes[index] && this.resumed.add(JSON.stringify(formulas)));
    let done = calls.length - left.length;
    const report = (): void => this.run.progress({ stage, fraction: done / calls.length });
    if (left.length > 0) report();
    const order = { step, calls: left.map((index) => calls[index]) };
    await this.carryOut(order, async (first, own) => {
      for (const [place, outcome] of own.entries()) {
        outcomes[left[first + place]] = outcome;
        await this.journal.add(names[left[first + place]], outcome);
      }
      done += own.length;
      report();
    });
    return outcomes as Outcome<Name>[];
  }

  /** `take` gets the outcomes of a run of calls, from the first. */
  private async carryOut({ step, calls }: Order, take: (first: number, outcomes: unknown[]) => Promise<void>): Promise<void> {
    if (this.farm && calls.length >= (FARMED[step] ?? Infinity))
      return take(0, await this.farm({ setup: this.setup, step, calls }));
    let [next, each] = [0, Infinity];
    const isLarge =
      (step === 'solve' || step === 'project') && sumOf(this.bench.family.blocks, (size) => size) > MOST_UNKNOWNS_A_WORKER;
    // The least time is taken, as the first calls are mostly compiling.
    const wouldPay = (): boolean => next > 1 && each * (calls.length - next) > MILLISECONDS_BEFORE_WORKERS;
    for (; next < calls.length && (this.run.threads < 2 || isLarge || !wouldPay()); next++) {
      const start = performance.now();
      const outcome = await call(this.bench, step, calls[next]);
      each = Math.min(each, performance.now() - start);
      await take(next, [outcome]);
    }
    if (next === calls.length) return;
    this.bench.close();
    while (this.workers.size < this.run.threads) this.workers.set(startSampler({ ...this.brief, isReduced: true }), undefined);
    const serve = async (worker: Worker): Promise<void> => {
      while (next < calls.length) {
        const [first, count] = [next, Math.ceil(MILLISECONDS_AN_ORDER / Math.max(each, 1))];
        next += count;
        const setup = this.workers.get(worker) === this.setup ? undefined : this.setup;
        this.workers.set(worker, this.setup);
        worker.postMessage({ setup, step, calls: calls.slice(first, first + count) } satisfies Order);
        const [own] = (await once(worker, 'message', { signal: this.run.signal })) as [unknown[]];
        await take(first, own);
      }
    };
    await Promise.all([...this.workers.keys()].map(serve)).finally(() => {
      next = calls.length;
      this.run.signal.throwIfAborted();
    });
  }

  close(): void {
    this.bench.close();
    for (const worker of this.workers.keys()) stopSampler(worker, this.run.signal.aborted);
  }
}

/** The life of a worker. */
export function serveBench(brief: Brief, solver: Solver): void {
  const controller = new AbortController();
  const bench = new Bench(brief, solver, { signal: controller.signal, threads: 1 });
  parentPort!.on('message', async (order: Order | 'stop') => {
    if (order === 'stop') return controller.abort();
    if (order.setup) await bench.prepare(order.setup);
    const outcomes: unknown[] = [];
    for (const values of order.calls) outcomes.push(await call(bench, order.step, values));
    parentPort!.postMessage(outcomes);
  });
}
