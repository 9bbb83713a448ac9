/** What a case of the fuzzer is, and the ways in which one is run. */
import assert from 'node:assert/strict';
import { logsIn } from '../../solver/formats/logs.ts';
import { runCommand } from '../../solver/hosts/cli/program.ts';
import { studyFingerprint } from '../../solver/model/fingerprint.ts';
import { projectFaults } from '../../solver/model/preview.ts';
import { parseProject } from '../../solver/model/project.ts';
import type { Random } from '../../solver/model/random.ts';
import { resolveModel } from '../../solver/model/resolve.ts';
import { checkMethod, forecastStudy, meshModel } from '../../solver/studies/solve.ts';

export interface Case {
  readonly about: string;
  /** Kept where the case fails. */
  readonly input: Uint8Array | string;
  /** `tell` adds to `about`. */
  run(tell: (more: string) => void): unknown;
}

/** `folder` is for scratch. A target with a `count` has only so many cases. */
export type Target = ((random: Random, folder: string, seed: number) => Case) & { count?: number };

const signal = new AbortController().signal;
export const RUN = { signal, threads: 1, progress() {} };

export function expectFinite(answer: unknown) {
  JSON.stringify(answer, (key, value) => {
    assert(typeof value !== 'number' || Number.isFinite(value), `"${key}" is ${value}`);
    return value;
  });
}

/** What `greenfield check` does before it rehearses a solve, and what the window does after an edit. */
export async function check(json: unknown, files = new Map<string, Uint8Array>()) {
  projectFaults(json);
  const project = parseProject(json);
  for (const { name } of project.studies ?? []) studyFingerprint(project, name);
  const model = resolveModel(project, undefined, undefined, logsIn(files));
  for (const study of model.studies) checkMethod(model, study);
  const meshed = await meshModel(model, files, RUN);
  for (const study of model.studies) {
    const { unknowns, bytes, seconds } = forecastStudy(meshed, study);
    expectFinite({ unknowns, bytes, seconds });
  }
}

/** A defect becomes an exception, with the trace that was printed. */
export async function command(...words: string[]) {
  let errors = '';
  const status = await runCommand(words, { out() {}, error: (text) => (errors += text), columns: undefined, signal });
  if (status === 1) throw Object.assign(new Error(), { stack: errors.split('with this text and the project.\n').at(-1) });
  return { status, errors };
}
