/** Known cases whose walls move. */
import { range, sumOf } from '../../../../numerics/arrays.ts';
import { erfc } from '../../../../numerics/special.ts';
import { circle, rectangle } from '../../plane/testing.ts';
import { film, heated, held } from '../../testing/sketches.ts';
import { known, OVAL, pulse, PULSE_SLOPE, SKEW, started, WAVE, wave, WAVE_SLOPE, WAVY, type KnownCase } from './known.ts';

export const MOVING_CASES: Readonly<Record<string, () => KnownCase>> = {
  'a deforming ellipse at a set temperature': () =>
    known(
      { ...WAVY, bodies: { oval: [OVAL, 'slow'] }, conditions: [held('oval', WAVE)], times: [1] },
      [
        [0.5, 0],
        [1, 0.3],
        [0.2, -0.4],
      ],
      wave,
    ),
  'a deforming ellipse with a film': () =>
    known(
      { ...WAVY, bodies: { oval: [OVAL, 'slow'] }, conditions: [film('oval', 2, `${WAVE} + ${WAVE_SLOPE}/2`)], times: [1] },
      [
        [0.5, 0],
        [1, 0.3],
        [0.2, -0.4],
      ],
      wave,
    ),
  'a shrinking bar with sources': () =>
    known(
      {
        bodies: { bar: [circle('1 - t/2'), 'unit'] },
        initialTemperature: 'x^2 + y^2',
        conditions: [heated('bar', '2 - t')],
        sources: [{ type: 'volume', body: 'bar', value: '2*t' }],
        times: [0.4, 1],
      },
      [
        [0, 0],
        [0.5, 0],
      ],
      (x, y, t) => [x * x + y * y + 4 * t + t * t, -2 * x, -2 * y],
      (t) => ({
        'values.storedHeat': Math.PI * (1 - t / 2) ** 2 * (4 * t + t * t),
        'bodies.bar.meanTemperature': (1 - t / 2) ** 2 / 2 + 4 * t + t * t,
      }),
    ),
  'a square hole that turns and follows a table': () => {
    const hole = {
      ...rectangle([-1.2, -1.1], [0, 0.1]),
      rotate: 't',
      translate: [
        {
          table: [
            [0, 0],
            [0.2, 0.3],
            [0.5, 0],
          ],
        },
        0,
      ],
    };
    return known(
      { background: 'unit', bodies: { hole: [hole] }, conditions: [heated('hole', started(PULSE_SLOPE))], times: [0.5] },
      [
        [0.4, 0],
        [-0.6, 0.4],
      ],
      pulse,
    );
  },
  'a wall that recedes like a root': () =>
    known(
      {
        bodies: { block: [rectangle(['0.5*sqrt(t)', 0], [2, 1]), 'unit'] },
        boundaries: { front: { x: 0 }, back: { x: 2 } },
        conditions: [held('front', erfc(0.25)), held('back', started('erfc(1/sqrt(t))'))],
        times: [0.3],
      },
      [
        [0.5, 0.5],
        [1, 0],
      ],
      (x, _, t) => [erfc(x / Math.sqrt(4 * t))],
    ),
  // Across an insulated strip the field is that of a slab, with the cosines of a source that is inside from t = 0.05 to 0.3.
  'a heater that enters a block and leaves it': () => {
    const shape = {
      type: 'polyline',
      points: [
        ['4*t - 0.2', -0.1],
        ['4*t - 0.2', 0.6],
      ],
    };
    const modeAt = (wave: number, t: number): number => {
      const [rate, turn] = [wave * wave, 4 * wave];
      const since = (s: number): number =>
        (Math.exp(-rate * (t - s)) * (rate * Math.cos(turn * (s - 0.05)) + turn * Math.sin(turn * (s - 0.05)))) /
        (rate ** 2 + turn ** 2);
      return since(0.3) - since(0.05);
    };
    return known(
      { bodies: { block: [rectangle([0, 0], [1, 0.5]), 'unit'] }, sources: [{ type: 'surface', shape, value: 1 }], times: [0.35] },
      [
        [0.1, 0.2],
        [0.9, 0.5],
      ],
      (x, _, t) => [0.25 + sumOf(range(50), (n) => 2 * Math.cos((n + 1) * Math.PI * x) * modeAt((n + 1) * Math.PI, t))],
      () => ({ 'values.storedHeat': 0.125 }),
    );
  },
  'a small ring heater that passes through two bodies': () =>
    known(
      {
        materials: { second: [2, 3] },
        bodies: { first: [rectangle([0, 0], [1, 1]), 'unit'], second: [rectangle([1, 0], [2, 1]), 'second'] },
        sources: [{ type: 'surface', shape: circle(0.05, ['10*t - 0.2', 0.4]), power: 1 }],
        times: [0.25],
      },
      [],
      () => [],
      () => ({ 'values.storedHeat': 0.2 }),
    ),
  // K takes (2, -1) to (3, 1), so the wave decays at the rate 5.
  'a moving oval of an anisotropic material': () => {
    const slant = '(exp(-5*t)*sin(2*x - y) + t*x)';
    const inflow = '(exp(-5*t)*cos(2*x - y)*(3*nx + ny) + t*(2*nx + ny))';
    return known(
      {
        materials: { skew: [SKEW, 1] },
        bodies: { part: [OVAL, 'skew'], bore: [circle(0.2, [0.2, 0])] },
        conditions: [film('part', 2, `${slant} + ${inflow}/2`), held('bore', slant)],
        sources: [{ type: 'volume', body: 'part', value: 'x' }],
        initialTemperature: 'sin(2*x - y)',
        times: [0.1],
      },
      [
        [-0.4, 0.2],
        [0.2, 0.2],
      ],
      (x, y, t) => {
        const slope = Math.exp(-5 * t) * Math.cos(2 * x - y);
        return [Math.exp(-5 * t) * Math.sin(2 * x - y) + t * x, -3 * slope - 2 * t, -slope - t];
      },
    );
  },
};
