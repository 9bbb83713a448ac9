/** Raises the order of the multipoles until the outputs settle. It serves the periodic methods and the unbounded one. */
import type { Ball } from '../../../geometry/cell/packing.ts';
import type { StudyBase, Vector } from '../../../model/model.ts';
import { refuse } from '../../../model/refusal.ts';
import type { Complex, Forecast, ResultTable, Run, StoredSolution } from '../../../model/results.ts';
import { clamp, range } from '../../../numerics/arrays.ts';
import { difference, modulus, product, stretched } from '../../../numerics/complex.ts';
import type { Rows } from '../../../numerics/small-matrix.ts';
import type { Threads } from '../../../numerics/threads.ts';
import { add, addScaled, normalize, subtract } from '../../../numerics/vector.ts';
import type { Gap } from '../posing/gaps.ts';
import { isRefined, modesOf } from '../posing/options.ts';
import { Ladder, notRefined, withScales, withSolvingErrors, type Estimate, type Findings } from '../results/ladder.ts';
import type { Output } from '../results/outputs.ts';
import type { Arrangement } from './arrangement.ts';
import { DiskField, superposed } from './disk-field.ts';
import { chainsOf } from './neighbours.ts';
import { solveDisks, type DiskSolution, type Harmonic } from './solve-disks.ts';
import { isOverall, judgeBy, lastingRates, tailOf } from './tail.ts';

/** Every pair has a table of lattice sums. */
export const MOST_DISKS = 3000;
const MOST_MODES = { plain: 1000, chained: 160 };
/** A hexagonal array has only two of every six orders, so no step is shorter than that. */
const ORDERS = [6, 12, 18, 27, 40, 60, 90, 135, 200, 300, 450, 675, 1000];
/** With `auto`, a gap below this share of a radius takes chains. */
export const NARROW = 0.02;
const LISTED_GAPS = 50;

export function checkCount({ origin }: StudyBase, count: number, other: string): void {
  if (count > MOST_DISKS) refuse(origin, `There are ${count} circles, and the method takes ${MOST_DISKS}. Use fewer, or ${other}.`);
}

export function diskCost(count: number, narrowGaps: number, { tolerance }: StudyBase): Forecast {
  const digits = -Math.log10(tolerance);
  return {
    unknowns: 2 * count * Math.ceil(4 * digits),
    bytes: 1.2e8 + 300 * count * count,
    seconds: 0.3 + 8e-6 * digits * count * count + 0.03 * digits * narrowGaps,
  };
}

/** The dipole for a unit gradient along each of the model's axes, as the columns of a matrix, in square units of the frame. */
export function dipolesOf(arrangement: Arrangement, solution: DiskSolution, part: number): Rows {
  const { frame } = arrangement;
  const columns = range(2).map((axis) => {
    const { dipole } = superposed(
      arrangement,
      solution,
      range(2).map((other) => ({ re: Number(other === axis), im: 0 })),
    )[part];
    return stretched(product(dipole, frame), 1 / modulus(frame) ** 2);
  });
  return [columns.map(({ re }) => re), columns.map(({ im }) => im)];
}

export interface Reader {
  /** The mean gradient under which fields are read. */
  gradientOf(solution: DiskSolution): readonly Complex[];
  outputsOf(solution: DiskSolution, field: DiskField): Output[];
}

export interface Refined extends Omit<Findings, 'method'> {
  readonly field: DiskField;
  /** Of the last two orders, the finer first. */
  readonly harmonics: readonly (readonly Harmonic[])[];
}

export async function refineDisks(
  arrangement: Arrangement,
  study: StudyBase,
  isComplex: boolean,
  reader: Reader,
  run: Run,
  threads: Threads,
): Promise<Refined> {
  const accuracy = clamp(study.tolerance * 1e-6, 1e-15, 1e-9);
  const chains = chainsOf(arrangement, accuracy);
  const isChained = chains.some(({ length }) => length > 0);
  const most = MOST_MODES[isChained ? 'chained' : 'plain'];
  const [given, refines] = [modesOf(study, most), isRefined(study)];
  const fixed = given && [...new Set(refines ? [Math.ceil(0.4 * given), Math.ceil((2 * given) / 3), given] : [given])];
  const orders = fixed || ORDERS.filter((order) => order <= most && (order <= 60 || arrangement.disks.length * order ** 2 <= 2e7));
  const [ladder, rates] = [new Ladder(), lastingRates(arrangement, chains)];
  let state: Omit<Refined, 'passes' | 'obstacle' | 'warnings'> | undefined;
  for (const modes of orders) {
    run.progress({ stage: `${modes} modes` });
    const solution = await solveDisks(arrangement, chains, modes, isComplex, accuracy, threads);
    const harmonics = superposed(arrangement, solution, reader.gradientOf(solution));
    const field = new DiskField(arrangement, chains, harmonics, accuracy);
    const [outputs, left] = [withScales(reader.outputsOf(solution, field)), accuracy + solution.residual];
    const solved = outputs.flatMap((output) => withSolvingErrors([output], [], isOverall(output) ? 10 * left + 1e-12 : 1e3 * left));
    ladder.add(modes, solved);
    const [estimates, unknowns] = [
      refines ? ladder.judged(judgeBy(tailOf(solution, rates), isChained)) : solved,
      2 * modes * arrangement.disks.length * (isComplex ? 2 : 1),
    ];
    state = {
      estimates,
      unknowns,
      field,
      harmonics: [harmonics, ...(state?.harmonics.slice(0, 1) ?? [])],
      diagnostics: { modes, iterations: solution.iterations },
    };
    const worst = ladder.length > 1 || !refines ? ladder.record(estimates, unknowns, run) : Infinity;
    if (!given && ladder.length >= 3 && worst <= study.tolerance) break;
  }
  const cure = arrangement.hasChains ? '' : '; the method images needs far fewer where gaps are narrow';
  return {
    ...state!,
    passes: ladder.passes,
    obstacle: given ? 'the count of modes is fixed' : `more modes would take too long${cure}`,
    warnings: refines ? [] : [notRefined(`${given} modes on each circle`)],
  };
}

/** The narrowest gaps, with the potential across each and the largest gradient at its middle and its two sides. */
export function gapTable(
  field: DiskField,
  balls: readonly Ball[],
  gaps: readonly Gap[],
  nameOf: (ball: number) => string,
  unit: string,
  loadWords: string,
): ResultTable[] {
  const rows = gaps.slice(0, LISTED_GAPS).map(({ first, second, shift, width }) => {
    const toward = normalize(subtract(add(balls[second].center, shift), balls[first].center));
    const pointAt = (share: number): Vector => addScaled(balls[first].center, toward, balls[first].radius + share * width);
    const locals = [0, 0.5, 1].map((share) => field.at(pointAt(share), 'outside'));
    const peak = Math.max(...locals.map(({ gradient }) => Math.hypot(...gradient.map(modulus))));
    return {
      name: `${nameOf(first)} to ${nameOf(second)}`,
      values: [width, modulus(difference(locals[2].level, locals[0].level)), peak],
    };
  });
  const columns = [
    { label: 'Width', unit: 'm' },
    { label: 'Drop', unit },
    { label: 'Peak gradient', unit: `${unit}/m` },
  ];
  return rows.length > 0 ? [{ title: `Narrow gaps${loadWords}`, columns, rows }] : [];
}

interface Header<More> {
  readonly arrangement: Arrangement;
  readonly levels: readonly (readonly Pick<Harmonic, 'slope' | 'dipole'>[])[];
  readonly more: More;
}

export function storeDisks<More>(method: string, { field, harmonics }: Refined, more: More): StoredSolution {
  const header: Header<More> = {
    arrangement: field.arrangement,
    levels: harmonics.map((parts) => parts.map(({ slope, dipole }) => ({ slope, dipole }))),
    more,
  };
  const arrays = harmonics.flatMap((parts, level) =>
    parts.flatMap((own, part) => (['coefficients', 'multipoles'] as const).map((key) => [`${key} ${level} ${part}`, own[key]])),
  );
  return { method, header, arrays: Object.fromEntries(arrays) };
}

/** The fields at the last two orders, and a quick one for pictures. */
export function restoreDisks<More>({ header, arrays }: StoredSolution): { more: More; fields: DiskField[]; quick: DiskField } {
  const { arrangement, levels, more } = header as Header<More>;
  const harmonics = levels.map((parts, level) =>
    parts.map((own, part) => ({
      ...own,
      coefficients: arrays[`coefficients ${level} ${part}`] as Float64Array,
      multipoles: arrays[`multipoles ${level} ${part}`] as Float64Array,
    })),
  );
  const chains = chainsOf(arrangement, 1e-13);
  return {
    more,
    fields: harmonics.map((parts) => new DiskField(arrangement, chains, parts, 1e-13)),
    quick: new DiskField(arrangement, chainsOf(arrangement, 1e-3), harmonics[0], 1e-4, true),
  };
}

/** The outputs at the finer order, with the difference from the coarser as their error. */
export function laterProbe([fine, coarse = fine]: readonly (readonly Output[])[]): Estimate[] {
  return withSolvingErrors(fine, coarse, 0).map((estimate) => ({ ...estimate, error: 2 * estimate.error + 1e-9 * estimate.scale }));
}
