/**
 * A formula on a grid over its region and beyond, in 2D or 3D. Outside the region it is followed only as far as it stays finite,
 * moderate and smooth. Inside, what the samples miss of it is measured.
 */
import type { Box, Vector } from '../../../model/model.ts';
import { Refusal } from '../../../model/refusal.ts';
import { entryOf, largestOf, range, sharedZeros, sumOf } from '../../../numerics/arrays.ts';
import {
  alongAxes,
  axesOf,
  filterAlong,
  forEachNode,
  interpolate,
  type Lattice,
  nodeCount,
  type NodeGrid,
  Stencil,
  strideOf,
} from '../../../numerics/node-grid.ts';
import { addScaled, length, ZERO } from '../../../numerics/vector.ts';
import { bandFor, cutOff, distancesFrom, type Extension, fillGaps, latticeOver, orderFor } from './extension.ts';

/** It may refuse. */
export type Formula = (x: number, y: number, z: number) => number;

export interface SurfacePoint {
  readonly position: Vector;
  /** The outward normal times the point's share of the surface. */
  readonly area: Vector;
}

export interface Domain {
  readonly box: Box;
  /** That of a plate with the same volume and area. */
  readonly thickness: number;
  /** A quadrature rule on the surface, with its points about a cell apart or closer. */
  surface(spacing: Vector): readonly SurfacePoint[];
  /** 1 for each node inside. It may be wrong within a small part of a cell from the surface. */
  inside(lattice: Lattice): Uint8Array;
}

export interface SampledDensity extends Extension {
  /** The extremes in the region, and the integral of the density's size. */
  readonly least: number;
  readonly most: number;
  readonly gross: number;
  /** The integral of the size of what interpolation misses, and its parts in small blocks of cells: x, y, z and amount of each. */
  readonly misfit: number;
  readonly misfits: Float64Array;
}

export interface Sampling {
  readonly density: SampledDensity;
  /** How many cells beyond the region the formula could be followed. */
  readonly tame: number;
  /** How hard the formula is to follow along each axis. Only the ratios count. */
  readonly roughness: Vector;
  /** Points of the region: some spread evenly, and some round the places where the density is strongest. */
  seeds(): Vector[];
  /** The formula at a few hundred points between the nodes, near the seeds and just under the surface. */
  checks(): { readonly position: Vector; readonly value: number }[];
}

const [INSIDE, BESIDE] = [1, 2];
/** Just outside the region, a value of so many times the largest inside would cost digits. Further out only its rounding counts. */
const MOST_GROWTH = 1e3;
/** In cells. */
export const MISFIT_BLOCK = 4;
/** Beside a sharp corner, a few of the points that are meant to lie just inside the surface do not. */
const MOST_STRAYS = 0.05;

/** NaN where the formula has no value. */
function leniently(formula: Formula): Formula {
  return (x, y, z) => {
    const { stackTraceLimit } = Error;
    // This may happen at a great many nodes, and a stack costs more than all the rest.
    Error.stackTraceLimit = 0;
    try {
      return formula(x, y, z);
    } catch (error) {
      if (error instanceof Refusal) return NaN;
      throw error;
    } finally {
      Error.stackTraceLimit = stackTraceLimit;
    }
  };
}

/** The corners of the cell that holds a point. */
function nodesRound(lattice: Lattice, position: Vector): number[] {
  let nodes = [0];
  for (const axis of axesOf(lattice)) {
    const stride = strideOf(lattice, axis);
    const first = stride * Math.floor((position[axis] - lattice.origin[axis]) / lattice.spacing[axis]);
    nodes = [...nodes.map((node) => node + first), ...nodes.map((node) => node + first + stride)];
  }
  return nodes;
}

interface SkinPoint {
  readonly position: Vector;
  readonly value: number;
  readonly volume: number;
}

/** The formula just under the surface, which is all that a region thinner than a cell shows of itself. */
function skinOf(domain: Domain, surface: readonly SurfacePoint[], spacing: Vector, formula: Formula): SkinPoint[] {
  const lenient = leniently(formula);
  const skin = surface.flatMap(({ position, area }) => {
    const share = length(area);
    if (!(share > 0)) return [];
    const depth = Math.min(domain.thickness / 2, length(alongAxes((axis) => area[axis] * spacing[axis])) / share);
    const under = addScaled(position, area, -depth / (4 * share));
    return { position: under, value: lenient(...under), volume: share * depth };
  });
  const strays = skin.filter(({ value }) => Number.isNaN(value));
  if (strays.length > MOST_STRAYS * skin.length) formula(...strays[strays.length >> 1].position);
  return skin.filter(({ value }) => !Number.isNaN(value));
}

/** The least distance at which the samples outside are rougher than allowed, and their roughness in and near the region by axis. */
function surveyRoughness(grid: NodeGrid, distances: Float64Array, digits: number, allowed: number): [number, Vector] {
  const order = orderFor(digits);
  // The difference of this order, scaled to about the error of interpolation.
  const taps = new Float64Array(order + 1);
  for (let tap = 0, term = 0.25 * 2 ** -order; tap <= order; term *= (tap - order) / ++tap) taps[tap] = term;
  let tame = Infinity;
  const roughness = alongAxes((axis) => {
    if (grid.size[axis] === 1) return 0;
    const differences = filterAlong(grid, grid.values, axis, taps, -order / 2);
    let sum = 0;
    for (let node = 0; node < differences.length; node++) {
      const size = Math.abs(differences[node]);
      if (distances[node] === 0) sum += size || 0;
      else if (size > allowed && distances[node] < tame) tame = distances[node];
    }
    return sum;
  });
  return [tame, roughness];
}

/** Against the formula at the middles of the cells inside, and just under the surface. */
function measureMisfit(
  grid: NodeGrid,
  marks: Uint8Array,
  skin: readonly SkinPoint[],
  formula: Formula,
  order: number,
): Pick<SampledDensity, 'misfit' | 'misfits'> {
  const { spacing } = grid;
  const stencil = new Stencil();
  stencil.moveTo(order / 2 - 0.5, order, order);
  const taps = stencil.weights.slice(0, order);
  const middles = axesOf(grid).reduce((values, axis) => filterAlong(grid, values, axis, taps, 1 - order / 2), grid.values);
  const counts = alongAxes((axis) => Math.ceil(grid.size[axis] / MISFIT_BLOCK));
  const blocks = { origin: grid.origin, spacing: alongAxes((axis) => MISFIT_BLOCK * spacing[axis]), size: counts };
  const amounts = new Float64Array(nodeCount(blocks));
  const blockAlong = (axis: number, place: number): number => Math.floor((place - grid.origin[axis]) / blocks.spacing[axis]) || 0;
  const add = (x: number, y: number, z: number, amount: number): number =>
    (amounts[blockAlong(0, x) + counts[0] * (blockAlong(1, y) + counts[1] * blockAlong(2, z))] += Math.abs(amount));
  const volume = spacing[0] * spacing[1] * (spacing[2] || 1);
  forEachNode({ ...grid, origin: addScaled(grid.origin, spacing, 0.5) }, (node, x, y, z) => {
    if (marks[node] === INSIDE) add(x, y, z, volume * (formula(x, y, z) - middles[node]));
  });
  for (const { position, value, volume: own } of skin) add(...position, own * (value - interpolate(grid, order, ...position)));
  const misfit = sumOf(amounts, (amount) => amount);
  // The blocks that are left out hold little, and evenly.
  const misfits: number[] = [];
  forEachNode({ ...blocks, origin: addScaled(grid.origin, blocks.spacing, 0.5) }, (block, x, y, z) => {
    if (amounts[block] > 5e-4 * misfit) misfits.push(x, y, z, amounts[block]);
  });
  return { misfit, misfits: Float64Array.from(misfits) };
}

const EVEN_SEEDS = 60;
const MOST_SPOTS = 12;
const SKIN_CHECKS = 400;

function seedsOf(grid: NodeGrid, marks: Uint8Array): Vector[] {
  const { values, origin, spacing, size } = grid;
  const strides = axesOf(grid).map((axis) => strideOf(grid, axis));
  const steps = strides.flatMap((stride) => [stride, -stride]);
  const inner: number[] = [];
  marks.forEach((mark, node) => mark === INSIDE && inner.push(node));
  const even = range(Math.min(EVEN_SEEDS, inner.length)).map(
    (seed) => inner[Math.floor(((seed * 0.618034 + 0.3) % 1) * inner.length)],
  );
  const sizeAt = (node: number): number => Math.abs(values[node]);
  const spots = inner
    .filter((node) => steps.every((step) => marks[node + step] !== INSIDE || sizeAt(node + step) < sizeAt(node)))
    .sort((a, b) => sizeAt(b) - sizeAt(a))
    .slice(0, MOST_SPOTS);
  // The flux from a spot is greatest on its flanks.
  const flanks = spots.flatMap((spot) =>
    steps.map((step) => {
      let node = spot;
      while (marks[node + step] === INSIDE && sizeAt(node) > 0.3 * sizeAt(spot)) node += step;
      return node;
    }),
  );
  return [...new Set([...spots, ...flanks, ...even])].map((node) =>
    alongAxes((axis) => origin[axis] + spacing[axis] * (Math.floor(node / strideOf(grid, axis)) % size[axis])),
  );
}

/** `margin` is in cells, and no less than the band of the digits and two more. */
export async function sampleDensity(
  domain: Domain,
  formula: Formula,
  { spacing, margin, digits }: { readonly spacing: Vector; readonly margin: number; readonly digits: number },
  breathe: () => Promise<void>,
): Promise<Sampling> {
  const lattice = latticeOver(domain.box, spacing, margin);
  const grid = { ...lattice, values: sharedZeros(nodeCount(lattice)).fill(NaN) };
  const { values } = grid;
  const lenient = leniently(formula);
  const surface = domain.surface(spacing);
  const skin = skinOf(domain, surface, spacing, formula);
  const marks = domain.inside(lattice);
  const beside = new Map<number, Vector>();
  for (const { position } of surface) for (const node of nodesRound(lattice, position)) entryOf(beside, node, () => position);
  for (const node of beside.keys()) marks[node] = BESIDE;

  const cell = spacing[0] * spacing[1] * (spacing[2] || 1);
  let [least, most] = [-largestOf(skin, ({ value }) => -value, -Infinity), largestOf(skin, ({ value }) => value, -Infinity)];
  let gross = sumOf(skin, ({ value, volume }) => volume * Math.abs(value));
  forEachNode(lattice, (node, x, y, z) => {
    if (marks[node] !== INSIDE) return;
    const value = (values[node] = formula(x, y, z));
    least = Math.min(least, value);
    most = Math.max(most, value);
    gross += cell * Math.abs(value);
  });
  await breathe();
  const scale = Math.max(-least, most);
  const distances = distancesFrom(lattice, marks);
  const leastCut = bandFor(digits) + 1;
  const farGrowth = Math.max(MOST_GROWTH, 10 ** (15 - digits));
  let tame = Infinity;
  forEachNode(lattice, (node, x, y, z) => {
    if (marks[node] === INSIDE || distances[node] > Math.max(tame, leastCut)) return;
    const value = lenient(x, y, z);
    if (Math.abs(value) <= scale * (distances[node] > leastCut ? farGrowth : MOST_GROWTH)) values[node] = value;
    else tame = Math.min(tame, distances[node]);
  });
  await breathe();
  const [smooth, roughness] =
    scale > 0 ? surveyRoughness(grid, distances, digits, scale * 10 ** Math.max(-12, 2 - digits)) : [Infinity, ZERO];
  tame = Math.min(tame, smooth);
  const cut = tame === Infinity ? 0 : Math.max(leastCut, Math.min(tame, margin - 1));
  if (cut > 0) {
    const gaps = [...beside].filter(([node]) => Number.isNaN(values[node]));
    for (const [node, position] of gaps)
      values[node] = ((value): number => (Math.abs(value) <= 2 * scale ? value : 0))(lenient(...position));
    fillGaps(
      grid,
      gaps.map(([node]) => node),
      (node) => distances[node] <= cut,
    );
    cutOff(grid, distances, cut, digits);
  }
  await breathe();
  const misfit = measureMisfit(grid, marks, skin, formula, orderFor(digits));
  let seeds: Vector[] | undefined;
  const seedsOnce = (): Vector[] => (seeds ??= seedsOf(grid, marks));
  const checks: Sampling['checks'] = () => [
    ...seedsOnce()
      .map((seed) => addScaled(seed, spacing, 0.3))
      .map((position) => ({ position, value: formula(...position) })),
    ...range(Math.min(SKIN_CHECKS, skin.length)).map((index) => skin[Math.floor(((index * 0.618034) % 1) * skin.length)]),
  ];
  return { density: { grid, margin, cut, least, most, gross, ...misfit }, tame, roughness, seeds: seedsOnce, checks };
}
