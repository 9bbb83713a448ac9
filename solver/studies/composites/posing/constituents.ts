/** The materials of a cell, each in its place. A constituent's index is its label on a grid. */
import type { CellGeometry, CellParticle } from '../../../geometry/cell/cell-geometry.ts';
import type { Condition, Material, Model } from '../../../model/model.ts';
import { quoted } from '../../../model/places.ts';
import { refuse } from '../../../model/refusal.ts';
import { entryOf } from '../../../numerics/arrays.ts';
import { type Rows } from '../../../numerics/small-matrix.ts';
import { turnOf } from '../../common/orientation.ts';
import type { MeshedModel } from '../../method.ts';

export interface Constituent {
  /** Undefined for the background. */
  readonly body: number | undefined;
  /** Undefined for a hole or a film. */
  readonly material: Material | undefined;
  /** Takes the material's axes to the model's. */
  readonly turn?: Rows;
  /** Of a film that stands for a contact resistance. */
  readonly resistance?: number;
}

/** One layer of a particle: what lies deeper than `inset`, unless a later layer covers it. */
export interface Shell {
  readonly label: number;
  readonly inset: number;
}

export interface Makeup {
  /** The background, then the phases of any image, then those of the bodies. */
  readonly constituents: readonly Constituent[];
  /** For each particle, from the outside in. */
  readonly shells: readonly (readonly Shell[])[];
}

/** The thickness of a film, as a share of the cell's side. */
export const FILM = 1e-8;
const MOST_LABELS = 65_000;

/** The contact resistance on the surface of each body that has one. */
export function resistancesOf({ mesh, boundaryFaces, model }: MeshedModel, conditions: readonly Condition[]): Map<number, number> {
  const resistances = new Map<number, number>();
  for (const condition of conditions) {
    if (condition.type !== 'contact-resistance') continue;
    const { on, value, origin } = condition;
    const faces = new Set(on.flatMap((name) => boundaryFaces.get(name)!));
    for (const body of new Set([...faces].flatMap((face) => mesh.faces[face].bodies))) {
      const { name, shape } = model.bodies[body];
      if (shape.type === 'image')
        refuse(origin, 'A contact resistance acts on the surface of a shape, and not between the phases of an image. Remove it.');
      if (mesh.faces.some(({ bodies }, face) => bodies.includes(body) && !faces.has(face))) {
        refuse(
          origin,
          `Here a contact resistance covers a body's whole surface. Select all of ${quoted(name)}, with { "body": ${JSON.stringify(name)} }.`,
        );
      }
      resistances.set(
        body,
        value.constant ?? refuse(origin, 'Here a contact resistance cannot vary with position. Give one value.'),
      );
    }
  }
  return resistances;
}

const isDirected = (material: Material | undefined): boolean =>
  material !== undefined && (material.lists !== undefined || Object.values(material.properties).some(Array.isArray));

/** In a packing of fibres or spheroids, the x axis of the material follows each particle's axis. */
export function makeupOf(
  { bodies, background }: Model,
  { lattice, particles }: CellGeometry,
  resistances: ReadonlyMap<number, number>,
): Makeup {
  const constituents: Constituent[] = [{ body: undefined, material: background }];
  const [first] = bodies;
  for (const material of first?.shape.type === 'image' ? first.shape.phases.values() : []) {
    constituents.push({ body: 0, material, turn: turnOf(first.orientation) });
  }
  const labels = new Map<string, number>();
  const shellsOf = ({ body, number, alignment }: CellParticle): Shell[] => {
    const { material, coating, orientation, origin } = bodies[body];
    const labelOf = (part: string, constituent: Omit<Constituent, 'body'>): number => {
      const own = isDirected(constituent.material) ? alignment : undefined;
      if (constituents.length > MOST_LABELS)
        refuse(origin, `A cell tells at most ${MOST_LABELS} differently turned materials apart. Use fewer particles.`);
      return entryOf(
        labels,
        `${body} ${part} ${own ? number : 0}`,
        () => constituents.push({ ...constituent, body, turn: turnOf(own, orientation) }) - 1,
      );
    };
    const resistance = resistances.get(body);
    const film = resistance ? FILM * lattice.side : 0;
    return [
      ...(resistance ? [{ label: labelOf('film', { material: undefined, resistance }), inset: 0 }] : []),
      ...(coating ? [{ label: labelOf('coat', { material: coating.material }), inset: film }] : []),
      { label: labelOf('core', { material }), inset: film + (coating?.thickness ?? 0) },
    ];
  };
  return { constituents, shells: particles.map(shellsOf) };
}
