/** The effective tensor of a cell's result, and the names of the components of what is reported beside it. */
import { labelOfRow } from './format.ts';
import { isRecord, valueAt } from './places.ts';
import { isNumberList, type Complex, type Numbers, type Quantity, type StudyResult } from './results.ts';

export const TENSOR_KEYS: readonly string[] = ['stiffness', 'conductivity', 'permittivity', 'diffusivity'];

/** These have an entry for each of a study's directions. */
export const BY_DIRECTION: readonly string[] = [
  'farField',
  'longitudinalFarField',
  'shearFarField',
  'bistaticCrossSection',
  'gain',
];

export type Entry = number | Complex;

export interface Tensor extends Quantity {
  readonly key: string;
  readonly value: readonly (readonly Entry[])[];
}

export const realPart = (entry: Entry): number => (typeof entry === 'number' ? entry : entry.re);
export const imaginaryPart = (entry: Entry): number => (typeof entry === 'number' ? 0 : entry.im);

export function tensorOf({ values }: Pick<StudyResult, 'values'>): Tensor | undefined {
  const key = TENSOR_KEYS.find((each) => values[each]);
  return key === undefined ? undefined : ({ ...values[key], key } as Tensor);
}

const AXES = ['x', 'y', 'z'];
const voigtNames = (count: number): string[] => (count === 3 ? ['xx', 'yy', 'xy'] : ['xx', 'yy', 'zz', 'yz', 'xz', 'xy']);

/** Of its rows, and of its columns. */
export const indexNames = (key: string, size: number): string[] => (key === 'stiffness' ? voigtNames(size) : AXES.slice(0, size));

/** Such as xy, or C12 of a stiffness. In a plane, shear is still the sixth. */
export function entryName(key: string, size: number, row: number, column: number): string {
  if (key !== 'stiffness') return AXES[row] + AXES[column];
  return `C${[row, column].map((index) => (size === 3 && index === 2 ? 6 : index + 1)).join('')}`;
}

/** Undefined for a single value, and for a vector, whose components are plainly x, y and z. */
export function componentNames(key: string, value: Numbers, materials: readonly string[] = []): string[] | undefined {
  if (!isNumberList(value)) return undefined;
  const { length } = value;
  if (key === 'youngsModuli' || key === 'tortuosity') return AXES.slice(0, length);
  if (key === 'shearModuli' || key === 'poissonsRatios') return voigtNames(6).slice(-length);
  if (key === 'principalStresses') return ['largest', 'middle', 'least'];
  if (key === 'volumeFractions') return value.map((_, index) => materials[index] ?? `material ${index + 1}`);
  return /^(thermalExpansion|(mean)?(strain|stress))$/i.test(key) ? voigtNames(length) : undefined;
}

/** Such as "Shear moduli (yz, xz, xy)". */
export function labelWithComponents(key: string, quantity: Quantity, materials?: readonly string[]): string {
  const [label, names] = [labelOfRow({ key, quantity }), componentNames(key, quantity.value, materials)];
  return names ? `${label} (${names.join(', ')})` : label;
}

const PICTURED: Readonly<Record<string, string>> = {
  'effective-conductivity': 'gradient of 1 K/m along x',
  'effective-permittivity': 'field of 1 V/m along x',
  'effective-electrical-conductivity': 'field of 1 V/m along x',
  'effective-diffusivity': 'gradient of 1 per metre along x',
  'effective-stiffness': 'strain xx of 0.001',
};

/** What the pictures of a cell show where its study has no load, to follow "a mean". The study may be half finished. */
export function picturedLoad(study: unknown): string | undefined {
  const isLoaded = isRecord(study) && Object.keys(study).some((key) => key.startsWith('mean'));
  return isLoaded ? undefined : (valueAt(PICTURED, [String(valueAt(study, ['type']))]) as string | undefined);
}
