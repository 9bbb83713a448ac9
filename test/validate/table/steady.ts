import { range } from '../../../solver/numerics/arrays.ts';
import { findZero } from '../../../solver/numerics/roots.ts';
import { fanCase, FAN_SKETCHES, wave } from '../../../solver/studies/conduction/testing/integral-cases.ts';
import { circle, sphere, VACUUM } from '../../../solver/studies/conduction/testing/projects.ts';
import { randomCase } from '../../../solver/studies/conduction/testing/random-cases.ts';
import { pointForceCase } from '../../../solver/studies/elasticity/testing/point-forces.ts';
import { ellipsoidCase } from '../../../solver/studies/inclusions/testing/eshelby.ts';
import { type Family, logBetween, projectOf } from './family.ts';

const { PI, acosh, sinh, exp } = Math;
const STEFAN = 5.670374419e-8;

/** Per metre, between circles of these radii whose centres are `offset` apart, for a unit property. */
const eccentric = (inner, outer, offset) => (2 * PI) / acosh((inner ** 2 + outer ** 2 - offset ** 2) / (2 * inner * outer));

function coax(random, type, key, unit) {
  const [outer, property] = [logBetween(random, 1e-3, 1), logBetween(random, 1, 50)];
  const inner = outer * random.between(0.1, 0.6);
  const offset = (outer - inner) * random.between(0, 0.95);
  const bodies = [
    { name: 'outer', material: 'fill', shape: circle(outer) },
    { name: 'inner', shape: circle(inner, [0.6 * offset, 0.8 * offset]) },
  ];
  const conditions = ['inner', 'outer'].map((on, index) => ({ on, type: 'potential', value: 1 - index }));
  const truth = unit * property * eccentric(inner, outer, offset);
  const [flow, whole, share] = type === 'electrostatics' ? ['charge', 'energy', 0.5] : ['current', 'power', 1];
  return {
    project: projectOf(2, { fill: { [key]: property } }, bodies, { type, conditions }),
    truths: { [`boundaries.inner.${flow}`]: truth, [`boundaries.outer.${flow}`]: -truth, [`values.${whole}`]: share * truth },
  };
}

function sphereOverGround(random, dimension) {
  const radius = logBetween(random, 1e-3, 1);
  const height = radius * (1 + logBetween(random, 0.03, 3));
  const alpha = acosh(height / radius);
  const sum = range(2000).reduce((all, n) => all + sinh(alpha) / sinh((n + 1) * alpha), 0);
  const shape = dimension === 2 ? circle(radius, [0, height]) : sphere(radius, [0, 0, height]);
  const study = {
    type: 'electrostatics',
    ground: dimension === 2 ? { y: 0 } : { z: 0 },
    conditions: [{ on: 'ball', type: 'potential', value: 1 }],
  };
  const more = { background: 'air', ...(dimension === 2 && { symmetry: 'axisymmetric' }) };
  return {
    project: projectOf(dimension, { air: { relativePermittivity: 1 } }, [{ name: 'ball', shape }], study, more),
    truths: { 'boundaries.ball.charge': 4 * PI * VACUUM * radius * sum, 'values.energy': 2 * PI * VACUUM * radius * sum },
  };
}

/** A tube whose conductivity is a + b T, with an eccentric bore between two held faces or a centred one under a radiating face. */
function hotTube(random, seed) {
  const [a, b, hot, emissivity] = [
    random.between(0.3, 2),
    random.between(0, 3e-3),
    random.between(600, 1600),
    random.between(0.1, 1),
  ];
  const [inner, outer] = [random.between(0.02, 0.07), 0.1];
  const offset = seed % 2 ? random.between(0, 0.025) : 0;
  const conducted = (cold) => eccentric(inner, outer, offset) * (a * (hot - cold) + (b * (hot ** 2 - cold ** 2)) / 2);
  const cold = offset ? 300 : findZero((t) => 2 * PI * outer * emissivity * STEFAN * (t ** 4 - 300 ** 4) - conducted(t), 300, hot);
  const bodies = [
    { name: 'tube', material: 'brick', shape: circle(outer) },
    { name: 'bore', shape: circle(inner, [offset, 0]) },
  ];
  const outside = offset ? { type: 'temperature', value: 300 } : { type: 'radiation', emissivity, ambient: 300 };
  const conditions = [
    { on: 'bore', type: 'temperature', value: hot },
    { on: 'tube', ...outside },
  ];
  return {
    project: projectOf(2, { brick: { thermalConductivity: `${a} + ${b}*temperature` } }, bodies, {
      type: 'steady-heat',
      conditions,
    }),
    truths: { 'boundaries.bore.heatFlow': conducted(cold), ...(!offset && { 'boundaries.tube.meanTemperature': cold }) },
    uncertainty: 1e-12,
  };
}

function gradedWall(random) {
  const [rate, place] = [random.between(-12, 12), random.between(0.05, 0.95)];
  const resistance = (x) => (1 - exp(-rate * x)) / rate;
  const conditions = [400, 300].map((value, index) => ({ on: `end${index}`, type: 'temperature', value }));
  const bodies = [{ name: 'wall', material: 'graded', shape: { type: 'interval', min: 0, max: 1 } }];
  const study = { type: 'steady-heat', conditions, probes: { at: place } };
  return {
    project: projectOf(1, { graded: { thermalConductivity: `exp(${rate}*x)` } }, bodies, study, {
      boundaries: { end0: { x: 0 }, end1: { x: 1 } },
    }),
    truths: {
      'boundaries.end0.heatFlow': 100 / resistance(1),
      'probes.at.temperature': 400 - (100 * resistance(place)) / resistance(1),
    },
    uncertainty: 1e-14,
  };
}

/** At a distance r from the middle of a unit disc that emits 1 and only absorbs. */
function glowingDisc(random) {
  const [absorption, radii] = [logBetween(random, 0.1, 20), [random.between(0, 0.5), random.between(0.5, 0.97)]];
  const fluence = (r) =>
    range(4000).reduce((sum, step) => {
      const angle = (PI * (step + 0.5)) / 4000;
      const reach = r * Math.cos(angle) + Math.sqrt(1 - (r * Math.sin(angle)) ** 2);
      return sum + (1 - exp(-absorption * reach)) / absorption / 4000;
    }, 0);
  const study = {
    type: 'radiative-transfer',
    sources: [{ type: 'volume', body: 'disc', value: 1 }],
    probes: { ...radii.map((r) => [0.6 * r, 0.8 * r]) },
  };
  return {
    project: projectOf(
      2,
      { gas: { absorptionCoefficient: absorption } },
      [{ name: 'disc', material: 'gas', shape: circle(1) }],
      study,
    ),
    truths: Object.fromEntries(radii.map((r, index) => [`probes.${index}.fluenceRate`, fluence(r)])),
    uncertainty: 1e-12,
  };
}

function ellipsoid(random) {
  const radii = range(3).map(() => random.between(0.7e-3, 1e-3));
  const solid = [logBetween(random, 20e9, 300e9), random.between(0.15, 0.35)] as const;
  const remoteStress = range(6).map(() => random.between(-1e8, 1e8));
  const given = { radii, angle: random.between(0, 3), host: [70e9, 0.3] as const, solid, remoteStress };
  return ellipsoidCase('', given, { method: 'gaussian-volume' });
}

function star(random) {
  const formula = wave(random.between(-4, 4), random.between(-4, 4));
  return fanCase('', { ...FAN_SKETCHES['a star'], formula }, random.pick([0, 0.5, 1]), 1e-3);
}

const [FINE, MIDDLING, COARSE] = [
  [1e-2, 1e-4, 1e-6],
  [1e-2, 1e-3, 1e-4],
  [1e-1, 3e-2, 1e-2],
] as const;
const SOURCES = 'Outside point sources';

export const STEADY: readonly Family[] = [
  { name: 'Heat, polygons', source: SOURCES, tolerances: FINE, seeds: 8, make: (_, seed) => randomCase('polygon', seed, 1) },
  { name: 'Heat, smooth outlines', source: SOURCES, tolerances: FINE, seeds: 8, make: (_, seed) => randomCase('curve', seed, 1) },
  {
    name: 'Heat, solids',
    source: SOURCES,
    tolerances: [3e-2, 1e-2, 1e-3],
    seeds: 3,
    make: (_, seed) => randomCase((['box', 'ellipsoid', 'cylinder'] as const)[seed % 3], seed, 1),
  },
  { name: 'Heat, graded walls', source: 'Closed form', tolerances: [1e-3, 1e-6, 1e-10], make: gradedWall },
  { name: 'Heat, radiating tubes', source: "Kirchhoff's transform", tolerances: FINE, make: hotTube },
  {
    name: 'Charge, eccentric cables',
    source: 'Closed form',
    tolerances: FINE,
    make: (random) => coax(random, 'electrostatics', 'relativePermittivity', VACUUM),
  },
  {
    name: 'Current, eccentric cables',
    source: 'Closed form',
    tolerances: FINE,
    make: (random) => coax(random, 'electric-current', 'electricalConductivity', 1),
  },
  { name: 'Charge, axisymmetric', source: 'Images', tolerances: FINE, make: (random) => sphereOverGround(random, 2) },
  { name: 'Charge, spheres over ground', source: 'Images', tolerances: MIDDLING, make: (random) => sphereOverGround(random, 3) },
  { name: 'Potential integrals', source: 'Quadrature by rays', tolerances: FINE, seeds: 3, make: star },
  { name: 'Stress, 2D', source: 'An outside point force', tolerances: FINE, make: (_, seed) => pointForceCase(2, seed, 1) },
  {
    name: 'Stress, 3D',
    source: 'An outside point force',
    tolerances: COARSE,
    seeds: 1,
    make: (_, seed) => pointForceCase(3, seed, 1),
  },
  { name: 'Stress, inclusions', source: 'Eshelby', tolerances: COARSE, seeds: 2, make: ellipsoid },
  { name: 'Radiative transfer', source: 'Quadrature by rays', tolerances: MIDDLING, make: glowingDisc },
];
