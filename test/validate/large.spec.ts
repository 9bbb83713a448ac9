/** An operator past WebAssembly's 4 GiB, in the app's own solver process. It needs about 10 GB of memory. */
import { expect } from '@playwright/test';
import { gmresCycle } from '../../solver/numerics/gmres.ts';
import { test } from '../app/driver.ts';
import { spheres } from '../bench/workloads.js';
import { solvedAndSaved } from './large-saved.ts';

const VACUUM = 8.8541878128e-12;
const COUNT = 10_000;

/**
 * The charge of unit spheres at 1 V, each as a point charge and a dipole: its mean potential is 1, and its dipole is the field of
 * the others. What quadrupoles add is below 2e-4, as the spheres screen each other.
 */
async function chargeByDipoles(centers: number[][]) {
  const multiply = (moments: Float64Array) => {
    const sums = moments.slice();
    centers.forEach(([x, y, z], i) => {
      for (let j = 0; j < centers.length; j++) {
        if (i === j) continue;
        const [dx, dy, dz] = [x - centers[j][0], y - centers[j][1], z - centers[j][2]];
        const square = dx * dx + dy * dy + dz * dz;
        const cube = square * Math.sqrt(square);
        const along = moments[4 * j + 1] * dx + moments[4 * j + 2] * dy + moments[4 * j + 3] * dz;
        const outward = moments[4 * j] + (3 * along) / square;
        sums[4 * i] += (moments[4 * j] * square + along) / cube;
        sums[4 * i + 1] += (moments[4 * j + 1] - outward * dx) / cube;
        sums[4 * i + 2] += (moments[4 * j + 2] - outward * dy) / cube;
        sums[4 * i + 3] += (moments[4 * j + 3] - outward * dz) / cube;
      }
    });
    return sums;
  };
  const ones = Float64Array.from({ length: 4 * centers.length }, (_, index) => Number(index % 4 === 0));
  const { solutions } = await gmresCycle(async (vectors) => vectors.map(multiply), [ones], [1e-5], 200);
  return 4 * Math.PI * VACUUM * solutions[0].reduce((sum, value, index) => sum + value * ones[index], 0);
}

test('an operator of 5 GB is solved in the app, and saved', async ({ launch }, testInfo) => {
  const project = spheres(COUNT);
  const result = await solvedAndSaved(project, launch, testInfo);
  const { value, error } = result.boundaries.all.charge;
  const truth = await chargeByDipoles(project.bodies.map(({ shape }) => shape.center));
  console.log(`${result.unknowns} unknowns, an operator of ${result.diagnostics.operatorBytes} bytes, ${result.seconds} s.`);
  console.log(`The charge is ${value} +- ${error} C, and by dipoles ${truth} C.`);
  expect(result.diagnostics.operatorBytes).toBeGreaterThan(5e9);
  expect(Math.abs(value - truth)).toBeLessThan(error + 2e-4 * truth);
  expect(error).toBeLessThan(1e-3 * truth);
});
