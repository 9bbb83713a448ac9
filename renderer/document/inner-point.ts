import { Ray, Triangle, Vector3 } from 'three';
import type { Preview } from '../../solver/model/messages.ts';

export interface InnerPoint {
  readonly point: readonly number[];
  /** A rough size of the material around it. */
  readonly room: number;
}

/** A point in the material, where the middle of the model's box may be in none: in or behind the largest triangle. */
export function innerPoint({ surface, fill }: Preview): InnerPoint {
  const { points, cells } = fill ?? surface;
  const triangle = new Triangle();
  const load = (cell: number): Triangle => {
    [triangle.a, triangle.b, triangle.c].forEach((corner, k) => corner.fromArray(points, 3 * cells[3 * cell + k]));
    return triangle;
  };
  let [largest, area] = [0, 0];
  for (let cell = 0; 3 * cell < cells.length; cell++) {
    if (load(cell).getArea() > area) [largest, area] = [cell, triangle.getArea()];
  }
  const start = load(largest).getMidpoint(new Vector3());
  const inradius =
    (2 * area) / (triangle.a.distanceTo(triangle.b) + triangle.b.distanceTo(triangle.c) + triangle.c.distanceTo(triangle.a));
  if (fill) return { point: start.toArray(), room: inradius };

  const inward = triangle.getNormal(new Vector3()).multiplyScalar(surface.backRegions[largest] >= 0 ? -1 : 1);
  const ray = new Ray(start, inward);
  const hit = new Vector3();
  let depth = Infinity;
  for (let cell = 0; 3 * cell < cells.length; cell++) {
    const { a, b, c } = load(cell);
    if (cell !== largest && ray.intersectTriangle(a, b, c, false, hit)) depth = Math.min(depth, hit.distanceTo(start));
  }
  // In a background there may be nothing behind it.
  const step = Number.isFinite(depth) ? depth / 2 : inradius;
  return { point: ray.at(step, hit).toArray(), room: Math.min(step, inradius) };
}
