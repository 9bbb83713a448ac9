/** A fibre's centreline by its arc length, with a frame that does not twist (parallel transport by double reflection). */
import { readTable } from '../../formats/table.ts';
import type { FiberForm, ProjectFiles, Shape, Vector } from '../../model/model.ts';
import { quoted } from '../../model/places.ts';
import { originOfKey, refuse, type Origin } from '../../model/refusal.ts';
import { splineThrough } from '../../model/spline.ts';
import { clamp, lastAtOrBelow, range } from '../../numerics/arrays.ts';
import {
  add,
  addScaled,
  between,
  boxDiagonal,
  boxOf,
  cross,
  distance,
  dot,
  normalize,
  scale,
  subtract,
} from '../../numerics/vector.ts';
import { lengthsIn } from '../length-columns.ts';
import { frameAlong, motionOf, move } from '../placement.ts';

export type FiberShape = Extract<Shape, FiberForm>;

/** `normal`, `binormal` and `tangent` are right-handed. */
export interface Station {
  readonly point: Vector;
  readonly tangent: Vector;
  readonly normal: Vector;
  readonly binormal: Vector;
}

export interface Centerline {
  readonly length: number;
  readonly isRing: boolean;
  /** The arc lengths of the ends and of the corners between them. It is smooth from each to the next. */
  readonly corners: readonly number[];
  /** At a corner, on the side on which `toward` lies. */
  at(s: number, toward?: number): Station;
}

/** A smooth curve on [0, 1], and the number of chords that follow it closely. */
interface Curve {
  readonly at: (t: number) => Vector;
  readonly steps: number;
}

const MOST_POINTS = 5000;
/** Directions that differ by less than this many radians make no corner. */
const STRAIGHT = 1e-7;

function pointsInFile({ file, unit }: { file: string; unit?: number }, files: ProjectFiles, shape: Origin): Vector[] {
  const origin = originOfKey(shape, 'file');
  const bytes = files.get(file) ?? refuse(origin, `The file ${quoted(file)} is not in the project. Import it again.`);
  const { columns = [] } = readTable(bytes, origin) ?? {};
  const named = [...'xyz'].flatMap((axis) => columns.find(({ name }) => name.trim().toLowerCase() === axis) ?? []);
  const taken = named.length === 3 ? named : columns;
  if (taken.length !== 3)
    refuse(origin, 'A centreline needs three columns of numbers. Give just those, or name them "x", "y" and "z".');
  const [x, y, z] = taken.map((column) => lengthsIn(column, unit, origin));
  const points = range(x.length).map((row): Vector => [x[row], y[row], z[row]]);
  const broken = points.findIndex((point) => !point.every(Number.isFinite));
  if (broken >= 0) refuse(origin, `Point ${broken + 1} of this table lacks a coordinate. Fill in its row, or remove it.`);
  const distinct = points.filter((point, row) => row === 0 || distance(point, points[row - 1]) > 0);
  if (distinct.length < 2) refuse(origin, 'A centreline needs at least 2 different points. Add more rows.');
  return distinct;
}

const closes = (points: readonly Vector[]): boolean => distance(points[0], points.at(-1)!) < 1e-7 * boxDiagonal(boxOf(points));

function curvesThrough(points: readonly Vector[], smooth: boolean): Curve[] {
  if (smooth && points.length > 2) {
    const spans = closes(points) ? splineThrough(points.slice(0, -1), false) : splineThrough(points, true);
    const ends = [0];
    for (const [from, , , to] of spans) ends.push(ends.at(-1)! + distance(from, to));
    const at = (t: number): Vector => {
      const chord = t * ends.at(-1)!;
      const span = intervalOf(ends, chord);
      const share = (chord - ends[span]) / (ends[span + 1] - ends[span]);
      let controls: readonly Vector[] = spans[span];
      while (controls.length > 1) controls = controls.slice(1).map((to, index) => between(controls[index], to, share));
      return controls[0];
    };
    return [{ at, steps: Math.max(1024, 8 * spans.length) }];
  }
  const turnAt = (index: number): number =>
    distance(normalize(subtract(points[index], points[index - 1])), normalize(subtract(points[index + 1], points[index])));
  const corners = points.filter((_, index) => index === 0 || index === points.length - 1 || turnAt(index) > STRAIGHT);
  return corners.slice(1).map((to, index) => ({ at: (t) => between(corners[index], to, t), steps: 1 }));
}

/** The index of the interval of these rising numbers that holds the value, or of the first or the last. */
const intervalOf = (ends: readonly number[], value: number): number => Math.min(lastAtOrBelow(ends, value), ends.length - 2);

/** Of second order, and never outside [0, 1]. */
function velocityOf({ at, steps }: Curve, t: number): Vector {
  const step = steps === 1 ? 0.5 : 1e-5;
  const middle = clamp(t, step, 1 - step);
  const [before, here, after] = [at(middle - step), at(middle), at(middle + step)];
  const bend = subtract(subtract(after, here), subtract(here, before));
  return scale(addScaled(scale(subtract(after, before), 0.5), bend, (t - middle) / step), 1 / step);
}

function reflected(vector: Vector, mirror: Vector): Vector {
  const square = dot(mirror, mirror);
  return square > 1e-28 * dot(vector, vector) ? addScaled(vector, mirror, (-2 * dot(vector, mirror)) / square) : vector;
}

/** The frame that follows from another by a step along this chord. */
function carried(from: Station, chord: Vector, point: Vector, tangent: Vector): Station {
  const turned = reflected(reflected(from.normal, chord), subtract(tangent, reflected(from.tangent, chord)));
  const normal = normalize(addScaled(turned, tangent, -dot(turned, tangent)));
  return { point, tangent, normal, binormal: cross(tangent, normal) };
}

const follow = (from: Station, point: Vector, tangent: Vector): Station =>
  carried(from, add(from.tangent, tangent), point, tangent);

interface Table {
  readonly curve: Curve;
  readonly lengths: readonly number[];
  readonly speeds: readonly number[];
  readonly stations: readonly Station[];
}

function tabulate(curve: Curve, start: number, before: Station | undefined): Table {
  const speedAt = (t: number): number => Math.hypot(...velocityOf(curve, t));
  const [lengths, speeds, stations]: [number[], number[], Station[]] = [[start], [], []];
  for (let step = 0, last = before; step <= curve.steps; step++) {
    const t = step / curve.steps;
    const [point, tangent] = [curve.at(t), normalize(velocityOf(curve, t))];
    const [normal, binormal] = frameAlong(tangent, point).axes;
    stations.push((last = last ? follow(last, point, tangent) : { point, tangent, normal, binormal }));
    speeds.push(speedAt(t));
    if (step > 0)
      lengths.push(lengths[step - 1] + (speeds[step - 1] + 4 * speedAt(t - 0.5 / curve.steps) + speeds[step]) / (6 * curve.steps));
  }
  return { curve, lengths, speeds, stations };
}

function stationAt({ curve, lengths, speeds, stations }: Table, s: number): Station {
  const step = intervalOf(lengths, s);
  const width = lengths[step + 1] - lengths[step];
  const u = clamp((s - lengths[step]) / width, 0, 1);
  const [first, second] = [step, step + 1].map((node) => Math.min(3, (width * curve.steps) / speeds[node]) - 1);
  const t = (step + u + u * (1 - u) * (first * (1 - u) - second * u)) / curve.steps;
  return follow(stations[step], curve.at(t), normalize(velocityOf(curve, t)));
}

export function centerlineOf(shape: FiberShape, files: ProjectFiles): Centerline {
  const { centerline: written, origin, radius } = shape;
  const points = written.kind === 'file' ? pointsInFile(written, files, origin) : written.kind === 'points' ? written.points : [];
  if (points.length > MOST_POINTS)
    refuse(origin, `This centreline has ${points.length} points, past the limit of ${MOST_POINTS}. Use fewer, with "smooth".`);
  const unplaced = written.kind === 'formula' ? [{ at: written.at, steps: 2048 }] : curvesThrough(points, written.smooth);
  const samplesOf = (curves: readonly Curve[]): Vector[] =>
    curves.flatMap(({ at, steps }) => range(steps + 1).map((step) => at(step / steps)));
  const motion = motionOf(shape, () => boxOf(samplesOf(unplaced)));
  const curves = unplaced.map(({ at, steps }) => ({ at: (t: number): Vector => move(motion, at(t)), steps }));
  const tables: Table[] = [];
  for (const curve of curves) tables.push(tabulate(curve, tables.at(-1)?.lengths.at(-1) ?? 0, tables.at(-1)?.stations.at(-1)));
  for (const { stations, lengths } of tables) {
    const isTight = (station: Station, step: number): boolean =>
      !Number.isFinite(station.normal[0]) ||
      (step > 0 && !(radius * distance(station.tangent, stations[step - 1].tangent) < 0.9 * (lengths[step] - lengths[step - 1])));
    const tight = stations.find(isTight);
    if (tight)
      refuse(
        origin,
        `Near ${placeInWords(tight.point)} the centreline stops, or bends more tightly than the fiber's radius allows. Ease it there, or make the fiber thinner.`,
      );
  }
  const corners = [0, ...tables.map(({ lengths }) => lengths.at(-1)!)];
  const [length, first, last] = [corners.at(-1)!, tables[0].stations[0], tables.at(-1)!.stations.at(-1)!];
  const isRing = closes(samplesOf(curves));
  // A ring's frame comes back turned. That turn is spread evenly along it.
  const back = isRing ? follow(last, first.point, first.tangent).normal : first.normal;
  const twist = -Math.atan2(dot(back, first.binormal), dot(back, first.normal)) / length;
  const at = (s: number, toward = s): Station => {
    const station = stationAt(tables[intervalOf(corners, toward)], s);
    const normal = addScaled(scale(station.normal, Math.cos(twist * s)), station.binormal, Math.sin(twist * s));
    return { ...station, normal, binormal: cross(station.tangent, normal) };
  };
  return { length, isRing, corners, at };
}

export function placeInWords(point: Vector): string {
  const least = 1e-9 * Math.hypot(...point);
  return `(${point.map((value) => (Math.abs(value) < least ? 0 : Number(value.toPrecision(4)))).join(', ')}) m`;
}
