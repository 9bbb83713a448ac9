/** The potentials of solutions far away, where g tends to a factor times exp(-ik d.y) and a derivative by x to ik d. */
import type { Vector } from '../../model/model.ts';
import type { Complex } from '../../model/results.ts';
import { range } from '../../numerics/arrays.ts';
import { complex, difference, modulus, NOUGHT, polar, product, stretched, sum } from '../../numerics/complex.ts';
import { addProduct, type Matrix, matrixFrom, zeros } from '../../numerics/matrix.ts';
import { copyIn, heap, kernels, withScratch } from '../../numerics/wasm.ts';
import { axesOf } from './channels.ts';
import type { ComplexVector, Layers } from './form.ts';
import { polynomialCount } from './packing.ts';
import { waveRule } from './plain-rule.ts';
import { dimensionOf, type Source, strengthsOf } from './strengths.ts';

/** Point sources: for each its coordinates, and a row of strengths. */
interface Cloud {
  readonly positions: Float64Array;
  readonly strengths: Float64Array;
}

/** Of each pair; one along the source's normal gives a column for each axis. */
interface Column {
  readonly pair: number;
  readonly normalAxis?: number;
}

function cloudOf(source: Source, columns: readonly Column[], rows: number, wavenumber: number, accuracy: number): Cloud {
  const { positions, areas, weights, basis } = waveRule(source, wavenumber, accuracy);
  const [count, strengths] = [polynomialCount(source), new Float64Array(weights.length * columns.length * rows)];
  for (let point = 0, place = 0; point < weights.length; point++) {
    for (const { pair, normalAxis } of columns) {
      const weight = weights[point] * (normalAxis === undefined ? 1 : areas[point][normalAxis]);
      for (let row = pair * rows; row < (pair + 1) * rows; row++, place++) {
        let value = 0;
        for (let index = 0; index < count; index++) value += basis[point * count + index] * source.strengths[row * count + index];
        strengths[place] = weight * value;
      }
    }
  }
  return { positions: Float64Array.from(positions.flat()), strengths };
}

/** Adds, to a row of cosine sums and one of sine sums for each direction, those of the phases -k d.y. */
function addCloud(sums: Matrix, directions: Matrix, { positions, strengths }: Cloud): void {
  const count = positions.length / 3;
  const [points, phases] = [copyIn(positions), zeros(sums.rows, count)];
  kernels.fillPlaneWaves(directions.rows, count, directions.address, points, phases.address);
  addProduct(sums, phases, matrixFrom(strengths, count, sums.columns));
}

const DIRECTIONS_A_PASS = 256;

/**
 * Gives, for unit directions, the factor of exp(ikr) / r, or in 2D of exp(ikr) / sqrt(r), by direction and then by output. Only the
 * kernels' parts with this wavenumber count, and it must be real.
 */
function farFieldReader(
  layers: Layers,
  wavenumber: Complex,
  solutions: readonly ComplexVector[],
  accuracy = dimensionOf(layers.panels) === 2 ? 1e-13 : 1e-8,
): (directions: readonly Vector[]) => ComplexVector[] {
  const k = wavenumber.re;
  const weights = layers.kernels.map((kernel) =>
    kernel.reduce(
      (total, wave) => (modulus(difference(wave.wavenumber, wavenumber)) <= 1e-12 * Math.abs(k) ? sum(total, wave.weight) : total),
      NOUGHT,
    ),
  );
  const terms = layers.terms.filter(({ kernel }) => modulus(weights[kernel]) > 0);
  const { channels, pairs, sources } = strengthsOf({ ...layers, terms }, solutions, accuracy);
  const columns = pairs.flatMap(({ channel }, pair): Column[] =>
    channels.list[channel].derivative === 'trialNormal' ? range(3).map((normalAxis) => ({ pair, normalAxis })) : [{ pair }],
  );
  const rows = 2 * solutions.length;
  const clouds = sources.map((source) => cloudOf(source, columns, rows, Math.abs(k), accuracy));
  const front = dimensionOf(layers.panels) === 3 ? complex(1 / (4 * Math.PI)) : polar(1 / Math.sqrt(8 * Math.PI * k), Math.PI / 4);
  const shapes = columns.map(({ pair, normalAxis }) => {
    const { kernel, derivative } = channels.list[pairs[pair].channel];
    const axes = normalAxis === undefined ? axesOf(derivative) : [normalAxis];
    const step = complex(0, normalAxis === undefined ? k : -k);
    return {
      output: pairs[pair].output,
      axes,
      factor: axes.reduce((total) => product(total, step), product(front, weights[kernel])),
    };
  });
  return (directions) => {
    const fields = solutions.map(() => new Float64Array(2 * layers.outputs * directions.length));
    for (let start = 0; start < directions.length; start += DIRECTIONS_A_PASS) {
      withScratch(() => {
        const some = directions.slice(start, start + DIRECTIONS_A_PASS);
        const [vectors, sums] = [
          matrixFrom(
            some.flat().map((part) => -k * part),
            some.length,
            3,
          ),
          zeros(2 * some.length, columns.length * rows),
        ];
        for (const cloud of clouds) withScratch(() => addCloud(sums, vectors, cloud));
        some.forEach((direction, index) =>
          shapes.forEach(({ output, axes, factor }, column) => {
            const share = axes.reduce((total, axis) => stretched(total, direction[axis]), factor);
            fields.forEach((field, solution) => {
              const cosine = sums.address / 8 + 2 * index * sums.stride + column * rows + 2 * solution;
              const sine = cosine + sums.stride;
              const { re, im } = product(share, complex(heap[cosine] - heap[sine + 1], heap[cosine + 1] + heap[sine]));
              field[2 * ((start + index) * layers.outputs + output)] += re;
              field[2 * ((start + index) * layers.outputs + output) + 1] += im;
            });
          }),
        );
      });
    }
    return fields;
  };
}

export const farFieldsOf = (
  layers: Layers,
  wavenumber: Complex,
  solutions: readonly ComplexVector[],
  directions: readonly Vector[],
  accuracy?: number,
): ComplexVector[] => farFieldReader(layers, wavenumber, solutions, accuracy)(directions);
