/** A run as a project keeps it: its panels and the densities of all its steps, from which the field follows at any point and time. */
import type { TransientStudy } from '../../../model/transient.ts';
import { range } from '../../../numerics/arrays.ts';
import type { LevelReader, Saved } from '../common/level.ts';
import { dealer, joined } from '../common/packing.ts';
import type { Reopened } from '../common/stored.ts';
import { FreeField } from '../plane/free-field.ts';
import { Path } from '../plane/path.ts';
import { posePlane } from '../plane/problem.ts';
import { planeReader, type RegionReader } from '../plane/reader.ts';
import { packedStarts, type Start, unpackedStarts } from '../plane/start.ts';
import { pointInView } from '../plane/view.ts';
import { Instant } from './field.ts';
import type { Span } from './history.ts';
import type { Side } from './layers.ts';
import { originOf } from './panels.ts';
import { mediumOf, type Scheme } from './scheme.ts';

interface KeptSide extends Omit<Side, 'path' | 'law'> {
  /** An index into `motions`, and the count and the length of the path's frames. */
  readonly motion: number;
  readonly frames: readonly [number, number];
}

interface Header {
  readonly layout: 1;
  readonly order: number;
  readonly exponents: readonly number[];
  readonly clearance: number;
  readonly origin: readonly [number, number];
  readonly motions: readonly (readonly number[])[];
  readonly sides: readonly (readonly KeptSide[])[];
}

/** `spans` are those of each zone, not merged. */
export function savedOf(
  { zones, order, plane }: Scheme,
  starts: readonly Start[],
  spans: readonly (readonly Span[])[],
): () => Saved {
  return () => {
    const motions = [...new Set(zones.flatMap(({ sides }) => sides.map(({ path }) => path.stops)))];
    const kept = ({ path, sign, face, corners }: Side): KeptSide => ({
      sign,
      face,
      corners,
      motion: motions.indexOf(path.stops),
      frames: [path.frames.length, path.frames[0].length],
    });
    const header: Header = {
      layout: 1,
      order,
      exponents: zones.map(({ medium }) => medium.layers.exponent),
      clearance: Math.min(plane.clearance(), plane.size),
      origin: originOf(plane),
      motions,
      sides: zones.map(({ sides }) => sides.map(kept)),
    };
    const arrays = zones.flatMap(({ sides, index }) => [
      [`paths${index}`, joined(sides.flatMap(({ path }) => path.frames))],
      [`densities${index}`, joined(spans[index].map(({ rows }) => rows))],
    ]);
    const steps = Float64Array.from(spans[0].flatMap(({ origin, from, to, count }) => [origin, from, to, count]));
    return {
      header: JSON.parse(JSON.stringify(header)),
      arrays: { ...packedStarts(starts), ...Object.fromEntries(arrays), steps },
    };
  };
}

export function readerOf({ header: given, arrays }: Saved, { study, meshed }: Reopened<TransientStudy>): LevelReader {
  const header = given as Header;
  const plane = posePlane(meshed(), study);
  const laws = new Map(plane.walls.map(({ face, law }) => [face, law]));
  const starts = unpackedStarts(arrays);
  const open = (region: number): RegionReader => {
    const [frames, densities, steps] = [`paths${region}`, `densities${region}`, 'steps'].map((name) => dealer(arrays[name]));
    const sides = header.sides[region].map(({ motion, frames: [count, length], ...side }) => ({
      ...side,
      law: laws.get(side.face!),
      path: new Path(
        range(count).map(() => frames(length)),
        header.motions[motion],
      ),
    }));
    const free = new FreeField(plane, region, starts[region], Math.min(1e-4, study.tolerance / 10));
    const medium = {
      ...mediumOf(plane, region, sides, free, { ...header, exponent: header.exponents[region] }),
      origin: pointInView(plane.regions[region].isotropy, header.origin),
    };
    const spans = range(arrays.steps.length / 4).map((): Span => {
      const [origin, from, to, count] = steps(4);
      return { origin, from, to, count, rows: densities(count * medium.layers.size) };
    });
    return (points, t) => new Instant(medium, spans, t).read(points);
  };
  return planeReader(plane, open);
}
