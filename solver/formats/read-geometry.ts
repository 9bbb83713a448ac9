/** Tells a geometry file's format from its content, never from its name, and reads it. */
import { refuse, type Origin } from '../model/refusal.ts';
import { readDxf } from './dxf.ts';
import type { Imported } from './imported.ts';
import { readMsh } from './msh.ts';
import { readStep } from './step.ts';
import { hasBinaryStlLength, readBinaryStl, readTextStl, resemblesBinaryStl } from './stl.ts';

export const GEOMETRY_BYTE_LIMIT = 500_000_000;
const READABLE = 'STEP, STL, Gmsh .msh or DXF';

/** Formats that we know but do not read, by how their first bytes look as Latin-1. */
const UNREAD: readonly (readonly [RegExp, string])[] = [
  [/^ply\s+format\s/, 'a PLY mesh'],
  [/^# vtk DataFile/i, 'a VTK file'],
  [/<VTKFile[\s>]/, 'a VTK XML file'],
  [/<svg[\s>]/, 'an SVG drawing'],
  [/^(.PNG\r\n|II\*.|MM.\*|\xff\xd8\xff)/s, 'an image'],
  [/^.(NUMPY|HDF\r\n)/s, 'an array of voxels'],
  [/^AC10\d\d/, 'a DWG drawing'],
  [/^PK[^ -~]{2}/, 'a zip archive'],
  [/^%PDF/, 'a PDF document'],
  [/^.{72}S[ 0]{6}1\s/, 'an IGES file'],
  [/^\$NOD\s/, 'a Gmsh mesh of version 1'],
  [/^v[ \t]+[-+.\d]\S*[ \t]+[-+.\d]/m, 'an OBJ mesh'],
];

export function readGeometry(original: Uint8Array, origin: Origin): Imported {
  if (original.length === 0) refuse(origin, `The file is empty. Copy it again, or export the geometry as ${READABLE}.`);
  if (original.length > GEOMETRY_BYTE_LIMIT) {
    refuse(origin, `The file is larger than the limit of ${GEOMETRY_BYTE_LIMIT / 1e6} MB. Export a coarser or smaller part.`);
  }
  if (hasBinaryStlLength(original)) return readBinaryStl(original, origin);
  const bytes = withoutByteOrderMark(original);
  const head = Buffer.from(bytes.subarray(0, 65536)).toString('latin1');
  const isText = !head.slice(80, 134).includes('\0');
  if (/^\s*(\/\*[^]*?\*\/\s*)?ISO-10303-21\s*;/.test(head)) return readStep(bytes, origin);
  if (/^\s*\$MeshFormat\s/.test(head) || (isText && /^\$MeshFormat\s/m.test(head))) return readMsh(bytes, origin);
  if (head.startsWith('AutoCAD Binary DXF') || /^[ \t]*0[ \t]*[\r\n]+[ \t]*SECTION\s/im.test(head)) return readDxf(bytes, origin);
  if (/\bfacet\s[^]{0,400}\bvertex\s/i.test(head) || (isText && /^\s*solid\b/i.test(head))) return readTextStl(bytes, origin);
  const known = UNREAD.find(([pattern]) => pattern.test(head));
  if (known)
    refuse(
      origin,
      `The file is ${known[1]}, which this version of Greenfield does not read. Export the geometry as ${READABLE}.`,
    );
  if (resemblesBinaryStl(original)) return readBinaryStl(original, origin);
  return refuse(
    origin,
    `The file is in no format that Greenfield knows, or its start is damaged. Export the geometry as ${READABLE}.`,
  );
}

/** Windows tools save text as UTF-16, or as UTF-8 with a mark. Gives plain UTF-8. */
function withoutByteOrderMark(bytes: Uint8Array): Uint8Array {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return bytes.subarray(3);
  const encoding =
    bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : bytes[0] === 0xfe && bytes[1] === 0xff ? 'utf-16be' : undefined;
  return encoding ? new TextEncoder().encode(new TextDecoder(encoding).decode(bytes)) : bytes;
}
