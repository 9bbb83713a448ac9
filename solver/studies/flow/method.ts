/** `embedded-boundary`: laminar flow in any bounded 2D region, with no mesh. docs/flow.md describes it. */
import type { FlowStudy } from '../../model/dynamics.ts';
import { refuse } from '../../model/refusal.ts';
import type { Forecast, Run } from '../../model/results.ts';
import type { Level } from '../common/marching/level.ts';
import { GRID_OPTIONS, IDLE_RUN } from '../common/marching/problem.ts';
import { refine, type Ending } from '../common/marching/refine.ts';
import { solutionOf } from '../common/marching/report.ts';
import { openMarched } from '../common/marching/stored.ts';
import { refuseOption } from '../common/options.ts';
import type { MeshedModel, Method, Solution } from '../method.ts';
import { creepingLevel, openCreeping } from './boundary/creeping.ts';
import { firstPanels, refinedPanels } from './boundary/panels.ts';
import { Embedding } from './grid/embedded.ts';
import { openGrid } from './grid/readout.ts';
import { costOf, firstNeed, firstStep, fittedSpacing, MOST_UNKNOWNS, obstacleTo, speedOf } from './grid/sizing.ts';
import { steadyLevel, type Guess } from './grid/steady.ts';
import { stepsOf, transientLevel } from './grid/transient.ts';
import { wallWarnings } from './loads.ts';
import { poseFlow, type FlowProblem } from './problem.ts';
import { sheddingOf, wakeWarnings } from './shedding.ts';

const NAME = 'embedded-boundary';
const GROWTH = [1.4, 2] as const;
/** What the boundary solver's rules leave, on any panels. */
const QUADRATURE = 1e-9;
const [FIRST_ORDER, HIGHEST_ORDER] = [4, 16];

const needsGrid = ({ study, force, weight }: FlowProblem): boolean => study.regime !== 'stokes' || Boolean(force ?? weight);
const tooMany = (nodes: number): string | undefined =>
  2 * nodes > MOST_UNKNOWNS ? `the walls would need ${nodes} nodes, past the limit of ${MOST_UNKNOWNS / 2}` : undefined;

/** A corner that juts into the fluid lowers it, and more so in time, where its singular flows are only partly taken out. */
function orderOf({ singular, study }: FlowProblem): number {
  return singular.some(({ angle }) => angle > 1.1 * Math.PI) ? (study.regime === 'transient' ? 1 : 1.5) : 2;
}

/** Each level has one or two more nodes on every panel, and divides the rough ones. Its spacing is only a name for that. */
function creep(problem: FlowProblem): Promise<Ending> {
  const { walls, study } = problem;
  let [panels, order, wall] = [firstPanels(problem, walls.size / 3), FIRST_ORDER, undefined as Float64Array | undefined];
  const levelAt = async (spacing: number): Promise<Level | string> => {
    if (study.settings.gridSpacings) [panels, order] = [firstPanels(problem, 8 * spacing), 8];
    else if (wall) {
      panels = refinedPanels(problem, panels, order, wall, Math.max(0.3 * study.tolerance, 0.05 * (spacing / walls.size) ** 3));
      order += order < 8 && panels.length < 100 ? 2 : 1;
    }
    const obstacle = order > HIGHEST_ORDER ? 'the limit of refinement was reached' : tooMany(panels.length * order);
    if (obstacle) return obstacle;
    const level = await creepingLevel(problem, panels, order);
    wall = level.wall;
    return level;
  };
  return refine(problem, { spacing: walls.size, order: 1.5, growth: [2, 2], floor: QUADRATURE, levelAt });
}

/** Refuses a model whose first three grids would not do. */
function firstSpacing(problem: FlowProblem): number {
  const { study } = problem;
  if (study.settings.gridSpacings) return study.settings.gridSpacings[0];
  const { spacing, cause } = firstNeed(problem);
  const obstacle = obstacleTo(problem, spacing / GROWTH[0], 0);
  if (obstacle)
    refuse(study.origin, `This flow cannot be solved, as ${obstacle}. That is set by ${cause}. Simplify the model there.`);
  return spacing;
}

function settle(problem: FlowProblem): Promise<Ending> {
  let guess: Guess | undefined;
  const levelAt = async (wanted: number): Promise<Level | string> => {
    const spacing = fittedSpacing(problem, wanted);
    const obstacle = obstacleTo(problem, spacing, 0);
    if (obstacle) return obstacle;
    const found = await steadyLevel(
      new Embedding(problem, spacing),
      guess && guess.box.spacing > 0.9 * spacing ? guess : undefined,
    );
    guess = found.guess;
    return found.level;
  };
  return refine(problem, { spacing: firstSpacing(problem), order: orderOf(problem), growth: GROWTH, levelAt });
}

/** The step is tied to the spacing. Where the first run shows the flow to be much faster than its data, that is run again. */
function march(problem: FlowProblem): Promise<Ending> {
  const { study, end } = problem;
  const first = fittedSpacing(problem, firstSpacing(problem));
  let [speed, isPaced] = [speedOf(problem), study.settings.timeStep !== undefined];
  const levelAt = async (wanted: number): Promise<Level | string> => {
    const spacing = fittedSpacing(problem, wanted);
    const longest = ((study.settings.timeStep ?? firstStep(problem, first, speed)) * spacing) / first;
    const step = study.settings.timeStep ? longest : end / stepsOf(end, longest);
    const obstacle = obstacleTo(problem, spacing, stepsOf(end, step));
    if (obstacle) return obstacle;
    const level = await transientLevel(problem, spacing, step, speed);
    const isFaster = !isPaced && firstStep(problem, first, level.scales.velocity!) < 0.4 * firstStep(problem, first, speed);
    [speed, isPaced] = [isFaster ? level.scales.velocity! : speed, true];
    return isFaster ? levelAt(wanted) : level;
  };
  return refine(problem, { spacing: first, order: orderOf(problem), growth: GROWTH, levelAt });
}

function pose(meshed: MeshedModel, study: FlowStudy, run: Run): FlowProblem {
  if (study.settings.timeStep && study.regime !== 'transient')
    refuseOption(study, 'timeStep', `A ${study.regime} flow takes no steps in time. Remove this, or give the study "times".`);
  return poseFlow(meshed, study, run);
}

async function solve(meshed: MeshedModel, study: FlowStudy, run: Run): Promise<Solution> {
  const problem = pose(meshed, study, run);
  const ending = await (study.regime === 'transient' ? march : needsGrid(problem) ? settle : creep)(problem);
  const { walls, fluid } = problem;
  const reynoldsNumber = (ending.evidence.levels.at(-1)!.scales.velocity! * Math.min(...walls.sides)) / fluid.viscosity;
  const diagnostics = study.regime === 'stokes' ? undefined : { reynoldsNumber };
  return solutionOf(problem, ending, {
    method: NAME,
    diagnostics,
    warnings: [...wallWarnings(problem), ...wakeWarnings(problem)],
    values: sheddingOf(problem, ending),
  });
}

function forecast(meshed: MeshedModel, study: FlowStudy): Forecast {
  const problem = pose(meshed, study, IDLE_RUN);
  if (!needsGrid(problem)) {
    const digits = -Math.log10(study.tolerance);
    const panels = firstPanels(problem, problem.walls.size / 3).length + 2 * digits * problem.singular.length;
    const unknowns = Math.min(MOST_UNKNOWNS, Math.round(2 * panels * (FIRST_ORDER + 1.5 * digits)));
    return { unknowns, bytes: 1e8 + 8 * unknowns ** 2, seconds: 0.3 + 2e-7 * unknowns ** 2 + 2e-10 * unknowns ** 3 };
  }
  const spacing = study.settings.gridSpacings?.at(-1) ?? firstSpacing(problem) / Math.max(2.8, 0.2 / Math.sqrt(study.tolerance));
  const { nodes, unknowns, bytes } = costOf(problem, spacing);
  const solves = { stokes: 4, steady: 60, transient: (2 * problem.end * speedOf(problem)) / spacing }[study.regime];
  const steps =
    study.regime === 'transient' && !study.settings.timeStep && stepsOf(problem.end, firstStep(problem, spacing, speedOf(problem)));
  return {
    unknowns: 3 * nodes,
    ...(steps && { timeSteps: steps }),
    bytes,
    seconds: 0.5 + 3e-7 * nodes * solves + 1e-6 * unknowns ** 2 + 2e-10 * unknowns ** 3,
  };
}

export const embeddedBoundary: Method<FlowStudy> = {
  name: NAME,
  options: [...GRID_OPTIONS, 'timeStep'],
  objection: ({ background }) =>
    background && 'It needs walls all round, and a background has none. Draw the fluid as a large body, and remove "background".',
  forecast,
  solve,
  open: (stored) =>
    openMarched(stored, (saved) => ((saved.header as { kind: string }).kind === 'grid' ? openGrid : openCreeping)(saved)),
};
