import { expect, test } from 'vitest';
import { formsFor } from '../model/forms.ts';
import { METHODS } from './methods.ts';

test('the form of each study offers just its methods', () => {
  for (const { type, fields } of ([1, 2, 3] as const).flatMap((dimension) => formsFor(dimension).studies)) {
    const names = new Set(['auto', ...METHODS[type].map(({ name }) => name)]);
    expect(new Set(fields.find(({ key }) => key === 'method').options), type).toEqual(names);
  }
});

test('no two methods store their solutions under one name', () => {
  const readers = new Map();
  for (const { name, storedAs = name, open } of Object.values(METHODS).flat()) {
    expect(readers.get(storedAs) ?? open, storedAs).toBe(open);
    readers.set(storedAs, open);
  }
});
