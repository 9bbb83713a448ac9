/**
 * Reads compound units. A space binds tighter than `*` and `/`, so `W/m K` is `W/(m K)`.
 * Each reader takes as much as is a unit, and leaves the cursor where it was if that is nothing.
 */
import { LIMITS } from '../limits.ts';
import { Cursor, FormulaFault, tokensOf } from './tokens.ts';
import { combined, PURE, raised, TEMPERATURE_SCALES, unitNamed, type Unit } from './units.ts';

/** True for a name that means something else in this formula. */
export type Hides = (name: string) => boolean;

export const SCALE_IN_COMPOUND =
  'degC and degF are absolute temperatures, and follow a plain number. Use K in differences and compound units.';

function attempt<T>(cursor: Cursor, read: () => T | undefined): T | undefined {
  const start = cursor.position;
  const found = read();
  if (found === undefined) cursor.position = start;
  return found;
}

/** `^2`, `^-1` or `^(1/2)`. */
function readExponent(cursor: Cursor): number | undefined {
  if (!cursor.take('^')) return undefined;
  const bracketed = cursor.take('(');
  const sign = cursor.take('-') ? -1 : 1;
  if (cursor.peek().kind !== 'number') return undefined;
  let power = sign * Number(cursor.next().text);
  if (!bracketed) return power;
  if (cursor.peek(1).kind === 'number' && cursor.take('/')) power /= Number(cursor.next().text);
  return cursor.take(')') ? power : undefined;
}

function readFactor(cursor: Cursor, hides: Hides, depth: number): Unit | undefined {
  const token = cursor.next();
  let base: Unit | undefined;
  if (token.text === '(' && depth < LIMITS.formulaNesting) {
    base = readUnit(cursor, hides, depth + 1);
    if (!cursor.take(')')) return undefined;
  } else if (token.kind === 'name' && !hides(token.text) && !(token.text === 'min' && cursor.peek().text === '(')) {
    if (TEMPERATURE_SCALES.has(token.text)) throw new FormulaFault(SCALE_IN_COMPOUND);
    base = unitNamed(token.text);
  }
  return base && raised(base, attempt(cursor, () => readExponent(cursor)) ?? 1);
}

/** Units side by side, such as `m^2 K`. */
export function readUnitProduct(cursor: Cursor, hides: Hides, depth: number = 0): Unit | undefined {
  let product: Unit | undefined;
  for (;;) {
    const factor = attempt(cursor, () => readFactor(cursor, hides, depth));
    if (!factor) return product;
    product = product ? combined(product, factor, 1) : factor;
  }
}

export function readUnit(cursor: Cursor, hides: Hides, depth: number = 0): Unit | undefined {
  const step = (left: Unit): Unit | undefined =>
    attempt(cursor, () => {
      const sign = cursor.next().text;
      const right = sign === '*' || sign === '/' ? readUnitProduct(cursor, hides, depth) : undefined;
      return right && combined(left, right, sign === '*' ? 1 : -1);
    });
  const inverse = (): Unit | undefined =>
    cursor.take('1') && cursor.peek().text === '/' ? step({ size: 1, powers: PURE }) : undefined;
  let unit = readUnitProduct(cursor, hides, depth) ?? attempt(cursor, inverse);
  for (let longer = unit; longer; longer = step(longer)) unit = longer;
  return unit;
}

/** A text that is a unit and nothing else. The empty text is a pure number. */
export function parseUnit(text: string): Unit | undefined {
  if (text.trim() === '' || text === '1') return { size: 1, powers: PURE };
  try {
    const cursor = new Cursor(tokensOf(text));
    const unit = readUnit(cursor, () => false);
    return cursor.peek().kind === 'end' ? unit : undefined;
  } catch (error) {
    if (error instanceof FormulaFault) return undefined;
    throw error;
  }
}
