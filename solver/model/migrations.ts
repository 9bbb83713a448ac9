/** Brings a project of an earlier version up to the present one, a numbered step at a time. */
import { refuse } from './refusal.ts';
import { PROJECT_VERSION } from './schema/project.ts';

type Json = Record<string, unknown>;
export type Migration = (project: Json) => Json;

/** The step under the key n turns version n into n + 1. A step is never changed or removed once released. */
const MIGRATIONS: Readonly<Record<number, Migration>> = {};

const VERSION = { path: ['version'], place: 'version' };

export function refuseIfTooNew(version: unknown, latest: number = PROJECT_VERSION): void {
  if (typeof version !== 'number' || version <= latest) return;
  refuse(
    VERSION,
    `This file is too new: it has version ${version}, and this Greenfield reads up to ${latest}. Update Greenfield.`,
  );
}

export function migrate(project: Json, steps: typeof MIGRATIONS = MIGRATIONS, latest: number = PROJECT_VERSION): Json {
  const { version } = project;
  refuseIfTooNew(version, latest);
  if (typeof version !== 'number' || !Number.isInteger(version) || version < 1) {
    const cause = version === undefined ? 'The project states no version.' : 'The version must be a whole number from 1, without quotes.';
    refuse(VERSION, `${cause} Write "version": ${latest}.`);
  }
  let current = project;
  for (let from = version; from < latest; from++) current = { ...steps[from](current), version: from + 1 };
  return current;
}
