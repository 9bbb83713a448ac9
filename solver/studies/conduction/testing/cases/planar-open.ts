/** 2D problems in a background. */
import { type KnownCase, withSettings } from '../audit.ts';
import {
  atProbes,
  circle,
  contact,
  diagonal,
  electric,
  film,
  floating,
  heat,
  heatFlux,
  polyline,
  potential,
  series,
  VACUUM,
} from '../projects.ts';

const { PI, log, sqrt, hypot } = Math;

/** A circle of radius 1/2 in the gradient (3, 0), with u = 300 + 3 x + 3 strength (x - center) / (4 r^2) outside. */
function inGradient(
  name: string,
  property: number | undefined,
  conditions: object[],
  strength: number,
  center = [0, 0],
): KnownCase {
  const offsets = { far: [40, 30], near: [0.4, 0.4], skin: [0.3 * (1 + 1e-7), 0.4 * (1 + 1e-7)] };
  const probes = Object.fromEntries(Object.entries(offsets).map(([key, [x, y]]) => [key, [x + center[0], y + center[1]]]));
  const moment = 0.75 * strength;
  return {
    name,
    uncertainty: 1e-14,
    project: heat(2, {
      background: 2,
      bodies: { round: [circle(0.5, center), property] },
      conditions,
      appliedGradient: [3, 0],
      farValue: 300,
      probes,
      bodyResults: true,
    }),
    truths: {
      ...atProbes(offsets, (x, y) => ({
        temperature: 300 + 3 * (x + center[0]) + (moment * x) / (x * x + y * y),
        temperatureGradient: [3 + (moment * (y * y - x * x)) / hypot(x, y) ** 4, (-2 * moment * x * y) / hypot(x, y) ** 4],
      })),
      'values.dipoleTensor': diagonal(strength / 4, strength / 4),
      'values.heatBalance': 0,
      'bodies.background.peakHeatFlux': 6 * (1 + Math.abs(strength)),
      'boundaries.round.meanTemperature': 300 + 3 * center[0],
      ...(property
        ? { 'bodies.round.meanHeatFlux': [-6 * (1 - strength), 0], 'bodies.round.peakHeatFlux': 6 * (1 - strength) }
        : {}),
    },
  };
}

function ellipse(radii: number[], contrast: number, angle: number): KnownCase {
  const [a, b] = radii;
  const [first, second] = [b, a].map((across) => (-a * b * (contrast - 1)) / (2 * (1 + ((contrast - 1) * across) / (a + b))));
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const mixed = (first - second) * cos * sin;
  return {
    name: `an ellipse of radii ${radii} and contrast ${contrast}`,
    uncertainty: 1e-14,
    project: electric(2, {
      background: 1,
      bodies: { oval: [{ type: 'ellipse', center: [3, 1], radii, rotate: angle }, contrast] },
      appliedGradient: [cos, sin],
      bodyResults: true,
    }),
    truths: {
      'values.dipoleTensor': [
        [first * cos * cos + second * sin * sin, mixed],
        [mixed, first * sin * sin + second * cos * cos],
      ],
      'values.energy': null,
      'bodies.oval.meanElectricField': [cos, sin].map((each) => -each / (1 + ((contrast - 1) * b) / (a + b))),
      'bodies.background.peakElectricField': Math.max(1, contrast) / (1 + ((contrast - 1) * b) / (a + b)),
    },
  };
}

const LINE = { strip: [polyline([-1, 0], [1, 0])] } as const;

export const PLANAR_OPEN: readonly KnownCase[] = [
  inGradient('an inclusion in a gradient', 6, [], -0.5),
  inGradient('an inclusion away from the origin', 6, [], -0.5, [20, -7]),
  withSettings(inGradient('an inclusion of contrast 1e8', 2e8, [], (1 - 1e8) / (1 + 1e8)), { tolerance: 1e-3 }),
  inGradient('an inclusion of contrast 1e-8', 2e-8, [], (1 - 1e-8) / (1 + 1e-8)),
  inGradient('an inclusion like its background', 2, [], 0),
  inGradient('a hole in a gradient', undefined, [], 1, [1, 2]),
  inGradient('a floating conductor in a gradient', undefined, [floating('round')], -1, [1, 2]),
  // The joint lowers the inclusion's conductivity to 1 / (1/6 + 0.25/0.5) = 1.5.
  inGradient('an inclusion behind a joint', 6, [contact('round', 0.25)], 1 / 7),
  ellipse([2, 1], 5, 0.4),
  ellipse([1, 0.01], 100, 1),
  {
    name: 'a grounded wire in a field finds its own far value',
    project: electric(2, {
      background: 1,
      bodies: { wire: [circle(1, [5, 0])] },
      conditions: [potential('wire', 7)],
      appliedGradient: [1, 0],
      probes: { near: [7, 0] },
    }),
    truths: { 'probes.near.potential': 8.5, 'boundaries.wire.charge': 0, 'values.dipoleTensor': null },
  },
  {
    name: 'a cooled pipe in a gradient',
    project: heat(2, {
      background: 1,
      bodies: { pipe: [circle(1)] },
      conditions: [film('pipe', 3, 300)],
      appliedGradient: [1, 0],
      probes: { near: [2, 0] },
    }),
    truths: { 'probes.near.temperature': 301.75, 'boundaries.pipe.maxTemperature': 300.5, 'values.dipoleTensor': null },
  },
  {
    name: 'a crack across a gradient',
    project: heat(2, {
      background: 1,
      bodies: LINE,
      appliedGradient: [0, 1],
      farValue: 10,
      probes: { above: [0, 0.5], tip: [1, 0], ahead: [1.001, 0] },
      bodyResults: true,
    }),
    warning: /infinite/,
    uncertainty: 1e-12,
    truths: {
      'probes.above.temperature': 10 + sqrt(1.25),
      'probes.tip.temperature': 10,
      'probes.tip.heatFlux': null,
      'probes.ahead.heatFlux': [0, -1.001 / sqrt(1.001 ** 2 - 1)],
      'values.dipoleTensor': diagonal(0, 0.5),
      'boundaries.strip.maxTemperature': 11,
      'boundaries.strip.meanTemperature': 10,
      'bodies.background.peakHeatFlux': null,
    },
  },
  {
    name: 'a floating strip along a field',
    project: electric(2, {
      background: 1,
      bodies: LINE,
      conditions: [floating('strip')],
      appliedGradient: [1, 0],
      probes: { ahead: [2, 0], on: [0.6, 0] },
    }),
    truths: {
      'probes.ahead.potential': sqrt(3),
      'probes.on.potential': 0,
      'values.dipoleTensor': diagonal(-0.5, 0),
      'boundaries.strip.charge': 0,
    },
  },
  {
    name: 'a pipe with a net flow',
    project: heat(2, {
      background: 1,
      bodies: { pipe: [circle(0.1)] },
      conditions: [heatFlux('pipe', 10)],
      farValue: 300,
      probes: { near: [0.5, 0] },
    }),
    warning: /logarithm/,
    truths: { 'probes.near.temperature': 300 - log(0.5), 'probes.near.heatFlux': [2, 0], 'boundaries.pipe.heatFlow': 2 * PI },
  },
  {
    // In the coordinates x/2, y the hole is a unit circle.
    name: 'a hole in an anisotropic background',
    project: heat(2, {
      background: diagonal(4, 1),
      bodies: { hole: [{ type: 'ellipse', center: [0, 0], radii: [2, 1] }] },
      appliedGradient: [1, 0],
      farValue: 300,
      probes: { near: [4, 0] },
    }),
    truths: { 'probes.near.temperature': 305, 'boundaries.hole.maxTemperature': 304 },
  },
  {
    name: 'an anisotropic inclusion',
    project: electric(2, {
      background: 1,
      bodies: { round: [circle(1), diagonal(3, 9)] },
      appliedGradient: [1, 1],
      probes: { inside: [0.2, 0.1] },
    }),
    truths: { 'values.dipoleTensor': diagonal(-0.5, -0.8), 'probes.inside.electricField': [-0.5, -0.2] },
  },
  {
    // Two touching conductors of radius 1 have the moments zeta(2) across and 2 zeta(2) along their line.
    name: 'two floating circles that touch',
    project: electric(2, {
      background: 1,
      bodies: { left: [circle(1, [-1, 0])], right: [circle(1, [1, 0])] },
      conditions: [floating('left'), floating('right')],
      appliedGradient: [1, 0],
      tolerance: 1e-4,
    }),
    truths: { 'values.dipoleTensor': diagonal(-(PI ** 2) / 3, -(PI ** 2) / 6) },
  },
  {
    // By images: with b = 1/2 the contrast factor, the moments are -2 times the dilogarithm of b, and of -b.
    name: 'two inclusions that touch',
    uncertainty: 1e-14,
    project: electric(2, {
      background: 1,
      bodies: { left: [circle(1, [-1, 0]), 3], right: [circle(1, [1, 0]), 3] },
      appliedGradient: [1, 0],
      tolerance: 1e-4,
    }),
    truths: {
      'values.dipoleTensor': diagonal(-2 * series(60, (n) => 0.5 ** n / n ** 2), 2 * series(60, (n) => (-0.5) ** n / n ** 2)),
    },
  },
  {
    name: 'a background with no bodies but a mark, and opposite charges',
    project: electric(2, {
      background: 1,
      bodies: { same: [circle(0.2), 1] },
      probes: { near: [2, 0] },
      sources: [
        { type: 'point', at: [1, 0], value: 2 * PI * VACUUM },
        { type: 'point', at: [-100, 0], value: -2 * PI * VACUUM },
      ],
    }),
    truths: { 'probes.near.potential': log(102), 'boundaries.same.meanPotential': log(100) },
  },
];
