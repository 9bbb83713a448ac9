/**
 * The first two levels of a run, and what driven ends add to each later one. The second level is d'Alembert's solution,
 * (u(x + tau) + u(x - tau)) / 2 plus half the integral of the initial velocity between the feet, with the scheme's rules at the ends.
 */
import type { LayeredStudy } from '../../../model/dynamics.ts';
import { lastAtOrBelow } from '../../../numerics/arrays.ts';
import { gaussRule } from '../../../numerics/gauss.ts';
import { endNode, reflectionOf, type GriddedLayer, type Scheme } from './scheme.ts';
import { SIDES, type Side, type Signal } from './stack.ts';

const RULE = gaussRule(5);

function integralOf(at: (place: number) => number, from: number, to: number): number {
  let sum = 0;
  for (let node = 0; node < RULE.nodes.length; node++) sum += RULE.weights[node] * at(from + (to - from) * RULE.nodes[node]);
  return sum * (to - from);
}

function impulseOf({ at, breaks }: Signal, from: number, to: number): number {
  let [sum, start] = [0, from];
  for (let next = lastAtOrBelow(breaks, from); breaks[next] < to; next++) {
    if (breaks[next] <= from) continue;
    sum += integralOf(at, start, breaks[next]);
    start = breaks[next];
  }
  return sum + integralOf(at, start, to);
}

function setHeld({ layers }: Scheme, values: Float64Array, t: number): void {
  for (const layer of layers)
    for (const side of SIDES) {
      const end = layer.ends[side];
      if (end.type === 'held') values[endNode(layer, side)] = end.signal?.at(t) ?? 0;
    }
}

/** Adds what the ends give to the level after the one at t. */
export function addDrives(scheme: Scheme, values: Float64Array, t: number): void {
  for (const { node, layer, side, beyond } of scheme.drives) {
    const end = layer.ends[side];
    if (!('signal' in end)) continue;
    const [from, to] = [Math.max(0, t - beyond), t + beyond];
    values[node] +=
      end.type === 'held' ? end.signal!.at(from) + end.signal!.at(to) : impulseOf(end.signal!, from, to) / layer.impedance;
  }
  setHeld(scheme, values, t + scheme.step);
}

export const positionOf = ({ from, to, grid }: Pick<GriddedLayer, 'from' | 'to' | 'grid'>, node: number): number =>
  from + ((to - from) * grid.place(node)) / grid.length;

export function firstLevels(scheme: Scheme, { initialDisplacement, initialVelocity }: LayeredStudy): [Float64Array, Float64Array] {
  const { layers, step, size } = scheme;
  const displacement = (x: number): number => initialDisplacement?.[0].at(x, 0, 0) ?? 0;
  const swept = ({ speed }: GriddedLayer, from: number, to: number): number =>
    initialVelocity ? integralOf((x) => initialVelocity[0].at(x, 0, 0), Math.min(from, to), Math.max(from, to)) / speed : 0;
  const edgeOf = ({ from, to }: GriddedLayer, side: Side): number => (side ? to : from);
  /** The wave that gets to x from one side after this time. */
  const arriving = (layer: GriddedLayer, x: number, side: Side, time: number): number => {
    const edge = edgeOf(layer, side);
    const beyond = time - Math.abs(edge - x) / layer.speed;
    if (beyond > 1e-9 * step) return swept(layer, x, edge) / 2 + entering(layer, side, beyond);
    const foot = x + (2 * side - 1) * layer.speed * Math.min(time, time - beyond);
    return (displacement(foot) + swept(layer, x, foot)) / 2;
  };
  const entering = (layer: GriddedLayer, side: Side, time: number): number => {
    const [end, edge] = [layer.ends[side], edgeOf(layer, side)];
    if (end.type === 'absorbing') return displacement(edge) / 2;
    const leaving = arriving(layer, edge, side ? 0 : 1, time);
    if (end.type === 'joined') {
      const [other, reflection] = [layers[end.layer], reflectionOf(layer, layers[end.layer])];
      return reflection * leaving + (1 - reflection) * arriving(other, edgeOf(other, side ? 0 : 1), side, time);
    }
    if (end.type === 'held') return (end.signal?.at(time) ?? 0) - leaving;
    return leaving + (end.signal ? impulseOf(end.signal, 0, time) / layer.impedance : 0);
  };
  const [first, second] = [new Float64Array(size), new Float64Array(size)];
  for (const layer of layers)
    for (let node = 0; node < layer.grid.nodes; node++) {
      const x = positionOf(layer, node);
      first[layer.offset + node] = displacement(x);
      second[layer.offset + node] = arriving(layer, x, 0, step) + arriving(layer, x, 1, step);
    }
  setHeld(scheme, second, step);
  return [first, second];
}

/** The largest step in a held displacement, or between one and the initial displacement. */
export function largestJump({ layers }: Scheme, start: Float64Array, end: number): number {
  let largest = 0;
  for (const layer of layers)
    for (const side of SIDES) {
      const own = layer.ends[side];
      if (own.type !== 'held') continue;
      const { at, breaks } = own.signal ?? { at: (): number => 0, breaks: [] };
      largest = Math.max(largest, Math.abs(at(0) - start[endNode(layer, side)]));
      for (const time of breaks) if (time < end) largest = Math.max(largest, Math.abs(at(time * (1 + 1e-11)) - at(time)));
    }
  return largest;
}
