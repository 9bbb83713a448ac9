/** A 2D shape reduced to placed curves, and the rule that says what is inside them. */
import type { Origin } from '../../model/refusal.ts';
import type { Curve } from './curve.ts';

export interface Trace {
  readonly curve: Curve;
  /** Traces of one outline with the same number are one edge to the user, unless they meet at a corner of 30 degrees. */
  readonly side: number;
  readonly groups: readonly string[];
}

/** `loop` is one closed line that may not cross itself; `area` is all that its traces wind round; `lines` has no inside. */
export interface Outline {
  readonly type: 'loop' | 'area' | 'lines';
  readonly origin: Origin;
  readonly traces: readonly Trace[];
}

export type Figure =
  Outline | { readonly type: 'union' | 'difference' | 'intersection'; readonly origin: Origin; readonly of: readonly Figure[] };

export const outlinesOf = (figure: Figure): Outline[] => ('of' in figure ? figure.of.flatMap(outlinesOf) : [figure]);

export function contains(figure: Figure, within: ReadonlyMap<Outline, number>): boolean {
  if (!('of' in figure)) return within.has(figure);
  if (figure.type === 'union') return figure.of.some((part) => contains(part, within));
  return figure.of.every((part, index) => contains(part, within) === (index === 0 || figure.type === 'intersection'));
}
