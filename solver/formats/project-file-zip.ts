/**
 * Zip archives (PKWARE's APPNOTE) on Node's zlib, stored or deflated. Every entry is held to its checksum and to its stated
 * size as it is unpacked, and packing runs off the main thread. The same entries always give the same bytes.
 */
import { promisify } from 'node:util';
import { crc32, deflateRaw, inflateRaw } from 'node:zlib';
import { formatBytes } from '../model/format.ts';
import { LIMITS } from '../model/limits.ts';
import { quoted } from '../model/places.ts';
import { refuse, type Origin } from '../model/refusal.ts';
import { plainBytes } from './project-file-disk.ts';

const SIGNATURES = { local: 0x04034b50, central: 0x02014b50, end: 0x06054b50, end64: 0x06064b50 };
const [STORED, DEFLATED] = [0, 8];
const IN_ZIP64 = 0xffffffff;

export const isZip = (bytes: Uint8Array): boolean => bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] < 9;

export function refuseDamaged(origin: Origin, cause: string): never {
  refuse(origin, `The saved project is damaged: ${cause}. Use another copy of the file.`);
}

export interface ZipEntry {
  /** Unpacked. */
  readonly size: number;
  read(): Promise<Uint8Array>;
}

/** The entry whose record in the directory starts at `at`, and where the next record starts. */
function entryAt(zip: Buffer, at: number, origin: Origin): { name: string; entry: ZipEntry; next: number } {
  if (zip.readUInt32LE(at) !== SIGNATURES.central) refuseDamaged(origin, 'its zip directory is corrupt');
  const [flags, method, checksum] = [zip.readUInt16LE(at + 8), zip.readUInt16LE(at + 10), zip.readUInt32LE(at + 16)];
  const extraStart = at + 46 + zip.readUInt16LE(at + 28);
  const extraEnd = extraStart + zip.readUInt16LE(at + 30);
  const name = zip
    .toString('utf8', at + 46, extraStart)
    .replaceAll('\\', '/')
    .replace(/^\.\//, '');
  let extra = extraStart;
  while (extra + 4 <= extraEnd && zip.readUInt16LE(extra) !== 1) extra += 4 + zip.readUInt16LE(extra + 2);
  let wide = extra - 4;
  const [size, packedSize, header] = [24, 20, 42].map((offset) => {
    const narrow = zip.readUInt32LE(at + offset);
    return narrow === IN_ZIP64 ? Number(zip.readBigUInt64LE((wide += 8))) : narrow;
  });
  const start = header + 30 + zip.readUInt16LE(header + 26) + zip.readUInt16LE(header + 28);
  const localName = zip.subarray(header + 30, header + 30 + zip.readUInt16LE(header + 26));
  if (!localName.equals(zip.subarray(at + 46, extraStart))) refuseDamaged(origin, 'its zip directory does not match its files');
  const read = async (): Promise<Uint8Array> => {
    if (flags & 1 || (method !== STORED && method !== DEFLATED)) {
      refuse(origin, `${quoted(name)} is encrypted, or packed by a method other than deflate. Zip it again in the ordinary way.`);
    }
    const packed = zip.subarray(start, start + packedSize);
    const bytes =
      method === STORED ? packed : await promisify(inflateRaw)(packed, { maxOutputLength: size + 1 }).catch(() => undefined);
    if (bytes?.length !== size || crc32(bytes) !== checksum) refuseDamaged(origin, `${quoted(name)} fails its checksum`);
    return plainBytes(bytes);
  };
  return { name, entry: { size, read }, next: extraEnd + zip.readUInt16LE(at + 32) };
}

function readDirectory(zip: Buffer, origin: Origin): Map<string, ZipEntry> {
  const end = zip.lastIndexOf('PK\u0005\u0006', -22, 'latin1');
  if (end < 0) refuseDamaged(origin, 'its end is missing, as if it had not been copied whole');
  let [count, at] = [zip.readUInt16LE(end + 10), zip.readUInt32LE(end + 16)];
  if (at === IN_ZIP64 || count === 0xffff) {
    const end64 = Number(zip.readBigUInt64LE(end - 12));
    if (zip.readUInt32LE(end64) !== SIGNATURES.end64) refuseDamaged(origin, 'its zip directory is corrupt');
    [count, at] = [Number(zip.readBigUInt64LE(end64 + 32)), Number(zip.readBigUInt64LE(end64 + 48))];
  }
  if (count > LIMITS.archiveEntries)
    refuse(origin, `It holds ${count} files, past the limit of ${LIMITS.archiveEntries}. Remove some.`);
  const entries = new Map<string, ZipEntry>();
  for (let index = 0; index < count; index++) {
    const { name, entry, next } = entryAt(zip, at, origin);
    if (entries.has(name)) refuse(origin, `It holds ${quoted(name)} twice. Zip it again with one of them.`);
    entries.set(name, entry);
    at = next;
  }
  if (zip.readUInt32LE(at) === SIGNATURES.central) refuseDamaged(origin, 'its zip directory is corrupt');
  return entries;
}

/** Nothing is unpacked until an entry is read. */
export function readZip(bytes: Uint8Array, origin: Origin): Map<string, ZipEntry> {
  let entries: Map<string, ZipEntry>;
  try {
    entries = readDirectory(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), origin);
  } catch (error) {
    if (error instanceof RangeError) refuseDamaged(origin, 'its zip directory points outside the file');
    throw error;
  }
  const total = [...entries.values()].reduce((sum, { size }) => sum + size, 0);
  const allowed = Math.min(LIMITS.fileBytes, Math.max(LIMITS.projectBytes, LIMITS.packingRatio * bytes.length));
  if (total > allowed) {
    const cause = `It would unpack to ${formatBytes(total)}, past the limit of ${formatBytes(allowed)} for a file of its size.`;
    refuse(origin, `${cause} Use a project that Greenfield saved.`);
  }
  return entries;
}

/** Little-endian numbers, each with its width in bytes. */
function record(...fields: (readonly [value: number, width: 2 | 4])[]): Buffer {
  const bytes = Buffer.alloc(fields.reduce((sum, [, width]) => sum + width, 0));
  fields.reduce((offset, [value, width]) => bytes.writeUIntLE(value, offset, width), 0);
  return bytes;
}

/** Refuses to write what `readZip` would refuse to read. */
export async function writeZip(entries: ReadonlyMap<string, Uint8Array>, origin: Origin): Promise<Uint8Array> {
  const total = [...entries].reduce((sum, [name, { length }]) => sum + length + 76 + 2 * Buffer.byteLength(name), 22);
  if (total > LIMITS.fileBytes || entries.size > LIMITS.archiveEntries) {
    const limits = `${formatBytes(LIMITS.fileBytes)} and ${LIMITS.archiveEntries} files`;
    refuse(origin, `The project is past the limits of a saved file, ${limits}. Remove some results or imports.`);
  }
  const body: Uint8Array[] = [];
  const directory: Uint8Array[] = [];
  let offset = 0;
  for (const [text, bytes] of entries) {
    const name = Buffer.from(text);
    const deflated = await promisify(deflateRaw)(bytes, { level: 3 });
    const packs = deflated.length < bytes.length && bytes.length <= LIMITS.packingRatio * deflated.length;
    const packed = packs ? deflated : bytes;
    // Version 2.0, names in UTF-8, the method, and midnight on 1 January 1980.
    const kind = record([20, 2], [0x0800, 2], [packs ? DEFLATED : STORED, 2], [0, 2], [0x21, 2]);
    const sizes = record([crc32(bytes), 4], [packed.length, 4], [bytes.length, 4], [name.length, 2], [0, 2]);
    body.push(record([SIGNATURES.local, 4]), kind, sizes, name, packed);
    directory.push(
      record([SIGNATURES.central, 4], [20, 2]),
      kind,
      sizes,
      record([0, 2], [0, 2], [0, 2], [0, 4], [offset, 4]),
      name,
    );
    offset += 30 + name.length + packed.length;
  }
  const listing = Buffer.concat(directory);
  const end = record([SIGNATURES.end, 4], [0, 4], [entries.size, 2], [entries.size, 2], [listing.length, 4], [offset, 4], [0, 2]);
  return Buffer.concat([...body, listing, end]);
}
