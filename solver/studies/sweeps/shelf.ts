/** Finished samples on disk, so that a sweep resumes, and so that other machines can add to it. Each file holds a run of them. */
import { mkdir, readdir, readFile, rm, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { gunzipSync, gzipSync } from 'node:zlib';
import { replaceFile } from '../../formats/project-file-disk.ts';
import { cacheFolder, keyOf } from '../../geometry/cad/cache.ts';
import type { ProjectFiles, Study } from '../../model/model.ts';
import { builtFile } from '../../numerics/wasm.ts';
import { lightened, type Outcome } from './samples.ts';

/** Samples wait about this long to be written. A shorter sweep never touches the disk. */
export const PAUSE_MILLISECONDS = 2000;
const DAYS_KEPT = 14;

/** It differs wherever the samples' results could: with the project, its files, the samples and the build of the solver. */
export async function sweepKey({ name, sweptProject, sweep = [] }: Study, files: ProjectFiles): Promise<string> {
  const built = await Promise.all(
    ['sampler.js', 'kernels.wasm'].map(async (file) => [`/${file}`, await readFile(builtFile(file))] as const),
  );
  const sorted = [...files].sort(([first], [second]) => (first < second ? -1 : 1));
  return keyOf(JSON.stringify([name, sweptProject, sweep.map(({ formulas }) => [...formulas])]), new Map([...built, ...sorted]));
}

/** The folder of a sweep on this machine. Those that were left long ago are removed. */
export async function localFolder(key: string): Promise<string> {
  const parent = join(cacheFolder(), 'sweeps');
  for (const name of await readdir(parent).catch(() => [])) {
    const age = Date.now() - ((await stat(join(parent, name)).catch(() => undefined))?.mtimeMs ?? NaN);
    if (name !== key && /^[0-9a-f]{64}$/.test(name) && age > DAYS_KEPT * 86_400_000)
      await rm(join(parent, name), { recursive: true, force: true }).catch(() => undefined);
  }
  return join(parent, key);
}

/** `level` is that of gzip, whose checksum shows damage even at 0. */
export async function writeEntries(file: string, entries: readonly unknown[], level: number): Promise<void> {
  await mkdir(dirname(file), { recursive: true, mode: 0o700 });
  await replaceFile(file, gzipSync(serialize(entries), { level }));
}

/** None from a damaged file. */
export function readEntries<Entry>(file: string): Promise<Entry[]> {
  return readFile(file)
    .then((bytes) => deserialize(gunzipSync(bytes)) as Entry[])
    .catch(() => []);
}

interface Batch {
  readonly name: string;
  readonly first: number;
  readonly count: number;
}

export class Shelf {
  private readonly folder: string;
  private waiting: { readonly index: number; readonly outcome: Outcome }[] = [];
  private written = performance.now();
  private opened: { readonly batch: Batch; readonly outcomes: readonly Outcome[] } | undefined;

  constructor(folder: string) {
    this.folder = folder;
  }

  /** By the index of each sample that it holds. */
  async contents(): Promise<Map<number, Batch>> {
    const batches = (await readdir(this.folder).catch(() => [])).flatMap((name) => {
      const [, first, count] = (/^(\d{1,7})\+(\d{1,6})\.samples$/.exec(name) ?? []).map(Number);
      return count > 0 ? [{ name, first, count }] : [];
    });
    return new Map(
      batches.flatMap((batch) => Array.from({ length: batch.count }, (_, step) => [batch.first + step, batch] as const)),
    );
  }

  /** Undefined where the file is damaged, as its checksum shows. */
  async read(batch: Batch, index: number): Promise<Outcome | undefined> {
    if (this.opened?.batch !== batch) this.opened = { batch, outcomes: await readEntries(join(this.folder, batch.name)) };
    return this.opened.outcomes[index - batch.first];
  }

  async add(index: number, outcome: Outcome): Promise<void> {
    const last = this.waiting.at(-1);
    if (last && last.index !== index - 1) await this.flush();
    this.waiting.push({ index, outcome: lightened(outcome, index) });
    if (performance.now() - this.written > PAUSE_MILLISECONDS) await this.flush();
  }

  async flush(): Promise<void> {
    const { waiting } = this;
    [this.waiting, this.written] = [[], performance.now()];
    if (waiting.length === 0) return;
    const outcomes = waiting.map(({ outcome }) => outcome);
    await writeEntries(join(this.folder, `${waiting[0].index}+${waiting.length}.samples`), outcomes, 1);
  }

  clear(): Promise<void> {
    return rm(this.folder, { recursive: true, force: true });
  }
}
