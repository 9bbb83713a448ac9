/** One whole run at one resolution. */
import { minus, type Point } from '../../../geometry/planar/plane.ts';
import type { TransientStudy } from '../../../model/transient.ts';
import { entryOf, largestOf, range } from '../../../numerics/arrays.ts';
import { placeAmong, shownTimes } from '../common/grids.ts';
import type { Level, Step } from '../common/level.ts';
import type { TimeProblem } from '../common/problem.ts';
import { initialTemperatures, Limits, temperatureOf } from '../plane/outputs.ts';
import type { Start } from '../plane/start.ts';
import { Clock } from './clock.ts';
import { Instant } from './field.ts';
import { type Span, timeIn } from './history.ts';
import { indicatorsOf } from './indicators.ts';
import { Ledger } from './ledger.ts';
import { Reporter } from './outputs.ts';
import { originOf, type Panel } from './panels.ts';
import { type Past, remembered } from './past.ts';
import { savedOf } from './saved.ts';
import type { Scheme } from './scheme.ts';
import { type SolvedStep, Stepper } from './stepper.ts';

export interface Course {
  /** What a step may leave unresolved, as a share of the range of temperature. */
  readonly threshold: number;
  /** Where an option sets the steps. */
  readonly grid?: readonly number[];
  /** The ends of the steps of the run before. They are kept, so that each run is finer than the last at all times. */
  readonly earlier: readonly number[];
  readonly starts: readonly Start[];
  /** The range of temperature, as far as it is known. */
  readonly scale: number;

  /** Points at which outputs are read, beside the probes, from the origin. */
  readonly watched: readonly Point[];
  breathe(): Promise<void>;
  onStep(share: number): void;
}

export interface Run extends Level {
  readonly range: readonly [number, number];
  readonly diagnostics: Readonly<Record<'timeSteps' | 'lagNodes' | 'iterations' | 'panels', number>>;
  /** In kelvin. */
  readonly indicators: ReadonlyMap<Panel, number>;
  readonly shortfall: number;
  readonly stepEnds: readonly number[];
  readonly extremes: readonly Point[];
}

/** Beside the ends of steps: closer after sudden changes, and close enough that no moving wall or heater slips past a probe. */
function chartTimes({ study, end }: TimeProblem, { zones }: Scheme): number[] {
  const passes = largestOf(zones, ({ medium: { layers } }) =>
    layers.travel.moves ? layers.travel.between(0, end) / layers.meanLength : 0,
  );
  return study.probes.length > 0 ? shownTimes(study, end, Math.min(600, Math.ceil(20 + 2 * passes)), passes > 10 ? 1.2 : 2) : [];
}

export async function march(problem: TimeProblem<TransientStudy>, scheme: Scheme, course: Course): Promise<Run> {
  const { study, initial, end } = problem;
  const { zones, plane } = scheme;
  const [clock, stepper] = [
    new Clock(scheme, study, course.threshold, course.grid, course.earlier),
    new Stepper(scheme, course.breathe),
  ];
  const [ledger, reporter] = [new Ledger(scheme, initial), new Reporter(problem, scheme)];
  const probes = study.probes.map(({ at }) => minus([at[0], at[1]], originOf(plane)));
  const [all, steps, indicators] = [zones.map((): Span[] => []), [] as Step[], new Map<Panel, number>()];
  const history = { times: [0], temperatures: (await initialTemperatures(problem, plane)).map((start) => [start]) };
  const limits = new Limits(course.starts);
  const charted = chartTimes(problem, scheme);
  const diagnostics = { timeSteps: 0, lagNodes: 0, iterations: 0, panels: scheme.panels.length };
  let [pasts, before, shortfall] = [all.map((): Past => ({ spans: [], clouds: [] })), undefined as SolvedStep | undefined, 0];

  for (let interval = clock.next(); interval; interval = clock.next()) {
    await course.breathe();
    const { from, to } = interval;
    const scale = Math.max(course.scale, limits.spread);
    const solved = await stepper.solve(interval, pasts, scale, before);
    const wait = Math.max(0, Math.min(study.times[steps.length] - to, study.events.length > 0 ? end / 20 : end));
    const found = indicatorsOf(scheme, solved, wait, probes, course.watched);
    if (!clock.accepts(interval, found.time / (course.threshold * scale))) continue;
    before = solved;
    for (const [panel, value] of found.panels) indicators.set(panel, Math.max(value, indicators.get(panel) ?? 0));
    await ledger.add(solved);
    reporter.clashesAt(to, scale);
    pasts = pasts.map(({ spans, clouds }, zone) => ({ spans: [...spans, solved.spans[zone]], clouds }));
    for (const { zone, operator } of solved.parts) {
      const { first, nodeCount, medium, index } = zone;
      const base = medium.free.baseAt(to);
      for (const excess of solved.excess.subarray(first + (scheme.stages - 1) * nodeCount, first + scheme.stages * nodeCount))
        limits.see(base + excess);
      all[index].push(solved.spans[index]);
      diagnostics.lagNodes = Math.max(diagnostics.lagNodes, operator.lagCount(to - from));
    }
    const own = course.grid || study.breaks.length > 100 ? [to] : [1 / 3, 2 / 3, 1].map((share) => timeIn(interval, share));
    const between = (times: readonly number[]): number[] =>
      times.slice(placeAmong(times, from * (1 + 1e-11)) + 1, placeAmong(times, to * (1 + 1e-11)) + 1);
    const outputs = between(study.times);
    const isNew = (t: number): boolean => [...outputs, ...own].every((other) => Math.abs(other - t) > 1e-3 * (to - from));
    for (const t of [...new Set([...outputs, ...own, ...between(charted).filter(isNew)])].sort((a, b) => a - b)) {
      await course.breathe();
      const instants = new Map<number, Instant>();
      const instantOf = (zone: number): Instant =>
        entryOf(instants, zone, () => new Instant(zones[zone].medium, pasts[zone].spans, Math.min(t, to), pasts[zone].clouds));
      const step = outputs.includes(t) ? reporter.stepAt(range(zones.length).map(instantOf), ledger.at(t), scale) : undefined;
      if (step) steps.push(step);
      history.times.push(t);
      (step?.probes ?? reporter.probesAt(instantOf, t)).forEach((probe, index) =>
        history.temperatures[index].push(temperatureOf(probe)),
      );
      history.temperatures.forEach((values) => limits.see(values.at(-1)!));
      if (!step) continue;
      for (const [zone, instant] of instants) {
        const heaters = plane.heaters.filter(({ region }) => region === zone);
        const places = heaters
          .filter((_, index) => index % Math.ceil(heaters.length / 16) === 0)
          .flatMap(({ path }) => path.pointAt(0, t));
        instant.read(places).forEach((value, index) => index % 3 || limits.see(value));
        if (zones[zone].nodeCount === 0) diagnostics.lagNodes = Math.max(diagnostics.lagNodes, instant.lagCount);
      }
    }
    if (to < end)
      pasts = pasts.map((past, zone) =>
        remembered(zones[zone].operators.medium.layers, past, Math.max(scheme.stages + 1, Math.ceil(scheme.exponents[zone] / 2))),
      );
    diagnostics.timeSteps++;
    diagnostics.iterations = Math.max(diagnostics.iterations, solved.iterations);
    shortfall = Math.max(shortfall, solved.shortfall);
    course.onStep(Math.sqrt(to / end));
  }
  return {
    unknowns: stepper.unknownCount,
    steps,
    history,
    range: limits.range,
    diagnostics,
    indicators,
    shortfall,
    stepEnds: all[0].map(({ to }) => to),
    extremes: reporter.extremes,
    temperatureAt: temperatureReader(reporter, scheme, all),
    save: savedOf(scheme, course.starts, all),
  };
}

function temperatureReader(reporter: Reporter, { zones }: Scheme, spans: readonly (readonly Span[])[]): Level['temperatureAt'] {
  return (probe, t) =>
    Number(reporter.probesAt((zone) => new Instant(zones[zone].medium, spans[zone], t), t, [probe])[0]?.temperature);
}
