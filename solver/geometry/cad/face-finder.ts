/** Finds the faces of a shape on which given points lie. */
import type { Brep } from '../../formats/brep.ts';
import type { Box, Vector } from '../../model/model.ts';
import { distance, scale } from '../../numerics/vector.ts';
import { BoxTree, grown } from '../spatial/box-tree.ts';
import { Domain } from './domain.ts';

export interface FoundFace {
  /** The same for every find of this face. */
  readonly index: number;
  /** Undefined on a sheet. */
  readonly solid: number | undefined;
  /** At the first point. It points out of the solid. */
  readonly normal: Vector;
  /** How far that point is from it. */
  readonly gap: number;
}

export class FaceFinder {
  /** A loose one for each face. */
  readonly boxes: readonly Box[];
  private readonly faces: readonly { domain: Domain; solid: number | undefined; outward: number }[];
  private readonly tree: BoxTree;

  /** Over the faces of some solids; without those, over all faces as sheets. */
  constructor(brep: Brep, solids?: readonly number[]) {
    const faces = solids
      ? solids.flatMap((solid) => brep.solids[solid].filter(({ outward }) => outward !== 0).map((use) => ({ ...use, solid })))
      : brep.faces.map((_, face) => ({ face, outward: 1, solid: undefined }));
    this.faces = faces.map(({ face, solid, outward }) => ({ domain: new Domain(brep.faces[face], brep.edges), solid, outward }));
    this.boxes = this.faces.map(({ domain }) => grown(domain.looseBox(), domain.face.tolerance));
    this.tree = new BoxTree(this.boxes);
  }

  /** The faces that hold all of the points. */
  facesAt(points: readonly Vector[], tolerance: number): FoundFace[] {
    return this.tree.near({ min: points[0], max: points[0] }, tolerance).flatMap((index) => {
      const { domain, solid, outward } = this.faces[index];
      const place = domain.locate(points[0], tolerance);
      if (!place || !points.slice(1).every((point) => domain.locate(point, tolerance))) return [];
      return [{ index, solid, normal: scale(domain.normal(place), outward), gap: distance(domain.at(place), points[0]) }];
    });
  }
}
