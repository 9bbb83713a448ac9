/**
 * A sweep's samples as a Slurm job array. Its folder, which all nodes share, holds the project, a plan for each job, the tasks'
 * logs and a shelf of finished samples. The sweep is then put together from that shelf, as one that resumes would be.
 * A reduced basis has an array for each of its larger steps, whose order lies in a file, with a shelf of its own.
 */
import { randomUUID } from 'node:crypto';
import { mkdir, readFile, rm, rmdir } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { logsIn } from '../../formats/logs.ts';
import { refuseFileError, replaceFile } from '../../formats/project-file-disk.ts';
import { type ProjectDocument, readProjectFile, writeProjectFile } from '../../formats/project-file.ts';
import type { Study } from '../../model/model.ts';
import { counted } from '../../model/places.ts';
import { refuse } from '../../model/refusal.ts';
import { resolveModel } from '../../model/resolve.ts';
import type { Run } from '../../model/results.ts';
import { range } from '../../numerics/arrays.ts';
import type { MeshedModel, Solution } from '../../studies/method.ts';
import { SOLVER, solveStudy } from '../../studies/solve.ts';
import { mayReduce } from '../../studies/sweeps/choose.ts';
import { Bench } from '../../studies/sweeps/reduced/bench.ts';
import { call, type Farm, type Order } from '../../studies/sweeps/reduced/crew.ts';
import { digestOf } from '../../studies/sweeps/reduced/journal.ts';
import { solveReducedSweep } from '../../studies/sweeps/reduced/sweep.ts';
import { type Outcome, Sampler } from '../../studies/sweeps/samples.ts';
import { Shelf, sweepKey } from '../../studies/sweeps/shelf.ts';
import { awaitJob, mostTasks, ON_SLURM, submit } from './commands.ts';

export interface Cluster {
  /** All nodes must see it under this name. */
  readonly folder: string;
  readonly tasks: number;
  /** For each task. */
  readonly threads: number;
  /** Further words for sbatch. */
  readonly options: readonly string[];
  /** Node, and the script of this command. */
  readonly command: readonly string[];
  say(line: string): void;
}

interface Plan {
  readonly study: string;
  /** The file of a reduced basis's order. */
  readonly order?: string;
  /** The samples of each task. */
  readonly tasks: readonly (readonly number[])[];
}

const [PROJECT, SAMPLES, SCRIPT] = ['model.greenfield', 'samples', 'task.sh'];
const MOST_JOBS = 4;

const shelfOf = (folder: string, { order }: Pick<Plan, 'order' | 'study'>): Shelf =>
  new Shelf(join(folder, order ? `${order}-${SAMPLES}` : SAMPLES));

/** Solves one task's samples of a plan. */
export async function solveTask(planFile: string, task: number, run: Run): Promise<void> {
  const [folder, plan] = [dirname(planFile), JSON.parse(await readFile(planFile, 'utf8')) as Plan];
  const { project, files } = await readProjectFile(join(folder, PROJECT));
  const [{ sweep, sweptProject }] = resolveModel(project, undefined, plan.study, logsIn(files)).studies;
  const [shelf, sampler] = [shelfOf(folder, plan), new Sampler(SOLVER, files, run)];
  const bench = new Bench({ project: sweptProject!, study: plan.study, files }, SOLVER, run);
  const order = plan.order ? (deserialize(await readFile(join(folder, plan.order))) as Order) : undefined;
  const solve = async (index: number): Promise<Outcome & { readonly outcome?: unknown }> =>
    order ? { outcome: await call(bench, order.step, order.calls[index]) } : sampler.solve(sweep![index].resolve);
  const done = await shelf.contents();
  try {
    if (order) await bench.prepare(order.setup!);
    for (const index of plan.tasks[task].filter((each) => !done.has(each))) await shelf.add(index, await solve(index));
  } finally {
    bench.close();
    await shelf.flush();
  }
}

async function prepareFolder(folder: string, { project, files }: ProjectDocument): Promise<void> {
  try {
    await mkdir(folder, { recursive: true, mode: 0o700 });
    await replaceFile(join(folder, SCRIPT), '#!/bin/sh\nexec "$@"\n');
  } catch (error) {
    refuseFileError(error, 'write', folder, ON_SLURM);
  }
  await writeProjectFile(join(folder, PROJECT), { project, files, solved: new Map() });
}

/** Submits jobs until the work's shelf has all its samples. */
async function fillShelf(folder: string, work: Omit<Plan, 'tasks'>, total: number, cluster: Cluster, run: Run): Promise<Shelf> {
  const [shelf, most] = [shelfOf(folder, work), Math.min(cluster.tasks, await mostTasks())];
  for (let jobs = 0; ; jobs++) {
    const done = await shelf.contents();
    const left = range(total).filter((index) => !done.has(index));
    if (left.length === 0) break;
    if (jobs === MOST_JOBS)
      refuse(
        ON_SLURM,
        `After ${MOST_JOBS} jobs, ${counted(left.length, 'sample')} still failed. The tasks' logs are in ${folder}. Mend the cause, such as too little time or memory, and run this again: finished samples are kept.`,
      );
    const count = Math.min(most, left.length);
    const plan: Plan = {
      ...work,
      tasks: range(count).map((task) =>
        left.slice(Math.floor((task * left.length) / count), Math.floor(((task + 1) * left.length) / count)),
      ),
    };
    const planFile = join(folder, `plan-${randomUUID()}.json`);
    await replaceFile(planFile, JSON.stringify(plan));
    const placing = [`--array=0-${count - 1}`, `--chdir=${folder}`, '--output=%A_%a.log', `--cpus-per-task=${cluster.threads}`];
    const job = await submit([
      '--job-name=greenfield',
      ...cluster.options,
      ...placing,
      join(folder, SCRIPT),
      ...cluster.command,
      'slurm-task',
      planFile,
      '--threads',
      String(cluster.threads),
    ]);
    cluster.say(
      `job ${job} has ${counted(count, 'task')} for ${counted(left.length, 'sample')}${jobs > 0 ? ', which earlier tasks did not finish' : ''}`,
    );
    await awaitJob(job, run.signal, async (running, waiting) => {
      const { size } = await shelf.contents();
      run.progress({
        stage: `${size} of ${total} samples, ${running} tasks running and ${waiting} waiting`,
        fraction: size / total,
      });
    });
  }
  return shelf;
}

/** An order is named by its content, so that a sweep that is run again finds what was done of it. */
function farmOf(folder: string, study: string, cluster: Cluster, run: Run): Farm {
  return async (given) => {
    const order = `order-${digestOf(given)}`;
    await replaceFile(join(folder, order), serialize(given));
    const shelf = await fillShelf(folder, { study, order }, given.calls.length, cluster, run);
    const [batches, outcomes] = [await shelf.contents(), [] as unknown[]];
    for (const index of given.calls.keys()) {
      const kept = (await shelf.read(batches.get(index)!, index)) as { readonly outcome?: unknown } | undefined;
      if (!kept) await shelf.clear();
      outcomes.push(kept?.outcome ?? refuse(ON_SLURM, `A file of samples in ${folder} was damaged. Run this again.`));
    }
    return outcomes;
  };
}

/** The document's project is the one that was resolved. */
export async function solveOnSlurm(
  document: ProjectDocument,
  meshed: MeshedModel,
  study: Study,
  cluster: Cluster,
  run: Run,
): Promise<Solution> {
  const [start, work] = [performance.now(), { study: study.name }];
  await mostTasks();
  const folder = resolve(cluster.folder, (await sweepKey(study, meshed.files)).slice(0, 16));
  await prepareFolder(folder, document);
  const farm = farmOf(folder, study.name, cluster, run);
  const reduced = mayReduce(meshed, study, SOLVER) ? await solveReducedSweep(meshed, study, run, SOLVER, farm) : undefined;
  if (!reduced) await fillShelf(folder, work, study.sweep!.length, cluster, run);
  const { result, stored } = reduced ?? (await solveStudy(meshed, study, { ...run, sampleFolder: join(folder, SAMPLES) }));
  await rm(folder, { recursive: true, force: true });
  await rmdir(cluster.folder).catch(() => undefined);
  return { result: { ...result, seconds: (performance.now() - start) / 1000 }, stored };
}
