/** Short ways to write and check walls in tests. */
import { valueAt } from '../../model/places.ts';
import { flatNumbers, type Numbers, type Quantity, type StudyResult } from '../../model/results.ts';

type Value = number | string;

export interface Sketch {
  /** The ends and the property of each body, which is named b0, b1 and so on. */
  readonly layers: readonly (readonly [Value, Value, unknown?])[];
  /** The x of each boundary, or its selector. */
  readonly ends?: Readonly<Record<string, Value | object>>;
  readonly symmetry?: string;
  readonly background?: Value;
  readonly parameters?: object;
  /** All else goes to the study. */
  readonly [key: string]: unknown;
}

export function wallOf({ layers, ends = {}, symmetry, background, parameters, ...study }: Sketch): object {
  const key = study.type === 'electrostatics' ? 'relativePermittivity' : 'thermalConductivity';
  const properties = [...layers.map(([, , property], index) => [`m${index}`, property]), ['outside', background]];
  const project = {
    version: 1,
    dimension: 1,
    symmetry,
    parameters,
    materials: Object.fromEntries(properties.flatMap(([name, property]) => (property ? [[name, { [key]: property }]] : []))),
    background: background && 'outside',
    bodies: layers.map(([min, max, property], index) => ({
      name: `b${index}`,
      material: property ? `m${index}` : undefined,
      shape: { type: 'interval', min, max },
    })),
    boundaries: Object.fromEntries(Object.entries(ends).map(([name, x]) => [name, typeof x === 'object' ? x : { x }])),
    studies: [{ name: 'wall', type: 'steady-heat', tolerance: 1e-10, ...study }],
  };
  return JSON.parse(JSON.stringify(project)) as object;
}

/** The places at which the true error is above the reported one, apart from the rounding of the truth itself. */
export function uncovered(result: StudyResult, truths: Readonly<Record<string, Numbers>>): string[] {
  return Object.entries(truths).flatMap(([place, truth]) => {
    const { value, error } = valueAt(result, place.split('.')) as Quantity;
    const found = flatNumbers(value);
    const isCovered = flatNumbers(truth).every((each, index) => Math.abs(found[index] - each) <= error + 2e-15 * Math.abs(each));
    return isCovered ? [] : [`${place}: ${value} +- ${error}, not ${truth}`];
  });
}
