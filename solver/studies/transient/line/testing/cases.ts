/** Walls with closed forms (Carslaw and Jaeger's), and with fields that were chosen first and given their data. */
import { range, sumOf } from '../../../../numerics/arrays.ts';
import { findZero } from '../../../../numerics/roots.ts';
import { erf, erfc, erfcx, exponentialIntegral } from '../../../../numerics/special.ts';
import { film, heated, held } from '../../testing/sketches.ts';
import type { Case } from './walls.ts';

const { PI, sqrt, exp, sin, cos } = Math;
const series = (term: (n: number) => number, count = 4000): number => sumOf(range(count).toReversed(), (n) => term(n + 1));

/** Of a half-space with unit properties, under a unit flux from t = 0. */
const underFlux = (x: number, t: number): number =>
  t > 0 ? 2 * sqrt(t / PI) * exp((-x * x) / (4 * t)) - x * erfc(x / (2 * sqrt(t))) : 0;
/** The same, at a surface temperature that rises as t. */
const underRamp = (x: number, t: number): number =>
  t > 0 ? (t + (x * x) / 2) * erfc(x / (2 * sqrt(t))) - x * sqrt(t / PI) * exp((-x * x) / (4 * t)) : 0;

/** By the trapezoidal rule on Bessel's integral. */
const bessel = (order: number, x: number): number =>
  sumOf(range(200), (k) => cos((order * PI * (k + 0.5)) / 200 - x * sin((PI * (k + 0.5)) / 200))) / 200;
const BESSEL_ROOTS = range(40).map((n) => range(6).reduce((x) => x + bessel(0, x) / bessel(1, x), PI * (n + 0.75)));

const HALF_SPACE = { layers: [[-1, 0]], background: [1, 1], ends: { wall: 0 } } as const;
const ballCentre = (t: number): number => series((n) => -2 * (-1) ** n * exp(-((n * PI) ** 2) * t));

export const WALL_CASES: Readonly<Record<string, Case>> = {
  'a slab after a shock': {
    sketch: {
      layers: [[0, 1, 1, 1]],
      ends: { wall: { exposed: true } },
      initialTemperature: 300,
      conditions: [held('wall', 400)],
      times: [1e-4, 0.02, 0.3],
      probes: { near: 0.01, middle: 0.5 },
    },
    truths: {
      'probes.near.temperature': (t) =>
        400 - series((n) => (n % 2) * (400 / (n * PI)) * sin(n * PI * 0.01) * exp(-((n * PI) ** 2) * t)),
      'probes.near.heatFlux': (t) => series((n) => (n % 2) * 400 * cos(n * PI * 0.01) * exp(-((n * PI) ** 2) * t)),
      'boundaries.wall.heatFlow': (t) => series((n) => (n % 2) * 800 * exp(-((n * PI) ** 2) * t)),
      'boundaries.wall.heat': (t) => 100 - series((n) => (n % 2) * (800 / (n * PI) ** 2) * exp(-((n * PI) ** 2) * t)),
      'bodies.b0.meanTemperature': (t) => 400 - series((n) => (n % 2) * (800 / (n * PI) ** 2) * exp(-((n * PI) ** 2) * t)),
    },
  },
  'a rod in a bath': {
    sketch: {
      symmetry: 'cylindrical',
      layers: [[0, 0.05, 30, 4.5e6]],
      ends: { wall: 0.05 },
      initialTemperature: 1100,
      conditions: [held('wall', 300)],
      times: [4, 30, 300],
      probes: { core: 0, under: 0.045 },
    },
    truths: {
      'probes.core.temperature': (t) =>
        300 + 1600 * sumOf(BESSEL_ROOTS, (root) => exp((-root * root * t) / 375) / (root * bessel(1, root))),
      'probes.under.temperature': (t) =>
        300 +
        1600 * sumOf(BESSEL_ROOTS, (root) => (exp((-root * root * t) / 375) * bessel(0, 0.9 * root)) / (root * bessel(1, root))),
      'boundaries.wall.heatFlow': (t) => -4 * PI * 30 * 800 * sumOf(BESSEL_ROOTS, (root) => exp((-root * root * t) / 375)),
    },
  },
  'a ball, and when its centre is half cooled': {
    sketch: {
      symmetry: 'spherical',
      layers: [[0, 1, 1, 1]],
      ends: { wall: 1 },
      initialTemperature: 1,
      conditions: [held('wall', 0)],
      times: [0.01, 0.5],
      probes: { core: 0 },
      events: { half: { probe: 'core', temperature: 0.5 } },
    },
    truths: {
      'probes.core.temperature': ballCentre,
      'values.storedHeat': (t) => -(4 * PI) / 3 + (8 / PI) * series((n) => exp(-((n * PI) ** 2) * t) / n ** 2),
      'events.half.time': findZero((t) => ballCentre(t) - 0.5, 0.01, 0.5),
    },
  },
  'a half-space behind a film': {
    sketch: { ...HALF_SPACE, layers: [[-100, 0]], conditions: [film('wall', 5, 1)], times: [0.001, 1, 100], probes: { deep: 0.3 } },
    truths: {
      'boundaries.wall.meanTemperature': (t) => 1 - erfcx(5 * sqrt(t)),
      'probes.deep.temperature': (t) => erfc(0.15 / sqrt(t)) - exp(-0.0225 / t) * erfcx(0.15 / sqrt(t) + 5 * sqrt(t)),
    },
  },
  'a pulse of flux, and the peak that it makes': {
    sketch: {
      ...HALF_SPACE,
      conditions: [heated('wall', 't < 0.5 ? 1 : 0')],
      times: [0.5, 0.501, 3],
      probes: { deep: 1, skin: 0 },
      events: { top: { probe: 'deep', peak: true }, corner: { probe: 'skin', peak: true } },
    },
    truths: {
      'probes.deep.temperature': (t) => underFlux(1, t) - underFlux(1, t - 0.5),
      'boundaries.wall.heatFlow': (t) => Number(t <= 0.5),
      'events.top.time': findZero((t) => exp(-0.25 / t) / sqrt(t) - exp(-0.25 / (t - 0.5)) / sqrt(t - 0.5), 0.51, 3),
      'events.corner.time': 0.5,
      'events.corner.temperature': underFlux(0, 0.5),
    },
  },
  'a table of temperatures': {
    sketch: {
      ...HALF_SPACE,
      conditions: [
        held('wall', {
          table: [
            [0, 0],
            [1, 2],
            [2, 2],
            [2, 0],
          ],
        }),
      ],
      times: [1.5, 2, 4],
      probes: { deep: 0.5 },
    },
    truths: {
      'probes.deep.temperature': (t) => 2 * (underRamp(0.5, t) - underRamp(0.5, t - 1) - (t > 2 ? erfc(0.25 / sqrt(t - 2)) : 0)),
    },
  },
  'copper that touches wool': {
    sketch: {
      layers: [
        [-9, 0, 400, 3.4e6],
        [0, 9, 0.04, 3e4],
      ],
      initialTemperature: 'x < 0 ? 400 : 300',
      times: [1, 600],
      probes: { joint: 0, wool: 0.001 },
    },
    truths: { 'probes.wool.temperature': (t) => 300 + (100 / (1 + sqrt(1200 / 1.36e9))) * erfc(0.0005 / sqrt((0.04 * t) / 3e4)) },
  },
  'a contact resistance': {
    sketch: {
      layers: [
        [-30, 0, 1, 1],
        [0, 30, 1, 1],
      ],
      ends: { joint: 0 },
      initialTemperature: 'x < 0 ? 1 : -1',
      conditions: [{ on: 'joint', type: 'contact-resistance', value: 0.5 }],
      times: [0.01, 2],
      probes: { joint: 0 },
    },
    truths: { 'probes.joint.temperature': (t) => -erfcx(4 * sqrt(t)), 'probes.joint.heatFlux': (t) => 4 * erfcx(4 * sqrt(t)) },
  },
  'a foil on a thick wall, long after it has settled': {
    sketch: {
      layers: [
        [0, 1e-5, 200, 2.4e6],
        [1e-5, 0.1, 0.04, 3e4],
        [0.1, 0.3, 2, 2e6],
      ],
      ends: { inside: 0, outside: 0.3 },
      initialTemperature: 280,
      conditions: [film('inside', 8, 293), film('outside', 25, 263)],
      times: [1e8],
      probes: { foil: 5e-6 },
    },
    truths: {
      'probes.foil.heatFlux': () => 30 / (0.165 + 5e-8 + 0.09999 / 0.04 + 0.1),
      'boundaries.outside.heatFlow': () => -30 / (0.165 + 5e-8 + 0.09999 / 0.04 + 0.1),
    },
  },
  'a line source': {
    sketch: {
      symmetry: 'cylindrical',
      layers: [],
      background: [2, 4],
      sources: [{ type: 'point', at: 0, value: 40 }],
      times: [0.1, 50],
      probes: { near: 0.075 },
    },
    truths: {
      'probes.near.temperature': (t) => (5 / PI) * exponentialIntegral(0.075 ** 2 / (2 * t)),
      'values.storedHeat': (t) => 40 * t,
    },
  },
  'a point source': {
    sketch: {
      symmetry: 'spherical',
      layers: [[0, 0.5, 1, 1]],
      background: [1, 1],
      sources: [{ type: 'point', at: 0, value: 1 }],
      times: [0.1, 5],
      probes: { near: 0.2, far: 1 },
    },
    truths: {
      'probes.near.temperature': (t) => erfc(0.1 / sqrt(t)) / (0.8 * PI),
      'probes.far.temperature': (t) => erfc(0.5 / sqrt(t)) / (4 * PI),
    },
  },
  'a heater that passes through a layer': {
    sketch: {
      layers: [[1, 2, 1, 1]],
      background: [1, 1],
      sources: [{ type: 'surface', shape: { type: 'interval', min: '3*t', max: '3*t' }, value: 1 }],
      times: [0.5, 1],
      probes: { wake: 1.2 },
    },
    truths: { 'probes.wake.temperature': (t) => travelling(1.2 - 3 * t, 3, t), 'values.storedHeat': (t) => t },
  },
  'a wall that advances into a half-space': {
    sketch: { ...HALF_SPACE, layers: [[-50, '2*t']], conditions: [held('wall', 1)], times: [0.1, 1], probes: { ahead: 2.1 } },
    truths: {
      'probes.ahead.temperature': (t) =>
        (erfc(2.1 / (2 * sqrt(t))) + exp(-2 * (2.1 - 2 * t)) * erfc((2.1 - 4 * t) / (2 * sqrt(t)))) / 2,
    },
  },
  'a wall that recedes like the root of time': {
    sketch: {
      ...HALF_SPACE,
      layers: [[-50, '-sqrt(t)']],
      conditions: [held('wall', 1)],
      times: [0.1, 1],
      probes: { behind: -0.2 },
    },
    truths: {
      'probes.behind.temperature': (t) => erfc(-0.1 / sqrt(t)) / erfc(-0.5),
      'boundaries.wall.heat': (t) => (2 * sqrt(t / PI) * exp(-0.25)) / erfc(-0.5),
    },
  },
  'a shell whose ends swing, with a changing film': {
    sketch: {
      symmetry: 'spherical',
      layers: [['0.5 + 0.2*sin(5*t)', '1.5 - 0.3*t', 2, 2]],
      ends: { inner: 0.5, outer: 1.5 },
      parameters: { u: 'exp(-4*t)*sin(2*x)/x + x^2 + 6*t', slope: 'exp(-4*t)*(2*cos(2*x)/x - sin(2*x)/x^2) + 2*x' },
      initialTemperature: 'sin(2*x)/x + x^2',
      conditions: [heated('inner', '2*nx*slope'), film('outer', '1 + t', 'u + 2*nx*slope/(1 + t)')],
      times: [0.3, 1],
      probes: { middle: 1 },
    },
    truths: {
      'probes.middle.temperature': (t) => exp(-4 * t) * sin(2) + 1 + 6 * t,
      'probes.middle.heatFlux': (t) => -2 * (exp(-4 * t) * (2 * cos(2) - sin(2)) + 2),
    },
  },
  'a pipe whose bore grows': {
    sketch: {
      symmetry: 'cylindrical',
      layers: [['0.1 + 0.5*t', 1, 1, 1]],
      ends: { wall: { exposed: true } },
      initialTemperature: 'exp(-x^2/0.4)/0.1',
      conditions: [held('wall', 'exp(-x^2/(4*t + 0.4))/(t + 0.1)')],
      times: [0.2, 1],
      probes: { middle: 0.8 },
    },
    truths: { 'probes.middle.temperature': (t) => exp(-0.16 / (t + 0.1)) / (t + 0.1) },
  },
  'an even source in an insulated ball': {
    sketch: {
      symmetry: 'spherical',
      layers: [[0, 1, 3, 2]],
      sources: [{ type: 'volume', body: 'b0', value: 'cos(t)' }],
      times: [1, 20],
      probes: { core: 0 },
    },
    truths: { 'probes.core.temperature': (t) => sin(t) / 2, 'values.storedHeat': (t) => ((4 * PI) / 3) * sin(t) },
  },
  'an even source between cold walls': {
    sketch: {
      layers: [[0, 1, 1, 1]],
      ends: { wall: { exposed: true } },
      conditions: [held('wall', 0)],
      sources: [{ type: 'volume', body: 'b0', value: 8 }],
      bodyResults: true,
      times: [0.05, 100],
    },
    truths: {
      'bodies.b0.maxTemperature': (t) =>
        1 - series((n) => (n % 2) * (32 / (n * PI) ** 3) * sin((n * PI) / 2) * exp(-((n * PI) ** 2) * t)),
    },
  },
  'a source that varies in space and time': {
    sketch: {
      layers: [[0, 1, 1, 1]],
      sources: [{ type: 'volume', body: 'b0', value: 'cos(pi*x)*(3*cos(3*t) + pi^2*sin(3*t))' }],
      times: [0.2, 2],
      probes: { off: 0.2 },
    },
    truths: { 'probes.off.temperature': (t) => cos(0.2 * PI) * sin(3 * t) },
  },
  'a source in half of a layer': {
    sketch: {
      layers: [[-20, 20, 1, 1]],
      sources: [{ type: 'volume', body: 'b0', value: 'x < 0.3 ? 2 : 0' }],
      times: [0.2, 2],
      probes: { off: 0.5 },
    },
    truths: { 'probes.off.temperature': (t) => underRamp(0.2, t) },
  },
  'a hot band in ground with a gradient': {
    sketch: {
      layers: [],
      background: [1, 1],
      initialTemperature: '300 + 0.03*x + (abs(x) < 0.5 ? 10 : 0)',
      times: [0.01, 4],
      probes: { off: 0.6 },
    },
    truths: {
      'probes.off.temperature': (t) => 300.018 + 5 * (erf(0.55 / sqrt(t)) - erf(0.05 / sqrt(t))),
      'values.storedHeat': () => 0,
    },
  },
  'a floating hole that is fed': {
    sketch: {
      ...HALF_SPACE,
      ends: { wall: { body: 'b0' } },
      conditions: [{ on: 'wall', type: 'floating', heatFlow: 2 }],
      times: [1],
      probes: { left: -1.5 },
    },
    truths: { 'probes.left.temperature': (t) => underFlux(0.5, t), 'boundaries.wall.heat': (t) => 2 * t },
  },
  'a brief pulse in a long run': {
    sketch: {
      layers: [[0, 1, 1, 1]],
      ends: { wall: 0 },
      conditions: [heated('wall', 'exp(-((t - 370)/0.2)^2)')],
      times: [1000],
      probes: { back: 1 },
    },
    truths: { 'probes.back.temperature': () => 0.2 * sqrt(PI) },
  },
  'a wall that cools from its steady state': {
    sketch: {
      layers: [[0, 1, 1, 1]],
      ends: { left: 0, right: 1 },
      earlier: { name: 'before', type: 'steady-heat', conditions: [held('left', 0), held('right', 1)] },
      initialTemperature: { study: 'before' },
      conditions: [held('left', 0), held('right', 0)],
      times: [0.01, 0.1],
      probes: { off: 0.8 },
    },
    truths: {
      'probes.off.temperature': (t) => series((n) => ((-2 * (-1) ** n) / (n * PI)) * sin(0.8 * n * PI) * exp(-((n * PI) ** 2) * t)),
    },
  },
  'a second stage after a first': {
    sketch: {
      ...HALF_SPACE,
      earlier: { name: 'before', type: 'transient-heat', initialTemperature: 0, times: [1], conditions: [heated('wall', 1)] },
      initialTemperature: { study: 'before' },
      times: [0.1, 1],
      probes: { deep: 0.5 },
    },
    truths: { 'probes.deep.temperature': (t) => underFlux(0.5, 1 + t) - underFlux(0.5, t) },
  },
};

/** At a distance ahead of a unit plane source that has moved at this speed since t = 0. */
function travelling(ahead: number, speed: number, t: number): number {
  const [near, drift] = [Math.abs(ahead) / (2 * sqrt(t)), (speed * sqrt(t)) / 2];
  const decay = (speed * Math.abs(ahead)) / 2;
  return (exp((-speed * ahead) / 2) * (exp(-decay) * erfc(near - drift) - exp(decay) * erfc(near + drift))) / (2 * speed);
}
