/**
 * The frames that a run keeps, in single precision and within a fixed budget. Those at the output times keep every node if they can;
 * those of the film between them keep fewer nodes, and are the states at observed steps. Each reel holds the positions of its own
 * nodes, so a stored solution does not depend on how patches are laid.
 */
import { clamp, entryOf, range, sumOf } from '../../../../numerics/arrays.ts';
import { lagrangeWeights } from '../../../../numerics/polynomials.ts';
import type { Problem, Saved } from '../../../common/marching/level.ts';
import { filmTimes } from '../../../common/marching/problem.ts';
import { isPeriodic, strideOf, type Patch, type PatchAxis } from '../grids/patch.ts';
import type { Clock } from '../marching/clock.ts';

/** Of each of the two reels, in numbers of four bytes. */
const BUDGET = 1e7;
const [FEWEST_FRAMES, MOST_FRAMES, FEWEST_NODES, LOOKS_A_FRAME] = [24, 96, 5, 8];

export interface KeptAxis {
  /** The numbers of its nodes in the patch. A periodic axis ends with its first node again. */
  readonly nodes: readonly number[];
  readonly isPeriodic: boolean;
  /** The node numbers between which there is material. */
  readonly inside: readonly [number, number];
}

export interface ReelHeader {
  readonly patches: readonly (readonly KeptAxis[])[];
  readonly times: readonly number[];
}

export interface FilmHeader {
  readonly layout: 1;
  /** The arrays of reel r are `points${r}`, `shares${r}` and `frames${r}`, each patch after patch. A frame has `width` numbers a node. */
  readonly reels: readonly ReelHeader[];
  readonly width: number;
}

function keptAxis(axis: PatchAxis, thinning: number): KeptAxis {
  const { count, inside } = axis;
  const [low, high] = isPeriodic(axis)
    ? [0, count]
    : [Math.max(0, Math.floor(inside[0]) - 2), Math.min(count - 1, Math.ceil(inside[1]) + 2)];
  const cells = clamp(Math.ceil((high - low) / thinning), Math.min(FEWEST_NODES - 1, high - low), high - low);
  return {
    nodes: range(cells + 1).map((node) => low + Math.round((node * (high - low)) / cells)),
    isPeriodic: isPeriodic(axis),
    inside,
  };
}

const sizeOf = (patches: ReelHeader['patches']): number =>
  sumOf(patches, (axes) => axes.reduce((all, { nodes }) => all * nodes.length, 1));

class Reel {
  readonly header: ReelHeader;
  readonly points: Float64Array;
  readonly shares: Float64Array;
  readonly frames: Float32Array;
  /** For each patch, the node that each kept one is. */
  private readonly sources: readonly Int32Array[];
  private readonly width: number;

  constructor(patches: readonly Patch[], times: readonly number[], width: number) {
    const keptAt = (thinning: number): KeptAxis[][] => patches.map(({ axes }) => axes.map((axis) => keptAxis(axis, thinning)));
    let thinning = 1;
    while (thinning < 1000 && sizeOf(keptAt(thinning)) * width * times.length > BUDGET) thinning *= 1.1;
    const [kept, size] = [keptAt(thinning), sizeOf(keptAt(thinning))];
    [this.header, this.width] = [{ patches: kept, times }, width];
    [this.points, this.shares, this.frames] = [
      new Float64Array(3 * size),
      new Float64Array(size),
      new Float32Array(size * width * times.length),
    ];
    let next = 0;
    this.sources = patches.map(({ axes, points, shares }, patch) =>
      new Int32Array(sizeOf([kept[patch]])).map((_, place) => {
        let [node, left] = [0, place];
        kept[patch].forEach(({ nodes }, axis) => {
          const [index, { count, period }] = [nodes[left % nodes.length], axes[axis]];
          [node, left] = [node + (index % count) * strideOf(axes, axis), Math.floor(left / nodes.length)];
          if (index === count) period.forEach((part, along) => (this.points[3 * next + along] += part));
        });
        for (let along = 0; along < 3; along++) this.points[3 * next + along] += points[3 * node + along];
        this.shares[next++] = shares[node];
        return node;
      }),
    );
  }

  add(frame: number, weight: number, states: readonly (readonly Float64Array[])[]): void {
    const { frames, width } = this;
    let start = frame * width * this.shares.length;
    this.sources.forEach((nodes, patch) => {
      states[patch].forEach((values, part) => {
        for (let node = 0; node < nodes.length; node++) frames[start + width * node + part] += weight * values[nodes[node]];
      });
      start += width * nodes.length;
    });
  }
}

export class Film {
  private readonly reels: readonly Reel[];
  private readonly width: number;
  /** By the number of a step: what its state adds to. */
  private readonly uses = new Map<number, { reel: Reel; frame: number; weight: number }[]>();

  constructor(problem: Problem, patches: readonly Patch[], clock: Clock) {
    const { study, width, end } = problem;
    const timeOf = (look: number): number => clock.timeOf(clock.numberOf(look));
    const lookAt = (t: number): number => (t * (clock.looks - 1)) / end;
    const outputs = new Reel(patches, study.reportsStart ? [0, ...study.times] : study.times, width);
    const count = clamp(Math.floor(BUDGET / width / outputs.shares.length), FEWEST_FRAMES, MOST_FRAMES);
    const isNew = (look: number): boolean => outputs.header.times.every((t) => Math.abs(t - timeOf(look)) > 1e-9 * end);
    const looks = [
      ...new Set(
        filmTimes(problem, count)
          .filter((t) => !study.times.includes(t))
          .map((t) => Math.round(lookAt(t))),
      ),
    ].filter(isNew);
    const between = new Reel(patches, looks.map(timeOf), width);
    [this.reels, this.width] = [[outputs, between], width];
    const use = (look: number, reel: Reel, frame: number, weight: number): unknown =>
      entryOf(this.uses, clock.numberOf(look), () => []).push({ reel, frame, weight });
    looks.forEach((look, frame) => use(look, between, frame, 1));
    outputs.header.times.forEach((t, frame) => {
      const first = clamp(Math.round(lookAt(t) - (LOOKS_A_FRAME - 1) / 2), 0, clock.looks - LOOKS_A_FRAME);
      const weights = lagrangeWeights(
        range(LOOKS_A_FRAME).map((look) => timeOf(first + look)),
        t,
      );
      weights.forEach((weight, look) => Math.abs(weight) > 1e-9 && use(first + look, outputs, frame, weight));
    });
  }

  get arrays(): Float32Array[] {
    return this.reels.map(({ frames }) => frames);
  }

  /** After each observed step. A patch's state has `width` fields. */
  add(number: number, states: readonly (readonly Float64Array[])[]): void {
    for (const { reel, frame, weight } of this.uses.get(number) ?? []) reel.add(frame, weight, states);
  }

  save(withFilm: boolean): Saved {
    const reels = this.reels.slice(0, withFilm ? 2 : 1);
    const header: FilmHeader = { layout: 1, reels: reels.map((reel) => reel.header), width: this.width };
    const arrays = reels.flatMap(({ points, shares, frames }, index) => [
      [`points${index}`, points],
      [`shares${index}`, shares],
      [`frames${index}`, new Int32Array(frames.buffer)],
    ]);
    return { header, arrays: Object.fromEntries(arrays), times: reels.flatMap((reel) => reel.header.times).sort((a, b) => a - b) };
  }
}
