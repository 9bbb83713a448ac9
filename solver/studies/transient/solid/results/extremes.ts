/** The least and the greatest temperature on each face, from a lattice on each of its cells, walls and discs. */
import { positionAt, sizeOf } from '../../../../boundary/basis/patch.ts';
import { VOID } from '../../../../geometry/boundary-mesh.ts';
import { onSection } from '../../../../geometry/fibers/fiber.ts';
import type { Vector } from '../../../../model/model.ts';
import { bestOf, entryOf, range } from '../../../../numerics/arrays.ts';
import { lobattoNodes } from '../../../../numerics/polynomials.ts';
import type { Threads } from '../../../../numerics/threads.ts';
import { boxDistance } from '../../../../numerics/vector.ts';
import { discPoint } from '../fibers/core-basis.ts';
import { sectionAt } from '../fibers/line-elements.ts';
import type { Layout } from '../layout.ts';
import { valueAt } from '../posed.ts';
import type { Response } from '../solving/respond.ts';
import { fieldsOn } from '../space/field-sums.ts';
import { aroundAt, lagrangeAt, onGrid } from '../space/nodal.ts';
import { footAmong } from '../space/rows.ts';
import { outwardAt } from '../space/scene.ts';
import { blend } from '../time/synthesis.ts';
import { type Field, placeInFibers } from './field.ts';
import { type Mixture, readOn, withCosines } from './readings.ts';

/** Real values at one time, each made when first asked for. */
type Blended = (lists: readonly Float64Array[]) => Float64Array;

interface Spot {
  readonly point: Vector;
  readonly region: number;
}

interface Summit {
  readonly sign: number;
  readonly height: number;
  /** The nearest place of the lattice, and the rise there. */
  readonly spot?: Spot;
  readonly value: number;
}

const SIGNS = [-1, 1];
const MOST_SPOTS = 200;

interface Tile {
  readonly face: number;
  /** Those whose temperature it has. */
  readonly regions: readonly number[];
  /** The places of its lattice at which the layers can be asked. */
  readonly spots?: readonly (Spot | undefined)[];
  readonly axes: readonly (readonly number[])[];
  /** The rise over the level, by rows. NaN where the face has a hole. */
  valuesAt(blended: Blended, t: number): Float64Array;
}

/** The largest of sign times the values, with a parabola through its neighbours each way. */
function summitOf({ axes, spots }: Tile, values: Float64Array, sign: number): Summit {
  let best = -1;
  values.forEach((value, at) => {
    if (best < 0 ? !Number.isNaN(value) : sign * value > sign * values[best]) best = at;
  });
  if (best < 0) return { sign, height: -Infinity, value: 0 };
  const width = axes[1].length;
  const height = [width, 1].reduce((top, stride, axis) => {
    const [own, places] = [axis ? best % width : Math.floor(best / width), axes[axis]];
    const middle = Math.min(places.length - 2, Math.max(1, own));
    const [a, b, c] = [-1, 0, 1].map((step) => sign * values[best + (middle + step - own) * stride]);
    const [x, y, z] = places.slice(middle - 1, middle + 2);
    const bend = ((c - b) / (z - y) - (b - a) / (y - x)) / (z - x);
    const slope = (b - a) / (y - x) + bend * (y - x);
    const shift = -slope / (2 * bend);
    return bend < 0 && y + shift > x && y + shift < z ? top + b + (slope * shift) / 2 - sign * values[best] : top;
  }, sign * values[best]);
  return { sign, height, spot: spots?.[best], value: values[best] };
}

const turns = (modes: number): number[] => range(2 * modes + 8).map((step) => (2 * Math.PI * step) / (2 * modes + 6));

/** The sites that count, and groups of the tiles on them. */
export interface Selection {
  counts(site: number): boolean;
  readonly groups: readonly ((tile: Pick<Tile, 'face' | 'regions'>) => boolean)[];
}

/** For each output time and each group: the least and the greatest. */
export async function extremesOf(
  layout: Layout,
  field: Field,
  mixture: Mixture,
  responses: readonly Response[],
  { counts, groups }: Selection,
  weights: readonly Float64Array[],
  threads: Threads,
): Promise<number[][][]> {
  const { posed, scenes, tubes, sites } = layout;
  const tiles: Tile[] = [];
  const fixed = (face: number, places: readonly (readonly [Vector, Vector] | undefined)[]): Tile['valuesAt'] | undefined => {
    const law = posed.laws[face];
    return law?.type === 'temperature'
      ? (_, t): Float64Array =>
          Float64Array.from(places, (place) => (place ? valueAt(law.value, place[0], t, place[1]) - field.level : NaN))
      : undefined;
  };
  for (const [index, scene] of scenes.entries()) {
    const [points, rests] = [[] as Vector[], [] as Float64Array[]];
    const held = scene.sheets.sides.filter(({ face }) => posed.laws[face]?.type === 'temperature');
    for (const side of scene.sheets.sides.filter(({ first }) => counts(scene.first + first))) {
      const axes = side.orders.map((order) => lobattoNodes(order + (order > 2 ? 4 : 2)));
      const places = axes[0].flatMap((u) =>
        axes[1].map((v) => {
          const point = positionAt(side.patch, [u, v]);
          return placeInFibers(field.fibers, point, field.slack) ? undefined : ([point, outwardAt(side, [u, v])] as const);
        }),
      );
      const [[left, right], start] = [axes.map((own, axis) => own.map((u) => lagrangeAt(side.orders[axis], u))), points.length];
      // Where it meets a face at a fixed temperature, it has that.
      const neighbours = held.filter(({ patch }) => boxDistance(sizeOf(patch).box, sizeOf(side.patch).box) <= field.slack);
      const holders = places.map((place, at) => {
        const isBorder =
          at % axes[1].length === 0 ||
          (at + 1) % axes[1].length === 0 ||
          at < axes[1].length ||
          at >= places.length - axes[1].length;
        const foot = place && isBorder && !field.faces[side.face].isFixed ? footAmong(neighbours, place[0]) : undefined;
        return foot && foot.distance <= field.slack
          ? fixed(foot.item.face, [[place![0], outwardAt(foot.item, foot.point)]])
          : undefined;
      });
      const valuesAt: Tile['valuesAt'] = (blended, t) => {
        const nodal = blended(field.sources[index])
          .subarray(2 * side.first, 2 * (side.first + side.orders[0] * side.orders[1]))
          .filter((_, at) => at % 2);
        const rest = rests.length > 0 ? blended(rests) : undefined;
        return onGrid(left, right, nodal).map(
          (value, at) => holders[at]?.(blended, t)[0] ?? (places[at] ? value + (rest?.[start + at] ?? 0) : NaN),
        );
      };
      const given = fixed(side.face, places);
      if (!given) points.push(...places.map((place) => place?.[0] ?? sites[scene.first + side.first].point));
      const spots = places.map((place, at) =>
        place && !field.faces[side.face].isFixed && !holders[at] ? { point: place[0], region: scene.region } : undefined,
      );
      tiles.push({ face: side.face, regions: [scene.region], axes, spots, valuesAt: given ?? valuesAt });
    }
    if (scene.lines.count === 0 && mixture.cosines[index].length === 0) continue;
    const request = {
      scene,
      spectrum: field.synthesis,
      digits: 5.5,
      parts: ['lines'] as const,
      sources: field.sources[index],
      points,
    };
    const sums = withCosines(mixture, index, points, await fieldsOn(threads, request));
    rests.push(
      ...responses.map((_, list) =>
        new Float64Array(2 * points.length).map((__, at) => sums[2 * ((at >> 1) * responses.length + list) + (at % 2)]),
      ),
    );
  }
  const temperatures = responses.map((response) => response.temperatures);
  tubes.forEach(({ elements, first, core, discs, fiber }, tube) => {
    const around = turns(elements[0].modes);
    for (const element of elements.filter((each) => counts(first + each.first))) {
      const [along, start] = [lobattoNodes(element.order + 4), first + element.first];
      const [left, right] = [along.map((u) => lagrangeAt(element.order, u)), around.map((angle) => aroundAt(element.modes, angle))];
      const places = along.flatMap((u) =>
        around.map((angle) => {
          const section = sectionAt(element, u);
          const normal =
            element.from === element.to
              ? sites[start].normal
              : onSection({ ...section, center: [0, 0, 0] }, angle, -1 / fiber.radius);
          return [onSection(section, angle), normal] as const;
        }),
      );
      const isHosts = ['temperature', 'floating', 'contact-resistance'].every((type) => posed.laws[element.face]?.type !== type);
      const spots = isHosts ? places.map(([point]) => ({ point, region: element.host })) : undefined;
      tiles.push({
        spots,
        face: element.face,
        regions: posed.laws[element.face]?.type === 'contact-resistance' ? [fiber.region] : [fiber.region, element.host],
        axes: [along, around],
        valuesAt:
          fixed(element.face, places) ?? ((blended): Float64Array => onGrid(left, right, blended(temperatures).subarray(start))),
      });
    }
    for (const kind of ['fill', 'own'] as const) {
      // The face round a disc ends in its rim, where a bonded fibre is surer of the temperature than the host's filling is.
      const isBonded = fiber.region !== VOID && fiber.walls.every((face) => !posed.laws[face]);
      const fields = responses.map(({ cores }) => cores[tube][isBonded ? 'own' : kind]);
      discs[kind].forEach((start, end) => {
        if (start === undefined || !counts(start)) return;
        const { element, first: offset } = core.segments.at(-end)!;
        const fractions = kind === 'own' ? [0, 0.4, 0.7, 0.9, 1] : [1];
        const points = fractions.flatMap((fraction) => around.map((angle) => discPoint(core.modes, fraction, angle)));
        const places = points.map(
          ({ angle, fraction }) => [onSection(sectionAt(element, end), angle, fraction), sites[start].normal] as const,
        );
        const valuesAt: Tile['valuesAt'] = (blended) => {
          const own = blended(fields).subarray(offset + end * core.modes.length);
          return Float64Array.from(points, ({ values }) => values.reduce((sum, value, mode) => sum + value * own[mode], 0));
        };
        const isMouth = fiber.region === VOID && !field.faces[sites[start].face].isFixed;
        tiles.push({
          spots: isMouth ? places.map(([point]) => ({ point, region: element.host })) : undefined,
          face: sites[start].face,
          regions: [sites[start].region],
          axes: [fractions, around],
          valuesAt: fixed(sites[start].face, places) ?? valuesAt,
        });
      });
    }
  });
  const members = groups.map((takes) => range(tiles.length).filter((tile) => takes(tiles[tile])));
  const found = weights.map((own, step) => {
    const known = new Map<readonly Float64Array[], Float64Array>();
    const summits = tiles.map((tile) => {
      const values = tile.valuesAt((lists) => entryOf(known, lists, () => blend(own, lists)), posed.study.times[step]);
      return SIGNS.map((sign) => summitOf(tile, values, sign));
    });
    return members.map((ofGroup) => {
      const all = ofGroup.flatMap((tile) => summits[tile]);
      return SIGNS.map((sign) =>
        bestOf(
          all.filter((summit) => summit.sign === sign),
          ({ height }) => height,
        ),
      );
    });
  });
  // A polynomial is at its worst in the corners, where extremes tend to lie. The layers give a better value there.
  const spots = [...new Set(found.flat(2).flatMap(({ spot }) => spot ?? []))].slice(0, MOST_SPOTS);
  const query = { points: spots.map(({ point }) => point), regions: spots.map(({ region }) => region), isRough: false };
  const readings = await readOn(threads, field, mixture, query);
  return found.map((ofStep, step) => {
    const rises = blend(weights[step], readings);
    return ofStep.map((pair) =>
      pair.map(
        ({ sign, height, spot, value }) =>
          field.level + sign * height + (spot && spots.includes(spot) ? rises[4 * spots.indexOf(spot)] - value : 0),
      ),
    );
  });
}
