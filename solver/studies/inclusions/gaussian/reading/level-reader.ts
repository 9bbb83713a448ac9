/**
 * The fields of one grid anywhere, and above all on the surfaces, where the nodes themselves are poor. What is continuous there is
 * carried out from deeper inside the body, and each side then follows from the jump at a bonded interface.
 */
import type { Vector } from '../../../../model/model.ts';
import { accumulate, bestOf, clamp, range, sumOf } from '../../../../numerics/arrays.ts';
import { addScaled, scale } from '../../../../numerics/vector.ts';
import { frameAlong } from '../../../../geometry/placement.ts';
import { across, applyLaw, crossingFlux, matched, strengthOf, tangentsOf, underFlux, type Law, type State } from '../../laws.ts';
import { laminate } from '../engine/contrasts.ts';
import type { Shares } from '../engine/shares.ts';
import type { Media } from '../../media.ts';
import type { Problem } from '../posing/problem.ts';
import type { Interface, Scene } from '../posing/scene.ts';
import { DEEP, GAUSSIAN, type NodeField } from './node-field.ts';
import { soundingsOf, stateOnLine, type Line, type Sounding } from './normal-line.ts';

/** `doubt` is the scatter of the cut cells, against the state's size. A series of grids may not show it, as it does not shrink. */
export interface Reading {
  readonly state: State;
  readonly doubt: number;
}

/** One way to the state on one side of a surface. The best is the one with the least doubt and `bias`, which finer grids remove. */
interface Candidate extends Reading {
  readonly bias: number;
  /** Those that it was carried out from, if they lie on its own side. */
  readonly soundings?: readonly Sounding[];
}

export interface Sides {
  /** Undefined in a pore. */
  readonly inner: Candidate | undefined;
  readonly outer: Candidate | undefined;
  /** Of the stiffer side to the softer; 1 at a pore. */
  readonly contrast: number;
}

/** Heights in steps and weights, whose sum of blurred values is blind to a kink at the surface. */
const ASTRIDE = [
  [0, 1.6],
  [-1.5, -0.3],
  [1.5, -0.3],
] as const;
const AT_THE_POINT = [[0, 1]] as const;

/** Fitted to ellipses at contrasts of 5 to 1000. A body scatters in proportion to its contrast, and the host hardly at all. */
export function scatterAt(steps: number, contrast: number, isHost: boolean): number {
  return Math.min(0.7, 6e-4 * (1 + (isHost ? Math.min(contrast, 2) : contrast))) * (DEEP / Math.max(DEEP, steps)) ** 1.8;
}

/** The same for the nodes astride a surface, and how much carrying out from the soundings adds to theirs. */
const astrideDoubt = (contrast: number, isInner: boolean): number =>
  isInner ? Math.min(2, 8e-3 + 3e-3 * contrast) : 9e-3 + Math.min(0.01, 1e-4 * contrast);
const CARRYING = 1.5;
/** A soft body scatters more than that where its outline has lobes. This factor has no say in the choice between candidates. */
const softnessFactor = (ratio: number): number => clamp(0.9 + 0.1 / ratio, 1, 2.2);
/**
 * The scatter reaches so many times its doubt at a few places, which are just those that a search for a peak finds. Deeper soundings
 * overrule such a place if they agree better among themselves than with it.
 */
const OUTLIER = 5;
/** The field in a gap that is one step wide is blurred by this share, and in a wider one by the square less. A series of grids may miss that. */
const IN_A_GAP = 0.35;
const GAPS = range(6).map((rank) => Math.SQRT2 ** rank);
/** A surface further off than so many steps causes no scatter worth counting. */
const FELT = 40;

export class LevelReader {
  readonly field: NodeField;
  readonly shares: Shares;
  private readonly problem: Problem;
  private readonly scene: Scene;
  private readonly media: Media;

  constructor(problem: Problem, shares: Shares, field: NodeField) {
    [this.problem, this.scene, this.media, this.shares, this.field] = [problem, problem.scene, problem.media, shares, field];
  }

  get spacing(): number {
    return this.field.values.box.spacing;
  }

  onSurface(at: Interface): Sides {
    const [innerLaw, outerLaw] = [at.inner, at.outer].map((label) => this.media.lawAt(label, this.scene.beside(at, label)));
    const ratio = innerLaw && outerLaw ? strengthOf(innerLaw) / strengthOf(outerLaw) : 1;
    const contrast = Math.max(ratio, 1 / ratio);
    let inner = innerLaw && this.carried(at, at.inner, innerLaw, contrast);
    let outer: Candidate | undefined = outerLaw &&
      inner && { ...inner, soundings: undefined, state: across(outerLaw, at.normal, inner.state) };
    const better = (own: Candidate | undefined, other: Candidate | undefined): Candidate | undefined =>
      !own || (other && other.doubt + other.bias < own.doubt + own.bias) ? other : own;
    if (outerLaw && !(outer && outer.doubt + outer.bias < this.problem.study.tolerance / 2)) {
      const own = this.carried(at, at.outer, outerLaw, contrast);
      outer = better(outer, own);
      if (innerLaw && own)
        inner ??= { state: across(innerLaw, at.normal, own.state), doubt: contrast * own.doubt, bias: contrast * own.bias };
    }
    const bias = 1.5 * (this.spacing / this.problem.thinnest.thickness) ** 2;
    let layered: State | undefined;
    const astride = (own: Candidate | undefined, law: Law | undefined, isInner: boolean): Candidate | undefined => {
      const doubt = astrideDoubt(contrast, isInner);
      if (!law || (own && own.doubt + own.bias <= doubt + bias)) return own;
      layered ??= this.layered(at, at.foot, ASTRIDE) ?? this.layered(at, at.foot, AT_THE_POINT)!;
      return { state: across(law, at.normal, layered), doubt, bias };
    };
    // Where a graded material changes steeply toward its surface, a polynomial misses the field by about the same on several grids.
    const isGraded = this.media.isGraded[at.inner] || this.media.isGraded[at.outer];
    const doubted = (own: Candidate | undefined): Candidate | undefined =>
      own && { ...own, doubt: Math.max(softnessFactor(ratio) * own.doubt, isGraded ? 1.5 * own.bias : 0) };
    const sides = { inner: doubted(astride(inner, innerLaw, true)), outer: doubted(astride(outer, outerLaw, false)), contrast };
    if (sides.outer) {
      const strength = innerLaw ? (contrast - 1) / (contrast + 1) : 1;
      sides.outer = { ...sides.outer, doubt: sides.outer.doubt + (strength * IN_A_GAP) / this.gapAt(at) ** 2 };
    }
    return this.media.host.size < 6 ? this.withOneLevel(at, sides) : sides;
  }

  /** On an interface it is the later body's, or the material's. Undefined in a pore. */
  at(point: Vector): Reading | undefined {
    const { scene, media, field, spacing } = this;
    const near = scene.nearest(point, Math.max(FELT * spacing, 2 * scene.deviation));
    const depth = Math.abs(near?.height ?? Infinity);
    const label = near && depth < DEEP * spacing ? (near.height < 0 ? near.inner : near.outer) : scene.labelAt(point);
    const sides = near && this.onSurface(near);
    if (sides && depth <= 10 * scene.slack + scene.deviation) return sides.inner ?? sides.outer;
    const law = media.lawAt(label, point);
    if (!law) return undefined;
    const scatter = scatterAt(depth / spacing, sides?.contrast ?? 1, label === 0);
    const surface = label === near?.inner ? sides!.inner : label === near?.outer ? sides!.outer : undefined;
    if (!surface || depth >= (surface.soundings?.[0].depth ?? DEEP * spacing))
      return { state: this.lawful(law, field.deep(point, false)), doubt: scatter };
    const line = this.lineOf(near!, label);
    if (surface.soundings)
      return { state: this.lawful(law, stateOnLine(field, line, surface.soundings, depth)), doubt: surface.doubt };
    const soundings = soundingsOf(field, line, 2, 'exact');
    if (soundings.length > 0) {
      const state = stateOnLine(field, line, [{ depth: 0, state: surface.state }, ...soundings], depth);
      return { state: this.lawful(law, state), doubt: scatter + surface.doubt * (1 - depth / soundings[0].depth) };
    }
    // Between two close surfaces: the blurred layers here, and as much of their error on the surface as reaches this far.
    const [state, blurred] = [point, near!.foot].map((place) => this.layered(near!, place, AT_THE_POINT)!);
    const share = Math.exp(-(depth / spacing) * (1.2 + depth / spacing / 2));
    accumulate(state, surface.state, share);
    accumulate(state, blurred, -share);
    const own = across(law, near!.normal, state);
    if (!(sides!.inner && sides!.outer)) {
      // No flux crosses layers with a pore among them, but it does away from the pore's wall.
      const [here, onWall] = [point, near!.foot].map((place) => field.smoothed(place, GAUSSIAN));
      accumulate(here, onWall, -share);
      accumulate(own.subarray(media.host.size), crossingFlux(near!.normal, here));
    }
    return { state: underFlux(law, own), doubt: scatter + 1.5 * surface.doubt * (1 - depth / (DEEP * spacing)) };
  }

  /** The steps from an interface across its outer part to the next one, roughly, where they are few. */
  private gapAt({ foot, normal, outer }: Interface): number {
    return GAPS.find((steps) => this.scene.labelAt(addScaled(foot, normal, steps * this.spacing)) !== outer) ?? Infinity;
  }

  /** The potential is continuous, so both sides take the better one. That of the nodes in a pore means nothing. */
  private withOneLevel(at: Interface, sides: Sides): Sides {
    const own = [sides.inner, sides.outer].filter((side) => side !== undefined);
    if (own.length === 1 && !own[0].soundings) {
      const line = this.lineOf(at, sides.inner ? at.inner : at.outer);
      const deeper = soundingsOf(this.field, line, 1, 'near');
      if (deeper.length > 0) own[0].state.set(stateOnLine(this.field, line, [{ depth: 0, state: own[0].state }, ...deeper], 0));
    }
    for (const { state } of own) state[state.length - 1] = bestOf(own, ({ doubt, bias }) => -doubt - bias).state.at(-1)!;
    return sides;
  }

  /** From soundings on one side. Deeper ones scatter less, and are taken for as long as they agree within that scatter (Lepski's rule). */
  private carried(at: Interface, label: number, law: Law, contrast: number): Candidate | undefined {
    const [line, strength, size] = [this.lineOf(at, label), strengthOf(law), law.length - 1];
    const sizeOf = (state: State): number =>
      Math.hypot(...state.subarray(0, size)) * strength + Math.hypot(...state.subarray(size, 2 * size));
    const apart = (first: State, second: State): number =>
      sizeOf(first.map((part, index) => part - second[index])) / sizeOf(first) || 0;
    let best: Candidate | undefined;
    for (let stretch = 1; stretch <= 8 && !(best && best.doubt < this.problem.study.tolerance / 5); stretch *= 2) {
      const soundings = soundingsOf(this.field, line, 3, 'near', stretch);
      if (soundings.length < (best ? 3 : 2)) break;
      const [state, lower] = [soundings, soundings.slice(0, -1)].map((own) =>
        this.lawful(law, stateOnLine(this.field, line, own, 0)),
      );
      const unsettled = apart(state, lower);
      if (best && apart(best.state, state) > best.doubt * (unsettled < apart(best.state, state) ? OUTLIER : 1)) break;
      const doubt = CARRYING * scatterAt(DEEP * stretch, contrast, label === 0);
      best = {
        state,
        soundings,
        doubt,
        bias: Math.min(best?.bias ?? Infinity, (label === at.inner ? 0.4 : 1.3) * unsettled),
      };
    }
    return best;
  }

  /** A stiff material has the better flux, and a soft one the better gradient. */
  private lawful(law: Law, state: State): State {
    return strengthOf(law) > 2 * strengthOf(this.media.lawAt(0, this.field.values.box.origin)!)
      ? underFlux(law, state)
      : applyLaw(law, state);
  }

  private lineOf(at: Interface, label: number): Line {
    const { scene } = this;
    return {
      foot: at.foot,
      isHost: label === 0,
      way: scale(at.normal, label === at.inner ? -1 : 1),
      isClear: (point, distance) => scene.labelAt(point) === label && !scene.nearest(point, distance),
    };
  }

  /**
   * The state of the layers that the nodes round a point stand for, from the flux along them and the gradient across them. Those two
   * are sums over the layers, and are ruled by the side that knows them best. Undefined if the weights make no material.
   */
  private layered(at: Interface, point: Vector, taps: readonly (readonly [number, number])[]): State | undefined {
    const { scene, media, field, shares, spacing } = this;
    const { size } = media.host;
    const [sum, fractions] = [new Float64Array(2 * size + 1), new Float64Array(media.isGraded.length)];
    const seen = new Set([at.inner, at.outer]);
    const add = (label: number, fraction: number): void => {
      if (fractions[label] === 0) seen.add(label);
      fractions[label] += fraction;
    };
    for (const [height, factor] of taps) {
      const visit = (node: number, weight: number): void => {
        const label = shares.labels[node];
        if (label >= 0) add(label, factor * weight);
        else for (const share of shares.mixtures[-1 - label].shares) add(share.label, factor * weight * share.fraction);
      };
      accumulate(sum, field.smoothed(addScaled(point, at.normal, height * spacing), GAUSSIAN, visit), factor);
    }
    if ([...seen].some((label) => fractions[label] < -1e-3)) return undefined;
    const lawOf = (label: number): Law | undefined =>
      media.lawAt(label, media.isGraded[label] ? scene.within(label, point, 8 * spacing) : point);
    const all = [...seen].map((label) => ({ medium: lawOf(label), fraction: Math.max(1e-12, fractions[label]), label }));
    // A pore that does not touch this interface leaves the flux across it free.
    const touches = (label: number): boolean => label === at.inner || label === at.outer;
    const layers = all.filter(({ medium, label }) => medium || touches(label));
    const [first, second] = frameAlong(at.normal, point).axes;
    const tangents = tangentsOf(size, size === 2 ? [-at.normal[1], at.normal[0], 0] : first, second);
    const whole = sumOf(layers, ({ fraction }) => fraction);
    const scaledLayers = layers.map(({ medium, fraction }) => ({ medium, fraction: fraction / whole }));
    for (let row = size; row < 2 * size; row++) sum[row] /= whole;
    return matched(laminate(size, scaledLayers, at.normal), tangents, sum);
  }
}
