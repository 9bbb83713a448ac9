/** Problems whose fields are singular at a corner, an edge or a change of condition. */
import type { KnownCase } from '../audit.ts';
import { atProbes, block, heat, type Point, polygon, polyline, temperature, under } from '../projects.ts';

const { PI, sin, cos, hypot, atan2 } = Math;

/**
 * A sector of the unit disc, or in 3D a prism on it, with u = r^exponent sin(exponent angle). Its first side is at 0,
 * and its second is too, or else insulated.
 */
export function sector(dimension: 2 | 3, degrees: number, isMixed: boolean, tolerance: number): KnownCase {
  const opening = (degrees * PI) / 180;
  const exponent = (isMixed ? 0.5 : 1) * (PI / opening);
  const at = (radius: number, angle: number, height = 0.3): Point =>
    [radius * cos(angle), radius * sin(angle), height].slice(0, dimension);
  const profile = {
    type: 'polygon',
    points: [
      [0, 0],
      [1, 0],
      [cos(opening), sin(opening)],
    ],
    bulges: [0, Math.tan(opening / 4), 0],
  };
  const flatSide = (angle: number): object => {
    const [min, max] = [Math.min, Math.max].map((pick, end) => at(1, angle, end).map((each) => pick(0, each)));
    return { box: { min, max } };
  };
  const probes = { middle: at(0.5, opening / 3), near: at(0.01, opening / 2) };
  const formula = `sin(${exponent}*(atan2(y*cos(${opening / 2}) - x*sin(${opening / 2}), x*cos(${opening / 2}) + y*sin(${opening / 2})) + ${opening / 2}))`;
  const flat = { first: flatSide(0), second: flatSide(opening), ...(dimension === 3 ? { ends: [{ z: 0 }, { z: 1 }] } : {}) };
  return {
    name: `a ${dimension}D sector of ${degrees} degrees${isMixed ? ', with one side insulated,' : ''} at ${tolerance}`,
    uncertainty: 1e-14,
    project: heat(dimension, {
      bodies: { sector: [dimension === 2 ? profile : { type: 'extrude', profile, height: 1 }, 1] },
      boundaries: { ...flat, arc: { body: 'sector', except: Object.keys(flat) } },
      conditions: [temperature('arc', formula), temperature('first', 0), ...(isMixed ? [] : [temperature('second', 0)])],
      probes: { ...probes, apex: at(0, 0) },
      tolerance,
    }),
    truths: {
      ...atProbes(probes, (x, y) => {
        const [radius, angle] = [hypot(x, y), (atan2(y, x) + 2 * PI) % (2 * PI)];
        const gradient = [sin((exponent - 1) * angle), cos((exponent - 1) * angle), 0].map(
          (each) => each * exponent * radius ** (exponent - 1),
        );
        return { temperature: radius ** exponent * sin(exponent * angle), temperatureGradient: gradient.slice(0, dimension) };
      }),
      'probes.apex.temperature': 0,
      ...under('boundaries', {
        'first.heatFlow': -1,
        'arc.heatFlow': isMixed ? 1 : 2,
        'second.meanTemperature': isMixed ? 1 / (1 + exponent) : 0,
      }),
    },
  };
}

/** Three unit squares, insulated at the re-entrant corner, with u = r^(2/3) cos(2 angle / 3). */
export function lShape(tolerance: number): KnownCase {
  const probes = { corner: [0, 0], side: [0.25, 0], inside: [-0.5, 0.5] };
  return {
    name: `an L at ${tolerance}`,
    warning: /infinite/,
    allowed: { K: 2.2 * tolerance },
    project: heat(2, {
      bodies: { plate: [polygon([0, 0], [1, 0], [1, 1], [-1, 1], [-1, -1], [0, -1]), 1] },
      boundaries: { outer: [{ x: 1 }, { x: -1 }, { y: 1 }, { y: -1 }], inner: { y: 0 } },
      conditions: [temperature('outer', 'hypot(x, y)^(2/3)*sin(2/3*atan2(x + y, y - x))')],
      probes,
      tolerance,
      bodyResults: true,
    }),
    truths: {
      ...under('probes', { 'corner.temperature': 0, 'side.temperature': 0.25 ** (2 / 3), 'inside.temperature': 0 }),
      'boundaries.inner.meanTemperature': 0.6,
      'boundaries.inner.minTemperature': 0,
      'bodies.plate.peakHeatFlux': null,
      'bodies.plate.meanTemperature': 0,
    },
  };
}

/** The first coefficients of r^(n + 1/2) cos((n + 1/2) angle), by Rosser and Papamichael (1975). Three serve within r = 1e-3. */
const MOTZ = [401.1624537452, 87.6559201951, 17.2379150794];

export function motz(tolerance: number): KnownCase {
  const probes = { ahead: [1e-3, 0], above: [0, 5e-4] };
  return {
    name: `the problem of Motz at ${tolerance}`,
    uncertainty: 1e-10,
    allowed: { K: 501 * tolerance },
    project: heat(2, {
      bodies: { plate: [block([-1, 0], [1, 1]), 1], patch: [polyline([-1, 0], [0, 0])] },
      boundaries: { hot: { x: 1 } },
      conditions: [temperature('patch', 0), temperature('hot', 500)],
      probes,
      tolerance,
    }),
    truths: atProbes(probes, (x, y) => ({
      temperature: MOTZ.reduce(
        (sum, coefficient, n) => sum + coefficient * hypot(x, y) ** (n + 0.5) * cos((n + 0.5) * atan2(y, x)),
        0,
      ),
    })),
  };
}

export const CORNERS: readonly KnownCase[] = [
  ...[1e-2, 1e-5, 1e-8].flatMap((tolerance) => [
    lShape(tolerance),
    motz(tolerance),
    sector(2, 300, true, tolerance),
    sector(2, 200, false, tolerance),
  ]),
  sector(2, 10, false, 1e-6),
  sector(2, 100, true, 1e-6),
  sector(2, 359, false, 1e-6),
  sector(3, 270, false, 1e-2),
  { ...sector(3, 270, true, 1e-3), isSlow: true },
];
