import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { unitsOf } from '../../model/display-units.ts';
import { csvOf } from './csv.ts';
import { samplesCsvOf, statisticsCsvOf } from './sweep-csv.ts';

const outputs = (value, difference?) => ({
  probes: { 'a, b': { temperature: { value, error: 0.5, unit: 'K', difference } } },
  boundaries: {},
  values: {},
});
const CELSIUS = unitsOf({ lengthUnit: 'mm', temperatureUnit: 'degC' });
const [VALUE, ERROR] = ['probes.a, b.temperature (degC)', 'probes.a, b.temperature error (degC)'];

test('each sample is a row, and a refused one has its reason as text', () => {
  const samples = [
    { parameters: { bore: -1 }, solvedInFull: false, refused: '=no radius', probes: {}, boundaries: {}, values: {} },
    { parameters: { bore: 0.02 }, solvedInFull: true, ...outputs(300.15) },
  ];
  const [refused, solved] = parse(samplesCsvOf({ samples } as any, CELSIUS), { columns: true, cast: true });
  expect(refused).toMatchObject({ sample: 1, 'bore (SI)': -1, refused: "'=no radius", [VALUE]: '' });
  expect(solved).toMatchObject({ 'bore (SI)': 0.02, solvedInFull: 'true', [VALUE]: expect.closeTo(27), [ERROR]: 0.5 });
});

test('a spread of temperatures is not shifted as a temperature is', () => {
  const statistics = { mean: outputs(283.15), standardDeviation: outputs(2, true) };
  const rows = parse(statisticsCsvOf({ statistics } as any, CELSIUS), { columns: true, cast: true });
  expect(rows.map((row) => row[VALUE])).toEqual([expect.closeTo(10), 2]);
});

test('what a run gives as a whole, and at no step, is in both tables of its sweep', () => {
  const none = { probes: {}, boundaries: {}, values: {} };
  const values = { sheddingFrequency: { value: 2.5, error: 0.1, unit: 'Hz' } };
  const run = {
    ...none,
    status: 'converged',
    samples: [{ ...none, parameters: { speed: 3 }, steps: [{ ...none, time: 1 }], values }],
  };
  expect(samplesCsvOf(run)).toMatch(/"values.sheddingFrequency \(Hz\)".*\r\n.*,2.5,0.1\r\n/);
  expect(csvOf({ studies: { wake: run } })).toContain('wake,values,,sheddingFrequency,,2.5,0.1,Hz,converged,1,\r\n');
});
