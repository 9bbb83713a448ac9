/** Conductors and dielectrics over a ground and on it, against the method of images. */
import { type KnownCase, withSettings } from '../audit.ts';
import {
  atProbes,
  block,
  circle,
  diagonal,
  electric,
  floating,
  polyline,
  potential,
  revolved,
  series,
  type Sketch,
  sphere,
  VACUUM,
} from '../projects.ts';

const { PI, sqrt, hypot, log, sinh, acosh } = Math;

type Space = 'plane' | 'revolved' | 'solid';

/** The ground is at 1, so that no formula holds by luck of a zero. */
function over(space: Space, sketch: Sketch): object {
  const project = electric(space === 'solid' ? 3 : 2, {
    background: 1,
    ...sketch,
    ground: space === 'solid' ? { z: 1 } : { y: 1 },
  });
  return space === 'revolved' ? revolved(project) : project;
}

const at = (space: Space, across: number, height: number): number[] =>
  space === 'solid' ? [across, 0, 1 + height] : [across, 1 + height];
const along = (space: Space, across: number, up: number): number[] => (space === 'solid' ? [across, 0, up] : [across, up]);
const round = (space: Space, radius: number, height: number): object =>
  (space === 'solid' ? sphere : circle)(radius, at(space, 0, height));

function wire(height: number): KnownCase {
  const [focus, angle] = [sqrt(height ** 2 - 1), acosh(height)];
  const probes = { beside: [2, 1.5], ground: [1, 1] };
  return {
    name: `a wire ${height} radii over the ground`,
    project: over('plane', {
      bodies: { wire: [round('plane', 1, height)] },
      terminals: ['wire'],
      conditions: [potential('wire', 1)],
      probes,
      bodyResults: true,
    }),
    truths: {
      'values.capacitanceMatrix': [[(2 * PI * VACUUM) / angle]],
      'values.energy': (PI * VACUUM) / angle,
      'bodies.background.peakElectricField': sqrt((height + 1) / (height - 1)) / angle,
      ...atProbes(probes, (x, y) => ({ potential: log(hypot(x, y - 1 + focus) / hypot(x, y - 1 - focus)) / angle })),
      'probes.ground.electricField': [0, (-2 * focus) / (1 + focus ** 2) / angle],
    },
    uncertainty: 1e-12,
  };
}

function ball(space: Space, height: number, isSlow = false): KnownCase {
  const angle = acosh(height);
  const capacitance = 4 * PI * VACUUM * sinh(angle) * series(Math.ceil(40 / angle), (n) => 1 / sinh(n * angle));
  return {
    name: `a floating ball ${height} radii over the ground (${space})`,
    project: over(space, {
      bodies: { ball: [round(space, 1, height)] },
      terminals: ['ball'],
      conditions: [floating('ball', { charge: 1e-9 })],
    }),
    truths: { 'values.capacitanceMatrix': [[capacitance]], 'boundaries.ball.meanPotential': 1e-9 / capacitance },
    uncertainty: 1e-12,
    isSlow,
  };
}

/** Half a round body of radius 1 in a field of 1 upward: a dielectric, a conductor at 0 V (Infinity) or an insulated hole (0). */
function dome(space: Space, permittivity: number, isSlow = false): KnownCase {
  const dimension = space === 'plane' ? 2 : 3;
  const strength = permittivity === Infinity ? 1 : (permittivity - 1) / (permittivity + dimension - 1);
  const isFilled = permittivity > 0 && permittivity < Infinity;
  const half = space === 'solid' ? block([-2, -2, 1], [2, 2, 3]) : block([-2, 1], [2, 3]);
  const places = { above: [0, 1.5], beside: [1.1, 0.2], ...(isFilled && { inside: [0.5, 0.1] }) };
  const foot = dimension === 2 ? 2 : PI;
  return {
    name: `a dome of permittivity ${permittivity} on the ground (${space})`,
    project: over(space, {
      bodies: { dome: [{ type: 'intersection', of: [round(space, 1, 0), half] }, isFilled ? permittivity : undefined] },
      conditions: permittivity === Infinity ? [potential('dome', 0)] : [],
      appliedGradient: along(space, 0, -1),
      probes: Object.fromEntries(Object.entries(places).map(([name, [x, y]]) => [name, at(space, x, y)])),
      bodyResults: true,
    }),
    truths: {
      ...atProbes(places, (x, y) => {
        const [r, dipole] = [hypot(x, y), strength / Math.max(1, hypot(x, y)) ** dimension];
        const radial = r < 1 ? 0 : (dimension * dipole * y) / r ** 2;
        return { potential: -y * (1 - dipole), electricField: along(space, radial * x, 1 - dipole + radial * y) };
      }),
      'boundaries.dome.charge': VACUUM * foot * (1 + (dimension - 1) * strength),
      'bodies.background.peakElectricField': Math.max(1 + (dimension - 1) * strength, 1 - strength),
    },
    isSlow,
  };
}

/** A charge 2 over the ground, in a block that stands on it and is of the background's own material. */
function pointCharge(space: Space, height: number): KnownCase {
  const places = { inside: [0.2, 0.3], outside: [1.5, 2] };
  const of = (x: number, y: number): number => (space === 'plane' ? -2 * log(hypot(x, y)) : 1 / hypot(x, y));
  return {
    name: `a point charge at ${height} by a block on the ground (${space})`,
    project: over(space, {
      bodies: { block: [space === 'solid' ? block([-1, -1, 1], [1, 1, 2]) : block([-1, 1], [1, 2]), 1] },
      sources: [{ type: 'point', at: at(space, 0, height), value: 4 * PI * VACUUM }],
      probes: Object.fromEntries(Object.entries(places).map(([name, [x, y]]) => [name, at(space, x, y)])),
    }),
    truths: {
      ...atProbes(places, (x, y) => ({ potential: of(x, y - height) - of(x, y + height) })),
      'boundaries.block.charge':
        -4 *
        PI *
        VACUUM *
        {
          plane: (2 / PI) * Math.atan(1 / height),
          revolved: 1 - height / hypot(1, height),
          solid: (2 / PI) * Math.asin(1 / (1 + height ** 2)),
        }[space],
    },
    isSlow: space === 'solid',
  };
}

export const GROUNDED: readonly KnownCase[] = [
  wire(500),
  wire(1.001),
  ball('revolved', 1.01),
  ball('solid', 2),
  ball('solid', 1.02, true),
  ...[4, Infinity, 0].flatMap((permittivity) => [
    dome('plane', permittivity),
    dome('revolved', permittivity),
    dome('solid', permittivity, true),
  ]),
  { ...withSettings(dome('solid', 0), { tolerance: 1e-2 }), name: 'an insulated dome, whose peak lies on its foot, coarsely' },
  {
    name: 'a ball at 0 V that rests on the ground in a field',
    project: over('revolved', {
      bodies: { ball: [round('revolved', 1, 1)] },
      conditions: [potential('ball', 0)],
      appliedGradient: [0, -1],
    }),
    truths: { 'boundaries.ball.charge': (2 / 3) * PI ** 3 * VACUUM },
  },
  pointCharge('plane', 1.6),
  pointCharge('plane', 0.6),
  pointCharge('revolved', 1.6),
  pointCharge('solid', 1.6),
  {
    name: 'a fin at 0 V that stands in a field',
    project: over('plane', {
      bodies: { fin: [polyline([0, 1], [0, 2])] },
      conditions: [potential('fin', 0)],
      appliedGradient: [0, -1],
      probes: { above: [0, 3] },
    }),
    truths: { 'boundaries.fin.charge': 2 * VACUUM, 'probes.above.potential': -sqrt(3) },
  },
  {
    name: 'half a rod at 1 V on the ground',
    project: over('plane', {
      bodies: { rod: [{ type: 'intersection', of: [circle(1, [0, 1]), block([-2, 1], [2, 3])] }] },
      conditions: [potential('rod', 1)],
      probes: { above: [0, 3] },
      tolerance: 1e-4,
    }),
    truths: { 'boundaries.rod.charge': null, 'probes.above.potential': (4 / PI) * Math.atan(1 / 2) },
    warning: /infinite/,
  },
  {
    name: 'an ellipse over the ground in an anisotropic background',
    project: over('plane', {
      background: diagonal(4, 1),
      bodies: { wire: [{ type: 'ellipse', center: [0, 4], radii: [2, 1] }] },
      terminals: ['wire'],
    }),
    truths: { 'values.capacitanceMatrix': [[(4 * PI * VACUUM) / acosh(3)]] },
  },
];
