import { expect, test } from 'vitest';
import { sampleWords, sweptUnitOf } from './swept-values.ts';

const project = { parameters: { bore: '20 mm', air: '5 degC', count: 3, haze: '20 1/cm', frequency: '1 kHz' } };
const sweepOf = (...all) => ({ samples: all.map((parameters) => ({ parameters })) });

test('a sample is named in the units in which its parameters are written', () => {
  expect(sampleWords(project, sweepOf({ bore: 0.02, count: 3 }, { bore: 0.035, count: 3 }), 1)).toBe('35 mm');
  expect(sampleWords(project, sweepOf({ air: 273.15, count: 3 }, { air: 293.15, count: 4 }), 0)).toBe('air = 0 °C, count = 3');
  expect(sampleWords(project, sweepOf({ haze: 100 }, { haze: 300 }), 1)).toBe('3 1/cm');
  expect(sampleWords(project, sweepOf({ frequency: 500 }, { frequency: 2e6 }), 1)).toBe('2 MHz');
  expect(['bore', 'count', 'toString'].map((name) => sweptUnitOf(project, name).caption)).toEqual([
    'bore (mm)',
    'count',
    'toString',
  ]);
});
