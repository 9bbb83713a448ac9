/** The radial rule: Gauss panels, broken at radial jumps, corners and tangent circles. At those last, r is quadratic in t. */
import { clamp, lastAtOrBelow, range } from '../../../numerics/arrays.ts';
import { gaussRule } from '../../../numerics/gauss.ts';
import { type Annulus, mergedBreaks } from './annulus.ts';
import { HEAVY, type RadialBreak } from './branches.ts';

/** Plain JSON. Its nodes are the Gauss points of t from 0 to 1. */
export interface Panel {
  readonly from: number;
  readonly to: number;
  /** 1 where r is quadratic in t at the inner end, 2 at the outer, 3 at both. */
  readonly bends: number;
  readonly count: number;
  /** The number of its first node, among all. */
  readonly first: number;
}

const QUARTER = Math.PI / 2;

export function radiusOn({ from, to, bends }: Panel, t: number): number {
  return from + (to - from) * [t, t * t, t * (2 - t), Math.sin(QUARTER * t) ** 2][bends];
}

/** r dr/dt. */
export function measureOn(panel: Panel, t: number): number {
  return radiusOn(panel, t) * (panel.to - panel.from) * [1, 2 * t, 2 - 2 * t, QUARTER * Math.sin(Math.PI * t)][panel.bends];
}

export function placeOn({ from, to, bends }: Panel, radius: number): number {
  const share = clamp((radius - from) / (to - from), 0, 1);
  return [share, Math.sqrt(share), 1 - Math.sqrt(1 - share), Math.asin(Math.sqrt(share)) / QUARTER][bends];
}

export const nodeCountOf = (panels: readonly Panel[]): number => panels.at(-1)!.first + panels.at(-1)!.count;

export interface Resolution {
  /** The highest angular order. */
  readonly modes: number;
  /** Multiplies the radial nodes. */
  readonly density: number;
  /** True of the rule that the usual one is held against: the same panels, with fewer nodes. */
  readonly isReduced?: boolean;
}

const MOST_NODES = 16;
/** The phase through which the highest mode may turn along an outline within one panel. That mode needs no more than a digit. */
const MODE_PHASE = 22;
/** A panel with a bent end is this much shorter. */
const BENT_SHARE = 0.65;
const LEAST_BREAKS = 30;

/** The modes of a line source have a kink at its radius, and fall as powers of r from there. */
function sourceBreaks({ inner, outer }: Annulus, radii: readonly number[], accuracy: number): RadialBreak[] {
  return radii.flatMap((source) => {
    const start = Math.max(source, 0.5 * Math.sqrt(accuracy) * outer);
    const steps = range(Math.max(0, Math.ceil(Math.log(outer / start) / Math.log(4)) - 1)).map((step) => start * 4 ** (step + 1));
    return [start, ...steps]
      .filter((radius) => radius > inner + 1e-9 * outer && radius < (1 - 1e-9) * outer)
      .map((radius) => ({ radius, weight: HEAVY }));
  });
}

/** `sources` are the radii of line sources. */
export function panelsOf(
  annulus: Annulus,
  sources: readonly number[],
  accuracy: number,
  { modes, density, isReduced }: Resolution,
): Panel[] {
  const wavePhase = (4 * MOST_NODES * Math.min(accuracy, 1e-4) ** (1 / MOST_NODES)) / Math.E;
  const radii = annulus.stations.map(({ radius }) => radius);
  const loads = annulus.stations.map(
    ({ phase, travel }) => density * Math.hypot(phase / wavePhase, (modes * travel) / (annulus.outer * MODE_PHASE)),
  );
  const along = (from: readonly number[], to: readonly number[], value: number): number => {
    const index = Math.min(lastAtOrBelow(from, value), from.length - 2);
    return to[index] + ((to[index + 1] - to[index]) * (value - from[index])) / (from[index + 1] - from[index] || 1);
  };
  const all = mergedBreaks([...annulus.breaks, ...sourceBreaks(annulus, sources, accuracy)]);
  const ranked = all.toSorted((a, b) => b.weight - a.weight);
  const most = Math.max(LEAST_BREAKS * density, 1.5 * loads.at(-1)!);
  const breaks = ranked.filter(({ weight }, rank) => rank < most || weight >= HEAVY).sort((a, b) => a.radius - b.radius);
  const panels: Panel[] = [];
  for (let index = 1, first = 0; index < breaks.length; index++) {
    const [low, high] = [breaks[index - 1], breaks[index]];
    const [start, end] = [low, high].map(({ radius }) => along(radii, loads, radius));
    const [shortIn, shortOut] = [low.isRootAbove, high.isRootBelow].map((isRoot) => (isRoot ? 1 - BENT_SHARE : 0));
    // Even where no wave asks for it, a long panel is split as the rule grows denser.
    const load =
      Math.max(end - start, density * Math.min(0.9, (2 * (high.radius - low.radius)) / annulus.outer)) +
      (end - start > 0.5 ? shortIn + shortOut : 0);
    const count = Math.ceil(load);
    const cut = (part: number): number =>
      part === 0
        ? low.radius
        : part === count
          ? high.radius
          : along(loads, radii, start + ((end - start) * (part - shortIn)) / (count - shortIn - shortOut));
    for (let part = 0; part < count; part++) {
      const bends = Number(part === 0 && shortIn > 0) + 2 * Number(part === count - 1 && shortOut > 0);
      const least = 4 + density - Math.log10(accuracy) / 3;
      const whole = Math.min(MOST_NODES, Math.ceil(least + (bends ? 3 : 0) + (MOST_NODES - least) * Math.sqrt(load / count)));
      const nodes = isReduced ? whole - Math.max(2, Math.round(whole / 6)) : whole;
      panels.push({ from: cut(part), to: cut(part + 1), bends, count: nodes, first });
      first += nodes;
    }
  }
  return panels;
}

/**
 * Undefined where the medium is smooth in the panel, and is taken at its nodes. Otherwise a rule in t that heeds every break,
 * by which the medium is projected on the panel's polynomials.
 */
export function compositeRule({ breaks }: Annulus, panel: Panel): { places: number[]; weights: number[] } | undefined {
  const { from, to, count } = panel;
  const [inside, reach] = [breaks.filter(({ radius }) => radius > from && radius < to), 0.15 * (to - from)];
  const isNearRoot = breaks.some(
    ({ radius, isRootAbove, isRootBelow }) =>
      (isRootAbove && radius < from && radius > from - reach) || (isRootBelow && radius > to && radius < to + reach),
  );
  if (inside.length === 0 && !isNearRoot) return undefined;
  const stops = [0, ...inside.map(({ radius }) => placeOn(panel, radius)), 1];
  const rule = { places: [] as number[], weights: [] as number[] };
  for (let index = 1; index < stops.length; index++) {
    const span = stops[index] - stops[index - 1];
    const { nodes, weights } = gaussRule(Math.ceil(count * (0.3 + 2 * span)));
    nodes.forEach((node, point) => {
      rule.places.push(stops[index - 1] + span * node * node * (3 - 2 * node));
      rule.weights.push(span * 6 * node * (1 - node) * weights[point]);
    });
  }
  return rule;
}
