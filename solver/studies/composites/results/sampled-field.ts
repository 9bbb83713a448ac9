/** A cell's fields as they are saved: read at the middles of a grid that is fine enough for pictures, each with its error. */
import { Lattice } from '../../../geometry/cell/lattice.ts';
import { countOf, indexOf, placeOf, type Counts } from '../../../grid/grid.ts';
import type { Probe, Vector } from '../../../model/model.ts';
import { refuse } from '../../../model/refusal.ts';
import type { Quantities, StoredSolution } from '../../../model/results.ts';
import { bestOf, innerProduct, largestGap, largestOf, range, sumOf } from '../../../numerics/arrays.ts';
import { length, subtract } from '../../../numerics/vector.ts';
import { refuseStored } from '../../common/packing.ts';
import type { SolvedFields } from '../../method.ts';
import { isElastic, type Form } from '../posing/physics.ts';
import type { CellProblem } from '../posing/problem.ts';
import { VOCABULARIES } from '../posing/vocabulary.ts';
import { quantitiesOf } from './ladder.ts';
import { readingOutputs, type Reading } from './outputs.ts';
import { cellPictures, type Sight } from './pictures.ts';

interface Header extends Form {
  readonly vectors: readonly Vector[];
  readonly counts: Counts;
  readonly isPeriodic: boolean;
  readonly components: number;
  readonly meanGradient: readonly number[];
}

/** Quick readings at the voxel in which a point lies, given as fractions of the cell's vectors. */
export interface Sampler {
  readonly counts: Counts;
  label(fractions: readonly number[]): number;
  read?(fractions: readonly number[]): Reading;
}

const PARTS = ['level', 'gradient', 'flux'] as const;
const MOST_SAMPLES = { 2: 100_000, 3: 111_000 };

export const formOf = ({ type, size, isComplex, expansion }: Form): Form => ({ type, size, isComplex, expansion });

/** The place of each constituent's material among the project's, from 1; 0 for a hole. */
export const materialNumbers = ({ makeup, model }: CellProblem): number[] =>
  makeup.constituents.map(({ material }) => 1 + model.cell!.materials.findIndex(({ name }) => name === material?.name));

function pictureCounts(counts: Counts): number[] {
  const varied = counts.filter((count) => count > 1).length;
  const thinning = Math.max(1, (countOf(counts) / MOST_SAMPLES[counts.length as 2 | 3]) ** (1 / Math.max(1, varied)));
  return counts.map((count) => Math.ceil(count / thinning));
}

/** The error at a point is how far `coarser` differs there, and `share` of the largest value of its kind. */
export function storeSamples(
  method: string,
  problem: CellProblem,
  meanGradient: readonly number[],
  sampler: Sampler,
  coarser: Sampler | undefined,
  share: number,
): StoredSolution {
  const { physics, geometry, study } = problem;
  const [counts, numbers] = [pictureCounts(sampler.counts), materialNumbers(problem)];
  const components = sampler.read?.(counts.map(() => 0)).level.length ?? 0;
  const [count, width] = [countOf(counts), components + 2 * physics.size];
  const materials = new Int32Array(count);
  const [readings, errors] = [width, 3].map((each) => new Float64Array(sampler.read ? each * count : 0));
  const largest = [0, 0, 0];
  for (let sample = 0; sample < count; sample++) {
    const fractions = placeOf(counts, sample).map((place, axis) => (place + 0.5) / counts[axis]);
    materials[sample] = numbers[sampler.label(fractions)];
    const [reading, other] = [sampler.read?.(fractions), coarser?.read?.(fractions)];
    for (let part = 0, place = width * sample; reading && part < 3; part++) {
      const values = reading[PARTS[part]];
      for (let index = 0; index < (part === 0 ? components : physics.size); index++) {
        largest[part] = Math.max(largest[part], Math.abs((readings[place++] = values[index])));
        if (other)
          errors[3 * sample + part] = Math.max(errors[3 * sample + part], 2 * Math.abs(values[index] - other[PARTS[part]][index]));
      }
    }
  }
  const isPeriodic = study.cellBoundary === 'periodic';
  const header: Header = { ...formOf(physics), vectors: geometry.lattice.vectors, counts, isPeriodic, components, meanGradient };
  return {
    method,
    header,
    arrays: { materials, readings, errors: errors.map((error, place) => error + share * largest[place % 3]) },
  };
}

export function openSamples(stored: StoredSolution): SolvedFields {
  const header = stored.header as Header;
  const { counts, components, size, isPeriodic } = header;
  const { materials, readings, errors } = stored.arrays;
  if (countOf(counts) !== materials.length) refuseStored();
  const [lattice, width] = [new Lattice(header.vectors), components + 2 * size];

  /** The samples round a point that have the material of the nearest, with their weights. */
  function around(point: Vector): { material: number; samples: { index: number; weight: number; offset: Vector }[] } {
    const fractions = lattice.fractionsOf(point);
    const all = range(2 ** counts.length).map((corner) => {
      const exact = fractions.map((fraction, axis) => fraction * counts[axis] - 0.5);
      const free = exact.map((position, axis) => Math.floor(position) + ((corner >> axis) & 1));
      const place = isPeriodic ? free : free.map((index, axis) => Math.min(counts[axis] - 1, Math.max(0, index)));
      const weight = exact.reduce((product, position, axis) => product * (1 - Math.abs(position - free[axis])), 1);
      const middle = lattice.at(place.map((index, axis) => (index + 0.5) / counts[axis]));
      return { index: indexOf(counts, place), weight, offset: subtract(point, middle) };
    });
    const material = materials[bestOf(all, ({ weight }) => weight).index];
    const own = all.filter(({ index }) => materials[index] === material);
    const total = sumOf(own, ({ weight }) => weight);
    return { material, samples: own.map((sample) => ({ ...sample, weight: sample.weight / total })) };
  }

  /** A sample's values, with its potential carried to the point by its own gradient, and across cells by the mean one. */
  function readingOf(point: Vector, { index, offset }: { index: number; offset: Vector }): Reading {
    const slice = (from: number, count: number): number[] =>
      Array.from(readings.subarray(width * index + from, width * index + from + count));
    const [level, gradient, flux] = [slice(0, components), slice(components, size), slice(components + size, size)];
    if (isElastic(header)) return { level, gradient, flux };
    const shift = subtract(subtract(point, offset), lattice.wrapped(subtract(point, offset)));
    const along = (values: readonly number[], part: number, step: Vector): number =>
      innerProduct(values.slice(part * counts.length, (part + 1) * counts.length), step);
    return {
      level: level.map((value, part) => value + along(gradient, part, offset) + along(header.meanGradient, part, shift)),
      gradient,
      flux,
    };
  }

  function look(point: Vector): Sight & { readonly errors: () => number[] } {
    const { material, samples } = around(point);
    if (readings.length === 0) return { material, reading: undefined, errors: () => [] };
    const own = samples.map((sample) => readingOf(point, sample));
    const [level, gradient, flux] = PARTS.map((part) =>
      own[0][part].map((_, index) => sumOf(own.keys(), (each) => samples[each].weight * own[each][part][index])),
    );
    const reading = { level, gradient, flux };
    const spread = (part: number): number[] =>
      own.map((each, place) => errors[3 * samples[place].index + part] + largestGap(each[PARTS[part]], reading[PARTS[part]]));
    return { material, reading, errors: () => range(3).map((part) => largestOf(spread(part), (error) => error)) };
  }

  async function probe({ name, at, origin }: Probe): Promise<Quantities> {
    const isOutside = !isPeriodic && lattice.fractionsOf(at).some((fraction) => Math.abs(fraction - 0.5) > 0.5 + 1e-9);
    const { material, reading, errors: errorsOf } = look(at);
    if (isOutside || material === 0) refuse(origin, 'This point lies in no material. Move it.');
    if (!reading) refuse(origin, 'This result has no local fields. Give the study a mean load, and solve it again.');
    const { gradient, flux } = VOCABULARIES[header.type];
    const [level, ofGradient, ofFlux] = errorsOf();
    const errorOf: Record<string, number> = {
      level,
      gradient: ofGradient * Math.abs(gradient.factor),
      flux: ofFlux * Math.abs(flux.factor),
    };
    return quantitiesOf(readingOutputs(header, name, reading, 0).map((output) => ({ ...output, error: errorOf[output.kind!] })));
  }

  const longest = largestOf(lattice.vectors, length);
  const steps = counts.map((count, axis) =>
    Math.max(count, Math.ceil(((counts.length === 2 ? 160 : 48) * length(lattice.vectors[axis])) / longest)),
  );
  return { ...cellPictures(header, lattice, steps, look), probe };
}
