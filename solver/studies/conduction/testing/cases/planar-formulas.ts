/** 2D heat under formulas with waves, kinks, jumps and narrow peaks. */
import { type KnownCase } from '../audit.ts';
import { atProbes, block, circle, contact, film, heat, heatFlux, series, temperature, under } from '../projects.ts';
import { SIDES, SQUARE, square } from './blocks.ts';

const { PI, sin, cos, sinh, cosh, sqrt, hypot, atan2 } = Math;

/** Poisson's integral for a disc whose rim is at the formula; `modes` are its cosine coefficients over the angle. */
function rimmed(
  name: string,
  formula: string,
  mean: number,
  mode: (order: number) => number,
  extras: Partial<KnownCase> = {},
): KnownCase {
  const probes = { middle: [0, 0], inner: [0.5, 0.3], outer: [0.9, 0.1] };
  return {
    name,
    uncertainty: 1e-13,
    project: heat(2, { bodies: { disc: [circle(1), 1] }, conditions: [temperature('disc', formula)], probes, tolerance: 1e-5 }),
    ...extras,
    truths: {
      ...atProbes(probes, (x, y) => ({
        temperature: mean + series(4000, (n) => mode(n) * hypot(x, y) ** n * cos(n * atan2(y, x))),
      })),
      'boundaries.disc.meanTemperature': mean,
      ...extras.truths,
    },
  };
}

function heatedPatch(name: string, formula: string, flow: number, mode: (order: number) => number): KnownCase {
  const probes = { middle: [0.5, 0.5], near: [0.3, 0.95] };
  const wave = (n: number, y: number): number =>
    (Math.exp(n * PI * (y - 1)) - Math.exp(-n * PI * (y + 1))) / (1 + Math.exp(-2 * n * PI));
  return {
    name,
    uncertainty: 1e-13,
    project: square({ conditions: [temperature('bottom', 0), heatFlux('top', formula)], probes, tolerance: 1e-5 }),
    truths: {
      ...atProbes(probes, (x, y) => ({
        temperature: (flow * y + series(2000, (n) => (mode(n) * cos(n * PI * x) * wave(n, y)) / (n * PI))) / 2,
      })),
      ...under('boundaries', { 'bottom.heatFlow': -flow, 'top.heatFlow': flow, 'top.meanTemperature': flow / 2 }),
    },
  };
}

function sineWave(name: string, tolerance: number, extras: Partial<KnownCase> = {}): KnownCase {
  const probes = {
    middle: [0.5, 0.5],
    face: [0.3, 1],
    under: [0.3, 1 - 1e-7],
    shallow: [0.71, 0.999],
    nearCorner: [1e-7, 1 - 1e-7],
    nearSide: [1 - 1e-4, 0.6],
  };
  const conditions = [temperature('plate', 0), temperature('top', 'sin(pi*x)')];
  const gradientAt = (x: number, y: number): number[] =>
    [cos(PI * x) * sinh(PI * y), sin(PI * x) * cosh(PI * y)].map((each) => (PI * each) / sinh(PI));
  return {
    name,
    ...extras,
    uncertainty: 2e-15,
    project: square({ conditions, tolerance, probes: { ...probes, corner: [1, 1] }, bodyResults: true }),
    truths: {
      ...atProbes(probes, (x, y) => ({
        temperature: (sin(PI * x) * sinh(PI * y)) / sinh(PI),
        temperatureGradient: gradientAt(x, y),
      })),
      ...under('probes.corner', { temperature: 0, temperatureGradient: null, heatFlux: null }),
      ...under('boundaries', {
        'top.heatFlow': 4 / Math.tanh(PI),
        'bottom.heatFlow': -4 / sinh(PI),
        'top.maxTemperature': 1,
        'top.meanTemperature': 2 / PI,
      }),
      ...under('bodies.plate', {
        meanTemperature: (2 * (cosh(PI) - 1)) / (PI * PI * sinh(PI)),
        peakHeatFlux: (2 * PI) / Math.tanh(PI),
      }),
    },
  };
}

export const PLANAR_FORMULAS: readonly KnownCase[] = [
  sineWave('a sine on one side, probed on and near the surface', 1e-6),
  sineWave('the sine at a tolerance of 0.5', 0.5),
  sineWave('the sine at a tolerance of 1e-8', 1e-8),
  sineWave('the sine at a tolerance of 1e-14', 1e-14, { status: 'tolerance-not-met', warning: /was not met/ }),
  rimmed('a rim with a kink', 'abs(atan2(y, x))', PI / 2, (n) => (2 * ((-1) ** n - 1)) / (PI * n * n), {
    truths: { 'boundaries.disc.minTemperature': 0 },
  }),
  rimmed('a rim with a jump inside a face', 'abs(atan2(y, x)) < 1 ? 1 : 0', 1 / PI, (n) => (2 * sin(n)) / (PI * n), {
    warning: /^$|infinite/,
  }),
  rimmed(
    'a rim with a narrow peak',
    'exp(-(atan2(y, x)/0.003)^2)',
    0.0015 / sqrt(PI),
    (n) => (0.003 / sqrt(PI)) * Math.exp(-((0.0015 * n) ** 2)),
    { truths: { 'boundaries.disc.maxTemperature': 1 } },
  ),
  rimmed('a rim with forty waves', '1 + cos(40*atan2(y, x))', 1, (n) => Number(n === 40), {
    truths: { 'boundaries.disc.maxTemperature': 2 },
  }),
  heatedPatch('a flux with a jump', 'x < 0.37 ? 1 : 0', 0.37, (n) => (2 * sin(0.37 * n * PI)) / (n * PI)),
  heatedPatch(
    'a flux on a narrow strip',
    'abs(x - 0.37) < 0.002 ? 1 : 0',
    0.004,
    (n) => (4 * cos(0.37 * n * PI) * sin(0.002 * n * PI)) / (n * PI),
  ),
  heatedPatch(
    'a flux with a narrow peak',
    'exp(-((x - 0.37)/0.001)^2)',
    0.001 * sqrt(PI),
    (n) => 0.002 * sqrt(PI) * cos(0.37 * n * PI) * Math.exp(-((0.0005 * n * PI) ** 2)),
  ),
  {
    name: 'touching sides at different temperatures',
    project: square({
      conditions: [temperature('plate', 0), temperature('top', 1)],
      probes: { middle: [0.5, 0.5], diagonal: [0.01, 0.99] },
    }),
    warning: /infinite/,
    uncertainty: 1e-13,
    truths: {
      'probes.middle.temperature': 0.25,
      'boundaries.top.heatFlow': null,
      'boundaries.left.heatFlow': null,
      'probes.diagonal.temperature': series(
        3000,
        (n) =>
          ((n % 2) * 4 * sin(0.01 * n * PI) * (Math.exp(-0.01 * n * PI) - Math.exp(-1.99 * n * PI))) /
          (n * PI * (1 - Math.exp(-2 * n * PI))),
      ),
      'boundaries.bottom.heatFlow': -series(40, (n) => ((n % 2) * 16) / (n * PI * sinh(n * PI))),
    },
  },
  {
    name: 'a film and a joint that vary along their faces',
    project: square({
      bodies: { plate: [SQUARE, 1], second: [block([0.5, 0], [1, 1]), 1] },
      boundaries: { ...SIDES, joint: { x: 0.5 } },
      // u = 10 + x in the first half, and 11 + x + y in the second.
      conditions: [
        temperature('left', 10),
        contact('joint', '1 + y'),
        film('right', '1 + y^2', '12 + y + 1/(1 + y^2)'),
        heatFlux('top', 'x > 0.5 ? 1 : 0'),
        heatFlux('bottom', 'x > 0.5 ? -1 : 0'),
      ],
      probes: { first: [0.2, 0.2], second: [0.8, 0.3] },
    }),
    truths: {
      'probes.first.temperature': 10.2,
      'probes.second.temperature': 12.1,
      'boundaries.right.heatFlow': 1,
      'boundaries.joint.minTemperature': 11.5,
    },
  },
];
