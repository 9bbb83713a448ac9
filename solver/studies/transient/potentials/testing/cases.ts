/** Studies with known answers: classical series, closed forms, and exact fields whose own data are put on any shape. */
import { range, sumOf } from '../../../../numerics/arrays.ts';
import { erf, erfc, exponentialIntegral } from '../../../../numerics/special.ts';
import { circle, ELL, rectangle, SIDES } from '../../plane/testing.ts';
import { film, heated, held } from '../../testing/sketches.ts';
import {
  integral,
  known,
  PULSE,
  pulse,
  PULSE_SLOPE,
  SKEW,
  SQUARE,
  started,
  type Exact,
  type KnownCase,
  type Place,
} from './known.ts';
import { MOVING_CASES } from './moving-cases.ts';
import { roundBar, slab } from './series.ts';

function quench(biot: number, times: number[]): KnownCase {
  const bar = roundBar(biot);
  const conditions = [biot < Infinity ? film('bar', biot, 0) : held('bar', 0)];
  const probes: Place[] = [
    [0, 0],
    [0.9, 0],
    [0.6, 0.8],
    [0, 0.99999],
  ];
  const exact: Exact = (x, y, t) => [
    bar.at(Math.hypot(x, y), t),
    ...[x, y].map((part) => (-part * bar.slope(Math.hypot(x, y), t)) / (Math.hypot(x, y) || 1)),
  ];
  return known({ bodies: { bar: [circle(1), 'unit'] }, initialTemperature: 1, conditions, times }, probes, exact, (t) => ({
    'bodies.bar.meanTemperature': bar.mean(t),
    'boundaries.bar.heat': Math.PI * (bar.mean(t) - 1),
    'boundaries.bar.heatFlow': 2 * Math.PI * bar.slope(1, t),
    'boundaries.bar.maxTemperature': bar.at(1, t),
    'values.storedHeat': Math.PI * (bar.mean(t) - 1),
  }));
}

function block(): KnownCase {
  const [across, up] = [slab(Infinity), slab(2)];
  const sketch = {
    bodies: { block: [SQUARE, 'unit'] as const },
    boundaries: SIDES,
    initialTemperature: 1,
    conditions: [held('right', 0), film('top', 2, 0)],
    times: [0.01, 0.2],
  };
  const exact: Exact = (x, y, t) => [
    across.at(x, t) * up.at(y, t),
    ...(x > 0 ? [-across.slope(x, t) * up.at(y, t), -across.at(x, t) * up.slope(y, t)] : []),
  ];
  return known(
    sketch,
    [
      [0, 0],
      [0, 1],
      [0.9, 0.9],
      [1, 0.5],
      [0.3, 1],
    ],
    exact,
    (t) => ({
      'boundaries.right.heatFlow': across.slope(1, t) * up.mean(t),
      'boundaries.top.meanTemperature': across.mean(t) * up.at(1, t),
      'boundaries.left.minTemperature': across.at(0, t) * up.at(1, t),
      'values.storedHeat': across.mean(t) * up.mean(t) - 1,
    }),
  );
}

/** Duhamel's sum of a jump at 0.1, a jump back at 0.3 and a ramp from there. */
function switched(): KnownCase {
  const bar = roundBar(Infinity);
  const rise = (r: number, t: number): number => (t > 0 ? 1 - bar.at(r, t) : 0);
  const ramp = (r: number, t: number): number =>
    t > 0 ? integral((root) => 2 * root * (root < 0.01 ? 0 : rise(r, root * root)), 0, Math.sqrt(t), 6) : 0;
  const conditions = [
    held('bar', {
      table: [
        [0.1, 0],
        [0.1, 1],
        [0.3, 1],
        [0.3, 0],
        [0.6, 0.6],
      ],
    }),
  ];
  return known(
    { bodies: { bar: [circle(1), 'unit'] }, conditions, times: [0.11, 0.3, 0.5] },
    [
      [0, 0],
      [0.8, 0],
    ],
    (x, _, t) => [rise(x, t - 0.1) - rise(x, t - 0.3) + 2 * ramp(x, t - 0.3)],
  );
}

/** Two materials that meet at x = 0 through a resistance, with a wave that grows in both. */
function layered(resistance: number): KnownCase {
  const second = `exp(t)*(${1 + resistance}*cosh(x/2) + sinh(x/2)/4)`;
  const exact: Exact = (x, _, t) =>
    x < 0
      ? [1, -1, 0].map((factor) => factor * Math.exp(x + t))
      : [
          (1 + resistance) * Math.cosh(x / 2) + Math.sinh(x / 2) / 4,
          -4 * (1 + resistance) * Math.sinh(x / 2) - Math.cosh(x / 2),
          0,
        ].map((value) => value * Math.exp(t));
  const sketch = {
    materials: { quick: [8, 2] as const },
    bodies: { a: [rectangle([-1, 0], [0, 1]), 'unit'] as const, b: [SQUARE, 'quick'] as const },
    boundaries: { left: { x: -1 }, joint: { x: 0 }, right: { x: 1 } },
    initialTemperature: `x < 0 ? exp(x) : ${second.slice('exp(t)*'.length)}`,
    conditions: [
      heated('left', '-exp(t - 1)'),
      held('right', second),
      ...(resistance ? [{ on: 'joint', type: 'contact-resistance', value: resistance }] : []),
    ],
    times: [0.5],
  };
  return known(
    sketch,
    [
      [-0.5, 0.3],
      [0, 0.5],
      [0.4, 0.9],
    ],
    exact,
    (t) => ({ 'bodies.a.meanTemperature': Math.exp(t) * (1 - Math.exp(-1)) }),
  );
}

/** A straight heater from -1 to 1 along x, moved along x and y. */
function strip(speed: number): KnownCase {
  const shape = {
    type: 'polyline',
    points: [
      [-1, 0],
      [1, 0],
    ],
    translate: [`${speed}*t`, `${speed}*t`],
  };
  const exact: Exact = (x, y, t) => {
    const share = (offset: number, root: number): number => (erf((1 - offset) / (2 * root)) + erf((1 + offset) / (2 * root))) / 2;
    const along = (root: number, tau = t - root * root): number =>
      (share(x - speed * tau, root) * Math.exp(-((y - speed * tau) ** 2) / (4 * root * root)) * (1 + tau)) / Math.sqrt(Math.PI);
    return [integral(along, 0, Math.sqrt(t), 400)];
  };
  const probes: Place[] = [
    [0.3, 0],
    [1 + speed, speed],
    [speed, speed + 0.02],
    [speed / 2, speed / 2],
  ];
  return known(
    { background: 'unit', sources: [{ type: 'surface', shape, power: '2*(1 + t)' }], times: [1] },
    probes,
    exact,
    () => ({ 'values.storedHeat': 3 }),
  );
}

/** A source in an insulated square, by images. */
function boxedPoint(): KnownCase {
  const images = (at: number): number[] => range(9).flatMap((copy) => [2 * copy - 8 + at, 2 * copy - 8 - at]);
  const exact: Exact = (x, y, t) => [
    sumOf(images(0.3), (a) => sumOf(images(0.4), (b) => exponentialIntegral(((x - a) ** 2 + (y - b) ** 2) / (4 * t)))) /
      (4 * Math.PI),
  ];
  return known(
    { bodies: { block: [SQUARE, 'unit'] }, sources: [{ type: 'point', at: [0.3, 0.4], value: 1 }], times: [0.05, 0.4] },
    [
      [0, 0.5],
      [0.35, 0.4],
      [1, 1],
    ],
    exact,
    (t) => ({ 'bodies.block.meanTemperature': t }),
  );
}

export const KNOWN_CASES: Readonly<Record<string, () => KnownCase>> = {
  'a quenched bar': () => quench(5, [0.0025, 0.08, 0.8]),
  'a bar that is suddenly held cold': () => quench(Infinity, [1e-4, 0.1]),
  'a bar that cools over a thousand diffusion times': () => quench(1e-3, [10, 1000]),
  'a bar whose wall jumps and ramps': switched,
  'a block with mixed conditions': block,
  'bonded layers': () => layered(0),
  'layers with a contact resistance': () => layered(0.5),
  'a heater at rest': () => strip(0),
  'a fast heater': () => strip(30),
  'a point source in a box': boxedPoint,
  'an L with a hole and three kinds of wall': () =>
    known(
      {
        bodies: { ell: [ELL, 'unit'], hole: [circle(0.2, [0.5, 0.5])] },
        boundaries: { all: { body: 'ell' }, hole: { body: 'hole' }, notch: { x: 0 } },
        conditions: [
          film('all', 3, started(`${PULSE} + ${PULSE_SLOPE}/3`)),
          held('notch', started(PULSE)),
          heated('hole', started(PULSE_SLOPE)),
        ],
        times: [0.05, 0.5],
      },
      [
        [0.1, 0.1],
        [0.7, 0.5],
        [-0.5, 0.001],
      ],
      pulse,
    ),
  'a square hole in a background': () =>
    known(
      {
        background: 'unit',
        bodies: { hole: [rectangle([-1, -1], [0, 0])] },
        conditions: [held('hole', started(PULSE))],
        times: [0.1, 5],
      },
      [
        [0.05, 0.05],
        [0, -0.4],
        [2, 1],
      ],
      pulse,
    ),
  ...MOVING_CASES,
  'a volume source that is a shape times a signal': () =>
    known(
      {
        bodies: { block: [SQUARE, 'unit'] },
        sources: [{ type: 'volume', body: 'block', value: 'cos(pi*x)*(1 + pi^2*t)' }],
        times: [0.3],
      },
      [
        [0.2, 0.3],
        [0, 0.5],
      ],
      (x, _, t) => [t * Math.cos(Math.PI * x), t * Math.PI * Math.sin(Math.PI * x), 0],
    ),
  'a travelling volume source': () =>
    known(
      {
        bodies: { bar: [circle(1), 'unit'] },
        conditions: [held('bar', 't*sin(x - t)')],
        sources: [{ type: 'volume', body: 'bar', value: '(1 + t)*sin(x - t) - t*cos(x - t)' }],
        times: [0.5],
      },
      [[0.2, 0.3]],
      (x, _, t) => [t * Math.sin(x - t)],
    ),
  // Up to the heater, the flux along x is 1 - x in both layers, so the contact drops 0.5.
  'anisotropic layers with a heater and a contact resistance': () =>
    known(
      {
        materials: { skew: [SKEW, 1], plain: [1, 1] },
        bodies: { skew: [SQUARE, 'skew'], plain: [rectangle([-1, 0], [0, 1]), 'plain'] },
        boundaries: { joint: { x: 0 }, outside: { exposed: true } },
        conditions: [
          heated('outside', 'x > 0 ? nx*(x - 1 - 2*(x > 0.5)) + ny*(x/2 - 1 - (x > 0.5)) : nx*(x - 1) - ny'),
          { on: 'joint', type: 'contact-resistance', value: 0.5 },
        ],
        sources: [
          {
            type: 'surface',
            shape: {
              type: 'polyline',
              points: [
                [0.5, 0],
                [0.5, 1],
              ],
            },
            value: 2,
          },
        ],
        bodyResults: true,
        initialTemperature: 'x > 0 ? x^2/4 - y - max(0, x - 0.5) : 0.5 + x^2/2 - x - y',
        times: [0.2],
      },
      [
        [0.25, 0.3],
        [-0.5, 0.6],
      ],
      (x, y, t) => (x > 0 ? [t + (x * x) / 4 - y, 1 - x, 1 - x / 2] : [t + 0.5 + (x * x) / 2 - x - y, 1 - x, 1]),
      (t) => ({ 'values.storedHeat': 2 * t, 'bodies.skew.maxTemperature': t + 1 / 16, 'bodies.skew.meanHeatFlux': [1.5, 1.25] }),
    ),
  // The inverse conductivity's quadratic form at (3, 1) is 5, and the determinant is 1.
  'a point source in an anisotropic background': () =>
    known(
      { materials: { skew: [SKEW, 1] }, background: 'skew', sources: [{ type: 'point', at: [1, 1], value: '4*pi' }], times: [2] },
      [[4, 2]],
      (_, __, t) => [exponentialIntegral(5 / (4 * t))],
    ),
  'the hottest point of a block that cools': () =>
    known(
      {
        bodies: { block: [SQUARE, 'unit'] },
        conditions: [held('block', 0)],
        initialTemperature: 'sin(pi*x)*sin(2*pi*y)',
        bodyResults: true,
        times: [0.01],
      },
      [],
      () => [],
      (t) => ({ 'bodies.block.maxTemperature': Math.exp(-5 * Math.PI ** 2 * t), 'bodies.block.meanHeatFlux': [0, 0] }),
    ),
  'a floating wall': () => {
    const conditions = [{ on: 'bar', type: 'floating', heatFlow: '4*pi' }];
    return known(
      { bodies: { bar: [circle(1), 'unit'] }, initialTemperature: 'x^2 + y^2', conditions, times: [0.3] },
      [
        [0.2, 0.3],
        [1, 0],
      ],
      (x, y, t) => [x * x + y * y + 4 * t],
    );
  },
  'a heater across a block and out of it': () =>
    known(
      {
        bodies: { block: [SQUARE, 'unit'] },
        sources: [
          {
            type: 'surface',
            shape: {
              type: 'polyline',
              points: [
                [0.5, -1],
                [0.5, 2],
              ],
            },
            value: 1,
          },
        ],
        times: [0.01],
      },
      [
        [0.5, 0.5],
        [0.6, 0],
        [0.5, 1],
      ],
      (x, _, t) => [
        sumOf(
          [-0.5, 0.5, 1.5].map((at) => Math.abs(x - at)),
          (gap) => Math.sqrt(t / Math.PI) * Math.exp((-gap * gap) / (4 * t)) - (gap / 2) * erfc(gap / Math.sqrt(4 * t)),
        ),
      ],
    ),
  'a hot spot in a background': () =>
    known(
      { background: 'unit', initialTemperature: '300 + exp(-(x^2 + y^2))', times: [0.1, 3] },
      [
        [0, 0],
        [1, 0.5],
      ],
      (x, y, t) => [300 + Math.exp(-(x * x + y * y) / (1 + 4 * t)) / (1 + 4 * t)],
    ),
};
