/** Reading and writing whole files, with the failures of the file system as refusals. */
import { randomUUID } from 'node:crypto';
import { access, constants, mkdir, readFile, realpath, rename, stat, unlink, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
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

export async function readWholeFile(path: string, origin: Origin = NOWHERE): Promise<Uint8Array> {
  const fail = (error: unknown): never => refuseFileError(error, 'read', path, origin);
  const status = await stat(path).catch(fail);
  const cannot = `Cannot read ${JSON.stringify(path)}`;
  if (!status.isFile())
    refuse(origin, `${cannot}: it is ${status.isDirectory() ? 'a folder' : 'a device or a pipe'}. Name a file.`);
  if (status.size > LIMITS.fileBytes) {
    refuse(
      origin,
      `${cannot}: it holds ${formatBytes(status.size)}, past the limit of ${formatBytes(LIMITS.fileBytes)}. Simplify the model.`,
    );
  }
  return plainBytes(await readFile(path).catch(fail));
}

/** Not a Buffer, whose `slice` does not copy, and with an ArrayBuffer of its own, so that any typed array can view it. */
export function plainBytes(bytes: Uint8Array): Uint8Array {
  return bytes.byteLength === bytes.buffer.byteLength ? new Uint8Array(bytes.buffer) : new Uint8Array(bytes);
}

/**
 * The file is whole or as it was, whatever happens: a new one is flushed to the disk beside it, and then takes its name.
 * A link to it and its permissions are kept, and missing folders are made.
 */
export async function writeWholeFile(path: string, content: Uint8Array | string): Promise<void> {
  const target = await realpath(path).catch(() => path);
  const partial = join(dirname(target), `.greenfield-${randomUUID()}.partial`);
  try {
    await mkdir(dirname(target), { recursive: true });
    const earlier = await stat(target).catch(() => undefined);
    if (earlier) await access(target, constants.W_OK);
    await writeFile(partial, content, { flag: 'wx', flush: true, mode: earlier?.mode });
    await rename(partial, target);
  } catch (error) {
    await unlink(partial).catch(() => undefined);
    refuseFileError(error, 'write', path, NOWHERE);
  }
}
