/** One whole run, with one layout of splines and one grid in time. */
import { largestOf, range, sumOf } from '../../../numerics/arrays.ts';
import type { Level, Step } from '../common/level.ts';
import { initialTemperatures, Limits, temperatureOf } from '../plane/outputs.ts';
import { timeIn } from '../potentials/history.ts';
import { type Block, shortestStep } from './blocks.ts';
import { Course, type Moment, type Solved } from './course.ts';
import { type Division, splineCount } from './knots.ts';
import { probingOf, stepOf } from './outputs.ts';
import { savedOf } from './saved.ts';
import type { Scheme } from './zones.ts';

export interface Run extends Level {
  readonly timeSteps: number;
  /** For each interval between knots, about its largest error at the output times, in kelvin. */
  readonly roughness: ReadonlyMap<Division, readonly number[]>;
}

export async function attemptAll(scheme: Scheme, courses: readonly Course[], block: Block, shortest: number): Promise<Solved[]> {
  const all: Solved[] = [];
  for (const course of courses) {
    await scheme.breathe();
    all.push(await course.attempt(block, await course.zone.tables.ladderFor(shortest, scheme.breathe)));
  }
  return all;
}

export function seeWalls(limits: Limits, { zone: { space, medium } }: Course, { block, states }: Solved): void {
  const [base, values] = [medium.free.baseAt(block.to), space.atNodes(states.at(-1)!.excess)];
  for (const sign of [-1, 1]) limits.see(base + sign * largestOf(values, (value) => sign * value, -Infinity));
}

/** An error in the density makes one in temperature of about this share of it, times the length over which it keeps its sign. */
const DENSITY_SHARE = 0.1;

function addRoughness(roughness: Map<Division, number[]>, { zone: { space }, excess, density }: Moment): void {
  for (const division of space.intervals.keys()) {
    const { knots } = division;
    const [ofExcess, ofDensity] = [excess, density].map((own) => space.roughnessOf(division, own));
    const valueOf = (own: number, index: number): number =>
      Math.max(own, DENSITY_SHARE * ofDensity[index] * (knots[index + 1] - knots[index]), roughness.get(division)?.[index] ?? 0);
    roughness.set(division, ofExcess.map(valueOf));
  }
}

/** Histories have about this many times, and some more for each restart. */
const CHARTED = 60;

export async function march(scheme: Scheme, blocks: readonly Block[], stage: string): Promise<Run> {
  const { zones, plane, problem, layout } = scheme;
  const { study, run } = problem;
  const [courses, probing, limits] = [zones.map((zone) => new Course(zone)), probingOf(scheme), new Limits(scheme.starts)];
  const [steps, roughness] = [[] as Step[], new Map<Division, number[]>()];
  const history = { times: [0], temperatures: (await initialTemperatures(problem, plane)).map((start) => [start]) };
  const share = blocks.length / (CHARTED + 6 * new Set(blocks.map(({ origin }) => origin)).size);
  const shortest = shortestStep(blocks);
  for (const [index, block] of blocks.entries()) {
    run.progress({ stage, fraction: index / blocks.length });
    const solved = await attemptAll(scheme, courses, block, shortest);
    courses.forEach((course, zone) => (course.accept(solved[zone]), seeWalls(limits, course, solved[zone])));
    const outputs: number[] = [];
    while (study.times[steps.length + outputs.length] <= block.to * (1 + 1e-11))
      outputs.push(study.times[steps.length + outputs.length]);
    const isEdge = block.from === block.origin || blocks[index + 1]?.origin !== block.origin;
    const count = share < 0.3 ? block.steps : Number(isEdge || (index + 1) % Math.max(1, Math.floor(share)) === 0);
    const charted = range(study.probes.length > 0 ? count : 0).map((step) => timeIn(block, (step + 1) / count));
    const isNew = (t: number): boolean => outputs.every((other) => Math.abs(other - t) > 1e-9 * (block.to - block.from));
    for (const t of [...outputs, ...charted.filter(isNew)].sort((a, b) => a - b)) {
      await scheme.breathe();
      const probes = probing((zone) => solved[zone].spans, Math.min(t, block.to));
      history.times.push(t);
      probes.forEach((probe, own) => history.temperatures[own].push(temperatureOf(probe)));
      if (!outputs.includes(t)) continue;
      const moments = courses.map((course) => course.momentAt(Math.min(t, block.to)));
      steps.push(stepOf(scheme, moments, probes, t));
      for (const moment of moments) addRoughness(roughness, moment);
    }
  }
  const pasts = courses.map(({ past }) => past);
  return {
    unknowns: splineCount(layout),
    timeSteps: sumOf(blocks, (block) => block.steps),
    steps,
    history,
    range: limits.range,
    roughness,
    ...readersOf(probing, pasts),
    save: savedOf(scheme, pasts),
  };
}

/** Apart from `march`, so that a finished run does not hold on to its matrices. */
function readersOf(probing: ReturnType<typeof probingOf>, pasts: readonly Course['past'][]): Pick<Level, 'temperatureAt'> {
  return { temperatureAt: (probe, t) => Number(probing((zone) => pasts[zone].until(t), t)[probe]?.temperature) };
}
