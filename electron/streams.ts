/** Exports of many parts. Each part goes to the disk as it comes, so that none is held in memory. */
import { appendFile, rename, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { AnimatedPng } from '../solver/formats/export/apng.ts';
import { fileStem } from '../solver/formats/export/file-names.ts';
import { pvdOf } from '../solver/formats/export/vtk-xml.ts';
import {
  makeOwnFolder,
  NOWHERE,
  partialBeside,
  refuseFileError,
  replaceFile,
  writeWholeFile,
} from '../solver/formats/project-file-disk.ts';
import type { StreamedPart } from '../solver/model/export-calls.ts';
import { refuse } from '../solver/model/refusal.ts';

export interface Stream {
  add(part: StreamedPart): Promise<void>;
  /** Gives the name of the file. */
  finish(): Promise<string>;
  /** Removes what is unfinished. An earlier export of the same name stays as it was. */
  discard(): Promise<void>;
}

/** VTU files in a folder beside the PVD file. That comes last, so that it never names a part that is not there. */
export function collectionAt(path: string): Stream {
  const [folder, partial] = [`${basename(path).slice(0, -'.pvd'.length)}.parts`, partialBeside(path)];
  const [taken, entries] = [new Set<string>(), [] as { name: string; time: number; file: string }[]];
  return {
    async add({ name, time, bytes }): Promise<void> {
      const file = `${fileStem(name, taken)}.vtu`;
      await replaceFile(join(partial, file), bytes);
      entries.push({ name, time, file });
    },
    async finish(): Promise<string> {
      const target = join(dirname(path), folder);
      await makeOwnFolder(target);
      try {
        for (const { file } of entries) await rename(join(partial, file), join(target, file));
      } catch (error) {
        refuseFileError(error, 'write', target, NOWHERE);
      }
      await writeWholeFile(path, pvdOf(entries.map((entry) => ({ ...entry, file: `${folder}/${entry.file}` }))));
      return basename(path);
    },
    discard: () => rm(partial, { recursive: true, force: true }),
  };
}

const FRAME_MILLISECONDS = 70;

export function filmAt(path: string, count: number): Stream {
  const [film, partial] = [new AnimatedPng(count, FRAME_MILLISECONDS), partialBeside(path)];
  const fail = (error: unknown): never => refuseFileError(error, 'write', path, NOWHERE);
  return {
    async add({ bytes }): Promise<void> {
      const frame = film.next(bytes);
      if (!frame) refuse(NOWHERE, 'The picture changed its size during the film. Export it again, and leave the window as it is.');
      await appendFile(partial, frame).catch(fail);
    },
    finish: () => rename(partial, path).then(() => basename(path), fail),
    discard: () => rm(partial, { force: true }),
  };
}
