/** A single layer in B-splines, marched in the root of time (McIntyre, 1985). docs/spline-galerkin.md describes it. */
import { VOID } from '../../../geometry/boundary-mesh.ts';
import type { Model } from '../../../model/model.ts';
import { quoted } from '../../../model/places.ts';
import { refuse } from '../../../model/refusal.ts';
import type { Forecast } from '../../../model/results.ts';
import type { TransientStudy } from '../../../model/transient.ts';
import { clamp } from '../../../numerics/arrays.ts';
import { withThreads } from '../../../numerics/threads.ts';
import { memoryLimit, refuseUnlessFitting } from '../../memory.ts';
import type { MeshedModel, Method } from '../../method.ts';
import { poseInTime } from '../common/problem.ts';
import { solutionOf } from '../common/report.ts';
import { openInTime } from '../common/stored.ts';
import { cutAtJumps } from '../plane/jumps.ts';
import { objectionAtRest } from '../plane/objections.ts';
import { type PlaneProblem, posePlane } from '../plane/problem.ts';
import { startsOf } from '../plane/start.ts';
import { forecastOf, MOST_SPLINES } from './cost.ts';
import { firstLayout, leastSplines, splineCount } from './knots.ts';
import { type Stretch, stretchesOf } from './outline.ts';
import { refineRuns } from './refine.ts';
import { readerOf } from './saved.ts';
import { quadratureTolerance } from './zones.ts';

const NAME = 'spline-galerkin';
const TAKEN: readonly string[] = ['heat-flux', 'convection', 'insulated'];

function objection(model: Model, study: TransientStudy): string | undefined {
  const other = study.conditions.find(({ type }) => !TAKEN.includes(type));
  return (
    objectionAtRest(model, study) ??
    (other &&
      `It takes flux, convection and insulated edges, and ${other.on.map(quoted).join(', ')} has a ${other.type} condition.`)
  );
}

/** The body of a face that has material on both sides. */
const buriedIn = ({ mesh }: MeshedModel): number | undefined =>
  mesh.faces.find(({ back, front }) => back !== VOID && front !== VOID)?.bodies.at(-1);

interface Drawn {
  readonly plane: PlaneProblem;
  readonly stretches: readonly Stretch[];
}

function drawn(meshed: MeshedModel, study: TransientStudy): Drawn {
  const plane = cutAtJumps(posePlane(meshed, study), study);
  return { plane, stretches: stretchesOf(plane, study.tolerance) };
}

const fitsIn = ({ plane, stretches }: Drawn, study: TransientStudy): boolean =>
  leastSplines(stretches, 6) <= MOST_SPLINES / 2 && splineCount(firstLayout(plane, stretches, study)) <= MOST_SPLINES / 2;

/** Refuses what the method cannot take, once the geometry is known. */
function checked(meshed: MeshedModel, study: TransientStudy): Drawn {
  const buried = buriedIn(meshed);
  if (buried !== undefined)
    refuse(
      meshed.model.bodies[buried].origin,
      `This has material on both sides of its outline, and the method ${NAME} takes only exposed walls. Join bodies of one material in a union, or choose the method heat-potentials.`,
    );
  const found = drawn(meshed, study);
  const at = (...path: string[]): TransientStudy['origin'] => ({ ...study.origin, path: [...study.origin.path, ...path] });
  const [{ splines }, least] = [study.settings, leastSplines(found.stretches)];
  if (splines === undefined ? !fitsIn(found, study) : least > MOST_SPLINES / 2)
    refuse(
      at('method'),
      `This outline has too many corners and holes for ${NAME}, whose matrices are dense. Simplify it, or choose the method heat-potentials.`,
    );
  if (splines !== undefined && (splines < least || splines > MOST_SPLINES / 2))
    refuse(
      at('options', 'splines'),
      `This outline takes from ${least} to ${MOST_SPLINES / 2} splines. Give a number in that range, or leave it to the tolerance.`,
    );
  return found;
}

const forecastFor = ({ plane, stretches }: Drawn, study: TransientStudy): Forecast =>
  forecastOf(plane, study, firstLayout(plane, stretches, study));

export const splineGalerkin: Method<TransientStudy> = {
  name: NAME,
  options: ['timeSteps', 'splines'],
  objection,
  isLastResort: true,
  forecast: (meshed, study) => forecastFor(checked(meshed, study), study),
  async solve(meshed, study, run) {
    const problem = await poseInTime(meshed, study, run);
    const { plane, stretches } = checked(meshed, study);
    refuseUnlessFitting(study, memoryLimit(), (tolerance) => forecastFor({ plane, stretches }, { ...study, tolerance }).bytes);
    const accuracy = clamp(Math.min(study.tolerance / 50, quadratureTolerance(study)), 1e-12, 1e-5);
    const starts = await startsOf(plane, problem.initial, problem.initial.formula ? accuracy : Math.max(accuracy, 1e-6));
    const { ending, diagnostics } = await withThreads(run, (threads) =>
      refineRuns({ problem, plane, starts, accuracy, breathe: () => threads.breathe() }, stretches),
    );
    return solutionOf(problem, ending, { method: NAME, diagnostics, warnings: plane.warnings });
  },
  open: (stored) => openInTime(stored, readerOf),
};
