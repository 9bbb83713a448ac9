/** A shape as the signed distance to its surface, which is what cuts the cells of a grid. */
import type { Box, Vector } from '../../model/model.ts';
import type { Complex } from '../../model/results.ts';
import { polar, product } from '../../numerics/complex.ts';
import { boxAround, dot } from '../../numerics/vector.ts';
import { AT_REST, movedBox, type Motion } from '../placement.ts';

/** The outward normal at the place that the last call of any `distance` found. */
export const NORMAL = new Float64Array(3);

export function setNormal(x: number, y: number, z: number): void {
  NORMAL[0] = x;
  NORMAL[1] = y;
  NORMAL[2] = z;
}

export interface Solid {
  /** Holds it, not always tightly. */
  readonly box: Box;
  /**
   * Negative inside, and never larger in size than the true distance. With `isLocal`, only the surface close by matters:
   * the seam between two parts that abut is then no surface, and the answer there is infinite.
   */
  distance(x: number, y: number, z: number, isLocal: boolean): number;
  /** The integral of exp(-i g.x) over it, where that has a closed form, and about how many sines one value costs. */
  readonly transform?: { readonly cost: number; at(g: Vector): Complex };
}

export function placed(solid: Solid, motion: Motion): Solid {
  const { axes, offset } = motion;
  const [[ax, ay, az], [bx, by, bz], [cx, cy, cz]] = axes;
  const [ox, oy, oz] = offset;
  const { transform } = solid;
  const turnedDistance: Solid['distance'] = (px, py, pz, isLocal) => {
    const x = px - ox;
    const y = py - oy;
    const z = pz - oz;
    const found = solid.distance(ax * x + ay * y + az * z, bx * x + by * y + bz * z, cx * x + cy * y + cz * z, isLocal);
    const a = NORMAL[0];
    const b = NORMAL[1];
    const c = NORMAL[2];
    setNormal(a * ax + b * bx + c * cx, a * ay + b * by + c * cy, a * az + b * bz + c * cz);
    return found;
  };
  return {
    box: movedBox(solid.box, motion),
    distance:
      axes === AT_REST.axes ? (x, y, z, isLocal): number => solid.distance(x - ox, y - oy, z - oz, isLocal) : turnedDistance,
    transform: transform && {
      cost: transform.cost + 2,
      at: (g) => product(polar(1, -dot(g, offset)), transform.at([dot(axes[0], g), dot(axes[1], g), dot(axes[2], g)])),
    },
  };
}

/** Flat faces this close, as a share of the solid's size, abut. */
const SEAM = 1e-9;

/** Each is the union of its parts or of their outsides, or the outside of such a union. */
export function combined(type: 'union' | 'difference' | 'intersection', parts: readonly Solid[]): Solid {
  const outer = type === 'union' ? 1 : -1;
  const signs = parts.map((_, index) => (type === 'difference' && index > 0 ? 1 : outer));
  const box = type === 'union' ? boxAround(parts.map((part) => part.box)) : parts[0].box;
  const slack = SEAM * Math.max(...box.max.map((end, axis) => end - box.min[axis]));
  const found = new Float64Array(4 * parts.length);
  const distance: Solid['distance'] = (x, y, z, isLocal) => {
    let nearest = 0;
    for (let part = 0; part < parts.length; part++) {
      found[4 * part] = signs[part] * parts[part].distance(x, y, z, isLocal);
      for (let axis = 0; axis < 3; axis++) found[4 * part + 1 + axis] = signs[part] * NORMAL[axis];
      if (found[4 * part] < found[nearest]) nearest = 4 * part;
    }
    setNormal(outer * found[nearest + 1], outer * found[nearest + 2], outer * found[nearest + 3]);
    for (let other = 0; isLocal && other < found.length; other += 4) {
      const cosine = outer * (NORMAL[0] * found[other + 1] + NORMAL[1] * found[other + 2] + NORMAL[2] * found[other + 3]);
      if (cosine < SEAM - 1 && found[nearest] + found[other] < slack) return -outer * Infinity;
    }
    return outer * found[nearest];
  };
  return { box, distance };
}
