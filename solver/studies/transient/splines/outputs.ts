/** The reported numbers at one time. */
import { VOID } from '../../../geometry/boundary-mesh.ts';
import { bestOf, groupBy, largestOf, range, sumOf } from '../../../numerics/arrays.ts';
import { polynomialAt } from '../../../numerics/polynomials.ts';
import type { Outputs, Step } from '../common/level.ts';
import { byBody, probeOutputs } from '../plane/outputs.ts';
import { regionAt } from '../plane/problem.ts';
import type { Span } from '../potentials/history.ts';
import type { Moment } from './course.ts';
import { gaugeAt } from './field.ts';
import { powersOn } from './space.ts';
import type { Scheme } from './zones.ts';

/** For each probe, its temperature and heat flux; undefined where there is no material. */
export type Probing = (spansOf: (region: number) => readonly Span[], t: number) => (Outputs | undefined)[];

export function probingOf({ problem: { study }, plane, zones }: Scheme): Probing {
  const byRegion = groupBy(study.probes.keys(), (probe) =>
    regionAt(plane, study.probes[probe].at[0], study.probes[probe].at[1], 0),
  );
  byRegion.delete(VOID);
  const groups = [...byRegion].map(([region, own]) => {
    const { space, medium, conductivity } = zones[region];
    return {
      region,
      own,
      gauge: gaugeAt(
        space,
        medium,
        conductivity,
        own.flatMap((probe) => study.probes[probe].at.slice(0, 2)),
      ),
    };
  });
  return (spansOf, t) => {
    const outputs = study.probes.map((): Outputs | undefined => undefined);
    for (const { region, own, gauge } of groups) {
      const [zone, readings] = [zones[region], gauge(spansOf(region), t)];
      for (const [place, probe] of own.entries())
        outputs[probe] = probeOutputs(zone, study.probes[probe].at, readings.subarray(3 * place), zone.medium.touch);
    }
    return outputs;
  };
}

const PLACES = range(9).map((index) => index / 4 - 1);

/** The greatest of sign times some polynomials on [-1, 1]. */
function topOf(all: readonly Float64Array[], sign: number): number {
  const starts = all.map((powers) => {
    const height = (p: number): number => sign * polynomialAt(powers, p);
    const start = bestOf(PLACES, height);
    return { height, start, top: height(start) };
  });
  const climb = ({ height, start }: (typeof starts)[number]): number => {
    let p = start;
    for (let step = 0.125; step > 1e-6; step /= 2) p = bestOf([p, Math.max(-1, p - step), Math.min(1, p + step)], height);
    return height(p);
  };
  return largestOf(starts.sort((a, b) => b.top - a.top).slice(0, 6), climb, -Infinity);
}

export function stepOf(
  { problem: { meshed }, plane }: Scheme,
  moments: readonly Moment[],
  probes: Step['probes'],
  t: number,
): Step {
  const panels = moments.flatMap(({ zone: { space, medium }, excess, flows, heats }) =>
    space.sides.map(({ face, path }, panel) => {
      const powers = powersOn(space, panel, excess);
      powers[0] += medium.free.baseAt(t);
      const mean = powers.reduce((sum, value, power) => sum + (power % 2 ? 0 : value / (power + 1)), 0);
      return { face, powers, mean, length: 2 * path.at(0).speed, flow: flows[panel], heat: heats[panel] };
    }),
  );
  const byFace = groupBy(panels, ({ face }) => face);
  const boundaries = [...meshed.boundaryFaces].map(([name, faces]): [string, Outputs] => {
    const own = [...new Set(faces)].flatMap((face) => byFace.get(face) ?? []);
    const [minTemperature, maxTemperature] = [-1, 1].map(
      (sign) =>
        sign *
        topOf(
          own.map(({ powers }) => powers),
          sign,
        ),
    );
    const meanTemperature = sumOf(own, ({ mean, length }) => mean * length) / sumOf(own, ({ length }) => length);
    const sums = { heatFlow: sumOf(own, ({ flow }) => flow), heat: sumOf(own, ({ heat }) => heat) };
    return [name, { ...sums, meanTemperature, minTemperature, maxTemperature }];
  });
  const areaOf = ({ zone }: Moment): number => (zone.unbounded ? 0 : zone.medium.layers.areaAt(0));
  const bodies = byBody(meshed.model, plane, (regions) => {
    const own = regions.map((region) => moments[region]);
    const integral = sumOf(own, (moment) => {
      const { medium, capacity } = moment.zone;
      return medium.free.initialExcess() + moment.gained / capacity + medium.free.baseAt(t) * areaOf(moment);
    });
    return { meanTemperature: integral / sumOf(own, areaOf) };
  });
  const storedHeat = sumOf(moments, (moment) => {
    const { medium, capacity } = moment.zone;
    return moment.gained + capacity * (medium.free.baseAt(t) - medium.free.baseAt(0)) * areaOf(moment);
  });
  const heatBalance =
    sumOf(panels, ({ heat }) => heat) + sumOf(moments, ({ zone, gained }) => zone.medium.free.suppliedHeat(t) - gained);
  return { probes, boundaries: new Map(boundaries), bodies, values: { storedHeat, heatBalance } };
}
