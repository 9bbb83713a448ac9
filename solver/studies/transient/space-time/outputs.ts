/** The numbers that a study reports, from the solution on one mesh. */
import { VOID } from '../../../geometry/boundary-mesh.ts';
import { distance, type Point } from '../../../geometry/planar/plane.ts';
import { distinctTimes } from '../../../model/formula/breaks.ts';
import type { TransientStudy } from '../../../model/transient.ts';
import { bestOf, clamp, entryOf, groupBy, range, sumOf } from '../../../numerics/arrays.ts';
import { gaussRule } from '../../../numerics/gauss.ts';
import type { Threads } from '../../../numerics/threads.ts';
import { timeGrid } from '../common/grids.ts';
import type { History, Level, Outputs, Step } from '../common/level.ts';
import type { TimeProblem } from '../common/problem.ts';
import { byBody, Limits } from '../plane/outputs.ts';
import { ON_WALL, type PlaneProblem } from '../plane/problem.ts';
import type { Start } from '../plane/start.ts';
import { pointOn, speedOn } from './curve.ts';
import type { Records } from './field.ts';
import type { FreeTable } from './free-table.ts';
import type { Traces } from './layers.ts';
import { type Clash, type Drawn, setTemperature } from './pose.ts';
import type { Problem } from './problem.ts';
import { type Contact, contactAt, inEngine, Readings, type Setting, type Spot } from './readings.ts';
import { savedOf } from './stored.ts';

/** All that stays the same from mesh to mesh. */
export interface Posed {
  readonly inTime: TimeProblem<TransientStudy>;
  readonly plane: PlaneProblem;
  readonly drawn: Drawn;
  readonly problem: Problem;
  readonly setting: Setting;
  readonly starts: readonly Start[];
  /** Of the free fields. */
  readonly accuracy: number;
  readonly tables: readonly (FreeTable | undefined)[];
  readonly clashes: readonly Clash[];
  readonly probes: readonly { readonly point: Point; readonly region: number; readonly start: number }[];
}

export interface MeshLevel extends Level {
  /** Where the extremes of each boundary lie, by step, name and key. */
  readonly places: ReadonlyMap<string, Point>;
  /** The same, with a history that is fine enough to be drawn. */
  charted(): Promise<MeshLevel>;
}

const HISTORY_STEPS = 30;

export function wallsOfBoundary({ inTime, drawn }: Posed, name: string): number[] {
  const faces = new Set(inTime.meshed.boundaryFaces.get(name));
  return [...drawn.sources.keys()].filter((wall) => faces.has(drawn.sources[wall].face));
}

function areaOf({ problem }: Posed, region: number): number {
  const { nodes, weights } = gaussRule(12);
  return sumOf(problem.walls, ({ curve, sides }) => {
    const sign = sides.find((side) => side.region === region)?.sign ?? 0;
    return sumOf(nodes.keys(), (index) => {
      const { x, y, normalX, normalY, speed } = curve.path.at(2 * nodes[index] - 1);
      return sign * weights[index] * speed * (x * normalX + y * normalY);
    });
  });
}

/** The heat that each exposed wall has let in. */
function heatsOf({ outline, setting, traces, tilts }: Readings, time: number): Float64Array {
  const heats = new Float64Array(outline.walls.length);
  traces.mesh.forEach(({ wall, start, end, length }, index) => {
    const { sides } = outline.walls[wall];
    if (start >= time || sides.length > 1) return;
    const share = Math.min(1, (time - start) / (end - start));
    const slope = traces.slopes[2 * index] + (share - 1) * tilts.inTime.slopes[2 * index];
    heats[wall] += setting.size * outline.regions[sides[0].region].conductivity * slope * length * share * (end - start);
  });
  return heats;
}

/** The greatest of a function near a piece of a wall, on parabolas through it. */
function summitNear(heightAt: (s: number) => number, middle: number, step: number, rounds: number): { s: number; height: number } {
  let best = { s: middle, height: -Infinity };
  for (let round = 0, reach = Math.min(1, step); round < rounds; round++, reach /= 4) {
    const centre = clamp(best.s, reach - 1, 1 - reach);
    const tried = [centre - reach, centre, centre + reach].map((s) => ({
      s: Math.abs(s) > 1 - 1e-12 ? Math.sign(s) : s,
      height: heightAt(s),
    }));
    const [before, own, after] = tried.map(({ height }) => height);
    const shift = (after - before) / (2 * (2 * own - before - after));
    if (2 * own > before + after && Math.abs(shift) < 1)
      tried.push({ s: centre + shift * reach, height: heightAt(centre + shift * reach) });
    best = bestOf([best, ...tried], ({ height }) => height);
  }
  return best;
}

class Reporter {
  readonly places = new Map<string, Point>();
  readonly spots: readonly (Spot | undefined)[];
  private readonly posed: Posed;
  private readonly readings: Readings;
  private readonly wallRecords = new Map<number, Records>();
  private readonly wallSpots = new Map<string, Spot>();

  constructor(posed: Posed, traces: Traces, isFlat: boolean) {
    this.posed = posed;
    const readings = (this.readings = new Readings(posed.problem, posed.setting, traces, isFlat));
    this.spots = posed.probes.map(({ point, region }) =>
      region === VOID ? undefined : readings.spotAt(point, region, readings.contactNear(point, region), true),
    );
  }

  /** Puts in what a wall's law gives: a set temperature and its slope along the wall, or the flux through it. */
  private byLaw([temperature, ...flux]: readonly number[], { wall, s }: Contact, time: number): number[] {
    const { problem, setting, drawn } = this.posed;
    const { law, curve, sides } = problem.walls[wall];
    const { normalX, normalY, speed } = curve.path.at(s);
    const withPart = (x: number, y: number, part: number): number[] =>
      [x, y].map((unit, axis) => flux[axis] + unit * (part - x * flux[0] - y * flux[1]));
    if (law.type === 'joint') return [temperature, ...flux];
    if (law.type === 'flux') {
      const rise = temperature - setting.free[sides[0].region].baseAt(time);
      return [temperature, ...withPart(normalX, normalY, law.film.at(s, time) * rise - law.inflow.at(s, time))];
    }
    const [before, own, after] = [-1e-5, 0, 1e-5].map((step) => clamp(s + step, -1, 1));
    const slope =
      (setTemperature(drawn, wall, after, time) - setTemperature(drawn, wall, before, time)) / ((after - before) * speed);
    return [
      setTemperature(drawn, wall, own, time),
      ...withPart(-normalY, normalX, -problem.regions[sides[0].region].conductivity * slope),
    ];
  }

  read(spot: Spot, time: number): number[] {
    const reading = this.readings.read(spot, time);
    return spot.contact ? this.byLaw(reading, spot.contact, time) : reading;
  }

  private probes(time: number): Step['probes'] {
    const { plane, setting } = this.posed;
    return this.spots.map((spot) => {
      if (!spot) return undefined;
      const [{ region, point }, reading] = [spot, this.read(spot, time)];
      const isSource = plane.regions[region].pointSources.some(
        ({ at: [x, y], value }) => distance(inEngine(setting, x, y), point) < ON_WALL && value.at(x, y, 0, time) !== 0,
      );
      if (isSource) return { temperature: Infinity, heatFlux: [Infinity, Infinity, 0] };
      return { temperature: reading[0], heatFlux: Number.isNaN(reading[1]) ? undefined : [reading[1], reading[2], 0] };
    });
  }

  /** `sign` is 1 for the greatest, and -1 for the least. */
  private extreme(walls: readonly number[], time: number, sign: number, key: string): number {
    const { problem, setting, drawn } = this.posed;
    const { readings } = this;
    const candidates = walls.flatMap((wall) => {
      const { sides, law } = problem.walls[wall];
      const base = setting.free[sides[0].region].baseAt(time);
      return readings
        .instant(time)
        .pieces(wall, 0)
        .flatMap(({ from, to, ends }) =>
          [from, to].map((s, end) => {
            const height = sign * (law.type === 'temperature' ? setTemperature(drawn, wall, s, time) : base + ends[end]);
            return { wall, s, step: to - from, height };
          }),
        );
    });
    const best = bestOf(candidates, ({ height }) => height);
    // The top may lie beyond the end of the wall on which it was found.
    const vertex = Math.abs(best.s) === 1 ? problem.walls[best.wall].vertices[(best.s + 1) / 2] : -1;
    const isThere = ({ wall, s }: typeof best): boolean =>
      Math.abs(s) === 1 && problem.walls[wall].vertices[(s + 1) / 2] === vertex;
    const starts = [...groupBy([best, ...candidates.filter(isThere)], ({ wall }) => wall).values()].map(([first]) => first);
    const held = starts.find(({ wall }) => problem.walls[wall].law.type === 'temperature');
    const tops = starts.map(({ wall, s, step }) => {
      const { sides, law } = problem.walls[wall];
      if (law.type === 'temperature')
        return { wall, ...summitNear((at) => sign * setTemperature(drawn, wall, at, time), s, step, 4) };
      if (held) return { wall, s, height: -Infinity };
      const { region } = sides[0];
      const spotAt = (at: number): Spot =>
        entryOf(this.wallSpots, `${wall} ${at}`, () => {
          const point = pointOn(problem.walls[wall].curve, at);
          return readings.spotAt(
            point,
            region,
            Math.abs(at) < 1 ? contactAt(problem, wall, 0, at) : readings.contactNear(point, region),
            false,
          );
        });
      return { wall, ...summitNear((at) => sign * this.read(spotAt(at), time)[0], s, step, 1) };
    });
    const top = bestOf(tops, ({ height }) => height);
    this.places.set(key, pointOn(problem.walls[top.wall].curve, top.s));
    return sign * top.height;
  }

  /** The mean temperature of a wall, and the mean flux into the material where it is exposed. */
  private meansOn(wall: number, time: number): { length: number; temperature: number; flux: number } {
    const { problem, setting } = this.posed;
    const { curve, sides, law } = problem.walls[wall];
    const [{ region, freeField }] = sides;
    const [instant, length, base] = [this.readings.instant(time), curve.path.length(), setting.free[region].baseAt(time)];
    const { nodes, weights } = gaussRule(4);
    const mean = (valueAt: (s: number) => number): number =>
      sumOf(instant.pieces(wall, 0), ({ from, to }) =>
        sumOf(nodes.keys(), (index) => {
          const s = from + (to - from) * nodes[index];
          return (weights[index] * (to - from) * speedOn(curve, s) * valueAt(s)) / length;
        }),
      );
    if (law.type === 'temperature') {
      const flux = problem.regions[region].conductivity * instant.over(wall, 0).slope;
      return { length, temperature: base + mean((s) => law.value.at(s, time)), flux };
    }
    const field = this.readings.field(region);
    const records = entryOf(this.wallRecords, wall, () => field.recordsOf({ wall, from: -1, to: 1 }));
    const value = 2 * (field.at(records, time) + (freeField ? mean((s) => freeField.at(s, time)) : 0));
    if (law.type === 'joint') return { length, temperature: base + value, flux: 0 };
    const lift = value - instant.over(wall, 0).value;
    const valueAt = (s: number): number => (law.film.variesInSpace ? instant.at(wall, 0, s).value + lift : value);
    return { length, temperature: base + value, flux: mean((s) => law.inflow.at(s, time) - law.film.at(s, time) * valueAt(s)) };
  }

  private boundary(name: string, step: number, heats: Float64Array): Outputs {
    const { setting, clashes, inTime } = this.posed;
    const time = inTime.study.times[step];
    const walls = wallsOfBoundary(this.posed, name);
    if (walls.length === 0) return { heatFlow: 0, heat: 0 };
    const means = walls.map((wall) => this.meansOn(wall, time));
    const torn = clashes.filter((clash) => walls.includes(clash.walls[0]) !== walls.includes(clash.walls[1]));
    return {
      heatFlow: torn.some((clash) => clash.isAt(time))
        ? Infinity
        : setting.size * sumOf(means, ({ length, flux }) => length * flux),
      heat: torn.some((clash) => clash.isBy(time)) ? Infinity : sumOf(walls, (wall) => heats[wall]),
      meanTemperature: sumOf(means, ({ length, temperature }) => length * temperature) / sumOf(means, ({ length }) => length),
      minTemperature: this.extreme(walls, time, -1, `${step} ${name} minTemperature`),
      maxTemperature: this.extreme(walls, time, 1, `${step} ${name} maxTemperature`),
    };
  }

  step(step: number): Step {
    const { inTime, plane, setting, tables } = this.posed;
    const { model, boundaryFaces } = inTime.meshed;
    const time = inTime.study.times[step];
    const heats = heatsOf(this.readings, time);
    const regions = plane.regions.map(({ capacity, unbounded }, region) => {
      const free = setting.free[region];
      const area = unbounded ? 0 : setting.size ** 2 * areaOf(this.posed, region);
      const supplied = free.suppliedHeat(time) + capacity * area * (free.baseAt(time) - free.baseAt(0));
      const gained = capacity * setting.size ** 2 * (this.readings.field(region).content(time) + (tables[region]?.gain(time) ?? 0));
      return { area, supplied, gained, total: area * free.baseAt(0) + free.initialExcess() + (supplied + gained) / capacity };
    });
    const bodies = byBody(model, plane, (own) => ({
      meanTemperature: sumOf(own, (region) => regions[region].total) / sumOf(own, (region) => regions[region].area),
    }));
    return {
      probes: this.probes(time),
      boundaries: new Map([...boundaryFaces.keys()].map((name) => [name, this.boundary(name, step, heats)])),
      bodies,
      values: {
        storedHeat: sumOf(regions, ({ supplied, gained }) => supplied + gained),
        heatBalance: sumOf(heats, (heat) => heat) - sumOf(regions, ({ gained }) => gained),
      },
    };
  }
}

/** Over the walls through the run, and the initial field. */
function rangeOf({ problem, setting, starts }: Posed, { mesh, values }: Traces): [number, number] {
  const limits = new Limits(starts);
  const bases = setting.free.map(() => new Map<number, number>());
  mesh.forEach(({ wall, start, end }, index) => {
    const [{ region }, time] = [problem.walls[wall].sides[0], (start + end) / 2];
    limits.see(values[2 * index] + entryOf(bases[region], time, () => setting.free[region].baseAt(time)));
  });
  return limits.range;
}

/** Its history has only the output times, unless events need more or it is `charted`. */
export async function levelOf(posed: Posed, traces: Traces, threads: Threads, isFlat = false): Promise<MeshLevel> {
  const { inTime, problem, probes } = posed;
  const { study } = inTime;
  const reporter = new Reporter(posed, traces, isFlat);
  const steps: Step[] = [];
  for (const step of study.times.keys()) {
    steps.push(reporter.step(step));
    await threads.breathe();
  }
  const isBounded = (probe: number): boolean => steps.every((step) => step.probes[probe]?.temperature !== Infinity);
  const spots = reporter.spots.map((spot, probe) =>
    spot && isBounded(probe) ? { ...spot, records: spot.records.slice(0, 1) } : undefined,
  );
  const historyAt = async (times: readonly number[]): Promise<History> => {
    const rows: number[][] = [probes.map(({ start }) => start)];
    for (const time of times.slice(1)) {
      const step = steps[study.times.indexOf(time)];
      rows.push(
        spots.map((spot, probe) => (!spot ? NaN : step ? Number(step.probes[probe]!.temperature) : reporter.read(spot, time)[0])),
      );
      await threads.breathe();
    }
    return { times, temperatures: range(probes.length).map((probe) => rows.map((row) => row[probe])) };
  };
  const grid = timeGrid(study, { steps: HISTORY_STEPS + 6 * problem.breaks.size, hitsOutputs: false });
  const times = distinctTimes([...grid, ...study.times]);
  const level: MeshLevel = {
    unknowns: sumOf(traces.mesh, ({ wall }) => problem.walls[wall].sides.length),
    steps,
    history: await historyAt(study.events.length > 0 ? times : [0, ...study.times]),
    range: rangeOf(posed, traces),
    temperatureAt: (probe, time) => (spots[probe] ? reporter.read(spots[probe], time)[0] : NaN),
    save: () => savedOf(posed, traces, isFlat),
    places: reporter.places,
    charted: async () => (study.events.length > 0 ? level : { ...level, history: await historyAt(times) }),
  };
  return level;
}
