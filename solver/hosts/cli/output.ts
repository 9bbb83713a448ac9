/** `--out`: a saved project, or a folder of files for other programs. */
import { access, constants, stat } from 'node:fs/promises';
import { basename, dirname, resolve } from 'node:path';
import { exportResults, type ExportedStudy } from '../../formats/export/folder.ts';
import { refuseFileError } from '../../formats/project-file-disk.ts';
import { writeProjectFile, type ProjectDocument } from '../../formats/project-file.ts';
import { fillRegions } from '../../geometry/display/section.ts';
import { refuse } from '../../model/refusal.ts';
import type { Dataset, Results, Run, SurfaceDataset } from '../../model/results.ts';
import type { SolvedFields } from '../../studies/method.ts';
import { openSolution } from '../../studies/solve.ts';
import { flagOrigin } from './flags.ts';

const OUT = flagOrigin('--out');
const isProjectPath = (path: string): boolean => /\.greenfield$/i.test(path);

/** Refuses, before any time goes into solving, a path that plainly cannot be written. Nothing is made yet. */
export async function checkOutput(path: string): Promise<void> {
  const cure = 'Name a .greenfield file, or a folder.';
  if (path === '') refuse(OUT, `The path is empty. ${cure}`);
  const shown = JSON.stringify(path);
  const status = await stat(path).catch(() => undefined);
  if (status && status.isDirectory() === isProjectPath(path))
    refuse(OUT, `${shown} is already a ${status.isDirectory() ? 'folder' : 'file'}. ${cure}`);
  if (!status && /\.(json|csv|vt[kup]|html?|zip)$/i.test(path)) {
    refuse(OUT, `${shown} would become a folder. ${cure} The folder gets JSON, CSV, VTK and HTML files.`);
  }
  let folder = isProjectPath(path) ? dirname(resolve(path)) : resolve(path);
  const isMissing = (error: NodeJS.ErrnoException): boolean =>
    (error.code === 'ENOENT' && folder !== dirname(folder)) || refuseFileError(error, 'write', path, OUT);
  while (await access(`${folder}/.`, constants.W_OK).then(() => false, isMissing)) folder = dirname(folder);
}

async function domainOf(fields: SolvedFields, surface: SurfaceDataset, run: Run): Promise<Dataset> {
  const { points, cells, regions } = fillRegions(surface);
  return { points, cells, cornersPerCell: 3, fields: await fields.sample(points, regions, run) };
}

/** Gives a sentence on what was written. A folder gets only the studies in `results`. */
export async function writeOutput(
  path: string,
  source: string,
  document: ProjectDocument,
  results: Results,
  run: Run,
): Promise<string> {
  if (isProjectPath(path)) {
    await writeProjectFile(path, document);
    return `Saved ${path}`;
  }
  run.progress({ stage: 'Sampling the fields' });
  const studies: ExportedStudy[] = [];
  for (const [name, result] of Object.entries(results.studies)) {
    const fields = openSolution(document.solved.get(name)!.stored);
    const surface = fields.surface();
    const hasDomain = surface.cornersPerCell === 2 && surface.cells.length > 0;
    studies.push({ name, result, surface, domain: hasDomain ? await domainOf(fields, surface, run) : undefined });
  }
  const written = await exportResults(path, { title: basename(source), project: document.project, studies });
  return `Wrote ${written.join(', ')} in ${path}`;
}
