/** Short ways to write 2D studies of sound in tests, and to hold their results against the series for rods. */
import type { SteppedResult } from '../../../../model/datasets.ts';
import type { Complex, Numbers, Quantity, StoredSolution } from '../../../../model/results.ts';
import { RUN } from '../../../../model/testing.ts';
import { largestOf, range } from '../../../../numerics/arrays.ts';
import { complex, modulus, product, quotient, squareRoot, stretched } from '../../../../numerics/complex.ts';
import { solveProject } from '../../../conduction/testing/audit.ts';
import { gapBetween } from '../../common/estimates.ts';
import { type Drive, type Point, solveRods } from './rods.ts';

/** The background has a speed of 1 and a density of 1, so that the frequency is the wavelengths in a metre. */
export interface Sketch {
  /** Each has a `shape`, a refractive `index` and maybe a `loss` factor. */
  readonly bodies: readonly { readonly shape: object; readonly index: number | string; readonly loss?: number | string }[];
  readonly backgroundLoss?: number;
  readonly parameters?: object;
  /** All else goes to the study. */
  readonly [key: string]: unknown;
}

export function soundProject({ bodies, backgroundLoss, parameters, ...study }: Sketch): object {
  const materials = bodies.map(({ index, loss }, body) => [
    `m${body}`,
    { soundSpeed: `1/(${index})`, density: 1, lossFactor: loss },
  ]);
  const project = {
    version: 1,
    dimension: 2,
    parameters,
    materials: { fluid: { soundSpeed: 1, density: 1, lossFactor: backgroundLoss }, ...Object.fromEntries(materials) },
    background: 'fluid',
    bodies: bodies.map(({ shape }, body) => ({ name: `b${body}`, material: `m${body}`, shape })),
    studies: [
      {
        name: 'wave',
        type: 'acoustic-scattering',
        frequency: 1,
        sources: [{ type: 'plane-wave', direction: 0, amplitude: 1 }],
        ...study,
      },
    ],
  };
  return JSON.parse(JSON.stringify(project)) as object;
}

export const solveSketch = (sketch: Sketch, run = RUN): Promise<{ result: SteppedResult; stored: StoredSolution }> =>
  solveProject(soundProject(sketch), run);

export interface RodCase {
  readonly frequency: number;
  readonly rods: readonly { readonly center: Point; readonly radius: number; readonly index: number; readonly loss?: number }[];
  readonly backgroundLoss?: number;
  /** Plane waves of amplitude 1 towards these angles, and sources of volume velocity 1 at these points. */
  readonly angles?: readonly number[];
  readonly points?: readonly Point[];
  readonly ground?: { readonly y: number; readonly soft?: boolean };
  readonly probes?: readonly Point[];
  readonly directions?: readonly number[];
  readonly tolerance: number;
  readonly options?: object;
}

export function rodSketch({ rods, angles = [], points = [], probes = [], ...rest }: RodCase): Sketch {
  return {
    ...rest,
    bodies: rods.map(({ center, radius, index, loss }) => ({ shape: { type: 'circle', center, radius }, index, loss })),
    sources: [
      ...angles.map((direction) => ({ type: 'plane-wave', direction, amplitude: 1 })),
      ...points.map((at) => ({ type: 'point', at, value: 1 })),
    ],
    probes: Object.fromEntries(probes.map((at, index) => [`p${index}`, at])),
  };
}

export function rodSeries(
  { frequency, rods, backgroundLoss, angles = [], points = [], ground }: RodCase,
  most: number,
): ReturnType<typeof solveRods> {
  const omega = 2 * Math.PI * frequency;
  const wavenumberOf = (index: number, loss = 0): Complex => quotient(complex(omega * index), squareRoot(complex(1, -loss)));
  const [outside, sign, level] = [wavenumberOf(1, backgroundLoss), ground?.soft ? -1 : 1, ground?.y ?? 0];
  const image = ([x, y]: Point): Point => [x, 2 * level - y];
  const own = rods.map(({ center, radius, index, loss }) => ({ center, radius, wavenumber: wavenumberOf(index, loss) }));
  const drives: Drive[] = [
    ...angles.map((angle) => ({ angle, value: complex(1) })),
    ...points.map((at) => ({ at, value: complex(0, -omega) })),
  ];
  const reflected = drives.map((drive): Drive => {
    if ('at' in drive) return { at: image(drive.at), value: stretched(drive.value, sign) };
    const path = 2 * level * Math.sin(drive.angle);
    return {
      angle: -drive.angle,
      value: product(
        complex(sign * Math.exp(-outside.im * path)),
        complex(Math.cos(outside.re * path), Math.sin(outside.re * path)),
      ),
    };
  });
  return ground
    ? solveRods(outside, [...own, ...own.map((rod) => ({ ...rod, center: image(rod.center) }))], [...drives, ...reflected], most)
    : solveRods(outside, own, drives, most);
}

/** The true error of each output over the one that it reports. */
export function missesOf(example: RodCase, result: SteppedResult, most = 30): Record<string, number> {
  const [series, { probes = [], directions = [], rods, points = [], ground }] = [rodSeries(example, most), example];
  const miss = (quantity: Quantity, exact: Numbers): number => gapBetween(quantity.value, exact) / quantity.error;
  const misses: Record<string, number> = {
    probes: largestOf(range(probes.length), (index) => miss(result.probes[`p${index}`].pressure, series.total(probes[index]))),
  };
  rods.forEach(({ loss, center, radius }, rod) => {
    if (loss && points.every(([x, y]) => Math.hypot(x - center[0], y - center[1]) > radius))
      misses[`absorbed${rod}`] = miss(
        result.bodies![`b${rod}`].absorbedPower,
        series.absorbed(rod) / (4 * Math.PI * example.frequency),
      );
  });
  if (example.backgroundLoss) return misses;
  const count = 512;
  const power = range(count).reduce(
    (all, step) => all + (modulus(series.far((2 * Math.PI * step) / count)) ** 2 * Math.PI) / count,
    0,
  );
  misses.radiated = miss(result.values.radiatedPower, ground ? power / 2 : power);
  if (directions.length > 0) misses.far = miss(result.values.farField, directions.map(series.far));
  if (result.values.bistaticCrossSection)
    misses.bistatic = miss(
      result.values.bistaticCrossSection,
      directions.map((angle) => 2 * Math.PI * modulus(series.far(angle)) ** 2),
    );
  return misses;
}
