/** The fields along a normal, between a surface and the depth at which a grid can be trusted. */
import type { Vector } from '../../../../model/model.ts';
import { accumulate, innerProduct } from '../../../../numerics/arrays.ts';
import { lagrangeWeights } from '../../../../numerics/polynomials.ts';
import { addScaled } from '../../../../numerics/vector.ts';
import { sizeOf, type State } from '../../laws.ts';
import { DEEP, type NodeField } from './node-field.ts';

export interface Sounding {
  readonly depth: number;
  readonly state: State;
}

export interface Line {
  readonly foot: Vector;
  /** Of length 1, into the side that is read. */
  readonly way: Vector;
  readonly isHost: boolean;
  /** Whether no surface comes within this distance of the point, nor lies between it and the foot. */
  isClear(point: Vector, distance: number): boolean;
}

/** Up to so many, for as long as the side has room. Beyond the grid they are summed exactly or roughly, or they end. */
export function soundingsOf(
  field: NodeField,
  line: Line,
  most: number,
  beyond: 'exact' | 'rough' | 'near',
  stretch = 1,
): Sounding[] {
  const [first, soundings] = [stretch * DEEP * field.values.box.spacing, [] as Sounding[]];
  while (soundings.length < most) {
    const depth = first * (1 + soundings.length / 2);
    const point = addScaled(line.foot, line.way, depth);
    if ((beyond === 'near' && !field.covers(point)) || !line.isClear(point, 0.9 * first)) break;
    soundings.push({ depth, state: field.deep(point, beyond === 'rough') });
  }
  return soundings;
}

function polynomialAt(soundings: readonly Sounding[], depth: number): State {
  const found = new Float64Array(soundings[0].state.length);
  const depths = soundings.map((sounding) => sounding.depth);
  lagrangeWeights(depths, depth).forEach((weight, index) => accumulate(found, soundings[index].state, weight));
  return found;
}

/** By the polynomial through the soundings. The potential is that of the first below the surface, less the integral of the gradient. */
function alongLine(soundings: readonly Sounding[], way: Vector, depth: number): State {
  const [state, anchor] = [polynomialAt(soundings, depth), soundings.find((sounding) => sounding.depth > 0)!];
  const size = sizeOf(state);
  if (size === 6) return state;
  const slope = (at: State): number => innerProduct(at.subarray(0, size), way);
  const mean = (slope(state) + 4 * slope(polynomialAt(soundings, (depth + anchor.depth) / 2)) + slope(anchor.state)) / 6;
  state[2 * size] = anchor.state[2 * size] - mean * (anchor.depth - depth);
  return state;
}

/** Point sources in the host are no polynomials, so there only the disturbance is taken for one. */
export function stateOnLine(field: NodeField, { foot, way, isHost }: Line, soundings: readonly Sounding[], depth: number): State {
  if (!isHost || field.values.incident.sources.length === 0) return alongLine(soundings, way, depth);
  const withLoad = (state: State, at: number, sign: number): State =>
    field.undisturbed(addScaled(foot, way, at)).map((part, index) => state[index] + sign * part);
  const own = soundings.map((sounding) => ({ ...sounding, state: withLoad(sounding.state, sounding.depth, -1) }));
  return withLoad(alongLine(own, way, depth), depth, 1);
}
