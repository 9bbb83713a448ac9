/**
 * The finished steps of a reduced sweep, on disk. Training is deterministic, so a sweep that is run again asks for the same steps,
 * and finds those that were done. A step is named by all that it depends on, so a lost file costs only its own steps.
 */
import { createHash, randomUUID } from 'node:crypto';
import { readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { PAUSE_MILLISECONDS, readEntries, writeEntries } from '../shelf.ts';

type Entry = readonly [name: string, outcome: unknown];

/** The same for equal plain data, whether it was computed or read. A structured clone's bytes are not. */
export function digestOf(value: unknown): string {
  const hash = createHash('sha256');
  const text = JSON.stringify(value, (_, part: unknown) => {
    if (!ArrayBuffer.isView(part)) return part;
    hash.update(new Uint8Array(part.buffer, part.byteOffset, part.byteLength));
    return part.byteLength;
  });
  return hash.update(text).digest('hex').slice(0, 32);
}

/** A cache that cannot be read or written only costs the resuming. */
export class Journal {
  private readonly folder: string;
  private readonly earlier: ReadonlyMap<string, unknown>;
  private waiting: Entry[] = [];
  private written = performance.now();

  private constructor(folder: string, earlier: readonly Entry[]) {
    [this.folder, this.earlier] = [folder, new Map(earlier)];
  }

  static async open(folder: string): Promise<Journal> {
    const batches: Entry[][] = [];
    for (const name of await readdir(folder).catch(() => []))
      if (name.endsWith('.steps')) batches.push(await readEntries<Entry>(join(folder, name)));
    return new Journal(folder, batches.flat());
  }

  /** What an earlier run got. */
  recall(name: string): unknown {
    return this.earlier.get(name);
  }

  async add(name: string, outcome: unknown): Promise<void> {
    this.waiting.push([name, outcome]);
    if (performance.now() - this.written > PAUSE_MILLISECONDS) await this.flush();
  }

  async flush(): Promise<void> {
    const { waiting } = this;
    [this.waiting, this.written] = [[], performance.now()];
    // Most of it is vectors, which do not compress.
    if (waiting.length > 0) await writeEntries(join(this.folder, `${randomUUID()}.steps`), waiting, 0).catch(() => undefined);
  }

  clear(): Promise<void> {
    return rm(this.folder, { recursive: true, force: true }).catch(() => undefined);
  }
}
