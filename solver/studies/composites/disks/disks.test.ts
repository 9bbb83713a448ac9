import { describe, expect, test } from 'vitest';
import { RUN } from '../../../model/testing.ts';
import { complex } from '../../../numerics/complex.ts';
import { inverse, scaled } from '../../../numerics/small-matrix.ts';
import { openSolution } from '../../solve.ts';
import { conducting, diagonal, faultOf, round, solveCell } from '../testing/cells.ts';
import { latticeSums } from './lattice-sums.ts';

const array = (lattice, size, fibre) => ({
  cell: undefined,
  materials: conducting({ fibre }),
  bodies: [{ material: 'fibre', shape: { type: 'packing', lattice, spacing: 1, ...size } }],
});
const conductivityOf = async (cell, study = {}) =>
  (await solveCell(cell, { tolerance: 1e-9, ...study })).result.values.conductivity;

test('the lattice sums of the square and the hexagonal lattice are the known ones', () => {
  const sumsOf = (tau) => ((sums) => (latticeSums(0, 0, tau, 1, 12, 0, sums), sums))(new Float64Array(26));
  const [square, hexagonal] = [sumsOf(complex(0, 1)), sumsOf(complex(0.5, Math.sqrt(3) / 2))];
  expect([square[4], square[8], square[16]]).toEqual(
    [Math.PI, 3.1512120022, 4.2557730354].map((value) => expect.closeTo(value, 9)),
  );
  expect([hexagonal[4], hexagonal[12], hexagonal[24]]).toEqual(
    [(2 * Math.PI) / Math.sqrt(3), 5.8630316934, 6.0096399717].map((value) => expect.closeTo(value, 9)),
  );
});

describe('functional equations', () => {
  test.each([
    [0.1, 1.2126],
    [0.3, 1.8125],
    [0.5, 2.9146],
    [0.6, 3.9881],
  ])('a square array at %f has the value of Perrins, McKenzie and McPhedran', async (fraction, value) => {
    expect(faultOf(await conductivityOf(array('square', { fraction }, 50)), diagonal(value, value), 1e-9, 4e-5)).toBeUndefined();
  });

  test('a small pore beside a large one shows only at high orders, and the error still covers it', async () => {
    const cell = { materials: conducting({}), bodies: [round([0.3, 0.5], 0.4), round([0.7311, 0.5], 0.03)] };
    const { value } = await conductivityOf(cell, { method: 'images', tolerance: 1e-7 });
    expect(faultOf(await conductivityOf(cell, { method: 'functional-equations', tolerance: 1e-3 }), value, 1e-3)).toBeUndefined();
  });

  const oblique = (vectors, [a, b, c]) => ({
    cell: { vectors },
    materials: conducting({ a, b, c }),
    bodies: [round([0.1, 0.1], 0.25, 'a'), round([0.62, 0.43], 0.2, 'b'), round([0.25, 0.55], 0.12, 'c')],
  });
  const plain = oblique(
    [
      [1, 0],
      [0.3, 0.8],
    ],
    [20, 0.1, 1000],
  );

  test('an oblique cell has the tensor and the fields of an independent multipole code', async () => {
    const { result, stored } = await solveCell(plain, {
      tolerance: 1e-8,
      meanHeatFlux: [3000, -1000],
      probes: { a: [0.5, 0.05], c: [0.15, 0.05], copy: [1.45, 0.85] },
    });
    expect(result.method).toBe('functional-equations');
    expect(
      faultOf(
        result.values.conductivity,
        scaled(
          [
            [0.534921959, 0.1557177317],
            [0.1557177317, 0.7773524086],
          ],
          2.5,
        ),
        1e-8,
        1e-9,
      ),
    ).toBeUndefined();
    expect(faultOf(result.probes.a.heatFlux, [4931.666058, -1276.197457], 1e-8, 1e-9)).toBeUndefined();
    expect(faultOf(result.probes.copy.heatFlux, [4960.912039, -1064.348691], 1e-8, 1e-9)).toBeUndefined();
    const [x, y] = result.values.meanGradient.value;
    expect(result.probes.copy.temperature.value - result.probes.c.temperature.value).toBeCloseTo(1.3 * x + 0.8 * y, 6);
    const later = await openSolution(stored).probe({ name: 'b', at: [0.7, 0.7, 0], origin: { path: [], place: '' } }, RUN);
    expect(faultOf(later.heatFlux, [5126.967878, -2182.075487], 1e-6, 1e-9)).toBeUndefined();
  });

  test("another basis changes nothing, and reciprocal materials give Keller's K / det K", async () => {
    const { value } = await conductivityOf(plain);
    expect(
      faultOf(
        await conductivityOf(
          oblique(
            [
              [1, 0],
              [2.3, 0.8],
            ],
            [20, 0.1, 1000],
          ),
        ),
        value,
        1e-9,
        1e-10,
      ),
    ).toBeUndefined();
    const [[a, b], [, d]] = inverse(value);
    expect(
      faultOf(
        await conductivityOf(
          oblique(
            [
              [1, 0],
              [0.3, 0.8],
            ],
            [0.05, 10, 0.001],
          ),
        ),
        [
          [d, -b],
          [-b, a],
        ],
        1e-9,
        1e-10,
      ),
    ).toBeUndefined();
  });

  test('the four fibres of the paper have the converged tensor and flux of an independent multipole code', async () => {
    const centers = [
      [-0.18, 0.2],
      [0.33, -0.34],
      [0.33, 0.35],
      [-0.18, -0.2],
    ];
    const cell = { materials: conducting({ fibre: 100 }), bodies: centers.map((center) => round(center, 0.145, 'fibre')) };
    const { result } = await solveCell(cell, { tolerance: 1e-8, meanHeatFlux: [-1, 0], probes: { origin: [0, 0] } });
    const tensor = [
      [1.638073795, 4.697225855e-5],
      [4.697225855e-5, 1.842861848],
    ];
    expect(faultOf(result.values.conductivity, tensor, 1e-8, 1e-9)).toBeUndefined();
    expect(faultOf(result.probes.origin.heatFlux, [-0.7307263026, 0.001762239514], 1e-7, 1e-9)).toBeUndefined();
  });

  test('a hexagonal array is the same in a rectangular cell', async () => {
    const cell = { ...array('hexagonal', { fraction: 0.85 }, 50), cell: { size: [1, 'sqrt(3)'] } };
    expect(faultOf(await conductivityOf(cell), diagonal(11.71975313, 11.71975313), 1e-9, 1e-9)).toBeUndefined();
  });

  test('a coated fibre that is neutral leaves the field uniform outside, and the known one inside', async () => {
    // With a core of 9 in 0.64 of the area, a coat of 1 acts as (1 + 0.8 0.64) / (1 - 0.8 0.64).
    const matrix = 1.512 / 0.488;
    const cell = {
      materials: conducting({ matrix, core: 9, coat: 1 }),
      bodies: [{ ...round([0.5, 0.5], 0.3, 'core'), coating: { material: 'coat', thickness: 0.06 } }],
    };
    const { result } = await solveCell(cell, {
      tolerance: 1e-8,
      meanGradient: [1, 0],
      probes: { core: [0.55, 0.5], coat: [0.77, 0.5] },
    });
    expect(faultOf(result.values.conductivity, diagonal(matrix, matrix), 1e-8)).toBeUndefined();
    expect(faultOf(result.probes.core.heatFlux, [(-9 * 0.2) / 0.488, 0], 1e-7)).toBeUndefined();
    expect(faultOf(result.probes.coat.heatFlux, [-(1 + 0.8 * (0.24 / 0.27) ** 2) / 0.488, 0], 1e-7)).toBeUndefined();
    expect(faultOf(result.bodies.body0.meanHeatFlux, [-matrix, 0], 1e-8)).toBeUndefined();
  });
});

describe('images', () => {
  const cluster = (conductivities, bodies) => ({ cell: undefined, materials: conducting(conductivities), bodies });
  const heat = { type: 'steady-heat', appliedGradient: [1, 0], tolerance: 1e-6 };

  test("nine wires have the dipoles of Cheng and Greengard's Table 1, with few more modes as the gaps close", async () => {
    const modes = [];
    for (const [gap, dipole] of [
      [1e-3, -0.43721],
      [1e-7, -0.45491],
    ]) {
      const wires = [-0.4, 0, 0.4].flatMap((x) => [-0.4, 0, 0.4].map((y) => round([x, y], 0.2 - gap / 2, 'metal')));
      const { result } = await solveCell(cluster({ metal: 1e8 }, wires), heat);
      expect(result.method).toBe('images');
      expect(faultOf(result.values.dipoleTensor, diagonal(dipole, dipole), 1e-6, 1.2e-5)).toBeUndefined();
      modes.push(result.diagnostics.modes);
    }
    expect(modes[1]).toBeLessThanOrEqual(Math.min(30, 2 * modes[0]));
  }, 60_000);

  test('an unequal pair has the field of the exact image series in a gap of 1e-8, in the probe and in the table', async () => {
    const pair = [round([-1 - 5e-9, 0], 1, 'good'), round([0.5 + 5e-9, 0], 0.5, 'better')];
    const { result } = await solveCell(cluster({ good: 1e4, better: 1e8 }, pair), { ...heat, probes: { gap: [0, 0] } });
    expect(faultOf(result.probes.gap.temperatureGradient, [10165.763, 0], 1e-6, 2e-7)).toBeUndefined();
    expect(result.tables[0].rows[0].values.map((value, column) => value / [1e-8, 10165.763e-8, 10165.763][column])).toEqual(
      [1, 1, 1].map((one) => expect.closeTo(one, 4)),
    );
  });

  test('three wires that enclose a pocket have the dipole and the levels of plain multipoles of high order', async () => {
    const reach = 2.001 / Math.sqrt(3);
    const wires = [0, 2, 4].map((sixths) =>
      round(
        [Math.cos, Math.sin].map((part) => reach * part((Math.PI * sixths) / 3)),
        1,
        'metal',
      ),
    );
    const { result } = await solveCell(cluster({ metal: 1e8 }, wires), { ...heat, probes: { pocket: [0.1, 0.05] } });
    expect(faultOf(result.values.dipoleTensor, diagonal(-3.4920449, -3.4920449), 1e-6, 3e-8)).toBeUndefined();
    expect(faultOf(result.probes.pocket.temperature, 0.012545125, 1e-3, 1e-7)).toBeUndefined();
  });

  test('arrays at gaps of 1e-4 have the values of high-order multipoles, and insulators their reciprocals', async () => {
    const near = { radius: 0.49995 };
    expect(
      faultOf(await conductivityOf(array('square', near, 1e8), { tolerance: 1e-6 }), diagonal(220.25128, 220.25128), 1e-6, 5e-8),
    ).toBeUndefined();
    expect(
      faultOf(
        await conductivityOf(array('hexagonal', near, 1e-8), { tolerance: 1e-6 }),
        diagonal(1 / 378.6907, 1 / 378.6907),
        1e-6,
        5e-8,
      ),
    ).toBeUndefined();
  }, 60_000);

  test('a cluster with a hole agrees with boundary elements in all that it reports', async () => {
    const cell = { ...cluster({ a: 5 }, [round([3, 1], 1, 'a'), round([4.5, 1.6], 0.5)]), boundaries: { hole: { body: 'body1' } } };
    const study = {
      ...heat,
      appliedGradient: [0.6, 0.8],
      farValue: 300,
      tolerance: 1e-5,
      bodyResults: true,
      probes: { inside: [3.2, 1.1], outside: [4, 0] },
    };
    const [ours, theirs] = [(await solveCell(cell, { ...study, method: 'images' })).result, (await solveCell(cell, study)).result];
    expect([ours.status, theirs.method]).toEqual(['converged', 'boundary-elements']);
    for (const section of ['probes', 'boundaries', 'bodies']) {
      for (const [name, quantities] of Object.entries(theirs[section])) {
        expect(Object.keys(ours[section][name]).sort()).toEqual(Object.keys(quantities).sort());
        for (const [key, { value, error }] of Object.entries(quantities)) {
          const own = ours[section][name][key];
          expect(faultOf({ ...own, error: own.error + error }, value, Infinity), `${name} ${key}`).toBeUndefined();
        }
      }
    }
  }, 60_000);

  test('a contact resistance that varies is left to boundary elements', async () => {
    const cell = {
      ...cluster({ a: 2 }, [round([0, 0], 1, 'a'), round([2.015, 0], 1, 'a')]),
      boundaries: { rim: { body: 'body0' } },
    };
    const conditions = [{ on: 'rim', type: 'contact-resistance', value: '2 + y' }];
    expect((await solveCell(cell, { ...heat, tolerance: 0.01, conditions })).result.method).toBe('boundary-elements');
  }, 60_000);

  test('circles that touch across a face are refused by name', async () => {
    const cell = { materials: conducting({ a: 2 }), bodies: [round([0.1, 0.5], 0.15, 'a'), round([0.9, 0.5], 0.15, 'a')] };
    await expect(solveCell(cell, { method: 'images' })).rejects.toThrow(
      /"body0" and the periodic copy of "body1" touch or overlap/,
    );
  });
});
