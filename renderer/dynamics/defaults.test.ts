import { expect, test } from 'vitest';
import { variantsOfStudy } from '../../solver/model/study-forms.ts';
import { fittedToModel, timesFor } from './defaults.ts';
import { dynamicHint } from './hints.ts';

const faces = [{ bodies: [0] }, { bodies: [1] }];
const previewOf = (length, width) => ({ box: { min: [0, 0, 0], max: [length, width, 0] }, faces });
const projectOf = (study) => ({
  dimension: 2,
  materials: { air: { soundSpeed: 280, density: 1, viscosity: 0.01 } },
  bodies: [{ name: 'duct', material: 'air' }, { name: 'post' }],
  studies: [study],
});

test('fitted times take along the pulses that they gave, and leave those that were typed', () => {
  const conditions = ['ricker(t, 1.5 ms, 1 kHz) * 2 Pa', 'ricker(t, 1 ms, 3 kHz) * 1 Pa', 0].map((value) => ({
    type: 'pressure',
    value,
  }));
  const study = { type: 'elastodynamics', wave: 'acoustic', times: ['5 ms'], conditions };
  const fitted = fittedToModel(projectOf(study), study, previewOf(500, 100));
  expect([fitted.times.at(-1), ...fitted.conditions.map(({ value }) => value)]).toEqual([
    '5 s',
    'ricker(t, 1.5 s, 1 Hz) * 2 Pa',
    'ricker(t, 1 ms, 3 kHz) * 1 Pa',
    0,
  ]);
});

const channel = { type: 'flow', conditions: [{ type: 'inlet', flowRate: 2 }, { type: 'outlet' }] };

test('a flow in time lasts until what its inlet brings has passed through', () => {
  expect(timesFor(projectOf(channel), channel, previewOf(8, 1)).at(-1)).toBe('4 s');
});

test('an obstacle is offered a name until one of its edges has one', () => {
  const hintWith = (named) =>
    dynamicHint(projectOf(channel), 0, { preview: previewOf(8, 1), boundaries: { faces: new Map([['some', named]]) } });
  expect(hintWith([0])).toMatchObject({ text: expect.stringContaining('"post"'), offer: { label: 'Name it' } });
  expect(hintWith([1])).toEqual({
    text: "Ready. Press Solve. The inlet's Reynolds number is 200, and any other edge is a wall at rest.",
  });
});

test('a string is offered a force, and no pressure unless it has one', () => {
  const labelsWith = (conditions) =>
    variantsOfStudy({ dimension: 1 }, { type: 'layered-waves', wave: 'string', conditions }, 'conditions').map(
      ({ label }) => label,
    );
  expect(labelsWith([])).toEqual(['Displacement', 'Force', 'Fixed', 'Absorbing', 'Free']);
  expect(labelsWith([{ type: 'pressure' }])).toContain('Pressure');
});
