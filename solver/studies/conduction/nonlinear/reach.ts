/** Refuses a solution that reaches temperatures at which its laws have no meaning. */
import { stepsOf } from '../../../boundary/adaptivity/levels.ts';
import { positionAt } from '../../../boundary/basis/patch.ts';
import { findGreatest, type SideFunction } from '../../../boundary/fields/extremes.ts';
import { evaluateInterior } from '../../../boundary/fields/interior.ts';
import { type FieldSide, partOf, PARTS } from '../../../boundary/fields/layer-field.ts';
import { FINEST, LEVELS } from '../../../boundary/space.ts';
import type { Vector } from '../../../model/model.ts';
import { refuse } from '../../../model/refusal.ts';
import { groupBy, innerProduct, range, sumOf } from '../../../numerics/arrays.ts';
import { placeInWords } from '../../common/boundary/posed.ts';
import type { Pass } from '../quantities/measurement.ts';
import type { Summit } from '../quantities/summit.ts';
import { levelAt, limitOf, refuseBeyond } from './kirchhoff.ts';
import { bodyInWords } from './posing.ts';

/** A value is past a limit only by this many times what the levels show of its error. */
const MARGIN = 3;
/** No orthonormal polynomial of a cell is larger than this, for each unit of its degree. */
const MOST_POLYNOMIAL = 3;

/** A place on these sides where the sign times the variable is surely above the sign times the limit. */
function placeBeyond({ field, problem }: Pass, all: readonly FieldSide[], sign: number, limit: number): Vector | undefined {
  const sides = all.filter((side) => {
    const [first, ...others] = partOf(side, FINEST, PARTS.trace);
    const swing = MOST_POLYNOMIAL * (1 + Math.max(...side.degrees)) * sumOf(others, Math.abs);
    const isFixed = problem.laws[field.cells[side.cell].face].type === 'fixed';
    return !isFixed && Math.max(sign * first, sign * first * Math.SQRT2) + swing > sign * limit;
  });
  if (sides.length === 0) return undefined;
  const valueOf: SideFunction = (side, _, basis) =>
    range(LEVELS).map((level) => sign * innerProduct(basis, partOf(side, level, PARTS.trace)));
  const { best, error } = findGreatest(field, sides, valueOf, problem.leastExponent);
  const isBeyond = best.levels[FINEST] - MARGIN * error > sign * limit + 1e-9 * Math.abs(limit);
  return isBeyond ? positionAt(field.cells[best.side.cell].patch, best.point) : undefined;
}

/** `summits` are those inside the regions, by `Measured`'s keys. */
export async function checkReach(pass: Pass, summits: ReadonlyMap<number, Summit>, digits: number): Promise<void> {
  const { problem, field, threads } = pass;
  const near = (place: Vector): string => `near ${placeInWords(problem.scaling, place, field.dimension, 4)}`;
  for (const [region, sides] of groupBy(field.sides, (side) => side.region)) {
    const { kirchhoff } = problem.regions[region];
    for (const sign of kirchhoff ? [1, -1] : []) {
      const [limit, summit] = [limitOf(kirchhoff!, sign), summits.get(sign > 0 ? region : ~region)];
      let place = placeBeyond(pass, sides, sign, limit);
      if (summit && sign * summit.value > sign * limit) {
        const [levels] = await evaluateInterior(field, [{ position: summit.position, region }], 0, digits, threads);
        if (sign * (summit.value - limit) > MARGIN * stepsOf(levels.map(({ value }) => value)).whole) place = summit.position;
      }
      if (place)
        refuseBeyond(
          kirchhoff!,
          sign,
          `${bodyInWords(problem, region)} gets ${sign > 0 ? 'hotter' : 'colder'} than that ${near(place)}`,
        );
    }
    const radiating = sides.filter(({ cell }) => 'radiation' in problem.laws[field.cells[cell].face]);
    const frozen = placeBeyond(pass, radiating, -1, levelAt(kirchhoff, -1e-3).value);
    if (frozen)
      refuse(
        { path: [...problem.study.origin.path, 'conditions'], place: problem.study.origin.place },
        `A face of ${bodyInWords(problem, region)} that radiates would be below absolute zero ${near(frozen)}. Draw less heat out of it, and give all temperatures as absolute ones, such as "20 degC".`,
      );
  }
}
