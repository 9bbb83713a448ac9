// Gauss-Legendre rules on [0, 1], which the host writes here once. The rule of n points has three rows of MOST_POINTS:
// nodes, weights, and what to add to log(node) so that the rule integrates a smooth function times log.
import { at } from './access';

export const MOST_POINTS: i32 = 48;
const TABLE = memory.data((MOST_POINTS + 1) * 3 * MOST_POINTS * 8, 16);

export function ruleTable(): usize {
  return TABLE;
}

export function nodesOf(count: i32): usize {
  return at(TABLE, 3 * count * MOST_POINTS);
}

export function weightsOf(count: i32): usize {
  return at(nodesOf(count), MOST_POINTS);
}

export function logarithmShiftsOf(count: i32): usize {
  return at(nodesOf(count), 2 * MOST_POINTS);
}
