/** A function of x as Chebyshev series on adaptive panels. */
import { clamp, largestOf, range } from '../../../numerics/arrays.ts';
import { gaussRule } from '../../../numerics/gauss.ts';
import { lobattoNodes } from '../../../numerics/polynomials.ts';
import { placeAmong } from '../common/grids.ts';

export const TERMS = 13;
/** From 0 to 1. With the ends among them, no layer at a wall is too thin to be seen. */
const POINTS = lobattoNodes(TERMS);
const halved = (index: number): number => (index % (TERMS - 1) === 0 ? 0.5 : 1);
const TRANSFORM = Float64Array.from(range(TERMS * TERMS), (entry) => {
  const [term, node] = [Math.floor(entry / TERMS), entry % TERMS];
  return ((-1) ** term * halved(term) * halved(node) * 2 * Math.cos((Math.PI * term * node) / (TERMS - 1))) / (TERMS - 1);
});

export const pointsOn = (from: number, to: number): number[] =>
  POINTS.map((point) => (point === 1 ? to : from + point * (to - from)));

export function seriesOf(values: ArrayLike<number>, first = 0): number[] {
  const series: number[] = [];
  for (let term = 0; term < TERMS; term++) {
    let sum = 0;
    for (let node = 1; node < TERMS; node++) sum += TRANSFORM[term * TERMS + node] * (values[first + node] - values[first]);
    series.push(term === 0 ? sum + values[first] : sum);
  }
  return series;
}

/** By Clenshaw's recurrence, at a point of [-1, 1]. */
export function sumOfSeries(terms: ArrayLike<number>, first: number, at: number): number {
  let [next, after] = [0, 0];
  for (let term = TERMS - 1; term > 0; term--) {
    const value = terms[first + term] + 2 * at * next - after;
    after = next;
    next = value;
  }
  return terms[first] + at * next - after;
}

const tailOf = (series: readonly number[]): number => Math.abs(series[TERMS - 1]) + Math.abs(series[TERMS - 2]);

export const RULE = gaussRule(12);

export class Profile {
  readonly edges: Float64Array;
  /** `TERMS` for each panel. */
  readonly terms: Float64Array;
  private atNodes: Float64Array | undefined;

  constructor(edges: Float64Array, terms: Float64Array) {
    [this.edges, this.terms] = [edges, terms];
  }

  get panels(): number {
    return this.edges.length - 1;
  }

  get from(): number {
    return this.edges[0];
  }

  get to(): number {
    return this.edges[this.panels];
  }

  /** At the nodes of `RULE` on each panel. */
  get values(): Float64Array {
    const count = RULE.nodes.length;
    return (this.atNodes ??= new Float64Array(this.panels * count).map((_, index) =>
      sumOfSeries(this.terms, TERMS * Math.floor(index / count), 2 * RULE.nodes[index % count] - 1),
    ));
  }

  panelAt(x: number): number {
    return clamp(placeAmong(this.edges, x), 0, this.panels - 1);
  }

  private local(panel: number, x: number): number {
    return clamp((2 * (x - this.edges[panel])) / (this.edges[panel + 1] - this.edges[panel]) - 1, -1, 1);
  }

  /** Level beyond its ends. */
  at(x: number, panel = this.panelAt(x)): number {
    return sumOfSeries(this.terms, TERMS * panel, this.local(panel, x));
  }

  slopeAt(x: number, panel = this.panelAt(x)): number {
    const derivative = new Float64Array(TERMS + 1);
    for (let term = TERMS - 1; term > 0; term--)
      derivative[term - 1] = derivative[term + 1] + 2 * term * this.terms[TERMS * panel + term];
    derivative[0] /= 2;
    return (2 * sumOfSeries(derivative, 0, this.local(panel, x))) / (this.edges[panel + 1] - this.edges[panel]);
  }

  /** Of the function, or of another that is smooth on its panels, times x^power. */
  integral(power: number, other?: (x: number, panel: number) => number): number {
    const { edges, values } = this;
    let sum = 0;
    for (let index = 0; index < values.length; index++) {
      const [panel, node] = [Math.floor(index / RULE.nodes.length), index % RULE.nodes.length];
      const width = edges[panel + 1] - edges[panel];
      const x = edges[panel] + width * RULE.nodes[node];
      sum += width * RULE.weights[node] * x ** power * (other ? other(x, panel) : values[index]);
    }
    return sum;
  }

  /** Fewer edges, on which it would still be within the tolerance. Those in `kept` stay. */
  coarseEdges(tolerance: number, kept: readonly number[]): number[] {
    const { edges } = this;
    const coarse = [edges[0]];
    for (let [first, edge] = [0, 1]; edge < this.panels; edge++) {
      const [from, to] = [edges[first], edges[edge + 1]];
      const series = seriesOf(pointsOn(from, to).map((x) => this.at(x)));
      const strays = (x: number): boolean =>
        Math.abs(sumOfSeries(series, 0, (2 * (x - from)) / (to - from) - 1) - this.at(x)) > 4 * tolerance;
      if (!kept.includes(edges[edge]) && tailOf(series) <= tolerance && !edges.subarray(first + 1, edge + 1).some(strays)) continue;
      coarse.push(edges[edge]);
      first = edge;
    }
    return [...coarse, this.to];
  }
}

export interface Fit {
  /** A panel's last terms must be below this share of `scale`, or of its own largest value if that is more. */
  readonly accuracy: number;
  /** Without it, the largest value on the first panels. */
  readonly scale?: number;
  /** What rounding leaves of the values. */
  readonly noise?: number;
  /** No panel is halved below this width. */
  readonly narrowest: number;
}

const MOST_PANELS = 2000;
/** Last terms below this share of the scale that halving does not bring down are rounding. */
const NOISY = 1e-10;

/** Halves panels until each is resolved. It yields the points at which it needs values, a generation at a time. */
export function* fitting(edges: readonly number[], fit: Fit): Generator<number[], Profile, ArrayLike<number>> {
  const done: { from: number; series: number[] }[] = [];
  let [waiting, scale] = [edges.slice(1).map((to, index) => [edges[index], to, Infinity]), fit.scale];
  while (waiting.length > 0) {
    const values = Array.from(yield waiting.flatMap(([from, to]) => pointsOn(from, to)));
    const [least, isFull] = [(scale ??= largestOf(values, Math.abs)), done.length + waiting.length > MOST_PANELS];
    waiting = waiting.flatMap(([from, to, earlier], panel) => {
      const series = seriesOf(values, TERMS * panel);
      const allowed =
        fit.accuracy * largestOf(values.slice(TERMS * panel, TERMS * (panel + 1)), Math.abs, least) + (fit.noise ?? 0);
      const [middle, narrowest] = [(from + to) / 2, Math.max(fit.narrowest, 1e-13 * Math.abs(to))];
      const tail = tailOf(series);
      const isNoise = tail < NOISY * least && tail > 0.7 * earlier;
      if (tail > allowed && !isNoise && to - from > narrowest && !isFull)
        return [
          [from, middle, tail],
          [middle, to, tail],
        ];
      done.push({ from, series });
      return [];
    });
  }
  done.sort((a, b) => a.from - b.from);
  return new Profile(
    Float64Array.from([...done.map(({ from }) => from), edges.at(-1)!]),
    Float64Array.from(done.flatMap(({ series }) => series)),
  );
}

export function fitted(valueAt: (x: number) => number, edges: readonly number[], fit: Fit): Profile {
  const steps = fitting(edges, fit);
  let next = steps.next();
  while (!next.done) next = steps.next(next.value.map((x) => valueAt(x)));
  return next.value;
}

export const evenEdges = (from: number, to: number, panels: number): number[] =>
  range(panels + 1).map((edge) => (edge === panels ? to : from + ((to - from) * edge) / panels));

/** Edges that move with the marks between which they lie, the ends being the first and the last of those. */
export function carriedEdges(edges: readonly number[], before: readonly number[], after: readonly number[]): number[] {
  const moved = edges.map((x) => {
    if (before.length !== after.length) return x;
    const mark = clamp(placeAmong(before, x), 0, before.length - 2);
    return after[mark] + ((x - before[mark]) * (after[mark + 1] - after[mark])) / (before[mark + 1] - before[mark]);
  });
  const gap = 1e-12 * Math.max(Math.abs(after[0]), Math.abs(after.at(-1)!));
  const inner = moved.filter((x) => x > after[0] && x < after.at(-1)! && after.every((mark) => Math.abs(mark - x) > gap));
  return [...new Set([...after, ...inner])].toSorted((a, b) => a - b);
}
