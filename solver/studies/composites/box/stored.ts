/** A box's fields as they are saved: read at the middles of voxels, thinned to what pictures need, each with its error. */
import { VOID, type BoundaryMesh } from '../../../geometry/boundary-mesh.ts';
import { countOf, indexOf, placeOf, type Counts } from '../../../grid/grid.ts';
import { pointAt } from '../../../model/datasets.ts';
import type { Box, ElasticStudy, Probe, Vector } from '../../../model/model.ts';
import { refuse } from '../../../model/refusal.ts';
import type { PointField, Quantities, StoredSolution, SurfaceDataset } from '../../../model/results.ts';
import { bestOf, clamp, innerProduct, largestGap, largestOf, range, sumOf } from '../../../numerics/arrays.ts';
import { boxDiagonal } from '../../../numerics/vector.ts';
import { VOCABULARIES } from '../../common/conduction-words.ts';
import { elasticFields } from '../../common/elastic-outputs.ts';
import type { SolvedFields } from '../../method.ts';
import { quantityOf } from './estimates.ts';
import type { BoxStudy } from './laws.ts';
import { elasticState, probeMeasurements, vectorOf } from './measuring/measurement.ts';
import type { BoxProblem } from './problem.ts';
import type { Reading } from './readings.ts';
import type { Series } from './series.ts';
import { facetsOf, reachOf } from './surface-rule.ts';

interface Header {
  readonly layout: 1;
  readonly type: BoxStudy['type'];
  readonly plane: ElasticStudy['plane'];
  readonly box: Box;
  /** Of the finest grid, and of the samples. */
  readonly voxels: Counts;
  readonly counts: Counts;
  /** The body of each label, and of each region. */
  readonly labelBodies: readonly number[];
  readonly regionBodies: readonly number[];
  /** Of an image that is also a cell: the place of each label's material among the project's, from 1. */
  readonly materials?: readonly number[];
  /** The error that every sample has in its level, and in each half of its state. */
  readonly floors: readonly number[];
}

const MOST_SAMPLES = 65_000;

/** The voxel that a sample stands at, along one axis. */
const voxelOf = (sample: number, samples: number, voxels: number): number => Math.floor(((sample + 0.5) * voxels) / samples);

/** Its level and the two halves of its state. */
const partsOf = ({ level, state }: Reading): (readonly number[])[] => [
  level,
  state.slice(0, state.length / 2),
  state.slice(state.length / 2),
];

/** Corners, faces and regions of the mesh's facets. All elements in 3D are divided alike, so that they meet without cracks. */
function surfaceArrays(mesh: BoundaryMesh): Record<string, Float64Array | Int32Array> {
  const alike = clamp(Math.floor(Math.sqrt(7000 / mesh.elements.length)), 1, 32);
  const facets = mesh.elements.map((element) => {
    const steps =
      mesh.dimension === 3
        ? alike
        : Math.max(element.chart ? 16 : 1, Math.ceil((300 * reachOf(mesh, element)) / boxDiagonal(mesh.box)));
    return facetsOf(mesh, element, steps, false);
  });
  const sides = mesh.elements.flatMap(({ face }, index) =>
    facets[index].flatMap(() => [face, mesh.faces[face].back, mesh.faces[face].front]),
  );
  const numbers = new Map<Vector, number>();
  const cells = Int32Array.from(facets.flat(2), (corner) => numbers.get(corner) ?? numbers.set(corner, numbers.size).get(corner)!);
  return { points: Float64Array.from([...numbers.keys()].flat()), cells, sides: Int32Array.from(sides) };
}

export async function storeBox(
  method: string,
  problem: BoxProblem,
  { readers: [reader, coarser], rungs, scales }: Series,
  breathe: () => Promise<void>,
): Promise<StoredSolution> {
  const [{ grid }, { study, box, mesh, contents, meshed, dimension, isElastic }] = [reader, problem];
  const varied = grid.counts.filter((count) => count > 4).length || 1;
  const thinning = Math.max(1, (countOf(grid.counts) / MOST_SAMPLES) ** (1 / varied));
  const counts = grid.counts.map((count) => Math.min(count, Math.max(4, Math.ceil(count / thinning))));
  const components = grid.voxel.components;
  const width = components * (1 + dimension) + (isElastic ? 12 : 2 * dimension) + 3;
  const [labels, samples] = [new Int32Array(countOf(counts)).fill(VOID), new Float64Array(width * countOf(counts))];
  for (let sample = 0; sample < labels.length; sample++) {
    if (sample % 1024 === 0) await breathe();
    const own = indexOf(
      grid.counts,
      placeOf(counts, sample).map((place, axis) => voxelOf(place, counts[axis], grid.counts[axis])),
    );
    if (grid.solid[own] < 0.05) continue;
    const { label } = bestOf(grid.sharesOf(own), (share) => (grid.typical[share.label] ? share.fraction : -1));
    const point = grid.middleOf(own);
    const [voxel, other] = [grid.voxelFor(point)!, coarser.grid.voxelFor(point)];
    const reading = { level: reader.levelIn(voxel, point), state: reader.stateIn(voxel, label) };
    const isShared = other !== undefined && coarser.grid.sharesOf(other).some((share) => share.label === label);
    const before = partsOf({
      level: other === undefined ? reading.level : coarser.levelIn(other, point),
      state: isShared ? coarser.stateIn(other, label) : reading.state.map(() => 0),
    });
    const slopes = reader.risesIn(voxel).flatMap((rises) => rises.map((rise, axis) => rise / grid.spacings[axis]));
    labels[sample] = label;
    samples.set(
      [
        ...reading.level,
        ...slopes,
        ...reading.state,
        ...partsOf(reading).map((part, index) => 4 * largestGap(part, before[index])),
      ],
      width * sample,
    );
  }
  const names = meshed.model.cell?.materials.map(({ name }) => name);
  const header: Header = {
    layout: 1,
    type: study.type,
    plane: study.type === 'elasticity' ? study.plane : undefined,
    box,
    voxels: grid.counts,
    counts,
    labelBodies: contents.constituents.map(({ body }) => body),
    regionBodies: mesh.regions.map(({ body }) => body as number),
    materials: names && contents.constituents.map(({ material }) => 1 + names.indexOf(material?.name ?? '')),
    floors: (isElastic ? ['displacement', 'strain', 'stress'] : ['level', 'gradient', 'flux']).map(
      (kind) => rungs.at(-1)!.hidden * scales[kind],
    ),
  };
  return { method, header, arrays: { labels, samples, ...surfaceArrays(mesh) } };
}

interface Neighbour extends Reading {
  readonly label: number;
  readonly weight: number;
  readonly errors: readonly number[];
}

export class StoredBox implements SolvedFields {
  private readonly header: Header;
  private readonly arrays: StoredSolution['arrays'];

  constructor({ header, arrays }: StoredSolution) {
    [this.header, this.arrays] = [header as Header, arrays];
    if (this.header.layout !== 1)
      refuse({ path: [], place: 'results' }, 'A newer version saved this solution. Update Greenfield, or solve again.');
  }

  /** The samples of a block round a point, this many along each axis, each with its level carried there by its own slopes. */
  private around(point: Vector, across: number): Neighbour[] {
    const [{ box, counts, voxels, type }, { labels, samples }] = [this.header, this.arrays];
    const [dimension, width] = [counts.length, samples.length / labels.length];
    const components = type === 'elasticity' ? dimension : 1;
    const lines = counts.map((count, axis) => {
      const side = box.max[axis] - box.min[axis];
      const first = clamp(Math.round(((point[axis] - box.min[axis]) * count) / side - across / 2), 0, Math.max(0, count - across));
      return range(Math.min(across, count)).map((step) => {
        const offset = point[axis] - box.min[axis] - ((voxelOf(first + step, count, voxels[axis]) + 0.5) * side) / voxels[axis];
        return {
          place: first + step,
          offset,
          weight: Math.max(1e-3 / (1 + ((offset * count) / side) ** 4), 1 - (Math.abs(offset) * count) / side),
        };
      });
    });
    const sizes = lines.map(({ length }) => length);
    return range(countOf(sizes)).flatMap((corner) => {
      const own = placeOf(sizes, corner).map((step, axis) => lines[axis][step]);
      const index = indexOf(
        counts,
        own.map(({ place }) => place),
      );
      if (labels[index] === VOID) return [];
      const [numbers, offset] = [Array.from(samples.subarray(width * index, width * (index + 1))), own.map((line) => line.offset)];
      const level = range(components).map(
        (component) => numbers[component] + innerProduct(offset, numbers.slice(components + dimension * component)),
      );
      const weight = own.reduce((product, line) => product * line.weight, 1);
      return [
        { label: labels[index], weight, level, state: numbers.slice(components * (1 + dimension), -3), errors: numbers.slice(-3) },
      ];
    });
  }

  /** From the samples of the nearest material, in this body if there are any. */
  private look(point: Vector, body?: number): (Reading & { label: number; near: Neighbour[] }) | undefined {
    const isOwn = ({ label }: Neighbour): boolean => body === undefined || this.header.labelBodies[label] === body;
    let near = this.around(point, 2);
    if (body !== undefined && !near.some(isOwn)) near = this.around(point, 4);
    if (near.length === 0) return undefined;
    const { label } = bestOf(near, (each) => each.weight + Number(isOwn(each)));
    const own = near.filter((each) => each.label === label);
    const total = sumOf(own, ({ weight }) => weight);
    const [level, state] = (['level', 'state'] as const).map((key) =>
      own[0][key].map((_, index) => sumOf(own, (each) => each.weight * each[key][index]) / total),
    );
    return { level, state, label, near };
  }

  async probe({ name, at, origin }: Probe): Promise<Quantities> {
    const { box, floors } = this.header;
    const isInside = at.every((part, axis) => Math.max(box.min[axis] - part, part - box.max[axis]) <= 1e-6 * boxDiagonal(box));
    const found = (isInside ? this.look(at) : undefined) ?? refuse(origin, 'This point lies in no material. Move it.');
    const errors = partsOf(found).map(
      (part, index) => floors[index] + largestOf(found.near, (each) => each.errors[index] + largestGap(part, partsOf(each)[index])),
    );
    const errorOf = (kind: string): number =>
      errors[['level', 'displacement'].includes(kind) ? 0 : ['gradient', 'strain'].includes(kind) ? 1 : 2];
    // Von Mises and the principal stresses can move by more than any one component does.
    return Object.fromEntries(
      probeMeasurements(this.header, name, found).map((each) => [
        each.place[2],
        quantityOf(each, errorOf(each.kind) * (each.kind === 'stress' ? 2 : 1)),
      ]),
    );
  }

  private fieldsAt(points: Float64Array | Int32Array, regionOf: (point: number) => number): PointField[] {
    const { type, plane, regionBodies, materials } = this.header;
    const found = range(points.length / 3).map((point) => this.look(pointAt(points, point), regionBodies[regionOf(point)]));
    const padded = (vector: readonly number[]): Vector => [vector[0], vector[1], vector[2] ?? 0];
    const field = (
      name: string,
      label: string,
      unit: string,
      components: 1 | 3,
      valuesOf: (reading: Reading & { label: number }) => readonly number[],
      none = NaN,
    ): PointField => ({
      name,
      label,
      unit,
      components,
      values: Float64Array.from(found.flatMap((reading) => (reading ? valuesOf(reading) : Array<number>(components).fill(none)))),
    });
    const numbers = materials ? [field('material', 'Material number', '1', 1, ({ label }) => [materials[label]], 0)] : [];
    if (type === 'elasticity')
      return [
        ...elasticFields(
          found.length,
          plane,
          (point) => found[point] && { ...elasticState(found[point].state), displacement: padded(found[point].level) },
        ),
        ...numbers,
      ];
    const { level, vectors } = VOCABULARIES[type];
    return [
      field(level.key, level.label, level.unit, 1, (reading) => reading.level),
      ...vectors.map((vector) => field(vector.key, vector.label, vector.unit, 3, ({ state }) => padded(vectorOf(vector, state)))),
      ...numbers,
    ];
  }

  async sample(points: Float64Array, regions: Int32Array): Promise<PointField[]> {
    return this.fieldsAt(points, (point) => regions[point]);
  }

  surface(): SurfaceDataset {
    const [{ points, cells, sides }, { counts, regionBodies }] = [this.arrays, this.header];
    const column = (offset: number): Int32Array =>
      Int32Array.from({ length: sides.length / 3 }, (_, cell) => sides[3 * cell + offset]);
    const [backRegions, frontRegions, regions] = [column(1), column(2), new Int32Array(points.length / 3)];
    cells.forEach((point, place) => {
      const cell = Math.floor(place / counts.length);
      regions[point] = bestOf([backRegions[cell], frontRegions[cell]], (region) => regionBodies[region] ?? -1);
    });
    return {
      points: Float64Array.from(points),
      cornersPerCell: counts.length as 2 | 3,
      cells: Uint32Array.from(cells),
      fields: this.fieldsAt(points, (point) => regions[point]),
      faces: Uint32Array.from(column(0)),
      frontRegions,
      backRegions,
      unboundedRegion: VOID,
    };
  }
}
