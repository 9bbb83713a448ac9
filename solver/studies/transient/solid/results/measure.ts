/** Every number that a study reports, from the responses of one level. */
import { VOID } from '../../../../geometry/boundary-mesh.ts';
import { groupBy, innerProduct, range, sumOf } from '../../../../numerics/arrays.ts';
import type { Threads } from '../../../../numerics/threads.ts';
import { shownTimes } from '../../common/grids.ts';
import type { Level, Outputs, Step } from '../../common/level.ts';
import { packed } from '../../common/packing.ts';
import type { InitialField } from '../../common/problem.ts';
import { isExposedAt } from '../layout.ts';
import { march } from '../time/clock.ts';
import { blend, blindSpot, weightsAt, weightsOf } from '../time/synthesis.ts';
import { axesOf, PLACES } from './axes.ts';
import { bodyExtras } from './bodies.ts';
import { clashesOf } from './clashes.ts';
import { contentsOf } from './contents.ts';
import { extremesOf, type Selection } from './extremes.ts';
import { regionIn, type Solved } from './field.ts';
import { mixtureOf, readOn } from './readings.ts';

const HISTORY_STEPS = 200;

/** Across a contact resistance, means and extremes are those of the later body's side. */
function countsOf({ layout: { posed, sites, scenes }, field }: Solved): (site: number) => boolean {
  const [named, onCells] = [new Set([...posed.meshed.boundaryFaces.values()].flat()), sumOf(scenes, ({ sheets }) => sheets.count)];
  return (site) => {
    const { face, region } = sites[site];
    const other = field.faces[face].back + field.faces[face].front - region;
    return named.has(face) && (site >= onCells || isExposedAt(posed, face) || field.ranks[region] > field.ranks[other]);
  };
}

/** For each response, complex: the heat flow into each face and then the integral of the rise over it. */
function faceSums(
  { layout: { posed, sites }, responses, field }: Solved,
  counts: (site: number) => boolean,
): { sums: Float64Array[]; areas: Float64Array } {
  const [sums, areas] = [responses.map(() => new Float64Array(4 * field.faces.length)), new Float64Array(field.faces.length)];
  sites.forEach(({ face, area, isFill }, site) => {
    const share = isFill ? -area : area;
    const [ofFlux, ofRise] = [isExposedAt(posed, face) ? share : 0, counts(site) ? share : 0];
    areas[face] += ofRise;
    responses.forEach(({ fluxes, temperatures }, list) => {
      for (let part = 0; part < 2; part++) {
        sums[list][4 * face + part] += ofFlux * fluxes[2 * site + part];
        sums[list][4 * face + 2 + part] += ofRise * temperatures[2 * site + part];
      }
    });
  });
  return { sums, areas };
}

export async function measure(solved: Solved, initial: InitialField, threads: Threads): Promise<Level> {
  const { layout, loads, responses, field } = solved;
  const [{ study, meshed, media, isSteady }, { synthesis, level }] = [layout.posed, field];
  const [mixture, counts, clashesAt] = [mixtureOf(field), countsOf(solved), clashesOf(layout.posed)];
  const [points, regions] = [study.probes.map(({ at }) => at), study.probes.map(({ at }) => regionIn(field, at))];
  const readings = await readOn(threads, field, mixture, { points, regions, isRough: false });
  const weights = weightsAt(synthesis, study.times);
  const moments = weights.map(({ now }) => now);
  const groups = [...meshed.boundaryFaces.values()].map(
    (faces): Selection['groups'][number] =>
      ({ face }) =>
        faces.includes(face),
  );
  const extremes = await extremesOf(layout, field, mixture, responses, { counts, groups }, moments, threads);
  const [{ sums, areas }, { volumes, integrals, powers }] = [
    faceSums(solved, counts),
    contentsOf(layout, loads, responses, synthesis),
  ];
  const axes = new Map(
    layout.tubes.flatMap(({ fiber }, tube) =>
      fiber.region === VOID ? [] : [[fiber.body, axesOf(layout, tube, responses)] as const],
    ),
  );
  const bodies = groupBy(
    range(media.length).filter((region) => field.ranks[region] >= 0),
    (region) => field.ranks[region],
  );
  const extras = study.bodyResults ? await bodyExtras(solved, mixture, [...bodies.values()], volumes, moments, threads) : undefined;
  const [supplied, clashed] = [[] as number[], new Set<string>()];
  // The mode that never decays is the integral of its signal.
  march(synthesis.clock, Float64Array.of(0), study.times, ({ values }) =>
    supplied.push(
      innerProduct(
        values,
        powers.map((power, load) => (load === synthesis.impulse ? 0 : power)),
      ),
    ),
  );
  const steps: Step[] = [];
  for (const [step, { now, summed }] of weights.entries()) {
    const t = study.times[step];
    const [values, onFaces, heats, contents] = [blend(now, readings), blend(now, sums), blend(summed, sums), blend(now, integrals)];
    const clashes = clashesAt(t);
    const probes = regions.map((region, probe): Outputs | undefined => {
      const [rise, ...flux] = values.subarray(4 * probe, 4 * probe + 4);
      const isAtSource = field.scenes.some((scene) =>
        scene.points.some((source) => source.every((part, axis) => part === points[probe][axis])),
      );
      return region === VOID
        ? undefined
        : { temperature: isAtSource ? Infinity : level + rise, heatFlux: isAtSource || flux.some(Number.isNaN) ? undefined : flux };
    });
    const boundaries = [...meshed.boundaryFaces].map(([name, faces], index): [string, Outputs] => {
      const isInfinite = clashes.some(([first, second]) => faces.includes(first) !== faces.includes(second));
      if (isInfinite) clashed.add(name);

      return [
        name,
        {
          heatFlow: isInfinite ? Infinity : sumOf(faces, (face) => onFaces[2 * face]),
          heat: isSteady ? undefined : clashed.has(name) ? Infinity : sumOf(faces, (face) => heats[2 * face]),
          meanTemperature: level + sumOf(faces, (face) => onFaces[2 * face + 1]) / sumOf(faces, (face) => areas[face]),
          minTemperature: extremes[step][index][0],
          maxTemperature: extremes[step][index][1],
        },
      ];
    });
    const ofBodies = [...bodies].flatMap(([body, own], index): [string, Outputs][] => {
      const axis = axes.has(body) ? [...blend(now, axes.get(body)!)] : undefined;
      const hasMean = !isSteady || study.bodyResults;
      const meanTemperature = hasMean
        ? level + sumOf(own, (region) => contents[region]) / sumOf(own, (region) => volumes[region])
        : undefined;
      const outputs = {
        meanTemperature,
        ...extras?.[step][index],
        axisTemperature: axis?.slice(0, PLACES).map((rise) => level + rise),
        axialHeatFlow: axis?.slice(PLACES),
      };
      return axis || hasMean ? [[meshed.model.bodies[body].name, outputs]] : [];
    });
    const storedHeat =
      sumOf(media.entries(), ([region, { capacity }]) => capacity * contents[region]) - (powers[synthesis.impulse] ?? 0);
    const entered = sumOf(range(areas.length), (face) => (isSteady ? onFaces : heats)[2 * face]) + supplied[step];
    const isOpen = field.scenes.some(({ isUnbounded }) => isUnbounded);
    const totals = isSteady ? { heatFlow: isOpen ? undefined : entered } : { storedHeat, heatBalance: entered - storedHeat };
    steps.push({ probes, boundaries: new Map(boundaries), bodies: new Map(ofBodies), values: totals });
    await threads.breathe();
  }
  return { unknowns: layout.unknowns, steps, ...(await historyOf(solved, readings, regions, initial)), save: () => packed(field) };
}

async function historyOf(
  { layout, field, responses }: Solved,
  readings: Float64Array[],
  regions: readonly number[],
  initial: InitialField,
): Promise<Pick<Level, 'history' | 'temperatureAt' | 'range'>> {
  const [{ study, isSteady }, { synthesis, level }] = [layout.posed, field];
  const times = isSteady
    ? [1]
    : shownTimes(study, study.times.at(-1)!, HISTORY_STEPS, 2).filter((t) => study.times.includes(t) || !blindSpot(synthesis, t));
  const inside = range(regions.length).filter((probe) => regions[probe] !== VOID);
  const starts = await initial.sample(
    Float64Array.from(inside.flatMap((probe) => study.probes[probe].at)),
    Int32Array.from(inside, (probe) => regions[probe]),
  );
  const [temperatures, extremes] = [regions.map((): number[] => []), isSteady ? [Infinity, -Infinity] : [level, level]];
  const onSites = responses.map((response) => response.temperatures);
  march(synthesis.clock, synthesis.rates, times, ({ values }, node) => {
    const weights = weightsOf(synthesis, values);
    const rises = blend(weights, readings);
    temperatures.forEach((own, probe) =>
      own.push(regions[probe] === VOID ? NaN : times[node] === 0 ? starts[inside.indexOf(probe)] : level + rises[4 * probe]),
    );
    if (times[node] < study.times[0] / 4 || (node % 10 > 0 && !study.times.includes(times[node]))) return;
    for (const rise of blend(weights, onSites))
      [extremes[0], extremes[1]] = [Math.min(extremes[0], level + rise), Math.max(extremes[1], level + rise)];
  });
  const temperatureAt = (probe: number, t: number): number => {
    const at = (time: number): number =>
      time > 0 ? level + blend(weightsAt(synthesis, [time])[0].now, readings)[4 * probe] : temperatures[probe][0];
    const blind = blindSpot(synthesis, t);
    return blind ? at(blind[0]) + (at(blind[1]) - at(blind[0])) * Math.sqrt((t - blind[0]) / (blind[1] - blind[0])) : at(t);
  };
  return {
    history: { times, temperatures },
    temperatureAt,
    range: extremes[0] <= extremes[1] ? [extremes[0], extremes[1]] : undefined,
  };
}
