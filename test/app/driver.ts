/** Drives the real app as a user would. Only the system's own dialogs are answered for them. */
import { execFile } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { _electron, test as base, expect, type ElectronApplication, type Locator, type Page } from '@playwright/test';
import { decode } from 'fast-png';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const fixture = (name: string) => fileURLToPath(new URL(`../fixtures/${name}`, import.meta.url));

/** In milliseconds. A shorter one makes a test that is being written fail sooner. */
const PATIENCE = Number(process.env.GREENFIELD_PATIENCE ?? 120_000);

interface Launch {
  files?: string[];
  flags?: string[];
  env?: Record<string, string>;
}

const argumentsFor = (profile: string) => [
  ...(process.env.GREENFIELD_ELECTRON_FLAGS?.split(' ').filter(Boolean) ?? []),
  `--user-data-dir=${profile}`,
  ROOT,
];

export class Driver {
  readonly electron: ElectronApplication;
  readonly page: Page;
  readonly form: Locator;
  /** Of all the app's windows. */
  readonly errors: string[];
  hasEnded = false;

  constructor(electron: ElectronApplication, page: Page, errors: string[] = []) {
    this.errors = errors;
    electron.on('close', () => (this.hasEnded = true));
    page.setDefaultTimeout(PATIENCE);
    this.electron = electron;
    this.page = page;
    this.form = page.getByRole('complementary', { name: 'Properties' });
    page.on('pageerror', (error) => this.errors.push(String(error.stack)));
    page.on('console', (message) => message.type() === 'error' && this.errors.push(message.text()));
  }

  static async launch(profile: string, { files = [], flags = [], env = {} }: Launch = {}) {
    mkdirSync(profile, { recursive: true });
    const electron = await _electron.launch({
      executablePath: process.env.GREENFIELD_ELECTRON,
      args: [...flags, ...argumentsFor(profile), ...files],
      env: { ...process.env, ...env },
      timeout: 120_000,
    });
    const page = await electron.firstWindow({ timeout: 120_000 });
    return new Driver(electron, page);
  }

  async windowAfter(cause: () => unknown) {
    const [page] = await Promise.all([this.electron.waitForEvent('window', { timeout: 120_000 }), cause()]);
    return new Driver(this.electron, page, this.errors);
  }

  newWindow() {
    return this.windowAfter(() => this.clickMenuItem('newWindow'));
  }

  /** Starts the program a second time, which ends once it has asked this one for a window. */
  startAgain(profile: string) {
    return this.windowAfter(() => promisify(execFile)(process.env.GREENFIELD_ELECTRON!, argumentsFor(profile)));
  }

  /** As a crash or a power cut would: the app gets no chance to act. */
  async kill() {
    const pid = await this.electron.evaluate(() => process.pid);
    await Promise.all([this.electron.waitForEvent('close'), process.kill(pid, 'SIGKILL')]);
  }

  /** Runs the first command that the palette finds. */
  async command(words: string) {
    await this.page.keyboard.press('ControlOrMeta+K');
    await expect(this.page.getByRole('combobox', { name: 'Search commands' })).toBeFocused();
    await this.page.keyboard.type(`${words}\n`);
  }

  /** The file that the next dialogs for opening or saving answer with. */
  async willChoose(path: string) {
    await this.electron.evaluate(({ dialog }, filePath) => {
      dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [filePath] });
      dialog.showSaveDialog = async () => ({ canceled: false, filePath });
    }, path);
  }

  /** The button that the next message boxes answer with. */
  async willAnswer(button: string) {
    await this.electron.evaluate(({ dialog }, label) => {
      dialog.showMessageBox = async (_window, { buttons }) => {
        globalThis.questions = (globalThis.questions ?? 0) + 1;
        return { response: buttons.indexOf(label) };
      };
    }, button);
  }

  questionsAsked() {
    return this.electron.evaluate(() => globalThis.questions ?? 0);
  }

  button(name: string | RegExp) {
    return this.page.getByRole('button', { name, exact: true });
  }

  /** An item of the tree, by its heading and the start of its text. */
  item(heading: string, name: string) {
    const group = this.page.getByRole('tree').getByRole('group', { name: heading, exact: true });
    return group.getByRole('treeitem', { name: new RegExp(`^${name}( |$)`) });
  }

  field(label: string) {
    return this.form.getByRole('textbox', { name: label, exact: true });
  }

  async type(label: string, text: string) {
    await this.field(label).fill(text);
    await this.field(label).press('Enter');
  }

  async choose(button: string, item: string) {
    await this.button(button).click();
    await this.page.getByRole('menuitem', { name: item, exact: true }).click();
  }

  async openExample(name: string) {
    await this.page.getByRole('region', { name: 'Examples' }).getByText(name, { exact: true }).click();
    await this.modelShown();
  }

  async openFile(path: string) {
    await this.willChoose(path);
    await this.button('Open a project').click();
    await expect(this.page.getByRole('tree')).toBeVisible();
  }

  /** Back to a newly loaded start page, with the default preferences. The processes behind it go on running. */
  async reset() {
    await this.willAnswer("Don't Save");
    await this.page.keyboard.press('Escape');
    const examples = this.page.getByRole('region', { name: 'Examples' });
    if (!(await examples.isVisible())) await this.clickMenuItem('close');
    await expect(examples).toBeVisible();
    await this.electron.evaluate(() => void (globalThis.questions = 0));
    await this.page.evaluate(() => localStorage.clear());
    await this.page.reload();
  }

  async importPart(path: string) {
    await this.willChoose(path);
    await this.button('Import a part').click();
    return this.page.getByRole('dialog');
  }

  async saveAs(path: string) {
    await this.willChoose(path);
    await this.page.keyboard.press('ControlOrMeta+S');
    await expect(this.page.getByRole('banner').getByRole('strong')).toHaveText(basename(path, '.greenfield'));
    await expect(this.page.getByRole('banner')).not.toContainText('edited');
  }

  /** Of the native menu. */
  menuItem(id: string) {
    return this.electron.evaluate(({ Menu }, wanted) => Menu.getApplicationMenu().getMenuItemById(wanted).label, id);
  }

  clickMenuItem(id: string) {
    return this.electron.evaluate(({ Menu }, wanted) => void Menu.getApplicationMenu().getMenuItemById(wanted).click(), id);
  }

  async modelShown() {
    await expect(this.page.locator('[aria-label=Model].stage:not([data-outdated])')).toBeVisible();
  }

  /** At these fractions of the viewport's width and height. */
  async clickModel(x: number, y: number, modifiers: 'Shift'[] = []) {
    const stage = this.page.getByRole('img', { name: 'Model', exact: true });
    const { width, height } = (await stage.boundingBox())!;
    await stage.click({ position: { x: x * width, y: y * height }, modifiers });
  }

  async solve(timeout = 500_000) {
    await this.button('Solve').click();
    await expect(this.form.getByText('Converged').or(this.page.getByRole('alert'))).toBeVisible({ timeout });
    expect(await this.page.getByRole('alert').allTextContents()).toEqual([]);
  }

  /** A row of the table of results, as it is displayed. `values` has each part of a vector or matrix. */
  async result(where: string, quantity: string) {
    const row = this.page.getByRole('row', { name: `${where}: ${quantity}`, exact: true });
    await expect(row).toBeVisible();
    const [, , value, error, unit] = await row.getByRole('cell').allTextContents();
    const values = value.match(/[-\d.e]+/g)!.map(Number);
    return { value: values[0], values, error: Number(error.replace('±', '')), unit };
  }

  /** The shares of the picture that are strongly red, green and blue, without what lies over it. */
  async fieldColors() {
    const stage = this.page.getByRole('img', { name: 'Field', exact: true });
    await expect(stage).toHaveAttribute('aria-busy', 'false');
    const { data, channels } = decode(await this.pictureOf(stage));
    const shares = { red: 0, green: 0, blue: 0 };
    for (let start = 0; start < data.length; start += channels) {
      const pixel = [...data.subarray(start, start + 3)];
      const most = Math.max(...pixel);
      if (most - Math.min(...pixel) > 60) shares[Object.keys(shares)[pixel.indexOf(most)]] += channels / data.length;
    }
    return shares;
  }

  async expectColoredField() {
    for (const share of Object.values(await this.fieldColors())) expect(share).toBeGreaterThan(0.002);
  }

  async pictureOf(stage: Locator) {
    const showOverlays = (visibility: string) =>
      stage.evaluate((element, value) => {
        for (let inner = element; !inner.matches('.viewport'); inner = inner.parentElement!)
          for (const other of inner.parentElement!.children) if (other !== inner) other.style.visibility = value;
      }, visibility);
    await showOverlays('hidden');
    const picture = await stage.screenshot();
    await showOverlays('');
    return picture;
  }

  /** The id of this app's own process of that name, while it runs. */
  processId(name: string) {
    return this.electron.evaluate(({ app }, wanted) => app.getAppMetrics().find((metric) => metric.name === wanted)?.pid, name);
  }

  title() {
    return this.electron.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].getTitle());
  }

  async quit(answer = "Don't Save") {
    await this.willAnswer(answer);
    await this.electron.close();
    this.hasEnded = true;
  }
}

/**
 * `app` is at the start page of one app that the tests share. `launch` starts another, with a profile of this test's own: for a test
 * that ends it, counts its processes or changes what it keeps. An error in any window fails the test.
 */
export const test = base.extend<{ app: Driver; launch: (options?: Launch) => Promise<Driver> }, { shared: Driver }>({
  shared: [
    // oxlint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use, { project, workerIndex }) => {
      const driver = await Driver.launch(join(project.outputDir, `profile-${workerIndex}`));
      await use(driver);
      await driver.quit();
    },
    { scope: 'worker' },
  ],
  app: async ({ shared }, use, testInfo) => {
    await use(shared);
    // After a failure, Playwright starts a new worker, and with it a new app.
    if (testInfo.status === 'passed') await shared.reset();
    else await shared.page.screenshot({ path: testInfo.outputPath('failure.png') }).catch(() => undefined);
    expect(shared.errors.splice(0)).toEqual([]);
  },
  // oxlint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  launch: async ({}, use, testInfo) => {
    const drivers: Driver[] = [];
    await use(async (options) => {
      drivers.push(await Driver.launch(testInfo.outputPath('profile'), options));
      return drivers.at(-1)!;
    });
    for (const driver of drivers.filter(({ hasEnded }) => !hasEnded)) {
      if (testInfo.status !== 'passed')
        await driver.page.screenshot({ path: testInfo.outputPath('failure.png') }).catch(() => undefined);
      await driver.quit();
    }
    expect(drivers.flatMap(({ errors }) => errors)).toEqual([]);
  },
});

/** The true value lies within the error that is displayed, and that error is no more than `most`. */
export function expectCovered({ value, error }: { value: number; error: number }, truth: number, most: number) {
  // The value is displayed to the error's second digit.
  expect(Math.abs(value - truth)).toBeLessThanOrEqual(1.05 * error + 1e-11 * Math.abs(truth));
  expect(error).toBeLessThanOrEqual(most);
}
