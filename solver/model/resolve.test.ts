import { describe, expect, test } from 'vitest';
import { formsFor } from './forms.ts';
import { migrate } from './migrations.ts';
import { projectFaults } from './preview.ts';
import { filesNamedBy, parseProject } from './project.ts';
import { resolveBoundaries, resolveGeometry, resolveModel } from './resolve.ts';
import { strap, strapWith } from './testing.ts';

const resolved = (changes) => resolveModel(parseProject(strapWith(changes)));
const refusal = (changes) => projectFaults(strapWith(changes)).map(({ place, message }) => `${place}: ${message}`);
const SHAPE = 'bodies.0.shape';
const CONDUCTIVITY = 'materials.brass.thermalConductivity';
const STUDY = 'studies.0';
const circle = { type: 'circle', center: [0, 0], radius: 1 };
const sphere = { type: 'sphere', center: [0, 0, 0], radius: 1 };
const solid = (shape) => ({ dimension: 3, [SHAPE]: shape, [`${STUDY}.probes`]: undefined });

describe('a valid project', () => {
  test('comes out in SI, with the defaults', () => {
    const { bodies, boundaries, studies } = resolveModel(strap());
    expect(bodies[0].shape).toMatchObject({ type: 'rectangle', min: [0, 0, 0], max: [0.1, 0.02, 0] });
    expect(bodies[0].material.properties.thermalConductivity.constant).toBe(110);
    expect(boundaries[1].selectors[0].x).toBe(0.1);
    expect(studies[0]).toMatchObject({
      tolerance: 1e-3,
      method: 'auto',
      options: {},
      bodyResults: false,
      terminals: [],
      sources: [],
    });
    expect(studies[0].conditions[1]).toMatchObject({
      on: ['coldEnd'],
      coefficient: { constant: 25 },
      ambient: { constant: 293.15 },
    });
    expect(studies[0].probes[0]).toMatchObject({ name: 'middle', at: [0.05, 0.01, 0] });
  });

  test('takes overrides, and can leave out other studies', () => {
    expect(resolveModel(strap(), new Map([['length', '2 in']])).bodies[0].shape.max[0]).toBe(0.0508);
    const project = strapWith({ 'studies.1': { name: 'field', type: 'electrostatics' } });
    expect(() => resolveModel(project)).toThrow(/"field" needs relativePermittivity/);
    expect(resolveModel(project, undefined, 'leakage').studies).toHaveLength(1);
  });

  test('places shapes', () => {
    expect(resolved({ [`${SHAPE}.rotate`]: '90 deg', [`${SHAPE}.translate`]: ['1 cm', 0] }).bodies[0].shape).toMatchObject({
      rotate: { axis: [0, 0, 1], angle: Math.PI / 2 },
      translate: [0.01, 0, 0],
    });
    for (const placement of [{ rotate: { angle: 1, about: [2, 3] } }, { rotate: 1, about: [2, 3] }]) {
      expect(resolved({ [SHAPE]: { ...circle, ...placement } }).bodies[0].shape.rotate.about).toEqual([2, 3, 0]);
    }
    expect(resolved(solid({ ...sphere, rotate: { axis: [0, 3, 4], angle: 1 } })).bodies[0].shape.rotate.axis).toEqual([
      0, 0.6, 0.8,
    ]);
  });

  test('has curves, profiles and imports', () => {
    const curve = resolved({ [SHAPE]: { type: 'curve', x: 'length*cos(2*pi*s)', y: '5 mm*sin(2*pi*s)' } }).bodies[0].shape;
    expect(curve.at(0.25)[1]).toBe(0.005);
    const part = { type: 'import', file: 'a.dxf', unit: 'in' };
    const changes = solid({ type: 'extrude', height: '1 mm', profile: { type: 'difference', of: [part, circle, part] } });
    expect(resolved(changes).bodies[0].shape.profile.of[0].unit).toBe(0.0254);
    expect(filesNamedBy(strapWith(changes))).toEqual(['a.dxf']);
  });

  test('has the keys of electrostatics', () => {
    const study = {
      name: 'field',
      type: 'electrostatics',
      terminals: ['coldEnd', 'hotEnd'],
      appliedGradient: [0, '-1 kV/mm'],
      farValue: '2 V',
      conditions: [{ on: ['hotEnd', 'coldEnd'], type: 'floating', charge: '2 nC/m' }],
      sources: [
        { type: 'point', at: [1, 2], value: 3 },
        { type: 'volume', body: 'strap', value: '1 uC/m^3' },
      ],
    };
    expect(
      resolved({
        background: 'brass',
        'materials.brass': {
          relativePermittivity: [
            [2, 1],
            [1, 2],
          ],
        },
        [STUDY]: study,
      }).studies[0],
    ).toMatchObject({
      terminals: ['coldEnd', 'hotEnd'],
      appliedGradient: [0, -1e6, 0],
      farValue: 2,
      conditions: [{ type: 'floating', flow: 2e-9, on: ['hotEnd', 'coldEnd'] }],
      sources: [
        { at: [1, 2, 0], value: 3 },
        { body: 0, value: { constant: 1e-6 } },
      ],
    });
  });

  test('is asked only for what its studies need', () => {
    expect(refusal({ 'materials.spare': {}, 'materials.brass.relativePermittivity': { re: -4, im: 0.2 } })).toEqual([]);
    expect(refusal({ [`${STUDY}.conditions.0.value`]: -5 })).toEqual([]);
    expect(projectFaults({ version: 1, dimension: 3 })).toEqual([]);
  });

  test('may use any name', () => {
    const changes = {
      'parameters.__proto__': 7,
      'materials.__proto__': { thermalConductivity: '__proto__' },
      'bodies.0.material': '__proto__',
    };
    const model = resolved({ ...changes, 'boundaries.constructor': { y: 0 }, [`${STUDY}.probes.__proto__`]: [0, 0] });
    expect(model.bodies[0].material.properties.thermalConductivity.constant).toBe(7);
    expect(model.studies[0].probes.map(({ name }) => name)).toEqual(['middle', '__proto__']);
  });

  test.each(['80 C', '176 deg F'])('says how to write a temperature, also where a parameter holds %s', (hot) => {
    expect(() => resolved({ 'parameters.hot': hot })).toThrow(/"hot" is .* write degC or degF/);
  });

  test('refuses a field where it is evaluated out of range', () => {
    const { coefficient } = resolved({ [`${STUDY}.conditions.1.coefficient`]: '1/y' }).studies[0].conditions[1];
    expect(coefficient.at(0, 0.5, 0)).toBe(2);
    expect(() => coefficient.at(0, -1, 0)).toThrow(/"coldEnd", coefficient: At \(0, -1\) m .* cannot be negative/);
    expect(() => coefficient.at(0, 0, 0)).toThrow(/not a finite number/);
  });
});

test.each([
  [{ version: 2, surprise: 1 }, /^version: This file is too new/],
  [{ version: undefined }, /states no version/],
  [{ version: '1' }, /whole number/],
  [{ dimension: '2' }, /must be 1, 2 or 3, but it is the text "2"/],
  [{ symmetry: 'spherical' }, /"spherical" is for a 1D model/],
  [{ material: {} }, /Did you mean "materials"/],
  [{ ['__proto__']: {} }, /^__proto__: The key "__proto__" is not known/],
  [{ 'materials.__proto__': 5 }, /^materials.__proto__: This must be an object/],
  [{ bodies: {} }, /must be a list/],
  [{ 'materials.': {} }, /cannot be empty/],
  ...[
    [{ type: 'weld', distance: 0 }, /must be more than 0/],
    [{ type: 'move', from: [0, 0], to: [0, 0, 0] }, /must have 3 items/],
    [{ type: 'wedl' }, /no mesh edit type "wedl"/],
  ].map(([edit, message]) => [{ [SHAPE]: { type: 'import', file: 'part.stl', edits: [edit] } }, message]),
  [{ 'materials.brass.conductivity': 1 }, /Did you mean "thermalConductivity"/],
  [{ 'bodies.0.colour': 1 }, /"strap", colour: .*nearest known key/],
  [{ 'bodies.0.shape': undefined }, /"strap", shape: This is missing.*a shape/],
  [{ 'bodies.0.shape': 'circle' }, /must be a shape/],
  [{ 'bodies.0.material': 'bras' }, /"strap", material: There is no material "bras". Did you mean "brass"/],
  [{ 'bodies.0.material': 'toString' }, /no material "toString"/],
  [{ background: 'air' }, /^background: There is no material "air". Use one of "brass"/],
  [{ 'bodies.1': { name: 'strap', shape: circle } }, /bodies\[0\] is also named "strap"/],
  [{ 'studies.1': { name: 'leakage', type: 'steady-heat' } }, /also named "leakage"/],
  [{ [CONDUCTIVITY]: undefined }, /^materials.brass: The study "leakage" needs thermalConductivity/],
  [{ [CONDUCTIVITY]: 0 }, /must be positive/],
  [{ [CONDUCTIVITY]: 1e50 }, /outside the limits/],
  [{ [CONDUCTIVITY]: null }, /must be a thermal conductivity.*but it is null/],
  [{ [CONDUCTIVITY]: { re: 1, im: 1 } }, /complex value/],
  [
    {
      [CONDUCTIVITY]: [
        [1, 2],
        [2, 1],
      ],
    },
    /not positive definite/,
  ],
  [
    {
      [CONDUCTIVITY]: [
        [3, 1],
        [0, 3],
      ],
    },
    /not symmetric/,
  ],
  [{ [CONDUCTIVITY]: [[1]] }, /2 rows of 2/],
  [{ 'materials.brass.density': '5 m' }, /must be a density/],
  [{ [SHAPE]: {} }, /needs a "type"/],
  [{ [`${SHAPE}.type`]: 'rectangel' }, /Did you mean "rectangle"/],
  [{ [`${SHAPE}.type`]: 'box' }, /3D shape.*Use "rectangle"/],
  [{ [`${SHAPE}.max`]: [1, 1, 1] }, /has 3 values, but needs 2/],
  [{ [`${SHAPE}.max`]: [1, true] }, /max\[1\]: This must be a number or a formula/],
  [{ [`${SHAPE}.max`]: [1, 0] }, /thickness/],
  [{ [`${SHAPE}.max`]: [-1, 1] }, /Swap them/],
  [{ [`${SHAPE}.max`]: [1, 1e300] }, /"strap", shape.max\[1\]: .*past the limit/],
  [{ [`${SHAPE}.max`]: [1e9, 1e-3] }, /measures 1e9 m by 0.001 m/],
  [{ [`${SHAPE}.max`]: [1e-300, 1e-300] }, /below the limit/],
  [{ [`${SHAPE}.max`]: ['x', 1] }, /varies with position/],
  [{ [`${SHAPE}.translate`]: [1e11, 0] }, /from the origin/],
  [{ [`${SHAPE}.rotate`]: '5 mm' }, /must be an angle/],
  [{ [`${SHAPE}.rotate`]: { angel: 1, angle: 1 } }, /Did you mean "angle"/],
  [{ 'bodies.1': { name: 'speck', shape: { ...circle, radius: 1e-11 } } }, /"speck": .*while "strap"/],
  [{ [SHAPE]: { ...circle, radius: '-2 mm' } }, /must be positive/],
  [{ [SHAPE]: { type: 'union', of: [circle, { type: 'circle', center: [0, 0] }] } }, /of\[1\].radius: This is missing/],
  [{ [SHAPE]: { type: 'union', of: [] } }, /no shapes/],
  [
    {
      [SHAPE]: {
        type: 'polygon',
        points: [
          [0, 0],
          [1, 1],
        ],
      },
    },
    /at least 3/,
  ],
  [
    {
      [SHAPE]: {
        type: 'polygon',
        points: [
          [0, 0],
          [1, 1],
          [3, 3],
        ],
      },
    },
    /on one line/,
  ],
  [
    {
      [SHAPE]: {
        type: 'polygon',
        points: [
          [0, 0],
          [1, 1],
          [0, 1],
        ],
        bulges: [1],
      },
    },
    /1 bulges for 3 edges/,
  ],
  [
    {
      [SHAPE]: {
        type: 'polyline',
        points: [
          [0, 0],
          [1, 1],
        ],
      },
    },
    /cannot have a material/,
  ],
  [{ [SHAPE]: { type: 'curve', x: 's', y: '1/s' } }, /At s = 0/],
  [{ [SHAPE]: { type: 'curve', x: 's', y: 'x^2' } }, /in s alone/],
  [{ [SHAPE]: { type: 'import', file: 'a.stl', unit: 'kg' } }, /not a unit of length/],
  [solid(circle), /2D shape.*Use "sphere"/],
  [solid({ ...sphere, rotate: '30 deg' }), /needs an axis/],
  [solid({ type: 'extrude', profile: sphere, height: 1 }), /a profile is 2D/],
  [solid({ type: 'cylinder', from: [1, 1, 1], to: [1, 1, 1], radius: 1 }), /no length/],
  [solid({ type: 'torus', center: [0, 0, 0], axis: [0, 0, 1], majorRadius: 1, minorRadius: 2 }), /through itself/],
  [solid({ type: 'torus', center: [0, 0, 0], axis: [0, 0, 0], majorRadius: 2, minorRadius: 1 }), /no direction/],
  [
    solid({
      type: 'sheet',
      points: [
        [0, 0, 0],
        [1, 0, 0],
        [1, 1, 0],
        [0, 1, 0.1],
      ],
    }),
    /one plane/,
  ],
  [{ [SHAPE]: Array.from({ length: 150 }).reduce((inner) => ({ type: 'union', of: [inner] }), circle) }, /"strap".*nested past/],
  [{ bodies: Array.from({ length: 10_001 }, () => 0) }, /past the limit of 10000/],
  [{ 'boundaries.hotEnd': {} }, /says nothing/],
  [{ 'boundaries.hotEnd': [] }, /no selector/],
  [{ 'boundaries.hotEnd': [{ x: 0 }, { exposd: true }] }, /hotEnd\[1\].exposd: .*Did you mean "exposed"/],
  [{ 'boundaries.hotEnd': { z: 0 } }, /no z/],
  [{ 'boundaries.hotEnd': { body: 'stap' } }, /Did you mean "strap"/],
  [{ 'boundaries.hotEnd': { box: { min: [1, 1], max: [0, 2] } } }, /max is below min/],
  [{ 'boundaries.hotEnd.except': ['coldEnd'], 'boundaries.coldEnd.except': 'hotEnd' }, /circle through "hotEnd", "coldEnd"/],
  [{ [`${STUDY}.type`]: 'steady_heat' }, /Did you mean "steady-heat"/],
  [{ [`${STUDY}.tolerence`]: 1 }, /Did you mean "tolerance"/],
  [{ [`${STUDY}.sweep`]: {} }, /no samples/],
  [{ [`${STUDY}.tolerance`]: 0 }, /between 0 and 1/],
  [{ [`${STUDY}.tolerance`]: 1 }, /between 0 and 1/],
  [{ [`${STUDY}.terminals`]: ['hotEnd'] }, /Only an electrostatics study/],
  [{ [`${STUDY}.farValue`]: 300 }, /no "background"/],
  [{ [`${STUDY}.appliedGradient`]: [1, 0] }, /no "background"/],
  [{ [`${STUDY}.probes`]: [[0, 0]] }, /under its name/],
  [{ [`${STUDY}.probes.middle`]: [0] }, /"leakage", probes.middle: This has 1 value/],
  [{ [`${STUDY}.conditions.0.type`]: 'potential' }, /on "hotEnd", type: "potential" is a condition of electrostatics/],
  [{ [`${STUDY}.conditions.0.on`]: 'hotend' }, /Did you mean "hotEnd"/],
  [{ [`${STUDY}.conditions.0.on`]: [] }, /on no boundary/],
  [{ [`${STUDY}.conditions.0.value`]: '5 V' }, /must be a temperature/],
  [{ [`${STUDY}.conditions.0.value`]: { table: [[0, 1]] } }, /table of values in time/],
  [{ [`${STUDY}.conditions.1.coefficient`]: -1 }, /cannot be negative/],
  [{ [`${STUDY}.conditions.1.ambient`]: undefined }, /ambient: This is missing/],
  [{ [`${STUDY}.conditions.0`]: { on: 'hotEnd', type: 'contact-resistance', value: -1 } }, /cannot be negative/],
  [
    { 'bodies.1': { name: 'bore', shape: circle }, [`${STUDY}.sources`]: [{ type: 'volume', body: 'bore', value: 1 }] },
    /has no material/,
  ],
  [{ [`${STUDY}.sources`]: [{ type: 'line' }] }, /no source type "line"/],
  [{ 'parameters.length': '5 kgg' }, /^parameters.length: .*not a unit/],
])('one fault gives one refusal: %#', (changes, message) => {
  expect(refusal(changes)).toEqual([expect.stringMatching(message)]);
});

test('independent faults are reported together, each at the path of its value', () => {
  const faults = projectFaults(strapWith({ [CONDUCTIVITY]: -1, [`${SHAPE}.max.1`]: '2 s', [`${STUDY}.conditions.1.on`]: 'end' }));
  expect(faults.map(({ path }) => path.join('.'))).toEqual([CONDUCTIVITY, `${SHAPE}.max.1`, `${STUDY}.conditions.1.on`]);
});

test('any value in any place is accepted or refused, and never crashes', () => {
  const paths = (node, prefix) =>
    typeof node === 'object'
      ? Object.entries(node).flatMap(([key, item]) => [prefix + key, ...paths(item, `${prefix}${key}.`)])
      : [];
  for (const path of paths(strap(), '')) {
    for (const value of [
      undefined,
      null,
      true,
      -1,
      '',
      'word',
      [],
      [[]],
      [null],
      {},
      { type: 1 },
      { type: 'constructor' },
      [{ a: 1 }],
    ]) {
      for (const { place, message } of projectFaults(strapWith({ [path]: value }))) {
        expect(`${place}: ${message}`).toMatch(/^\w.*: [^]+[.?]$/);
        expect(message).not.toMatch(/undefined|\[object/);
      }
    }
  }
});

test('a half-finished project still has its geometry and its good boundaries', () => {
  const project = strapWith({ [CONDUCTIVITY]: 'oops', 'parameters.hot': '1 +', 'boundaries.hotEnd.x': '1 kg' });
  expect(resolveGeometry(project).bodies).toHaveLength(1);
  expect(resolveBoundaries(project).boundaries.map(({ name }) => name)).toEqual(['coldEnd']);
  expect(() => resolveGeometry(strapWith({ 'parameters.length': '1 +' }))).toThrow(/parameters.length/);
});

test('migrations run in order, from the version of the file', () => {
  const steps = { 1: (project) => ({ ...project, trail: 'a' }), 2: (project) => ({ ...project, trail: `${project.trail}b` }) };
  expect(migrate({ version: 1 }, steps, 3)).toEqual({ version: 3, trail: 'ab' });
  expect(migrate({ version: 2, trail: '' }, steps, 3)).toEqual({ version: 3, trail: 'b' });
});

test('forms follow the dimension of the model', () => {
  const fieldOf = (variants, type, key) =>
    variants.find((variant) => variant.type === type).fields.find((field) => field.key === key);
  expect(formsFor(2).shapes.map(({ type }) => type)).not.toContain('sphere');
  expect(fieldOf(formsFor(3).shapes, 'sphere', 'radius')).toMatchObject({
    kind: 'value',
    required: true,
    dimension: { unit: 'm' },
  });
  expect(fieldOf(formsFor(2).shapes, 'circle', 'rotate').fields.map(({ key }) => key)).toEqual(['angle', 'about']);
  expect(fieldOf(formsFor(2).conditions['steady-heat'], 'floating', 'heatFlow')).toMatchObject({
    default: 0,
    dimension: { unit: 'W/m' },
  });
  expect(formsFor(3).body.map(({ key }) => key)).toEqual(['name', 'material', 'shape', 'image', 'coating', 'orientation']);
});
