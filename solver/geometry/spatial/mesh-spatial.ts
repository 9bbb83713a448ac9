/**
 * 3D meshing without a CAD kernel. Parts whose surfaces touch form clusters; each cluster is meshed by the first way that
 * suits it, and clusters meet only by lying inside one another.
 */
import type { Imported } from '../../formats/imported.ts';
import type { Box, Model } from '../../model/model.ts';
import { refuse } from '../../model/refusal.ts';
import type { Run } from '../../model/results.ts';
import { groupBy } from '../../numerics/arrays.ts';
import { DisjointSets } from '../../numerics/disjoint-sets.ts';
import { boxDiagonal, boxOf, distance } from '../../numerics/vector.ts';
import type { BoundaryMesh, Element } from '../boundary-mesh.ts';
import { boxOfCells, centerOf } from './charts.ts';
import { areCoaxial, meshCoaxial } from './coaxial.ts';
import { groupByIndex } from './edges.ts';
import { meshFaceted } from './faceted.ts';
import { Ownership } from './ownership.ts';
import { NeedsCad, partsOf, solidOf, type Combination, type Part } from './parts.ts';
import { meshRectilinear } from './rectilinear.ts';
import { connectRegions, isKept, type OwnedFace, type OwnedSurface } from './regions.ts';

/** A grid of rectangles serves if it has no more than this many elements, and so many more for each face. */
const GRID_ELEMENTS = 300;
const GRID_ELEMENTS_A_FACE = 20;

/** Throws `NeedsCad` for a model that it cannot mesh. */
export function meshSpatialModel(model: Model, imports: ReadonlyMap<string, Imported>, run: Run): BoundaryMesh {
  const solids = model.bodies.map(({ shape, material, origin }, body) => {
    run.signal.throwIfAborted();
    const boxOfResult = (solid: Combination): Box => {
      const { vertices, elements } = surfaceOf(new Ownership(new Map([[body, solid]]), ({ back, front }) => back !== front), run);
      if (elements.length === 0)
        refuse(origin, 'Nothing is left of the shape after its Booleans. Check the places and the order of its parts.');
      return boxOfCells(vertices, elements);
    };
    return [body, solidOf(shape, { imports, body, mustBeClosed: material !== undefined, boxOf: boxOfResult })] as const;
  });
  const surface = surfaceOf(new Ownership(new Map(solids), (face) => isKept(model, face)), run);
  const warnings = solids.flatMap(([, solid]) => partsOf(solid).flatMap((part) => part.warnings ?? []));
  return connectRegions(model, { ...surface, warnings: [...new Set(warnings)] });
}

function surfaceOf(ownership: Ownership, run: Run): OwnedSurface {
  const surfaces = clustersOf(ownership, run).map((parts) => {
    run.signal.throwIfAborted();
    const surface = meshCluster(parts, ownership);
    return { ...surface, deviation: surface.deviation + parts.reduce((most, { moved }) => Math.max(most, moved), 0) };
  });
  let [firstVertex, firstFace] = [0, 0];
  const elements = surfaces.flatMap((surface) => {
    const shifted = surface.elements.map(({ face, vertices, chart }): Element => {
      return { face: firstFace + face, vertices: vertices.map((vertex) => firstVertex + vertex), chart };
    });
    firstVertex += surface.vertices.length;
    firstFace += surface.faces.length;
    return shifted;
  });
  const vertices = surfaces.flatMap((surface) => surface.vertices);
  const deviation = surfaces.reduce((most, surface) => Math.max(most, surface.deviation), 0);
  const exact = deviation < 1e-14 * boxDiagonal(boxOf(vertices));
  return { vertices, elements, faces: surfaces.flatMap(({ faces }) => faces), deviation: exact ? 0 : deviation, warnings: [] };
}

function clustersOf(ownership: Ownership, run: Run): Part[][] {
  const { parts, boxes } = ownership;
  const sets = new DisjointSets(parts.length);
  const largestTolerance = parts.reduce((most, { tolerance }) => Math.max(most, tolerance), 0);
  const touch = (a: Part, b: Part): boolean => {
    const tolerance = Math.max(a.tolerance, b.tolerance);
    // Their grid serves them whether they touch or not, and a long narrow gap is slow to prove.
    if (areCoaxial([a, b], tolerance)) return true;
    if (a.shape.type !== 'sphere' || b.shape.type !== 'sphere')
      return !!ownership.treeOf(a).contactWith(ownership.treeOf(b), tolerance);
    const [apart, first, second] = [distance(a.axis![0], b.axis![0]), a.shape.radius, b.shape.radius];
    return apart <= first + second + tolerance && apart >= Math.abs(first - second) - tolerance;
  };
  parts.forEach((part, index) => {
    run.signal.throwIfAborted();
    for (const other of boxes.near(part.box, largestTolerance)) {
      if (other > index && sets.find(other) !== sets.find(index) && touch(part, parts[other])) sets.join(index, other);
    }
  });
  return [...groupByIndex(parts, (index) => sets.find(index)).values()];
}

function meshCluster(parts: readonly Part[], ownership: Ownership): OwnedSurface {
  const alone = parts.length === 1 && !parts[0].raw;
  const grid = alone && parts[0].shape.type !== 'extrude' ? undefined : meshRectilinear(parts, ownership);
  if (grid && grid.elements.length <= 4 * grid.faces.length) return grid;
  const other = alone ? meshAlone(parts[0], ownership) : (meshCoaxial(parts, ownership) ?? meshFaceted(parts, ownership));
  // Rectangles are worth more than other elements.
  if (other) return grid && grid.elements.length <= 1.5 * other.elements.length ? grid : other;
  const hasMesh = parts.some(({ shape }) => shape.type === 'import');
  if (grid && (hasMesh || grid.elements.length <= GRID_ELEMENTS + GRID_ELEMENTS_A_FACE * grid.faces.length)) return grid;
  throw new NeedsCad('shapes touch or overlap');
}

/** A part with finished elements that touches no other. */
function meshAlone(part: Part, ownership: Ownership): OwnedSurface {
  const faces: OwnedFace[] = [];
  const elements = [...groupBy(part.facets, ({ patch }) => patch).values()].flatMap((facets) => {
    const contact = { part, aligned: true, groups: [...new Set(facets.flatMap(({ groups }) => groups))] };
    const face = ownership.faceAt(centerOf(part.points, facets[0]), [contact]);
    if (!ownership.keeps(face)) return [];
    faces.push(face);
    return facets.map(({ vertices, chart }) => ({ face: faces.length - 1, vertices, chart }));
  });
  return { vertices: part.points, elements, faces, deviation: 0, warnings: [] };
}
