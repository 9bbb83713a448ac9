// The longest task of the window's thread with imports of 500,000 triangles.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { loadavg, tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { electronFlags, onScreen, SOFTWARE_COMPOSITING } from '../../scripts/setup/display.js';
import { electronPath } from '../../scripts/setup/electron.js';
import { root } from '../../scripts/setup/tools.js';

const SELF = fileURLToPath(import.meta.url);
const MOST_MILLISECONDS = 100;
const ORBIT_SECONDS = 6;

/** Two triangles for each cell of a grid. */
function* gridOf(columns, rows, at) {
  for (let i = 0; i < columns; i++) {
    for (let j = 0; j < rows; j++) {
      yield [at(i, j), at(i + 1, j), at(i + 1, j + 1)];
      yield [at(i, j), at(i + 1, j + 1), at(i, j + 1)];
    }
  }
}

const turn = (step, count) => (2 * Math.PI * (step % count)) / count;

/** A rippled ring, curved everywhere as a scan is, so that all its triangles are drawn. */
const ring = () =>
  gridOf(1000, 250, (i, j) => {
    const [a, b] = [turn(i, 1000), turn(j, 250)];
    const tube = 12 + Math.sin(24 * a) * Math.sin(6 * b);
    return [(40 + tube * Math.cos(b)) * Math.cos(a), (40 + tube * Math.cos(b)) * Math.sin(a), tube * Math.sin(b)];
  });

/** A finely divided bar of ten sides, whose flat faces the solver meshes anew, so that it can be solved. */
function* bar() {
  const corner = (index) => [Math.cos(turn(index, 10)), Math.sin(turn(index, 10))].map((part) => 20 * part);
  const at = (i, j) => {
    const [from, to, share] = [corner(Math.floor(i / 50)), corner(Math.floor(i / 50) + 1), (i % 50) / 50];
    return [...from.map((part, axis) => part + share * (to[axis] - part)), (60 * j) / 499];
  };
  yield* gridOf(500, 499, at);
  for (let i = 0; i < 500; i++) {
    yield [[0, 0, 0], at(i + 1, 0), at(i, 0)];
    yield [[0, 0, 60], at(i, 499), at(i + 1, 499)];
  }
}

function writeStl(path, triangles) {
  const all = [...triangles];
  const bytes = Buffer.alloc(84 + 50 * all.length);
  bytes.writeUInt32LE(all.length, 80);
  all.forEach((corners, index) => corners.flat().forEach((value, k) => bytes.writeFloatLE(value, 96 + 50 * index + 4 * k)));
  writeFileSync(path, bytes);
  return all.length;
}

/** Prints how long the work took, and the longest task of the window's thread meanwhile. Chromium reports those of 50 ms or more. */
export async function traced(page, name, work) {
  await page.evaluate(() => {
    window.tasks ??= [];
    window.until = Infinity;
    window.observer = new PerformanceObserver((list) => window.tasks.push(...list.getEntries()));
    window.observer.observe({ type: 'longtask' });
  });
  const start = performance.now();
  const note = await work();
  const seconds = (performance.now() - start) / 1000;
  const tasks = await page.evaluate(() => {
    window.tasks.push(...window.observer.takeRecords());
    window.observer.disconnect();
    // Tasks after a time that the work has set belong to the next work.
    const own = window.tasks.filter(({ startTime }) => startTime < window.until);
    window.tasks = window.tasks.slice(own.length);
    return own.map(({ duration }) => duration);
  });
  const longest = tasks.length > 0 ? `${Math.max(...tasks)} ms` : '< 50 ms';
  const figures = [
    `${seconds.toFixed(1)} s`,
    longest,
    String(tasks.filter((task) => task > MOST_MILLISECONDS).length),
    loadavg()[0].toFixed(1),
  ];
  console.log(name.padEnd(32), ...figures.map((figure) => figure.padStart(12)), ' ', note ?? '');
}

/** Drags the model round for as long as `goOn` says, and gives the frames a second. */
export async function orbit(page, goOn) {
  const { x, y, width, height } = await page.locator('.stage').first().boundingBox();
  await page.evaluate(() => {
    const counter = (window.counter = { frames: 0, start: performance.now() });
    const count = () => window.counter === counter && requestAnimationFrame(() => count(counter.frames++));
    count();
  });
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  for (let step = 0; await goOn(); step++)
    await page.mouse.move(x + width / 2 + 200 * Math.sin(step / 15), y + height / 2 + 30 * Math.sin(step / 9));
  await page.mouse.up();
  const rate = await page.evaluate(() => {
    const { frames, start } = window.counter;
    window.counter = undefined;
    return (1000 * frames) / (performance.now() - start);
  });
  return `${rate.toFixed(0)} frames a second`;
}

export function forSeconds(seconds) {
  const end = performance.now() + 1000 * seconds;
  return () => performance.now() < end;
}

async function withImport(folder, name, triangles, use) {
  const file = join(folder, `${name}.stl`);
  console.log(`${name}.stl, ${writeStl(file, triangles).toLocaleString('en')} triangles`);
  const { _electron } = await import('@playwright/test');
  const app = await _electron.launch({
    executablePath: electronPath,
    args: [...process.argv.slice(2), `--user-data-dir=${join(folder, name)}`, root],
  });
  try {
    const page = await app.firstWindow();
    page.setDefaultTimeout(120_000);
    await app.evaluate(({ dialog }, path) => {
      dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [path] });
      dialog.showMessageBox = async (_window, { buttons }) => ({ response: buttons.indexOf("Don't Save") });
    }, file);
    const button = (label) => page.getByRole('button', { name: label, exact: true });
    await button('Import a part').waitFor();
    // A task of known length shows that the observer works.
    await traced(page, '  a task of 120 ms, as a check', () =>
      page.evaluate(
        () =>
          new Promise((done) =>
            window.setTimeout(() => {
              for (const end = performance.now() + 120; performance.now() < end;);
              window.setTimeout(done, 50);
            }),
          ),
      ),
    );
    await traced(page, '  to the import dialog', async () => {
      await button('Import a part').click();
      await page.getByRole('dialog').getByRole('combobox').selectOption('mm');
    });
    await traced(page, '  to the first picture', async () => {
      await page.getByRole('dialog').getByRole('button', { name: 'Import', exact: true }).click();
      await page.locator('.stage[data-drafted] canvas:not([data-drawing=coarse])').waitFor();
    });
    await use(page, button);
  } finally {
    await app.close();
  }
}

async function measure() {
  const folder = mkdtempSync(join(tmpdir(), 'greenfield-bench-'));
  console.log(
    ''.padEnd(32),
    ...['took', 'longest task', `over ${MOST_MILLISECONDS} ms`, 'load'].map((title) => title.padStart(12)),
  );
  const meshed = (page) => page.locator('.model-stage[aria-busy=false]').waitFor();
  const drawn = (page) => page.locator('.stage canvas:not([data-drawing])').waitFor();
  try {
    await withImport(folder, 'ring', ring(), async (page) => {
      await traced(page, '  orbiting while it is meshed', () => orbit(page, forSeconds(ORBIT_SECONDS)));
      await traced(page, '  to the end of meshing', () => meshed(page));
      await traced(page, '  orbiting', () => orbit(page, forSeconds(ORBIT_SECONDS)));
      await traced(page, '  to full detail again', async () => {
        await page.keyboard.press('ControlOrMeta+1');
        await drawn(page);
      });
    });
    await withImport(folder, 'bar', bar(), async (page, button) => {
      await traced(page, '  to the end of meshing', () => meshed(page));
      await page.getByRole('combobox', { name: 'Material' }).selectOption('Copper');
      await page.keyboard.press('ControlOrMeta+6');
      await setTimeout(500);
      await page.locator('.model-stage:not([data-outdated])').click();
      await button(/^Fix temperature/).click();
      await button('All other exposed faces').click();
      await button(/^Convection Exchanges/).click();
      await page.getByRole('textbox', { name: 'Film coefficient' }).waitFor();
      await page.keyboard.press('ControlOrMeta+1');
      await button('Solve').click();
      await page.getByRole('status', { name: 'Solving' }).waitFor();
      const isSolving = () =>
        page.evaluate(() => document.querySelector('[aria-label=Solving]') && (window.until = performance.now()));
      await traced(page, '  orbiting while it is solved', () => orbit(page, isSolving));
      await traced(page, '  to the picture of the results', () =>
        page.locator('.stage[aria-label=Field][aria-busy=false]').waitFor(),
      );
    });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Builds the app, and runs that script on a screen. */
export async function benchWindow(measuring = SELF) {
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const builds = ['setup.js', 'build-solver.js', 'build-app.js'].map((script) => [process.execPath, join(root, 'scripts', script)]);
  for (const [program, ...words] of [
    ...builds,
    onScreen([process.execPath, measuring, ...electronFlags(), ...SOFTWARE_COMPOSITING]),
  ]) {
    if (spawnSync(program, words, { stdio: 'inherit', cwd: root, env }).status !== 0)
      throw new Error('The benchmark of the window failed.');
  }
}

if (process.argv[1] === SELF) await measure();
