import { describe, expect, test } from 'vitest';
import { range } from '../../numerics/arrays.ts';
import { principalStresses, toMandel } from '../common/elastic-state.ts';
import { audit, modelOf, runOn, solveProject, trueError, withSettings } from '../conduction/testing/audit.ts';
import { block, circle, heat, polyline, sphere, temperature } from '../conduction/testing/projects.ts';
import { elastic, fixed } from '../elasticity/testing/projects.ts';
import { checkMethod, meshModel, methodFor, openSolution } from '../solve.ts';
import { ALUMINIUM, CRYSTAL, GRADED_SPHERE, GRID, IN_PLANE, MIXED, PARABOLIC, PORE, SMOOTH, TITANIUM } from './testing/cases.ts';
import { ellipsoidCase } from './testing/eshelby.ts';
import { onGrids } from './testing/grids.ts';
import { conductingBall } from './testing/radial.ts';

const MIDDLE = [0, 0, 0];
const MODEL = { method: 'equivalent-inclusions' };
const [EPOXY, GLASS] = [
  [3e9, 0.35],
  [70e9, 0.22],
];
const disc = (layers, settings = {}) => conductingBall('disc', layers, [1, 0], { probes: [[0, 0]], ...settings });
const probeOf = (fields, [x, y, z = 0]) =>
  fields.probe({ name: 'added', at: [x, y, z], origin: { path: [], place: 'probe' } }, runOn());
const beads = (bodies, study) =>
  elastic({ bodies, background: EPOXY, boundaries: {}, remoteStress: [1e7, 0, 0, 0, 0, 0], bodyResults: true, ...MODEL, ...study });
const pair = (center, study) => beads({ bead: [sphere(1), GLASS], neighbour: [sphere(0.8, center), GLASS] }, study);
const discs = (study) =>
  heat(2, { bodies: { disc: [circle(1), 5] }, background: 1, appliedGradient: [1, 0], tolerance: 0.1, ...GRID, ...study });
const crystal = ellipsoidCase('crystal', CRYSTAL, { tolerance: 1e-2 });

async function checkAndSolve(project) {
  const model = modelOf(project);
  checkMethod(model, model.studies[0]);
  await solveProject(project);
}

describe('gaussian-volume', () => {
  test('the radial equation of the tests gives the published fields', () => {
    expect(disc(SMOOTH).truths['probes.p0.temperatureGradient'][0]).toBeCloseTo(0.20161029, 7);
    expect(disc(PARABOLIC).truths['values.dipoleTensor'][0][0]).toBeCloseTo(-0.68437293, 7);
  });

  test('a smooth disc has its middle field to 0.3%, and converges faster than at first order', async () => {
    const grids = await onGrids(disc(SMOOTH), { tolerance: 1e-3 }, [0.05, 0.025]);
    const [coarse, fine] = grids.map((grid) => Math.abs(grid.at('temperatureGradient', MIDDLE)[0] / 0.20161029 - 1));
    expect(coarse).toBeLessThan(0.003);
    expect(fine).toBeLessThan(coarse / 2.2);
  });

  test('at a jump, cut cells give the dipole to 1% where plain Gaussians miss it by 10%, in steps that hardly grow', async () => {
    const errorOf = ({ dipole }) => Math.abs(dipole / -0.68437293 - 1);
    const [plain] = await onGrids(disc(PARABOLIC), { options: { edgeGaussians: false } }, [0.1]);
    const [coarse, middle, fine] = await onGrids(disc(PARABOLIC), { tolerance: 1e-3 }, [0.1, 0.05, 0.025]);
    expect(errorOf(plain)).toBeGreaterThan(0.1);
    expect(errorOf(coarse)).toBeLessThan(0.01);
    expect(errorOf(fine)).toBeLessThan(errorOf(coarse) / 8);
    expect(fine.iterations).toBeLessThanOrEqual(middle.iterations + 2);
  });

  test('heat crosses a ligament of a few steps between two holes', async () => {
    const bodies = { left: [circle(1, [-1.3, 0])], right: [circle(1, [1.3, 0])] };
    const project = heat(2, { bodies, background: 1, boundaries: {}, appliedGradient: [1, 0], probes: { gap: [0.05, 0] } });
    const [grid] = await onGrids({ project }, {}, [0.1]);
    const { result } = await solveProject(withSettings({ project }, { method: 'images' }).project);
    expect(Math.abs(grid.at('heatFlux', [0.05, 0, 0])[0] / result.probes.gap.heatFlux.value[0] - 1)).toBeLessThan(0.13);
  });

  test('a graded disc has its fields within their errors, on and beside its rim, and at probes that are added later', async () => {
    const known = disc(PARABOLIC, { probes: IN_PLANE, center: [3, -2], tolerance: 0.02 });
    const { result, stored } = await solveProject(known.project);
    expect(result.method).toBe('gaussian-volume');
    expect(audit(known, result).faults).toEqual([]);
    const fields = openSolution(stored);
    for (const [name, point] of Object.entries(known.project.studies[0].probes)) {
      for (const [key, quantity] of Object.entries(await probeOf(fields, point))) {
        expect(trueError(quantity, known.truths[`probes.${name}.${key}`])).toBeLessThan(quantity.error);
        if (key === 'temperatureGradient') expect(quantity.error).toBeLessThan(0.1);
      }
    }
    expect(fields.surface().fields.every(({ values }) => values.every(Number.isFinite))).toBe(true);
    expect(() => openSolution({ ...stored, arrays: {} })).toThrow(/damaged/);
  });

  test('a coating is a layer of the shape', async () => {
    const known = disc(
      [
        [0.6, 10],
        [1, 0.5],
        [Infinity, 3],
      ],
      { probes: IN_PLANE, tolerance: 0.1 },
    );
    const bodies = [{ name: 'fibre', shape: circle(1), material: 'layer0', coating: { material: 'layer1', thickness: 0.4 } }];
    const { result } = await solveProject({ ...known.project, bodies });
    expect(result.method).toBe('gaussian-volume');
    expect(audit(known, result).faults).toEqual([]);
  });

  test('a heated, swelling crystal has the stress of Eshelby, in the stress form', async () => {
    const [grid] = await onGrids(crystal, { options: { form: 'stress' } }, [4e-7]);
    for (const [key, point, share] of [
      ['middle', MIDDLE, 0.03],
      ['rim', crystal.project.studies[0].probes.rim, 0.1],
    ]) {
      const truth = crystal.truths[`probes.${key}.stress`];
      expect(trueError({ value: grid.at('stress', point) }, truth)).toBeLessThan(share * Math.max(...truth.map(Math.abs)));
    }
  });

  test('a graded sphere in tension takes few steps', async () => {
    const [grid] = await onGrids(GRADED_SPHERE, { tolerance: 1e-3 }, [0.2]);
    expect(Math.abs(grid.at('stress', MIDDLE)[0] / 1.99197 - 1)).toBeLessThan(0.025);
    expect(grid.iterations).toBeLessThanOrEqual(25);
  });

  test.each([
    [discs({ background: undefined, appliedGradient: undefined }), /takes bodies in a "background"/],
    [discs({ background: '1 + x^2' }), /background, "surroundings", must be uniform/],
    [discs({ bodies: { hole: [circle(1)] }, conditions: [temperature('hole', 1)] }), /takes no conditions/],
    [discs({ bodies: { hole: [circle(1)] }, probes: { inside: [0, 0] } }), /lies in a hole/],
    [discs({ bodies: { crack: [polyline([0, 0], [1, 0])] } }), /"crack", which has no thickness/],
    [discs({ bodies: { disc: [circle(1), 'x'] } }), /thermalConductivity/],
    [
      discs({
        bodies: {
          disc: [
            circle(1),
            [
              [1, '3 * x'],
              ['3 * x', 1],
            ],
          ],
        },
      }),
      /not symmetric and positive definite/,
    ],
    [discs({ sources: [{ type: 'point', at: [0, 0], value: 1 }] }), /must lie in the background/],
    [discs({ options: { gridSpacing: 1e-6 } }), /memory.*A spacing of .* would fit/],
    [discs({ options: { gridSpacing: 2 } }), /hardly a node/],
    [discs({ options: { gridSpacing: -1 } }), /positive length/],
    [withSettings(GRADED_SPHERE, { options: { form: 'flux' } }).project, /"strain" or "stress"/],
    [elastic({ bodies: { disc: [circle(1), GLASS] }, background: EPOXY, plane: 'strain', ...GRID }), /3D only/],
  ])('refusal %#', (project, message) => expect(checkAndSolve(project)).rejects.toThrow(message));
});

describe('equivalent-inclusions', () => {
  test.each([
    ['a pore', PORE],
    ['a heated sphere', { ...PORE, host: ALUMINIUM, solid: TITANIUM, remoteStress: MIXED, temperatureChange: 100 }],
    ['a swelling crystal', { ...CRYSTAL, radii: [2e-6, 2e-6, 2e-6] }],
  ])('%s alone is exact', async (name, given) => {
    const known = ellipsoidCase(name, given, { tolerance: 1e-8, ...MODEL });
    const { result } = await solveProject(known.project);
    expect(audit(known, result).faults).toEqual([]);
    const truth = known.truths['probes.rim.stress'];
    expect(trueError(result.probes.rim.stress, truth, 1e-10)).toBe(0);
  });

  test('an orientation turns the stiffness and the expansion, so a load that turns too gives the same principal stresses', async () => {
    const given = { ...CRYSTAL, radii: [1, 1, 1], eigenstrain: undefined, remoteStress: [1e8, 0, 0, 0, 0, 0] };
    const known = ellipsoidCase('', given, { ...MODEL, remoteStress: [6.4e7, 3.6e7, 0, 0, 0, 4.8e7] });
    const bodies = [{ ...known.project.bodies[0], orientation: { axis: [0, 0, 1], angle: Math.atan2(3, 4) } }];
    const { result } = await solveProject({ ...known.project, bodies });
    const truth = principalStresses(toMandel(known.truths['probes.middle.stress']));
    expect(trueError(result.probes.middle.principalStresses, truth, 1e-10)).toBe(0);
  });

  test("two close beads have the model's value, and an error that covers that of fundamental solutions", async () => {
    const { result, stored } = await solveProject(pair([2, 1, 0], { tolerance: 1e-7, probes: { host: [0, 2, 1] } }));
    const { meanStress } = result.bodies.bead;
    expect(result).toMatchObject({ status: 'tolerance-not-met', unknowns: 12 });
    expect(result.diagnostics.smallestGap).toBeCloseTo(Math.sqrt(5) - 1.8, 12);
    expect(trueError(meanStress, [19751109, -1887385.86, -2374699.08, 0, 0, 951409.239])).toBeLessThan(1);
    const truly = trueError(meanStress, [20e6, -1882900, -2404000, 0, 0, 1050500]);
    expect(meanStress.error).toBeGreaterThan(truly);
    expect(meanStress.error).toBeLessThan(5 * truly);
    expect(await probeOf(openSolution(stored), [0, 2, 1])).toEqual(result.probes.host);
  });

  test('equal shear moduli leave each sphere the mean pressure that it has alone, as Hill found', async () => {
    // A dilatation causes none outside its sphere. The shear modulus is 1, and the bulk moduli are 5/3, 13/6 and 14/3.
    const solids = [
      [2.6, 0.3],
      [2.8, 0.4],
    ];
    const bodies = Object.fromEntries(
      range(8).map((index) => [
        `s${index}`,
        [sphere(0.3 + index / 40, [index & 1, (index >> 1) & 1, index >> 2]), solids[index % 2]],
      ]),
    );
    const { result } = await solveProject(beads(bodies, { background: [2.5, 0.25], remoteStress: [5, 5, 5, 0, 0, 0] }));
    for (const index of range(8)) {
      const [xx, yy, zz] = result.bodies[`s${index}`].meanStrain.value;
      expect(xx + yy + zz).toBeCloseTo(9 / ([13 / 6, 14 / 3][index % 2] + 4 / 3), 9);
    }
  });

  test.each([
    [pair([1.7, 0, 0]), /"bead" and "neighbour" touch or overlap/],
    [beads({ brick: [block([0, 0, 0], [1, 1, 1]), GLASS] }), /only spheres, and "brick"/],
    [beads({ bead: [sphere(1), ['1e9 * (2 + x)', 0.3]] }), /varies with position. Use gaussian-volume/],
    [beads({ pore: [sphere(1)] }, { boundaries: { wall: { body: 'pore' } }, conditions: [fixed('wall')] }), /takes no conditions/],
  ])('refusal %#', (project, message) => expect(checkAndSolve(project)).rejects.toThrow(message));
});

const AUTO = { method: 'auto' };
const crowd = (solid, tolerance) =>
  beads(
    Object.fromEntries(range(64).map((index) => [`s${index}`, [sphere(0.47, [index & 3, (index >> 2) & 3, index >> 4]), solid]])),
    { ...AUTO, tolerance },
  );

test.each([
  ['a uniform disc', discs(AUTO), 'boundary-elements'],
  [
    'an anisotropic disc',
    discs({
      ...AUTO,
      bodies: {
        disc: [
          circle(1),
          [
            [4, 1],
            [1, 2],
          ],
        ],
      },
    }),
    'boundary-elements',
  ],
  ['a graded disc', disc(SMOOTH).project, 'gaussian-volume'],
  ['a graded sphere', GRADED_SPHERE.project, 'gaussian-volume'],
  ['a crystal', crystal.project, 'gaussian-volume'],
  ['one pore', beads({ pore: [sphere(1)] }, { ...AUTO, tolerance: 1e-8 }), 'equivalent-inclusions'],
  ['distant beads', pair([9, 0, 0], { ...AUTO, tolerance: 1e-3 }), 'equivalent-inclusions'],
  ['a crowd of stiff beads', crowd(GLASS, 0.02), 'boundary-elements'],
  ['a crowd of mild beads, roughly', crowd([9e9, 0.3], 0.04), 'gaussian-volume'],
  ['close beads', pair([2, 1, 0], { ...AUTO, tolerance: 1e-3 }), 'boundary-elements'],
])('auto solves %s by the method that suits it', async (_, project, method) => {
  const model = modelOf(project);
  expect(methodFor(await meshModel(model, new Map(), runOn()), model.studies[0]).name).toBe(method);
});
