/** Shapes, conditions and exact fields from which the known cases are made. */
import { range, sumOf } from '../../../../numerics/arrays.ts';
import { gaussRule } from '../../../../numerics/gauss.ts';
import { rectangle } from '../../plane/testing.ts';
import type { Sketch, Truths } from '../../testing/sketches.ts';

export type Place = readonly [number, number];

export interface KnownCase {
  readonly sketch: Sketch;
  /** By their paths in the result. */
  readonly truths: Truths;
}

/** The temperature, and the heat flux if it is to be checked. */
export type Exact = (x: number, y: number, t: number) => readonly number[];

export function known(
  sketch: Sketch & { times: number[] },
  probes: readonly Place[],
  exact: Exact,
  more: (t: number) => Truths = () => ({}),
): KnownCase {
  const entries = sketch.times.flatMap((t, step) => {
    const own = probes.flatMap(([x, y], probe) => {
      const [temperature, ...flux] = exact(x, y, t);
      return [[`probes.p${probe}.temperature`, temperature], ...(flux.length > 0 ? [[`probes.p${probe}.heatFlux`, flux]] : [])];
    });
    return [...own, ...Object.entries(more(t))].map(([path, value]) => [`steps.${step}.${path}`, value]);
  });
  return {
    sketch: { ...sketch, probes: Object.fromEntries(probes.map((at, probe) => [`p${probe}`, at])) },
    truths: Object.fromEntries(entries),
  };
}

export const SKEW = [
  [2, 1],
  [1, 1],
];
export const SQUARE = rectangle([0, 0], [1, 1]);

export function integral(integrand: (t: number) => number, from: number, to: number, parts = 40): number {
  const { nodes, weights } = gaussRule(12);
  return sumOf(range(parts), (part) =>
    sumOf(
      range(12),
      (node) => (weights[node] * (to - from) * integrand(from + ((to - from) * (part + nodes[node])) / parts)) / parts,
    ),
  );
}

/** A pulse at (-0.6, -0.5) at the start, which lies outside the shapes that use it. */
export const PULSE = 'exp(-((x + 0.6)^2 + (y + 0.5)^2)/(4*t))/t';
export const PULSE_SLOPE = `-${PULSE}*((x + 0.6)*nx + (y + 0.5)*ny)/(2*t)`;
export const started = (formula: string): string => `t > 0 ? ${formula} : 0`;
export const pulse: Exact = (x, y, t) =>
  [1, (x + 0.6) / (2 * t), (y + 0.5) / (2 * t)].map(
    (factor) => (factor * Math.exp(-((x + 0.6) ** 2 + (y + 0.5) ** 2) / (4 * t))) / t,
  );

/** Note 001's field, for a diffusivity of 1/2. */
export const WAVE = 'exp(-2.5*t)*cos(2*x)*sin(y) + x^2 + t';
export const WAVE_SLOPE = '(nx*(2*x - 2*exp(-2.5*t)*sin(2*x)*sin(y)) + ny*exp(-2.5*t)*cos(2*x)*cos(y))';
export const wave: Exact = (x, y, t) => {
  const decay = Math.exp(-2.5 * t);
  return [
    decay * Math.cos(2 * x) * Math.sin(y) + x * x + t,
    2 * decay * Math.sin(2 * x) * Math.sin(y) - 2 * x,
    -decay * Math.cos(2 * x) * Math.cos(y),
  ];
};
export const WAVY = { materials: { slow: [1, 2] as const }, initialTemperature: 'cos(2*x)*sin(y) + x^2' };
export const OVAL = { type: 'ellipse', center: ['0.5*t', 0], radii: ['1 + 0.3*t', '0.7 - 0.1*t'], rotate: 't' };
