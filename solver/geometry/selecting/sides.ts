/**
 * The sides of a shape, named in its own axes, before it is placed. So a name holds however the shape is sized, moved or turned.
 * A numbered name states the count too, as in "edge 2 of 5", so that it is lost, and not passed on, when the count changes.
 */
import type { Box, Shape, Vector } from '../../model/model.ts';
import { Refusal } from '../../model/refusal.ts';
import { isWall } from '../../model/walls.ts';
import { entryOf } from '../../numerics/arrays.ts';
import { boxOf, distance, subtract } from '../../numerics/vector.ts';
import { importsIn } from '../imports.ts';
import { centeredBox, frameAlong, motionOf, moveBack } from '../placement.ts';
import { bulgedSide, type Curve } from '../planar/curve.ts';
import { type Figure, outlinesOf } from '../planar/figure.ts';
import { figureBounds, figureOf } from '../planar/outline.ts';
import { footWithin, type Span, spansOf } from '../planar/spans.ts';

export interface Side {
  /** From the whole to the part, such as ['part 2 of 3', 'top']. */
  readonly names: readonly string[];
  holds(point: Vector, reach: number): boolean;
}

type Holds = Side['holds'];

const side = (name: string | undefined, holds: Holds): Side => ({ names: name === undefined ? [] : [name], holds });
const within = (value: number, low: number, high: number, reach: number): boolean => value >= low - reach && value <= high + reach;
const unplaced = ({ rotate: _rotate, translate: _translate, ...form }: Shape): Shape => form;

/** Undefined where that needs a file. */
function planarFigure(shape: Shape): Figure | undefined {
  try {
    return importsIn(shape).length > 0 ? undefined : figureOf(shape, false, { imports: new Map(), warnings: [], deviation: 0 });
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

function onCurves(curves: () => readonly Curve[]): Holds {
  let spans: Span[] | undefined;
  return ([x, y], reach) => footWithin((spans ??= curves().flatMap(spansOf)), [x, y], reach) !== undefined;
}

function sidesOfBox({ min, max }: Box, names: readonly string[]): Side[] {
  return names.map((name, index) => {
    const [axis, level] = [index >> 1, (index & 1 ? max : min)[index >> 1]];
    return side(
      name,
      (point, reach) =>
        Math.abs(point[axis] - level) <= reach && point.every((value, other) => within(value, min[other], max[other], reach)),
    );
  });
}

function sidesOfForm(shape: Shape, dimension: 2 | 3): Side[] {
  if (shape.type === 'box' && isWall({ dimension })) return sidesOfBox(shape, ['left', 'right']);
  const prefixed = (name: string, sides: Side[]): Side[] => sides.map(({ names, holds }) => ({ names: [name, ...names], holds }));
  const through = (sides: Side[], map: (point: Vector) => Vector): Side[] =>
    sides.map(({ names, holds }) => ({ names, holds: (point, reach) => holds(map(point), reach) }));
  switch (shape.type) {
    case 'rectangle':
      return sidesOfBox(shape, ['left', 'right', 'bottom', 'top']);
    case 'box':
      return sidesOfBox(shape, ['left', 'right', 'front', 'back', 'base', 'top']);
    case 'height-map': {
      const up = dimension - 1;
      const names = dimension === 2 ? ['left', 'right', 'bottom', 'top'] : ['left', 'right', 'front', 'back', 'base', 'top'];
      const flattened = (point: Vector): Vector => {
        const [base, rise] = [shape.min[up], shape.max[up] - shape.min[up]];
        const [x, y] = [0, 1].map((axis) => Math.min(shape.max[axis], Math.max(shape.min[axis], point[axis])));
        return point.with(up, base + ((point[up] - base) * rise) / (rise + shape.height(x, y))) as unknown as Vector;
      };
      return through(sidesOfBox(shape, names), flattened);
    }
    case 'polygon':
    case 'polyline': {
      const { points } = shape;
      const starts = points.slice(0, shape.type === 'polygon' ? undefined : -1);
      return starts.map(([x, y], index) => {
        const [toX, toY] = points[(index + 1) % points.length];
        const curve = bulgedSide([x, y], [toX, toY], shape.type === 'polygon' ? shape.bulges[index] : 0);
        return side(
          `edge ${index + 1} of ${starts.length}`,
          onCurves(() => [curve]),
        );
      });
    }
    case 'circle':
    case 'ellipse':
    case 'curve':
    case 'spline': {
      const outlines = (): Curve[] =>
        [planarFigure(unplaced(shape)) ?? []]
          .flat()
          .flatMap(outlinesOf)
          .flatMap(({ traces }) => traces.map(({ curve }) => curve));
      return [side(undefined, onCurves(outlines))];
    }
    case 'sphere':
      return [side(undefined, (point, reach) => Math.abs(distance(point, shape.center) - shape.radius) <= reach)];
    case 'ellipsoid': {
      const size = (point: Vector): number =>
        Math.hypot(...subtract(point, shape.center).map((part, axis) => part / shape.radii[axis]));
      return [side(undefined, (point, reach) => Math.abs(size(point) - 1) * Math.min(...shape.radii) <= reach)];
    }
    case 'torus': {
      const frame = frameAlong(shape.axis, shape.center);
      const off = ([x, y, z]: Vector): number => Math.hypot(Math.hypot(x, y) - shape.majorRadius, z) - shape.minorRadius;
      return [side(undefined, (point, reach) => Math.abs(off(moveBack(frame, point))) <= reach)];
    }
    case 'cylinder': {
      const [frame, height] = [frameAlong(subtract(shape.to, shape.from), shape.from), distance(shape.from, shape.to)];
      const end =
        (level: number): Holds =>
        ([x, y, z], reach) =>
          Math.abs(z - level) <= reach && Math.hypot(x, y) <= shape.radius + reach;
      const wall: Holds = ([x, y, z], reach) => Math.abs(Math.hypot(x, y) - shape.radius) <= reach && within(z, 0, height, reach);
      return through([side('start', end(0)), side('end', end(height)), side('wall', wall)], (point) => moveBack(frame, point));
    }
    case 'extrude': {
      const walls = sidesOf(shape.profile, 2).map(({ names, holds }): Side => {
        return { names, holds: ([x, y, z], reach) => within(z, 0, shape.height, reach) && holds([x, y, 0], reach) };
      });
      const end = (name: string, level: number): Side => side(name, ([, , z], reach) => Math.abs(z - level) <= reach);
      return [end('base', 0), end('top', shape.height), ...prefixed('wall', walls)];
    }
    case 'revolve':
      return through(sidesOf(shape.profile, 2), ([x, y, z]) => [Math.hypot(x, y), z, 0]);
    case 'union':
    case 'difference':
    case 'intersection':
      if (shape.of.length === 1) return sidesOf(shape.of[0], dimension);
      return shape.of.flatMap((part, index) => prefixed(`part ${index + 1} of ${shape.of.length}`, sidesOf(part, dimension)));
    default:
      return [];
  }
}

/** A box with the centre of the unplaced shape's own, where that is known without meshing it. */
function boxToTurnAbout(shape: Shape, dimension: 2 | 3): Box | undefined {
  const centered = centeredBox(shape);
  if (centered) return centered;
  const figure = 'profile' in shape ? planarFigure(shape.profile) : dimension === 2 ? planarFigure(unplaced(shape)) : undefined;
  if (!figure) return undefined;
  const [left, low, right, high] = figureBounds(figure);
  if (shape.type === 'revolve') return { min: [0, 0, low], max: [0, 0, high] };
  return { min: [left, low, 0], max: [right, high, shape.type === 'extrude' ? shape.height : 0] };
}

const known = new WeakMap<Shape, Side[]>();

/** An import has none. Nor has a 3D Boolean that turns about its own centre, which only its mesh gives. */
export function sidesOf(shape: Shape, dimension: 2 | 3): Side[] {
  return entryOf(known, shape, () => {
    const box = shape.rotate && !shape.rotate.about ? boxToTurnAbout(shape, dimension) : boxOf([]);
    if (!box) return [];
    const motion = motionOf(shape, () => box);
    return sidesOfForm(shape, dimension).map(({ names, holds }): Side => {
      return { names, holds: (point, reach) => holds(moveBack(motion, point), reach) };
    });
  });
}

export const nameOfSide = (names: readonly string[]): string => names.join(', ');

/** That side, or all that are parts of it. */
export function sidesNamed(sides: readonly Side[], name: string): Side[] {
  const wanted = name.split(',').map((part) => part.trim());
  return sides.filter(({ names }) => wanted.every((part, index) => names[index] === part));
}
