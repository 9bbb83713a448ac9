/**
 * Questions about a true curved surface: does it enclose a point, does it touch another? Cells are cut into flat triangles
 * with a measured sag, and quartered only where that leaves the answer open, so a gap g costs about log(1/g) at a point.
 */
import type { Box, Vector } from '../../model/model.ts';
import { between, boxDiagonal, boxOf, distance } from '../../numerics/vector.ts';
import type { Chart } from '../boundary-mesh.ts';
import { BoxTree, boxesMeet, grown, rayMeetsBox } from './box-tree.ts';
import { chartOf, referenceBetween, referenceCorners, type Cell, type Reference } from './charts.ts';
import { rayMeetsTriangle, trianglesApart, type Triangle } from './triangles.ts';

interface Tile {
  readonly cell: number;
  readonly chart: Chart;
  readonly at: readonly Reference[];
  readonly corners: Triangle;
  /** The surface at the middle of each side. */
  readonly middles: readonly Vector[];
  /** How far the surface may be from the flat triangle. */
  readonly sag: number;
  readonly box: Box;
}

/** Directions that no drawn part lines up with. Each casts a vote, in case one runs through an edge. */
const RAYS: readonly Vector[] = [
  [0.5410271, 0.3183677, 0.7784139],
  [-0.6931093, 0.6180911, 0.3708727],
  [0.2357611, -0.8414063, -0.4862719],
];

/** Surfaces that are not shown to be apart after this many quarterings count as touching. */
const SPLIT_LIMIT = 3_000_000;

function tileOf(cell: number, chart: Chart, at: readonly Reference[], corners: Triangle): Tile {
  const middles = at.map((from, side) => chart(...referenceBetween(from, at[(side + 1) % 3], 0.5)));
  // A quadratic departs by at most 4/3 of what it does at the middles; the rest is room for higher terms.
  const sag =
    2 * Math.max(...middles.map((middle, side) => distance(middle, between(corners[side], corners[(side + 1) % 3], 0.5))));
  return { cell, chart, at, corners, middles, sag, box: grown(boxOf(corners), sag) };
}

function quarters({ cell, chart, at, corners, middles }: Tile): Tile[] {
  const references = [...at, ...at.map((from, side) => referenceBetween(from, at[(side + 1) % 3], 0.5))];
  const points = [...corners, ...middles];
  return [[0, 3, 5], [3, 1, 4], [5, 4, 2], [4, 5, 3]].map(([a, b, c]) =>
    tileOf(cell, chart, [references[a], references[b], references[c]], [points[a], points[b], points[c]]),
  );
}

export class SurfaceTree {
  private readonly tiles: Tile[];
  private readonly tree: BoxTree;

  constructor(points: readonly Vector[], cells: readonly Cell[]) {
    this.tiles = cells.flatMap((cell, index) => {
      const [chart, at] = [chartOf(points, cell), referenceCorners(cell)];
      const halves = (at.length === 3 ? [[0, 1, 2]] : [[0, 1, 2], [0, 2, 3]]).map((half) => {
        const [a, b, c] = half.map((corner) => points[cell.vertices[corner]]);
        return tileOf(index, chart, half.map((corner) => at[corner]), [a, b, c]);
      });
      return cell.chart ? halves.flatMap(quarters) : halves;
    });
    this.tree = new BoxTree(this.tiles.map(({ box }) => box));
  }

  /** Whether rays from the point cross the cells that count an odd number of times. They must form closed surfaces. */
  encloses(point: Vector, counts: (cell: number) => boolean = () => true): boolean {
    const { box } = this.tree;
    const flat = 1e-11 * boxDiagonal(box) + 1e-14 * Math.max(...point.map(Math.abs));
    const isOdd = (direction: Vector): boolean => {
      const stack = this.tree.search((near) => rayMeetsBox(point, direction, near)).map((index) => this.tiles[index]);
      let odd = false;
      for (let tile = stack.pop(); tile; tile = stack.pop()) {
        if (!counts(tile.cell) || !rayMeetsBox(point, direction, tile.box)) continue;
        // The second test ends the descent at a kink in a chart.
        if (tile.sag > flat && boxDiagonal(tile.box) > 100 * flat) stack.push(...quarters(tile));
        else if (rayMeetsTriangle(point, direction, tile.corners)) odd = !odd;
      }
      return odd;
    };
    const first = isOdd(RAYS[0]);
    return first === isOdd(RAYS[1]) ? first : isOdd(RAYS[2]);
  }

  /** A point near which the two surfaces cross or come within about `tolerance`, if there is one. */
  contactWith(other: SurfaceTree, tolerance: number): Vector | undefined {
    let splits = 0;
    // One tile against all that are still near it: those are quartered once for the tile and all its quarters.
    const search = (tile: Tile, candidates: Tile[]): Vector | undefined => {
      const near: Tile[] = [];
      for (let next = candidates.pop(); next; next = candidates.pop()) {
        const sag = tile.sag + next.sag;
        if (!boxesMeet(tile.box, next.box, tolerance) || trianglesApart(tile.corners, next.corners, sag + tolerance)) continue;
        if (sag <= tolerance || splits++ > SPLIT_LIMIT)
          return (boxDiagonal(tile.box) < boxDiagonal(next.box) ? tile : next).middles[0];
        if (next.sag > tile.sag && near.length + candidates.length < 64) candidates.push(...quarters(next));
        else near.push(next);
      }
      if (near.length === 0) return undefined;
      // Against a much flatter tile, the candidates are followed one by one.
      const flatter = near.some((next) => next.sag > 4 * tile.sag);
      for (const next of flatter ? near : quarters(tile)) {
        const contact = flatter ? search(next, [tile]) : search(next, [...near]);
        if (contact) return contact;
      }
      return undefined;
    };
    for (const index of this.tree.near(other.tree.box, tolerance)) {
      const tile = this.tiles[index];
      const contact = search(tile, other.tree.near(tile.box, tolerance).map((found) => other.tiles[found]));
      if (contact) return contact;
    }
    return undefined;
  }
}
