/** The traces and spectra that a result carries for charts, with their error bands. */
import type { SteppedResult, Trace } from '../../../model/datasets.ts';
import { componentNames } from '../../../model/tensors.ts';
import { groupBy, largestOf, range } from '../../../numerics/arrays.ts';
import { ColumnTransform } from '../../../numerics/fourier.ts';
import { view, withScratch } from '../../../numerics/wasm.ts';
import { type Assessment, rivalsOf, ROUNDING, swingOf } from './estimates.ts';
import type { Problem } from './level.ts';
import { traceTimes } from './problem.ts';

/** Of its scale: how far a trace may lie from the chords between the rows that are kept. */
const SAG = 4e-3;
const FEWEST_ROWS = 128;
const MOST_NUMBERS = 200_000;
/** A spectrum ends where all that follows is below this share of its peak. */
const FAINT = 2e-3;

interface Curve extends Omit<Trace, 'values' | 'errors'> {
  readonly values: Float64Array;
  /** Its differences from other levels, each times its factor. */
  readonly gaps: readonly Float64Array[];
  readonly scale: number;
  readonly swing: number;
}

function curvesOf({ entries }: Problem, assessment: Assessment): Curve[] {
  const { evidence, scales } = assessment;
  const trace = evidence.levels.at(-1)!.trace!;
  return [...groupBy(entries, ({ key }) => key)].flatMap(([key, own]) => {
    const rivals = rivalsOf(assessment, key);
    const [scale, swing] = [scales[key], swingOf(own, trace)];
    return own.flatMap(({ section, name, unit, components, offset }) =>
      range(components).flatMap((part): Curve[] => {
        const values = Float64Array.from(trace, (row) => row[offset + part]);
        const gaps = rivals.map(({ level, factor }) =>
          values.map((value, row) => factor * (value - level.trace![row][offset + part]) || 0),
        );
        const component = components > 1 ? { component: (componentNames(key, range(components)) ?? 'xyz')[part] } : {};
        return values.every(Number.isNaN) ? [] : [{ section, name, key, unit, ...component, values, gaps, scale, swing }];
      }),
    );
  });
}

function strideOf(curves: readonly Curve[], rows: number): number {
  const isSmooth = (stride: number): boolean =>
    curves.every(({ values, scale }) => {
      for (let row = stride; row < rows; row += 2 * stride)
        if (Math.abs(values[row] - (values[row - stride] + values[row + stride]) / 2) > SAG * scale) return false;
      return true;
    });
  let stride = 1;
  while (rows / stride > FEWEST_ROWS && (isSmooth(stride) || (curves.length * rows) / stride > MOST_NUMBERS)) stride *= 2;
  return stride;
}

/** The size of the integral of (value - its mean) exp(i omega t) over the run, at whole and half turns in the run. */
function amplitudesOf(values: Float64Array, end: number): Float64Array {
  const count = values.length - 1;
  const mean = values.reduce((sum, value) => sum + (value || 0), 0) / values.length;
  return withScratch(() => {
    const transform = new ColumnTransform(2 * count, 1);
    const data = view(transform.data, 8 * count).fill(0);
    values.forEach((value, row) => (data[4 * row] = (value - mean || 0) * (row % count === 0 ? 0.5 : 1)));
    const spectrum = view(transform.run(false), 8 * count);
    return new Float64Array(count).map((_, line) => (Math.hypot(spectrum[4 * line], spectrum[4 * line + 2]) * end) / count);
  });
}

const timesSeconds = (unit: string): string => (unit.endsWith('/s') ? unit.slice(0, -2) : unit.replace(/^[^/]+/, '$& s'));

function spectraOf({ end, fields }: Problem, curves: readonly Curve[]): SteppedResult['spectra'] {
  const chosen = curves.filter(({ section, key }) => (section === 'probes' ? key === fields[0].key : key === 'force'));
  const spectra = chosen.map(({ values }) => amplitudesOf(values, end));
  const peak = (key: string): number =>
    largestOf(chosen.keys(), (index) => (chosen[index].key === key ? largestOf(spectra[index], Math.abs) : 0));
  const faint = new Map([...new Set(chosen.map(({ key }) => key))].map((key) => [key, FAINT * peak(key)]));
  const needed = largestOf(
    chosen.keys(),
    (index) => spectra[index].findLastIndex((size) => size > faint.get(chosen[index].key)!),
    32,
  );
  const lines = range(Math.min(needed + 1, Math.ceil(MOST_NUMBERS / chosen.length), spectra[0]?.length ?? 0));
  const traces = chosen.map(({ section, name, key, component, unit, gaps }, index): Trace => {
    const others = gaps.map((gap) => amplitudesOf(gap, end));
    const errors = lines.map((line) => others.reduce((sum, other) => sum + other[line], 0));
    const values = lines.map((line) => spectra[index][line]);
    return { section, name, key, ...(component && { component }), unit: timesSeconds(unit), values, errors };
  });
  return traces.length > 0 ? { frequencies: lines.map((line) => line / (2 * end)), traces } : undefined;
}

export function chartsOf(problem: Problem, assessment: Assessment): Pick<SteppedResult, 'histories' | 'spectra'> {
  const [times, curves] = [traceTimes(problem), curvesOf(problem, assessment)];
  const stride = strideOf(curves, times.length - 1);
  const kept = range(times.length).filter((row) => row % stride === 0);
  const traces = curves.map(({ values, gaps, scale, swing, ...place }): Trace => {
    const summed = values.map((_, row) => gaps.reduce((sum, gap) => sum + Math.abs(gap[row]), 0));
    const least = scale * (ROUNDING + (assessment.evidence.floor ?? 0));
    return {
      ...place,
      values: kept.map((row) => (Number.isNaN(values[row]) ? null : values[row])),
      errors: kept.map((row) => least + largestOf(summed.subarray(Math.max(0, row - swing), row + swing + 1), Math.abs)),
    };
  });
  return { histories: { times: kept.map((row) => times[row]), probes: {}, traces }, spectra: spectraOf(problem, curves) };
}
