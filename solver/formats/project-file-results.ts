/** The results in a saved project: `results/index.json`, and each array of a stored solution as little-endian binary. */
import { createHash } from 'node:crypto';
import * as z from 'zod';
import { LIMITS } from '../model/limits.ts';
import type { Vector } from '../model/model.ts';
import { isRecord, quoted } from '../model/places.ts';
import { refuse, Refusal, type Origin } from '../model/refusal.ts';
import type { StoredSolution, StudyResult } from '../model/results.ts';
import { isStudyResult } from './project-file-form.ts';
import { refuseDamaged, type ZipEntry } from './project-file-zip.ts';

export const RESULTS_FOLDER = 'results/';
const INDEX = `${RESULTS_FOLDER}index.json`;
const RESULTS_VERSION = 1;

export interface SolvedStudy {
  readonly result: StudyResult;
  readonly stored: StoredSolution;
  /** The result is stale where this differs from the project's `studyFingerprint`. */
  readonly fingerprint: string;
  /** Where the result's probes were taken. A probe that is not listed counts as moved. */
  readonly probePoints?: Readonly<Record<string, Vector>>;
}

export interface SavedResults {
  readonly solved: Map<string, SolvedStudy>;
  /** The SHA-256 of each imported file when the project was saved. */
  readonly digests: ReadonlyMap<string, string>;
}

const indexSchema = z.object({
  version: z.literal(RESULTS_VERSION),
  files: z.array(z.tuple([z.string(), z.string()])),
  studies: z.array(
    z.object({
      name: z.string(),
      fingerprint: z.string(),
      probePoints: z.record(z.string(), z.array(z.number()).length(3)).optional(),
      result: z.unknown(),
      method: z.string(),
      header: z.unknown().optional(),
      arrays: z.array(z.object({ name: z.string(), type: z.enum(['float64', 'int32']), entry: z.string() })),
      digest: z.string().optional(),
    }),
  ),
});

type Index = z.infer<typeof indexSchema>;

/** JSON has no infinity and no NaN, so those are kept as `{ "nonFinite": "Infinity" }`. */
function spellNonFinite(_key: string, value: unknown): unknown {
  return typeof value === 'number' && !Number.isFinite(value) ? { nonFinite: String(value) } : value;
}

function readNonFinite(_key: string, value: unknown): unknown {
  // A parameter may have this name too.
  const isSpelt = isRecord(value) && typeof value.nonFinite === 'string' && /^(NaN|-?Infinity)$/.test(value.nonFinite);
  return isSpelt ? Number(value.nonFinite) : value;
}

const bytesOf = (array: Float64Array | Int32Array): Uint8Array => new Uint8Array(array.buffer, array.byteOffset, array.byteLength);

/** The zip's checksums are made anew by whoever zips it again. This one is not, so a result that was edited is known. */
function digestOf({ result, stored: { method, header, arrays } }: Pick<SolvedStudy, 'result' | 'stored'>): string {
  const shapes = Object.entries(arrays).map(([name, array]) => [name, array.BYTES_PER_ELEMENT, array.length]);
  const hash = createHash('sha256').update(JSON.stringify([result, method, header, shapes], spellNonFinite));
  for (const array of Object.values(arrays)) hash.update(bytesOf(array));
  return hash.digest('hex');
}

const [QUOTE, BACKSLASH, OPENING, CLOSING, SQUARE_TO_CURLY] = [0x22, 0x5c, 0x7b, 0x7d, 0x20];

/** Refuses, without parsing it, an index that would exhaust the memory or the stack. */
function checkIndexSize(bytes: Uint8Array, origin: Origin): void {
  let [collections, depth, deepest] = [0, 0, 0];
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] === QUOTE) {
      for (at++; at < bytes.length && bytes[at] !== QUOTE; at++) if (bytes[at] === BACKSLASH) at++;
    } else if ((bytes[at] | SQUARE_TO_CURLY) === CLOSING) depth--;
    else if ((bytes[at] | SQUARE_TO_CURLY) === OPENING) {
      collections++;
      if (++depth > deepest) deepest = depth;
    }
  }
  // A header may hold a whole project.
  if (deepest > 2 * LIMITS.nesting) refuseDamaged(origin, `${INDEX} is nested past the limit of ${2 * LIMITS.nesting} levels`);
  if (collections > LIMITS.resultItems)
    refuse(origin, `Its results are past the limit of ${LIMITS.resultItems} quantities and lists. Keep fewer samples or steps.`);
}

function checkIndexLength(length: number, origin: Origin): void {
  if (length > LIMITS.resultBytes)
    refuse(origin, `The text of its results is past the limit of ${LIMITS.resultBytes / 1e6} MB. Keep fewer samples or steps.`);
}

/** Refuses to write what `readResults` would refuse to read. */
export function resultEntries({ solved, digests }: SavedResults, origin: Origin): Map<string, Uint8Array> {
  const entries = new Map<string, Uint8Array>();
  if (solved.size === 0) return entries;
  const studies = [...solved].map(([name, { result, stored, fingerprint, probePoints }], study) => {
    const arrays = Object.entries(stored.arrays).map(([arrayName, array], position) => {
      const entry = `${RESULTS_FOLDER}${study}/${position}.bin`;
      entries.set(entry, bytesOf(array));
      return { name: arrayName, type: array.BYTES_PER_ELEMENT === 8 ? 'float64' : 'int32', entry };
    });
    const digest = digestOf({ result, stored });
    return { name, fingerprint, probePoints, result, method: stored.method, header: stored.header, arrays, digest };
  });
  const index = new TextEncoder().encode(
    JSON.stringify({ version: RESULTS_VERSION, files: [...digests], studies }, spellNonFinite),
  );
  checkIndexLength(index.length, origin);
  checkIndexSize(index, origin);
  return new Map([[INDEX, index], ...entries]);
}

/** Such results are sound, so they are never left out. */
class TooNew extends Refusal {}

function parseIndex(bytes: Uint8Array, origin: Origin): Index {
  checkIndexSize(bytes, origin);
  let json: unknown;
  try {
    json = JSON.parse(new TextDecoder().decode(bytes), readNonFinite);
  } catch {
    refuseDamaged(origin, `${INDEX} is not JSON`);
  }
  if (isRecord(json) && typeof json.version === 'number' && json.version > RESULTS_VERSION) {
    throw new TooNew([
      { ...origin, message: `This file is too new: its results have version ${json.version}. Update Greenfield.` },
    ]);
  }
  if (!indexSchema.safeParse(json, { jitless: true }).success) refuseDamaged(origin, `${INDEX} does not describe results`);
  return json as Index;
}

/** Takes its arrays out of `unread`, so that no entry is unpacked twice. */
async function readStudy(listed: Index['studies'][number], unread: Map<string, ZipEntry>, origin: Origin): Promise<SolvedStudy> {
  const { name, fingerprint, probePoints, result, method, header, arrays, digest } = listed;
  if (!isStudyResult(result)) refuseDamaged(origin, `the result of ${quoted(name)} does not have the form of one`);
  const read: [string, Float64Array | Int32Array][] = [];
  for (const { name: arrayName, type, entry } of arrays) {
    const found = unread.get(entry);
    unread.delete(entry);
    const bytes = await found?.read();
    if (!bytes || bytes.length % (type === 'float64' ? 8 : 4) !== 0)
      refuseDamaged(origin, `a part of the solution of ${quoted(name)} is missing`);
    read.push([arrayName, type === 'float64' ? new Float64Array(bytes.buffer) : new Int32Array(bytes.buffer)]);
  }
  const stored = { method, header, arrays: Object.fromEntries(read) };
  const study = { result, stored, fingerprint, ...(probePoints && { probePoints }) } as unknown as SolvedStudy;
  // The first release wrote no digest.
  if (digest !== undefined && digest !== digestOf(study))
    refuseDamaged(origin, `the result of ${quoted(name)} has been changed since it was saved`);
  return study;
}

/** With `lose`, what cannot be read is named to it and left out. */
export async function readResults(
  entries: ReadonlyMap<string, ZipEntry>,
  origin: Origin,
  lose?: (what: string) => void,
): Promise<SavedResults> {
  const losing =
    (what: string) =>
    (error: unknown): undefined => {
      if (!lose || !(error instanceof Refusal) || error instanceof TooNew) throw error;
      return void lose(what);
    };
  const readIndex = async (entry: ZipEntry): Promise<Index> => {
    checkIndexLength(entry.size, origin);
    return parseIndex(await entry.read(), origin);
  };
  const index = entries.has(INDEX) ? await readIndex(entries.get(INDEX)!).catch(losing('the results')) : undefined;
  const [solved, unread] = [new Map<string, SolvedStudy>(), new Map(entries)];
  for (const listed of index?.studies ?? []) {
    const study = await readStudy(listed, unread, origin).catch(losing(listed.name));
    if (study) solved.set(listed.name, study);
  }
  return { solved, digests: new Map(index?.files) };
}
