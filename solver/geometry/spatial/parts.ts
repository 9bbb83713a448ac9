/** Takes a body's shape apart: simple shapes, each with its own placed surface, and the Booleans that combine them. */
import type { Imported } from '../../formats/imported.ts';
import type { Box, Shape, Vector } from '../../model/model.ts';
import { refuse } from '../../model/refusal.ts';
import { boxAround, boxDiagonal, distance, subtract } from '../../numerics/vector.ts';
import { importOrigin } from '../imports.ts';
import { mirroredSurface } from '../mirroring.ts';
import { frameAlong, motionOf, move, type Motion } from '../placement.ts';
import { profileOf, USE_A_SWEEP } from '../planar/profile.ts';
import { boxOfCells } from './charts.ts';
import { extruded } from './extrude.ts';
import { heightMapSurface } from './height-map.ts';
import { polyhedronOf } from './polyhedron.ts';
import { boxSurface, ellipsoidSurface, sheetSurface } from './primitives.ts';
import { cylinderSurface, discSurface, extrudedRings, revolvedProfile, torusSurface } from './revolve.ts';
import { mapped, type Surface } from './surface.ts';

/** The model has something that only a CAD kernel can mesh. */
export class NeedsCad extends Error {
  override readonly name = 'NeedsCad';
}

export interface Part extends Surface {
  readonly shape: Shape;
  readonly body: number;
  readonly sheet: boolean;
  /** True where the facets only describe the surface, and its faces and elements are still to be found. */
  readonly raw: boolean;
  readonly box: Box;
  /** Distances below this are rounding. */
  readonly tolerance: number;
  /** How far repairs have moved it. */
  readonly moved: number;
  readonly warnings?: readonly string[];
  /** Of a sphere, its centre twice; of a cylinder, its ends; of a disc, its centre and a point on its axis. */
  readonly axis?: readonly Vector[];
}

export interface Combination {
  readonly operation: 'union' | 'difference' | 'intersection';
  readonly of: readonly Solid[];
}

export type Solid = Part | Combination;

export interface PartContext {
  readonly imports: ReadonlyMap<string, Imported>;
  readonly body: number;
  /** False where an open mesh may be a sheet. */
  readonly mustBeClosed: boolean;
  /** The box of what is left after the Booleans. */
  boxOf(solid: Combination): Box;
}

export const partsOf = (solid: Solid): Part[] => ('of' in solid ? solid.of.flatMap(partsOf) : [solid]);

function placed(solid: Solid, motion: Motion): Solid {
  if ('of' in solid) return { ...solid, of: solid.of.map((operand) => placed(operand, motion)) };
  const map = (point: Vector): Vector => move(motion, point);
  const surface = mapped(solid, map);
  const box = boxOfCells(surface.points, surface.facets);
  return { ...solid, ...surface, box, tolerance: Math.max(solid.tolerance, roundingIn(box)), axis: solid.axis?.map(map) };
}

const roundingIn = (box: Box): number => 1e-10 * boxDiagonal(box) + 1e-14 * Math.max(...[...box.min, ...box.max].map(Math.abs));

export function solidOf(shape: Shape, context: PartContext): Solid {
  const solid = unplacedSolidOf(shape, context);
  if (!shape.rotate && !shape.translate) return solid;
  const boxOf = (operand: Solid): Box => {
    if (!('of' in operand)) return operand.box;
    return operand.operation === 'union' ? boxAround(operand.of.map(boxOf)) : context.boxOf(operand);
  };
  return placed(
    solid,
    motionOf(shape, () => boxOf(solid)),
  );
}

function unplacedSolidOf(shape: Shape, context: PartContext): Solid {
  const part = (surface: Surface | undefined, more: Partial<Part> = {}): Part => {
    if (!surface) throw new NeedsCad(`the ${shape.type} has a point at which its surface is not smooth`);
    const box = boxOfCells(surface.points, surface.facets);
    return { ...surface, shape, body: context.body, sheet: false, raw: false, box, tolerance: roundingIn(box), moved: 0, ...more };
  };
  const along = (surface: Surface, direction: Vector, start: Vector): Surface => {
    const frame = frameAlong(direction, start);
    return mapped(surface, (point) => move(frame, point));
  };
  switch (shape.type) {
    case 'box':
      return part(boxSurface(shape));
    case 'height-map':
      return part(heightMapSurface(shape));
    case 'sphere':
      return part(ellipsoidSurface(shape.center, [shape.radius, shape.radius, shape.radius]), {
        axis: [shape.center, shape.center],
      });
    case 'ellipsoid':
      return part(ellipsoidSurface(shape.center, shape.radii));
    case 'cylinder': {
      const { from, to, radius } = shape;
      return part(along(cylinderSurface(radius, distance(from, to)), subtract(to, from), from), { axis: [from, to] });
    }
    case 'disc': {
      const axis = [shape.center, move(frameAlong(shape.normal, shape.center), [0, 0, shape.radius])];
      return part(along(discSurface(shape.radius), shape.normal, shape.center), { sheet: true, axis });
    }
    case 'torus':
      if (shape.minorRadius >= shape.majorRadius)
        refuse(shape.origin, 'The torus has no hole. Make minorRadius less than majorRadius.');
      return part(along(torusSurface(shape.majorRadius, shape.minorRadius), shape.axis, shape.center));
    case 'sheet': {
      const { warp, ...surface } = sheetSurface(shape);
      const sheet = part(surface, { sheet: true, raw: true });
      return { ...sheet, tolerance: sheet.tolerance + 10 * warp };
    }
    case 'extrude':
    case 'revolve': {
      const { parts, deviation, warnings } = profileOf(shape.profile, context.imports);
      const surface =
        shape.type === 'revolve' ? revolvedProfile(parts) : (extrudedRings(parts, shape.height) ?? extruded(parts, shape.height));
      return part(surface, { moved: deviation, warnings });
    }
    case 'union':
    case 'difference':
    case 'intersection': {
      const mustBeClosed = context.mustBeClosed || shape.type !== 'union';
      const of = shape.of.map((operand) => solidOf(operand, { ...context, mustBeClosed }));
      if (shape.type !== 'union' && of.flatMap(partsOf).some(({ sheet }) => sheet))
        throw new NeedsCad('a sheet is cut by a Boolean');
      return { operation: shape.type, of };
    }
    case 'import': {
      const imported = context.imports.get(shape.file)!;
      if (imported.kind === 'solids') throw new NeedsCad('a STEP file is imported');
      if (imported.kind === 'drawing') {
        refuse(importOrigin(shape), `The file is a 2D drawing, ${USE_A_SWEEP}`);
      }
      const { solids, sheet, tolerance, moved } = polyhedronOf(shape, imported, context.mustBeClosed);
      const more = { raw: true, sheet: sheet !== undefined, tolerance, moved };
      return {
        operation: 'union',
        of: (sheet ? [sheet] : solids).map((surface) => part(mirroredSurface(surface, shape.mirror), more)),
      };
    }
    default:
      return refuse(shape.origin, `A ${shape.type} is a 2D shape, ${USE_A_SWEEP}`);
  }
}
