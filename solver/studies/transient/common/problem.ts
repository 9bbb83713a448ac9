/** What every method in time starts from. */
import { VOID } from '../../../geometry/boundary-mesh.ts';
import { pointAt } from '../../../model/datasets.ts';
import type { Condition, Field, Material, Model } from '../../../model/model.ts';
import { quoted } from '../../../model/places.ts';
import { refuse, Refusal } from '../../../model/refusal.ts';
import type { Run } from '../../../model/results.ts';
import type { TimeField, TimeStudy, TransientForm } from '../../../model/transient.ts';
import { range } from '../../../numerics/arrays.ts';
import type { MeshedModel, SolvedFields } from '../../method.ts';
import { type Isotropy, isotropyOf } from './isotropy.ts';

export interface Thermal {
  /** Of an anisotropic material, the geometric mean. */
  readonly conductivity: number;
  /** Density times specific heat. */
  readonly capacity: number;
  readonly diffusivity: number;
  /** Only where the conductivity is no multiple of the identity. */
  readonly isotropy?: Isotropy;
}

export const propertyOf = ({ properties }: Material, key: string): number => (properties[key] as Field).constant!;

export function thermalOf(material: Material): Thermal {
  const given = material.properties.thermalConductivity!;
  const rows = 'constant' in given ? [[given.constant!]] : given.map((row) => row.map(({ constant }) => constant!));
  const isRound = rows.every((row, index) => row.every((entry, column) => entry === (column === index ? rows[0][0] : 0)));
  const capacity = propertyOf(material, 'density') * propertyOf(material, 'specificHeat');
  const own = isRound ? { conductivity: rows[0][0] } : isotropyOf(rows);
  return { ...own, capacity, diffusivity: own.conductivity / capacity };
}

export const materialsOf = ({ bodies, background }: Model): Material[] =>
  [...bodies.map(({ material }) => material), background].filter((material) => material !== undefined);

/** For each region of the mesh. */
export const regionThermals = ({ model, mesh }: Pick<MeshedModel, 'model' | 'mesh'>): Thermal[] =>
  mesh.regions.map(({ body }) => thermalOf(body === 'background' ? model.background! : model.bodies[body].material!));

/**
 * For each face of the mesh, the last condition that can act on it: a contact resistance on an interface, and any other on an
 * exposed face. Without one it is bonded or insulated. Refuses a condition that can act nowhere.
 */
export function faceConditions(
  { mesh, boundaryFaces }: Pick<MeshedModel, 'mesh' | 'boundaryFaces'>,
  study: TimeStudy,
): (Condition<TransientForm> | undefined)[] {
  const found = mesh.faces.map((): Condition<TransientForm> | undefined => undefined);
  for (const condition of study.conditions) {
    const isContact = condition.type === 'contact-resistance';
    const acts = (face: number): boolean => {
      const { back, front, sheet } = mesh.faces[face];
      const isInterface = back !== VOID && front !== VOID && back !== front;
      return isContact ? isInterface : !isInterface || sheet;
    };
    const faces = condition.on.flatMap((name) => boundaryFaces.get(name) ?? []).filter(acts);
    if (faces.length === 0) {
      const names = condition.on.map(quoted).join(' or ');
      const cause = isContact
        ? `A contact resistance acts between two materials, and no part of ${names} lies between two.`
        : `No part of ${names} is exposed: it has material on both sides.`;
      refuse({ ...condition.origin, path: [...condition.origin.path, 'on'] }, `${cause} Name another boundary, or remove this.`);
    }
    for (const face of faces) found[face] = condition;
  }
  return found;
}

/** The values of a condition. */
export function dataOfLaw(law: Condition<TransientForm> | { readonly type: 'bonded' | 'insulated' } | undefined): TimeField[] {
  if (law?.type === 'convection') return [law.coefficient, law.ambient];
  return !law ? [] : 'value' in law ? [law.value] : 'flow' in law ? [law.flow] : [];
}

export interface InitialField {
  /** Where it is one number. */
  readonly constant: number | undefined;
  /** Undefined where it is the last field of an earlier study. That is not kept: a method saves what it has sampled. */
  readonly formula: Field | undefined;
  /** At points (x, y, z each) in the given regions. Ask for many at once. */
  sample(points: Float64Array, regions: Int32Array): Promise<Float64Array>;
  /** Of what has been sampled from an earlier study, in kelvin. `assess` adds it to all errors. */
  error: number;
}

export const initialFormulaOf = (study: TimeStudy): Field | undefined =>
  study.type === 'transient-heat' && study.initialTemperature.type === 'formula' ? study.initialTemperature.value : undefined;

const CHECKED_POINTS = 12;

/** What sampling adds: the largest gap between a few of the values and the probes of the study that they come from. */
async function errorOfSamples(earlier: SolvedFields, points: Float64Array, values: Float64Array, run: Run): Promise<number> {
  const errors: number[] = [];
  for (const share of range(Math.min(CHECKED_POINTS, values.length))) {
    const index = Math.floor(((share * 0.618034) % 1) * values.length);
    try {
      const { temperature } = await earlier.probe({ name: '', at: pointAt(points, index), origin: { path: [], place: '' } }, run);
      const gap = Math.abs(Number(temperature?.value) - values[index]);
      // On a contact resistance the probe may have taken the other side, so the largest gap is dropped below.
      if (temperature) errors.push(gap);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
  }
  return errors.toSorted((a, b) => b - a)[Math.min(1, errors.length - 1)] ?? 0;
}

function initialFieldOf({ model, earlier, earlierError = 0 }: MeshedModel, study: TimeStudy, run: Run): InitialField {
  const formula = study.type === 'melting' ? (materialsOf(model)[0].properties.meltingPoint as Field) : initialFormulaOf(study);
  const initial: InitialField = {
    constant: formula?.constant,
    formula,
    error: 0,
    async sample(points, regions) {
      if (formula) return new Float64Array(regions.length).map((_, index) => formula.at(...pointAt(points, index)));
      const { values } = (await earlier!.sample(points, regions, run)).find(({ name }) => name === 'temperature')!;
      initial.error = Math.max(initial.error, earlierError + (await errorOfSamples(earlier!, points, values, run)));
      return values;
    },
  };
  return initial;
}

export interface TimeProblem<Study extends TimeStudy = TimeStudy> {
  readonly meshed: MeshedModel;
  readonly study: Study;
  readonly run: Run;
  /** The last output time. */
  readonly end: number;
  readonly initial: InitialField;
  /** `performance.now()` when the solve began. */
  readonly started: number;
}

export async function poseInTime<Study extends TimeStudy>(
  meshed: MeshedModel,
  study: Study,
  run: Run,
): Promise<TimeProblem<Study>> {
  return { meshed, study, run, end: study.times.at(-1)!, initial: initialFieldOf(meshed, study, run), started: performance.now() };
}
