// npm run pictures: makes the README's screenshot, the examples' pictures and the window's icon again.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fixture, ROOT, test } from './driver.ts';

const write = (path: string, address: string) => writeFileSync(join(ROOT, path), Buffer.from(address.split(',')[1], 'base64'));

test('the screenshot and the icon', async ({ launch }) => {
  const app = await launch();
  const icon = await app.page.locator('header img').evaluate(async (image) => {
    await image.decode();
    const canvas = Object.assign(document.createElement('canvas'), { width: 256, height: 256 });
    canvas.getContext('2d').drawImage(image, 0, 0, 256, 256);
    return canvas.toDataURL();
  });
  write('assets/icon.png', icon);

  const dialog = await app.importPart(fixture('bracket.step'));
  await dialog.getByRole('button', { name: 'Import' }).click();
  await app.modelShown();
  await app.form.getByRole('combobox', { name: 'Material' }).selectOption('Steel');
  await app.choose('Standard views', 'Left');
  await app.clickModel(0.5, 0.7);
  await app.field('Boundary name').fill('mount');
  await app.button(/^Fix temperature/).click();
  await app.type('Temperature', '120 degC');
  await app.button('All other exposed faces').click();
  await app.button(/^Convection Exchanges/).click();
  await app.type('Film coefficient', '60 W/(m^2 K)');
  await app.solve();
  await app.fieldColors();
  await app.page.mouse.move(0, 0);
  mkdirSync(join(ROOT, 'docs', 'images'), { recursive: true });
  await app.page.screenshot({ path: join(ROOT, 'docs', 'images', 'screenshot.png') });
});

for (const name of ['Insulated pipe', 'Pin fin', 'Shielded pair']) {
  test(`the picture of ${name}`, async ({ launch }) => {
    const app = await launch();
    await app.openExample(name);
    await app.solve();
    await app.fieldColors();
    // A WebGL canvas can be read only in the frame in which it was drawn.
    const picture = await app.page.locator('.stage canvas').evaluate(async (source) => {
      document.querySelector('[aria-label=Fit]').click();
      await new Promise(requestAnimationFrame);
      const canvas = Object.assign(document.createElement('canvas'), { width: 520, height: 340 });
      const context = Object.assign(canvas.getContext('2d'), { imageSmoothingQuality: 'high' });
      const width = (400 * source.width) / source.height;
      context.drawImage(source, 260 - width / 2, -30, width, 400);
      return canvas.toDataURL();
    });
    write(`assets/examples/${name.toLowerCase().replaceAll(' ', '-')}.png`, picture);
  });
}
