/** A study in time of a 1D model, posed as layers, faces and heaters. */
import { VOID } from '../../../geometry/boundary-mesh.ts';
import { distinctTimes } from '../../../model/formula/breaks.ts';
import { formatNumber } from '../../../model/format.ts';
import type { Condition } from '../../../model/model.ts';
import { refuse } from '../../../model/refusal.ts';
import { hasMotion, type TimeField, type TransientForm, type TransientStudy } from '../../../model/transient.ts';
import { bestOf, largestOf, leastOf, range } from '../../../numerics/arrays.ts';
import { checkSourceBody } from '../../common/boundary/posed.ts';
import type { MeshedModel } from '../../method.ts';
import { faceConditions, regionThermals, type Thermal } from '../common/problem.ts';
import type { Law } from './chain.ts';
import { areaAt, type Power } from './kernel.ts';
import { facesInTime, heatersOf, lastHolding, type Heater } from './motion.ts';

/** One region of the mesh. */
export interface Layer {
  readonly thermal: Thermal;
  /** Its index among the model's bodies, or -1 for the background. */
  readonly body: number;
  /** Below and above it. Undefined toward infinity. */
  readonly faces: readonly [number | undefined, number | undefined];
  readonly sources: readonly TimeField[];
}

export interface Wall {
  readonly meshed: MeshedModel;
  readonly study: TransientStudy;
  readonly power: Power;
  readonly layers: readonly Layer[];
  readonly conditions: readonly (Condition<TransientForm> | undefined)[];
  readonly heaters: readonly Heater[];
  /** The face at the centre of a solid rod or ball, which has no area and no equation; or -1. */
  readonly centre: number;
  /** Round all faces, heaters and probes at all times. */
  readonly window: readonly [number, number];
  /** How far heat gets into the background, to the last digit. Its field is followed that far beyond the window. */
  readonly reach: number;
  /** A point this far outside a layer counts as on its end. */
  readonly slack: number;
  /** The times at which a heater passes a face. */
  readonly crossings: readonly number[];
  /** The greatest effusivity over the least. An error in the sums of a good conductor acts as a source, which a poor one magnifies. */
  readonly contrast: number;
  facesAt(t: number): readonly number[];
}

const MOTION_SAMPLES = 500;

/** As far as its field is followed. */
export function spanOf({ layers, window, reach }: Wall, layer: number, places: readonly number[]): [number, number] {
  const [below, above] = layers[layer].faces;
  return [below === undefined ? window[0] - reach : places[below], above === undefined ? window[1] + reach : places[above]];
}

/** On an interface, that of the later body. `VOID` where there is no material. */
export function layerAt({ layers, slack }: Pick<Wall, 'layers' | 'slack'>, x: number, places: readonly number[]): number {
  const gaps = layers.map(({ faces: [below, above] }) =>
    Math.max(0, (places[below!] ?? -Infinity) - x, x - (places[above!] ?? Infinity)),
  );
  const least = leastOf(gaps, (gap) => gap);
  if (least > slack) return VOID;
  return bestOf(
    range(layers.length).filter((layer) => gaps[layer] <= least + 1e-13 * Math.abs(x)),
    (layer) => layers[layer].body + layer / layers.length,
  );
}

/** The face on which a heater at x lies, or -1. */
export function faceUnder(wall: Pick<Wall, 'layers' | 'slack'>, x: number, places: readonly number[]): number {
  const isOutside = layerAt({ layers: wall.layers, slack: 0 }, x, places) === VOID;
  return places.findIndex((place) => Math.abs(place - x) <= (isOutside ? wall.slack : 1e-11 * Math.abs(x)));
}

/** Whether this face and the next bound a hole that floats, as a perfect conductor. */
export function opensConductor({ meshed, conditions }: Wall, face: number): boolean {
  return (
    conditions[face]?.type === 'floating' && conditions[face + 1] === conditions[face] && meshed.mesh.faces[face].front === VOID
  );
}

/** Temperatures are counted from `reference`. `heating` is per area. */
export function lawAt(
  { meshed, conditions, power }: Wall,
  face: number,
  x: number,
  t: number,
  reference: number,
  heating: number,
): Law {
  const [{ back, front }, condition] = [meshed.mesh.faces[face], conditions[face]];
  const read = (field: TimeField): number => field.at(x, 0, 0, t, [back === VOID ? -1 : 1, 0, 0]);
  if (back !== VOID && front !== VOID)
    return { type: 'joint', heating, resistance: condition?.type === 'contact-resistance' ? read(condition.value) : 0 };
  if (condition?.type === 'temperature') return { type: 'held', temperature: read(condition.value) - reference };
  if (condition?.type === 'convection')
    return { type: 'open', flux: heating, coefficient: read(condition.coefficient), ambient: read(condition.ambient) - reference };
  const flux =
    condition?.type === 'heat-flux'
      ? read(condition.value)
      : condition?.type === 'floating'
        ? read(condition.flow) / areaAt(power, x)
        : 0;
  return { type: 'open', flux: flux + heating, coefficient: 0, ambient: 0 };
}

function crossingsOf(heaters: readonly Heater[], times: readonly number[], facesAt: Wall['facesAt'], slack: number): number[] {
  const sampled = times.map((t) => facesAt(t));
  return heaters.flatMap((heater) => {
    const own = times.map((t) => heater.at(t));
    return range(sampled[0].length).flatMap((face) => {
      const sides = own.map((x, index) =>
        Math.abs(x - sampled[index][face]) <= 1e-6 * slack ? 0 : Math.sign(x - sampled[index][face]),
      );
      return range(times.length - 1).flatMap((index) => {
        const [before, after] = [sides[index], sides[index + 1]];
        if (before === after) return [];
        if (before * after === 0) return [times[before === 0 ? index : index + 1]];
        return [lastHolding((t) => Math.sign(heater.at(t) - facesAt(t)[face]) === before, times[index], times[index + 1])];
      });
    });
  });
}

function checkSources({ meshed, study, heaters, facesAt, ...wall }: Wall): void {
  for (const source of study.sources) if (source.type === 'volume') checkSourceBody(meshed, source.body, source.origin);
  const stray = heaters.find(({ moves, at }) => !moves && !hasMotion(meshed.model) && layerAt(wall, at(0), facesAt(0)) === VOID);
  if (stray)
    refuse(stray.origin, `The point x = ${formatNumber(stray.at(0))} m lies in no material. Move the source into the model.`);
  const central = wall.conditions[wall.centre];
  if (central && central.type !== 'insulated' && !wall.conditions.some((other, face) => other === central && face !== wall.centre))
    refuse(
      central.origin,
      'This acts only at the centre, which has no area. Put it on the outside, give the model a bore, or use a point source.',
    );
}

/** How long heat has had to spread, with the studies that this one starts from. */
function ageOf({ times, initialTemperature: start }: TransientStudy): number {
  return times.at(-1)! + (start.type === 'study' && start.study.type === 'transient-heat' ? ageOf(start.study) : 0);
}

export function poseWall(meshed: MeshedModel, study: TransientStudy): Wall {
  const { model, mesh } = meshed;
  if (mesh.regions.length === 0)
    refuse({ path: ['bodies'], place: 'bodies' }, 'Holes cover all of the material. Shorten them, or put them first.');
  const power = ['planar', 'cylindrical', 'spherical'].indexOf(model.symmetry!) as Power;
  const ends = mesh.regions.map((): [number?, number?] => []);
  mesh.faces.forEach(({ back, front }, face) => {
    if (back !== VOID) ends[back][1] = face;
    if (front !== VOID) ends[front][0] = face;
  });
  const layers = regionThermals(meshed).map((thermal, region): Layer => {
    const { body } = mesh.regions[region];
    const sources = study.sources.flatMap((source) => (source.type === 'volume' && source.body === body ? [source.value] : []));
    return { thermal, body: body === 'background' ? -1 : body, faces: [ends[region][0], ends[region][1]], sources };
  });
  const [facesAt, heaters, end] = [facesInTime(model, mesh), heatersOf(study, power), study.times.at(-1)!];
  const isStill = !hasMotion(model) && !heaters.some(({ moves }) => moves);
  const times = isStill
    ? [0]
    : distinctTimes([
        ...range(MOTION_SAMPLES + 1).map((index) => (end * index) / MOTION_SAMPLES),
        ...study.breaks.map(({ time }) => time),
      ]);
  const places = times.flatMap((t) => [...facesAt(t), ...heaters.map(({ at }) => at(t))]);
  const known = [...places, ...study.probes.map(({ at }) => at[0]), ...(places.length > 0 ? [] : [0])];
  const slack = 1e-6 * (mesh.box.max[0] - mesh.box.min[0] || Math.abs(mesh.box.max[0]));
  const effusivities = layers.map(({ thermal }) => Math.sqrt(thermal.conductivity * thermal.capacity));
  const wall: Wall = {
    meshed,
    study,
    power,
    layers,
    conditions: faceConditions(meshed, study),
    heaters,
    centre: power > 0 && facesAt(0)[0] === 0 ? 0 : -1,
    window: [leastOf(known, (x) => x), largestOf(known, (x) => x, -Infinity)],
    reach:
      16 *
      Math.sqrt(largestOf(layers, ({ thermal, faces }) => (faces.includes(undefined) ? thermal.diffusivity : 0)) * ageOf(study)),
    slack,
    contrast: largestOf(effusivities, Number) / leastOf(effusivities, Number),
    crossings: distinctTimes(crossingsOf(heaters, times, facesAt, slack)).filter((time) => time > 0 && time < end),
    facesAt,
  };
  if (wall.centre === 0 && facesAt(times[1] ?? 0)[0] !== 0)
    refuse(
      model.bodies[mesh.faces[0].bodies[0]].shape.origin,
      'This end moves away from the centre, where it has no area. Begin with a small bore.',
    );
  checkSources(wall);
  return wall;
}
