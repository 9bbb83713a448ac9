/** A project on disk: JSON beside the files that it names, or one zip of both and the results. The content tells which. */
import { createHash } from 'node:crypto';
import { renewedFingerprint, studyFingerprint } from '../model/fingerprint.ts';
import { LIMITS } from '../model/limits.ts';
import { migrate, refuseIfTooNew } from '../model/migrations.ts';
import { isRecord, originOf, quoted, valueAt } from '../model/places.ts';
import { fileMentions, parseProject, type Project } from '../model/project.ts';
import { refuse, Refusal } from '../model/refusal.ts';
import { NOWHERE, readWholeFile, writeWholeFile } from './project-file-disk.ts';
import { parseProjectText } from './project-file-json.ts';
import { consentBy, locateFiles, withSlashes, type Consent, type NamedFile } from './project-file-named.ts';
import { readResults, resultEntries, RESULTS_FOLDER, type SolvedStudy } from './project-file-results.ts';
import { isZip, readZip, writeZip, type ZipEntry } from './project-file-zip.ts';

export type { SolvedStudy };

export interface ProjectDocument {
  project: Project;
  /** By the names that the project uses. */
  files: Map<string, Uint8Array>;
  /** By the name of the study. */
  solved: Map<string, SolvedStudy>;
}

export interface Opening {
  /** To the files that a JSON project names outside its folder. The default is the rule `imports`. */
  readonly consent?: Consent;
  /** With this, a damaged result is named to it and left out, and the rest of the project opens. */
  readonly lose?: (what: string) => void;
}

const PROJECT_ENTRY = 'project.json';
/** Equals the fingerprint of no project. */
const IMPORTS_CHANGED = 'imports changed';

const digestOf = (bytes: Uint8Array): string => createHash('sha256').update(bytes).digest('hex');

/** Zipping a folder by hand often puts everything inside that folder. */
function fromProjectFolder(entries: Map<string, ZipEntry>): Map<string, ZipEntry> {
  const nested = [...entries.keys()].filter((name) => /^[^/]+\/project\.json$/.test(name));
  if (entries.has(PROJECT_ENTRY) || nested.length !== 1) return entries;
  const folder = nested[0].slice(0, -PROJECT_ENTRY.length);
  return new Map(
    [...entries].filter(([name]) => name.startsWith(folder)).map(([name, entry]) => [name.slice(folder.length), entry]),
  );
}

type Check = (json: unknown) => Project;

/** Each once, at its first mention. */
function namedFiles(project: Project): NamedFile[] {
  const named = new Map<string, NamedFile>();
  for (const { file, path } of fileMentions(project))
    if (!named.has(file)) named.set(file, { file, origin: originOf(project, path) });
  if (named.size > LIMITS.items)
    refuse(NOWHERE, `The project names ${named.size} files, past the limit of ${LIMITS.items}. Simplify the model.`);
  return [...named.values()];
}

async function readSaved(
  bytes: Uint8Array,
  path: string,
  check: Check,
  isDraft: boolean,
  { lose }: Opening,
): Promise<ProjectDocument> {
  const origin = { path: [], place: path };
  const entries = fromProjectFolder(readZip(bytes, origin));
  const text = entries.get(PROJECT_ENTRY);
  if (!text) refuse(origin, `This zip is not a saved project, as it holds no ${PROJECT_ENTRY}. Open a file that Greenfield saved.`);
  if (text.size > LIMITS.projectBytes)
    refuse(origin, `Its ${PROJECT_ENTRY} is past the limit of ${LIMITS.projectBytes / 1e6} MB. Shorten it.`);
  const project = check(parseProjectText(await text.read(), `${path}, ${PROJECT_ENTRY}`));
  const [files, unpacked] = [new Map<string, Uint8Array>(), new Map<ZipEntry, Uint8Array>()];
  for (const { file, origin: where } of namedFiles(project)) {
    const entry = entries.get(withSlashes(file).replace(/^\.\//, ''));
    if (!entry && !isDraft)
      refuse(where, `The saved project does not hold ${quoted(file)}. Import the file again, or add it to the zip.`);
    // An entry has many spellings, and is unpacked once for them all.
    if (entry && !unpacked.has(entry)) unpacked.set(entry, await entry.read());
    if (entry) files.set(file, unpacked.get(entry)!);
  }
  const { solved, digests } = await readResults(entries, origin, lose);
  const haveImportsChanged = [...files].some(([file, content]) => digests.has(file) && digests.get(file) !== digestOf(content));
  for (const [name, study] of solved) {
    const fingerprint = haveImportsChanged ? IMPORTS_CHANGED : renewedFingerprint(project, name, study.fingerprint);
    solved.set(name, { ...study, fingerprint });
  }
  return { project, files, solved };
}

async function readDocument(path: string, check: Check, isDraft: boolean, opening: Opening): Promise<ProjectDocument> {
  const bytes = await readWholeFile(path);
  if (isZip(bytes)) return readSaved(bytes, path, check, isDraft, opening);
  const project = check(parseProjectText(bytes, path));
  const [files, read] = [new Map<string, Uint8Array>(), new Map<string, Uint8Array>()];
  let total = 0;
  for (const { file, origin, path: found } of await locateFiles(path, namedFiles(project), opening.consent ?? consentBy())) {
    try {
      if (!read.has(found)) total += read.set(found, await readWholeFile(found, origin)).get(found)!.length;
      files.set(file, read.get(found)!);
    } catch (error) {
      if (!(isDraft && error instanceof Refusal)) throw error;
    }
    if (total > LIMITS.fileBytes)
      refuse(
        origin,
        `With this, the project's files are past the limit of ${LIMITS.fileBytes / 1e9} GB in all. Simplify the model.`,
      );
  }
  return { project, files, solved: new Map() };
}

/** Refuses a project that fails the schema or names a file that is not there. */
export function readProjectFile(path: string, opening: Opening = {}): Promise<ProjectDocument> {
  return readDocument(path, parseProject, false, opening);
}

/** Opens a half-finished project: `project` is any JSON object that is not too new, and files that are missing are left out. */
export function readProjectDraft(path: string, opening: Opening = {}): Promise<ProjectDocument> {
  const check: Check = (json) => {
    if (!isRecord(json)) return parseProject(json);
    refuseIfTooNew(json.version);
    return (Number.isInteger(json.version) && Number(json.version) >= 1 ? migrate(json) : json) as Project;
  };
  return readDocument(path, check, true, opening);
}

/** Whether any unzipping tool would put a file of this name inside its folder, and on nothing else of ours. */
function isSafeEntry(file: string): boolean {
  const isOurs = [PROJECT_ENTRY, RESULTS_FOLDER].some((ours) => `${file.toLowerCase()}/`.startsWith(ours));
  return !isOurs && !/[\\:\p{Cc}\p{Cs}]/u.test(file) && file.split('/').every((part) => !['', '.', '..'].includes(part));
}

/** The name in the zip of each imported file: its own where that is safe, else one in `files/`. */
function entryNames(files: Iterable<string>): Map<string, string> {
  const names = [...files].toSorted();
  const taken = new Set(names.filter(isSafeEntry).map((name) => name.toLowerCase()));
  const entryName = (file: string): string => {
    if (isSafeEntry(file)) return file;
    const base = withSlashes(file)
      .split('/')
      .at(-1)!
      .replace(/[:\p{Cc}\p{Cs}]|^\.*$/gu, '_');
    let name = `files/${base}`;
    for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = `files/${copy}/${base}`;
    taken.add(name.toLowerCase());
    return name;
  };
  return new Map(names.map((file) => [file, entryName(file)]));
}

function withFilesRenamed(project: Project, names: ReadonlyMap<string, string>): Project {
  const copy = JSON.parse(JSON.stringify(project)) as Project;
  for (const { file, path } of fileMentions(copy))
    (valueAt(copy, path.slice(0, -1)) as { file: string }).file = names.get(file) ?? file;
  return copy;
}

/**
 * Writes the zip atomically, with the files that the project names. The project is not checked, so a half-finished one is
 * kept as it is; but a file named by a path outside the project's folder is renamed, so that the zip opens anywhere.
 */
export async function writeProjectFile(path: string, document: ProjectDocument): Promise<void> {
  const names = entryNames(
    new Set(
      fileMentions(document.project)
        .map(({ file }) => file)
        .filter((file) => document.files.has(file)),
    ),
  );
  const project = withFilesRenamed(document.project, names);
  const files = new Map([...names].map(([file, entry]) => [entry, document.files.get(file)!]));
  const renamed = ([name, study]: [string, SolvedStudy]): [string, SolvedStudy] => {
    const isCurrent = study.fingerprint === studyFingerprint(document.project, name);
    return [name, isCurrent ? { ...study, fingerprint: studyFingerprint(project, name) } : study];
  };
  const solved = new Map([...document.solved].map(renamed));
  const digests = new Map([...files].map(([entry, bytes]) => [entry, digestOf(bytes)]));
  const text = new TextEncoder().encode(`${JSON.stringify(project, undefined, 2)}\n`);
  const origin = { path: [], place: path };
  if (text.length > LIMITS.projectBytes)
    refuse(origin, `The project's text is past the limit of ${LIMITS.projectBytes / 1e6} MB. Shorten it.`);
  await writeWholeFile(
    path,
    await writeZip(new Map([[PROJECT_ENTRY, text], ...files, ...resultEntries({ solved, digests }, origin)]), origin),
  );
}
