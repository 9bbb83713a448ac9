/** The grid and the step of a run: how fine the data need them, and which of them are stable. */
import type { LayeredStudy } from '../../../model/dynamics.ts';
import { bestOf, largestOf, leastOf } from '../../../numerics/arrays.ts';
import { resolvingInterval } from '../../common/marching/data.ts';
import { fewestCells, type GridPlan } from './layer-grid.ts';
import { gridded, Scheme, type GriddedLayer } from './scheme.ts';
import { spectralRadius } from './stability.ts';
import { crossingTime, type Layer } from './stack.ts';

const FEWEST_STEPS = 24;

/** The time in which a wave crosses a cell of the first grid. */
export function firstCellTime(layers: readonly Layer[], study: LayeredStudy): number {
  const end = study.times.at(-1)!;
  const signals = layers.flatMap(({ ends }) => ends.flatMap((each) => ('signal' in each && each.signal) || []));
  const starts = [study.initialDisplacement, study.initialVelocity].flatMap((fields) => (fields?.[0].term ? fields : []));
  const [low, high] = [layers[0].from, layers.at(-1)!.to];
  const inMaterial = (x: number): number => {
    const layer = layers.findLast(({ from }) => from <= x) ?? layers[0];
    return Math.min(x, layer.to);
  };
  const inSpace = leastOf(starts, ({ at }) => resolvingInterval((place) => at(inMaterial(low + place), 0, 0), high - low));
  return Math.min(
    end / FEWEST_STEPS,
    largestOf(layers, crossingTime) / 12,
    inSpace / largestOf(layers, ({ speed }) => speed),
    leastOf(signals, ({ at, breaks }) => resolvingInterval(at, end, breaks)),
  );
}

export interface Choice extends Pick<GridPlan, 'degree' | 'endCells'> {
  readonly courantNumber: number;
  /** The cells that a thin layer has beyond the fewest. */
  readonly spare: number;
}

export interface Layout {
  readonly layers: readonly GriddedLayer[];
  readonly step: number;
  /** A layer too thin for its fewest cells at this spacing, which therefore shortens the step. */
  readonly thin: Layer | undefined;
}

/** The first layer's cells are rounded to fit. No other layer's Courant number is above that of the first. */
export function layoutOf(layers: readonly Layer[], cellTime: number, { degree, endCells, courantNumber, spare }: Choice): Layout {
  const [lack, fewest] = [2 - endCells[0] - endCells[1], fewestCells(degree, endCells) + spare];
  const first = Math.round(crossingTime(layers[0]) / cellTime + lack);
  const fitted = first < fewest ? cellTime : crossingTime(layers[0]) / (first - lack);
  const wanted = layers.map((layer) => Math.floor(crossingTime(layer) / fitted + lack + 1e-6));
  const all = gridded(
    layers,
    wanted.map((cells) => ({ degree, endCells, cells: Math.max(cells, fewest) })),
  );
  const finest = bestOf(all, (layer) => -layer.cellTime);
  return { layers: all, step: courantNumber * finest.cellTime, thin: finest.cellTime < 0.9 * fitted ? finest : undefined };
}

export interface Planned extends Layout {
  readonly scheme: Scheme;
  readonly choice: Choice;
  readonly radius: number;
}

/** What rounding adds to a measured radius. */
const RADIUS_NOISE = 1e-7;

/** The first scheme, from the one that was chosen on, that cannot double any disturbance by the time `end`. */
export function stableScheme(layers: readonly Layer[], cellTime: number, chosen: Choice, end: number): Planned | undefined {
  const steps = [1, 0.95, 0.9, 0.85, 0.8].map((courantNumber) => ({ courantNumber }));
  const others = [0, 1, 3, 6].flatMap((more) => steps.map((each) => ({ ...chosen, ...each, spare: chosen.spare + more })));
  const whole = others.map((each): Choice => ({ ...each, endCells: [1, 1] }));
  const choices = new Map(
    [chosen, ...others, ...whole].map((choice) => [JSON.stringify(Object.entries(choice).toSorted()), choice]),
  );
  for (const choice of choices.values()) {
    const layout = layoutOf(layers, cellTime, choice);
    if (layout.step > leastOf(layers, crossingTime)) continue;
    const scheme = new Scheme(layout.layers, layout.step);
    const radius = spectralRadius(scheme);
    if ((radius - RADIUS_NOISE) ** (end / layout.step) <= 2) return { ...layout, scheme, choice, radius };
  }
  return undefined;
}
