/** A project as the user wrote it: plain JSON whose form has been checked. */
import { LIMITS, MOST_FAULTS } from './limits.ts';
import { migrate } from './migrations.ts';
import { isRecord, originOf, valueAt } from './places.ts';
import { refuse, Refusal, type Path } from './refusal.ts';
import { isHistory, isValue } from './schema/annotations.ts';
import { findingsOf, isVectorAt } from './schema/faults.ts';
import { projectSchema, type Project } from './schema/project.ts';

export type { Value } from './schema/annotations.ts';
export type { ProjectMaterial } from './schema/materials.ts';
export type { ProjectMesh, ProjectMeshEdit } from './schema/mesh.ts';
export { PROJECT_VERSION, projectSchema, type Project, type ProjectBody } from './schema/project.ts';
export type { ProjectBoundary, ProjectSelector } from './schema/selectors.ts';
export type { ProjectShape } from './schema/shapes.ts';
export type { ProjectCondition, ProjectSource, ProjectStudy } from './schema/studies.ts';

/** zod passes over the key `__proto__`, so it checks a copy in which that key goes by this name. */
const PROTO_ALIAS = '__proto__\u200b';

/** The copy for zod, in which a 1D point is a list of one. Sizes are refused on the way, before anything slower sees them. */
function copyToCheck(project: unknown, value: unknown, path: (string | number)[]): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (path.length > LIMITS.nesting) {
    refuse(originOf(project, path.slice(0, 3)), `This is nested past the limit of ${LIMITS.nesting} levels. Flatten it.`);
  }
  const count = Array.isArray(value) ? value.length : Object.keys(value).length;
  const most = path.at(-1) === 'points' || path.at(-1) === 'bulges' ? LIMITS.points : LIMITS.items;
  if (count > most) refuse(originOf(project, path), `This has ${count} items, past the limit of ${most}. Simplify the model.`);
  const copy = (item: unknown, key: string | number): unknown => {
    if (
      typeof item === 'object' &&
      isHistory(item) &&
      isVectorAt(project, [...path, key]) &&
      (project as { dimension?: unknown }).dimension === 1
    )
      return [copyToCheck(project, item, [...path, key])];
    if (typeof item === 'object') return copyToCheck(project, item, [...path, key]);
    const isPoint = (project as { dimension?: unknown }).dimension === 1 && isValue(item);
    return isPoint && isVectorAt(project, [...path, key]) ? [item] : item;
  };
  if (Array.isArray(value)) return value.map(copy);
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key === '__proto__' ? PROTO_ALIAS : key, copy(item, key)]));
}

/** Checks the form of a project and gives it back as it was, but for migration. No default is filled in. */
export function parseProject(json: unknown): Project {
  if (!isRecord(json))
    refuse({ path: [], place: '' }, 'A project is a JSON object, such as { "version": 1, "dimension": 2, ... }.');
  const project = migrate(json);
  const copy = copyToCheck(project, project, []);
  // Compiling each object's checker costs more than one project repays, and the app's content policy forbids it.
  const checked = projectSchema.safeParse(copy, { jitless: true });
  if (checked.success) return project as Project;
  // Under a wrong dimension, what else is found is likely to follow from that.
  const issues = checked.error.issues[0].path[0] === 'dimension' ? checked.error.issues.slice(0, 1) : checked.error.issues;
  const findings = issues.slice(0, MOST_FAULTS).flatMap((issue) => findingsOf(copy, issue));
  const restored = (path: Path): Path => path.map((key) => (key === PROTO_ALIAS ? '__proto__' : key));
  throw new Refusal(
    findings.slice(0, MOST_FAULTS).map(({ path, message }) => ({
      ...originOf(project, restored(path)),
      message: message.replaceAll(PROTO_ALIAS, '__proto__'),
    })),
  );
}

/** Each mention of an imported file or a log. The project may be half finished. */
export function fileMentions(project: unknown): { file: string; path: Path }[] {
  const mentions: { file: string; path: Path }[] = [];
  const visit = (shape: unknown, path: Path): void => {
    if (typeof shape !== 'object' || shape === null) return;
    const file = valueAt(shape, ['file']);
    if (typeof file === 'string' && file !== '') mentions.push({ file, path: [...path, 'file'] });
    for (const [key, part] of Array.isArray(shape) ? shape.entries() : Object.entries(shape))
      if (typeof part === 'object' && key !== 'phases' && key !== 'edits') visit(part, [...path, key]);
  };
  const bodies = valueAt(project, ['bodies']);
  for (const [index, body] of Array.isArray(bodies) ? bodies.entries() : []) {
    for (const key of ['shape', 'image']) visit(valueAt(body, [key]), ['bodies', index, key]);
  }
  const studies = valueAt(project, ['studies']);
  for (const [index, study] of Array.isArray(studies) ? studies.entries() : []) {
    for (const key of ['conditions', 'sources', 'options']) visit(valueAt(study, [key]), ['studies', index, key]);
  }
  return mentions;
}

export function filesNamedBy(project: Project): string[] {
  return [...new Set(fileMentions(project).map(({ file }) => file))];
}

/** The project as it is solved with `--set`, so that saving it keeps results and parameters together. */
export function withOverrides(project: Project, overrides: ReadonlyMap<string, string>): Project {
  if (overrides.size === 0) return project;
  const entries = Object.entries(project.parameters ?? {}).map(([name, value]) => [name, overrides.get(name) ?? value]);
  return { ...project, parameters: Object.fromEntries(entries) };
}
