/** The user's own library, which the main process keeps for all projects. */
import { create } from 'zustand';
import type { OwnMaterials } from '../../solver/model/bridge.ts';
import type { Outcome } from '../../solver/model/messages.ts';
import { isRecord, valueAt } from '../../solver/model/places.ts';
import { previewValue } from '../../solver/model/preview.ts';
import { formsFor, type FormField } from '../../solver/model/forms.ts';
import type { Project, ProjectMaterial, Value } from '../../solver/model/project.ts';
import { call } from './bridge.ts';
import { mapRecord } from './json.ts';
import { LIBRARY, type LibraryMaterial } from './material-library.ts';
import { wordsIn } from './references.ts';
import { currentProject } from './store.ts';
import { answerOf, complaintOf, tell } from './workspace.ts';

export const OWN_GROUP = 'My materials';

/** `complaint` says why the user's file cannot be read. */
export const useOwnMaterials = create<{ materials: OwnMaterials; complaint?: string }>(() => ({ materials: new Map() }));

function take(outcome: Outcome<OwnMaterials>): void {
  if (outcome.status === 'done') useOwnMaterials.setState({ materials: outcome.answer, complaint: undefined });
}

export async function refreshOwnMaterials(): Promise<void> {
  const outcome = await call('ownMaterials');
  useOwnMaterials.setState({ complaint: complaintOf(outcome) });
  take(outcome);
}

/** The user's own come first. */
export function allMaterials(own: OwnMaterials): LibraryMaterial[] {
  return [...[...own].map(([name, material]) => ({ name, material, group: OWN_GROUP, sources: [] })), ...LIBRARY];
}

export const libraryMaterial = (name: string | undefined): LibraryMaterial | undefined =>
  allMaterials(useOwnMaterials.getState().materials).find((entry) => entry.name === name);

/** Other projects do not have this one's parameters, so a formula that uses any is worked out. Throws if it cannot be. */
function withoutParameters(project: Project, value: unknown, field: FormField): unknown {
  if (Array.isArray(value)) return value.map((item) => withoutParameters(project, item, field));
  if (isRecord(value)) return mapRecord(value, (item) => withoutParameters(project, item, field));
  const { value: number, fault } = previewValue(project, value as Value, field);
  const isFree = ![...wordsIn(value)].some((word) => valueAt(project.parameters, [word]) !== undefined);
  if (fault === undefined && isFree) return value;
  if (number !== undefined) return `${Number(number.toPrecision(12))} ${field.dimension?.unit ?? ''}`.trim();
  throw new Error(`${field.label}: ${fault ?? 'It varies, and uses parameters. Write their values into it.'}`);
}

/** The material as the library would hold it, or else why it cannot. */
export function portableMaterial(project: Project, name: string): ProjectMaterial | string {
  const given = formsFor(project.dimension).material.filter(({ key }) => valueAt(project.materials, [name, key]) !== undefined);
  try {
    return Object.fromEntries(
      given.map((field) => [field.key, withoutParameters(project, valueAt(project.materials, [name, field.key]), field)]),
    );
  } catch (error) {
    return (error as Error).message;
  }
}

export async function keepInLibrary(name: string): Promise<void> {
  const material = portableMaterial(currentProject(), name);
  if (typeof material === 'string') tell('error', `"${name}" cannot go into your library. ${material}`);
  else await changeOwnMaterial(name, material);
}

export const removeFromLibrary = (name: string): Promise<void> => changeOwnMaterial(name, undefined);

export async function changeOwnMaterial(name: string, material: ProjectMaterial | undefined): Promise<void> {
  const outcome = await call('changeOwnMaterial', name, material);
  if (answerOf(outcome)) tell('info', `"${name}" is ${material ? 'now' : 'no longer'} in your library.`);
  take(outcome);
}
