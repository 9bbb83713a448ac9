/** `greenfield results`. */
import { logsIn } from '../../formats/logs.ts';
import { isProjectPath } from '../../formats/project-file-named.ts';
import { readProjectDraft, type ProjectDocument, type SolvedStudy } from '../../formats/project-file.ts';
import type { SteppedResult } from '../../model/datasets.ts';
import { studyFingerprint } from '../../model/fingerprint.ts';
import type { Probe } from '../../model/model.ts';
import type { SurfaceNames } from '../../model/operations/results.ts';
import { quoted, suggestion } from '../../model/places.ts';
import { parseProject, type Project } from '../../model/project.ts';
import { refuse, Refusal } from '../../model/refusal.ts';
import { resolveModel, resolveProbes } from '../../model/resolve.ts';
import type { Run, StudyResult } from '../../model/results.ts';
import { resultWithProbes } from '../../studies/saved.ts';
import { meshModel } from '../../studies/solve.ts';
import { allowanceFor } from '../allowance.ts';
import { checkOutput, type FolderOptions, surfaceNamesOf, writeOutput } from '../output.ts';
import { asRefusal } from '../readout/damage.ts';
import { flagOrigin, folderOptionsOf, probesOf, threadsOf, type Flags } from './flags.ts';
import { quietRun, withProgress } from './progress.ts';
import { printResults } from './tables.ts';
import { printLines, type Terminal } from './terminal.ts';

const STALE = 'This result is stale: the project has changed since it was solved. Solve it again.';

/** Why the project fails the schema, if it does. A half-finished project still shows its results, but a bad probe is refused. */
function schemaFault(project: Project): string | undefined {
  try {
    parseProject(project);
    return undefined;
  } catch (error) {
    if (!(error instanceof Refusal) || error.faults.some(({ path }) => path[2] === 'probes')) throw error;
    return new Refusal(error.faults.slice(0, 1)).message;
  }
}

async function currentResult(
  project: Project,
  name: string,
  solved: SolvedStudy,
  extra: readonly Probe[],
  run: Run,
): Promise<StudyResult> {
  const stale = solved.fingerprint !== studyFingerprint(project, name);
  const fault = schemaFault(project);
  if (!stale && !fault) {
    const listed = resolveProbes(project, name).filter((probe) => !extra.some((other) => other.name === probe.name));
    return resultWithProbes(solved, [...listed, ...extra], run);
  }
  // The project's probes may belong to another model than the one that was solved, so the stored ones stand.
  const [stored, added]: SteppedResult[] = [solved.result, await resultWithProbes(solved, extra, run)];
  const probes = { ...stored.probes, ...added.probes };
  const steps = stored.steps?.map((step, index) => ({ ...step, probes: { ...step.probes, ...added.steps![index].probes } }));
  const warning = stale ? STALE : `The probes are those of the solve, as the project has a fault. ${fault}`;
  return {
    ...solved.result,
    probes,
    ...(steps && { steps }),
    warnings: [warning, ...solved.result.warnings],
    ...(stale && { stale }),
  };
}

/** A project that no longer meshes still gets its report, without the pictures of its materials and conditions. */
async function namesIn({ project, files }: ProjectDocument, run: Run): Promise<SurfaceNames | undefined> {
  try {
    return surfaceNamesOf(await meshModel(resolveModel(parseProject(project), undefined, undefined, logsIn(files)), files, run));
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

interface Reading {
  readonly file: string;
  readonly document: ProjectDocument;
  readonly extra: readonly Probe[];
  readonly threads: number | undefined;
  readonly options: FolderOptions;
}

async function present({ file, document, extra, threads, options }: Reading, flags: Flags, terminal: Terminal): Promise<number> {
  const [{ project, solved }, { out }] = [document, flags];
  const allowance = allowanceFor(
    [...solved.values()].map(({ stored }) => stored),
    quietRun(terminal, threads).threads,
    solved.size * (options.nodes ?? 0),
  );
  terminal.watchdog?.allow(allowance);
  const studies: [string, StudyResult][] = [];
  for (const [name, study] of solved) {
    if (flags.study !== undefined && name !== flags.study) continue;
    studies.push([name, await withProgress(terminal, name, threads, (run) => currentResult(project, name, study, extra, run))]);
  }
  const unsolved =
    flags.study === undefined && !schemaFault(project) ? (project.studies ?? []).filter(({ name }) => !solved.has(name)) : [];
  printLines(
    terminal.error,
    unsolved.map(({ name }) => `The study ${quoted(name)} has not been solved.`),
  );
  const all = { studies: Object.fromEntries(studies) };
  const status = printResults(terminal, all, flags.json);
  if (out !== undefined) {
    const write = async (run: Run): Promise<string> => {
      // The size of a solution says nothing of what meshing needs.
      terminal.watchdog?.allow(undefined);
      const names = await namesIn(document, run);
      terminal.watchdog?.allow(allowance);
      return writeOutput(out, file, document, all, run, { ...options, names });
    };
    printLines(terminal.error, [await withProgress(terminal, out, threads, write)]);
  }
  return status;
}

export async function results(file: string, flags: Flags, terminal: Terminal): Promise<number> {
  const { out } = flags;
  const [threads, options] = [threadsOf(flags), folderOptionsOf(flags)];
  if (out !== undefined && isProjectPath(out)) refuse(flagOrigin('--out'), 'This command writes no project. Name a folder.');
  if (out !== undefined) await checkOutput(out, flagOrigin('--out'));
  // A JSON project has no results, so nothing outside its folder is of use.
  const document = await readProjectDraft(file, { consent: async () => false });
  const { project, solved } = document;
  if (solved.size === 0) {
    refuse(
      { path: [], place: file },
      'This project holds no results. Solve and save it: greenfield solve FILE --out solved.greenfield',
    );
  }
  if (flags.study !== undefined && !solved.has(flags.study)) {
    refuse(
      flagOrigin('--study'),
      `There is no stored result of a study ${quoted(flags.study)}. ${suggestion(flags.study, [...solved.keys()])}`,
    );
  }
  const extra = probesOf(flags, project);
  try {
    return await present({ file, document, extra, threads, options }, flags, terminal);
  } catch (error) {
    throw terminal.signal.aborted ? error : asRefusal(error, { path: [], place: file });
  } finally {
    terminal.watchdog?.allow(undefined);
  }
}
