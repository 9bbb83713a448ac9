/**
 * Steady flow on one grid. A Stokes flow is one solve. With inertia, the flow is the fixed point of the solve whose force includes
 * -u . grad u, by central differences; Newton's method finds it, with GMRES on the same solve. From rest, the inertia is let in by stages.
 */
import { setImmediate as nextTurn } from 'node:timers/promises';
import { clamp, leastOf, normOf } from '../../../numerics/arrays.ts';
import { gmresCycle } from '../../../numerics/gmres.ts';
import type { Level } from '../../common/marching/level.ts';
import { Unstable } from '../../common/marching/refine.ts';
import { addValues, fieldAt, placeOf, type Box } from './box.ts';
import { EmbeddedSolver, type Embedding, type Flow, type Force } from './embedded.ts';
import { fitted } from './jumps.ts';
import { addCarried, OseenSolver } from './oseen.ts';
import { Readout } from './readout.ts';

/** A coarser grid's flow, to start from. */
export interface Guess {
  readonly box: Box;
  readonly values: Float64Array;
}

/** In spacings. This close to a jump viscosity rules, and differences across it would only mislead Newton's method. */
const MUTED = 4;
const MOST_NEWTON_STEPS = 14;
const KRYLOV_BYTES = 6e8;
const MOST_KRYLOV = 120;
const MOST_SOLVES = 1500;

/** A state has u and v at all nodes, zero far behind the walls, and then the spacing times the shear at each sample. */
class Inertia {
  solves = 0;
  flow!: Flow;
  private readonly solver: EmbeddedSolver;
  private readonly force: Force;
  private readonly velocities: Float64Array;
  private readonly rest: Float64Array;
  private readonly active: Int32Array;
  private readonly oseen: OseenSolver;
  /** Nodes beside a jump in the wall's velocity, and the share of their inertia that counts. */
  private readonly muted: readonly (readonly [number, number])[];

  constructor(solver: EmbeddedSolver) {
    const { embedding } = solver;
    const [{ force }, { box, cut }] = [embedding.problem, embedding];
    [this.solver, this.velocities] = [solver, embedding.wallVelocities(0)];
    [this.force, this.rest] = [
      embedding.sampled(force && ((axis, x, y): number => force(axis, x, y, 0))),
      this.velocities.map(() => 0),
    ];
    const ghosts = cut.near.filter(({ index, distance }) => index < 2 * box.count && !cut.isFluid[index] && distance < 1.01);
    const jumps = embedding.problem.singular.filter(({ isJump }) => isJump);
    this.muted = cut.near.flatMap(({ index }): [number, number][] => {
      const [x, y] = placeOf(box, index);
      const share = leastOf(jumps, (corner) => Math.hypot(x - corner.x, y - corner.y)) / (MUTED * box.spacing);
      return share < 1 && index < 2 * box.count ? [[index, share ** 2 * (3 - 2 * share)]] : [];
    });
    this.oseen = new OseenSolver(embedding);
    this.active = Int32Array.from([...embedding.fluidNodes, ...ghosts.map(({ index }) => index)]);
  }

  stateOf({ values, stresses }: Flow): Float64Array {
    const { count, spacing } = this.solver.embedding.box;
    const state = new Float64Array(2 * count + stresses.length / 2);
    for (const index of this.active) state[index] = values[index];
    for (let sample = 0; 2 * sample < stresses.length; sample++) state[2 * count + sample] = spacing * stresses[2 * sample];
    return state;
  }

  stateFrom({ box: coarse, values }: Guess): Float64Array {
    const { box, jumps } = this.solver.embedding;
    const state = new Float64Array(2 * box.count + jumps.samples.points.length);
    for (const index of this.active) state[index] = fieldAt(coarse, values, Math.floor(index / box.count), ...placeOf(box, index));
    jumps.samples.points.forEach(({ x, y, tx, ty }, sample) => {
      const along = (shift: number): number =>
        tx * fieldAt(coarse, values, 0, x + shift * ty, y - shift * tx) +
        ty * fieldAt(coarse, values, 1, x + shift * ty, y - shift * tx);
      state[2 * box.count + sample] = 4 * (along(box.spacing / 8) - along(-box.spacing / 8));
    });
    return state;
  }

  /** What a change of the state does to -u . grad u inside. */
  private pushOf(state: Float64Array, change: Float64Array, share: number): Float64Array {
    const { box, fluidNodes } = this.solver.embedding;
    const sums = new Float64Array(2 * box.count);
    addCarried(box, fluidNodes, sums, [state, change], share);
    addCarried(box, fluidNodes, sums, [change, state], share);
    for (const [index, kept] of this.muted) sums[index] *= kept;
    return sums;
  }

  /** sums -= share u . grad u on the walls, whose velocity is given. A change of the state has no part but its shear there. */
  private addOnWalls(sums: Float64Array, state: Float64Array, share: number, isChange: boolean): void {
    const [{ box, jumps, fits }, { velocities }] = [this.solver.embedding, this];
    jumps.samples.points.forEach(({ tx, ty }, sample) => {
      const [u, v, shear] = [velocities[2 * sample], velocities[2 * sample + 1], state[2 * box.count + sample] / box.spacing];
      const [du, dv] = [0, 1].map((axis) => (isChange ? 0 : fitted(fits[sample][1], velocities, axis, 1)));
      const [along, out, stretch] = [u * tx + v * ty, u * ty - v * tx, du * tx + dv * ty];
      sums[2 * sample] -= share * (along * du + out * (shear * tx - stretch * ty));
      sums[2 * sample + 1] -= share * (along * dv + out * (shear * ty + stretch * tx));
    });
  }

  /** The next state less this one. Without a state the flow is that of Stokes. */
  residual(state: Float64Array | undefined, share: number): Float64Array {
    const force = { inside: this.force.inside.slice(), onWalls: this.force.onWalls.slice() };
    if (state) addValues(force.inside, this.pushOf(state, state, share / 2));
    if (state) this.addOnWalls(force.onWalls, state, share, false);
    this.solves++;
    const next = this.stateOf((this.flow = this.solver.solve(force, this.velocities)));
    if (state) addValues(next, state, -1);
    return next;
  }

  /** How much a change of the state takes off the residual. */
  slope(state: Float64Array, change: Float64Array, share: number): Float64Array {
    const force = { inside: this.pushOf(state, change, -share), onWalls: this.rest.slice() };
    this.addOnWalls(force.onWalls, change, -share, true);
    this.solves++;
    const image = this.stateOf(this.solver.solve(force, this.rest));
    addValues(image, change);
    return image;
  }

  /** Undefined if it does not converge. `flow` is left at the last state. */
  async newton(start: Float64Array, share: number, accuracy: number): Promise<Float64Array | undefined> {
    const { run, walls, fluid } = this.solver.embedding.problem;
    const most = clamp(Math.floor(KRYLOV_BYTES / start.byteLength), 20, MOST_KRYLOV);
    let [state, residual, moved] = [start, this.residual(start, share), 1];
    // Where a pressure balances the force, the flow is all rounding.
    const [first, rounding] = [normOf(residual), (1e-14 * normOf(this.force.inside) * walls.size ** 2) / fluid.viscosity];
    for (let step = 0; step < MOST_NEWTON_STEPS && this.solves < MOST_SOLVES; step++) {
      const [size, goal] = [normOf(residual), accuracy * normOf(state) + rounding];
      if (size <= goal) return state;
      if (moved > 0.05) this.oseen.linearise(state, share);
      const eased = (change: Float64Array): Float64Array => {
        const sum = change.slice();
        this.oseen.addFlow(sum, this.active, this.pushOf(state, change, share));
        return sum;
      };
      const multiply = async ([change]: readonly Float64Array[]): Promise<Float64Array[]> => {
        run.progress({ stage: 'Iterating', fraction: clamp(Math.log(first / size) / Math.log(first / goal), 0, 1) });
        await nextTurn(undefined, { signal: run.signal });
        return [this.slope(state, eased(change), share)];
      };
      // What the square of the step will leave is not worth solving for.
      const target = Math.max(0.5 * goal, size * Math.min(0.05, (0.3 * size) / normOf(state)));
      const change = eased((await gmresCycle(multiply, [residual], [target], most)).solutions[0]);
      moved = normOf(change) / normOf(state);
      let trial = state;
      for (let length = 1; ; length /= 2) {
        if (length < 0.1) return undefined;
        addValues((trial = state.slice()), change, length);
        if (normOf((residual = this.residual(trial, share))) < (1 - 0.2 * length) * size) break;
      }
      state = trial;
    }
    return undefined;
  }
}

async function converge(inertia: Inertia, guess: Guess | undefined, accuracy: number): Promise<void> {
  if (guess && (await inertia.newton(inertia.stateFrom(guess), 1, accuracy))) return;
  let [state, reached, stride] = [inertia.residual(undefined, 0), 0, 1];
  while (reached < 1) {
    const share = Math.min(1, reached + stride);
    const next = await inertia.newton(state, share, share < 1 ? 1e-3 : accuracy);
    [state, reached, stride] = next ? [next, share, 1.5 * stride] : [state, reached, (share - reached) / 3];
    if (stride < 0.004 || inertia.solves >= MOST_SOLVES)
      throw new Unstable('no steady flow was found: it may be too fast to have one, and the study has no "times"');
  }
}

export async function steadyLevel(embedding: Embedding, guess: Guess | undefined): Promise<{ level: Level; guess: Guess }> {
  const { study } = embedding.problem;
  const inertia = new Inertia(await EmbeddedSolver.of(embedding));
  const accuracy = Math.max(1e-11, Math.min(1e-5, 0.004 * study.tolerance));
  if (study.regime === 'stokes') inertia.residual(undefined, 0);
  else await converge(inertia, guess, accuracy);
  const [readout, { flow, solves }] = [new Readout(embedding), inertia];
  embedding.addWeight(flow, 0);
  const steps = [readout.row(flow, 0)];
  const level = readout.level([[0, readout.frameOf(flow)]], { timeSteps: 0, iterations: solves });
  const floor = level.floor! + (study.regime === 'stokes' ? 0 : 5 * accuracy);
  return { level: { ...level, steps, floor }, guess: { box: embedding.box, values: flow.values } };
}
