/**
 * A spherical cavity at the origin, by separation of variables. The waves are L = grad (z_n Y) / k, and Bohren and Huffman's M and N.
 * A pressure wave runs along z with Y = P_n; a shear wave runs along z and moves along x, with Y = P_n^1 cos(azimuth). Only tests use it.
 */
import type { Vector } from '../../../../model/model.ts';
import type { Complex } from '../../../../model/results.ts';
import { range, sumOf } from '../../../../numerics/arrays.ts';
import {
  complex,
  difference,
  exponential,
  modulus,
  NOUGHT,
  ONE,
  polar,
  product,
  quotient,
  square,
  squareRoot,
  stretched,
  sum,
  timesI,
} from '../../../../numerics/complex.ts';
import { addScaled, length } from '../../../../numerics/vector.ts';
import { PAIRS } from '../../../common/stiffness.ts';
import { besselJ, slopeOf, slowHankel, solveColumns } from './spherical.ts';

/** As in a project, in SI. */
export interface Material {
  readonly youngsModulus: number;
  readonly poissonsRatio: number;
  readonly density: number;
  readonly lossFactor?: number;
  readonly thermalExpansion?: number;
  readonly thermalConductivity?: number;
  readonly specificHeat?: number;
}

export interface Cavity {
  readonly material: Material;
  readonly radius: number;
  readonly omega: number;
  /** Of amplitude 1. */
  readonly wave?: 'pressure' | 'shear';
  readonly isHeld?: boolean;
  /** Neither goes with a shear wave. */
  readonly pressure?: number;
  readonly heatFlux?: number;
  readonly referenceTemperature?: number;
}

/** The parts along the radius, along the gradient of Y and across that; the temperature; and the same of the fluxes. */
type Radial = readonly Complex[];
type Mode = { readonly kind: 'L' | 'M' | 'N'; readonly k: Complex };

const total = (parts: readonly Complex[]): Complex => parts.reduce(sum, NOUGHT);

export class SphereSeries {
  private readonly cavity: Cavity;
  private readonly lame: Complex;
  private readonly shear: Complex;
  private readonly gamma: Complex;
  private readonly modes: readonly Mode[];
  /** For each order, for each mode. */
  private readonly amplitudes: readonly (readonly Complex[])[];
  private readonly incoming: readonly (readonly Complex[])[];

  constructor(cavity: Cavity) {
    const { material, omega, radius, referenceTemperature, wave } = cavity;
    const {
      youngsModulus,
      poissonsRatio: ratio,
      density,
      lossFactor = 0,
      thermalExpansion = 0,
      thermalConductivity = 1,
      specificHeat = 1,
    } = material;
    const modulusE = complex(youngsModulus, -youngsModulus * lossFactor);
    this.cavity = cavity;
    this.shear = stretched(modulusE, 0.5 / (1 + ratio));
    this.lame = stretched(this.shear, (2 * ratio) / (1 - 2 * ratio));
    this.gamma = stretched(modulusE, thermalExpansion / (1 - 2 * ratio));
    const along = sum(this.lame, stretched(this.shear, 2));
    const [pressure, shear] = [along, this.shear].map((each) => quotient(complex(density * omega ** 2), each));
    let roots = [pressure];
    if (referenceTemperature) {
      const q = complex(0, (omega * density * specificHeat) / thermalConductivity);
      const half = stretched(
        total([
          pressure,
          q,
          stretched(timesI(quotient(square(this.gamma), along)), (omega * referenceTemperature) / thermalConductivity),
        ]),
        0.5,
      );
      const split = squareRoot(difference(square(half), product(pressure, q)));
      const [larger] = [sum(half, split), difference(half, split)].sort((a, b) => modulus(b) - modulus(a));
      roots = [larger, quotient(product(pressure, q), larger)].sort((a, b) => a.im / modulus(a) - b.im / modulus(b));
    }
    this.modes = [
      ...roots.map((root): Mode => ({ kind: 'L', k: squareRoot(root) })),
      { kind: 'N', k: squareRoot(shear) },
      { kind: 'M', k: squareRoot(shear) },
    ];
    const orders = range(wave ? Math.ceil(2 * radius * modulus(squareRoot(shear))) + 12 : 1);
    this.incoming = orders.map((n) =>
      this.modes.map(({ kind }, index) => {
        const weight = polar(2 * n + 1, (Math.PI / 2) * (kind === 'M' ? n : n - 1));
        if (wave === 'shear') return n > 0 && kind !== 'L' ? stretched(weight, 1 / (n * (n + 1))) : NOUGHT;
        return wave && index === 0 ? weight : NOUGHT;
      }),
    );
    this.amplitudes = orders.map((n) => this.solveOrder(n));
  }

  private solveOrder(n: number): Complex[] {
    const { radius, isHeld, pressure = 0, heatFlux = 0, material, referenceTemperature } = this.cavity;
    const rows = [...(n === 0 ? [0] : [0, 1, 2]).map((row) => (isHeld ? row : row + 4)), ...(referenceTemperature ? [7] : [])];
    const loads: Record<number, number> = n === 0 ? { 4: -pressure, 7: -heatFlux / (material.thermalConductivity ?? 1) } : {};
    const falling = this.radialSum(n, radius, this.incoming[n], false);
    const columns = this.modes.slice(0, rows.length).map((mode) => this.radial(mode, n, radius, true));
    const found = solveColumns(
      columns.map((column) => rows.map((row) => column[row])),
      rows.map((row) => difference(complex(loads[row] ?? 0), falling[row])),
    );
    return this.modes.map((_, index) => found[index] ?? NOUGHT);
  }

  /** An outgoing wave is divided by exp(ik radius), which keeps a thin thermal skin in range. */
  private radial({ kind, k }: Mode, n: number, r: number, isOutgoing: boolean): Radial {
    const [x, degree, { material, omega, radius, referenceTemperature }] = [stretched(k, r), n * (n + 1), this.cavity];
    const valueOf = (order: number): Complex =>
      isOutgoing ? product(slowHankel(order, x), exponential(timesI(stretched(k, r - radius)))) : besselJ(order, x);
    const [z, slope] = [valueOf(n), slopeOf(valueOf, n, x)];
    const over = quotient(z, x);
    const overSlope = quotient(difference(slope, over), x);
    const bend = total([quotient(stretched(slope, -2), x), quotient(stretched(over, degree), x), stretched(z, -1)]);
    const [value, rate] = {
      L: [
        [slope, over, NOUGHT],
        [bend, overSlope, NOUGHT],
      ],
      N: [
        [stretched(over, degree), sum(over, slope), NOUGHT],
        [stretched(overSlope, degree), sum(overSlope, bend), NOUGHT],
      ],
      M: [
        [NOUGHT, NOUGHT, z],
        [NOUGHT, NOUGHT, slope],
      ],
    }[kind];
    // The equation of motion gives the temperature of a longitudinal wave.
    const stiff = product(sum(this.lame, stretched(this.shear, 2)), square(k));
    const warming =
      kind === 'L' && referenceTemperature
        ? quotient(difference(complex(material.density * omega ** 2), stiff), product(this.gamma, k))
        : NOUGHT;
    const isotropic = kind === 'L' ? stretched(product(z, sum(product(this.lame, k), product(this.gamma, warming))), -1) : NOUGHT;
    const sheared = (part: number, extra: Complex): Complex =>
      product(this.shear, sum(product(k, rate[part]), stretched(difference(extra, value[part]), 1 / r)));
    const normal = sum(isotropic, stretched(product(this.shear, product(k, rate[0])), 2));
    return [...value, product(warming, z), normal, sheared(1, value[0]), sheared(2, NOUGHT), product(product(warming, k), slope)];
  }

  private radialSum(n: number, r: number, amplitudes: readonly Complex[], isOutgoing: boolean): Radial {
    const parts = this.modes.flatMap((mode, index) =>
      modulus(amplitudes[index]) > 0 ? [this.radial(mode, n, r, isOutgoing).map((each) => product(each, amplitudes[index]))] : [],
    );
    return range(8).map((row) => total(parts.map((part) => part[row])));
  }

  /** The displacement and the temperature of radial parts, in a direction. */
  private inSpace([x, y, z]: Vector, radialOf: (n: number) => Radial): Complex[] {
    const [polarAngle, azimuth] = [Math.atan2(Math.hypot(x, y), z), Math.atan2(y, x)];
    const [cosine, sine, c, s] = [Math.cos(polarAngle), Math.sin(polarAngle), Math.cos(azimuth), Math.sin(azimuth)];
    const frame = [
      [sine * c, sine * s, cosine],
      [cosine * c, cosine * s, -sine],
      [-s, c, 0],
    ];
    const [legendre, slopes] = [
      [1, cosine],
      [0, 1],
    ];
    const terms = this.amplitudes.map((_, n) => {
      legendre.push(((2 * n + 3) * cosine * legendre[n + 1] - (n + 1) * legendre[n]) / (n + 2));
      slopes.push(slopes[n] + (2 * n + 3) * legendre[n + 1]);
      const [pi, tau] = [slopes[n], n * (n + 1) * legendre[n] - cosine * slopes[n]];
      const [harmonic, gradient, across] =
        this.cavity.wave === 'shear'
          ? [sine * pi * c, [tau * c, -pi * s], [pi * c, -tau * s]]
          : [legendre[n], [-sine * pi, 0], [0, 0]];
      const [radial, along, turning, temperature] = radialOf(n);
      const local = [
        stretched(radial, harmonic),
        ...[0, 1].map((axis) => sum(stretched(along, gradient[axis]), stretched(turning, across[axis]))),
      ];
      return [
        ...range(3).map((axis) => total(local.map((part, index) => stretched(part, frame[index][axis])))),
        stretched(temperature, harmonic),
      ];
    });
    return range(4).map((part) => total(terms.map((term) => term[part])));
  }

  /** The displacement, and then the temperature. */
  scattered(point: Vector): Complex[] {
    return this.inSpace(point, (n) => this.radialSum(n, length(point), this.amplitudes[n], true));
  }

  field(point: Vector): Complex[] {
    const { wave } = this.cavity;
    const mode = this.modes[wave === 'shear' ? this.modes.length - 1 : 0];
    const phase = exponential(timesI(stretched(mode.k, point[2])));
    const warming = timesI(
      quotient(this.radial(mode, 0, this.cavity.radius, false)[3], besselJ(0, stretched(mode.k, this.cavity.radius))),
    );
    const free =
      wave === 'shear'
        ? [ONE, NOUGHT, NOUGHT, NOUGHT]
        : wave
          ? [NOUGHT, NOUGHT, ONE, stretched(warming, -1)]
          : range(4).map(() => NOUGHT);
    return this.scattered(point).map((part, index) => sum(part, product(free[index], phase)));
  }

  /** By differences of the fourth order. */
  stress(point: Vector): Complex[] {
    const step = Math.min(1e-3 * this.cavity.radius, 0.01 / Math.max(...this.modes.map(({ k }) => modulus(k))));
    const slopes = range(3).map((axis) => {
      const direction: Vector = [Number(axis === 0), Number(axis === 1), Number(axis === 2)];
      const samples = [-2, -1, 1, 2].map((steps) => this.field(addScaled(point, direction, steps * step)));
      return range(3).map((part) =>
        total([1, -8, 8, -1].map((weight, index) => stretched(samples[index][part], weight / (12 * step)))),
      );
    });
    const isotropic = difference(
      product(this.lame, total(range(3).map((axis) => slopes[axis][axis]))),
      product(this.gamma, this.field(point)[3]),
    );
    return PAIRS.map(([i, j]) => sum(product(this.shear, sum(slopes[i][j], slopes[j][i])), i === j ? isotropic : NOUGHT));
  }

  farField(direction: Vector, isShear: boolean): Complex[] {
    const radialOf = (n: number): Radial => {
      const own = this.modes.map(({ kind, k }, index) =>
        (kind === 'L') === isShear
          ? NOUGHT
          : product(
              this.amplitudes[n][index],
              polar(1 / k.re, -k.re * this.cavity.radius - (Math.PI / 2) * (kind === 'M' ? n + 1 : n)),
            ),
      );
      return [...own, NOUGHT];
    };
    return this.inSpace(direction, radialOf).slice(0, 3);
  }

  /** Without loss or heat. */
  wavenumber(isShear: boolean): number {
    return this.modes[Number(isShear)].k.re;
  }

  /** That which the longitudinal or the shear wave carries away. */
  power(isShear: boolean): number {
    const { material, omega, wave } = this.cavity;
    const squares = sumOf(this.amplitudes.entries(), ([n, own]) => {
      const norm = ((4 * Math.PI) / (2 * n + 1)) * (wave === 'shear' ? (n * (n + 1)) / 2 : 1);
      return norm * (isShear ? n * (n + 1) * (modulus(own[1]) ** 2 + modulus(own[2]) ** 2) : modulus(own[0]) ** 2);
    });
    return (0.5 * material.density * omega ** 3 * squares) / this.wavenumber(isShear) ** 3;
  }

  crossSection(isShear: boolean): number {
    const { material, omega, wave } = this.cavity;
    return this.power(isShear) / ((0.5 * material.density * omega ** 3) / this.wavenumber(wave === 'shear'));
  }
}
