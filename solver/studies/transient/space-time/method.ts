/** Adaptive space-time boundary elements for heat in the plane (Gantner and van Venetie, 2022). docs/space-time.md describes them. */
import type { Model } from '../../../model/model.ts';
import { refuse } from '../../../model/refusal.ts';
import type { Forecast, Run } from '../../../model/results.ts';
import type { TransientStudy } from '../../../model/transient.ts';
import { clamp, largestOf, range } from '../../../numerics/arrays.ts';
import { type Threads, withThreads } from '../../../numerics/threads.ts';
import { memoryLimit } from '../../memory.ts';
import type { MeshedModel, Method, Solution } from '../../method.ts';
import { poseInTime } from '../common/problem.ts';
import { solutionOf } from '../common/report.ts';
import { openInTime } from '../common/stored.ts';
import { FreeField } from '../plane/free-field.ts';
import { objectionAtRest } from '../plane/objections.ts';
import { initialTemperatures } from '../plane/outputs.ts';
import { type PlaneProblem, posePlane, regionAt } from '../plane/problem.ts';
import { startsOf } from '../plane/start.ts';
import { adapt, rateOf } from './adapt.ts';
import { countsOf, excessOf, forecastOf } from './cost.ts';
import { FreeTable } from './free-table.ts';
import { firstMesh } from './mesh.ts';
import type { Posed } from './outputs.ts';
import { clashesOf, type Drawn, drawProblem, stopsOf, withLaws } from './pose.ts';
import { inEngine } from './readings.ts';
import { readerOf } from './stored.ts';

const NAME = 'space-time';

function objection(model: Model, study: TransientStudy): string | undefined {
  const floats = study.conditions.some(({ type }) => type === 'floating');
  return objectionAtRest(model, study) ?? (floats ? 'It takes no floating boundary.' : undefined);
}

const sheetOf = ({ mesh }: MeshedModel): number | undefined => mesh.faces.find(({ sheet }) => sheet)?.bodies.at(-1);

/** Also refuses what cannot be solved even on the first mesh. */
function drawStudy(meshed: MeshedModel, study: TransientStudy): { plane: PlaneProblem; drawn: Drawn } {
  const sheet = sheetOf(meshed);
  const cure = 'Give it a thickness, or choose another method.';
  if (sheet !== undefined) refuse(meshed.model.bodies[sheet].origin, `The method ${NAME} takes no wall without thickness. ${cure}`);
  const plane = posePlane(meshed, study);
  const drawn = drawProblem(plane, study);
  const at = (...path: string[]): TransientStudy['origin'] => ({ ...study.origin, path: [...study.origin.path, ...path] });
  const count = drawn.walls.length * (drawn.lines.length - 1);
  const parts = `${drawn.walls.length} along the walls by ${drawn.lines.length - 1} in time`;
  if (count > (study.settings.maxElements ?? Infinity))
    refuse(
      at('options', 'maxElements'),
      `The first mesh already has ${count} elements: ${parts}. Raise maxElements to at least that.`,
    );
  if (count > 1e5 || excessOf(countsOf(drawn, firstMesh(drawn)), memoryLimit()))
    refuse(
      at('method'),
      `The first mesh of ${NAME} has too many elements: ${parts}. Simplify the outline or the data, or choose another method.`,
    );
  return { plane, drawn };
}

async function pose(meshed: MeshedModel, study: TransientStudy, run: Run, threads: Threads): Promise<Posed> {
  const inTime = await poseInTime(meshed, study, run);
  const { plane, drawn } = drawStudy(meshed, study);
  // An earlier study's field is only as smooth as its pictures, and is not followed into its corners.
  const accuracy = inTime.initial.formula ? clamp(study.tolerance / 50, 1e-7, 1e-4) : study.tolerance / 8;
  const starts = await startsOf(plane, inTime.initial, accuracy);
  const free = starts.map((start, region) => new FreeField(plane, region, start, accuracy));
  const setting = { origin: drawn.origin, size: drawn.size, free };
  const tables = free.map(({ isEmpty }, region) =>
    isEmpty ? undefined : new FreeTable(drawn, setting, region, largestOf(starts[region].spread?.range() ?? [], Math.abs)),
  );
  for (const [region, table] of tables.entries()) {
    const { pointSources, volumeSources } = plane.regions[region];
    const fields = [...pointSources, ...volumeSources].map(({ value }) => value).filter(({ variesInSpace }) => !variesInSpace);
    const stops = fields.flatMap((field) => stopsOf(field, (time) => [field.at(0, 0, 0, time)], plane.end));
    if (table) run.progress({ stage: 'Spreading the initial field and the sources' });
    await table?.fill(4 * accuracy, stops.length > 64 ? range(64).map((step) => (plane.end * step) / 64) : stops, threads);
  }
  const clashes = clashesOf(drawn, study);
  const bare = withLaws(drawn, setting, clashes);
  const walls = bare.walls.map((wall, index) => ({
    ...wall,
    sides: wall.sides.map((side) => ({ ...side, freeField: tables[side.region]?.on(index) })),
  }));
  const probes = (await initialTemperatures(inTime, plane)).map((start, probe) => {
    const [x, y] = study.probes[probe].at;
    return { point: inEngine(setting, x, y), region: regionAt(plane, x, y, 0), start };
  });
  return { inTime, plane, drawn, problem: { ...bare, walls }, setting, starts, accuracy, tables, clashes, probes };
}

function forecast(meshed: MeshedModel, study: TransientStudy): Forecast {
  const { drawn } = drawStudy(meshed, study);
  const first = countsOf(drawn, firstMesh(drawn));
  const growth = (1e-3 / study.tolerance) ** 0.7;
  const wanted = Math.max(4 * first.unknowns, 11_000 * growth * Math.sqrt(drawn.walls.length / 4) * drawn.breaks.size);
  const unknowns = Math.round(Math.min(wanted, 4 * (study.settings.maxElements ?? Infinity), 120_000));
  const pieces = Math.max(first.pieces, 2 * Math.sqrt((unknowns * drawn.walls.length) / drawn.breaks.size));
  return forecastOf({ unknowns, pieces, intervals: Math.max(first.intervals, (5 * unknowns) / pieces), slab: 2 * pieces });
}

export const spaceTime: Method<TransientStudy> = {
  name: NAME,
  options: ['refinement', 'maxElements'],
  objection,
  isLastResort: true,
  suits: (meshed) => sheetOf(meshed) === undefined,
  forecast,
  solve: (meshed, study, run) =>
    withThreads(run, async (threads): Promise<Solution> => {
      const posed = await pose(meshed, study, run, threads);
      const { ending, mesh, stages } = await adapt(posed, threads);
      const rate = rateOf(stages);
      const diagnostics = {
        elements: mesh.length,
        estimator: stages.at(-1)!.estimator,
        ...(rate !== undefined && { rate }),
        passElements: stages.map(({ elements }) => elements),
        passEstimators: stages.map(({ estimator }) => estimator),
      };
      return solutionOf(posed.inTime, ending, { method: NAME, diagnostics, warnings: posed.plane.warnings });
    }),
  open: (stored) => openInTime(stored, readerOf),
};
