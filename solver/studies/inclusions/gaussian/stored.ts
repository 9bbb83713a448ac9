/**
 * A solution as it is saved. It needs neither the shapes nor the materials: it has the states on both sides of the surfaces and the
 * values at the nodes, each from a fine and a coarse grid, whose difference gives the error of a probe that is added later.
 */
import { pointAt } from '../../../model/datasets.ts';
import type { StoredSolution, SurfaceDataset } from '../../../model/results.ts';
import { dot, scale, subtract } from '../../../numerics/vector.ts';
import { refuseStored } from '../../common/packing.ts';
import { outputsOf } from '../green.ts';
import { nodeCount, type NodeBox } from './engine/node-box.ts';
import type { Incident, Readout } from '../media.ts';
import type { Problem } from './posing/problem.ts';
import { scatterAt } from './reading/level-reader.ts';
import type { NodeValues } from './reading/node-field.ts';
import type { Scales } from './results/estimates.ts';
import type { Series } from './series.ts';

export interface SavedGrid {
  readonly values: NodeValues;
  /** [point][back, front][state], and NaN in a pore. The potential is less that of the load, which may be large. */
  readonly sides: Float32Array;
}

export interface Saved {
  readonly readout: Readout;
  /** The cells and points that pictures show come first, and then those of cores. */
  readonly surface: SurfaceDataset;
  readonly shown: { readonly points: number; readonly cells: number };
  /**
   * For each point: the normal from back to front; whether the later part is behind; for the back and the front, the doubt
   * on the surface and the scatter at the first sounding; and how far the true surface lies before the point, which may halve a chord.
   */
  readonly sites: Float64Array;
  /** The fine one first. */
  readonly grids: readonly SavedGrid[];
  readonly scales: Scales;
  /** The study's largest error, against its scale. */
  readonly error: number;
  readonly deviation: number;
}

export const SITE_COLUMNS = 9;
/** A change to the layout needs a new number, and a reader for each earlier one. */
const LAYOUT = 1;
/** The values of a larger grid are not saved, but those of the one before it. */
const MOST_NUMBERS = 8e6;

interface Header extends Omit<Saved, 'surface' | 'sites' | 'grids'> {
  readonly layout: number;
  readonly incident: Incident;
  readonly boxes: readonly NodeBox[];
  readonly unboundedRegion: number;
}

const asWords = (values: Float32Array): Int32Array => new Int32Array(new Float32Array(values).buffer);

export async function store(
  method: string,
  { media, scene, surface, sites }: Problem,
  { rungs, scales, error }: Series,
): Promise<StoredSolution> {
  const { type, host, modulus, free, incident } = media;
  const valuesAt = (rung: number): NodeValues => rungs[rung].level.reader.field.values;
  const fine = Math.max(
    2,
    rungs.findLastIndex((_, rung) => 2 * host.size * nodeCount(valuesAt(rung).box) <= MOST_NUMBERS),
  );
  const [width, arrays, doubts] = [2 * host.size + 1, {} as Record<string, Float64Array | Int32Array>, [] as number[][]];
  for (const back of [2, 0]) {
    const sides = new Float32Array(2 * width * sites.length).fill(NaN);
    (await rungs.at(-1 - back)!.survey.sidesAt(sites)).forEach((found, point) => {
      const order = sites[point].isInnerBack ? (['inner', 'outer'] as const) : (['outer', 'inner'] as const);
      doubts[point] = order.flatMap((key) => [found[key]?.doubt ?? 0, scatterAt(0, found.contrast, sites[point][key] === 0)]);
      order.forEach((key, side) => {
        const state = found[key]?.state;
        if (state) sides.set(state.with(-1, state.at(-1)! - incident.level), (2 * point + side) * width);
      });
    });
    const [{ response, polarization }, grid] = [valuesAt(fine - back), back / 2];
    Object.assign(arrays, {
      [`sides${grid}`]: asWords(sides),
      [`response${grid}`]: asWords(response),
      [`polarization${grid}`]: asWords(polarization),
    });
  }
  const points = sites.filter(({ isCore }) => !isCore).length;
  const header: Header = {
    layout: LAYOUT,
    readout: { type, host, modulus, free },
    incident,
    boxes: [valuesAt(fine).box, valuesAt(fine - 2).box],
    shown: { points, cells: surface.faces.filter((_, cell) => surface.cells[host.dimension * cell] < points).length },
    unboundedRegion: surface.unboundedRegion,
    scales: Object.fromEntries(Object.entries(scales).filter(([, size]) => size < Infinity)),
    error,
    deviation: scene.deviation,
  };
  return {
    method,
    header: JSON.parse(JSON.stringify(header)),
    arrays: {
      ...arrays,
      points: surface.points,
      cells: Int32Array.from(surface.cells),
      faces: Int32Array.from(surface.faces),
      frontRegions: surface.frontRegions,
      backRegions: surface.backRegions,
      sites: Float64Array.from(
        sites.flatMap(({ foot, normal, isInnerBack }, point) => [
          ...scale(normal, isInnerBack ? 1 : -1),
          Number(isInnerBack),
          ...doubts[point],
          (isInnerBack ? 1 : -1) * dot(subtract(foot, pointAt(surface.points, point)), normal),
        ]),
      ),
    },
  };
}

export function restore({ header, arrays }: StoredSolution): Saved {
  const { layout, incident, boxes, unboundedRegion, ...rest } = (header ?? {}) as Header;
  if (layout > LAYOUT) refuseStored('The stored solution comes from a later version of Greenfield.');
  if (layout !== LAYOUT || !rest.readout?.host || !rest.shown || !rest.scales || !incident || boxes?.length !== 2) refuseStored();
  const { host } = rest.readout;
  const words = (key: string, count: number): Int32Array =>
    arrays[key] instanceof Int32Array && arrays[key].length === count ? arrays[key] : refuseStored();
  const doubles = (key: string, count: number): Float64Array =>
    arrays[key] instanceof Float64Array && arrays[key].length === count ? arrays[key] : refuseStored();
  const singles = (key: string, count: number): Float32Array =>
    new Float32Array(words(key, count).buffer, arrays[key].byteOffset, count);
  const [points, cells] = [arrays.points?.length / 3, arrays.faces?.length];
  const surface = {
    points: doubles('points', 3 * points),
    cornersPerCell: host.dimension,
    cells: Uint32Array.from(words('cells', host.dimension * cells)),
    fields: [],
    faces: Uint32Array.from(words('faces', cells)),
    frontRegions: words('frontRegions', cells),
    backRegions: words('backRegions', cells),
    unboundedRegion,
  };
  if (surface.cells.some((corner) => corner >= points)) refuseStored();
  const grids = boxes.map((box, grid) => ({
    values: {
      host,
      box,
      incident,
      response: singles(`response${grid}`, outputsOf(host) * nodeCount(box)),
      polarization: singles(`polarization${grid}`, host.size * nodeCount(box)),
    },
    sides: singles(`sides${grid}`, 2 * (2 * host.size + 1) * points),
  }));
  return { ...rest, surface, sites: doubles('sites', SITE_COLUMNS * points), grids };
}
