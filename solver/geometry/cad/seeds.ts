/** Nodes that a face gets before it is triangulated, where a regular pattern is better than any that a search would find. */
import type { PlanePoint } from '../../formats/imported.ts';
import { groupBy } from '../../numerics/arrays.ts';
import { DisjointSets } from '../../numerics/disjoint-sets.ts';
import { distance as planeDistance, distanceToSegment } from '../planar/plane.ts';
import { placeOnWall, type Wall } from './sides.ts';

const RING_GROWTH = 3;

/** Where a face is a rectangle of its plane, the crossings of the lines that join nodes on opposite sides. */
export function gridPlaces(walls: readonly Wall[]): PlanePoint[] {
  const places = walls.map(({ from }) => from.place);
  const [low, high] = [Math.min, Math.max].map((pick) =>
    [0, 1].map((axis) => places.reduce((end, place) => pick(end, place[axis]), places[0][axis])),
  );
  const at = (place: PlanePoint, end: number[], axis: number): boolean =>
    Math.abs(place[axis] - end[axis]) < 1e-4 * (high[axis] - low[axis]);
  const onFrame = (place: PlanePoint): boolean => [low, high].some((end) => at(place, end, 0) || at(place, end, 1));
  if (!walls.every((wall) => onFrame(wall.from.place) && onFrame(placeOnWall(wall, 0.5)))) return [];
  const [columns, rows] = [0, 1].map((axis) => {
    const [first, second] = [low, high].map((end) =>
      places
        .filter((place) => at(place, end, 1 - axis) && !at(place, low, axis) && !at(place, high, axis))
        .map((place) => place[axis]),
    );
    return first.length > second.length ? second : first;
  });
  return columns.flatMap((x) => rows.map((y): PlanePoint => [x, y]));
}

/** Rings of growing size round each hole that is small for the room about it: a field there varies with the distance. */
export function ringPlaces(walls: readonly Wall[]): PlanePoint[] {
  const sets = new DisjointSets(walls.reduce((most, { from, to }) => Math.max(most, from.id, to.id), 0) + 1);
  for (const { from, to } of walls) sets.join(from.id, to.id);
  const loops = [...groupBy(walls, ({ from }) => sets.find(from.id)).values()].map((loop) => {
    const paths = loop.map((wall) => (wall.bend ? [0, 0.25, 0.5, 0.75, 1] : [0, 1]).map((s) => placeOnWall(wall, s)));
    const places = paths.flat();
    const [x, y] = [0, 1].map((axis) => {
      const sorted = places.map((place) => place[axis]).sort((a, b) => a - b);
      return (sorted[0] + sorted.at(-1)!) / 2;
    });
    const radius = places.reduce((most, place) => Math.max(most, planeDistance(place, [x, y])), 0);
    return { loop, paths, center: [x, y] as const, radius };
  });
  return loops.flatMap(({ loop, center, radius }) => {
    let room = Infinity;
    for (const other of loops) {
      if (other.loop === loop || planeDistance(other.center, center) - other.radius > room) continue;
      for (const path of other.paths) {
        for (let step = 1; step < path.length; step++)
          room = Math.min(room, distanceToSegment(path[step - 1], path[step], center));
      }
    }
    const corners = loop.map(({ from: { place } }) => Math.atan2(place[1] - center[1], place[0] - center[0]));
    const angles = corners.length === 4 ? corners : [0, 1, 2, 3, 4].map((step) => corners[0] + 0.4 * Math.PI * step);
    const places: PlanePoint[] = [];
    for (let size = RING_GROWTH * radius; room < Infinity && 2.4 * size < room; size *= RING_GROWTH) {
      for (const angle of angles) places.push([center[0] + size * Math.cos(angle), center[1] + size * Math.sin(angle)]);
    }
    return places;
  });
}
