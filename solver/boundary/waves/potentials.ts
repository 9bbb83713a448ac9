/** The potentials of solutions at points, at any distance from the surface or on it. Results run by point, and then by output. */
import type { Vector } from '../../model/model.ts';
import type { Complex } from '../../model/results.ts';
import { clamp, largestOf, range, sharedZeros } from '../../numerics/arrays.ts';
import type { Task, Threads } from '../../numerics/threads.ts';
import { add, addScaled } from '../../numerics/vector.ts';
import { copyIn, heap, kernels, reserve, withScratch } from '../../numerics/wasm.ts';
import { normalAt, offsetAt, type Patch, sizeOf } from '../basis/patch.ts';
import type { ReferencePoint } from '../basis/reference.ts';
import { simplify } from '../operator/leaves.ts';
import { type Channels, useChannels, wavenumbersOf } from './channels.ts';
import { type FieldTree, fieldTreeOf, interpolateGrids, type Job } from './field-tree.ts';
import type { ComplexVector, Layers } from './form.ts';
import { joinPacked, packPanel, PANEL_HEADER, polynomialCount } from './packing.ts';
import { dimensionOf, strengthsOf } from './strengths.ts';

interface PackedSources {
  readonly channels: Channels;
  readonly pairs: readonly number[];
  readonly outputs: number;
  readonly solutions: number;
  readonly packed: Float64Array;
  readonly starts: readonly number[];
  readonly room: number;
  readonly digits: number;
}

interface Sources {
  readonly sources: PackedSources;
  readonly patches: readonly Patch[];
  /** Missing where a term depends on the target's normal, and so cannot be interpolated. */
  readonly wavenumbers: readonly Complex[] | undefined;
}

interface FieldPlan extends PackedSources {
  /** For each: an anchor, an offset and a unit normal. */
  readonly targets: Float64Array;
  readonly jobs: readonly Job[];
  readonly mayBeOn: boolean;
  readonly fields: Float64Array;
}

const TARGET_LENGTH = 9;

function sourcesOf(layers: Layers, solutions: readonly ComplexVector[], accuracy: number): Sources {
  const { channels, pairs, sources } = strengthsOf(layers, solutions, accuracy);
  const starts = [0];
  const parts = sources.map((source) => {
    const packed = packPanel(source, source.strengths.length);
    packed.set(source.strengths, PANEL_HEADER);
    starts.push(starts[starts.length - 1] + packed.length);
    return packed;
  });
  const rows = 2 * solutions.length;
  return {
    sources: {
      channels,
      pairs: pairs.flatMap(({ output, channel }) => [output, channel]),
      outputs: layers.outputs,
      solutions: solutions.length,
      packed: joinPacked(parts, sharedZeros),
      starts,
      room: 1024 * (pairs.length * rows + largestOf(sources, polynomialCount)) + 2 * layers.outputs * rows * 128,
      digits: Math.max(4, -Math.log(accuracy) - (dimensionOf(layers.panels) === 3 ? 1 : 0)),
    },
    patches: sources.map(({ patch }) => patch),
    wavenumbers: layers.terms.some(({ derivative }) => derivative === 'testNormal') ? undefined : wavenumbersOf(layers.kernels),
  };
}

export const evaluateWaveBatch: Task<FieldPlan> = {
  name: 'evaluate wave batch',
  run(
    { channels, pairs, outputs, solutions, packed, starts, room, digits, targets, jobs, mayBeOn, fields }: FieldPlan,
    item: number,
  ): void {
    const [{ first, count, panels }, width] = [jobs[item], 2 * outputs * solutions];
    const [points, sums] = [
      copyIn(targets.subarray(TARGET_LENGTH * first, TARGET_LENGTH * (first + count))),
      reserve(count * width),
    ];
    heap.fill(0, sums / 8, sums / 8 + count * width);
    useChannels(channels);
    kernels.chooseWaveOutputs(copyIn(pairs), pairs.length / 2, outputs, solutions, reserve(room));
    for (const panel of panels)
      withScratch(() =>
        kernels.addWaveField(copyIn(packed.subarray(starts[panel], starts[panel + 1])), points, count, mayBeOn, digits, sums),
      );
    fields.set(heap.subarray(sums / 8, sums / 8 + count * width), first * width);
  },
};

/** A target is a position; or an anchor, an offset and a normal. */
function planOf(
  { sources, patches, wavenumbers }: Sources,
  targets: readonly (readonly Vector[])[],
  mayBeOn: boolean,
): [FieldPlan, FieldTree] {
  const tree = fieldTreeOf(
    targets.map(([anchor, offset]) => (offset ? add(anchor, offset) : anchor)),
    patches,
    wavenumbers,
    sources.digits,
  );
  const all = [...tree.order.map((target) => targets[target]), ...tree.nodes.map((node) => [node])];
  const list = sharedZeros(TARGET_LENGTH * all.length);
  all.forEach((parts, target) => parts.forEach((part, place) => list.set(part, TARGET_LENGTH * target + 3 * place)));
  return [
    {
      ...sources,
      targets: list,
      jobs: tree.jobs,
      mayBeOn,
      fields: sharedZeros(2 * sources.outputs * sources.solutions * all.length),
    },
    tree,
  ];
}

function bySolution({ fields, outputs, solutions }: FieldPlan, tree: FieldTree): ComplexVector[] {
  interpolateGrids(tree, fields, 2 * outputs * solutions);
  return range(solutions).map((solution) => {
    const values = new Float64Array(2 * outputs * tree.order.length);
    tree.order.forEach((point, target) => {
      for (let index = 0; index < 2 * outputs; index++)
        values[2 * outputs * point + index] = fields[2 * ((target * outputs + (index >> 1)) * solutions + solution) + (index & 1)];
    });
    return values;
  });
}

async function evaluate([plan, tree]: [FieldPlan, FieldTree], threads: Threads): Promise<ComplexVector[]> {
  await threads.forEach(evaluateWaveBatch, plan, plan.jobs.length, undefined);
  return bySolution(plan, tree);
}

/** Does the work that all points share once, and gives a function that needs no threads. Many points in one call cost the least. */
export function potentialReader(
  layers: Layers,
  solutions: readonly ComplexVector[],
  accuracy: number,
): (points: readonly Vector[]) => ComplexVector[] {
  const sources = sourcesOf(layers, solutions, accuracy);
  return (points) => {
    const [plan, tree] = planOf(
      sources,
      points.map((point) => [point]),
      false,
    );
    for (const item of range(plan.jobs.length)) withScratch(() => evaluateWaveBatch.run(plan, item, undefined));
    return bySolution(plan, tree);
  };
}

export const potentialsNow = (
  layers: Layers,
  solutions: readonly ComplexVector[],
  points: readonly Vector[],
  accuracy: number,
): ComplexVector[] => potentialReader(layers, solutions, accuracy)(points);

export function potentialsAt(
  layers: Layers,
  solutions: readonly ComplexVector[],
  points: readonly Vector[],
  accuracy: number,
  threads: Threads,
): Promise<ComplexVector[]> {
  return evaluate(
    planOf(
      sourcesOf(layers, solutions, accuracy),
      points.map((point) => [point]),
      false,
    ),
    threads,
  );
}

export interface Place {
  readonly panel: number;
  readonly at: ReferencePoint;
}

/**
 * Side 1 is the limit from where the area vector points, and -1 that from behind. Side 0 is the direct value, within a panel, of
 * terms that are only weakly singular. A derivative along the test normal is here along the unit normal.
 */
export function potentialsOn(
  layers: Layers,
  solutions: readonly ComplexVector[],
  places: readonly Place[],
  side: -1 | 0 | 1,
  accuracy: number,
  threads: Threads,
): Promise<ComplexVector[]> {
  // A limit may be taken on a cell's rim, where the seams between simplified cells would show.
  const panels =
    side === 0 ? layers.panels.map((panel) => ({ ...panel, patch: simplify(panel.patch, 0.1 * accuracy) })) : layers.panels;
  const targets = places.map(({ panel, at }) => {
    const { patch } = panels[panel];
    const [normal, { width, radius }] = [normalAt(patch, at), sizeOf(patch)];
    const height = Math.max(clamp(0.1 * accuracy, 1e-8, 1e-4) * width, 1e-12 * radius);
    return [patch.anchor, addScaled(offsetAt(patch, at), normal, side * height), normal];
  });
  return evaluate(planOf(sourcesOf({ ...layers, panels }, solutions, accuracy), targets, side === 0), threads);
}
