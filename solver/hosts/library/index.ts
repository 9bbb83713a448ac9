/** What `import ... from 'greenfield'` gives. Its names and arguments are a contract. */
import { availableParallelism } from 'node:os';
import { consentBy, OUTSIDE_RULES } from '../../formats/project-file-named.ts';
import { type ProjectDocument, readProjectFile } from '../../formats/project-file.ts';
import { listed, originOf, quoted, valueAt } from '../../model/places.ts';
import { fileMentions, parseProject } from '../../model/project.ts';
import { published } from '../../model/published.ts';
import { refuse } from '../../model/refusal.ts';
import type { Run } from '../../model/results.ts';
import { meshModel, solveStudy } from '../../studies/solve.ts';
import { checkOutput, surfaceNamesOf, writeOutput } from '../output.ts';
import { MOST_THREADS, posed } from '../posed.ts';
import { solveStudies } from '../solving.ts';
import type { Project, Results, SolveOptions } from './types.ts';

export { type Fault, Refusal } from '../../model/refusal.ts';
export type { Complex, Numbers, Quantity } from '../../model/results.ts';
export type * from './types.ts';

const option = (name: keyof SolveOptions): { path: []; place: string } => ({ path: [], place: `options.${name}` });

/** A copy, so that the caller may change the object while it is being solved. */
function documentOf(given: Project, contents: SolveOptions['files']): ProjectDocument {
  const project = structuredClone(parseProject(given));
  const files = fileMentions(project).map(({ file, path }): [string, Uint8Array] => {
    const bytes = valueAt(contents, [file]);
    if (bytes instanceof Uint8Array) return [file, bytes];
    const cure = 'Give its bytes in options.files, or solve the project by its path.';
    return refuse(originOf(project, path), `The file ${quoted(file)} was not given. ${cure}`);
  });
  return { project, files: new Map(files), solved: new Map() };
}

/**
 * Solves a project, which is an object or the path of a model.json or model.greenfield. Bad input rejects with a `Refusal`.
 * A tolerance that is not met does not reject: see each study's `status`.
 */
export async function solve(project: Project | string, options: SolveOptions = {}): Promise<Results> {
  const { parameters = {}, threads = availableParallelism(), signal = new AbortController().signal, out } = options;
  if (!Number.isInteger(threads) || threads < 1 || (options.threads ?? 1) > MOST_THREADS)
    refuse(option('threads'), `This is not a number of threads. Give a whole number from 1 to ${MOST_THREADS}.`);
  signal.throwIfAborted();
  const runOf = (study?: string): Run => ({
    signal,
    threads,
    progress: ({ stage, fraction }): void => options.onProgress?.({ study, stage, fraction }),
  });
  const overrides = new Map(Object.entries(parameters).map(([name, value]) => [name, String(value)]));
  if (options.outsideFiles !== undefined && !OUTSIDE_RULES.includes(options.outsideFiles))
    refuse(option('outsideFiles'), `This is not a rule. Give one of ${listed(OUTSIDE_RULES)}.`);
  const consent = consentBy(options.outsideFiles, "set options.outsideFiles to 'allow'");
  const given = typeof project === 'string' ? await readProjectFile(project, { consent }) : documentOf(project, options.files);
  if (out !== undefined) await checkOutput(out, option('out'));
  const { document, model } = posed(given, { study: options.study, studyOrigin: option('study'), overrides, needsStudy: true });
  const meshed = await meshModel(model, document.files, runOf());
  const results = await solveStudies(document, meshed, {
    quiet: { signal, threads, progress: (): void => {} },
    solve: (study) => solveStudy(meshed, study, runOf(study.name)),
  });
  const title = typeof project === 'string' ? project : 'Project';
  if (out !== undefined) await writeOutput(out, title, document, results, runOf(), { names: surfaceNamesOf(meshed) });
  // Through text, which drops the keys that are undefined.
  return JSON.parse(JSON.stringify(published(results))) as Results;
}
