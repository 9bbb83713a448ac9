/** The refusal of a study of waves that would not fit in memory, with the frequency and the tolerance that would. */
import { formatBytes, frequencyWords } from '../../../model/format.ts';
import { refuse } from '../../../model/refusal.ts';
import type { ScatteringStudy } from '../../../model/scattering.ts';
import { range } from '../../../numerics/arrays.ts';
import { memoryLimit } from '../../memory.ts';

/** A forecast may be low, so what is offered leaves this much room. */
const ROOM = 1.5;
const TOLERANCES = [1e-10, 1e-9, 1e-8, 1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 0.003, 0.01, 0.03, 0.1];

/** `bytesAt` takes a share of the study's frequency, and a tolerance. */
export function refuseUnlessWavesFit(study: ScatteringStudy, bytesAt: (share: number, tolerance: number) => number): void {
  const [limit, bytes] = [memoryLimit(), bytesAt(1, study.tolerance)];
  if (bytes <= limit) return;
  const share = range(100)
    .map((step) => 0.85 ** (step + 1))
    .find((each) => ROOM * bytesAt(each, study.tolerance) <= limit);
  const tolerance = TOLERANCES.find((each) => each > study.tolerance && ROOM * bytesAt(1, each) <= limit);
  const cures = [
    share && `a frequency of ${frequencyWords(share * study.frequency, 2)}`,
    tolerance && `a tolerance of ${tolerance}`,
  ];
  const offered = cures.filter(Boolean).join(', or ');
  const cure = offered ? `It would fit with ${offered}.` : 'Simplify the geometry, or import it as STEP in place of facets.';
  refuse(
    { path: [...study.origin.path, share || !tolerance ? 'frequency' : 'tolerance'], place: study.origin.place },
    `This would need about ${formatBytes(bytes)} of memory, and a solve may take ${formatBytes(limit)} here. ${cure}`,
  );
}

/** The same for the options that fix an even mesh. `bytesAt` takes a share of the number of its elements. */
export function refuseUnlessEvenMeshFits(study: ScatteringStudy, bytesAt: (share: number) => number): void {
  const [limit, bytes] = [memoryLimit(), bytesAt(1)];
  if (bytes <= limit) return;
  const fewer = range(30).find((steps) => ROOM * bytesAt(4 ** -steps) <= limit) ?? 30;
  const { refinements = 0 } = study.settings;
  const cure =
    fewer <= refinements ? `Lower "refinements" to ${refinements - fewer}` : `Make "elementSize" ${2 ** fewer} times as large`;
  refuse(
    { path: [...study.origin.path, 'options'], place: study.origin.place },
    `The finest mesh would need about ${formatBytes(bytes)} of memory, and a solve may take ${formatBytes(limit)} here. ${cure}.`,
  );
}
