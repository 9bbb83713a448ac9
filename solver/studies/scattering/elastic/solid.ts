/**
 * The solid in the units of the solve: lengths are scaled, stresses are over the shear modulus, and the temperature is over a
 * complex unit that makes the coupling G symmetric. With L the longitudinal modulus,
 *
 *   Lame(u) + ks^2 u - G grad T = 0,        laplace T + q T + G div u = 0.
 *
 * Both compression waves have k^2 = z, a root of (z - kp^2)(z - q) = z G^2 / L. Every kernel is a sum of weighted g_k.
 */
import type { RadialKernel } from '../../../boundary/waves/form.ts';
import type { Complex } from '../../../model/results.ts';
import {
  complex,
  difference,
  modulus,
  ONE,
  product,
  quotient,
  reciprocal,
  square,
  squareRoot,
  stretched,
  sum,
} from '../../../numerics/complex.ts';
import type { ElasticMedium } from '../common/media.ts';
import type { Scene } from '../common/scene.ts';

export interface Solid {
  readonly shearWavenumber: Complex;
  readonly pressureWavenumber: Complex;
  /** The stress in pascals of a scaled stress of 1. */
  readonly stressUnit: Complex;
  readonly heat?: {
    readonly q: Complex;
    readonly coupling: Complex;
    /** The wave that is mostly motion, and the one that is mostly heat. */
    readonly wavenumbers: readonly [Complex, Complex];
    /** In kelvins, of a scaled temperature of 1. */
    readonly temperatureUnit: Complex;
    /** In W/m2, of a scaled slope of 1. */
    readonly fluxUnit: Complex;
  };
}

/** The three of the displacement, and then the temperature. */
export const componentsOf = (solid: Solid): number => (solid.heat ? 4 : 3);
export const HEAT = 3;

/** Closer roots are moved this far apart, against their size. That changes the kernels by its square. */
const LEAST_SPLIT = 1e-5;

function apart([first, second]: readonly Complex[]): [Complex, Complex] {
  if (modulus(difference(first, second)) > LEAST_SPLIT * modulus(first)) return [first, second];
  const mean = stretched(sum(first, second), 0.5);
  return [stretched(mean, 1 + LEAST_SPLIT), stretched(mean, 1 / (1 + LEAST_SPLIT))];
}

/** `unit` is the length in metres that is scaled to 1. */
export function solidOf({ background, omega, study }: Scene<ElasticMedium>, unit: number): Solid {
  const { shear, wavenumber, shearWavenumber, heat } = background;
  const elastic = {
    shearWavenumber: stretched(shearWavenumber, unit),
    pressureWavenumber: stretched(wavenumber, unit),
    stressUnit: stretched(shear, 1 / unit),
  };
  if (!heat) return elastic;
  const temperatureUnit = squareRoot(product(shear, complex(0, (omega * study.referenceTemperature!) / heat.conductivity)));
  return {
    ...elastic,
    heat: {
      q: stretched(heat.q, unit * unit),
      coupling: quotient(product(heat.gamma, temperatureUnit), elastic.stressUnit),
      wavenumbers: apart(heat.wavenumbers.map((each) => stretched(each, unit))),
      temperatureUnit,
      fluxUnit: stretched(temperatureUnit, heat.conductivity / unit),
    },
  };
}

/** The numbers of the kernels. Below, <f> is the divided difference of f(z) g over the two compression waves. */
export const KERNEL = {
  /** gs */
  shear: 0,
  /** gs - gp, where with heat gp stands for <z - q - G^2 / L> */
  difference: 1,
  /** The Green's tensor is gs I plus two gradients of this: (gs - gp) / ks^2, or with heat gs / ks^2 - <(z - q) / (L z)>. */
  potential: 2,
  /** <G / L>, and minus its Laplacian */
  coupling: 3,
  couplingLaplacian: 4,
  /** <z - kp^2>, and minus its Laplacian */
  heat: 5,
  heatLaplacian: 6,
} as const;

/** gs, with the weight that cancels the singularity of the rest, less the rest. */
function shearLess({ shearWavenumber }: Solid, rest: RadialKernel): RadialKernel {
  const weight = rest.map((part) => part.weight).reduce(sum);
  return [{ wavenumber: shearWavenumber, weight }, ...rest.map((part) => ({ ...part, weight: stretched(part.weight, -1) }))];
}

export function kernelsOf(solid: Solid): RadialKernel[] {
  const { shearWavenumber, pressureWavenumber, heat } = solid;
  const shear = [{ wavenumber: shearWavenumber, weight: ONE }];
  if (!heat) {
    const [pressure, potential] = [ONE, reciprocal(square(shearWavenumber))].map((weight) => [
      { wavenumber: pressureWavenumber, weight },
    ]);
    return [shear, shearLess(solid, pressure), shearLess(solid, potential)];
  }
  const { q, coupling, wavenumbers } = heat;
  const roots = wavenumbers.map(square);
  const divided = (valueAt: (z: Complex) => Complex): RadialKernel =>
    wavenumbers.map((wavenumber, wave) => ({
      wavenumber,
      weight: quotient(valueAt(roots[wave]), difference(roots[wave], roots[1 - wave])),
    }));
  const compliance = square(quotient(pressureWavenumber, shearWavenumber));
  const lessPressure = (z: Complex): Complex => difference(z, square(pressureWavenumber));
  const pressure = divided((z) => difference(difference(z, q), product(square(coupling), compliance)));
  return [
    shear,
    shearLess(solid, pressure),
    shearLess(
      solid,
      divided((z) => product(compliance, quotient(difference(z, q), z))),
    ),
    divided(() => product(coupling, compliance)),
    divided((z) => product(product(coupling, compliance), z)),
    divided(lessPressure),
    divided((z) => product(z, lessPressure(z))),
  ];
}
