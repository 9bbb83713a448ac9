/** Recognises a plane region from the edges of its boundary. */
import { moveBack, type Motion } from '../../../../geometry/placement.ts';
import { formatNumber, formatPoint } from '../../../../model/format.ts';
import type { Vector } from '../../../../model/model.ts';
import { refuse, type Origin } from '../../../../model/refusal.ts';
import { bestOf, clamp, entryOf, largestOf, range } from '../../../../numerics/arrays.ts';
import { circumcenter, cross, distance, dot, normalize, subtract, ZERO } from '../../../../numerics/vector.ts';
import { inverted } from '../grids/grading.ts';
import type { Block, Core, Ring, Side } from './domain.ts';
import { cornersOf, outlineOf, Path, reversed, rounded, sidesOf, type Loop, type Outline, type Piece } from './outline.ts';

/** Between two vertices of a mesh, in either direction. */
export interface Edge {
  readonly ends: readonly number[];
  readonly piece: Piece;
  readonly origin: Origin;
}

export interface Setting {
  readonly dimension: number;
  readonly cornerRadius: number | undefined;
  /** Of a background: the block that stands for it. */
  readonly open?: Block;
  /** The point of the model that a point of the region stands for. */
  inSpace(point: Vector): Vector;
  /** Of the side through these points of the region. */
  sideOf(points: readonly Vector[]): Side;
}

const nameOf = ({ inSpace, dimension }: Setting, point: Vector): string => formatPoint(inSpace(point), dimension as 2 | 3);

function loopsOf(edges: readonly Edge[], setting: Setting): Loop[] {
  const byVertex = new Map<number, Edge[]>();
  for (const edge of edges) for (const end of edge.ends) entryOf(byVertex, end, () => []).push(edge);
  for (const [vertex, met] of byVertex) {
    const { piece, ends, origin } = met.at(-1)!;
    if (met.length !== 2)
      refuse(
        origin,
        `Boundaries touch at ${nameOf(setting, piece(ends.indexOf(vertex)))}, where waves cannot be gridded. Move them apart.`,
      );
  }
  const left = new Set(edges);
  return edges.flatMap((first) => {
    const pieces: Piece[] = [];
    for (let [edge, vertex] = [first, first.ends[0]]; left.delete(edge);) {
      const [current, isForward] = [edge, edge.ends[0] === vertex];
      pieces.push(isForward ? edge.piece : reversed([edge.piece])[0]);
      vertex = edge.ends[Number(isForward)];
      edge = byVertex.get(vertex)!.find((other) => other !== current) ?? current;
    }
    return pieces.length > 0 ? [{ pieces, origin: first.origin }] : [];
  });
}

function smoothed({ pieces, origin }: Loop, setting: Setting): Outline {
  const [corners, { cornerRadius }] = [cornersOf(pieces), setting];
  if (corners.length === 0) return outlineOf({ pieces, origin });
  if (cornerRadius === undefined) {
    const { piece, turn } = corners.find((corner) => corner.turn < 0) ?? corners[0];
    const place = nameOf(setting, pieces[piece](0));
    const cause =
      turn < 0
        ? `There is a re-entrant corner at ${place}, where waves cannot be gridded. A hole must be smooth, and clear of the sides and of other holes.`
        : `There is a corner at ${place}. Waves are gridded with corners only in a rectangle or a height-map.`;
    refuse(origin, `${cause} Give the study a "cornerRadius" to round it, or draw a smooth outline.`);
  }
  const round = rounded(pieces, cornerRadius);
  if ('corner' in round) {
    const cause = `The corner at ${nameOf(setting, round.corner)} has no room for a "cornerRadius" of ${formatNumber(cornerRadius)} m.`;
    refuse(origin, `${cause} Give a smaller one.`);
  }
  return outlineOf({ pieces: round, origin });
}

const chordOf = (side: Path): Vector => subtract(side.samples.at(-1)!, side.samples[0]);
const isStraight = (side: Path): boolean =>
  side.samples.every((point) => Math.abs(cross(chordOf(side), subtract(point, side.samples[0]))[2]) < 1e-7 * side.length ** 2);

/** A top that is steeper than this is no height-map. */
const STEEPEST = 6;

/** Three straight sides at right angles, and a fourth that is a height above the middle one. */
function blockOf({ pieces }: Loop, setting: Setting): Block | undefined {
  const sides = sidesOf(pieces);
  if (sides.length !== 4) return undefined;
  const directions = sides.map((side) => normalize(chordOf(side)));
  const isUpright = (side: number, base: number): boolean =>
    isStraight(sides[side % 4]) && Math.abs(dot(directions[side % 4], directions[base])) < 1e-7;
  const bases = range(4).filter((base) => isStraight(sides[base]) && isUpright(base + 1, base) && isUpright(base + 3, base));
  if (bases.length === 0) return undefined;
  const base = bestOf(bases, (each) => directions[each][0]);
  const [[x, y], [bottom, right, roof, left]] = [directions[base], range(4).map((turn) => sides[(base + turn) % 4])];
  const frame: Motion = {
    axes: [
      [x, y, 0],
      [-y, x, 0],
      [0, 0, 1],
    ],
    offset: bottom.samples[0],
  };
  const ridge = roof.samples.map((point) => moveBack(frame, point));
  const isHeight = ridge.every(
    ([at, height], index) =>
      height > 0 && (index === 0 || STEEPEST * (ridge[index - 1][0] - at) > Math.abs(height - ridge[index - 1][1])),
  );
  if (!isHeight) return undefined;
  const max: Vector = [distance(bottom.samples[0], right.samples[0]), largestOf(ridge, (point) => point[1]), 0];
  const top = (at: number): number => {
    const past = ridge.findIndex(([along]) => along <= at);
    const piece = past < 0 ? ridge.length - 1 : Math.max(1, past);
    const pointOn = (position: number): Vector => moveBack(frame, roof.at(position));
    return pointOn(
      inverted((position) => -pointOn(position)[0], -clamp(at, 0, max[0]), roof.positions[piece - 1], roof.positions[piece]),
    )[1];
  };
  const [low, high, start, end] = [bottom, roof, left, right].map((side) =>
    setting.sideOf(range(9).map((part) => side.at((side.length * (part + 0.5)) / 9))),
  );
  if (bases.length === 4)
    return {
      frame,
      min: ZERO,
      max,
      sides: [
        [start, end],
        [low, high],
      ],
    };
  return {
    frame,
    min: ZERO,
    max,
    top,
    sides: [
      [start, end],
      [low, high === 'held' ? high : 'free'],
    ],
  };
}

function ringOf(rim: Outline, hole: Outline, setting: Setting): Ring | undefined {
  const [a, b, c] = [0, 1, 2].map((third) => rim.at((rim.positions.at(-1)! * third) / 3));
  const center = circumcenter(a, b, c);
  const [inner, outer] = [hole, rim].map(({ samples }) => distance(samples[0], center));
  const isCircle = ({ samples }: Outline, radius: number): boolean =>
    samples.every((point) => Math.abs(distance(point, center) / radius - 1) < 1e-7);
  if (!isCircle(hole, inner) || !isCircle(rim, outer) || inner < outer / 4) return undefined;
  const sides = [hole, rim].map(({ samples }) => setting.sideOf(samples.filter((_, index) => index % 50 === 7)));
  return { center, radii: [inner, outer], sides: sides.map((side) => (side === 'held' ? side : 'free')) };
}

/** The region must be connected. */
export function sectionOf(edges: readonly Edge[], setting: Setting): Core {
  const loops = loopsOf(edges, setting).map((loop) => ({ ...loop, area: new Path(loop.pieces).area }));
  const outer = setting.open || loops.length === 0 ? undefined : bestOf(loops, ({ area }) => Math.abs(area));
  const turned = (loop: (typeof loops)[number]): Loop =>
    loop.area > 0 === (loop === outer) ? loop : { ...loop, pieces: reversed(loop.pieces) };
  const holes = loops.filter((loop) => loop !== outer).map((loop) => smoothed(turned(loop), setting));
  const block = outer ? blockOf(turned(outer), setting) : setting.open;
  if (block) return { dimension: 2, block, holes, cavities: [] };
  const rim = smoothed(turned(outer!), setting);
  const ring = holes.length === 1 ? ringOf(rim, holes[0], setting) : undefined;
  return ring ? { dimension: 2, ring, holes: [], cavities: [] } : { dimension: 2, rim, holes, cavities: [] };
}
