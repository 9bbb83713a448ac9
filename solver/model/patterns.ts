/** The power of a far field by direction, in dB: cuts as polar charts, and the whole of it for a solid picture. */
import { type Chart, endsOf } from './chart.ts';
import { type Level, levelOf, levelQuantity } from './complex-fields.ts';
import { pointAt } from './datasets.ts';
import { formatNumber, levelWords } from './format.ts';
import type { Vector } from './model.ts';
import type { Dataset, Quantity } from './results.ts';
import { ringOf, type RoundChart, type Spot, spotAt } from './round-chart.ts';

/** How a power by direction is given in dB. */
export interface PowerScale {
  readonly label: string;
  readonly unit: string;
  /** The power at 0 dB. */
  readonly reference: number;
}

/** Of a result's key. Electric and other far fields differ in their unit. A target strength is per steradian or radian. */
export function powerScaleOf(key: string, unit: string, farFieldUnit: string = ''): PowerScale {
  if (key === 'gain') return { label: 'Gain', unit: 'dBi', reference: 1 };
  const isFlat = unit.endsWith('m');
  if (key !== 'bistaticCrossSection')
    return { label: 'Radiation intensity', unit: `dB re 1 W/${isFlat ? 'm/rad' : 'sr'}`, reference: 1 };
  if (farFieldUnit.startsWith('V'))
    return { label: isFlat ? 'Echo width' : 'Radar cross-section', unit: isFlat ? 'dB re 1 m' : 'dBsm', reference: 1 };
  return { label: 'Target strength', unit: isFlat ? 'dB re 1 m' : 'dB re 1 m²', reference: (isFlat ? 2 : 4) * Math.PI };
}

/** Round a whole turn in even steps, from `first` towards `second`, and back to the start. Below a ground the power is NaN. */
export interface PatternCut {
  readonly name: string;
  readonly first: Vector;
  readonly second: Vector;
  readonly power: Float64Array;
  readonly errors: Float64Array;
}

export interface SampledPattern {
  /** The power's name among results, and its SI unit. */
  readonly key: string;
  readonly unit: string;
  readonly scale: PowerScale;
  /** The first goes through the peak, or as near to it as matters. */
  readonly cuts: readonly PatternCut[];
  /** The strongest of the sampled directions. */
  readonly peak: { readonly direction: Vector; readonly power: number; readonly error: number };
  /** In 3D: the unit sphere, with the field `pattern` in dB. */
  readonly sphere: Dataset | undefined;
}

export const peakOf = ({ peak, scale }: SampledPattern): Quantity =>
  levelQuantity(levelOf(peak.power, peak.error, 10, scale.reference), scale.unit);

const degrees = (angle: number): string => `${formatNumber(Math.round((1800 * angle) / Math.PI) / 10 + 0)}°`;

/** An axis by its name. Otherwise in 2D the angle from +x, and in 3D the vector. */
export function directionWords(direction: Vector, dimension: number): string {
  if (dimension === 2) return degrees((Math.atan2(direction[1], direction[0]) + 2.00001 * Math.PI) % (2 * Math.PI));
  const axis = direction.findIndex((part) => Math.abs(part) > 1 - 1e-7);
  if (axis >= 0) return `${direction[axis] > 0 ? '+' : '−'}${'xyz'[axis]}`;
  return `(${direction.map((part) => Math.round(1000 * part) / 1000 + 0).join(', ')})`;
}

export const peakDirection = ({ peak, sphere }: SampledPattern): string => directionWords(peak.direction, sphere ? 3 : 2);

export const peakWords = (pattern: SampledPattern): string =>
  `Of the directions drawn, ${peakDirection(pattern)} has the highest ${pattern.scale.label.toLowerCase()}: ${levelWords(peakOf(pattern))}.`;

/** In dB, from the rim of a polar chart to its middle. */
const MOST_DEPTH = 40;

const angleOf = ({ power }: PatternCut, step: number): number => (2 * Math.PI * step) / (power.length - 1);

const levelsIn = ({ power, errors }: PatternCut, { reference }: PowerScale): Level[] =>
  Array.from(power, (each, step) => levelOf(each, errors[step], 10, reference));

/** The middle and the rim, which all cuts share, and the step between rings. */
function ringsOf({ cuts, scale }: SampledPattern): { low: number; high: number; step: number } {
  const values = cuts.flatMap((cut) => levelsIn(cut, scale).map(({ value }) => value)).filter(Number.isFinite);
  const [least, most] = values.length > 0 ? endsOf(values) : [0, 0];
  const [high, step] = [5 * Math.ceil(most / 5 - 0.01), most - least > 12 ? 10 : 5];
  return { high, step, low: high - Math.min(MOST_DEPTH, step * Math.ceil((high - least) / step + 0.5)) };
}

/** One for each cut. `incoming` is the direction in which a plane wave travels: a cut that holds it shows where it comes from. */
export function polarCharts(pattern: SampledPattern, incoming?: Vector): RoundChart[] {
  const { scale, cuts, sphere } = pattern;
  const { low, high, step } = ringsOf(pattern);
  const radiusOf = (level: number): number => Math.max(0, Math.min(1.03, (level - low) / (high - low)));
  const rings = Array.from({ length: Math.round((high - low) / step) }, (_, ring) => high - ring * step);
  const spokes = Array.from({ length: 12 }, (_, spoke) => (Math.PI * spoke) / 6);
  return cuts.map((cut): RoundChart => {
    const levels = levelsIn(cut, scale);
    const trace = (pick: (level: Level) => number): Spot[] =>
      levels.map((level, at) => spotAt(radiusOf(pick(level)), angleOf(cut, at)));
    const directionAt = (angle: number): Vector =>
      pointAt(
        cut.first.map((part, axis) => Math.cos(angle) * part + Math.sin(angle) * cut.second[axis]),
        0,
      );
    const rimWords = (angle: number): string => {
      const words = directionWords(directionAt(angle), 3);
      return sphere && words.length === 2 ? words : degrees(angle);
    };
    const [x, y] = [cut.first, cut.second].map(
      (axis) => -axis.reduce((sum, part, index) => sum + part * (incoming?.[index] ?? 0), 0),
    );
    return {
      title: `${scale.label} (${scale.unit})${sphere ? `, ${cut.name}` : ''}`,
      rules: [
        ...rings.slice(1).map((level) => ringOf(radiusOf(level))),
        ...spokes.map((angle): Spot[] => [[0, 0], spotAt(1, angle)]),
      ],
      labels: [
        ...spokes.map((angle) => ({ text: rimWords(angle), at: spotAt(1, angle) })),
        ...rings.map((level) => ({ text: String(level), at: spotAt(radiusOf(level) - 0.002, 0.42 * Math.PI) })),
      ],
      curves: [
        {
          name: cut.name,
          spots: trace(({ value }) => value),
          band: [trace(({ value, below }) => value - below), trace(({ value, above }) => value + above)],
          wordsAt: (at) => [
            `${degrees(angleOf(cut, at))}${sphere ? `, towards ${directionWords(directionAt(angleOf(cut, at)), 3)}` : ''}`,
            levelWords(levelQuantity(levels[at], scale.unit)),
          ],
        },
      ],
      inward: Math.hypot(x, y) > 0.999 ? [x, y] : undefined,
    };
  });
}

/** A curve in dB, with its band. It ends at `floor`, where it says only that the level is lower. */
export function levelSeries(
  name: string,
  x: readonly number[],
  levels: readonly (Level | undefined)[],
  floor: number = -Infinity,
): Chart['series'][number] {
  const shown = levels.map((level) =>
    level && level.value < floor ? { value: floor, above: Math.max(0, level.value + level.above - floor), below: Infinity } : level,
  );
  return {
    name,
    x,
    y: shown.map((level) => level?.value ?? NaN),
    errors: shown.map((level) => level?.above ?? 0),
    lowErrors: shown.map((level) => level?.below ?? 0),
  };
}

/** The same cuts, along a straight axis. */
export function angleChart(pattern: SampledPattern): Chart {
  const { scale, cuts } = pattern;
  const floor = ringsOf(pattern).high - 1.5 * MOST_DEPTH;
  const series = cuts.map((cut) =>
    levelSeries(
      cut.name,
      Array.from(cut.power, (_, step) => (180 * angleOf(cut, step)) / Math.PI),
      levelsIn(cut, scale),
      floor,
    ),
  );
  return { style: 'line', xLabel: 'Angle (deg)', yLabel: `${scale.label} (${scale.unit})`, series };
}
