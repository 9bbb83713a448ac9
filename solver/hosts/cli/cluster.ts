/** `greenfield solve --on slurm`, and the hidden command that its tasks run. */
import { resolve } from 'node:path';
import { quoted } from '../../model/places.ts';
import { refuse } from '../../model/refusal.ts';
import { type Cluster, solveTask } from '../slurm/array.ts';
import { flagOrigin, type Flags, threadsOf } from './flags.ts';
import { quietRun } from './progress.ts';
import { EXIT, type Terminal } from './terminal.ts';

const USUAL_TASKS = 100;

/** Undefined for a run on this machine. */
export function clusterOf(file: string, flags: Flags): Omit<Cluster, 'say'> | undefined {
  const { on = 'local', tasks = String(USUAL_TASKS), sharedFolder = `${file}.slurm`, sbatch = [] } = flags;
  if (on !== 'local' && on !== 'slurm') refuse(flagOrigin('--on'), `${quoted(on)} is no place to solve. Give local or slurm.`);
  if (on === 'local') {
    if (flags.tasks ?? flags.sharedFolder ?? flags.sbatch)
      refuse(flagOrigin('--on'), '--tasks, --shared-folder and --sbatch are for a cluster. Add --on slurm.');
    return undefined;
  }
  if (!/^[1-9]\d{0,6}$/.test(tasks))
    refuse(flagOrigin('--tasks'), `${quoted(tasks)} is not a number of tasks. Give a whole number, 1 or more.`);
  const stray = sbatch.find((word) => !/^--[a-z]/.test(word));
  if (stray !== undefined)
    refuse(
      flagOrigin('--sbatch'),
      `${quoted(stray)} is not a long option of sbatch. Write one such as --sbatch=--partition=short.`,
    );
  return {
    folder: sharedFolder,
    tasks: Number(tasks),
    threads: threadsOf(flags) ?? 1,
    options: sbatch,
    // The installed command is Electron run as Node, and sbatch may be told to pass on no variables.
    command: [
      ...(process.versions.electron ? ['/usr/bin/env', 'ELECTRON_RUN_AS_NODE=1'] : []),
      process.execPath,
      resolve(process.argv[1]),
    ],
  };
}

export async function slurmTask(planFile: string, flags: Flags, terminal: Terminal): Promise<number> {
  const task = process.env.SLURM_ARRAY_TASK_ID;
  if (task === undefined) refuse(flagOrigin('slurm-task'), 'Only the tasks of "greenfield solve --on slurm" run this command.');
  await solveTask(planFile, Number(task), quietRun(terminal, threadsOf(flags)));
  return EXIT.done;
}
