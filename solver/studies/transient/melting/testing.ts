/** Fronts with closed forms, and others from an independent solution: the front fixed by a change of x, and Chebyshev collocation. */
import { findSwitch } from '../../../numerics/roots.ts';
import { erf } from '../../../numerics/special.ts';
import type { Case, Sketch } from '../line/testing/walls.ts';

const { PI, sqrt, exp } = Math;

/** With unit properties, and the melting point at 300 K. */
export function slab(condition: object, study: object, thickness = 5): Sketch {
  const properties = { meltingPoint: 300, latentHeat: 1 };
  return {
    type: 'melting',
    layers: [[0, thickness, 1, 1]],
    ends: { wall: 0 },
    properties,
    conditions: [{ on: 'wall', ...condition }],
    ...study,
  };
}

export const heated = (value: unknown): object => ({ type: 'heat-flux', value });

/** Neumann's solution, whose front is at 2 lambda sqrt(t). */
function similar(stefan: number): Case {
  const lambda = findSwitch((each) => sqrt(PI) * each * exp(each * each) * erf(each) < Math.abs(stefan), 0, 5, 64);
  const study = {
    initialPhase: stefan > 0 ? 'solid' : 'liquid',
    times: [1e-3, 1],
    probes: { inside: lambda / 2 },
    events: { half: { depth: lambda } },
  };
  return {
    sketch: slab({ type: 'temperature', value: 300 + stefan }, study),
    truths: {
      'values.frontDepth': (t) => 2 * lambda * sqrt(t),
      'values.frontSpeed': (t) => lambda / sqrt(t),
      'boundaries.wall.heatFlow': (t) => stefan / (erf(lambda) * sqrt(PI * t)),
      'values.storedHeat': (t) => (2 * stefan * sqrt(t / PI)) / erf(lambda),
      'probes.inside.temperature': (t) => 300 + stefan * Math.max(0, 1 - erf(lambda / (4 * sqrt(t))) / erf(lambda)),
      'events.half.time': 0.25,
    },
    uncertainty: 1e-11,
  };
}

/** u = exp(t - x) - 1 behind a front at x = t, from a start at `delay`. */
function steady(condition: object, delay = 0, study: object = {}): Case {
  const age = (t: number): number => Math.max(0, t - delay);
  return {
    sketch: slab(condition, {
      times: [0.25, 1, 2.5],
      probes: { inside: 0.5 },
      events: { warm: { probe: 'inside', temperature: 301 } },
      ...study,
    }),
    truths: {
      'values.frontDepth': age,
      'values.frontSpeed': (t) => Number(t > delay),
      'values.storedHeat': (t) => exp(age(t)) - 1,
      'boundaries.wall.meanTemperature': (t) => 299 + exp(age(t)),
      'probes.inside.temperature': (t) => 299 + exp(Math.max(0, age(t) - 0.5)),
      'events.warm.time': delay + 0.5 + Math.LN2,
    },
  };
}

const listed =
  (times: readonly number[], values: readonly number[]) =>
  (t: number): number =>
    values[times.indexOf(t)];
const [COAST, SWING] = [
  [0.25, 0.5, 0.75, 1],
  [2, 5, 10, 30, 64],
];

export const FRONT_CASES: Readonly<Record<string, Case>> = {
  'a growing flux': steady(heated('exp(t)')),
  'a growing flux, from too slow a guess': steady(heated('exp(t)'), 0, { options: { trialFront: 't/2' } }),
  'a growing flux, from too fast a guess': steady(heated('exp(t)'), 0, { options: { trialFront: '2*t' } }),
  'a flux that is switched on late': steady(heated('t < 0.6 ? 0 : exp(t - 0.6)'), 0.6),
  'a wall that warms from the melting point': steady({ type: 'temperature', value: '299 + exp(t)' }),
  'a film': steady({ type: 'convection', coefficient: '2 + t', ambient: '299 + exp(t)*(1 + 1/(2 + t))' }),
  'freezing on a cold wall': similar(-0.12),
  'a wall that is barely warm': similar(1e-4),
  'a wall that is very hot': similar(30),
  'a wall at the upper end, and a front that gets through': {
    sketch: slab(
      heated('exp(t)'),
      { ends: { wall: 2 }, times: [1, 3], probes: { inside: 1.5 }, events: { through: { depth: 2 } } },
      2,
    ),
    truths: { 'values.frontDepth': (t) => t, 'probes.inside.heatFlux': (t) => -exp(t - 0.5), 'events.through.time': 2 },
  },
  'a heater that is switched off': {
    sketch: slab(heated('t <= 0.5 ? 1 : 0'), { times: COAST }),
    truths: { 'values.frontDepth': listed(COAST, [0.2270222, 0.4248353, 0.4946504, 0.4995528]) },
    uncertainty: 3e-6,
  },
  'a pulse whose heat all becomes latent': {
    sketch: slab(heated('gaussian(t, 3, 0.1)'), { times: [20] }),
    truths: { 'values.frontDepth': () => 0.1 * sqrt(PI) },
  },
  'a flux that swings': {
    sketch: slab(heated('t <= pi/2 ? 1 : sin(t)'), { times: SWING }),
    truths: { 'values.frontDepth': listed(SWING, [1.361922, 2.1101996, 2.0686114, 2.1375559, 0.9171054]) },
    uncertainty: 2e-6,
  },
};
