/** The paper's examples, with their data corrected, and three jobs of engineering. */
import type { SteppedResult } from '../../../../model/datasets.ts';
import { range } from '../../../../numerics/arrays.ts';
import { circle, solverFor } from '../../plane/testing.ts';
import type { Sketch } from '../../testing/sketches.ts';

export const DISC = { part: [circle(1), 'unit'] } as const;

/** exp(-z) I1(z) at z = 1 / (2 t): the trapezoidal rule on its integral, and for large z its asymptotic series. */
const SCALED_BESSEL = `(t < 0.005 ? sqrt(t/pi)*(1 - 0.75*t - 15/32*t^2 - 105/128*t^3) : (${range(32)
  .map((node) => Math.cos((Math.PI * (node + 0.5)) / 32))
  .map((cosine) => `(${cosine})*exp((${cosine - 1})/(2*t))`)
  .join('+')})/32)`;

/** Example 2. The density is cos(theta), and the wall's temperature cos(theta) exp(-z) (I0(z) + I1(z)) / 2. */
export const COSINE_FLUX: Job = {
  sketch: {
    bodies: DISC,
    times: [0.01, 1, 25],
    conditions: [{ on: 'part', type: 'heat-flux', value: `x*(1 - ${SCALED_BESSEL})/2` }],
    probes: { wall: [1, 0] },
  },
  temperatures: [[0.0562773752702], [0.400728036817], [0.495049586233]],
};

export interface Job {
  readonly sketch: Sketch;
  /** By time, then by probe. */
  readonly temperatures: readonly (readonly number[])[];
}

/** From the Bessel series. */
export const QUENCH: Job = {
  sketch: {
    bodies: { bar: [circle(0.05), 'steel'] },
    materials: { steel: [30, 4.5e6] },
    initialTemperature: 850,
    times: [1, 30, 300],
    conditions: [{ on: 'bar', type: 'convection', coefficient: 3000, ambient: 40 }],
    probes: { core: [0, 0], under: [0.045, 0], surface: [0.05, 0] },
    events: { cooled: { probe: 'core', temperature: 500 } },
  },
  temperatures: [
    [850, 828.434758188, 655.223060171],
    [821.357024972, 387.829550031, 273.729668343],
    [91.2604727526, 57.7010841894, 51.7780306037],
  ],
};

/** From the closed form of its Laplace transform, inverted numerically. */
export const BOREHOLE: Job = {
  sketch: {
    bodies: { hole: [circle(0.075)] },
    materials: { rock: [2.5, 2.4e6] },
    background: 'rock',
    initialTemperature: 9,
    times: [3600, 86_400, 2_592_000],
    conditions: [{ on: 'hole', type: 'heat-flux', value: '40/(2*pi*0.075)' }],
    probes: { wall: [0.075, 0], ground: [0.3, 0] },
  },
  temperatures: [
    [10.7558061499, 9.00383764938],
    [13.7320697079, 10.4124266675],
    [17.9013968508, 14.3792661346],
  ],
};

/** From fundamental solutions in the Laplace domain, good to 1e-5 K. */
export const COOLED_SECTION: Job = {
  sketch: {
    bodies: { gas: [{ type: 'ellipse', center: [0, 0], radii: [0.05, 0.03] }, 'alloy'], bore: [circle(0.01, [-0.015, 0.005])] },
    materials: { alloy: [25, 3.5e6] },
    initialTemperature: 30,
    times: [15, 120],
    conditions: [
      { on: 'gas', type: 'convection', coefficient: 400, ambient: 600 },
      { on: 'bore', type: 'convection', coefficient: 2000, ambient: 50 },
    ],
    probes: { right: [0.05, 0], left: [-0.05, 0], top: [0, 0.03], bore: [-0.005, 0.005] },
  },
  temperatures: [
    [146.93891, 147.53916, 129.39291, 43.3602],
    [358.99763, 327.56578, 282.84599, 152.21194],
  ],
};

const PULSE = '(exp(-(x^2+y^2)/(4*(t+1e-30)))/(t+1e-30))';

/** Example 3, whose field is exp(-r^2 / 4t) / t, with a film that is positive. */
export const VARYING_FILM: Job = {
  sketch: {
    bodies: { part: [{ type: 'ellipse', center: [2, 0], radii: [1, 0.5] }, 'unit'] },
    times: [0.25, 1.5625],
    conditions: [
      {
        on: 'part',
        type: 'convection',
        coefficient: '(4-x)/(1+t)',
        ambient: `${PULSE}*(1 - (x*nx + y*ny)*(1+t)/(2*(t+1e-30)*(4-x)))`,
      },
    ],
    probes: { near: [1, 0], centre: [2, 0], top: [2, 0.5], far: [3, 0] },
  },
  temperatures: [0.25, 1.5625].map((t) => [1, 4, 4.25, 9].map((square) => Math.exp(-square / (4 * t)) / t)),
};

/** Example 4, whose field is r^2 + 4t. */
export const UNEVEN_START: Job = {
  sketch: {
    bodies: DISC,
    initialTemperature: 'x^2+y^2',
    times: [0.01, 0.25, 1],
    conditions: [{ on: 'part', type: 'heat-flux', value: 2 }],
    probes: { centre: [0, 0], half: [0.5, 0], rim: [1, 0] },
  },
  temperatures: [0.01, 0.25, 1].map((t) => [0, 0.25, 1].map((square) => square + 4 * t)),
};

export const solveSketch = solverFor('spline-galerkin');

/** The true and the reported error of each probe's temperature at each time. */
export const missesOf = ({ steps }: SteppedResult, { temperatures }: Job): { miss: number; error: number }[] =>
  steps!.flatMap(({ probes }, step) =>
    Object.values(probes).map(({ temperature: { value, error } }, probe) => ({
      miss: Math.abs(Number(value) - temperatures[step][probe]),
      error,
    })),
  );
