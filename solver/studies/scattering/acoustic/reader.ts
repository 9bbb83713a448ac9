/** The total field of some levels at any point, their far field, and their surface for pictures. */
import { positionAt } from '../../../boundary/basis/patch.ts';
import { combineRows, orthonormalAt } from '../../../boundary/basis/reference.ts';
import { type FieldSide, isOnSheet, outwardNormal, type SidedField } from '../../../boundary/fields/layer-field.ts';
import { feetOf, type Foot } from '../../../boundary/fields/location.ts';
import { toScaled } from '../../../boundary/mesh/first-mesh.ts';
import { farFieldsOf } from '../../../boundary/waves/far-fields.ts';
import type { Layers } from '../../../boundary/waves/form.ts';
import { potentialsAt } from '../../../boundary/waves/potentials.ts';
import { pointAt } from '../../../model/datasets.ts';
import type { Vector } from '../../../model/model.ts';
import { entryOf, groupBy, range } from '../../../numerics/arrays.ts';
import { complexOf, NOUGHT, polar, product, sum } from '../../../numerics/complex.ts';
import type { Threads } from '../../../numerics/threads.ts';
import { dot, subtract } from '../../../numerics/vector.ts';
import { divideSurface, PICTURE_DIGITS, placeSamples } from '../../common/boundary/surface.ts';
import { levelPickers } from '../common/boundary.ts';
import { incidentIn } from '../common/incident.ts';
import type { SurfaceStates } from '../common/level.ts';
import type { Scene } from '../common/scene.ts';
import { densitiesOf, kernelsOf, mirrorOf, VALUE_TERMS } from './operators.ts';
import { complexTable, entryAt, type Table } from './tables.ts';
import { PARTS, partsOf, type WallField } from './wall-field.ts';

/** In scaled lengths. A point this little outside the fluid was meant to lie on its wall, as in `locate`. */
const [ON_SURFACE, JUST_OUTSIDE] = [5e-11, 1e-6];

const traceAt = (side: FieldSide, basis: Float64Array): Float64Array =>
  combineRows(side.values, basis).subarray(2 * PARTS.trace, 2 * PARTS.trace + 2);

export class FieldReader {
  private readonly scene: Scene;
  /** On the same cells. */
  private readonly fields: readonly WallField[];
  private readonly solved: SidedField;
  /** The place of each side in a field's list. */
  private readonly places: ReadonlyMap<FieldSide, number>;
  private readonly layers = new Map<number, Layers>();

  constructor(scene: Scene, fields: readonly WallField[]) {
    const [field] = fields;
    this.scene = scene;
    this.fields = fields;
    this.solved = { ...field, sides: field.sides.filter(({ cell }) => cell < field.solvedCells) };
    this.places = new Map(field.sides.map((side, place) => [side, place]));
  }

  /** For each level, as `StateReader.read`. */
  read(points: Float64Array, regions: Int32Array, accuracy: number, threads: Threads): Promise<Float64Array[]> {
    const { scaling, domainOf } = this.fields[0];
    const sides = groupBy(this.solved.sides, ({ region }) => region);
    const feet = Array.from(regions, (region, point) =>
      this.footOf(sides.get(domainOf[region]) ?? [], toScaled(scaling, pointAt(points, point))),
    );
    return this.statesAt(points, regions, feet, accuracy, threads);
  }

  /** Of the first level, for pictures, whose points may lie on chords of the surface. */
  async sample(points: Float64Array, regions: Int32Array, threads: Threads): Promise<Float64Array> {
    const { scaling, domainOf } = this.fields[0];
    const domains = regions.map((region) => domainOf[region]);
    const { feet } = await placeSamples(this.solved, scaling, points, domains, threads);
    return (await this.statesAt(points, regions, feet, Math.exp(-PICTURE_DIGITS), threads))[0];
  }

  /** For each level, as `Level.farField`. */
  farFields(directions: Float64Array): Float64Array[] {
    const { scaling, surroundings, dimension } = this.fields[0];
    const listed = range(directions.length / 3).map((place) => pointAt(directions, place));
    const layers = this.layersOf(this.scene.outerRegion);
    if (layers.panels.length === 0) return this.fields.map(() => new Float64Array(2 * listed.length));
    const phaseOf = (direction: Vector): number => (-surroundings.wavenumber.re * dot(direction, scaling.origin)) / scaling.unit;
    const factors = listed.map((direction) => polar(scaling.unit ** ((dimension - 1) / 2), phaseOf(direction)));
    return farFieldsOf(layers, surroundings.wavenumber, levelPickers(this.fields.length), listed).map(
      (found) => complexTable(listed.length, 1, (place) => product(complexOf(found, place), factors[place])).values,
    );
  }

  /** Of the first level. */
  surface(): SurfaceStates {
    const [field, states, indicators] = [this.fields[0], [] as number[], [] as number[]];
    const surface = divideSurface(field, field.scaling, (side, _, basis) => {
      states.push(...traceAt(side, basis));
      indicators.push(field.indicators[side.cell] ?? 0);
    });
    const estimator = { name: 'estimator', label: 'Share of the estimator', unit: '1', components: 1 } as const;
    const extras = field.indicators.length > 0 ? [{ ...estimator, values: Float64Array.from(indicators) }] : [];
    return { surface, states: Float64Array.from(states), extras };
  }

  /** Undefined unless the point is read on the surface. */
  private footOf(sides: readonly FieldSide[], position: Vector): Foot<FieldSide> | undefined {
    const { cells, deviation } = this.fields[0];
    const [foot] = feetOf(cells, sides, position, 0);
    if (!foot || foot.distance > JUST_OUTSIDE + 2 * deviation) return undefined;
    const { side, point, distance } = foot;
    const depth = dot(subtract(position, positionAt(cells[side.cell].patch, point)), outwardNormal(this.solved, side, point));
    return distance <= ON_SURFACE + 2 * deviation || (depth > 0 && !isOnSheet(this.solved, side)) ? foot : undefined;
  }

  private layersOf(domain: number): Layers {
    return entryOf(this.layers, domain, () => {
      const { fields } = this;
      const { surroundings, cells, sides } = fields[0];
      const panels = sides.flatMap(({ region, cell, degrees }, place) => {
        if (region !== domain) return [];
        const parts = fields.map((field) => partsOf(field.sides[place]));
        const partOf = (part: number): Table =>
          complexTable(parts[0].rows, parts.length, (row, level) => entryAt(parts[level], row, part));
        const densities = densitiesOf({ flux: partOf(PARTS.flux), jump: partOf(PARTS.jump) });
        return densities.some(Boolean)
          ? { patch: cells[cell].patch, vertices: [], degrees, unknowns: range(2 * fields.length), densities }
          : [];
      });
      const terms = VALUE_TERMS.filter(({ trial }) => panels.some(({ densities }) => densities[trial]));
      return { kernels: kernelsOf(surroundings), terms, panels, mirror: mirrorOf(surroundings), outputs: 1 };
    });
  }

  private async statesAt(
    points: Float64Array,
    regions: Int32Array,
    feet: readonly (Foot<FieldSide> | undefined)[],
    accuracy: number,
    threads: Threads,
  ): Promise<Float64Array[]> {
    const { fields } = this;
    const { scaling, domainOf, cells } = fields[0];
    const states = fields.map(() => new Float64Array(2 * regions.length));
    feet.forEach((foot, point) => {
      if (!foot) return;
      const basis = orthonormalAt(cells[foot.side.cell].patch.shape, foot.side.degrees, foot.point);
      fields.forEach(({ sides }, level) => states[level].set(traceAt(sides[this.places.get(foot.side)!], basis), 2 * point));
    });
    const inside = range(regions.length).filter((point) => !feet[point] && regions[point] in domainOf);
    for (const [domain, own] of groupBy(inside, (point) => domainOf[regions[point]])) {
      const [layers, incident] = [this.layersOf(domain), incidentIn(this.scene, domain)];
      const positions = own.map((point) => toScaled(scaling, pointAt(points, point)));
      const found =
        layers.panels.length > 0 && (await potentialsAt(layers, levelPickers(fields.length), positions, accuracy, threads));
      own.forEach((point, place) => {
        const free = incident?.(pointAt(points, point))[0] ?? NOUGHT;
        states.forEach((state, level) => {
          const { re, im } = found ? sum(free, complexOf(found[level], place)) : free;
          state.set([re, im], 2 * point);
        });
      });
    }
    return states;
  }
}
