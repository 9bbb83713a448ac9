/** For tests: a known wave on any geometry, and runs on single grids. */
import type { SteppedResult } from '../../../model/datasets.ts';
import type { ElastodynamicStudy } from '../../../model/dynamics.ts';
import { parseProject } from '../../../model/project.ts';
import { resolveModel } from '../../../model/resolve.ts';
import { innerProduct, range } from '../../../numerics/arrays.ts';
import { withThreads } from '../../../numerics/threads.ts';
import { runOn } from '../../conduction/testing/audit.ts';
import type { Solution } from '../../method.ts';
import { meshModel, solveStudy } from '../../solve.ts';
import { poseWaves } from '../common/problem.ts';
import type { Checkpoints } from './checkpoints.ts';
import { march, type Marched } from './level.ts';
import { Arena } from './marching/arena.ts';
import { Plan } from './plan.ts';

type Json = Readonly<Record<string, unknown>>;

/** Its waves have the speeds 2 and 1, and its sound the speed 1. */
export const SOFT = { lameModulus: 2, shearModulus: 1, density: 1, soundSpeed: 1 };

/** The first shape is of `SOFT`, the others are holes, and the boundary `all` is every face. */
export function projectOf(dimension: number, shapes: readonly Json[], study: Json, more: Json = {}): Json {
  const bodies = shapes.map((shape, index) => ({
    name: `body${index}`,
    shape,
    ...(index === 0 && !more.background && { material: 'soft' }),
  }));
  const boundaries = { ...(shapes.length > 0 && { all: { exposed: true } }), ...(more.boundaries as Json) };
  return {
    version: 1,
    dimension,
    materials: { soft: SOFT },
    bodies,
    ...more,
    boundaries,
    studies: [{ name: 'waves', type: 'elastodynamics', ...study }],
  };
}

export interface KnownWave {
  /** The study's initial fields and its `options.exact`. */
  readonly start: Json;
  readonly displacement: readonly string[];
  readonly traction: readonly string[];
  /** The displacement, the velocity and the stress. */
  at(point: readonly number[], t: number): number[][];
}

/** A pressure wave and a shear wave of one wavenumber, which cross each other in `SOFT`. */
export function knownWave(dimension: number, wavenumber: number): KnownWave {
  const [oblique, level] =
    dimension > 2
      ? [
          [0.48, 0.6, 0.64],
          [0.6, 0, -0.8],
        ]
      : [
          [0.6, 0.8],
          [0.8, -0.6],
        ];
  const waves = [
    { direction: oblique, swing: oblique.map((part) => part / 2), speed: 2 },
    { direction: level, swing: dimension > 2 ? [0.32, 0.3, 0.24] : [0.3, 0.4], speed: 1 },
  ];
  type Wave = (typeof waves)[number];
  const axes = range(dimension);
  const stress = ({ direction, swing }: Wave, i: number, j: number): number =>
    wavenumber * (Number(i === j) * 2 * innerProduct(direction, swing) + direction[i] * swing[j] + direction[j] * swing[i]);
  const sum = (factor: (wave: Wave) => string | number, name: string, t: string): string =>
    waves
      .map(
        (wave) =>
          `(${factor(wave)})*${name}(${wavenumber}*(${axes.map((axis) => `${wave.direction[axis]}*${'xyz'[axis]}`).join(' + ')} - ${wave.speed}*${t}))`,
      )
      .join(' + ');
  const [displacement, initialDisplacement] = ['t', '0'].map((t) => axes.map((i) => sum(({ swing }) => swing[i], 'sin', t)));
  const initialVelocity = axes.map((i) => sum(({ swing, speed }) => -wavenumber * speed * swing[i], 'cos', '0'));
  const pairs =
    dimension > 2
      ? [
          [0, 0],
          [1, 1],
          [2, 2],
          [1, 2],
          [0, 2],
          [0, 1],
        ]
      : [
          [0, 0],
          [1, 1],
          [0, 1],
        ];
  return {
    start: { initialDisplacement, initialVelocity, options: { exact: displacement } },
    displacement,
    traction: axes.map((i) => sum((wave) => axes.map((j) => `${stress(wave, i, j)}*n${'xyz'[j]}`).join(' + '), 'cos', 't')),
    at(point, t): number[][] {
      const total = (factor: (wave: Wave) => number, swing: (phase: number) => number): number =>
        waves.reduce(
          (all, wave) => all + factor(wave) * swing(wavenumber * (innerProduct(wave.direction, point) - wave.speed * t)),
          0,
        );
      return [
        axes.map((i) => total(({ swing }) => swing[i], Math.sin)),
        axes.map((i) => total(({ swing, speed }) => -wavenumber * speed * swing[i], Math.cos)),
        pairs.map(([i, j]) => total((wave) => stress(wave, i, j), Math.cos)),
      ];
    },
  };
}

export async function solveWaves(project: Json, run = runOn()): Promise<Solution & { result: SteppedResult }> {
  const model = resolveModel(parseProject(project));
  return solveStudy(await meshModel(model, new Map(), run), model.studies[0], run);
}

export async function planOf(project: Json, run = runOn()): Promise<Plan> {
  const model = resolveModel(parseProject(project));
  return new Plan(poseWaves(await meshModel(model, new Map(), run), model.studies[0] as ElastodynamicStudy, run));
}

/** On grids that are these many times as fine as the first. */
export function marchOn(plan: Plan, refinements: readonly number[], checkpoints?: Checkpoints): Promise<Marched[]> {
  return withThreads(plan.problem.run, async (threads) => {
    const [levels, workplace] = [[] as Marched[], { arena: new Arena(), threads, threadCount: plan.problem.run.threads }];
    for (const refinement of refinements) {
      const laid = plan.lay(plan.firstSpacing / refinement);
      if (typeof laid === 'string') throw new Error(laid);
      levels.push(await march(plan, laid, workplace, '', checkpoints));
    }
    return levels;
  });
}
