/** What a study of waves, and each of its sources and ports, starts as. */
import { formatNumber, frequencyUnitOf } from '../../solver/model/format.ts';
import type { FormVariant } from '../../solver/model/forms.ts';
import type { Preview } from '../../solver/model/messages.ts';
import type { Box, Vector } from '../../solver/model/model.ts';
import { valueAt } from '../../solver/model/places.ts';
import type { Project, Value } from '../../solver/model/project.ts';
import { isScatteringType, type ScatteringType } from '../../solver/model/scattering.ts';
import { lengthText } from '../document/defaults.ts';
import { namesAt, uniqueName, withValue } from '../document/json.ts';
import { isPartOf, LIBRARY } from '../document/material-library.ts';
import { isReferenced, removed } from '../document/references.ts';
import { isOnlyOfWaves } from '../document/studies.ts';
import { waveSpeedOf } from './written.ts';

/** `frequency` suits a new shape, of about 100 mm. `hole` is what a body with no material is, and `sheet` what a sheet is. */
export const WAVES: Record<ScatteringType, { name: string; frequency: string; background: string; hole: string; sheet: string }> = {
  'acoustic-scattering': { name: 'sound', frequency: '1 kHz', background: 'Air', hole: 'wall', sheet: 'screen' },
  'elastic-scattering': { name: 'ultrasound', frequency: '50 kHz', background: 'Steel', hole: 'cavity', sheet: 'crack' },
  'electromagnetic-scattering': { name: 'radio', frequency: '1 GHz', background: 'Air', hole: 'metal', sheet: 'metal sheet' },
};

/** In 3D. It is a tenth of a dB. */
export const WAVE_TOLERANCE = 0.01;

/** As a formula reads it. */
export function frequencyText(frequency: number, digits: number): string {
  const { unit, hertz } = frequencyUnitOf(frequency);
  return `${formatNumber(frequency / hertz, digits)} ${unit}`;
}

export const longestSide = ({ min, max }: Box): number => Math.max(...max.map((end, axis) => end - min[axis]));

/** Removes the material if nothing uses it, and the library has all its values. */
export function withoutSpare(project: Project, name: string | undefined): Project {
  const material = project.materials?.[name ?? ''];
  const isSpare =
    material && !isReferenced(project, ['materials', name!]) && LIBRARY.some((entry) => isPartOf(material, entry.material));
  return isSpare ? removed(project, ['materials', name!]) : project;
}

/** The usual background of this type, in place of none or of another type's usual one. */
function withBackground(project: Project, type: ScatteringType): Project {
  const { background: old } = project;
  const wanted = LIBRARY.find(({ name }) => name === WAVES[type].background);
  const isOfAnother =
    project.studies!.filter((study) => isScatteringType(study.type)).length === 1 &&
    Object.values(WAVES).some(({ background }) => background === old);
  if (old === wanted!.name || (old !== undefined && !isOfAnother)) return project;
  const taken = namesAt(project, ['materials']).filter((name) => !isPartOf(project.materials![name], wanted!.material));
  const name = uniqueName(wanted!.name, taken);
  return withoutSpare({ ...withValue(project, ['materials', name], wanted!.material), background: name }, old);
}

/**
 * For the new study at this index. Unless another kind of study is set up, the model gets a background, and the bodies that have no
 * material yet become walls. The frequency is one at which the model is about a wavelength long, or in 2D two.
 */
export function asWaveProject(given: Project, index: number, box: Box | undefined): Project {
  const type = given.studies![index].type as ScatteringType;
  let project = given;
  if (isOnlyOfWaves(given)) {
    project = withBackground(project, type);
    for (const [body, { material }] of (given.bodies ?? []).entries()) {
      if (JSON.stringify(valueAt(given.materials, [material ?? ''])) !== '{}') continue;
      project = withValue(project, ['bodies', body, 'material'], undefined);
      if (!isReferenced(project, ['materials', material!])) project = removed(project, ['materials', material!]);
    }
  }
  const frequency = box ? ((4 - project.dimension) * waveSpeedOf(project, type)) / longestSide(box) : NaN;
  return frequency < Infinity ? withValue(project, ['studies', index, 'frequency'], frequencyText(frequency, 1)) : project;
}

const UNIT_BOX: Box = { min: [0, 0, 0], max: [0.1, 0.1, 0.1] };

/** Rounded to the first power of ten below `finest`. */
export function pointText(point: readonly number[], finest: number, dimension: number): Value[] {
  const step = 10 ** Math.floor(Math.log10(finest));
  return point.slice(0, dimension).map((value) => lengthText(Math.round(value / step) * step, 12));
}

export const middleOf = ({ min, max }: Box): number[] => min.map((end, axis) => (end + max[axis]) / 2);

/** Across the middle of this box, along its longest side. */
export function gapPortIn(box: Box): Record<string, unknown> {
  const along = box.max.findIndex((end, axis) => end - box.min[axis] === longestSide(box));
  return {
    type: 'gap',
    at: pointText(middleOf(box), longestSide(box) / 1e5, 3),
    direction: [0, 1, 2].map((axis) => Number(axis === along)),
    width: lengthText(longestSide(box) / 25, 1),
  };
}

/** Round these faces. */
export function boxOfFaces({ faces }: Preview, chosen: readonly number[]): Box {
  const ends = (pick: (...values: number[]) => number, key: 'min' | 'max'): Vector => {
    const [x, y, z] = [0, 1, 2].map((axis) =>
      chosen.reduce((end, face) => pick(end, faces[face].box[key][axis]), faces[chosen[0]].box[key][axis]),
    );
    return [x, y, z];
  };
  return { min: ends(Math.min, 'min'), max: ends(Math.max, 'max') };
}

/** Undefined for what is no source or port of waves. A wave comes from -x, and a point source stands on that side. */
export function defaultWaveItem(
  project: Project,
  { type, fields }: FormVariant,
  preview: Preview | undefined,
): Record<string, unknown> | undefined {
  const [box, field] = [preview?.box ?? UNIT_BOX, fields.find(({ complex }) => complex)];
  if (type === 'gap') {
    const metal = project.bodies?.findLastIndex(({ material }) => material === undefined);
    const faces = preview?.faces.flatMap(({ bodies }, face) => (bodies.includes(metal!) ? [face] : [])) ?? [];
    return gapPortIn(faces.length > 0 ? boxOfFaces(preview!, faces) : box);
  }
  if (!field || fields.some(({ key }) => key === 'on')) return undefined;
  const { example, unit } = field.dimension!;
  // An elastic wave starts as a pressure wave, and an electric field upright.
  const axis = type === 'plane-wave' && unit === 'm' ? 0 : 2;
  const value = field.kind === 'vector' ? [0, 1, 2].map((each) => (each === axis ? example : 0)) : example;
  if (type === 'plane-wave') return { type, direction: project.dimension === 2 ? '0 deg' : [1, 0, 0], amplitude: value };
  const place = middleOf(box).with(0, box.min[0] - Number((longestSide(box) / 2).toPrecision(1)));
  return { type, at: pointText(place, longestSide(box) / 1e5, project.dimension), value };
}

/** A little below the model, or at zero if that is where it stands. */
export function defaultGround(dimension: number, box: Box = UNIT_BOX): Record<string, Value> {
  const [lowest, side] = [box.min[dimension - 1], longestSide(box)];
  const step = 10 ** Math.floor(Math.log10(side / 4));
  const level = lowest > -1e-9 * side && lowest < 3 * side ? 0 : step * Math.floor((lowest - side / 4) / step);
  return { [dimension === 2 ? 'y' : 'z']: lengthText(level, 12) };
}
