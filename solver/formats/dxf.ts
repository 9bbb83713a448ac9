/** Reads the model space of a DXF drawing, text or binary, as strokes with their layers. Blocks are expanded. */
import type { Vector } from '../model/model.ts';
import { type Origin, refuse } from '../model/refusal.ts';
import { add, scale, subtract } from '../numerics/vector.ts';
import { arcOf, ellipseOf, lightPolylineOf, lineOf, polylineOf } from './dxf-entities.ts';
import { type Frame, objectFrame, project, type SpaceStroke, turn, vectorOf, within, WORLD } from './dxf-space.ts';
import { decodeName, type DxfRecord, isBinaryDxf, readRecords } from './dxf-records.ts';
import { splineOf } from './dxf-splines.ts';
import type { ImportedDrawing, LengthUnit, Stroke } from './imported.ts';

/** Strokes, control points and placed blocks, after expansion. */
export const DXF_ITEM_LIMIT = 500_000;
const NESTING_LIMIT = 64;

/** By $INSUNITS. */
const UNITS = new Map<number, LengthUnit>(
  (
    [
      [1, 'in', 0.0254], [2, 'ft', 0.3048], [3, 'mi', 1609.344], [4, 'mm', 1e-3], [5, 'cm', 1e-2], [6, 'm', 1], [7, 'km', 1e3],
      [8, 'uin', 2.54e-8], [9, 'mil', 2.54e-5], [10, 'yd', 0.9144], [11, 'angstrom', 1e-10], [12, 'nm', 1e-9], [13, 'um', 1e-6],
      [14, 'dm', 0.1], [15, 'dam', 10], [16, 'hm', 100], [21, 'US survey ft', 1200 / 3937],
    ] as const
  ).map(([code, symbol, metres]) => [code, { symbol, metres }]),
);

const CURVES = new Map<string, (record: DxfRecord, vertices: readonly DxfRecord[]) => SpaceStroke[]>([
  ['LINE', lineOf],
  ['ARC', arcOf],
  ['CIRCLE', arcOf],
  ['ELLIPSE', ellipseOf],
  ['LWPOLYLINE', lightPolylineOf],
  ['POLYLINE', polylineOf],
  ['SPLINE', splineOf],
]);
const SURFACES = new Set(['3DFACE', '3DSOLID', 'BODY', 'MESH', 'REGION', 'SURFACE', 'polygon mesh']);

interface Entity {
  readonly type: string;
  readonly record: DxfRecord;
  readonly vertices: DxfRecord[];
  strokes?: SpaceStroke[];
}

interface Block {
  readonly base: Vector;
  readonly entities: Entity[];
}

/** Blocks and layers are keyed by their names in capitals, as DXF ignores case. */
interface Contents {
  readonly entities: Entity[];
  readonly blocks: Map<string, Block>;
  readonly layers: Map<string, { readonly name: string; readonly hidden: boolean }>;
  unit: LengthUnit | undefined;
  nameOf(record: DxfRecord, code: number): string;
}

export function readDxf(bytes: Uint8Array, origin: Origin): ImportedDrawing {
  const contents = readContents(bytes, origin);
  let drawn = expand(contents, origin, false);
  if (drawn.strokes.length === 0 && drawn.hidden.size > 0) drawn = expand(contents, origin, true);
  const { strokes, ignored, hidden, missing, tilted } = drawn;
  const list = (types: readonly string[]): string => types.map((type) => `${ignored.get(type)} ${type}`).join(', ');
  const quoted = (names: Set<string>): string =>
    [...names]
      .sort()
      .map((name) => `"${name}"`)
      .join(', ');
  const types = [...ignored.keys()].sort();
  if (strokes.length === 0) {
    const cure = types.some((type) => SURFACES.has(type))
      ? 'Explode regions into lines and arcs, or export a 3D part as STEP or STL.'
      : 'Draw the outline there with lines, arcs, polylines or splines.';
    refuse(origin, `The DXF file has no curves in model space${types.length > 0 ? `, only ${list(types)}` : ''}. ${cure}`);
  }
  const [surfaces, notes] = [true, false].map((wanted) => types.filter((type) => SURFACES.has(type) === wanted));
  const doubts = [
    surfaces.length > 0 && `Left out ${list(surfaces)}: explode such surfaces into lines and arcs to use them.`,
    hidden.size > 0 && `Left out the layers that are frozen or switched off: ${quoted(hidden)}.`,
    missing.size > 0 && `Left out blocks that the file places but does not hold: ${quoted(missing)}.`,
    tilted > 0 && `Flattened ${tilted} of the strokes, which were not level, onto the xy plane.`,
  ].filter((sentence) => sentence !== false);
  const repairs = [...(notes.length > 0 ? [`Ignored what is not an outline: ${list(notes)}.`] : []), ...doubts];
  return { kind: 'drawing', format: isBinaryDxf(bytes) ? 'dxf (binary)' : 'dxf', unit: contents.unit, repairs, doubts, strokes };
}

function readContents(bytes: Uint8Array, origin: Origin): Contents {
  let codePage = '';
  const names = new Map<string, string>();
  const nameOf = (record: DxfRecord, code: number): string => {
    const stored = record.text(code) || '0';
    if (!names.has(stored)) names.set(stored, decodeName(stored, codePage));
    return names.get(stored)!;
  };
  const contents: Contents = { entities: [], blocks: new Map(), layers: new Map(), unit: undefined, nameOf };
  let target: Entity[] | undefined;
  let [section, complete] = ['', false];
  for (const record of readRecords(bytes, origin)) {
    const { type, pairs } = record;
    if (type === 'SECTION') {
      section = record.text(2)?.toUpperCase() ?? '';
      target = section === 'ENTITIES' ? contents.entities : undefined;
      pairs.slice(1).forEach((pair, index) => {
        const variable = String(pairs[index][1]).toUpperCase();
        if (variable === '$INSUNITS') contents.unit = UNITS.get(record.numberOf(pair));
        if (variable === '$DWGCODEPAGE') codePage = String(pair[1]);
      });
    } else if (type === 'ENDSEC' || type === 'ENDBLK') {
      complete ||= section === 'ENTITIES';
      target = undefined;
    } else if (type === 'LAYER' && section === 'TABLES') {
      const name = nameOf(record, 2);
      contents.layers.set(name.toUpperCase(), { name, hidden: (record.number(70, 0) & 1) > 0 || record.number(62, 7) < 0 });
    } else if (type === 'BLOCK') {
      target = [];
      // An external reference has flag 4, and its entities are in another file.
      if (!(record.number(70, 0) & 4))
        contents.blocks.set(nameOf(record, 2).toUpperCase(), { base: vectorOf(record, 10, 0), entities: target });
    } else if (type === 'VERTEX') target?.at(-1)?.vertices.push(record);
    else if (type !== 'SEQEND') {
      target?.push({
        type: type === 'POLYLINE' && record.number(70, 0) & (16 | 64) ? 'polygon mesh' : type,
        record,
        vertices: [],
      });
    }
  }
  if (!complete)
    refuse(origin, 'The DXF file ends before its ENTITIES section does, so it is cut short. Copy or export it again.');
  return contents;
}

interface Expansion {
  readonly strokes: { stroke: Stroke; group: string }[];
  readonly ignored: Map<string, number>;
  readonly hidden: Set<string>;
  readonly missing: Set<string>;
  tilted: number;
}

function expand({ entities, blocks, layers, nameOf }: Contents, origin: Origin, showHidden: boolean): Expansion {
  const result: Expansion = { strokes: [], ignored: new Map(), hidden: new Set(), missing: new Set(), tilted: 0 };
  let items = 0;
  const count = (more: number): void => {
    items += more;
    if (items <= DXF_ITEM_LIMIT) return;
    const limit = `the limit of ${DXF_ITEM_LIMIT} strokes, control points and placed blocks`;
    refuse(origin, `With its blocks expanded, the DXF file passes ${limit}. Export only the outlines that the model needs.`);
  };
  const draw = (list: readonly Entity[], frame: Frame, inherited: string, open: readonly Block[]): void => {
    for (const entity of list) {
      const { type, record } = entity;
      count(0.1);
      if (record.number(60, 0) === 1 || (open.length === 0 && record.number(67, 0) === 1)) continue;
      const own = nameOf(record, 8);
      const name = own === '0' ? inherited : own;
      if (!layers.has(name.toUpperCase())) layers.set(name.toUpperCase(), { name, hidden: false });
      const layer = layers.get(name.toUpperCase())!;
      const read = CURVES.get(type);
      if (type === 'INSERT') {
        const block = blocks.get(nameOf(record, 2).toUpperCase());
        if (!block) result.missing.add(nameOf(record, 2));
        else if (open.includes(block)) record.refuse(`places the block "${nameOf(record, 2)}" inside itself`);
        else if (open.length >= NESTING_LIMIT) record.refuse(`is nested past the limit of ${NESTING_LIMIT} blocks`);
        else if (layer.hidden && !showHidden && layer.name !== '0') result.hidden.add(layer.name);
        else
          for (const copy of copiesOf(record, block.base, count))
            draw(block.entities, within(frame, copy), layer.name, [...open, block]);
      } else if (!read) result.ignored.set(type, (result.ignored.get(type) ?? 0) + 1);
      else if (layer.hidden && !showHidden) result.hidden.add(layer.name);
      else {
        for (const drawn of (entity.strokes ??= read(record, entity.vertices))) {
          count(drawn.type === 'spline' ? drawn.controlPoints.length : 0.9);
          const { stroke, slope } = project(drawn, frame);
          if (stroke) result.strokes.push({ stroke, group: layer.name });
          if (slope > 1e-6) result.tilted++;
        }
      }
    }
  };
  draw(entities, WORLD, '0', []);
  return result;
}

/** The frames of an INSERT's array. Its spacing turns with the block, but is not scaled. */
function copiesOf(record: DxfRecord, base: Vector, count: (more: number) => void): Frame[] {
  const [columns, rows] = [70, 71].map((code) => Math.max(1, Math.floor(record.number(code, 1))));
  count(columns * rows);
  const angle = (record.number(50, 0) * Math.PI) / 180;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)].map((value) => (Math.abs(value) < 1e-15 ? 0 : value));
  const turned: Frame = {
    origin: vectorOf(record, 10, 0),
    axes: [
      [cos, sin, 0],
      [-sin, cos, 0],
      [0, 0, 1],
    ],
  };
  const axes = turned.axes.map((axis, index) => scale(axis, record.number(41 + index, 1) || 1));
  const corner = subtract(turned.origin, turn({ ...turned, axes }, base));
  const [frame, across, up] = [objectFrame(record), record.number(44, 0), record.number(45, 0)];
  return Array.from({ length: columns * rows }, (_, index) =>
    within(frame, { origin: add(corner, turn(turned, [(index % columns) * across, Math.floor(index / columns) * up, 0])), axes }),
  );
}
