import { describe, expect, test } from 'vitest';
import { runOn } from '../../conduction/testing/audit.ts';
import { openSolution } from '../../solve.ts';
import { knownWave, marchOn, planOf, projectOf, SOFT, solveWaves } from './testing.ts';

const rectangle = (max, min = [0, 0]) => ({ type: 'rectangle', min, max });
const circle = (center, radius) => ({ type: 'circle', center, radius });

function expectCovered({ value, error }, truth) {
  [truth].flat().forEach((part, index) => expect(Math.abs([value].flat()[index] - part)).toBeLessThanOrEqual(error));
}

describe('known answers', () => {
  test.each([
    ['acoustic', 'pressure', [1.05e-3, 3.69e-5]],
    ['elastic', 'traction', [1.44e-3, 3.21e-5]],
  ])("a pulse of %s waves with given %s has the errors of the thesis's table 3.1", async (wave, type, table) => {
    const pulse = 'exp(-300*(x - t + 0.5)^2)';
    const [exact, value] =
      wave === 'acoustic'
        ? [pulse, pulse]
        : [
            [pulse, 0],
            [`-600*nx*(x - t + 0.5)*${pulse}`, 0],
          ];
    const study = {
      wave,
      times: [1.8],
      periodic: ['y'],
      conditions: [{ on: 'all', type, value }],
      options: { gridSpacings: [0.01, 0.005], exact },
    };
    const soft = { ...SOFT, lameModulus: 0.5, shearModulus: 0.25 };
    const { diagnostics } = (await solveWaves(projectOf(2, [rectangle([1, 0.04])], study, { materials: { soft } }))).result;
    table.forEach((error, grid) => expect(diagnostics.gridErrors[grid]).toBeLessThan(2 * error));
    expect(diagnostics.observedOrder).toBeGreaterThan(4.5);
  });

  test('a wave crosses a graded ring, and its stored field has errors too', async () => {
    // All constants are those of the soft material times g, so a force of -stress . grad g keeps the wave as it is.
    const [wave, g] = [knownWave(2, 6), '(1 + 0.6*x - 0.4*y)'];
    const force = wave.traction.map((text) => text.replaceAll('nx', '(-0.6)').replaceAll('ny', '0.4'));
    const conditions = [{ on: 'all', type: 'traction', value: wave.traction.map((text) => `${g}*(${text})`) }];
    const study = {
      ...wave.start,
      times: [0.2],
      conditions,
      sources: [{ type: 'body-force', value: force }],
      probes: { rim: [0.3, 0.4] },
    };
    const materials = { soft: { lameModulus: `2*${g}`, shearModulus: g, density: g } };
    const { result, stored } = await solveWaves(projectOf(2, [circle([0, 0], 0.5), circle([0, 0], 0.2)], study, { materials }));
    expect(result.diagnostics.gridErrors.at(-1)).toBeLessThan(1e-4);
    expectCovered(result.steps[0].probes.rim.velocity, wave.at([0.3, 0.4], 0.2)[1]);
    const probeAt = (at) => openSolution(stored).probe({ name: '', origin: { path: [], place: 'probe' }, at }, runOn());
    expectCovered((await probeAt([0.31, -0.01, 0])).displacement, wave.at([0.31, -0.01], 0.2)[0]);
    await expect(probeAt([0.1, 0, 0])).rejects.toThrow('lies in no material');
  });

  test('a block on rollers rings in its mode, and keeps its energy', async () => {
    const initialDisplacement = ['sin(pi*x)*cos(pi*y)', 'cos(pi*x)*sin(pi*y)'];
    const study = { times: [0.4], initialDisplacement, conditions: [{ on: 'all', type: 'roller' }], probes: { side: [0.25, 0] } };
    const [{ probes, values }] = (await solveWaves(projectOf(2, [rectangle([1, 1])], study))).result.steps;
    expectCovered(probes.side.displacement, [Math.SQRT1_2 * Math.cos(0.8 * Math.SQRT2 * Math.PI), 0]);
    expectCovered(values.energy, 2 * Math.PI ** 2);
  });

  test('sound rings in a gas whose density rises, and keeps its energy', async () => {
    const study = {
      wave: 'acoustic',
      times: [0.7],
      periodic: ['y'],
      initialDisplacement: 'exp(x/2)*sin(pi*x)',
      probes: { middle: [0.5, 0.1] },
    };
    const conditions = [{ on: 'all', type: 'pressure', value: 0 }];
    const materials = { soft: { density: 'exp(x)', soundSpeed: 1 } };
    const [{ probes, values }] = (await solveWaves(projectOf(2, [rectangle([1, 0.2])], { ...study, conditions }, { materials })))
      .result.steps;
    expectCovered(probes.middle.pressure, Math.exp(0.25) * Math.cos(0.7 * Math.hypot(Math.PI, 0.5)));
    expectCovered(values.energy, 0.05);
  });

  test('a pulse leaves through an absorbing end, with its echo inside the error', async () => {
    const conditions = [
      { on: 'left', type: 'displacement', value: [0, 'gaussian(t, 0.5, 0.12)'] },
      { on: 'right', type: 'absorbing' },
    ];
    const study = { tolerance: 1e-4, times: [1.3, 2.2, 2.6, 8], periodic: ['y'], conditions, probes: { inside: [0.75, 0] } };
    const { result } = await solveWaves(
      projectOf(2, [rectangle([1, 0.1])], study, { boundaries: { left: { x: 0 }, right: { x: 1 } } }),
    );
    expect(result.status).toBe('converged');
    for (const { time, probes } of result.steps)
      expectCovered(probes.inside.displacement, [0, Math.exp(-(((time - 1.25) / 0.12) ** 2))]);
  });

  test('a row of holes acts as one between rigid walls, and overlaps count once in the energy', async () => {
    const study = {
      wave: 'acoustic',
      times: [0.4],
      initialDisplacement: 'cos(2*pi*x)*cos(pi*y)*(1 - exp(-(((x - 0.5)^2 + (y - 0.5)^2)/0.09)^3))',
      probes: { seam: [0.02, 0.3] },
    };
    const shapes = [rectangle([1, 1]), circle([0.5, 0.5], 0.1)];
    const [[walled], [joined]] = await Promise.all(
      [{}, { periodic: ['x'] }].map(async (more) => marchOn(await planOf(projectOf(2, shapes, { ...study, ...more })), [1])),
    );
    expect(Math.abs(joined.steps[0][0] - walled.steps[0][0])).toBeLessThan(1e-3);
    expect(Math.abs(joined.steps[0][1] / walled.trace[0][1] - 1)).toBeLessThan(1e-3);
  });
});

describe('what cannot be gridded is refused by name', () => {
  const plate = rectangle([2, 1]);
  const other = { name: 'insert', material: 'hard', shape: circle([1, 0.5], 0.2) };
  test.each([
    ['re-entrant corner', 2, [plate, rectangle([1.2, 0.6], [0.8, 0.4])], {}],
    ['re-entrant corner|corner at', 2, [plate, circle([1, 0], 0.2)], {}],
    ['touch', 2, [plate, circle([0.8, 0.5], 0.2), circle([1.2, 0.5], 0.2)], {}],
    [
      'crack',
      2,
      [
        plate,
        {
          type: 'polyline',
          points: [
            [0.8, 0.5],
            [1.2, 0.5],
          ],
        },
      ],
      {},
    ],
    ['general solid', 3, [{ type: 'sphere', center: [0, 0, 0], radius: 1 }], {}],
    ['no room', 2, [plate, rectangle([1.2, 0.6], [0.8, 0.4])], { cornerRadius: 0.15 }],
    ['cannot be joined', 2, [{ type: 'height-map', min: [0, 0], max: [2, 1], height: 'x/9' }], { periodic: ['x'] }],
    ['whole flat side', 2, [circle([0, 0], 1)], { conditions: [{ on: 'all', type: 'absorbing' }] }],
    ['no material', 2, [plate], { probes: { lost: [3, 0.5] } }],
  ])('%s', async (words, dimension, shapes, study) => {
    await expect(solveWaves(projectOf(dimension, shapes, { times: [1], ...study }))).rejects.toThrow(new RegExp(words));
  });

  test('a jump in material, between bodies or in a formula', async () => {
    const bodies = [{ name: 'plate', material: 'soft', shape: plate }, other];
    await expect(
      solveWaves({ ...projectOf(2, [plate], { times: [1] }), bodies, materials: { soft: SOFT, hard: { ...SOFT, density: 2 } } }),
    ).rejects.toThrow('jump in material');
    await expect(
      solveWaves(projectOf(2, [plate], { times: [1] }, { materials: { soft: { ...SOFT, density: 'x < 0.77 ? 1 : 2' } } })),
    ).rejects.toThrow('jump in material at (0.77');
  });
});
