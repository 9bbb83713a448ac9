/** The law at each node that differs from the host's. Only those nodes carry unknowns. */
import { Laminator, type Layer } from '../../../../grid/elements/laminate.ts';
import { unpacked } from '../../../../grid/elements/voxel.ts';
import type { Vector } from '../../../../model/model.ts';
import { range, sumOf } from '../../../../numerics/arrays.ts';
import { plus, scaled } from '../../../../numerics/small-matrix.ts';
import type { Threads } from '../../../../numerics/threads.ts';
import { inverseLaw, strainsOf, strengthOf, type Law } from '../../laws.ts';
import type { Media } from '../../media.ts';
import { positionOf, type NodeBox } from './node-box.ts';
import type { Shares } from './shares.ts';

export type Form = 'strain' | 'stress';

export interface Contrasts {
  readonly support: Int32Array;
  /** For each of those, where its law begins in `table`. */
  readonly starts: Int32Array;
  /** The rows of each law, or of its inverse in the stress form, less the host's. */
  readonly table: Float64Array;
  /** The most by which a material is stiffer or softer than the host. Pores do not count. */
  readonly contrast: number;
  /** Whether any materials meet that are too far apart to be mixed as layers. */
  readonly isExtreme: boolean;
}

/**
 * Layers are right to second order, but their error in a body grows with the contrast, as they cut off the tail of the stiffer side.
 * Beyond this contrast the body takes the host's strain if it is soft and its stress if it is stiff, which is right to first order.
 */
const MOST_LAYERED = 300;

/** Which of the two is the same in all the layers, where they are not mixed as layers. The last is the latest body. */
export function sharedBy(layers: readonly Layer[]): Form | undefined {
  if (layers.some(({ medium }) => !medium)) return 'strain';
  const strengths = layers.map(({ medium }) => strengthOf(medium!));
  const [least, most] = [Math.min(...strengths), Math.max(...strengths)];
  if (most <= MOST_LAYERED * least) return undefined;
  return strengths.at(-1)! ** 2 < least * most ? 'strain' : 'stress';
}

const laminators = new Map([2, 3, 6].map((size) => [size, new Laminator(strainsOf(size))]));

/** With a pore among the layers, no flux crosses them. */
export function laminate(size: number, layers: readonly Layer[], normal: Vector): Law {
  return unpacked(laminators.get(size)!.medium(layers, normal), size + 1);
}

const meanOf = (laws: readonly Law[], layers: readonly Layer[]): Law =>
  laws.reduce((sum, law, index) => plus(sum, law, layers[index].fraction), scaled(laws[0], 0));

function mixed(layers: readonly Layer[], normal: Vector, pore: Law): Law {
  const solids = layers.filter(({ medium }) => medium);
  if (solids.length === 0) return pore;
  if (solids.length < layers.length) {
    const filled = sumOf(solids, ({ fraction }) => fraction);
    const own = solids.map(({ medium, fraction }) => ({ medium, fraction: fraction / filled }));
    return plus(scaled(pore, 1 - filled), own.length === 1 ? own[0].medium! : mixed(own, normal, pore), filled);
  }
  const [shared, laws] = [sharedBy(layers), layers.map(({ medium }) => medium!)];
  if (!shared) return laminate(pore.length - 1, layers, normal);
  return shared === 'strain' ? meanOf(laws, layers) : inverseLaw(meanOf(laws.map(inverseLaw), layers));
}

/** A pore keeps the share `softness` of the host's stiffness. */
export async function contrastsOf(
  media: Media,
  box: NodeBox,
  shares: Shares,
  form: Form,
  softness: number,
  threads: Threads,
): Promise<Contrasts> {
  const [{ size }, { labels, mixtures }, own] = [media.host, shares, media.lawAt(0, box.origin)!];
  const [pore, reference, strength] = [scaled(own, softness), form === 'stress' ? inverseLaw(own) : own, strengthOf(own)];
  let [room, count, used, contrast, isExtreme] = [media.isGraded.length, 0, 0, 1, false];
  for (const label of labels) if (label < 0 || media.isGraded[label]) room++;
  const [support, starts, table] = [
    new Int32Array(labels.length),
    new Int32Array(labels.length),
    new Float64Array(room * size * (size + 1)),
  ];
  /** Where it begins, or -1 if it is the host's. */
  function enter(given: Law): number {
    const law = form === 'stress' ? inverseLaw(given) : given;
    let [place, isHost] = [used, true];
    for (let row = 0; row < size; row++) {
      for (let column = 0; column <= size; column++) {
        table[place] = law[row][column] - reference[row][column];
        if (Math.abs(table[place++]) > (column < size ? 1e-13 : 0)) isHost = false;
      }
    }
    if (isHost) return -1;
    used = place;
    return used - size * (size + 1);
  }
  function lawAt(label: number, point: Vector): Law | undefined {
    const law = media.lawAt(label, point);
    if (law) contrast = Math.max(contrast, strengthOf(law) / strength, strength / strengthOf(law));
    return law;
  }
  const uniform = range(media.isGraded.length).map((label) =>
    media.isGraded[label] ? -1 : enter(lawAt(label, box.origin) ?? pore),
  );
  for (let node = 0; node < labels.length; node++) {
    const label = labels[node];
    let start = label < 0 ? -1 : media.isGraded[label] ? enter(lawAt(label, positionOf(box, node))!) : uniform[label];
    if (label < 0) {
      const { normal, shares: parts } = mixtures[-1 - label];
      const layers = parts.map((part) => ({ medium: lawAt(part.label, part.at), fraction: part.fraction }));
      isExtreme ||= layers.every(({ medium }) => medium) && sharedBy(layers) !== undefined;
      start = enter(mixed(layers, normal, pore));
    }
    if (start >= 0) {
      support[count] = node;
      starts[count++] = start;
    }
    if (node % 4096 === 0) await threads.breathe();
  }
  return { support: support.slice(0, count), starts: starts.slice(0, count), table, contrast, isExtreme };
}

/** target = (the contrast times source, with the prestress times `load`) + base */
export function polarize(
  { starts, table }: Contrasts,
  size: number,
  source: Float64Array,
  load: number,
  target: Float64Array,
  base?: Float64Array,
): void {
  for (let node = 0; node < starts.length; node++) {
    for (let row = 0, entry = starts[node], first = node * size; row < size; row++) {
      let sum = base ? base[first + row] : 0;
      for (let column = 0; column < size; column++) sum += table[entry++] * source[first + column];
      target[first + row] = sum + load * table[entry++];
    }
  }
}
