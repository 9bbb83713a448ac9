/** The forces on the nodes of one grid, from its faces and its sources. They are per volume of a voxel, as the matrix is. */
import type { Field as Nodal } from '../../../grid/elements/preconditioner.ts';
import { POINTS } from '../../../grid/cutting/plane-cut.ts';
import { countOf, placeOf } from '../../../grid/grid.ts';
import type { Field, Vector } from '../../../model/model.ts';
import { range, sharedZeros, sumOf } from '../../../numerics/arrays.ts';
import type { BoxGrid } from './box-grid.ts';
import type { FaceRule } from './surface-rule.ts';

export interface Loads {
  readonly forces: Nodal;
  /** For each face: the sum of its load, and of that load's magnitude. */
  readonly totals: readonly { readonly net: number[]; gross: number }[];
  /** The same of the sources. */
  readonly made: { net: number; gross: number };
}

export const nodalField = ({ voxel, nodes }: BoxGrid): Float64Array[] =>
  range(voxel.components).map(() => sharedZeros(countOf(nodes)));

const GAUSS = Math.sqrt(1 / 12);

function valueAt(sources: readonly Field[], x: number, y: number, z: number): number {
  let sum = 0;
  for (const source of sources) sum += source.at(x, y, z);
  return sum;
}

async function addVolumeSources(grid: BoxGrid, [forces]: Nodal, made: Loads['made'], breathe: () => Promise<void>): Promise<void> {
  const { problem, corners, counts, spacings, partition, volume } = grid;
  const first = grid.middleOf(0);
  const offsetOf = (steps: readonly number[]): Vector => [
    steps[0] * spacings[0],
    steps[1] * spacings[1],
    (steps[2] ?? 0) * (spacings[2] ?? 0),
  ];
  const shapesBy = (offset: Vector): number[] =>
    grid.shapesAt(0, [first[0] + offset[0], first[1] + offset[1], first[2] + offset[2]]);
  const offsets = corners.map((_, corner) => offsetOf(counts.map((__, axis) => ((corner >> axis) & 1 ? GAUSS : -GAUSS))));
  const atGauss = offsets.map(shapesBy);
  const atWeights = range(3 ** counts.length).map((point) =>
    shapesBy(
      offsetOf(
        placeOf(
          counts.map(() => 3),
          point,
        ).map((digit) => POINTS[digit]),
      ),
    ),
  );
  const add = (node: number, shapes: readonly number[], amount: number): void => {
    for (let corner = 0; corner < corners.length; corner++) forces[node + corners[corner]] += amount * shapes[corner];
    made.net += volume * amount;
    made.gross += volume * Math.abs(amount);
  };
  for (let voxel = 0; voxel < partition.labels.length; voxel++) {
    if (voxel % 4096 === 0) await breathe();
    const [node, cut] = [grid.firstNodeOf(voxel), grid.cutOf(voxel)];
    const plain = problem.sources[partition.labels[voxel]];
    if (!cut && plain.length > 0) {
      const [x, y, z] = grid.middleOf(voxel);
      offsets.forEach(([dx, dy, dz], point) => add(node, atGauss[point], valueAt(plain, x + dx, y + dy, z + dz) / corners.length));
    }
    for (const { label, fraction, weights } of cut?.shares ?? []) {
      if (problem.sources[label].length === 0) continue;
      const point = grid.pointIn(voxel, label);
      const amount = fraction * valueAt(problem.sources[label], ...point);
      const host = weights && grid.solid[voxel] > 0.05 ? voxel : grid.voxelFor(point)!;
      const integrals =
        weights &&
        host === voxel &&
        corners.map((_, corner) => sumOf(atWeights.keys(), (each) => weights[each] * atWeights[each][corner]));
      const total = integrals ? sumOf(integrals, Number) : 0;
      add(
        grid.firstNodeOf(host),
        integrals && total > 0 ? integrals.map((each) => each / total) : grid.shapesAt(host, point),
        amount,
      );
    }
  }
}

export async function loadsOf(grid: BoxGrid, rules: readonly FaceRule[], breathe: () => Promise<void>): Promise<Loads> {
  const { problem, corners, volume } = grid;
  const [forces, made] = [nodalField(grid), { net: 0, gross: 0 }];
  const put = (voxel: number, at: Vector, amounts: readonly number[]): void => {
    const [node, shapes] = [grid.firstNodeOf(voxel), grid.shapesAt(voxel, at)];
    amounts.forEach((amount, component) =>
      shapes.forEach((shape, corner) => (forces[component][node + corners[corner]] += (amount * shape) / volume)),
    );
  };
  const totals = problem.faceLaws.map(({ load }, face) => {
    const total = { net: forces.map(() => 0), gross: 0 };
    for (const { at, weight, normal, voxel } of load ? rules[face].points : []) {
      const amounts = load!(at, normal).map((part) => weight * part);
      put(voxel, at, amounts);
      amounts.forEach((amount, component) => (total.net[component] += amount));
      total.gross += Math.hypot(...amounts);
    }
    return total;
  });
  for (const { at, value } of problem.pointSources) {
    put(grid.voxelFor(at)!, at, [value]);
    [made.net, made.gross] = [made.net + value, made.gross + Math.abs(value)];
  }
  if (problem.sources.some((own) => own.length > 0)) await addVolumeSources(grid, forces, made, breathe);
  return { forces, totals, made };
}
