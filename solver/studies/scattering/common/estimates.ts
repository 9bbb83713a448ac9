/** From the differences between levels to the error of each output, and how it stands against the tolerance. */
import { flatNumbers, isNumberList, type Complex, type Numbers, type Run } from '../../../model/results.ts';
import { bestOf, clamp, groupBy, largestOf, range } from '../../../numerics/arrays.ts';
import { difference, modulus } from '../../../numerics/complex.ts';
import type { FarSpace } from './far-field.ts';
import type { Evidence, Level } from './level.ts';
import { type Output, type Reading, readingOf, sharedOf, statePartsOf } from './outputs.ts';
import type { WaveProblem } from './problem.ts';

export interface Measurement extends Output {
  readonly error: number;
  /** The tolerance times the scale of its kind. */
  readonly allowed: number;
  /** The part of the error that each of the evidence's `checks` gives. */
  readonly checked: readonly number[];
}

export interface Assessment {
  readonly evidence: Evidence;
  /** Of the last level, and then of those that it is held against, with the factor on each difference. */
  readonly reading: Reading;
  readonly rivals: readonly { readonly level: Level; readonly reading: Reading; readonly factor: number }[];
  /** Those that are finite. */
  readonly measurements: readonly Measurement[];
  readonly unbounded: readonly Output[];
  /** The largest error over what is allowed. The tolerance is met at 1 or less. */
  readonly excess: number;
  readonly worst: Measurement | undefined;
  /** The same of the evidence's `floor` alone. Where it is near 1, only more accurate operators help, and not more unknowns. */
  readonly floorExcess: number;
  /** The root of the mean power per solid angle in the error of the far field. */
  readonly farError: number;
}

/** Of the largest complex component. */
export function sizeOf(value: Numbers): number {
  if (isNumberList(value)) return largestOf(value, sizeOf);
  return typeof value === 'number' ? Math.abs(value) : Math.hypot(value.re, value.im);
}

export function gapBetween(first: Numbers, second: Numbers): number {
  if (isNumberList(first))
    return largestOf(range(first.length), (index) => gapBetween(first[index], (second as readonly Numbers[])[index]));
  if (typeof first === 'number') return Math.abs(first - (second as number));
  return Math.hypot(first.re - (second as typeof first).re, first.im - (second as typeof first).im);
}

export const isFinite = ({ value }: Output): boolean => flatNumbers(value).every(Number.isFinite);

const farChange = (space: FarSpace | undefined, a: Reading, b: Reading): number =>
  space ? Math.sqrt(space.meanIntensity(a.far!.samples.map((value, index) => value - b.far!.samples[index]))) : 0;

/** A power misses a change that is all phase, which the next change need not be. So it takes a share of that of its amplitudes. */
const SHARE_OF_AMPLITUDE = { pattern: 0.5, total: 0.15 };

/** Levels may agree by luck in one direction, so each takes this share of the mean change over all. */
const SHARE_OF_PATTERN = 0.2;

/** Of each output, from the reading `from` to `to`. */
function changesBetween(space: FarSpace | undefined, from: Reading, to: Reading): number[] {
  const own = to.outputs.map(({ value }, index) => gapBetween(value, from.outputs[index].value));
  if (!space) return own;
  const { samples, listed, pattern } = to.far!;
  const amplitude = (values: readonly Complex[]): number => Math.sqrt(space.intensityOf(values));
  const [mean, overall] = [Math.sqrt(space.meanIntensity(samples)), farChange(space, from, to)];
  const moved = largestOf(range(listed.length), (direction) => {
    const change = amplitude(listed[direction].map((part, index) => difference(part, from.far!.listed[direction][index])));
    return 2 * amplitude(listed[direction]) * Math.max(change, SHARE_OF_PATTERN * overall);
  });
  return to.outputs.map(({ place, kind, value }, index) => {
    const part = space.parts.find(({ key }) => key === kind);
    if (part) return Math.max(own[index], (SHARE_OF_PATTERN * overall) / Math.sqrt(part.intensity));
    if (kind === pattern.key) return Math.max(own[index], SHARE_OF_AMPLITUDE.pattern * Math.abs(pattern.factor) * moved);
    const isTotal = place[0] === 'values' && (kind === 'crossSection' || place[1] === 'radiatedPower') && mean > 0;
    return Math.max(own[index], isTotal ? SHARE_OF_AMPLITUDE.total * 2 * Math.min(1, overall / mean) * sizeOf(value) : 0);
  });
}

/** A reflection is held to the tolerance as if it were at least this, -20 dB, so that a good match does not ask for endless digits. */
const LEAST_SCATTERING = 0.1;

function scalesOf(outputs: readonly Output[]): Map<string, number> {
  const kinds = groupBy(outputs.filter(isFinite), ({ kind }) => kind);
  // Likewise a port that takes none of the watt that it is offered, as a shorted cable does.
  const least: Record<string, number> = kinds.has('scatteringMatrix')
    ? { scatteringMatrix: LEAST_SCATTERING, power: LEAST_SCATTERING }
    : {};
  return new Map([...kinds].map(([kind, own]) => [kind, largestOf(own, ({ value }) => sizeOf(value), least[kind] ?? 0)]));
}

/**
 * For each kind, the size that it would have but for symmetry or cancellation. An output that is zero, as in the null of a pattern,
 * is held against a share of this. Rounding is also relative to it.
 */
function naturalSizes(problem: WaveProblem, reading: Reading, scales: ReadonlyMap<string, number>): Map<string, number> {
  const [{ study, background, meshed, dimension }, { space, incident }] = [problem, sharedOf(problem)];
  const sizes = new Map<string, number>();
  const [parts, wavenumber] = [statePartsOf(problem), modulus(background.wavenumber)];
  const perField: Record<string, number> =
    background.physics === 'elastic'
      ? {
          stress: modulus(background.shear) * wavenumber,
          temperature: background.heat
            ? (problem.omega * modulus(background.heat.eta) * wavenumber) / (modulus(background.heat.q) + wavenumber ** 2)
            : 0,
        }
      : { magneticField: background.physics === 'sound' ? 0 : 1 / modulus(background.impedance) };
  const waves = largestOf(study.sources, ({ type, value }) => (type === 'plane-wave' && !problem.isLossy ? sizeOf(value) : 0));
  const atProbes = largestOf(study.probes, ({ at }) => sizeOf(incident?.(at).slice(0, parts[0].components.length) ?? 0));
  const extent = Math.hypot(...meshed.mesh.box.max.map((end, axis) => end - meshed.mesh.box.min[axis]));
  const mean = space ? space.meanIntensity(reading.far!.samples) : 0;
  const radiating = space
    ? Math.sqrt(mean / space.parts[0].intensity) /
      Math.max(
        extent,
        largestOf(study.probes, ({ at }) => Math.hypot(...at.map((part, axis) => part - space.frame.center[axis]))),
      ) **
        ((dimension - 1) / 2)
    : 0;
  const field = largestOf(
    parts,
    ({ key }) => (scales.get(key) ?? 0) / (perField[key] ?? 1) || 0,
    Math.max(waves, atProbes, radiating),
  );
  for (const { key } of parts) sizes.set(key, (Number.isFinite(field) ? field : 0) * (perField[key] ?? 1));
  if (!space) return sizes;
  // A body that scatters nothing is held against a thousandth of the field that falls on it.
  const falling = space.parts[0].intensity * (1e-3 * waves) ** 2 * extent ** (dimension - 1);
  const intensity = Math.max(mean, falling, reading.powers.radiated / (4 * Math.PI));
  for (const part of space.parts) sizes.set(part.key, Math.sqrt(intensity / part.intensity));
  const { key, factor } = reading.far!.pattern;
  return sizes
    .set(key, Math.abs(factor) * intensity)
    .set('crossSection', Math.abs(factor) * intensity)
    .set('power', 4 * Math.PI * intensity);
}

const SHARE_OF_NATURAL = 0.1;
/** No number is trusted to be better than this share of the worst of its kind, or than the next of the worst of its family. */
const SHARE_OF_KIND = 0.3;
const SHARE_OF_FAMILY = 0.03;
const ROUNDING = 2e-14;
/** Outputs whose last step is this share of their whole one, or more, close in slowly: see `Check.leastFactor`. */
const SLOW_STEP = 1 / 3;

/** The error of the last level over its change, and how far the change before that counts. */
function rateOf({ gain, ratio: expected = 0 }: Evidence, last: number, before: number | undefined): { gain: number; echo: number } {
  if (!before) return { gain: gain ?? 1.5, echo: 0 };
  const ratio = Math.min(last / before, 0.7);
  const slowness = expected > 0 ? clamp(ratio / expected, 1, 3) : 1;
  return {
    gain: gain !== undefined ? slowness * gain : clamp((2 * ratio) / (1 - ratio), 0.7, 4),
    echo: 0.5 * Math.max(ratio, expected),
  };
}

export async function assess(problem: WaveProblem, evidence: Evidence, run: Run): Promise<Assessment> {
  const { levels, checks = [], floor = 0 } = evidence;
  const [{ space }, { tolerance }] = [sharedOf(problem), problem.study];
  const readings: Reading[] = [];
  for (const level of [...levels.slice(-3).reverse(), ...checks.map((check) => check.level)])
    readings.push(await readingOf(problem, level, run));
  const checkReadings = readings.splice(readings.length - checks.length);
  const [reading, previous, earlier] = readings;
  const { outputs } = reading;
  const scales = scalesOf(outputs);
  const natural = naturalSizes(problem, reading, scales);
  const finite = range(outputs.length).filter((index) =>
    [...readings, ...checkReadings].every((each) => isFinite(each.outputs[index])),
  );
  const [last, before] = [changesBetween(space, previous, reading), earlier && changesBetween(space, earlier, previous)];
  const kinds = groupBy(finite, (index) => outputs[index].kind);
  const ofKind = (values: readonly number[]): Map<string, number> =>
    new Map([...kinds].map(([kind, own]) => [kind, largestOf(own, (index) => values[index])]));
  const changes = ofKind(last);
  const scaleOf = (kind: string): number => {
    const [own, usual] = [scales.get(kind)!, natural.get(kind) ?? 0];
    // Symmetry often leaves only one kind of elastic wave in a direction. The other is then held against it.
    const waves = space?.parts.some(({ key }) => key === kind) ? space.parts : [];
    const strongest = largestOf(waves, ({ key }) => (scales.get(key)! * usual) / natural.get(key)! || 0);
    if (own < tolerance * strongest) return strongest;
    return Math.max(own <= 2 * changes.get(kind)! + 1e3 * ROUNDING * usual ? SHARE_OF_NATURAL * usual : 0, own, 1e-300);
  };
  const worstOf = (values: readonly number[], among = finite): number =>
    largestOf(among, (index) => values[index] / scaleOf(outputs[index].kind));
  const { gain, echo } = rateOf(evidence, worstOf(last), before && worstOf(before));
  const shown = last.map((change, index) => gain * Math.max(change, echo * (before?.[index] ?? 0)));
  const checked = checks.map(({ factor, leastFactor = factor }, check) => {
    const steps = changesBetween(space, checkReadings[check], reading);
    const own = clamp((factor * worstOf(last)) / (SLOW_STEP * worstOf(steps)) || factor, leastFactor, factor);
    return steps.map((change) => own * change);
  });
  const seen = shown.map((own, index) => checked.reduce((total, each) => total + each[index], own));
  const isNear = (index: number): boolean => outputs[index].place[0] === 'probes';
  const [kindErrors, families] = [
    ofKind(seen),
    [false, true].map((near) =>
      worstOf(
        seen,
        finite.filter((index) => isNear(index) === near),
      ),
    ),
  ];
  const parts = statePartsOf(problem);
  const floorOf = (kind: string): number => {
    // A total field that is small, as in a shadow, is the difference of larger ones.
    const scattered = parts.find(({ scatteredOf }) => scatteredOf === kind);
    return (
      floor * Math.max(scaleOf(kind), scattered ? (scales.get(scattered.key) ?? 0) : 0) +
      ROUNDING * Math.max(scaleOf(kind), natural.get(kind) ?? 0)
    );
  };
  const measurements = finite.map((index): Measurement => {
    const { kind, value } = outputs[index];
    const least = Math.max(
      SHARE_OF_KIND * kindErrors.get(kind)!,
      SHARE_OF_FAMILY * Math.min(1, families[Number(isNear(index))]) * scaleOf(kind),
    );
    // No power crosses a rigid wall, on any level.
    const isExact = value === 0 && seen[index] === 0;
    const error = isExact ? 0 : Math.max(seen[index], least) + floorOf(kind);
    return { ...outputs[index], error, allowed: tolerance * scaleOf(kind), checked: checked.map((each) => each[index]) };
  });
  const worst = measurements.length > 0 ? bestOf(measurements, ({ error, allowed }) => error / allowed) : undefined;
  const rivals = [
    { level: levels.at(-2)!, reading: previous, factor: gain },
    ...checks.map((check, index) => ({ ...check, reading: checkReadings[index] })),
  ];
  const farError = rivals.reduce((total, rival) => total + rival.factor * farChange(space, rival.reading, reading), 0);
  const [kept, isBroken] = [
    new Set(finite),
    outputs.some(
      (each) => each.place[0] !== 'probes' && each.place[0] !== 'bodies' && each.kind !== 'impedanceMatrix' && !isFinite(each),
    ),
  ];
  return {
    evidence,
    reading,
    rivals,
    measurements,
    unbounded: outputs.filter((_, index) => !kept.has(index)),
    excess: isBroken ? Infinity : worst ? worst.error / worst.allowed : 0,
    worst,
    floorExcess: largestOf(measurements, ({ kind, allowed, error }) => (error === 0 ? 0 : floorOf(kind) / allowed)),
    farError: farError + (space ? (floor + ROUNDING) * Math.sqrt(space.meanIntensity(reading.far!.samples)) : 0),
  };
}

/** log2 of the ratio of the last two changes in the field at the probes or, without probes, in the far field. It needs three levels. */
export async function probeOrder(problem: WaveProblem, levels: readonly Level[], run: Run): Promise<number | undefined> {
  if (levels.length < 3) return undefined;
  const [readings, { key }] = [[] as Reading[], statePartsOf(problem)[0]];
  for (const level of levels.slice(-3)) readings.push(await readingOf(problem, level, run));
  const change = (from: Reading, to: Reading): number =>
    problem.study.probes.length === 0
      ? farChange(sharedOf(problem).space, from, to)
      : largestOf(
          range(to.outputs.length),
          (index) => (to.outputs[index].kind === key && gapBetween(to.outputs[index].value, from.outputs[index].value)) || 0,
        );
  const order = Math.log2(change(readings[0], readings[1]) / change(readings[1], readings[2]));
  return Number.isFinite(order) ? order : undefined;
}
