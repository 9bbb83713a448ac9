/** The tables of a .brep file (versions 1 to 3) as they are stored: shapes that refer to each other, each in its own frame. */
import type { Vector } from '../model/model.ts';
import { add, addScaled, cross, dot, scale, subtract, ZERO } from '../numerics/vector.ts';
import { type Curve, readCurve, readSurface, type Surface, Words } from './brep-geometry.ts';

/** An affine map: the images of the three axes, then that of the origin. */
export type Location = readonly [Vector, Vector, Vector, Vector];

export const IDENTITY: Location = [[1, 0, 0], [0, 1, 0], [0, 0, 1], ZERO];

export const turnBy = ([x, y, z]: Location, vector: Vector): Vector =>
  addScaled(addScaled(scale(x, vector[0]), y, vector[1]), z, vector[2]);
export const moveBy = (location: Location, point: Vector): Vector => add(turnBy(location, point), location[3]);

export function compose(outer: Location, inner: Location): Location {
  if (outer === IDENTITY || inner === IDENTITY) return outer === IDENTITY ? inner : outer;
  return [turnBy(outer, inner[0]), turnBy(outer, inner[1]), turnBy(outer, inner[2]), moveBy(outer, inner[3])];
}

function fromRows(rows: readonly Vector[], shift: Vector): Location {
  const column = (axis: number): Vector => [rows[0][axis], rows[1][axis], rows[2][axis]];
  return [column(0), column(1), column(2), shift];
}

export function invert([x, y, z, shift]: Location): Location {
  const rows = [cross(y, z), cross(z, x), cross(x, y)].map((row) => scale(row, 1 / dot(x, cross(y, z))));
  return fromRows(rows, subtract(ZERO, turnBy(fromRows(rows, ZERO), shift)));
}

export interface Reference {
  /** Forward, reversed, internal or external. */
  readonly orientation: string;
  readonly shape: ShapeRecord;
  readonly location: Location;
}

export interface CurveRecord {
  /** One curve, or for a seam those of its forward and its reversed use. */
  readonly curves: readonly Curve[];
  /** Undefined for the curve in space. */
  readonly surface: Surface | undefined;
  readonly location: Location;
  readonly first: number;
  readonly last: number;
}

type ShapeData =
  | { readonly kind: 'vertex'; readonly tolerance: number; readonly point: Vector }
  | { readonly kind: 'edge'; readonly tolerance: number; readonly degenerate: boolean; readonly records: readonly CurveRecord[] }
  | { readonly kind: 'face'; readonly tolerance: number; readonly surface: Surface; readonly location: Location }
  | { readonly kind: 'solid' | 'collection' };

export type ShapeRecord = ShapeData & { readonly children: readonly Reference[] };

interface Tables {
  readonly version: number;
  /** With the identity at index 0. */
  readonly locations: readonly Location[];
  readonly planeCurves: readonly Curve[];
  readonly curves: readonly Curve[];
  readonly surfaces: readonly Surface[];
}

function readLocation(words: Words, before: readonly Location[]): Location {
  if (words.number() === 1) {
    const rows = [0, 1, 2].map(() => ({ row: words.vector(), shift: words.number() }));
    return fromRows(
      rows.map(({ row }) => row),
      [rows[0].shift, rows[1].shift, rows[2].shift],
    );
  }
  let location = IDENTITY;
  for (let index = words.number(); index !== 0; index = words.number()) {
    const power = words.number();
    const factor = power < 0 ? invert(before[index - 1]) : before[index - 1];
    for (let count = Math.abs(power); count > 0; count--) location = compose(factor, location);
  }
  return location;
}

function readEdge(words: Words, tables: Tables): ShapeData {
  const [tolerance, , , degenerate] = words.numbers(4);
  const records: CurveRecord[] = [];
  for (let kind = words.number(); kind !== 0; kind = words.number()) {
    if (kind === 4) words.next();
    if (kind >= 4) {
      // Continuity across the edge, and polygons.
      words.numbers([4, 2, 3, 4][kind - 4]);
      continue;
    }
    // A seam's second index has its continuity attached, as in "3CN"; reading a number ignores that.
    const curves = words.numbers(kind === 3 ? 2 : 1).map((index) => (kind === 1 ? tables.curves : tables.planeCurves)[index - 1]);
    const surface = kind === 1 ? undefined : tables.surfaces[words.number() - 1];
    records.push({ curves, surface, location: tables.locations[words.number()], first: words.number(), last: words.number() });
    if (kind !== 1 && tables.version === 2) words.numbers(4);
  }
  return { kind: 'edge', tolerance, degenerate: degenerate === 1, records };
}

function readShapeData(words: Words, tables: Tables): ShapeData {
  const kind = words.next();
  if (kind === 'Ve') return { kind: 'vertex', tolerance: words.number(), point: words.vector() };
  if (kind === 'Ed') return readEdge(words, tables);
  if (kind !== 'Fa') return { kind: kind === 'So' ? 'solid' : 'collection' };
  const [, tolerance, surface, location] = words.numbers(4);
  return { kind: 'face', tolerance, surface: tables.surfaces[surface - 1], location: tables.locations[location] };
}

/** The file's top shape. */
export function readBrepRecords(text: string): Reference {
  const words = new Words(text);
  const tables: Tables = {
    version: Number(/CASCADE Topology V(\d)/.exec(text)?.[1]),
    locations: [IDENTITY, ...words.section<Location>('Locations', (before) => readLocation(words, before))],
    planeCurves: words.section('Curve2ds', () => readCurve(words, 2)),
    curves: words.section('Curves', () => readCurve(words, 3)),
    surfaces: words.section('Surfaces', () => readSurface(words)),
  };
  const total = Number(/^TShapes (\d+)/m.exec(text)?.[1]);
  // Shapes are numbered backward from the last.
  const reference = (word: string, shapes: readonly ShapeRecord[]): Reference => ({
    orientation: word[0],
    shape: shapes[total - Number(word.slice(1))],
    location: tables.locations[words.number()],
  });
  const shapes = words.section<ShapeRecord>('TShapes', (before) => {
    const data = readShapeData(words, tables);
    while (!/^[01]{7}$/.test(words.next()));
    const children: Reference[] = [];
    for (let word = words.next(); word !== '*'; word = words.next()) children.push(reference(word, before));
    return { ...data, children };
  });
  return reference(words.next(), shapes);
}
