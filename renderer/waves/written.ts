/** What a study of waves says, as numbers. The project may be half finished, so whatever cannot be read is left out. */
import { pointAt } from '../../solver/model/datasets.ts';
import { MEASURES, type Measure } from '../../solver/model/measures.ts';
import type { Vector } from '../../solver/model/model.ts';
import { isRecord, valueAt } from '../../solver/model/places.ts';
import { previewValue } from '../../solver/model/preview.ts';
import type { Project, ProjectStudy, Value } from '../../solver/model/project.ts';
import { isScatteringType } from '../../solver/model/scattering.ts';
import { speedIn } from '../../solver/model/wave-speeds.ts';
import { sourcesOf } from '../document/studies.ts';

const LIGHT_SPEED = 299_792_458;

/** NaN unless it is one constant value. Of a complex one, that part. */
export function numberOf(project: Project, written: unknown, dimension: Measure = MEASURES.any, part: 're' | 'im' = 're'): number {
  const value = isRecord(written) ? written[part] : part === 're' ? written : 0;
  return typeof value === 'number' || typeof value === 'string'
    ? (previewValue(project, value as Value, { dimension }).value ?? NaN)
    : NaN;
}

function unitOf(parts: readonly number[]): Vector | undefined {
  const length = Math.hypot(...parts);
  return length > 0 && length < Infinity ? pointAt([...parts.map((part) => part / length), 0], 0) : undefined;
}

export function directionOf(project: Project, written: unknown): Vector | undefined {
  if (Array.isArray(written))
    return written.length === project.dimension ? unitOf(written.map((part) => numberOf(project, part))) : undefined;
  const angle = numberOf(project, written, MEASURES.angle);
  return unitOf([Math.cos(angle), Math.sin(angle)]);
}

export interface PlaneWave {
  readonly direction: Vector;
  /** Of a vector amplitude: the unit vector of its real part, or else of its imaginary one. */
  readonly polarisation: Vector | undefined;
}

export const planeWavesOf = (project: Project, study: ProjectStudy | undefined): PlaneWave[] =>
  (isScatteringType(study?.type) || study?.type === 'elastodynamics' ? sourcesOf(study) : []).flatMap((source) => {
    const [direction, amplitude] = [directionOf(project, valueAt(source, ['direction'])), valueAt(source, ['amplitude'])];
    const along = (part: 're' | 'im'): Vector | undefined =>
      Array.isArray(amplitude) ? unitOf(amplitude.map((each) => numberOf(project, each, undefined, part))) : undefined;
    return direction ? [{ direction, polarisation: along('re') ?? along('im') }] : [];
  });

/** Its y in 2D, and its z in 3D. */
export function groundLevelOf(project: Project, study: ProjectStudy | undefined): number | undefined {
  const level = numberOf(project, valueAt(study, ['ground', project.dimension === 2 ? 'y' : 'z']), MEASURES.length);
  return Number.isNaN(level) ? undefined : level;
}

/** In the background; in a solid, that of shear waves. NaN where its material does not say. */
export function waveSpeedOf(project: Project, type: string): number {
  if (type !== 'electromagnetic-scattering')
    return speedIn(project, project.background, { wave: type === 'acoustic-scattering' ? 'acoustic' : 'shear' });
  const material = valueAt(project.materials, [project.background ?? '']);
  const read = (key: string): number => numberOf(project, valueAt(material, [key]) ?? 1);
  return material ? LIGHT_SPEED / Math.sqrt(read('relativePermittivity') * read('relativePermeability')) : NaN;
}

export const wavelengthOf = (project: Project, study: ProjectStudy): number =>
  waveSpeedOf(project, study.type) / numberOf(project, valueAt(study, ['frequency']), MEASURES.frequency);
