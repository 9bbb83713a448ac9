/** Bounded 2D heat problems with closed forms. */
import { type KnownCase, withSettings } from '../audit.ts';
import { atProbes, block, circle, contact, film, heat, heatFlux, series, temperature, under } from '../projects.ts';
import { ENDS, SIDES, SQUARE, square } from './blocks.ts';

const { PI, sin, cosh, log, sqrt } = Math;

/** Two layers, a joint and a film in series. */
function wall(name: string, first: number, second: number, joint: number, coefficient: number, split = 0.4): KnownCase {
  const flux = 100 / (split / first + joint + (1 - split) / second + 1 / coefficient);
  const probes = { first: [split / 2, 0.3], joint: [split, 0.5], second: [(1 + split) / 2, 0.9], face: [1, 0.5] };
  const at = (x: number): number => 400 - flux * (x < split ? x / first : split / first + joint + (x - split) / second);
  return {
    name,
    project: square({
      bodies: { first: [block([0, 0], [split, 1]), first], second: [block([split, 0], [1, 1]), second] },
      boundaries: { ...SIDES, joint: { x: split } },
      conditions: [temperature('left', 400), film('right', coefficient, 300), contact('joint', joint)],
      probes,
      bodyResults: true,
    }),
    truths: {
      ...atProbes(probes, (x) => ({
        temperature: at(x),
        heatFlux: [flux, 0],
        temperatureGradient: [-flux / (x < split ? first : second), 0],
      })),
      ...under('boundaries', { 'left.heatFlow': flux, 'right.heatFlow': -flux, 'top.heatFlow': 0, 'joint.heatFlow': 0 }),
      ...under('boundaries', {
        'joint.meanTemperature': at(split),
        'joint.maxTemperature': at(split),
        'top.minTemperature': at(1),
      }),
      ...under('bodies.second', {
        meanTemperature: at((1 + split) / 2),
        maxTemperature: at(split),
        meanHeatFlux: [flux, 0],
        peakHeatFlux: flux,
      }),
      'values.heatBalance': 0,
    },
  };
}

/** A heated rod, a joint, a sleeve and a film. */
function rod(name: string, size: number, shift: number, sleeve = 2): KnownCase {
  const [source, center] = [40 / size ** 2, [shift, -shift]];
  const flow = 40 * PI;
  const skin = 300 + flow / (2 * PI * sleeve * 5);
  const rim = skin + (flow * log(sleeve)) / (2 * PI * 7) + (flow * 0.1) / (2 * PI);
  return {
    name,
    project: heat(2, {
      bodies: { sleeve: [circle(sleeve * size, center), 7], core: [circle(size, center), 2] },
      conditions: [film('sleeve', 5 / size, 300), contact('core', 0.1 * size)],
      sources: [{ type: 'volume', body: 'core', value: source }],
      probes: { axis: center, rim: [shift + 0.6 * size, 0.8 * size - shift] },
      bodyResults: true,
    }),
    uncertainty: 1e-15 * (1 + shift / size),
    truths: {
      ...under('probes', { 'axis.temperature': rim + 5, 'rim.temperature': rim, 'rim.heatFlux': [12 / size, 16 / size] }),
      ...under('boundaries.sleeve', { heatFlow: -flow, meanTemperature: skin, minTemperature: skin }),
      ...under('bodies.core', {
        meanTemperature: rim + 2.5,
        maxTemperature: rim + 5,
        meanHeatFlux: [0, 0],
        peakHeatFlux: 20 / size,
      }),
    },
  };
}

/** By Keller's duality, a square of four quarters, with opposite ones alike, conducts like their geometric mean. */
function checkerboard(contrast: number, tolerance: number): KnownCase {
  return {
    name: `a checkerboard of contrast ${contrast}`,
    project: square({
      bodies: { plate: [SQUARE, 1], first: [block([0, 0], [0.5, 0.5]), contrast], second: [block([0.5, 0.5], [1, 1]), contrast] },
      conditions: ENDS,
      probes: { junction: [0.5, 0.5] },
      tolerance,
    }),
    truths: {
      'boundaries.left.heatFlow': 100 * sqrt(contrast),
      'probes.junction.temperature': 350,
      'probes.junction.heatFlux': null,
    },
  };
}

function eccentric(gap: number): KnownCase {
  const offset = 0.5 - gap;
  return {
    name: `a bore ${gap} from the rim`,
    uncertainty: 1e-15 / gap,
    project: heat(2, {
      bodies: { disc: [circle(1), 3], bore: [circle(0.5, [0.6 * offset, 0.8 * offset])] },
      conditions: [temperature('disc', 0), temperature('bore', 1)],
    }),
    truths: { 'boundaries.bore.heatFlow': (6 * PI) / Math.acosh(1.25 - offset ** 2) },
  };
}

const uniform = (name: string, value: number, conditions: object[]): KnownCase => ({
  name,
  project: square({ conditions, probes: { middle: [0.4, 0.5] }, bodyResults: true }),
  truths: {
    'probes.middle.temperature': value,
    'probes.middle.heatFlux': [0, 0],
    'boundaries.left.heatFlow': 0,
    'bodies.plate.peakHeatFlux': 0,
  },
});

const TENSOR = [
  [5, 2],
  [2, 1],
];
const TORSION = 1 / 8 - (4 / PI ** 3) * series(20, (n) => (-1) ** (n + 1) / ((2 * n - 1) ** 3 * cosh(((2 * n - 1) * PI) / 2)));

export const PLANAR_HEAT: readonly KnownCase[] = [
  wall('a wall of two layers', 3, 0.5, 0.2, 10),
  wall('a wall with a perfect joint', 3, 0.5, 0, 10),
  // Rounding leaves few digits of the flux where the temperature hardly varies.
  ...[
    wall('a wall of contrast 1e8', 1e4, 1e-4, 0, 10),
    wall('a wall of contrast 1e-8', 1e-4, 1e4, 0, 10),
    wall('a wall with a Biot number of 1e-7', 400, 200, 0, 2e-5),
    wall('a wall with a Biot number of 1e9', 1, 2, 0, 1e9),
  ].map((known) => withSettings(known, { tolerance: 1e-3 })),
  wall('a wall with a joint of 1e-10', 1, 2, 1e-10, 10),
  wall('a wall with a joint of 1e6', 1, 2, 1e6, 10),
  wall('a wall with a layer of 1e-4', 1e-3, 2, 0, 10, 1e-4),
  rod('a heated rod in a sleeve', 1, 0),
  rod('the rod in micrometres', 1e-6, 0),
  rod('the rod in kilometres', 1e3, 0),
  rod('the rod far from the origin', 0.01, 100),
  rod('the rod in a sleeve of 1e-3', 1, 0, 1.001),
  checkerboard(4, 1e-5),
  checkerboard(100, 1e-3),
  eccentric(1e-2),
  eccentric(1e-5),
  uniform('one temperature all round', 300, [temperature('plate', 300)]),
  uniform('one film and no load', 300, [film('left', 10, 300)]),
  uniform('all zero', 0, [temperature('left', 0)]),
  {
    name: 'a heated square',
    project: square({
      conditions: [temperature('plate', 0)],
      sources: [{ type: 'volume', body: 'plate', value: 2 }],
      bodyResults: true,
      tolerance: 1e-5,
    }),
    uncertainty: 1e-10,
    truths: {
      'bodies.plate.maxTemperature': TORSION,
      'boundaries.left.heatFlow': -0.5,
      'bodies.plate.meanTemperature': 1 / 12 - (16 / PI ** 5) * series(2000, (n) => ((n % 2) * Math.tanh((n * PI) / 2)) / n ** 5),
      'bodies.plate.peakHeatFlux': 1 - (8 / PI ** 2) * series(40, (n) => (n % 2) / (n * n * cosh((n * PI) / 2))),
    },
  },
  {
    name: 'a point source near a fixed rim',
    project: heat(2, {
      bodies: { disc: [circle(1), 2] },
      conditions: [temperature('disc', 300)],
      sources: [{ type: 'point', at: [0.999, 0], value: 4 * PI }],
      probes: { middle: [0, 0], near: [0.99, 0] },
      bodyResults: true,
    }),
    warning: /infinite/,
    uncertainty: 1e-14,
    truths: {
      'probes.middle.temperature': 300 - log(0.999),
      'probes.near.temperature': 300 + log((1 - 0.999 * 0.99) / 0.009),
      'boundaries.disc.heatFlow': -4 * PI,
      ...under('bodies.disc', { meanTemperature: 300 + (1 - 0.999 ** 2) / 2, maxTemperature: null, peakHeatFlux: null }),
    },
  },
  {
    // u = 300 + 3 x - y, whose flux is -(13, 5).
    name: 'an anisotropic plate',
    warning: /^$|infinite/,
    project: square({
      bodies: { plate: [SQUARE, TENSOR] },
      probes: { middle: [0.3, 0.4], face: [1, 0.5] },
      bodyResults: true,
      conditions: [temperature('left', '300 - y'), heatFlux('top', 5), heatFlux('bottom', -5), film('right', 2, '309.5 - y')],
    }),
    truths: {
      ...under('probes', { 'middle.temperature': 300.5, 'middle.heatFlux': [-13, -5], 'face.temperatureGradient': [3, -1] }),
      'boundaries.left.heatFlow': -13,
      ...under('bodies.plate', { meanTemperature: 301, meanHeatFlux: [-13, -5] }),
    },
  },
  ...[
    TENSOR,
    [
      [1e4, 0],
      [0, 1],
    ],
  ].map((tensor): KnownCase => {
    const peak = 6 / (2 * (tensor[0][0] / 4 + tensor[1][1]));
    return {
      name: `a heated ellipse of conductivity ${tensor}`,
      project: heat(2, {
        bodies: { oval: [{ type: 'ellipse', center: [0, 0], radii: [2, 1] }, tensor] },
        conditions: [temperature('oval', 0)],
        sources: [{ type: 'volume', body: 'oval', value: 6 }],
        probes: { inside: [1, 0.5] },
        bodyResults: true,
      }),
      truths: {
        'probes.inside.temperature': peak / 2,
        'bodies.oval.maxTemperature': peak,
        'bodies.oval.meanTemperature': peak / 2,
        'boundaries.oval.heatFlow': -12 * PI,
      },
    };
  }),
  {
    name: 'a fin a thousand times as long as it is thick',
    project: heat(2, {
      bodies: { fin: [block([0, 0], [1, 1e-3]), 200] },
      boundaries: { ...SIDES, top: { y: 1e-3 } },
      probes: { tip: [1, 0] },
      conditions: [temperature('left', '100*cos(5*y)'), film('top', 1000 * Math.tan(5e-3), 0)],
    }),
    truths: { 'probes.tip.temperature': 100 / cosh(5), 'boundaries.left.heatFlow': 20000 * Math.tanh(5) * sin(5e-3) },
  },
];
