/** Cylinders and discs on one axis cut each other on the grid of their radii and heights, which is then revolved. */
import type { PlanePoint } from '../../formats/imported.ts';
import { subtract } from '../../numerics/vector.ts';
import { frameAlong, move, moveBack, type Motion } from '../placement.ts';
import { groupByIndex } from './edges.ts';
import { Levels } from './levels.ts';
import { faceKey, type Contact, type Ownership } from './ownership.ts';
import type { Part } from './parts.ts';
import type { OwnedFace, OwnedSurface } from './regions.ts';
import { revolved, type Meridian } from './revolve.ts';
import { mapped } from './surface.ts';

/** A step of the grid, outward (its normal points down) or upward (its normal points out). Nodes are [radius, height]. */
interface Step {
  readonly from: readonly [number, number];
  readonly upward: boolean;
  readonly contacts: Contact[];
}

const frameOf = ({ axis }: Part): Motion => frameAlong(subtract(axis![1], axis![0]), axis![0]);

export function areCoaxial(parts: readonly Part[], tolerance: number): boolean {
  if (!parts.every(({ shape }) => shape.type === 'cylinder' || shape.type === 'disc')) return false;
  const frame = frameOf(parts[0]);
  return parts.every(({ axis }) => axis!.every((point) => Math.hypot(...moveBack(frame, point).slice(0, 2)) <= tolerance));
}

/** Undefined if the parts are not of that kind. */
export function meshCoaxial(parts: readonly Part[], ownership: Ownership): OwnedSurface | undefined {
  const tolerance = parts.reduce((most, part) => Math.max(most, part.tolerance), 0);
  if (!areCoaxial(parts, tolerance)) return undefined;
  const frame = frameOf(parts[0]);
  const ends = parts.map(({ axis }) => axis!.map((point) => moveBack(frame, point)));
  const radiusOf = ({ shape }: Part): number => ('radius' in shape ? shape.radius : 0);
  const heightsOf = ends.map((own, index) => own.slice(0, parts[index].sheet ? 1 : 2).map(([, , z]) => z).sort((a, b) => a - b));
  const radii = new Levels([0, ...parts.map(radiusOf)], tolerance);
  const heights = new Levels(heightsOf.flat(), tolerance);

  const steps = new Map<string, Step>();
  const cover = (from: Step['from'], upward: boolean, part: Part, aligned: boolean): void => {
    const step = steps.get(`${from} ${upward}`) ?? { from, upward, contacts: [] };
    steps.set(`${from} ${upward}`, step);
    step.contacts.push({ part, aligned, groups: [] });
  };
  parts.forEach((part, index) => {
    const outer = radii.nearest(radiusOf(part));
    const levels = heightsOf[index].map((z) => heights.nearest(z));
    levels.forEach((level, top) => {
      for (let ring = 0; ring < outer; ring++) cover([ring, level], false, part, !top);
    });
    for (let level = levels[0]; level < levels.at(-1)!; level++) cover([outer, level], true, part, true);
  });

  const pointOf = ([ring, level]: Step['from']): PlanePoint => [radii.values[ring], heights.values[level]];
  const kept = [...steps.values()].flatMap(({ from: node, upward, contacts }) => {
    const [from, to] = [pointOf(node), pointOf(upward ? [node[0], node[1] + 1] : [node[0] + 1, node[1]])];
    const face = ownership.faceAt(move(frame, [(from[0] + to[0]) / 2, 0, (from[1] + to[1]) / 2]), contacts);
    return ownership.keeps(face) ? [{ from, to, face, key: `${upward} ${faceKey(face)}` }] : [];
  });
  // Steps that run on alike, with nothing else at the node between them, are one meridian and one face.
  const atNode = groupByIndex(kept.flatMap((step) => [step, step]), (index) => kept[index >> 1][index % 2 ? 'to' : 'from'].join());
  const runsOn = (point: PlanePoint): boolean => {
    const there = atNode.get(point.join())!;
    return there.length === 2 && there[0].key === there[1].key;
  };
  const faces: OwnedFace[] = [];
  const meridians = kept.filter(({ from }) => !runsOn(from)).map((first): Meridian => {
    let last = first;
    while (runsOn(last.to)) last = atNode.get(last.to.join())!.find(({ from }) => from.join() === last.to.join())!;
    return { from: first.from, to: last.to, patch: faces.push(first.face) - 1, groups: [] };
  });
  const { points, facets } = mapped(revolved(meridians), (point) => move(frame, point));
  const elements = facets.map(({ patch, vertices, chart }) => ({ face: patch, vertices, chart }));
  return { vertices: points, elements, faces, deviation: 0, warnings: [] };
}
