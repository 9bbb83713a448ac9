// From a move of a reduced model's slider to its new number, and to its new picture.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { electronPath } from '../../scripts/setup/electron.js';
import { root } from '../../scripts/setup/tools.js';
import { benchWindow } from './window.js';

const SELF = fileURLToPath(import.meta.url);
const MOST_MILLISECONDS = 100;

/** Runs in the page. A picture counts once new points have been sent to be drawn, and their frame has been. */
async function moveTo(slider, notch) {
  const { prototype } = WebGL2RenderingContext;
  const [send, headline] = [prototype.bufferData, document.querySelector('.headline')];
  const start = performance.now();
  const number = new Promise((done) =>
    new MutationObserver((_, observer) => (observer.disconnect(), done(performance.now() - start))).observe(headline, {
      subtree: true,
      characterData: true,
      childList: true,
    }),
  );
  const picture = new Promise((done) => {
    prototype.bufferData = function (...words) {
      prototype.bufferData = send;
      setTimeout(() => done(performance.now() - start));
      return send.apply(this, words);
    };
  });
  Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, 'value').set.call(slider, notch);
  slider.dispatchEvent(new Event('input', { bubbles: true }));
  return Promise.all([number, picture]);
}

async function measure() {
  const { _electron } = await import('@playwright/test');
  const profile = mkdtempSync(join(tmpdir(), 'greenfield-bench-'));
  const app = await _electron.launch({
    executablePath: electronPath,
    args: [...process.argv.slice(2), `--user-data-dir=${profile}`, root],
  });
  try {
    const page = await app.firstWindow();
    page.setDefaultTimeout(120_000);
    await app.evaluate(({ dialog }) => {
      dialog.showMessageBox = async (_window, { buttons }) => ({ response: buttons.indexOf("Don't Save") });
    });
    await page.getByRole('button', { name: 'Lagging sweep' }).click();
    await page.getByRole('button', { name: 'Solve', exact: true }).click();
    const times = [];
    for (let notch = 31; notch < 1000; notch += 45) {
      await page.locator('[aria-label=Field][aria-busy=false]').waitFor();
      await page.waitForTimeout(300);
      times.push(await page.getByRole('slider', { name: 'sag' }).evaluate(moveTo, notch));
    }
    ['number', 'picture'].forEach((name, part) => {
      const sorted = times.map((pair) => pair[part]).sort((a, b) => a - b);
      const [median, longest] = [sorted[sorted.length >> 1], sorted.at(-1)].map(Math.round);
      const verdict = median <= MOST_MILLISECONDS ? 'met' : 'MISSED';
      console.log(
        `  The ${name} follows in ${median} ms, and at worst in ${longest} ms; the target of ${MOST_MILLISECONDS} is ${verdict}.`,
      );
    });
  } finally {
    await app.close();
    rmSync(profile, { recursive: true, force: true });
  }
}

export const benchSlider = () => benchWindow(SELF);

if (process.argv[1] === SELF) await measure();
