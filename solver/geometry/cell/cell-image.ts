/** A body's image, read, cropped and thresholded, as the phase of each voxel. */
import { readImage } from '../../formats/images/read-image.ts';
import type { ImageForm, ProjectFiles, Shape, Vector } from '../../model/model.ts';
import { listed, quoted } from '../../model/places.ts';
import { originOfKey, refuse, type Origin } from '../../model/refusal.ts';

export interface CellImage {
  /** A 2D image has one layer. */
  readonly size: Vector;
  readonly voxelSize: Vector;
  /** For each voxel, the place of its value among the body's `phases`. */
  readonly phases: Uint16Array;
  /** How many voxels each phase has. */
  readonly counts: readonly number[];
  readonly repairs: readonly string[];
}

const MOST_NAMED = 12;

export async function readCellImage(image: ImageForm & Shape, dimension: 2 | 3, files: ProjectFiles): Promise<CellImage> {
  const at = (key: string): Origin => originOfKey(image.origin, key);
  const bytes =
    files.get(image.file) ?? refuse(at('file'), `The file ${quoted(image.file)} is not in the project. Import it again.`);
  const {
    size: stored,
    values,
    repairs,
  } = await readImage(bytes, image.file, { size: image.size, dataset: image.dataset }, at('file'));
  const whole: Vector = [stored[0], stored[1], stored[2] ?? 1];
  if (dimension === 2 && whole[2] > 1)
    refuse(at('file'), `This image has ${whole[2]} layers, but the model is 2D. Make the model 3D, or give one picture.`);
  const [min, max] = [
    image.crop?.min ?? [0, 0, 0],
    whole.map((count, axis) => (axis < dimension ? (image.crop?.max[axis] ?? count) : 1)),
  ];
  if (whole.some((count, axis) => max[axis] > count || max[axis] <= min[axis])) {
    refuse(
      at('crop'),
      `This keeps nothing, or reaches past the image's ${whole.slice(0, dimension).join(' x ')} voxels. Keep "min" below "max", and both within that.`,
    );
  }
  const size: Vector = [max[0] - min[0], max[1] - min[1], max[2] - min[2]];
  const places = new Map(
    [...image.phases.keys()].flatMap((value, place) => [
      [Math.fround(value), place],
      [value, place],
    ]),
  );
  const [phases, counts, missing] = [
    new Uint16Array(size[0] * size[1] * size[2]),
    [...image.phases].map(() => 0),
    new Set<number>(),
  ];
  const { threshold } = image;
  for (let row = 0, voxel = 0, last = NaN, phase = 0; row < size[1] * size[2] && missing.size <= MOST_NAMED; row++) {
    const start = min[0] + whole[0] * (min[1] + (row % size[1]) + whole[1] * (min[2] + Math.floor(row / size[1])));
    for (let x = 0; x < size[0]; x++) {
      const value = threshold === undefined ? values[start + x] : Number(values[start + x] >= threshold);
      if (value !== last) {
        [last, phase] = [value, places.get(value) ?? 0];
        if (!places.has(value)) missing.add(value);
      }
      counts[(phases[voxel++] = phase)]++;
    }
  }
  if (missing.size > 0) {
    const named = listed([...missing].slice(0, MOST_NAMED).map(String)).replaceAll('"', '');
    const [cause, cure] =
      missing.size > MOST_NAMED
        ? [`${named} and more`, 'For a grey image, give a "threshold".']
        : [named, 'Give each a material, or null for a hole.'];
    refuse(at('phases'), `The image holds values that "phases" does not list: ${cause}. ${cure}`);
  }
  return { size, voxelSize: image.voxelSize, phases, counts, repairs };
}
