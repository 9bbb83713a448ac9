/** 3D conductors and charges. */
import { coarseAndSlow, type KnownCase } from '../audit.ts';
import { disc, electric, floating, potential, series, sheet, sphere, surfaceCharge, VACUUM } from '../projects.ts';
import { CUBE } from './blocks.ts';

const { PI, sinh, sqrt, hypot } = Math;

const UNIT_CHARGE = 4 * PI * VACUUM;
const ellipsoid = (radii: number[]): object => ({ type: 'ellipsoid', center: [0, 0, 0], radii });

function isolated(
  name: string,
  shape: object,
  capacitance: number,
  uncertainty: number,
  tolerance: number,
  isSlow = false,
): KnownCase {
  return {
    name: `${name} at ${tolerance}`,
    uncertainty,
    isSlow,
    allowed: { F: 1.001 * tolerance * capacitance * UNIT_CHARGE },
    project: electric(3, {
      background: 1,
      bodies: { metal: [shape] },
      conditions: [potential('metal', 2)],
      terminals: ['metal'],
      tolerance,
    }),
    truths: {
      'values.capacitanceMatrix': [[capacitance * UNIT_CHARGE]],
      'boundaries.metal.charge': 2 * capacitance * UNIT_CHARGE,
      'values.energy': 2 * capacitance * UNIT_CHARGE,
    },
  };
}

/** By the series in bispherical coordinates. */
function spherePair(gap: number, isSlow = false): KnownCase {
  const angle = Math.acosh(1 + gap / 2);
  const own = UNIT_CHARGE * sinh(angle) * series(3000, (n) => 1 / sinh((2 * n - 1) * angle));
  const mutual = -UNIT_CHARGE * sinh(angle) * series(3000, (n) => 1 / sinh(2 * n * angle));
  return {
    name: `two spheres ${gap} apart, one floating`,
    isSlow,
    uncertainty: 1e-12,
    project: electric(3, {
      background: 1,
      bodies: { left: [sphere(1)], right: [sphere(1, [2 + gap, 0, 0])] },
      terminals: ['left', 'right'],
      conditions: [potential('left', 1), floating('right')],
    }),
    truths: {
      'values.capacitanceMatrix': [
        [own, mutual],
        [mutual, own],
      ],
      'boundaries.right.meanPotential': -mutual / own,
      'boundaries.left.charge': own - mutual ** 2 / own,
    },
  };
}

const SQUARE_SHEET = sheet([0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0]);
const SHELLS = { filling: [sphere(2), 1], core: [sphere(1)] } as const;

export const SPATIAL_CONDUCTORS: readonly KnownCase[] = [
  // Hwang and Mascagni, J. Appl. Phys. 95 (2004), and later work; Read, J. Comput. Phys. 133 (1997).
  ...[1e-2, 1e-4, 1e-5].map((tolerance) => isolated('a cube', CUBE, 0.66067815, 2e-7, tolerance, tolerance < 1e-4)),
  ...[1e-2, 1e-3, 1e-4].map((tolerance) => isolated('a square sheet', SQUARE_SHEET, 0.366788, 5e-6, tolerance)),
  ...[1e-2, 1e-4].map((tolerance) => isolated('a disc', disc(1), 2 / PI, 1e-15, tolerance)),
  isolated('a needle', ellipsoid([1, 0.05, 0.05]), sqrt(1 - 0.0025) / Math.acosh(20), 1e-15, 1e-4, true),
  isolated('a sphere', sphere(3), 3, 1e-15, 1e-8),
  isolated(
    'two spheres that cut at a right angle',
    { type: 'union', of: [sphere(1), sphere(1, [sqrt(2), 0, 0])] },
    2 - sqrt(0.5),
    1e-15,
    1e-3,
  ),
  isolated('two spheres that touch', { type: 'union', of: [sphere(1), sphere(1, [2, 0, 0])] }, 2 * Math.LN2, 1e-15, 1e-3, true),
  spherePair(0.5),
  spherePair(1e-3, true),
  ...coarseAndSlow({
    name: 'a uniformly charged disc',
    project: electric(3, {
      background: 1,
      bodies: { plate: [disc(1)] },
      conditions: [surfaceCharge('plate', 2 * VACUUM)],
      probes: { middle: [0, 0, 0], above: [0, 0, 0.75] },
    }),
    truths: {
      'probes.middle.potential': 1,
      'probes.above.potential': 0.5,
      'probes.above.electricField': [0, 0, 0.4],
      'boundaries.plate.charge': 2 * PI * VACUUM,
      'values.energy': (8 * VACUUM) / 3,
    },
  }),
  {
    name: 'a point charge beside a grounded sphere',
    project: electric(3, {
      background: 1,
      bodies: { ball: [sphere(1)] },
      terminals: ['ball'],
      sources: [{ type: 'point', at: [1.25, 0, 0], value: UNIT_CHARGE }],
      probes: { near: [0, 2, 0] },
    }),
    truths: {
      'boundaries.ball.charge': -0.8 * UNIT_CHARGE,
      'probes.near.potential': 1 / hypot(1.25, 2) - 0.8 / hypot(0.8, 2),
      'values.energy': null,
      'values.capacitanceMatrix': [[UNIT_CHARGE]],
    },
  },
  {
    name: 'a sphere at 1 V in a far value of 3 V',
    project: electric(3, {
      background: 1,
      bodies: { ball: [sphere(1)] },
      terminals: ['ball'],
      conditions: [potential('ball', 1)],
      farValue: 3,
      probes: { near: [0, 2, 0] },
    }),
    truths: {
      'boundaries.ball.charge': -2 * UNIT_CHARGE,
      'probes.near.potential': 2,
      'values.energy': 2 * UNIT_CHARGE,
      'values.capacitanceMatrix': [[UNIT_CHARGE]],
    },
  },
  {
    name: 'a point charge between concentric spheres',
    project: electric(3, {
      bodies: SHELLS,
      terminals: ['core', 'filling'],
      sources: [{ type: 'point', at: [0.9, 0, 1.2], value: 3e-9 }],
    }),
    truths: {
      'boundaries.core.charge': -1e-9,
      'boundaries.filling.charge': -2e-9,
      'values.capacitanceMatrix': [
        [2, -2],
        [-2, 2],
      ].map((row) => row.map((each) => each * UNIT_CHARGE)),
    },
  },
  {
    name: 'a ball of charge, with a charged skin',
    project: electric(3, {
      background: 1,
      bodies: { ball: [sphere(1), 2] },
      sources: [{ type: 'volume', body: 'ball', value: 3 * VACUUM }],
      conditions: [surfaceCharge('ball', VACUUM)],
      probes: { middle: [0, 0, 0], skin: [0, 0, 1] },
      bodyResults: true,
    }),
    truths: {
      'probes.middle.potential': 2.25,
      'probes.skin.electricField': [0, 0, 0.5],
      'values.energy': 2.05 * UNIT_CHARGE,
      'boundaries.ball.charge': UNIT_CHARGE,
      'bodies.background.peakElectricField': 2,
      'bodies.ball.peakElectricField': 0.5,
    },
  },
];
