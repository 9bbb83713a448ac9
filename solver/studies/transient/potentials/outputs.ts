/** The reported numbers at one time. */
import { VOID } from '../../../geometry/boundary-mesh.ts';
import type { Point } from '../../../geometry/planar/plane.ts';
import type { TransientStudy } from '../../../model/transient.ts';
import { bestOf, entryOf, groupBy, largestOf, range, sumOf } from '../../../numerics/arrays.ts';
import { gaussRule } from '../../../numerics/gauss.ts';
import { add } from '../../../numerics/vector.ts';
import type { Outputs, Step } from '../common/level.ts';
import type { TimeProblem } from '../common/problem.ts';
import { byBody, probeOutputs } from '../plane/outputs.ts';
import type { Path } from '../plane/path.ts';
import { regionAt, type Wall } from '../plane/problem.ts';
import type { Watch } from '../plane/supplies.ts';
import { intoView } from '../plane/view.ts';
import { fluxIntegral, hottestIn } from './bodies.ts';
import type { Instant, Placed } from './field.ts';
import { leakOf } from './leak.ts';
import { type Accounts, heatIn } from './ledger.ts';
import type { Scheme, Zone } from './scheme.ts';

interface Site {
  readonly instant: Instant;
  readonly item: Placed;
  readonly p: number;
}

export class Reporter {
  /** Where the boundaries were hottest and coldest, from the origin. */
  readonly extremes: Point[] = [];
  private readonly problem: TimeProblem<TransientStudy>;
  private readonly scheme: Scheme;
  private readonly watches = new Map<string, Watch>();
  private readonly leaks: (ReturnType<typeof leakOf> | undefined)[];
  private readonly regions: number[] | undefined;
  /** The walls at each vertex where they are held at temperatures, and those that have ever disagreed there. */
  private readonly joints: { wall: Wall; p: number }[][];
  private readonly clashed = new Set<Reporter['joints'][number]>();

  constructor(problem: TimeProblem<TransientStudy>, scheme: Scheme) {
    [this.problem, this.scheme] = [problem, scheme];
    const { walls, regions, end } = scheme.plane;
    this.leaks = scheme.zones.map(({ medium, index }) => (regions[index].unbounded ? undefined : leakOf(medium, end)));
    if (!regions.some(({ moves }) => moves)) this.regions = this.regionsAt(0);
    const ends = walls.filter(({ law }) => law.type === 'temperature').flatMap((wall) => [-1, 1].map((p) => ({ wall, p })));
    this.joints = [...groupBy(ends, ({ wall, p }) => wall.vertices[(p + 1) / 2]).values()].filter((met) => met.length > 1);
  }

  private regionsAt(t: number): number[] {
    return this.regions ?? this.problem.study.probes.map(({ at }) => regionAt(this.scheme.plane, at[0], at[1], t));
  }

  /** For each of these probes, its temperature and heat flux; undefined where there is no material. */
  probesAt(
    instantOf: (region: number) => Instant,
    t: number,
    chosen = range(this.problem.study.probes.length),
  ): (Outputs | undefined)[] {
    const regions = this.regionsAt(t);
    const outputs = new Map<number, Outputs>();
    for (const [region, own] of groupBy(chosen, (probe) => regions[probe])) {
      if (region === VOID) continue;
      const { medium } = this.scheme.zones[region];
      const points = Float64Array.from(own.flatMap((probe) => this.problem.study.probes[probe].at.slice(0, 2)));
      const readings = instantOf(region).read(
        points,
        entryOf(this.watches, `${region} ${own}`, () => medium.free.watch(intoView(medium.isotropy, points), true)),
      );
      own.forEach((probe, place) =>
        outputs.set(
          probe,
          probeOutputs(
            this.scheme.plane.regions[region],
            this.problem.study.probes[probe].at,
            readings.subarray(3 * place),
            medium.touch,
          ),
        ),
      );
    }
    return chosen.map((probe) => outputs.get(probe));
  }

  /** The joints at which walls are held at different temperatures at this time. Through those the flow is infinite. */
  clashesAt(t: number, scale: number): Reporter['joints'] {
    const valueOf = ({ wall: { law, path }, p }: { wall: Wall; p: number }): number => {
      const { x, y, normalX, normalY } = path.at(p * (1 - 1e-12), t);
      return law.type === 'temperature' ? law.value.at(x, y, 0, t, [normalX, normalY, 0]) : 0;
    };
    const found = this.joints.filter((met) => met.some((end) => Math.abs(valueOf(end) - valueOf(met[0])) > 1e-6 * scale));
    for (const met of found) this.clashed.add(met);
    return found;
  }

  stepAt(instants: readonly Instant[], accounts: readonly Accounts[], scale: number): Step {
    const { t } = instants[0];
    const { meshed } = this.problem;
    const { zones, plane } = this.scheme;
    const clashes = this.clashesAt(t, scale);
    const isExposed = (face: number): boolean => {
      const { law } = plane.walls.find((wall) => wall.face === face)!;
      return law.type !== 'bonded' && law.type !== 'contact-resistance';
    };
    const boundaries = [...meshed.boundaryFaces].map(([name, list]): [string, Outputs] => {
      const [faces, exposed] = [new Set(list), new Set(list.filter(isExposed))];
      const through = (key: keyof Accounts, unbounded: Iterable<Reporter['joints'][number]>): number =>
        [...unbounded].some((met) => new Set(met.map(({ wall }) => faces.has(wall.face))).size > 1)
          ? Infinity
          : sumOf(zones, ({ sides, index }) =>
              sumOf(sides.keys(), (side) => (exposed.has(sides[side].face!) ? accounts[index][key][side] : 0)),
            );
      const own = instants.flatMap((instant) =>
        instant.walls
          .filter(({ face, sign }) => faces.has(face!) && (sign >= 0 || exposed.has(face!)))
          .map((item) => ({ instant, item })),
      );
      return [name, { heatFlow: through('rates', clashes), heat: through('totals', this.clashed), ...this.temperaturesOn(own) }];
    });
    const areas = zones.map(({ medium, index }) => (plane.regions[index].unbounded ? 0 : medium.layers.areaAt(t)));
    const leaks = zones.map(({ capacity, index }) => capacity * (this.leaks[index]?.(instants[index]) ?? 0));
    const gained = ({ medium, index }: Zone): number => heatIn(accounts[index]) + medium.free.suppliedHeat(t) - leaks[index];
    const bodies = byBody(meshed.model, plane, (regions) => {
      const own = regions.map((region) => zones[region]);
      const area = sumOf(own, ({ index }) => areas[index]);
      const integral = sumOf(
        own,
        (zone) => zone.medium.free.initialExcess() + gained(zone) / zone.capacity + zone.medium.free.baseAt(t) * areas[zone.index],
      );
      return { meanTemperature: integral / area, ...(this.problem.study.bodyResults && this.extrasOf(own, instants, area, scale)) };
    });
    const storedHeat = sumOf(zones, (zone) => {
      const { capacity, medium, index } = zone;
      return (
        gained(zone) - accounts[index].totals.at(-1)! + capacity * (medium.free.baseAt(t) - medium.free.baseAt(0)) * areas[index]
      );
    });
    const heatBalance = sumOf(leaks, (leak) => leak);
    return {
      probes: this.probesAt((region) => instants[region], t),
      boundaries: new Map(boundaries),
      bodies,
      values: { storedHeat, heatBalance },
    };
  }

  private extrasOf(zones: readonly Zone[], instants: readonly Instant[], area: number, spread: number): Outputs {
    const hottest = ({ index }: Zone): number => {
      const instant = instants[index];
      const { maxTemperature } = this.temperaturesOn(instant.walls.map((item) => ({ instant, item })));
      return hottestIn(this.scheme.plane, index, instant, Number(maxTemperature), 0.01 * this.problem.study.tolerance * spread);
    };
    const integral = zones.map(({ index, conductivity }) => fluxIntegral(instants[index], conductivity)).reduce(add);
    return { maxTemperature: largestOf(zones, hottest, -Infinity), meanHeatFlux: integral.map((part) => part / area) };
  }

  /** In the model's coordinates, from the origin. */
  private panelPathOf({ instant, item }: Omit<Site, 'p'>): Path {
    return this.scheme.zones.find(({ medium }) => medium === instant.medium)!.sides[item.index].panel.path;
  }

  private temperaturesOn(sides: readonly Omit<Site, 'p'>[]): Outputs {
    const { nodes, weights } = gaussRule(this.scheme.order + 2);
    const valueOf = ({ instant, item, p }: Site): number => {
      if (Math.abs(p) < 1 || item.law!.type === 'temperature' || item.corners[Number(p > 0)] === 0)
        return instant.temperatureOn(item, p);
      return instant.onWall(item.path.at(p, instant.t))[0];
    };
    const inner = sides.flatMap((side) =>
      Array.from(nodes, (node, index) => ({
        ...side,
        p: 2 * node - 1,
        weight: weights[index] * this.panelPathOf(side).at(2 * node - 1, side.instant.t).speed,
      })),
    );
    const sites = [...inner, ...sides.flatMap((side) => [-1, 1].map((p) => ({ ...side, p })))];
    // A panel's polynomial swings by about its miss in the corner, so a place on it must stand out by more than that.
    const swings = new Map(
      sides.map((side) => [
        side.item,
        largestOf([-1, 1], (p) => Math.abs(valueOf({ ...side, p }) - side.instant.temperatureOn(side.item, p))),
      ]),
    );
    const isCorner = ({ item, p }: Site): boolean => Math.abs(p) === 1 && item.corners[Number(p > 0)] > 0;
    const [minTemperature, maxTemperature] = [-1, 1].map((sign) => {
      const height = (site: Site): number => sign * valueOf(site) - (isCorner(site) ? 0 : swings.get(site.item)!);
      const tops = [...groupBy(sites, ({ item }) => item).values()]
        .map((own) => bestOf(own, height))
        .sort((a, b) => height(b) - height(a));
      const top = bestOf(
        tops.slice(0, 4).map((site) => climbed(site, height)),
        height,
      );
      if (top.item.law!.type !== 'temperature') this.extremes.push(this.panelPathOf(top).pointAt(top.p, top.instant.t));
      return valueOf(top);
    });
    return {
      meanTemperature: sumOf(inner, (site) => site.weight * valueOf(site)) / sumOf(inner, ({ weight }) => weight),
      minTemperature,
      maxTemperature,
    };
  }
}

/** To the nearest top on its panel. The ends of a panel at a corner are left alone: its polynomial overshoots there. */
function climbed(start: Site, height: (site: Site) => number): Site {
  const limits = start.item.corners.map(
    (corner, end) => (2 * end - 1) * (corner > 0 && start.item.law!.type !== 'temperature' ? 0.95 : 1),
  );
  let site = start;
  for (let step = 0.1; step > 1e-6; step /= 2) {
    const near = [-2, -1, 1, 2].map((steps) => site.p + steps * step).filter((p) => p > limits[0] && p < limits[1]);
    site = bestOf([site, ...near.map((p) => ({ ...site, p }))], height);
  }
  return site;
}
