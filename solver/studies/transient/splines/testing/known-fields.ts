/** Studies with flux and film edges whose fields are known in closed form, for the tests and the validation. */
import { range, sumOf } from '../../../../numerics/arrays.ts';
import { erfc, erfcx, exponentialIntegral } from '../../../../numerics/special.ts';
import { circle, ELL, polygon, rectangle } from '../../plane/testing.ts';
import { slab } from '../../potentials/testing/series.ts';
import type { Truth } from '../../space-time/testing/checks.ts';
import { type KnownField, pulse } from '../../space-time/testing/known-fields.ts';
import { film, heated } from '../../testing/sketches.ts';

/** A slab that starts at 1, is insulated at x = 0, and has a film to 0 at x = 1. */
function filmSlab(biot: number): (x: number, t: number) => number {
  const series = slab(biot);
  const loss = (depth: number, t: number): number => {
    const z = depth / (2 * Math.sqrt(t));
    return erfc(z) - Math.exp(-z * z) * erfcx(z + biot * Math.sqrt(t));
  };
  return (x, t) => {
    if (t <= 0) return 1;
    if (t < 0.01) return 1 - loss(1 - x, t) - loss(1 + x, t);
    return series.at(x, t);
  };
}

const [MILD, WEAK, FIERCE, THIN] = [5, 0.5, 2000, 0.02].map(filmSlab);
const [NOTCH, HOLE, OLD, NEAR] = [pulse(-0.4, -0.3, 0), pulse(0.1, 0.05, 0), pulse(0.3, 0.6, 0.05), pulse(1.15, 0.2, 0)];
const BAR = { part: [rectangle([-1, -1], [1, 1]), 'unit'] } as const;
const warmed: Truth = (x, y, t) => 1 - MILD(Math.abs(x), t) * MILD(Math.abs(y), t);

export const KNOWN_FIELDS: Readonly<Record<string, KnownField>> = {
  'a quenched square bar': {
    sketch: {
      bodies: BAR,
      times: [0.01, 0.3],
      conditions: [film('part', 5, 1)],
      probes: { corner: [1, 1], edge: [0.3, 1], skin: [0.95, 0.999], core: [0, 0] },
    },
    truth: warmed,
  },
  'two films and two insulated edges, in steel and millimetres far from the origin': {
    sketch: {
      bodies: { part: [rectangle([2, 3], [2.01, 3.01]), 'steel'] },
      materials: { steel: [40, 4e6] },
      boundaries: { right: { x: 2.01 }, top: { y: 3.01 }, left: { x: 2 } },
      initialTemperature: 800,
      times: [0.5, 20],
      conditions: [film('right', 20_000, 300), film('top', 2000, 300)],
      probes: { far: [2, 3], top: [2.003, 3.01], under: [2.00995, 3.003] },
    },
    truth: (x, y, t) => 300 + 500 * MILD((x - 2) / 0.01, t / 10) * WEAK((y - 3) / 0.01, t / 10),
  },
  'an ambient that is switched on and off': {
    sketch: {
      bodies: BAR,
      times: [0.1, 0.11, 0.5],
      conditions: [
        film('part', 5, {
          table: [
            [0, 1],
            [0.1, 1],
            [0.1, 0],
          ],
        }),
      ],
      probes: { edge: [0.5, 1], inside: [0.7, 0.8] },
    },
    truth: (x, y, t) => warmed(x, y, t) - warmed(x, y, t - 0.1),
  },
  'a film with a Biot number of 2000, for five times of diffusion': {
    sketch: {
      bodies: { part: [rectangle([0, 0], [1, 1]), 'unit'] },
      boundaries: { right: { x: 1 } },
      times: [0.05, 5],
      conditions: [film('right', 2000, 1)],
      probes: { edge: [1, 0.5], inside: [0.4, 0.3] },
    },
    truth: (x, _y, t) => 1 - FIERCE(x, t),
  },
  'a thin strip that cools slowly': {
    sketch: {
      bodies: { part: [rectangle([-1, -0.04], [1, 0.04]), 'unit'] },
      initialTemperature: 1,
      times: [0.02, 0.2],
      conditions: [film('part', 0.5, 0)],
      probes: { end: [1, 0], middle: [0, 0.01] },
    },
    truth: (x, y, t) => WEAK(Math.abs(x), t) * THIN(Math.abs(y) / 0.04, t / 0.04 ** 2),
  },
  'an L with a varying flux': {
    sketch: {
      bodies: { part: [ELL, 'unit'] },
      times: [0.05, 0.3],
      conditions: [heated('part', NOTCH.slope)],
      probes: { knee: [0, 0], skin: [-0.3, 0.002], edge: [0, -0.4] },
    },
    truth: NOTCH.truth,
  },
  'a wedge with an uneven start and a film that varies': {
    sketch: {
      bodies: { part: [polygon(0, 0, 1.5, 0.2, 0, 0.8), 'unit'] },
      initialTemperature: OLD.value.replaceAll('t+', ''),
      times: [0.02, 0.2],
      conditions: [film('part', '(2+5*x)*(1+t)', `${OLD.value}+${OLD.slope}/((2+5*x)*(1+t))`)],
      probes: { inside: [0.3, 0.4], tip: [1.5, 0.2], edge: [0, 0.5] },
    },
    truth: OLD.truth,
  },
  'outside a round hole with a film': {
    sketch: {
      bodies: { hole: [circle(0.5)] },
      background: 'unit',
      times: [0.05, 1, 100],
      conditions: [film('hole', 3, `${HOLE.value}+${HOLE.slope}/3`)],
      probes: { wall: [0.3, 0.4], near: [-0.52, 0], far: [1.5, 1] },
    },
    truth: HOLE.truth,
  },
  'an ellipse with a square hole': {
    sketch: {
      bodies: {
        part: [{ type: 'ellipse', center: [0, 0], radii: [1.2, 0.8] }, 'unit'],
        hole: [rectangle([-0.2, -0.25], [0.4, 0.35])],
      },
      times: [0.04, 0.3],
      conditions: [film('hole', 4, `${HOLE.value}+${HOLE.slope}/4`), heated('part', HOLE.slope)],
      probes: { rim: [0, 0.8], inside: [0.6, 0.2] },
    },
    truth: HOLE.truth,
  },
  'a slot with round ends, heated near one': {
    sketch: {
      bodies: {
        part: [{ type: 'union', of: [rectangle([-0.5, -0.5], [0.5, 0.5]), circle(0.5, [0.5, 0]), circle(0.5, [-0.5, 0])] }, 'unit'],
      },
      times: [0.02, 0.5],
      conditions: [heated('part', NEAR.slope)],
      probes: { joint: [0.5, 0.5], end: [1, 0], inside: [0.6, 0.1] },
    },
    truth: NEAR.truth,
  },
  'a point source beside insulated walls': {
    sketch: {
      bodies: { part: [rectangle([0, 0], [1, 1]), 'unit'] },
      times: [0.01, 0.08],
      sources: [{ type: 'point', at: [0.1, 0.3], value: 4 * Math.PI }],
      probes: { inside: [0.4, 0.2], bottom: [0.25, 0] },
    },
    truth: (x, y, t) =>
      sumOf(range(36), (image) => {
        const [i, j, a, b] = [(image % 3) - 1, (Math.floor(image / 3) % 3) - 1, image % 18 < 9 ? 1 : -1, image < 18 ? 1 : -1];
        return exponentialIntegral(((x - 2 * i - 0.1 * a) ** 2 + (y - 2 * j - 0.3 * b) ** 2) / (4 * t));
      }),
  },
  'two discs apart, of different materials, with sources': {
    sketch: {
      bodies: { first: [circle(1, [-2, 0]), 'unit'], second: [circle(0.5, [1, 0]), 'other'] },
      materials: { other: [5, 20] },
      times: [0.1, 1],
      sources: [
        { type: 'volume', body: 'first', value: '2*t' },
        { type: 'volume', body: 'second', value: '20*x' },
      ],
      conditions: [film('first', 2, 't^2'), heated('second', '5*t*nx')],
      probes: { first: [-1.5, 0.2], second: [1.2, 0.1] },
    },
    truth: (x, _y, t) => (x < 0 ? t * t : x * t),
  },
};
