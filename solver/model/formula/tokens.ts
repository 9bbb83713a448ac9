/** Splits a formula into numbers, names and signs. */
import { LIMITS } from '../limits.ts';
import { quoted } from '../places.ts';

/** What is wrong with a formula: the cause and the cure. Whoever knows its place turns this into a refusal. */
export class FormulaFault extends Error {}

export interface Token {
  readonly kind: 'number' | 'name' | 'sign' | 'end';
  readonly text: string;
}

const NAME = String.raw`[\p{L}_][\p{L}\p{Nd}_]*`;
const WHOLE_NAME = new RegExp(`^${NAME}$`, 'u');
const TOKEN = new RegExp(
  String.raw`((?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)|(°[CF]?|%|${NAME})|(<=|>=|==|!=|[-+*/^<>?:(),])|\s+`,
  'uy',
);

export const isName = (text: string): boolean => WHOLE_NAME.test(text);

const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

/** The signs of print and of word processors, as the keyboard's. */
function plainSigns(formula: string): string {
  const digits = (raised: string): string => Array.from(raised, (digit) => SUPERSCRIPTS.indexOf(digit)).join('');
  return (
    formula
      .replace(/(⁻?)([⁰¹²³⁴⁵⁶⁷⁸⁹]+)/gu, (_all, minus: string, raised: string) => `^${minus ? '-' : ''}${digits(raised)}`)
      .replaceAll('**', '^')
      .replace(/[−–]/gu, '-')
      .replaceAll('×', '*')
      // A raised dot between units binds as a space does: W/m·K is W/(m K).
      .replace(/(?<=\p{L}|\p{L}\^?-?\d)[·⋅](?=\p{L})/gu, '\u2009')
      .replace(/[·⋅]/gu, '*')
      .replace(/[°º] ?(?=[CF]\b)/gu, '°')
      .replaceAll('℃', '°C')
      .replaceAll('℉', '°F')
      .replaceAll('≤', '<=')
      .replaceAll('≥', '>=')
  );
}

const CURES: Readonly<Record<string, string>> = {
  '&': 'Write "and".',
  '|': 'Write "or", or abs(...).',
  '!': 'Write "not".',
  '=': 'Write "==" to compare, and leave out a leading "=".',
  '"': 'Write "in" for inches.',
  "'": 'Write "ft" for feet.',
  '[': 'Use round brackets, and write a unit straight after its number: "20 mm".',
};

/** The last token is always the end. */
export function tokensOf(formula: string): Token[] {
  if (formula.length > LIMITS.formulaLength) {
    throw new FormulaFault(`It is past the limit of ${LIMITS.formulaLength} characters. Move parts of it into parameters.`);
  }
  const text = plainSigns(formula);
  const tokens: Token[] = [];
  for (let position = 0; position < text.length; position = TOKEN.lastIndex) {
    TOKEN.lastIndex = position;
    const match = TOKEN.exec(text);
    if (!match) {
      const character = String.fromCodePoint(text.codePointAt(position)!);
      const cure = CURES[character] ?? 'A formula is arithmetic on numbers, units and parameters, such as "bore/2 + 3 mm".';
      throw new FormulaFault(`${quoted(character)} has no meaning there. ${cure}`);
    }
    if (match[1]) tokens.push({ kind: 'number', text: match[1] });
    else if (match[2]) tokens.push({ kind: 'name', text: match[2] });
    else if (match[3]) tokens.push({ kind: 'sign', text: match[3] });
  }
  return [...tokens, { kind: 'end', text: '' }];
}

/** A place in a list of tokens. Reading past the end gives the end again. */
export class Cursor {
  position: number = 0;
  private readonly tokens: readonly Token[];

  constructor(tokens: readonly Token[]) {
    this.tokens = tokens;
  }

  peek(ahead: number = 0): Token {
    return this.tokens[this.position + ahead] ?? this.tokens[this.tokens.length - 1];
  }

  next(): Token {
    this.position++;
    return this.peek(-1);
  }

  /** Steps over the next token if it is this one. */
  take(text: string): boolean {
    if (this.peek().text !== text) return false;
    this.position++;
    return true;
  }
}
