/** Studies whose fields are known in closed form, for the tests and the validation. */
import { sumOf, range } from '../../../../numerics/arrays.ts';
import { erfc, exponentialIntegral } from '../../../../numerics/special.ts';
import { circle, ELL, rectangle, SIDES } from '../../plane/testing.ts';
import { held, type Sketch } from '../../testing/sketches.ts';
import { slabAt, type Truth } from './checks.ts';

export interface KnownField {
  readonly sketch: Sketch;
  readonly truth: Truth;
}

const SQUARE = { part: [rectangle([0, 0], [1, 1]), 'unit'] } as const;

/** A pulse of heat at (a, b), at the time -age, as a formula, its slope along the normal, and a function. */
export function pulse(a: number, b: number, age: number): { value: string; slope: string; truth: Truth } {
  const value = `(exp(-((x-(${a}))^2+(y-(${b}))^2)/(4*(t+${age}+1e-30)))/(t+${age}+1e-30))`;
  return {
    value,
    slope: `(-${value}*((x-(${a}))*nx+(y-(${b}))*ny)/(2*(t+${age}+1e-30)))`,
    truth: (x, y, t) => Math.exp(-((x - a) ** 2 + (y - b) ** 2) / (4 * (t + age))) / (t + age),
  };
}

const [NOTCH, HOLE, OLD] = [pulse(-0.4, -0.3, 0), pulse(0.1, 0.05, 0), pulse(0.3, 0.6, 0.05)];
const shocked: Truth = (x, y, t) => 1 - slabAt(x, t) * slabAt(y, t);

export const KNOWN_FIELDS: Readonly<Record<string, KnownField>> = {
  'a shocked square': {
    sketch: {
      bodies: SQUARE,
      times: [0.002, 0.03],
      conditions: [held('part', 1)],
      probes: { corner: [0.06, 0.04], skin: [0.3, 0.01], edge: [0.37, 0], inside: [0.4, 0.3] },
    },
    truth: shocked,
  },
  'a quarter of it, with two insulated edges, in steel and millimetres': {
    sketch: {
      bodies: { part: [rectangle([2, 3], [2.01, 3.01]), 'steel'] },
      materials: { steel: [40, 4e6] },
      boundaries: { left: { x: 2 }, bottom: { y: 3 }, top: { y: 3.01 } },
      initialTemperature: 800,
      times: [0.5, 4],
      conditions: [held(['left', 'bottom'], 300)],
      probes: { far: [2.01, 3.01], top: [2.003, 3.01], under: [2.003, 3.00995], inside: [2.004, 3.002] },
    },
    truth: (x, y, t) => 800 - 500 * shocked((x - 2) / 0.02, (y - 3) / 0.02, t / 40),
  },
  'walls that are switched on and off': {
    sketch: {
      bodies: SQUARE,
      times: [0.05, 0.06, 0.2],
      conditions: [
        held('part', {
          table: [
            [0, 1],
            [0.05, 1],
            [0.05, 0],
          ],
        }),
      ],
      probes: { skin: [0.5, 0.03], inside: [0.3, 0.4] },
    },
    truth: (x, y, t) => shocked(x, y, t) - (t > 0.05 ? shocked(x, y, t - 0.05) : 0),
  },
  'a sine that dies away': {
    sketch: {
      bodies: SQUARE,
      initialTemperature: 'sin(pi*x)*sin(2*pi*y)',
      boundaries: SIDES,
      times: [0.004, 0.03],
      conditions: [held(Object.keys(SIDES), 0)],
      probes: { inside: [0.4, 0.3], edge: [0.3, 0] },
    },
    truth: (x, y, t) => Math.sin(Math.PI * x) * Math.sin(2 * Math.PI * y) * Math.exp(-5 * Math.PI ** 2 * t),
  },
  'an L with varying wall temperatures': {
    sketch: {
      bodies: { part: [ELL, 'unit'] },
      times: [0.05, 0.3],
      conditions: [held('part', NOTCH.value)],
      probes: { knee: [0.1, 0.1], skin: [-0.3, 0.002], edge: [0, -0.4] },
    },
    truth: NOTCH.truth,
  },
  'set, flux and film edges with an uneven start': {
    sketch: {
      bodies: SQUARE,
      boundaries: SIDES,
      initialTemperature: OLD.value.replaceAll('t+', ''),
      times: [0.02, 0.2],
      conditions: [
        held('left', OLD.value),
        { on: ['bottom', 'right'], type: 'heat-flux', value: OLD.slope },
        { on: 'top', type: 'convection', coefficient: '5+20*x', ambient: `${OLD.value}+${OLD.slope}/(5+20*x)` },
      ],
      probes: { inside: [0.5, 0.5], film: [0.4, 1], corner: [1, 1], flux: [0.2, 0] },
    },
    truth: OLD.truth,
  },
  'outside a round hole with a film': {
    sketch: {
      bodies: { hole: [circle(0.5)] },
      background: 'unit',
      times: [0.05, 1],
      conditions: [{ on: 'hole', type: 'convection', coefficient: 3, ambient: `${HOLE.value}+${HOLE.slope}/3` }],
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
      conditions: [held('hole', HOLE.value), { on: 'part', type: 'heat-flux', value: HOLE.slope }],
      probes: { rim: [0, 0.8], inside: [0.6, 0.2] },
    },
    truth: HOLE.truth,
  },
  'a point source beside walls': {
    sketch: {
      bodies: SQUARE,
      boundaries: { left: { x: 0 }, bottom: { y: 0 } },
      times: [0.01, 0.08],
      sources: [{ type: 'point', at: [0.2, 0.3], value: 4 * Math.PI }],
      conditions: [held('left', 0)],
      probes: { inside: [0.4, 0.2], bottom: [0.25, 0] },
    },
    // Its images are odd in the held wall, and even in the others.
    truth: (x, y, t) =>
      sumOf(range(36), (image) => {
        const [i, j, a, b] = [(image % 3) - 1, (Math.floor(image / 3) % 3) - 1, image % 18 < 9 ? 1 : -1, image < 18 ? 1 : -1];
        return a * (-1) ** i * exponentialIntegral(((x - 2 * i - 0.2 * a) ** 2 + (y - 2 * j - 0.3 * b) ** 2) / (4 * t));
      }),
  },
  'two materials in contact, one of them heated': {
    sketch: {
      bodies: { first: [rectangle([-1, 0], [0, 0.5]), 'unit'], second: [rectangle([0, 0], [1, 0.5]), 'other'] },
      materials: { other: [5, 20] },
      boundaries: { near: { x: -1 }, far: { x: 1 } },
      times: [0.1, 1],
      sources: [{ type: 'volume', body: 'first', value: 1 }],
      conditions: [held('near', 't'), held('far', 0)],
      probes: { first: [-0.1, 0.2], second: [0.05, 0.3], top: [0.1, 0.5] },
    },
    truth: (x, _y, t) => twoLayersAt(x, t),
  },
};

/**
 * Layers from -1 to 0 and from 0 to 1, with conductivities 1 and 5 and diffusivities 1 and 1/4. The first is heated by 1, and its
 * far face follows t; the other's stays at 0. By images, each layer has a train of ramps that start at the interface.
 */
function twoLayersAt(x: number, t: number): number {
  const ramp = (depth: number): number => {
    const z = depth / (2 * Math.sqrt(t));
    return t * ((1 + 2 * z * z) * erfc(z) - (2 * z * Math.exp(-z * z)) / Math.sqrt(Math.PI));
  };
  // With e = exp(-2 sqrt(p)), the interface has (1 + e)^2 / (11 + 2 e + 11 e^2) times the transform of t.
  const shares: number[] = [];
  for (const n of range(10)) shares.push((([1, 2, 1][n] ?? 0) - 2 * (shares[n - 1] ?? 0) - 11 * (shares[n - 2] ?? 0)) / 11);
  const [depth, width] = x < 0 ? [-x, 1] : [2 * x, 2];
  const through = (delay: number): number =>
    sumOf(range(6), (m) => ramp(delay + 2 * m * width + depth) - ramp(delay + 2 * (m + 1) * width - depth));
  return sumOf(shares.entries(), ([n, share]) => share * through(2 * n)) + (x < 0 ? t - through(0) : 0);
}
