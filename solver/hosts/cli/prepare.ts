/** What `solve` and `check` both begin with: read, resolve and mesh. */
import { basename } from 'node:path';
import { consentBy } from '../../formats/project-file-named.ts';
import { readProjectFile, type ProjectDocument } from '../../formats/project-file.ts';
import type { MeshedModel } from '../../studies/method.ts';
import { meshModel } from '../../studies/solve.ts';
import { posed } from '../posed.ts';
import { flagOrigin, overridesOf, threadsOf, type Flags } from './flags.ts';
import { withProgress } from './progress.ts';
import { printLines, type Terminal } from './terminal.ts';

export interface Prepared {
  /** Its project has the values of `--set`. */
  readonly document: ProjectDocument;
  /** Its model has only the study of `--study`, if that is given. */
  readonly meshed: MeshedModel;
}

export async function prepare(file: string, flags: Flags, terminal: Terminal, needsStudy: boolean): Promise<Prepared> {
  const [threads, overrides] = [threadsOf(flags), overridesOf(flags)];
  const choices = { study: flags.study, studyOrigin: flagOrigin('--study'), overrides, needsStudy };
  const consent = consentBy(flags.outsideFiles, 'add --outside-files allow', (path) =>
    printLines(terminal.error, [`Reading ${path}, which is outside the project's folder.`]),
  );
  const { document, model } = posed(await readProjectFile(file, { consent }), choices);
  const meshed = await withProgress(terminal, basename(file), threads, (run) => meshModel(model, document.files, run));
  return { document, meshed };
}
