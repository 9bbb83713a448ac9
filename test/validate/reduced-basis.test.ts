// The reduced basis: its algebra on the family of Etter, Fan and Ying's section 4.1, and its errors on sweeps of every kind.
import { expect, test } from 'vitest';
import { Random } from '../../solver/model/random.ts';
import { RUN } from '../../solver/model/testing.ts';
import { innerProduct, normOf, range } from '../../solver/numerics/arrays.ts';
import { normalized, pivotedBasis } from '../../solver/numerics/low-rank.ts';
import { PivotedFactors } from '../../solver/numerics/pivoted-factors.ts';
import {
  basesOf,
  companionsOf,
  mixingOf,
  projectedOperator,
  solveReduced,
  trialVectors,
} from '../../solver/studies/sweeps/reduced/projection.ts';
import {
  energyOfWires,
  solveSwept,
  swept,
  SWEEPS,
  twoWires,
  wanderingHole,
  worstShortfall,
} from '../../solver/studies/sweeps/reduced/testing.ts';

/** The double layer on a star through eight radii, by the trapezoid rule on n points. */
function star(radii, n) {
  const modes = range(5).map((m) =>
    [Math.cos, Math.sin].map(
      (wave) =>
        ((m % 4 ? 2 : 1) / 8) *
        innerProduct(
          radii,
          range(8).map((k) => wave((Math.PI * m * k) / 4)),
        ),
    ),
  );
  const points = range(n).map((i) => {
    const t = (2 * Math.PI * i) / n;
    const [r, slope, bend] = [0, 1, 2].map((order) =>
      modes.reduce(
        (sum, [a, b], m) =>
          sum + m ** order * (a * Math.cos(m * t + (order * Math.PI) / 2) + b * Math.sin(m * t + (order * Math.PI) / 2)),
        0,
      ),
    );
    const [c, s] = [Math.cos(t), Math.sin(t)];
    return {
      x: r * c,
      y: r * s,
      dx: slope * c - r * s,
      dy: slope * s + r * c,
      turn: (r * r + 2 * slope * slope - r * bend) / (r * r + slope * slope),
    };
  });
  const entry = (place) => {
    const [from, to] = [points[Math.floor(place / n)], points[place % n]];
    const [x, y] = [to.x - from.x, to.y - from.y];
    return from === to ? 0.5 + from.turn / (2 * n) : (to.dy * x - to.dx * y) / (x * x + y * y) / n;
  };
  const loads = Float64Array.from(points, ({ x, y }) => 1 / Math.hypot(x - 0.6, y));
  const matrix = () => new Float64Array(n * n).map((_, place) => entry(place));
  let values;
  return { entry, loads, matrix, solve: () => (values ??= new PivotedFactors(matrix(), n).solve(loads)) };
}

test("on the paper's family the mean error falls fivefold a decade, and is 1e-3 with under 300 skeletons", () => {
  const [random, n] = [new Random(1), 256];
  const places = range(1536).map(() => Math.floor(random.between(0, n * n)));
  const samples = range(1024).map(() => {
    const radii = range(8).map(() => random.between(0.6, 1.4));
    const fine = star(radii, n);
    // The fixed part is sampled by one more entry, of the size of all the others.
    const entries = Float64Array.from([0.05, ...places.filter((place) => place % (n + 1)).map(fine.entry)]);
    return { ...fine, entries, coarse: normalized(star(radii, 64).solve()), unit: normalized(entries) };
  });
  const errorsAt = (threshold) => {
    const first = pivotedBasis(
      samples.map(({ coarse }) => coarse),
      threshold,
    ).pivots.map((index) => samples[index]);
    const ordered = [...first, ...samples.filter((each) => !first.includes(each))];
    const more = pivotedBasis(
      ordered.map(({ unit }) => unit),
      1.5 * threshold,
      first.length,
    ).pivots;
    const skeletons = [...new Set([...first, ...more.map((index) => ordered[index])])];
    const snapshots = skeletons.map(({ entries, solve }) => ({ entries, givens: [[false]], states: [{ values: solve() }] }));
    const [bases, { pivots, ...mixing }] = [basesOf([n], snapshots, [], threshold), mixingOf(snapshots, 0.1 * threshold)];
    const trials = trialVectors(bases);
    const operators = pivots.map((pivot) => {
      const matrix = skeletons[pivot].matrix();
      const rows = range(n).map((row) => matrix.subarray(row * n, (row + 1) * n));
      return projectedOperator(
        bases,
        trials.map((vector) => Float64Array.from(rows, (row) => innerProduct(row, vector))),
      );
    });
    const projection = { bases, mixing, operators, companions: companionsOf(bases, snapshots) };
    const errors = samples
      .slice(0, 200)
      .filter((each) => !skeletons.includes(each))
      .map(({ entries, loads, solve }) => {
        const [{ values }] = solveReduced(projection, entries, [{ isGiven: [false], given: new Float64Array(n), loads }]).states;
        return normOf(values.map((value, place) => value - solve()[place])) / normOf(solve());
      });
    return { skeletons: skeletons.length, mean: errors.reduce((a, b) => a + b) / errors.length, worst: Math.max(...errors) };
  };
  const rows = [1e-2, 1e-3, 1e-4, 1e-5].map(errorsAt);
  console.table(rows);
  expect(rows[1].skeletons).toBeLessThanOrEqual(300);
  expect(rows[1].mean).toBeLessThan(1e-3);
  expect(rows[1].worst).toBeLessThan(2e-2);
  for (const step of [1, 2, 3]) expect(rows[step].mean).toBeLessThan(rows[step - 1].mean / 5);
});

function expectAllWithin({ result }, quantityOf, truthOf) {
  expect([result.status, result.sweepMethod]).toEqual(['converged', 'reduced-basis']);
  expect(result.samples.filter(({ solvedInFull }) => solvedInFull)).toHaveLength(result.diagnostics.fullSolves);
  expect(result.diagnostics.fullSolves).toBeLessThan(0.5 * result.samples.length);
  for (const sample of result.samples) {
    const { value, error } = quantityOf(sample);
    expect(Math.abs([value].flat(2)[0] - truthOf(sample.parameters))).toBeLessThan(error);
  }
}

test('two wires to 1e-7 have their closed form, on any number of threads', async () => {
  const [one, two] = [await solveSwept(twoWires(400, 1e-7)), await solveSwept(twoWires(400, 1e-7), { ...RUN, threads: 2 })];
  expectAllWithin(one, ({ values }) => values.energy, energyOfWires);
  expect(two.result.samples).toEqual(one.result.samples);
});

/** NAFEMS T4 at any width, film coefficient and conductivity, by separation of variables. */
function edgeTemperature({ width, film, k }) {
  let sum = 0;
  for (let term = 0; term < 200; term++) {
    let angle = term * Math.PI + 1;
    for (let step = 0; step < 200; step++) angle = (angle + term * Math.PI + Math.atan((film * width) / k / angle)) / 2;
    const [rate, share] = [angle / width, (4 * Math.sin(angle)) / (2 * angle + Math.sin(2 * angle))];
    const echo = (rate * k - film) / (rate * k + film);
    sum += (share * Math.cos(angle) * (Math.exp(-0.2 * rate) + echo * Math.exp(-1.8 * rate))) / (1 + echo * Math.exp(-2 * rate));
  }
  return 273.15 + 100 * sum;
}

test('a cooled plate has its series, at a probe that moves', async () => {
  const geometry = {
    materials: { metal: 'k' },
    bodies: [{ name: 'plate', material: 'metal', shape: { type: 'rectangle', min: [0, 0], max: ['width', 1] } }],
    boundaries: { hot: { y: 0 }, cooled: [{ x: 'width' }, { y: 1 }] },
  };
  const conditions = [
    { on: 'hot', type: 'temperature', value: 373.15 },
    { on: 'cooled', type: 'convection', coefficient: 'film', ambient: 273.15 },
  ];
  const project = swept(2, { width: [0.4, 0.8], film: [100, 1500], k: [30, 90] }, 300, geometry, {
    type: 'steady-heat',
    conditions,
    probes: { edge: ['width', 0.2] },
  });
  expect(edgeTemperature({ width: 0.6, film: 750, k: 52 })).toBeCloseTo(291.40376, 4);
  expectAllWithin(await solveSwept(project), ({ probes }) => probes.edge.temperature, edgeTemperature);
});

/** By the series of toroidal functions, each from its integral. */
function torusCapacitance({ ring, tube }) {
  const [z, root] = [ring / tube, Math.sqrt((ring / tube) ** 2 - 1)];
  const sum = (count, step, term) => step * range(count).reduce((total, index) => total + term((index + 0.5) * step), 0);
  const ratios = range(12).map(
    (n) =>
      sum(400, 0.2, (t) => (z + root * Math.cosh(t)) ** (-n - 0.5)) /
      (sum(400, Math.PI / 400, (t) => (z + root * Math.cos(t)) ** (n - 0.5)) / Math.PI),
  );
  return 8 * 8.8541878128e-12 * tube * root * (2 * ratios.reduce((a, b) => a + b) - ratios[0]);
}

test('a torus has its series', async () => {
  const shape = { type: 'torus', center: [0, 0, 0], axis: [0, 0, 1], majorRadius: 'ring', minorRadius: 'tube' };
  const geometry = {
    materials: { vacuum: 1 },
    background: 'vacuum',
    bodies: [{ name: 'electrode', shape }],
    boundaries: { skin: { body: 'electrode' } },
  };
  const project = swept(3, { ring: [0.04, 0.06], tube: [0.004, 0.02] }, 120, geometry, {
    type: 'electrostatics',
    tolerance: 5e-3,
    terminals: ['skin'],
  });
  expect(torusCapacitance({ ring: 0.06, tube: 0.02 }) / 6.880126e-12).toBeCloseTo(1, 5);
  expectAllWithin(await solveSwept(project), ({ values }) => values.capacitanceMatrix, torusCapacitance);
});

test('a hole and a notch get a model each', async () => {
  const solved = await solveSwept(wanderingHole(260, 1.1));
  expect(solved.result.diagnostics.reducedModels).toBeGreaterThan(1);
  expect(solved.result.status).toBe('converged');
  expect(await worstShortfall(solved, 12)).toBeLessThan(1);
});

test.each(Object.keys(SWEEPS))('the errors of %s cover the true ones', async (name) => {
  const solved = await solveSwept(SWEEPS[name]);
  const { status, diagnostics, samples, unknowns, warnings } = solved.result;
  const shortfall = await worstShortfall(solved, SWEEPS[name].dimension === 2 ? 6 : 2, SWEEPS[name].dimension === 2 ? 0.05 : 0.2);
  console.log(name, unknowns, JSON.stringify(diagnostics), warnings, shortfall);
  expect(status).toBe('converged');
  expect(diagnostics.fullSolves).toBeLessThan(0.7 * samples.length);
  expect(shortfall).toBeLessThan(1);
});
