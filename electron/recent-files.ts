import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { app } from 'electron';
import { writeWholeFile } from '../solver/formats/project-file-disk.ts';
import type { RecentFile } from '../solver/model/bridge.ts';

const MOST = 8;

const listPath = (): string => join(app.getPath('userData'), 'recent-files.json');
const idOf = (path: string): string => createHash('sha256').update(path).digest('hex');

function readPaths(): string[] {
  try {
    const paths: unknown[] = JSON.parse(readFileSync(listPath(), 'utf8'));
    return paths.filter((path) => typeof path === 'string');
  } catch {
    return [];
  }
}

export function recentFiles(): RecentFile[] {
  return readPaths()
    .filter((path) => existsSync(path))
    .map((path) => ({ id: idOf(path), name: basename(path), folder: dirname(path) }));
}

export function recentPath(id: string): string | undefined {
  return readPaths().find((path) => idOf(path) === id);
}

export async function rememberFile(path: string): Promise<void> {
  app.addRecentDocument(path);
  const paths = [path, ...readPaths().filter((other) => other !== path)].slice(0, MOST);
  // A list that cannot be written must not fail the save that led here.
  await writeWholeFile(listPath(), JSON.stringify(paths)).catch((error) => console.error(error));
}
