// A kind of seeded random problem whose answers are known.
import type { Random } from '../../../solver/model/random.ts';
import type { KnownCase } from '../../../solver/studies/conduction/testing/audit.ts';

export type Known = Pick<KnownCase, 'project' | 'truths' | 'uncertainty'> & { readonly files?: Record<string, Uint8Array> };

export interface Family {
  readonly name: string;
  /** Where the true answers come from. */
  readonly source: string;
  readonly tolerances: readonly [number, number, number];
  /** Four, unless it is given. */
  readonly seeds?: number;
  /** Its tolerance is replaced. */
  make(random: Random, seed: number): Known | Promise<Known>;
}

export const logBetween = (random: Random, low: number, high: number) => low * (high / low) ** random.between(0, 1);

type Body = { readonly name: string; readonly material?: string; readonly shape: object };
type More = { readonly boundaries?: object; readonly [key: string]: unknown };

/** Each body's boundary has its name. */
export function projectOf(dimension: number, materials: object, bodies: readonly Body[], study: object, more: More = {}) {
  const boundaries = {
    ...(dimension > 1 && Object.fromEntries(bodies.map(({ name }) => [name, { body: name }]))),
    ...more.boundaries,
  };
  return { version: 1, dimension, materials, bodies, ...more, boundaries, studies: [{ name: 'study', ...study }] };
}
