/** A run as a project keeps it: each region's panels, the splines on them, and the density's coefficients block by block. */
import type { TransientStudy } from '../../../model/transient.ts';
import { range } from '../../../numerics/arrays.ts';
import type { LevelReader, Saved } from '../common/level.ts';
import { dealer } from '../common/packing.ts';
import type { Reopened } from '../common/stored.ts';
import { FreeField } from '../plane/free-field.ts';
import { Path } from '../plane/path.ts';
import { posePlane } from '../plane/problem.ts';
import { planeReader, type RegionReader } from '../plane/reader.ts';
import { packedStarts, unpackedStarts } from '../plane/start.ts';
import { mediumOf } from '../potentials/scheme.ts';
import { gaugeAt, Past } from './field.ts';
import { stacked } from './layered.ts';
import type { Scheme } from './zones.ts';

interface Header {
  readonly layout: 1;
  readonly order: number;
  readonly exponent: number;
  readonly accuracy: number;
  readonly clearance: number;
  readonly origin: readonly [number, number];
  /** For each region, its number of splines and of panels. */
  readonly counts: readonly (readonly [number, number])[];
}

export function savedOf({ zones, layout, exponent, accuracy, plane, starts }: Scheme, pasts: readonly Past[]): () => Saved {
  const [spaces, { origin }] = [zones.map(({ space }) => space), zones[0].medium];
  const counts = spaces.map(({ size, sides }) => [size, sides.length] as const);
  const clearance = Math.min(plane.clearance(), plane.size);
  const header: Header = { layout: 1, order: layout.order, exponent, accuracy, clearance, origin, counts };
  return saverOf(header, spaces, starts, pasts);
}

/** Apart from `savedOf`, so that it does not hold on to the tables. */
function saverOf(
  header: Header,
  spaces: readonly Scheme['zones'][number]['space'][],
  starts: Scheme['starts'],
  pasts: readonly Past[],
): () => Saved {
  return () => {
    const arrays = spaces.flatMap(({ sides, numbers, shapes }, index) => [
      [
        `panels${index}`,
        Float64Array.from(
          sides.flatMap(({ face, corners, path: { frames } }) => [face!, ...corners, frames[0].length, ...frames[0]]),
        ),
      ],
      [`numbers${index}`, numbers],
      [`shapes${index}`, shapes],
      [`densities${index}`, stacked(pasts[index].spans)],
    ]);
    const blocks = Float64Array.from(pasts[0].spans.flatMap(({ origin, from, to, count }) => [origin, from, to, count]));
    return { header, arrays: { ...packedStarts(starts), ...Object.fromEntries(arrays), blocks } };
  };
}

export function readerOf({ header: given, arrays }: Saved, { study, meshed }: Reopened<TransientStudy>): LevelReader {
  const header = given as Header;
  const plane = posePlane(meshed(), study);
  const [laws, starts] = [new Map(plane.walls.map(({ face, law }) => [face, law])), unpackedStarts(arrays)];
  const open = (region: number): RegionReader => {
    const [panels, densities, blocks] = [`panels${region}`, `densities${region}`, 'blocks'].map((name) => dealer(arrays[name]));
    const [size, panelCount] = header.counts[region];
    const sides = range(panelCount).map(() => {
      const [face, first, last, length] = panels(4);
      return { face, sign: 1, corners: [first, last], law: laws.get(face), path: new Path([panels(length)]) };
    });
    const basis = {
      order: header.order,
      size,
      sides,
      numbers: arrays[`numbers${region}`] as Int32Array,
      shapes: arrays[`shapes${region}`] as Float64Array,
    };
    const medium = {
      ...mediumOf(plane, region, sides, new FreeField(plane, region, starts[region], header.accuracy), header),
      origin: header.origin,
    };
    const past = new Past(header.exponent);
    for (const _ of range(arrays.blocks.length / 4)) {
      const [origin, from, to, count] = blocks(4);
      past.add({ origin, from, to, count, rows: densities(count * size) });
    }
    return (points, t) => gaugeAt(basis, medium, plane.regions[region].conductivity, points)(past.until(t), t);
  };
  return planeReader(plane, open);
}
