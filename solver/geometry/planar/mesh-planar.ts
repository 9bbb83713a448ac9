/** The boundary mesh of a 2D model: the arrangement of its bodies' outlines, with exact charts. */
import type { Imported } from '../../formats/imported.ts';
import type { Body, Box, Model, Vector } from '../../model/model.ts';
import { refuse } from '../../model/refusal.ts';
import { boxAround } from '../../numerics/vector.ts';
import type { BoundaryMesh, Chart, Element, Face } from '../boundary-mesh.ts';
import { type Curve, pointAt } from './curve.ts';
import { type Layer, layOut, type Layout } from './layout.ts';
import { type Context, figureOf } from './outline.ts';
import type { Bounds, Point } from './plane.ts';
import { curveBounds } from './spans.ts';

const lift = (point: Point): Vector => [point[0], point[1], 0];
const boxOf = ([left, low, right, high]: Bounds): Box => ({ min: [left, low, 0], max: [right, high, 0] });
const chartOf = (curve: Curve): Chart | undefined => (curve.type === 'line' ? undefined : (u): Vector => lift(pointAt(curve, u)));

export function meshPlanarModel(model: Model, imports: ReadonlyMap<string, Imported>): BoundaryMesh {
  const context: Context = { imports, warnings: [], deviation: 0 };
  const layers = model.bodies.map(({ shape, material }): Layer => ({
    figure: figureOf(shape, !!material, context),
    solid: !!material,
  }));
  const layout = layOut(layers, model.background !== undefined);
  if (layout.faces.length === 0) refuseEmpty(model);
  const faces = layout.faces.map(({ pieces, ...face }): Face => ({
    ...face,
    box: boxOf(curveBounds(pieces.map(({ curve }) => curve))),
  }));
  const elements = layout.faces.flatMap(({ pieces }, face) =>
    pieces.map(({ curve, from, to }): Element => ({ face, vertices: [from, to], chart: chartOf(curve) })),
  );
  return {
    dimension: 2,
    vertices: layout.vertices.map(lift),
    elements,
    faces,
    regions: layout.regions,
    box: boxAround(faces.map(({ box }) => box)),
    deviation: Math.max(context.deviation, layout.deviation),
    warnings: [...context.warnings, ...idleBodies(model.bodies, layers, layout)],
  };
}

function refuseEmpty({ bodies }: Model): never {
  const solid = bodies.findLast(({ material }) => material);
  if (solid) {
    refuse(
      solid.origin,
      'No material is left: later holes cover all of this body. Make them smaller, or move the body after them.',
    );
  }
  const cure = 'Give a body a material, or name a background round the holes and lines.';
  return refuse({ path: ['bodies'], place: 'bodies' }, `The model has no body with a material or with an edge on one. ${cure}`);
}

function idleBodies(bodies: readonly Body[], layers: readonly Layer[], { faces, regions }: Layout): string[] {
  const filling = new Set(regions.map(({ body }) => body));
  const bounding = new Set(faces.flatMap((face) => face.bodies));
  return bodies.flatMap(({ name }, index) => {
    const { solid, figure } = layers[index];
    if ((solid ? filling : bounding).has(index)) return [];
    if (solid) return [`The body "${name}" is wholly covered by later bodies, so it has no effect. Move it later in the list.`];
    const kind = figure.type === 'lines' ? 'line' : 'hole';
    return [`The ${kind} "${name}" has no edge on any material: it lies outside the model, or later bodies cover it.`];
  });
}
