/** The reported quantities that go with a field of a picture. */
import { isComplex, partOf } from './complex-fields.ts';
import { pointAt } from './datasets.ts';
import { readChoice } from './field-values.ts';
import type { Vector } from './model.ts';
import { sizeOf } from './result-charts.ts';
import { isUneven } from './result-rows.ts';
import { flatNumbers, type Quantities, type Quantity, type StudyResult } from './results.ts';
import { componentNames } from './tensors.ts';

/** The key of the quantity that a field is, or is a component of, and the name of that component. */
export function keyOfField(chosen: string): [key: string, component?: string] {
  const [choice] = chosen.split(':');
  const [, tensor, part] = /^(stress|strain)([XYZ]{2})$/.exec(choice) ?? [];
  const [, rank] = /^(largest|middle|least)PrincipalStress$/.exec(choice) ?? [];
  if (rank) return ['principalStresses', rank];
  return tensor ? [tensor, part.toLowerCase()] : (choice.split('.') as [string, string?]);
}

/** The one number among a point's quantities that a field shows. A real part is that when omega t is `turn`. */
export function quantityOfField(quantities: Quantities, choice: string, turn: number = 0): Quantity | undefined {
  const [key, component] = choice in quantities ? [choice] : keyOfField(choice);
  const whole: Quantity | undefined = quantities[key];
  if (!whole) return undefined;
  const index = component ? (componentNames(key, whole.value) ?? ['x', 'y', 'z']).indexOf(component) : undefined;
  const value = index === undefined ? whole.value : [whole.value].flat()[index];
  if (value === undefined) return undefined;
  return isComplex(value) ? partOf(key, { ...whole, value }, readChoice(choice).part, turn) : sizeOf({ ...whole, value });
}

const MOST_EXTREMES = 2;

const PEAK_KEYS = new Map([
  ['vonMises', 'maxVonMises'],
  ['heatFlux', 'peakHeatFlux'],
  ['electricField', 'peakElectricField'],
  ['currentDensity', 'peakCurrentDensity'],
]);

export interface Peak {
  readonly section: 'boundaries' | 'bodies';
  readonly name: string;
  readonly quantity: Quantity;
  readonly at: Vector | undefined;
}

/** The coldest and the hottest place of each named boundary, or of those that go furthest. Boundaries whose temperature is uniform have neither. */
export function reportedExtremes({ boundaries }: StudyResult): (Peak & { readonly isLeast: boolean })[] {
  const valueOf = ({ quantity }: Peak): number => Number(quantity.value);
  const uneven = Object.entries(boundaries).filter(([, own]) => isUneven(own));
  return (['min', 'max'] as const).flatMap((end) => {
    const all = uneven.map(([name, own]): Peak => {
      const at = pointAt([...flatNumbers(own[`${end}At`].value), 0, 0], 0);
      return { section: 'boundaries', name, quantity: own[`${end}Temperature`], at };
    });
    const sorted = all.sort((a, b) => (end === 'min' ? 1 : -1) * (valueOf(a) - valueOf(b)));
    return sorted.slice(0, MOST_EXTREMES).map((peak) => ({ ...peak, isLeast: end === 'min' }));
  });
}

/** The others of the peak's section that report none, as theirs is infinite or has no single value. */
export const withoutPeak = (result: StudyResult, field: string, { section }: Peak): string[] =>
  Object.entries(result[section] ?? {}).flatMap(([name, quantities]) => (quantities[PEAK_KEYS.get(field)!] ? [] : [name]));

/** The largest value of a field that a result reports on any boundary or body. */
export function reportedPeak(result: StudyResult, field: string): Peak | undefined {
  const peaks = (['boundaries', 'bodies'] as const).flatMap((section) =>
    Object.entries(result[section] ?? {}).flatMap(([name, quantities]): Peak[] => {
      const [quantity, place] = [quantities[PEAK_KEYS.get(field) ?? ''], quantities.peakAt];
      return quantity ? [{ section, name, quantity, at: place && pointAt([...flatNumbers(place.value), 0, 0], 0) }] : [];
    }),
  );
  return peaks.sort((a, b) => Number(b.quantity.value) - Number(a.quantity.value))[0];
}
