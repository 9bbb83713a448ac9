/** Solves a project whose answers are known, and lists every way in which the result fails them. */
import type { Model, ProjectFiles } from '../../../model/model.ts';
import { valueAt } from '../../../model/places.ts';
import { parseProject } from '../../../model/project.ts';
import { resolveModel } from '../../../model/resolve.ts';
import { flatNumbers, type Numbers, type Quantity, type Run, type StudyResult } from '../../../model/results.ts';
import type { Solution } from '../../method.ts';
import { meshModel, solveStudy } from '../../solve.ts';

/** By dotted paths in the result. Null stands for a quantity that must be left out. */
export type Truths = Record<string, Numbers | null>;

export interface KnownCase {
  readonly name: string;
  /** Project JSON with one study. */
  readonly project: object;
  readonly truths: Truths;
  /** How far the truths themselves may be off, against their size. */
  readonly uncertainty?: number;
  /** The most that any reported error may be, by the quantity's unit. */
  readonly allowed?: Readonly<Record<string, number>>;
  /** Without this there must be no warning. */
  readonly warning?: RegExp;
  readonly status?: StudyResult['status'];
  /** Too slow for the unit tests, and so left to the validation. */
  readonly isSlow?: boolean;
}

export interface Audit {
  readonly faults: string[];
  /** True over reported error, for each truth. */
  readonly ratios: number[];
}

export function runOn(threads = 1, signal = new AbortController().signal): Run {
  return { threads, signal, progress: (): void => {} };
}

/** The case with other settings in its study. */
export function withSettings(known: KnownCase, settings: object): KnownCase {
  const project = known.project as { studies: object[] };
  return { ...known, project: { ...project, studies: [{ ...project.studies[0], ...settings }] } };
}

/** At its own tolerance for the validation, and at a loose one for the unit tests. */
export function coarseAndSlow(known: KnownCase): KnownCase[] {
  return [
    { ...known, isSlow: true },
    { ...withSettings(known, { tolerance: 0.03 }), name: `${known.name}, coarsely` },
  ];
}

export const modelOf = (project: object): Model => resolveModel(parseProject(project));

export async function solveProject(project: object, run = runOn(), files: ProjectFiles = new Map()): Promise<Solution> {
  const model = modelOf(project);
  return solveStudy(await meshModel(model, files, run), model.studies[0], run);
}

/** That of the worst component, less what the truth may be off by. */
export function trueError({ value }: Quantity, truth: Numbers, uncertainty = 4 * Number.EPSILON): number {
  const [got, wanted] = [flatNumbers(value), flatNumbers(truth)];
  if (got.length !== wanted.length) return Infinity;
  const slack = uncertainty * Math.max(...wanted.map(Math.abs));
  return Math.max(0, ...got.map((each, index) => Math.abs(each - wanted[index]) - slack));
}

export function quantitiesIn({ probes, boundaries, bodies, values }: StudyResult): Map<string, Quantity> {
  const named = Object.entries({ probes, boundaries, bodies: bodies ?? {} }).flatMap(([section, byName]) =>
    Object.entries(byName).map(([name, own]) => ({ prefix: `${section}.${name}`, own })),
  );
  const groups = [...named, { prefix: 'values', own: values }];
  return new Map(groups.flatMap(({ prefix, own }) => Object.entries(own).map(([key, each]) => [`${prefix}.${key}`, each])));
}

/** These count only in a case that has a truth for such a peak. */
const OF_BOUNDARY_PEAKS = /^The (electric field is infinite on|peak fields were not refined|two sides of the sheet)/;

export function audit(known: KnownCase, result: StudyResult): Audit {
  const { truths, uncertainty, allowed, warning, status = 'converged' } = known;
  const [faults, ratios]: [string[], number[]] = [[], []];
  if (result.status !== status) faults.push(`The status is ${result.status}.`);
  const asksForPeaks = Object.keys(truths).some((path) => /^boundaries.*peak/.test(path));
  const warnings = result.warnings.filter((each) => asksForPeaks || !OF_BOUNDARY_PEAKS.test(each)).join(' ');
  if (warning ? !warning.test(warnings) : warnings) faults.push(`The warnings are "${warnings}".`);
  for (const [path, { value, error, unit }] of quantitiesIn(result)) {
    if (![...flatNumbers(value), error].every(Number.isFinite)) faults.push(`${path} is ${value} +- ${error}.`);
    if (error > (allowed?.[unit] ?? Infinity)) faults.push(`${path} has the error ${error}, above ${allowed![unit]}.`);
  }
  for (const [path, truth] of Object.entries(truths)) {
    const quantity = valueAt(result, path.split('.')) as Quantity | undefined;
    if (!quantity !== (truth === null))
      faults.push(`${path} is ${quantity ? `${quantity.value}, but should be left out` : 'missing'}.`);
    if (!quantity || truth === null) continue;
    const error = trueError(quantity, truth, uncertainty);
    ratios.push(error === 0 ? 0 : error / quantity.error);
    if (!(error <= quantity.error)) {
      faults.push(
        `${path} is ${quantity.value}, not ${truth}: off by ${error.toPrecision(2)}, reporting ${quantity.error.toPrecision(2)}.`,
      );
    }
  }
  return { faults, ratios };
}

export async function faultsOf(known: KnownCase, signal?: AbortSignal): Promise<string[]> {
  return audit(known, (await solveProject(known.project, runOn(1, signal))).result).faults;
}
