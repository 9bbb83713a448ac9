/** Space-time elements: the rates of Gantner and van Venetie, and reported errors against true ones. */
import { expect, test } from 'vitest';
import { ELL, solverFor } from '../../solver/studies/transient/plane/testing.ts';
import { rateOf } from '../../solver/studies/transient/space-time/adapt.ts';
import { checkedAgainst } from '../../solver/studies/transient/space-time/testing/checks.ts';
import { KNOWN_FIELDS } from '../../solver/studies/transient/space-time/testing/known-fields.ts';
import { PaperProblem } from '../../solver/studies/transient/space-time/testing/paper.ts';

test('anisotropic refinement of the shocked square has the best rate, and its estimator follows h - h/2', async () => {
  const paper = new PaperProblem();
  const stages = await paper.adapted(3000);
  const rate = rateOf(stages.filter(({ elements }) => elements >= 200));
  expect(rate).toBeGreaterThan(0.6);
  const early = stages.filter(({ elements }) => elements <= 2000);
  const changes = [];
  for (const { traces } of early) changes.push(await paper.energyChange(traces));
  expect(changes.at(-1)).toBeLessThan(0.1);
  const ratios = early.map(({ estimator }, index) => estimator / changes[index]);
  expect(Math.max(...ratios) / Math.min(...ratios)).toBeLessThan(3);
  const { mesh } = stages.findLast(({ elements }) => elements <= 1400).traces;
  expect(Math.min(...mesh.map(({ end }) => end))).toBeLessThanOrEqual(2 ** -15);
  console.log(`rate ${rate.toFixed(2)}; h - h/2 ${changes.at(-1).toFixed(3)} at ${early.at(-1).elements} elements`);
});

test.each([
  ['a shock, refined in both directions together', () => 1, true, 1 / 4],
  ['walls at t^2, refined in both directions together', (t) => t * t, true, 1 / 2],
  ['walls at t^2, refined in each direction apart', (t) => t * t, false, 15 / 22],
])('%s has the rate of the paper', async (name, temperatureAt, isIsotropic, wanted) => {
  const rate = rateOf(await new PaperProblem(temperatureAt).adapted(3000, isIsotropic));
  console.log(`${name}: ${rate.toFixed(2)}`);
  expect(Math.abs(rate - wanted)).toBeLessThan(0.1);
});

test.each(Object.keys(KNOWN_FIELDS).flatMap((name) => [1e-2, 3e-3].map((tolerance) => [name, tolerance])))(
  '%s, to %d: errors cover the truth',
  async (name, tolerance) => {
    const { sketch, truth } = KNOWN_FIELDS[name];
    const { result, checks } = await checkedAgainst({ ...sketch, tolerance }, truth);
    const ratios = checks.map(({ miss, error }) => miss / error).sort((a, b) => a - b);
    const [median, worst] = [ratios[ratios.length >> 1], ratios.at(-1)].map((ratio) => ratio.toFixed(2));
    const over = ratios.filter((ratio) => ratio > 1).length;
    console.log(
      `${name}, ${tolerance}: ${result.diagnostics.elements} elements; true over reported ${median}, at most ${worst}; ${over} of ${ratios.length} over 1`,
    );
    expect(result.status).toBe('converged');
    expect(checks.filter(({ miss, error }) => !(miss <= 1.5 * error))).toEqual([]);
  },
);

test.each(['uniform', 'isotropic', 'anisotropic'])('%s refinement, stopped early, still covers the truth', async (refinement) => {
  const { sketch, truth } = KNOWN_FIELDS['a shocked square'];
  const { checks } = await checkedAgainst({ ...sketch, tolerance: 1e-5, options: { refinement, maxElements: 1000 } }, truth);
  expect(checks.filter(({ miss, error }) => !(miss <= 1.5 * error))).toEqual([]);
});

test('a chilled L matches extrapolated finite differences', async () => {
  const { result } = await solverFor('space-time')({
    tolerance: 1e-3,
    bodies: { part: [ELL, 'unit'] },
    initialTemperature: 1,
    times: [0.1],
    conditions: [{ on: 'part', type: 'temperature', value: 0 }],
    probes: { knee: [0.5, 0.5], corner: [0.125, 0.125] },
  });
  const [{ probes, bodies }] = result.steps;
  const pairs = [
    [probes.knee.temperature, 0.49239],
    [probes.corner.temperature, 0.41969],
    [bodies.part.meanTemperature, 0.74519 / 3],
  ];
  for (const [{ value, error }, truth] of pairs) expect(Math.abs(value - truth)).toBeLessThan(error + 2e-5);
});
