/** Large scans in the app's own solver process. They need about 10 GB of memory. */
import { expect } from '@playwright/test';
import { test } from '../app/driver.ts';
import { voxelCell, writeVoxelSphere } from '../bench/cells.js';
import { solvedAndSaved } from './large-saved.ts';

const FRACTION = (4 / 3) * Math.PI * 0.4 ** 3;

/** Rayleigh's formula for a simple cubic array at a ratio of 10, and Hashin and Shtrikman's bulk modulus, which it nearly has. */
const CASES = [
  [
    'heat',
    512,
    ({ conductivity }) => conductivity.value[0][0],
    1 + (3 * FRACTION) / (4 / 3 - FRACTION - 1.305 * (9 / (10 + 4 / 3)) * FRACTION ** (10 / 3)),
  ],
  [
    'stiffness',
    256,
    ({ stiffness }) => (stiffness.value[0][0] + 2 * stiffness.value[0][1]) / 3,
    1 / ((1 - FRACTION) / (62.5 + 38.4616) + FRACTION / (222.222 + 38.4616)) - 38.4616,
  ],
];

for (const [physics, edge, read, expected] of CASES) {
  test(`${physics} on ${edge}^3 voxels is solved in the app, and saved`, async ({ launch }, testInfo) => {
    writeVoxelSphere(testInfo.outputPath('scan.raw'), edge);
    const result = await solvedAndSaved(voxelCell('scan.raw', edge, physics), launch, testInfo);
    console.log(`${result.unknowns} unknowns in ${result.seconds} s give ${read(result.values)}, against ${expected}.`);
    expect(Math.abs(read(result.values) / expected - 1)).toBeLessThan(5e-3);
  });
}
