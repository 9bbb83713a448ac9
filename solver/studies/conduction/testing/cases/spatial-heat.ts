/** Bounded 3D heat problems with closed forms. */
import { coarseAndSlow, type KnownCase } from '../audit.ts';
import {
  atProbes,
  block,
  contact,
  film,
  floating,
  heat,
  heatFlux,
  series,
  sheet,
  sphere,
  temperature,
  under,
} from '../projects.ts';
import { CUBE, cube, ENDS, FACES } from './blocks.ts';

const { PI, sin, cos, sinh, cosh, sqrt, hypot } = Math;

function wall(name: string, first: number, second: number, joint: number, coefficient: number, split = 0.4): KnownCase {
  const flux = 100 / (split / first + joint + (1 - split) / second + 1 / coefficient);
  const probes = { first: [split / 2, 0.3, 0.2], joint: [split, 0.5, 0.4], face: [1, 0.5, 0.7], skin: [1 - 1e-7, 0.3, 0.6] };
  const at = (x: number): number => 400 - flux * (x < split ? x / first : split / first + joint + (x - split) / second);
  return {
    name,
    project: cube({
      bodies: { first: [block([0, 0, 0], [split, 1, 1]), first], second: [block([split, 0, 0], [1, 1, 1]), second] },
      boundaries: { ...FACES, joint: { x: split } },
      conditions: [temperature('left', 400), film('right', coefficient, 300), contact('joint', joint)],
      probes: { ...probes, edge: [1, 1, 0.5] },
      bodyResults: true,
    }),
    truths: {
      ...atProbes(probes, (x) => ({ temperature: at(x), heatFlux: [flux, 0, 0] })),
      ...under('probes.edge', { temperature: at(1), heatFlux: null }),
      ...under('boundaries', {
        'left.heatFlow': flux,
        'right.heatFlow': -flux,
        'joint.meanTemperature': at(split),
        'top.minTemperature': at(1),
      }),
      ...under('bodies.second', {
        meanTemperature: at((1 + split) / 2),
        maxTemperature: at(split),
        meanHeatFlux: [flux, 0, 0],
        peakHeatFlux: flux,
      }),
    },
  };
}

function cut(
  name: string,
  conditions: object[],
  truths: KnownCase['truths'],
  shape = sheet([0.4, 0, 0], [0.4, 1, 0], [0.4, 1, 1], [0.4, 0, 1]),
): KnownCase {
  const probes = { before: [0.2, 0.5, 0.4], after: [0.7, 0.5, 0.4] };
  return {
    name,
    truths,
    project: cube({ bodies: { cube: [CUBE, 2], cut: [shape] }, conditions: [...ENDS, ...conditions], probes }),
  };
}

function pellet(name: string, size: number, shift: number, shell = 2): KnownCase {
  const center = [shift, 0, -shift];
  const skin = 300 + 10 / (5 * shell ** 2);
  const rim = skin + (10 * (1 - 1 / shell)) / 7 + 1;
  return {
    name,
    project: heat(3, {
      bodies: { shell: [sphere(shell * size, center), 7], core: [sphere(size, center), 2] },
      conditions: [film('shell', 5 / size, 300), contact('core', 0.1 * size)],
      sources: [{ type: 'volume', body: 'core', value: 30 / size ** 2 }],
      probes: { middle: center, rim: [shift + 0.6 * size, 0.8 * size, -shift] },
      bodyResults: true,
    }),
    truths: {
      ...under('probes', { 'middle.temperature': rim + 2.5, 'rim.temperature': rim, 'rim.heatFlux': [6 / size, 8 / size, 0] }),
      ...under('boundaries.shell', { heatFlow: -40 * PI * size, meanTemperature: skin, minTemperature: skin }),
      ...under('bodies.core', {
        meanTemperature: rim + 1,
        maxTemperature: rim + 2.5,
        meanHeatFlux: [0, 0, 0],
        peakHeatFlux: 10 / size,
      }),
    },
  };
}

const WAVE_PROBES = { middle: [0.5, 0.5, 0.5], face: [0.3, 0.6, 1], skin: [0.3, 0.6, 1 - 1e-7], nearEdge: [1e-3, 0.4, 0.999] };
const RISE = PI * sqrt(2);
const odd = (term: (order: number) => number): number => series(150, (n) => term(2 * n - 1));

export const SPATIAL_HEAT: readonly KnownCase[] = [
  wall('a block of two layers', 3, 0.5, 0.2, 10),
  wall('a block of contrast 1e8', 1e4, 1e-4, 0, 10),
  wall('a block of contrast 1e-8', 1e-4, 1e4, 0, 10),
  wall('a block with a Biot number of 1e-6', 400, 200, 0, 2e-4),
  wall('a block with a Biot number of 1e8', 1, 2, 0, 1e8),
  wall('a block with a layer of 1e-3', 1e-2, 2, 0, 10, 1e-3),
  pellet('a heated pellet in a shell', 1, 0),
  pellet('the pellet in micrometres, off the origin', 1e-6, 1e-3),
  pellet('the pellet in a shell of 1e-2', 1e3, 0, 1.01),
  cut('an insulated sheet right across', [], {
    'probes.before.temperature': 400,
    'probes.after.temperature': 300,
    'boundaries.left.heatFlow': 0,
  }),
  cut('a cooled sheet right across', [film('cut', 5, 300)], {
    'probes.before.temperature': 375,
    'boundaries.cut.heatFlow': -250,
  }),
  cut('a floating sheet with a flow', [floating('cut', { heatFlow: 50 })], {
    'boundaries.cut.meanTemperature': 366,
    'boundaries.cut.heatFlow': 50,
  }),
  cut('a resistive sheet right across', [contact('cut', 0.5)], {
    'boundaries.left.heatFlow': 100,
    'probes.after.temperature': 315,
  }),
  cut(
    'an insulated sheet along the flow, ending on a face',
    [],
    { 'boundaries.left.heatFlow': 200, 'boundaries.cut.meanTemperature': 370 },
    sheet([0, 0.2, 0.5], [0.6, 0.2, 0.5], [0.6, 0.7, 0.5], [0, 0.7, 0.5]),
  ),
  ...coarseAndSlow({
    name: 'a sine on one face, probed on and near the surface',
    project: cube({
      conditions: [temperature('cube', 0), temperature('top', 'sin(pi*x)*sin(pi*y)')],
      probes: WAVE_PROBES,
      bodyResults: true,
    }),
    truths: {
      ...atProbes(WAVE_PROBES, (x, y, z) => ({
        temperature: (sin(PI * x) * sin(PI * y) * sinh(RISE * z)) / sinh(RISE),
        temperatureGradient: [
          PI * cos(PI * x) * sin(PI * y) * sinh(RISE * z),
          PI * sin(PI * x) * cos(PI * y) * sinh(RISE * z),
          RISE * sin(PI * x) * sin(PI * y) * cosh(RISE * z),
        ].map((each) => each / sinh(RISE)),
      })),
      'boundaries.top.heatFlow': (8 * RISE) / Math.tanh(RISE) / PI ** 2,
      'boundaries.top.maxTemperature': 1,
      'bodies.cube.peakHeatFlux': (2 * RISE) / Math.tanh(RISE),
    },
  }),
  ...coarseAndSlow({
    name: 'touching faces at different temperatures',
    warning: /infinite/,
    project: cube({ conditions: [temperature('cube', 0), temperature('top', 6)], probes: { middle: [0.5, 0.5, 0.5] } }),
    truths: {
      'probes.middle.temperature': 1,
      'boundaries.top.heatFlow': null,
      'boundaries.bottom.heatFlow': -odd((m) =>
        odd((n) => (768 * hypot(m, n)) / (PI ** 3 * (m * n) ** 2 * sinh(PI * hypot(m, n)))),
      ),
    },
  }),
  ...coarseAndSlow({
    name: 'a heated cube',
    uncertainty: 1e-6,
    project: cube({
      conditions: [temperature('cube', 0)],
      sources: [{ type: 'volume', body: 'cube', value: 2 }],
      bodyResults: true,
    }),
    truths: {
      'boundaries.left.heatFlow': -1 / 3,
      'bodies.cube.maxTemperature': odd((m) =>
        odd(
          (n) =>
            (16 * sin((m * PI) / 2) * sin((n * PI) / 2) * (1 - 1 / cosh((PI * hypot(m, n)) / 2))) /
            (PI ** 4 * m * n * (m * m + n * n)),
        ),
      ),
    },
  }),
  {
    name: 'a flux on a round spot of a face',
    uncertainty: 1e-12,
    isSlow: true,
    project: cube({
      conditions: [temperature('bottom', 0), heatFlux('top', 'hypot(x - 0.4, y - 0.5) < 0.2 ? 1 : 0')],
      tolerance: 1e-2,
    }),
    truths: { 'boundaries.bottom.heatFlow': -0.04 * PI, 'boundaries.top.meanTemperature': 0.02 * PI },
  },
  {
    name: 'a flux with a narrow peak on a face',
    uncertainty: 1e-12,
    isSlow: true,
    project: cube({
      conditions: [temperature('bottom', 0), heatFlux('top', 'exp(-((x - 0.37)^2 + (y - 0.52)^2)/0.01^2)')],
      tolerance: 1e-2,
    }),
    truths: { 'boundaries.bottom.heatFlow': -1e-4 * PI, 'boundaries.top.meanTemperature': 0.5e-4 * PI },
  },
  {
    name: 'a cube at one temperature',
    project: cube({ conditions: [film('cube', 10, 300)], probes: { middle: [0.4, 0.5, 0.5] }, bodyResults: true }),
    truths: {
      'probes.middle.temperature': 300,
      'probes.middle.heatFlux': [0, 0, 0],
      'boundaries.left.heatFlow': 0,
      'bodies.cube.peakHeatFlux': 0,
    },
  },
  ...coarseAndSlow({
    name: 'a heated anisotropic ball',
    project: heat(3, {
      bodies: {
        ball: [
          sphere(1),
          [
            [3, 1, 0],
            [1, 2, 0.5],
            [0, 0.5, 1],
          ],
        ],
      },
      conditions: [temperature('ball', 0)],
      sources: [{ type: 'volume', body: 'ball', value: 12 }],
      probes: { inside: [0.5, 0, 0], face: [0, 0.6, 0.8] },
      bodyResults: true,
    }),
    truths: {
      'probes.inside.heatFlux': [3, 1, 0],
      'probes.face.heatFlux': [1.2, 3.2, 2.2],
      ...under('bodies.ball', { maxTemperature: 1, meanTemperature: 0.4 }),
    },
  }),
  {
    name: 'a pipe wall between two films',
    project: heat(3, {
      bodies: {
        pipe: [{ type: 'cylinder', from: [0, 0, 0], to: [0, 0, 5], radius: 1 }, 2],
        bore: [{ type: 'cylinder', from: [0, 0, 0], to: [0, 0, 5], radius: 0.5 }],
      },
      boundaries: { ends: [{ z: 0 }, { z: 5 }] },
      conditions: [film('pipe', 1, 300), film('bore', 4, 400), { on: 'ends', type: 'insulated' }],
    }),
    truths: {
      'boundaries.bore.heatFlow': (1000 * PI) / (1.5 + Math.LN2 / 2),
      'boundaries.ends.minTemperature': 300 + 100 / (1.5 + Math.LN2 / 2),
    },
  },
  {
    name: 'a checkerboard of four bars',
    isSlow: true,
    project: cube({
      bodies: { cube: [CUBE, 1], first: [block([0, 0, 0], [0.5, 0.5, 1]), 4], second: [block([0.5, 0.5, 0], [1, 1, 1]), 4] },
      conditions: ENDS,
    }),
    truths: { 'boundaries.left.heatFlow': 200, 'boundaries.top.meanTemperature': 350 },
  },
  {
    name: 'a plate a thousand times as wide as it is thick',
    isSlow: true,
    project: cube({
      bodies: { plate: [block([0, 0, 0], [1, 1, 1e-3]), 200] },
      boundaries: { ...FACES, top: { z: 1e-3 } },
      probes: { tip: [1, 0.5, 0] },
      conditions: [temperature('left', '100*cos(5*z)'), film('top', 1000 * Math.tan(5e-3), 0)],
    }),
    truths: { 'probes.tip.temperature': 100 / cosh(5), 'boundaries.left.heatFlow': 20000 * Math.tanh(5) * sin(5e-3) },
  },
];
