import { describe, beforeAll, expect, test } from 'vitest';
import { parseProject } from '../../../model/project.ts';
import { resolveModel } from '../../../model/resolve.ts';
import { RUN } from '../../../model/testing.ts';
import { checkMethod, meshModel, openSolution, SOLVER } from '../../solve.ts';
import { mayReduce } from '../choose.ts';
import { laggedPipe, lossOf } from '../testing.ts';
import { energyOfWires, solveSwept, swept as drawn, twoWires, wanderingHole, worstShortfall } from './testing.ts';

const saved = (stored) => ({ ...stored, header: JSON.parse(JSON.stringify(stored.header)) });

function expectWithin({ value, error }, truth, tolerance) {
  expect(Math.abs(value - truth)).toBeLessThan(error);
  expect(error).toBeLessThan(tolerance * truth);
}

describe('two wires', () => {
  let swept;
  beforeAll(async () => (swept = await solveSwept(twoWires(120, 1e-3))), 120_000);

  test('every sample has the closed form within its error, and few are solved in full', () => {
    const { status, sweepMethod, samples, diagnostics } = swept.result;
    expect([status, sweepMethod]).toEqual(['converged', 'reduced-basis']);
    for (const { parameters, values } of samples) expectWithin(values.energy, energyOfWires(parameters), 1e-3);
    expect(diagnostics.fullSolves).toBe(samples.filter(({ solvedInFull }) => solvedInFull).length);
    expect(diagnostics.fullSolves).toBeLessThan(60);
    expect(diagnostics.checkedError).toBeLessThan(5e-4);
  });

  test('once saved, it answers at new values and gives any field', async () => {
    const { reduced } = openSolution(saved(swept.stored));
    const parameters = { radius: 0.77, distance: 4.321 };
    const { sample, warnings } = await reduced.at(parameters, RUN);
    expect(warnings).toEqual([]);
    expectWithin(sample.values.energy, energyOfWires(parameters), 1e-3);

    const index = swept.result.samples.findLastIndex(({ solvedInFull }) => !solvedInFull);
    const own = swept.result.samples[index].parameters;
    const fields = await reduced.fieldsOf(index, RUN);
    const [left, right] = await Promise.all(
      [-1, own.distance + own.radius].map((x) => fields.probe({ name: 'rim', at: [x, 0, 0] }, RUN)),
    );
    const voltage = { value: left.potential.value - right.potential.value, error: left.potential.error + right.potential.error };
    expectWithin(voltage, (2 * energyOfWires(own)) / 1e-9, 4e-3);
  });

  test('it warns outside its range, and refuses what it cannot pose', async () => {
    const { reduced } = openSolution(swept.stored);
    const outside = { radius: 1.5, distance: 2.7 };
    const { sample, warnings } = await reduced.at(outside, RUN);
    expect(warnings.join()).toMatch(/distance = 2.7 lies outside the sweep/);
    expectWithin(sample.values.energy, energyOfWires(outside), 1);
    await expect(reduced.at({ radius: -1, distance: 4 }, RUN)).rejects.toThrow(/radius/);
    await expect(reduced.at({ radius: 1, distance: 1.5 }, RUN)).rejects.toThrow(/cannot share the mesh/);
    await expect(reduced.at({ radios: 1 }, RUN)).rejects.toThrow(/no parameter "radios"/);
  });

  test('a model whose mesh no longer fits is not used, and fields are solved again', async () => {
    const stored = saved(swept.stored);
    stored.header.resolutions[0].fine.cells.reverse();
    const { reduced } = openSolution(stored);
    await expect(reduced.at({ radius: 1, distance: 4 }, RUN)).rejects.toThrow(/another version/);
    expect((await reduced.fieldsOf(5, RUN)).surface().points.length).toBeGreaterThan(0);
  });
});

test('samples of another topology are solved in full, and said to be', async () => {
  const { result } = await solveSwept(wanderingHole(40, 0.92));
  const notched = result.samples.filter(({ parameters }) => parameters.x0 > 0.85);
  expect(result.status).toBe('converged');
  expect(notched.every(({ solvedInFull }) => solvedInFull)).toBe(true);
  expect(result.warnings.join()).toMatch(`${notched.length} samples could not share the mesh`);
}, 120_000);

test('a film whose load cancels against the level leaves no noise to be taken for variety', async () => {
  const geometry = {
    materials: { plain: 2 },
    bodies: [{ name: 'wall', material: 'plain', shape: { type: 'rectangle', min: [0, 0], max: [1, 'depth'] } }],
    boundaries: { hot: { x: 1 }, cold: { exposed: true, except: ['hot'] } },
  };
  const conditions = [
    { on: 'cold', type: 'convection', coefficient: 'film', ambient: 293.15 },
    { on: 'hot', type: 'temperature', value: 343.15 },
  ];
  const solved = await solveSwept(drawn(2, { depth: [0.5, 1], film: [1, 9] }, 50, geometry, { type: 'steady-heat', conditions }));
  expect(solved.result.diagnostics.fullSolves).toBeLessThan(35);
  expect(await worstShortfall(solved, 2)).toBeLessThan(1);
});

test('a sample that cannot be posed is refused, and the sweep still opens', async () => {
  const rows = [{ outer: -1 }, ...[5, 7, 10, 14, 20, 28].map((film) => ({ film }))];
  const { result, stored } = await solveSwept(laggedPipe({ method: 'reduced-basis', rows }));
  expect([result.sweepMethod, result.status]).toEqual(['reduced-basis', 'tolerance-not-met']);
  expect(result.samples[0].refused).toMatch(/radius/);
  for (const sample of result.samples.slice(1)) expectWithin(sample.boundaries.inside.heatFlow, lossOf(sample.parameters), 1e-3);
  expect(openSolution(stored).surface().points.length).toBeGreaterThan(0);
}, 120_000);

test.each([
  [100, false],
  [2000, true],
])('for %i samples, whether auto reduces is %s', async (count, reduces) => {
  const model = resolveModel(parseProject(laggedPipe({ parameters: { film: { from: 5, to: 50, count } } })));
  expect(mayReduce(await meshModel(model, new Map(), RUN), model.studies[0], SOLVER)).toBe(reduces);
});

test.each([
  [{ sources: [{ type: 'volume', body: 'lagging', value: 'x' }] }, /does not apply.*only by fourier-filter.* Use "each"/],
  [{ conditions: [{ on: 'outside', type: 'radiation', emissivity: 0.9, ambient: 300 }] }, /does not apply.*nonlinear/],
])('a study with %j is refused before it is meshed', (keys, message) => {
  const project = laggedPipe({ method: 'reduced-basis', parameters: { film: [5, 10] } });
  const model = resolveModel(parseProject({ ...project, studies: [{ ...project.studies[0], ...keys }] }));
  expect(() => checkMethod(model, model.studies[0])).toThrow(message);
});
