/**
 * The finite elements of a partitioned cell, with the vectors of their iteration. The grid always wraps round.
 * Held faces are its nodes at place 0, which the preconditioner keeps at zero; free faces come from one more layer of empty voxels.
 */
import { range, sharedZeros, sumOf } from '../../numerics/arrays.ts';
import type { Rows } from '../../numerics/small-matrix.ts';
import type { Threads } from '../../numerics/threads.ts';
import { countOf, layered, layersPerSlab, type Counts } from '../grid.ts';
import { GridMatrix, type Filling, type Product } from './matrix.ts';
import { divideTask, forwardTask, inverseTask, SEGMENT, type Field, type PreconditionerPlan } from './preconditioner.ts';
import { symbolOf, type Parity } from './symbol.ts';

export type { ExtraTerms, Product } from './matrix.ts';

export interface Elements extends Filling {
  /** The medium of the preconditioner. */
  readonly reference: Rows;
  readonly parity: Parity;
}

/** The counts of nodes. */
export const nodeCountsOf = (counts: Counts, parity: Parity): Counts =>
  counts.map((count) => (parity === 'cosine' ? count + 1 : count));

export class System {
  readonly elements: Elements;
  readonly nodes: Counts;
  readonly vectors: PreconditionerPlan;
  /** The most that a film softens any voxel, as a factor. */
  readonly softening: number;
  readonly threads: Threads;
  private readonly matrix: GridMatrix;

  constructor(elements: Elements, threads: Threads) {
    const { voxel, partition, reference, parity } = elements;
    const nodes = nodeCountsOf(partition.counts, parity);
    const size = layered(nodes, 1);
    [this.elements, this.nodes, this.threads] = [elements, nodes, threads];
    this.matrix = new GridMatrix(elements, nodes, threads);
    this.softening = this.matrix.softening;
    const symbol = symbolOf(voxel, reference, nodes, parity);
    const field = (length = countOf(nodes)): Field => range(voxel.components).map(() => sharedZeros(length));
    this.vectors = {
      size,
      isPlanar: nodes.length === 2,
      parity,
      symbol,
      solution: field(),
      residual: field(),
      direction: field(),
      forces: field(),
      spectrum: field(symbol.rowLength * size[1] * size[2]),
      sums: sharedZeros(Math.ceil((symbol.rowLength * size[1]) / SEGMENT)),
    };
  }

  /** Fills `forces`. */
  multiply(field: Field, load?: readonly number[]): Promise<Product> {
    return this.matrix.multiply(field, this.vectors.forces, load);
  }

  /** residual -= step forces. Gives the residual times its preconditioned form, which waits in the spectrum. */
  async precondition(step: number): Promise<number> {
    const { vectors, threads } = this;
    await threads.forEach(forwardTask, vectors, this.slabs, { step });
    await threads.forEach(divideTask, vectors, vectors.sums.length, undefined);
    return sumOf(vectors.sums, (sum) => sum);
  }

  /** See `inverseTask`. */
  advance(step: number, keep: number | undefined): Promise<void> {
    return this.threads.forEach(inverseTask, this.vectors, this.slabs, { step, keep });
  }

  private get slabs(): number {
    return Math.ceil(this.vectors.size[2] / layersPerSlab(this.vectors.size[1]));
  }
}
