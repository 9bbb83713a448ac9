/** Says what a file holds, and what was repaired in reading it. */
import { hasRawName } from '../formats/images/raw.ts';
import { readImage } from '../formats/images/read-image.ts';
import { imageFormatOf } from '../formats/images/signatures.ts';
import type { Imported, ImportedMesh } from '../formats/imported.ts';
import { readMarkedGeometry, readUnmarked, unpacked } from '../formats/read-geometry.ts';
import { drawingOfTable } from '../formats/table-drawing.ts';
import type { Table } from '../formats/table.ts';
import type { FileInspection, ImageOptions, Inspection, TableInspection } from '../model/inspection.ts';
import { Refusal, type Origin } from '../model/refusal.ts';
import type { Run } from '../model/results.ts';
import { largestOf, leastOf } from '../numerics/arrays.ts';
import { boxDiagonal } from '../numerics/vector.ts';
import { inspectSolids } from './cad/inspect.ts';
import { inspectImage, pictureOf } from './inspect-image.ts';
import { isFlat } from './planar/flat-mesh.ts';
import { inspectDrawing, inspectPlanarMesh } from './planar/inspect.ts';
import { inspectSpatialMesh } from './spatial/inspect-mesh.ts';
import { boxOfBlocks } from './spatial/repaired-mesh.ts';

export interface InspectOptions extends ImageOptions {
  /** Adds a picture to what is said of an image. */
  readonly picture?: boolean;
}

export async function inspectFile(
  given: Uint8Array,
  name: string,
  run: Run,
  options: InspectOptions = {},
): Promise<FileInspection> {
  const origin: Origin = { path: [], place: name };
  try {
    const bytes = unpacked(given, origin);
    const hasSignature = imageFormatOf(bytes) !== undefined;
    const marked = hasSignature ? undefined : readMarkedGeometry(bytes, origin);
    if (!marked && (hasSignature || options.size || hasRawName(name))) {
      const image = await readImage(bytes, name, options, origin);
      const inspection = inspectImage(image);
      return options.picture ? { ...inspection, picture: pictureOf(image) } : inspection;
    }
    const content = marked ?? readUnmarked(bytes, origin);
    if (!('columns' in content)) return await inspectGeometry(content, origin, run);
    const drawing = drawingOfTable(content, origin);
    return { ...inspectTable(content), ...(drawing && inspectDrawing(drawing)) };
  } catch (error) {
    throw error instanceof Refusal ? new Refusal(error.faults.map((fault) => ({ ...fault, place: fault.place || name }))) : error;
  }
}

async function inspectGeometry(imported: Imported, origin: Origin, run: Run): Promise<Inspection> {
  if (imported.kind === 'solids') return inspectSolids(imported, origin, run);
  if (imported.kind === 'drawing') return inspectDrawing(imported);
  return liesInPlane(imported) ? inspectPlanarMesh(imported) : inspectSpatialMesh(imported, origin);
}

function inspectTable({ columns, repairs }: Table): TableInspection {
  return {
    format: 'csv',
    rows: columns[0].values.length,
    columns: columns.map(({ name, unit = null, values }) => ({
      name,
      unit,
      min: leastOf(values, Number),
      max: largestOf(values, Number, -Infinity),
    })),
    repairs,
  };
}

function liesInPlane(mesh: ImportedMesh): boolean {
  return isFlat(mesh) && boxDiagonal(boxOfBlocks(mesh, mesh.blocks)) < Infinity;
}
