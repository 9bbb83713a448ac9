/** Unusual models that are well posed all the same. */
import { type KnownCase } from '../audit.ts';
import {
  block,
  circle,
  contact,
  diagonal,
  electric,
  film,
  floating,
  heat,
  heatFlux,
  polygon,
  polyline,
  potential,
  series,
  sheet,
  sphere,
  temperature,
  under,
  VACUUM,
  type Sketch,
} from '../projects.ts';
import { ENDS, SIDES, SQUARE, square } from './blocks.ts';

const { PI, sin, cos, cosh, sqrt } = Math;

/** A circle of radius 1 with a core, in a field: it acts as one of an equivalent permittivity. */
function coated(
  name: string,
  radius: number,
  core: number,
  coat: number,
  bodies: Sketch['bodies'],
  tolerance: number,
): KnownCase {
  const share = (radius ** 2 * (core - coat)) / (core + coat);
  const equivalent = (coat * (1 + share)) / (1 - share);
  const moment = (1 - equivalent) / (1 + equivalent);
  return {
    name,
    uncertainty: 1e-12,
    project: electric(2, { background: 1, bodies, appliedGradient: [1, 0], probes: { middle: [0.1, 0] }, tolerance }),
    truths: {
      'values.dipoleTensor': diagonal(moment, moment),
      'probes.middle.electricField': [(-2 * coat * (1 + moment)) / (core + coat) / (1 - share), 0],
    },
  };
}

/** For the midpoint rule, which converges exponentially on an even periodic function. */
const overHalfTurn = (integrand: (angle: number) => number): number =>
  series(400, (step) => (PI / 400) * integrand((PI * (step - 0.5)) / 400));

/** By the series in toroidal functions, each from its integral. */
function torusCapacitance(major: number, minor: number): number {
  const ratio = major / minor;
  const terms = series(9, (place) => {
    const order = place - 1;
    const first = overHalfTurn((angle) => (ratio + sqrt(ratio ** 2 - 1) * cos(angle)) ** (order - 0.5)) / PI;
    return ((order === 0 ? 1 : 2) * overHalfTurn((angle) => cos(order * angle) / sqrt(2 * (ratio - cos(angle))))) / first;
  });
  return 8 * VACUUM * sqrt(major ** 2 - minor ** 2) * terms;
}

const MANY_SIDES = Array.from({ length: 100 }, (_, corner) => [cos((PI * corner) / 50), sin((PI * corner) / 50)]);

export const AWKWARD_MODELS: readonly KnownCase[] = [
  coated(
    'a ring round a core of background',
    0.5,
    1,
    20,
    { ring: [{ type: 'difference', of: [circle(1), circle(0.5)] }, 20] },
    1e-6,
  ),
  coated('a coat of 1e-4', 0.9999, 3, 1e-4, { coat: [circle(1), 1e-4], core: [circle(0.9999), 3] }, 1e-4),
  {
    name: 'a millikelvin on top of 1000 K',
    project: square({ conditions: [temperature('left', 1000.001), film('right', 2, 1000)], probes: { middle: [0.5, 0.5] } }),
    uncertainty: 1e-15,
    truths: {
      'probes.middle.temperature': 1000.00075,
      'probes.middle.heatFlux': [1000.001 - 1000, 0],
      'boundaries.left.heatFlow': 1000.001 - 1000,
    },
  },
  {
    name: 'fixed faces that meet across a joint',
    project: square({
      bodies: { plate: [SQUARE, 2], second: [block([0.5, 0], [1, 1]), 2] },
      boundaries: {
        ...SIDES,
        joint: { x: 0.5 },
        firstTop: { y: 1, box: { min: [0, 0], max: [0.5, 1] } },
        secondTop: { y: 1, body: 'second' },
      },
      conditions: [
        contact('joint', 0.5),
        temperature('firstTop', '450 - 100*x'),
        temperature('secondTop', '350 - 100*x'),
        heatFlux('left', 200),
        heatFlux('right', -200),
      ],
      probes: { second: [0.7, 0.5] },
    }),
    truths: { 'probes.second.temperature': 280, 'boundaries.firstTop.heatFlow': 0, 'boundaries.secondTop.heatFlow': 0 },
  },
  {
    // The flux jumps where the joint ends on the pin's straight sides, which makes the gradient grow like a logarithm.
    name: 'a pin that sticks out of a joint',
    warning: /infinite/,
    project: square({
      bodies: { plate: [SQUARE, 2], pin: [block([0.4, 0.5], [0.6, 1.5]), 10] },
      boundaries: { ...SIDES, tip: { y: 1.5 } },
      conditions: [temperature('bottom', 300), contact('pin', 0.1), heatFlux('tip', 50)],
      bodyResults: true,
      tolerance: 1e-3,
    }),
    truths: { 'boundaries.bottom.heatFlow': -10, 'bodies.pin.peakHeatFlux': null },
  },
  {
    name: 'a line that marks a patch takes its flux once',
    project: square({
      bodies: { plate: [SQUARE, 2], patch: [polyline([0.2, 1], [0.5, 1])] },
      conditions: [temperature('bottom', 0), heatFlux('patch', 10)],
      probes: { end: [0.2, 1] },
    }),
    uncertainty: 1e-9,
    truths: {
      'boundaries.patch.heatFlow': 3,
      'boundaries.top.meanTemperature': 1.5,
      'probes.end.heatFlux': null,
      'boundaries.patch.meanTemperature':
        1.5 +
        series(40000, (n) => (10 * (sin(0.5 * n * PI) - sin(0.2 * n * PI)) ** 2 * Math.tanh(n * PI)) / (0.3 * (n * PI) ** 3)),
    },
  },
  {
    name: 'two floating lines under one name',
    project: square({
      bodies: { plate: [SQUARE, 2], first: [polyline([0.2, 0], [0.2, 1])], second: [polyline([0.6, 0], [0.6, 1])] },
      boundaries: { ...SIDES, both: [{ body: 'first' }, { body: 'second' }] },
      conditions: [...ENDS, floating('both')],
    }),
    truths: under('boundaries.both', { minTemperature: 340, maxTemperature: 380, meanTemperature: 360, heatFlow: 0 }),
  },
  {
    name: 'a body in two pieces, with a source and a sink',
    project: square({
      bodies: { plate: [SQUARE, 2], middle: [block([0.2, 0], [0.8, 1]), 2] },
      conditions: [temperature('left', 300), temperature('right', 300)],
      bodyResults: true,
      sources: [
        { type: 'volume', body: 'plate', value: 60 },
        { type: 'volume', body: 'middle', value: -10 },
      ],
    }),
    // The slope is 4.5 at x = 0, zero at 0.15, -1.5 at 0.2 and zero again at 0.5.
    truths: {
      'bodies.plate.maxTemperature': 300.3375,
      'bodies.middle.maxTemperature': 300.3,
      'bodies.middle.meanTemperature': 300.15,
      'bodies.plate.peakHeatFlux': 9,
    },
  },
  {
    name: 'a dipole tensor with no gradient, and a charge',
    project: electric(3, {
      background: 1,
      bodies: { ball: [sphere(1, [4, 0, 0])] },
      conditions: [floating('ball', { charge: 4 * PI * VACUUM })],
      appliedGradient: [0, 0, 0],
    }),
    truths: { 'values.dipoleTensor': diagonal(-1, -1, -1), 'values.energy': 2 * PI * VACUUM, 'boundaries.ball.meanPotential': 1 },
  },
  {
    name: 'the energy under a potential that varies',
    project: electric(2, {
      background: 2,
      bodies: { rod: [circle(1)] },
      conditions: [potential('rod', '5 + x^2 - y^2')],
      probes: { far: [10, 0] },
      bodyResults: true,
    }),
    truths: {
      'values.energy': 2 * PI * VACUUM,
      'probes.far.potential': 5.01,
      'boundaries.rod.charge': 0,
      'bodies.background.peakElectricField': 2,
    },
  },
  {
    name: 'holes that touch at a corner, at different potentials',
    warning: /infinite/,
    project: electric(2, {
      background: 1,
      bodies: { first: [block([0, 0], [1, 1])], second: [block([-1, -1], [0, 0])] },
      conditions: [potential('first', 1), potential('second', 0)],
      probes: { between: [0.5, -0.5] },
      tolerance: 1e-4,
    }),
    truths: { 'probes.between.potential': 0.5, 'boundaries.first.charge': null, 'values.energy': null },
  },
  {
    // With w = 1/z the crescent is a strip, and the field's real part is linear across it.
    name: 'a crescent with two cusps',
    project: heat(2, {
      bodies: { disc: [circle(1, [1, 0]), 1], bore: [circle(0.5, [0.5, 0])] },
      conditions: [temperature('disc', 0), temperature('bore', 1)],
      probes: { inside: [1.5, 0] },
      tolerance: 1e-4,
    }),
    warning: /infinite/,
    truths: { 'probes.inside.temperature': 1 / 3, 'boundaries.bore.heatFlow': null },
  },
  {
    name: 'a polygon of a hundred sides',
    project: heat(2, {
      bodies: { plate: [polygon(...MANY_SIDES), 1] },
      conditions: [temperature('plate', 'exp(x)*cos(y)')],
      probes: { inside: [0.9, 0.2] },
      tolerance: 1e-5,
    }),
    truths: { 'probes.inside.temperature': Math.exp(0.9) * cos(0.2), 'boundaries.plate.maxTemperature': Math.E },
  },
  {
    name: 'a wire over a ground plane a thousand times its height',
    project: electric(2, {
      background: 1,
      bodies: {
        wire: [circle(1e-3, [0, cosh(3) * 1e-3])],
        image: [circle(1e-3, [0, -cosh(3) * 1e-3])],
        plane: [polyline([-10, 0], [10, 0])],
      },
      conditions: [potential('wire', 1), potential('image', -1), potential('plane', 0)],
    }),
    truths: { 'boundaries.wire.charge': (2 * PI * VACUUM) / 3, 'boundaries.plane.charge': 0 },
  },
  {
    name: 'a torus',
    uncertainty: 1e-10,
    project: electric(3, {
      background: 1,
      bodies: { ring: [{ type: 'torus', center: [0, 0, 0], axis: [1, 2, 2], majorRadius: 3, minorRadius: 1 }] },
      terminals: ['ring'],
      tolerance: 1e-5,
    }),
    truths: { 'values.capacitanceMatrix': [[torusCapacitance(3, 1)]] },
  },
  {
    name: 'a hemisphere',
    project: electric(3, {
      background: 1,
      bodies: { dome: [{ type: 'revolve', profile: { ...polygon([0, 0], [1, 0], [0, 1]), bulges: [0, Math.tan(PI / 8), 0] } }] },
      terminals: ['dome'],
    }),
    truths: { 'values.capacitanceMatrix': [[8 * PI * VACUUM * (1 - 1 / sqrt(3))]] },
  },
  {
    name: 'a sheet that marks a heated patch',
    project: heat(3, {
      bodies: {
        cube: [block([0, 0, 0], [1, 1, 1]), 2],
        patch: [sheet([0.4, 0.4, 1], [0.6, 0.4, 1], [0.6, 0.6, 1], [0.4, 0.6, 1])],
      },
      boundaries: { bottom: { z: 0 }, top: { z: 1 } },
      conditions: [temperature('bottom', 0), heatFlux('patch', 25)],
      tolerance: 1e-2,
    }),
    uncertainty: 2e-5,
    truths: {
      'boundaries.bottom.heatFlow': -1,
      'boundaries.top.meanTemperature': 0.5,
      'boundaries.patch.meanTemperature': series(400, (m) =>
        series(400, (n) => {
          const wave = 2 * PI * Math.hypot(m - 1, n - 1);
          const weight = (order: number): number => (order === 0 ? 1 : 2 * (sin(0.2 * PI * order) / (0.2 * PI * order)) ** 2);
          return (weight(m - 1) * weight(n - 1) * (wave === 0 ? 1 : Math.tanh(wave) / wave)) / 2;
        }),
      ),
    },
  },
];
