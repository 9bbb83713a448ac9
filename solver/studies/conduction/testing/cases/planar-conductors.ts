/** 2D electrostatics between conductors. */
import { type KnownCase } from '../audit.ts';
import { block, circle, electric, ellipticK, floating, polyline, potential, surfaceCharge, under, VACUUM } from '../projects.ts';

const { PI, log, sqrt, hypot } = Math;

function wirePair(gap: number): KnownCase {
  const capacitance = (PI * VACUUM) / Math.acosh(1 + gap / 2);
  return {
    name: `two wires ${gap} apart`,
    uncertainty: 1e-15 / gap,
    project: electric(2, {
      background: 1,
      bodies: { left: [circle(1, [-1 - gap / 2, 0])], right: [circle(1, [1 + gap / 2, 0])] },
      terminals: ['left', 'right'],
      conditions: [potential('right', 2)],
      probes: { gap: [0, 0], far: [0, 1000] },
    }),
    truths: {
      'values.capacitanceMatrix': [
        [capacitance, -capacitance],
        [-capacitance, capacitance],
      ],
      'values.energy': 2 * capacitance,
      'probes.far.potential': 1,
      'probes.gap.electricField': [-2 / (Math.acosh(1 + gap / 2) * sqrt(gap + (gap * gap) / 4)), 0],
    },
  };
}

const COAX = { filling: [circle(2), 3], core: [circle(1)] } as const;
const PERMITTIVITY = 3 * VACUUM;
const COAX_CAPACITANCE = (2 * PI * PERMITTIVITY) / log(2);
const STRIPS = (3.9 * VACUUM * ellipticK(sqrt(1 - 0.04))) / ellipticK(0.2);
const LINE = { strip: [polyline([-1, 0], [1, 0])] } as const;

export const PLANAR_CONDUCTORS: readonly KnownCase[] = [
  wirePair(1),
  wirePair(1e-4),
  {
    name: 'a line charge beside a grounded wire',
    project: electric(2, {
      background: 1,
      bodies: { wire: [circle(1)] },
      terminals: ['wire'],
      sources: [{ type: 'point', at: [2, 0], value: 2 * PI * VACUUM }],
      probes: { near: [0, 3] },
    }),
    truths: {
      'probes.near.potential': log((2 * hypot(0.5, 3)) / hypot(2, 3)),
      'boundaries.wire.charge': -2 * PI * VACUUM,
      'values.energy': null,
      'values.capacitanceMatrix': [[0]],
    },
  },
  {
    name: 'coplanar strips',
    uncertainty: 1e-14,
    project: electric(2, {
      background: 3.9,
      bodies: { left: [polyline([-5e-6, 0], [-1e-6, 0])], right: [polyline([1e-6, 0], [5e-6, 0])] },
      terminals: ['left', 'right'],
      conditions: [potential('right', 1)],
      probes: { slot: [0, 0] },
    }),
    truths: {
      'values.capacitanceMatrix': [
        [STRIPS, -STRIPS],
        [-STRIPS, STRIPS],
      ],
      'values.energy': STRIPS / 2,
      'probes.slot.electricField': [-1e6 / (2 * ellipticK(0.2)), 0],
    },
  },
  {
    // The potential is that of a density sigma on [-1, 1] and -sigma on [3, 5].
    name: 'two charged lines',
    project: electric(2, {
      background: 1,
      bodies: { ...LINE, other: [polyline([3, 0], [5, 0])] },
      probes: { between: [2, 0], middle: [0, 0] },
      conditions: [surfaceCharge('strip', 2 * PI * VACUUM), surfaceCharge('other', -2 * PI * VACUUM)],
    }),
    uncertainty: 1e-14,
    truths: {
      'probes.between.electricField': [2 * log(3), 0],
      'probes.middle.potential': 5 * log(5) - 3 * log(3),
      'boundaries.strip.charge': 4 * PI * VACUUM,
    },
  },
  {
    name: 'a coaxial line',
    project: electric(2, {
      bodies: COAX,
      terminals: ['core', 'filling'],
      conditions: [potential('core', 5)],
      probes: { face: [0.6, 0.8], inside: [0, 1.5] },
      bodyResults: true,
    }),
    truths: {
      'values.capacitanceMatrix': [
        [COAX_CAPACITANCE, -COAX_CAPACITANCE],
        [-COAX_CAPACITANCE, COAX_CAPACITANCE],
      ],
      'values.energy': 12.5 * COAX_CAPACITANCE,
      'probes.face.electricField': [3 / log(2), 4 / log(2)],
      'probes.inside.potential': (5 * log(2 / 1.5)) / log(2),
      'boundaries.core.charge': 5 * COAX_CAPACITANCE,
      ...under('bodies.filling', { peakElectricField: 5 / log(2), meanElectricField: [0, 0] }),
    },
  },
  {
    name: 'a coaxial line whose charged core floats',
    project: electric(2, { bodies: COAX, terminals: ['core', 'filling'], conditions: [floating('core', { charge: 1e-9 })] }),
    truths: {
      'values.capacitanceMatrix': [
        [COAX_CAPACITANCE, -COAX_CAPACITANCE],
        [-COAX_CAPACITANCE, COAX_CAPACITANCE],
      ],
      'values.energy': 0.5e-18 / COAX_CAPACITANCE,
      'boundaries.core.meanPotential': 1e-9 / COAX_CAPACITANCE,
      'boundaries.core.charge': 1e-9,
      'boundaries.filling.charge': -1e-9,
    },
  },
  {
    name: 'a line charge in a coaxial line',
    project: electric(2, {
      bodies: COAX,
      terminals: ['core', 'filling'],
      sources: [{ type: 'point', at: [0.9, 1.2], value: 1e-9 }],
    }),
    truths: {
      'boundaries.core.charge': (-1e-9 * log(2 / 1.5)) / log(2),
      'boundaries.filling.charge': (-1e-9 * log(1.5)) / log(2),
      'values.energy': null,
    },
  },
  {
    // u = 1 - r^2 + 3 log(r) / log(2).
    name: 'a space charge in a coaxial line',
    uncertainty: 1e-14,
    project: electric(2, {
      bodies: COAX,
      terminals: ['core', 'filling'],
      sources: [{ type: 'volume', body: 'filling', value: 4 * PERMITTIVITY }],
      probes: { inside: [1.5, 0] },
    }),
    truths: {
      'probes.inside.potential': -1.25 + (3 * log(1.5)) / log(2),
      'boundaries.core.charge': 2 * PI * PERMITTIVITY * (2 - 3 / log(2)),
      'values.energy': PI * PERMITTIVITY * (15 - 9 / log(2)),
      'values.capacitanceMatrix': [
        [COAX_CAPACITANCE, -COAX_CAPACITANCE],
        [-COAX_CAPACITANCE, COAX_CAPACITANCE],
      ],
    },
  },
  {
    name: 'a charged interface, and a charged face',
    project: electric(2, {
      bodies: { first: [block([0, 0], [1, 1]), 2], second: [block([1, 0], [2, 1]), 4] },
      boundaries: { left: { x: 0 }, joint: { x: 1 }, right: { x: 2 } },
      conditions: [potential('left', 0), surfaceCharge('joint', 2 * VACUUM), surfaceCharge('right', 4 * VACUUM)],
      probes: { joint: [1, 0.5] },
    }),
    truths: {
      ...under('probes.joint', { potential: 3, electricField: [-1, 0] }),
      'values.energy': 11 * VACUUM,
      ...under('boundaries', {
        'left.charge': -6 * VACUUM,
        'joint.charge': 2 * VACUUM,
        'right.charge': 4 * VACUUM,
        'right.meanPotential': 4,
      }),
    },
  },
  {
    name: 'a floating tube in two layers, and a second one inside it',
    project: electric(2, {
      bodies: { outer: [circle(8), 1], shield: [circle(5)], middle: [circle(4), 2], core: [circle(2)] },
      boundaries: { tube: [{ body: 'shield' }] },
      conditions: [
        potential('outer', 0),
        floating('shield', { charge: 2 * PI * VACUUM }),
        potential('middle', 3),
        floating('core'),
      ],
    }),
    truths: { 'boundaries.shield.meanPotential': log(1.6), 'boundaries.core.meanPotential': 3, 'boundaries.middle.charge': 0 },
  },
  {
    name: 'terminals with no voltage',
    project: electric(2, {
      bodies: COAX,
      terminals: ['core'],
      conditions: [potential('filling', 0)],
      probes: { inside: [1.5, 0] },
    }),
    truths: { 'values.capacitanceMatrix': [[COAX_CAPACITANCE]], 'values.energy': 0, 'probes.inside.electricField': [0, 0] },
  },
];
