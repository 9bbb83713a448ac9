/** Solids without fibres whose histories have closed forms. */
import { erfc } from '../../../../model/formula/error-function.ts';
import { range, sumOf } from '../../../../numerics/arrays.ts';
import { film, heated, held, type Sketch } from '../../testing/sketches.ts';
import { box, type Case, CUBE } from './sketches.ts';

const { PI, cos, sin, exp, sqrt } = Math;
const ierfc = (x: number): number => exp(-x * x) / sqrt(PI) - x * erfc(x);
const series = (term: (n: number) => number): number => sumOf(range(400), term);

/** A unit slab with a flux of 100 at x = 0, held at zero at x = 1. */
export const slabAt = (x: number, t: number): number =>
  100 * (1 - x - series((n) => (2 * cos((n + 0.5) * PI * x) * exp(-(((n + 0.5) * PI) ** 2) * t)) / ((n + 0.5) * PI) ** 2));

export const SLAB: Sketch = {
  bodies: { block: [CUBE, 'unit'] },
  boundaries: { heated: { x: 0 }, held: { x: 1 } },
  conditions: [heated('heated', 100), held('held', 0)],
  times: [0.1, 0.4],
  probes: { face: [0, 0.5, 0.5], middle: [0.5, 0.5, 0.5] },
};

export const SLAB_ANSWERS = Object.fromEntries(
  [0.1, 0.4].flatMap((t, step) => [
    [`steps.${step}.probes.face.temperature`, slabAt(0, t)],
    [`steps.${step}.probes.middle.temperature`, slabAt(0.5, t)],
    [`steps.${step}.boundaries.heated.heat`, 100 * t],
    [`steps.${step}.boundaries.held.heatFlow`, -1e4 * slabAt(0.9999, t)],
    [
      `steps.${step}.values.storedHeat`,
      100 * (0.5 - series((n) => (2 * (-1) ** n * exp(-(((n + 0.5) * PI) ** 2) * t)) / ((n + 0.5) * PI) ** 3)),
    ],
  ]),
) as Case['answers'];

/** A unit sphere at 1, cooled with a Biot number of 1. */
const ballAt = (r: number, t: number): number =>
  series(
    (n) =>
      ((2 * (-1) ** n) / ((n + 0.5) * PI) ** 2) *
      exp(-(((n + 0.5) * PI) ** 2) * t) *
      (r ? sin((n + 0.5) * PI * r) / r : (n + 0.5) * PI),
  );

/** 2 + exp(-3 t) sin(x) cos(y) cos(z) solves the equation in the unit material. */
const WAVE = '(2 + exp(-3*t)*sin(x)*cos(y)*cos(z))';
const WAVE_FLUX = 'exp(-3*t)*(nx*cos(x)*cos(y)*cos(z) - ny*sin(x)*sin(y)*cos(z) - nz*sin(x)*cos(y)*sin(z))';
const waveAt = (x: number, y: number, z: number, t: number): number => 2 + exp(-3 * t) * sin(x) * cos(y) * cos(z);
const FILM = '(1 + 20*t*(1 + y*y))';

/** A unit flux from t = 1 to 1.2 on one face of an insulated unit slab. */
const pulseAt = (x: number, t: number): number =>
  sumOf([1, 1.2], (start) =>
    t > start
      ? (start > 1 ? -1 : 1) *
        (t -
          start +
          1 / 3 -
          x +
          (x * x) / 2 -
          series((n) => (2 * cos((n + 1) * PI * x) * exp(-(((n + 1) * PI) ** 2) * (t - start))) / ((n + 1) * PI) ** 2))
      : 0,
  );

/** Its determinant is 2.75, and it takes (1, -1, 1) to (2, 0, 0.5). */
export const SKEW = [
  [3, 1, 0],
  [1, 1.5, 0.5],
  [0, 0.5, 1],
];
const SLANT = '(2 + exp(-2.5*t)*sin(x - y + z))';
const SLANT_FLUX = 'exp(-2.5*t)*cos(x - y + z)*(2*nx + 0.5*nz)';
/** Of cos(x - y) over a disc of radius 1/2: 2 J1(s) / s, at s^2 = 1/2. */
const SECTION_MEAN = 1 - 1 / 16 + 1 / 768 - 1 / 73728;
const CONTACT = '(0.5 + 0.4*sin(3*t))';

export const SOLID_CASES: Readonly<Record<string, Case>> = {
  'an anisotropic rod with an uneven start': {
    sketch: {
      materials: { skew: [SKEW, 1] },
      bodies: { rod: [{ type: 'cylinder', from: [0, 0, 0], to: [0, 0, 1], radius: 0.5 }, 'skew'] },
      boundaries: { all: { exposed: true }, base: { z: 0 }, top: { z: 1 } },
      conditions: [heated('all', SLANT_FLUX), held('base', SLANT), film('top', 3, `${SLANT} + ${SLANT_FLUX}/3`)],
      initialTemperature: '2 + sin(x - y + z)',
      bodyResults: true,
      times: [0.2],
      probes: { inner: [0.2, -0.1, 0.6], side: [0.3, 0.4, 0.5] },
    },
    answers: {
      'steps.0.probes.inner.temperature': 2 + exp(-0.5) * sin(0.9),
      'steps.0.probes.inner.heatFlux': [2, 0, 0.5].map((part) => -part * exp(-0.5) * cos(0.9)),
      'steps.0.probes.side.heatFlux': [2, 0, 0.5].map((part) => -part * exp(-0.5) * cos(0.4)),
      'steps.0.bodies.rod.meanTemperature': 2 + exp(-0.5) * (1 - cos(1)) * SECTION_MEAN,
      'steps.0.bodies.rod.maxTemperature': 2 + exp(-0.5),
      'steps.0.bodies.rod.meanHeatFlux': [2, 0, 0.5].map((part) => -part * exp(-0.5) * sin(1) * SECTION_MEAN),
      'steps.0.values.heatBalance': 0,
    },
  },
  // At (2, 0, 0.5) the inverse conductivity's quadratic form is 2.5.
  'a point source in an anisotropic background': {
    sketch: {
      materials: { skew: [SKEW, 1] },
      background: 'skew',
      sources: [{ type: 'point', at: [0, 0, 0], value: 4 * PI }],
      times: [2],
      probes: { aside: [2, 0, 0.5] },
    },
    answers: { 'steps.0.probes.aside.temperature': erfc(sqrt(2.5 / 8)) / sqrt(2.75 * 2.5) },
  },
  'a floating cavity that is fed': {
    sketch: {
      background: 'unit',
      bodies: { cavity: [{ type: 'sphere', center: [0, 0, 0], radius: 1 }] },
      boundaries: { wall: { body: 'cavity' } },
      conditions: [{ on: 'wall', type: 'floating', heatFlow: 4 * PI }],
      times: [1],
    },
    answers: {
      'steps.0.boundaries.wall.meanTemperature': 1 - exp(1) * erfc(1),
      'steps.0.boundaries.wall.maxTemperature': 1 - exp(1) * erfc(1),
      'steps.0.values.storedHeat': 4 * PI,
    },
  },
  // By reciprocity its level is that which the source gives at its centre, once steady. Here the error of that is under 1e-5.
  'a floating cavity beside a source': {
    sketch: {
      background: 'unit',
      bodies: { cavity: [{ type: 'sphere', center: [0, 0, 0], radius: 1 }] },
      boundaries: { wall: { body: 'cavity' } },
      conditions: [{ on: 'wall', type: 'floating' }],
      sources: [{ type: 'point', at: [0, 0, 2], value: 4 * PI }],
      times: [1e4],
      probes: { behind: [0, 0, -1] },
    },
    answers: { 'steps.0.probes.behind.temperature': 0.5 - 1 / sqrt(PI * 1e4), 'steps.0.boundaries.wall.heatFlow': 0 },
    uncertainty: 1e-5,
  },
  // The long-time series of Aoki and Osteryoung for a disc, J. Electroanal. Chem. 160 (1984) 335, at 4 a t / r^2 = 16.
  'a hot disc in a background': {
    sketch: {
      background: 'unit',
      bodies: { plate: [{ type: 'disc', center: [0, 0, 0], normal: [0, 0, 1], radius: 1 }] },
      boundaries: { plate: { body: 'plate' } },
      conditions: [held('plate', 1)],
      times: [4],
      tolerance: 5e-3,
      probes: { on: [0.2, 0, 0] },
    },
    answers: {
      'steps.0.boundaries.plate.heatFlow': 8 * (1 + 0.71835 / 4 + 0.05626 / 64 - 0.00646 / 1024),
      'steps.0.probes.on.temperature': 1,
    },
    uncertainty: 1e-4,
  },
  'a hot spot in a background': {
    sketch: {
      background: 'unit',
      initialTemperature: '20 + 100*exp(-(x^2 + y^2 + z^2))',
      times: [0.25],
      probes: { middle: [0, 0, 0], aside: [1, 0, 0] },
    },
    answers: {
      'steps.0.probes.middle.temperature': 20 + 100 / 2 ** 1.5,
      'steps.0.probes.aside.temperature': 20 + (100 * exp(-0.5)) / 2 ** 1.5,
      'steps.0.values.storedHeat': 0,
    },
  },
  // T = t + x^2 / 2 in the first layer, whose flux of 1 then drops the resistance itself in the contact.
  'a contact resistance that varies in time': {
    sketch: {
      materials: { second: [4, 2] },
      bodies: { first: [CUBE, 'unit'], second: [box([1, 0, 0], [2, 1, 1]), 'second'] },
      boundaries: { joint: { x: 1 }, end: { x: 2 } },
      conditions: [{ on: 'joint', type: 'contact-resistance', value: CONTACT }, heated('end', 3)],
      sources: [{ type: 'volume', body: 'second', value: '2.4*cos(3*t)' }],
      initialTemperature: '(x <= 1)*x^2/2 + (x > 1)*(1 + x*(x - 1)/4)',
      times: [0.6],
      tolerance: 3e-3,
      probes: { start: [0, 0.5, 0.5], end: [2, 0.3, 0.5] },
    },
    answers: { 'steps.0.probes.start.temperature': 0.6, 'steps.0.probes.end.temperature': 2.1 + 0.4 * sin(1.8) },
  },
  slab: { sketch: SLAB, answers: SLAB_ANSWERS, uncertainty: 1e-4 },
  'quenched steel ball': {
    sketch: {
      materials: { steel: [40, 4e6] },
      bodies: { ball: [{ type: 'sphere', center: [3, 0, 0], radius: 0.01 }, 'steel'] },
      boundaries: { skin: { body: 'ball' } },
      conditions: [film('skin', 4000, 300)],
      initialTemperature: 1100,
      bodyResults: true,
      times: [0.5, 10],
      probes: { center: [3, 0, 0], skin: [3, 0.006, 0.008] },
      events: { cool: { probe: 'center', temperature: 300 + 800 * ballAt(0, 0.3) } },
    },
    answers: {
      'steps.0.probes.skin.temperature': 300 + 800 * ballAt(1, 0.05),
      'steps.0.probes.skin.heatFlux': [0, 0.6, 0.8].map((part) => part * 3.2e6 * ballAt(1, 0.05)),
      'steps.1.probes.center.temperature': 300 + 800 * ballAt(0, 1),
      'steps.1.boundaries.skin.maxTemperature': 300 + 800 * ballAt(1, 1),
      'steps.1.bodies.ball.maxTemperature': 300 + 800 * ballAt(0, 1),
      'events.cool.time': 3,
    },
  },
  'uneven start, with a film that varies in space and time': {
    sketch: {
      bodies: { block: [CUBE, 'unit'] },
      boundaries: { all: { exposed: true }, left: { x: 0 }, top: { z: 1 } },
      conditions: [heated('all', WAVE_FLUX), held('left', WAVE), film('top', FILM, `${WAVE} + ${WAVE_FLUX}/${FILM}`)],
      initialTemperature: WAVE.replace('exp(-3*t)*', ''),
      times: [0.05, 0.5],
      probes: { inner: [0.7, 0.3, 0.6], top: [0.8, 0.1, 1] },
    },
    answers: {
      'steps.0.probes.inner.temperature': waveAt(0.7, 0.3, 0.6, 0.05),
      'steps.1.probes.top.temperature': waveAt(0.8, 0.1, 1, 0.5),
      'steps.1.bodies.block.meanTemperature': 2 + exp(-1.5) * (1 - cos(1)) * sin(1) ** 2,
      'steps.1.values.storedHeat': (exp(-1.5) - 1) * (1 - cos(1)) * sin(1) ** 2,
      'steps.1.boundaries.top.heatFlow': -exp(-1.5) * (1 - cos(1)) * sin(1) ** 2,
      'steps.0.boundaries.top.maxTemperature': waveAt(1, 0, 1, 0.05),
    },
  },
  // T = t + x^2 / 2 in the first layer. The flux of 1 at x = 1 then drops 0.5 in the contact.
  'two layers with a contact resistance': {
    sketch: {
      materials: { second: [4, 2] },
      bodies: { first: [CUBE, 'unit'], second: [box([1, 0, 0], [2, 1, 1]), 'second'] },
      boundaries: { joint: { x: 1 }, end: { x: 2 } },
      conditions: [{ on: 'joint', type: 'contact-resistance', value: 0.5 }, heated('end', 3)],
      times: [30],
      probes: { start: [0, 0.5, 0.5], joint: [1, 0.3, 0.5] },
    },
    answers: {
      'steps.0.probes.start.temperature': 30 - 31 / 36,
      'steps.0.probes.joint.temperature': 31 - 31 / 36,
      'steps.0.values.storedHeat': 90,
      'steps.0.boundaries.joint.meanTemperature': 31 - 31 / 36,
    },
  },
  'a short pulse in a long run': {
    sketch: {
      bodies: { block: [CUBE, 'unit'] },
      boundaries: { face: { x: 0 } },
      conditions: [
        heated('face', {
          table: [
            [1, 0],
            [1, 1],
            [1.2, 1],
            [1.2, 0],
          ],
        }),
      ],
      times: [1.2, 1.3, 100],
      probes: { face: [0, 0.5, 0.5], back: [1, 0.2, 0.5] },
    },
    answers: {
      'steps.0.probes.face.temperature': pulseAt(0, 1.2),
      'steps.1.probes.face.temperature': pulseAt(0, 1.3),
      'steps.1.probes.back.temperature': pulseAt(1, 1.3),
      'steps.2.bodies.block.meanTemperature': 0.2,
    },
  },
  'a source that varies in space and time': {
    sketch: {
      bodies: { rod: [{ type: 'cylinder', from: [0, 0, 0], to: [0, 0, 1], radius: 0.5 }, 'unit'] },
      boundaries: { all: { exposed: true } },
      conditions: [held('all', 'sin(4*t)*exp(x + z)')],
      sources: [{ type: 'volume', body: 'rod', value: '(4*cos(4*t) - 2*sin(4*t))*exp(x + z)' }],
      times: [0.3, 1],
      probes: { inner: [0.1, 0.2, 0.6] },
    },
    answers: {
      'steps.0.probes.inner.temperature': sin(1.2) * exp(0.7),
      'steps.1.probes.inner.heatFlux': [1, 0, 1].map((part) => -part * sin(4) * exp(0.7)),
      'steps.1.values.heatBalance': 0,
    },
  },
  'a start from a steady state': {
    sketch: {
      ...SLAB,
      before: [{ name: 'before', type: 'steady-heat', conditions: SLAB.conditions }],
      conditions: [held('held', 0)],
      initialTemperature: { study: 'before' },
    },
    answers: {
      'steps.0.probes.face.temperature': 100 - slabAt(0, 0.1),
      'steps.1.probes.middle.temperature': 50 - slabAt(0.5, 0.4),
    },
  },
  'a hot cavity and its background': {
    sketch: {
      background: 'unit',
      bodies: { cavity: [{ type: 'sphere', center: [0, 0, 0], radius: 1 }] },
      boundaries: { wall: { body: 'cavity' } },
      conditions: [held('wall', 1)],
      times: [0.1, 10],
      probes: { near: [1.2, 0, 0], far: [0, 3, 4] },
    },
    answers: {
      'steps.0.probes.near.temperature': erfc(0.1 / sqrt(0.1)) / 1.2,
      'steps.1.probes.far.temperature': erfc(2 / sqrt(10)) / 5,
      'steps.1.boundaries.wall.heatFlow': 4 * PI * (1 + 1 / sqrt(10 * PI)),
      'steps.1.values.storedHeat': 4 * PI * (10 + 2 * sqrt(10 / PI)),
    },
  },
  'a disc heater and a point source in a background': {
    sketch: {
      background: 'unit',
      sources: [
        { type: 'surface', shape: { type: 'disc', center: [0, 0, 0], normal: [0, 0, 1], radius: 1 }, power: PI },
        { type: 'point', at: [0, 0, 0.5], value: 4 * PI },
      ],
      times: [0.5],
      probes: { middle: [0, 0, 0] },
    },
    answers: {
      'steps.0.probes.middle.temperature': sqrt(0.5) * (ierfc(0) - ierfc(0.5 / sqrt(0.5))) + 2 * erfc(0.25 / sqrt(0.5)),
      'steps.0.values.storedHeat': 2.5 * PI,
    },
  },
  'a disc heater on a face': {
    sketch: {
      bodies: { block: [box([-1, -1, -1], [1, 1, 0]), 'unit'] },
      sources: [{ type: 'surface', shape: { type: 'disc', center: [0, 0, 0], normal: [0, 0, 1], radius: 0.2 }, value: 1 }],
      times: [0.02],
      tolerance: 1e-2,
      probes: { middle: [0, 0, 0] },
    },
    answers: {
      'steps.0.probes.middle.temperature': 2 * sqrt(0.02) * (ierfc(0) - ierfc(0.1 / sqrt(0.02))),
      'steps.0.values.storedHeat': 0.02 * PI * 0.04,
    },
  },
};
