/** The coarsest cells and line elements that can show what a study asks. */
import { nearestOn } from '../../../boundary/basis/nearest.ts';
import { sizeOf } from '../../../boundary/basis/patch.ts';
import { VOID } from '../../../geometry/boundary-mesh.ts';
import type { Vector } from '../../../model/model.ts';
import type { TimeField } from '../../../model/transient.ts';
import { largestOf, range, sumOf } from '../../../numerics/arrays.ts';
import { gaussRule } from '../../../numerics/gauss.ts';
import { distance } from '../../../numerics/vector.ts';
import { dataOfLaw } from '../common/problem.ts';
import { firstStrand } from './fibers/line-elements.ts';
import type { Placed, Resolution } from './layout.ts';
import { type Posed, valueAt } from './posed.ts';
import { type Cell, cut, halveWhere, longAxes, nodeCount, type Pair, sitesOf, spansOf } from './space/cells.ts';
import { lagrangeAt, onGrid, projection } from './space/nodal.ts';
import { footAmong } from './space/rows.ts';

/** The first order is the highest, up to 3, that needs no more unknowns than this. */
const FIRST_UNKNOWNS = 2400;
/** Refining for data and for early times stops at this many cells. */
const MOST_CELLS = 260;
const FINE = 20;

export const sidesOf = ({ meshed }: Posed, { face }: Cell): number =>
  new Set([VOID, meshed.mesh.faces[face].back, meshed.mesh.faces[face].front]).size - 1;

/** Halves the cells on which a condition's formula is far from a polynomial. */
function followData(posed: Posed, first: readonly Cell[]): readonly Cell[] {
  const end = posed.study.times.at(-1)!;
  const [down, up] = [projection(5, FINE), [...gaussRule(FINE).nodes].map((node) => lagrangeAt(5, node))];
  const fieldsOf = ({ face }: Cell): TimeField[] => dataOfLaw(posed.laws[face]).filter(({ variesInSpace }) => variesInSpace);
  let cells = first;
  for (let round = 0; round < 5 && cells.length < MOST_CELLS; round++) {
    const spreads = new Map<unknown, [number, number]>();
    const misses = cells.map((cell) =>
      fieldsOf(cell).flatMap((field) => {
        const sites = sitesOf({ ...cell, orders: [FINE, FINE] }, posed.meshed.mesh.faces[cell.face].back === VOID ? -1 : 1);
        return (field.variesInTime ? range(8).map((step) => (end * (step + 0.5)) / 8) : [end]).map((t) => {
          const values = sites.map(({ point, normal }) => valueAt(field, point, t, normal));
          const [low, high] = spreads.get(field) ?? [Infinity, -Infinity];
          spreads.set(field, [Math.min(low, ...values), Math.max(high, ...values)]);
          return {
            field,
            miss: largestOf(onGrid(up, up, onGrid(down, down, values)).entries(), ([at, value]) => Math.abs(value - values[at])),
          };
        });
      }),
    );
    const isRough = (index: number): boolean =>
      misses[index].some(
        ({ field, miss }) =>
          miss > 0.15 * (spreads.get(field)![1] - spreads.get(field)![0]) + 1e-12 * Math.abs(spreads.get(field)![1]),
      );
    const next = cells.flatMap((cell, index) => (isRough(index) ? halveWhere([cell], 1, longAxes) : [cell]));
    if (next.length === cells.length || next.length > MOST_CELLS) break;
    cells = next;
  }
  return cells;
}

/** Early on, the field changes along a face only within a few sqrt(a t) of its rim. */
function withStrips(posed: Posed, first: readonly Cell[]): readonly Cell[] {
  const depth = Math.sqrt(Math.min(...posed.hosts.map((region) => posed.media[region].diffusivity)) * posed.study.times[0]);
  const stripsOf = (cell: Cell, axis: number): Cell[] => {
    const share = Math.max(0.01, (4 * depth) / spansOf(cell.patch)[axis]);
    return share < 0.2 && (cell.rims[2 * axis] || cell.rims[2 * axis + 1])
      ? cut(
          cell,
          axis,
          [share, 1 - share].filter((_, end) => cell.rims[2 * axis + end]),
        )
      : [cell];
  };
  const cells = first.flatMap((cell) => stripsOf(cell, 0)).flatMap((cell) => stripsOf(cell, 1));
  return cells.length > MOST_CELLS ? first : cells;
}

export function firstResolution(posed: Posed, { heaters, points }: Placed): Resolution {
  const { size, fibers } = posed;
  const spots = [
    ...points.map(({ at }) => ({ at, width: 0 })),
    ...heaters.flatMap(({ cells, size: width }) => cells.map(({ patch }) => ({ at: sizeOf(patch).center, width }))),
  ];
  const isNearSource = ({ patch }: Cell): boolean => {
    const { center, radius } = sizeOf(patch);
    return spots.some(
      ({ at, width }) => radius > 0.6 * width && distance(at, center) < 2 * radius && nearestOn(patch, at).distance < 0.4 * radius,
    );
  };
  const halved = halveWhere(posed.cells, 10, (cell) =>
    isNearSource(cell) ? longAxes(cell) : [0, 1].filter((axis) => spansOf(cell.patch)[axis] > 0.6 * size),
  );
  const cells = withStrips(posed, followData(posed, halved));
  // Along a side that is short against the model, one node fewer serves.
  const ordered = (order: number): Cell[] =>
    cells.map((cell) => ({
      ...cell,
      orders: spansOf(cell.patch).map((span) => Math.max(1, order - Number(order < 3 && span < size / 40))) as unknown as Pair,
    }));
  const order =
    [3, 2].find((each) => sumOf(ordered(each), (cell) => nodeCount(cell) * sidesOf(posed, cell)) <= FIRST_UNKNOWNS) ?? 1;
  const longestAt = (point: Vector): number => {
    const foot = footAmong(cells, point);
    return Math.min(size / 2, foot ? Math.max(5 * foot.distance, Math.max(...spansOf(foot.item.patch)) / 2) : Infinity);
  };
  return { grade: 0, cells: ordered(order), strands: fibers.map((fiber) => firstStrand(fiber, longestAt, 2)) };
}
