/**
 * Reads a formula by recursive descent, straight into closures. From the loosest binding to the tightest:
 * `? :`, `or`, `and`, `not`, comparisons, `+ -`, `* /`, signs, `^`, and a number with its unit.
 */
import { LIMITS } from '../limits.ts';
import { quoted } from '../places.ts';
import { hiddenUnit, unknownFunction, unknownParameter, unknownUnit } from './advice.ts';
import { type FormulaFunction, FUNCTIONS } from './functions.ts';
import { instant, NORMAL, OWN_TEMPERATURE, POSITION, TIME } from './instant.ts';
import { withSteps } from './steps.ts';
import {
  andOf,
  callOf,
  choiceOf,
  COMPARISONS,
  comparisonOf,
  constantTerm,
  negated,
  notOf,
  orOf,
  powerOf,
  productOf,
  sumOf,
  variableTerm,
  type Term,
} from './terms.ts';
import { Cursor, FormulaFault, tokensOf } from './tokens.ts';
import { readUnit, readUnitProduct, SCALE_IN_COMPOUND } from './unit-phrases.ts';
import { PURE, TEMPERATURE, TEMPERATURE_SCALES, tidied, unitNamed, type Unit } from './units.ts';

export interface Names {
  readonly parameters: ReadonlySet<string>;
  termOf(parameter: string): Term;
  /** Beyond those that every formula has. */
  readonly functions?: ReadonlyMap<string, FormulaFunction>;
}

const COORDINATES: ReadonlyMap<string, Term> = new Map([
  ['x', variableTerm((x) => x)],
  ['y', variableTerm((_x, y) => y, 'y')],
  ['z', variableTerm((_x, _y, z) => z, 'z')],
  ['t', { ...variableTerm(() => instant.t, 't', TIME), presumed: unitNamed('s')!.powers }],
  ['nx', variableTerm(() => instant.nx, 'nx', NORMAL)],
  ['ny', variableTerm(() => instant.ny, 'ny', NORMAL)],
  ['nz', variableTerm(() => instant.nz, 'nz', NORMAL)],
]);
/** Its name is not reserved: a parameter of that name hides it. */
const LOCAL_TEMPERATURE = variableTerm(() => instant.temperature, 'temperature', OWN_TEMPERATURE);
const WORDS = ['and', 'or', 'not'];
export const RESERVED_NAMES: readonly string[] = ['x', 'y', 'z', 't', 'nx', 'ny', 'nz', 'pi', ...WORDS];

/** Away from a number, a lone L, h or T is far likelier a parameter that was never defined than a litre, an hour or a tesla. */
const LIKELY_PARAMETER = /^(?![msKWV])[A-Za-z]$/;

class Parser {
  private readonly cursor: Cursor;
  private readonly names: Names;
  private readonly alongCurve: boolean;
  private depth: number = 0;

  constructor(formula: string, names: Names, alongCurve: boolean) {
    this.cursor = new Cursor(tokensOf(formula));
    this.names = names;
    this.alongCurve = alongCurve;
  }

  whole(): Term {
    if (this.cursor.peek().kind === 'end') throw new FormulaFault('It is empty. Give a number or a formula.');
    const term = this.choice();
    if (this.cursor.peek().kind !== 'end') this.unexpected();
    return term;
  }

  private readonly hides = (name: string): boolean =>
    this.names.parameters.has(name) || RESERVED_NAMES.includes(name) || (this.alongCurve && name === 's');

  private nested(read: () => Term): Term {
    if (++this.depth > LIMITS.formulaNesting)
      throw new FormulaFault(`It is nested past the limit of ${LIMITS.formulaNesting} levels.`);
    const term = read();
    this.depth--;
    return term;
  }

  private choice(): Term {
    let test = this.conjunction();
    while (this.cursor.take('or')) test = orOf(test, this.conjunction());
    if (!this.cursor.take('?')) return test;
    const whenTrue = this.nested(() => this.choice());
    this.expect(':');
    return choiceOf(
      test,
      whenTrue,
      this.nested(() => this.choice()),
    );
  }

  private conjunction(): Term {
    let term = this.comparison();
    while (this.cursor.take('and')) term = andOf(term, this.comparison());
    return term;
  }

  /** `a < b < c` is `a < b and b < c`. */
  private comparison(): Term {
    if (this.cursor.take('not')) return notOf(this.nested(() => this.comparison()));
    let left = this.sum();
    let chain: Term | undefined;
    while (COMPARISONS.has(this.cursor.peek().text)) {
      const sign = this.cursor.next().text;
      const right = this.sum();
      const link = comparisonOf(left, sign, right);
      [chain, left] = [chain ? andOf(chain, link) : link, right];
    }
    return chain ?? left;
  }

  private sum(): Term {
    let term = this.product();
    while (['+', '-'].includes(this.cursor.peek().text)) term = sumOf(term, this.cursor.next().text, this.product());
    return term;
  }

  private product(): Term {
    const start = this.cursor.position;
    let term = this.signed();
    while (['*', '/'].includes(this.cursor.peek().text)) {
      const isNumber = this.cursor.position === start + 1 && this.cursor.peek(-1).kind === 'number';
      const sign = this.cursor.next().text;
      const unit = LIKELY_PARAMETER.test(this.cursor.peek().text) ? undefined : this.looseUnit();
      term = unit ? withUnit(isNumber ? counting(term) : term, unit, sign) : productOf(term, sign, this.signed());
    }
    return term;
  }

  /** A unit after `*` or `/`, as in `12e-6/K` or `x/mm`. */
  private looseUnit(): Unit | undefined {
    return readUnitProduct(this.cursor, this.hides);
  }

  private signed(): Term {
    const temperature = this.temperature();
    if (temperature) return temperature;
    if (this.cursor.take('-')) return negated(this.nested(() => this.signed()));
    if (this.cursor.take('+')) return this.nested(() => this.signed());
    const base = this.primary();
    return this.cursor.take('^')
      ? powerOf(
          base,
          this.nested(() => this.signed()),
        )
      : base;
  }

  /** A number with its sign on an absolute scale, such as `-10 degC`. */
  private temperature(): Term | undefined {
    const { cursor } = this;
    const start = cursor.position;
    const sign = cursor.take('-') ? -1 : 1;
    const reading = cursor.peek().kind === 'number' ? sign * this.plainNumber() : undefined;
    const scale = this.hides(cursor.peek().text) ? undefined : TEMPERATURE_SCALES.get(cursor.next().text);
    if (reading === undefined || !scale) {
      cursor.position = start;
      return undefined;
    }
    if (this.compoundFollows()) throw new FormulaFault(SCALE_IN_COMPOUND);
    return { ...constantTerm(tidied((reading + scale.offset) * scale.size), TEMPERATURE), isReading: true };
  }

  /** A number; or a plain fraction or power, such as `1/2` or `10^-3`, if a unit follows, which then belongs to the whole. */
  private plainNumber(): number {
    const { cursor } = this;
    const before = cursor.position === 0 ? '' : cursor.peek(-1).text;
    const isOperand =
      before === '/' || before === '^' || (before === '-' && cursor.position > 1 && ['/', '^'].includes(cursor.peek(-2).text));
    const first = Number(cursor.next().text);
    const start = cursor.position;
    const sign = cursor.next().text;
    if ((sign === '/' && !isOperand) || (sign === '^' && before !== '^')) {
      const negative = sign === '^' && cursor.take('-');
      const second = cursor.next();
      if (second.kind === 'number' && this.unitFollows()) {
        return sign === '/' ? first / Number(second.text) : first ** ((negative ? -1 : 1) * Number(second.text));
      }
    }
    cursor.position = start;
    return first;
  }

  private unitFollows(): boolean {
    const { cursor } = this;
    const start = cursor.position;
    const { text } = cursor.peek();
    const follows = TEMPERATURE_SCALES.has(text) || this.names.parameters.has(text) || readUnit(cursor, this.hides) !== undefined;
    cursor.position = start;
    return follows;
  }

  /** Whether more of a unit follows, as `/m` does in `5 W/m`. */
  private compoundFollows(): boolean {
    const { cursor } = this;
    const start = cursor.position;
    if (!cursor.take('/')) cursor.take('*');
    const follows = !TEMPERATURE_SCALES.has(cursor.peek().text) && this.looseUnit() !== undefined;
    cursor.position = start;
    return follows;
  }

  private primary(): Term {
    const { cursor } = this;
    const token = cursor.peek();
    if (token.kind === 'number') return this.measured(constantTerm(this.plainNumber()), true);
    if (cursor.take('(')) {
      const inner = this.nested(() => this.choice());
      this.expect(')');
      return this.measured(inner, false);
    }
    if (token.kind !== 'name' || WORDS.includes(token.text)) this.unexpected();
    cursor.next();
    const isCall = cursor.peek().text === '(' && (!this.hides(token.text) || FUNCTIONS.has(token.text));
    return this.measured(isCall ? this.call(token.text) : this.named(token.text), false);
  }

  /** Applies the unit that follows, if any. A parameter may stand in a unit's place after a number: `2 h` is twice h. */
  private measured(term: Term, isNumber: boolean): Term {
    const { cursor } = this;
    const name = cursor.peek().text;
    if (isNumber && this.names.parameters.has(name)) {
      cursor.next();
      if (unitNamed(name) && this.compoundFollows()) throw hiddenUnit(name);
      const parameter = this.named(name);
      const factor = cursor.take('^')
        ? powerOf(
            parameter,
            this.nested(() => this.signed()),
          )
        : parameter;
      return productOf(counting(term), '*', factor);
    }
    const before = cursor.peek(-1).text;
    const unit = readUnit(cursor, this.hides);
    if (unit && this.names.parameters.has(before) && unitNamed(before)) throw hiddenUnit(before);
    return unit ? withUnit(counting(term), unit, '*') : term;
  }

  private call(name: string): Term {
    const known = FUNCTIONS.get(name) ?? this.names.functions?.get(name);
    if (!known && name !== 'pow') throw unknownFunction(name);
    this.expect('(');
    const parts: Term[] = [];
    do parts.push(this.nested(() => this.choice()));
    while (this.cursor.take(','));
    this.expect(')');
    if (known) return callOf(name, known, parts);
    if (parts.length !== 2) throw new FormulaFault(`pow takes 2 values, not ${parts.length}. Write pow(base, exponent).`);
    return powerOf(parts[0], parts[1]);
  }

  private named(name: string): Term {
    if (this.alongCurve && name === 's') return COORDINATES.get('x')!;
    if (name === 'pi' || (name === 'π' && !this.hides(name))) return constantTerm(Math.PI);
    const term = COORDINATES.get(name) ?? (this.names.parameters.has(name) ? this.names.termOf(name) : undefined);
    if (term && this.alongCurve && term.uses & POSITION) {
      throw new FormulaFault(`A curve is a formula in s alone, but ${quoted(name)} varies with position. Use s, from 0 to 1.`);
    }
    if (term) return term;
    if (name === 'temperature') return LOCAL_TEMPERATURE;
    throw this.unknown(name, false);
  }

  private unknown(name: string, afterValue: boolean): FormulaFault {
    const { cursor, names } = this;
    const neighbours = [-3, -2, 0, 1].map((ahead) => cursor.peek(Math.max(ahead, -cursor.position)).text);
    const hider = neighbours.find((other) => names.parameters.has(other) && unitNamed(other));
    if (hider && unitNamed(name) && !LIKELY_PARAMETER.test(name)) return hiddenUnit(hider);
    return afterValue ? unknownUnit(name) : unknownParameter(name, names.parameters);
  }

  private expect(text: string): void {
    if (this.cursor.take(text)) return;
    if (this.cursor.peek().kind === 'end') throw new FormulaFault(`A ${quoted(text)} is missing. Add it.`);
    this.unexpected();
  }

  private unexpected(): never {
    const { kind, text } = this.cursor.peek();
    if (kind === 'end') throw new FormulaFault('It ends too soon. Add the value that should follow.');
    if (text === ',')
      throw new FormulaFault('A comma only separates the arguments of a function. Write decimals with a point: 1.5.');
    if (kind === 'sign' && text !== '(')
      throw new FormulaFault(`${quoted(text)} is out of place. Remove it, or add what is missing before it.`);
    if (kind === 'name' && this.names.parameters.has(text) && unitNamed(text)) throw hiddenUnit(text);
    if (kind === 'name' && !this.hides(text) && !FUNCTIONS.has(text)) throw this.unknown(text, true);
    throw new FormulaFault(`An operator is missing before ${quoted(text)}. Put in *, + or whichever is meant.`);
  }
}

/** A bare constant before a unit only counts those units, so the dimension is known. */
function counting(term: Term): Term {
  return term.constant !== undefined && !term.powers ? { ...term, powers: PURE } : term;
}

function withUnit(term: Term, unit: Unit, sign: string): Term {
  const product = productOf(term, sign, constantTerm(unit.size, unit.powers));
  return product.constant === undefined
    ? product
    : { ...constantTerm(tidied(product.constant), product.powers), presumed: product.presumed };
}

/** Throws a `FormulaFault`. Along a curve, `s` is its parameter and not the second. */
export function parseFormula(formula: string, names: Names, alongCurve: boolean = false): Term {
  return withSteps(new Parser(formula, names, alongCurve).whole());
}
