import { expect, test } from 'vitest';
import { projectFaults } from '../../solver/model/preview.ts';
import { isThin } from '../document/commands.ts';
import { sentenceOf } from '../document/fault-words.ts';
import { toleranceOf } from '../document/studies.ts';
import { wordsOfOption } from './forms/choice-words.ts';
import { conductorHint, materialHint } from './material-hints.ts';
import { steadyHint } from './steady-hints.ts';

const plate = { name: 'plate', material: 'steel', shape: { type: 'rectangle', min: [0, 0], max: [1, 1] } };
const project = { version: 1, dimension: 2, materials: { steel: { density: 1 } }, bodies: [plate], parameters: { fine: 1e-7 } };

test('options are shown as words', () => {
  expect(wordsOfOption('lattice', 'simple-cubic', 3)).toBe('Simple cubic');
  expect([2, 3].map((dimension) => wordsOfOption('particle', 'sphere', dimension))).toEqual(['Circle', 'Sphere']);
  expect(wordsOfOption('axis', 'x', 3)).toBe('x');
});

test('a missing property is named by its label, and the names of the user stay', () => {
  const [fault] = projectFaults({ ...project, studies: [{ name: 'relativePermittivity', type: 'electrostatics' }] });
  expect(sentenceOf(fault)).toMatch(/^Material "steel": The study "relativePermittivity" needs relative permittivity\./);
});

test('a tolerance may be a formula', () => expect(toleranceOf(project, { tolerance: '10 * fine' })).toBeCloseTo(1e-6, 12));

test('an open spline has no thickness', () =>
  expect([true, undefined].map((open) => isThin({ type: 'spline', open }))).toEqual([true, false]));

test.each([
  ['steady-heat', [], /fix its temperature/],
  ['steady-heat', ['temperature', 'convection'], /2 edges with no condition are insulated/],
  ['steady-heat', ['heat-flux'], /Nothing sets the level/],
  ['electric-current', [], /fix its potential/],
  ['elasticity', ['fixed'], /load it/],
  ['elasticity', ['pressure'], /Nothing holds the part/],
  ['elasticity', ['fixed', 'pressure'], /Ready/],
])('the next step of %s with %j', (type, types, text) => {
  const conditions = types.map((each) => ({ type: each, on: each }));
  expect(steadyHint(project, { type, conditions }, 2).text).toMatch(text);
});

test.each([
  [
    [
      { type: 'temperature', value: '20 degC' },
      { type: 'convection', ambient: '293.15 K' },
    ],
    true,
  ],
  [
    [
      { type: 'temperature', value: '20 degC' },
      { type: 'convection', ambient: '0 degC' },
    ],
    false,
  ],
  [
    [
      { type: 'temperature', value: '20 degC' },
      { type: 'heat-flux', value: 1 },
    ],
    false,
  ],
  [[{ type: 'temperature', value: '300 K + x * 1 K/m' }], false],
])('%j drives nothing: %s', (conditions, isIdle) =>
  expect(steadyHint(project, { type: 'steady-heat', conditions }, 2).text.startsWith('So far all is at 20')).toBe(isIdle),
);

test('a metal in electrostatics is led to be a conductor in air', () => {
  const study = { type: 'electrostatics' };
  const metal = { ...project, materials: { steel: { electricalConductivity: 1 } }, studies: [study] };
  expect(conductorHint(metal, study).offer.label).toBe('Make it a conductor');
  const hollow = { ...metal, bodies: [{ ...plate, material: undefined }] };
  expect(conductorHint(hollow, study).offer.label).toBe('Fill the space with air');
  expect(conductorHint({ ...hollow, background: 'air' }, study)).toBeUndefined();
});

test('a missing stiffness is told before a solve', () => {
  expect(materialHint(project, { type: 'elasticity' }).text).toMatch(/"steel" has no stiffness/);
  expect(materialHint({ ...project, materials: { steel: { lameModulus: 1 } } }, { type: 'elasticity' })).toBeUndefined();
});

test.each([
  [{}, /applied gradient, or add a source/],
  [{ appliedGradient: [1, 0] }, /Far away it is 0 K/],
  [{ sources: [{ type: 'volume' }], farValue: 300 }, /Results for each body/],
  [{ appliedGradient: [1, 0], farValue: 300, bodyResults: true }, /Ready/],
])('the next step of an inclusion with %j', (keys, text) =>
  expect(steadyHint({ ...project, background: 'steel' }, { type: 'steady-heat', ...keys }, 0).text).toMatch(text),
);
