import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect } from '@playwright/test';
import { strToU8, unzipSync, zipSync } from 'fflate';
import { readProjectFile, writeProjectFile } from '../../solver/formats/project-file.ts';
import { strapWith } from '../../solver/model/testing.ts';
import { fixture, test, type Driver } from './driver.ts';

/** The next save of a project stops half way: for want of room, or as the app is killed. */
function failNextSave(app: Driver, how: 'ENOSPC' | 'SIGKILL') {
  return app.electron.evaluate((_electron, code) => {
    const { promises } = process.getBuiltinModule('node:fs');
    const { writeFile } = promises;
    promises.writeFile = async (path, bytes, options) => {
      if (String(path).includes('profile')) return writeFile(path, bytes, options);
      promises.writeFile = writeFile;
      await writeFile(path, bytes.subarray(0, bytes.length / 2), options);
      if (code === 'SIGKILL') process.kill(process.pid, code);
      throw Object.assign(new Error(code), { code });
    };
  }, how);
}

test('files from others and saves that fail never cost the last good file', async ({ launch }, testInfo) => {
  const [model, path] = [testInfo.outputPath('given', 'model.json'), testInfo.outputPath('strap.greenfield')];
  mkdirSync(testInfo.outputPath('given'));
  writeFileSync(testInfo.outputPath('outline.csv'), 'x,y\n0,0\n0.1,0\n0.1,0.02\n0,0.02\n');
  writeFileSync(model, JSON.stringify(strapWith({ 'bodies.0.shape': { type: 'import', file: '../outline.csv', unit: 'm' } })));
  const entries = unzipSync(readFileSync(fixture('released/version-1.greenfield')));
  const app = await launch();
  const alert = app.page.getByRole('alert');
  const open = async (content: Uint8Array | string) => {
    if (typeof content !== 'string') writeFileSync(testInfo.outputPath('other.greenfield'), content);
    await app.willChoose(typeof content === 'string' ? content : testInfo.outputPath('other.greenfield'));
    await app.clickMenuItem('open');
  };

  await expect(app.button('Open a project')).toBeVisible();
  await open(zipSync({ ...entries, 'results/0/0.bin': new Uint8Array(3) }));
  await expect(alert).toContainText('heating could not be recovered');
  await expect(app.item('Results', 'field')).toBeVisible();

  for (const answer of ['Leave Them Out', 'Read Them']) {
    const asked = await app.questionsAsked();
    await app.willAnswer(answer);
    await open(model);
    await expect.poll(() => app.questionsAsked()).toBe(asked + 1);
    await expect(app.page.getByRole('banner').getByRole('strong')).toHaveText('model');
    await app.saveAs(path);
    expect('files/outline.csv' in unzipSync(readFileSync(path))).toBe(answer === 'Read Them');
  }
  const good = readFileSync(path);

  await open(good.subarray(0, 300));
  await expect(alert).toContainText('its end is missing');
  await open(zipSync({ 'project.json': strToU8('{ "version": 99 }') }));
  await expect(alert).toContainText('too new');

  await app.item('Parameters', 'hot').click();
  await app.type('Value', '95 degC');
  await failNextSave(app, 'ENOSPC');
  await app.page.keyboard.press('ControlOrMeta+S');
  await expect(alert).toContainText('the disk is full');
  await expect(app.page.getByRole('banner')).toContainText('edited');
  expect(readFileSync(path).equals(good)).toBe(true);

  await failNextSave(app, 'SIGKILL');
  await Promise.all([app.electron.waitForEvent('close'), app.clickMenuItem('save').catch(() => undefined)]);
  expect(readFileSync(path).equals(good)).toBe(true);
});

test('a damaged solution with a right digest is refused, and its model is solved again', async ({ app }, testInfo) => {
  const path = testInfo.outputPath('odd.greenfield');
  const document = await readProjectFile(fixture('released/studies/steady-heat-2d.greenfield'));
  document.solved.get('study').stored.header.scaling = { size: 'none' };
  await writeProjectFile(path, document);
  await app.openFile(path);
  await app.item('Results', 'study').click();
  await expect(app.page.getByText(/The picture could not be made.*probably damaged/)).toBeVisible();
  await app.item('Studies', 'study').click();
  await app.solve();
  await expect(app.page.getByRole('img', { name: 'Field', exact: true })).toHaveAttribute('aria-busy', 'false');
  await expect(app.page.getByText('The picture could not be made')).toHaveCount(0);
});
