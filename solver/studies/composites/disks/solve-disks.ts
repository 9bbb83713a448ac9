/**
 * The multipoles of all disks at one order. Outside them u = Re f, with f(z) = B z + sum b_mn (r_m / (z - a_m))^n over all copies,
 * and any chains. If c_kj are the Taylor coefficients of what comes in to disk k, the interface asks b_kj = -L_kj conj(c_kj).
 * In a lattice B = conj(G) + (2 pi i / area) Im d, with d the total dipole, which makes u - G.x periodic.
 */
import type { Complex } from '../../../model/results.ts';
import { normOf, range, sumOf } from '../../../numerics/arrays.ts';
import { complex, conjugate, NOUGHT, stretched } from '../../../numerics/complex.ts';
import { gmresCycle } from '../../../numerics/gmres.ts';
import type { Threads } from '../../../numerics/threads.ts';
import { responseOf, type Arrangement } from './arrangement.ts';
import { couplingsOf } from './couplings.ts';
import type { Hosted } from './neighbours.ts';
import { translationOf } from './translations.ts';

/** One real field. Coefficients are [disk][order] as re, im. */
export interface Harmonic {
  /** B and d. */
  readonly slope: Complex;
  readonly dipole: Complex;
  readonly coefficients: Float64Array;
  /** With the chains in each disk merged in. */
  readonly multipoles: Float64Array;
}

export interface DiskSolution {
  readonly modes: number;
  /** For a unit gradient along each axis of the frame: the field's real part, and with lossy materials its imaginary part. */
  readonly fields: readonly (readonly Harmonic[])[];
  readonly iterations: number;
  /** Against the right-hand side. */
  readonly residual: number;
}

const MOST_STEPS = 1200;

export async function solveDisks(
  arrangement: Arrangement,
  chains: readonly (readonly Hosted[])[],
  modes: number,
  isComplex: boolean,
  accuracy: number,
  threads: Threads,
): Promise<DiskSolution> {
  const { disks, tau } = arrangement;
  const { longModes, toMultipoles, toLocals, excluded } = await couplingsOf(arrangement, chains, modes, accuracy, threads);
  const translate = await translationOf(arrangement, longModes, excluded, accuracy, threads);
  const contrasts = disks.flatMap((disk) => range(modes).map((order) => responseOf(disk, order + 1).contrast));
  const size = 2 * modes * disks.length;
  const partsOf = (vector: Float64Array): Float64Array[] =>
    range(isComplex ? 2 : 1).map((part) => vector.subarray(part * size, (part + 1) * size));

  function harmonicOf(coefficients: Float64Array, gradient: Complex): Harmonic {
    const multipoles = new Float64Array(2 * longModes * disks.length);
    disks.forEach((_, disk) =>
      multipoles.set(coefficients.subarray(2 * modes * disk, 2 * modes * (disk + 1)), 2 * longModes * disk),
    );
    toMultipoles.addProduct(coefficients, multipoles, longModes);
    const [re, im] = [0, 1].map((part) =>
      sumOf(disks.keys(), (disk) => disks[disk].radius * multipoles[2 * longModes * disk + part]),
    );
    return {
      coefficients,
      multipoles,
      dipole: complex(re, im),
      slope: complex(gradient.re, -gradient.im + (tau ? (2 * Math.PI * im) / tau.im : 0)),
    };
  }

  /** L conj(c), from the incoming coefficients of each part, which have this many orders for each disk. */
  function reflected(incoming: readonly Float64Array[], stride: number): Float64Array {
    const result = new Float64Array(size * incoming.length);
    contrasts.forEach(({ re, im }, index) => {
      const place = 2 * (stride * Math.floor(index / modes) + (index % modes));
      for (let part = 0, sign = 1; part < 2; part++, sign = -1) {
        const [real, lossy] = [sign * incoming[0][place + part], isComplex ? sign * incoming[1][place + part] : 0];
        result[2 * index + part] = re * real - im * lossy;
        if (isComplex) result[size + 2 * index + part] = re * lossy + im * real;
      }
    });
    return result;
  }

  function addSlope(incoming: Float64Array, slope: Complex, stride: number): Float64Array {
    disks.forEach(({ radius }, disk) => {
      incoming[2 * stride * disk] += radius * slope.re;
      incoming[2 * stride * disk + 1] += radius * slope.im;
    });
    return incoming;
  }

  async function multiply(vectors: readonly Float64Array[]): Promise<Float64Array[]> {
    const harmonics = vectors.flatMap(partsOf).map((part) => harmonicOf(part, NOUGHT));
    const incoming: Float64Array[] = [];
    for (let first = 0; first < harmonics.length; first += 2)
      incoming.push(...(await translate(harmonics.slice(first, first + 2).map(({ multipoles }) => multipoles))));
    harmonics.forEach(({ coefficients, slope }, index) =>
      toLocals.addProduct(coefficients, addSlope(incoming[index], slope, longModes), longModes),
    );
    const count = harmonics.length / vectors.length;
    return vectors.map((vector, index) =>
      reflected(incoming.slice(count * index, count * (index + 1)), longModes).map((value, place) => value + vector[place]),
    );
  }

  const gradients = [complex(1, 0), complex(0, 1)];
  const rightSides = gradients.map((gradient) =>
    reflected(
      [addSlope(new Float64Array(size), stretched(conjugate(gradient), -1), modes), ...(isComplex ? [new Float64Array(size)] : [])],
      modes,
    ),
  );
  const norm = normOf(rightSides[0]);
  const { solutions, residualNorms, iterations } = await gmresCycle(
    multiply,
    rightSides,
    gradients.map(() => Math.max(accuracy, 1e-14) * norm),
    MOST_STEPS,
  );
  const fields = solutions.map((solution, load) =>
    partsOf(solution).map((part, index) => harmonicOf(part, index === 0 ? gradients[load] : NOUGHT)),
  );
  return { modes, fields, iterations, residual: norm > 0 ? Math.max(...residualNorms) / norm : 0 };
}
