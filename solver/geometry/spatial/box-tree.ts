/** A tree of axis-aligned boxes in space, halved across the widest spread of centres. */
import type { Box, Vector } from '../../model/model.ts';
import { boxOf } from '../../numerics/vector.ts';

interface Branch {
  readonly box: Box;
  readonly children: readonly Branch[];
  readonly items: readonly number[];
}

const LEAF_SIZE = 6;

export function boxesMeet(a: Box, b: Box, margin = 0): boolean {
  for (let axis = 0; axis < 3; axis++) if (a.min[axis] > b.max[axis] + margin || b.min[axis] > a.max[axis] + margin) return false;
  return true;
}

export const boxHolds = (outer: Box, inner: Box, margin = 0): boolean =>
  outer.min.every((low, axis) => low - margin <= inner.min[axis] && inner.max[axis] <= outer.max[axis] + margin);

export function grown({ min, max }: Box, margin: number): Box {
  return { min: [min[0] - margin, min[1] - margin, min[2] - margin], max: [max[0] + margin, max[1] + margin, max[2] + margin] };
}

/** No component of the direction may be zero. */
export function rayMeetsBox(from: Vector, direction: Vector, box: Box): boolean {
  let [enter, leave] = [0, Infinity];
  for (let axis = 0; axis < 3; axis++) {
    const low = (box.min[axis] - from[axis]) / direction[axis];
    const high = (box.max[axis] - from[axis]) / direction[axis];
    enter = Math.max(enter, Math.min(low, high));
    leave = Math.min(leave, Math.max(low, high));
  }
  return enter <= leave;
}

export class BoxTree {
  private readonly boxes: readonly Box[];
  private readonly root: Branch;

  constructor(boxes: readonly Box[]) {
    this.boxes = boxes;
    const centers = [0, 1, 2].map((axis) => new Float64Array(boxes.map(({ min, max }) => min[axis] + max[axis])));
    const build = (items: number[]): Branch => {
      if (items.length <= LEAF_SIZE)
        return { box: boxOf(items.flatMap((item) => [boxes[item].min, boxes[item].max])), children: [], items };
      let [values, middle, widest] = [centers[0], 0, -1];
      for (const along of centers) {
        let [low, high] = [Infinity, -Infinity];
        for (const item of items) {
          low = Math.min(low, along[item]);
          high = Math.max(high, along[item]);
        }
        if (high - low > widest) [values, middle, widest] = [along, (low + high) / 2, high - low];
      }
      let halves = [items.filter((item) => values[item] < middle), items.filter((item) => !(values[item] < middle))];
      // Sorting is slower, but keeps the tree shallow where the boxes crowd to one end.
      if (halves.some(({ length }) => length < items.length / 8)) {
        items.sort((a, b) => values[a] - values[b]);
        halves = [items.slice(0, items.length >> 1), items.slice(items.length >> 1)];
      }
      const [left, right] = halves.map(build);
      return { box: boxOf([left.box.min, left.box.max, right.box.min, right.box.max]), children: [left, right], items: [] };
    };
    this.root = build(boxes.map((_, index) => index));
  }

  get box(): Box {
    return this.root.box;
  }

  /** The indices of the boxes that pass a test, which must also pass for any box around one that does. */
  search(passes: (box: Box) => boolean): number[] {
    const found: number[] = [];
    const stack = this.boxes.length > 0 ? [this.root] : [];
    for (let branch = stack.pop(); branch; branch = stack.pop()) {
      if (!passes(branch.box)) continue;
      for (const child of branch.children) stack.push(child);
      for (const item of branch.items) if (passes(this.boxes[item])) found.push(item);
    }
    return found;
  }

  near(box: Box, margin = 0): number[] {
    return this.search((other) => boxesMeet(box, other, margin));
  }
}
