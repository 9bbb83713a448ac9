/** How much memory a solve may take, and the refusal of one that would take more. */
import { totalmem } from 'node:os';
import { formatBytes } from '../model/format.ts';
import type { Study } from '../model/model.ts';
import { refuse } from '../model/refusal.ts';
import { range } from '../numerics/arrays.ts';

const VARIABLE = 'GREENFIELD_MEMORY_GB';

/** Four fifths of the machine's memory or of its container's. */
export const usualMemoryLimit = (): number => 0.8 * Math.min(totalmem(), process.constrainedMemory() || Infinity);

/** That, unless the environment gives a limit. */
export function memoryLimit(): number {
  const text = process.env[VARIABLE];
  if (!text) return usualMemoryLimit();
  if (!(Number(text) > 0)) refuse({ path: [], place: VARIABLE }, 'This must be a positive number of gigabytes, such as 8.');
  return 1e9 * Number(text);
}

/** 0.1, 0.05, 0.02, 0.01 and so on. */
const ROUND_TOLERANCES = range(42).map((step) => Number(`${[10, 5, 2][step % 3]}e${-2 - Math.floor(step / 3)}`));

/** A forecast may be low, so the tolerance that is offered leaves this much room. */
const ROOM = 1.6;

export function refuseUnlessFitting(study: Study, limit: number, bytesAt: (tolerance: number) => number): void {
  const bytes = bytesAt(study.tolerance);
  if (bytes <= limit) return;
  const looser = ROUND_TOLERANCES.filter((tolerance) => tolerance > study.tolerance);
  const fitting = [ROOM, 1].map((room) => looser.findLast((tolerance) => room * bytesAt(tolerance) <= limit)).find(Boolean);
  const cure = fitting
    ? `A tolerance of ${fitting} would fit, in about ${formatBytes(bytesAt(fitting))}.`
    : 'No tolerance would fit. Simplify the geometry, or import it as STEP in place of facets.';
  refuse(
    { path: [...study.origin.path, 'tolerance'], place: study.origin.place },
    `At a tolerance of ${study.tolerance} this would need about ${formatBytes(bytes)} of memory, and a solve may take ${formatBytes(limit)} here. ${cure}`,
  );
}
