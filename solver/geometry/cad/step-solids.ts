/** The solids of a STEP file, in millimetres, each with the names of the products that it is part of. */
import { type Brep, placementsInBrep, readBrep, selectFromBrep } from '../../formats/brep.ts';
import type { ImportedSolids } from '../../formats/imported.ts';
import type { Vector } from '../../model/model.ts';
import { quoted, suggestion } from '../../model/places.ts';
import { type Origin, refuse } from '../../model/refusal.ts';
import { boxAround, boxDiagonal, scale } from '../../numerics/vector.ts';
import { importOrigin, type ImportShape } from '../imports.ts';
import { type Motion, moveBack } from '../placement.ts';
import { FaceFinder } from './face-finder.ts';
import { GmshFailure, LOG, runGmsh, textOf } from './gmsh.ts';
import { type Leaf, type Mark, movedBox } from './plan.ts';
import type { Script, Shapes } from './script.ts';
import { completeLabels, maskProducts, productsIn } from './step-names.ts';

export interface StepSolids {
  /** As a .brep file. */
  readonly text: string;
  readonly brep: Brep;
  /** For each solid. */
  readonly products: readonly (readonly string[])[];
  readonly repairs: readonly string[];
}

const MILLIMETRE = 1e-3;

/** Printf takes its argument as a format, so a label loses its percent signs first. */
const scriptFor = (sewing: boolean): string => `SetFactory("OpenCASCADE");
Geometry.OCCTargetUnit = "MM"; Geometry.OCCImportLabels = 1;
${sewing ? 'Geometry.Tolerance = 1e-4; Geometry.OCCSewFaces = 1; Geometry.OCCMakeSolids = 1;' : ''}
General.Verbosity = 4;
Merge "part.step";
solids() = Volume{:};
Printf("labels") > "labels.txt";
For index In {0 : #solids() - 1 : 1}
  Printf(StrCat("@solid@", StrReplace(StrSub(StrCat(Volume{solids(index)}, " "), 0, 4000), "%", ""))) >> "labels.txt";
EndFor
Save "part.brep";`;

/** Whether the solid's faces use each of their edges an even number of times. */
export function isClosedSolid({ faces, edges, solids }: Brep, solid: number): boolean {
  const odd = new Set<number>();
  for (const { edge } of solids[solid].filter(({ outward }) => outward !== 0).flatMap(({ face }) => faces[face].uses)) {
    if (edges[edge].curve && !odd.delete(edge)) odd.add(edge);
  }
  return odd.size === 0 && solids[solid].length > 0;
}

export async function readSolids(imported: ImportedSolids, origin: Origin, signal: AbortSignal): Promise<StepSolids> {
  const step = Buffer.from(imported.bytes).toString('latin1');
  const masked = maskProducts(step);
  const linked = /\bAPPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT\s*\(/.test(step);
  const inputs = new Map([['part.step', Buffer.from(masked.text, 'latin1')]]);
  const read = async (sewing: boolean): Promise<StepSolids> => {
    const files = await runGmsh({ script: scriptFor(sewing), inputs, origin, purpose: 'to read a STEP file' }, signal);
    const text = textOf(files, 'part.brep');
    const brep = readBrep(text);
    const printed = textOf(files, 'labels.txt')
      .split('@solid@')
      .slice(1)
      .map((label) => label.trim());
    const labels = completeLabels(printed, placementsInBrep(text), textOf(files, LOG));
    const only = masked.products.length === 1 ? masked.products.filter(Boolean) : undefined;
    const products = brep.solids.map((_, solid) => only ?? productsIn(labels[solid] ?? '', masked));
    const repairs = [...imported.repairs];
    const loose = brep.faces.length - new Set(brep.solids.flat().map(({ face }) => face)).size;
    if (sewing) repairs.push('Sewed the loose faces of the file into solids.');
    if (loose > 0 && brep.solids.length > 0) repairs.push(`Left out the faces that bound no solid (${loose}).`);
    if (linked) repairs.push('Left out whatever the file refers to in other files.');
    return { text, brep, products, repairs };
  };
  try {
    const plain = await read(false);
    if (plain.brep.faces.length === 0)
      throw new GmshFailure(linked ? 'its parts are in other files' : 'it holds no faces', undefined);
    if (plain.brep.solids.length > 0) return plain;
    const sewn = await read(true).catch((error: unknown) => (error instanceof GmshFailure ? plain : Promise.reject(error)));
    return sewn.brep.solids.length > 0 && sewn.brep.solids.every((_, solid) => isClosedSolid(sewn.brep, solid)) ? sewn : plain;
  } catch (error) {
    if (!(error instanceof GmshFailure)) throw error;
    return refuse(
      origin,
      `Gmsh could not read the STEP file (${error.message}). Export it again, as solids in one AP203, AP214 or AP242 file.`,
    );
  }
}

export function stepLeaf(shape: ImportShape, { text, brep, products, repairs }: StepSolids, motion: Motion): Leaf {
  const { group } = shape;
  if (brep.solids.length === 0)
    refuse(
      importOrigin(shape),
      'The file has only open surfaces, which could not be sewn into one solid. Export the part as a solid.',
    );
  const solids = [...brep.solids.keys()].filter((solid) => group === undefined || products[solid].includes(group));
  if (group !== undefined && solids.length === 0) {
    const cure = suggestion(group, [...new Set(products.flat())].sort(), 'It names none: remove "group".');
    refuse(importOrigin(shape, 'group'), `The file has no product ${quoted(group)}. ${cure}`);
  }
  const open = solids.find((solid) => !isClosedSolid(brep, solid));
  if (open !== undefined) {
    const which = products[open].length > 0 ? `A solid of ${quoted(products[open].at(-1)!)}` : 'A solid';
    refuse(
      importOrigin(shape),
      `${which} is not closed: faces are missing or do not meet. Heal it in its CAD program, and export it again.`,
    );
  }
  const finder = new FaceFinder(brep, solids);
  const box = boxAround(finder.boxes);
  return {
    sheet: false,
    box: movedBox({ min: scale(box.min, MILLIMETRE), max: scale(box.max, MILLIMETRE) }, motion),
    // Files have as few as eight digits.
    tolerance: 1e-7 * MILLIMETRE * boxDiagonal(box),
    warnings: repairs.map((repair) => `${quoted(shape.file)}: ${repair}`),
    write: (script: Script): Shapes =>
      script.place(script.read('Volume', selectFromBrep(text, solids), MILLIMETRE / script.workspace.unit), motion),
    markAt(point: Vector, tolerance: number): Mark | undefined {
      const found = finder.facesAt([scale(moveBack(motion, point), 1 / MILLIMETRE)], tolerance / MILLIMETRE);
      return found.length > 0 ? { groups: found.flatMap(({ solid }) => products[solid!]) } : undefined;
    },
  };
}
