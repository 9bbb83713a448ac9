/** Writes results to a folder, for other programs and for people. */
import { join } from 'node:path';
import type { Dataset, StudyResult, SurfaceDataset } from '../../model/results.ts';
import { writeWholeFile } from '../project-file-disk.ts';
import { csvOf } from './csv.ts';
import { reportOf } from './report.ts';
import { vtuOf } from './vtu.ts';

export interface ExportedStudy {
  readonly name: string;
  readonly result: StudyResult;
  readonly surface: SurfaceDataset;
  /** In 2D, the fields over the regions. */
  readonly domain?: Dataset;
}

export interface Export {
  readonly title: string;
  readonly project: unknown;
  readonly studies: readonly ExportedStudy[];
}

/** A name that is one file's on every system, and differs from those taken even where case is ignored. It has no dot. */
function fileStem(name: string, taken: Set<string>): string {
  const letters = Array.from(name.normalize().replace(/[^\p{L}\p{N}_-]+|^-/gu, '_')).slice(0, 50).join('');
  const base = /^(con|prn|aux|nul|com\d|lpt\d)$/i.test(letters) ? `_${letters}` : letters;
  let stem = base;
  for (let copy = 2; taken.has(stem.toLowerCase()); copy++) stem = `${base}-${copy}`;
  taken.add(stem.toLowerCase());
  return stem;
}

/** Gives the names of the files that it wrote. Other files in the folder are left alone. */
export async function exportResults(folder: string, { title, project, studies }: Export): Promise<string[]> {
  const results = { studies: Object.fromEntries(studies.map(({ name, result }) => [name, result])) };
  const written: string[] = [];
  const write = async (name: string, content: string): Promise<void> => {
    await writeWholeFile(join(folder, name), content);
    written.push(name);
  };
  await write('results.json', `${JSON.stringify(results, undefined, 2)}\n`);
  await write('results.csv', csvOf(results));
  await write('report.html', reportOf(title, project, results));
  const taken = new Set<string>();
  for (const { name, surface, domain } of studies) {
    const stem = fileStem(name, taken);
    await write(`${stem}.vtu`, vtuOf(surface));
    if (domain) await write(`${stem}.domain.vtu`, vtuOf(domain));
  }
  return written;
}
