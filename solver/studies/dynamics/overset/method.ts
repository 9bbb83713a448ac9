/** Elastic and acoustic waves in 2D and 3D by Fourier continuation on overset patches (Amlani 2014). docs/elastodynamics.md has the method. */
import type { ElastodynamicStudy } from '../../../model/dynamics.ts';
import { formatNumber, formatPoint } from '../../../model/format.ts';
import { refuse } from '../../../model/refusal.ts';
import { withThreads } from '../../../numerics/threads.ts';
import type { Level } from '../../common/marching/level.ts';
import { GRID_OPTIONS, IDLE_RUN } from '../../common/marching/problem.ts';
import { refine } from '../../common/marching/refine.ts';
import { solutionOf } from '../../common/marching/report.ts';
import { openMarched } from '../../common/marching/stored.ts';
import type { Method } from '../../method.ts';
import { poseWaves } from '../common/problem.ts';
import { Checkpoints } from './checkpoints.ts';
import { openFilm } from './film/reader.ts';
import { march } from './level.ts';
import { Arena } from './marching/arena.ts';
import { Folded } from './marching/coefficients.ts';
import type { Workplace } from './marching/stepper.ts';
import { drawingOf } from './outputs/drawing.ts';
import { lambTables } from './outputs/lamb.ts';
import { reflectionOutputs } from './outputs/reflection.ts';
import { Plan, type Laid } from './plan.ts';

const NAME = 'fourier-continuation';
/** The most that is believed: between that of the displacement and of the stress at a wall, and less where a curvature jumps. */
const [ORDER, PIECED_ORDER] = [4.5, 3];
/** Of the tolerance. Far below it, terms of different orders may cancel between two grids. */
const DOUBT = 0.01;
const GROWTH = [1.25, 1.8] as const;
const SECONDS_AN_UNKNOWN_STEP = 1e-7;
/** In unknowns times steps: the most of any grid; and of one after the third, unless it is less than `WORTHWHILE` times the third. */
const [MOST_WORK, PATIENCE, WORTHWHILE] = [2e11, 3e9, 6];
/** A first grid from which the filter takes more than this share of the energy does not carry the waves, and so shows no error. */
const MOST_LOSS = 0.25;

const workOf = ({ unknowns, steps }: Laid): number => unknowns * steps;
const tooLong = ({ unknowns, steps }: Laid): string =>
  `the next grid would take ${formatNumber(steps, 2)} steps on ${formatNumber(unknowns, 2)} unknowns`;

function levelsOf(plan: Plan, workplace: Workplace, checkpoints: Checkpoints): (spacing: number) => Promise<Level | string> {
  const isFixed = plan.problem.study.settings.gridSpacings !== undefined;
  const works: number[] = [];
  const levelAt = async (spacing: number): Promise<Level | string> => {
    plan.problem.run.progress({ stage: 'Laying patches' });
    const laid = plan.lay(spacing);
    if (typeof laid === 'string') return laid;
    if (workOf(laid) > (isFixed || works.length < 3 ? MOST_WORK : Math.min(MOST_WORK, Math.max(PATIENCE, WORTHWHILE * works[2]))))
      return tooLong(laid);
    const level = await march(plan, laid, workplace, `Grid ${works.length + 1}`, checkpoints).catch((error: unknown) => {
      if (!(error instanceof Folded)) throw error;
      return `a patch folds over near ${formatPoint(error.point, plan.problem.meshed.model.dimension)}`;
    });
    if (typeof level === 'string') return level;
    if (isFixed || works.length > 0 || level.loss < MOST_LOSS || spacing < plan.suggested / 4) {
      works.push(workOf(laid));
      return level;
    }
    plan.restart(spacing / 1.4);
    return levelAt(plan.firstSpacing);
  };
  return levelAt;
}

export const fourierContinuation: Method<ElastodynamicStudy> = {
  name: NAME,
  options: [...GRID_OPTIONS, 'cornerRadius'],
  objection: () => undefined,

  forecast(meshed, study) {
    const plan = new Plan(poseWaves(meshed, study, IDLE_RUN));
    const laid = plan.lay(plan.firstSpacing);
    if (typeof laid === 'string' || workOf(laid) > MOST_WORK) {
      const obstacle = typeof laid === 'string' ? laid : tooLong(laid).replace('the next', 'its first');
      refuse(
        study.origin,
        `This study cannot be solved, as ${obstacle}. Shorten the run, smooth its signals, or simplify the model.`,
      );
    }
    const varying = laid.grid.patches[0].axes.filter(({ count }) => count > 1).length;
    const given = study.settings.gridSpacings?.map((spacing) => laid.spacing / spacing);
    const last = Math.max(GROWTH[0] ** 2, Math.min(3, (GROWTH[0] * laid.spacing) / plan.suggested));
    const refinements = given ?? [1, Math.sqrt(last), last];
    const growth = refinements.at(-1)! ** varying;
    const seconds = SECONDS_AN_UNKNOWN_STEP * workOf(laid) * refinements.reduce((sum, each) => sum + each ** (varying + 1), 0);
    return {
      unknowns: Math.round(growth * laid.unknowns),
      bytes: 1.5e8 + 1.5 * growth * laid.bytes,
      seconds,
      timeSteps: Math.round(refinements.at(-1)! * laid.steps),
      patches: laid.grid.patches.map(drawingOf),
    };
  },

  solve: (meshed, study, run) =>
    withThreads(run, async (threads) => {
      const problem = poseWaves(meshed, study, run);
      const plan = new Plan(problem);
      const checkpoints = new Checkpoints(problem);
      const levelAt = levelsOf(plan, { arena: new Arena(), threads, threadCount: run.threads }, checkpoints);
      const doubt = DOUBT * study.tolerance;
      const { rim, holes } = plan.domain.core;
      const order = [rim, ...holes].some((outline) => outline?.isPieced) ? PIECED_ORDER : ORDER;
      const least = meshed.model.dimension > 2 ? 2 : 3;
      const ending = await refine(problem, { spacing: plan.firstSpacing, order, growth: GROWTH, least, doubt, levelAt });
      await checkpoints.clear();
      return solutionOf(problem, ending, { method: NAME, tables: lambTables(plan), ...reflectionOutputs(problem, ending) });
    }),

  open: (stored) => openMarched(stored, openFilm),
};
