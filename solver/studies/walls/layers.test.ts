import { describe, expect, test } from 'vitest';
import { solveProject } from '../conduction/testing/audit.ts';
import { uncovered, wallOf } from './testing.ts';

const fixed = (on, value) => ({ on, type: 'temperature', value });
const film = (on, coefficient, ambient) => ({ on, type: 'convection', coefficient, ambient });

async function check(sketch, truths) {
  const { result } = await solveProject(wallOf(sketch));
  expect(uncovered(result, truths)).toEqual([]);
  expect(result.status, result.warnings.join()).toBe('converged');
  return result;
}

const paperCase = (steepness, centre, more = {}) => ({
  layers: [[0, 2, `2 + tanh(${steepness}*(x - ${centre}))`]],
  ends: { left: 0, right: 2 },
  conditions: [fixed('left', 1), fixed('right', 2)],
  sources: [{ type: 'volume', body: 'b0', value: -1 }],
  probes: { before: 0.35, layer: centre, after: 1.5 },
  ...more,
});

// The values are from the flux, integrated by adaptive quadrature in 20 digits.
describe('the layers of Askham and Greengard', () => {
  test.each([
    [500, 1, [1.0614419691288433, 1.4996250729953318, 1.7082419194624556], 0.0005484832252661304],
    [1e4, 0.7, [1.1137596120108413, 1.3499799476446883, 1.6833287561853136], 0.15002746288811786],
  ])('steepness %d at %d, by both equations', async (steepness, centre, [before, layer, after], flow) => {
    const { diagnostics } = await check(paperCase(steepness, centre, { tolerance: 1e-11 }), {
      'probes.before.temperature': before,
      'probes.layer.temperature': layer,
      'probes.after.temperature': after,
      'boundaries.left.heatFlow': -flow,
      'boundaries.right.heatFlow': 2 + flow,
    });
    expect(diagnostics.equationsDifference).toBeGreaterThan(0);
    expect(diagnostics.equationsDifference).toBeLessThan(1e-13);
  });

  test.each([
    [1e2, 2.974, 10.7, 1e3],
    [1e4, 3.024, 905, 9.37e6],
    [1e6, 3.025, 9.03e4, 9.36e10],
  ])('at steepness %d only the 1-norm keeps the condition number', async (steepness, one, two, max) => {
    const [first, ...others] = await Promise.all(
      [1, 2, 'max'].map(
        async (norm) => (await solveProject(wallOf(paperCase(steepness, 0.7, { options: { norm } })))).result.diagnostics,
      ),
    );
    expect(Math.abs(first.conditionNumber / one - 1)).toBeLessThan(0.05);
    expect(first.panels).toBeLessThanOrEqual(60);
    expect(first.iterations).toBeLessThanOrEqual(15);
    [two, max].forEach((expected, index) => expect(Math.abs(others[index].conditionNumber / expected - 1)).toBeLessThan(0.1));
  });

  test('a coating with a graded joint and two films', () =>
    check(
      {
        layers: [
          [0, '0.3 mm', 1.1],
          ['0.3 mm', '3.3 mm', 22],
        ],
        ends: { hot: 0, bond: '0.3 mm', cold: '3.3 mm' },
        conditions: [film('hot', 2500, 1400), { on: 'bond', type: 'graded-joint', width: '4 um' }, film('cold', 1800, 600)],
        probes: { bond: ['0.3 mm'] },
      },
      {
        'boundaries.hot.meanTemperature': 1164.6145005083517,
        'probes.bond.temperature': 1007.2189536412333,
        'boundaries.cold.maxTemperature': 926.9243048495116,
        'probes.bond.heatFlux': 588463.7487291209,
      },
    ));

  test('two wells and an insulated end', () =>
    check(
      {
        layers: [[0, 1, '1-0.495*(tanh(2000*(x-0.31))-tanh(2000*(x-0.33))+tanh(500*(x-0.6))-tanh(500*(x-0.8)))']],
        ends: { left: 0 },
        conditions: [fixed('left', 0)],
        sources: [{ type: 'volume', body: 'b0', value: 'x' }],
        probes: { well: 0.32, end: 1 },
      },
      {
        'probes.well.temperature': 0.5489293581869434,
        'probes.end.temperature': 5.907433944114051,
        'boundaries.left.heatFlow': -0.5,
      },
    ));
});

describe('the resistance of a formula', () => {
  const ROOT_PI = Math.sqrt(Math.PI);
  test.each([
    ['1/(1 + 1e6*gaussian(x, 0.3137, 1e-7))', 1 + 0.1 * ROOT_PI],
    ['1/(1 + x + 0.001*exp(-((x - 0.3137)/1e-5)^2))', 1.5 + 1e-8 * ROOT_PI],
    ['1/(1 + 40*x + tanh(1e8*(x - 0.61)) - tanh(1e8*(x - 0.610001)))', 21 + 2e-6],
    ['1/(2 + tanh(1e10*(x - 0.7)))', 1.6],
    ['1/(2 + tanh(1e18*(x - 0.7)))', 1.6],
    ['1/(1 + 1e-6/((x - 0.4)^2 + 1e-12))', 1 + Math.atan(6e5) + Math.atan(4e5)],
    ['abs(x - 0.3) < 1e-4 ? 0.01 : 1', 1 + 99 * 2e-4],
    ['1/(1 + abs(x - 0.25))', 1 + 0.3125],
    ['1 + floor(4*x)', (1 + 1 / 2 + 1 / 3 + 1 / 4) / 4],
    ['1/(2 + sin(40*pi*x))', 2],
    ['exp(60*x)', 1 / 60],
    ['1/(1 + sqrt(x))', 5 / 3],
    ['sin(3*x)^2 + cos(3*x)^2', 1],
    [
      {
        table: [
          [0.25, 1],
          [0.5, 2],
          [0.5, 4],
        ],
      },
      0.375 + Math.LN2 / 4,
    ],
    [[['1 + x']], Math.LN2],
  ])('%j', (property, resistance) =>
    check(
      {
        layers: [[0, 1, property]],
        ends: { left: 0, right: 1 },
        conditions: [fixed('left', 1), fixed('right', 0)],
        tolerance: 1e-9,
      },
      { 'boundaries.left.heatFlow': 1 / resistance, 'boundaries.right.heatFlow': -1 / resistance },
    ),
  );

  test.each([
    ['gaussian(x, 0.3137, 1e-7)', 1e-7 * ROOT_PI, 1e-9],
    ['x > 0.2 and x < 0.2001', 0.2001 - 0.2, 1e-9],
    ['-log(x)', 1, 1e-9],
    ['1/sqrt(abs(x - 0.5))', 4 * Math.sqrt(0.5), 1e-3],
  ])('all of the source %s leaves', (value, total, tolerance) =>
    check(
      {
        layers: [[0, 1, 3]],
        ends: { left: 0 },
        conditions: [fixed('left', 0)],
        sources: [{ type: 'volume', body: 'b0', value }],
        tolerance,
      },
      { 'boundaries.left.heatFlow': -total },
    ),
  );

  test('a graded joint of contrast 1e12', () => {
    const [low, high, width] = [1e-6, 1e6, 1e-3];
    const resistance = 1 / low + 1 / high + (width / 2) * (1 / high - 1 / low) * Math.log(high / low);
    return check(
      {
        layers: [
          [-1, 0, low],
          [0, 1, high],
        ],
        ends: { left: -1, joint: 0, right: 1 },
        conditions: [fixed('left', 1), fixed('right', 0), { on: 'joint', type: 'graded-joint', width }],
      },
      { 'boundaries.right.heatFlow': -1 / resistance },
    );
  });
});
