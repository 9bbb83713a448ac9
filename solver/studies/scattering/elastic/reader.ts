/** The total state of a solution anywhere in the solid, and its far fields, in SI. */
import { isOnSheet } from '../../../boundary/fields/layer-field.ts';
import { distanceToSharpFeature, feetOf } from '../../../boundary/fields/location.ts';
import { toMetres, toScaled } from '../../../boundary/mesh/first-mesh.ts';
import { LEVELS } from '../../../boundary/space.ts';
import { farFieldsOf } from '../../../boundary/waves/far-fields.ts';
import { potentialsAt, potentialsNow } from '../../../boundary/waves/potentials.ts';
import { pointAt } from '../../../model/datasets.ts';
import type { Vector } from '../../../model/model.ts';
import type { Complex, Run } from '../../../model/results.ts';
import { accumulate, entryOf, range } from '../../../numerics/arrays.ts';
import { complexOf, NOUGHT, ONE, polar, product, sum } from '../../../numerics/complex.ts';
import { withThreads } from '../../../numerics/threads.ts';
import { dot } from '../../../numerics/vector.ts';
import type { SavedField } from '../../common/boundary/stored.ts';
import { divideSurface, placeSamples } from '../../common/boundary/surface.ts';
import { incidentField } from '../common/incident.ts';
import type { SurfaceStates } from '../common/level.ts';
import type { ElasticMedium } from '../common/media.ts';
import type { Scene } from '../common/scene.ts';
import { type Solid, solidOf } from './solid.ts';
import { plainStencil, quickStencil, sheetStencil, type Stencil } from './stencils.ts';
import { layersOf, LEVEL_SOLUTIONS, stateOnWall } from './wall-field.ts';

export interface SavedWaves extends SavedField {
  /** Of the integrals that give the field. */
  readonly accuracy: number;
}

export const PICTURE_ACCURACY = 1e-3;
/** In scaled lengths, a point this near an edge lies on it. */
const ON_EDGE = 1e-8;
const STRESSES = [3, 9];

/** The number of a point, and where the layers are read for it. */
type Reading = readonly [number, Stencil];

const nodesOf = (readings: readonly Reading[]): Vector[] => readings.flatMap(([, { nodes }]) => nodes.map(({ at }) => at));

export class FieldReader {
  private readonly saved: SavedWaves;
  private readonly scene: Scene<ElasticMedium>;
  private readonly solid: Solid;
  private readonly incident: ((point: Vector) => Complex[]) | undefined;
  private readonly units: readonly Complex[];
  /** For each level, by the array that was asked for. */
  private readonly known = new WeakMap<Float64Array, Promise<Float64Array[]>>();
  private readonly knownFar = new WeakMap<Float64Array, Float64Array[]>();

  constructor(saved: SavedWaves, scene: Scene<ElasticMedium>) {
    this.saved = saved;
    this.scene = scene;
    this.solid = solidOf(scene, saved.scaling.unit);
    this.incident = incidentField(scene);
    const { stressUnit, heat } = this.solid;
    this.units = range(scene.stateSize).map((part) =>
      part < STRESSES[0] ? ONE : part < STRESSES[1] ? stressUnit : heat!.temperatureUnit,
    );
  }

  /** `free` is added to the scaled state, once that is in SI. */
  private write(states: Float64Array, point: number, state: readonly Complex[], free?: readonly Complex[]): void {
    this.units.forEach((unit, part) => {
      const { re, im } = sum(product(unit, state[part]), free?.[part] ?? NOUGHT);
      states.set([re, im], 2 * (point * this.units.length + part));
    });
  }

  /** `found` has, for each level, the layers at all the nodes of the readings. */
  private writeLayers(states: readonly Float64Array[], found: readonly Float64Array[], readings: readonly Reading[]): void {
    const size = this.units.length;
    let first = 0;
    for (const [point, { position, nodes }] of readings) {
      const free = this.incident?.(toMetres(this.saved.scaling, position));
      for (const [level, own] of states.entries()) {
        const total = new Float64Array(2 * size);
        for (const [node, { weight }] of nodes.entries())
          accumulate(total, found[level].subarray(2 * size * (first + node), 2 * size * (first + node + 1)), weight);
        this.write(
          own,
          point,
          range(size).map((part) => complexOf(total, part)),
          free,
        );
      }
      first += nodes.length;
    }
  }

  private isOnEdge(position: Vector): boolean {
    const { cells, sides } = this.saved.field;
    return feetOf(cells, sides, position, ON_EDGE).some(
      ({ side, point, distance }) => distanceToSharpFeature(cells[side.cell], point, position) <= ON_EDGE + 2 * distance,
    );
  }

  async statesOn(
    levels: readonly number[],
    points: Float64Array,
    regions: Int32Array,
    accuracy: number,
    run: Run,
  ): Promise<Float64Array[]> {
    const [{ field, scaling }, size] = [this.saved, this.units.length];
    const states = levels.map(() => new Float64Array(2 * size * regions.length));
    await withThreads(run, async (threads) => {
      const { feet } = await placeSamples(
        field,
        scaling,
        points,
        regions.map(() => this.scene.outerRegion),
        threads,
      );
      const positions = feet.map((_, point) => toScaled(scaling, pointAt(points, point)));
      const inside = feet.flatMap((foot, point): Reading[] => {
        if (!foot) return [[point, plainStencil(positions[point])]];
        if (isOnSheet(field, foot.side))
          return [
            [point, sheetStencil(this.solid, field.cells[foot.side.cell], foot.point, positions[point], this.saved.accuracy)],
          ];
        levels.forEach((level, index) =>
          this.write(states[index], point, stateOnWall(this.solid, field, foot.side, foot.point, level)),
        );
        return [];
      });
      if (inside.length > 0) {
        const solutions = levels.map((level) => LEVEL_SOLUTIONS[level]);
        const found = await potentialsAt(layersOf(this.solid, field, true), solutions, nodesOf(inside), accuracy, threads);
        this.writeLayers(states, found, inside);
      }
      feet.forEach((foot, point) => {
        if (!foot || foot.distance > 1e-6 || !this.isOnEdge(positions[point])) return;
        for (const own of states) own.fill(NaN, 2 * (point * size + STRESSES[0]), 2 * (point * size + STRESSES[1]));
      });
    });
    return states;
  }

  async read(level: number, points: Float64Array, regions: Int32Array, run: Run): Promise<Float64Array> {
    return (await entryOf(this.known, points, () => this.statesOn(range(LEVELS), points, regions, this.saved.accuracy, run)))[
      level
    ];
  }

  farField(level: number, directions: Float64Array): Float64Array {
    return entryOf(this.knownFar, directions, () => {
      const [{ field, scaling }, { pressureWavenumber, shearWavenumber }] = [this.saved, this.solid];
      const [layers, list] = [
        layersOf(this.solid, field, false),
        range(directions.length / 3).map((index) => pointAt(directions, index)),
      ];
      const all = range(LEVELS).map(() => new Float64Array(12 * list.length));
      [pressureWavenumber, shearWavenumber].forEach((wavenumber, wave) => {
        const found = farFieldsOf(layers, wavenumber, LEVEL_SOLUTIONS, list);
        list.forEach((direction, index) => {
          const factor = polar(scaling.unit, (-wavenumber.re * dot(direction, scaling.origin)) / scaling.unit);
          for (const place of range(3 * LEVELS)) {
            const { re, im } = product(factor, complexOf(found[Math.floor(place / 3)], 3 * index + (place % 3)));
            all[Math.floor(place / 3)].set([re, im], 12 * index + 6 * wave + 2 * (place % 3));
          }
        });
      });
      return all;
    })[level];
  }

  surface(level: number): SurfaceStates {
    const { field, scaling } = this.saved;
    const [onWalls, onSheets]: [(readonly [number, Complex[]])[], Reading[]] = [[], []];
    const surface = divideSurface(field, scaling, (side, point, basis) => {
      const index = onWalls.length + onSheets.length;
      if (isOnSheet(field, side)) onSheets.push([index, quickStencil(this.solid, field.cells[side.cell], point, PICTURE_ACCURACY)]);
      else onWalls.push([index, stateOnWall(this.solid, field, side, point, level, basis)]);
    });
    const states = new Float64Array((2 * this.scene.stateSize * surface.points.length) / 3);
    for (const [index, state] of onWalls) this.write(states, index, state);
    if (onSheets.length > 0) {
      const found = potentialsNow(layersOf(this.solid, field, true), [LEVEL_SOLUTIONS[level]], nodesOf(onSheets), PICTURE_ACCURACY);
      this.writeLayers([states], found, onSheets);
    }
    return { surface, states };
  }
}
