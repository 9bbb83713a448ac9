/** The speeds of waves in a project's materials, for forms and charts. The project may be half finished. */
import { MEASURES } from './measures.ts';
import { valueAt } from './places.ts';
import { previewValue } from './preview.ts';
import type { Project } from './project.ts';
import { isValue } from './schema/annotations.ts';

/** In SI. NaN unless it is one constant value. */
export function constantAt(project: Project, owner: unknown, key: string): number {
  const written = valueAt(owner, [key]);
  return isValue(written) ? (previewValue(project, written, { dimension: MEASURES.any }).value ?? NaN) : NaN;
}

/** Of the study's kind of wave; of elastic waves, the faster. NaN where the material does not say, or is graded. */
export function speedIn(project: Project, name: string | undefined, study: unknown): number {
  const read = (key: string): number => constantAt(project, valueAt(project.materials, [name ?? '']), key);
  const [density, youngs, ratio] = ['density', 'youngsModulus', 'poissonsRatio'].map(read);
  const shear = read('shearModulus') || density * read('shearWaveSpeed') ** 2 || youngs / (2 + 2 * ratio);
  const wide =
    read('lameModulus') + 2 * shear || density * read('pressureWaveSpeed') ** 2 || (2 * shear * (1 - ratio)) / (1 - 2 * ratio);
  switch (valueAt(study, ['wave']) ?? (valueAt(study, ['type']) === 'layered-waves' ? 'rod' : 'elastic')) {
    case 'string':
      return Math.sqrt(constantAt(project, study, 'tension') / read('massPerLength'));
    case 'acoustic':
      return read('soundSpeed');
    case 'shear':
      return Math.sqrt(shear / density);
    case 'rod':
      return Math.sqrt((youngs || (shear * (3 * wide - 4 * shear)) / (wide - shear)) / density);
    case 'longitudinal':
      return Math.sqrt(wide / density) || read('soundSpeed');
    default:
      return Math.sqrt(wide / density);
  }
}
