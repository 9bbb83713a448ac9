/** Steady heat in a model with fibres or channels: the same elements, at one frequency at which heat capacity counts for nothing. */
import { VOID } from '../../../geometry/boundary-mesh.ts';
import type { ConductionStudy, Field as Formula, Material, Model, Probe, Vector } from '../../../model/model.ts';
import { quoted } from '../../../model/places.ts';
import { refuse } from '../../../model/refusal.ts';
import type { PointField, Quantities, Run, StoredSolution, StudyResult } from '../../../model/results.ts';
import type { TimeField, TransientStudy } from '../../../model/transient.ts';
import { groupBy, largestOf, range } from '../../../numerics/arrays.ts';
import { DisjointSets } from '../../../numerics/disjoint-sets.ts';
import { boxCenter, boxDiagonal, dot, ZERO } from '../../../numerics/vector.ts';
import { refuseOption } from '../../common/options.ts';
import type { MeshedModel, Method, Solution, SolvedFields } from '../../method.ts';
import type { Ending } from '../common/converge.ts';
import type { Estimate } from '../common/estimates.ts';
import { NO_PEAK_FLUX } from '../common/hottest.ts';
import { forward } from '../common/isotropy.ts';
import { quantityOf } from '../common/kinds.ts';
import { packed, unpacked } from '../common/packing.ts';
import { fieldsOf } from '../common/pictures.ts';
import { poseInTime, type Thermal, thermalOf } from '../common/problem.ts';
import { forecastOf } from './cost.ts';
import { fitting, NAME } from './method.ts';
import { solveSolid } from './passes.ts';
import { objectionTo, pose, type Posed, valueAt } from './posed.ts';
import { type Field, regionIn } from './results/field.ts';
import { readerOf } from './results/reader.ts';
import { sitesOf } from './space/cells.ts';

const STORED_AS = 'boundary-elements-with-fibers';
/** kappa times the model's size. The field differs from the steady one by its square, or in a background by as much. */
const STILLNESS = 1e-6;

const constant = (value: number): Formula => ({ constant: value, at: () => value });
const lasting = ({ constant: value, at }: Formula): TimeField => ({
  constant: value,
  variesInSpace: value === undefined,
  variesInTime: false,
  breaks: [],
  at: (x, y, z) => at(x, y, z),
});

function withCapacities(model: Model, size: number): Model {
  const filled = (material: Material | undefined): Material | undefined => {
    if (!material) return undefined;
    const properties = { ...material.properties, density: constant(1), specificHeat: constant(1) };
    const { conductivity } = thermalOf({ ...material, properties });
    return { ...material, properties: { ...properties, density: constant(conductivity * (STILLNESS / size) ** 2) } };
  };
  return {
    ...model,
    background: filled(model.background),
    bodies: model.bodies.map((body) => ({ ...body, material: filled(body.material) })),
  };
}

function inTime(study: ConductionStudy, level: number): TransientStudy {
  const { fiberModes } = study.options;
  if (fiberModes !== undefined && !(typeof fiberModes === 'number' && fiberModes % 2 === 1 && fiberModes <= 33))
    refuseOption(study, 'fiberModes', 'This must be an odd number from 1 to 33.');
  const conditions = study.conditions.map((condition) => ({
    ...condition,
    ...('value' in condition && { value: lasting(condition.value) }),
    ...(condition.type === 'floating' && { flow: lasting(constant(condition.flow)) }),
    ...(condition.type === 'convection' && { coefficient: lasting(condition.coefficient), ambient: lasting(condition.ambient) }),
  }));
  const sources = study.sources.map((source) => ({
    ...source,
    value: lasting(source.type === 'point' ? constant(source.value) : source.value),
  }));
  const initialTemperature = { type: 'formula', value: constant(level), origin: study.origin };
  const times = { times: [1], reportsStart: false, events: [], breaks: [] };
  return {
    ...study,
    ...times,
    type: 'transient-heat',
    conditions,
    sources,
    initialTemperature,
    settings: { fiberModes },
  } as unknown as TransientStudy;
}

/** A temperature that the conditions set. Refuses a piece that has none. */
function levelOf({ meshed: { mesh, model }, laws, cells, study, pieces: floats }: Posed, farValue: number): number {
  const floatsOn = (face: number): number => {
    const { back, front } = mesh.faces[floats.find((faces) => faces.includes(face))![0]];
    return Math.max(back, front);
  };
  const pieces = new DisjointSets(mesh.regions.length);
  const levels = new Map(mesh.regions.flatMap(({ unbounded }, region) => (unbounded ? [[region, farValue] as const] : [])));
  const cellOf = new Map(cells.map((cell) => [cell.face, cell]));
  mesh.faces.forEach(({ back, front }, face) => {
    const [law, sides] = [laws[face], [back, front].filter((region) => region !== VOID)];
    if (sides.length === 2 && (!law || law.type === 'contact-resistance')) pieces.join(back, front);
    if (law?.type === 'floating') for (const region of sides) pieces.join(region, floatsOn(face));
    const given =
      law?.type === 'temperature'
        ? law.value
        : law?.type === 'convection' && law.coefficient.constant !== 0
          ? law.ambient
          : undefined;
    if (!given) return;
    const cell = cellOf.get(face);
    const point = cell
      ? sitesOf({ ...cell, orders: [1, 1] })[0].point
      : mesh.vertices[mesh.elements.find((element) => element.face === face)!.vertices[1]];
    for (const region of sides) if (!levels.has(region)) levels.set(region, valueAt(given, point, 1));
  });
  const held = new Set([...levels.keys()].map((region) => pieces.find(region)));
  const loose = mesh.regions.find((_, region) => !held.has(pieces.find(region)));
  if (!loose) return [...levels.values()][0];
  const name = loose.body === 'background' ? 'the background' : quoted(model.bodies[loose.body].name);
  return refuse(
    { ...study.origin, path: [...study.origin.path, 'conditions'] },
    `Nothing sets the level of the temperature in ${name}, so it has no steady value. Fix a temperature, or add convection, on one of its faces.`,
  );
}

function poseSteady(given: MeshedModel, study: ConductionStudy): { posed: Posed; level: number } {
  const meshed = { ...given, model: withCapacities(given.model, boxDiagonal(given.mesh.box)) };
  const rough = fitting(pose(meshed, inTime(study, 0), true));
  const { appliedGradient, farValue = 0 } = study;
  const level = levelOf(rough, farValue + dot(appliedGradient ?? ZERO, boxCenter(meshed.mesh.box)));
  return { posed: { ...rough, appliedGradient, study: inTime(study, level) }, level };
}

function withGradient({ temperature, heatFlux }: Quantities, { scenes, fibers }: Field, region: number): Quantities {
  const { conductivity, isotropy }: Pick<Thermal, 'conductivity' | 'isotropy'> =
    scenes.find((scene) => scene.region === region)?.medium ?? fibers.find((fiber) => fiber.region === region)!;
  const gradient = heatFlux && {
    value: forward(isotropy, forward(isotropy, heatFlux.value as unknown as Vector)).map((part) => 0 - part / conductivity),
    error: (heatFlux.error * (isotropy?.stretch ?? 1) ** 2) / conductivity,
    unit: 'K/m',
  };
  return { ...(temperature && { temperature }), ...(heatFlux && { temperatureGradient: gradient, heatFlux }) };
}

const NOWHERE =
  'This point lies in no material: it is outside the model, or in a hole. Move it into a body or onto its surface, and check its units.';

function warningsOf(
  { tolerance, bodyResults, appliedGradient }: ConductionStudy,
  { unbounded, misses, worst, obstacle }: Ending,
): string[] {
  return [
    ...unbounded.map(({ key, name }) =>
      key === 'heatFlow'
        ? `The heat flow through ${quoted(name)} is infinite, as it touches a face at another fixed temperature. It is left out.`
        : `The ${key} of ${quoted(name)} is infinite, and is left out.`,
    ),
    ...(appliedGradient ? ['A model with fibers has no dipoleTensor. Make them cylinders to get it.'] : []),
    ...(bodyResults ? [NO_PEAK_FLUX] : []),
    ...misses
      .slice(0, 1)
      .map(
        ({ key, name }) =>
          `The tolerance of ${tolerance} was not met${obstacle ? `, as ${obstacle}` : ''}. The largest error is ${worst.toPrecision(2)} times what it allows, in the ${name ? `${key} of ${quoted(name)}` : 'heatBalance'}.`,
      ),
  ];
}

interface Kept {
  readonly layout: 1;
  readonly field: Field;
  readonly rivals: readonly { readonly factor: number; readonly field: Field }[];
  /** Of temperature and of heat flux: a difference may vanish by chance at one point. */
  readonly floors: readonly number[];
}

async function solve(meshed: MeshedModel, study: ConductionStudy, run: Run): Promise<Solution> {
  const { posed, level } = poseSteady(meshed, study);
  const problem = await poseInTime(posed.meshed, posed.study, run);
  const { ending, diagnostics } = await solveSolid(posed, problem, level, (field) => {
    for (const probe of study.probes) if (regionIn(field, probe.at) === VOID) refuse(probe.origin, NOWHERE);
  });
  const { estimates, evidence, gains, scales } = ending;
  const fieldOf = (own: Ending['evidence']['levels'][number]): Field => unpacked(own.save());
  const field = fieldOf(evidence.levels.at(-1)!);
  const named = (section: Estimate['section']): Record<string, Quantities> =>
    Object.fromEntries(
      [
        ...groupBy(
          estimates.filter((each) => each.section === section),
          ({ name }) => name,
        ),
      ].map(([name, own]) => [name, Object.fromEntries(own.map((each) => [each.key, quantityOf(meshed.model, each)]))]),
    );
  const [probes, bodies, balance] = [named('probes'), named('bodies'), named('values')['']?.heatFlow];
  const result: StudyResult = {
    status: ending.misses.length > 0 ? 'tolerance-not-met' : 'converged',
    method: NAME,
    unknowns: evidence.levels.at(-1)!.unknowns,
    seconds: (performance.now() - problem.started) / 1000,
    warnings: warningsOf(study, ending),
    probes: Object.fromEntries(
      study.probes.map(({ name, at }) => [name, withGradient(probes[name] ?? {}, field, regionIn(field, at))]),
    ),
    boundaries: named('boundaries'),
    ...(Object.keys(bodies).length > 0 && { bodies }),
    values: balance ? { heatBalance: { ...balance, error: Math.max(balance.error, Math.abs(Number(balance.value))) } } : {},
    diagnostics,
  };
  const others = [
    ...evidence.levels.slice(-2, -1).map((own) => ({ level: own, factor: Math.max(1.5, gains.temperature ?? 0) })),
    ...(evidence.checks ?? []),
  ];
  const floors = (['temperature', 'heatFlux'] as const).map(
    (kind) =>
      (evidence.floor ?? 0) * (scales[kind] ?? 0) + 0.3 * largestOf(estimates, (each) => (each.kind === kind ? each.error : 0)),
  );
  const kept: Kept = {
    layout: 1,
    field,
    rivals: others.map(({ level: own, factor }) => ({ factor, field: fieldOf(own) })),
    floors,
  };
  return { result, stored: { method: STORED_AS, ...packed(kept) } };
}

function open(stored: StoredSolution): SolvedFields {
  const { layout, field, rivals, floors } = unpacked<Kept>(stored);
  if (layout !== 1)
    refuse({ path: [], place: 'results' }, 'A newer version saved this solution. Update Greenfield, or solve again.');
  const reader = readerOf(field);
  return {
    surface: () => reader.surface(1),
    nearestOnSurface: (point) => reader.nearestOnSurface(point, 1),
    sample: async (points, regions, run): Promise<PointField[]> => fieldsOf(await reader.sample(points, regions, 1, run)),
    async probe({ at, origin }: Probe): Promise<Quantities> {
      const region = regionIn(field, at);
      if (region === VOID) refuse(origin, NOWHERE);
      const [values, ...others] = [field, ...rivals.map((rival) => rival.field)].map((own) =>
        readerOf(own).read(Float64Array.from(at), Int32Array.of(region), 1),
      );
      const gaps = range(4).map((part) =>
        others.reduce((sum, other, index) => sum + rivals[index].factor * Math.abs(other[part] - values[part]), 0),
      );
      const entries = [
        { key: 'temperature', value: values[0], error: floors[0] + gaps[0] },
        { key: 'heatFlux', value: [...values.subarray(1)], error: floors[1] + Math.max(...gaps.slice(1)) },
      ];
      const known = entries
        .filter(({ error }) => Number.isFinite(error))
        .map((entry) => [entry.key, quantityOf({ dimension: 3 }, entry)]);
      return withGradient(Object.fromEntries(known), field, region);
    },
  };
}

export const steadyFibers: Method<ConductionStudy> = {
  name: NAME,
  storedAs: STORED_AS,
  options: ['fiberModes'],
  takes: ['fiber'],
  isForFibers: true,
  objection: (model) => objectionTo(withCapacities(model, 1)),
  forecast: (meshed, study) => forecastOf(poseSteady(meshed, study).posed),
  solve,
  open,
};
