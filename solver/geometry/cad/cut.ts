/** One run of Gmsh that builds each body, and then cuts all of them by each other into cells that share their faces. */
import { type Brep, readBrep } from '../../formats/brep.ts';
import { type Origin, refuse } from '../../model/refusal.ts';
import { boxAround } from '../../numerics/vector.ts';
import type { Files } from './cache.ts';
import { announce, GmshFailure, runGmsh, textOf } from './gmsh.ts';
import { leavesOf, type Plan, roughBoxOf, writePlan } from './plan.ts';
import { Script, Workspace } from './script.ts';

export interface PlannedBody {
  readonly origin: Origin;
  readonly plan: Plan;
}

/** All in working units. */
export interface Cut {
  readonly workspace: Workspace;
  /** Faces that were nearer than this have been merged. */
  readonly fuzz: number;
  /** Each body by itself. */
  readonly bodies: readonly Brep[];
  readonly cells: Brep;
}

export const ALL_BODIES: Origin = { path: ['bodies'], place: 'bodies' };
export const CUTTING_CURE = 'Where faces only just touch or nearly coincide, make them coincide exactly or overlap clearly.';

function scriptFor(bodies: readonly PlannedBody[], workspace: Workspace, fuzz: number): Script {
  const script = new Script(workspace);
  bodies.forEach(({ plan }, body) => {
    script.lines.push(announce(body));
    script.begin(fuzz);
    const { list } = writePlan(plan, script);
    script.lines.push(`If (#${list}() == 0)`, 'Error("nothing is left");', 'EndIf', `Save "body${body}.brep";`);
  });
  script.lines.push(announce(bodies.length));
  script.begin(fuzz);
  script.lines.push('solids() = {};', 'sheets() = {};');
  bodies.forEach(({ plan }, body) => {
    script.lines.push(`read() = ShapeFromFile("body${body}.brep");`, `${plan.sheet ? 'sheets' : 'solids'}() += {read()};`);
  });
  script.lines.push('If (#solids() + #sheets() > 1)', 'BooleanFragments{ Volume{solids()}; Surface{sheets()}; Delete; }{ }', 'Save "cells.brep";', 'EndIf');
  return script;
}

export async function cutBodies(bodies: readonly PlannedBody[], signal: AbortSignal): Promise<Cut> {
  const workspace = new Workspace(boxAround(bodies.map(({ plan }) => roughBoxOf(plan))));
  const tolerances = bodies.flatMap(({ plan }) => leavesOf(plan)).map(({ tolerance = 0 }) => tolerance / workspace.unit);
  // Far from the origin, the rounding of the model's own numbers can exceed OpenCASCADE's tolerance.
  const rounding = (1e-15 * Math.hypot(...workspace.origin)) / workspace.unit;
  const fuzz = tolerances.reduce((most, tolerance) => Math.max(most, Math.min(tolerance, 1e-4 * workspace.size)), rounding);
  const { lines, inputs } = scriptFor(bodies, workspace, fuzz);
  let files: Files;
  try {
    const purpose = 'for STEP files and for curved or slanted shapes that touch or cut each other';
    files = await runGmsh({ script: lines.join('\n'), inputs, origin: bodies.length > 1 ? ALL_BODIES : bodies[0].origin, purpose }, signal);
  } catch (error) {
    if (!(error instanceof GmshFailure)) throw error;
    const body = bodies[error.step ?? bodies.length] ?? (bodies.length === 1 ? bodies[0] : undefined);
    if (!body) refuse(ALL_BODIES, `Gmsh could not cut the bodies by each other (${error.message}). ${CUTTING_CURE}`);
    if (!error.message.includes('nothing is left')) refuse(body.origin, `Gmsh could not build the shape (${error.message}). ${CUTTING_CURE}`);
    refuse(body.origin, 'Nothing is left of the shape after its Booleans. Check the places and the order of its parts.');
  }
  const built = bodies.map((_, body) => readBrep(textOf(files, `body${body}.brep`)));
  return { workspace, fuzz, bodies: built, cells: files.has('cells.brep') ? readBrep(textOf(files, 'cells.brep')) : built[0] };
}
