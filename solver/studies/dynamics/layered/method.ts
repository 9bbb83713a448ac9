/** `integral-marching`: strongly consistent marching through layers. docs/layered-waves.md describes it. */
import type { LayeredStudy } from '../../../model/dynamics.ts';
import { formatNumber } from '../../../model/format.ts';
import { quoted } from '../../../model/places.ts';
import { refuse } from '../../../model/refusal.ts';
import type { Forecast, Run } from '../../../model/results.ts';
import { bestOf, largestOf, leastOf } from '../../../numerics/arrays.ts';
import type { Check } from '../../common/marching/estimates.ts';
import type { Level } from '../../common/marching/level.ts';
import { GRID_OPTIONS, IDLE_RUN } from '../../common/marching/problem.ts';
import { refine, Unstable } from '../../common/marching/refine.ts';
import { solutionOf } from '../../common/marching/report.ts';
import { openMarched } from '../../common/marching/stored.ts';
import { memoryLimit } from '../../memory.ts';
import type { MeshedModel, Method, Solution } from '../../method.ts';
import { poseWaves, type WaveProblem } from '../common/problem.ts';
import { openFilm } from './film.ts';
import { march, stepsOf, type Marched } from './march.ts';
import { firstCellTime, layoutOf, stableScheme, type Choice, type Layout, type Planned } from './plan.ts';
import { endNode } from './scheme.ts';
import { crossingTime, probeLayers, stackOf, type Layer } from './stack.ts';

const NAME = 'integral-marching';
/** Nodes times steps of one run, in which the ends of a layer count as so many nodes. */
const MOST_WORK = 6e9;
const END_NODES = 120;
const MOST_NODES = 4e6;
const SECONDS_A_NODE = 2e-8;
/** A grid may halve its spacing twice before its error is known. */
const FIRST_SHARE = 1 / 5;
/** On what one degree more changes in a thin layer. The values at its nodes are off by about as much. */
const RAISED_FACTOR = 3;

interface Posed {
  readonly problem: WaveProblem<LayeredStudy>;
  readonly layers: readonly Layer[];
  readonly choice: Choice;
  /** The time in which a wave crosses a cell of the first grid. */
  readonly cellTime: number;
}

function costOf({ study, end }: WaveProblem, { layers, step }: Layout): { nodes: number; work: number; bytes: number } {
  const nodes = endNode(layers.at(-1)!, 1) + 1;
  const work = (nodes + END_NODES * layers.length + 10 * study.probes.length) * stepsOf(end, step);
  return { nodes, work, bytes: 4e7 + nodes * (300 + 48 * study.times.length) };
}

function obstacleTo(problem: WaveProblem, layout: Layout, share = 1): string | undefined {
  const { nodes, work, bytes } = costOf(problem, layout);
  if (nodes > MOST_NODES || bytes > memoryLimit()) return `a grid of ${formatNumber(nodes, 3)} nodes would not fit in memory`;
  const steps = formatNumber(stepsOf(problem.end, layout.step), 3);
  return work > share * MOST_WORK ? `${steps} steps on ${formatNumber(nodes, 3)} nodes would take too long` : undefined;
}

function pose(meshed: MeshedModel, study: LayeredStudy, run: Run): Posed {
  const problem = poseWaves(meshed, study, run);
  const layers = stackOf(problem);
  probeLayers(problem, layers);
  const { gridSpacings, courantNumber = 1, endCells = [1, 1] } = study.settings;
  const cellTime = gridSpacings ? gridSpacings[0] / layers[0].speed : firstCellTime(layers, study);
  const thinnest = bestOf(layers, (layer) => -crossingTime(layer));
  // Degree 6 needs more cells in a layer, and is not stable at the short steps that a thin one forces.
  const prefersSix = !gridSpacings && study.tolerance < 3e-4 && crossingTime(thinnest) > 5 * cellTime;
  const { degree = prefersSix && courantNumber === 1 ? 6 : 4 } = study.settings;
  const choice = { degree, courantNumber, endCells, spare: degree - 4 };
  const layout = layoutOf(layers, cellTime, choice);
  const obstacle = obstacleTo(problem, layout, gridSpacings ? 1 : FIRST_SHARE);
  if (obstacle && !gridSpacings) {
    const cause = layout.thin
      ? `The layer ${quoted(layout.thin.name)} is so thin that it shortens the step. Leave it out, thicken it or shorten the run.`
      : 'Shorten the run, or slow its signals.';
    refuse(study.origin, `This study cannot be solved, as ${obstacle} even on the first grid. ${cause}`);
  }
  // Degree 6 was only preferred, and gives way where it would grow on the first grid.
  const isKept = degree === 4 || study.settings.degree || stableScheme(layers, cellTime, choice, problem.end);
  return { problem, layers, choice: isKept ? choice : { ...choice, degree: 4, spare: 0 }, cellTime };
}

function warningsOf({ settings }: LayeredStudy, { choice, thin, step }: Planned): string[] {
  const changed = (['courantNumber', 'endCells'] as const).filter(
    (key) => settings[key] && `${settings[key]}` !== `${choice[key]}`,
  );
  return [
    ...changed.map(
      (key) => `With the ${key} that was asked for, this scheme would grow. It ran with ${JSON.stringify(choice[key])}.`,
    ),
    ...(thin ? [`The layer ${quoted(thin.name)} is thin, and shortens the time step to ${formatNumber(step, 3)} s.`] : []),
  ];
}

type Ran = Level & Marched & { readonly spacing: number };

/** A roughness below this is rounding, or a tail that does not count. */
const SMOOTH = 1e-7;

/** A front whose velocity has q smooth derivatives converges with the order 4 (q + 1) / 5. Fourth differences show q up to 4. */
function orderOf(coarse: Ran | undefined, fine: Ran): number | undefined {
  if (!coarse || !(fine.roughness > SMOOTH && coarse.roughness > 0) || coarse.spacing < 1.1 * fine.spacing) return undefined;
  const smoothness = Math.log(coarse.roughness / fine.roughness) / Math.log(coarse.spacing / fine.spacing);
  // The grid smears a jump over more of its cells as they shrink, which alone shows as 0.8.
  return smoothness > 3 ? undefined : 0.8 * Math.max(1, smoothness);
}

async function runAt({ problem, layers, choice }: Posed, spacing: number): Promise<Ran | string> {
  const cellTime = spacing / layers[0].speed;
  const obstacle = obstacleTo(problem, layoutOf(layers, cellTime, choice));
  if (obstacle) return obstacle;
  const planned = stableScheme(layers, cellTime, choice, problem.end);
  if (!planned)
    throw new Unstable(
      `no scheme of degree ${choice.degree} is stable on these layers at a spacing of ${formatNumber(spacing, 3)} m`,
    );
  const { scheme, step, radius, layers: grids } = planned;
  const level = await march(problem, scheme);
  return {
    ...level,
    spacing: layers[0].speed * bestOf(grids, ({ grid }) => grid.nodes).cellTime,
    warnings: [...warningsOf(problem.study, planned), ...level.warnings!],
    diagnostics: {
      timeSteps: stepsOf(problem.end, step),
      timeStep: step,
      degree: choice.degree,
      courantNumber: step / largestOf(grids, (layer) => layer.cellTime),
      smallestCell: leastOf(planned.choice.endCells, (cell) => cell),
      spectralRadius: radius,
    },
  };
}

async function solve(meshed: MeshedModel, study: LayeredStudy, run: Run): Promise<Solution> {
  const posed = pose(meshed, study, run);
  const { problem, layers, choice, cellTime } = posed;
  const spacing = cellTime * layers[0].speed;
  let last: Ran | undefined;
  const levelAt = async (each: number): Promise<Level | string> => {
    const level = await runAt(posed, each);
    return typeof level === 'string' ? level : (last = { ...level, order: orderOf(last, level) });
  };
  const checks = async (grid: Level): Promise<Check[]> => {
    const { raised } = grid as Ran;
    return raised ? [{ level: { ...grid, ...raised }, factor: RAISED_FACTOR }] : [];
  };
  // The ends of a layer are an order less accurate, and may lead on coarse grids.
  const ending = await refine(problem, { spacing, order: choice.degree - 1, growth: [1.5, 2.2], levelAt, checks });
  return solutionOf(problem, ending, { method: NAME });
}

function forecast(meshed: MeshedModel, study: LayeredStudy): Forecast {
  const { problem, layers, choice, cellTime } = pose(meshed, study, IDLE_RUN);
  const turns = Math.max(1, problem.end / (11 * cellTime));
  const finer = Math.max(2.25, ((0.02 * turns) / study.tolerance) ** (1 / choice.degree));
  const last = study.settings.gridSpacings?.at(-1);
  const layout = layoutOf(layers, last ? last / layers[0].speed : cellTime / finer, choice);
  const { nodes, work, bytes } = costOf(problem, layout);
  return {
    unknowns: nodes,
    timeSteps: Math.ceil(stepsOf(problem.end, layout.step)),
    bytes,
    seconds: 0.3 + 1.5 * SECONDS_A_NODE * Math.min(work, MOST_WORK),
  };
}

export const integralMarching: Method<LayeredStudy> = {
  name: NAME,
  options: [...GRID_OPTIONS, 'degree', 'courantNumber', 'endCells'],
  takes: ['wall'],
  objection: () => undefined,
  forecast,
  solve,
  open: (stored) => openMarched(stored, openFilm),
};
