/** Fibres and channels with known answers, and some that are held against the same shapes as ordinary bodies. */
import { range } from '../../../../numerics/arrays.ts';
import { film, heated, held, type Sketch } from '../../testing/sketches.ts';
import { box, type Case, CUBE, fiber } from './sketches.ts';
import { SLAB, SLAB_ANSWERS } from './solid-cases.ts';

const { PI, log } = Math;
const ROD = { type: 'cylinder', from: [0, 0, 0], to: [0, 0, 1], radius: 1 };
const MANTLE = { body: 'rod', side: 'wall' };
const RING = { type: 'fiber', x: 0.3, y: '0.6*cos(2*pi*s)', z: '0.6*sin(2*pi*s)', radius: 0.05 };

function ringCase(material: string | undefined, rows: readonly (readonly number[])[]): Case {
  const probes = { axis: [0, 0, 0], over: [0, 0.6, 0], behind: [0.5, 0.6, 0] };
  const sketch = {
    ...SLAB,
    materials: { wire: [100, 10] as const },
    bodies: {
      block: [{ type: 'cylinder', from: [0, 0, 0], to: [1, 0, 0], radius: 1 }, 'unit'] as const,
      ring: [RING, material] as const,
    },
    boundaries: { ...SLAB.boundaries, wall: { body: 'ring' } },
    conditions: [...(SLAB.conditions as object[]), ...(material ? [] : [film('wall', 20, 0)])],
    probes,
  };
  const answers = rows.flatMap((row, step) =>
    Object.keys(probes).map((name, probe) => [`steps.${step}.probes.${name}.temperature`, row[probe]]),
  );
  return { sketch, answers: Object.fromEntries(answers) as Case['answers'], uncertainty: 0.005 };
}

export const FIBER_CASES: Readonly<Record<string, Case>> = {
  'steady flow along a fibre': {
    sketch: {
      materials: { wire: [100, 1] },
      bodies: { block: [CUBE, 'unit'], wire: [fiber(0.05, [0.4, 0.55, 0], [0.4, 0.55, 1]), 'wire'] },
      boundaries: { hot: { z: 0 }, cold: { z: 1 }, disc: { body: 'wire', z: 0 } },
      conditions: [held('hot', 100), held('cold', 0)],
      probes: { inside: [0.42, 0.55, 0.25] },
      bodyResults: true,
    },
    answers: {
      'boundaries.hot.heatFlow': 100 + 9900 * PI * 0.0025,
      'boundaries.disc.heatFlow': 25 * PI,
      'bodies.wire.axialHeatFlow': range(11).map(() => 25 * PI),
      'bodies.wire.axisTemperature': range(11).map((step) => 100 - 10 * step),
      'probes.inside.heatFlux': [0, 0, 1e4],
      'bodies.wire.meanHeatFlux': [0, 0, 1e4],
      'bodies.block.meanHeatFlux': [0, 0, 100],
      'bodies.block.maxTemperature': 100,
    },
  },
  // By Laplace transform with images and multipoles, and by finite elements.
  "the paper's cube with one fibre": {
    sketch: {
      ...SLAB,
      materials: { wire: [20, 1] },
      bodies: { block: [CUBE, 'unit'], wire: [fiber(0.1, [0.5, 0.5, 0], [0.5, 0.5, 1]), 'wire'] },
      times: [0.4],
      probes: { face: [0, 0.5, 0.5], edge: [0, 0, 0.5], before: [0.3, 0.5, 0.5] },
    },
    answers: {
      'steps.0.probes.face.temperature': 67.606,
      'steps.0.probes.edge.temperature': 68.246,
      'steps.0.probes.before.temperature': 39.448,
      'steps.0.boundaries.heated.minTemperature': 67.606,
    },
    uncertainty: 0.001,
  },
  // By axisymmetric finite elements, extrapolated.
  'a ring fibre': ringCase('wire', [
    [34.815, 33.664, 5.118],
    [65.877, 64.836, 26.624],
  ]),
  'a ring channel': ringCase(undefined, [
    [34.528, 32.759, 3.122],
    [49.6, 45.422, 10.165],
  ]),
  "a helix of the host's material": {
    sketch: {
      ...SLAB,
      bodies: {
        block: [CUBE, 'unit'],
        helix: [
          { type: 'fiber', x: '0.5 + 0.25*cos(4*pi*s)', y: '0.5 + 0.25*sin(4*pi*s)', z: '0.2 + 0.6*s', radius: 0.03 },
          'unit',
        ],
      },
    },
    answers: SLAB_ANSWERS,
    uncertainty: 1e-4,
  },
  'a drilled channel with a film': {
    sketch: {
      bodies: { rod: [ROD, 'unit'], bore: [fiber(0.05, [0, 0, -1], [0, 0, 3])] },
      boundaries: { mantle: MANTLE, wall: { body: 'bore' }, top: { z: 1 } },
      conditions: [held('mantle', 1), film('wall', 20, 0)],
      probes: { wall: [0.05, 0, 0.3] },
    },
    answers: {
      'boundaries.wall.heatFlow': (-2 * PI) / (1 + log(20)),
      'boundaries.top.minTemperature': 1 / (1 + log(20)),
      'probes.wall.heatFlux': [-20 / (1 + log(20)), 0, 0],
    },
  },
  // Far from its ends, a cylinder across a gradient has 2 k0 / (k0 + k) of it inside. Its ends add about (radius / length)^2.
  'a long fibre across an applied gradient': {
    sketch: {
      materials: { wire: [3, 1] },
      background: 'unit',
      bodies: { wire: [fiber(0.01, [5, 0, -1], [5, 0, 1]), 'wire'] },
      appliedGradient: [100, 0, 0],
      farValue: 20,
      tolerance: 3e-3,
      probes: { inside: [5.004, 0, 0], beside: [5.02, 0, 0] },
    },
    answers: { 'probes.inside.temperature': 520.2, 'probes.beside.temperature': 521.75 },
    uncertainty: 1e-4,
  },
  // The shape factor of eccentric cylinders, with a gap of half a radius.
  'a channel close to the wall': {
    sketch: {
      bodies: { rod: [ROD, 'unit'], bore: [fiber(0.2, [0.7, 0, 0], [0.7, 0, 1])] },
      boundaries: { mantle: MANTLE, wall: { body: 'bore' } },
      conditions: [held('mantle', 0), held('wall', 1)],
    },
    answers: { 'boundaries.wall.heatFlow': (2 * PI) / Math.acosh((1 + 0.04 - 0.49) / 0.4) },
  },
  // After some ten time constants, all is steady.
  'a heating wire with a contact resistance': {
    sketch: {
      materials: { wire: [5, 3] },
      bodies: { rod: [ROD, 'unit'], wire: [fiber(0.02, [0, 0, 0], [0, 0, 1]), 'wire'] },
      boundaries: { mantle: MANTLE, wall: { body: 'wire', exposed: false } },
      conditions: [held('mantle', 0), { on: 'wall', type: 'contact-resistance', value: 0.02 }],
      sources: [{ type: 'volume', body: 'wire', value: 5000 }],
      times: [3],
      probes: { axis: [0, 0, 0.5] },
      bodyResults: true,
    },
    answers: {
      'steps.0.probes.axis.temperature': log(50) + 1.1,
      'steps.0.boundaries.wall.meanTemperature': log(50) + 1,
      'steps.0.bodies.wire.maxTemperature': log(50) + 1.1,
      'steps.0.bodies.rod.maxTemperature': log(50),
      'steps.0.boundaries.mantle.heatFlow': -2 * PI,
      'steps.0.values.heatBalance': 0,
    },
  },
  // Capacities and sources in proportion warm all alike, whatever the conductivities.
  'a bent fibre through two bodies, all heated alike': {
    sketch: {
      materials: { second: [3, 2], wire: [50, 8] },
      bodies: {
        first: [CUBE, 'unit'],
        second: [box([0, 0, 1], [1, 1, 2]), 'second'],
        wire: [fiber(0.04, [0.3, 0.5, 0], [0.5, 0.5, 1.5], [0.8, 0.4, 1.5]), 'wire'],
      },
      sources: Object.entries({ first: 1, second: 2, wire: 8 }).map(([body, value]) => ({ type: 'volume', body, value })),
      times: [0.5],
      tolerance: 1e-2,
      probes: { near: [0.5, 0.6, 1] },
    },
    answers: {
      'steps.0.probes.near.temperature': 0.5,
      'steps.0.bodies.wire.axisTemperature': range(11).map(() => 0.5),
      'steps.0.bodies.second.meanTemperature': 0.5,
      'steps.0.values.heatBalance': 0,
    },
  },
};

const cylinder = (radius: number, from: readonly number[], to: readonly number[]): object => ({
  type: 'cylinder',
  from,
  to,
  radius,
});
const ACROSS = {
  boundaries: { hot: { z: 0 }, cold: { z: 1 } },
  materials: { wire: [30, 1] as const, second: [4, 1] as const },

  probes: { near: [0.45, 0.62, 0.3] },
};
const PATHS = ['boundaries.hot.meanTemperature', 'boundaries.cold.heatFlow', 'probes.near.temperature'];

/** Steady studies, each with the shape that its body `wire` has in an ordinary one. */
export const TWIN_CASES: Readonly<Record<string, { sketch: Sketch; twin: object; paths: readonly string[] }>> = {
  'a buried fibre': {
    sketch: {
      ...ACROSS,
      bodies: { block: [CUBE, 'unit'], wire: [fiber(0.06, [0.5, 0.5, 0.2], [0.5, 0.5, 0.8]), 'wire'] },
      conditions: [held('hot', 1), held('cold', 0)],
    },
    twin: cylinder(0.06, [0.5, 0.5, 0.2], [0.5, 0.5, 0.8]),
    paths: PATHS,
  },
  'a fibre from a heated face to a cooled one': {
    sketch: {
      ...ACROSS,
      bodies: { block: [CUBE, 'unit'], wire: [fiber(0.06, [0.5, 0.5, 0], [0.5, 0.5, 1]), 'wire'] },
      conditions: [heated('hot', 1), film('cold', 10, 0)],
    },
    twin: cylinder(0.06, [0.5, 0.5, 0], [0.5, 0.5, 1]),
    paths: [...PATHS, 'boundaries.hot.minTemperature'],
  },
  'a slanting fibre': {
    sketch: {
      ...ACROSS,
      bodies: { block: [CUBE, 'unit'], wire: [fiber(0.05, [0.2, 0.5, 0], [0.8, 0.5, 1]), 'wire'] },
      conditions: [heated('hot', 1), held('cold', 0)],
    },
    twin: { type: 'intersection', of: [cylinder(0.05, [0.08, 0.5, -0.2], [0.92, 0.5, 1.2]), CUBE] },
    paths: PATHS,
  },
  'a fibre through two bodies': {
    sketch: {
      ...ACROSS,
      bodies: {
        block: [CUBE, 'unit'],
        lid: [box([0, 0, 0.5], [1, 1, 1]), 'second'],
        wire: [fiber(0.06, [0.5, 0.5, 0], [0.5, 0.5, 1]), 'wire'],
      },
      conditions: [held('hot', 1), held('cold', 0)],
    },
    twin: cylinder(0.06, [0.5, 0.5, 0], [0.5, 0.5, 1]),
    paths: PATHS,
  },
  'a blind hole': {
    sketch: {
      ...ACROSS,
      bodies: { block: [CUBE, 'unit'], wire: [fiber(0.06, [0.5, 0.5, 1], [0.5, 0.5, 0.4])] },
      boundaries: { ...ACROSS.boundaries, wall: { body: 'wire' } },
      conditions: [held('hot', 1), film('wall', 30, 0)],
    },
    twin: cylinder(0.06, [0.5, 0.5, 1], [0.5, 0.5, 0.4]),
    paths: ['boundaries.wall.heatFlow', 'boundaries.cold.meanTemperature', 'probes.near.temperature'],
  },
};
