import { range } from '../../../solver/numerics/arrays.ts';
import { findZero } from '../../../solver/numerics/roots.ts';
import { erf } from '../../../solver/numerics/special.ts';
import { block, circle } from '../../../solver/studies/conduction/testing/projects.ts';
import * as layers from '../../../solver/studies/dynamics/layered/testing.ts';
import * as overset from '../../../solver/studies/dynamics/overset/testing.ts';
import { roundBar, slab } from '../../../solver/studies/transient/potentials/testing/series.ts';
import { type Family, logBetween, projectOf } from './family.ts';

const { PI, sqrt, exp } = Math;
const UNIT = { thermalConductivity: 1, density: 1, specificHeat: 1 };

/** `truthsAt` gives those of one step. */
const overSteps = (times, truthsAt) =>
  Object.fromEntries(
    times.flatMap((t, step) => Object.entries(truthsAt(t)).map(([path, truth]) => [`steps.${step}.${path}`, truth])),
  );

/** A wall, a square or a cube from -1 to 1, whose cooling is a product of slabs; or a round bar. */
function quench(random, dimension, method?, isRound = false) {
  const [biot, times] = [logBetween(random, 0.3, 10), [random.between(0.05, 0.15), random.between(0.3, 0.6)]];
  const at = range(dimension).map(() => random.between(0, 0.65));
  const ends = (sign) => range(dimension).map(() => sign);
  const shape = isRound ? circle(1) : dimension === 1 ? { type: 'interval', min: -1, max: 1 } : block(ends(-1), ends(1));
  const [cooling, places] = isRound ? [roundBar(biot), [Math.hypot(...at)]] : [slab(biot), at];
  const conditions = [{ on: 'skin', type: 'convection', coefficient: biot, ambient: 300 }];
  const study = { type: 'transient-heat', method, times, initialTemperature: 400, conditions, probes: { at } };
  return {
    project: projectOf(dimension, { unit: UNIT }, [{ name: 'part', material: 'unit', shape }], study, {
      boundaries: { skin: { exposed: true } },
    }),
    truths: overSteps(times, (t) => ({
      'probes.at.temperature': 300 + places.reduce((product, x) => product * cooling.at(x, t), 100),
      'bodies.part.meanTemperature': 300 + 100 * cooling.mean(t) ** places.length,
    })),
    uncertainty: 1e-12,
  };
}

function front(random) {
  const [stefan, times] = [logBetween(random, 0.05, 5), [random.between(0.01, 0.2), 1]];
  const lambda = findZero((each) => sqrt(PI) * each * exp(each * each) * erf(each) - stefan, 0, 5);
  const bodies = [{ name: 'ice', material: 'unit', shape: { type: 'interval', min: 0, max: 5 } }];
  const study = { type: 'melting', times, conditions: [{ on: 'wall', type: 'temperature', value: 300 + stefan }] };
  return {
    project: projectOf(1, { unit: { ...UNIT, meltingPoint: 300, latentHeat: 1 } }, bodies, study, {
      boundaries: { wall: { x: 0 } },
    }),
    truths: overSteps(times, (t) => ({
      'values.frontDepth': 2 * lambda * sqrt(t),
      'values.frontSpeed': lambda / sqrt(t),
      'boundaries.wall.heatFlow': stefan / (erf(lambda) * sqrt(PI * t)),
    })),
    uncertainty: 1e-11,
  };
}

function stack(random) {
  const made = layers.randomStack(random, 5);
  const edges = layers.edgesOf(made);
  const [x, times] = [random.between(edges[0], edges.at(-1)), [60, 150, 400].map((ticks) => ticks * made.tick)];
  const truthsAt = (t) =>
    Object.fromEntries(Object.entries(layers.exactReading(made, x, t)).map(([key, truth]) => [`probes.at.${key}`, truth]));
  return { project: layers.projectOf(made, { times, probes: { at: x } }), truths: overSteps(times, truthsAt) };
}

function crossingWaves(random, seed) {
  const [known, times] = [overset.knownWave(2, random.between(3, 6)), [0.3, 0.7]];
  const shapes = [{ type: 'ellipse', center: [0, 0], radii: [1, random.between(0.7, 1)] }];
  const condition = seed % 2 ? { type: 'traction', value: known.traction } : { type: 'displacement', value: known.displacement };
  const at = [random.between(-0.5, 0.5), random.between(-0.5, 0.5)];
  const study = { ...known.start, options: undefined, times, probes: { at }, conditions: [{ on: 'all', ...condition }] };
  const truthsAt = (t) =>
    Object.fromEntries(['displacement', 'velocity', 'stress'].map((key, index) => [`probes.at.${key}`, known.at(at, t)[index]]));
  return { project: overset.projectOf(2, shapes, study), truths: overSteps(times, truthsAt) };
}

/** Between a turning shaft and a still wall the speed is A (0.01 / r - r). */
function viscometer(random) {
  const [shaft, viscosity, angle] = [random.between(0.025, 0.06), random.between(0.1, 0.5), random.between(0, 6)];
  const [gauge, r] = range(2).map(() => random.between(shaft, 0.1));
  const A = (2 * shaft ** 2) / (0.01 - shaft ** 2);
  const head = (s) => 1200 * A * A * (s ** 2 / 2 - 0.02 * Math.log(s) - 1e-4 / (2 * s ** 2));
  const bodies = [
    { name: 'cup', material: 'oil', shape: circle(0.1) },
    { name: 'shaft', shape: circle(shaft) },
  ];
  const study = {
    type: 'flow',
    conditions: [{ on: 'shaft', type: 'rotating', center: [0, 0], angularVelocity: 2 }],
    zeroPressureAt: [gauge, 0],
    probes: { at: [r * Math.cos(angle), r * Math.sin(angle)] },
  };
  const truths = {
    'probes.at.velocity': [-Math.sin(angle), Math.cos(angle)].map((part) => part * A * (0.01 / r - r)),
    'probes.at.pressure': head(r) - head(gauge),
    'probes.at.vorticity': -2 * A,
    'boundaries.shaft.torque': -0.04 * PI * viscosity * A,
  };
  return { project: projectOf(2, { oil: { density: 1200, viscosity } }, bodies, study), truths };
}

const USUAL = [1e-2, 1e-3, 1e-4] as const;
const SERIES = 'Series';

export const IN_TIME: readonly Family[] = [
  { name: 'Heat in time, walls', source: SERIES, tolerances: [1e-2, 1e-4, 1e-6], make: (random) => quench(random, 1) },
  ...['heat-potentials', 'spline-galerkin', 'space-time'].map((method): Family => ({
    name: `Heat in time, ${method}`,
    source: SERIES,
    tolerances: method === 'space-time' ? [3e-2, 1e-2, 1e-3] : USUAL,
    make: (random, seed) => quench(random, 2, method, seed % 2 === 0),
  })),
  { name: 'Heat in time, cubes', source: SERIES, tolerances: [3e-2, 1e-2, 1e-3], seeds: 3, make: (random) => quench(random, 3) },
  { name: 'Melting', source: "Neumann's solution", tolerances: USUAL, make: front },
  { name: 'Waves in layers', source: 'Sums over rays', tolerances: [1e-2, 1e-4, 1e-6], seeds: 8, make: stack },
  { name: 'Elastic waves in time', source: 'Plane waves', tolerances: USUAL, make: crossingWaves },
  { name: 'Flow', source: 'Couette', tolerances: [3e-2, 1e-2, 3e-3], seeds: 6, make: viscometer },
];
