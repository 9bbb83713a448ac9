import { expect, test } from 'vitest';
import { formatBytes, formatQuantity, fromSi, labelOf } from './format.ts';

test.each([
  [303.51237, 0.00203, 'K', '303.5124 ± 0.0021 K'],
  [39.2, 1e-5, 'W/m', '39.200000 ± 1e-5 W/m'],
  [7.35104e-11, 3e-15, 'F', '7.35104e-11 ± 3e-15 F'],
  [-9.99999999e-11, 3e-15, 'C', '-1.000000e-10 ± 3e-15 C'],
  [-1e-9, 2e-3, 'W', '0 ± 0.002 W'],
  [12_345.6, 230, 'W', '12346 ± 230 W'],
  [1 / 3, 1e-20, '', '0.333333333333333 ± 1e-20'],
  [353.15, 0, 'K', '353.15 ± 0 K'],
  [[1.23456, -1e-7], 0.011, 'm', '[1.235, 0] ± 0.011 m'],
  [5, Infinity, 'W', '5 ± Infinity W'],
])('%j with an error of %d', (value, error, unit, text) => {
  expect(formatQuantity({ value, error, unit })).toBe(text);
});

test('a display unit shifts a temperature but not its error', () => {
  expect(formatQuantity({ value: 373.15, error: 0.1, unit: 'K' }, 'degF')).toBe('212.00 ± 0.18 degF');
  expect(fromSi(10, 'degC', true)).toBe(10);
  expect(fromSi(2500, 'kW/m^2')).toBe(2.5);
});

test('keys and sizes become words', () => {
  expect(labelOf('meanHeatFlux')).toBe('Mean heat flux');
  expect(formatBytes(1_234_567)).toBe('1.23 MB');
});
