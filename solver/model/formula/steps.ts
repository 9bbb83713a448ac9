/**
 * A long formula as a list of steps on numbered registers. It gives the same bits as the closures of terms.ts in less time:
 * no number is boxed between steps, and a part that stands twice is computed once. No code is generated.
 */
import { FUNCTIONS } from './functions.ts';
import type { Evaluate, Term } from './terms.ts';

/** Shorter formulas gain nothing. */
const LEAST_OPERATIONS = 8;
/** The first three registers. */
const COORDINATES = ['x', 'y', 'z'];
/** A step's code is its place here. The two after them call a function of one value, and a part's own closure. */
const OPERATIONS = ['+', '-', '*', '/', 'negate', 'square', 'sin', 'cos', 'exp'];
const [CALL, CLOSURE] = [OPERATIONS.length, OPERATIONS.length + 1];

interface Program {
  /** In fours: the code, the register that is set, and two that are read. A call has its place in `calls` for the second. */
  readonly steps: Int32Array;
  readonly registers: Float64Array;
  readonly calls: readonly ((...values: number[]) => number)[];
}

function programOf(whole: Term): Program {
  const [steps, registers, calls] = [[] as number[], COORDINATES.map(() => 0), [] as Program['calls'][number][]];
  const known = new Map<unknown, number>();
  const once = (key: unknown, make: () => number): number => known.get(key) ?? known.set(key, make()).get(key)!;
  const step = (code: number, first: number, second = 0): number =>
    once(`${code} ${first} ${second}`, () => (steps.push(code, registers.length, first, second), registers.push(0) - 1));
  const placeOf = (call: Program['calls'][number]): number => once(call, () => calls.push(call) - 1);
  function registerOf({ constant, tree, evaluate }: Term): number {
    // A map takes -0 for 0.
    if (constant !== undefined)
      return constant === 0 ? registers.push(constant) - 1 : once(constant, () => registers.push(constant) - 1);
    const { operation, parts } = tree ?? { operation: '', parts: [] };
    if (parts.length === 0 && COORDINATES.includes(operation)) return COORDINATES.indexOf(operation);
    if (operation === '^' && parts[1].constant === 2) return step(OPERATIONS.indexOf('square'), registerOf(parts[0]));
    if (OPERATIONS.includes(operation))
      return step(OPERATIONS.indexOf(operation), registerOf(parts[0]), parts[1] && registerOf(parts[1]));
    const called = parts.length === 1 && FUNCTIONS.get(operation);
    return called ? step(CALL, registerOf(parts[0]), placeOf(called.apply)) : step(CLOSURE, 0, placeOf(evaluate));
  }
  registerOf(whole);
  return { steps: new Int32Array(steps), registers: new Float64Array(registers), calls };
}

/** The last step gives the value. */
function run({ steps, registers, calls }: Program, x: number, y: number, z: number): number {
  [registers[0], registers[1], registers[2]] = [x, y, z];
  let value = 0;
  for (let at = 0; at < steps.length; at += 4) {
    const code = steps[at];
    const first = registers[steps[at + 2]];
    const second = steps[at + 3];
    if (code === 0) value = first + registers[second];
    else if (code === 1) value = first - registers[second];
    else if (code === 2) value = first * registers[second];
    else if (code === 3) value = first / registers[second];
    else if (code === 4) value = -first;
    else if (code === 5) value = first * first;
    else if (code === 6) value = Math.sin(first);
    else if (code === 7) value = Math.cos(first);
    else if (code === 8) value = Math.exp(first);
    else value = code === CALL ? calls[second](first) : calls[second](x, y, z);
    registers[steps[at + 1]] = value;
  }
  return value;
}

/** The steps are listed at the first use, as many formulas are only checked. */
export function withSteps(term: Term): Term {
  if (term.operations < LEAST_OPERATIONS) return term;
  let program: Program | undefined;
  const evaluate: Evaluate = (x, y, z) => run((program ??= programOf(term)), x, y, z);
  return { ...term, evaluate };
}
