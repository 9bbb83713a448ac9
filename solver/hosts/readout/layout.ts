/** Where a solution is sampled for pictures: how far they reach, and how closely their points lie. */
import { VOID } from '../../geometry/boundary-mesh.ts';
import { Facets } from '../../geometry/display/facets.ts';
import { gridOver, nodePosition } from '../../geometry/display/grid.ts';
import { clippedAt } from '../../geometry/display/open-sides.ts';
import { fillRegions, type Section, sliceRegions } from '../../geometry/display/section.ts';
import { type GridDataset, pointAt, withOpenSides } from '../../model/datasets.ts';
import type { Box, Vector } from '../../model/model.ts';
import type { Picture, Plane } from '../../model/operations/results.ts';
import type { Dataset, SurfaceDataset } from '../../model/results.ts';
import { clamp, entryOf, range } from '../../numerics/arrays.ts';
import { between, boxOf } from '../../numerics/vector.ts';
import type { SolvedFields } from '../../studies/method.ts';
import { checkedBox, checkedSurface } from './damage.ts';

type Waves = NonNullable<SolvedFields['waves']>;

/** For each square wavelength of a picture, and at most. */
const [POINTS_A_SQUARE, MOST_POINTS] = [260, 60_000];
/** Of a 2D film: the points of a picture that stands still, and of one that plays. */
const FILM_POINTS = 20_000;
export const FRAME_POINTS = 5000;
/** Three planes, roughly and finely. */
const MOST_SLICES = 6;

const boxOfPoints = (points: Float64Array): Box => boxOf(range(points.length / 3).map((index) => pointAt(points, index)));

/** What a picture of waves holds, with half its size again all round: the faces, the point sources, and the ground below them. */
function waveBox(faces: Box | undefined, { sources, ground, wavelength }: Waves, dimension: number): Box {
  const corners = [...(faces ? [faces.min, faces.max] : []), ...sources];
  const { min, max } = boxOf(corners.length > 0 ? corners : [[0, 0, 0]]);
  const low = pointAt(min.with(dimension - 1, Math.min(min[dimension - 1], ground ?? Infinity)), 0);
  const spread = low.some((value, axis) => value < max[axis]) ? 0 : wavelength;
  const moved = (corner: readonly number[], by: number): Box['min'] =>
    pointAt(
      corner.map((value, axis) => (axis < dimension ? value + by : value)),
      0,
    );
  return { min: moved(low, -spread), max: moved(max, spread) };
}

/** The box in the middle of this one whose picture, with half its size again all round, just holds it. */
const middleHalfOf = ({ min, max }: Box): Box => ({ min: between(min, max, 0.25), max: between(min, max, 0.75) });

/** The part of it in this box. */
const cutTo = (section: Section, { min, max }: Box, dimension: number): Section =>
  range(dimension).reduce((part, axis) => clippedAt(clippedAt(part, axis, min[axis]), axis, max[axis], -1), section);

/** At least the `usual` number. A rough picture, which `asked` for fewer, gets a share of the full one's. */
function wavePoints({ min, max }: Box, { wavelength }: Waves, usual: number, asked: number | undefined): number {
  const side = Math.max(...max.map((end, axis) => end - min[axis])) / wavelength;
  const full = Math.round(clamp(POINTS_A_SQUARE * (2 * side) ** 2, usual, MOST_POINTS));
  return asked === undefined ? full : Math.max(asked, Math.round(full / 5));
}

/** The triangles of a 2D model, by their wanted number of points, and a film's last slices. All times share them, unless bodies move. */
export type Sections = Map<number | string | undefined, Section>;

export class Layout {
  readonly surface: SurfaceDataset;
  private readonly covered: Box | undefined;
  private readonly fields: SolvedFields;
  private readonly sections: Sections;
  private readonly made: { facets?: Facets; box?: Box } = {};

  constructor(fields: SolvedFields, sections: Sections) {
    this.surface = checkedSurface(fields.surface());
    this.covered = checkedBox(fields.covered?.());
    this.fields = fields;
    this.sections = sections;
  }

  /** The picture of a 1D model is a line, with each segment's region on both its sides. */
  get dimension(): 1 | 2 | 3 {
    const { cornersPerCell, unboundedRegion, frontRegions, backRegions } = this.surface;
    const isLine = cornersPerCell === 2 && unboundedRegion < 0 && frontRegions.length > 0;
    return isLine && frontRegions.every((region, cell) => region === backRegions[cell]) ? 1 : cornersPerCell;
  }

  /** Round the faces. */
  get box(): Box {
    return (this.made.box ??= (this.surface.points.length === 0 && this.filmBox) || boxOfPoints(this.surface.points));
  }

  get facets(): Facets {
    return (this.made.facets ??= new Facets(this.surface));
  }

  /** Of a film in a background: what its pictures are laid round. */
  private get filmBox(): Box | undefined {
    return this.covered && middleHalfOf(this.covered);
  }

  private waveBox(waves: Waves): Box {
    return checkedBox(waveBox(this.surface.points.length > 0 ? this.box : undefined, waves, this.dimension));
  }

  private withinFilm(section: Section): Section {
    return this.covered ? cutTo(section, this.covered, this.dimension) : section;
  }

  private aboveGround(section: Section, { ground }: Waves): Section {
    return ground === undefined ? section : clippedAt(section, this.dimension - 1, ground);
  }

  /** In 2D, the triangles over the regions. Undefined where nothing says how far those reach. */
  filling(points?: number): Section | undefined {
    const [{ surface, filmBox }, { waves, isFilm }] = [this, this.fields];
    if (surface.cells.length === 0 && !waves && !filmBox) return undefined;
    return entryOf(this.sections, points, () => {
      if (waves) {
        const box = this.waveBox(waves);
        return this.aboveGround(fillRegions(surface, box, wavePoints(box, waves, 8000, points), true), waves);
      }
      if (!isFilm) return fillRegions(surface, checkedBox(this.fields.swept?.()), points);
      return this.withinFilm(fillRegions(surface, filmBox, Math.max(points ?? FILM_POINTS, FRAME_POINTS), true));
    });
  }

  slice(plane: Plane, points?: number): Section {
    const [{ surface, sections }, { waves, isFilm }] = [this, this.fields];
    if (waves) {
      const box = this.waveBox(waves);
      return this.aboveGround(sliceRegions(surface, plane, wavePoints(box, waves, 3800, points), box), waves);
    }
    if (!isFilm) return sliceRegions(surface, plane, points);
    const key = JSON.stringify([plane, points]);
    if (!sections.has(key) && sections.size >= MOST_SLICES) sections.delete([...sections.keys()][0]);
    const wanted = (points === undefined ? FILM_POINTS : FRAME_POINTS) / 2;
    return entryOf(sections, key, () => this.withinFilm(sliceRegions(surface, plane, wanted, this.filmBox ?? this.box)));
  }

  /** With about this many nodes in the material, and none below a ground or across an axis. */
  grid(nodes: number): Omit<GridDataset, 'fields'> {
    const grid = gridOver(this.facets, nodes);
    const [ground, upward] = [this.fields.waves?.ground ?? this.surface.ground ?? -Infinity, this.dimension - 1];
    const isBeyond = (at: Vector): boolean => at[upward] < ground || (this.surface.isRevolved === true && at[0] < 0);
    for (const node of grid.regions.keys())
      if (isBeyond(nodePosition(grid, node))) [grid.regions[node], grid.depths[node]] = [VOID, -1];
    return grid;
  }

  /** What a view must hold and show beside the surface. `domain` was sampled on `filling(points)`. */
  view(domain: Dataset | undefined, points?: number): Pick<Picture, 'swept' | 'ground' | 'bodyCells'> {
    const [{ surface }, { waves }] = [this, this.fields];
    if (waves) return domain ? { swept: boxOfPoints(domain.points) } : { swept: this.waveBox(waves), ground: waves.ground };
    if (surface.isRevolved || surface.ground !== undefined) {
      const filling = domain && surface.isRevolved ? this.filling(points) : undefined;
      const bodyCells = filling?.cells.filter((point) => filling.regions[point] !== surface.unboundedRegion);
      return { swept: withOpenSides(this.box, surface), ...(bodyCells && { bodyCells }) };
    }
    if (!domain || !this.fields.atTime) return { swept: this.filmBox };
    // In time, the heat that spreads into a background is part of the picture.
    return { swept: surface.unboundedRegion >= 0 ? boxOfPoints(domain.points) : checkedBox(this.fields.swept?.()) };
  }
}
