/**
 * With K the field of a density in the background, the scattered field v solves v = K V (incident + v). Taking the angular mean V0
 * of the contrast into the kernel, as L = (1 - K V0)^-1 K, gives v - L (V - V0) v = L V incident. That is the equation
 * preconditioned with the layered medium, at no further cost a step; for layered bodies it is solved at once.
 */
import { range, sharedZeros } from '../../../numerics/arrays.ts';
import { smoothLength } from '../../../numerics/fourier.ts';
import { gaussRule } from '../../../numerics/gauss.ts';
import { gaussLagrange } from '../../../numerics/polynomials.ts';
import type { Threads } from '../../../numerics/threads.ts';
import { MULTIPLY } from './angular.ts';
import type { Annulus } from './annulus.ts';
import { forEachPiece, PIECE_HEAD } from './contrast.ts';
import { compositeRule, measureOn, nodeCountOf, type Panel, radiusOn } from './panels.ts';
import { mapSizeOf, pairsIn, type PanelMedium, type PolarPlan } from './plan.ts';
import type { Layout } from './layout.ts';
import { ORDERS_AN_ITEM, PREPARE, RADIATE } from './radial.ts';

/** Whether the pieces of a circle are one value all round it. */
function isLayered(pieces: readonly number[], from: number, to: number): boolean {
  let [covered, isEven] = [0, true];
  forEachPiece(pieces, from, to, (head) => {
    const [re, im] = [pieces[from + PIECE_HEAD], pieces[from + PIECE_HEAD + 1]];
    covered += pieces[head + 1];
    isEven &&=
      pieces[head + 3] === 1 &&
      Math.hypot(pieces[head + PIECE_HEAD] - re, pieces[head + PIECE_HEAD + 1] - im) <= 1e-14 * Math.hypot(re, im);
  });
  return from === to || (isEven && Math.abs(covered - Math.PI) < 1e-14);
}

function mediumOf(annulus: Annulus, panel: Panel, angles: number): PanelMedium {
  const [own, composite, pieces, starts] = [gaussRule(panel.count), compositeRule(annulus, panel), [] as number[], [0]];
  for (const t of composite?.places ?? own.nodes) {
    annulus.addPiecesAt(radiusOn(panel, t), pieces);
    starts.push(pieces.length);
  }
  const projection = composite && new Float64Array(panel.count * composite.places.length);
  composite?.places.forEach((t, circle) =>
    gaussLagrange(panel.count)
      .at(t)
      .forEach((share, node) => {
        projection![node * composite.places.length + circle] =
          (share * composite.weights[circle] * measureOn(panel, t)) / (own.weights[node] * measureOn(panel, own.nodes[node]));
      }),
  );
  const hasGrid = range(starts.length - 1).some((circle) => !isLayered(pieces, starts[circle], starts[circle + 1]));
  return {
    pieces: Float64Array.from(pieces),
    starts: Int32Array.from(starts),
    projection,
    grid: hasGrid ? sharedZeros(4 * angles * pairsIn(panel)) : undefined,
  };
}

/** A length of transform that has a factor 4, for which they are quickest. */
export const anglesFor = (modes: number): number => 4 * smoothLength(modes + 1);

export async function assemble(
  { annulus, wavenumber, accuracy }: Layout,
  panels: readonly Panel[],
  modes: number,
  threads: Threads,
): Promise<PolarPlan> {
  const [angles, nodes, media] = [anglesFor(modes), nodeCountOf(panels), [] as PanelMedium[]];
  for (const panel of panels) {
    media.push(mediumOf(annulus, panel, angles));
    await threads.breathe();
  }
  const mapStarts = [0];
  for (const panel of panels) mapStarts.push(mapStarts.at(-1)! + mapSizeOf(panel));
  const [size, rowSize] = [2 * nodes * (2 * modes + 1), mapStarts.at(-1)!];
  const buffers = range(Math.ceil((modes + 1) / 256)).map((block) => sharedZeros(rowSize * Math.min(256, modes + 1 - 256 * block)));
  const plan: PolarPlan = {
    wavenumber,
    modes,
    angles,
    digits: -Math.log10(accuracy),
    panels,
    nodes,
    media,
    means: sharedZeros(2 * nodes),
    layeredModes: media.some(({ grid }) => grid)
      ? Math.ceil(10 + 2 * Math.sqrt(annulus.largestContrast) * annulus.outer + annulus.electricalSize)
      : modes,
    maps: range(modes + 1).map((order) => buffers[order >> 8].subarray((order & 255) * rowSize, ((order & 255) + 1) * rowSize)),
    mapStarts,
    field: sharedZeros(size),
    density: sharedZeros(size),
    response: sharedZeros(size),
    edges: sharedZeros(4 * (2 * modes + 1)),
  };
  await threads.forEach(PREPARE, plan, panels.length, undefined);
  return plan;
}

/** L (V lit - V0 field), where `lit` is the field unless it is given. It lies in `plan.response`, with its waves in `plan.edges`. */
export async function scatter(plan: PolarPlan, field: Float64Array, threads: Threads, lit?: Float64Array): Promise<Float64Array> {
  plan.field.set(lit ?? field);
  await threads.forEach(MULTIPLY, plan, plan.panels.length, undefined);
  if (lit) plan.field.set(field);
  await threads.forEach(RADIATE, plan, Math.ceil((plan.modes + 1) / ORDERS_AN_ITEM), undefined);
  return plan.response;
}
