/** From the assessed grids of a method to the study's result and its stored solution. */
import type { SteppedResult, TimeStep } from '../../../model/datasets.ts';
import { formatNumber, labelOf } from '../../../model/format.ts';
import { quoted } from '../../../model/places.ts';
import type { Quantities, StudyResult } from '../../../model/results.ts';
import { bestOf, groupBy } from '../../../numerics/arrays.ts';
import type { Solution } from '../../method.ts';
import { type Estimate, gapOf, rivalsOf, ROUNDING } from './estimates.ts';
import { quantityOf } from './frames.ts';
import type { Entry, Problem } from './level.ts';
import type { Ending } from './refine.ts';
import { storedOf } from './stored.ts';
import { chartsOf } from './traces.ts';

export interface Account {
  readonly method: string;
  /** Beside those of the reported level. */
  readonly diagnostics?: StudyResult['diagnostics'];
  readonly warnings?: readonly string[];
  readonly tables?: StudyResult['tables'];
  /** Of the whole run. */
  readonly values?: Quantities;
}

type Errors = readonly Pick<Estimate, 'entry' | 'error'>[];

function outputsOf({ study }: Problem, row: Float64Array, errors: Errors): Omit<TimeStep, 'time'> {
  const sections = groupBy(errors, ({ entry }) => entry.section);
  const quantities = (own: Errors = []): Quantities =>
    Object.fromEntries(own.map(({ entry, error }) => [entry.key, quantityOf(entry, row.subarray(entry.offset), error)]));
  const byName = (section: Entry['section'], always: readonly string[]): Record<string, Quantities> => {
    const named = groupBy(sections.get(section) ?? [], ({ entry }) => entry.name);
    return Object.fromEntries([...new Set([...always, ...named.keys()])].map((name) => [name, quantities(named.get(name))]));
  };
  const probes = study.probes.map(({ name }) => name);
  return { probes: byName('probes', probes), boundaries: byName('boundaries', []), values: quantities(sections.get('values')) };
}

function startOf(problem: Problem, ending: Ending): TimeStep {
  const { evidence, scales } = ending;
  const [row] = evidence.levels.at(-1)!.trace!;
  const errors = problem.entries.flatMap((entry) => {
    const rivals = rivalsOf(ending, entry.key, 1);
    const error = rivals.reduce((sum, { level, factor }) => sum + factor * gapOf(entry, row, level.trace![0]), 0);
    return Number.isNaN(row[entry.offset]) ? [] : [{ entry, error: error + ROUNDING * scales[entry.key] }];
  });
  return { time: 0, ...outputsOf(problem, row, errors) };
}

function missOf({ study, end }: Problem, { estimates, obstacle }: Ending): string {
  const { entry, step, error, scale } = bestOf(estimates, ({ share }) => share);
  const owner = { probes: ` at the probe ${quoted(entry.name)}`, boundaries: ` on the boundary ${quoted(entry.name)}`, values: '' };
  const place = `${labelOf(entry.key).toLowerCase()}${owner[entry.section]}${end ? ` at t = ${formatNumber(study.times[step])} s` : ''}`;
  const opening = `The tolerance of ${study.tolerance} was not met${obstacle ? `, as ${obstacle}` : ''}.`;
  return `${opening} The largest error is ${(error / scale).toPrecision(2)} of its scale, in the ${place}.`;
}

export function solutionOf(problem: Problem, ending: Ending, account: Account): Solution {
  const { study, started, end } = problem;
  const { method, tables, warnings = [] } = account;
  const level = ending.evidence.levels.at(-1)!;
  const byStep = groupBy(ending.estimates, ({ step }) => step);
  const outputs = level.steps.map((row, step) => outputsOf(problem, row, byStep.get(step) ?? []));
  const { stored, frames } = storedOf(problem, ending, method);
  const isMet = ending.worst <= 1;
  const whole = end ? { probes: {}, boundaries: {}, values: {} } : outputs[0];
  const steps = outputs.map((each, step) => ({ time: study.times[step], ...each }));
  const result: SteppedResult = {
    status: isMet ? 'converged' : 'tolerance-not-met',
    method,
    unknowns: level.unknowns,
    seconds: (performance.now() - started) / 1000,
    warnings: [...warnings, ...(level.warnings ?? []), ...(isMet ? [] : [missOf(problem, ending)])],
    ...whole,
    values: { ...whole.values, ...account.values },
    diagnostics: { ...level.diagnostics, ...ending.diagnostics, ...account.diagnostics },
    ...(tables && { tables }),
    ...(end > 0 && {
      steps: study.reportsStart ? [startOf(problem, ending), ...steps] : steps,
      frames,
      ...chartsOf(problem, ending),
    }),
  };
  return { result, stored };
}
