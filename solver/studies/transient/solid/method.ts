/**
 * Heat in time in 3D solids, by collocated boundary elements with fibres and channels as line elements, after Ma, Chatterjee,
 * Henry and Banerjee (2008). docs/fibers.md says what is theirs and what is not.
 */
import type { TransientStudy } from '../../../model/transient.ts';
import { largestOf, leastOf } from '../../../numerics/arrays.ts';
import type { Method } from '../../method.ts';
import { unpacked } from '../common/packing.ts';
import { poseInTime, type TimeProblem } from '../common/problem.ts';
import { solutionOf } from '../common/report.ts';
import { openInTime } from '../common/stored.ts';
import { forecastOf, raised } from './cost.ts';
import { firstResolution } from './first-resolution.ts';
import { refuseUnlessFitting, solveSolid } from './passes.ts';
import { objectionTo, pose, type Posed } from './posed.ts';
import { readerOf } from './results/reader.ts';
import { sitesOf } from './space/cells.ts';

export const NAME = 'boundary-elements';
const STORED_AS = 'boundary-elements-in-time';

/** The initial temperature, or the middle of its range on the faces. */
async function referenceOf({ cells, meshed }: Posed, { initial }: TimeProblem): Promise<number> {
  if (initial.constant !== undefined || cells.length === 0) return initial.constant ?? 0;
  const some = cells.filter((_, index) => index % Math.ceil(cells.length / 50) === 0);
  const regions = Int32Array.from(some, ({ face }) => Math.max(meshed.mesh.faces[face].back, meshed.mesh.faces[face].front));
  const values = await initial.sample(
    Float64Array.from(some.flatMap(({ patch }) => sitesOf({ patch, orders: [1, 1] })[0].point)),
    regions,
  );
  return (leastOf(values, (value) => value) + largestOf(values, (value) => value, -Infinity)) / 2;
}

/** Refuses at once a model whose second level would not fit. */
export function fitting(posed: Posed): Posed {
  refuseUnlessFitting(posed, raised(firstResolution(posed, { heaters: [], points: [] }), 1));
  return posed;
}

export const solidElements: Method<TransientStudy> = {
  name: NAME,
  storedAs: STORED_AS,
  options: ['timeSteps', 'fiberModes'],
  takes: ['fiber'],
  objection: objectionTo,
  forecast: (meshed, study) => forecastOf(fitting(pose(meshed, study, false))),
  async solve(meshed, study, run) {
    const problem = await poseInTime(meshed, study, run);
    const posed = fitting(pose(meshed, study, false));
    const { ending, diagnostics } = await solveSolid(posed, problem, await referenceOf(posed, problem));
    return solutionOf(problem, ending, { method: NAME, storedAs: STORED_AS, diagnostics });
  },
  open: (stored) => openInTime(stored, (saved) => readerOf(unpacked(saved))),
};
