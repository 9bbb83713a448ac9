/** The coarsest grid in time for a tolerance: blocks that follow the data, and whose cubic terms are small. Finer grids halve them. */
import { innerProduct, largestOf, sumOf } from '../../../numerics/arrays.ts';
import { Lagrange } from '../../../numerics/polynomials.ts';
import { placeAmong } from '../common/grids.ts';
import { Limits } from '../plane/outputs.ts';
import { Clock } from '../potentials/clock.ts';
import { type Block, combined, rootIn, shortestStep, STEPS } from './blocks.ts';
import { Course, type Solved } from './course.ts';
import { attemptAll, seeWalls } from './march.ts';
import type { Scheme, Zone } from './zones.ts';

const THIRD_DIFFERENCE = [-1, 3, -3, 1];
/** The clock samples the data here. The first node keeps clear of a jump. */
const SAMPLED = new Lagrange([0.02, 1 / 3, 2 / 3, 1]);

/** In kelvin: the mean along the walls of the third difference of their temperature, or of what that of the density would make. */
function bendOf({ space, diffusivity }: Zone, { block, states }: Solved): number {
  const length = sumOf(space.lengths, (own) => own);
  const meanOf = (key: 'density' | 'excess'): number => {
    const squares = combined(
      states.map((state) => state[key]),
      THIRD_DIFFERENCE,
    ).map((value) => value * value);
    return Math.sqrt(innerProduct(squares, space.lengths) / length);
  };
  const reach = Math.min(Math.sqrt(diffusivity * (block.to - block.from)), length / 6);
  return Math.max(meanOf('excess'), (meanOf('density') * reach) / (4 * rootIn(block, 1)));
}

/** With a `scale` of Infinity the blocks follow the data alone. */
async function scouted(scheme: Scheme, scale: number): Promise<{ blocks: Block[]; spread: number }> {
  const { plane, zones, problem } = scheme;
  const { study, run } = problem;
  const walls = plane.walls.map((wall) => ({ wall, path: wall.path.part(-1, 1, zones[0].medium.origin), corners: [0, 0] }));
  const followed = scale < Infinity ? Math.min(0.003, 100 * study.tolerance) : 0.05;
  const clock = new Clock({ plane, panels: walls, timeBasis: SAMPLED, stages: STEPS + 1 }, study, followed);
  const [courses, limits, blocks] = [zones.map((zone) => new Course(zone)), new Limits(scheme.starts), [] as Block[]];
  const threshold = Math.min(0.02, (100 * study.tolerance) ** 0.75);
  for (let interval = clock.next(); interval; interval = clock.next()) {
    const block = { ...interval, steps: STEPS };
    run.progress({ stage: 'Choosing the steps', fraction: Math.sqrt(block.from / plane.end) });
    const solved = await attemptAll(scheme, courses, block, shortestStep([block]));
    // An error fades, or is outgrown, while it waits for the next output.
    const output = study.times[placeAmong(study.times, block.to * (1 - 1e-11)) + 1];
    const wait = Math.max(0, Math.min(output - block.to, plane.end / (study.events.length > 0 ? 20 : 1)));
    const weight = (1 + wait / (block.to - block.from)) ** -0.25;
    const bend = largestOf(zones, (zone) => bendOf(zone, solved[zone.index]));
    if (!clock.accepts(interval, (weight * bend) / (threshold * Math.max(scale, limits.spread)))) continue;
    courses.forEach((course, zone) => (course.accept(solved[zone]), seeWalls(limits, course, solved[zone])));
    blocks.push(block);
  }
  return { blocks, spread: Math.max(limits.spread, 1e-9 * Math.abs(limits.range[1])) };
}

export async function firstBlocks(scheme: Scheme): Promise<Block[]> {
  const { spread } = await scouted(scheme, Infinity);
  return (await scouted(scheme, spread || 1)).blocks;
}
