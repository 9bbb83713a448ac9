/** A CAD face over a plane of its own, in which x and y are its parameters u and v, stretched to be about lengths. */
import type { BrepEdge, BrepFace, EdgeUse } from '../../formats/brep.ts';
import type { PlanePoint } from '../../formats/imported.ts';
import type { Box, Vector } from '../../model/model.ts';
import { boxDiagonal, boxOf, cross, distance, dot, normalize, radiansBetween, scale, subtract } from '../../numerics/vector.ts';
import { distance as planeDistance } from '../planar/plane.ts';
import { grown } from '../spatial/box-tree.ts';
import { type Ruler, rulerOf } from './arc-length.ts';

/** Twice the signed area of a triangle. */
export const planeArea = (a: PlanePoint, b: PlanePoint, c: PlanePoint): number =>
  (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);

interface Sample {
  readonly place: PlanePoint;
  readonly point: Vector;
}

export class Domain {
  readonly face: BrepFace;
  /** Of the face in its plane, which starts at (0, 0). */
  readonly extent: PlanePoint;
  private readonly edges: readonly BrepEdge[];
  private readonly rulers: readonly Ruler[];
  private samples: Sample[] | undefined;

  constructor(face: BrepFace, edges: readonly BrepEdge[]) {
    this.face = face;
    this.edges = edges;
    const { min, max } = boxOf(face.uses.flatMap((use) => this.parametersOf(use).map(use.path)));
    this.rulers = [0, 1].map((axis) => {
      const across = [0.13, 0.47, 0.84].map((s) => min[1 - axis] + s * (max[1 - axis] - min[1 - axis]));
      const speed = (t: number): number => {
        const slopes = across.map((other) => (axis ? face.surface.at(other, t) : face.surface.at(t, other))[1 + axis]);
        return Math.sqrt(slopes.reduce((sum, slope) => sum + dot(slope, slope), 0) / slopes.length);
      };
      return rulerOf(speed, face.surface.knots[axis], min[axis], max[axis]);
    });
    this.extent = [this.rulers[0].total, this.rulers[1].total];
  }

  /** Enough of them that the edge is nearly straight in between. */
  private parametersOf(use: EdgeUse): number[] {
    const { first, last, curve } = this.edges[use.edge];
    const count = Math.min(512, 16 + 2 * (curve?.knots?.breaks.length ?? 0));
    return Array.from({ length: count + 1 }, (_, index) => first + ((last - first) * index) / count);
  }

  /** The point and its derivatives by x and y. */
  frame([x, y]: PlanePoint): [Vector, Vector, Vector] {
    const [[u, rateU], [v, rateV]] = [this.rulers[0].parameterAt(x), this.rulers[1].parameterAt(y)];
    const [point, alongU, alongV] = this.face.surface.at(u, v);
    return [point, scale(alongU, rateU), scale(alongV, rateV)];
  }

  at(place: PlanePoint): Vector {
    return this.face.surface.at(this.rulers[0].parameterAt(place[0])[0], this.rulers[1].parameterAt(place[1])[0])[0];
  }

  normal(place: PlanePoint): Vector {
    const [, alongX, alongY] = this.frame(place);
    return normalize(cross(alongX, alongY));
  }

  placeOn(use: EdgeUse, parameter: number): PlanePoint {
    const [u, v] = use.path(parameter);
    return [this.rulers[0].lengthAt(u), this.rulers[1].lengthAt(v)];
  }

  /** One Gauss-Newton step toward the place nearest to a point, damped so that it stays put at a pole. */
  stepToward(target: Vector, place: PlanePoint): PlanePoint {
    const [point, alongX, alongY] = this.frame(place);
    const miss = subtract(target, point);
    const [xx, xy, yy] = [dot(alongX, alongX) + 1e-8, dot(alongX, alongY), dot(alongY, alongY) + 1e-8];
    const [x, y] = [dot(miss, alongX), dot(miss, alongY)];
    const determinant = xx * yy - xy * xy;
    return [place[0] + (yy * x - xy * y) / determinant, place[1] + (xx * y - xy * x) / determinant];
  }

  /** How far the normal, or the tangent if that is more, turns along a path in the plane. */
  turnAlong(path: (s: number) => PlanePoint): number {
    if (this.face.surface.plane) return 0;
    // The very ends are left out, since a surface may have no normal at a corner.
    const steps = 6;
    const frames = Array.from({ length: steps + 1 }, (_, step) => this.frame(path(0.005 + (0.99 * step) / steps)));
    let [normal, tangent] = [0, 0];
    for (let step = 1; step <= steps; step++) {
      const [before, here, after] = [frames[step - 1], frames[step], frames[step + 1]];
      normal += radiansBetween(cross(before[1], before[2]), cross(here[1], here[2]));
      if (after) tangent += radiansBetween(subtract(here[0], before[0]), subtract(after[0], here[0]));
    }
    return Math.max(normal, (tangent * steps) / (steps - 1));
  }

  /** By the winding number, on edges that are halved for as long as the place is near them. */
  contains(place: PlanePoint): boolean {
    let total = 0;
    for (const use of this.face.uses) {
      const sweep = (first: number, from: PlanePoint, last: number, to: PlanePoint, depth: number): number => {
        if (depth < 30 && planeDistance(place, from) < 2 * planeDistance(from, to)) {
          const middle = (first + last) / 2;
          const halfway = this.placeOn(use, middle);
          return sweep(first, from, middle, halfway, depth + 1) + sweep(middle, halfway, last, to, depth + 1);
        }
        return Math.atan2(
          planeArea(place, from, to),
          (from[0] - place[0]) * (to[0] - place[0]) + (from[1] - place[1]) * (to[1] - place[1]),
        );
      };
      const parameters = this.parametersOf(use);
      const places = parameters.map((parameter) => this.placeOn(use, parameter));
      for (let index = 1; index < places.length; index++) {
        total += (use.forward ? 1 : -1) * sweep(parameters[index - 1], places[index - 1], parameters[index], places[index], 0);
      }
    }
    return Math.abs(total) > Math.PI;
  }

  /** A place well inside the face, reached from this fraction of its longest edge; undefined if it has no area. */
  innerPlace(fraction: number): PlanePoint | undefined {
    const starts = this.face.uses.map((use) => {
      const { first, last, curve } = this.edges[use.edge];
      const [from, to] = [fraction, fraction + 1e-3].map((s) => this.placeOn(use, first + s * (last - first)));
      return { from, to, sign: use.forward ? 1 : -1, size: curve ? planeDistance(from, to) : 0 };
    });
    const { from, to, sign, size } = starts.reduce((a, b) => (b.size > a.size ? b : a));
    const inward = (depth: number): PlanePoint => [
      from[0] - (sign * depth * (to[1] - from[1])) / size,
      from[1] + (sign * depth * (to[0] - from[0])) / size,
    ];
    const widest = 0.71 * Math.min(...this.extent);
    for (let depth = widest; depth > 1e-9 * widest; depth /= 2) {
      if (this.contains(inward(depth)) && this.contains(inward(fraction * depth))) return inward(fraction * depth);
    }
    return undefined;
  }

  private grid(): Sample[] {
    const [columns, rows] = this.rulers.map(({ knots }) => (this.face.surface.plane ? 1 : Math.min(64, 8 + knots.length)));
    return (this.samples ??= Array.from({ length: columns * rows }, (_, index) => {
      const [column, row] = [(index % columns) + 0.5, Math.floor(index / columns) + 0.5];
      const place: PlanePoint = [(column * this.extent[0]) / columns, (row * this.extent[1]) / rows];
      return { place, point: this.at(place) };
    }));
  }

  /** A box that holds the face with room to spare. */
  looseBox(): Box {
    const outline = this.face.uses.flatMap((use) =>
      this.parametersOf(use).map((parameter) => this.at(this.placeOn(use, parameter))),
    );
    const box = boxOf([...outline, ...this.grid().map(({ point }) => point)]);
    return grown(box, 0.05 * boxDiagonal(box));
  }

  /** Where a point lies on the face, if it does so within the tolerance. */
  locate(target: Vector, tolerance: number): PlanePoint | undefined {
    const seeds = this.grid().map(({ place, point }) => ({ place, away: distance(point, target) }));
    const within = (value: number, size: number): number => Math.min(1.02 * size, Math.max(-0.02 * size, value));
    for (let { place } of seeds.sort((a, b) => a.away - b.away).slice(0, 5)) {
      for (let step = 0, moved = Infinity; step < 20 && moved > 1e-4 * tolerance; step++) {
        const [x, y] = this.stepToward(target, place);
        const next: PlanePoint = [within(x, this.extent[0]), within(y, this.extent[1])];
        [moved, place] = [planeDistance(place, next), next];
      }
      if (distance(this.at(place), target) <= tolerance && this.contains(place)) return place;
    }
    return undefined;
  }
}
