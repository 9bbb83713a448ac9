/** Fields in closed form that carry a region's sources and the applied gradient, so that the rest is harmonic. */
import type { Vector } from '../../model/model.ts';
import { addScaled, cross, dot, length, scale, subtract, ZERO } from '../../numerics/vector.ts';
import { type Frame, transform } from '../basis/patch.ts';

export const IDENTITY: Frame = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

export const scaleFrame = (frame: Frame, factor: number): Frame => [
  scale(frame[0], factor),
  scale(frame[1], factor),
  scale(frame[2], factor),
];

export const determinantOf = ([a, b, c]: Frame): number => dot(a, cross(b, c));

/** Its transpose; so the inverse itself of a symmetric matrix. */
export function inverseTransposeOf(frame: Frame): Frame {
  const [a, b, c] = frame;
  return scaleFrame([cross(b, c), cross(c, a), cross(a, b)], 1 / determinantOf(frame));
}

/** A region's material, in scaled units. The tensor is conductivity times frame^-2. */
export interface Medium {
  readonly conductivity: number;
  readonly tensor: Frame;
  readonly frame?: Frame;
}

/** The quadratic (x - center)' form (x - center) / 2, with div(tensor grad) = 1. */
export interface UnitQuadratic {
  readonly center: Vector;
  readonly form: Frame;
}

export interface Particular {
  readonly gradient: Vector;
  readonly volumeSource: number;
  readonly quadratic: UnitQuadratic;
  readonly pointSources: readonly { readonly at: Vector; readonly value: number }[];
}

export const NO_PARTICULAR: Particular = {
  gradient: ZERO,
  volumeSource: 0,
  quadratic: { center: ZERO, form: IDENTITY },
  pointSources: [],
};

export const isZero = ({ gradient, volumeSource, pointSources }: Particular): boolean =>
  length(gradient) === 0 && volumeSource === 0 && pointSources.length === 0;

export interface ValueAndGradient {
  readonly value: number;
  readonly gradient: Vector;
}

export function quadraticAt({ center, form }: UnitQuadratic, position: Vector): ValueAndGradient {
  const offset = subtract(position, center);
  const gradient = transform(form, offset);
  return { value: dot(offset, gradient) / 2, gradient };
}

export function particularAt(particular: Particular, medium: Medium, dimension: 2 | 3, position: Vector): ValueAndGradient {
  const quadratic = quadraticAt(particular.quadratic, position);
  let value = dot(particular.gradient, position) - particular.volumeSource * quadratic.value;
  let gradient = addScaled(particular.gradient, quadratic.gradient, -particular.volumeSource);
  const frame = medium.frame ?? IDENTITY;
  for (const source of particular.pointSources) {
    const offset = transform(frame, subtract(position, source.at));
    const distance = length(offset);
    const strength = source.value / (2 * (dimension - 1) * Math.PI * medium.conductivity);
    value += dimension === 2 ? -strength * Math.log(distance) : strength / distance;
    gradient = addScaled(gradient, transform(frame, offset), -strength / distance ** dimension);
  }
  return { value, gradient };
}
