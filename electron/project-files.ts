/** Opening, saving and importing. Every path comes from a dialog, the command line, the recent files or the examples. */
import { createHash } from 'node:crypto';
import { existsSync, readdirSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { basename, dirname, extname, join } from 'node:path';
import { app, dialog, type BrowserWindow } from 'electron';
import { readWholeFile } from '../solver/formats/project-file-disk.ts';
import { isProjectPath, type LocatedFile } from '../solver/formats/project-file-named.ts';
import { type ProjectDocument, readProjectDraft, writeProjectFile } from '../solver/formats/project-file.ts';
import type { ChosenFile, OpenedProject, ProjectContent, ProjectSource } from '../solver/model/bridge.ts';
import { exampleName, refuseLargeImport } from '../solver/model/bridge.ts';
import { IMPORT_EXTENSIONS } from '../solver/model/inspection.ts';
import type { Handle, Held } from '../solver/model/messages.ts';
import { parseProject } from '../solver/model/project.ts';
import type { StoredSolution } from '../solver/model/results.ts';
import { assetPath } from './app-files.ts';
import { recentPath, rememberFile } from './recent-files.ts';
import type { RecoveryCopy, RecoveryStore, SavedFile, Work } from './recovery.ts';
import type { Vault } from './vault.ts';

const GEOMETRY = IMPORT_EXTENSIONS.flatMap((extension) => [extension, extension.toUpperCase()]);
const TABLES = ['csv', 'tsv', 'txt'].flatMap((extension) => [extension, extension.toUpperCase()]);
const MOST_SHOWN = 12;
const ALL_FILES = { name: 'All files', extensions: ['*'] };

const stem = (path: string): string => basename(path, extname(path));
const isImport = (path: string): boolean => GEOMETRY.includes(extname(path).slice(1).toLowerCase());

const modifiedTime = (path: string): Promise<number | undefined> =>
  stat(path).then(
    ({ mtimeMs }) => mtimeMs,
    () => undefined,
  );

function mapValues<A, B>(map: ReadonlyMap<string, A>, change: (value: A) => B): Map<string, B> {
  return new Map([...map].map(([key, value]) => [key, change(value)]));
}

/** Each method gives undefined where the user cancels. */
export class ProjectFiles {
  /** A file from the command line or the system that the window has not opened yet. */
  handed: string | undefined;
  private readonly window: BrowserWindow;
  private readonly vault: Vault;
  private readonly recovery: RecoveryStore;
  private copy: RecoveryCopy;
  /** Where Save writes. A JSON project has none, as it cannot hold results. */
  private file: SavedFile | undefined;
  private folder: string | undefined;

  constructor(window: BrowserWindow, vault: Vault, recovery: RecoveryStore) {
    this.window = window;
    this.vault = vault;
    this.recovery = recovery;
    this.copy = recovery.begin();
  }

  /** The user has saved the project or given it up, so its recovery copy goes too. */
  async close(next: RecoveryCopy = this.recovery.begin()): Promise<void> {
    const { copy } = this;
    [this.copy, this.file] = [next, undefined];
    this.vault.clear();
    await copy.write(undefined).catch((error) => console.error(error));
    await copy.release();
  }

  /** The window is gone without the user's word, so its recovery copy stays. */
  abandon(): Promise<void> {
    const { copy } = this;
    this.copy = this.recovery.begin();
    return copy.release();
  }

  async open(source: ProjectSource): Promise<OpenedProject | undefined> {
    if (source.kind === 'recovered') return this.recover(source.id);
    const path = await this.locate(source);
    if (path === undefined) return undefined;
    const modified = await modifiedTime(path);
    const lost: string[] = [];
    const {
      project: json,
      files,
      solved,
    } = await readProjectDraft(path, {
      consent: (outside) => this.mayRead(basename(path), outside),
      lose: (what) => void lost.push(what),
    });
    // The forms need a project of the right form. Faults of meaning are shown in them.
    const project = parseProject(json);
    if (source.kind !== 'example') {
      this.folder = dirname(path);
      await rememberFile(path);
    }
    await this.close();
    // What could not be read is still in that file, so Save asks before it replaces it.
    if (isProjectPath(path) && lost.length === 0) this.file = { path, modified: modified! };
    return {
      name: source.kind === 'example' ? exampleName(stem(path)) : stem(path),
      project,
      files: mapValues(files, (bytes) => this.vault.keep(bytes)),
      solved: mapValues(solved, ({ stored, ...rest }) => ({ ...rest, solution: this.vault.keep(stored) })),
      lost,
    };
  }

  private async mayRead(name: string, outside: readonly LocatedFile[]): Promise<boolean> {
    const paths = [...new Set(outside.map(({ path }) => JSON.stringify(path)))];
    const more = paths.length > MOST_SHOWN ? [`and ${paths.length - MOST_SHOWN} more`] : [];
    const { response } = await dialog.showMessageBox(this.window, {
      type: 'warning',
      message: `${name} names files outside its own folder. Read them?`,
      detail: [...paths.slice(0, MOST_SHOWN), ...more, '', 'They become part of the project, and of any copy that you save.'].join(
        '\n',
      ),
      buttons: ['Read Them', 'Leave Them Out'],
      defaultId: 1,
      cancelId: 1,
    });
    return response === 0;
  }

  private async recover(id: string): Promise<OpenedProject> {
    const { work, copy } = await this.recovery.recover(id);
    await this.close(copy);
    this.file = work.file;
    if (work.file) this.folder = dirname(work.file.path);
    return {
      name: work.name,
      project: work.project,
      files: mapValues(work.files, ([handle, bytes]) => this.vault.keep(bytes, handle)),
      solved: mapValues(work.solved, ([handle, { stored, ...rest }]) => ({ ...rest, solution: this.vault.keep(stored, handle) })),
      lost: work.lost,
    };
  }

  /** Writes the recovery copy, and never the user's file. */
  async autosave(content: ProjectContent | undefined): Promise<void> {
    // Released data means that the project has moved on, and that a later autosave follows.
    const handles = [...(content?.files.values() ?? []), ...[...(content?.solved.values() ?? [])].map(({ solution }) => solution)];
    if (handles.every((handle) => this.vault.get(handle))) await this.copy.write(content && this.workOf(content));
  }

  async save(content: ProjectContent, chooseName: boolean): Promise<string | undefined> {
    // Taken before the dialog, during which a running solve may replace a solution.
    const document = this.documentOf(content);
    const path = await this.pathToSave(content.name, chooseName);
    if (path === undefined) return undefined;
    await writeProjectFile(path, document);
    await this.copy.write(undefined).catch((error) => console.error(error));
    this.file = { path, modified: (await modifiedTime(path))! };
    this.folder = dirname(path);
    await rememberFile(path);
    return stem(path);
  }

  documentOf(content: ProjectContent): ProjectDocument {
    const { project, files, solved } = this.workOf(content);
    return { project, files: mapValues(files, ([, bytes]) => bytes), solved: mapValues(solved, ([, study]) => study) };
  }

  private workOf({ name, project, files, solved }: ProjectContent): Work {
    return {
      name,
      file: this.file,
      project,
      files: mapValues(files, (handle) => [handle, this.held(handle) as Uint8Array]),
      solved: mapValues(solved, ({ solution, ...rest }) => [solution, { ...rest, stored: this.held(solution) as StoredSolution }]),
    };
  }

  /** Asks before it would write over what another window or program has saved since. */
  private async pathToSave(name: string, chooseName: boolean): Promise<string | undefined> {
    const choose = (): Promise<string | undefined> => this.chooseSavePath('Save project', name, 'greenfield', 'Greenfield project');
    if (chooseName || !this.file) return choose();
    const { path, modified } = this.file;
    if (((await modifiedTime(path)) ?? modified) === modified) return path;
    const { response } = await dialog.showMessageBox(this.window, {
      type: 'warning',
      message: `${basename(path)} has changed since it was opened here.`,
      detail: 'Another window or program has saved it. Replacing it loses those changes.',
      buttons: ['Save As…', 'Replace', 'Cancel'],
      cancelId: 2,
    });
    return response === 0 ? choose() : response === 1 ? path : undefined;
  }

  async chooseImport(): Promise<ChosenFile | undefined> {
    return this.take(await this.choose('Import geometry', { name: 'Geometry, images and tables', extensions: GEOMETRY }));
  }

  /** The handed file, if it is a part and not a project. */
  async handedImport(): Promise<ChosenFile | undefined> {
    const { handed } = this;
    if (handed === undefined || !isImport(handed)) return undefined;
    this.handed = undefined;
    return this.take(handed);
  }

  async chooseTable(): Promise<ChosenFile | undefined> {
    return this.take(await this.choose('Import a table', { name: 'Tables', extensions: TABLES }));
  }

  private async take(path: string | undefined): Promise<ChosenFile | undefined> {
    if (path === undefined) return undefined;
    const name = basename(path);
    refuseLargeImport(name, (await stat(path)).size);
    this.folder = dirname(path);
    return this.keep(name, await readWholeFile(path));
  }

  keep(name: string, bytes: Uint8Array): ChosenFile {
    return { name, file: this.vault.keep(bytes), digest: createHash('sha256').update(bytes).digest('hex') };
  }

  private held(handle: Handle): Held {
    const value = this.vault.get(handle);
    if (!value) throw new Error('Part of the project changed while it was being saved. Save again.');
    return value;
  }

  private async locate(source: Exclude<ProjectSource, { kind: 'recovered' }>): Promise<string | undefined> {
    switch (source.kind) {
      case 'dialog':
        return this.choose('Open project', { name: 'Greenfield projects', extensions: ['greenfield', 'json'] });
      case 'recent':
        return recentPath(source.id);
      case 'example': {
        const folder = assetPath('examples');
        const name = readdirSync(folder).find((file) => file === `${source.id}.json`);
        return name && join(folder, name);
      }
      case 'handed': {
        const { handed } = this;
        this.handed = undefined;
        return handed;
      }
    }
  }

  private async choose(title: string, filter: Electron.FileFilter): Promise<string | undefined> {
    const filters = [filter, ALL_FILES];
    const choice = await dialog.showOpenDialog(this.window, {
      title,
      defaultPath: this.folder,
      filters,
      properties: ['openFile'],
    });
    return choice.canceled ? undefined : choice.filePaths[0];
  }

  /** Asks where to write. The extension has no dot, and the path ends in it. */
  async chooseSavePath(title: string, name: string, extension: string, label: string): Promise<string | undefined> {
    const { canceled, filePath } = await dialog.showSaveDialog(this.window, {
      title,
      defaultPath: join(this.folder ?? app.getPath('documents'), `${name.replace(/[/\\:*?"<>|]/g, '-')}.${extension}`),
      filters: [{ name: label, extensions: [extension] }],
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    });
    if (canceled || !filePath) return undefined;
    this.folder = dirname(filePath);
    if (extname(filePath).toLowerCase() === `.${extension}`) return filePath;
    // The dialog only asked about the name as it was typed.
    const path = `${filePath}.${extension}`;
    if (!existsSync(path)) return path;
    const message = `${basename(path)} already exists. Replace it?`;
    const { response } = await dialog.showMessageBox(this.window, {
      type: 'warning',
      message,
      buttons: ['Replace', 'Cancel'],
      cancelId: 1,
    });
    return response === 0 ? path : undefined;
  }
}
