/** Reading and writing whole files, with the failures of the file system as refusals. */
import { randomUUID } from 'node:crypto';
import {
  access,
  constants,
  lstat,
  mkdir,
  open,
  readdir,
  readFile,
  realpath,
  rename,
  stat,
  unlink,
  writeFile,
} from 'node:fs/promises';
import { dirname, extname, join } from 'node:path';
import { formatBytes } from '../model/format.ts';
import { LIMITS } from '../model/limits.ts';
import { refuse, type Origin } from '../model/refusal.ts';

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'it does not exist. Check its name and folder.',
  ENOTDIR: 'a part of its path is a file, not a folder. Check the path.',
  EEXIST: 'a part of its path is a file, not a folder. Check the path.',
  EISDIR: 'it is a folder. Name a file.',
  EACCES: 'permission is denied. Change the permissions, or use another folder.',
  EPERM: 'permission is denied. Change the permissions, or use another folder.',
  EROFS: 'the disk is read-only. Use another folder.',
  ENOSPC: 'the disk is full. Free some space, or use another disk.',
  EDQUOT: 'your share of the disk is full. Free some space, or use another disk.',
  EFBIG: 'it would be larger than this disk or account allows. Use another disk.',
  ELOOP: 'its name leads round a circle of links. Name the file itself.',
  ERR_INVALID_ARG_VALUE: 'its name has a character that no file can have. Check the name.',
  EBUSY: 'another program has it open. Close that program.',
  ENAMETOOLONG: 'its name is too long. Shorten it.',
};

/** Rethrows what is not an error of the file system. */
export function refuseFileError(error: unknown, verb: 'read' | 'write', path: string, origin: Origin): never {
  const code = (error as NodeJS.ErrnoException | undefined)?.code;
  if (typeof code !== 'string') throw error;
  refuse(origin, `Cannot ${verb} ${JSON.stringify(path)}: ${CAUSES[code] ?? `the system reports ${code}. Check the path.`}`);
}

export const NOWHERE: Origin = { path: [], place: '' };

export async function readWholeFile(path: string, origin: Origin = NOWHERE, most: number = LIMITS.fileBytes): Promise<Uint8Array> {
  const fail = (error: unknown): never => refuseFileError(error, 'read', path, origin);
  const status = await stat(path).catch(fail);
  const cannot = `Cannot read ${JSON.stringify(path)}`;
  if (!status.isFile())
    refuse(origin, `${cannot}: it is ${status.isDirectory() ? 'a folder' : 'a device or a pipe'}. Name a file.`);
  if (status.size > most) {
    refuse(origin, `${cannot}: it holds ${formatBytes(status.size)}, past the limit of ${formatBytes(most)}. Simplify the model.`);
  }
  return plainBytes(await readFile(path).catch(fail));
}

/** Not a Buffer, whose `slice` does not copy, and with an ArrayBuffer of its own, so that any typed array can view it. */
export function plainBytes(bytes: Uint8Array): Uint8Array {
  return bytes.byteLength === bytes.buffer.byteLength ? new Uint8Array(bytes.buffer) : new Uint8Array(bytes);
}

/** So that the new name outlasts a power cut. Not every system can open a folder. */
async function flushFolder(folder: string): Promise<void> {
  const handle = await open(folder).catch(() => undefined);
  await handle?.sync().catch(() => undefined);
  await handle?.close();
}

/** Where a file or a folder is written before it takes this name. */
export const partialBeside = (path: string): string => join(dirname(path), `.greenfield-${randomUUID()}.partial`);

/**
 * For a name that we chose. The file is whole or as it was, whatever happens: a new one is flushed to the disk beside it, and then
 * takes its name. Permissions are kept, and missing folders are made. A link is replaced, as it may have come with a stranger's folder.
 */
export async function replaceFile(path: string, content: Uint8Array | string): Promise<void> {
  const partial = partialBeside(path);
  try {
    await mkdir(dirname(path), { recursive: true });
    const earlier = await lstat(path).catch(() => undefined);
    const mode = earlier?.isFile() ? earlier.mode : undefined;
    if (mode !== undefined) await access(path, constants.W_OK);
    await writeFile(partial, content, { flag: 'wx', flush: true, mode });
    await rename(partial, path);
  } catch (error) {
    await unlink(partial).catch(() => undefined);
    refuseFileError(error, 'write', path, NOWHERE);
  }
}

/** A folder with a name that we chose. A link there is replaced, as `replaceFile` would. */
export async function makeOwnFolder(path: string): Promise<void> {
  try {
    if ((await lstat(path).catch(() => undefined))?.isSymbolicLink()) await unlink(path);
    await mkdir(path, { recursive: true });
  } catch (error) {
    refuseFileError(error, 'write', path, NOWHERE);
  }
}

/** No save that is still going on has left its file alone for so long. */
const ABANDONED_MILLISECONDS = 3_600_000;

/** Removes what saves that were killed have left. */
async function removeAbandoned(folder: string): Promise<void> {
  const partials = (await readdir(folder)).filter((name) => /^\.greenfield-[0-9a-f-]{36}\.partial$/.test(name));
  for (const path of partials.map((name) => join(folder, name)))
    if (Date.now() - (await lstat(path)).mtimeMs > ABANDONED_MILLISECONDS) await unlink(path);
}

/** As `replaceFile`, for a name that the user chose. A link is followed, but never onto a file of another kind. */
export async function writeWholeFile(path: string, content: Uint8Array | string): Promise<void> {
  const target = await realpath(path).catch(() => path);
  if (extname(target).toLowerCase() !== extname(path).toLowerCase()) {
    const cause = `it is a link to ${JSON.stringify(target)}, which is another kind of file`;
    refuse(NOWHERE, `Cannot write ${JSON.stringify(path)}: ${cause}. Remove the link, or use another name.`);
  }
  await removeAbandoned(dirname(target)).catch(() => undefined);
  await replaceFile(target, content);
  await flushFolder(dirname(target));
}
