/** Pictures and added probes of a saved cluster. The host is region 0, and each solid sphere the region after its own index. */
import { VOID } from '../../../geometry/boundary-mesh.ts';
import { pointAt } from '../../../model/datasets.ts';
import type { Vector } from '../../../model/model.ts';
import type { StoredSolution, SurfaceDataset } from '../../../model/results.ts';
import { clamp, range } from '../../../numerics/arrays.ts';
import { applied } from '../../../numerics/small-matrix.ts';
import { withThreads } from '../../../numerics/threads.ts';
import { addScaled, normalize, subtract } from '../../../numerics/vector.ts';
import { elasticFields, type ElasticReading } from '../../common/elastic-outputs.ts';
import { matrixOfMandel } from '../../common/elastic-state.ts';
import { refuseStored } from '../../common/packing.ts';
import type { SolvedFields } from '../../method.ts';
import type { State } from '../laws.ts';
import { elasticStateOf } from '../measures.ts';
import { probeQuantities } from './outputs.ts';
import { COLUMNS, SphereField, type Surroundings } from './sphere-field.ts';

/** A change to the layout needs a new number, and a reader for each earlier one. */
const LAYOUT = 1;
/** About so many cells show all the spheres. */
const CELLS = 60_000;

export function storeCluster(method: string, { surroundings, table }: SphereField): StoredSolution {
  return { method, header: JSON.parse(JSON.stringify({ layout: LAYOUT, surroundings })), arrays: { spheres: table } };
}

function restore({ header, arrays: { spheres } }: StoredSolution): SphereField {
  const { layout, surroundings } = (header ?? {}) as { layout: number; surroundings?: Surroundings };
  if (
    layout === LAYOUT &&
    surroundings?.remote &&
    spheres instanceof Float64Array &&
    spheres.length > 0 &&
    spheres.length % COLUMNS === 0
  )
    return new SphereField(surroundings, spheres);
  refuseStored(layout > LAYOUT ? 'The stored solution comes from a later version of Greenfield.' : undefined);
}

/** The unit sphere in rings between its poles. */
function globeOf(rings: number): { normals: Vector[]; cells: number[] } {
  const around = 2 * rings;
  const normals = range((rings - 1) * around).map((point): Vector => {
    const [down, turn] = [(Math.PI * (1 + Math.floor(point / around))) / rings, (2 * Math.PI * point) / around];
    return [Math.sin(down) * Math.cos(turn), Math.sin(down) * Math.sin(turn), Math.cos(down)];
  });
  const numberOf = (ring: number, step: number): number =>
    ring === 0 ? normals.length : ring === rings ? normals.length + 1 : (ring - 1) * around + (step % around);
  const cells = range(rings * around).flatMap((quad) => {
    const [ring, step] = [Math.floor(quad / around), quad % around];
    const [a, b, c, d] = [numberOf(ring, step), numberOf(ring + 1, step), numberOf(ring + 1, step + 1), numberOf(ring, step + 1)];
    return [...(b === c ? [] : [a, b, c]), ...(a === d ? [] : [a, c, d])];
  });
  return { normals: [...normals, [0, 0, 1], [0, 0, -1]], cells };
}

export function openCluster(stored: StoredSolution): SolvedFields {
  const field = restore(stored);
  const readingOf = (state: State, displacement: Vector): ElasticReading => ({
    ...elasticStateOf(field.surroundings, state),
    displacement,
  });
  function surface(): SurfaceDataset {
    const { normals, cells } = globeOf(2 * clamp(Math.round(Math.sqrt(CELLS / 16 / field.count)), 2, 18));
    const sphereOf = (point: number): number => Math.floor(point / normals.length);
    const points = range(field.count * normals.length).map((point) =>
      addScaled(field.centerOf(sphereOf(point)), normals[point % normals.length], field.radiusOf(sphereOf(point))),
    );
    const owners = range((field.count * cells.length) / 3).map((cell) => Math.floor((3 * cell) / cells.length));
    const moves = range(field.count).map((sphere) => field.displacementAt(field.centerOf(sphere)));
    return {
      points: Float64Array.from(points.flat()),
      cornersPerCell: 3,
      cells: Uint32Array.from(range(field.count).flatMap((sphere) => cells.map((corner) => corner + sphere * normals.length))),
      fields: elasticFields(points.length, undefined, (point) => {
        const [sphere, normal] = [sphereOf(point), normals[point % normals.length]];
        const mean = field.meanOf(sphere);
        // Of many spheres, each is shown strained by its mean about its centre, which spares a sum over all for every point.
        const strained = (): Vector =>
          addScaled(
            moves[sphere],
            pointAt(applied(matrixOfMandel(elasticStateOf(field.surroundings, mean).strain), normal), 0),
            field.radiusOf(sphere),
          );
        return readingOf(
          field.isPore(sphere) ? field.beside(sphere, normal) : mean,
          field.count > 200 ? strained() : field.displacementAt(points[point]),
        );
      }),
      faces: Uint32Array.from(owners, field.faceOf),
      frontRegions: new Int32Array(owners.length),
      backRegions: Int32Array.from(owners, (sphere) => (field.isPore(sphere) ? VOID : 1 + sphere)),
      unboundedRegion: 0,
    };
  }
  function nearestOnSurface(point: Vector): Vector {
    const { sphere } = field.nearest(point);
    return addScaled(field.centerOf(sphere), normalize(subtract(point, field.centerOf(sphere))), field.radiusOf(sphere));
  }
  return {
    surface,
    nearestOnSurface,
    probe: async (probe) => probeQuantities(field, probe),
    sample: (points, regions, run) =>
      withThreads(run, async (threads) => {
        const readings: ElasticReading[] = [];
        for (const [index, region] of regions.entries()) {
          const point = pointAt(points, index);
          readings.push(readingOf(region > 0 ? field.meanOf(region - 1) : field.inHost(point), field.displacementAt(point)));
          if (index % 64 === 0) await threads.breathe();
        }
        return elasticFields(regions.length, undefined, (point) => readings[point]);
      }),
  };
}
