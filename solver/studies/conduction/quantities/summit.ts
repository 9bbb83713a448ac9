/** The greatest or least value inside a region with a volume source, where it need not lie on the surface. */
import { positionAt, sizeOf } from '../../../boundary/basis/patch.ts';
import { MIDDLES } from '../../../boundary/basis/reference.ts';
import { evaluateInterior } from '../../../boundary/fields/interior.ts';
import { outwardNormal } from '../../../boundary/fields/layer-field.ts';
import { feetOf, regionAt } from '../../../boundary/fields/location.ts';
import type { ValueAndGradient } from '../../../boundary/fields/particular.ts';
import { FINEST } from '../../../boundary/space.ts';
import type { Vector } from '../../../model/model.ts';
import { bestOf, range, sumOf } from '../../../numerics/arrays.ts';
import { addScaled, distance, dot, length, subtract } from '../../../numerics/vector.ts';
import type { Pass } from './measurement.ts';

export interface Summit {
  readonly position: Vector;
  readonly value: number;
  /** What the last steps of the search still gained. */
  readonly slack: number;
}

const SEED_SIDES = 12;
const CLIMBS = 3;

/** Points at several depths below cells that are spread evenly over the region's area. */
function seedsIn({ field, problem }: Pass, region: number): Vector[] {
  const { thickness, quadratic } = problem.regions[region];
  const sides = field.sides.filter((side) => side.region === region);
  const areas = sides.map(({ cell }) => sizeOf(field.cells[cell].patch).area);
  const step = sumOf(areas, (area) => area) / SEED_SIDES;
  let covered = step / 2;
  const chosen = sides.filter((_, index) => Math.floor(covered / step) < Math.floor((covered += areas[index]) / step));
  const below = chosen.flatMap((side) => {
    const { patch } = field.cells[side.cell];
    const middle = MIDDLES[patch.shape];
    return [0.15, 0.5, 1].map((depth) =>
      addScaled(positionAt(patch, middle), outwardNormal(field, side, middle), -depth * thickness),
    );
  });
  return [quadratic.center, ...below];
}

/** Climbs by the steps of Barzilai and Borwein, from the best of many seeds. */
export async function findSummit(pass: Pass, region: number, digits: number): Promise<Summit | undefined> {
  const { field, problem, threads } = pass;
  const { particular, conductivity, thickness } = problem.regions[region];
  const sign = Math.sign(particular.volumeSource);
  const sides = field.sides.filter((side) => side.region === region);
  const outline = { ...field, sides };
  const depthOf = (position: Vector): number => feetOf(field.cells, sides, position, 0)[0].distance;
  const isInside = (position: Vector): boolean => depthOf(position) > 1e-3 * thickness && regionAt(outline, position) === region;
  const evaluate = async (positions: readonly Vector[]): Promise<ValueAndGradient[]> =>
    (
      await evaluateInterior(
        field,
        positions.map((position) => ({ position, region })),
        FINEST,
        digits,
        threads,
      )
    ).map(([finest]) => finest);
  const enough = 1e-3 * problem.study.tolerance * ((Math.abs(particular.volumeSource) * thickness ** 2) / conductivity);

  const climb = async (from: Vector, first: ValueAndGradient): Promise<Summit> => {
    let [position, here, rate, slack] = [from, first, conductivity / Math.abs(particular.volumeSource), 0];
    for (let step = 0, calm = 0; step < 60 && calm < 3; step++) {
      const next = addScaled(position, here.gradient, sign * rate);
      const hope = rate * dot(here.gradient, here.gradient);
      const canGo = distance(next, position) < 0.9 * depthOf(position) || isInside(next);
      const [there] = canGo ? await evaluate([next]) : [];
      calm = hope < enough ? calm + 1 : 0;
      slack = hope;
      if (!there || sign * (there.value - here.value) < 0) {
        rate /= 3;
        continue;
      }
      const bending = -sign * dot(subtract(there.gradient, here.gradient), subtract(next, position));
      rate = bending > 0 ? Math.min(30 * rate, length(subtract(next, position)) ** 2 / bending) : 3 * rate;
      [position, here] = [next, there];
      if (depthOf(position) < 2e-3 * thickness) return { position, value: here.value, slack: 0 };
    }
    return { position, value: here.value, slack };
  };

  const seeds = seedsIn(pass, region).filter(isInside);
  const values = await evaluate(seeds);
  const summits: Summit[] = [];
  for (const seed of range(seeds.length)
    .sort((a, b) => sign * (values[b].value - values[a].value))
    .slice(0, CLIMBS))
    summits.push(await climb(seeds[seed], values[seed]));
  return summits.length > 0 ? bestOf(summits, ({ value }) => sign * value) : undefined;
}
