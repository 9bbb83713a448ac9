/** The initial field of a wall, as profiles. */
import { clamp, largestOf, leastOf } from '../../../numerics/arrays.ts';
import type { InitialField } from '../common/problem.ts';
import { evenEdges, fitting, Profile, TERMS } from './profile.ts';
import { spanOf, type Wall } from './wall.ts';

export interface Start {
  /** All temperatures of a march are counted from this one. */
  readonly reference: number;
  /** For each layer. */
  readonly profiles: readonly Profile[];
  /** For each layer: beyond its open ends, where it never changes. */
  readonly beyond: readonly (readonly Profile[])[];
}

/** Enough that a narrow feature of a formula is seen. Those that are not needed are joined again. */
export const FIRST_PANELS = 32;

export async function startOf(wall: Wall, initial: InitialField): Promise<Start> {
  const sample = (layer: number, places: readonly number[]): Promise<Float64Array> =>
    initial.sample(Float64Array.from(places.flatMap((x) => [x, 0, 0])), new Int32Array(places.length).fill(layer));
  const spans = wall.layers.map((_, layer) => spanOf(wall, layer, wall.facesAt(0)));
  const seen: number[] = [];
  for (const [layer, [from, to]] of spans.entries()) seen.push(...(await sample(layer, evenEdges(from, to, 64))));
  const reference = seen[32];
  const scale = largestOf(seen, (value) => value, -Infinity) - leastOf(seen, (value) => value);
  const accuracy = clamp(1e-6 * wall.study.tolerance, 1e-14, 1e-9);
  async function fit(layer: number, from: number, to: number): Promise<Profile> {
    if (initial.constant !== undefined) return new Profile(Float64Array.of(from, to), new Float64Array(TERMS));
    const noise = 2e-15 * Math.abs(reference);
    // A jump is placed closely against the depth to which heat has gone by the first output, however thick the layer.
    const depth = Math.min(to - from, Math.sqrt(wall.layers[layer].thermal.diffusivity * wall.study.times[0]));
    const steps = fitting(evenEdges(from, to, FIRST_PANELS), { accuracy, scale, noise, narrowest: accuracy * depth });
    let next = steps.next();
    while (!next.done) next = steps.next((await sample(layer, next.value)).map((value) => value - reference));
    return next.value;
  }
  const [profiles, beyond] = [[] as Profile[], [] as Profile[][]];
  for (const [layer, [from, to]] of spans.entries()) {
    const [below, above] = wall.layers[layer].faces;
    profiles.push(await fit(layer, from, to));
    beyond.push([
      ...(below === undefined ? [await fit(layer, from - wall.reach, from)] : []),
      ...(above === undefined ? [await fit(layer, to, to + wall.reach)] : []),
    ]);
  }
  return { reference, profiles, beyond };
}
