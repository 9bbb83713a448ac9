/** From the posed plane problem to the engine's: scaled walls that end where their data jump, laws, and the first times. */
import { VOID } from '../../../geometry/boundary-mesh.ts';
import type { Point } from '../../../geometry/planar/plane.ts';
import { distinctTimes } from '../../../model/formula/breaks.ts';
import type { TimeField, TransientStudy } from '../../../model/transient.ts';
import { clamp, entryOf, largestOf, leastOf, range } from '../../../numerics/arrays.ts';
import { DisjointSets } from '../../../numerics/disjoint-sets.ts';
import { restartsOf } from '../common/grids.ts';
import { dataOfLaw } from '../common/problem.ts';
import type { FreeField } from '../plane/free-field.ts';
import { cutAtJumps, differ, endsOf, nearEnd, SLIGHT_BEND, tellingTimes, valueOnWall } from '../plane/jumps.ts';
import type { PlaneProblem, Wall as PlaneWall } from '../plane/problem.ts';
import { smoothTimes } from '../plane/smooth-times.ts';
import { curveOf } from './curve.ts';
import { constantData } from './data.ts';
import type { Law, Outline, Problem, WallData, WallShape } from './problem.ts';
import type { Setting } from './readings.ts';

/** The output times that are lines of the first mesh lie at least this share of the time since the last break apart. */
const LINE_GAP = 0.25;
/** No first interval is longer than this many times the time since the last break. */
const LINE_GROWTH = 7;

function linesOf(study: TransientStudy): Pick<Outline, 'lines' | 'breaks'> {
  const restarts = distinctTimes(restartsOf(study));
  const lines = [0];
  restarts.slice(1).forEach((end, index) => {
    const origin = restarts[index];
    const own = [end];
    for (const time of study.times.toReversed())
      if (time - origin > 1e-9 * time && time - origin < (1 - LINE_GAP) * (own[0] - origin)) own.unshift(time);
    for (const time of own) {
      const ratio = (time - origin) / (lines.at(-1)! - origin);
      const count = Number.isFinite(ratio) ? Math.ceil(Math.log(ratio) / Math.log(1 + LINE_GROWTH)) : 1;
      lines.push(...range(count - 1).map((step) => origin + (time - origin) * ratio ** ((step + 1) / count - 1)), time);
    }
  });
  return { lines, breaks: new Set(restarts.slice(0, -1)) };
}

/** The walls, with what is needed to read a solution but no data yet. */
export interface Drawn extends Outline {
  /** For each wall, in the model's own coordinates. */
  readonly sources: readonly PlaneWall[];
  readonly origin: Point;
  readonly size: number;
}

export function drawProblem(plane: PlaneProblem, study: TransientStudy): Drawn {
  const { walls: sources, corners } = cutAtJumps(plane, study);
  const stretches = new DisjointSets(sources.length);
  for (const [vertex, [first, second]] of endsOf(sources))
    if (corners[vertex] < SLIGHT_BEND && sources[first.wall].back === sources[second.wall].back)
      stretches.join(first.wall, second.wall);
  const [origin, size] = [sources[0].path.pointAt(0), plane.size];
  const walls = sources.map(({ path, back, front, vertices, law }, wall): WallShape => {
    const powers = path.powersAt(0).map((value, index) => (value - (origin[index] ?? 0)) / size);
    const sides = [{ region: back, sign: 1 }, ...(front === VOID ? [] : [{ region: front, sign: -1 }])];
    const type = front !== VOID ? 'joint' : law.type === 'temperature' ? 'temperature' : 'flux';
    return { curve: curveOf(powers), vertices, sides, stretch: stretches.find(wall), law: { type } };
  });
  const regions = plane.regions.map(({ conductivity, diffusivity, unbounded }) => ({
    conductivity: conductivity / size,
    diffusivity: diffusivity / size ** 2,
    isUnbounded: unbounded,
  }));
  const depth = clamp(Math.round(4 - Math.log2(study.tolerance)), 13, 18);
  return { walls, regions, ...linesOf(study), depth, sources, origin, size };
}

/** Two walls at set temperatures that differ where they meet. */
export interface Clash {
  readonly walls: readonly [number, number];
  readonly point: Point;
  isAt(time: number): boolean;
  /** Whether it has been there by then. */
  isBy(time: number): boolean;
}

export function clashesOf({ sources, walls }: Drawn, study: TransientStudy): Clash[] {
  const times = [...tellingTimes(study), ...study.times];
  return [...endsOf(sources).values()].flatMap((ends) => {
    const held = ends.filter(({ wall }) => sources[wall].law.type === 'temperature');
    if (held.length < 2) return [];
    const [first, second] = held;
    const limitOf = ({ wall, end }: typeof first, time: number): number[] =>
      nearEnd(sources[wall], dataOfLaw(sources[wall].law)[0], end, time);
    const isAt = (time: number): boolean => differ(limitOf(first, time), limitOf(second, time));
    const since = leastOf(times.filter(isAt), (time) => time);
    const point = walls[first.wall].curve.path.pointAt(first.end);
    return since < Infinity
      ? [{ walls: [first.wall, second.wall] as const, point, isAt, isBy: (time: number) => time >= since }]
      : [];
  });
}

/** The temperature that is set on a wall. */
export const setTemperature = ({ sources }: Drawn, wall: number, s: number, time: number): number =>
  valueOnWall(sources[wall], dataOfLaw(sources[wall].law)[0], Math.max(-1 + 1e-11, Math.min(1 - 1e-11, s)), time);

const SCAN_STEPS = 256;

/** The pieces of time on which all of a field's values are smooth. A scan finds pulses that the first nodes would step over. */
export function stopsOf(field: TimeField, valuesAt: (time: number) => number[], end: number): number[] {
  if (!field.variesInTime) return [];
  const scanned = range(SCAN_STEPS * 8).map((step) => (end * (step + 0.61)) / (SCAN_STEPS * 8));
  const sizes = scanned.map((time) => valuesAt(time));
  const swing = largestOf(sizes, (values) => largestOf(values.keys(), (place) => Math.abs(values[place] - sizes[0][place])));
  const breaks = field.breaks.map(({ time }) => time);
  const isSharp = (step: number): boolean =>
    sizes[step].some((value, place) => Math.abs(2 * value - sizes[step - 1]?.[place] - sizes[step + 1]?.[place]) > swing / 500);
  const seeds = breaks.length > 0 ? [] : range(SCAN_STEPS).filter((step) => range(8).some((part) => isSharp(8 * step + part)));
  const cuts = distinctTimes([...breaks, ...seeds.flatMap((step) => [step, step + 1].map((cut) => (end * cut) / SCAN_STEPS))]);
  const error = 1e-7 * swing + 1e-13 * largestOf(sizes[0], Math.abs);
  return (!field.variesInSpace && smoothTimes(valuesAt, cuts, end, error)) || distinctTimes([0, ...cuts, end]);
}

function lawOf(wall: PlaneWall, free: readonly FreeField[], stopsFor: (field: TimeField) => number[], end: number): Law {
  const { law, back, front } = wall;
  const fields = dataOfLaw(wall.law);
  const stops = [...new Set(fields.flatMap(stopsFor))].sort((a, b) => a - b);
  const isRising = [back, front].some(
    (region) => free[region] && range(9).some((step) => free[region].baseAt((end * step) / 8) !== free[region].baseAt(0)),
  );
  const bases = [back, front].map((region) =>
    isRising ? (time: number): number => free[region].baseAt(time) : constantOf(free[region]?.baseAt(0)),
  );
  const data = (at: WallData['at'], isBased = false): WallData => ({
    at,
    variesInSpace: fields.some(({ variesInSpace }) => variesInSpace),
    stops: stops.length === 0 && isBased && isRising ? [0, end] : stops,
  });
  const given: WallData['at'] = (s, time) => valueOnWall(wall, fields[0], s, time);
  if (front !== VOID) {
    const jump = data((_, time) => bases[0](time) - bases[1](time), true);
    return { type: 'joint', resistance: fields.length > 0 ? data(given) : constantData(0), jump };
  }
  if (law.type === 'temperature') return { type: 'temperature', value: data((s, time) => given(s, time) - bases[0](time), true) };
  if (law.type !== 'convection')
    return { type: 'flux', inflow: fields.length > 0 ? data(given) : constantData(0), film: constantData(0) };
  const inflow = data((s, time) => given(s, time) * (valueOnWall(wall, law.ambient, s, time) - bases[0](time)), true);
  return { type: 'flux', inflow, film: data(given) };
}

const constantOf = (value: number) => (): number => value;

export function withLaws(drawn: Drawn, { free }: Setting, clashes: readonly Clash[]): Problem {
  const end = drawn.lines.at(-1)!;
  const known = new Map<TimeField, number[]>();
  const stopsFor = (field: TimeField): number[] =>
    entryOf(known, field, () => {
      const own = drawn.sources.filter((wall) => dataOfLaw(wall.law).includes(field));
      const places = range(field.variesInSpace ? 12 : 1).map(
        (index) => [own[Math.floor((index * own.length) / 12)], ((index * 0.618 + 0.2) % 1) * 2 - 1] as const,
      );
      return stopsOf(field, (time) => places.map(([wall, s]) => valueOnWall(wall, field, s, time)), end);
    });
  const walls = drawn.walls.map((wall, index) => ({ ...wall, law: lawOf(drawn.sources[index], free, stopsFor, end) }));
  return { ...drawn, walls, clashes: clashes.map(({ point }) => point) };
}
