/** From a model's shapes to plans for Gmsh. */
import type { Imported } from '../../formats/imported.ts';
import type { Box, Shape, Vector } from '../../model/model.ts';
import { refuse } from '../../model/refusal.ts';
import { between, boxOf, distance, scale, subtract, ZERO } from '../../numerics/vector.ts';
import { importOrigin, metresPerUnit, type ImportShape } from '../imports.ts';
import { mirroredSurface } from '../mirroring.ts';
import { AT_REST, centeredBox, compose, frameAlong, motionOf, move, moveBack, movedBox, type Motion } from '../placement.ts';
import { profileOf, USE_A_SWEEP } from '../planar/profile.ts';
import { polyhedronOf } from '../spatial/polyhedron.ts';
import { boxSurface, sheetSurface } from '../spatial/primitives.ts';
import { mapped } from '../spatial/surface.ts';
import { facetedLeaf } from './faceted.ts';
import { type Leaf, type Plan } from './plan.ts';
import { named, numbers } from './script.ts';
import { fileLeaf, type FileSolids } from './file-solids.ts';
import { discLeaf, extrusionLeaf, revolutionLeaf } from './swept.ts';

export interface Planning {
  readonly imports: ReadonlyMap<string, Imported>;
  /** False where an open mesh may be a sheet. */
  readonly mustBeClosed: boolean;
  solidsOf(shape: ImportShape): Promise<FileSolids>;
  /** The true box of what a plan builds. */
  boxOf(plan: Plan): Promise<Box>;
}

/**
 * A solid about the origin of a frame, within these half sides. `offCurved` is about the distance of a point of the frame
 * from its curved surface, which stays one face even where a cut and the seam divide it.
 */
const solidLeaf = (frame: Motion, halves: Vector, offCurved: (point: Vector) => number, write: Leaf['write']): Leaf => ({
  sheet: false,
  box: movedBox({ min: scale(halves, -1), max: halves }, frame),
  write,
  markAt: (point, tolerance) => (Math.abs(offCurved(moveBack(frame, point))) <= tolerance ? { patch: 0, groups: [] } : undefined),
});

export async function planOf(shape: Shape, outer: Motion, planning: Planning): Promise<Plan> {
  const turnsAboutCenter = shape.rotate && !shape.rotate.about;
  const box = turnsAboutCenter && (centeredBox(shape) ?? (await planning.boxOf(await planInPlace(shape, AT_REST, planning))));
  return planInPlace(
    shape,
    compose(
      outer,
      motionOf(shape, () => box || boxOf([ZERO])),
    ),
    planning,
  );
}

function roundLeaf(center: Vector, radii: Vector, motion: Motion): Leaf {
  const frame = compose(motion, { ...AT_REST, offset: center });
  const off = (point: Vector): number => (Math.hypot(...point.map((value, axis) => value / radii[axis])) - 1) * Math.min(...radii);
  return solidLeaf(frame, radii, off, (script) => {
    const radius = Math.max(...radii);
    const sphere = script.primitive('Sphere', 0, 0, 0, radius / script.workspace.unit);
    const round = radii.every((other) => other === radius);
    script.place(sphere, script.twisted({ ...AT_REST, offset: round ? frame.offset : script.workspace.origin }, [3, 2, 1]));
    if (round) return sphere;
    script.lines.push(`Dilate {{0, 0, 0}, {${numbers(...scale(radii, 1 / radius))}}} { ${named(sphere)} }`);
    return script.place(sphere, frame);
  });
}

async function importPlan(shape: ImportShape, motion: Motion, planning: Planning): Promise<Plan> {
  const imported = planning.imports.get(shape.file)!;
  if (imported.kind === 'solids') return fileLeaf(shape, await planning.solidsOf(shape), metresPerUnit(shape, imported), motion);
  if (imported.kind === 'drawing') refuse(importOrigin(shape), `The file is a 2D drawing, ${USE_A_SWEEP}`);
  const { solids, sheet, tolerance, moved } = polyhedronOf(shape, imported, planning.mustBeClosed);
  const leaves = (sheet ? [sheet] : solids).map((surface): Leaf => {
    const leaf = facetedLeaf(
      mapped(mirroredSurface(surface, shape.mirror), (point) => move(motion, point)),
      sheet !== undefined,
      tolerance,
      importOrigin(shape),
      shape.crease,
    );
    return { ...leaf, deviation: leaf.deviation! + moved };
  });
  return { operation: 'union', sheet: sheet !== undefined, of: leaves };
}

async function booleanPlan(shape: Extract<Shape, { of: unknown }>, motion: Motion, planning: Planning): Promise<Plan> {
  let of: Plan[] = [];
  for (const operand of shape.of) of.push(await planOf(operand, motion, planning));
  const sheet = shape.type === 'intersection' ? of.some((plan) => plan.sheet) : of[0].sheet;
  if (shape.type === 'union' && of.some((plan) => plan.sheet !== sheet)) {
    refuse(shape.origin, 'The union has both solids and sheets. Make the sheets a body of their own.');
  }
  // A sheet takes nothing away from a solid.
  if (!sheet) of = of.filter((plan) => !plan.sheet);
  return { operation: shape.type, sheet, of };
}

/** The shape under a motion that includes its own placement. */
async function planInPlace(shape: Shape, motion: Motion, planning: Planning): Promise<Plan> {
  const placed = (point: Vector): Vector => move(motion, point);
  switch (shape.type) {
    case 'box':
      return { ...facetedLeaf(mapped(boxSurface(shape), placed), false, 0, shape.origin), markAt: undefined };
    case 'sheet': {
      const { warp, ...surface } = sheetSurface(shape);
      return facetedLeaf(mapped(surface, placed), true, 4 * warp, shape.origin);
    }
    case 'disc':
      return discLeaf(shape.radius, compose(motion, frameAlong(shape.normal, shape.center)));
    case 'sphere':
      return roundLeaf(shape.center, [shape.radius, shape.radius, shape.radius], motion);
    case 'ellipsoid':
      return roundLeaf(shape.center, shape.radii, motion);
    case 'cylinder': {
      const [from, to, { radius }] = [placed(shape.from), placed(shape.to), shape];
      const frame = frameAlong(subtract(to, from), between(from, to, 0.5));
      return solidLeaf(
        frame,
        [radius, radius, distance(from, to) / 2],
        ([x, y]) => Math.hypot(x, y) - radius,
        (script) => {
          const { workspace } = script;
          const [start, axis] = [workspace.inward(from), scale(subtract(to, from), 1 / workspace.unit)];
          const cylinder = script.primitive('Cylinder', ...start, ...axis, radius / workspace.unit);
          if (script.twist)
            script.lines.push(`Rotate {{${numbers(...axis)}}, {${numbers(...start)}}, ${script.twist}} { ${named(cylinder)} }`);
          return cylinder;
        },
      );
    }
    case 'torus': {
      const [frame, { majorRadius, minorRadius }] = [compose(motion, frameAlong(shape.axis, shape.center)), shape];
      const off = ([x, y, z]: Vector): number => Math.hypot(Math.hypot(x, y) - majorRadius, z) - minorRadius;
      return solidLeaf(frame, [majorRadius + minorRadius, majorRadius + minorRadius, minorRadius], off, (script) => {
        const { unit } = script.workspace;
        return script.place(script.primitive('Torus', 0, 0, 0, majorRadius / unit, minorRadius / unit), script.twisted(frame));
      });
    }
    case 'extrude':
    case 'revolve': {
      const { parts, deviation, warnings } = profileOf(shape.profile, planning.imports);
      const leaf = shape.type === 'extrude' ? extrusionLeaf(parts, shape.height, motion) : revolutionLeaf(shape, parts, motion);
      return { ...leaf, deviation: leaf.deviation! + deviation, warnings };
    }
    case 'union':
    case 'difference':
    case 'intersection':
      return booleanPlan(shape, motion, planning);
    case 'height-map':
      return refuse(
        shape.origin,
        'A 3D height map cannot be cut, and shapes in this model touch or overlap. Move them apart, or import the ground as STL.',
      );
    case 'import':
      return importPlan(shape, motion, planning);
    default:
      return refuse(shape.origin, `A ${shape.type} is a 2D shape, ${USE_A_SWEEP}`);
  }
}
