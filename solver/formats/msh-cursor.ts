/** Reads the numbers of a Gmsh file in turn, as text or as binary, and refuses a damaged one by line or byte. */
import { refuse, type Origin } from '../model/refusal.ts';
import { bufferOf } from './text.ts';

const NEWLINE = 10;
const RETURN = 13;
const SPACE = 32;

export class MshCursor {
  binary = false;
  littleEndian = true;
  /** Bytes in a binary size_t. */
  sizeBytes = 8;
  section = '';
  position = 0;
  private readonly buffer: Buffer;
  private readonly view: DataView;
  private readonly origin: Origin;

  constructor(bytes: Uint8Array, origin: Origin) {
    this.buffer = bufferOf(bytes);
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    this.origin = origin;
    if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) this.position = 3;
  }

  fail(cause: string, cure = 'Save the mesh from Gmsh again.'): never {
    let line = 1;
    for (let index = 0; index < this.position; index++) if (this.endsLine(index)) line++;
    const where = this.binary ? `byte ${this.position}` : `line ${line}`;
    return refuse(this.origin, `At ${where} of the Gmsh file${this.section && `, in ${this.section}`}, ${cause}. ${cure}`);
  }

  /** The next word of text; empty at the end of the file. */
  word(): string {
    const { buffer } = this;
    while (this.position < buffer.length && buffer[this.position] <= SPACE) this.position++;
    const start = this.position;
    while (this.position < buffer.length && buffer[this.position] > SPACE && this.position - start < 200) this.position++;
    return buffer.toString('latin1', start, this.position);
  }

  /** What is left of this line, without its end. */
  restOfLine(): string {
    const start = this.position;
    while (this.position < this.buffer.length && !this.endsLine(this.position++));
    const line = this.buffer.subarray(start, Math.min(this.position, start + 4096));
    const text = line.toString('utf8');
    return (text.includes('\ufffd') ? line.toString('latin1') : text).trim();
  }

  /** A number that is text even in a binary file. */
  textNumber(): number {
    const word = this.word();
    if (word === '') this.cutShort();
    let value = Number(word);
    if (Number.isNaN(value)) value = Number(word.replace(/d/i, 'e')); // Fortran's exponent
    if (!Number.isFinite(value)) this.fail(`"${word.slice(0, 40)}" stands where a finite number should`);
    return value;
  }

  integer(): number {
    if (this.binary) return this.view.getInt32(this.advance(4), this.littleEndian);
    const value = this.textNumber();
    return Number.isInteger(value) ? value : this.fail(`${value} stands where a whole number should`);
  }

  size(): number {
    if (!this.binary || this.sizeBytes === 4) return this.integer();
    return Number(this.view.getBigUint64(this.advance(8), this.littleEndian));
  }

  real(): number {
    if (!this.binary) return this.textNumber();
    const value = this.view.getFloat64(this.advance(8), this.littleEndian);
    return Number.isFinite(value) ? value : this.fail(`${value} stands where a finite number should`);
  }

  /** Passes numbers that are not needed and may be infinite, such as the box of an empty entity. */
  skipReals(count: number): void {
    if (this.binary) this.advance(8 * count);
    else for (let index = 0; index < count; index++) this.word();
  }

  /** Holds a count of items, of so many numbers each, against what is left of the file, before anything is allocated. */
  checkCount(count: number, numbersEach: number): number {
    const fits = count * numbersEach * (this.binary ? 4 : 2) <= this.buffer.length - this.position;
    if (Number.isInteger(count) && count >= 0 && fits) return count;
    return this.fail(`a count of ${count} does not fit the rest of the file, which is cut short or damaged`);
  }

  endSection(): void {
    const word = this.word();
    if (word === '') this.cutShort();
    if (word !== this.endMark()) this.fail(`${this.endMark()} should follow, so a count is wrong or the data are damaged`);
  }

  skipSection(): void {
    const end = this.buffer.indexOf(this.endMark(), this.position, 'latin1');
    if (end < 0) this.cutShort();
    this.position = end + this.endMark().length;
  }

  private endsLine(index: number): boolean {
    return this.buffer[index] === NEWLINE || (this.buffer[index] === RETURN && this.buffer[index + 1] !== NEWLINE);
  }

  private endMark(): string {
    return `$End${this.section.slice(1)}`;
  }

  private advance(bytes: number): number {
    if (this.position + bytes > this.buffer.length) this.cutShort();
    this.position += bytes;
    return this.position - bytes;
  }

  private cutShort(): never {
    return this.fail('the file ends too soon', 'Copy it again, or save the mesh from Gmsh again.');
  }
}
