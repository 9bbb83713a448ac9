/** Rigid motions: a shape's `rotate`, then its `translate`. */
import type { Box, Placement, Shape, Vector } from '../model/model.ts';
import { add, addScaled, boxCenter, boxCorners, boxOf, cross, dot, normalize, scale, subtract, ZERO } from '../numerics/vector.ts';

/** x goes to x[0] axes[0] + x[1] axes[1] + x[2] axes[2] + offset. The axes are orthonormal and right-handed. */
export interface Motion {
  readonly axes: readonly [Vector, Vector, Vector];
  readonly offset: Vector;
}

export const AT_REST: Motion = {
  axes: [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ],
  offset: ZERO,
};

export function turn({ axes: [x, y, z] }: Motion, [a, b, c]: Vector): Vector {
  return [a * x[0] + b * y[0] + c * z[0], a * x[1] + b * y[1] + c * z[1], a * x[2] + b * y[2] + c * z[2]];
}

export const move = (motion: Motion, point: Vector): Vector => add(turn(motion, point), motion.offset);

/** With an import's `mirror`, which is its own inverse. */
export const mirroredPoint = ([x, y, z]: Vector, [a, b, c]: Vector = [1, 1, 1]): Vector => [a * x, b * y, c * z];

/** The inverse of `move`. */
export function moveBack({ axes, offset }: Motion, point: Vector): Vector {
  const relative = subtract(point, offset);
  return [dot(axes[0], relative), dot(axes[1], relative), dot(axes[2], relative)];
}

/** `inner` first, then `outer`. */
export function compose(outer: Motion, inner: Motion): Motion {
  const [x, y, z] = inner.axes.map((axis) => turn(outer, axis));
  return { axes: [x, y, z], offset: move(outer, inner.offset) };
}

/** `unplacedBox` gives the box of the shape before this motion; it is asked only for a rotation with no `about`. */
export function motionOf({ rotate, translate = ZERO }: Placement, unplacedBox: () => Box): Motion {
  if (!rotate) return { axes: AT_REST.axes, offset: translate };
  const axis = normalize(rotate.axis);
  // Quarter turns are exact, so that turned boxes still meet their neighbours.
  const [cosine, sine] = [Math.cos(rotate.angle), Math.sin(rotate.angle)].map((value) => (Math.abs(value) < 1e-15 ? 0 : value));
  const turned = AT_REST.axes.map((unit) =>
    addScaled(addScaled(scale(unit, cosine), cross(axis, unit), sine), axis, dot(axis, unit) * (1 - cosine)),
  );
  // So is any other turn that only exchanges the axes, such as a third of one about a diagonal.
  const exchanges = turned.flat().every((part) => Math.abs(part - Math.round(part)) < 1e-14);
  const [x, y, z] = exchanges
    ? turned.map(([a, b, c]): Vector => [Math.round(a) + 0, Math.round(b) + 0, Math.round(c) + 0])
    : turned;
  const about = rotate.about ?? boxCenter(unplacedBox());
  const rotation: Motion = { axes: [x, y, z], offset: ZERO };
  return { axes: rotation.axes, offset: add(subtract(about, turn(rotation, about)), translate) };
}

/** A motion that takes the origin to `offset` and the z axis along `direction`. */
export function frameAlong(direction: Vector, offset: Vector): Motion {
  const z = normalize(direction);
  const seed = AT_REST.axes[Math.abs(z[0]) < 0.8 ? 0 : 1];
  const x = normalize(addScaled(seed, z, -dot(seed, z)));
  return { axes: [x, cross(z, x), z], offset };
}

export const movedBox = (box: Box, motion: Motion): Box => boxOf(boxCorners(box).map((corner) => move(motion, corner)));

/** A box with the centre of the unplaced shape's own, where its keys give that. */
export function centeredBox(shape: Shape): Box | undefined {
  if ('center' in shape) return boxOf([shape.center]);
  if (shape.type === 'cylinder') return boxOf([shape.from, shape.to]);
  if (shape.type === 'sheet') return boxOf(shape.points);
  return shape.type === 'box' ? shape : undefined;
}
