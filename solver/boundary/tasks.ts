/** Everything that the engine hands to other threads. */
import { multiplyBatch, multiplyBatchRoughly } from '../numerics/symmetric-blocks.ts';
import type { Task } from '../numerics/threads.ts';
import { finishTile, reduceTile } from '../numerics/tiled-factor.ts';
import { evaluateLayers } from './fields/interior.ts';
import { coupleClusters, gatherCluster, spreadCluster } from './operator/far-field.ts';
import { assembleBlock } from './operator/near-field.ts';
import { sampleRow } from './operator/operator.ts';
import { buildSkeleton } from './operator/skeletons.ts';
import { factorPatch, solvePatch } from './solving/patches.ts';

export const BOUNDARY_TASKS: readonly Task<never, never>[] = [
  assembleBlock,
  buildSkeleton,
  coupleClusters,
  gatherCluster,
  spreadCluster,
  multiplyBatch,
  multiplyBatchRoughly,
  sampleRow,
  reduceTile,
  finishTile,
  factorPatch,
  solvePatch,
  evaluateLayers,
];
