/** `greenfield solve`. */
import { refuse } from '../../model/refusal.ts';
import type { Solution } from '../../studies/method.ts';
import { solveStudy } from '../../studies/solve.ts';
import { checkOutput, surfaceNamesOf, writeOutput } from '../output.ts';
import { solveOnSlurm } from '../slurm/array.ts';
import { solveStudies } from '../solving.ts';
import { clusterOf } from './cluster.ts';
import { flagOrigin, folderOptionsOf, threadsOf, type Flags } from './flags.ts';
import { prepare } from './prepare.ts';
import { quietRun, withProgress } from './progress.ts';
import { printResults } from './tables.ts';
import { printLines, type Terminal } from './terminal.ts';

export async function solve(file: string, flags: Flags, terminal: Terminal): Promise<number> {
  const { out } = flags;
  const [threads, options, cluster] = [threadsOf(flags), folderOptionsOf(flags), clusterOf(file, flags)];
  if (out !== undefined) await checkOutput(out, flagOrigin('--out'));
  const { document, meshed } = await prepare(file, flags, terminal, true);
  if (cluster && !meshed.model.studies.some(({ sweep }) => sweep))
    refuse(
      flagOrigin('--on'),
      'Slurm shares out the samples of a sweep, and no study has one. Add a "sweep", or run this command in a job of your own.',
    );
  const results = await solveStudies(document, meshed, {
    quiet: quietRun(terminal, threads),
    solve(study): Promise<Solution> {
      const say = (line: string): void => printLines(terminal.error, [`${study.name}: ${line}`]);
      return withProgress(terminal, study.name, threads, (run) =>
        cluster && study.sweep ? solveOnSlurm(document, meshed, study, { ...cluster, say }, run) : solveStudy(meshed, study, run),
      );
    },
  });
  // Printed first, so that a full disk does not cost the answer.
  const status = printResults(terminal, results, flags.json);
  if (out !== undefined) {
    printLines(terminal.error, [
      await withProgress(terminal, out, threads, (run) =>
        writeOutput(out, file, document, results, run, { ...options, names: surfaceNamesOf(meshed) }),
      ),
    ]);
  }
  return status;
}
