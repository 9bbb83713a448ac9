/** The numbers that a study reports from one solve, before any error is known. */
import type { Vector } from '../../../model/model.ts';
import { refuse } from '../../../model/refusal.ts';
import type { Numbers } from '../../../model/results.ts';
import { largestOf, range, sumOf } from '../../../numerics/arrays.ts';
import {
  applied,
  identity,
  inverse,
  largestEntry,
  plus,
  pseudoInverse,
  submatrix,
  type Rows,
} from '../../../numerics/small-matrix.ts';
import { length } from '../../../numerics/vector.ts';
import { mandelFactor, normalCount, PAIRS } from '../../common/stiffness.ts';
import type { Fractions } from '../posing/fractions.ts';
import { isElastic, type Form } from '../posing/physics.ts';
import type { CellProblem } from '../posing/problem.ts';
import { VOCABULARIES, type VectorName } from '../posing/vocabulary.ts';

/** Lists of strains, in the form of posing/physics.ts. */
export interface State {
  readonly gradient: readonly number[];
  readonly flux: readonly number[];
}

export interface Reading extends State {
  /** The potential or the displacement, less that at the origin: one number for each component. */
  readonly level: readonly number[];
}

/** The solution under one load. */
export interface LocalField {
  at(point: Vector): Reading;
  /** The means over what is left of a body; undefined where nothing is. */
  over(body: number): State | undefined;
}

export interface Output {
  readonly section: 'values' | 'probes' | 'bodies' | 'boundaries';
  /** Of the probe, body or boundary. */
  readonly name: string;
  readonly key: string;
  readonly unit: string;
  readonly numbers: readonly number[];
  spell(numbers: readonly number[]): Numbers;
  /** Its error is held against this, or against the largest of the outputs that name the same kind. */
  readonly scale: number;
  readonly kind?: string;
  /** An error that all resolutions share. */
  readonly blur?: number;
}

export const asList = (numbers: readonly number[]): Numbers => numbers;
export const asOne = ([number]: readonly number[]): Numbers => number;
const asRows = (size: number, entries: readonly Numbers[]): Numbers =>
  range(size).map((row) => entries.slice(row * size, (row + 1) * size));
/** From the real parts followed by the imaginary ones. */
const paired = (numbers: readonly number[]): Numbers[] =>
  range(numbers.length / 2).map((index) => ({ re: numbers[index], im: numbers[index + numbers.length / 2] }));

type Spelled = Pick<Output, 'numbers' | 'spell' | 'unit'>;

export function spelledVector(form: Form, { factor, unit }: VectorName, strains: readonly number[]): Spelled {
  const numbers = strains
    .slice(0, form.size)
    .map((value, index) => (factor * value) / (isElastic(form) ? mandelFactor(form.size, index) : 1) + 0);
  return { numbers, unit, spell: form.isComplex ? paired : asList };
}

export function spelledLevel(form: Form, numbers: readonly number[]): Spelled {
  return { numbers, unit: VOCABULARIES[form.type].level!.unit, spell: (parts) => (form.isComplex ? paired(parts)[0] : parts[0]) };
}

/** A stiffness is in Voigt's form, with engineering shear. */
export function spelledTensor(form: Form, tensor: Rows): Spelled {
  const size = form.isComplex ? form.size / 2 : form.size;
  const factor = (index: number): number => (isElastic(form) ? mandelFactor(size, index) : 1);
  const numbers = range(form.size).flatMap((row) =>
    range(size).map((column) => tensor[row][column] / factor(row) / factor(column) + 0),
  );
  return {
    numbers,
    unit: VOCABULARIES[form.type].tensor.unit,
    spell: (parts) => asRows(size, form.isComplex ? paired(parts) : parts),
  };
}

/** The gradient that drives this flux. Undefined where the cell cannot carry it, as it does not percolate that way. */
function driving(form: Form, tensor: Rows, flux: readonly number[]): number[] | undefined {
  const own = submatrix(tensor, range(form.size));
  const gradient = applied(form.isComplex ? inverse(own) : pseudoInverse(own), flux);
  return largestEntry(plus([applied(own, gradient)], [flux], -1)) <= 1e-3 * largestEntry([flux]) ? gradient : undefined;
}

/** The mean strain that pictures show where the study has no load. A gradient is 1 along x. */
const PICTURED_STRAIN = 1e-3;

/** The means under the study's load, or under the one for pictures. */
export function meansUnder({ study, physics }: CellProblem, tensor: Rows): State {
  const { gradient: gradientName, flux: fluxName } = VOCABULARIES[study.type];
  const pictured = { given: 'gradient', values: [isElastic(study) ? PICTURED_STRAIN : 1], origin: study.origin };
  const { given, values, origin } = study.load ?? pictured;
  const { factor } = given === 'flux' ? fluxName : gradientName;
  const strains = range(physics.size).map(
    (index) => ((values[index] ?? 0) / factor) * (isElastic(study) ? mandelFactor(physics.size, index) : 1),
  );
  const gradient = given === 'flux' ? driving(physics, tensor, strains) : strains;
  if (!gradient)
    refuse(
      origin,
      'The cell cannot carry this load, as its material does not run on in that direction. Give a mean gradient or strain instead.',
    );
  return { gradient, flux: given === 'flux' ? strains : applied(submatrix(tensor, range(physics.size)), gradient) };
}

/** Of a body. `sums` has, for each label, the gradient summed over its voxels and then their count. */
export function meansOver({ makeup, physics }: CellProblem, body: number, sums: readonly Float64Array[]): State | undefined {
  const own = range(sums.length).filter((label) => makeup.constituents[label].body === body);
  const size = sums[0].length - 1;
  const volume = sumOf(own, (label) => sums[label][size]);
  const mean = (of: (label: number) => ArrayLike<number>): number[] =>
    range(size).map((index) => sumOf(own, (label) => of(label)[index]) / volume);
  const fluxOf = (label: number): number[] => applied(physics.media[label] ?? identity(size, 0), sums[label]);
  return volume > 0 ? { gradient: mean((label) => sums[label]), flux: mean(fluxOf) } : undefined;
}

/** Along a direction in which the cell carries no load, the moduli and ratios are zero. */
function engineeringConstants(form: Form, tensor: Rows): Omit<Output, 'section' | 'name'>[] {
  const { size, expansion } = form;
  const [scale, normals] = [largestEntry(submatrix(tensor, range(size))), normalCount(size)];
  const compliance = range(size).map((index) =>
    driving(
      form,
      tensor,
      range(size).map((other) => Number(other === index)),
    ),
  );
  const modulus = (index: number): number =>
    compliance[index] ? 1 / compliance[index][index] / mandelFactor(size, index) ** 2 : 0;
  const youngs = range(normals).map(modulus);
  const ratios = PAIRS.slice(size === 3 ? 5 : 3).map(([along, across]) => -(compliance[along]?.[across] ?? 0) * youngs[along] + 0);
  const free =
    expansion &&
    applied(pseudoInverse(submatrix(tensor, range(size))), tensor[size]).map(
      (part, index) => (-part * expansion) / mandelFactor(size, index) + 0,
    );
  // A ratio is known as well as the stiffness is, against its softest modulus.
  const spread = scale / Math.min(scale || 1, ...youngs.filter((value) => value > 0));
  return [
    { key: 'youngsModuli', unit: 'Pa', numbers: youngs, spell: asList, scale },
    { key: 'shearModuli', unit: 'Pa', numbers: range(size).slice(normals).map(modulus), spell: asList, scale },
    { key: 'poissonsRatios', unit: '1', numbers: ratios, spell: asList, scale: Math.max(1, spread) },
    ...(free ? [{ key: 'thermalExpansion', unit: '1/K', numbers: free, spell: asList, scale: expansion }] : []),
  ];
}

/** The mean of the property over the cell, over its effective value along each axis. */
function tortuosity({ physics }: CellProblem, { shares }: Fractions, tensor: Rows): Omit<Output, 'section' | 'name'>[] {
  const axes = range(physics.size);
  if (!VOCABULARIES[physics.type].hasTortuosity || axes.some((axis) => !(tensor[axis][axis] > 1e-12 * largestEntry(tensor))))
    return [];
  const numbers = axes.map(
    (axis) => sumOf(shares.keys(), (label) => shares[label] * (physics.media[label]?.[axis][axis] ?? 0)) / tensor[axis][axis],
  );
  const scale = largestOf(axes, (axis) => (numbers[axis] * largestEntry(tensor)) / tensor[axis][axis]);
  return [{ key: 'tortuosity', unit: '1', numbers, spell: asList, scale }];
}

export function tensorOutputs(problem: CellProblem, fractions: Fractions, tensor: Rows): Output[] {
  const { physics, study } = problem;
  const vocabulary = VOCABULARIES[study.type];
  const whole = spelledTensor(physics, tensor);
  const means = study.load && meansUnder(problem, tensor);
  return [
    { key: vocabulary.tensor.key, ...whole, scale: largestOf(whole.numbers, Math.abs) },
    ...(isElastic(study) ? engineeringConstants(physics, tensor) : tortuosity(problem, fractions, tensor)),
    ...(['gradient', 'flux'] as const).flatMap((kind) =>
      means ? [{ key: vocabulary[kind].mean, ...spelledVector(physics, vocabulary[kind], means[kind]), scale: 0, kind }] : [],
    ),
  ].map((output) => ({ ...output, section: 'values', name: '' }));
}

export function readingOutputs(form: Form, name: string, reading: Reading, levelScale: number): Output[] {
  const vocabulary = VOCABULARIES[form.type];
  const kinds = (['gradient', 'flux'] as const).filter((kind) => vocabulary[kind].atProbes);
  return [
    ...(vocabulary.level
      ? [{ key: vocabulary.level.key, ...spelledLevel(form, reading.level), scale: levelScale, kind: 'level' }]
      : []),
    ...kinds.map((kind) => ({
      key: vocabulary[kind].key,
      ...spelledVector(form, vocabulary[kind], reading[kind]),
      scale: 0,
      kind,
    })),
  ].map((output) => ({ ...output, section: 'probes', name }));
}

export function localOutputs({ physics, study, model, geometry }: CellProblem, means: State, field: LocalField): Output[] {
  if (!study.load) return [];
  const vocabulary = VOCABULARIES[study.type];
  const levelScale = largestOf(means.gradient, Math.abs) * largestOf(geometry.lattice.vectors, length);
  const kinds = (['gradient', 'flux'] as const).filter((kind) => vocabulary[kind].overBodies);
  return [
    ...study.probes.flatMap(({ name, at }) => readingOutputs(physics, name, field.at(at), levelScale)),
    ...model.bodies.flatMap(({ name }, body): Output[] => {
      const state = field.over(body);
      return kinds.flatMap((kind) =>
        state
          ? [
              {
                section: 'bodies',
                name,
                key: vocabulary[kind].mean,
                ...spelledVector(physics, vocabulary[kind], state[kind]),
                scale: 0,
                kind,
              },
            ]
          : [],
      );
    }),
  ];
}
