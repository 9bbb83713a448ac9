/** Solves every study of a meshed project, for the command line and the library. */
import type { ProjectDocument } from '../formats/project-file.ts';
import type { Study } from '../model/model.ts';
import type { Results, Run, StudyResult } from '../model/results.ts';
import type { MeshedModel, Solution } from '../studies/method.ts';
import { solvedStudy } from '../studies/saved.ts';
import { vetStudy } from '../studies/solve.ts';

export interface Solving {
  /** For the first checks, whose progress is not worth showing. */
  readonly quiet: Run;
  solve(study: Study): Promise<Solution>;
}

/** Also puts each solution into the document. */
export async function solveStudies(document: ProjectDocument, meshed: MeshedModel, { quiet, solve }: Solving): Promise<Results> {
  const { studies } = meshed.model;
  // A study that is ill posed or too large is refused now, not after those before it have been solved.
  for (const study of studies.slice(1)) await vetStudy(meshed, study, quiet);
  const results: [string, StudyResult][] = [];
  for (const study of studies) {
    const solution = await solve(study);
    document.solved.set(study.name, solvedStudy(document.project, study, solution));
    results.push([study.name, solution.result]);
  }
  return { studies: Object.fromEntries(results) };
}
