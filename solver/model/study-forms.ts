/** The forms that depend on more than the type of their study: a potential integral's source follows its kernel. */
import { isDynamicType, SOUND_CONDITIONS } from './dynamics.ts';
import { formsFor, type FormField, type FormVariant } from './forms.ts';
import { MEASURES } from './measures.ts';
import { valueAt } from './places.ts';
import type { Project } from './project.ts';

const FORMULA = 'A value, or a formula in x and y.';

export const KERNELS = {
  magnetic: {
    label: 'Magnetic field',
    help: 'Of currents along z, with no magnetic material near.',
    source: { label: 'Current density', dimension: MEASURES.currentDensity, help: `Along +z. ${FORMULA}` },
  },
  settlement: {
    label: 'Settlement',
    help: 'Of the surface of an elastic half-space. The bodies are the loaded areas, seen from above.',
    source: { label: 'Pressure', dimension: { ...MEASURES.stress, example: '150 kPa' }, help: `On the ground. ${FORMULA}` },
  },
  logarithm: {
    label: 'Logarithm',
    help: 'The kernel is log(r / 1 m).',
    source: { label: 'Density', dimension: { ...MEASURES.any, example: '1' }, help: FORMULA },
  },
  power: {
    label: 'Power of the distance',
    help: 'The kernel is r^-exponent.',
    source: { label: 'Density', dimension: { ...MEASURES.any, example: '1' }, help: FORMULA },
  },
} as const satisfies Record<string, { label: string; help: string; source: Partial<FormField> }>;

export type KernelType = keyof typeof KERNELS;

export type StudyList = 'conditions' | 'sources' | 'ports';

/** These act only where heat is coupled to elastic waves. */
export const HEAT_IN_WAVES: readonly string[] = ['insulated', 'heat-flux', 'point-heat'];

type Changes = Readonly<Record<string, Partial<FormField> | undefined>>;

const OF_SOUND: Changes = {
  signal: { kind: 'value', dimension: MEASURES.soundPressure, help: 'Its pressure at the origin.' },
  initialDisplacement: { kind: 'value', label: 'Initial pressure', dimension: MEASURES.soundPressure },
  initialVelocity: { kind: 'value', label: 'Initial rate of the pressure', dimension: { ...MEASURES.any, example: '0 Pa/s' } },
};
const OF_STRINGS: Changes = { value: { label: 'Force', dimension: MEASURES.force } };

const withFields = (variant: FormVariant, changes: Changes): FormVariant => ({
  ...variant,
  fields: variant.fields.map((field) => ({ ...field, ...changes[field.key] })),
});

/** The study's own fields that its kind of wave or its regime takes, and any other that it has a value for. */
export function fieldsOfStudy(variant: FormVariant, study: unknown): readonly FormField[] {
  const [wave, regime] = [valueAt(study, ['wave']), valueAt(study, ['regime'])];
  const isSteady = variant.type === 'flow' && (regime ? regime !== 'transient' : !valueAt(study, ['times']));
  const idle = [
    ...(isDynamicType(variant.type) ? ['bodyResults'] : []),
    ...(wave === 'string' ? [] : ['tension']),
    ...(isSteady ? ['times', 'initialVelocity'] : []),
  ];
  const { fields } = wave === 'acoustic' ? withFields(variant, OF_SOUND) : variant;
  return fields.filter(({ key }) => !idle.includes(key) || valueAt(study, [key]) !== undefined);
}

/** The conditions, sources or ports that this study takes. It may be half finished. */
export function variantsOfStudy(
  { dimension, symmetry, background }: Pick<Project, 'dimension' | 'symmetry' | 'background'>,
  study: unknown,
  list: StudyList,
): FormVariant[] {
  const [forms, studyType] = [formsFor(dimension, symmetry), String(valueAt(study, ['type']))];
  if (list === 'ports') return studyType === 'electromagnetic-scattering' ? [...forms.ports] : [];
  const variants = (valueAt(forms[list], [studyType]) ?? []) as FormVariant[];
  const present = [valueAt(study, [list])].flat().map((item) => valueAt(item, ['type']));
  if (studyType === 'elastic-scattering' && valueAt(study, ['referenceTemperature']) === undefined) {
    return variants.filter(({ type }) => !HEAT_IN_WAVES.includes(type) || present.includes(type));
  }
  if (valueAt(study, ['type']) === 'elastodynamics') {
    const isSound = valueAt(study, ['wave']) === 'acoustic';
    const isOffered = ({ type }: FormVariant): boolean => {
      if (list === 'sources') return type !== 'plane-wave' || background !== undefined;
      return isSound ? SOUND_CONDITIONS.includes(type) : type !== 'rigid';
    };
    return variants.filter(isOffered).map((variant) => (isSound ? withFields(variant, OF_SOUND) : variant));
  }
  if (valueAt(study, ['wave']) === 'string') {
    const pulled = { label: 'Force', help: 'Pulls the end sideways.' };
    return variants
      .filter(({ type }) => type !== 'pressure' || present.includes(type))
      .map((variant) => (variant.type === 'displacement' ? variant : withFields(variant, OF_STRINGS)))
      .map((variant) => (variant.type === 'traction' ? { ...variant, ...pulled } : variant));
  }
  const kernel = valueAt(KERNELS, [String(valueAt(study, ['kernel', 'type']))]) as (typeof KERNELS)[KernelType] | undefined;
  if (!kernel) return variants;
  return variants.map((variant) => ({
    ...variant,
    label: kernel.source.label,
    fields: variant.fields.map((field) => (field.key === 'value' ? { ...field, ...kernel.source } : field)),
  }));
}
