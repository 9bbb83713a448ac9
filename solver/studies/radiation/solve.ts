/** A study of radiative transfer by itself, from its first cells to its result. */
import type { RadiationStudy } from '../../model/model.ts';
import type { Forecast, Pass as PassReport, Run, StoredSolution } from '../../model/results.ts';
import { bestOf, clamp } from '../../numerics/arrays.ts';
import type { Threads } from '../../numerics/threads.ts';
import { sectionsOf } from '../common/outputs/sections.ts';
import { toleranceMissed } from '../common/warnings.ts';
import { memoryLimit, refuseUnlessFitting } from '../memory.ts';
import type { MeshedModel, Solution } from '../method.ts';
import { adaptCells, adaptLines, firstEffort, linesOf, worstOf } from './adapt.ts';
import { fitterOf } from './cells/fits.ts';
import { outlineOf, sagFor } from './cells/outline.ts';
import { partsOf } from './cells/partition.ts';
import { drawingOf } from './drawing.ts';
import { MOST_UNKNOWNS, prepareCells } from './first-cells.ts';
import { outputsOf, warningsOf } from './outputs.ts';
import { errorOf, type Pass, valuesOf } from './pass.ts';
import { attenuationOnCurves, checkRegions, problemOf } from './problem.ts';
import { monomialsOf, type Space, spaceOf } from './space.ts';
import { NAME, store } from './stored.ts';

/** Gives the space on the cells as they are when it is called. */
function prepare(meshed: MeshedModel, study: RadiationStudy): () => Space {
  const { mesh } = meshed;
  checkRegions(meshed, study);
  const problem = problemOf(meshed, study, outlineOf(mesh, sagFor(mesh, study.tolerance, attenuationOnCurves(meshed))));
  const [parts, fit] = [partsOf(problem.outline, mesh.regions.length), fitterOf(problem)];
  const degree = prepareCells(problem, parts, fit, study.tolerance);
  return () => spaceOf(problem, parts, fit, degree);
}

/** The blocks, their factors, and two copies of the blocks for each thread that assembles. */
const bytesFor = (unknowns: number, lanes: number): number => 1e8 + (8 + 8 * lanes) * unknowns ** 2;

function forecastOn(space: Space, tolerance: number): Forecast {
  const { count, medium, problem } = space;
  const first = count * medium.slots;
  const unknowns = Math.round(Math.min(MOST_UNKNOWNS, first && first + (200 + first) * 0.7 * (1e-3 / tolerance) ** 0.33));
  const growth = first ? unknowns / first : 1;
  const pieces = linesOf(space, firstEffort(tolerance)) * (1 + Math.sqrt(medium.cells.length)) * growth;
  const seconds =
    0.15 + (first ? 1.2e-5 : 2e-6) * pieces + 1.3e-10 * unknowns ** 3 + 1e-4 * problem.probes.length * (10 + unknowns / 5);
  return { unknowns, bytes: bytesFor(unknowns, 1), seconds };
}

export const forecast = (meshed: MeshedModel, study: RadiationStudy): Forecast =>
  forecastOn(prepare(meshed, study)(), study.tolerance);

export function storedOf(
  meshed: MeshedModel,
  space: Space,
  pass: Pick<Pass, 'unknowns' | 'gain' | 'change' | 'doubts'>,
  addedError = 0,
): StoredSolution {
  const [field, gain, change] = [pass.unknowns, pass.gain, pass.change].map((vector) => monomialsOf(space, vector));
  const spreads = Float64Array.from(space.medium.cells, ({ slot }, cell) =>
    slot < 0
      ? 0
      : space.fits[cell].scattering.mean * Math.hypot(...pass.gain.subarray(slot * space.count, (slot + 1) * space.count)),
  );
  return store({
    medium: space.medium,
    field,
    gain,
    change,
    spreads,
    doubts: pass.doubts,
    addedError,
    surface: drawingOf(meshed.mesh),
  });
}

export async function solveRadiation(meshed: MeshedModel, study: RadiationStudy, run: Run, threads: Threads): Promise<Solution> {
  const start = performance.now();
  const seconds = (): number => (performance.now() - start) / 1000;
  const { tolerance } = study;
  const passes: PassReport[] = [];
  const report = (stage: string, fraction?: number): void => run.progress({ stage, fraction, passes: [...passes] });
  report('Preparing');
  const spaceNow = prepare(meshed, study);
  const first = spaceNow();
  refuseUnlessFitting(study, memoryLimit(), (each) => forecastOn(first, each).bytes);
  const spare = Math.floor((memoryLimit() / 2 - bytesFor(MOST_UNKNOWNS, 0)) / (8 * MOST_UNKNOWNS ** 2));
  const work = { threads, lanes: clamp(Math.min(run.threads, spare), 1, 8), report };
  const onPass = (pass: Pass): void =>
    void passes.push({ unknowns: pass.unknowns.length, error: worstOf(pass), seconds: seconds() });
  const cells = await adaptCells({ tolerance, effort: firstEffort(tolerance), spaceNow, onPass }, work);
  const { pass, obstacle } = await adaptLines(cells.pass, tolerance, work);
  const { space } = pass.system;
  const outputs = outputsOf(space.problem, space.emitted, pass.doubts.share, valuesOf(pass), pass.goals.map(errorOf));
  const judged = outputs.map(({ place, quantity: { error }, scale }) => ({ place, error: error && error / scale }));
  if (judged.some(({ error }) => Number.isNaN(error))) throw new Error('An error estimate is not a number.');
  const worst = bestOf(judged, ({ error }) => error);
  const cause = cells.obstacle ?? obstacle ?? 'the fits of formulas and of curved edges are too coarse';
  const missed = toleranceMissed(tolerance, cause, worst.error, worst.place.join('.'));
  return {
    result: {
      status: worst.error <= tolerance ? 'converged' : 'tolerance-not-met',
      method: NAME,
      unknowns: pass.unknowns.length,
      seconds: seconds(),
      warnings: [...(worst.error <= tolerance ? [] : [missed]), ...warningsOf(space)],
      ...sectionsOf(outputs, study.bodyResults),
      diagnostics: { cells: space.leaves.length, degree: space.medium.degree, lines: linesOf(space, pass.effort) },
    },
    stored: storedOf(meshed, space, pass),
  };
}
