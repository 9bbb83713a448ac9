/** Plane waves, point forces and point heaters in an endless solid, with or without heat coupled. media.ts has the equations. */
import type { Vector } from '../../../model/model.ts';
import type { Complex } from '../../../model/results.ts';
import type { WaveSource } from '../../../model/scattering.ts';
import {
  complex,
  difference,
  exponential,
  modulus,
  NOUGHT,
  product,
  quotient,
  reciprocal,
  square,
  stretched,
  sum,
  timesI,
} from '../../../numerics/complex.ts';
import { dot, length, subtract } from '../../../numerics/vector.ts';
import { PAIRS } from '../../common/stiffness.ts';
import type { ElasticMedium } from './media.ts';
import { dynamicTerms, radialTerms } from './radial.ts';

/** `slope(i, j)` is the derivative of u_i along j. */
interface Motion {
  readonly displacement: readonly Complex[];
  slope(i: number, j: number): Complex;
  /** The temperature and its gradient. */
  readonly heat: readonly Complex[];
}

const AXES = [0, 1, 2];
const total = (...terms: Complex[]): Complex => terms.reduce(sum, NOUGHT);

export const along = (value: readonly Complex[], vector: Vector): Complex =>
  total(...AXES.map((axis) => stretched(value[axis], vector[axis])));

export const isPressureWave = (value: readonly Complex[], direction: Vector): boolean =>
  modulus(along(value, direction)) > 0.5 * Math.hypot(...value.map(modulus));

function planeWave(medium: ElasticMedium, omega: number, direction: Vector, value: readonly Complex[]): (point: Vector) => Motion {
  const [{ heat }, isPressure] = [medium, isPressureWave(value, direction)];
  const wavenumber = isPressure ? (heat?.wavenumbers[0] ?? medium.wavenumber) : medium.shearWavenumber;
  // T = i omega eta div u / (k^2 - q).
  const warming =
    heat && isPressure ? quotient(stretched(timesI(heat.eta), omega), difference(square(wavenumber), heat.q)) : NOUGHT;
  const rate = timesI(wavenumber);
  return (point) => {
    const phase = exponential(stretched(rate, dot(direction, point)));
    const displacement = value.map((part) => product(part, phase));
    const temperature = product(warming, product(rate, along(displacement, direction)));
    return {
      displacement,
      slope: (i, j) => stretched(product(rate, displacement[i]), direction[j]),
      heat: [temperature, ...direction.map((part) => stretched(product(rate, temperature), part))],
    };
  };
}

type Waves = readonly (readonly [wavenumber: Complex, factor: Complex])[];

/** D_0 to D_3 of a sum of spherical waves. Where the factors add up to zero, so do the static parts, which are then left out. */
function summed(waves: Waves, r: number, cancels: boolean): Complex[] {
  const isNear = cancels && waves.some(([wavenumber]) => modulus(wavenumber) * r < 1);
  const terms = waves.map(([wavenumber]) => (isNear ? dynamicTerms : radialTerms)(wavenumber, r));
  return [0, 1, 2, 3].map((order) => total(...waves.map(([, factor], wave) => product(factor, terms[wave][order]))));
}

/** For the two longitudinal waves: a function of k^2, over k^2 less that of the other wave. */
function residues({ heat }: ElasticMedium, numerator: (squared: Complex) => Complex): Waves {
  const squares = heat!.wavenumbers.map(square);
  return heat!.wavenumbers.map((each, wave) => [
    each,
    quotient(numerator(squares[wave]), difference(squares[wave], squares[1 - wave])),
  ]);
}

const stiffnessOf = ({ lame, shear }: ElasticMedium): Complex => sum(lame, stretched(shear, 2));

/** u = f g_shear / shear + grad (f . grad potential), and T = f . grad warmth. */
function pointForce(medium: ElasticMedium, omega: number, force: readonly Complex[]): (offset: Vector) => Motion {
  const [{ heat, shearWavenumber }, stiffness] = [medium, stiffnessOf(medium)];
  const inertia = 1 / (medium.density * omega * omega);
  const longitudinal: Waves = heat
    ? residues(medium, (squared) => quotient(difference(heat.q, squared), product(stiffness, squared)))
    : [[medium.wavenumber, complex(-inertia)]];
  const warmth = heat ? residues(medium, () => quotient(stretched(timesI(heat.eta), omega), stiffness)) : [];
  return (x) => {
    const [r, reach] = [length(x), along(force, x)];
    const direct = summed([[shearWavenumber, reciprocal(medium.shear)]], r, false);
    const [, first, second, third] = summed([[shearWavenumber, complex(inertia)], ...longitudinal], r, true);
    const hessian = (one: Complex, two: Complex, i: number): Complex =>
      sum(product(force[i], one), stretched(product(reach, two), x[i]));
    const warm = summed(warmth, r, true);
    return {
      displacement: AXES.map((i) => hessian(sum(direct[0], first), second, i)),
      slope: (i, j) =>
        total(
          stretched(product(force[i], sum(direct[1], second)), x[j]),
          product(second, sum(stretched(force[j], x[i]), i === j ? reach : NOUGHT)),
          stretched(product(reach, third), x[i] * x[j]),
        ),
      heat: [product(reach, warm[1]), ...AXES.map((i) => hessian(warm[1], warm[2], i))],
    };
  };
}

/** u is the gradient of a potential. */
function pointHeat(medium: ElasticMedium, power: Complex): (offset: Vector) => Motion {
  const strength = stretched(power, 1 / medium.heat!.conductivity);
  const potential = residues(medium, () => stretched(quotient(product(medium.heat!.gamma, strength), stiffnessOf(medium)), -1));
  const warmth = residues(medium, (squared) => product(strength, difference(squared, square(medium.wavenumber))));
  return (x) => {
    const [[, first, second], warm] = [summed(potential, length(x), true), summed(warmth, length(x), false)];
    return {
      displacement: x.map((part) => stretched(first, part)),
      slope: (i, j) => sum(i === j ? first : NOUGHT, stretched(second, x[i] * x[j])),
      heat: [warm[0], ...x.map((part) => stretched(warm[1], part))],
    };
  };
}

/** The state and then, with heat, the gradient of the temperature. */
export function elasticField(medium: ElasticMedium, omega: number, source: WaveSource): (point: Vector) => Complex[] {
  const motionAt =
    source.type === 'plane-wave'
      ? planeWave(medium, omega, source.direction, source.value)
      : source.type === 'point'
        ? pointForce(medium, omega, source.value)
        : pointHeat(medium, source.value[0]);
  return (point) => {
    const { displacement, slope, heat } = motionAt(source.type === 'plane-wave' ? point : subtract(point, source.at));
    const swelling = product(medium.lame, total(...AXES.map((axis) => slope(axis, axis))));
    const normal = medium.heat ? difference(swelling, product(medium.heat.gamma, heat[0])) : swelling;
    const stress = PAIRS.map(([i, j]) => sum(product(medium.shear, sum(slope(i, j), slope(j, i))), i === j ? normal : NOUGHT));
    return [...displacement, ...stress, ...(medium.heat ? heat : [])];
  };
}
