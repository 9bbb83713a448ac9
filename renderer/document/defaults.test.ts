import { expect, test } from 'vitest';
import { formsFor } from '../../solver/model/forms.ts';
import { projectFaults } from '../../solver/model/preview.ts';
import { variantsOfStudy } from '../../solver/model/study-forms.ts';
import { newItem } from '../waves/items.ts';
import { asCellProject, FIRST_STUDY, newComposite, newStudy, randomPacking, withoutCell } from './cells.ts';
import { defaultShape } from './defaults.ts';
import { LIBRARY } from './material-library.ts';
import { isEffective } from './studies.ts';

const library = Object.fromEntries(LIBRARY.map(({ name, material }) => [name, material]));

test.each([1, 2, 3] as const)('every new shape, condition and source is valid in %iD', (dimension) => {
  const forms = formsFor(dimension);
  const thermal = { density: 1, specificHeat: 1, meltingPoint: 1, latentHeat: 1 };
  const materials = {
    solid: {
      thermalConductivity: 1,
      relativePermittivity: 1,
      electricalConductivity: 1,
      youngsModulus: 1,
      poissonsRatio: 0.3,
      viscosity: 1,
      soundSpeed: 1,
      ...thermal,
    },
    ...library,
  };
  const body = { name: 'body', material: 'solid', shape: defaultShape(forms.shapes[0].type, dimension, undefined) };
  const project = { version: 1, dimension, materials, bodies: [body], boundaries: { all: { exposed: true } } };
  for (const { type } of forms.shapes.filter((shape) => shape.type !== 'import')) {
    for (const box of [undefined, { min: [0, 0, 0], max: [3e-6, 1e-6, 0] }, { min: [0, 0, 0], max: [70, 1, 1] }]) {
      const bodies = [body, { name: type, shape: defaultShape(type, dimension, box) }];
      expect(projectFaults({ ...project, bodies })).toEqual([]);
    }
  }
  for (const { type } of forms.studies.filter((study) => isEffective(study.type))) {
    const solid = { ...materials.solid, electricalConductivity: 1, diffusivity: 1 };
    const studies = [newStudy(type, [], dimension)];
    const drawn = asCellProject({ ...project, materials: { solid }, background: 'solid', studies }, undefined);
    expect(projectFaults(drawn)).toEqual([]);
    expect(projectFaults({ ...drawn, bodies: [{ ...body, shape: randomPacking() }] })).toEqual([]);
    expect(projectFaults({ ...newComposite(dimension), materials: { matrix: solid, filler: solid }, studies })).toEqual([]);
  }
  for (const { type } of forms.studies.filter((study) => !isEffective(study.type))) {
    const kernels = [
      { type: 'magnetic' },
      { type: 'logarithm' },
      { type: 'power', exponent: 1 },
      { type: 'settlement', material: 'solid' },
    ];
    const bare = newStudy(type, [], dimension);
    for (const study of bare.kernel ? kernels.map((kernel) => ({ ...bare, kernel })) : [bare]) {
      for (const list of ['conditions', 'sources', 'ports']) {
        const items = variantsOfStudy(project, study, list).map((form) => newItem(project, study, form));
        if (items.length > 0)
          expect(
            projectFaults({ ...project, ...(study.frequency && { background: 'solid' }), studies: [{ ...study, [list]: items }] }),
          ).toEqual([]);
      }
    }
  }
});

test('a second electrode starts at 0 V, and a second source in the next body', () => {
  const project = { dimension: 2, bodies: ['a', 'b'].map((name) => ({ name, material: 'any' })) };
  const twice = (study, list) => {
    const [variant] = variantsOfStudy(project, study, list);
    const first = newItem(project, study, variant);
    return [first, newItem(project, { ...study, [list]: [first] }, variant)];
  };
  expect(twice({ type: 'electric-current' }, 'conditions').map(({ value }) => value)).toEqual(['12 V', '0 V']);
  expect(twice(newStudy('potential-integral', [], 2), 'sources').map(({ body }) => body)).toEqual(['a', 'b']);
});

test('a new cell leaves room round a fibre but not at its ends, and goes with its last study', () => {
  const box = { min: [0, 0, 0], max: [0.01, 0.01, 0.02] };
  const drawn = { box, faces: [{ box }, { box: { ...box, max: [0.01, 0.01, 0] } }] };
  const project = {
    dimension: 3,
    materials: { glass: {} },
    bodies: [{ name: 'fibre', material: 'glass' }],
    studies: [FIRST_STUDY],
  };
  const composite = asCellProject(project, drawn);
  expect(composite.cell.size).toEqual(['15 mm', '15 mm', '20 mm']);
  expect(withoutCell(composite)).toBe(composite);
  expect(withoutCell({ ...composite, studies: project.studies })).toEqual(project);
});
