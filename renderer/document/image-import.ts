/** From an image that has been read to a body of phases, and a study of it. */
import type { ImageInspection, ImageOptions } from '../../solver/model/inspection.ts';
import { valueAt } from '../../solver/model/places.ts';
import type { Project, ProjectStudy, Value } from '../../solver/model/project.ts';
import type { ProjectImage } from '../../solver/model/schema/cells.ts';
import { newStudy } from './cells.ts';
import { showNewProject } from './files.ts';
import { nameInProject, stemOf, useImport, type PendingImport } from './importing.ts';
import { namesAt, uniqueName, withValue } from './json.ts';
import { libraryMaterial } from './own-materials.ts';
import { currentProject, edit, useDocument } from './store.ts';
import { isBare } from './studies.ts';
import { select } from './workspace.ts';

/** The corners of voxels slow the convergence, and a scan's own resolution seldom merits more. */
const IMAGE_TOLERANCE = 0.01;
/** Of an image that is solved on its own voxels alone at first. */
const MANY_VOXELS = 1e6;

export interface ImageChoices extends Pick<ProjectImage, 'threshold' | 'crop'> {
  readonly voxelSize: Value;
  /** For each stored value: the name of a material of the project or a library, null for a pore, or undefined for a new one. */
  readonly phases: ReadonlyMap<string, string | null | undefined>;
  readonly study: string;
}

/** An image takes the place of the one that is there, so only other bodies hold the model to its dimension. */
export const dimensionWithImage = ({ bodies, dimension }: Project, inspection: ImageInspection): 2 | 3 =>
  bodies?.some(({ image }) => !image) ? dimension : inspection.dimension;

function withPhases(project: Project, wanted: ImageChoices['phases']): [Project, ProjectImage['phases']] {
  let next = project;
  const phases = [...wanted].map(([value, choice]) => {
    if (choice === null) return [value, null];
    const name = choice ?? uniqueName(`phase ${value}`, namesAt(next, ['materials']));
    const material = valueAt(next.materials, [name]) ?? libraryMaterial(choice)?.material ?? {};
    next = withValue(next, ['materials', name], material);
    return [value, name];
  });
  return [next, Object.fromEntries(phases)];
}

function withStudyOf(project: Project, type: string, voxels: number): [Project, number] {
  const studies = (project.studies ?? []).filter((study) => !isBare(study));
  if (!studies.some((study) => study.type === type)) {
    const taken = [...studies.map(({ name }) => name), ...useDocument.getState().solved.keys()];
    const resolution = voxels > MANY_VOXELS ? { options: { refine: false } } : { tolerance: IMAGE_TOLERANCE };
    studies.push({ ...newStudy(type, taken, project.dimension), ...resolution } as ProjectStudy);
  }
  return [{ ...project, studies }, studies.findIndex((study) => study.type === type)];
}

function readingOf({ format, size, dataset, datasets = [] }: ImageInspection): ImageOptions {
  return { ...(format === 'raw' && { size }), ...(datasets.length > 1 && { dataset }) };
}

export function acceptImage(pending: PendingImport, inspection: ImageInspection, choices: ImageChoices): void {
  useImport.setState({ pending: undefined });
  if (useDocument.getState().id === 0) showNewProject(stemOf(pending), inspection.dimension);
  const { voxelSize, threshold, crop } = choices;
  const dimension = dimensionWithImage(currentProject(), inspection);
  const [project, phases] = withPhases({ ...currentProject(), dimension }, choices.phases);
  const file = nameInProject(pending);
  const image = {
    file,
    voxelSize,
    phases,
    ...(threshold !== undefined && { threshold }),
    ...(crop && { crop: { min: [...crop.min, 0].slice(0, dimension), max: [...crop.max, 1].slice(0, dimension) } }),
    ...readingOf(inspection),
  } as ProjectImage;
  const others = (project.bodies ?? []).filter((body) => !body.image);
  const name = uniqueName(stemOf(pending), namesAt(others, []));
  const sides = inspection.size.map((count, axis) => (crop ? Number(crop.max[axis]) - Number(crop.min[axis]) : count));
  const voxels = sides.reduce((product, count) => product * count);
  const [next, study] = withStudyOf({ ...project, bodies: [{ name, image }, ...others] }, choices.study, voxels);
  if (!edit(`Import ${pending.name}`, next, { file: [file, pending.file] })) return;
  // This makes it the study that Solve runs.
  select(['studies', study]);
  select(['bodies', 0]);
}
