/** The spectrum of a signal that is being edited. */
import type { Rows } from '../time/times.ts';

const [SAMPLES, LINES] = [1024, 600];
/** Lines stand at this share of one turn in the window. */
const SPACING = 0.25;
/** It ends where all that follows is below this share of the peak. */
const FAINT = 0.01;

export interface Spectrum {
  readonly frequencies: readonly number[];
  /** As shares of the greatest. */
  readonly sizes: readonly number[];
  readonly peak: number;
  /** Where it first reaches half its peak, and where it last has that. */
  readonly band: readonly [number, number];
}

/** At the middles of equal steps. Linear between the rows, and level beyond them. */
function resampled(rows: Rows, end: number): number[] {
  let next = 0;
  return Array.from({ length: SAMPLES }, (_, step) => {
    const time = (end * (step + 0.5)) / SAMPLES;
    while (next < rows.length && rows[next][0] <= time) next++;
    const [[from, before], [to, after]] = [rows[Math.max(0, next - 1)], rows[Math.min(next, rows.length - 1)]];
    return (to > from ? before + ((after - before) * (time - from)) / (to - from) : after) || 0;
  });
}

/** The size of the integral of value exp(i omega t) from 0 to `end`. Undefined for a signal that is zero. */
export function spectrumOf(rows: Rows, end: number): Spectrum | undefined {
  const values = rows.length > 0 ? resampled(rows, end) : [];
  const all = Array.from({ length: LINES }, (_, line) => {
    const angle = (2 * Math.PI * SPACING * line) / SAMPLES;
    const [cosine, sine] = [Math.cos(angle), Math.sin(angle)];
    let [re, im] = [0, 0];
    for (const value of values) {
      const turned = re * sine + im * cosine;
      re = re * cosine - im * sine + value;
      im = turned;
    }
    return Math.hypot(re, im);
  });
  const most = Math.max(...all);
  if (!(most > 0 && most < Infinity)) return undefined;
  const sizes = all.slice(0, Math.max(8, all.findLastIndex((size) => size > FAINT * most) + 2)).map((size) => size / most);
  const at = (line: number): number => (SPACING * line) / end;
  const crossing = (inside: number, outside: number): number =>
    at(outside in sizes ? inside + ((outside - inside) * (sizes[inside] - 0.5)) / (sizes[inside] - sizes[outside]) : inside);
  const [first, top, last] = [sizes.findIndex((size) => size >= 0.5), sizes.indexOf(1), sizes.findLastIndex((size) => size >= 0.5)];
  // The top of the parabola through the three highest lines.
  const shift = (sizes[top + 1] - sizes[top - 1]) / (4 - 2 * sizes[top + 1] - 2 * sizes[top - 1]) || 0;
  return {
    frequencies: sizes.map((_, line) => at(line)),
    sizes,
    peak: at(top + shift),
    band: [crossing(first, first - 1), crossing(last, last + 1)],
  };
}
