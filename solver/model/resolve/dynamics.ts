/** The studies of waves in time and of flow. */
import type { DynamicStudy, ElastodynamicStudy, FlowForm, FlowStudy, LayeredStudy, WaveForm, WaveStudy } from '../dynamics.ts';
import { isDynamicType, SOUND_CONDITIONS } from '../dynamics.ts';
import { NORMAL, POSITION } from '../formula/instant.ts';
import { MEASURES } from '../measures.ts';
import type { StudyBase } from '../model.ts';
import { quoted, valueAt } from '../places.ts';
import type { ProjectStudy } from '../project.ts';
import type { Path } from '../refusal.ts';
import { isValue } from '../schema/annotations.ts';
import type { ProjectFlowCondition, ProjectFlowStudy, ProjectPulseCondition, ProjectWaveStudy } from '../schema/dynamics.ts';
import { componentPaths, dynamicKeys, gridSettings, startVector, timed, timedVector } from './dynamic-parts.ts';
import type { Reading } from './dynamic-parts.ts';
import { extent } from './lengths.ts';
import { positive, type Limit, type Reader } from './reader.ts';
import { numberOption, option } from './study-parts.ts';
import { readTimes, ZERO } from './transient.ts';

export type ProjectDynamicStudy = ProjectWaveStudy | ProjectFlowStudy;

export const isWrittenDynamic = (study: ProjectStudy): study is ProjectDynamicStudy => isDynamicType(study.type);

const ON_FACE = POSITION | NORMAL;

function waveForm(reading: Reading, path: Path, { type }: ProjectPulseCondition, isString: boolean): WaveForm {
  const { reader, isSound } = reading;
  if (isSound && !SOUND_CONDITIONS.includes(type))
    reader.refuse([...path, 'type'], `Sound has no condition ${quoted(type)}. Use "rigid", "pressure" or "absorbing".`);
  if (!isSound && type === 'rigid')
    reader.refuse([...path, 'type'], '"rigid" is for sound. Use "fixed" or "roller", or set "wave" to "acoustic".');
  const [here, load] = [[...path, 'value'], isString ? MEASURES.force : MEASURES.stress];
  switch (type) {
    case 'fixed':
      return { type: 'displacement', value: Array.from({ length: reader.project.dimension }, () => ZERO) };
    case 'displacement':
      return {
        type,
        value: componentPaths(reading, here).map((each) =>
          valueAt(reader.project, each) === null ? undefined : timed(reading, each, MEASURES.displacement, ON_FACE),
        ),
      };
    case 'traction':
      return { type, value: timedVector(reading, here, load, ON_FACE) };
    case 'pressure':
      return { type, value: timed(reading, here, load, ON_FACE) };
    default:
      return { type };
  }
}

function readPeriodic(reader: Reader, path: Path, names: readonly string[] = []): number[] {
  const axes = names.map((name) => 'xyz'.indexOf(name));
  const beyond = axes.findIndex((axis) => axis >= reader.project.dimension);
  if (beyond >= 0) reader.blame([...path, beyond], `A ${reader.project.dimension}D model has no ${names[beyond]}. Remove it.`);
  if (axes.length > 0 && reader.project.background !== undefined)
    reader.blame(path, 'A background has no end, so there are no faces to join. Remove this, or draw the material as a body.');
  return [...new Set(axes)].toSorted();
}

const between =
  (least: number, most: number): Limit =>
  (value) =>
    value >= least && value <= most ? undefined : `It must lie between ${least} and ${most}.`;

function layeredKeys(reader: Reader, path: Path, wave: LayeredStudy['wave'], hasTension: boolean): LayeredKeys {
  if (reader.project.symmetry && reader.project.symmetry !== 'planar')
    reader.blame(['symmetry'], 'Waves in layers are plane. Remove "symmetry", or draw the part in 2D and use elastodynamics.');
  if (hasTension !== (wave === 'string')) {
    const message = hasTension ? 'Only a string has a tension. Set "wave" to "string", or remove this.' : undefined;
    reader.blame([...path, 'tension'], message ?? 'A string needs a "tension". Add one, such as "80 N".');
  }
  const degree: Limit = (value) => (value === 4 || value === 6 ? undefined : 'It must be 4 or 6.');
  return {
    type: 'layered-waves',
    wave,
    tension: hasTension ? reader.attempt(() => reader.number([...path, 'tension'], MEASURES.force, positive)) : undefined,
    settings: {
      degree: numberOption(reader, path, 'degree', MEASURES.number, degree) as 4 | 6 | undefined,
      courantNumber: numberOption(reader, path, 'courantNumber', MEASURES.number, between(0.05, 4)),
      endCells: option(reader, path, 'endCells', (here, written) => {
        if (!Array.isArray(written) || written.length !== 2 || !written.every(isValue))
          reader.refuse(here, 'This must be two fractions of a regular cell, for the first and the last, such as [0.1, 1].');
        return reader.numbers(here, MEASURES.number, between(1e-9, 1)) as [number, number];
      }),
    },
  };
}

type LayeredKeys = Pick<LayeredStudy, 'type' | 'wave' | 'tension' | 'settings'>;

function readWaves(reader: Reader, written: ProjectWaveStudy, base: StudyBase<never>): WaveStudy {
  const { path } = base.origin;
  const listed = readTimes(reader, [...path, 'times']);
  const reading = { reader, end: listed.at(-1)!, isSound: written.wave === 'acoustic' };
  const measure = reading.isSound ? MEASURES.stress : MEASURES.displacement;
  const common = {
    ...dynamicKeys(reading, base, listed, (at, each: ProjectPulseCondition) =>
      waveForm(reading, at, each, written.wave === 'string'),
    ),
    initialDisplacement: startVector(reading, [...path, 'initialDisplacement'], measure),
    periodic: readPeriodic(reader, [...path, 'periodic'], written.periodic),
  };
  const grids = gridSettings(reading, path, measure);
  if (written.type === 'layered-waves') {
    const own = layeredKeys(reader, path, written.wave ?? 'rod', written.tension !== undefined);
    return { ...common, ...own, settings: { ...grids, ...own.settings } };
  }
  const cornerRadius: ElastodynamicStudy['cornerRadius'] =
    written.cornerRadius === undefined
      ? numberOption(reader, path, 'cornerRadius', MEASURES.length, extent)
      : reader.attempt(() => reader.number([...path, 'cornerRadius'], MEASURES.length, extent));
  const reflection = reader.attempt(() => {
    if (!written.reflection) return undefined;
    const own = [...path, 'reflection'];
    const [source, center] = ['source', 'center'].map((key) => reader.vector([...own, key], reader.project.dimension));
    return { source, center, radius: reader.number([...own, 'radius'], MEASURES.length, extent), origin: reader.origin(own) };
  });
  return { ...common, type: 'elastodynamics', wave: written.wave ?? 'elastic', cornerRadius, reflection, settings: grids };
}

function flowForm(reading: Reading, path: Path, { type }: ProjectFlowCondition): FlowForm {
  switch (type) {
    case 'velocity':
      return { type, value: timedVector(reading, [...path, 'value'], MEASURES.speed, ON_FACE) };
    case 'rotating': {
      const angularVelocity = timed(reading, [...path, 'angularVelocity'], MEASURES.angularVelocity, 0);
      return { type, center: reading.reader.vector([...path, 'center'], 2), angularVelocity };
    }
    case 'sliding':
      return { type, speed: timed(reading, [...path, 'speed'], MEASURES.speed, ON_FACE) };
    case 'inlet':
      return { type, flowRate: timed(reading, [...path, 'flowRate'], MEASURES.flowRate, 0) };
    default:
      return { type };
  }
}

function readFlow(reader: Reader, written: ProjectFlowStudy, base: StudyBase<never>): FlowStudy {
  const { path } = base.origin;
  const { regime = written.times ? 'transient' : 'steady' } = written;
  if (regime === 'transient' && !written.times)
    reader.refuse([...path, 'times'], 'A transient flow needs "times". Add them, such as ["1 s", "2 s"].');
  if (regime !== 'transient' && written.times)
    reader.refuse([...path, 'times'], `A ${regime} flow does not change in time. Remove "times", or set "regime" to "transient".`);
  const listed = written.times ? readTimes(reader, [...path, 'times']) : [];
  const reading = { reader, end: listed.at(-1) ?? 0, isSound: false };
  const zero = [...path, 'zeroPressureAt'];
  return {
    ...dynamicKeys(reading, base, listed, (at, each: ProjectFlowCondition) => flowForm(reading, at, each)),
    type: 'flow',
    regime,
    zeroPressureAt: written.zeroPressureAt && reader.attempt(() => ({ at: reader.vector(zero, 2), origin: reader.origin(zero) })),
    settings: {
      ...gridSettings(reading, path, MEASURES.speed),
      timeStep: numberOption(reader, path, 'timeStep', MEASURES.time, positive),
    },
  };
}

/** `base` has no conditions. */
export function resolveDynamicStudy(reader: Reader, written: ProjectDynamicStudy, base: StudyBase<never>): DynamicStudy {
  const here = [...base.origin.path, 'type'];
  if (written.type === 'flow' && reader.project.dimension !== 2)
    reader.refuse(here, 'Flow is solved in 2D. Set "dimension" to 2, and draw a section of the fluid.');
  if (written.type === 'layered-waves' && reader.project.dimension > 1)
    reader.refuse(here, 'Waves in layers need a 1D model. Use "elastodynamics", or set "dimension" to 1 and give intervals.');
  return written.type === 'flow' ? readFlow(reader, written, base) : readWaves(reader, written, base);
}
