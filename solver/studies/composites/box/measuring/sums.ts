/** What one grid gives over whole faces and bodies, for conduction and elasticity alike. */
import { placeOf } from '../../../../grid/grid.ts';
import { accumulate, sumOf } from '../../../../numerics/arrays.ts';
import { matrixOfMandel } from '../../../common/elastic-state.ts';
import type { Reader } from '../readings.ts';
import type { Solved } from '../solve-grid.ts';
import { sideOf } from '../supports.ts';

/** What enters through each face. A node that several hold gives each what the field there says, and shares the rest by area. */
export function flowsOf({ grid, supports, loads, reactions, pulls }: Solved, reader: Reader): { net: number[]; gross: number }[] {
  const { problem } = grid;
  const flows = loads.totals.map(({ net, gross }) => ({ net: [...net], gross }));
  supports.springs.forEach(({ face, direction }, index) => {
    direction.forEach((part, component) => (flows[face].net[component] += part * pulls[index]));
    flows[face].gross += Math.abs(pulls[index]);
  });
  const sides = flows.map((_, face) => sideOf(problem, face));
  supports.holds.forEach((own, component) =>
    own.forEach((holds, node) => {
      const isEdge = holds.some(({ face }) => sides[face] !== sides[holds[0].face]);
      const voxel = isEdge ? grid.voxelFor(grid.pointAt(placeOf(grid.nodes, node))) : undefined;
      const label = voxel === undefined ? undefined : grid.sharesOf(voxel).find((share) => grid.typical[share.label])!.label;
      const state = label === undefined ? undefined : reader.stateIn(voxel!, label);
      const along = state && (problem.isElastic ? matrixOfMandel(state.slice(6))[component] : state.slice(problem.dimension));
      const guesses = holds.map(({ face, area }) => (along ? area * along[sides[face] >> 1] * (sides[face] & 1 ? 1 : -1) : 0));
      const rest = (reactions[component].get(node)! - sumOf(guesses, Number)) / sumOf(holds, ({ area }) => area);
      holds.forEach(({ face, area }, index) => {
        flows[face].net[component] += guesses[index] + rest * area;
        flows[face].gross += Math.abs(guesses[index] + rest * area);
      });
    }),
  );
  return flows;
}

interface BodySums {
  volume: number;
  level: number;
  readonly state: Float64Array;
  /** The voxels and labels with the highest level, and with the largest `magnitudeOf`. */
  readonly best: { score: number; voxel: number; label: number }[];
}

export function bodySums(reader: Reader, magnitudeOf: (state: readonly number[]) => number): Map<number, BodySums> {
  const { grid } = reader;
  const sums = new Map<number, BodySums>();
  grid.solid.forEach((solid, voxel) => {
    for (const { label, fraction } of solid > 0 ? grid.sharesOf(voxel) : []) {
      if (!grid.typical[label]) continue;
      const { body } = grid.problem.contents.constituents[label];
      const point = grid.pointIn(voxel, label);
      const host = solid < 1 ? grid.voxelFor(point)! : voxel;
      const [state, [level]] = [reader.stateIn(host, label), reader.levelIn(host, point)];
      if (!sums.has(body))
        sums.set(body, {
          volume: 0,
          level: 0,
          state: new Float64Array(state.length),
          best: [0, 1].map(() => ({ score: -Infinity, voxel, label })),
        });
      const own = sums.get(body)!;
      [own.volume, own.level] = [own.volume + fraction, own.level + fraction * level];
      accumulate(own.state, state, fraction);
      if (grid.isCut[voxel]) continue;
      [level, magnitudeOf(state)].forEach(
        (score, index) => score > own.best[index].score && (own.best[index] = { score, voxel, label }),
      );
    }
  });
  return new Map([...sums].toSorted(([a], [b]) => a - b));
}

/** The least and the greatest of each component, over the nodes of whole voxels. */
export function extremesOf({ grid, field, datum, loose }: Solved): [number, number] {
  let [least, most] = [Infinity, -Infinity];
  const isIdle = !grid.problem.isElastic && loose.share > 0;
  grid.solid.forEach((share, voxel) => {
    if (share < 0.5 || (isIdle && loose.has(voxel))) return;
    const node = grid.firstNodeOf(voxel);
    for (const values of field) {
      for (const corner of grid.corners) {
        least = Math.min(least, values[node + corner]);
        most = Math.max(most, values[node + corner]);
      }
    }
  });
  return least <= most ? [datum + least, datum + most] : [datum, datum];
}
