/** Bounded 2D heat problems with closed forms. */
import { type KnownCase, withSettings } from './audit.ts';
import {
  atProbes, block, circle, contact, film, floating, heat, heatFlux, polyline, series, type Sketch, temperature, under,
} from './projects.ts';

const { PI, log, sin, cos, sinh, cosh, hypot, atan2, sqrt } = Math;
const SQUARE = block([0, 0], [1, 1]);
const SIDES = { left: { x: 0 }, right: { x: 1 }, bottom: { y: 0 }, top: { y: 1 } };
const square = (sketch: Partial<Sketch>): object => heat(2, { bodies: { plate: [SQUARE, 2] }, boundaries: SIDES, ...sketch });
const ENDS = [temperature('left', 400), temperature('right', 300)];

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
      probes, bodyResults: true,
    }),
    truths: {
      ...atProbes(probes, (x) => ({ temperature: at(x), heatFlux: [flux, 0], temperatureGradient: [-flux / (x < split ? first : second), 0] })),
      ...under('boundaries', { 'left.heatFlow': flux, 'right.heatFlow': -flux, 'top.heatFlow': 0, 'joint.heatFlow': 0 }),
      ...under('boundaries', { 'joint.meanTemperature': at(split), 'joint.maxTemperature': at(split), 'top.minTemperature': at(1) }),
      ...under('bodies.second', { meanTemperature: at((1 + split) / 2), maxTemperature: at(split), meanHeatFlux: [flux, 0], peakHeatFlux: flux }),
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
      probes: { axis: center, rim: [shift + 0.6 * size, 0.8 * size - shift] }, bodyResults: true,
    }),
    uncertainty: 1e-15 * (1 + shift / size),
    truths: {
      ...under('probes', { 'axis.temperature': rim + 5, 'rim.temperature': rim, 'rim.heatFlux': [12 / size, 16 / size] }),
      ...under('boundaries.sleeve', { heatFlow: -flow, meanTemperature: skin, minTemperature: skin }),
      ...under('bodies.core', { meanTemperature: rim + 2.5, maxTemperature: rim + 5, meanHeatFlux: [0, 0], peakHeatFlux: 20 / size }),
    },
  };
}

/** Poisson's integral for a disc whose rim is at the formula; `modes` are its cosine coefficients over the angle. */
function rimmed(name: string, formula: string, mean: number, mode: (order: number) => number, extras: Partial<KnownCase> = {}): KnownCase {
  const probes = { middle: [0, 0], inner: [0.5, 0.3], outer: [0.9, 0.1] };
  return {
    name, uncertainty: 1e-13,
    project: heat(2, { bodies: { disc: [circle(1), 1] }, conditions: [temperature('disc', formula)], probes, tolerance: 1e-5 }),
    ...extras,
    truths: {
      ...atProbes(probes, (x, y) => ({ temperature: mean + series(4000, (n) => mode(n) * hypot(x, y) ** n * cos(n * atan2(y, x))) })),
      'boundaries.disc.meanTemperature': mean, ...extras.truths,
    },
  };
}

function heatedPatch(name: string, formula: string, flow: number, mode: (order: number) => number): KnownCase {
  const probes = { middle: [0.5, 0.5], near: [0.3, 0.95] };
  const wave = (n: number, y: number): number => (Math.exp(n * PI * (y - 1)) - Math.exp(-n * PI * (y + 1))) / (1 + Math.exp(-2 * n * PI));
  return {
    name, uncertainty: 1e-13,
    project: square({ conditions: [temperature('bottom', 0), heatFlux('top', formula)], probes, tolerance: 1e-5 }),
    truths: {
      ...atProbes(probes, (x, y) => ({ temperature: (flow * y + series(2000, (n) => (mode(n) * cos(n * PI * x) * wave(n, y)) / (n * PI))) / 2 })),
      ...under('boundaries', { 'bottom.heatFlow': -flow, 'top.heatFlow': flow, 'top.meanTemperature': flow / 2 }),
    },
  };
}

function sineWave(name: string, tolerance: number, extras: Partial<KnownCase> = {}): KnownCase {
  const probes = { middle: [0.5, 0.5], face: [0.3, 1], under: [0.3, 1 - 1e-7], shallow: [0.71, 0.999], nearCorner: [1e-7, 1 - 1e-7], nearSide: [1 - 1e-4, 0.6] };
  const conditions = [temperature('plate', 0), temperature('top', 'sin(pi*x)')];
  const gradientAt = (x: number, y: number): number[] => [cos(PI * x) * sinh(PI * y), sin(PI * x) * cosh(PI * y)].map((each) => (PI * each) / sinh(PI));
  return {
    name, ...extras, uncertainty: 2e-15,
    project: square({ conditions, tolerance, probes: { ...probes, corner: [1, 1] }, bodyResults: true }),
    truths: {
      ...atProbes(probes, (x, y) => ({ temperature: (sin(PI * x) * sinh(PI * y)) / sinh(PI), temperatureGradient: gradientAt(x, y) })),
      ...under('probes.corner', { temperature: 0, temperatureGradient: null, heatFlux: null }),
      ...under('boundaries', { 'top.heatFlow': 4 / Math.tanh(PI), 'bottom.heatFlow': -4 / sinh(PI), 'top.maxTemperature': 1, 'top.meanTemperature': 2 / PI }),
      ...under('bodies.plate', { meanTemperature: (2 * (cosh(PI) - 1)) / (PI * PI * sinh(PI)), peakHeatFlux: (2 * PI) / Math.tanh(PI) }),
    },
  };
}

/** By Keller's duality, a square of four quarters, with opposite ones alike, conducts like their geometric mean. */
function checkerboard(contrast: number, tolerance: number): KnownCase {
  return {
    name: `a checkerboard of contrast ${contrast}`,
    project: square({
      bodies: { plate: [SQUARE, 1], first: [block([0, 0], [0.5, 0.5]), contrast], second: [block([0.5, 0.5], [1, 1]), contrast] },
      conditions: ENDS, probes: { junction: [0.5, 0.5] }, tolerance,
    }),
    truths: { 'boundaries.left.heatFlow': 100 * sqrt(contrast), 'probes.junction.temperature': 350, 'probes.junction.heatFlux': null },
  };
}

function eccentric(gap: number): KnownCase {
  const offset = 0.5 - gap;
  return {
    name: `a bore ${gap} from the rim`, uncertainty: 1e-15 / gap,
    project: heat(2, { bodies: { disc: [circle(1), 3], bore: [circle(0.5, [0.6 * offset, 0.8 * offset])] }, conditions: [temperature('disc', 0), temperature('bore', 1)] }),
    truths: { 'boundaries.bore.heatFlow': (6 * PI) / Math.acosh(1.25 - offset ** 2) },
  };
}

function slit(name: string, conditions: object[], truths: KnownCase['truths'], rest: Partial<Sketch> = {}): KnownCase {
  const bodies = { plate: [SQUARE, 2], cut: [polyline([0.4, 0], [0.4, 1])] } as const;
  return { name, truths, project: square({ bodies, conditions: [...ENDS, ...conditions], probes: { before: [0.2, 0.5], after: [0.7, 0.5] }, ...rest }) };
}

const uniform = (name: string, value: number, conditions: object[]): KnownCase => ({
  name,
  project: square({ conditions, probes: { middle: [0.4, 0.5] }, bodyResults: true }),
  truths: { 'probes.middle.temperature': value, 'probes.middle.heatFlux': [0, 0], 'boundaries.left.heatFlow': 0, 'bodies.plate.peakHeatFlux': 0 },
});

const TENSOR = [[5, 2], [2, 1]];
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
  sineWave('a sine on one side, probed on and near the surface', 1e-6),
  sineWave('the sine at a tolerance of 0.5', 0.5),
  sineWave('the sine at a tolerance of 1e-8', 1e-8),
  sineWave('the sine at a tolerance of 1e-14', 1e-14, { status: 'tolerance-not-met', warning: /was not met/ }),
  rimmed('a rim with a kink', 'abs(atan2(y, x))', PI / 2, (n) => (2 * ((-1) ** n - 1)) / (PI * n * n), { truths: { 'boundaries.disc.minTemperature': 0 } }),
  rimmed('a rim with a jump inside a face', 'abs(atan2(y, x)) < 1 ? 1 : 0', 1 / PI, (n) => (2 * sin(n)) / (PI * n), { warning: /^$|infinite/ }),
  rimmed('a rim with a narrow peak', 'exp(-(atan2(y, x)/0.003)^2)', 0.0015 / sqrt(PI), (n) => (0.003 / sqrt(PI)) * Math.exp(-((0.0015 * n) ** 2)), {
    truths: { 'boundaries.disc.maxTemperature': 1 },
  }),
  rimmed('a rim with forty waves', '1 + cos(40*atan2(y, x))', 1, (n) => Number(n === 40), { truths: { 'boundaries.disc.maxTemperature': 2 } }),
  heatedPatch('a flux with a jump', 'x < 0.37 ? 1 : 0', 0.37, (n) => (2 * sin(0.37 * n * PI)) / (n * PI)),
  heatedPatch('a flux on a narrow strip', 'abs(x - 0.37) < 0.002 ? 1 : 0', 0.004, (n) => (4 * cos(0.37 * n * PI) * sin(0.002 * n * PI)) / (n * PI)),
  heatedPatch('a flux with a narrow peak', 'exp(-((x - 0.37)/0.001)^2)', 0.001 * sqrt(PI), (n) =>
    0.002 * sqrt(PI) * cos(0.37 * n * PI) * Math.exp(-((0.0005 * n * PI) ** 2))),
  checkerboard(4, 1e-5),
  checkerboard(100, 1e-3),
  eccentric(1e-2),
  eccentric(1e-5),
  uniform('one temperature all round', 300, [temperature('plate', 300)]),
  uniform('one film and no load', 300, [film('left', 10, 300)]),
  uniform('all zero', 0, [temperature('left', 0)]),
  slit('an insulated line right across', [], { 'probes.before.temperature': 400, 'probes.after.temperature': 300, 'boundaries.left.heatFlow': 0 }),
  slit('a fixed line right across', [temperature('cut', 500)], { 'probes.before.temperature': 450, 'boundaries.cut.heatFlow': 500 + 2000 / 3 }),
  slit('a heated line right across', [heatFlux('cut', 10)], { 'probes.before.temperature': 401, 'probes.after.temperature': 301.5, 'boundaries.cut.heatFlow': 20 }),
  slit('a cooled line right across', [film('cut', 5, 300)], { 'probes.before.temperature': 375, 'boundaries.cut.heatFlow': -250, 'boundaries.cut.meanTemperature': 325 }),
  slit('a floating line with a flow', [floating('cut', { heatFlow: 50 })], { 'boundaries.cut.meanTemperature': 366, 'boundaries.cut.heatFlow': 50 }),
  slit('a resistive line right across', [contact('cut', 0.5)], { 'boundaries.left.heatFlow': 100, 'probes.after.temperature': 315, 'boundaries.cut.heatFlow': 0 }),
  slit('a fixed line on an interface', [temperature('cut', 500)], { 'boundaries.cut.heatFlow': 500 + 2000, 'probes.after.temperature': 400 }, {
    bodies: { plate: [SQUARE, 2], second: [block([0.4, 0], [1, 1]), 6], cut: [polyline([0.4, 0], [0.4, 1])] },
  }),
  slit('an insulated line along the flow, ending on a face', [], { 'boundaries.left.heatFlow': 200, 'probes.before.heatFlux': [200, 0], 'boundaries.cut.meanTemperature': 370 }, {
    bodies: { plate: [SQUARE, 2], cut: [polyline([0, 0.5], [0.6, 0.5])] },
  }),
  slit('a floating line that crosses an insulated one', [floating('cut')], { 'boundaries.left.heatFlow': 200, 'boundaries.cut.meanTemperature': 360, 'probes.after.temperature': 330 }, {
    bodies: { plate: [SQUARE, 2], cut: [polyline([0.4, 0.2], [0.4, 0.8])], other: [polyline([0.1, 0.4], [0.9, 0.4])] },
  }),
  {
    name: 'an insulated line along an interface parts it',
    project: square({ bodies: { plate: [SQUARE, 2], second: [block([0.4, 0], [1, 1]), 6], cut: [polyline([0.4, 0], [0.4, 1])] }, conditions: [...ENDS, { on: 'cut', type: 'insulated' }] }),
    truths: { 'boundaries.left.heatFlow': 0, 'boundaries.cut.minTemperature': 300, 'boundaries.cut.maxTemperature': 400 },
  },
  {
    name: 'a floating end with a flow',
    project: square({ conditions: [temperature('left', 300), floating('right', { heatFlow: 10 })] }),
    truths: under('boundaries.right', { heatFlow: 10, meanTemperature: 305, maxTemperature: 305 }),
  },
  {
    name: 'touching sides at different temperatures',
    project: square({ conditions: [temperature('plate', 0), temperature('top', 1)], probes: { middle: [0.5, 0.5], diagonal: [0.01, 0.99] } }),
    warning: /infinite/, uncertainty: 1e-13,
    truths: {
      'probes.middle.temperature': 0.25, 'boundaries.top.heatFlow': null, 'boundaries.left.heatFlow': null,
      'probes.diagonal.temperature': series(3000, (n) => ((n % 2) * 4 * sin(0.01 * n * PI) * (Math.exp(-0.01 * n * PI) - Math.exp(-1.99 * n * PI))) / (n * PI * (1 - Math.exp(-2 * n * PI)))),
      'boundaries.bottom.heatFlow': -series(40, (n) => ((n % 2) * 16) / (n * PI * sinh(n * PI))),
    },
  },
  {
    name: 'a heated square',
    project: square({ conditions: [temperature('plate', 0)], sources: [{ type: 'volume', body: 'plate', value: 2 }], bodyResults: true, tolerance: 1e-5 }),
    uncertainty: 1e-10,
    truths: {
      'bodies.plate.maxTemperature': TORSION, 'boundaries.left.heatFlow': -0.5,
      'bodies.plate.meanTemperature': 1 / 12 - (16 / PI ** 5) * series(2000, (n) => ((n % 2) * Math.tanh((n * PI) / 2)) / n ** 5),
      'bodies.plate.peakHeatFlux': 1 - (8 / PI ** 2) * series(40, (n) => (n % 2) / (n * n * cosh((n * PI) / 2))),
    },
  },
  {
    name: 'a point source near a fixed rim',
    project: heat(2, {
      bodies: { disc: [circle(1), 2] }, conditions: [temperature('disc', 300)], sources: [{ type: 'point', at: [0.999, 0], value: 4 * PI }],
      probes: { middle: [0, 0], near: [0.99, 0] }, bodyResults: true,
    }),
    warning: /infinite/, uncertainty: 1e-14,
    truths: {
      'probes.middle.temperature': 300 - log(0.999), 'probes.near.temperature': 300 + log((1 - 0.999 * 0.99) / 0.009), 'boundaries.disc.heatFlow': -4 * PI,
      ...under('bodies.disc', { meanTemperature: 300 + (1 - 0.999 ** 2) / 2, maxTemperature: null, peakHeatFlux: null }),
    },
  },
  {
    // u = 300 + 3 x - y, whose flux is -(13, 5).
    name: 'an anisotropic plate', warning: /^$|infinite/,
    project: square({
      bodies: { plate: [SQUARE, TENSOR] }, probes: { middle: [0.3, 0.4], face: [1, 0.5] }, bodyResults: true,
      conditions: [temperature('left', '300 - y'), heatFlux('top', 5), heatFlux('bottom', -5), film('right', 2, '309.5 - y')],
    }),
    truths: {
      ...under('probes', { 'middle.temperature': 300.5, 'middle.heatFlux': [-13, -5], 'face.temperatureGradient': [3, -1] }),
      'boundaries.left.heatFlow': -13, ...under('bodies.plate', { meanTemperature: 301, meanHeatFlux: [-13, -5] }),
    },
  },
  ...[TENSOR, [[1e4, 0], [0, 1]]].map((tensor): KnownCase => {
    const peak = 6 / (2 * (tensor[0][0] / 4 + tensor[1][1]));
    return {
      name: `a heated ellipse of conductivity ${tensor}`,
      project: heat(2, {
        bodies: { oval: [{ type: 'ellipse', center: [0, 0], radii: [2, 1] }, tensor] }, conditions: [temperature('oval', 0)],
        sources: [{ type: 'volume', body: 'oval', value: 6 }], probes: { inside: [1, 0.5] }, bodyResults: true,
      }),
      truths: { 'probes.inside.temperature': peak / 2, 'bodies.oval.maxTemperature': peak, 'bodies.oval.meanTemperature': peak / 2, 'boundaries.oval.heatFlow': -12 * PI },
    };
  }),
  {
    name: 'a fin a thousand times as long as it is thick',
    project: heat(2, {
      bodies: { fin: [block([0, 0], [1, 1e-3]), 200] }, boundaries: { ...SIDES, top: { y: 1e-3 } }, probes: { tip: [1, 0] },
      conditions: [temperature('left', '100*cos(5*y)'), film('top', 1000 * Math.tan(5e-3), 0)],
    }),
    truths: { 'probes.tip.temperature': 100 / cosh(5), 'boundaries.left.heatFlow': 20000 * Math.tanh(5) * sin(5e-3) },
  },
  {
    name: 'a film and a joint that vary along their faces',
    project: square({
      bodies: { plate: [SQUARE, 1], second: [block([0.5, 0], [1, 1]), 1] }, boundaries: { ...SIDES, joint: { x: 0.5 } },
      // u = 10 + x in the first half, and 11 + x + y in the second.
      conditions: [
        temperature('left', 10), contact('joint', '1 + y'), film('right', '1 + y^2', '12 + y + 1/(1 + y^2)'), heatFlux('top', 'x > 0.5 ? 1 : 0'), heatFlux('bottom', 'x > 0.5 ? -1 : 0'),
      ],
      probes: { first: [0.2, 0.2], second: [0.8, 0.3] },
    }),
    truths: { 'probes.first.temperature': 10.2, 'probes.second.temperature': 12.1, 'boundaries.right.heatFlow': 1, 'boundaries.joint.minTemperature': 11.5 },
  },
];
