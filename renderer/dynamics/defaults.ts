/** What a study of waves in time or of flow, and each of its parts, starts as: something that is solved in seconds. */
import { isDynamicType } from '../../solver/model/dynamics.ts';
import { formatNumber } from '../../solver/model/format.ts';
import type { FormVariant } from '../../solver/model/forms.ts';
import { MEASURES } from '../../solver/model/measures.ts';
import type { Preview } from '../../solver/model/messages.ts';
import { valueAt } from '../../solver/model/places.ts';
import type { Project, ProjectShape, ProjectStudy, Value } from '../../solver/model/project.ts';
import { speedIn } from '../../solver/model/wave-speeds.ts';
import { defaultPoint, lengthText } from '../document/defaults.ts';
import { innerPoint } from '../document/inner-point.ts';
import { namesAt, uniqueName, withValue } from '../document/json.ts';
import { conditionsOf, isBare, sourcesOf } from '../document/studies.ts';
import { evenTimes, lastTimeOf } from '../time/times.ts';
import { boxOfFaces, middleOf, pointText } from '../waves/defaults.ts';
import { numberOf } from '../waves/written.ts';
import { type Pulse, pulseIn, pulseOf, pulseText } from './pulses.ts';
import { gentleSpeed, inflowOf, mainMaterial, sidesOf, travelTime } from './scales.ts';

export const NEW_STUDIES: Readonly<Record<string, object | undefined>> = {
  'layered-waves': { wave: 'longitudinal', times: ['10 us', '20 us'] },
  elastodynamics: { tolerance: 0.01, times: ['10 us', '20 us'] },
  flow: { tolerance: 0.01 },
};

/** In m/s, where the material is still to be chosen: that in a metal. */
const USUAL_SPEEDS: Readonly<Record<string, number>> = { acoustic: 340, string: 100, shear: 3000 };
const USUAL_SPEED = 6000;

const rounded = (value: number, digits: number = 1): number => Number(value.toPrecision(digits));

/** Long enough for a wave to cross the model and come back, or for a flow to pass through it. */
export function timesFor(project: Project, study: ProjectStudy, preview: Preview | undefined): Value[] {
  if (study.type === 'flow') {
    const sides = sidesOf(project, preview);
    return evenTimes(rounded(sides.at(-1)! / (inflowOf(project, study) / sides[0] || gentleSpeed(project, preview))), 4);
  }
  const usual = USUAL_SPEEDS[String(valueAt(study, ['wave']))] ?? USUAL_SPEED;
  return evenTimes(rounded(2.8 * travelTime(project, study, preview, usual)), 4);
}

/** A pulse of it is short beside the run, and long enough for coarse grids. */
export function usualFrequency(project: Project, study: ProjectStudy | undefined): number {
  const turns = study?.type === 'layered-waves' ? 20 : study?.type === 'flow' || project.dimension === 3 ? 3 : 5;
  return rounded(turns / (lastTimeOf(project, study) ?? 1));
}

const AMPLITUDES: Readonly<Record<string, string>> = { Pa: '100 kPa', m: '10 nm', N: '1 N', 'N/m^3': '1e6 N/m^3' };

export const usualAmplitude = (study: ProjectStudy, unit: string | undefined): string | undefined =>
  unit === 'Pa' && valueAt(study, ['wave']) === 'acoustic' ? '1 Pa' : AMPLITUDES[unit ?? ''];

/** Of these faces, or else of the model. */
const centerOf = (preview: Preview | undefined, faces: readonly number[]): number[] =>
  preview ? middleOf(faces.length > 0 ? boxOfFaces(preview, faces) : preview.box) : [0, 0, 0];

const placeText = (project: Project, preview: Preview | undefined, point: readonly number[]): Value[] =>
  pointText(point, sidesOf(project, preview)[0] / 1e4, project.dimension);

function flowValues(project: Project, type: string, preview: Preview | undefined, faces: readonly number[]): object | undefined {
  const [speed, [side]] = [gentleSpeed(project, preview), sidesOf(project, preview)];
  const text = (value: number, unit: string): string => `${formatNumber(value, 1)} ${unit}`;
  const center = placeText(project, preview, centerOf(preview, faces));
  return {
    inlet: { flowRate: text(speed * side, 'm^2/s') },
    velocity: { value: [text(speed, 'm/s'), 0] },
    sliding: { speed: text(speed, 'm/s') },
    rotating: { center, angularVelocity: text((2 * speed) / side, 'rad/s') },
    'body-force': { value: ['1 N/m^3', 0] },
  }[type];
}

/** The signal of a plane wave is that at the origin, and it must not have met the model yet. */
function usualPulse(project: Project, study: ProjectStudy, type: string, amplitude: string, preview: Preview | undefined): Pulse {
  const wait = type === 'plane-wave' && preview ? -preview.box.min[0] / speedIn(project, project.background, study) : 0;
  return pulseOf('ricker', usualFrequency(project, study), amplitude, wait || 0);
}

/** The study with times that suit the model. A pulse whose frequency is still the one that it was given follows them. */
export function fittedToModel(project: Project, study: ProjectStudy, preview: Preview | undefined): ProjectStudy {
  let fitted = withValue(study, ['times'], timesFor(project, study, preview));
  const given = pulseOf('ricker', usualFrequency(project, study), 1).parts[1];
  for (const [list, items] of Object.entries({ conditions: conditionsOf(study), sources: sourcesOf(study) })) {
    items.forEach((item, index) => {
      const refitted = (written: unknown): unknown => {
        const pulse = pulseIn(written);
        if (pulse?.kind !== 'ricker' || pulse.parts[1] !== given) return Array.isArray(written) ? written.map(refitted) : written;
        return pulseText(usualPulse(project, fitted, item.type, pulse.amplitude, preview));
      };
      const key = 'signal' in item ? 'signal' : 'value';
      if (key in item) fitted = withValue(fitted, [list, index, key], refitted(valueAt(item, [key])));
    });
  }
  return fitted;
}

function waveValues(project: Project, study: ProjectStudy, { type, fields }: FormVariant, preview?: Preview): object | undefined {
  const field = fields.find(({ key }) => key === 'value' || key === 'signal');
  if (!field) return undefined;
  const [axes, [side]] = [[...Array(project.dimension).keys()], sidesOf(project, preview)];
  const place = [defaultPoint(preview, project.dimension)].flat();
  // A force that is the same everywhere would only move the whole part.
  const spot =
    type === 'body-force'
      ? axes.map((axis) => `gaussian(${'xyz'[axis]}, ${place[axis]}, ${lengthText(side / (project.dimension === 3 ? 4 : 8), 1)})`)
      : [];
  const amplitude = [usualAmplitude(study, field.dimension?.unit), ...spot].join(' * ');
  const signal = pulseText(usualPulse(project, study, type, amplitude, preview));
  const along = type === 'plane-wave' ? 0 : axes.length - 1;
  return {
    ...(type === 'plane-wave' && { direction: project.dimension === 2 ? '0 deg' : [1, 0, 0] }),
    [field.key]: field.kind === 'vector' ? axes.map((axis) => (axis === along ? signal : 0)) : signal,
  };
}

/** The values of a new condition on these faces, or of a new source. Undefined for any other study. */
export function dynamicValues(
  project: Project,
  study: ProjectStudy | undefined,
  variant: FormVariant,
  preview: Preview | undefined,
  faces: readonly number[],
): object | undefined {
  if (!study || !isDynamicType(study.type)) return undefined;
  return study.type === 'flow' ? flowValues(project, variant.type, preview, faces) : waveValues(project, study, variant, preview);
}

const ROUND_SHAPES = ['circle', 'ellipse', 'spline', 'curve', 'sphere', 'ellipsoid', 'cylinder'];

/** Whether its studies all take one material, with holes. */
export const isOfOneMaterial = ({ studies = [] }: Project): boolean => {
  const takesOne = ({ type }: ProjectStudy): boolean => type === 'flow' || type === 'elastodynamics';
  return studies.some(takesOne) && studies.every((study) => takesOne(study) || isBare(study));
};

/** In a model of one material, a further body is a hole if it is round, and else more of that material. */
export function furtherBody(project: Project, type: string): { material?: string } | undefined {
  const material = isOfOneMaterial(project) ? mainMaterial(project) : undefined;
  if (material === undefined) return undefined;
  return ROUND_SHAPES.includes(type) || project.background !== undefined ? {} : { material };
}

/** A new round hole starts well inside the material, as one on an outline is refused. Any other shape stays as it is. */
export function placedAsHole(project: Project, shape: ProjectShape, preview: Preview | undefined): ProjectShape {
  const isHole = preview && project.background === undefined && isOfOneMaterial(project) && mainMaterial(project) !== undefined;
  if (!isHole || !('center' in shape) || !ROUND_SHAPES.includes(shape.type)) return shape;
  const { point, room } = innerPoint(preview);
  const [center, radius] = [pointText(point, room / 2, project.dimension), (share: number): Value => lengthText(share * room, 1)];
  const size = 'radii' in shape ? { radii: [0.4, 0.3, 0.3].slice(0, project.dimension).map(radius) } : { radius: radius(1 / 3) };
  return { ...shape, center, ...size } as ProjectShape;
}

/** The shares of the way from the source to the hole at which probes stand. */
const STATIONS = [0.3, 0.55];

/** Of the first round hole, from the middle of the first loaded boundary, with two probes between them. */
export function withReflection(
  project: Project,
  index: number,
  preview: Preview | undefined,
  boundaryFaces: ReadonlyMap<string, readonly number[]>,
): Project {
  const path = ['studies', index];
  const hole = project.bodies?.find(({ material, shape }) => !material && ['circle', 'sphere'].includes(shape?.type ?? ''))?.shape;
  const loaded = conditionsOf(project.studies![index]).find((condition) => 'value' in condition);
  const faces = [loaded?.on ?? []].flat().flatMap((name) => boundaryFaces.get(name) ?? []);
  const from = centerOf(preview, faces);
  const center = (valueAt(hole, ['center']) as Value[] | undefined) ?? placeText(project, preview, centerOf(preview, []));
  const radius = valueAt(hole, ['radius']) ?? lengthText(sidesOf(project, preview)[0] / 10, 1);
  const next = withValue(project, [...path, 'reflection'], { source: placeText(project, preview, from), center, radius });
  const offset = center.map((value, axis) => numberOf(project, value, MEASURES.length) - from[axis]);
  const reach = 1 - numberOf(project, radius, MEASURES.length) / Math.hypot(...offset);
  return (hole && faces.length > 0 && reach > 0 ? STATIONS : []).reduce((changed, share) => {
    const point = offset.map((part, axis) => from[axis] + share * reach * part);
    const name = uniqueName('receiver', namesAt(changed, [...path, 'probes']));
    return withValue(changed, [...path, 'probes', name], placeText(project, preview, point));
  }, next);
}
