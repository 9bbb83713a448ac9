/** A formula that jumps along a wall, such as `x > 0 ? 100 : 0`, is a change of condition: the wall is cut there. */
import type { TimeField, TransientStudy } from '../../../model/transient.ts';
import { groupBy, largestOf, range } from '../../../numerics/arrays.ts';
import { restartsOf } from '../common/grids.ts';
import { dataOfLaw } from '../common/problem.ts';
import type { PlaneProblem, Wall } from './problem.ts';

export function valueOnWall({ path }: Wall, field: TimeField, s: number, time: number): number {
  if (!field.variesInSpace) return field.constant ?? field.at(0, 0, 0, time);
  const { x, y, normalX, normalY } = path.at(s);
  return field.at(x, y, 0, time, [normalX, normalY, 0]);
}

/** Times that show what the data do. */
export function tellingTimes(study: TransientStudy): number[] {
  const restarts = restartsOf(study);
  const shares = restarts.length > 8 ? [0.6] : [0.01, 0.27, 0.6, 1];
  return restarts.slice(1).flatMap((end, index) => shares.map((share) => restarts[index] + share * (end - restarts[index])));
}

const JUMP_SAMPLES = 96;

/** Where a function of s jumps, by halving each step toward its larger change. */
function jumpsOf(valueAt: (s: number) => number): number[] {
  const places = range(JUMP_SAMPLES + 1).map((step) => (1 - 1e-6) * ((2 * step) / JUMP_SAMPLES - 1));
  const values = places.map(valueAt);
  const least = 1e-6 * largestOf(values, Math.abs);
  return range(JUMP_SAMPLES).flatMap((step) => {
    let [low, high, before, after] = [places[step], places[step + 1], values[step], values[step + 1]];
    const whole = Math.abs(after - before);
    while (high - low > 1e-14 && Math.abs(after - before) > Math.max(least, whole / 4)) {
      const [middle, value] = [(low + high) / 2, valueAt((low + high) / 2)];
      if (Math.abs(value - before) > Math.abs(after - value)) [high, after] = [middle, value];
      else [low, before] = [middle, value];
    }
    return high - low > 1e-14 ? [] : [low];
  });
}

/** A jump that moves is left to the refinement. */
function standingJumps(wall: Wall, times: readonly number[]): number[] {
  const found = dataOfLaw(wall.law).flatMap((field) => {
    const all = field.variesInSpace ? (field.variesInTime ? times : [times[0]]).flatMap((time) => [time, time * 0.999]) : [];
    const jumps = all.flatMap((time) => jumpsOf((s) => valueOnWall(wall, field, s, time)));
    return jumps.filter((s, index) => jumps.some((other, rank) => rank !== index && Math.abs(other - s) < 1e-12));
  });
  return found.sort((a, b) => a - b).filter((s, index) => !(s - found[index - 1] < 1e-7));
}

export function endsOf(walls: readonly Wall[]): Map<number, { wall: number; end: number }[]> {
  const ends = walls.flatMap((_, wall) => [-1, 1].map((end) => ({ wall, end })));
  return groupBy(ends, ({ wall, end }) => walls[wall].vertices[(end + 1) / 2]);
}

/** The limit at a wall's end, and how far that is in doubt. */
export function nearEnd(wall: Wall, field: TimeField, end: number, time: number): [number, number] {
  const [near, far] = [1e-7, 1e-5].map((inset) => valueOnWall(wall, field, end * (1 - inset), time));
  return [near, Math.abs(far - near) + 1e-9 * Math.abs(near) + 1e-12];
}

export const differ = (a: readonly number[], b: readonly number[]): boolean => Math.abs(a[0] - b[0]) > a[1] + b[1];

/** A bend of less than this share of a right angle, as between the chords of an imported curve, is no corner. */
export const SLIGHT_BEND = 1e-5;

/** With a corner at each jump, also where that lies between two walls. */
export function cutAtJumps(plane: PlaneProblem, study: TransientStudy): PlaneProblem {
  const [times, corners] = [tellingTimes(study), [...plane.corners]];
  const walls = plane.walls.flatMap((wall) => {
    const cuts = [-1, ...standingJumps(wall, times), 1];
    if (cuts.length === 2) return [wall];
    const vertices = [wall.vertices[0], ...cuts.slice(2).map(() => corners.push(1) - 1), wall.vertices[1]];
    return cuts
      .slice(1)
      .map((to, part): Wall => ({ ...wall, path: wall.path.part(cuts[part], to), vertices: [vertices[part], vertices[part + 1]] }));
  });
  for (const [vertex, [first, second]] of endsOf(walls)) {
    if (corners[vertex] >= SLIGHT_BEND) continue;
    const [a, b] = [walls[first.wall], walls[second.wall]];
    const jumps = (field: TimeField): boolean =>
      field.variesInSpace && times.some((time) => differ(nearEnd(a, field, first.end, time), nearEnd(b, field, second.end, time)));
    if (dataOfLaw(a.law).some(jumps)) corners[vertex] = 1;
  }
  return { ...plane, walls, corners };
}
