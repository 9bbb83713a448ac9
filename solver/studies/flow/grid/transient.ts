/**
 * A flow in time on one grid, by semi-Lagrangian steps of the second order: 3 u / (2 dt) - viscosity Lap u + grad p =
 * (4 u(x1, t - dt) - u(x2, t - 2 dt)) / (2 dt) + f, where x1 and x2 are where the fluid was. No Courant number limits the step.
 * Three backward Euler steps of 2 dt / 3, which have the same matrix, start the run and settle a sudden start.
 */
import { setImmediate as nextTurn } from 'node:timers/promises';
import { formatNumber } from '../../../model/format.ts';
import { clamp, largestOf, range } from '../../../numerics/arrays.ts';
import { lagrangeWeights } from '../../../numerics/polynomials.ts';
import type { Level } from '../../common/marching/level.ts';
import { heldBeyond } from '../../common/marching/data.ts';
import { filmTimes } from '../../common/marching/problem.ts';
import { Recorder } from '../../common/marching/recorder.ts';
import { Unstable } from '../../common/marching/refine.ts';
import type { FlowProblem } from '../problem.ts';
import { frameAt } from '../walls.ts';
import { addValues, placeOf } from './box.ts';
import { EmbeddedSolver, Embedding, type Force } from './embedded.ts';
import { Readout } from './readout.ts';
import { Trajectories, type Moment } from './trajectories.ts';

/** Numbers in all frames of a film together. */
const FILM_NUMBERS = 1.2e7;
const POINTS = 4;
/** A flow this many times faster than anything that drives it has gone wrong. */
const RUNAWAY = 30;

export const stepsOf = (end: number, step: number): number => Math.max(POINTS + 1, Math.ceil(end / step - 1e-9));

/** The initial formula need not hold behind the walls, so it is continued there by a parabola. */
function startOf(embedding: Embedding): Moment {
  const { box, cut, problem, jumps } = embedding;
  const { initialVelocity } = problem.study;
  const [centerX, centerY] = problem.walls.center;
  const at =
    initialVelocity && ((axis: number, x: number, y: number): number => initialVelocity[axis].at(x + centerX, y + centerY, 0));
  const [{ inside, onWalls }, values] = [embedding.sampled(at), new Float64Array(3 * box.count)];
  values.set(inside);
  for (const node of at ? cut.near : []) {
    if (cut.isFluid[node.index] || node.index >= 2 * box.count) continue;
    const [[x, y], wall] = [placeOf(box, node.index), frameAt(problem.walls.pieces[node.piece], node.s)];
    const inward = (share: number): number =>
      at!(Math.floor(node.index / box.count), wall.x + share * (wall.x - x), wall.y + share * (wall.y - y));
    values[node.index] = 6 * inward(0) - 8 * inward(0.5) + 3 * inward(1);
  }
  return { t: 0, values, velocities: onWalls, stresses: onWalls.map(() => 0), amounts: new Float64Array(jumps.wedges.length) };
}

function mixed(moments: readonly Moment[], t: number): Moment {
  const weights = lagrangeWeights(
    moments.map((moment) => moment.t),
    t,
  );
  const [values, velocities, stresses, amounts] = (['values', 'velocities', 'stresses', 'amounts'] as const).map((key) => {
    const sum = new Float64Array(moments[0][key].length);
    moments.forEach((moment, index) => addValues(sum, moment[key], weights[index]));
    return sum;
  });
  return { t, values, velocities, stresses, amounts };
}

/** `speed` is about the greatest that the flow will have. */
export async function transientLevel(problem: FlowProblem, spacing: number, step: number, speed: number): Promise<Level> {
  const { force, run, end, study } = problem;
  const [rate, steps] = [1.5 / step, stepsOf(end, step)];
  const embedding = new Embedding(problem, spacing, rate);
  const [{ box, fluidNodes }, solver] = [embedding, await EmbeddedSolver.of(embedding)];
  const trajectories = new Trajectories(embedding, Math.min(40, (2 * speed * step) / box.spacing + 3));
  const [readout, recorder] = [new Readout(embedding), new Recorder(problem, POINTS)];
  const [frameTimes, frames] = [
    filmTimes(problem, clamp(Math.floor(FILM_NUMBERS / (3 * box.count)), 4, 80)),
    [] as [number, Float32Array][],
  ];
  const isSteady = study.sources.every(
    (source) => source.type === 'body-force' && source.value.every((part) => !part.variesInTime),
  );
  const forceAt = (t: number): Force => embedding.sampled(force && ((axis, x, y): number => force(axis, x, y, t)));
  const [start, steadyForce] = [startOf(embedding), isSteady ? forceAt(0) : undefined];
  let driven = Math.max(speed, largestOf(start.values, Math.abs));

  const advance = async (t: number, past: readonly Moment[], factors: readonly number[]): Promise<Moment> => {
    run.progress({ stage: 'Marching', fraction: Math.min(1, t / end) });
    await nextTurn(undefined, { signal: run.signal });
    const given = <Data>(at: (time: number) => Data): Data => heldBeyond(at, t, end);
    const [velocities, body] = [given((time) => embedding.wallVelocities(time)), steadyForce ?? given(forceAt)];
    const history = embedding.sampled(undefined);
    trajectories.addHistory(history, { t, velocities }, past, factors);
    const inside = history.inside.slice();
    if (force) addValues(inside, body.inside);
    addValues(history.onWalls, body.onWalls);
    const flow = solver.solve({ inside, onWalls: history.onWalls }, velocities);
    given((time) => embedding.addWeight(flow, time));
    let [fastest, strongest] = [0, 0];
    for (const index of fluidNodes) {
      history.inside[index] = rate * flow.values[index] - history.inside[index];
      fastest = Math.max(fastest, Math.abs(flow.values[index]));
      strongest = Math.max(strongest, Math.abs(body.inside[index]));
    }
    trajectories.acceleration = history.inside;
    driven = Math.max(driven + step * strongest, largestOf(velocities, Math.abs));
    // A throat speeds the flow up, at most until all of it passes through one cell.
    if (!(fastest <= Math.max(RUNAWAY * driven, problem.motion.throughput / box.spacing)))
      throw new Unstable(`the flow began to grow by itself at t = ${formatNumber(t, 3)} s, which is a fault of the grid`);
    return { ...flow, t };
  };

  const recent: Moment[] = [];
  const record = (moment: Moment, count: number): void => {
    recorder.add(moment.t, readout.row(moment, moment.t, count > POINTS));
    if (recent.push(moment) > POINTS) recent.shift();
    const until = count === steps ? Infinity : recent.length === POINTS ? recent[POINTS / 2].t : -1;
    for (let t = frameTimes[frames.length]; t <= until; t = frameTimes[frames.length])
      frames.push([t, readout.frameOf(mixed(recent, t))]);
  };
  // Each of the first two is tried once for its own acceleration, as that of the first holds the blow of a sudden start.
  const afresh = async (t: number, from: Moment): Promise<Moment> => {
    trajectories.acceleration = undefined;
    await advance(t, [from], [rate]);
    return advance(t, [from], [rate]);
  };
  const first = await afresh((2 * step) / 3, start);
  const second = await afresh((4 * step) / 3, first);
  const third = await advance(2 * step, [second], [rate]);
  // At the start, and in the first step, the pressure is not yet known. That of the second stands in for it.
  const settled = (moment: Moment): Moment => {
    const values = second.values.slice();
    values.set(moment.values.subarray(0, 2 * box.count));
    return { ...moment, values, stresses: second.stresses, amounts: second.amounts };
  };
  let past = [third, settled(mixed([first, second], step))];
  [settled(start), past[1], third].forEach(record);
  for (let count = 3; count <= steps; count++) {
    past = [await advance(count * step, past, [2 / step, -0.5 / step]), past[0]];
    record(past[0], count);
  }
  const { steps: rows, trace } = recorder.finish();
  for (const { key, offset, components } of problem.entries)
    if (key !== 'velocity' && key !== 'vorticity') for (const part of range(components)) trace![0][offset + part] = NaN;
  return { ...readout.level(frames, { timeSteps: steps + 1, timeStep: step }), steps: rows, trace };
}
