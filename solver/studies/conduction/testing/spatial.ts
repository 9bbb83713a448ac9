/** 3D problems with closed forms or published values. */
import { type KnownCase, withSettings } from './audit.ts';
import {
  atProbes, block, contact, diagonal, disc, electric, film, floating, heat, heatFlux, potential, series, sheet, type Sketch, sphere,
  surfaceCharge, temperature, under, VACUUM,
} from './projects.ts';

const { PI, sin, cos, sinh, cosh, sqrt, hypot } = Math;
const UNIT_CHARGE = 4 * PI * VACUUM;
const CUBE = block([0, 0, 0], [1, 1, 1]);
const FACES = { left: { x: 0 }, right: { x: 1 }, top: { z: 1 }, bottom: { z: 0 } };
const cube = (sketch: Partial<Sketch>): object => heat(3, { bodies: { cube: [CUBE, 2] }, boundaries: FACES, ...sketch });
const ENDS = [temperature('left', 400), temperature('right', 300)];
const ellipsoid = (radii: number[]): object => ({ type: 'ellipsoid', center: [0, 0, 0], radii });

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
      probes: { ...probes, edge: [1, 1, 0.5] }, bodyResults: true,
    }),
    truths: {
      ...atProbes(probes, (x) => ({ temperature: at(x), heatFlux: [flux, 0, 0] })), ...under('probes.edge', { temperature: at(1), heatFlux: null }),
      ...under('boundaries', { 'left.heatFlow': flux, 'right.heatFlow': -flux, 'joint.meanTemperature': at(split), 'top.minTemperature': at(1) }),
      ...under('bodies.second', { meanTemperature: at((1 + split) / 2), maxTemperature: at(split), meanHeatFlux: [flux, 0, 0], peakHeatFlux: flux }),
    },
  };
}

/** A sphere of radius 1/2 in the gradient (0, 0, 3), with u = 300 + 3 z + 3 strength (z - center) / (8 r^3) outside. */
function inGradient(name: string, property: number | undefined, conditions: object[], strength: number, center = [0, 0, 0]): KnownCase {
  const offsets = { far: [40, 30, 5], near: [0.4, 0.1, 0.4], skin: [0.3 * (1 + 1e-5), 0, 0.4 * (1 + 1e-5)] };
  const probes = Object.fromEntries(Object.entries(offsets).map(([key, offset]) => [key, offset.map((each, axis) => each + center[axis])]));
  return {
    name,
    project: heat(3, { background: 2, bodies: { ball: [sphere(0.5, center), property] }, conditions, appliedGradient: [0, 0, 3], farValue: 300, probes, bodyResults: true }),
    truths: {
      ...atProbes(offsets, (x, y, z) => {
        const [r, dipole] = [hypot(x, y, z), (3 * strength) / 8 / hypot(x, y, z) ** 3];
        const radial = (-3 * dipole * z) / r ** 2;
        return { temperature: 300 + 3 * (z + center[2]) + dipole * z, temperatureGradient: [radial * x, radial * y, 3 + dipole + radial * z] };
      }),
      'values.dipoleTensor': diagonal(strength / 8, strength / 8, strength / 8), 'boundaries.ball.meanTemperature': 300 + 3 * center[2],
      'bodies.background.peakHeatFlux': 6 * Math.max(1 + strength, 1 - 2 * strength),
      ...(property ? { 'bodies.ball.meanHeatFlux': [0, 0, -6 * (1 - 2 * strength)] } : {}),
    },
  };
}

/** Over s from 0 to infinity, by the trapezoidal rule in log(s). */
const overHalfLine = (integrand: (s: number) => number): number => series(1200, (step) => 0.1 * Math.exp(0.1 * step - 50) * integrand(Math.exp(0.1 * step - 50)));
const rootOf = (radii: number[], s: number): number => sqrt(radii.reduce((product, radius) => product * (s + radius ** 2), 1));

function ellipsoidInField(radii: number[], contrast: number, isSlow = false): KnownCase {
  const product = radii[0] * radii[1] * radii[2];
  const inner = radii.map((radius) => 1 / (1 + (contrast - 1) * (product / 2) * overHalfLine((s) => 1 / ((s + radius ** 2) * rootOf(radii, s)))));
  return {
    name: `an ellipsoid of radii ${radii} and contrast ${contrast}`, isSlow, uncertainty: 1e-13,
    project: electric(3, { background: 1, bodies: { oval: [ellipsoid(radii), contrast] }, appliedGradient: [1, 1, 1], probes: { inside: [0, 0, 0] } }),
    truths: { 'values.dipoleTensor': diagonal(...inner.map((each) => (-product * (contrast - 1) * each) / 3)), 'probes.inside.electricField': inner.map((each) => -each) },
  };
}

function isolated(name: string, shape: object, capacitance: number, uncertainty: number, tolerance: number, isSlow = false): KnownCase {
  return {
    name: `${name} at ${tolerance}`, uncertainty, isSlow, allowed: { F: 1.001 * tolerance * capacitance * UNIT_CHARGE },
    project: electric(3, { background: 1, bodies: { metal: [shape] }, conditions: [potential('metal', 2)], terminals: ['metal'], tolerance }),
    truths: {
      'values.capacitanceMatrix': [[capacitance * UNIT_CHARGE]], 'boundaries.metal.charge': 2 * capacitance * UNIT_CHARGE, 'values.energy': 2 * capacitance * UNIT_CHARGE,
    },
  };
}

/** By the series in bispherical coordinates. */
function spherePair(gap: number, isSlow = false): KnownCase {
  const angle = Math.acosh(1 + gap / 2);
  const own = UNIT_CHARGE * sinh(angle) * series(3000, (n) => 1 / sinh((2 * n - 1) * angle));
  const mutual = -UNIT_CHARGE * sinh(angle) * series(3000, (n) => 1 / sinh(2 * n * angle));
  return {
    name: `two spheres ${gap} apart, one floating`, isSlow, uncertainty: 1e-12,
    project: electric(3, {
      background: 1, bodies: { left: [sphere(1)], right: [sphere(1, [2 + gap, 0, 0])] }, terminals: ['left', 'right'], conditions: [potential('left', 1), floating('right')],
    }),
    truths: { 'values.capacitanceMatrix': [[own, mutual], [mutual, own]], 'boundaries.right.meanPotential': -mutual / own, 'boundaries.left.charge': own - mutual ** 2 / own },
  };
}

function cut(name: string, conditions: object[], truths: KnownCase['truths'], shape = sheet([0.4, 0, 0], [0.4, 1, 0], [0.4, 1, 1], [0.4, 0, 1])): KnownCase {
  const probes = { before: [0.2, 0.5, 0.4], after: [0.7, 0.5, 0.4] };
  return { name, truths, project: cube({ bodies: { cube: [CUBE, 2], cut: [shape] }, conditions: [...ENDS, ...conditions], probes }) };
}

function pellet(name: string, size: number, shift: number, shell = 2): KnownCase {
  const center = [shift, 0, -shift];
  const skin = 300 + 10 / (5 * shell ** 2);
  const rim = skin + (10 * (1 - 1 / shell)) / 7 + 1;
  return {
    name,
    project: heat(3, {
      bodies: { shell: [sphere(shell * size, center), 7], core: [sphere(size, center), 2] },
      conditions: [film('shell', 5 / size, 300), contact('core', 0.1 * size)], sources: [{ type: 'volume', body: 'core', value: 30 / size ** 2 }],
      probes: { middle: center, rim: [shift + 0.6 * size, 0.8 * size, -shift] }, bodyResults: true,
    }),
    truths: {
      ...under('probes', { 'middle.temperature': rim + 2.5, 'rim.temperature': rim, 'rim.heatFlux': [6 / size, 8 / size, 0] }),
      ...under('boundaries.shell', { heatFlow: -40 * PI * size, meanTemperature: skin, minTemperature: skin }),
      ...under('bodies.core', { meanTemperature: rim + 1, maxTemperature: rim + 2.5, meanHeatFlux: [0, 0, 0], peakHeatFlux: 10 / size }),
    },
  };
}

/** At its own tolerance for the validation, and at a loose one for the unit tests. */
function coarseAndSlow(known: KnownCase): KnownCase[] {
  return [{ ...known, isSlow: true }, { ...withSettings(known, { tolerance: 0.03 }), name: `${known.name}, coarsely` }];
}

const SQUARE = sheet([0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0]);
const SHELLS = { filling: [sphere(2), 1], core: [sphere(1)] } as const;
const WAVE_PROBES = { middle: [0.5, 0.5, 0.5], face: [0.3, 0.6, 1], skin: [0.3, 0.6, 1 - 1e-7], nearEdge: [1e-3, 0.4, 0.999] };
const RISE = PI * sqrt(2);
const odd = (term: (order: number) => number): number => series(150, (n) => term(2 * n - 1));

export const SPATIAL: readonly KnownCase[] = [
  wall('a block of two layers', 3, 0.5, 0.2, 10),
  wall('a block of contrast 1e8', 1e4, 1e-4, 0, 10),
  wall('a block of contrast 1e-8', 1e-4, 1e4, 0, 10),
  wall('a block with a Biot number of 1e-6', 400, 200, 0, 2e-4),
  wall('a block with a Biot number of 1e8', 1, 2, 0, 1e8),
  wall('a block with a layer of 1e-3', 1e-2, 2, 0, 10, 1e-3),
  pellet('a heated pellet in a shell', 1, 0),
  pellet('the pellet in micrometres, off the origin', 1e-6, 1e-3),
  pellet('the pellet in a shell of 1e-2', 1e3, 0, 1.01),
  ...[
    inGradient('a ball in a gradient', 6, [], -0.4, [20, -7, 3]),
    inGradient('a cavity in a gradient', undefined, [], 0.5),
    inGradient('a ball behind a joint', 6, [contact('ball', 0.25)], 1 / 11),
  ].flatMap(coarseAndSlow),
  {
    name: 'a ball of contrast 1e8',
    project: heat(3, { background: 1, bodies: { ball: [sphere(1), 1e8] }, appliedGradient: [0, 0, 1], farValue: 300, probes: { near: [0, 0, 2] } }),
    truths: { 'probes.near.temperature': 302 - (1e8 - 1) / (1e8 + 2) / 4 },
  },
  inGradient('a floating ball in a gradient', undefined, [floating('ball')], -1, [1, 2, 3]),
  ellipsoidInField([1, 0.7, 0.4], 5),
  ellipsoidInField([1, 0.1, 0.1], 100, true),
  ellipsoidInField([1, 1, 0.05], 0.01, true),
  // Hwang and Mascagni, J. Appl. Phys. 95 (2004), and later work; Read, J. Comput. Phys. 133 (1997).
  ...[1e-2, 1e-4, 1e-5].map((tolerance) => isolated('a cube', CUBE, 0.66067815, 2e-7, tolerance, tolerance < 1e-4)),
  ...[1e-2, 1e-3, 1e-4].map((tolerance) => isolated('a square sheet', SQUARE, 0.366788, 5e-6, tolerance)),
  ...[1e-2, 1e-4].map((tolerance) => isolated('a disc', disc(1), 2 / PI, 1e-15, tolerance)),
  isolated('a needle', ellipsoid([1, 0.05, 0.05]), sqrt(1 - 0.0025) / Math.acosh(20), 1e-15, 1e-4, true),
  isolated('a sphere', sphere(3), 3, 1e-15, 1e-8),
  isolated('two spheres that cut at a right angle', { type: 'union', of: [sphere(1), sphere(1, [sqrt(2), 0, 0])] }, 2 - sqrt(0.5), 1e-15, 1e-3),
  isolated('two spheres that touch', { type: 'union', of: [sphere(1), sphere(1, [2, 0, 0])] }, 2 * Math.LN2, 1e-15, 1e-3, true),
  spherePair(0.5),
  spherePair(1e-3, true),
  cut('an insulated sheet right across', [], { 'probes.before.temperature': 400, 'probes.after.temperature': 300, 'boundaries.left.heatFlow': 0 }),
  cut('a cooled sheet right across', [film('cut', 5, 300)], { 'probes.before.temperature': 375, 'boundaries.cut.heatFlow': -250 }),
  cut('a floating sheet with a flow', [floating('cut', { heatFlow: 50 })], { 'boundaries.cut.meanTemperature': 366, 'boundaries.cut.heatFlow': 50 }),
  cut('a resistive sheet right across', [contact('cut', 0.5)], { 'boundaries.left.heatFlow': 100, 'probes.after.temperature': 315 }),
  cut('an insulated sheet along the flow, ending on a face', [], { 'boundaries.left.heatFlow': 200, 'boundaries.cut.meanTemperature': 370 },
    sheet([0, 0.2, 0.5], [0.6, 0.2, 0.5], [0.6, 0.7, 0.5], [0, 0.7, 0.5])),
  ...coarseAndSlow({
    name: 'a sine on one face, probed on and near the surface',
    project: cube({ conditions: [temperature('cube', 0), temperature('top', 'sin(pi*x)*sin(pi*y)')], probes: WAVE_PROBES, bodyResults: true }),
    truths: {
      ...atProbes(WAVE_PROBES, (x, y, z) => ({
        temperature: (sin(PI * x) * sin(PI * y) * sinh(RISE * z)) / sinh(RISE),
        temperatureGradient: [PI * cos(PI * x) * sin(PI * y) * sinh(RISE * z), PI * sin(PI * x) * cos(PI * y) * sinh(RISE * z), RISE * sin(PI * x) * sin(PI * y) * cosh(RISE * z)]
          .map((each) => each / sinh(RISE)),
      })),
      'boundaries.top.heatFlow': (8 * RISE) / Math.tanh(RISE) / PI ** 2, 'boundaries.top.maxTemperature': 1, 'bodies.cube.peakHeatFlux': (2 * RISE) / Math.tanh(RISE),
    },
  }),
  ...coarseAndSlow({
    name: 'touching faces at different temperatures', warning: /infinite/,
    project: cube({ conditions: [temperature('cube', 0), temperature('top', 6)], probes: { middle: [0.5, 0.5, 0.5] } }),
    truths: {
      'probes.middle.temperature': 1, 'boundaries.top.heatFlow': null,
      'boundaries.bottom.heatFlow': -odd((m) => odd((n) => (768 * hypot(m, n)) / (PI ** 3 * (m * n) ** 2 * sinh(PI * hypot(m, n))))),
    },
  }),
  ...coarseAndSlow({
    name: 'a heated cube', uncertainty: 1e-6,
    project: cube({ conditions: [temperature('cube', 0)], sources: [{ type: 'volume', body: 'cube', value: 2 }], bodyResults: true }),
    truths: {
      'boundaries.left.heatFlow': -1 / 3,
      'bodies.cube.maxTemperature': odd((m) => odd((n) => (16 * sin((m * PI) / 2) * sin((n * PI) / 2) * (1 - 1 / cosh((PI * hypot(m, n)) / 2))) / (PI ** 4 * m * n * (m * m + n * n)))),
    },
  }),
  {
    name: 'a flux on a round spot of a face', uncertainty: 1e-12, isSlow: true,
    project: cube({ conditions: [temperature('bottom', 0), heatFlux('top', 'hypot(x - 0.4, y - 0.5) < 0.2 ? 1 : 0')], tolerance: 1e-2 }),
    truths: { 'boundaries.bottom.heatFlow': -0.04 * PI, 'boundaries.top.meanTemperature': 0.02 * PI },
  },
  {
    name: 'a flux with a narrow peak on a face', uncertainty: 1e-12,
    project: cube({ conditions: [temperature('bottom', 0), heatFlux('top', 'exp(-((x - 0.37)^2 + (y - 0.52)^2)/0.01^2)')], tolerance: 1e-2 }),
    truths: { 'boundaries.bottom.heatFlow': -1e-4 * PI, 'boundaries.top.meanTemperature': 0.5e-4 * PI },
  },
  {
    name: 'a cube at one temperature',
    project: cube({ conditions: [film('cube', 10, 300)], probes: { middle: [0.4, 0.5, 0.5] }, bodyResults: true }),
    truths: { 'probes.middle.temperature': 300, 'probes.middle.heatFlux': [0, 0, 0], 'boundaries.left.heatFlow': 0, 'bodies.cube.peakHeatFlux': 0 },
  },
  ...coarseAndSlow({
    name: 'a heated anisotropic ball',
    project: heat(3, {
      bodies: { ball: [sphere(1), [[3, 1, 0], [1, 2, 0.5], [0, 0.5, 1]]] }, conditions: [temperature('ball', 0)], sources: [{ type: 'volume', body: 'ball', value: 12 }],
      probes: { inside: [0.5, 0, 0], face: [0, 0.6, 0.8] }, bodyResults: true,
    }),
    truths: { 'probes.inside.heatFlux': [3, 1, 0], 'probes.face.heatFlux': [1.2, 3.2, 2.2], ...under('bodies.ball', { maxTemperature: 1, meanTemperature: 0.4 }) },
  }),
  {
    name: 'a crack across a gradient in space', warning: /infinite/,
    project: heat(3, { background: 1, bodies: { crack: [disc(1)] }, appliedGradient: [0, 0, 1], farValue: 10, probes: { above: [0, 0, 1], rim: [1, 0, 0] }, bodyResults: true }),
    truths: {
      'values.dipoleTensor': diagonal(0, 0, 2 / (3 * PI)), 'probes.above.temperature': 10.5 + 2 / PI, 'probes.rim.temperature': 10, 'probes.rim.heatFlux': null,
      'boundaries.crack.maxTemperature': 10 + 2 / PI, 'bodies.background.peakHeatFlux': null,
    },
  },
  {
    name: 'a floating disc along a field',
    project: electric(3, { background: 1, bodies: { metal: [disc(1)] }, conditions: [floating('metal', { charge: 8 * VACUUM })], appliedGradient: [1, 0, 0], farValue: 5 }),
    truths: { 'values.dipoleTensor': diagonal(-4 / (3 * PI), -4 / (3 * PI), 0), 'boundaries.metal.meanPotential': 6 },
  },
  ...coarseAndSlow({
    name: 'a uniformly charged disc',
    project: electric(3, { background: 1, bodies: { plate: [disc(1)] }, conditions: [surfaceCharge('plate', 2 * VACUUM)], probes: { middle: [0, 0, 0], above: [0, 0, 0.75] } }),
    truths: {
      'probes.middle.potential': 1, 'probes.above.potential': 0.5, 'probes.above.electricField': [0, 0, 0.4], 'boundaries.plate.charge': 2 * PI * VACUUM, 'values.energy': (8 * VACUUM) / 3,
    },
  }),
  {
    name: 'a point charge beside a grounded sphere',
    project: electric(3, { background: 1, bodies: { ball: [sphere(1)] }, terminals: ['ball'], sources: [{ type: 'point', at: [1.25, 0, 0], value: UNIT_CHARGE }], probes: { near: [0, 2, 0] } }),
    truths: { 'boundaries.ball.charge': -0.8 * UNIT_CHARGE, 'probes.near.potential': 1 / hypot(1.25, 2) - 0.8 / hypot(0.8, 2), 'values.energy': null, 'values.capacitanceMatrix': [[UNIT_CHARGE]] },
  },
  {
    name: 'a sphere at 1 V in a far value of 3 V',
    project: electric(3, { background: 1, bodies: { ball: [sphere(1)] }, terminals: ['ball'], conditions: [potential('ball', 1)], farValue: 3, probes: { near: [0, 2, 0] } }),
    truths: { 'boundaries.ball.charge': -2 * UNIT_CHARGE, 'probes.near.potential': 2, 'values.energy': 2 * UNIT_CHARGE, 'values.capacitanceMatrix': [[UNIT_CHARGE]] },
  },
  {
    name: 'a point charge between concentric spheres',
    project: electric(3, { bodies: SHELLS, terminals: ['core', 'filling'], sources: [{ type: 'point', at: [0.9, 0, 1.2], value: 3e-9 }] }),
    truths: { 'boundaries.core.charge': -1e-9, 'boundaries.filling.charge': -2e-9, 'values.capacitanceMatrix': [[2, -2], [-2, 2]].map((row) => row.map((each) => each * UNIT_CHARGE)) },
  },
  {
    name: 'a ball of charge, with a charged skin',
    project: electric(3, {
      background: 1, bodies: { ball: [sphere(1), 2] }, sources: [{ type: 'volume', body: 'ball', value: 3 * VACUUM }], conditions: [surfaceCharge('ball', VACUUM)],
      probes: { middle: [0, 0, 0], skin: [0, 0, 1] }, bodyResults: true,
    }),
    truths: {
      'probes.middle.potential': 2.25, 'probes.skin.electricField': [0, 0, 0.5], 'values.energy': 2.05 * UNIT_CHARGE, 'boundaries.ball.charge': UNIT_CHARGE,
      'bodies.background.peakElectricField': 2, 'bodies.ball.peakElectricField': 0.5,
    },
  },
  {
    name: 'a pipe wall between two films',
    project: heat(3, {
      bodies: { pipe: [{ type: 'cylinder', from: [0, 0, 0], to: [0, 0, 5], radius: 1 }, 2], bore: [{ type: 'cylinder', from: [0, 0, 0], to: [0, 0, 5], radius: 0.5 }] },
      boundaries: { ends: [{ z: 0 }, { z: 5 }] }, conditions: [film('pipe', 1, 300), film('bore', 4, 400), { on: 'ends', type: 'insulated' }],
    }),
    truths: { 'boundaries.bore.heatFlow': (1000 * PI) / (1.5 + Math.LN2 / 2), 'boundaries.ends.minTemperature': 300 + 100 / (1.5 + Math.LN2 / 2) },
  },
  {
    name: 'a checkerboard of four bars', isSlow: true,
    project: cube({ bodies: { cube: [CUBE, 1], first: [block([0, 0, 0], [0.5, 0.5, 1]), 4], second: [block([0.5, 0.5, 0], [1, 1, 1]), 4] }, conditions: ENDS }),
    truths: { 'boundaries.left.heatFlow': 200, 'boundaries.top.meanTemperature': 350 },
  },
  {
    name: 'a plate a thousand times as wide as it is thick', isSlow: true,
    project: cube({
      bodies: { plate: [block([0, 0, 0], [1, 1, 1e-3]), 200] }, boundaries: { ...FACES, top: { z: 1e-3 } }, probes: { tip: [1, 0.5, 0] },
      conditions: [temperature('left', '100*cos(5*z)'), film('top', 1000 * Math.tan(5e-3), 0)],
    }),
    truths: { 'probes.tip.temperature': 100 / cosh(5), 'boundaries.left.heatFlow': 20000 * Math.tanh(5) * sin(5e-3) },
  },
];
