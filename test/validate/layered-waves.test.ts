// Random stacks against their sums over rays: every reported error must cover the true one.
import { expect, test } from 'vitest';
import { range } from '../../solver/numerics/arrays.ts';
import { Random } from '../../solver/model/random.ts';
import { solveProject } from '../../solver/studies/conduction/testing/audit.ts';
import { edgesOf, exactReading, projectOf, randomStack } from '../../solver/studies/dynamics/layered/testing.ts';

test.each(range(80))('stack %d', async (seed) => {
  const random = new Random(100 + seed);
  const stack = randomStack(random, seed % 10 === 0 ? 30 : 5);
  const edges = edgesOf(stack);
  const places = [edges[0], random.pick(edges), ...range(3).map(() => random.between(edges[0], edges.at(-1)))];
  const times = [random.between(30, 100), random.between(101, 300), random.between(301, 600)].map((ticks) => ticks * stack.tick);
  const tolerance = random.pick([1e-2, 1e-3, 1e-4, 1e-5, 1e-7]);
  const { result } = await solveProject(projectOf(stack, { tolerance, times, probes: { ...places } }));
  const shares = result.steps.flatMap(({ time, probes }) =>
    places.flatMap((x, probe) =>
      Object.entries(exactReading(stack, x, time)).map(
        ([key, truth]) => Math.abs(probes[probe][key].value - truth) / probes[probe][key].error,
      ),
    ),
  );
  expect(Math.max(...shares.filter((share) => !Number.isNaN(share)))).toBeLessThan(1);
  if (tolerance > 1e-6) expect(result.status).toBe('converged');
});
