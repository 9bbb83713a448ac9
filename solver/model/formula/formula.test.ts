import { describe, expect, test } from 'vitest';
import { MEASURES } from '../measures.ts';
import { previewValue } from '../preview.ts';
import { erf, erfc } from './error-function.ts';
import { resolveParameters } from './parameters.ts';
import { parseFormula } from './parse.ts';
import { parseUnit } from './unit-phrases.ts';
import { spellPowers } from './units.ts';

const parameters = { bore: '20 mm', count: 3, room: '20 degC', radial: 'hypot(x, y)' };
const at = (formula, x = 0, y = 0, z = 0, own = parameters) => parseFormula(formula, resolveParameters(own)).evaluate(x, y, z);
const faultOf = (formula, dimension = MEASURES.any, own = parameters) =>
  previewValue({ parameters: own }, formula, { dimension, varies: 'position' }).fault;

describe('values', () => {
  test.each([
    ['1 + 2*3 - 4/8', 6.5], ['-2^2', -4], ['2^3^2', 512], ['2^-1', 0.5], ['2**3', 8], ['1/0.06', 50 / 3], ['8/2/2', 2],
    ['.5e1 + 1. + 1E-1', 6.1], ['--1', 1], ['2*pi', 6.283185307179586], ['−3 × 2', -6],
    ['1/2 in', 0.0127], ['-3/8 in', -0.009525], ['count*1/2 in', 0.0381], ['bore/2 mm', 10], ['bore/1/2 mm', 10],
    ['1/(2 in)', 1 / 0.0508],
    ['10^3 mm', 1], ['2*10^-3 m', 0.002], ['2 mm^2', 2e-6], ['(2 mm)^2', 4e-6], ['(1 + 2) mm', 0.003], ['count mm', 0.003],
    ['10 mm/2', 0.005], ['10 mm/bore', 0.5], ['5*mm', 0.005], ['bore/mm', 20], ['12mm', 0.012], ['2 bore', 0.04],
    ['20 degC', 293.15], ['-10 degC', 263.15], ['+5 °C', 278.15], ['20°C', 293.15], ['25 ℃', 298.15], ['- 40 degF', 233.15],
    ['212 degF', 373.15], ['100 degC - 20 degC', 80], ['room + 5 K', 298.15], ['(20 degC + 80 degC)/2', 323.15],
    ['-1/2 degC', 272.65],
    ['34 kW/(m^2 K)', 34_000], ['-1 kV/mm', -1e6], ['-25 K/km', -0.025], ['300 MW/m^3', 3e8], ['1 mPa s', 1e-3],
    ['2 kW/m²', 2000],
    ['5 um', 5e-6], ['5 \u00b5m', 5e-6], ['5 \u03bcm', 5e-6], ['12e-6/K', 12e-6], ['12e-6 1/K', 12e-6], ['7.85 g/cm3', 7850],
    ['90 deg', Math.PI / 2], ['45°', Math.PI / 4], ['2 h', 7200], ['3 min', 180], ['min(1 min, 2 min)', 60],
    ['1 psi', 6894.757293168361],
    ['5 %', 0.05], ['1 BTU/(h ft degR)', 1.730734666371391], ['4 fC', 4e-15], ['1 kg m^-3', 1],
    ['1 < 2', 1], ['1 >= 2', 0], ['1 < 2 and 2 < 1 or not 0', 1], ['not 1 == 1', 0], ['3 > 2 > 1', 1],
    ['1 != 1 ? 5 : 0 ? 6 : 7', 7],
    ['log(exp(2))', 2], ['log10(1000)', 3], ['atan2(1, -1)', 0.75 * Math.PI], ['hypot(3 mm, 4 mm, 12 mm)', 0.013],
    ['sin(30 deg)', 0.5],
    ['cosh(1)^2 - sinh(1)^2', 1], ['max(1, 5, 2, 4)', 5], ['mod(-1, 3)', 2], ['pow(2, 10)', 1024], ['round(-2.5)', -3],
    ['gaussian(3, 1, 2)', 1 / Math.E], ['ricker(2, 2, 7)', 1], ['ricker(1/pi, 0, 1)', -1 / Math.E],
    ['burst(0.25, 1, 1)', 0.5], ['burst(1.25, 2.5, 1)', 1], ['burst(-0.25, 2, 1) + burst(2.25, 2, 1)', 0],
  ])('%s', (formula, expected) => {
    expect(Math.abs(at(formula) - expected)).toBeLessThanOrEqual(1e-14 * Math.abs(expected));
  });

  test('a length in millimetres is the very number that one would write in metres', () => {
    for (let tenths = 1; tenths < 2000; tenths++) expect(at(`${tenths / 10} mm`)).toBe(Number(`${tenths}e-4`));
  });

  test('coordinates, also through a parameter', () => {
    expect(at('x - 2*y^2 + z', 1, 2, 3)).toBe(-4);
    expect(at('x/2 mm', 0.01)).toBe(5);
    expect(at('room + 100 K/m*x', 0.5)).toBe(343.15);
    expect(at('radial < 6 ? radial : 0', 3, 4)).toBe(5);
    expect(at('x > 0 ? log(x) : 7', -1)).toBe(7);
  });

  test('s is the second, except along a curve', () => {
    expect(at('2 m/s')).toBe(2);
    expect(parseFormula('10 mm*s + 1 mm/s', resolveParameters({ s: 9 }), true).evaluate(0.5, 0, 0)).toBeCloseTo(0.007, 15);
  });

  test("a parameter's name hides a unit's", () => {
    expect(at('2*h + h/2', 0, 0, 0, { h: 4 })).toBe(10);
    expect(at('2 h', 0, 0, 0, { h: 4 })).toBe(8);
    expect(at('min(min, 5)', 0, 0, 0, { min: 4 })).toBe(4);
    expect(faultOf('45 W/(m K)', MEASURES.any, { W: 0.02 })).toMatch(/"W" hides the unit/);
    expect(faultOf('45 W/(m K)', MEASURES.any, { K: 2 })).toMatch(/"K" hides the unit/);
    expect(faultOf('45 W/(m K)', MEASURES.any, { m: 2 })).toMatch(/"m" hides the unit/);
  });
});

describe('dimensions', () => {
  test.each([
    ['5', 'length'], ['count', 'length'], ['bore/2 + 3 mm', 'length'], ['sqrt(4 mm^2)', 'length'], ['x^2 - y^2', 'temperature'],
    ['300 + 0.2/hypot(x - bore, y)', 'temperature'], ['0.04 W/(m K)/0.06', 'filmCoefficient'], ['5 W/m K', 'thermalConductivity'],
    ['5 W/m·K', 'thermalConductivity'], ['5 W/m²·K', 'filmCoefficient'], ['5 W/m/K', 'thermalConductivity'],
    ['5*W/(m*K)', 'thermalConductivity'],
    ['10 W/(bore*bore)', 'heatFlux'], ['1/(10 W/(m^2 K))', 'contactResistance'], ['log(bore) - log(1 mm)', 'number'],
  ])('%s fits %s', (formula, measure) => {
    expect(faultOf(formula, MEASURES[measure])).toBeUndefined();
  });

  test.each([
    ['5 kg', 'length', /in kg, but this must be a length/], ['room', 'length', /in K/], ['30 deg', 'length', /a pure number/],
    ['bore/2 + 3 s', 'length', /in s/], ['bore + 3 s', 'any', /in m and another is in s/],
    ['bore < 3 kg', 'any', /same dimension/],
    ['110 W/(m^2 K)', 'thermalConductivity', /in W\/\(m\^2 K\)/], ['20 C', 'temperature', /write degC/],
    ['5 W', 'heatFlowPerDepth', /per metre/],
    ['5 W/mK', 'thermalConductivity', /millikelvin/],
    ['sin(bore)', 'any', /pure number/], ['2^bore', 'any', /exponent/], ['5 mm', 'number', /pure number/],
    ['x > 0 ? 1 K : 1 m', 'any', /same dimension/],
  ])('%s does not fit %s', (formula, measure, message) => {
    expect(faultOf(formula, MEASURES[measure])).toMatch(message);
  });

  test('every measure takes its own example, and its unit is spelt back', () => {
    for (const measure of Object.values(MEASURES)) {
      expect(faultOf(measure.example, measure)).toBeUndefined();
      if (measure.unit) expect(parseUnit(spellPowers(parseUnit(measure.unit).powers))).toEqual(parseUnit(measure.unit));
    }
  });
});

test.each([
  ['', /empty/], ['2 +', /ends too soon/], ['(1 + 2', /"\)" is missing/], ['1 + 2)', /out of place/], ['1,5 mm', /with a point/],
  ['2 3', /operator is missing/], ['1 1/2 in', /operator is missing/], ['2x', /operator is missing/],
  ['2 (1 + 2)', /operator is missing/],
  ['5 mn', /not a unit/], ['20 degc', /Did you mean "degC"/], ['bor/2', /Did you mean "bore"/], ['L/2', /not a parameter/],
  ['x/L', /not a parameter/],
  ['sine(1)', /Did you mean "sin"/], ['sin', /is a function/], ['atan2(1)', /takes 2 values/], ['1 ? 2', /":" is missing/],
  ['1 && 2', /Write "and"/],
  ['5 W/(m degC)', /Use K/], ['5 degC/m', /Use K/], ['count degC', /plain number/], ['(1 + 2) degC', /plain number/],
  ['1/0', /not a finite number/], ['sqrt(-1)', /not a finite number/], ['sqrt(-1) > 0 ? 1 : 2', /not a finite number/],
  ['1e999', /not a finite/],
  ['sin(t)', /time/], ['nx', /normal/], ['process.exit(0)', /no meaning/], ['constructor', /not a parameter/],
  ['toString(1)', /no function/],
  ['__proto__', /not a parameter/], [`${'('.repeat(4000)}1${')'.repeat(4000)}`, /nested past/],
  [`${'-'.repeat(9000)}1`, /nested past/],
  ['1+'.repeat(6000), /limit of 10000 characters/],
])('refuses bad formula %#', (formula, message) => {
  expect(faultOf(formula)).toMatch(message);
});

describe('parameters', () => {
  const faults = (written, overrides) => resolveParameters(written, overrides).faults.map(({ place, message }) => `${place}: ${message}`);

  test('come in any order, however long the chain', () => {
    const chain = Object.fromEntries(Array.from({ length: 9000 }, (_, index) => [`p${index}`, `p${index + 1} + 1`]));
    expect(at('p0', 0, 0, 0, { ...chain, p9000: 0 })).toBe(9000);
  });

  test('a circle is reported once, with its members', () => {
    expect(faults({ c: 'a', a: '2*b', b: 'a/2' })).toEqual([expect.stringMatching(/"a", "b" are defined by each other/)]);
    expect(faults({ h: '2 h' })).toEqual([expect.stringMatching(/hides the unit/)]);
  });

  test('reserved and unspellable names are refused', () => {
    expect(faults({ t: 1, pi: 3, 'wall thickness': 2, '2nd': 1, épaisseur_2: 1 })).toHaveLength(4);
  });

  test('a field that doubles at every step is refused, not evaluated', () => {
    const doubling = Object.fromEntries(Array.from({ length: 60 }, (_, index) => [`p${index + 1}`, `p${index} + p${index}`]));
    expect(faults({ p0: 'x', ...doubling })).toEqual([expect.stringMatching(/operations/)]);
  });

  test('an override must name a parameter', () => {
    expect(faults({ bore: 1 }, new Map([['bor', '2']]))).toEqual([expect.stringMatching(/--set.*Did you mean "bore"/)]);
  });
});

// From the C library, through Python's math module.
test.each([
  [1e-10, 1.1283791670955126e-10, 0.999999999887162],
  [0.1, 0.1124629160182849, 0.8875370839817152],
  [0.49, 0.511668261188523, 0.4883317388114769],
  [0.5, 0.5204998778130465, 0.4795001221869535],
  [1, 0.8427007929497149, 0.15729920705028513],
  [2, 0.9953222650189527, 0.004677734981047265],
  [3.5, 0.9999992569016276, 7.430983723414128e-07],
  [6.2, 1.0, 1.816675617238127e-18],
  [6.3, 1.0, 5.124221687395715e-19],
  [10, 1.0, 2.088487583762545e-45],
  [26, 1.0, 5.663192408856143e-296],
])('erf and erfc at %d', (x, expectedErf, expectedErfc) => {
  expect(Math.abs(erf(x) / expectedErf - 1)).toBeLessThan(1e-15);
  expect(Math.abs(erfc(x) / expectedErfc - 1)).toBeLessThan(1e-15);
  expect(erf(-x)).toBe(-erf(x));
  expect(erfc(-x)).toBeCloseTo(2 - expectedErfc, 14);
});
