// Waves on overset patches against closed forms: every kind of geometry and condition, with the reported errors held to the true ones.
import { describe, expect, test } from 'vitest';
import { knownWave, marchOn, planOf, projectOf, SOFT, solveWaves } from '../../solver/studies/dynamics/overset/testing.ts';
import { runOn } from '../../solver/studies/conduction/testing/audit.ts';
import { integral, marched } from '../known-answers.ts';
import { expectCovered, solved } from '../solved-examples.ts';

const rectangle = (max, min = [0, 0]) => ({ type: 'rectangle', min, max });
const box = (max, min = [0, 0, 0]) => ({ type: 'box', min, max });
const circle = (center, radius) => ({ type: 'circle', center, radius });
const cylinder = (from, to, radius) => ({ type: 'cylinder', from, to, radius });

async function converged(project) {
  const { result } = await solveWaves(project, runOn(2));
  expect(result.status).toBe('converged');
  return result;
}

describe('a known wave passes unchanged', () => {
  const slot = {
    type: 'polygon',
    points: [
      [0.45, 0.4],
      [0.75, 0.4],
      [0.75, 0.6],
      [0.45, 0.6],
    ],
    bulges: [0, 1, 0, 1],
  };
  const star = { type: 'curve', x: '(0.5 + 0.07*cos(6*pi*s))*cos(2*pi*s)', y: '(0.5 + 0.07*cos(6*pi*s))*sin(2*pi*s)' };
  const hill = { type: 'height-map', min: [0, 0, 0], max: [1, 1, 0.6], height: '0.12*exp(-((x - 0.5)^2 + (y - 0.45)^2)/0.09)' };
  test.each([
    ['a plate with a slot', [rectangle([1.2, 1]), slot], [0.6, 0.6]],
    [
      'two holes',
      [rectangle([1.5, 1]), { type: 'ellipse', center: [0.5, 0.45], radii: [0.2, 0.1] }, circle([1.05, 0.55], 0.05)],
      [1, 0.55],
    ],
    ['a rounded square hole', [rectangle([1, 1]), rectangle([0.65, 0.65], [0.35, 0.35])], [0.5, 0.35]],
    ['a lobed outline', [star], [0.57, 0]],
    ['a turned strip', [{ ...rectangle([1, 0.1]), rotate: 0.4 }], [0.5, 0.05]],
    ['a 3D hill', [hill], [0.5, 0.45, 0.72]],
    ['a slanting tube', [cylinder([0, 0, 0], [0.3, 0, 0.4], 0.5), cylinder([0, 0, 0], [0.3, 0, 0.4], 0.25)], [0.15, 0.5, 0.2]],
    ['a revolved rectangle', [{ type: 'revolve', profile: rectangle([0.7, 0.4], [0.3, 0]) }], [0, -0.3, 0.4]],
    ['a torus', [{ type: 'torus', center: [0, 0, 0], axis: [0, 1, 1], majorRadius: 0.6, minorRadius: 0.3 }], [0.9, 0, 0]],
    ['a drilled plate', [box([1, 1, 0.4]), cylinder([0.5, 0.5, -1], [0.5, 0.5, 1], 0.15)], [0.65, 0.5, 0.4]],
    [
      'an ellipsoidal cavity',
      [box([1, 1, 1]), { type: 'ellipsoid', center: [0.5, 0.5, 0.5], radii: [0.2, 0.18, 0.16] }],
      [0.7, 0.5, 0.5],
    ],
  ])('through %s', async (_, shapes, probe) => {
    const [dimension, t] = [probe.length, probe.length > 2 ? 0.12 : 0.5];
    const wave = knownWave(dimension, dimension > 2 ? 6 : 9);
    const conditions = [{ on: 'all', type: 'traction', value: wave.traction }];
    const study = {
      ...wave.start,
      tolerance: dimension > 2 ? 5e-3 : 1e-3,
      cornerRadius: 0.05,
      times: [t],
      conditions,
      probes: { probe },
    };
    const { steps, diagnostics } = await converged(projectOf(dimension, shapes, study));
    const [displacement, velocity, stress] = wave.at(probe, t);
    expectCovered(steps[0].probes.probe.displacement, displacement);
    expectCovered(steps[0].probes.probe.velocity, velocity);
    expectCovered(steps[0].probes.probe.stress, stress);
    expect(diagnostics.gridErrors.at(-1)).toBeLessThan(study.tolerance);
  });

  test.each([
    ['displacement', 4.5],
    ['traction', 4],
  ])('through a cylinder of two patches, with its %s given, at an order above %s', async (type, order) => {
    const wave = knownWave(3, 9);
    const study = { ...wave.start, times: [0.1], conditions: [{ on: 'all', type, value: wave[type] }] };
    const [coarse, fine] = await marchOn(
      await planOf(projectOf(3, [cylinder([0, 0, 0], [0, 0, 0.8], 0.5)], study), runOn(2)),
      [1, 1.6],
    );
    expect(fine.diagnostics.patches).toBe(2);
    expect(Math.log(coarse.exactError / fine.exactError) / Math.log(1.6)).toBeGreaterThan(order);
  });
});

describe('open space', () => {
  const background = { background: 'soft' };

  test("a pressurised cavity sends out Sharpe's wave", async () => {
    const pressure = (t) => Math.exp(-(((t - 1.8) / 0.6) ** 2));
    const study = {
      tolerance: 0.01,
      times: [2.5],
      probes: { near: [0.9, 1.2, 0] },
      conditions: [{ on: 'all', type: 'pressure', value: 'gaussian(t, 1.8, 0.6)' }],
    };
    const { steps } = await converged(projectOf(3, [{ type: 'sphere', center: [0, 0, 0], radius: 1 }], study, background));
    // u = d/dr (f(t - (r - 1)/2) / r), where f'' + 2 f' + 4 f = -p.
    const [f, rate] = marched((t, value, slope) => -pressure(t) - 2 * slope - 4 * value, 0, 2.25, [0, 0]);
    const outward = -rate / 3 - f / 2.25;
    expectCovered(steps[0].probes.near.displacement, [0.6 * outward, 0.8 * outward, 0]);
  });

  test('a shear wave leaves the rim of a hole free, and sound meets a rigid one with no slope', async () => {
    const study = { tolerance: 5e-3, times: [1.6, 2], probes: { rim: [-0.3, 0.4], off: [-0.306, 0.408] } };
    const scattered = (more, signal) =>
      converged(
        projectOf(
          2,
          [circle([0, 0], 0.5)],
          { ...study, ...more, sources: [{ type: 'plane-wave', direction: [1, 0], signal }] },
          background,
        ),
      );
    const signal = 'gaussian(t, 2, 0.5)';
    for (const { probes } of (await scattered({}, [0, signal])).steps) {
      const [xx, yy, xy] = probes.rim.stress.value;
      expect(Math.hypot(0.8 * xy - 0.6 * xx, 0.8 * yy - 0.6 * xy)).toBeLessThan(2 * probes.rim.stress.error);
      expect(Math.abs(xx + yy)).toBeGreaterThan(0.1);
    }
    // The incident wave alone would differ by 0.01 between the two at the first time.
    const [{ probes }] = (await scattered({ wave: 'acoustic' }, signal)).steps;
    expect(Math.abs(probes.rim.pressure.value - probes.off.pressure.value)).toBeLessThan(1e-3);
  });

  test('a puff of sound leaves nothing behind it', async () => {
    const study = {
      wave: 'acoustic',
      tolerance: 3e-3,
      times: [1.2, 9],
      initialDisplacement: 'exp(-4*((x - 5)^2 + y^2 + z^2))',
      probes: { aside: [5.6, 0.8, 0] },
    };
    const { steps } = await converged(projectOf(3, [], study, background));
    const wave = (s) => (s * Math.exp(-4 * s * s)) / 2;
    for (const { time, probes } of steps) expectCovered(probes.aside.pressure, wave(1 - time) + wave(1 + time));
  });

  test('absorbing sides of a half-space act as more ground would, Rayleigh wave and all', async () => {
    const sides = (reach) => ({ boundaries: { top: { y: 0 }, rest: [{ x: -reach }, { x: reach }, { y: -reach }] } });
    const load = { on: 'top', type: 'pressure', value: 'exp(-25*x^2)*ricker(t, 1.1, 1)' };
    const study = { tolerance: 2e-3, times: [2, 3, 4.2], probes: { top: [0.7, 0], deep: [-0.5, -0.8] } };
    const small = await converged(
      projectOf(2, [rectangle([1, 0], [-1, -1])], { ...study, conditions: [load, { on: 'rest', type: 'absorbing' }] }, sides(1)),
    );
    const large = await converged(projectOf(2, [rectangle([4.5, 0], [-4.5, -4.5])], { ...study, conditions: [load] }, sides(4.5)));
    small.steps.forEach(({ probes }, step) => {
      for (const [name, { displacement }] of Object.entries(large.steps[step].probes))
        expectCovered(probes[name].displacement, displacement.value, displacement.error);
    });
    expect(small.steps[2].values.energy.value).toBeLessThan(1e-3 * large.steps[2].values.energy.value);
  });
});

test('two threads give the numbers of one', async () => {
  const wave = knownWave(2, 20);
  const study = {
    ...wave.start,
    times: [0.1],
    conditions: [{ on: 'all', type: 'traction', value: wave.traction }],
    probes: { rim: [0.5, 0] },
  };
  const stepsOn = async (threads) =>
    (await marchOn(await planOf(projectOf(2, [circle([0, 0], 0.5)], study), runOn(threads)), [1.3]))[0].steps;
  expect(await stepsOn(2)).toEqual(await stepsOn(1));
});

describe('the examples', () => {
  const ricker = (t, center, frequency) =>
    (1 - 2 * (Math.PI * frequency * (t - center)) ** 2) * Math.exp(-((Math.PI * frequency * (t - center)) ** 2));

  test("the hill's borehole first moves with the plane wave that the force sends up", async () => {
    const force = (y) => 1e4 * Math.exp(-(((y + 500) / 35) ** 2)) * ricker(0.55 - Math.abs(y + 350) / 1000, 0.4, 3);
    expectCovered((await solved('shaken-hill')).steps[0].probes.borehole.velocity, [
      integral(force, -650, -350) / (2 * 2000 * 1000),
      0,
    ]);
  });

  test("the drilled plate's echo comes when the hole's depth says", async () => {
    const { histories, values } = await solved('drilled-plate');
    const { values: motion } = histories.traces.find(
      ({ name, key, component }) => name === 'transducer' && key === 'velocity' && component === 'y',
    );
    const late = motion.map((value, row) => (histories.times[row] > 5e-6 ? Math.abs(value) : 0));
    expect(Math.abs(histories.times[late.indexOf(Math.max(...late))] - 1.2e-6 - 0.035 / 6320)).toBeLessThan(0.3e-6);
    expect(values.reflectionCoefficient.error).toBeLessThan(0.05 * values.reflectionCoefficient.value);
  });
});

describe('long runs', () => {
  test.each([
    ['a free block', [rectangle([1, 0.8])], SOFT],
    ['a clamped block of rubber', [rectangle([1, 0.8])], { ...SOFT, lameModulus: 48 }, [{ on: 'all', type: 'fixed' }]],
    ['a free disc of two patches', [circle([0.5, 0.4], 0.5)], SOFT],
    ['a free plate with a hole', [rectangle([1.6, 1.4]), circle([0.8, 0.7], 0.15)], SOFT],
  ])('%s gains no energy in 50,000 steps', async (_, shapes, soft, conditions = []) => {
    const push = 'exp(-12*((x - 0.4)^2 + (y - 0.5)^2))*ricker(t, 1.5, 0.8)';
    const projectTo = (end) => {
      const times = Array.from({ length: 41 }, (_, step) => 3 + ((end - 3) * step) / 40);
      const sources = [{ type: 'body-force', value: [push, `x*${push}`] }];
      return projectOf(2, shapes, { times, sources, conditions, options: { gridSpacings: [0.044] } }, { materials: { soft } });
    };
    const { steps } = (await planOf(projectTo(100))).lay(0.044);
    const [level] = await marchOn(await planOf(projectTo((100 * 52_000) / steps), runOn(2)), [1]);
    const energies = level.steps.map((row) => row.at(-1));
    expect(level.diagnostics.timeSteps).toBeGreaterThan(50_000);
    expect(Math.max(...energies)).toBeLessThan(1.05 * energies[0]);
  });

  test('at 15 nodes a wavelength, sixteen times the wavelengths give under four times the error', async () => {
    const errorOver = async (count) => {
      const exact = 'sin(2*pi*(x - t))';
      const study = {
        wave: 'acoustic',
        times: [count],
        periodic: ['y'],
        initialDisplacement: 'sin(2*pi*x)',
        initialVelocity: '-2*pi*cos(2*pi*x)',
        conditions: [{ on: 'all', type: 'pressure', value: exact }],
        options: { gridSpacings: [1 / 15], exact },
      };
      return (await marchOn(await planOf(projectOf(2, [rectangle([count, 1])], study)), [1]))[0].exactError;
    };
    // The thesis has a factor of 3.
    expect(await errorOver(48)).toBeLessThan(4 * (await errorOver(3)));
  });
});
