/** What the methods in the plane make alike of their fields: the outputs of probes and bodies, and the range of temperature. */
import { VOID } from '../../../geometry/boundary-mesh.ts';
import type { Model } from '../../../model/model.ts';
import { groupBy } from '../../../numerics/arrays.ts';
import type { Outputs } from '../common/level.ts';
import type { TimeProblem } from '../common/problem.ts';
import { type PlaneProblem, type PlaneRegion, regionAt } from './problem.ts';
import { initialAt, type Start } from './start.ts';

/** From the temperature and its gradient. A probe within `touch` of a point source lies on it. */
export function probeOutputs(
  { conductivity, pointSources }: PlaneRegion,
  [x, y]: readonly number[],
  [temperature, alongX, alongY]: Iterable<number>,
  touch: number,
): Outputs {
  if (pointSources.some(({ at }) => Math.hypot(at[0] - x, at[1] - y) <= touch)) return { temperature: Infinity };
  return { temperature, heatFlux: Number.isNaN(alongX) ? undefined : [-conductivity * alongX, -conductivity * alongY, 0] };
}

/** For a history, which has NaN where there is no material or no bound. */
export const temperatureOf = (probe: Outputs | undefined): number =>
  Number.isFinite(probe?.temperature) ? Number(probe!.temperature) : NaN;

/** Of each probe. */
export async function initialTemperatures({ study, initial }: TimeProblem, plane: PlaneProblem): Promise<number[]> {
  const temperatures: number[] = [];
  for (const { at } of study.probes) {
    const region = regionAt(plane, at[0], at[1], 0);
    temperatures.push(region === VOID ? NaN : (await initialAt(initial, at.slice(0, 2), region))[0]);
  }
  return temperatures;
}

/** The outputs of each body that has material, from its regions. */
export function byBody({ bodies }: Model, { regions }: PlaneProblem, outputsOf: (own: number[]) => Outputs): Map<string, Outputs> {
  const groups = [...groupBy(regions.keys(), (region) => regions[region].body)];
  return new Map(groups.flatMap(([body, own]) => (body === 'background' ? [] : [[bodies[body].name, outputsOf(own)]])));
}

/** The least and the greatest temperature seen, from the initial field on. */
export class Limits {
  readonly range: [number, number] = [Infinity, -Infinity];

  constructor(starts: readonly Start[]) {
    for (const { level, spread } of starts) for (const excess of spread?.range() ?? [0]) this.see(level + excess);
  }

  get spread(): number {
    return this.range[1] - this.range[0];
  }

  see(value: number): void {
    if (Number.isFinite(value)) [this.range[0], this.range[1]] = [Math.min(this.range[0], value), Math.max(this.range[1], value)];
  }
}
