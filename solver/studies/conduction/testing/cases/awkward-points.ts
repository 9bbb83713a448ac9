/** Probes and peaks in awkward places. */
import { type KnownCase } from '../audit.ts';
import {
  atProbes,
  circle,
  electric,
  floating,
  heat,
  polygon,
  polyline,
  potential,
  sphere,
  temperature,
  under,
} from '../projects.ts';
import { ENDS, SQUARE, square } from './blocks.ts';

/** A point just outside the material was meant to lie on it, and may take the value of the nearest point that does. */
function nearTheSurface(dimension: 2 | 3): KnownCase {
  const offsets = [-1e-6, -1e-8, -1e-10, 1e-10, 1e-8, 1e-6];
  const probes = Object.fromEntries(
    offsets.map((offset, index) => [`near${index}`, [0.6 * (1 + offset), 0.8 * (1 + offset), 0].slice(0, dimension)]),
  );
  return {
    name: `probes just inside and outside a round body in ${dimension}D`,
    uncertainty: 1e-6,
    project: heat(dimension, {
      bodies: { ball: [dimension === 2 ? circle(1) : sphere(1), 1] },
      conditions: [temperature('ball', '1 + x')],
      probes,
      tolerance: 1e-2,
    }),
    truths: atProbes(probes, (x) => ({ temperature: 1 + x, temperatureGradient: [1, 0, 0].slice(0, dimension) })),
  };
}

export const AWKWARD_POINTS: readonly KnownCase[] = [
  nearTheSurface(2),
  nearTheSurface(3),
  {
    name: 'probes where a face runs on smoothly',
    project: heat(2, {
      bodies: { plate: [{ ...polygon([0, 0], [0.5, 0], [1, 0], [1, 1], [0, 1]), bulges: [0, 0, 1, 0, 0] }, 2] },
      conditions: [temperature('plate', 'x*y')],
      probes: { straight: [0.5, 0], tangent: [1, 1], seam: [1.5, 0.5], rounded: [1.3535534, 0.8535534] },
    }),
    uncertainty: 1e-7,
    truths: under('probes', {
      'straight.temperatureGradient': [0, 0.5],
      'tangent.temperature': 1,
      'seam.temperatureGradient': [0.5, 1.5],
      'rounded.temperature': 1.3535534 * 0.8535534,
    }),
  },
  {
    name: 'a probe on a floating line right across',
    project: square({
      bodies: { plate: [SQUARE, 2], cut: [polyline([0.4, 0], [0.4, 1])] },
      conditions: [...ENDS, floating('cut')],
      probes: { on: [0.4, 0.3] },
    }),
    truths: under('probes.on', { temperature: 360, heatFlux: [200, 0] }),
  },
  {
    name: 'a probe a million radii away',
    project: electric(3, {
      background: 1,
      bodies: { ball: [sphere(1)] },
      conditions: [potential('ball', 1)],
      probes: { far: [0, 1e6, 0] },
    }),
    truths: under('probes.far', { potential: 1e-6, electricField: [0, 1e-12, 0] }),
  },
  {
    name: 'the place of a peak',
    project: electric(2, {
      bodies: { filling: [circle(1), 1], core: [circle(0.25, [0.3, 0.4])] },
      conditions: [potential('filling', 0), potential('core', 1)],
      bodyResults: true,
    }),
    truths: { 'bodies.filling.peakAt': [0.45, 0.6] },
  },
];
