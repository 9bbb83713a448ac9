/** What the command line and the library write: a saved project, or a folder of files for other programs. */
import { access, constants, stat } from 'node:fs/promises';
import { basename, dirname, resolve } from 'node:path';
import { exportResults, type ExportedFields, type ExportedStudy } from '../formats/export/folder.ts';
import { refuseFileError } from '../formats/project-file-disk.ts';
import { isProjectPath } from '../formats/project-file-named.ts';
import { writeProjectFile, type ProjectDocument } from '../formats/project-file.ts';
import { axisOf, isInSeries, type SteppedResult } from '../model/datasets.ts';
import { SI_UNITS, type UnitChoice } from '../model/display-units.ts';
import { studyFingerprint } from '../model/fingerprint.ts';
import type { SurfaceNames } from '../model/operations/results.ts';
import { valueAt } from '../model/places.ts';
import { type Origin, refuse } from '../model/refusal.ts';
import type { Results, Run } from '../model/results.ts';
import type { MeshedModel } from '../studies/method.ts';
import { openSolution } from '../studies/solve.ts';
import { framesOf } from './readout/films.ts';
import { OpenedSolution } from './readout/opened.ts';
import { illustratedReport } from './readout/report.ts';

/** Refuses, before any time goes into solving, a path that plainly cannot be written. Nothing is made yet. */
export async function checkOutput(path: string, origin: Origin): Promise<void> {
  const cure = 'Name a .greenfield file, or a folder.';
  if (path === '') refuse(origin, `The path is empty. ${cure}`);
  const shown = JSON.stringify(path);
  const status = await stat(path).catch(() => undefined);
  if (status && status.isDirectory() === isProjectPath(path))
    refuse(origin, `${shown} is already a ${status.isDirectory() ? 'folder' : 'file'}. ${cure}`);
  if (!status && /\.(json|csv|vt[kupi]|pvd|html?|pdf|png|cir|zip)$/i.test(path)) {
    refuse(origin, `${shown} would become a folder. ${cure} The folder gets JSON, CSV, VTK and HTML files.`);
  }
  let folder = isProjectPath(path) ? dirname(resolve(path)) : resolve(path);
  const isMissing = (error: NodeJS.ErrnoException): boolean =>
    (error.code === 'ENOENT' && folder !== dirname(folder)) || refuseFileError(error, 'write', path, origin);
  while (await access(`${folder}/.`, constants.W_OK).then(() => false, isMissing)) folder = dirname(folder);
}

export interface FolderOptions {
  /** Of the report. */
  readonly units?: UnitChoice;
  /** About how many nodes of each grid lie in the material. Without it no grid is written. */
  readonly nodes?: number;
  /** With these the report also pictures the materials and the conditions. */
  readonly names?: SurfaceNames;
}

export const surfaceNamesOf = ({ mesh, boundaryFaces }: MeshedModel): SurfaceNames => ({
  boundaryFaces,
  regionBodies: mesh.regions.map(({ body }) => body),
});

/** Gives a sentence on what was written. A folder gets only the studies in `results`. */
export async function writeOutput(
  path: string,
  source: string,
  document: ProjectDocument,
  results: Results,
  run: Run,
  { units = SI_UNITS, nodes, names }: FolderOptions = {},
): Promise<string> {
  if (isProjectPath(path)) {
    await writeProjectFile(path, document);
    return `Saved ${path}`;
  }
  run.progress({ stage: 'Sampling the fields' });
  const fieldsOf = async (opened: OpenedSolution): Promise<ExportedFields> => ({
    surface: opened.surface,
    domain: await opened.domain(run),
    pattern: opened.pattern,
    grid: nodes === undefined ? undefined : await opened.grid(nodes, run),
  });
  async function* stepsOf(
    opened: OpenedSolution,
    times: readonly number[],
    result: SteppedResult,
  ): NonNullable<ExportedStudy['steps']> {
    for (const [step, time] of times.entries())
      if (isInSeries(result, step)) yield { time, ...(await fieldsOf(await opened.at(step, run))) };
  }
  const { project, solved } = document;
  const solutions: OpenedSolution[] = [];
  const studies: (ExportedStudy & { isStale: boolean })[] = [];
  for (const [name, result] of Object.entries(results.studies)) {
    const { stored, fingerprint } = solved.get(name)!;
    const [opened, axis] = [new OpenedSolution(openSolution(stored)), axisOf(result)];
    const { frames } = result as SteppedResult;
    const isStale = fingerprint !== studyFingerprint(project, name);
    const terminals = isStale
      ? undefined
      : (valueAt(
          project.studies?.find((study) => study.name === name),
          ['terminals'],
        ) as string[]);
    solutions.push(opened);
    studies.push({
      name,
      result,
      isStale,
      terminals,
      steps: axis && stepsOf(opened, axis.values, result),
      film: opened.fields.isFilm && frames ? framesOf(opened, frames, run) : undefined,
      ...(await fieldsOf(opened)),
    });
  }
  const title = basename(source);
  const report = await illustratedReport({ title, project, units, names, studies }, solutions, run);
  const written = await exportResults(path, { title, project, studies, report });
  return `Wrote ${written.join(', ')} in ${path}`;
}
