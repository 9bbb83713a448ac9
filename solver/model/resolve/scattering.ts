/** What a study of waves has beyond the keys of all studies. */
import { formatNumber } from '../format.ts';
import { formsFor } from '../forms.ts';
import { MEASURES, type Measure } from '../measures.ts';
import type { StudyBase, Vector } from '../model.ts';
import { listed, quoted, valueAt } from '../places.ts';
import { withOverrides, type ProjectStudy } from '../project.ts';
import type { Path } from '../refusal.ts';
import type { Complex } from '../results.ts';
import {
  FORMULATIONS,
  isScatteringType,
  type Ground,
  type Port,
  type ScatteringStudy,
  type WallForm,
  type WallHeatForm,
  type WaveSettings,
  type WaveSource,
} from '../scattering.ts';
import { isValue } from '../schema/annotations.ts';
import type { ProjectPort, ProjectScatteringStudy, ProjectWaveCondition, ProjectWaveSource } from '../schema/scattering.ts';
import { boundaryNames } from './boundaries.ts';
import { complexAt, complexFieldAt, componentsAt, directionAt } from './complex-values.ts';
import { extent } from './lengths.ts';
import { positive, wholeBetween, type Limit, type Reader } from './reader.ts';
import { numberOption, option } from './study-parts.ts';

const DEFAULT_IMPEDANCE = 50;
/** An amplitude this close to being along or across its direction was meant to be: the share allows for four typed digits. */
const SLANT = 1e-3;

export const isWaveStudy = (written: ProjectStudy): written is ProjectScatteringStudy => isScatteringType(written.type);

function measureOf({ project }: Reader, study: ProjectScatteringStudy, list: 'conditions' | 'sources', type: string): Measure {
  const { fields } = formsFor(project.dimension)[list][study.type].find((each) => each.type === type)!;
  return fields.find(({ complex }) => complex)!.dimension!;
}

function needHeat(reader: Reader, path: Path, study: ProjectScatteringStudy, type: string): void {
  if (valueAt(study, ['referenceTemperature']) !== undefined) return;
  const cure = 'Give the study a "referenceTemperature", such as "20 degC", or remove this.';
  reader.refuse([...path, 'type'], `${quoted(type)} acts only where heat is coupled to the waves. ${cure}`);
}

export function wallForm(
  reader: Reader,
  path: Path,
  study: ProjectScatteringStudy,
  { type }: ProjectWaveCondition,
): WallForm | WallHeatForm {
  if (type === 'rigid' || type === 'free' || type === 'insulated') return { type };
  if (type === 'heat-flux') needHeat(reader, path, study, type);
  const [here, measure] = [[...path, 'value'], measureOf(reader, study, 'conditions', type)];
  if (type === 'traction' || type === 'displacement')
    return { type, value: componentsAt(reader, here, (at) => complexFieldAt(reader, at, measure)) };
  const value = complexFieldAt(reader, here, measure);
  if (type === 'impedance' && (value.constant?.re ?? 0) < 0)
    reader.refuse(
      here,
      'An impedance with a negative real part would make sound, and not absorb it. Give a real part of zero or more.',
    );
  return { type, value };
}

/** The part of a vector amplitude that lies across its direction or, if that may be and is so, along it. */
function polarised(reader: Reader, path: Path, value: readonly Complex[], direction: Vector, mayBeAlong: boolean): Complex[] {
  const dot = (part: keyof Complex): number => value.reduce((sum, each, axis) => sum + each[part] * direction[axis], 0);
  const along = direction.map((part) => ({ re: part * dot('re'), im: part * dot('im') }));
  const across = value.map(({ re, im }, axis) => ({ re: re - along[axis].re, im: im - along[axis].im }));
  const size = (vector: readonly Complex[]): number => Math.hypot(...vector.flatMap(({ re, im }) => [re, im]));
  if (size(along) <= SLANT * size(value)) return across;
  if (mayBeAlong && size(across) <= SLANT * size(value)) return along;
  const cause = `This amplitude is at ${formatNumber((Math.atan2(size(across), size(along)) * 180) / Math.PI, 3)} degrees to the direction`;
  const cure = mayBeAlong
    ? 'Give one along it for a pressure wave, or across it for a shear wave. For both, list two waves.'
    : 'The electric field of a plane wave lies across it. Give one at a right angle.';
  reader.refuse(path, `${cause} of travel. ${cure}`);
}

function resolveSource(reader: Reader, path: Path, study: ProjectScatteringStudy, { type }: ProjectWaveSource): WaveSource {
  const { dimension } = reader.project;
  if (type === 'point-heat') needHeat(reader, path, study, type);
  const here = [...path, type === 'plane-wave' ? 'amplitude' : 'value'];
  const read = (at: Path): Complex => complexAt(reader, at, measureOf(reader, study, 'sources', type));
  const isVector = dimension === 3 && study.type !== 'acoustic-scattering' && type !== 'point-heat';
  if (!isVector && Array.isArray(valueAt(reader.project, here)))
    reader.refuse(here, 'In 2D the electric field and the currents lie along z, so this is a single value. Give one, such as 1.');
  const [value, origin] = [isVector ? componentsAt(reader, here, read) : [read(here)], reader.origin(path)];
  if (type !== 'plane-wave') return { type, origin, value, at: reader.vector([...path, 'at'], dimension) };
  const direction = directionAt(reader, [...path, 'direction']);
  return {
    type,
    origin,
    direction,
    value: isVector ? polarised(reader, here, value, direction, study.type === 'elastic-scattering') : value,
  };
}

function resolvePort(reader: Reader, path: Path, written: ProjectPort): Port {
  if (reader.project.dimension === 2) reader.refuse(path, 'Ports are for a 3D model. In 2D, drive it with a "point" source.');
  const common = {
    origin: reader.origin(path),
    referenceImpedance:
      written.referenceImpedance === undefined
        ? DEFAULT_IMPEDANCE
        : reader.number([...path, 'referenceImpedance'], MEASURES.impedance, positive),
  };
  if (written.type === 'coax') {
    if (written.on.length === 0) reader.refuse([...path, 'on'], 'This port is on no boundary. Name one.');
    return { ...common, type: 'coax', on: boundaryNames(reader, [...path, 'on']) };
  }
  return {
    ...common,
    type: 'gap',
    at: reader.vector([...path, 'at'], 3),
    direction: directionAt(reader, [...path, 'direction']),
    width: reader.number([...path, 'width'], MEASURES.length, extent),
  };
}

export function resolveGround(reader: Reader, path: Path): Ground | undefined {
  const { project } = reader;
  if (valueAt(project, path) === undefined) return undefined;
  const [key, other] = project.dimension === 2 ? ['y', 'z'] : ['z', 'y'];
  const cure = `The ground of a ${project.dimension}D model is given by its ${key}, such as { "${key}": 0 }.`;
  if (valueAt(project, [...path, other]) !== undefined) reader.refuse([...path, other], `${cure} Remove ${other}.`);
  if (valueAt(project, [...path, key]) === undefined) reader.refuse([...path, key], `This is missing. ${cure}`);
  return {
    origin: reader.origin(path),
    level: reader.number([...path, key], MEASURES.length),
    soft: valueAt(project, [...path, 'soft']) === true,
  };
}

const share: Limit = (value) => (value > 0 && value <= 1 ? undefined : 'It must be above 0, and at most 1.');

/** Which method has which is checked when one is chosen. */
function resolveSettings(reader: Reader, study: Path, { type, options = {} }: ProjectScatteringStudy): WaveSettings {
  const { dimension } = reader.project;
  const number = (key: string, limit: Limit, measure: Measure = MEASURES.number): number | undefined =>
    numberOption(reader, study, key, measure, limit);
  const known = FORMULATIONS[type === 'electromagnetic-scattering' && dimension === 3 ? 'vector' : 'scalar'];
  return {
    formulation: option(reader, study, 'formulation', (path) =>
      type === 'elastic-scattering'
        ? undefined
        : (known.find((each) => each === options.formulation) ?? reader.refuse(path, `This must be one of ${listed(known)}.`)),
    ),
    degree: number('degree', wholeBetween(0, 12)),
    marking: number('marking', share),
    stopAtElements: number('stopAtElements', wholeBetween(1, 1_000_000)),
    center: option(reader, study, 'center', (path) =>
      Array.isArray(options.center) && options.center.every(isValue)
        ? reader.vector(path, dimension)
        : reader.refuse(path, 'This must be a point, such as [0, "20 mm"].'),
    ),
    modes: number('modes', wholeBetween(4, 20_000)),
    elementSize: number('elementSize', extent, MEASURES.length),
    refinements: number('refinements', wholeBetween(0, 8)),
  };
}

/** Refuses what keeps the rest of the study from being read. */
export function checkWaveStudy(reader: Reader, path: Path, written: ProjectScatteringStudy): void {
  const { dimension, background } = reader.project;
  if (written.type === 'elastic-scattering' && dimension !== 3)
    reader.refuse([...path, 'type'], 'An elastic-scattering study is for a 3D model. Draw the cavity or crack in 3D.');
  if (written.type === 'electromagnetic-scattering' && written.conditions?.length)
    reader.refuse(
      [...path, 'conditions'],
      'Every hole, sheet and polyline is perfect metal, so this study takes no conditions. Remove them.',
    );
  if (background !== undefined) return;
  const cure = 'Name a material, such as air or water, as the "background".';
  reader.blame(
    ['background'],
    `The study ${quoted(written.name)} needs a medium round the bodies, for its waves to travel in. ${cure}`,
  );
}

export function scatteringKeys(
  reader: Reader,
  path: Path,
  written: ProjectScatteringStudy,
): Omit<ScatteringStudy, keyof StudyBase> {
  const ports = 'ports' in written ? written.ports : [];
  if (ports?.length && written.sources?.length)
    reader.blame([...path, 'ports'], 'Ports take the place of "sources". Remove the one or the other, or make two studies.');
  const absolute: Limit = (value) => positive(value) && 'It is an absolute temperature, above 0 K. Write "20 degC", for example.';
  const heat = [...path, 'referenceTemperature'];
  return {
    type: written.type,
    frequency: reader.attempt(() => reader.number([...path, 'frequency'], MEASURES.frequency, positive)) ?? NaN,
    sources: reader.each<ProjectWaveSource, WaveSource>(written.sources, (source, index) =>
      resolveSource(reader, [...path, 'sources', index], written, source),
    ),
    directions: reader.each(written.directions, (_, index) => directionAt(reader, [...path, 'directions', index])),
    ground: reader.attempt(() => resolveGround(reader, [...path, 'ground'])),
    ports: reader.each(ports, (port, index) => resolvePort(reader, [...path, 'ports', index], port)),
    referenceTemperature:
      valueAt(reader.project, heat) === undefined
        ? undefined
        : reader.attempt(() => reader.number(heat, MEASURES.temperature, absolute)),
    settings: resolveSettings(reader, path, written),
    project: withOverrides(reader.project, reader.overrides),
  };
}
