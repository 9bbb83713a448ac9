/** How a body is built in Gmsh: simple shapes, each already in its final place, and the Booleans on them. */
import type { Box, Vector } from '../../model/model.ts';
import { boxAround, boxDiagonal } from '../../numerics/vector.ts';
import type { Script, Shapes } from './script.ts';

/** What a simple shape knows of one of its faces. */
export interface Mark {
  /** Neighbouring pieces with the same patch are one face, whatever Gmsh made of them. */
  readonly patch?: number;
  readonly groups: readonly string[];
}

/** All lengths are in metres. */
export interface Leaf {
  readonly sheet: boolean;
  /** Roughly. */
  readonly box: Box;
  /** Faces of other shapes that come this near are meant to touch it. */
  readonly tolerance?: number;
  /** How far what Gmsh is given may be from the shape. */
  readonly deviation?: number;
  readonly warnings?: readonly string[];
  write(script: Script): Shapes;
  /** Undefined where the point is not on a marked face. */
  markAt?(point: Vector, tolerance: number): Mark | undefined;
}

export interface Combination {
  readonly operation: 'union' | 'difference' | 'intersection';
  readonly sheet: boolean;
  readonly of: readonly Plan[];
}

export type Plan = Leaf | Combination;

export const leavesOf = (plan: Plan): Leaf[] => ('of' in plan ? plan.of.flatMap(leavesOf) : [plan]);

/** Cutting tools do not count: they are often far larger than what they cut. */
export function roughBoxOf(plan: Plan): Box {
  if (!('of' in plan)) return plan.box;
  const boxes = plan.of.map(roughBoxOf);
  if (plan.operation === 'union') return boxAround(boxes);
  return plan.operation === 'difference' ? boxes[0] : boxes.reduce((a, b) => (boxDiagonal(b) < boxDiagonal(a) ? b : a));
}

export function writePlan(plan: Plan, script: Script): Shapes {
  if (!('of' in plan)) return plan.write(script);
  const [first, ...others] = plan.of.map((operand) => writePlan(operand, script));
  if (others.length === 0) return first;
  if (plan.operation === 'intersection')
    return others.reduce((common, next) => script.combine('Intersection', common, [next]), first);
  if (plan.operation === 'difference') return script.combine('Difference', first, others);
  // Sheets are cut by each other later, with all the bodies.
  if (plan.sheet) return script.assign('Surface', `{${[first, ...others].map(({ list }) => `${list}()`).join(', ')}}`);
  return script.combine('Union', first, others);
}
