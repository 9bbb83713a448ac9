/** The solids of a STEP, IGES or BREP file, each with the names of the STEP products that it is part of. */
import { type Brep, placementsInBrep, readBrep, selectFromBrep } from '../../formats/brep.ts';
import type { ImportedSolids } from '../../formats/imported.ts';
import { formatNumber } from '../../model/format.ts';
import type { Vector } from '../../model/model.ts';
import { quoted, suggestion } from '../../model/places.ts';
import { type Origin, refuse } from '../../model/refusal.ts';
import { entryOf, groupBy } from '../../numerics/arrays.ts';
import { DisjointSets } from '../../numerics/disjoint-sets.ts';
import { boxAround, boxDiagonal, boxOf, scale } from '../../numerics/vector.ts';
import { importOrigin, type ImportShape } from '../imports.ts';
import { mirroredPoint, moveBack, movedBox, type Motion } from '../placement.ts';
import { boxHolds } from '../spatial/box-tree.ts';
import { FaceFinder } from './face-finder.ts';
import { GmshFailure, LOG, runGmsh, textOf } from './gmsh.ts';
import { type Leaf, type Mark } from './plan.ts';
import { numbers, type Script, type Shapes } from './script.ts';
import { completeLabels, maskProducts, productsIn } from './step-names.ts';

export interface FileSolids {
  /** As a .brep file. */
  readonly text: string;
  readonly brep: Brep;
  /** For each solid. */
  readonly products: readonly (readonly string[])[];
  readonly repairs: readonly string[];
}

/** The gaps that sewing closes: in millimetres, and as a share of the part's size. */
const NARROW_SEAM = 1e-4;
const WIDE_SEAM = 1e-4;

/** Printf takes its argument as a format, so a label loses its percent signs first. IGES is always read in millimetres. */
const scriptFor = (part: string, options: string, statements: string): string => `SetFactory("OpenCASCADE");
${part.endsWith('step') ? 'Geometry.OCCTargetUnit = "MM"; ' : ''}Geometry.OCCImportLabels = 1;
${options}
General.Verbosity = 4;
Merge "${part}";
${statements}
solids() = Volume{:};
Printf("labels") > "labels.txt";
For index In {0 : #solids() - 1 : 1}
  Printf(StrCat("@solid@", StrReplace(StrSub(StrCat(Volume{solids(index)}, " "), 0, 4000), "%", ""))) >> "labels.txt";
EndFor
Save "solids.brep";`;

/** Makes a solid of each set of faces that hang together. Gmsh numbers faces from 1, in the order in which it saves them. */
function solidsOfShells({ faces }: Brep): string {
  const sets = new DisjointSets(faces.length);
  const firstAt = new Map<number, number>();
  faces.forEach(({ uses }, face) =>
    uses.forEach(({ edge }) =>
      sets.join(
        face,
        entryOf(firstAt, edge, () => face),
      ),
    ),
  );
  const shells = [...groupBy(faces.keys(), (face) => sets.find(face)).values()];
  const solids = shells.map(
    (shell) => `loop = newsl; Surface Loop(loop) = {${shell.map((face) => face + 1)}}; Volume(newv) = {loop};`,
  );
  return ['Geometry.OCCSewFaces = 0;', ...solids].join('\n');
}

/** Whether one of the solids may lie in another, where it would be a cavity. */
function mayBeNested(brep: Brep): boolean {
  const boxes = brep.solids.map((_, solid) => boxAround(new FaceFinder(brep, [solid]).boxes));
  return boxes.some((outer) => boxes.some((inner) => inner !== outer && boxHolds(outer, inner)));
}

/** Whether the solid's faces use each of their edges an even number of times. */
export function isClosedSolid({ faces, edges, solids }: Brep, solid: number): boolean {
  const odd = new Set<number>();
  for (const { edge } of solids[solid].filter(({ outward }) => outward !== 0).flatMap(({ face }) => faces[face].uses)) {
    if (edges[edge].curve && !odd.delete(edge)) odd.add(edge);
  }
  return odd.size === 0 && solids[solid].length > 0;
}

export async function readSolids(imported: ImportedSolids, origin: Origin, signal: AbortSignal): Promise<FileSolids> {
  const { format } = imported;
  const [part, name] = [`part.${format}`, format.toUpperCase()];
  const step = Buffer.from(imported.bytes).toString('latin1');
  const masked = format === 'step' ? maskProducts(step) : { text: step, products: [] };
  const linked = /\b(APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT|DOCUMENT_FILE)\s*\(/.test(step);
  const inputs = new Map([[part, Buffer.from(masked.text, 'latin1')]]);
  const read = async (options = '', statements = ''): Promise<FileSolids> => {
    const files = await runGmsh(
      {
        script: scriptFor(part, options, statements),
        inputs,
        origin,
        purpose: `to read ${format === 'iges' ? 'an' : 'a'} ${name} file`,
      },
      signal,
    );
    const text = textOf(files, 'solids.brep');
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
    if (loose > 0 && brep.solids.length > 0) repairs.push(`Left out the faces that bound no solid (${loose}).`);
    if (linked) repairs.push('Left out whatever the file refers to in other files.');
    return { text, brep, products, repairs };
  };
  try {
    const plain = await read();
    if (plain.brep.faces.length === 0)
      throw new GmshFailure(linked ? 'its parts are in other files' : 'it holds no faces', undefined);
    if (plain.brep.solids.length > 0) return plain;
    const orPlain = (error: unknown): FileSolids | Promise<never> => (error instanceof GmshFailure ? plain : Promise.reject(error));
    const isClosed = ({ brep }: FileSolids): boolean =>
      brep.solids.length > 0 && brep.solids.every((_, solid) => isClosedSolid(brep, solid));
    const size = boxDiagonal(boxOf(plain.brep.vertices));
    // The wider seam only where the narrower leaves the faces open. A BREP file may be in any unit.
    const narrow = imported.unit ? NARROW_SEAM : 1e-6 * size;
    for (const seam of [narrow, WIDE_SEAM * size].filter((width) => width >= narrow)) {
      const sewing = `Geometry.Tolerance = ${numbers(seam)}; Geometry.OCCSewFaces = 1;`;
      const across = seam > narrow ? `, across gaps of up to ${formatNumber(seam, 2)}${imported.unit ? ' mm' : ''}` : '';
      const sewn = (solids: FileSolids): FileSolids => ({
        ...solids,
        repairs: [...plain.repairs, `Sewed the loose faces of the file into solids${across}.`],
      });
      // Gmsh makes one solid, with its cavities, or none.
      const one = await read(`${sewing} Geometry.OCCMakeSolids = 1;`).catch(orPlain);
      if (isClosed(one) && one.brep.solids.flat().length >= plain.brep.faces.length) return sewn(one);
      const several = await read(sewing)
        .then(({ brep }) => read(sewing, solidsOfShells(brep)))
        .catch(orPlain);
      if (isClosed(several) && !mayBeNested(several.brep)) return sewn(several);
      if (isClosed(one)) return { ...one, repairs: [...new Set([...sewn(one).repairs, ...one.repairs])] };
    }
    return plain;
  } catch (error) {
    if (!(error instanceof GmshFailure)) throw error;
    const cure = format === 'step' ? 'as solids in one AP203, AP214 or AP242 file' : 'as solids, or better as STEP';
    return refuse(origin, `Gmsh could not read the ${name} file (${error.message}). Export it again, ${cure}.`);
  }
}

/** `metres` is the length of one of the file's units. */
export function fileLeaf(shape: ImportShape, { text, brep, products, repairs }: FileSolids, metres: number, motion: Motion): Leaf {
  const { group } = shape;
  if (brep.solids.length === 0)
    refuse(
      importOrigin(shape),
      'The file has only open surfaces, which could not be sewn into solids. Export the part as a solid.',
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
    box: movedBox(boxOf([box.min, box.max].map((corner) => mirroredPoint(scale(corner, metres), shape.mirror))), motion),
    // Files have as few as eight digits.
    tolerance: 1e-7 * metres * boxDiagonal(box),
    warnings: repairs.map((repair) => `${quoted(shape.file)}: ${repair}`),
    write(script: Script): Shapes {
      const volumes = script.read('Volume', selectFromBrep(text, solids), metres / script.workspace.unit);
      return script.place(shape.mirror ? script.mirror(volumes, shape.mirror) : volumes, motion);
    },
    markAt(point: Vector, tolerance: number): Mark | undefined {
      const found = finder.facesAt([scale(mirroredPoint(moveBack(motion, point), shape.mirror), 1 / metres)], tolerance / metres);
      return found.length > 0 ? { groups: found.flatMap(({ solid }) => products[solid!]) } : undefined;
    },
  };
}
