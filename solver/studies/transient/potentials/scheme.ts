/** The layers of all regions at one resolution, and the tables that their polynomials need. */
import { range } from '../../../numerics/arrays.ts';
import { gaussRule, legendre, legendreWeights } from '../../../numerics/gauss.ts';
import { Lagrange, radauNodes } from '../../../numerics/polynomials.ts';
import { inverse, transposed } from '../../../numerics/small-matrix.ts';
import type { Isotropy } from '../common/isotropy.ts';
import type { FreeField } from '../plane/free-field.ts';
import { ON_WALL, type PlaneProblem } from '../plane/problem.ts';
import type { Watch } from '../plane/supplies.ts';
import { pathInView, pointInView } from '../plane/view.ts';
import type { Medium } from './field.ts';
import { Layers, type Side } from './layers.ts';
import { originOf, type Panel } from './panels.ts';
import { WallOperators } from './wall-operator.ts';

export interface Resolution {
  readonly panels: readonly Panel[];
  /** Gauss nodes on a panel. */
  readonly order: number;
  /** Radau nodes in a step. */
  readonly stages: number;
  /** For each region: quadrature and transforms are good to exp(-exponent). */
  readonly exponents: readonly number[];
  readonly lagNodes?: number;
}

export interface PanelSide extends Side {
  readonly panel: Panel;
}

export interface Zone {
  readonly index: number;
  readonly conductivity: number;
  readonly capacity: number;
  readonly medium: Medium;
  readonly sides: readonly PanelSide[];
  readonly operators: WallOperators;
  /** The number of its first unknown. They run by time, then by side, then by node, and each has its equation. */
  readonly first: number;
  /** The nodes on its walls. */
  readonly nodeCount: number;
  /** The free field at those nodes, kept while they stay. */
  readonly watches: WeakMap<Float64Array, Watch>;
}

export interface Scheme extends Resolution {
  readonly plane: PlaneProblem;
  readonly zones: readonly Zone[];
  /** Of one step, without the levels of floating walls. */
  readonly unknowns: number;
  readonly timeBasis: Lagrange;
  /** From a panel's values at its nodes to its powers: by power, then by node. */
  readonly toPowers: Float64Array;
  /** The rows that give the last Legendre coefficient in time, and the last two along a panel. */
  readonly timeTail: readonly number[];
  readonly spaceTails: readonly Float64Array[];
}

/** Points are read with this much more exponent: they are few, and a gradient near a wall is a difference of large terms. */
const READING = 4;

function sidesIn(panels: readonly Panel[], region: number, isotropy: Isotropy | undefined): PanelSide[] {
  const walls = panels.flatMap((panel) => {
    const { wall, path, corners } = panel;
    if (wall?.back !== region && wall?.front !== region) return [];
    return [
      { panel, path, corners, law: wall.law, face: wall.face, sign: Number(wall.back === region) - Number(wall.front === region) },
    ];
  });
  const heaters = panels.filter(({ heater }) => heater?.region === region);
  const sides = [...walls, ...heaters.map((panel) => ({ panel, path: panel.path, corners: panel.corners, sign: 0 }))];
  return sides.map((side) => ({ ...side, path: pathInView(isotropy, side.path) }));
}

export function mediumOf(
  plane: PlaneProblem,
  region: number,
  sides: readonly Side[],
  free: FreeField,
  settings: Pick<Resolution, 'order' | 'lagNodes'> & { exponent: number; clearance: number },
): Medium {
  const { diffusivity, isotropy } = plane.regions[region];
  const stretch = isotropy?.stretch ?? 1;
  const layers = new Layers(sides, settings.order, diffusivity, settings.exponent, settings.clearance / stretch);
  return {
    layers,
    free,
    isotropy,
    origin: pointInView(isotropy, originOf(plane)),
    touch: ON_WALL * plane.size * stretch,
    lagNodes: settings.lagNodes,
  };
}

export function schemeOf(plane: PlaneProblem, resolution: Resolution, frees: readonly FreeField[], youngest: number): Scheme {
  const { panels, order, stages } = resolution;
  let unknowns = 0;
  const zones = plane.regions.map(({ conductivity, capacity, isotropy }, index): Zone => {
    const sides = sidesIn(panels, index, isotropy);
    const mediumTo = (exponent: number): Medium =>
      mediumOf(plane, index, sides, frees[index], { ...resolution, exponent, clearance: plane.clearance() });
    const [medium, operators] = [
      mediumTo(resolution.exponents[index] + READING),
      new WallOperators(mediumTo(resolution.exponents[index]), youngest, plane.end),
    ];
    const [first, nodeCount] = [unknowns, order * operators.wallCount];
    unknowns += stages * nodeCount;
    return { index, conductivity, capacity, medium, sides, operators, first, nodeCount, watches: new WeakMap() };
  });
  const { nodes } = gaussRule(order);
  const spaceBasis = new Lagrange(nodes.map((node) => 2 * node - 1));
  const powers = range(order).map((node) => [...spaceBasis.powersOf(range(order).map((other) => Number(other === node)))]);
  return {
    ...resolution,
    plane,
    zones,
    unknowns,
    timeBasis: new Lagrange(radauNodes(stages)),
    toPowers: Float64Array.from(transposed(powers).flat()),
    timeTail: inverse(radauNodes(stages).map((node) => [...legendre(stages - 1, 2 * node - 1)])).at(-1)!,
    spaceTails: [order - 1, order - 2].map((degree) => legendreWeights(order, degree)),
  };
}
