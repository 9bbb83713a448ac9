/**
 * How the uniform eigenstrains of periodic spheres strain each other (Rodin, 1993), by Ewald's split. Tensors are in Mandel's
 * form and lengths in the cell's side. For a vector x, X is x x', and Y is x_i x_k d_jl with its three permutations.
 */
import { Lattice } from '../../../geometry/cell/lattice.ts';
import type { Ball } from '../../../geometry/cell/packing.ts';
import { erfc } from '../../../model/formula/error-function.ts';
import type { Vector } from '../../../model/model.ts';
import { largestOf, range, sharedZeros } from '../../../numerics/arrays.ts';
import { addProduct, addTransposedProduct, entriesOf, matrixFrom, product, rowsOf, zeros } from '../../../numerics/matrix.ts';
import type { Task, Threads } from '../../../numerics/threads.ts';
import { dot, length, scale, subtract, ZERO } from '../../../numerics/vector.ts';
import { withScratch } from '../../../numerics/wasm.ts';
import { PAIRS } from '../../common/stiffness.ts';

/** Both sums end where their Gaussian has this argument, which leaves about 1e-12. */
const REACH = 6;
const USUAL_SPLIT = 5;
/** Wave vectors whose phases are multiplied at once. */
const WAVES = 128;

const outerOf = (x: Vector): number[] => PAIRS.map(([i, j]) => (i === j ? 1 : Math.SQRT2) * x[i] * x[j]);

/** block += ofIdentity Id + ofUnits I I' + ofXI X I' + ofIX I X' + ofXX X X' + ofY Y, where I is the unit tensor. */
function addTerms(block: Float64Array, x: Vector, [ofIdentity, ofUnits, ofXI, ofIX, ofXX, ofY]: readonly number[]): void {
  const [outer, [a, b, c]] = [outerOf(x), x];
  const half = Math.SQRT1_2;
  // Each basis tensor times x.
  const pulled = [a, 0, 0, 0, b, 0, 0, 0, c, 0, half * c, half * b, half * c, 0, half * a, half * b, half * a, 0];
  for (let s = 0; s < 6; s++) {
    for (let t = 0; t < 6; t++) {
      const y = 4 * (pulled[3 * s] * pulled[3 * t] + pulled[3 * s + 1] * pulled[3 * t + 1] + pulled[3 * s + 2] * pulled[3 * t + 2]);
      const units = (s < 3 ? ofIX * outer[t] + (t < 3 ? ofUnits : 0) : 0) + (t < 3 ? ofXI * outer[s] : 0);
      block[6 * s + t] += (s === t ? ofIdentity : 0) + units + ofXX * outer[s] * outer[t] + ofY * y;
    }
  }
}

interface NearPlan {
  readonly balls: readonly Ball[];
  readonly vectors: readonly Vector[];
  readonly shifts: readonly Vector[];
  readonly ratio: number;
  readonly split: number;
  /** For each sphere, its six rows of the sum in real space. */
  readonly rows: readonly Float64Array[];
}

const nearTask: Task<NearPlan> = {
  name: 'sphere interactions',
  run({ balls, vectors, shifts, ratio, split, rows }, target) {
    const [lattice, block, factor] = [new Lattice(vectors), new Float64Array(36), 1 / (8 * Math.PI * (1 - ratio))];
    balls.forEach(({ center, radius }, source) => {
      const apart = subtract(balls[target].center, center);
      const [[x, y, z], areas] = [
        subtract(apart, lattice.at(lattice.fractionsOf(apart).map(Math.round))),
        radius ** 2 + balls[target].radius ** 2,
      ];
      block.fill(0);
      for (const shift of shifts) {
        const squared = (x + shift[0]) ** 2 + (y + shift[1]) ** 2 + (z + shift[2]) ** 2;
        if (squared === 0 || squared * split * split > REACH * REACH) continue;
        // With D = (1/r) d/dr: f[n] is D^n of erfc(xi r) / r, and psi(n) the same of (r^2 + A/5) times that.
        const f = [erfc(split * Math.sqrt(squared)) / Math.sqrt(squared)];
        for (let n = 1, bell = Math.exp(-split * split * squared) / (split * Math.sqrt(Math.PI)); n <= 4; n++) {
          f.push((-(2 * n - 1) * f[n - 1] + (bell *= -2 * split * split)) / squared);
        }
        const psi = (n: number): number => (squared + areas / 5) * f[n] + 2 * n * f[n - 1];
        const terms = [
          2 * psi(2) - 4 * (1 - ratio) * f[1],
          psi(2) - 2 * ratio * f[1],
          psi(3) - 2 * ratio * f[2],
          psi(3),
          psi(4),
          psi(3) - (1 - ratio) * f[2],
        ];
        addTerms(
          block,
          [x + shift[0], y + shift[1], z + shift[2]],
          terms.map((term) => factor * term),
        );
      }
      if (source === target) {
        const own = (poisson: number): number =>
          (25 * poisson * split ** 3 - 3 * areas * split ** 5) / (75 * Math.PI ** 1.5 * (1 - ratio));
        addTerms(block, ZERO, [2 * own(1 + ratio), own(2 - ratio), 0, 0, 0, 0]);
      }
      for (let s = 0; s < 6; s++) rows[target].set(block.subarray(6 * s, 6 * s + 6), 6 * (s * balls.length + source));
    });
  },
};

export const INCLUSION_TASKS = [nearTask];

/** From each sphere's volume times its eigenstrain to the mean strain in each. Both are [sphere][component][load]. */
export type Interaction = (sources: Float64Array, loads: number) => Float64Array;

/** `ratio` is Poisson's, of the reference medium. The lattice has a volume of 1. */
export async function interactionOf(
  balls: readonly Ball[],
  lattice: Lattice,
  ratio: number,
  threads: Threads,
  split = USUAL_SPLIT,
): Promise<Interaction> {
  const count = balls.length;
  const farthest = largestOf(lattice.shiftsBetween([-1, -1, -1], [1, 1, 1]), length) / 2;
  const all = sharedZeros(36 * count * count);
  const rows = balls.map((_, target) => all.subarray(36 * count * target, 36 * count * (target + 1)));
  await threads.forEach(
    nearTask,
    { balls, vectors: lattice.vectors, shifts: lattice.shiftsWithin(ZERO, REACH / split + farthest), ratio, split, rows },
    count,
    undefined,
  );
  // One of each two opposite wave vectors stands for both.
  const everyWave = new Lattice(lattice.duals.map((dual) => scale(dual, 2 * Math.PI))).shiftsWithin(ZERO, 2 * split * REACH);
  const waves = everyWave.slice((everyWave.length + 1) / 2).map((wave) => {
    const [squared, block] = [dot(wave, wave), new Float64Array(36)];
    const bell = Math.exp(-squared / (4 * split * split)) / (1 - ratio);
    const quartic = -2 / squared ** 2 - 1 / (2 * squared * split ** 2) - 1 / (4 * split ** 4);
    addTerms(
      block,
      wave,
      [0, 0, (2 * ratio) / squared, 0, quartic, (1 - ratio) / squared].map((term) => bell * term),
    );
    return { wave, block, outer: outerOf(wave), ofAreas: bell / (5 * squared) };
  });
  const phases = new Float64Array(2 * waves.length * count);
  waves.forEach(({ wave }, index) =>
    balls.forEach(({ center }, ball) => {
      [phases[2 * index * count + ball], phases[(2 * index + 1) * count + ball]] = [
        Math.cos(dot(wave, center)),
        Math.sin(dot(wave, center)),
      ];
    }),
  );
  return (sources, loads) =>
    withScratch(() => {
      const [width, given, near] = [6 * loads, matrixFrom(sources, 6 * count, loads), zeros(6 * count, loads)];
      rows.forEach((row, target) =>
        withScratch(() => addProduct(rowsOf(near, 6 * target, 6), matrixFrom(row, 6, 6 * count), given)),
      );
      // A = a^2 + b^2 splits, so each sphere has its sources, and then the same times its radius squared.
      const [both, far] = [zeros(count, 2 * width), zeros(count, 2 * width)];
      const [own, found] = [entriesOf(both), entriesOf(far)];
      sources.forEach((value, place) => {
        const ball = Math.floor(place / width);
        [own[place + ball * width], own[place + (ball + 1) * width]] = [value, value * balls[ball].radius ** 2];
      });
      for (let first = 0; first < waves.length; first += WAVES) {
        withScratch(() => {
          const lines = 2 * Math.min(WAVES, waves.length - first);
          const turns = matrixFrom(phases.subarray(2 * first * count, (2 * first + lines) * count), lines, count);
          const [sums, answers] = [entriesOf(product(turns, both)), zeros(lines, 2 * width)];
          const strains = entriesOf(answers);
          for (let line = 0; line < lines; line++) {
            const { block, outer, ofAreas } = waves[first + (line >> 1)];
            for (let place = 2 * width * line; place < 2 * width * line + loads; place++) {
              const along = (offset: number): number =>
                ofAreas * outer.reduce((sum, part, t) => sum + part * sums[place + offset + t * loads], 0);
              const [plain, weighted] = [along(0), along(width)];
              for (let s = 0; s < 6; s++) {
                for (let t = 0; t < 6; t++) strains[place + s * loads] += block[6 * s + t] * sums[place + t * loads];
                strains[place + s * loads] += outer[s] * weighted;
                strains[place + width + s * loads] = outer[s] * plain;
              }
            }
          }
          addTransposedProduct(far, turns, answers);
        });
      }
      const result = entriesOf(near).slice();
      for (const ball of range(count)) {
        for (let place = 0; place < width; place++) {
          result[ball * width + place] +=
            found[2 * ball * width + place] + balls[ball].radius ** 2 * found[(2 * ball + 1) * width + place];
        }
      }
      return result;
    });
}
