/** A solution on one mesh as a project keeps it, and its reader. */
import { entryOf, range } from '../../../numerics/arrays.ts';
import { withThreads } from '../../../numerics/threads.ts';
import type { TransientStudy } from '../../../model/transient.ts';
import type { Point } from '../../../geometry/planar/plane.ts';
import type { LevelReader, Saved } from '../common/level.ts';
import type { Reopened } from '../common/stored.ts';
import { FreeField } from '../plane/free-field.ts';
import { posePlane } from '../plane/problem.ts';
import { locatorOf } from '../plane/reader.ts';
import { packedStarts, unpackedStarts } from '../plane/start.ts';
import { curveOf } from './curve.ts';
import type { Traces } from './layers.ts';
import type { Element } from './mesh.ts';
import type { Posed } from './outputs.ts';
import { Picture, type Place } from './picture.ts';
import type { Medium, Outline, WallShape } from './problem.ts';
import { inEngine, Readings } from './readings.ts';

interface Header {
  readonly walls: readonly (Omit<WallShape, 'curve'> & { readonly powers: readonly number[] })[];
  readonly regions: readonly Medium[];
  readonly lines: readonly number[];
  readonly breaks: readonly number[];
  readonly depth: number;
  readonly origin: Point;
  readonly size: number;
  readonly accuracy: number;
  readonly isFlat: boolean;
}

const ELEMENT_SIZE = 7;
const sharedStarts = new WeakMap<Posed, Saved['arrays']>();

export function savedOf(posed: Posed, { mesh, values, slopes }: Traces, isFlat: boolean): Saved {
  const { walls, regions, lines, breaks, depth, origin, size } = posed.drawn;
  const shapes = walls.map(({ curve, ...wall }) => ({ ...wall, powers: [...curve.path.powersAt(0)] }));
  const header: Header = {
    walls: shapes,
    regions,
    lines,
    breaks: [...breaks],
    depth,
    origin,
    size,
    accuracy: posed.accuracy,
    isFlat,
  };
  const elements = mesh.flatMap(({ wall, from, to, start, end, length, timeLevel }) => [
    wall,
    from,
    to,
    start,
    end,
    length,
    timeLevel,
  ]);
  const starts = entryOf(sharedStarts, posed, () => packedStarts(posed.starts));
  return { header, arrays: { ...starts, elements: Float64Array.from(elements), values, slopes } };
}

/** Up to this many points are read as closely as probes are. */
const FEW_POINTS = 16;
/** A point of a picture may lie this far outside its region. */
const STRAY = 0.01;

export function meshOfSaved({ header, arrays }: Saved): { walls: WallShape[]; mesh: Element[]; size: number } {
  const { walls, size } = header as Header;
  const mesh = range(arrays.elements.length / ELEMENT_SIZE).map((index) => {
    const [wall, from, to, start, end, length, timeLevel] = arrays.elements.subarray(ELEMENT_SIZE * index);
    return { wall, from, to, start, end, length, timeLevel };
  });
  return { walls: walls.map(({ powers, ...wall }) => ({ ...wall, curve: curveOf(Float64Array.from(powers)) })), mesh, size };
}

export function readerOf({ header, arrays }: Saved, context: Reopened<TransientStudy>): LevelReader {
  const { regions, lines, breaks, depth, origin, accuracy, isFlat } = header as Header;
  const { walls, mesh, size } = meshOfSaved({ header, arrays });
  const outline: Outline = { walls, regions, lines, breaks: new Set(breaks), depth };
  const plane = posePlane(context.meshed(), context.study);
  const free = unpackedStarts(arrays).map((start, region) => new FreeField(plane, region, start, accuracy));
  const setting = { origin, size, free };
  const readings = new Readings(
    outline,
    setting,
    { mesh, values: arrays.values as Float64Array, slopes: arrays.slopes as Float64Array },
    isFlat,
  );
  const picture = new Picture(readings);
  const placesOf = (points: Float64Array, own: Int32Array): Place[] =>
    Array.from(own, (region, index) => {
      const point = inEngine(setting, points[3 * index], points[3 * index + 1]);
      return { point, region, contact: readings.contactNear(point, region, STRAY) };
    });
  const packed = (rows: readonly number[][]): Float64Array => Float64Array.from(rows.flatMap((row) => [...row, 0]));
  return {
    ...locatorOf(plane),
    read(points, own, t): Float64Array {
      const places = placesOf(points, own);
      if (places.length > FEW_POINTS) return packed(picture.read(places, t));
      const spots = places.map(({ point, region, contact }) => readings.spotAt(point, region, contact, true));
      return packed(spots.map((spot) => readings.read(spot, t)));
    },
    sample: async (points, own, t, run) =>
      packed(await withThreads(run, (threads) => picture.sample(placesOf(points, own), t, threads))),
  };
}
