/** Which body owns each side of a piece of surface: Booleans decide what a body holds, and the later body wins. */
import type { Vector } from '../../model/model.ts';
import { distance } from '../../numerics/vector.ts';
import { BoxTree } from './box-tree.ts';
import { partsOf, type Part, type Solid } from './parts.ts';
import { OUTSIDE, type OwnedFace } from './regions.ts';
import { SurfaceTree } from './surface-tree.ts';

/** A part on whose surface a piece lies. It is `aligned` if its own normal is the piece's. */
export interface Contact {
  readonly part: Part;
  readonly aligned: boolean;
  readonly groups: readonly string[];
}

function holds(solid: Solid, inside: ReadonlySet<Part>): boolean {
  if (!('of' in solid)) return inside.has(solid);
  if (solid.operation === 'union') return solid.of.some((operand) => holds(operand, inside));
  return solid.of.every((operand, index) => holds(operand, inside) === (solid.operation === 'intersection' || index === 0));
}

export class Ownership {
  readonly parts: readonly Part[];
  readonly boxes: BoxTree;
  /** Whether a face is worth meshing. */
  readonly keeps: (face: OwnedFace) => boolean;
  private readonly solids: ReadonlyMap<number, Solid>;
  private readonly trees = new Map<Part, SurfaceTree>();

  /** `solids` are by the index of their body. */
  constructor(solids: ReadonlyMap<number, Solid>, keeps: (face: OwnedFace) => boolean) {
    this.solids = solids;
    this.keeps = keeps;
    this.parts = [...solids.values()].flatMap(partsOf);
    this.boxes = new BoxTree(this.parts.map(({ box }) => box));
  }

  treeOf(part: Part): SurfaceTree {
    if (!this.trees.has(part)) this.trees.set(part, new SurfaceTree(part.points, part.facets));
    return this.trees.get(part)!;
  }

  /** The owners round a point that lies on the contacts' surfaces and on no other. */
  faceAt(point: Vector, contacts: readonly Contact[]): OwnedFace {
    const around = this.boxes
      .near({ min: point, max: point })
      .map((index) => this.parts[index])
      .filter((part) => !part.sheet && !contacts.some((contact) => contact.part === part) && this.encloses(part, point));
    const [behind, before] = [true, false].map((side) => {
      const inside = new Set([
        ...around,
        ...contacts.filter(({ part, aligned }) => !part.sheet && aligned === side).map(({ part }) => part),
      ]);
      return [...new Set([...inside].map(({ body }) => body))].filter((body) => holds(this.solids.get(body)!, inside));
    });
    const [back, front] = [Math.max(OUTSIDE, ...behind), Math.max(OUTSIDE, ...before)];
    // A later body swallows a sheet that is inside it, but not one on its surface.
    const showing = contacts.filter(({ part: { sheet, body } }) =>
      sheet ? back !== front || back <= body : behind.includes(body) !== before.includes(body),
    );
    return {
      back,
      front,
      bodies: [...new Set(showing.map(({ part }) => part.body))].sort((a, b) => a - b),
      groups: [...new Set(showing.flatMap(({ groups }) => groups))].sort(),
      sheet: showing.some(({ part }) => part.sheet),
    };
  }

  private encloses(part: Part, point: Vector): boolean {
    return part.shape.type === 'sphere' ? distance(point, part.axis![0]) < part.shape.radius : this.treeOf(part).encloses(point);
  }
}

export const flipped = (face: OwnedFace): OwnedFace => ({ ...face, back: face.front, front: face.back });

/** Equal for pieces that may be one face. */
export const faceKey = ({ back, front, bodies, groups, sheet }: OwnedFace): string =>
  JSON.stringify([back, front, bodies, groups, sheet]);
