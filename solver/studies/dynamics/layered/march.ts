/** A whole run on one grid. Velocities, and values between steps, come from the polynomial through the last few levels. */
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { LayeredStudy } from '../../../model/dynamics.ts';
import { clamp, largestOf, range } from '../../../numerics/arrays.ts';
import { Lagrange } from '../../../numerics/polynomials.ts';
import { copyIn, heap, kernels, reserve, view, withScratch, type Address } from '../../../numerics/wasm.ts';
import type { Level, Saved } from '../../common/marching/level.ts';
import { filmTimes } from '../../common/marching/problem.ts';
import { Recorder } from '../../common/marching/recorder.ts';
import { EnergyGuard, quietFrom } from '../common/energy-guard.ts';
import type { WaveProblem } from '../common/problem.ts';
import { readingAt, savedOf, stencilsAt } from './film.ts';
import { fewestCells, LayerGrid } from './layer-grid.ts';
import { type GriddedLayer, type Scheme } from './scheme.ts';
import { probeLayers, ranksOf } from './stack.ts';
import { addDrives, firstLevels, largestJump, positionOf } from './start.ts';

/** The levels that are kept. */
const RING = 9;
const HALF = (RING - 1) / 2;
const IN_TIME = new Lagrange(range(RING));
const RATES = range(RING).map((place) => IN_TIME.slopesAt(place));
/** Nodes times steps between two chances to cancel. */
const CHUNK = 2e6;
const PEAK_SAMPLES = 512;
/** Rounding acts as a small force, so its displacement grows with the square of the steps. */
const ROUNDING_GROWTH = 6e-17;
/** Of all frames of a film together. */
const FILM_NODES = 4e5;

export const stepsOf = (end: number, step: number): number => Math.max(RING - 1, Math.ceil(end / step - 1e-9));

/** With fewer than this many times the fewest cells, a layer may have had the fewest on the grid before. */
const THIN = 2.2;

/** A thin layer has the same cells on several grids, whose differences then miss its error. So it is read again, at one degree more. */
function raisedWhereThin(layers: readonly GriddedLayer[]): GriddedLayer[] | undefined {
  const isThin = ({ grid: { plan } }: GriddedLayer): boolean =>
    plan.cells < THIN * (fewestCells(plan.degree, plan.endCells) + plan.degree - 4);
  if (!layers.some(isThin)) return undefined;
  return layers.map((layer) => (isThin(layer) ? { ...layer, grid: new LayerGrid({ ...layer.grid.plan, isRaised: true }) } : layer));
}

/** One way to read the probes from the nodes. */
interface View {
  readonly layers: readonly GriddedLayer[];
  readonly probes: readonly ReturnType<typeof stencilsAt>[];
  readonly recorder: Recorder;
}

class March {
  readonly peaks = { displacement: 0, velocity: 0, stress: 0, roughness: 0 };
  readonly frames: Float64Array[] = [];
  readonly frameTimes: readonly number[];
  /** The scheme's own, and then any with thin layers raised. */
  readonly views: readonly View[];
  readonly steps: number;
  readonly jump: number;
  exactError = 0;
  /** The last level that has been computed. */
  level = 1;
  private readonly problem: WaveProblem<LayeredStudy>;
  private readonly scheme: Scheme;
  /** Level n lies in row n modulo `RING`. */
  private readonly ring: Float64Array;
  private readonly row: Float64Array;
  /** For each layer, the nodes whose weight in an integral is not 1, and by how much. */
  private readonly corrections: (readonly [number, number])[][];
  private readonly guard: EnergyGuard;

  constructor(problem: WaveProblem<LayeredStudy>, scheme: Scheme) {
    const { study, end } = problem;
    const { layers, size, step } = scheme;
    [this.problem, this.scheme, this.steps] = [problem, scheme, stepsOf(end, step)];
    [this.ring, this.row] = [new Float64Array(RING * size), new Float64Array(problem.rowLength)];
    firstLevels(scheme, study).forEach((values, level) => this.ring.set(values, level * size));
    this.jump = largestJump(scheme, this.ring, end);
    const raised = raisedWhereThin(layers);
    this.views = (raised ? [layers, raised] : [layers]).map((own) => ({
      layers: own,
      probes: probeLayers(problem, own).map((layer, probe) => stencilsAt(own[layer], study.probes[probe].at[0])),
      recorder: new Recorder(problem),
    }));
    this.corrections = layers.map(({ grid, offset }) =>
      [...grid.integral().entries()].flatMap(([node, weight]) => (weight === 1 ? [] : [[offset + node, weight - 1] as const])),
    );
    this.frameTimes = filmTimes(problem, clamp(Math.floor(FILM_NODES / size), 8, 200));
    // Differences in time reach a few steps past the end of a load.
    this.guard = new EnergyGuard(problem, quietFrom(problem) + 2 * RING * step);
  }

  /** The sum of the ring's levels, with weights from the oldest on. */
  private mix(target: Address, ring: Address, weights: Float64Array): void {
    const { size } = this.scheme;
    view(target, size).fill(0);
    withScratch(() => {
      const turned = reserve(RING);
      for (let place = 0; place < RING; place++) heap[turned / 8 + ((this.level + 1 + place) % RING)] = weights[place];
      kernels.multiplyAdd(1, size, RING, 1, turned, 0, 1, ring, size, target, 0);
    });
  }

  private energyOf(velocity: Address, slope: Address): number {
    let sum = 0;
    this.scheme.layers.forEach(({ offset, grid, impedance, speed, cellTime }, layer) => {
      const squares = (values: Address): number => {
        let own = kernels.dot(values + 8 * offset, values + 8 * offset, grid.nodes);
        for (const [node, extra] of this.corrections[layer]) own += extra * heap[values / 8 + node] ** 2;
        return own;
      };
      sum += (impedance * cellTime * (squares(velocity) + speed ** 2 * squares(slope))) / 2;
    });
    return sum;
  }

  private survey(level: number, displacement: Float64Array, velocity: Float64Array, slope: Float64Array): void {
    const { peaks, problem, scheme } = this;
    const [exact, t] = [problem.study.settings.exact?.[0], level * scheme.step];
    const isSampled = level % Math.ceil(this.steps / PEAK_SAMPLES) === 0;
    for (const layer of isSampled || exact ? scheme.layers : [])
      for (let node = layer.offset; node < layer.offset + layer.grid.nodes; node++) {
        peaks.displacement = Math.max(peaks.displacement, Math.abs(displacement[node]));
        peaks.velocity = Math.max(peaks.velocity, Math.abs(velocity[node]));
        peaks.stress = Math.max(peaks.stress, Math.abs(slope[node]) * layer.impedance * layer.speed);
        if (node >= layer.offset + 3 && node < layer.offset + layer.grid.nodes - 3) {
          const fourth =
            velocity[node - 2] - 4 * (velocity[node - 1] + velocity[node + 1]) + 6 * velocity[node] + velocity[node + 2];
          peaks.roughness = Math.max(peaks.roughness, Math.abs(fourth));
        }
        if (!exact || t > problem.end * (1 + 1e-9)) continue;
        const truth = exact.at(positionOf(layer, node - layer.offset), 0, 0, t);
        this.exactError = Math.max(this.exactError, Math.abs(displacement[node] - truth));
      }
  }

  private observer(ring: Address): (level: number) => void {
    const { scheme, row, frames, frameTimes } = this;
    const { size, step } = scheme;
    const [velocity, slope, addSlopes] = [reserve(size), reserve(size), scheme.slopes.loaded()];
    const [velocities, slopes] = [view(velocity, size), view(slope, size)];
    const rates = RATES.map((weights) => weights.map((weight) => weight / step));
    return (level) => {
      const [oldest, values] = [this.level - RING + 1, ring + 8 * size * (level % RING)];
      while (frames.length < frameTimes.length && (frameTimes[frames.length] <= level * step || level === this.steps)) {
        const [place, frame] = [frameTimes[frames.length] / step - oldest, new Float64Array(2 * size)];
        [IN_TIME.at(place), IN_TIME.slopesAt(place).map((weight) => weight / step)].forEach((weights, part) => {
          this.mix(velocity, ring, weights);
          frame.set(velocities, part * size);
        });
        frames.push(frame);
      }
      this.mix(velocity, ring, rates[level - oldest]);
      slopes.fill(0);
      addSlopes(slope, values);
      const displacements = view(values, size);
      const energy = this.energyOf(velocity, slope);
      if (row.length > 3 * this.views[0].probes.length) row[row.length - 1] = energy;
      this.guard.watch(level * step, energy);
      this.survey(level, displacements, velocities, slopes);
      for (const { probes, recorder } of this.views) {
        probes.forEach((stencils, probe) => readingAt(stencils, displacements, velocities, row, 3 * probe));
        recorder.add(level * step, row);
      }
    };
  }

  /** Until the enclosing `withScratch` returns. */
  advanceTo(last: number): void {
    const { scheme, steps } = this;
    const ring = copyIn(this.ring);
    const [advance, observe] = [scheme.loaded(), this.observer(ring)];
    const rowOf = (level: number): Address => ring + 8 * scheme.size * (level % RING);
    while (this.level < last) {
      const level = ++this.level;
      addDrives(scheme, view(rowOf(level), scheme.size).fill(0), (level - 1) * scheme.step);
      advance(rowOf(level), rowOf(level - 1), rowOf(level - 2));
      if (level < RING - 1) continue;
      for (let seen = level === RING - 1 ? 0 : level - HALF; seen <= (level === steps ? steps : level - HALF); seen++)
        observe(seen);
    }
    this.ring.set(view(ring, this.ring.length));
  }
}

const JUMP_WARNING =
  'A held displacement jumps, so the stress in its front and the energy are unbounded. The energy is left out. Let the displacement rise over a short time.';

export interface Marched extends Omit<Level, 'diagnostics'> {
  /** The largest fourth difference of the velocity along x, against its scale. */
  readonly roughness: number;
  /** The same run, with its thin layers read at one degree more. */
  readonly raised?: Pick<Level, 'steps' | 'trace' | 'save'>;
}

export async function march(problem: WaveProblem<LayeredStudy>, scheme: Scheme): Promise<Marched> {
  const { run, study, end, meshed } = problem;
  const state = new March(problem, scheme);
  const chunk = Math.max(4 * RING, Math.ceil(CHUNK / (scheme.size + 100 * scheme.layers.length)));
  while (state.level < state.steps) {
    run.progress({ stage: 'Marching', fraction: state.level / state.steps });
    await nextTurn(undefined, { signal: run.signal });
    withScratch(() => state.advanceTo(Math.min(state.steps, state.level + chunk)));
  }
  const [own, raised] = state.views.map(({ layers, recorder }) => ({
    ...recorder.finish(),
    save(isReported: boolean): Saved {
      const kept = range(state.frames.length).filter((frame) => isReported || study.times.includes(state.frameTimes[frame]));
      return savedOf(
        layers,
        ranksOf(problem, layers),
        kept.map((frame) => [state.frameTimes[frame], state.frames[frame]]),
      );
    },
  }));
  const { displacement, velocity, stress, roughness } = state.peaks;
  const isTorn = state.jump > 0.03 * Math.sqrt(study.tolerance) * displacement;
  if (isTorn && !meshed.model.background) for (const row of [...own.steps, ...own.trace!]) row[row.length - 1] = NaN;
  // A body that only drifts, or only rests, has rounding for its stress or its velocity.
  const impedance = largestOf(scheme.layers, (layer) => layer.impedance);
  const least = 1e-3 * Math.max(displacement / end, velocity);
  return {
    unknowns: scheme.size,
    ...own,
    raised,
    scales: {
      displacement,
      velocity: Math.max(velocity, least),
      stress: stress < 1e-6 * least * impedance ? least * impedance : stress,
    },
    roughness: roughness / Math.max(velocity, least),
    floor: ROUNDING_GROWTH * state.steps ** 2,
    exactError: study.settings.exact && state.exactError,
    warnings: isTorn ? [JUMP_WARNING] : [],
  };
}
