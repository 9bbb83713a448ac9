import { expect, test } from 'vitest';
import { labelOfRow } from './format.ts';
import { reportedPeak, withoutPeak } from './result-fields.ts';

const quantity = (value, unit) => ({ value, error: 0, unit });

test.each([
  ['area', 'm', 'Length'],
  ['area', 'm^2', 'Area'],
  ['frontDepth', 'm', 'Front depth'],
])('%s in %s is called %s', (key, unit, label) => expect(labelOfRow({ key, quantity: quantity(1, unit) })).toBe(label));

test('a peak is not called the largest where another boundary has none', () => {
  const result = { boundaries: { clamp: { area: quantity(1, 'm') }, tip: { maxVonMises: quantity(4e7, 'Pa') } } };
  expect(withoutPeak(result, 'vonMises', reportedPeak(result, 'vonMises'))).toEqual(['clamp']);
});
