/**
 * One straight axis of a patch. Its cells shrink towards walls and holes that need it. Beyond an absorbing end they grow
 * geometrically: waves slow down and shorten there, in cells, until the filter takes them. That layer reaches so far that nothing
 * comes back from its end within the run, so its only echo is an error of the grid, which falls and is measured with the rest.
 */
import { clamp, lastAtOrBelow, leastOf, range } from '../../../../numerics/arrays.ts';
import type { Side } from '../domain/domain.ts';
import { fastLength, LONGEST_DENSE } from '../lines/operators.ts';
import { between } from '../lines/stencils.ts';
import { gradingOf, GROWTH, inverted, SMOOTHING, type Grading } from './grading.ts';
import { plainAxis, type End, type PatchAxis } from './patch.ts';

/** What the waves and the data ask of the coarsest grid. */
export interface Needs {
  readonly spacing: number;
  /** For each axis of the model, the spacing that the data alone ask for, unless the material varies along it. */
  readonly dataSpacings: readonly (number | undefined)[];
  /** The fewest cells from one end of a line to the other. */
  readonly fewest: number;
  /** How far an absorbing layer reaches, and by how much each of its cells is longer than the last. */
  readonly reach: number;
  readonly layerGrowth: number;
  /** The layers of nodes at an edge that take their values from another patch. */
  readonly fringe: number;
  /** The cells of the block by which a lining overlaps it. */
  readonly overlap: number;
}

/** A stretch with cells no longer than this. */
export interface Zone {
  readonly from: number;
  readonly to: number;
  readonly spacing: number;
}

export interface LineShape extends Zone {
  /** A `seam` is periodic, by way of an overlap with itself. */
  readonly sides: readonly (Side | 'fringe' | 'seam')[];
  readonly zones: readonly Zone[];
  /** The least spacing along its free walls. */
  readonly along?: number;
}

export interface Line extends Omit<PatchAxis, 'period'> {
  readonly nodes: readonly number[];
  /** The length of a period, or 0. */
  readonly period: number;
  indexOf(position: number): number;
}

/** A free wall is stable while the cells are no longer across it than this many times their length along it. */
const WALL_ASPECT = 1.3;
/** In cells: of even spacing at a wall, and from an absorbing face to where its layer stretches. */
const [EVEN_CELLS, MARGIN_CELLS] = [10, 2 * SMOOTHING];

const ENDS: Record<LineShape['sides'][number], End> = {
  free: 'wall',
  held: 'wall',
  absorbing: 'far',
  periodic: 'periodic',
  fringe: 'fringe',
  seam: 'fringe',
};

/** An absorbing layer brings cells of its own. */
function ownSpacing({ from, to, spacing, sides }: LineShape, { fewest }: Needs): number {
  const layers = sides.filter((side) => side === 'absorbing').length;
  return sides[0] === 'periodic' || layers === 2 ? spacing : Math.min(spacing, (to - from) / (layers ? fewest / 3 : fewest));
}

export const finestOf = (shape: LineShape, needs: Needs): number =>
  Math.min(
    ownSpacing(shape, needs),
    leastOf(shape.zones, ({ spacing }) => spacing),
  );

/**
 * Crowds the cells of a grading towards its ends, by these factors there. The map is analytic, as a wall's error goes with its fifth
 * derivative: a cell shrinks by 1 / (1 + (factor - 1) exp(-GROWTH n)), n cells from the wall.
 */
function crowded(grading: Grading, factors: readonly number[]): Grading {
  if (factors.every((factor) => factor <= 1)) return grading;
  const lost = (end: number, cells: number): number => {
    const excess = Math.max(0, factors[end] - 1);
    return (Math.log1p(excess) - Math.log1p(excess * Math.exp(-GROWTH * cells))) / GROWTH;
  };
  const cells = grading.cells + lost(0, Infinity) + lost(1, Infinity);
  const placeOf = (cell: number): number => cell - lost(0, cell) - lost(1, cells) + lost(1, cells - cell);
  return { cells, at: (fraction) => grading.at(placeOf(fraction * cells) / placeOf(cells)) };
}

export function periodicCount(cells: number): number {
  const count = Math.ceil(cells - 1e-6);
  return count > LONGEST_DENSE ? fastLength(count) : Math.max(1, count);
}

function periodicLine({ from, to, spacing }: LineShape, refinement: number): Line {
  const period = to - from;
  const count = spacing < Infinity ? periodicCount(Math.max(period / spacing, 4) * refinement) : 1;
  const nodes = range(count).map((node) => from + (period * node) / count);
  return { ...plainAxis(count, 'periodic'), nodes, period, indexOf: (position) => ((position - from) * count) / period };
}

/** Thrown in place of a grid that could never be held. */
export class TooLarge extends Error {
  override readonly name = 'TooLarge';
}

const MOST_CELLS = 200_000;

export function lineOf(shape: LineShape, needs: Needs, refinement: number): Line {
  const { from, to, sides, zones, along = Infinity } = shape;
  // Crowding adds cells, so a lining may start with fewer than the fewest.
  const spacing = sides[1] === 'fringe' && sides[0] === 'free' ? shape.spacing : ownSpacing(shape, needs);
  if (!(((to - from) * refinement) / spacing < MOST_CELLS)) throw new TooLarge();
  if (sides[0] === 'periodic') return periodicLine(shape, refinement);
  const among = (some: readonly Zone[], at: number): number =>
    Math.min(
      spacing,
      leastOf(some, (zone) => zone.spacing + GROWTH * Math.max(0, zone.from - at, at - zone.to)),
    );
  // A wall's error goes with the fifth derivative of the map, so the cells beside it are even.
  const evens = [from, to].flatMap((wall, end) => {
    const reach = (size: number): number => wall + (1 - 2 * end) * EVEN_CELLS * size;
    const size = leastOf(range(9), (step) => among(zones, reach((among(zones, wall) * step) / 8)));
    return ENDS[sides[end]] === 'wall'
      ? [{ from: Math.min(wall, reach(size)), to: Math.max(wall, reach(size)), spacing: size }]
      : [];
  });
  const within = (at: number): number => Math.min(among(zones, at), among(evens, at));
  const isSeam = sides[0] === 'seam';
  const seamSpacing = Math.min(within(from), within(to));
  const sizeAt = (at: number): number => {
    const size = within(clamp(at, from, to));
    if (isSeam) return Math.min(size, seamSpacing + GROWTH * Math.max(0, Math.min(at - from, to - at)));
    return size + needs.layerGrowth * Math.max(0, Math.max(from - at, at - to) - MARGIN_CELLS * size);
  };
  const beyond = (end: number): number =>
    isSeam
      ? (needs.fringe + 2.5) * seamSpacing
      : sides[end] === 'absorbing'
        ? Math.max(needs.reach, 100 * within(end ? to : from))
        : 0;
  const [low, high] = [from - beyond(0), to + beyond(1)];
  const positions = [low];
  for (let at = low; at < high; positions.push((at = Math.min(high, at + sizeAt(at) / 4)))) {
    if (positions.length > 4 * MOST_CELLS) throw new TooLarge();
  }
  const even = gradingOf(positions, positions.map(sizeAt), false);
  const endCells = [even.at(1 / even.cells) - low, high - even.at(1 - 1 / even.cells)];
  const grading = crowded(
    even,
    endCells.map((size, end) => (sides[end] === 'free' ? size / (WALL_ASPECT * along) : 1)),
  );
  const cells = Math.ceil(Math.max(grading.cells, needs.fewest) * refinement - 1e-6);
  const nodes = range(cells + 1).map((node) => (node === 0 ? low : node === cells ? high : grading.at(node / cells)));
  const placeOf = (position: number): number => {
    const below = Math.min(lastAtOrBelow(nodes, position), cells - 1);
    const above = below + 1;
    const straight = below + (position - nodes[below]) / (nodes[above] - nodes[below]);
    return straight <= 0 || straight >= cells ? straight : inverted((at) => between([nodes], at, false)[0], position, below, above);
  };
  const turns = (position: number): number => (isSeam ? Math.floor((position - from) / (to - from)) : 0);
  return {
    count: cells + 1,
    ends: [ENDS[sides[0]], ENDS[sides[1]]],
    inside: [placeOf(from), placeOf(to)],
    nodes,
    period: 0,
    indexOf: (position) => placeOf(position - turns(position) * (to - from)),
  };
}
