/** What the studies of waves in time and of flow read alike: vectors of formulas, sources, and the options of a grid study. */
import type { DynamicSource, DynamicStudyBase, GridSettings } from '../dynamics.ts';
import { POSITION } from '../formula/instant.ts';
import { MEASURES, type Measure } from '../measures.ts';
import type { Condition, Field, StudyBase } from '../model.ts';
import { valueAt } from '../places.ts';
import { withOverrides } from '../project.ts';
import type { Path } from '../refusal.ts';
import { isHistory, isValue } from '../schema/annotations.ts';
import type { ProjectDynamicSource } from '../schema/dynamics.ts';
import type { TimeField } from '../transient.ts';
import { directionAt } from './complex-values.ts';
import { readTimeField } from './histories.ts';
import { extent } from './lengths.ts';
import type { Reader } from './reader.ts';
import { option, placedCondition, sourceBodyAt } from './study-parts.ts';
import { breaksOfAll } from './transient.ts';

/** `end` is the last time, or 0 in a steady study. */
export interface Reading {
  readonly reader: Reader;
  readonly end: number;
  /** Sound has one value where the others have a vector. */
  readonly isSound: boolean;
}

/** The path of each component. One alone may be given without a list. */
export function componentPaths({ reader, isSound }: Reading, path: Path): Path[] {
  const written = valueAt(reader.project, path);
  const count = isSound ? 1 : reader.project.dimension;
  if (!Array.isArray(written)) {
    if (count > 1) reader.refuse(path, `This is one value, but needs one for each axis: ${count === 2 ? '[x, y]' : '[x, y, z]'}.`);
    return [path];
  }
  if (isSound && written.length !== 1) reader.refuse(path, 'Sound has a pressure, which is no vector. Give one value.');
  if (!isSound) reader.checkAxes(path, reader.project.dimension);
  return written.map((_, axis) => [...path, axis]);
}

export function timed({ reader, end }: Reading, path: Path, measure: Measure, allowed: number): TimeField {
  const field = readTimeField(reader, path, measure, end || 1, allowed);
  if (!end && field.variesInTime)
    reader.refuse(path, 'This varies in time, but the flow is steady. Take t out of it, or give the study "times".');
  return field;
}

export const timedVector = (reading: Reading, path: Path, measure: Measure, allowed: number): TimeField[] =>
  componentPaths(reading, path).map((each) => timed(reading, each, measure, allowed));

export function startVector(reading: Reading, path: Path, measure: Measure): Field[] | undefined {
  const { reader } = reading;
  if (valueAt(reader.project, path) === undefined) return undefined;
  return reader.attempt(() => componentPaths(reading, path).map((each) => reader.field(each, measure)));
}

const SIGNAL_SAMPLES = 997;
/** Typed components are rounded. */
const STRAY_SHARE = 1e-3;

function readPlaneWave(reading: Reading, path: Path): DynamicSource {
  const { reader, end, isSound } = reading;
  if (reader.project.background === undefined)
    reader.refuse(path, 'A plane wave comes through the background, and the model has none. Name a "background", or load a face.');
  const direction = directionAt(reader, [...path, 'direction']);
  const signal = timedVector(reading, [...path, 'signal'], isSound ? MEASURES.stress : MEASURES.displacement, 0);
  const common = { type: 'plane-wave', origin: reader.origin(path), direction, signal } as const;
  if (isSound) return { ...common, wave: 'sound' };
  const even = Array.from({ length: SIGNAL_SAMPLES + 1 }, (_, step) => (end * step) / SIGNAL_SAMPLES);
  let [along, across] = [0, 0];
  for (const t of [...even, ...signal.flatMap(({ breaks }) => breaks.map(({ time }) => time))]) {
    const parts = signal.map((each) => each.at(0, 0, 0, t));
    const share = parts.reduce((sum, part, axis) => sum + part * direction[axis], 0);
    along = Math.max(along, Math.abs(share));
    across = Math.max(across, Math.hypot(...parts.map((part, axis) => part - share * direction[axis])));
  }
  if (Math.min(along, across) > STRAY_SHARE * Math.max(along, across)) {
    const cause = 'The signal lies neither along the direction, as that of a pressure wave does, nor across it, as for shear.';
    reader.refuse([...path, 'signal'], `${cause} Make it one of them, or give two waves.`);
  }
  return { ...common, wave: across > along ? 'shear' : 'pressure' };
}

function readSource(reading: Reading, path: Path, written: ProjectDynamicSource): DynamicSource {
  const { reader } = reading;
  if (written.type === 'plane-wave') return readPlaneWave(reading, path);
  return {
    type: 'body-force',
    origin: reader.origin(path),
    body: written.body === undefined ? undefined : sourceBodyAt(reader, path),
    value: timedVector({ ...reading, isSound: false }, [...path, 'value'], MEASURES.forceDensity, POSITION),
  };
}

function readSpacings(reader: Reader, path: Path): number[] {
  const written = valueAt(reader.project, path);
  if (!Array.isArray(written) || written.length === 0 || written.length > 12 || !written.every(isValue))
    reader.refuse(path, 'This must be a list of up to 12 grid spacings, from coarse to fine, such as ["2 mm", "1 mm"].');
  const spacings = reader.numbers(path, MEASURES.length, extent);
  const wide = spacings.findIndex((spacing, index) => spacing > 0.99 * spacings[index - 1]);
  if (wide > 0) reader.refuse([...path, wide], 'This is not finer than the spacing before it. List them from coarse to fine.');
  return spacings;
}

export function gridSettings(reading: Reading, study: Path, measure: Measure): GridSettings {
  const { reader } = reading;
  return {
    gridSpacings: option(reader, study, 'gridSpacings', (path) => readSpacings(reader, path)),
    exact: option(reader, study, 'exact', (path, written) => {
      if (![written].flat().every((part) => isValue(part) || isHistory(part)))
        reader.refuse(path, 'This must be a formula in x, y, z and t, or a list of them with one for each axis.');
      return timedVector(reading, path, measure, POSITION);
    }),
  };
}

/** `base` has no conditions, and `listed` are the times as the project gives them. */
export function dynamicKeys<Written, Form extends object>(
  reading: Reading,
  base: StudyBase<never>,
  listed: readonly number[],
  formAt: (path: Path, written: Written) => Form,
): DynamicStudyBase<Form> {
  const { reader, end, isSound } = reading;
  const { path } = base.origin;
  const written = valueAt(reader.project, path) as { conditions?: Written[]; sources?: ProjectDynamicSource[] };
  const conditions = reader.each<Written, Condition<Form>>(written.conditions, (condition, index) =>
    placedCondition(reader, [...path, 'conditions', index], (at) => formAt(at, condition)),
  );
  const sources = reader.each(written.sources, (source, index) => readSource(reading, [...path, 'sources', index], source));
  const fields = [...conditions, ...sources].map((part) => Object.values(part).flat().filter(Boolean));
  return {
    ...base,
    project: withOverrides(reader.project, reader.overrides),
    conditions,
    sources,
    times: listed.filter((time) => time > 0),
    reportsStart: listed[0] === 0,
    breaks: breaksOfAll(fields, [], end),
    initialVelocity: startVector(reading, [...path, 'initialVelocity'], isSound ? MEASURES.any : MEASURES.speed),
  };
}
