import { expect, test } from 'vitest';
import { widened } from './ranges.ts';

test('the error of an even wave does not take all the colours, and a true pattern does', () => {
  const lowOf = (low, high, part) => widened({ low, high }, part).low;
  expect([lowOf(1.7539, 1.754, 'magnitude'), lowOf(95, 95.001, 'level')]).toEqual([0, expect.closeTo(75, 2)]);
  expect([lowOf(0.98, 1, 'magnitude'), lowOf(95, 96, 'level'), lowOf(293.1, 293.2, undefined)]).toEqual([0.98, 95, 293.1]);
});
