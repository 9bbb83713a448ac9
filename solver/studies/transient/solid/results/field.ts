/** A solved level as plain data: all that is needed to give its field at any point and time, also after reopening. */
import { VOID } from '../../../../geometry/boundary-mesh.ts';
import type { Vector } from '../../../../model/model.ts';
import { bestOf, entryOf } from '../../../../numerics/arrays.ts';
import { distance } from '../../../../numerics/vector.ts';
import { isCap, type LineElement, placeIn, sectionAt } from '../fibers/line-elements.ts';
import { slackOf } from '../heaters.ts';
import type { Layout } from '../layout.ts';
import type { Load } from '../loads.ts';
import { isHeld } from '../posed.ts';
import type { Response } from '../solving/respond.ts';
import type { Series } from '../space/cosine-series.ts';
import { depthIn, type Scene } from '../space/scene.ts';
import type { Synthesis } from '../time/synthesis.ts';

export interface FiberField {
  readonly region: number;
  readonly radius: number;
  readonly conductivity: number;
  readonly isRing: boolean;
  readonly around: number;
  readonly radial: number;
  /** Here `first` counts the coefficients. */
  readonly walls: readonly LineElement[];
  /** The face of each end that has one, or -1; and the region beyond it. */
  readonly ends: readonly { readonly face: number; readonly beyond: number }[];
  /** Complex coefficients, listed as the weights are: for each load, those of each frequency. */
  readonly fields: readonly Float64Array[];
}

export interface Field {
  readonly level: number;
  readonly slack: number;
  /** The shortest length over which the field need be followed far from any face. */
  readonly fineness: number;
  readonly synthesis: Synthesis;
  readonly scenes: readonly Scene[];
  /** For each scene, listed as the weights are. */
  readonly sources: readonly (readonly Float64Array[])[];
  /** For each scene and load. */
  readonly series: readonly (readonly (readonly Series[])[])[];
  readonly fibers: readonly FiberField[];
  readonly faces: readonly { readonly back: number; readonly front: number; readonly isFixed: boolean }[];
  /** The body of each region; -1 for the background. */
  readonly ranks: readonly number[];
}

export interface Solved {
  readonly layout: Layout;
  readonly loads: readonly Load[];
  /** For each load, that of each frequency. */
  readonly responses: readonly Response[];
  readonly field: Field;
}

export function fieldOf(
  { posed, scenes, tubes }: Layout,
  loads: readonly Load[],
  responses: readonly Response[],
  synthesis: Synthesis,
  level: number,
): Field {
  const { mesh } = posed.meshed;
  const spread = Math.sqrt(Math.min(...posed.media.map(({ diffusivity }) => diffusivity)) * posed.study.times[0]);
  return {
    level,
    slack: slackOf(posed),
    fineness: Math.min(posed.size, spread),
    synthesis,
    scenes,
    sources: scenes.map((_, scene) => responses.map(({ sources }) => sources[scene])),
    series: scenes.map((_, scene) => loads.map(({ volumes }) => volumes[scene].series)),
    fibers: tubes.map(({ fiber: { region, radius, ends }, core }, tube) => ({
      region,
      radius,
      conductivity: posed.media[region]?.conductivity ?? 0,
      isRing: core.isRing,
      around: core.around,
      radial: core.radial,
      walls: core.segments.filter(({ element }) => !isCap(element)).map(({ element, first }) => ({ ...element, first })),
      ends: ends.map((face) => ({ face: face ?? -1, beyond: face === undefined ? VOID : mesh.faces[face].front })),
      // A channel is drawn by its filling, which has the wall's temperatures.
      fields: responses.map(({ cores }) => cores[tube][region === VOID ? 'fill' : 'own']),
    })),
    faces: mesh.faces.map(({ back, front }, face) => ({ back, front, isFixed: isHeld(posed.laws[face]) })),
    ranks: mesh.regions.map(({ body }) => (body === 'background' ? -1 : body)),
  };
}

export type TubePlace = ReturnType<typeof placeIn> & { readonly fiber: FiberField; readonly wall: LineElement };

const middles = new WeakMap<LineElement, Vector>();

/** The nearest place in these fibres, if that is within the reach. */
export function placeInFibers(fibers: readonly FiberField[], point: Vector, reach: number): TubePlace | undefined {
  let best: TubePlace | undefined;
  for (const fiber of fibers) {
    for (const wall of fiber.walls) {
      const middle = entryOf(middles, wall, () => sectionAt(wall, 0.5).center);
      if (distance(middle, point) - (wall.to - wall.from) / 2 - 7 * fiber.radius > (best?.gap ?? reach)) continue;
      const place = placeIn(wall, point);
      if (place.gap < (best?.gap ?? reach)) best = { ...place, fiber, wall };
    }
  }
  return best;
}

/** On an interface, the later body's; on the wall of a channel, the host's. */
export function regionIn({ fibers, scenes, slack, ranks }: Field, point: Vector): number {
  const place = placeInFibers(fibers, point, slack);
  if (place && place.fiber.region !== VOID) return place.fiber.region;
  if (place && (1 - place.fraction) * place.fiber.radius > slack) {
    const { center } = sectionAt(place.wall, place.u);
    const isAtCap = [0, 1].some(
      (end) =>
        place.fiber.ends[end].face >= 0 &&
        place.wall === place.fiber.walls.at(-end) &&
        distance(center, sectionAt(place.wall, end).center) <= slack,
    );
    if (!isAtCap) return VOID;
  }
  const holding = scenes.filter(({ sheets }) => depthIn(sheets, point).depth >= -slack);
  return holding.length > 0 ? bestOf(holding, ({ region }) => ranks[region]).region : VOID;
}
