/** 2D problems in a background, and 2D electrostatics, with closed forms. */
import { type KnownCase, withSettings } from './audit.ts';
import {
  atProbes, block, circle, contact, diagonal, electric, ellipticK, film, floating, heat, heatFlux, polyline, potential, series,
  surfaceCharge, under, VACUUM,
} from './projects.ts';

const { PI, log, sqrt, hypot } = Math;

/** A circle of radius 1/2 in the gradient (3, 0), with u = 300 + 3 x + 3 strength (x - center) / (4 r^2) outside. */
function inGradient(name: string, property: number | undefined, conditions: object[], strength: number, center = [0, 0]): KnownCase {
  const offsets = { far: [40, 30], near: [0.4, 0.4], skin: [0.3 * (1 + 1e-7), 0.4 * (1 + 1e-7)] };
  const probes = Object.fromEntries(Object.entries(offsets).map(([key, [x, y]]) => [key, [x + center[0], y + center[1]]]));
  const moment = 0.75 * strength;
  return {
    name, uncertainty: 1e-14,
    project: heat(2, { background: 2, bodies: { round: [circle(0.5, center), property] }, conditions, appliedGradient: [3, 0], farValue: 300, probes, bodyResults: true }),
    truths: {
      ...atProbes(offsets, (x, y) => ({
        temperature: 300 + 3 * (x + center[0]) + (moment * x) / (x * x + y * y),
        temperatureGradient: [3 + (moment * (y * y - x * x)) / hypot(x, y) ** 4, (-2 * moment * x * y) / hypot(x, y) ** 4],
      })),
      'values.dipoleTensor': diagonal(strength / 4, strength / 4), 'values.heatBalance': 0,
      'bodies.background.peakHeatFlux': 6 * (1 + Math.abs(strength)), 'boundaries.round.meanTemperature': 300 + 3 * center[0],
      ...(property ? { 'bodies.round.meanHeatFlux': [-6 * (1 - strength), 0], 'bodies.round.peakHeatFlux': 6 * (1 - strength) } : {}),
    },
  };
}

function ellipse(radii: number[], contrast: number, angle: number): KnownCase {
  const [a, b] = radii;
  const [first, second] = [b, a].map((across) => (-a * b * (contrast - 1)) / (2 * (1 + ((contrast - 1) * across) / (a + b))));
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const mixed = (first - second) * cos * sin;
  return {
    name: `an ellipse of radii ${radii} and contrast ${contrast}`, uncertainty: 1e-14,
    project: electric(2, {
      background: 1, bodies: { oval: [{ type: 'ellipse', center: [3, 1], radii, rotate: angle }, contrast] }, appliedGradient: [cos, sin], bodyResults: true,
    }),
    truths: {
      'values.dipoleTensor': [[first * cos * cos + second * sin * sin, mixed], [mixed, first * sin * sin + second * cos * cos]], 'values.energy': null,
      'bodies.oval.meanElectricField': [cos, sin].map((each) => -each / (1 + ((contrast - 1) * b) / (a + b))),
      'bodies.background.peakElectricField': Math.max(1, contrast) / (1 + ((contrast - 1) * b) / (a + b)),
    },
  };
}

function wirePair(gap: number): KnownCase {
  const capacitance = (PI * VACUUM) / Math.acosh(1 + gap / 2);
  return {
    name: `two wires ${gap} apart`, uncertainty: 1e-15 / gap,
    project: electric(2, {
      background: 1, bodies: { left: [circle(1, [-1 - gap / 2, 0])], right: [circle(1, [1 + gap / 2, 0])] }, terminals: ['left', 'right'],
      conditions: [potential('right', 2)], probes: { gap: [0, 0], far: [0, 1000] },
    }),
    truths: {
      'values.capacitanceMatrix': [[capacitance, -capacitance], [-capacitance, capacitance]], 'values.energy': 2 * capacitance,
      'probes.far.potential': 1, 'probes.gap.electricField': [-2 / (Math.acosh(1 + gap / 2) * sqrt(gap + (gap * gap) / 4)), 0],
    },
  };
}

const COAX = { filling: [circle(2), 3], core: [circle(1)] } as const;
const PERMITTIVITY = 3 * VACUUM;
const COAX_CAPACITANCE = (2 * PI * PERMITTIVITY) / log(2);
const STRIPS = (3.9 * VACUUM * ellipticK(sqrt(1 - 0.04))) / ellipticK(0.2);
const LINE = { strip: [polyline([-1, 0], [1, 0])] } as const;

export const PLANAR_OPEN: readonly KnownCase[] = [
  inGradient('an inclusion in a gradient', 6, [], -0.5),
  inGradient('an inclusion away from the origin', 6, [], -0.5, [20, -7]),
  withSettings(inGradient('an inclusion of contrast 1e8', 2e8, [], (1 - 1e8) / (1 + 1e8)), { tolerance: 1e-3 }),
  inGradient('an inclusion of contrast 1e-8', 2e-8, [], (1 - 1e-8) / (1 + 1e-8)),
  inGradient('an inclusion like its background', 2, [], 0),
  inGradient('a hole in a gradient', undefined, [], 1, [1, 2]),
  inGradient('a floating conductor in a gradient', undefined, [floating('round')], -1, [1, 2]),
  // The joint lowers the inclusion's conductivity to 1 / (1/6 + 0.25/0.5) = 1.5.
  inGradient('an inclusion behind a joint', 6, [contact('round', 0.25)], 1 / 7),
  ellipse([2, 1], 5, 0.4),
  ellipse([1, 0.01], 100, 1),
  wirePair(1),
  wirePair(1e-4),
  {
    name: 'a grounded wire in a field finds its own far value',
    project: electric(2, { background: 1, bodies: { wire: [circle(1, [5, 0])] }, conditions: [potential('wire', 7)], appliedGradient: [1, 0], probes: { near: [7, 0] } }),
    truths: { 'probes.near.potential': 8.5, 'boundaries.wire.charge': 0, 'values.dipoleTensor': null },
  },
  {
    name: 'a cooled pipe in a gradient',
    project: heat(2, { background: 1, bodies: { pipe: [circle(1)] }, conditions: [film('pipe', 3, 300)], appliedGradient: [1, 0], probes: { near: [2, 0] } }),
    truths: { 'probes.near.temperature': 301.75, 'boundaries.pipe.maxTemperature': 300.5, 'values.dipoleTensor': null },
  },
  {
    name: 'a line charge beside a grounded wire',
    project: electric(2, {
      background: 1, bodies: { wire: [circle(1)] }, terminals: ['wire'], sources: [{ type: 'point', at: [2, 0], value: 2 * PI * VACUUM }], probes: { near: [0, 3] },
    }),
    truths: { 'probes.near.potential': log((2 * hypot(0.5, 3)) / hypot(2, 3)), 'boundaries.wire.charge': -2 * PI * VACUUM, 'values.energy': null, 'values.capacitanceMatrix': [[0]] },
  },
  {
    name: 'a crack across a gradient',
    project: heat(2, { background: 1, bodies: LINE, appliedGradient: [0, 1], farValue: 10, probes: { above: [0, 0.5], tip: [1, 0], ahead: [1.001, 0] }, bodyResults: true }),
    warning: /infinite/, uncertainty: 1e-12,
    truths: {
      'probes.above.temperature': 10 + sqrt(1.25), 'probes.tip.temperature': 10, 'probes.tip.heatFlux': null, 'probes.ahead.heatFlux': [0, -1.001 / sqrt(1.001 ** 2 - 1)],
      'values.dipoleTensor': diagonal(0, 0.5), 'boundaries.strip.maxTemperature': 11, 'boundaries.strip.meanTemperature': 10, 'bodies.background.peakHeatFlux': null,
    },
  },
  {
    name: 'a floating strip along a field',
    project: electric(2, { background: 1, bodies: LINE, conditions: [floating('strip')], appliedGradient: [1, 0], probes: { ahead: [2, 0], on: [0.6, 0] } }),
    truths: { 'probes.ahead.potential': sqrt(3), 'probes.on.potential': 0, 'values.dipoleTensor': diagonal(-0.5, 0), 'boundaries.strip.charge': 0 },
  },
  {
    name: 'coplanar strips', uncertainty: 1e-14,
    project: electric(2, {
      background: 3.9, bodies: { left: [polyline([-5e-6, 0], [-1e-6, 0])], right: [polyline([1e-6, 0], [5e-6, 0])] }, terminals: ['left', 'right'],
      conditions: [potential('right', 1)], probes: { slot: [0, 0] },
    }),
    truths: { 'values.capacitanceMatrix': [[STRIPS, -STRIPS], [-STRIPS, STRIPS]], 'values.energy': STRIPS / 2, 'probes.slot.electricField': [-1e6 / (2 * ellipticK(0.2)), 0] },
  },
  {
    // The potential is that of a density sigma on [-1, 1] and -sigma on [3, 5].
    name: 'two charged lines',
    project: electric(2, {
      background: 1, bodies: { ...LINE, other: [polyline([3, 0], [5, 0])] }, probes: { between: [2, 0], middle: [0, 0] },
      conditions: [surfaceCharge('strip', 2 * PI * VACUUM), surfaceCharge('other', -2 * PI * VACUUM)],
    }),
    uncertainty: 1e-14,
    truths: { 'probes.between.electricField': [2 * log(3), 0], 'probes.middle.potential': 5 * log(5) - 3 * log(3), 'boundaries.strip.charge': 4 * PI * VACUUM },
  },
  {
    name: 'a pipe with a net flow',
    project: heat(2, { background: 1, bodies: { pipe: [circle(0.1)] }, conditions: [heatFlux('pipe', 10)], farValue: 300, probes: { near: [0.5, 0] } }),
    warning: /logarithm/,
    truths: { 'probes.near.temperature': 300 - log(0.5), 'probes.near.heatFlux': [2, 0], 'boundaries.pipe.heatFlow': 2 * PI },
  },
  {
    // In the coordinates x/2, y the hole is a unit circle.
    name: 'a hole in an anisotropic background',
    project: heat(2, { background: diagonal(4, 1), bodies: { hole: [{ type: 'ellipse', center: [0, 0], radii: [2, 1] }] }, appliedGradient: [1, 0], farValue: 300, probes: { near: [4, 0] } }),
    truths: { 'probes.near.temperature': 305, 'boundaries.hole.maxTemperature': 304 },
  },
  {
    name: 'an anisotropic inclusion',
    project: electric(2, { background: 1, bodies: { round: [circle(1), diagonal(3, 9)] }, appliedGradient: [1, 1], probes: { inside: [0.2, 0.1] } }),
    truths: { 'values.dipoleTensor': diagonal(-0.5, -0.8), 'probes.inside.electricField': [-0.5, -0.2] },
  },
  {
    // Two touching conductors of radius 1 have the moments zeta(2) across and 2 zeta(2) along their line.
    name: 'two floating circles that touch',
    project: electric(2, {
      background: 1, bodies: { left: [circle(1, [-1, 0])], right: [circle(1, [1, 0])] }, conditions: [floating('left'), floating('right')], appliedGradient: [1, 0], tolerance: 1e-4,
    }),
    truths: { 'values.dipoleTensor': diagonal(-(PI ** 2) / 3, -(PI ** 2) / 6) },
  },
  {
    // By images: with b = 1/2 the contrast factor, the moments are -2 times the dilogarithm of b, and of -b.
    name: 'two inclusions that touch', uncertainty: 1e-14,
    project: electric(2, { background: 1, bodies: { left: [circle(1, [-1, 0]), 3], right: [circle(1, [1, 0]), 3] }, appliedGradient: [1, 0], tolerance: 1e-4 }),
    truths: { 'values.dipoleTensor': diagonal(-2 * series(60, (n) => 0.5 ** n / n ** 2), 2 * series(60, (n) => (-0.5) ** n / n ** 2)) },
  },
  {
    name: 'a coaxial line',
    project: electric(2, { bodies: COAX, terminals: ['core', 'filling'], conditions: [potential('core', 5)], probes: { face: [0.6, 0.8], inside: [0, 1.5] }, bodyResults: true }),
    truths: {
      'values.capacitanceMatrix': [[COAX_CAPACITANCE, -COAX_CAPACITANCE], [-COAX_CAPACITANCE, COAX_CAPACITANCE]], 'values.energy': 12.5 * COAX_CAPACITANCE,
      'probes.face.electricField': [3 / log(2), 4 / log(2)], 'probes.inside.potential': (5 * log(2 / 1.5)) / log(2), 'boundaries.core.charge': 5 * COAX_CAPACITANCE,
      ...under('bodies.filling', { peakElectricField: 5 / log(2), meanElectricField: [0, 0] }),
    },
  },
  {
    name: 'a coaxial line whose charged core floats',
    project: electric(2, { bodies: COAX, terminals: ['core', 'filling'], conditions: [floating('core', { charge: 1e-9 })] }),
    truths: {
      'values.capacitanceMatrix': [[COAX_CAPACITANCE, -COAX_CAPACITANCE], [-COAX_CAPACITANCE, COAX_CAPACITANCE]], 'values.energy': 0.5e-18 / COAX_CAPACITANCE,
      'boundaries.core.meanPotential': 1e-9 / COAX_CAPACITANCE, 'boundaries.core.charge': 1e-9, 'boundaries.filling.charge': -1e-9,
    },
  },
  {
    name: 'a line charge in a coaxial line',
    project: electric(2, { bodies: COAX, terminals: ['core', 'filling'], sources: [{ type: 'point', at: [0.9, 1.2], value: 1e-9 }] }),
    truths: { 'boundaries.core.charge': (-1e-9 * log(2 / 1.5)) / log(2), 'boundaries.filling.charge': (-1e-9 * log(1.5)) / log(2), 'values.energy': null },
  },
  {
    // u = 1 - r^2 + 3 log(r) / log(2).
    name: 'a space charge in a coaxial line', uncertainty: 1e-14,
    project: electric(2, { bodies: COAX, terminals: ['core', 'filling'], sources: [{ type: 'volume', body: 'filling', value: 4 * PERMITTIVITY }], probes: { inside: [1.5, 0] } }),
    truths: {
      'probes.inside.potential': -1.25 + (3 * log(1.5)) / log(2), 'boundaries.core.charge': 2 * PI * PERMITTIVITY * (2 - 3 / log(2)),
      'values.energy': PI * PERMITTIVITY * (15 - 9 / log(2)), 'values.capacitanceMatrix': [[COAX_CAPACITANCE, -COAX_CAPACITANCE], [-COAX_CAPACITANCE, COAX_CAPACITANCE]],
    },
  },
  {
    name: 'a charged interface, and a charged face',
    project: electric(2, {
      bodies: { first: [block([0, 0], [1, 1]), 2], second: [block([1, 0], [2, 1]), 4] }, boundaries: { left: { x: 0 }, joint: { x: 1 }, right: { x: 2 } },
      conditions: [potential('left', 0), surfaceCharge('joint', 2 * VACUUM), surfaceCharge('right', 4 * VACUUM)], probes: { joint: [1, 0.5] },
    }),
    truths: {
      ...under('probes.joint', { potential: 3, electricField: [-1, 0] }), 'values.energy': 11 * VACUUM,
      ...under('boundaries', { 'left.charge': -6 * VACUUM, 'joint.charge': 2 * VACUUM, 'right.charge': 4 * VACUUM, 'right.meanPotential': 4 }),
    },
  },
  {
    name: 'a floating tube in two layers, and a second one inside it',
    project: electric(2, {
      bodies: { outer: [circle(8), 1], shield: [circle(5)], middle: [circle(4), 2], core: [circle(2)] }, boundaries: { tube: [{ body: 'shield' }] },
      conditions: [potential('outer', 0), floating('shield', { charge: 2 * PI * VACUUM }), potential('middle', 3), floating('core')],
    }),
    truths: { 'boundaries.shield.meanPotential': log(1.6), 'boundaries.core.meanPotential': 3, 'boundaries.middle.charge': 0 },
  },
  {
    name: 'terminals with no voltage',
    project: electric(2, { bodies: COAX, terminals: ['core'], conditions: [potential('filling', 0)], probes: { inside: [1.5, 0] } }),
    truths: { 'values.capacitanceMatrix': [[COAX_CAPACITANCE]], 'values.energy': 0, 'probes.inside.electricField': [0, 0] },
  },
  {
    name: 'a background with no bodies but a mark, and opposite charges',
    project: electric(2, {
      background: 1, bodies: { same: [circle(0.2), 1] }, probes: { near: [2, 0] },
      sources: [{ type: 'point', at: [1, 0], value: 2 * PI * VACUUM }, { type: 'point', at: [-100, 0], value: -2 * PI * VACUUM }],
    }),
    truths: { 'probes.near.potential': log(102), 'boundaries.same.meanPotential': log(100) },
  },
];
