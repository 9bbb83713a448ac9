/** A whole run of a wall at one resolution. */
import { VOID } from '../../../geometry/boundary-mesh.ts';
import { distinctTimes, SAME_TIME } from '../../../model/formula/breaks.ts';
import type { Run } from '../../../model/results.ts';
import type { TimeField } from '../../../model/transient.ts';
import { range, sumOf } from '../../../numerics/arrays.ts';
import { restartsOf } from '../common/grids.ts';
import type { Level, Step } from '../common/level.ts';
import { breather } from './breather.ts';
import { Ledger, probeAt } from './outputs.ts';
import { Pacer } from './pacer.ts';
import { evenEdges, RULE, type Profile } from './profile.ts';
import { Recorded, Trail } from './record.ts';
import type { Start } from './start.ts';
import { WallStep, type Field, type Resolution } from './wall-step.ts';
import { layerAt, spanOf, type Wall } from './wall.ts';
import { Watch } from './watch.ts';

export interface Plan extends Resolution {
  /** Steps that are taken as they are. Without them, steps follow from the accuracy. */
  readonly grid?: readonly number[];
  /** The range of temperature, where an earlier run has shown it. */
  readonly scale?: number;
}

export interface Marched extends Level {
  readonly timeSteps: number;
  readonly lagNodes: number;
}

/** A volume source is watched by a lopsided sum over this many places, which a front that crosses it changes only a little at a time. */
const WATCHED_PLACES = 256;

export function watchOf(wall: Wall): Watch {
  const { conditions, heaters, layers, meshed, study, facesAt } = wall;
  const varying = (part: object = {}): TimeField[] => Object.values(part).filter((value: TimeField) => value.variesInTime);
  const moving = range(conditions.length).filter((face) =>
    meshed.mesh.faces[face].bodies.some((body) => meshed.model.bodies[body].shape.motion),
  );
  const data = [
    ...conditions.flatMap((condition, face) =>
      varying(condition).map(
        (field) =>
          (t: number): number =>
            field.at(facesAt(t)[face], 0, 0, t, [meshed.mesh.faces[face].back === VOID ? -1 : 1, 0, 0]),
      ),
    ),
    ...moving.map(
      (face) =>
        (t: number): number =>
          facesAt(t)[face],
    ),
    ...heaters.flatMap(({ moves, variesInTime, at, powerAt }) => [...(moves ? [at] : []), ...(variesInTime ? [powerAt] : [])]),
    ...layers.flatMap(({ sources }, layer) =>
      varying(sources).map((field) => (t: number): number => {
        const places = evenEdges(...spanOf(wall, layer, facesAt(t)), field.variesInSpace ? WATCHED_PLACES : 1);
        return sumOf(places, (x) => field.at(x, 0, 0, t) * (1 + (x - places[0]) / (places.at(-1)! - places[0])));
      }),
    ),
  ];
  return new Watch(data, study.times.at(-1)!);
}

function pacerOf({ study, crossings }: Wall, { grid, order, accuracy, scale }: Plan): Pacer {
  const breaks = grid ? restartsOf(study).slice(1, -1) : study.breaks.map(({ time }) => time);
  // A first run knows only the range so far, against which a smooth start would never be resolved.
  const shortest = grid ? 1 : scale === undefined ? Math.max(accuracy, 1e-4) : 0.01 * accuracy;
  return new Pacer({
    restarts: distinctTimes([0, ...breaks, ...crossings]),
    stops: grid ?? study.times,
    order,
    accuracy,
    shortest,
  });
}

export async function march(wall: Wall, start: Start, watch: Watch, plan: Plan, run: Run): Promise<Marched> {
  const { study, window, reach } = wall;
  const { grid: _, scale: known = 0, ...resolution } = plan;
  const [pacer, trail, ledger, steady] = [
    pacerOf(wall, plan),
    new Trail<readonly Field[]>(),
    new Ledger(wall, start),
    new Map<number, Profile>(),
  ];
  const breathe = breather(run, 'Stepping in time');
  let fields: readonly Field[] = start.profiles.map((profile) => ({ profile, marks: [profile.from, profile.to] }));
  const [steps, times] = [[] as Step[], [0]];
  const temperatures = study.probes.map(({ at: [x] }) => [
    start.reference + (start.profiles[layerAt(wall, x, wall.facesAt(0))]?.at(x) ?? NaN),
  ]);
  let [least, most, lagNodes, unknowns] = [Infinity, -Infinity, 0, 0];
  function widen({ edges, values }: Profile): void {
    values.forEach((value, index) => {
      const panel = Math.floor(index / RULE.nodes.length);
      const x = edges[panel] + (edges[panel + 1] - edges[panel]) * RULE.nodes[index % RULE.nodes.length];
      if (x >= window[0] - reach / 4 && x <= window[1] + reach / 4) [least, most] = [Math.min(least, value), Math.max(most, value)];
    });
  }
  for (const profile of start.profiles) widen(profile);
  [least, most] = least <= most ? [least, most] : [0, 0];
  while (!pacer.isDone) {
    const span = pacer.next();
    const step = new WallStep(wall, start, resolution, fields, span, steady);
    const { clock } = step;
    await breathe(clock.times[0] / study.times.at(-1)!);
    const samples = step.samples();
    const [low, high] = [samples.reduce((a, b) => Math.min(a, b), least), samples.reduce((a, b) => Math.max(a, b), most)];
    const scale = Math.max(known, high - low);
    const error = plan.grid ? 0 : watch.isMissedBy(clock) ? Infinity : step.errorAgainst(scale);
    if (!pacer.judge(span, error, scale + (4e-15 * Math.abs(start.reference)) / plan.accuracy)) continue;
    trail.add(span, fields);
    const isOutput = clock.times.at(-1)! >= study.times[steps.length] * (1 - 2 * SAME_TIME);
    [fields, least, most] = [step.after(scale, isOutput), low, high];
    fields.forEach(({ profile }, layer) => step.isBored(layer) || widen(profile));
    ledger.enter(step);

    times.push(...clock.times.slice(0, -1), isOutput ? study.times[steps.length] : clock.times.at(-1)!);
    study.probes.forEach(({ at: [x] }, probe) =>
      temperatures[probe].push(...range(clock.order).map((node) => start.reference + probeAt(step, x, node))),
    );
    if (isOutput) steps.push(ledger.outputsOf({ step, fields }, scale));
    lagNodes = Math.max(lagNodes, step.rules.rules.at(-1)!.logNodes);
    unknowns += clock.order * step.traces.flat().filter(Boolean).length;
  }
  const record = new Recorded(wall, start, resolution, Math.max(known, most - least), trail);
  return {
    unknowns,
    steps,
    history: { times, temperatures },
    range: [start.reference + least, start.reference + most],
    temperatureAt: (probe, t) => start.reference + probeAt(record.stepTo(t), study.probes[probe].at[0], plan.order - 1),
    save: () => record.save(),
    timeSteps: trail.spans.length,
    lagNodes,
  };
}
