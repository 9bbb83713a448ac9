/** Writes results to a folder, for other programs and for people. */
import { join } from 'node:path';
import { published } from '../../model/published.ts';
import { type GridDataset, resultAt, type SteppedResult } from '../../model/datasets.ts';
import { frequencyLines, isOneNetwork, touchstoneExtension } from '../../model/network.ts';
import type { SampledPattern } from '../../model/patterns.ts';
import type { Dataset, StudyResult, SurfaceDataset } from '../../model/results.ts';
import { makeOwnFolder, replaceFile } from '../project-file-disk.ts';
import { csvOf, historiesCsvOf, patternCsvOf, spectraCsvOf } from './csv.ts';
import { fileStem } from './file-names.ts';
import { reportOf } from './report.ts';
import { spiceOf } from './spice.ts';
import { samplesCsvOf, statisticsCsvOf } from './sweep-csv.ts';
import { touchstoneOf } from './touchstone.ts';
import { vtiOf } from './vti.ts';
import { pvdOf } from './vtk-xml.ts';
import { vtpOf } from './vtp.ts';
import { vtuOf } from './vtu.ts';

export interface ExportedFields {
  readonly surface: SurfaceDataset;
  /** In 2D, the fields over the regions. */
  readonly domain?: Dataset;
  readonly grid?: GridDataset;
  readonly pattern?: SampledPattern;
}

export interface ExportedStudy extends ExportedFields {
  readonly name: string;
  readonly result: StudyResult;
  /** Those of its capacitance matrix, in order. */
  readonly terminals?: readonly string[];
  /** Of a study with an axis: each step, made when it is written. */
  readonly steps?: AsyncIterable<ExportedFields & { readonly time: number }>;
  /** Of waves in time and of flow: each frame, likewise. */
  readonly film?: AsyncIterable<{ readonly time: number; readonly dataset: Dataset }>;
}

export interface Export {
  readonly title: string;
  readonly project: unknown;
  readonly studies: readonly ExportedStudy[];
  /** The report's page. Without it, one with no pictures is written. */
  readonly report?: string;
}

/** Gives the names of the files that it wrote. Other files in the folder are left alone. */
export async function exportResults(folder: string, { title, project, studies, report }: Export): Promise<string[]> {
  const results = { studies: Object.fromEntries(studies.map(({ name, result }) => [name, result])) };
  const written: string[] = [];
  const write = async (name: string, content: string): Promise<void> => {
    await replaceFile(join(folder, name), content);
    written.push(name);
  };
  /** Gives the file that shows most. */
  const writeFields = async (stem: string, { surface, domain, grid, pattern }: ExportedFields): Promise<string> => {
    await write(`${stem}.vtu`, vtuOf(surface));
    await write(`${stem}.vtp`, vtpOf(surface));
    if (domain) await write(`${stem}.domain.vtu`, vtuOf(domain));
    if (grid) await write(`${stem}.vti`, vtiOf(grid));
    if (pattern) await write(`${stem}.pattern.csv`, patternCsvOf(pattern));
    return domain ? `${stem}.domain.vtu` : `${stem}.vtu`;
  };
  await write('results.json', `${JSON.stringify(published(results), undefined, 2)}\n`);
  await write('results.csv', csvOf(results));
  await write('report.html', report ?? reportOf(title, project, results));
  const taken = new Set<string>();
  const collection: Parameters<typeof pvdOf>[0][number][] = [];
  for (const [index, study] of studies.entries()) {
    const { name, result, terminals, steps, film } = study;
    const stem = fileStem(name, taken);
    collection.push({ name, time: index, file: await writeFields(stem, study) });
    const matrix = result.values.capacitanceMatrix;
    if (matrix && terminals) await write(`${stem}.cir`, spiceOf(name, terminals, matrix));
    const { histories, spectra, samples, statistics } = result as SteppedResult;
    if (histories) await write(`${stem}.history.csv`, historiesCsvOf(result));
    if (spectra) await write(`${stem}.spectra.csv`, spectraCsvOf(spectra));
    if (samples) await write(`${stem}.samples.csv`, samplesCsvOf(result));
    if (statistics) await write(`${stem}.statistics.csv`, statisticsCsvOf(result));
    const lines = frequencyLines(result).filter((line) => isOneNetwork(result, line));
    for (const [rank, line] of lines.entries())
      await write(
        `${stem}${lines.length > 1 ? `.${rank}` : ''}.${touchstoneExtension(resultAt(result, line[0]))}`,
        touchstoneOf(name, result, line),
      );
    if (!steps) continue;
    const series: typeof collection = [];
    for await (const step of steps)
      series.push({ name, time: step.time, file: await writeFields(`${stem}.${series.length}`, step) });
    await write(`${stem}.steps.pvd`, pvdOf(series));
    if (!film) continue;
    await makeOwnFolder(join(folder, `${stem}.film`));
    const frames: typeof collection = [];
    for await (const { time, dataset } of film) {
      const file = `${stem}.film/${frames.length}.vtu`;
      await replaceFile(join(folder, file), vtuOf(dataset));
      frames.push({ name, time, file });
    }
    await write(`${stem}.film.pvd`, pvdOf(frames));
  }
  await write('results.pvd', pvdOf(collection));
  return written;
}
