/** Previews and picking. */
import { groupsOf } from '../../formats/imported.ts';
import { logsIn } from '../../formats/logs.ts';
import { readGeometry } from '../../formats/read-geometry.ts';
import type { BoundaryMesh } from '../../geometry/boundary-mesh.ts';
import { draftOf } from '../../geometry/display/draft.ts';
import { drawableOf } from '../../geometry/display/drawable.ts';
import { edgesOf } from '../../geometry/display/edges.ts';
import { fillRegions } from '../../geometry/display/section.ts';
import { tessellate } from '../../geometry/display/tessellate.ts';
import { metresPerUnit } from '../../geometry/imports.ts';
import { areasOf, lineworkOf } from '../../geometry/planar/areas.ts';
import { nearestOnFace, pointOnFace, pointsOverFace } from '../../geometry/selecting/nearest.ts';
import { fastenedBoundaries, isExposed, selectorsForFaces, trySelectBoundaries } from '../../geometry/selectors.ts';
import type { Answer } from '../../model/messages.ts';
import type { GeometryOperations, Preview } from '../../model/operations/geometry.ts';
import { refuse } from '../../model/refusal.ts';
import { resolveBoundaries, resolveGeometry } from '../../model/resolve.ts';
import { isWall } from '../../model/walls.ts';
import type { Context, Implementations } from './context.ts';
import { insidesOf } from './insides.ts';

const LABEL_PLACES = 8;

/** The faces of a 1D model are points. */
const NO_SURFACE: Preview['surface'] = {
  points: new Float64Array(),
  cornersPerCell: 2,
  cells: new Uint32Array(),
  fields: [],
  faces: new Uint32Array(),
  frontRegions: new Int32Array(),
  backRegions: new Int32Array(),
  unboundedRegion: -1,
};

function previewOf(mesh: BoundaryMesh): Preview {
  const { dimension, box, warnings, cell } = mesh;
  const isLine = isWall(mesh);
  const surface = isLine ? NO_SURFACE : tessellate(mesh);
  return {
    dimension,
    box,
    warnings,
    cell,
    surface,
    fill: dimension === 2 ? fillRegions(surface) : undefined,
    drawable: dimension === 3 ? drawableOf(surface, box, true, (squares) => tessellate(mesh, squares)) : undefined,
    faces: mesh.faces.map((face, index) => {
      const { bodies, back, front } = face;
      return {
        // The bodies of a cell are meshed apart, but lie in its material.
        exposed: !cell && isExposed(face),
        bodies,
        box: face.box,
        point: pointOnFace(mesh, index),
        places: isLine ? [] : pointsOverFace(mesh, index, LABEL_PLACES),
        back,
        front,
      };
    }),
    edges: isLine ? [] : edgesOf(mesh),
    regionBodies: mesh.regions.map(({ body }) => body),
  };
}

export function geometryOperations({ meshOf, filesOf, held }: Context): Implementations<GeometryOperations> {
  return {
    preview: async (geometry, run) => previewOf(await meshOf(geometry, run)),
    insides: async (input, run) => insidesOf(await meshOf(input, run), input.bodies),
    select: async (geometry, run) =>
      trySelectBoundaries(
        resolveBoundaries(geometry.sources.project, logsIn(filesOf(geometry.sources))),
        await meshOf(geometry, run),
      ),
    describe: async (input, run) =>
      selectorsForFaces(
        resolveGeometry(input.sources.project, logsIn(filesOf(input.sources))),
        await meshOf(input, run),
        input.faces,
      ),
    nearest: async (input, run) => nearestOnFace(await meshOf(input, run), input.face, input.point).point,
    fasten: async (input, run) =>
      fastenedBoundaries(
        resolveBoundaries(input.sources.project, logsIn(filesOf(input.sources))),
        await meshOf(input, run),
        input.bodies,
      ),
    draft: async ({ sources }) => draftOf(resolveGeometry(sources.project, logsIn(filesOf(sources))), filesOf(sources)),
    linework: async ({ file, name, unit, gap, group }): Promise<Answer<'linework'>> => {
      const origin = { path: [], place: name };
      const drawing = readGeometry(held.get(file) as Uint8Array, origin);
      if (drawing.kind !== 'drawing') refuse(origin, 'Only a drawing has areas to pick. Import a DXF or SVG file.');
      const metres = metresPerUnit({ type: 'import', file: name, unit, origin }, drawing);
      const groups = [...new Set(drawing.strokes.flatMap(groupsOf))].sort();
      return { ...lineworkOf(areasOf(drawing, group, gap && gap / metres, origin), metres), groups };
    },
  };
}
