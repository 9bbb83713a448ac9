/** Seeded random models with no corner: a slender ellipse close to circles of other sizes. They have no closed form. */
import { Random } from '../../../model/random.ts';
import { circle, electric, film, heat, heatFlux, potential, temperature } from './projects.ts';

export function smoothBodies(seed: number, tolerance: number): object {
  const random = new Random(7000 + seed);
  const power = (low: number, high: number): number => 10 ** random.between(low, high);
  const [gap, width, radius] = [power(-3, 0.3), power(-1.3, 0), power(-1, 0.3)];
  // On a symmetric cell every second degree does nothing.
  const angle = seed % 3 === 0 || width < 0.5 ? 0 : random.between(0, 1.5);
  const oval = { type: 'ellipse', center: [0, 0], radii: [1, width] };
  const round = circle(radius, [(1 + gap + radius) * Math.cos(angle), (1 + gap + radius) * Math.sin(angle)]);
  const conditions = [potential('round', 1), potential('other', 0)];
  switch (seed % 4) {
    case 0:
      return electric(2, { background: 1, bodies: { other: [oval], round: [round] }, conditions, terminals: ['round'], tolerance });
    case 1: {
      const bodies = { oval: [oval, power(-2, 2)], round: [round, power(-2, 2)] } as const;
      return heat(2, { background: 1, bodies, appliedGradient: [1, angle], farValue: 300, bodyResults: seed % 8 === 1, tolerance });
    }
    case 2:
      return heat(2, {
        bodies: { rim: [circle(1 + gap + 2 * radius + power(-2, 0.3)), 1], oval: [oval, power(-2, 2)], round: [round] },
        conditions: [film('rim', power(-1, 2), 300), random.pick([temperature('round', 400), heatFlux('round', 10)])],
        sources: seed % 8 === 2 ? [{ type: 'volume', body: 'oval', value: 100 }] : [],
        tolerance,
      });
    default: {
      const bodies = { oval: [oval, power(0, 2)], round: [round], other: [circle(0.5, [-1.5 - power(-2, 0), 0])] } as const;
      return electric(2, { background: 1, bodies, conditions, tolerance });
    }
  }
}
