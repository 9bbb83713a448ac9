/** STEP (ISO 10303-21) files are only checked here; Gmsh's OpenCASCADE reads them, and gives millimetres. */
import { refuse, type Origin } from '../model/refusal.ts';
import type { ImportedSolids } from './imported.ts';
import { bufferOf } from './text.ts';

export function readStep(bytes: Uint8Array, origin: Origin): ImportedSolids {
  const buffer = bufferOf(bytes);
  if (buffer.lastIndexOf('END-ISO-10303-21') < 0) {
    refuse(origin, 'The STEP file has no END-ISO-10303-21, so it is cut short. Copy or export it again.');
  }
  // OpenCASCADE takes nothing before the first keyword, not even a byte order mark.
  const start = Math.max(0, buffer.indexOf('ISO-10303-21'));
  return { kind: 'solids', format: 'step', unit: { symbol: 'mm', metres: 1e-3 }, repairs: [], bytes: bytes.subarray(start) };
}
