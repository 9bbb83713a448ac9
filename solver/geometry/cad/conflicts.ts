/** Where the walls of an outline are in each other's way. */
import type { PlanePoint } from '../../formats/imported.ts';
import { groupBy } from '../../numerics/arrays.ts';
import { cross, normalize, scale, subtract } from '../../numerics/vector.ts';
import { distance as planeDistance } from '../planar/plane.ts';
import { BoxTree } from '../spatial/box-tree.ts';
import { type Domain, planeArea } from './domain.ts';
import { cornerAngle } from './quality.ts';
import { type Division, footOnWall, type Node, placeOnWall, reverseWall, sagOf, type Wall } from './sides.ts';
import { BUMP } from './wireframe.ts';

/** Whether a node lies between a wall and its chord, or on the chord. */
function inBulge(wall: Wall, { place }: Node): boolean {
  const [from, to] = [wall.from.place, wall.to.place];
  const chord = planeDistance(from, to);
  const along = ([x, y]: PlanePoint): number =>
    ((x - from[0]) * (to[0] - from[0]) + (y - from[1]) * (to[1] - from[1])) / chord ** 2;
  const target = along(place);
  if (target <= 0 || target >= 1) return false;
  let [low, high] = [0, 1];
  while (wall.bend && high - low > 1e-10) {
    if (along(placeOnWall(wall, (low + high) / 2)) > target) high = (low + high) / 2;
    else low = (low + high) / 2;
  }
  const [node, curve] = [planeArea(from, to, place), wall.bend ? planeArea(from, to, placeOnWall(wall, low)) : 0];
  return node === 0 || (node / curve > -0.02 && node / curve < 1);
}

/** What must be divided before the chords of the walls make a polygon like the true outline. */
export function conflictsOf(walls: readonly Wall[]): Division[] {
  const sags = walls.map(sagOf);
  const boxes = walls.map(({ from: { place: a }, to: { place: b } }, index) => ({
    min: [Math.min(a[0], b[0]) - sags[index], Math.min(a[1], b[1]) - sags[index], 0] as const,
    max: [Math.max(a[0], b[0]) + sags[index], Math.max(a[1], b[1]) + sags[index], 0] as const,
  }));
  const tree = new BoxTree(boxes);
  const parts = (wall: Wall, { from, to }: Wall): boolean =>
    planeArea(wall.from.place, wall.to.place, from.place) * planeArea(wall.from.place, wall.to.place, to.place) < 0;
  const [covering, crossing]: Division[][] = [[], []];
  walls.forEach((wall, index) => {
    for (const near of wall.bend || !wall.segment ? tree.near(boxes[index]) : []) {
      const other = walls[near];
      const free = [other.from, other.to].filter((node) => node !== wall.from && node !== wall.to);
      if (free.length === 0 && other !== wall && other.segment !== wall.segment) crossing.push(wall.division(0.5));
      for (const node of free) {
        if (!inBulge(wall, node)) continue;
        const foot = footOnWall(wall, node);
        covering.push(wall.division(Math.abs(foot - 0.5) < 0.48 ? foot : 0.5));
      }
      const yields = !wall.segment || (other.segment && sags[index] >= sags[near]);
      if (yields && free.length === 2 && parts(wall, other) && parts(other, wall)) crossing.push(wall.division(0.5));
    }
  });
  return covering.length > 0 ? covering : crossing;
}

/** Edges that are meant to be tangent may cross near their vertex, within the tolerance. One is then turned clear. */
export function crossedCusps(domain: Domain, walls: readonly Wall[]): Division[] {
  const leavingAt = groupBy(walls, ({ from }) => from);
  return walls.flatMap((arriving) =>
    (leavingAt.get(arriving.to) ?? []).flatMap((leaving) => {
      if (!arriving.segment || !leaving.segment) return [];
      const nodes = [arriving.from, arriving.to, leaving.to];
      const [angle, chords] = [cornerAngle(nodes, [arriving.bend, leaving.bend], 1), cornerAngle(nodes, [], 1)];
      if (!(angle < -1e-7 && angle > -0.05 && chords > 0 && chords < Math.PI / 2)) return [];
      const wall = sagOf(arriving) > sagOf(leaving) ? reverseWall(arriving) : leaving;
      const size = wall.segment!.end - wall.segment!.start;
      if (-BUMP * angle * size > 2 * domain.face.tolerance + 1e-6 * Math.max(...domain.extent)) return [wall.division(0.5)];
      const tangent = normalize(subtract(domain.at(placeOnWall(wall, 1e-4)), domain.at(wall.from.place)));
      const left = cross(domain.normal(placeOnWall(wall, 1e-4)), tangent);
      return [{ ...wall.division(0), tilt: scale(left, (wall === leaving ? 1.1 : -1.1) * angle) }];
    }),
  );
}
