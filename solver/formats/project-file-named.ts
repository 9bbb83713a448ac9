/** The files that a JSON project names. One that lies outside the project's folder, also by a link, is read only with consent. */
import { existsSync } from 'node:fs';
import { readlink, realpath } from 'node:fs/promises';
import { dirname, extname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { IMPORT_EXTENSIONS } from '../model/inspection.ts';
import { quoted } from '../model/places.ts';
import { refuse, type Origin } from '../model/refusal.ts';

export interface NamedFile {
  /** As the project writes it. */
  readonly file: string;
  readonly origin: Origin;
}

export interface LocatedFile extends NamedFile {
  readonly path: string;
}

/** Asked once, before anything outside the folder is touched. False leaves those files out; it may also refuse. */
export type Consent = (outside: readonly LocatedFile[]) => Promise<boolean>;

/** A project from Windows may have backslashes in its paths. */
export const withSlashes = (file: string): string => file.replaceAll('\\', '/');

const MOST_LINKS = 40;

function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

/** Follows links only while they stay in the folder, since even a look at a path can reach another machine. */
async function followed(folder: string, path: string, origin: Origin, links = 0): Promise<string> {
  if (!isWithin(folder, path)) return path;
  if (links > MOST_LINKS) refuse(origin, 'This name leads round a circle of links. Name the file itself.');
  const parts = relative(folder, path).split(sep);
  for (let [count, here] = [0, folder]; count < parts.length;) {
    here = join(here, parts[count++]);
    const target = await readlink(here).catch((error: NodeJS.ErrnoException) => (error.code === 'EINVAL' ? undefined : null));
    if (target === null) break;
    if (target !== undefined) return followed(folder, resolve(dirname(here), target, ...parts.slice(count)), origin, links + 1);
  }
  return path;
}

/** Those that may be read, each with its path. */
export async function locateFiles(projectPath: string, named: readonly NamedFile[], consent: Consent): Promise<LocatedFile[]> {
  const given = resolve(dirname(projectPath));
  const folder = await realpath(given);
  const located: LocatedFile[] = [];
  for (const { file, origin } of named) {
    const pathOf = (name: string): Promise<string> => {
      const path = resolve(given, name);
      return followed(folder, isWithin(given, path) ? join(folder, relative(given, path)) : path, origin);
    };
    const asWritten = await pathOf(file);
    const isThere = isWithin(folder, asWritten) && existsSync(asWritten);
    located.push({ file, origin, path: isThere ? asWritten : await pathOf(withSlashes(file)) });
  }
  const outside = located.filter(({ path }) => !isWithin(folder, path));
  return outside.length === 0 || (await consent(outside)) ? located : located.filter(({ path }) => isWithin(folder, path));
}

const isImportName = (path: string): boolean =>
  [...IMPORT_EXTENSIONS, 'hdf', 'vol', 'ubc'].includes(extname(path.replace(/\.gz$/i, '')).slice(1).toLowerCase());

export type OutsideRule = 'imports' | 'allow' | 'refuse';
export const OUTSIDE_RULES: readonly OutsideRule[] = ['imports', 'allow', 'refuse'];

export const isProjectPath = (path: string): boolean => /\.greenfield$/i.test(path);

/**
 * The consent where there is nobody to ask. `imports` takes parts, drawings, images and tables, by their endings, unless they are on
 * a Windows share. `allowing` is how the user would choose `allow`, and `tell` gets the path of each file that is then read.
 */
export function consentBy(rule: OutsideRule = 'imports', allowing = 'allow it', tell?: (path: string) => void): Consent {
  const cure = `If you trust the project, ${allowing}. Otherwise copy the file into its folder.`;
  return async (outside) => {
    for (const { path, origin } of rule === 'allow' ? [] : outside) {
      if (rule === 'refuse') refuse(origin, `${quoted(path)} is outside the project's folder. ${cure}`);
      if (path.startsWith('\\\\')) refuse(origin, `${quoted(path)} is on another machine. ${cure}`);
      const real = await realpath(path).catch(() => path);
      if (!isImportName(real))
        refuse(
          origin,
          `${quoted(real)} is outside the project's folder, and has no ending of a part, an image or a table. ${cure}`,
        );
    }
    for (const path of new Set(outside.map((each) => each.path))) tell?.(path);
    return true;
  };
}
