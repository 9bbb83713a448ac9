/**
 * Which bodies each cut face and cell came from. Gmsh does not say, so a face is looked for on each body's own surface.
 * That puts the cells behind it inside the body, and with them all that are reached without crossing its surface.
 */
import type { Vector } from '../../model/model.ts';
import { groupBy } from '../../numerics/arrays.ts';
import { boxAround, dot } from '../../numerics/vector.ts';
import { BoxTree } from '../spatial/box-tree.ts';
import { OUTSIDE } from '../spatial/regions.ts';
import { type Cut, CUTTING_CURE, Mishap, type PlannedBody } from './cut.ts';
import { Domain } from './domain.ts';
import { FaceFinder } from './face-finder.ts';
import { pacer } from './pacer.ts';
import { leavesOf } from './plan.ts';

/** A face after cutting. Its front is the side to which the normal of its surface points. */
export interface Piece {
  readonly domain: Domain;
  /** The bodies that win on each side, or `OUTSIDE`. */
  readonly back: number;
  readonly front: number;
  readonly bodies: readonly number[];
  readonly groups: readonly string[];
  readonly sheet: boolean;
  /** Whether its normal is that of the first face that it came from. */
  readonly aligned: boolean;
  /** The same for the pieces of one face of the model. */
  readonly source: string;
  /** How far it is from the faces that were merged into it, in working units. */
  readonly gap: number;
}

interface Contact {
  readonly face: number;
  readonly body: number;
  /** Among the body's own faces and solids. */
  readonly index: number;
  readonly solid: number | undefined;
  readonly aligned: boolean;
  readonly gap: number;
}

interface Sample {
  readonly points: readonly Vector[];
  readonly normal: Vector;
  readonly tolerance: number;
}

const LOST = 'Gmsh lost a part of this body in cutting the bodies by each other.';
const OVERLAPS =
  'As Gmsh reads or builds it, faces of this solid lie on each other or have no area. ' +
  'If it is imported, heal it in its CAD program or export it with another STEP protocol.';

/** Two points, since other faces may touch a face along a line. */
function sampleOf(domain: Domain, { fuzz, workspace }: Cut): Sample | undefined {
  const places = [0.382, 0.573].flatMap((fraction) => [domain.innerPlace(fraction)].filter((place) => place !== undefined));
  if (places.length === 0) return undefined;
  const tolerance = 1.5 * fuzz + 3e-7 + 1e-10 * workspace.size + Math.min(domain.face.tolerance, 1e-5 * workspace.size);
  return { points: places.map((place) => domain.at(place)), normal: domain.normal(places[0]), tolerance };
}

/** The cell behind and in front of each face. */
function sidesOfFaces({ cells }: Cut): [number, number][] {
  const sides = cells.faces.map((): [number, number] => [OUTSIDE, OUTSIDE]);
  cells.solids.forEach((faces, cell) => {
    for (const { face, outward } of faces) {
      if (outward >= 0) sides[face][0] = cell;
      if (outward <= 0) sides[face][1] = cell;
    }
  });
  return sides;
}

/** The cells inside one solid, from the faces on its surface. They include `OUTSIDE` if that surface has a gap. */
function cellsWithin(
  { cells }: Cut,
  sides: readonly number[][],
  contacts: readonly Contact[],
  blind: ReadonlySet<number>,
): Set<number> {
  const surface = new Set(contacts.map(({ face }) => face));
  const inside = new Set(contacts.map(({ face, aligned }) => sides[face][aligned ? 0 : 1]));
  for (const cell of inside) {
    for (const { face } of cells.solids[cell] ?? [])
      if (!surface.has(face) && !blind.has(face)) for (const side of sides[face]) inside.add(side);
  }
  return inside;
}

export async function piecesOf(cut: Cut, bodies: readonly PlannedBody[], signal: AbortSignal): Promise<Piece[]> {
  const { cells, workspace } = cut;
  const domains = cells.faces.map((face) => new Domain(face, cells.edges));
  const finders = cut.bodies.map(
    (brep, body) => new FaceFinder(brep, bodies[body].plan.sheet ? undefined : [...brep.solids.keys()]),
  );
  const tree = new BoxTree(finders.map(({ boxes }) => boxAround(boxes)));
  const contactsOf = (sample: Sample | undefined, face: number): Contact[] => {
    if (!sample) return [];
    const near = tree.near({ min: sample.points[0], max: sample.points[0] }, sample.tolerance).sort((a, b) => a - b);
    return near.flatMap((body) =>
      finders[body]
        .facesAt(sample.points, sample.tolerance)
        .filter(({ normal }) => Math.abs(dot(normal, sample.normal)) > 0.999)
        .map(({ normal, ...found }) => ({ ...found, face, body, aligned: dot(normal, sample.normal) > 0 })),
    );
  };
  const samples: (Sample | undefined)[] = [];
  const contacts: Contact[][] = [];
  const rest = pacer(signal);
  for (const [face, domain] of domains.entries()) {
    samples.push(sampleOf(domain, cut));
    contacts.push(contactsOf(samples[face], face));
    await rest();
  }

  const sides = sidesOfFaces(cut);
  const blind = new Set([...samples.keys()].filter((face) => contacts[face].length === 0));
  const bySolid = groupBy(contacts.flat(), ({ body, solid }) => `${body} ${solid}`);
  const bodiesOfCell = cells.solids.map(() => new Set<number>());
  bodies.forEach(({ origin, plan }, body) => {
    for (const solid of plan.sheet ? [undefined] : cut.bodies[body].solids.keys()) {
      const own = bySolid.get(`${body} ${solid}`);
      const inside = own && solid !== undefined ? cellsWithin(cut, sides, own, blind) : new Set<number>();
      if (!own || inside.has(OUTSIDE))
        throw new Mishap(origin, cells === cut.bodies[body] ? OVERLAPS : `${LOST} ${CUTTING_CURE}`);
      for (const cell of inside) bodiesOfCell[cell].add(body);
    }
  });

  const leaves = bodies.map(({ plan }) => leavesOf(plan));
  return domains.map((domain, face): Piece => {
    const [behind, ahead] = sides[face].map((cell) => bodiesOfCell[cell] ?? new Set<number>());
    const [back, front] = [behind, ahead].map((within) => Math.max(OUTSIDE, ...within));
    // A later body swallows a sheet that lies inside it.
    const own = contacts[face].filter(({ body, solid }) =>
      solid === undefined ? back !== front || back < body : behind.has(body) !== ahead.has(body),
    );
    const marks = own.map(({ body }) =>
      leaves[body].map((leaf) =>
        leaf.markAt?.(workspace.outward(samples[face]!.points[0]), 2 * samples[face]!.tolerance * workspace.unit),
      ),
    );
    const sources = own.map(({ body, index }, contact) => {
      const leaf = marks[contact].findIndex((mark) => mark?.patch !== undefined);
      return leaf < 0 ? `${body} ${index}` : `${body} ${leaf} ${marks[contact][leaf]!.patch}`;
    });
    return {
      domain,
      back,
      front,
      bodies: [...new Set(own.map(({ body }) => body))],
      groups: [...new Set(marks.flat().flatMap((mark) => mark?.groups ?? []))].sort(),
      sheet: own.some(({ solid }) => solid === undefined),
      aligned: own[0]?.aligned ?? true,
      source: sources.sort().join(),
      gap: Math.max(0, ...own.map(({ gap }) => gap)),
    };
  });
}
