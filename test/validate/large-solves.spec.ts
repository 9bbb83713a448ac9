/** Solves in the app, for which `npm test` has no time. */
import { writeFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { select, squareArray, tableOf } from '../app/composite-driver.ts';
import { expectCovered, test } from '../app/driver.ts';
import { spheres } from '../bench/workloads.js';

test("a lattice built in the forms lies within its proven bounds, and a sweep of it follows Rayleigh's series", async ({
  launch,
}) => {
  const app = await launch();
  await app.choose('New composite', 'New 2D Composite');
  await app.modelShown();
  await app.type('Thermal conductivity', '2');
  await app.item('Geometry', 'particles').click();
  await app.type('Thermal conductivity', '10');
  await app.button('Random').click();
  await expect(app.field('Count')).toHaveValue('12');
  await expect(app.field('Spacing')).toHaveCount(0);
  await app.button('Regular').click();
  await app.item('Studies', 'conductivity').click();
  await select(app, 'Method', 'Continued fraction');
  await app.type('Tolerance', '0.01');
  await app.solve();
  const [lower, upper] = (await tableOf(app, /^Proven bounds/)).rows[0].map(Number);
  expect(lower).toBeLessThan(2 * squareArray(5, 0.3));
  expect(upper).toBeGreaterThan(2 * squareArray(5, 0.3));

  await app.button('Add parameter').click();
  await app.type('Value', '0.2');
  await app.item('Geometry', 'particles').click();
  await app.type('Fraction', 'size');
  await app.item('Studies', 'conductivity').click();
  await select(app, 'Method', 'Auto');
  await app.type('Tolerance', '1e-5');
  await app.choose('Sweep a parameter', 'size');
  await app.item('Parameters', 'size').click();
  await app.type('Name', 'share');
  await app.solve();
  await expect(app.page.getByRole('tabpanel', { name: 'Charts' }).getByRole('img', { name: /^Conductivity/ })).toBeVisible();
  await app.page.getByRole('tab', { name: 'Results' }).click();
  await app.page.getByRole('slider', { name: 'share' }).fill('4');
  await expect(app.page.getByRole('row', { name: 'Model: Volume fractions' })).toContainText(/0\.60*, 0\.40*\]/);
  const { rows, error } = await tableOf(app, /^Effective conductivity/);
  // The series' coefficients have six digits.
  expectCovered({ value: Number(rows[0][0]), error: error + 1e-6 }, 2 * squareArray(5, 0.4), 1e-4);
});

test('the shielded pair has a Maxwell matrix that gives its charges', async ({ launch }) => {
  const app = await launch();
  await app.openExample('Shielded pair');
  await app.solve();
  await app.expectColoredField();
  const { values, error, unit } = await app.result('Model', 'Capacitance matrix');
  const [own, mutual, mutualAgain, ownAgain] = values;
  expect(Math.abs(own - ownAgain) + Math.abs(mutual - mutualAgain)).toBeLessThanOrEqual(4.2 * error);
  const charge = await app.result('plus', 'Charge');
  expect([unit, charge.unit]).toEqual(['pF/m', 'pC/m']);
  expect(Math.abs(charge.value - (own - mutual))).toBeLessThanOrEqual(1.05 * (charge.error + 2 * error));
  expectCovered(await app.result('middle', 'Potential'), 0, 2.1e-5);

  // By images, thin bare wires at +-s in a shield of radius R. The coats can only raise this, by at most their permittivity.
  const bare = (2 * Math.PI * 8.8541878128) / Math.log(((2 * 1) / 0.4) * ((2.4 ** 2 - 1) / (2.4 ** 2 + 1)));
  expect(charge.value).toBeGreaterThan(1.3 * bare);
  expect(charge.value).toBeLessThan(2.3 * bare);
});

test('a long solve shows a coarse picture, and one that would not fit is refused', async ({ launch }, testInfo) => {
  const path = testInfo.outputPath('spheres.json');
  writeFileSync(path, JSON.stringify(spheres(125)));
  const app = await launch({ files: [path], env: { GREENFIELD_MEMORY_GB: '1' } });
  await app.item('Studies', 'study').click();
  await expect(app.form).toContainText(/About .* and \d+ MB, for [\d,]+ unknowns/);
  await app.button('Solve').click();
  await expect(app.page.getByText('Coarse picture, error not known yet')).toBeVisible();
  await expect(app.page.getByRole('img', { name: 'Coarse field' })).toBeVisible();
  await app.button('Cancel').click();
  await app.modelShown();

  await app.item('Studies', 'study').click();
  await app.type('Tolerance', '1e-9');
  await expect(app.form).toContainText(/a solve may take 1 GB here\. A tolerance of \S+ would fit/);
  await app.button('Solve').click();
  await expect(app.page.getByRole('alert')).toContainText('would fit');
});
