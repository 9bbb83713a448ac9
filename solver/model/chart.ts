/** Charts as lists of SVG elements, which the window and the report both draw. Text and rules take the current colour. */
import { formatNumber } from './format.ts';

export interface Series {
  readonly name: string;
  readonly x: readonly number[];
  /** NaN leaves a gap. */
  readonly y: readonly number[];
  readonly errors?: readonly number[];
  /** Downward, where that differs, as in dB. An infinite one reaches the foot of the chart. */
  readonly lowErrors?: readonly number[];
  readonly isDashed?: boolean;
}

export interface Chart {
  /** A line has its errors as a band, and points and bars have whiskers. */
  readonly style: 'line' | 'points' | 'bars';
  /** Of a line: each point is marked too. */
  readonly hasDots?: boolean;
  /** The sample of a sweep that each x is. */
  readonly steps?: readonly number[];
  readonly xLabel: string;
  readonly yLabel: string;
  readonly series: readonly Series[];
  /** The names of x = 0, 1, 2 and so on, where x is no measure. */
  readonly categories?: readonly string[];
  /** Of y. */
  readonly isLogarithmic?: boolean;
  readonly hasLogarithmicX?: boolean;
  /** The range of x, where it is not that of the series. They must lie within it. */
  readonly span?: readonly [number, number];
  /** Values of y that the axis covers, beside those of the series. */
  readonly reach?: readonly number[];
  /** Stretches of x that are tinted and named, such as the layers of a wall. */
  readonly zones?: readonly { readonly from: number; readonly to: number; readonly name: string; readonly color: string }[];
  /** Values of x that get a short stroke on the axis. */
  readonly notches?: readonly number[];
  /** In pixels, so that charts can stand in line. */
  readonly left?: number;
}

export interface Mark {
  readonly tag: 'path' | 'text';
  /** Named as in SVG. */
  readonly attributes: Readonly<Record<string, string | number>>;
  readonly text?: string;
}

export interface ChartLayout {
  readonly marks: readonly Mark[];
  /** In pixels. */
  readonly area: { readonly left: number; readonly right: number; readonly top: number; readonly bottom: number };
  xOf(value: number): number;
  yOf(value: number): number;
}

/** They stand out on white and on a dark ground. */
const SERIES_COLORS = ['#1f9d6b', '#e0703a', '#4285e8', '#b05fd1', '#c79a12', '#d94f7e'];
export const seriesColor = (index: number): string => SERIES_COLORS[index % SERIES_COLORS.length];

/** The least and the greatest. A call cannot take the values of a long sweep as its arguments. */
export const endsOf = (values: readonly number[]): [number, number] => [
  values.reduce((a, b) => Math.min(a, b), Infinity),
  values.reduce((a, b) => Math.max(a, b), -Infinity),
];

/** Round numbers that cover the values, in about this many steps. */
export function ticksOver(values: readonly number[], steps: number, leastStep: number = 0): number[] {
  const finite = values.filter(Number.isFinite);
  let [low, high] = finite.length > 0 ? endsOf(finite) : [0, 1];
  if (high - low <= 1e-10 * Math.abs(high)) [low, high] = [low - (Math.abs(low) / 100 || 1), high + (Math.abs(high) / 100 || 1)];
  const rough = Math.max((high - low) / steps, leastStep);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= 0.999 * rough)!;
  // What reaches past a tick by less than a pixel needs no further one.
  const [first, last] = [Math.floor(low / step + 0.01), Math.ceil(high / step - 0.01)];
  return Array.from({ length: Math.max(2, last - first + 1) }, (_, index) => Number(((first + index) * step).toPrecision(14)));
}

const LETTER_WIDTH = 6.4;
const shortened = (text: string, pixels: number): string => {
  const [letters, most] = [Array.from(text), Math.max(2, Math.floor(pixels / LETTER_WIDTH))];
  return letters.length > most ? `${letters.slice(0, most - 1).join('')}…` : text;
};
export const place = (x: number, y: number): string => `${x.toFixed(1)} ${y.toFixed(1)}`;

export function label(text: string, x: number, y: number, anchor: 'start' | 'middle' | 'end'): Mark {
  return { tag: 'text', text, attributes: { x, y, fill: 'currentColor', 'font-size': 11, 'text-anchor': anchor, dy: '0.35em' } };
}

export const stroke = (d: string, color: string, more: Mark['attributes'] = {}): Mark => ({
  tag: 'path',
  attributes: { d, fill: 'none', stroke: color, 'stroke-linejoin': 'round', ...more },
});

/** The runs of points between gaps. */
function runsOf({ y }: Series, yOf: (value: number) => number): number[][] {
  const runs: number[][] = [[]];
  y.forEach((value, index) => (Number.isFinite(yOf(value)) ? runs.at(-1)!.push(index) : runs.push([])));
  return runs.filter((run) => run.length > 0);
}

function seriesMarks(chart: Chart, index: number, { area, xOf, yOf }: Omit<ChartLayout, 'marks'>): Mark[] {
  const series = chart.series[index];
  const [color, runs] = [seriesColor(index), runsOf(series, yOf)];
  const width = Math.min(36, (0.75 * (xOf(1) - xOf(0))) / chart.series.length);
  const x = (point: number): number =>
    xOf(series.x[point]) + (chart.style === 'bars' ? (index - (chart.series.length - 1) / 2) * width : 0);
  const at = (point: number, errors: number = 0): string => {
    const height = yOf(series.y[point] + errors * (((errors < 0 && series.lowErrors) || series.errors)?.[point] ?? 0));
    // On a logarithmic scale, an error may reach below all.
    return place(x(point), Number.isFinite(height) ? Math.min(height, area.bottom + 2) : area.bottom);
  };
  const through = (run: number[], errors: number = 0): string => run.map((point) => at(point, errors)).join('L');
  const each = (draw: (point: number) => string): string => runs.flat().map(draw).join('');
  const line = stroke(
    runs.map((run) => `M${through(run)}`).join(''),
    color,
    series.isDashed ? { 'stroke-dasharray': '5 4' } : { 'stroke-width': 2 },
  );
  const dots = (): Mark =>
    stroke(
      each((point) => `M${at(point)}h0`),
      color,
      { 'stroke-width': 6, 'stroke-linecap': 'round' },
    );
  if (chart.style === 'line' || series.isDashed) {
    const band = runs.map((run) => `M${through(run, 1)}L${through(run.toReversed(), -1)}Z`).join('');
    return [{ tag: 'path', attributes: { d: band, fill: color, opacity: 0.22 } }, line, ...(chart.hasDots ? [dots()] : [])];
  }
  const whiskers = series.errors
    ? [
        stroke(
          each((point) => `M${at(point, 1)}m-4 0h8m-4 0L${at(point, -1)}m-4 0h8`),
          'currentColor',
        ),
      ]
    : [];
  const bars = each((point) => `M${place(x(point), yOf(0))}L${at(point)}`);
  if (chart.style === 'bars') return [stroke(bars, color, { 'stroke-width': 0.9 * width }), ...whiskers];
  return [line, dots(), ...whiskers];
}

/** Above the plot, where no curve crosses the names of zones. */
const NAME_STRIP = 20;

function zoneMarks({ zones = [], notches = [] }: Chart, { area, xOf }: Omit<ChartLayout, 'marks'>): Mark[] {
  const top = area.top - (zones.some(({ name }) => name) ? NAME_STRIP : 0);
  const tints = zones.flatMap(({ from, to, name, color }): Mark[] => {
    const [left, right] = [xOf(from), xOf(to)];
    const d = `M${place(left, top)}H${right.toFixed(1)}V${area.bottom}H${left.toFixed(1)}Z`;
    const named =
      name && right - left > 24 ? [label(shortened(name, right - left - 4), (left + right) / 2, top + 9, 'middle')] : [];
    return [
      { tag: 'path', attributes: { d, fill: color, 'fill-opacity': 0.26, stroke: 'currentColor', 'stroke-opacity': 0.35 } },
      ...named,
    ];
  });
  const strokes = [...new Set(notches.map((x) => `M${place(xOf(x), area.bottom)}v-7`))].join('');
  return strokes ? [...tints, stroke(strokes, 'currentColor')] : tints;
}

export function layOut(chart: Chart, width: number, height: number): ChartLayout {
  const { series, categories, isLogarithmic, hasLogarithmicX } = chart;
  const warp = isLogarithmic ? Math.log10 : (value: number): number => value;
  const reach = series.flatMap(({ y, errors }) =>
    y.flatMap((value, point) => [-1, 1].map((sign) => value + sign * (errors?.[point] ?? 0))),
  );
  const yTicks = ticksOver(
    [...reach, ...(chart.reach ?? []), ...(chart.style === 'bars' ? [0] : [])].map(warp),
    Math.max(3, height / 38),
    isLogarithmic ? 1 : 0,
  );
  const yTexts = yTicks.map((tick) => (isLogarithmic && tick !== 0 ? `1e${tick}` : formatNumber(isLogarithmic ? 1 : tick, 12)));
  const area = {
    left: Math.max(chart.left ?? 0, 14 + LETTER_WIDTH * Math.max(...yTexts.map(({ length }) => length))),
    right: width - 16,
    top: chart.zones?.some(({ name }) => name) ? 26 + NAME_STRIP : 26,
    bottom: height - (chart.xLabel ? 36 : 22),
  };
  const warpX = hasLogarithmicX ? Math.log10 : (value: number): number => value;
  const xs = (chart.span ?? series.flatMap(({ x }) => x)).map(warpX);
  const [first, last] = categories ? [-0.5, categories.length - 0.5] : endsOf(xs);
  const xTicks = categories
    ? [...categories.keys()]
    : ticksOver(xs, width / (hasLogarithmicX ? 60 : 90), hasLogarithmicX ? 1 : 0)
        .filter((tick) => tick >= first && tick <= last + 1e-9 * (last - first))
        .map((tick) => (hasLogarithmicX ? 10 ** tick : tick));
  const xOf = (value: number): number => area.left + ((area.right - area.left) * (warpX(value) - first)) / (last - first || 1);
  const heightOf = (level: number): number =>
    area.bottom - ((area.bottom - area.top) * (level - yTicks[0])) / (yTicks.at(-1)! - yTicks[0]);
  const scales = { area, xOf, yOf: (value: number): number => heightOf(warp(value)) };
  const every = Math.ceil((22 * xTicks.length) / (area.right - area.left));
  const marks = [
    ...zoneMarks(chart, scales),
    stroke(yTicks.map((tick) => `M${place(area.left, heightOf(tick))}H${area.right}`).join(''), 'currentColor', { opacity: 0.2 }),
    ...yTicks.map((tick, index) => label(yTexts[index], area.left - 6, heightOf(tick), 'end')),
    ...xTicks
      .filter((_, index) => index % every === 0)
      .map((tick) =>
        label(
          categories
            ? shortened(categories[tick], every * (xOf(1) - xOf(0)))
            : hasLogarithmicX && tick >= 1e4
              ? `1e${Math.round(Math.log10(tick))}`
              : formatNumber(tick, 12),
          xOf(tick),
          area.bottom + 11,
          'middle',
        ),
      ),
    label(chart.yLabel, 4, 10, 'start'),
    label(chart.xLabel, (area.left + area.right) / 2, height - 9, 'middle'),
    // The first lies on top.
    ...[...series.keys()].reverse().flatMap((index) => seriesMarks(chart, index, scales)),
  ];
  let end = area.right;
  for (const [index, { name }] of series.length > 1 ? [...series.entries()].reverse() : []) {
    const text = shortened(name, (area.right - LETTER_WIDTH * chart.yLabel.length) / series.length - 28);
    end -= LETTER_WIDTH * text.length;
    marks.push(label(text, end, 10, 'start'), stroke(`M${end - 16} 10h12`, seriesColor(index), { 'stroke-width': 3 }));
    end -= 26;
  }
  return { ...scales, marks };
}
