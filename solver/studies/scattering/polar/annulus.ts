/** The ring that holds the bodies, and what each circle in it meets. None of it depends on the modes. */
import { locate } from '../../../boundary/fields/location.ts';
import { toScaled } from '../../../boundary/mesh/first-mesh.ts';
import type { Vector } from '../../../model/model.ts';
import { entryOf, groupBy, largestOf, lastAtOrBelow, leastOf, range } from '../../../numerics/arrays.ts';
import { modulus } from '../../../numerics/complex.ts';
import { chebyshevTail, lobattoNodes } from '../../../numerics/polynomials.ts';
import { distance, length } from '../../../numerics/vector.ts';
import { mediumAt } from '../common/scene.ts';
import { type Branch, cutIntoBranches, HEAVY, pointOn, type RadialBreak, regionAfter } from './branches.ts';
import {
  aboveGround,
  addPieces,
  type Arc,
  contrastAt,
  type Edge,
  forEachPiece,
  PIECE_HEAD,
  type ScalarProblem,
} from './contrast.ts';

/** A solid body's annulus begins this share of its size from the axis, where no Bessel function is singular. */
export const AXIS = 1e-12;
/** Of an outline with more corners, the lightest are left to the quadrature. */
const MOST_BREAKS = 500;

export function mergedBreaks(breaks: readonly RadialBreak[]): RadialBreak[] {
  return [...groupBy(breaks, ({ radius }) => radius)]
    .map(([radius, own]) => ({
      radius,
      weight: largestOf(own, ({ weight }) => weight) * Math.min(10, Math.sqrt(own.length)),
      isRootAbove: own.some(({ isRootAbove }) => isRootAbove),
      isRootBelow: own.some(({ isRootBelow }) => isRootBelow),
    }))
    .sort((a, b) => a.radius - b.radius);
}

/** From the inner radius out to this one: the phase of the shortest waves, and how far the quickest outline has run. */
export interface Station {
  readonly radius: number;
  readonly phase: number;
  readonly travel: number;
}

export class Annulus {
  readonly center: Vector;
  readonly inner: number;
  readonly outer: number;
  /** Rising, from the inner radius to the outer. */
  readonly breaks: readonly RadialBreak[];
  readonly stations: readonly Station[];
  /** The largest real part of a wavenumber times the radius at which it is found, and the largest size of the contrast. */
  readonly electricalSize: number;
  readonly largestContrast: number;
  readonly hasBranches: boolean;
  private readonly problem: ScalarProblem;
  /** The radii of all breaks, and between those that are kept, the branches that reach in. */
  private readonly allRadii: readonly number[];
  private readonly keptRadii: readonly number[];
  private readonly active: readonly (readonly Branch[])[];
  private readonly ringRegions = new Map<number, number>();
  private readonly accuracy: number;

  /** `accuracy` is relative, of the series for graded media. */
  constructor(problem: ScalarProblem, edges: readonly Edge[], center: Vector, accuracy: number) {
    [this.problem, this.center, this.accuracy] = [problem, center, accuracy];
    const size = largestOf(edges, ({ ends }) => distance(ends[0], center) + distance(...ends));
    const cut = cutIntoBranches(edges, center, size, 1e-10 * size + 1e-14 * length(center));
    const found = mergedBreaks(cut.breaks);
    const [least, most] = [leastOf(cut.branches, ({ low }) => low), largestOf(cut.branches, ({ high }) => high)];
    this.outer = Math.max(found.at(-1)?.radius ?? 0, most);
    const nearest = Math.min(found[0]?.radius ?? Infinity, least);
    const isHollow = nearest > 1e-3 * this.outer && problem.regions[this.regionAt(nearest / 2)].body === 'background';
    this.inner = isHollow ? nearest : AXIS * this.outer;
    // Where an outline passes through the axis, the field has terms in r^2 log r.
    const rims = [
      { radius: this.inner, weight: Infinity, isRootAbove: !isHollow && least < 1e-3 * this.outer },
      { radius: this.outer, weight: Infinity },
    ];
    const all = mergedBreaks([...rims, ...found.filter(({ radius }) => radius >= this.inner)]);
    const heaviest = new Set(all.toSorted((a, b) => b.weight - a.weight).slice(0, MOST_BREAKS));
    const kept = all.filter((each) => heaviest.has(each));
    [this.allRadii, this.keptRadii] = [all, kept].map((own) => own.map(({ radius }) => radius));
    this.active = range(kept.length - 1).map((index) =>
      cut.branches.filter(({ low, high }) => low < kept[index + 1].radius && high > kept[index].radius),
    );
    this.hasBranches = cut.branches.length > 0;
    const { stations, electricalSize, largestContrast } = this.survey();
    [this.stations, this.electricalSize, this.largestContrast] = [stations, electricalSize, largestContrast];
    this.breaks = mergedBreaks([...kept, ...this.gradingBreaks()]);
  }

  private pointAt(radius: number, angle: number): Vector {
    return [this.center[0] + radius * Math.cos(angle), this.center[1] + radius * Math.sin(angle), 0];
  }

  /** Of a circle that crosses no outline that counts. */
  private regionAt(radius: number): number {
    const { places, outerRegion } = this.problem;
    return (
      locate(places.field, toScaled(places.scaling, aboveGround(this.problem, this.pointAt(radius, 1.3))), 0)?.region ?? outerRegion
    );
  }

  arcsAt(radius: number): Arc[] {
    const { center, allRadii } = this;
    const crossings = this.active[Math.min(lastAtOrBelow(this.keptRadii, radius), this.active.length - 1)]
      .filter(({ low, high }) => low <= radius && radius < high)
      .map((branch) => {
        const [x, y] = pointOn(branch, center, radius);
        return { from: Math.atan2(y - center[1], x - center[0]), region: regionAfter(branch) };
      })
      .sort((a, b) => a.from - b.from);
    if (crossings.length > 0)
      return crossings.map((each, index) => ({ ...each, to: crossings[index + 1]?.from ?? crossings[0].from + 2 * Math.PI }));
    const ring = Math.min(lastAtOrBelow(allRadii, radius), allRadii.length - 2);
    return [
      {
        from: -Math.PI,
        to: Math.PI,
        region: entryOf(this.ringRegions, ring, () => this.regionAt((allRadii[ring] + allRadii[ring + 1]) / 2)),
      },
    ];
  }

  /** Appends the contrast round one circle: see `addPieces`. */
  addPiecesAt(radius: number, pieces: number[]): void {
    const circle = { center: this.center, radius, slack: this.accuracy * this.largestContrast };
    for (const arc of this.arcsAt(radius)) if (arc.to > arc.from) addPieces(this.problem, circle, arc, pieces);
  }

  private survey(): Pick<Annulus, 'stations' | 'electricalSize' | 'largestContrast'> {
    const { problem, center, keptRadii } = this;
    const stations: Station[] = [{ radius: this.inner, phase: 0, travel: 0 }];
    const outside = modulus(problem.background.wavenumber);
    let [electricalSize, largestContrast] = [outside * this.outer, 0];
    const shares = lobattoNodes(keptRadii.length > 40 ? 3 : 17).slice(1);
    this.active.forEach((branches, index) => {
      let before = branches.map((branch) => pointOn(branch, center, keptRadii[index]));
      for (const share of shares) {
        const [last, radius] = [stations.at(-1)!, keptRadii[index] + share * (keptRadii[index + 1] - keptRadii[index])];
        const [step, middle, now] = [
          radius - last.radius,
          (radius + last.radius) / 2,
          branches.map((branch) => pointOn(branch, center, radius)),
        ];
        let wavenumber = outside;
        for (const { from, to, region } of this.arcsAt(middle)) {
          const count = problem.media[region].isUniform ? 1 : Math.ceil(3 * (to - from));
          for (const point of range(count).map((part) => this.pointAt(middle, from + ((part + 0.5) * (to - from)) / count))) {
            const own = mediumAt(problem, region, aboveGround(problem, point)).wavenumber;
            wavenumber = Math.max(wavenumber, modulus(own));
            electricalSize = Math.max(electricalSize, Math.abs(own.re) * radius);
            largestContrast = Math.max(largestContrast, modulus(contrastAt(problem, region, point)));
          }
        }
        const travel = largestOf(range(now.length), (branch) => distance(now[branch], before[branch]), 0.7 * step);
        stations.push({ radius, phase: last.phase + wavenumber * step, travel: last.travel + travel });
        before = now;
      }
    });
    return { stations, electricalSize, largestContrast };
  }

  /** Where a formula varies quickly, bends or jumps with the radius: halves each interval until the mean round the circles is smooth. */
  private gradingBreaks(): RadialBreak[] {
    const { keptRadii, problem } = this;
    if (problem.media.every(({ isUniform }) => isUniform) || keptRadii.length > 60) return [];
    const means = (radius: number): [number, number] => {
      const [pieces, total]: [number[], [number, number]] = [[], [0, 0]];
      this.addPiecesAt(radius, pieces);
      forEachPiece(pieces, 0, pieces.length, (head) => {
        if (!problem.media[pieces[head + 2]].isUniform)
          for (const part of [0, 1]) total[part] += (pieces[head + PIECE_HEAD + part] * pieces[head + 1]) / Math.PI;
      });
      return total;
    };
    const breaks: RadialBreak[] = [];
    const waiting = range(keptRadii.length - 1).map((interval) => [interval, 0, 1]);
    for (let next = 0; next < waiting.length && breaks.length < 60; next++) {
      const [interval, from, to] = waiting[next];
      const [start, span] = [keptRadii[interval], keptRadii[interval + 1] - keptRadii[interval]];
      // In this variable the square roots at tangent circles are smooth.
      const radiusAt = (t: number): number =>
        start + span * (this.active[interval].length > 0 ? Math.sin((Math.PI * t) / 2) ** 2 : t);
      const values = lobattoNodes(20).map((share) => means(radiusAt(from + (to - from) * (1e-4 + 0.9998 * share))));
      const miss = largestOf([0, 1], (part) => chebyshevTail(values.map((value) => value[part])));
      if (miss * (radiusAt(to) - radiusAt(from)) <= 0.1 * this.accuracy * this.largestContrast * this.outer) continue;
      breaks.push({ radius: radiusAt((from + to) / 2), weight: HEAVY });
      waiting.push([interval, from, (from + to) / 2], [interval, (from + to) / 2, to]);
    }
    return breaks;
  }
}
