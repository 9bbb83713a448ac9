/** Pictures and added probes from a saved solution. */
import { pointAt } from '../../../model/datasets.ts';
import type { Vector } from '../../../model/model.ts';
import { refuse } from '../../../model/refusal.ts';
import { flatNumbers, type Quantities, type StoredSolution, type SurfaceDataset } from '../../../model/results.ts';
import { largestGap, largestOf, range } from '../../../numerics/arrays.ts';
import { withThreads } from '../../../numerics/threads.ts';
import { addScaled, distance, dot } from '../../../numerics/vector.ts';
import { IN_A_HOLE } from '../../common/warnings.ts';
import type { SolvedFields } from '../../method.ts';
import type { State } from '../laws.ts';
import { SHARP } from './posing/sites.ts';
import { SavedReader } from './reading/saved-reader.ts';
import { measuresOfState, pictureFields } from '../measures.ts';
import { NEIGHBOURS } from './results/outputs.ts';
import { restore } from './stored.ts';

export function openGrids(stored: StoredSolution): SolvedFields {
  const saved = restore(stored);
  const [{ readout, surface, shown, scales }, reader] = [saved, new SavedReader(saved)];
  const { dimension } = readout.host;
  function isOnEdge(point: Vector): boolean {
    const { height, slack, normal } = reader.spotOf(point)!;
    const around = NEIGHBOURS.map(([x, y, z]) => addScaled(point, [x, y, dimension === 3 ? z : 0], 10 * slack));
    return Math.abs(height) <= slack && around.some((place) => Math.abs(dot(reader.spotOf(place)!.normal, normal)) < SHARP);
  }
  return {
    surface: (): SurfaceDataset => ({
      ...surface,
      points: surface.points.slice(0, 3 * shown.points),
      cells: surface.cells.slice(0, dimension * shown.cells),
      faces: surface.faces.slice(0, shown.cells),
      frontRegions: surface.frontRegions.slice(0, shown.cells),
      backRegions: surface.backRegions.slice(0, shown.cells),
      fields: pictureFields(
        readout,
        range(shown.points).map((point) => reader.sideOf(0, point)),
      ),
    }),
    nearestOnSurface: (point) => reader.spotOf(point)!.foot,
    sample: (points, regions, run) =>
      withThreads(run, async (threads) => {
        const states: (State | undefined)[] = [];
        for (const [index, region] of regions.entries()) {
          states.push(reader.at(0, pointAt(points, index), region)?.state);
          if (index % 64 === 0) await threads.breathe();
        }
        return pictureFields(readout, states);
      }),
    async probe({ at, origin }): Promise<Quantities> {
      if (saved.grids[0].values.incident.sources.some((source) => distance(source.at, at) === 0))
        refuse(origin, 'This point lies on a point source, where the field is infinite. Move it.');
      const [fine, coarse] = range(2).map((grid) => reader.at(grid, at) ?? refuse(origin, IN_A_HOLE));
      const [others, isSingular] = [measuresOfState(readout, coarse.state), isOnEdge(at)];
      return Object.fromEntries(
        measuresOfState(readout, fine.state, fine.doubt).flatMap(({ key, unit, kind, value, doubt }, index) => {
          const [own, other] = [flatNumbers(value), flatNumbers(others[index].value)];
          // The two grids may agree by luck, so the study's own error counts too.
          const size = kind === 'level' ? scales.level : largestOf(own, Math.abs, scales[kind]);
          const error = largestGap(own, other) + (saved.error + doubt) * size;
          return isSingular && kind !== 'level' ? [] : [[key, { value, error, unit }]];
        }),
      );
    },
  };
}
