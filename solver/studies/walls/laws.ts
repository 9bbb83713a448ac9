/** What holds at each end of a wall's layers. */
import { VOID } from '../../geometry/boundary-mesh.ts';
import { withLater } from '../../model/face-conditions.ts';
import { STEFAN_BOLTZMANN } from '../../model/measures.ts';
import type { Condition, ConditionForm, ConductionStudy, JointForm } from '../../model/model.ts';
import { listed, quoted } from '../../model/places.ts';
import { refuse, type Origin } from '../../model/refusal.ts';
import type { Symmetry } from '../../model/walls.ts';
import { conductanceOf, type FilmPoint, inflowThrough } from '../common/film-law.ts';
import type { MeshedModel } from '../method.ts';

/** The area at x: per square metre, per metre of pipe, or whole. */
export const areaAt = (symmetry: Symmetry, x: number): number =>
  symmetry === 'planar' ? 1 : symmetry === 'cylindrical' ? 2 * Math.PI * x : 4 * Math.PI * x * x;

/** The power of x in that area. */
export const CURVATURE: Readonly<Record<Symmetry, number>> = { planar: 0, cylindrical: 1, spherical: 2, axisymmetric: 1 };

/** An end that radiates, with the film of its whole area, and the temperature about which its law is the tangent. */
export interface Radiating {
  readonly film: FilmPoint;
  readonly about: number;
  readonly x: number;
  readonly origin: Origin;
}

/** Resistances and flows are those of the whole area. */
export type Law =
  /** u is `level`, less `resistance` times the flow that enters. */
  | { readonly type: 'level'; readonly level: number; readonly resistance: number; readonly radiating?: Radiating }
  /** This enters the material. */
  | { readonly type: 'flow'; readonly flow: number }
  /** At both ends of a hole, which have one level. The flow is that of both. */
  | { readonly type: 'conductor'; readonly flow: number }
  | { readonly type: 'contact'; readonly resistance: number }
  | { readonly type: 'joint'; readonly width: number; readonly origin: Origin };

export const NO_FLOW: Law = { type: 'flow', flow: 0 };

export function tangentLaw(radiating: Radiating): Law {
  const { film, about } = radiating;
  const resistance = 1 / conductanceOf(film, about);
  return { type: 'level', level: about + resistance * inflowThrough(film, about), resistance, radiating };
}

const ROOM_TEMPERATURE = 293;

/** With radiation beside a film or a given flow. */
function withRadiation(law: Law, radiation: WallCondition | undefined, x: number, area: number): Law {
  if (radiation?.type !== 'radiation') return law;
  const film = {
    load: law.type === 'flow' ? law.flow : 0,
    coefficient: law.type === 'level' ? 1 / law.resistance : 0,
    ambient: law.type === 'level' ? law.level : 0,
    emittance: area * STEFAN_BOLTZMANN * radiation.emissivity.at(x, 0, 0),
    surroundings: radiation.ambient.at(x, 0, 0),
  };
  return film.emittance === 0
    ? law
    : tangentLaw({ film, x, origin: radiation.origin, about: Math.max(ROOM_TEMPERATURE, film.surroundings) });
}

type WallCondition = Condition<ConditionForm | JointForm>;

function lawOf(condition: WallCondition, x: number, area: number): Law {
  switch (condition.type) {
    case 'temperature':
    case 'potential':
      return { type: 'level', level: condition.value.at(x, 0, 0), resistance: 0 };
    case 'convection': {
      const conductance = area * condition.coefficient.at(x, 0, 0);
      return conductance > 0 ? { type: 'level', level: condition.ambient.at(x, 0, 0), resistance: 1 / conductance } : NO_FLOW;
    }
    case 'heat-flux':
    case 'surface-charge':
      return { type: 'flow', flow: area * condition.value.at(x, 0, 0) };
    case 'floating':
      return { type: 'flow', flow: condition.flow };
    case 'contact-resistance':
      return { type: 'contact', resistance: condition.value.at(x, 0, 0) / area };
    case 'graded-joint':
      return { type: 'joint', width: condition.width, origin: condition.origin };
    default:
      return NO_FLOW;
  }
}

export interface Laws {
  /** For each face. */
  readonly laws: readonly Law[];
  /** The faces of each terminal. */
  readonly terminals: readonly (readonly number[])[];
  readonly warnings: readonly string[];
}

export function lawsOf({ model, mesh, boundaryFaces }: MeshedModel, study: ConductionStudy): Laws {
  const areas = mesh.vertices.map(([x]) => areaAt(model.symmetry!, x));
  const isExposed = (face: number): boolean => Math.min(mesh.faces[face].back, mesh.faces[face].front) === VOID;
  const acting = (names: readonly string[], type: WallCondition['type'], origin: Origin): number[] => {
    const isInner = type === 'contact-resistance' || type === 'graded-joint';
    const named = names.flatMap((name) => boundaryFaces.get(name)!);
    const faces = named.filter((face) => type === 'surface-charge' || isExposed(face) !== isInner);
    if (faces.length === 0 && isInner)
      refuse(
        origin,
        `This acts between two materials, but ${listed(names)} has material on one side only. Select where two layers meet.`,
      );
    if (faces.length === 0)
      refuse(
        origin,
        `This acts on an exposed end, but ${listed(names)} has material on both sides. Select an outer end, or leave a hole there.`,
      );
    const real = faces.filter((face) => type === 'insulated' || areas[face] > 0);
    if (real.length === 0)
      refuse(
        origin,
        'This is on the centre, x = 0, which has no area. Begin the layer at the radius of a bore, or put a point source there.',
      );
    return real;
  };
  const all: (WallCondition[] | undefined)[] = mesh.faces.map(() => undefined);
  const written = [...study.conditions, ...(study.joints ?? [])].toSorted(
    (a, b) => Number(a.origin.path[3]) - Number(b.origin.path[3]),
  );
  for (const condition of written)
    for (const face of acting(condition.on, condition.type, condition.origin)) all[face] = withLater(all[face], condition);
  const holding = all.map((own) => own?.find(({ type }) => type !== 'radiation'));

  const laws = mesh.faces.map((_, face) => {
    const [[x], radiation] = [mesh.vertices[face], all[face]?.find(({ type }) => type === 'radiation')];
    return withRadiation(holding[face] ? lawOf(holding[face], x, areas[face]) : NO_FLOW, radiation, x, areas[face]);
  });
  const warnings: string[] = [];
  for (const condition of written) {
    if (condition.type !== 'floating') continue;
    const own = [...laws.keys()].filter((face) => holding[face] === condition);
    const holes = own.filter((face) => mesh.faces[face].front === VOID && own.includes(face + 1));
    for (const face of holes) laws[face] = laws[face + 1] = { type: 'conductor', flow: condition.flow };
    if (own.length - holes.length > 1 && condition.flow !== 0)
      warnings.push(
        `The floating boundary ${listed(condition.on)} has several separate pieces, and each takes the whole of its amount.`,
      );
  }

  const taken = new Map<number, string>();
  const terminals = study.terminals.map((name, index) => {
    const origin = { path: [...study.origin.path, 'terminals', index], place: `${study.origin.place}, terminals[${index}]` };
    const faces = acting([name], 'potential', origin);
    for (const face of faces) {
      const type = holding[face]?.type;
      if (type === 'insulated' || type === 'surface-charge')
        refuse(origin, `The terminal ${quoted(name)} is a conductor, so it cannot have the condition ${type}. Remove that.`);
      if (taken.has(face))
        refuse(origin, `${quoted(name)} shares an end with the terminal ${quoted(taken.get(face)!)}. Keep them apart.`);
      taken.set(face, name);
      if (!type) laws[face] = { type: 'level', level: 0, resistance: 0 };
    }
    for (const face of faces) {
      if (laws[face].type !== 'conductor' || faces.includes(face + (mesh.faces[face].front === VOID ? 1 : -1))) continue;
      refuse(origin, `${quoted(name)} is one end of a floating conductor. Give it both ends.`);
    }
    return faces;
  });
  return { laws, terminals, warnings };
}
