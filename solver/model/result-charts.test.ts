import { expect, test } from 'vitest';
import { layOut, ticksOver } from './chart.ts';
import { axisOf, resultAt } from './datasets.ts';
import { unitsOf } from './display-units.ts';
import { axisChart, barChart, convergenceChart, lineChart } from './result-charts.ts';

const units = unitsOf({ lengthUnit: 'mm', temperatureUnit: 'degF' });
const outputs = (kelvins) => ({
  probes: { tip: { temperature: { value: kelvins, error: 1, unit: 'K' } } },
  boundaries: {},
  values: {},
});
const sweep = (...all) => ({ samples: all.map((parameters) => ({ parameters, ...outputs(300) })) });
const near = (...values) => values.map((value) => expect.closeTo(value, 9));

test('an axis is time, the one parameter that varies, or the number of the sample', () => {
  expect(axisOf(outputs(300))).toBeUndefined();
  expect(axisOf({ steps: [{ time: 0.5 }, { time: 2 }] })).toMatchObject({ label: 'Time', names: ['0.5 s', '2 s'] });
  expect(axisOf(sweep({ frequency: 50, gap: 1 }, { frequency: 60, gap: 1 }))).toMatchObject({ unit: 'Hz', values: [50, 60] });
  expect(axisOf(sweep({ a: 1, b: 2 }, { a: 3, b: 4 }))).toMatchObject({ values: [1, 2], names: ['a = 1, b = 2', 'a = 3, b = 4'] });
});

test('a result with steps is read and charted step by step', () => {
  const result = {
    status: 'converged',
    steps: [
      { time: 1, ...outputs(273.15) },
      { time: 3, ...outputs(373.15) },
    ],
  };
  expect(resultAt(result, 5)).toEqual({ status: 'converged', ...outputs(373.15) });
  expect(axisChart(result, 'temperature', units)).toMatchObject({
    xLabel: 'Time (s)',
    yLabel: 'Temperature (°F)',
    series: [{ name: 'tip', x: [1, 3], y: near(32, 212), errors: near(1.8, 1.8) }],
  });
});

test('bars of several results share one prefix, and a missing place is a gap', () => {
  const charged = (boundaries) => ({ probes: {}, values: {}, boundaries });
  const charge = (value) => ({ charge: { value, error: 1e-15, unit: 'C' } });
  const chart = barChart(
    [
      ['one', charged({ a: charge(2e-9) })],
      ['two', charged({ b: charge(5e-12) })],
    ],
    'charge',
    units,
  );
  expect(chart).toMatchObject({
    yLabel: 'Charge (nC)',
    categories: ['a', 'b'],
    series: [{ y: [...near(2), NaN] }, { y: [NaN, ...near(0.005)] }],
  });
});

test("a vector's length has an error that covers those of all its components", () => {
  const plot = [{ distance: 0.002, quantities: { heatFlux: { value: [3, -4], error: 1, unit: 'W/m^2' } } }];
  expect(lineChart([{ name: '', plot }], 'heatFlux', units).series).toMatchObject([
    { name: 'Magnitude', x: [2], y: [5], errors: [Math.SQRT2] },
    { name: 'x', y: [3] },
    { name: 'y', y: [-4] },
  ]);
});

test('ticks are round, and cover even a constant', () => {
  expect(ticksOver([0.07, 0.29, NaN], 3)).toEqual([0, 0.1, 0.2, 0.3]);
  expect(ticksOver([300, 300], 3)).toEqual([296, 298, 300, 302, 304]);
  expect(ticksOver([0], 2)).toEqual([-1, 0, 1]);
});

test('a chart leaves out what it cannot place', () => {
  const { marks, yOf, area } = layOut(convergenceChart([Infinity, 0.1, 0, 1e-3], 0.01), 400, 200);
  expect(JSON.stringify(marks)).not.toMatch(/NaN|Infinity|null/);
  expect([0.1, 0.01, 1e-3].map(yOf)).toEqual(near(area.top, (area.top + area.bottom) / 2, area.bottom));
});

test('a chart may have more points than a call can have arguments', () => {
  const x = Array.from({ length: 150_000 }, (_, index) => index);
  const { xOf, area } = layOut({ style: 'line', xLabel: '', yLabel: '', series: [{ name: '', x, y: [0, 1] }] }, 400, 200);
  expect([xOf(0), xOf(149_999)]).toEqual(near(area.left, area.right));
});
