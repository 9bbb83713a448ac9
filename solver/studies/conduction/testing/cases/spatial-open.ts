/** 3D bodies in an applied gradient. */
import { coarseAndSlow, type KnownCase } from '../audit.ts';
import { atProbes, contact, diagonal, disc, electric, floating, heat, series, sphere, VACUUM } from '../projects.ts';

const { PI, sqrt, hypot } = Math;

const ellipsoid = (radii: number[]): object => ({ type: 'ellipsoid', center: [0, 0, 0], radii });

/** A sphere of radius 1/2 in the gradient (0, 0, 3), with u = 300 + 3 z + 3 strength (z - center) / (8 r^3) outside. */
function inGradient(
  name: string,
  property: number | undefined,
  conditions: object[],
  strength: number,
  center = [0, 0, 0],
): KnownCase {
  const offsets = { far: [40, 30, 5], near: [0.4, 0.1, 0.4], skin: [0.3 * (1 + 1e-5), 0, 0.4 * (1 + 1e-5)] };
  const probes = Object.fromEntries(
    Object.entries(offsets).map(([key, offset]) => [key, offset.map((each, axis) => each + center[axis])]),
  );
  return {
    name,
    project: heat(3, {
      background: 2,
      bodies: { ball: [sphere(0.5, center), property] },
      conditions,
      appliedGradient: [0, 0, 3],
      farValue: 300,
      probes,
      bodyResults: true,
    }),
    truths: {
      ...atProbes(offsets, (x, y, z) => {
        const [r, dipole] = [hypot(x, y, z), (3 * strength) / 8 / hypot(x, y, z) ** 3];
        const radial = (-3 * dipole * z) / r ** 2;
        return {
          temperature: 300 + 3 * (z + center[2]) + dipole * z,
          temperatureGradient: [radial * x, radial * y, 3 + dipole + radial * z],
        };
      }),
      'values.dipoleTensor': diagonal(strength / 8, strength / 8, strength / 8),
      'boundaries.ball.meanTemperature': 300 + 3 * center[2],
      'bodies.background.peakHeatFlux': 6 * Math.max(1 + strength, 1 - 2 * strength),
      ...(property ? { 'bodies.ball.meanHeatFlux': [0, 0, -6 * (1 - 2 * strength)] } : {}),
    },
  };
}

/** Over s from 0 to infinity, by the trapezoidal rule in log(s). */
const overHalfLine = (integrand: (s: number) => number): number =>
  series(1200, (step) => 0.1 * Math.exp(0.1 * step - 50) * integrand(Math.exp(0.1 * step - 50)));
const rootOf = (radii: number[], s: number): number => sqrt(radii.reduce((product, radius) => product * (s + radius ** 2), 1));

function ellipsoidInField(radii: number[], contrast: number, isSlow = false): KnownCase {
  const product = radii[0] * radii[1] * radii[2];
  const inner = radii.map(
    (radius) => 1 / (1 + (contrast - 1) * (product / 2) * overHalfLine((s) => 1 / ((s + radius ** 2) * rootOf(radii, s)))),
  );
  return {
    name: `an ellipsoid of radii ${radii} and contrast ${contrast}`,
    isSlow,
    uncertainty: 1e-13,
    project: electric(3, {
      background: 1,
      bodies: { oval: [ellipsoid(radii), contrast] },
      appliedGradient: [1, 1, 1],
      probes: { inside: [0, 0, 0] },
    }),
    truths: {
      'values.dipoleTensor': diagonal(...inner.map((each) => (-product * (contrast - 1) * each) / 3)),
      'probes.inside.electricField': inner.map((each) => -each),
    },
  };
}

export const SPATIAL_OPEN: readonly KnownCase[] = [
  ...[
    inGradient('a ball in a gradient', 6, [], -0.4, [20, -7, 3]),
    inGradient('a cavity in a gradient', undefined, [], 0.5),
    inGradient('a ball behind a joint', 6, [contact('ball', 0.25)], 1 / 11),
  ].flatMap(coarseAndSlow),
  {
    name: 'a ball of contrast 1e8',
    project: heat(3, {
      background: 1,
      bodies: { ball: [sphere(1), 1e8] },
      appliedGradient: [0, 0, 1],
      farValue: 300,
      probes: { near: [0, 0, 2] },
    }),
    truths: { 'probes.near.temperature': 302 - (1e8 - 1) / (1e8 + 2) / 4 },
  },
  inGradient('a floating ball in a gradient', undefined, [floating('ball')], -1, [1, 2, 3]),
  ellipsoidInField([1, 0.7, 0.4], 5),
  ellipsoidInField([1, 0.1, 0.1], 100, true),
  ellipsoidInField([1, 1, 0.05], 0.01, true),
  {
    name: 'a crack across a gradient in space',
    warning: /infinite/,
    project: heat(3, {
      background: 1,
      bodies: { crack: [disc(1)] },
      appliedGradient: [0, 0, 1],
      farValue: 10,
      probes: { above: [0, 0, 1], rim: [1, 0, 0] },
      bodyResults: true,
    }),
    truths: {
      'values.dipoleTensor': diagonal(0, 0, 2 / (3 * PI)),
      'probes.above.temperature': 10.5 + 2 / PI,
      'probes.rim.temperature': 10,
      'probes.rim.heatFlux': null,
      'boundaries.crack.maxTemperature': 10 + 2 / PI,
      'bodies.background.peakHeatFlux': null,
    },
  },
  {
    name: 'a floating disc along a field',
    project: electric(3, {
      background: 1,
      bodies: { metal: [disc(1)] },
      conditions: [floating('metal', { charge: 8 * VACUUM })],
      appliedGradient: [1, 0, 0],
      farValue: 5,
    }),
    truths: { 'values.dipoleTensor': diagonal(-4 / (3 * PI), -4 / (3 * PI), 0), 'boundaries.metal.meanPotential': 6 },
  },
];
