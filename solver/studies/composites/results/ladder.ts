/** Solves at rising resolution, and what they tell of each output's value and error. */
import type { Extrapolated, Level } from '../../../grid/extrapolate.ts';
import type { Numbers, Pass, Quantities, Quantity, Run, StudyResult } from '../../../model/results.ts';
import { bestOf, groupBy, largestGap, largestOf } from '../../../numerics/arrays.ts';
import { toleranceMissed } from '../../common/warnings.ts';
import type { Output } from './outputs.ts';

export interface Estimate extends Output {
  readonly error: number;
  readonly bounds?: readonly [Numbers, Numbers];
}

export const placeOf = ({ section, name, key }: Output): string =>
  section === 'values' ? `values.${key}` : `${section}.${name}.${key}`;

/** Each output with the scale that it is held against. */
export function withScales<Item extends Output>(outputs: readonly Item[]): Item[] {
  const kinds = groupBy(outputs, ({ kind }) => kind);
  const largest = new Map(
    [...kinds].map(([kind, own]) => [kind, kind ? largestOf(own, ({ numbers }) => largestOf(numbers, Math.abs)) : 0]),
  );
  return outputs.map((output) => ({ ...output, scale: Math.max(output.scale, largest.get(output.kind)!) }));
}

/** With the errors of solving alone: what `nudged` shows, where it has the output, and else this share of its scale. */
export function withSolvingErrors(outputs: readonly Output[], nudged: readonly Output[], share: number): Estimate[] {
  const others = new Map(nudged.map((output) => [placeOf(output), output.numbers]));
  return withScales(outputs).map((output) => {
    const other = others.get(placeOf(output));
    return {
      ...output,
      error:
        (other ? largestGap(output.numbers, other) : share * (output.scale < Infinity ? output.scale : 0)) +
        (output.blur ?? 0) +
        1e-14 * largestOf(output.numbers, Math.abs),
    };
  });
}

export function worstOf(estimates: readonly Estimate[]): { readonly error: number; readonly place: string } {
  const relative = ({ error, scale }: Estimate): number => (error === 0 ? 0 : error / scale);
  const worst = bestOf(withScales(estimates), (estimate) => (Number.isNaN(relative(estimate)) ? Infinity : relative(estimate)));
  return { error: relative(worst), place: placeOf(worst) };
}

export type Judge = (levels: readonly Level[], output: Output) => Pick<Extrapolated, 'values' | 'error'>;

export class Ladder {
  readonly passes: Pass[] = [];
  private readonly rungs: { readonly resolution: number; readonly outputs: ReadonlyMap<string, Estimate> }[] = [];
  private readonly start = performance.now();

  get length(): number {
    return this.rungs.length;
  }

  /** The errors are those of solving at this resolution. */
  add(resolution: number, estimates: readonly Estimate[]): void {
    this.rungs.push({ resolution, outputs: new Map(estimates.map((estimate) => [placeOf(estimate), estimate])) });
  }

  /** An output that only the last rung has gets its own size as its error. Extrapolation magnifies the errors of solving. */
  judged(judge: Judge): Estimate[] {
    return [...this.rungs.at(-1)!.outputs].map(([place, last]) => {
      const own = this.rungs.filter(({ outputs }) => outputs.has(place));
      if (own.length < 2) return { ...last, error: last.error + largestOf(last.numbers, Math.abs) };
      const { values, error } = judge(
        own.map(({ resolution, outputs }) => ({ resolution, values: outputs.get(place)!.numbers })),
        last,
      );
      return { ...last, numbers: values, error: error + 2 * last.error };
    });
  }

  /** Notes a pass for the history, and gives its worst relative error. */
  record(estimates: readonly Estimate[], unknowns: number, run: Run): number {
    const { error } = worstOf(estimates);
    this.passes.push({ unknowns, error, seconds: (performance.now() - this.start) / 1000 });
    run.progress({ stage: 'Refining', passes: [...this.passes] });
    return error;
  }
}

export function quantitiesOf(estimates: readonly Estimate[]): Quantities {
  const quantityOf = ({ numbers, spell, error, unit, bounds, kind }: Estimate): Quantity => ({
    value: spell(numbers),
    error,
    unit,
    ...(bounds && { bounds }),
    ...(kind === 'level' && { difference: true }),
  });
  return Object.fromEntries(estimates.map((estimate) => [estimate.key, quantityOf(estimate)]));
}

export interface Findings {
  readonly method: string;
  readonly estimates: readonly Estimate[];
  readonly unknowns: number;
  readonly passes: readonly Pass[];
  readonly diagnostics: StudyResult['diagnostics'];
  readonly warnings: readonly string[];
  /** Why refinement ended, to follow "as", in case the tolerance is not met. */
  readonly obstacle: string;
  readonly tables?: StudyResult['tables'];
}

export function resultOf(
  { method, estimates, unknowns, passes, diagnostics, warnings, obstacle, tables }: Findings,
  tolerance: number,
  start: number,
): StudyResult {
  const { error, place } = worstOf(estimates);
  const sections = groupBy(estimates, ({ section }) => section);
  const byName = (section: Output['section']): Record<string, Quantities> =>
    Object.fromEntries(
      [...groupBy(sections.get(section) ?? [], ({ name }) => name)].map(([name, own]) => [name, quantitiesOf(own)]),
    );
  const miss = toleranceMissed(tolerance, obstacle, error, place);
  return {
    status: error <= tolerance ? 'converged' : 'tolerance-not-met',
    method,
    unknowns,
    seconds: (performance.now() - start) / 1000,
    warnings: error <= tolerance ? warnings : [...warnings, miss],
    probes: byName('probes'),
    boundaries: byName('boundaries'),
    ...(sections.has('bodies') && { bodies: byName('bodies') }),
    values: quantitiesOf(sections.get('values') ?? []),
    diagnostics: {
      ...diagnostics,
      passUnknowns: passes.length > 0 ? passes.map((pass) => pass.unknowns) : [unknowns],
      passErrors: passes.length > 0 ? passes.map((pass) => pass.error) : [error],
    },
    ...(tables?.length && { tables }),
  };
}

export const notRefined = (what: string): string =>
  `This result is not refined: it is that of ${what}, and its errors cover only the solving of that discrete problem.`;
