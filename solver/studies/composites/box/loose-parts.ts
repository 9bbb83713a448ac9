/** The motions that the supports leave free in each connected part of the material: a constant in conduction, or rigid ones. */
import type { Field as Nodal } from '../../../grid/elements/preconditioner.ts';
import { countOf, placeOf } from '../../../grid/grid.ts';
import { formatPoint } from '../../../model/format.ts';
import { refuse } from '../../../model/refusal.ts';
import { entryOf, innerProduct, range } from '../../../numerics/arrays.ts';
import { DisjointSets } from '../../../numerics/disjoint-sets.ts';
import {
  applied,
  congruent,
  eigenpairs,
  identity,
  pseudoInverse,
  times,
  transposed,
  type Rows,
} from '../../../numerics/small-matrix.ts';
import { VOCABULARIES } from '../../common/conduction-words.ts';
import type { BoxGrid } from './box-grid.ts';
import type { Supports } from './supports.ts';

/** Loads balance where their net is below this share of their sum, beside what the grid's own chords leave. */
const BALANCED = 1e-6;

interface Part {
  /** Its first node, about which it turns. */
  readonly origin: readonly number[];
  /** Of the rigid motions: their products over the supports, and over the material. */
  readonly held: number[][];
  readonly mass: number[][];
  /** Rows that span the free ones. */
  free: Rows;
}

/** For each node, the first node of its part; -1 where it has no material. */
function rootsOf(grid: BoxGrid): Int32Array {
  const roots = new Int32Array(countOf(grid.nodes));
  if (grid.solid.every((share) => share > 0)) return roots;
  const sets = new DisjointSets(roots.length);
  roots.fill(-1);
  grid.solid.forEach((share, voxel) => {
    const first = grid.firstNodeOf(voxel);
    for (const corner of share > 0 ? grid.corners : []) {
      sets.join(first, first + corner);
      roots[first + corner] = 0;
    }
  });
  return roots.map((root, node) => (root < 0 ? root : sets.find(node)));
}

const addSquare = (matrix: number[][], vector: readonly number[], factor: number): void =>
  vector.forEach(
    (first, row) => first !== 0 && vector.forEach((second, column) => (matrix[row][column] += factor * first * second)),
  );

export class LooseParts {
  private readonly grid: BoxGrid;
  private readonly roots: Int32Array;
  private readonly parts = new Map<number, Part>();
  private readonly masses: Float32Array;

  constructor(grid: BoxGrid, { holds, springs }: Supports) {
    [this.grid, this.roots] = [grid, rootsOf(grid)];
    const { roots, parts } = this;
    const count = grid.problem.isElastic ? 3 * (grid.counts.length - 1) : 1;
    const partOf = (node: number): Part =>
      entryOf(parts, roots[node], () => ({
        origin: placeOf(grid.nodes, roots[node]),
        held: identity(count, 0),
        mass: identity(count, 0),
        free: [],
      }));
    roots.forEach((root, node) => root === node && partOf(node));
    holds.forEach((own, component) =>
      own.forEach((_, node) => addSquare(partOf(node).held, this.motionsAt(partOf(node), node)[component], 1)),
    );
    for (const { node, shapes, direction, stiffness } of springs) {
      const offset = grid.counts.map((_, axis) => shapes.reduce((sum, shape, corner) => sum + shape * ((corner >> axis) & 1), 0));
      if (stiffness > 0)
        addSquare(partOf(node).held, applied(transposed(this.motionsAt(partOf(node), node, offset)), direction), 1);
    }
    for (const [root, part] of parts) {
      const { values, vectors } = eigenpairs(part.held);
      part.free = vectors.filter((_, index) => values[index] <= 1e-11 * values.at(-1)!);
      if (part.free.length === 0) parts.delete(root);
    }
    this.masses = new Float32Array(parts.size > 0 ? roots.length : 0);
    if (parts.size === 0) return;
    grid.solid.forEach((share, voxel) =>
      grid.corners.forEach((corner) => (this.masses[grid.firstNodeOf(voxel) + corner] += share)),
    );
    this.forEachNode((part, node, motions) => motions.forEach((motion) => addSquare(part.mass, motion, this.masses[node])));
  }

  /** The share of the material that is in them. */
  get share(): number {
    let [loose, all] = [0, 0];
    this.masses.forEach((mass, node) => ([loose, all] = [loose + (this.parts.has(this.roots[node]) ? mass : 0), all + mass]));
    return loose / all || 0;
  }

  has(voxel: number): boolean {
    return this.parts.has(this.roots[this.grid.firstNodeOf(voxel)]);
  }

  refuseLevel(root: number = [...this.parts.keys()][0]): never {
    const { study, dimension } = this.grid.problem;
    const where = formatPoint(this.grid.pointAt(placeOf(this.grid.nodes, root)), dimension);
    if (study.type === 'elasticity')
      refuse(
        study.origin,
        `The loads on the part at ${where} do not balance, and nothing holds it against them. Add a support, such as a fixed face or a roller.`,
      );
    const { level, cure } = VOCABULARIES[study.type];
    refuse(study.origin, `Nothing fixes the ${level.key} of the material at ${where}, as only flows are given on it. ${cure}`);
  }

  /** Refuses forces that drive a free motion, and spreads what quadrature left of them over the material. */
  balance(forces: Nodal, slack: number): void {
    const gross = new Map<Part, number>();
    this.forEachNode((part, node) =>
      gross.set(
        part,
        forces.reduce((sum, own) => sum + Math.abs(own[node]), gross.get(part) ?? 0),
      ),
    );
    const nets = this.productsWith(forces, () => 1);
    for (const [root, part] of this.parts)
      if (Math.hypot(...applied(part.free, nets.get(part)!)) > (BALANCED + slack) * gross.get(part)!) this.refuseLevel(root);
    this.subtract(forces, nets, (node) => this.masses[node]);
  }

  /** Leaves none of the free motions on average over the material. */
  centre(field: Nodal): void {
    this.subtract(
      field,
      this.productsWith(field, (node) => this.masses[node]),
      () => 1,
    );
  }

  private productsWith(field: Nodal, weightOf: (node: number) => number): Map<Part, number[]> {
    const sums = new Map([...this.parts.values()].map((part) => [part, part.mass.map(() => 0)]));
    this.forEachNode((part, node, motions) => {
      const own = sums.get(part)!;
      motions.forEach((motion, component) =>
        motion.forEach((move, index) => (own[index] += weightOf(node) * move * field[component][node])),
      );
    });
    return sums;
  }

  private subtract(field: Nodal, products: ReadonlyMap<Part, number[]>, weightOf: (node: number) => number): void {
    const amounts = new Map(
      [...products].map(([part, own]) => [
        part,
        applied(times(transposed(part.free), pseudoInverse(congruent(part.free, part.mass))), applied(part.free, own)),
      ]),
    );
    this.forEachNode((part, node, motions) =>
      motions.forEach((motion, component) => (field[component][node] -= weightOf(node) * innerProduct(motion, amounts.get(part)!))),
    );
  }

  private forEachNode(visit: (part: Part, node: number, motions: Rows) => void): void {
    for (let node = 0; node < this.masses.length; node++) {
      const part = this.parts.get(this.roots[node]);
      if (part) visit(part, node, this.motionsAt(part, node));
    }
  }

  /** For each component, its value in each motion. Lengths are in the box's diagonal. */
  private motionsAt({ origin }: Part, node: number, offset?: readonly number[]): Rows {
    const { problem, nodes, spacings } = this.grid;
    if (!problem.isElastic) return [[1]];
    const place = placeOf(nodes, node);
    const [x, y, z] = range(nodes.length).map(
      (axis) => ((place[axis] + (offset?.[axis] ?? 0) - origin[axis]) * spacings[axis]) / problem.size,
    );
    return nodes.length === 2
      ? [
          [1, 0, -y],
          [0, 1, x],
        ]
      : [
          [1, 0, 0, 0, z, -y],
          [0, 1, 0, -z, 0, x],
          [0, 0, 1, y, -x, 0],
        ];
  }
}
