/** A nonlinear study, posed: a first guess at its temperatures, and for each material whose conductivity varies, its transform. */
import { positionAt, sizeOf } from '../../../boundary/basis/patch.ts';
import { CORNERS, MIDDLES, SEGMENT } from '../../../boundary/basis/reference.ts';
import { integrate, revolvedRule, surfaceRule } from '../../../boundary/basis/surface-rule.ts';
import { spaceDimensionOf } from '../../../geometry/boundary-mesh.ts';
import { formatNumber } from '../../../model/format.ts';
import type { ConductionStudy, ConductivityCurve, Material, Model } from '../../../model/model.ts';
import { quoted } from '../../../model/places.ts';
import { refuse } from '../../../model/refusal.ts';
import { clamp, entryOf, groupBy, largestOf, leastOf, range, sumOf } from '../../../numerics/arrays.ts';
import { length } from '../../../numerics/vector.ts';
import { inflowThrough } from '../../common/film-law.ts';
import type { MeshedModel } from '../../method.ts';
import { sourceIn } from '../discretize.ts';
import { connectedParts, regionsBeside } from '../posing/conductors.ts';
import { filmAt } from '../posing/films.ts';
import { poseProblem, type Problem } from '../posing/problem.ts';
import { findSingularities } from '../posing/singularities.ts';
import { isPositive, type Kirchhoff, levelAt, refuseBeyond, rescaled, tabulate, temperatureAt } from './kirchhoff.ts';

/** What enters a part that is all at T: `given` - `conductance` T - `emittance` T^4. */
interface Balance {
  given: number;
  conductance: number;
  emittance: number;
}

function rootOf({ given, conductance, emittance }: Balance): number {
  if (given === 0) return 0;
  let size = Math.min(Math.abs(given) / conductance, (Math.abs(given) / emittance) ** 0.25);
  for (let step = 0; step < 12; step++)
    size -= (conductance * size + emittance * size ** 4 - Math.abs(given)) / (conductance + 4 * emittance * size ** 3);
  return Math.sign(given) * size;
}

/** For each region, the one temperature at which the connected part that holds it would be in balance. */
export function lumpedTemperatures({ mesh, laws, floating, regions, firstMesh, study }: Problem): number[] {
  const parts = connectedParts(mesh, laws, floating);
  const balances = new Map<number, Balance>();
  const balanceOf = (region: number): Balance =>
    entryOf(balances, parts.find(region), () => ({ given: 0, conductance: 0, emittance: 0 }));
  for (const { face, patch } of firstMesh.cells) {
    const law = laws[face];
    const plain = surfaceRule(patch, [1, patch.shape === SEGMENT ? 0 : 1], false);
    const rule = mesh.isRevolved ? revolvedRule(plain) : plain;
    const films = law.type === 'film' ? rule.positions.map((position) => filmAt(law, position)) : [];
    for (const region of regionsBeside(mesh, face)) {
      const [balance, { conductivity, size }] = [balanceOf(region), regions[region]];
      if (law.type === 'film') {
        balance.given += integrate(rule, (point) => inflowThrough(films[point], 0));
        balance.conductance += integrate(rule, (point) => films[point].coefficient);
        balance.emittance += integrate(rule, (point) => films[point].emittance);
      } else if (law.type === 'fixed') {
        balance.given += (conductivity / size) * integrate(rule, (point) => law.value.at(rule.positions[point]));
        balance.conductance += (conductivity / size) * integrate(rule, () => 1);
      } else if (law.type === 'flux') balance.given += integrate(rule, (point) => law.load?.at(rule.positions[point]) ?? 0);
    }
  }
  for (const { faces, flow } of floating) balanceOf(regionsBeside(mesh, faces[0])[0]).given += flow;
  regions.forEach((own, region) => {
    const balance = balanceOf(region);
    balance.given += sourceIn(own);
    const reachesFar = mesh.dimension === 3 || mesh.isRevolved || balance.conductance + balance.emittance === 0;
    if (!own.unbounded || !reachesFar) return;
    balance.given += 2 * Math.PI * own.conductivity * own.size * (study.farValue ?? 0);
    balance.conductance += 2 * Math.PI * own.conductivity * own.size;
  });
  return regions.map((_, region) => rootOf(balanceOf(region)));
}

/** Of these, and then of all temperatures by their nearness to the last, the first at which the conductivity is positive. */
function anchorFor({ at, origin }: ConductivityCurve, likely: readonly number[]): number {
  const away = (temperature: number): number => Math.abs(temperature - likely.at(-1)!);
  const others = range(400).map((step) => 0.01 * 1.04 ** step);
  const anchor = [...likely, ...others.toSorted((a, b) => away(a) - away(b))].find((each) => isPositive(at(each)));
  return anchor ?? refuse(origin, 'It is positive at no temperature. Give a formula that is; "temperature" is in kelvin.');
}

/** The model with a constant in the place of each curve. */
function withConstants(model: Model, valueOf: (curve: ConductivityCurve) => number): Model {
  const constant = (material: Material | undefined): Material | undefined => {
    if (!material?.conductivityCurve) return material;
    const value = valueOf(material.conductivityCurve);
    return { ...material, properties: { ...material.properties, thermalConductivity: { constant: value, at: () => value } } };
  };
  const bodies = model.bodies.map((body) => ({ ...body, material: constant(body.material) }));
  return { ...model, bodies, background: constant(model.background) };
}

export const bodyInWords = ({ model, regions }: Problem, region: number): string =>
  regions[region].unbounded || regions[region].rank < 0
    ? 'the background'
    : `the body ${quoted(model.bodies[regions[region].rank].name)}`;

/** For each region, the least and the greatest temperature that is given on it, if any is. */
function givenTemperatures({ firstMesh, laws, mesh, regions, study, isBackgroundHeld }: Problem): number[][] {
  const hasFarValue = mesh.dimension === 3 || mesh.isRevolved || !isBackgroundHeld;
  const given = regions.map(({ unbounded }) => (unbounded && hasFarValue ? [study.farValue ?? 0] : []));
  for (const { face, patch } of firstMesh.cells) {
    const law = laws[face];
    if (law.type !== 'fixed') continue;
    const values = [...CORNERS[patch.shape], MIDDLES[patch.shape]].map((point) => law.value.at(positionAt(patch, point)));
    for (const region of regionsBeside(mesh, face))
      given[region] = [Math.min(...given[region], ...values), Math.max(...given[region], ...values)];
  }
  return given;
}

/** A temperature near this one that lies well within a table. */
export function within(table: Kirchhoff | undefined, temperature: number): number {
  if (!table) return temperature;
  const [least, most] = [table.temperatures[0], table.temperatures.at(-1)!];
  const margin = (end: number): number => Math.min(0.1 * Math.abs(end) + 1e-3, (most - least) / 4);
  return clamp(temperature, least + margin(least), most - margin(most));
}

/** Roughly, all that loads and sources put in. */
function powerOf({ firstMesh, laws, floating, regions }: Problem): number {
  const ofFaces = sumOf(firstMesh.cells, ({ face, patch }) => {
    const law = laws[face];
    return 'load' in law && law.load ? Math.max(0, law.load.at(positionAt(patch, MIDDLES[patch.shape]))) * sizeOf(patch).area : 0;
  });
  return ofFaces + sumOf([...floating.map(({ flow }) => flow), ...regions.map(sourceIn)], (power) => Math.max(0, power));
}

interface Transform {
  readonly kirchhoff: Kirchhoff;
  /** k0: the mean over the temperatures that are expected. */
  readonly conductivity: number;
  /** k over k0 at the least and the greatest of those. */
  readonly ratios: readonly number[];
  /** The least temperature that is expected, and the greatest that the loads might cause. */
  readonly span: readonly [number, number];
}

function transformFor(
  problem: Problem,
  curve: ConductivityCurve,
  own: readonly number[],
  given: number[][],
  lumped: number[],
): Transform {
  const anchor = anchorFor(curve, [...own.flatMap((region) => given[region]), lumped[own[0]]]);
  const table = tabulate(curve, anchor);
  const [least, most] = [table.temperatures[0], table.temperatures.at(-1)!];
  for (const region of own) {
    const { particular, unbounded } = problem.regions[region];
    const body = bodyInWords(problem, region);
    const outside = given[region].find((value) => value < least || value > most);
    if (outside !== undefined) refuseBeyond(table, outside - least, `${body} is held at ${formatNumber(outside, 5)} K`);
    const source = particular.pointSources.find(({ value }) => table.endings[value > 0 ? 1 : 0] !== 'far');
    if (source) refuseBeyond(table, source.value, `the temperature has no limit at the point source in ${body}`);
    if (unbounded && length(particular.gradient) > 0)
      refuse(
        curve.origin,
        'It varies with temperature, which an appliedGradient takes through all values far away. Give the background a constant.',
      );
  }
  const expected = own.flatMap((region) => [...given[region], within(table, lumped[region])]);
  const ends = [leastOf(expected, (value) => value), largestOf(expected, (value) => value, -Infinity)];
  const [cold, hot] = ends.map((end) => levelAt(table, end));
  const conductivity = ends[1] - ends[0] > 1e-6 * Math.abs(ends[1]) ? (hot.value - cold.value) / (ends[1] - ends[0]) : hot.slope;
  const ratios = [0.9 * ends[0], 1.1 * ends[1]].map((end) => levelAt(table, within(table, end)).slope / conductivity);
  const rise = powerOf(problem) / problem.scaling.unit ** (spaceDimensionOf(problem.mesh) - 2);
  const span = [0.9 * ends[0], 1.1 * temperatureAt(table, hot.value + rise).value] as const;
  return { kirchhoff: rescaled(table, anchor, conductivity), conductivity, ratios, span };
}

/** The exponent at a junction follows the conductivities there, so it is also found for a cold one and for a hot one. */
function withJunctionsOver(problem: Problem, transforms: readonly (Transform | undefined)[]): Problem {
  const { layout, firstMesh, laws } = problem;
  if (new Set(transforms).size === 1) return problem;
  const ends = transforms.flatMap((each) => each?.span ?? []);
  return [leastOf(ends, (end) => end), largestOf(ends, (end) => end, -Infinity)].reduce((known, end) => {
    const ratioOf = (table: Kirchhoff | undefined): number => levelAt(table, within(table, end)).slope;
    const regions = layout.regions.map((own, region) => ({
      ...own,
      conductivity: own.conductivity * ratioOf(transforms[region]?.kirchhoff),
    }));
    const { infinitePeaks, leastExponent } = findSingularities(firstMesh, { ...layout, regions }, laws).singularities;
    return {
      ...known,
      infinitePeaks: new Map([...infinitePeaks, ...known.infinitePeaks]),
      leastExponent: Math.min(leastExponent, known.leastExponent),
    };
  }, problem);
}

const ROOM_TEMPERATURE = 293;

/** It is posed twice: the first time only shows what temperatures to expect. */
export function poseNonlinear(meshed: MeshedModel, study: ConductionStudy, spreadsUniform: boolean): Problem {
  const { model } = meshed;
  const poseWith = (valueOf: (curve: ConductivityCurve) => number, typical: number): Problem =>
    poseProblem({ ...meshed, model: withConstants(model, valueOf) }, study, spreadsUniform, typical);
  const provisional = (curve: ConductivityCurve): number => curve.at(anchorFor(curve, [ROOM_TEMPERATURE]));
  const first = poseWith(provisional, ROOM_TEMPERATURE);
  const [given, lumped] = [givenTemperatures(first), lumpedTemperatures(first)];
  const curves = first.regions.map(({ rank }) => (rank < 0 ? model.background : model.bodies[rank].material)!.conductivityCurve);
  const byCurve = new Map(
    [...groupBy(range(curves.length), (region) => curves[region])].map(([curve, own]) => [
      curve,
      curve && transformFor(first, curve, own, given, lumped),
    ]),
  );
  const posed = poseWith((curve) => byCurve.get(curve)?.conductivity ?? provisional(curve), largestOf(lumped, Math.abs));
  const transforms = curves.map((curve) => byCurve.get(curve));
  const regions = posed.regions.map((own, region) => ({ ...own, kirchhoff: transforms[region]?.kirchhoff }));
  // Where k is low, a small error in theta is a large one in T.
  const steepest = largestOf(transforms, (each) => (each ? 1 / Math.min(...each.ratios) : 1), 1);
  const closeUp: Problem['closeUp'] = (mesh) => Math.min(1e4, steepest) * (posed.closeUp?.(mesh) ?? 1);
  return { ...withJunctionsOver(posed, transforms), regions, isNonlinear: true, closeUp };
}
