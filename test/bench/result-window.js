// The longest task of the window's thread while a result is orbited, with each kind of picture. Build first: npm run build.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { electronFlags, onScreen, SOFTWARE_COMPOSITING } from '../../scripts/setup/display.js';
import { electronPath } from '../../scripts/setup/electron.js';
import { root } from '../../scripts/setup/tools.js';
import { forSeconds, orbit, traced } from './window.js';

const SELF = fileURLToPath(import.meta.url);
const EXAMPLE = join(root, 'assets', 'examples', 'heat-sink.json');

async function measure(project, ...flags) {
  const profile = mkdtempSync(join(tmpdir(), 'greenfield-bench-'));
  const { _electron } = await import('@playwright/test');
  const app = await _electron.launch({
    executablePath: electronPath,
    args: [...flags, `--user-data-dir=${profile}`, root, project],
  });
  try {
    const page = await app.firstWindow();
    page.setDefaultTimeout(180_000);
    await app.evaluate(({ dialog }) => {
      dialog.showMessageBox = async (_window, { buttons }) => ({ response: buttons.indexOf("Don't Save") });
    });
    const button = (name) => page.getByRole('button', { name, exact: true });
    const drawn = async () => {
      await page.locator('[aria-label=Field][aria-busy=false]').waitFor();
      await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
    };
    await page.locator('.model-stage[aria-busy=false]').waitFor();
    console.log(''.padEnd(30), ...['took', 'longest task', 'over 100 ms', 'load'].map((title) => title.padStart(12)));
    await traced(page, 'to the first picture', () =>
      button(project === EXAMPLE ? 'Solve' : 'Results')
        .last()
        .click()
        .then(drawn),
    );
    for (const tools of [[], ['Slice', 'Contours', 'Arrows'], ['Flux Lines'], ['Isosurfaces'], ['Volume']]) {
      const toggle = async () => {
        for (const tool of tools) await button(tool).click();
        await drawn();
      };
      if (tools.length > 0) await traced(page, tools.join(', '), toggle);
      await traced(page, '  orbiting', () => orbit(page, forSeconds(4)));
      await toggle();
    }
  } finally {
    await app.close();
    rmSync(profile, { recursive: true });
  }
}

// A solved 3D project may be named in place of the heat sink.
const [first, ...rest] = process.argv.slice(2);
if (first === '--on-screen') await measure(...rest);
else {
  const [program, ...words] = onScreen([
    process.execPath,
    SELF,
    '--on-screen',
    first ?? EXAMPLE,
    ...electronFlags(),
    ...SOFTWARE_COMPOSITING,
  ]);
  process.exit(
    spawnSync(program, words, { stdio: 'inherit', env: { ...process.env, ELECTRON_RUN_AS_NODE: undefined } }).status ?? 1,
  );
}
