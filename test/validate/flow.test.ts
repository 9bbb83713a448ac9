// Flows against published figures and closed forms. The whole file takes some minutes.
import { expect, test } from 'vitest';
import { RUN } from '../../solver/model/testing.ts';
import { openSolution } from '../../solver/studies/solve.ts';
import { circle, cylinderInChannel, flowOf, missOf, rectangle, solveFlow } from '../../solver/studies/flow/testing.ts';

const expectCovered = (quantity, truth, doubt = 0) => expect(missOf(quantity, truth, doubt)).toBeLessThanOrEqual(1);

test("a cylinder in a channel at Re 20 has Schaefer and Turek's drag, lift and pressures", async () => {
  const result = await flowOf({
    ...cylinderInChannel(0.082),
    tolerance: 5e-3,
    zeroPressureAt: [0.25, 0.2],
    probes: { front: [0.15, 0.2] },
  });
  expect(result.status).toBe('converged');
  const { force } = result.boundaries.b1;
  expectCovered(force, [0.002 * 5.57953523, 0.002 * 0.01061895]);
  expect(Math.abs(force.value[0] / 0.002 / 5.57953523 - 1)).toBeLessThan(5e-3);
  expectCovered(result.probes.front.pressure, 0.11752017);
});

// Their case 2D-2 has a Strouhal number of 0.295 to 0.305, a peak drag of 3.22 to 3.24, and a peak lift of 0.99 to 1.01.
test('at Re 100 it sheds vortices at their frequency', async () => {
  const options = { gridSpacings: [0.41 / 64, 0.41 / 100] };
  const { values, histories } = await flowOf({ ...cylinderInChannel(0.41, 1.2), times: [4], tolerance: 0.5, options });
  expectCovered(values.sheddingFrequency, 3, 0.05);
  expect(values.sheddingFrequency.error).toBeLessThan(0.15);
  const [drag, lift] = ['x', 'y'].map((axis) => {
    const trace = histories.traces.find(({ name, key, component }) => name === 'b1' && key === 'force' && component === axis);
    return Math.max(...trace.values.filter((_, at) => histories.times[at] > 3.5)) / 0.05;
  });
  expect(Math.abs(drag / 3.23 - 1)).toBeLessThan(0.05);
  expect(Math.abs(lift - 1)).toBeLessThan(0.15);
}, 3e6);

// Botella and Peyret, Computers & Fluids 27 (1998): the extremes of velocity on the centre lines.
test.each([
  [100, 2e-3, [0.4581, -0.2140424], [0.237, 0.1795728]],
  [1000, 2e-2, [0.1717, -0.3885698], [0.1578, 0.3769447]],
])('a driven cavity at Re %d has the published velocities', async (reynolds, tolerance, [y, u], [x, v]) => {
  const { probes, status } = await flowOf({
    shapes: [rectangle([1, 1])],
    fluid: { viscosity: 1 / reynolds },
    boundaries: { lid: { y: 1 } },
    conditions: [{ on: 'lid', type: 'velocity', value: [1, 0] }],
    tolerance,
    probes: { upright: [0.5, y], level: [x, 0.5] },
  });
  expect(status).toBe('converged');
  expectCovered({ ...probes.upright.velocity, value: probes.upright.velocity.value[0] }, u);
  expectCovered({ ...probes.level.velocity, value: probes.level.velocity.value[1] }, v);
});

test('a disc whose wall slides, at Re 70, agrees with a spectral solution', async () => {
  const { probes } = await flowOf({
    shapes: [circle(1)],
    fluid: { viscosity: 0.025 },
    conditions: [{ on: 'all', type: 'sliding', speed: '0.5*(1 + 0.5*(x^2 - y^2) + y)' }],
    probes: { centre: [0, 0], low: [0, -0.5] },
  });
  expectCovered(probes.centre.velocity, [0.1587698, 0.1015628]);
  expectCovered(probes.low.velocity, [0.4537761, 0.086275]);
});

test('round a square post, the grid at a vanishing Reynolds number agrees with the boundary equation', async () => {
  const sketch = { ...cylinderInChannel(1e-7, 1), probes: { behind: [0.45, 0.25] } };
  const shapes = [sketch.shapes[0], { ...rectangle([0.35, 0.25], [0.25, 0.15]), rotate: '20 deg' }];
  const [grid, panels] = [
    await flowOf({ ...sketch, shapes, tolerance: 1e-2 }),
    await flowOf({ ...sketch, shapes, regime: 'stokes' }),
  ];
  for (const pick of [
    ({ boundaries }) => boundaries.b1.force,
    ({ boundaries }) => boundaries.b1.torque,
    ({ probes }) => probes.behind.velocity,
  ])
    expectCovered(pick(grid), pick(panels).value, pick(panels).error);
});

test('a cup that is set turning drags its fluid along by the series in Bessel functions', async () => {
  const bessel = (order, x) =>
    Array.from({ length: 200 }, (_, k) =>
      Math.cos((order * (k + 0.5) * Math.PI) / 200 - x * Math.sin(((k + 0.5) * Math.PI) / 200)),
    ).reduce((a, b) => a + b) / 200;
  const roots = Array.from({ length: 20 }, (_, k) => {
    let x = (k + 1.25) * Math.PI;
    for (let step = 0; step < 8; step++) x -= bessel(1, x) / (bessel(0, x) - bessel(1, x) / x);
    return x;
  });
  const sum = (term, t) => roots.reduce((all, x) => all + term(x) * Math.exp(-0.05 * x * x * t), 0);
  const swirl = (r, t) => r + sum((x) => (2 * bessel(1, x * r)) / (x * bessel(0, x)), t);
  const { result, stored } = await solveFlow({
    shapes: [circle(1)],
    fluid: { viscosity: 0.05 },
    conditions: [{ on: 'all', type: 'rotating', center: [0, 0], angularVelocity: 1 }],
    tolerance: 4e-3,
    times: [0, 0.5, 2],
    probes: { inside: [0.7, 0] },
  });
  expect(result.status).toBe('converged');
  for (const { time, probes, boundaries } of result.steps.slice(1)) {
    expectCovered(probes.inside.velocity, [0, swirl(0.7, time)]);
    expectCovered(boundaries.all.torque, -4 * Math.PI * 0.05 * sum(() => 1, time));
  }
  const later = openSolution(structuredClone(stored)).at(2);
  expectCovered((await later.probe({ at: [0, 0.4, 0] }, RUN)).velocity, [-swirl(0.4, 2), 0]);
});

test('still water has the pressure of its depth, and buoys up a hole', async () => {
  const { boundaries, status } = await flowOf({
    shapes: [rectangle([0.2, 0.1]), circle(0.02, [0.07, 0.05])],
    fluid: { density: 1000, viscosity: 1e-3 },
    sources: [{ type: 'body-force', value: [0, -9810] }],
  });
  expect(status).toBe('converged');
  expectCovered(boundaries.b1.force, [0, 9810 * Math.PI * 0.02 ** 2]);
});

test('a throat that speeds a flow up fortyfold is not taken for a run that has gone wrong', async () => {
  const { steps } = await flowOf({
    shapes: [rectangle([0.8, 1]), rectangle([0.5, 0.485], [0.3, -1]), rectangle([0.5, 2], [0.3, 0.515])],
    boundaries: { in: { x: 0 }, out: { x: 0.8 } },
    conditions: [
      { on: 'in', type: 'inlet', flowRate: 0.01 },
      { on: 'out', type: 'outlet' },
    ],
    times: [0.005],
    tolerance: 0.5,
    options: { gridSpacings: [0.01, 0.006] },
    probes: { throat: [0.4, 0.5] },
  });
  // Poiseuille's flow is half as fast again in the middle as in the mean.
  expectCovered(steps[0].probes.throat.velocity, [0.5, 0]);
});
