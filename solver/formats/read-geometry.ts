/** Tells a geometry file's format from its content, never from its name, and reads it. */
import { constants, gunzipSync } from 'node:zlib';
import { formatBytes } from '../model/format.ts';
import { LIMITS } from '../model/limits.ts';
import { refuse, type Origin } from '../model/refusal.ts';
import { entryOf } from '../numerics/arrays.ts';
import { readBrepFile } from './brep-import.ts';
import { readDxf } from './dxf.ts';
import { readIges } from './iges.ts';
import { imageFormatOf } from './images/signatures.ts';
import type { Imported } from './imported.ts';
import { readMsh } from './msh.ts';
import { readObj } from './obj.ts';
import { readPly } from './ply.ts';
import { readStep } from './step.ts';
import { hasBinaryStlLength, readBinaryStl, readTextStl, resemblesBinaryStl } from './stl.ts';
import { readSvg } from './svg.ts';
import { drawingOfTable } from './table-drawing.ts';
import { readTable, type Table } from './table.ts';
import { bufferOf, withoutByteOrderMark } from './text.ts';
import { readLegacyVtk } from './vtk-legacy.ts';
import { readVtkXml } from './vtk-xml.ts';

export const GEOMETRY_BYTE_LIMIT = 500_000_000;
const READABLE = 'STEP, IGES, BREP, STL, OBJ, PLY, Gmsh .msh, VTK, DXF or SVG';

type Reader = (bytes: Uint8Array, origin: Origin) => Imported;

/** By how their first bytes look as Latin-1. The first that matches holds. */
const READERS: readonly (readonly [RegExp, Reader])[] = [
  [/^\s*(\/\*[^]*?\*\/\s*)?ISO-10303-21\s*;/, readStep],
  [/^\s*\$MeshFormat\s/, readMsh],
  [/^AutoCAD Binary DXF/, readDxf],
  [/^\s*ply\s[^]{0,2000}?\bformat\s/i, readPly],
  [/^\s*#\s*vtk\s+DataFile/i, readLegacyVtk],
  [/^\s*(?=<)[^]*?<VTKFile[\s>]/, readVtkXml],
  [/^\s*(?=<)[^]*?<(\w+:)?svg[\s>]/, readSvg],
  [/^\s*(DBRep_DrawableShape\s+)?CASCADE Topology V/, readBrepFile],
  [/^[\r\n]*[^\r\n]{72}[SG][ 0]{6}1/, readIges],
  [/^[ \t]*0[ \t]*[\r\n]+[ \t]*SECTION\s/im, readDxf],
  [/\bfacet\s[^]{0,400}\bvertex\s/i, readTextStl],
];
/** These could be the header of a binary STL. */
const TEXT_READERS: readonly (readonly [RegExp, Reader])[] = [
  [/^\$MeshFormat\s/m, readMsh],
  [/^\s*solid\b/i, readTextStl],
  [/^[ \t]*v[ \t]+[-+.\d]\S*[ \t]+[-+.\d]/im, readObj],
];

/** Formats that we know but do not read. */
const UNREAD: readonly (readonly [RegExp, string])[] = [
  [/^\xff\xd8\xff/, 'a JPEG picture'],
  [/^AC10\d\d/, 'a DWG drawing'],
  [/^PK[^ -~]{2}/, 'a zip archive'],
  [/^%PDF/, 'a PDF document'],
  [/^\$NOD\s/, 'a Gmsh mesh of version 1'],
  [/^\s*Open CASCADE Topology V/, 'a binary BREP file'],
];

/** Refuses a file that is empty or too large, and unpacks one that is gzipped, as .svgz is. */
export function unpacked(bytes: Uint8Array, origin: Origin): Uint8Array {
  const limit = `${GEOMETRY_BYTE_LIMIT / 1e6} MB`;
  if (bytes.length === 0) refuse(origin, `The file is empty. Copy it again, or export the geometry as ${READABLE}.`);
  if (bytes.length > GEOMETRY_BYTE_LIMIT)
    refuse(origin, `The file is larger than the limit of ${limit}. Export a coarser or smaller part.`);
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b || bytes[2] !== 8 || hasBinaryStlLength(bytes)) return bytes;
  // The voxels of an image may pack a thousandfold, but no text that describes a shape does.
  const ofText = Math.max(LIMITS.projectBytes, LIMITS.packingRatio * bytes.length);
  const most = Math.min(GEOMETRY_BYTE_LIMIT, isPackedText(bytes) ? ofText : Infinity);
  try {
    return gunzipSync(bytes, { maxOutputLength: most });
  } catch {
    const cause = `it is damaged or unpacks to more than ${formatBytes(most)}, the limit for a file of its size`;
    return refuse(origin, `The file is gzipped, but ${cause}. Copy or export it again.`);
  }
}

function isPackedText(bytes: Uint8Array): boolean {
  try {
    const head = gunzipSync(bytes.subarray(0, 1000), { finishFlush: constants.Z_SYNC_FLUSH }).toString('latin1', 0, 100);
    return /^[\s!-~]*$/.test(head);
  } catch {
    return false;
  }
}

const headOf = (bytes: Uint8Array): string => bufferOf(bytes).toString('latin1', 0, 65536);

/** The app inspects a file, and then meshes it after every edit, always from the same bytes. */
const alreadyRead = new WeakMap<Uint8Array, Imported | undefined>();

/** Undefined where the content has the sure signs of no format. */
export const readMarkedGeometry = (bytes: Uint8Array, origin: Origin): Imported | undefined =>
  entryOf(alreadyRead, bytes, () => readByMarks(bytes, origin));

function readByMarks(original: Uint8Array, origin: Origin): Imported | undefined {
  if (hasBinaryStlLength(original)) return readBinaryStl(original, origin);
  const bytes = withoutByteOrderMark(original);
  const head = headOf(bytes);
  const readers = head.slice(80, 134).includes('\0') ? READERS : [...READERS, ...TEXT_READERS];
  return readers.find(([pattern]) => pattern.test(head))?.[1](bytes, origin);
}

/** The formats that have no sure signs, or else the refusal. */
export function readUnmarked(bytes: Uint8Array, origin: Origin): Imported | Table {
  const cure = `Export the geometry as ${READABLE}.`;
  const known = UNREAD.find(([pattern]) => pattern.test(headOf(bytes)));
  if (known) refuse(origin, `The file is ${known[1]}, which this version of Greenfield does not read. ${cure}`);
  if (withoutByteOrderMark(bytes) === bytes && resemblesBinaryStl(bytes)) return readBinaryStl(bytes, origin);
  return (
    readTable(bytes, origin) ?? refuse(origin, `The file is in no format that Greenfield knows, or its start is damaged. ${cure}`)
  );
}

export function readGeometry(given: Uint8Array, origin: Origin): Imported {
  const bytes = unpacked(given, origin);
  if (imageFormatOf(bytes))
    refuse(origin, `The file is an image, and not a shape. Make it the "image" of a body, or export its outlines as ${READABLE}.`);
  const content = readMarkedGeometry(bytes, origin) ?? readUnmarked(bytes, origin);
  if (!('columns' in content)) return content;
  const cure = 'Give it the columns x and y, in one unit of length, for an outline; or x, y and radius for circles.';
  return drawingOfTable(content, origin) ?? refuse(origin, `The table describes no shape. ${cure}`);
}
