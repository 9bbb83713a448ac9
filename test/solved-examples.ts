// The examples as they ship, solved.
import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { isStudyResult } from '../solver/formats/project-file-form.ts';
import { runOn, solveProject } from '../solver/studies/conduction/testing/audit.ts';

/** `changes` replace keys of its study. */
export async function solved(id: string, changes = {}) {
  const project = JSON.parse(readFileSync(new URL(`../assets/examples/${id}.json`, import.meta.url), 'utf8'));
  const { result } = await solveProject({ ...project, studies: [{ ...project.studies[0], ...changes }] }, runOn(2));
  // Or it would be refused once it is saved.
  expect(isStudyResult(result)).toBe(true);
  if (Object.keys(changes).length === 0) expect(result.status).toBe('converged');
  return result;
}

export function expectCovered({ value, error }, truth: number | number[], uncertainty = 0) {
  const truths = [truth].flat();
  expect([value].flat(2)).toHaveLength(truths.length);
  [value].flat(2).forEach((part, index) => expect(Math.abs(part - truths[index])).toBeLessThanOrEqual(error + uncertainty));
}
