/** Solves a study at one resolution after another, until its errors meet the tolerance. */
import { formatBytes } from '../../../model/format.ts';
import { refuse } from '../../../model/refusal.ts';
import { clamp, largestOf, range, sumOf } from '../../../numerics/arrays.ts';
import { modulus } from '../../../numerics/complex.ts';
import { type Threads, withThreads } from '../../../numerics/threads.ts';
import { converge, type Ending, type Refined } from '../common/converge.ts';
import { assess, convergenceOrder, keyOf } from '../common/estimates.ts';
import { timeGrid } from '../common/grids.ts';
import type { Level } from '../common/level.ts';
import type { TimeProblem } from '../common/problem.ts';
import { costOf, mostBytes } from './cost.ts';
import { firstResolution } from './first-resolution.ts';
import { placeSources } from './heaters.ts';
import { type Layout, layOut, type Resolution } from './layout.ts';
import { type Load, loadingOf } from './loads.ts';
import type { Posed } from './posed.ts';
import { refined } from './refine.ts';
import { type Field, fieldOf, type Solved } from './results/field.ts';
import { measure } from './results/measure.ts';
import { excessOf, withFilms } from './solving/films.ts';
import { afloat } from './solving/floating.ts';
import { responderOf, type Response } from './solving/respond.ts';
import { rateAt } from './space/kernel-table.ts';
import { clockFor, seedTimes, steppedClock } from './time/clock.ts';
import { fitFor, STEADY_FIT, type Synthesis } from './time/synthesis.ts';

interface Pass extends Solved {
  readonly level: Level;
  readonly iterations: number;
  /** What went wrong beyond the accuracy that was asked for, against the range of temperature. */
  readonly shortfall: number;
  /** How much larger the responses are than the temperatures that they add up to. */
  readonly amplitude: number;
}

interface Setting {
  readonly problem: TimeProblem;
  readonly threads: Threads;
  /** The temperature from which rises are taken. */
  readonly reference: number;
  /** Of the fit in time, and of the data. */
  readonly accuracy: number;
  /** Where events were found. */
  readonly moments: readonly number[];
  readonly steps?: number;
}

/** The matrices are in f32. */
const ROUNDING = 1e-7;
/** The share of the tolerance that the fit in time may take. Two levels may have the same misfit, so it is added to all errors. */
const IN_TIME = 0.1;

/** Of the misfit in time. A large amplitude is known only roughly, from the responses at a few frequencies. */
const gainOf = (amplitude: number): number => amplitude * clamp(amplitude / 5, 1, 2);

async function solveAt(layout: Layout, { problem, threads, reference, accuracy, moments, steps }: Setting): Promise<Pass> {
  const { study, isSteady } = layout.posed;
  const loading = await loadingOf(layout, problem.initial, reference, accuracy);
  const excess = excessOf(layout, loading.films, accuracy);
  const signals = (t: number): number[] => [...loading.signals(t), ...(excess?.signals(t) ?? [])];
  const fineness = excess && 0.12 / Math.sqrt(accuracy);
  const seeds = fineness ? seedTimes(study, Math.ceil(12 * fineness), 1 + 2.5 / fineness) : undefined;
  const { clock, misfit } = steps
    ? { clock: steppedClock(problem.end, steps, signals), misfit: 0 }
    : clockFor(study, signals, 0.3 * accuracy, seeds);
  // Histories are held less closely than the output times, unless they feed back.
  const between = timeGrid(study, { steps: 16, hitsOutputs: false })
    .slice(1)
    .map((time) => ({ time, weight: excess ? 0.3 : study.events.length > 0 ? 0.1 : 0.01 }));
  const demands = [...[...study.times, ...moments].map((time) => ({ time, weight: 1 })), ...between].toSorted(
    (a, b) => a.time - b.time,
  );
  const fit = isSteady ? STEADY_FIT : fitFor(clock, demands, accuracy);
  const tally = { iterations: 0, residual: 0 };
  const effort = {
    threads,
    run: problem.run,
    digits: Math.min(7.5, Math.max(4, 0.5 - Math.log10(accuracy))),
    residual: Math.max(1e-9, 0.01 * accuracy),
    isAskedAgain: excess !== undefined,
    tally,
  };
  const collocated = { frequencies: fit.frequencies, step: fit.step, isMiddle: true };
  const respond = afloat(layout, responderOf(layout, loading.films, collocated, effort));
  const respondTo = async (loads: readonly Load[]): Promise<Response[]> => (await respond(loads)).flat();
  const start = {
    loads: loading.loads,
    responses: await respondTo(loading.loads),
    synthesis: { ...fit, clock, impulse: loading.impulse } as Synthesis,
    misfit: 0,
  };
  const {
    loads,
    responses,
    synthesis,
    misfit: ofFilms,
  } = excess ? await withFilms(layout, excess, start, 10 * accuracy, respondTo) : start;
  const solved = { layout, loads, responses, field: fieldOf(layout, loads, responses, synthesis, reference) };
  problem.run.progress({ stage: 'Measuring' });
  const level = await measure(solved, problem.initial, threads);
  const spread = level.range ? level.range[1] - level.range[0] : 0;
  const sizes = start.responses.map(({ temperatures }, list) => {
    const rate = rateAt(fit.frequencies[list % fit.frequencies.length], fit.step);
    return largestOf(temperatures, Math.abs) * (Math.floor(list / fit.frequencies.length) === loading.impulse ? modulus(rate) : 1);
  });
  const amplitude =
    isSteady || excess || !(spread > 0)
      ? 1
      : Math.min(
          1e3,
          largestOf(sizes, (size) => size / spread, 1),
        );
  const beyond = (reached: number, asked: number): number => (reached > 1.01 * asked ? reached : 0);
  const shortfall =
    loading.misfit +
    misfit +
    (excess?.misfit ?? 0) +
    beyond(ofFilms, 10 * accuracy) +
    30 * beyond(tally.residual, effort.residual) +
    amplitude * beyond(fit.misfit, accuracy);
  return { ...solved, level, iterations: tally.iterations, shortfall, amplitude };
}

/** A level at the resolution that options hold: its distance from the free solution, and that one's own error. */
function heldAgainst(problem: TimeProblem, level: Level, free: Ending, floor: number): Ending {
  const held = assess(problem, { levels: [level], checks: [{ level: free.evidence.levels.at(-1)!, factor: 1 }], floor });
  const known = new Map(free.estimates.map((estimate) => [keyOf(estimate), estimate]));
  const estimates = held.estimates.map((estimate) => {
    const { error = 0, share = 0 } = known.get(keyOf(estimate)) ?? {};
    return { ...estimate, error: estimate.error + error, share: estimate.share + share };
  });
  const misses = estimates.filter(({ share }) => share > 1).toSorted((a, b) => b.share - a.share);
  return {
    ...held,
    estimates,
    misses,
    worst: largestOf(estimates, ({ share }) => share),
    obstacle: free.obstacle ?? 'the options hold the resolution',
  };
}

export function refuseUnlessFitting(posed: Posed, resolution: Resolution): void {
  const { bytes } = costOf(posed, resolution);
  if (bytes <= mostBytes(true)) return;
  refuse(
    posed.study.origin,
    `With ${posed.cells.length} elements and ${posed.fibers.length} fibers, this needs about ${formatBytes(bytes)} to estimate its error, and a solve may take ${formatBytes(mostBytes(true))} here. ` +
      'Simplify the geometry, cut it at a plane of symmetry, or import it as STEP in place of facets.',
  );
}

/** `vet` may refuse, once it has seen the first field. */
export function solveSolid(posed: Posed, problem: TimeProblem, reference: number, vet?: (field: Field) => void): Promise<Refined> {
  return withThreads(problem.run, async (threads) => {
    const { study } = posed;
    problem.run.progress({ stage: 'Preparing' });
    const placed = await placeSources(posed, problem.run);
    const first = firstResolution(posed, placed);
    let [last, setting] = [
      undefined as Pass | undefined,
      { problem, threads, reference, accuracy: Math.min(1e-3, 2 * IN_TIME * study.tolerance), moments: [] } as Setting,
    ];
    const evidence = {
      contraction: 0.4,
      floor:
        ROUNDING +
        (posed.isSteady ? 0.005 * study.tolerance : Math.min(1e-3, IN_TIME * study.tolerance)) +
        posed.deviation / posed.size +
        0.05 * sumOf(placed.heaters, ({ doubt }) => doubt),
    };

    const free = await converge(
      problem,
      async (_, assessment) => {
        const resolution = last
          ? refined(last, assessment?.scales.temperature ?? ((last.level.range?.[1] ?? 0) - (last.level.range?.[0] ?? 0) || 1))
          : first;
        if (assessment && costOf(posed, resolution).bytes > mostBytes(false))
          return 'finer elements would take too much memory and time';
        refuseUnlessFitting(posed, resolution);
        const moments =
          assessment?.estimates.flatMap(({ key, value }) => (key === 'time' && Number(value) > 0 ? [Number(value)] : [])) ?? [];
        if (last)
          setting = {
            ...setting,
            moments,
            accuracy: Math.max(3e-8, Math.min(0.8 * setting.accuracy, (IN_TIME * study.tolerance) / gainOf(last.amplitude))),
          };
        last = await solveAt(layOut(posed, resolution, placed), setting);
        if (resolution === first) vet?.(last.field);
        return last.level;
      },
      evidence,
    );
    const finest = last!;
    const floor = evidence.floor + finest.shortfall;
    let ending: Ending = { ...assess(problem, { ...free.evidence, floor }), obstacle: free.obstacle };
    const [{ timeSteps, fiberModes }, held] = [study.settings, [] as Pass[]];
    if (timeSteps || (fiberModes && posed.fibers.length > 0)) {
      const { resolution } = finest.layout;
      const layout = fiberModes
        ? layOut(
            posed,
            {
              ...resolution,
              strands: resolution.strands.map((strand) => ({
                ...strand,
                kept: fiberModes,
                modes: Math.max(fiberModes, Math.min(strand.modes, fiberModes + 4)),
              })),
            },
            placed,
          )
        : finest.layout;
      for (const steps of timeSteps ?? [undefined]) held.push(await solveAt(layout, { ...setting, steps }));
      ending = heldAgainst(problem, held.at(-1)!.level, ending, held.at(-1)!.shortfall);
    }
    const { layout, field, iterations } = held.at(-1) ?? finest;
    const { clock, frequencies } = field.synthesis;
    const ofFibers = {
      fiberModes: largestOf(layout.tubes, ({ core }) => core.around),
      fiberUnknowns: sumOf(layout.tubes, ({ core, elements }) => core.around * sumOf(elements, ({ order }) => order)),
    };
    const inTime = {
      timeSteps: clock.times.length - 1,
      frequencies: frequencies.length,
      ...convergenceOrder(range(held.length).map((index) => held[index].level)),
    };
    return {
      ending,
      diagnostics: {
        ...(!posed.isSteady && inTime),
        ...(layout.tubes.length > 0 && ofFibers),
        panels: layout.cells.length,
        iterations,
      },
    };
  });
}
