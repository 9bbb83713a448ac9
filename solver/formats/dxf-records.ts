/** The records of a DXF file, text or binary: each is a type (group code 0) and the pairs of code and value after it. */
import { type Origin, refuse } from '../model/refusal.ts';
import { bufferOf } from './text.ts';

/** Text is as stored, one character a byte. */
type Value = string | number;
type Pair = readonly [code: number, value: Value, position: number];

const SENTINEL = 'AutoCAD Binary DXF\r\n\x1a\0';
const VALUE_LIMIT = 10_000_000;
const CURE = 'Export the drawing again.';

const latin1 = (bytes: Uint8Array): string => bufferOf(bytes).toString('latin1');
export const isBinaryDxf = (bytes: Uint8Array): boolean => latin1(bytes.subarray(0, SENTINEL.length)) === SENTINEL;

export class DxfRecord {
  readonly type: string;
  readonly pairs: Pair[] = [];
  private readonly position: number;
  private readonly file: { readonly origin: Origin; readonly binary: boolean };

  constructor(type: string, position: number, file: DxfRecord['file']) {
    this.type = type;
    this.position = position;
    this.file = file;
  }

  text(code: number): string | undefined {
    return this.pairs.find((pair) => pair[0] === code)?.[1].toString();
  }

  /** Without a fallback, the value must be there. */
  number(code: number, fallback?: number): number {
    const pair = this.pairs.find((one) => one[0] === code);
    return pair ? this.numberOf(pair) : (fallback ?? this.refuse(`lacks a value (group code ${code})`));
  }

  numbers(code: number): number[] {
    return this.pairs.filter((pair) => pair[0] === code).map((pair) => this.numberOf(pair));
  }

  /** Some programs write a decimal comma. */
  numberOf([code, value, position]: Pair): number {
    const number = typeof value === 'number' ? value : /^[-+.,\d][-+.,\de]*$/i.test(value) ? Number(value.replace(',', '.')) : NaN;
    if (Math.abs(number) < 1e100) return number;
    return this.refuse(`has "${String(value).slice(0, 40)}" where a number belongs (group code ${code})`, position);
  }

  refuse(fault: string, position = this.position): never {
    return refuse(
      this.file.origin,
      `The ${this.type} at ${this.file.binary ? 'byte' : 'line'} ${position} of the DXF file ${fault}. ${CURE}`,
    );
  }
}

export function* readRecords(bytes: Uint8Array, origin: Origin): Generator<DxfRecord> {
  const file = { origin, binary: isBinaryDxf(bytes) };
  let record: DxfRecord | undefined;
  let [embedded, kept] = [false, 0];
  for (const pair of file.binary ? binaryPairs(bytes) : textPairs(bytes, origin)) {
    if (pair[0] < 100 && ++kept > VALUE_LIMIT)
      refuse(origin, `The DXF file is past the limit of ${VALUE_LIMIT} values. Export only the outlines that the model needs.`);
    if (pair[0] === 0) {
      if (record) yield record;
      record = new DxfRecord(String(pair[1]).toUpperCase(), pair[2], file);
      if (record.type === 'EOF') return;
      embedded = false;
    } else if (pair[0] === 101) embedded = true;
    else if (!embedded && (pair[0] < 100 || (pair[0] >= 210 && pair[0] <= 230))) record?.pairs.push(pair);
  }
  if (record) yield record;
}

function* textPairs(bytes: Uint8Array, origin: Origin): Generator<Pair> {
  const text = latin1(bytes).replace(/^\xef\xbb\xbf/, '');
  const ending = text.slice(0, 65536).includes('\n') ? '\n' : '\r';
  let [offset, line] = [0, 0];
  // String.trim would also take the byte A0, which ends some UTF-8 letters.
  const nextLine = (): string => {
    const found = text.indexOf(ending, offset);
    let [start, end] = [offset, found < 0 ? text.length : found];
    offset = end + 1;
    line++;
    while (start < end && text.charCodeAt(start) <= 32) start++;
    while (end > start && text.charCodeAt(end - 1) <= 32) end--;
    return text.slice(start, end);
  };
  while (offset < text.length) {
    const code = nextLine();
    if (code === '') continue;
    if (!/^-?\d{1,4}$/.test(code)) {
      refuse(
        origin,
        `Line ${line} of the DXF file has "${code.slice(0, 40)}" where a group code belongs, so the file is damaged. ${CURE}`,
      );
    }
    let value = nextLine();
    // Only text may be empty.
    const number = Number(code);
    const mayBeEmpty = number > 0 && !(number >= 10 && number < 100) && !(number >= 210 && number <= 230);
    while (!mayBeEmpty && value === '' && offset < text.length) value = nextLine();
    yield [number, value, line];
  }
}

/** The first code of each range, and the bytes of its values: 0 for text that ends in a zero, -1 for a counted chunk. */
const WIDTHS: readonly (readonly [number, number])[] = [
  [0, 0],
  [10, 8],
  [60, 2],
  [90, 4],
  [100, 0],
  [110, 8],
  [170, 2],
  [210, 8],
  [270, 2],
  [290, 1],
  [300, 0],
  [310, -1],
  [320, 0],
  [370, 2],
  [390, 0],
  [400, 2],
  [410, 0],
  [420, 4],
  [430, 0],
  [440, 4],
  [460, 8],
  [470, 0],
  [1004, -1],
  [1005, 0],
  [1010, 8],
  [1060, 2],
  [1071, 4],
];

/** Release 12 stores a code in one byte, or 255 and two more; later ones use two. */
function* binaryPairs(bytes: Uint8Array): Generator<Pair> {
  const data = bufferOf(bytes);
  const wide = data[SENTINEL.length + 1] === 0;
  for (let offset = SENTINEL.length; offset + 3 < data.length;) {
    const position = offset;
    if (!wide && data[offset] === 255) offset++;
    const short = !wide && offset === position;
    const code = short ? data[offset] : data.readUInt16LE(offset);
    offset += short ? 1 : 2;
    const width = WIDTHS.findLast(([first]) => first <= code)![1];
    const end = width > 0 ? offset + width : width < 0 ? offset + 1 + data[offset] : data.indexOf(0, offset) + 1;
    if (!(end > offset && end <= data.length)) return;
    const value =
      width === 8
        ? data.readDoubleLE(offset)
        : width > 0
          ? data.readIntLE(offset, width)
          : data.toString('latin1', offset, end - 1);
    yield [code, value, position];
    offset = end;
  }
}

const CODE_PAGES = new Map([
  ['932', 'shift_jis'],
  ['936', 'gbk'],
  ['949', 'euc-kr'],
  ['950', 'big5'],
  ['866', 'ibm866'],
  ['874', 'windows-874'],
]);

/** A stored name as text: UTF-8 if it is valid as that, else in the file's code page, with \U+XXXX escapes undone. */
export function decodeName(stored: string, codePage: string): string {
  const bytes = Buffer.from(stored, 'latin1');
  const number = /\d+/.exec(codePage)?.[0] ?? '';
  const page = CODE_PAGES.get(number) ?? (/^125[0-8]$/.test(number) ? `windows-${number}` : 'windows-1252');
  const unicode = bytes.toString('utf8');
  const text = unicode.includes('\ufffd') ? new TextDecoder(page).decode(bytes) : unicode;
  return text.replace(/\\U\+([\da-f]{4})/gi, (_, digits: string) => String.fromCharCode(parseInt(digits, 16)));
}
