/** What studies of every type have in common, though not all have the keys for it. */
import { isDynamicType } from '../../solver/model/dynamics.ts';
import { valueAt } from '../../solver/model/places.ts';
import { previewValue } from '../../solver/model/preview.ts';
import type { Project, ProjectCondition, ProjectSource, ProjectStudy } from '../../solver/model/project.ts';
import { STUDY_PROPERTIES } from '../../solver/model/resolve/materials.ts';
import { isScatteringType } from '../../solver/model/scattering.ts';
import type { ProjectPort } from '../../solver/model/schema/scattering.ts';
import { DEFAULT_TOLERANCE } from '../../solver/model/schema/studies.ts';

export const conditionsOf = (study: ProjectStudy | undefined): readonly ProjectCondition[] =>
  (study && 'conditions' in study && study.conditions) || [];

export const sourcesOf = (study: ProjectStudy | undefined): readonly ProjectSource[] =>
  (study && 'sources' in study && study.sources) || [];

export const portsOf = (study: ProjectStudy | undefined): readonly ProjectPort[] =>
  (study && 'ports' in study && study.ports) || [];

/** The default stands for one that is at fault. */
export function toleranceOf(project: Project, study: ProjectStudy | undefined): number {
  const { value = 0 } = previewValue(project, study?.tolerance ?? DEFAULT_TOLERANCE, {});
  return value > 0 ? value : DEFAULT_TOLERANCE;
}

export const isEffective = (type: string): boolean => type.startsWith('effective-');

/** Such a study has sources in bodies, and nothing on their edges. */
export const isOfBodiesAlone = (type: string | undefined): boolean =>
  type === 'potential-integral' || type === 'radiative-transfer';

const DRIVING = ['pressure', 'traction', 'displacement', 'inlet', 'velocity', 'rotating', 'sliding'];

/** Whether nothing drives the study yet. */
export function isUndriven(study: ProjectStudy): boolean {
  if (isScatteringType(study.type)) {
    const moves = conditionsOf(study).some((condition) => condition.type !== 'impedance' && valueAt(condition, ['value']));
    return !moves && sourcesOf(study).length + portsOf(study).length === 0;
  }
  if (isDynamicType(study.type)) {
    const isDriving = ({ type }: ProjectCondition): boolean => DRIVING.includes(type);
    const starts = 'initialDisplacement' in study || 'initialVelocity' in study;
    return !starts && !conditionsOf(study).some(isDriving) && sourcesOf(study).length === 0;
  }
  const sources = ['elasticity', 'potential-integral', 'radiative-transfer', 'transient-heat'].includes(study.type)
    ? sourcesOf(study)
    : [];
  const keys = ['appliedGradient', 'terminals', 'remoteStress', 'remoteStrain', 'temperatureChange'];
  return conditionsOf(study).length + sources.length === 0 && !keys.some((key) => key in study);
}

const DEFAULT_CONDITIONS: Readonly<Record<string, string>> = {
  elasticity: 'free',
  'layered-waves': 'free',
  elastodynamics: 'free',
  flow: 'no slip',
  'acoustic-scattering': 'rigid',
  'elastic-scattering': 'free',
  'electromagnetic-scattering': 'metal',
};

/** What holds on a face with no condition. */
export const defaultConditionOf = (study: ProjectStudy | undefined): string =>
  valueAt(study, ['wave']) === 'acoustic' ? 'rigid' : (DEFAULT_CONDITIONS[study?.type ?? ''] ?? 'insulated');

/** The bodies of a potential integral only carry its sources, so their materials may stay empty. */
export const needsMaterials = ({ studies = [] }: Project): boolean =>
  studies.length === 0 || studies.some(({ type }) => type !== 'potential-integral');

/** Whether it is the study that a new project starts with, or one as little set up. */
export const isBare = (study: ProjectStudy): boolean =>
  !isEffective(study.type) && isUndriven(study) && conditionsOf(study).length + sourcesOf(study).length === 0 && !study.probes;

/** Whether it has a study of waves, and none of another kind that is set up. A new body is then a wall, and needs no material. */
export const isOnlyOfWaves = ({ studies = [] }: Project): boolean =>
  studies.some(({ type }) => isScatteringType(type)) && studies.every((study) => isScatteringType(study.type) || isBare(study));

/** Heaters and sources of waves need only a background. */
export const hasMatter = ({ bodies = [], background, studies = [] }: Project): boolean =>
  bodies.length > 0 ||
  (background !== undefined &&
    studies.some(
      (study) =>
        study.type === 'transient-heat' ||
        study.type === 'elastodynamics' ||
        (isScatteringType(study.type) && sourcesOf(study).length > 0),
    ));

const SOLIDS = ['elasticity', 'effective-stiffness'];
const OF_ONE_PROPERTY = ['steady-heat', 'electrostatics', 'electric-current'];

/** The property that a steady study cannot do without, if the material lacks it. Any spelling of a stiffness will do. */
export function lackedBy(material: unknown, type: ProjectStudy['type'] | undefined): string | undefined {
  if (!type || !(SOLIDS.includes(type) || OF_ONE_PROPERTY.includes(type) || isEffective(type))) return undefined;
  const keys = STUDY_PROPERTIES[type];
  const enough = SOLIDS.includes(type) ? keys.filter((key) => key !== 'density' && key !== 'thermalExpansion') : [keys[0]];
  return enough.some((key) => valueAt(material, [key]) !== undefined) ? undefined : keys[0];
}
