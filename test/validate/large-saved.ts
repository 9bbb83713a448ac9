/** What the checks of very large solves share. */
import { writeFileSync } from 'node:fs';
import { expect, type TestInfo } from '@playwright/test';
import { readProjectFile } from '../../solver/formats/project-file.ts';
import type { Driver } from '../app/driver.ts';

/** Solves the project in the app and saves it there, and gives the result of its study as the file has it. */
export async function solvedAndSaved(project: object, launch: (options: object) => Promise<Driver>, testInfo: TestInfo) {
  testInfo.setTimeout(3_600_000);
  const [model, saved] = [testInfo.outputPath('large.json'), testInfo.outputPath('large.greenfield')];
  writeFileSync(model, JSON.stringify(project));
  const app = await launch({ files: [model] });
  await app.solve(3_000_000);
  await app.saveAs(saved);
  await expect(async () => void (await readProjectFile(saved))).toPass();
  return (await readProjectFile(saved)).solved.get('study').result;
}
