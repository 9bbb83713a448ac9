/** Walls and heaters cut into panels, graded toward corners. */
import type { Point } from '../../../geometry/planar/plane.ts';
import type { Vector } from '../../../model/model.ts';
import type { TimeField } from '../../../model/transient.ts';
import { clamp, groupBy, largestOf, range } from '../../../numerics/arrays.ts';
import { chebyshevCoefficient, lobattoNodes } from '../../../numerics/polynomials.ts';
import { dataOfLaw } from '../common/problem.ts';
import type { Heater } from '../plane/heaters.ts';
import type { Path } from '../plane/path.ts';
import type { PlaneProblem, Wall } from '../plane/problem.ts';

export interface Panel {
  /** One of these two. */
  readonly wall?: Wall;
  readonly heater?: Heater;
  /** Measured from `originOf`. */
  readonly path: Path;
  /** At its two ends: see `PlaneProblem.corners`. */
  readonly corners: readonly number[];
}

/** Each layer toward a corner is this much shorter than the last. */
const GRADING = 4;
/** No panel is cut below this share of the model's size. */
const SHORTEST = 1e-7;

export const originOf = ({ bounds }: PlaneProblem): Point => [(bounds[0] + bounds[2]) / 2, (bounds[1] + bounds[3]) / 2];

export const dataOf = ({ wall, heater }: Panel): TimeField[] => (wall ? dataOfLaw(wall.law) : [heater!.source.value]);

export function valueOn(field: TimeField, { path }: Panel, origin: Point, p: number, t: number): number {
  const { x, y, normalX, normalY } = path.at(p, t);
  const normal: Vector = [normalX, normalY, 0];
  return field.at(x + origin[0], y + origin[1], 0, t, normal);
}

function cut(panel: Panel, places: readonly number[]): Panel[] {
  const stops = [-1, ...places, 1];
  return stops.slice(1).map((to, index) => ({
    ...panel,
    path: panel.path.part(stops[index], to),
    corners: [index === 0 ? panel.corners[0] : 0, to === 1 ? panel.corners[1] : 0],
  }));
}

const evenly = (panel: Panel, count: number): Panel[] =>
  count > 1
    ? cut(
        panel,
        range(count - 1).map((index) => (2 * (index + 1)) / count - 1),
      )
    : [panel];

/** `layersAt` gives the count for a corner, and for the length that is left for it. */
function graded(panel: Panel, layersAt: (corner: number, length: number) => number): Panel[] {
  const [first, last] = panel.corners.map((corner) => (corner > 0 ? layersAt(corner, panel.path.length()) : 0));
  if (first > 0 && last > 0) return evenly(panel, 2).flatMap((half) => graded(half, layersAt));
  const depths = range(Math.max(first, last, 0)).map((layer) => 2 / GRADING ** (layer + 1));
  return depths.length === 0
    ? [panel]
    : cut(panel, first > 0 ? depths.toReversed().map((depth) => depth - 1) : depths.map((depth) => 1 - depth));
}

const SAMPLES = lobattoNodes(25);

/** Halves panels until polynomials of this order follow the data, which their few nodes might otherwise miss. */
function followingData(panels: readonly Panel[], plane: PlaneProblem, order: number, accuracy: number): Panel[] {
  const origin = originOf(plane);
  const samplesOf = (panel: Panel, field: TimeField): number[][] => {
    const count = field.variesInTime || panel.path.moves ? 16 : 1;
    return range(count).map((step) =>
      SAMPLES.map((node) => valueOn(field, panel, origin, 1.999999 * (node - 0.5), (plane.end * (step + 1)) / count)),
    );
  };
  const uses = groupBy(
    panels.flatMap((panel) => dataOf(panel).flatMap((field) => (field.variesInSpace ? [{ panel, field }] : []))),
    ({ field }) => field,
  );
  const spreads = new Map(
    [...uses].map(([field, own]) => {
      const values = own.flatMap(({ panel }) => samplesOf(panel, field).flat());
      const [least, most] = [-1, 1].map((sign) => largestOf(values, (value) => sign * value, -Infinity));
      return [field, Math.max(least + most, 1e-3 * Math.max(least, most))];
    }),
  );
  const isRough = (panel: Panel): boolean =>
    dataOf(panel).some(
      (field) =>
        field.variesInSpace &&
        samplesOf(panel, field).some((values) =>
          [1, 2].some((more) => Math.abs(chebyshevCoefficient(values, order + more)) > accuracy * spreads.get(field)!),
        ),
    );
  const divide = (panel: Panel, depth: number): Panel[] =>
    depth < 6 && isRough(panel) ? evenly(panel, 2).flatMap((half) => divide(half, depth + 1)) : [panel];
  return panels.flatMap((panel) => divide(panel, 0));
}

/** `youngest` is the least time from a sudden change to an output, which sets the size of the field's features at corners. */
export function firstPanels(plane: PlaneProblem, order: number, tolerance: number, youngest: number): Panel[] {
  const origin = originOf(plane);
  const walls = plane.walls.flatMap((wall) => {
    const whole = { wall, path: wall.path.part(-1, 1, origin), corners: wall.vertices.map((vertex) => plane.corners[vertex]) };
    const skin = 4 * Math.sqrt(plane.regions[wall.back].diffusivity * youngest);
    const tipFor = (corner: number, length: number): number =>
      Math.max(SHORTEST * plane.size, Math.min(skin, length) * (tolerance / corner ** 2) ** 0.3);
    const layersAt = (corner: number, length: number): number =>
      Math.round(Math.log(length / tipFor(corner, length)) / Math.log(GRADING));
    return evenly(whole, Math.ceil(whole.path.length() / (0.6 * plane.size))).flatMap((panel) => graded(panel, layersAt));
  });
  const heaters = plane.heaters.map((heater) => ({ heater, path: heater.path.part(-1, 1, origin), corners: [0, 0] }));
  return followingData([...walls, ...heaters], plane, order, 10 * tolerance);
}

/** `excessOf` is a panel's indicator over what is allowed. */
export function refined(panels: readonly Panel[], plane: PlaneProblem, order: number, excessOf: (panel: Panel) => number): Panel[] {
  return panels.flatMap((panel) => {
    const excess = excessOf(panel);
    if (!(excess > 1) || panel.path.length() < GRADING * SHORTEST * plane.size) return [panel];
    if (Math.max(...panel.corners) === 0) return evenly(panel, excess > 2 ** (order - 1) ? 4 : 2);
    const most = (length: number): number => Math.floor(Math.log(length / (SHORTEST * plane.size)) / Math.log(GRADING));
    return graded(panel, (_, length) => clamp(Math.ceil(Math.log(excess) / Math.log(GRADING)), 1, Math.min(3, most(length))));
  });
}
