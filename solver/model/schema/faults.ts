/** Turns what zod finds into refusals that give the cause and the cure. */
import * as z from 'zod';
import { isRecord, listed, nearestName, quoted, suggestion, valueAt } from '../places.ts';
import type { Path } from '../refusal.ts';
import { annotations } from './annotations.ts';
import { projectSchema } from './project.ts';
import { partsOf, studySchema } from './studies.ts';

export interface Finding {
  readonly path: Path;
  readonly message: string;
}

type Issue = z.core.$ZodIssue;
type Schema = z.core.$ZodType;

/** The place of the option that a random parameter of a sweep means, or of the first such if it names none that exists. Else -1. */
function optionOfDistribution({ options }: z.ZodUnion, value: unknown): number {
  if (!isRecord(value) || value.distribution === undefined) return -1;
  const kinds = options.map((option) => option instanceof z.ZodObject && (option.shape.distribution as z.ZodType | undefined));
  const named = kinds.findIndex((kind) => kind && kind.safeParse(value.distribution).success);
  return named < 0 ? kinds.findIndex(Boolean) : named;
}

/** Steps through optional, lazy and union schemas to the one that applies to this value, as far as that is clear. */
function narrowed(schema: Schema, value: unknown): Schema {
  if (schema instanceof z.ZodOptional || schema instanceof z.ZodLazy) return narrowed(schema.unwrap(), value);
  if (!(schema instanceof z.ZodUnion)) return schema;
  const fits = (option: Schema): boolean => {
    if (option instanceof z.ZodArray) return Array.isArray(value);
    return option instanceof z.ZodObject && isRecord(value) && (!option.shape.type || option.shape.type.value === value.type);
  };
  return schema.options[optionOfDistribution(schema, value)] ?? schema.options.find(fits) ?? schema;
}

function schemaAt(project: unknown, path: Path): Schema | undefined {
  let schema: Schema | undefined = projectSchema;
  for (const [depth, key] of path.entries()) {
    const parent: Schema | undefined = schema && narrowed(schema, valueAt(project, path.slice(0, depth)));
    if (parent instanceof z.ZodObject) schema = parent.shape[key];
    else if (parent instanceof z.ZodArray) schema = parent.element;
    else schema = parent instanceof z.ZodRecord ? parent.valueType : undefined;
  }
  return schema instanceof z.ZodOptional ? schema.unwrap() : schema;
}

export function isVectorAt(project: unknown, path: Path): boolean {
  const schema = schemaAt(project, path);
  return schema !== undefined && annotations.get(schema)?.kind === 'vector';
}

/** What belongs at this place, to follow "must be". */
function wanted(schema: Schema | undefined): string {
  const annotation = schema && annotations.get(schema);
  if (annotation?.mayBeAngle && annotation.kind === 'points')
    return 'a list of directions, such as [[0, 0, 1]] or in 2D ["0 deg", "90 deg"]';
  if (annotation?.mayBeAngle) return 'a vector such as [0, 0, 1] or, in 2D, an angle such as "30 deg"';
  if (annotation?.complex && annotation.kind === 'value')
    return `${annotation.dimension!.noun}, such as "${annotation.dimension!.example}" or { "re": 1, "im": 0.5 }`;
  if (annotation?.kind === 'vector') return 'a list with one number or formula for each axis, such as [0, "20 mm"]';
  if (annotation?.kind === 'points') return 'a list of points, such as [[0, 0], [1, 0], [0, 1]]';
  if (annotation?.kind === 'shape') return 'a shape, such as { "type": "circle", "center": [0, 0], "radius": 1 }';
  if (annotation?.kind === 'matrix') return 'a list of rows, each a list of numbers or formulas';
  if (annotation?.refers && annotation.kind === 'reference') return `the name of a ${annotation.refers}, in quotes`;
  if (annotation?.dimension && annotation.kind !== 'values') {
    return `${annotation.dimension.noun}: a number or a formula, such as "${annotation.dimension.example}"`;
  }
  if (schema instanceof z.ZodArray) return 'a list in [ ]';
  if (schema instanceof z.ZodString) return 'text in quotes';
  if (schema instanceof z.ZodBoolean) return 'true or false';
  if (schema instanceof z.ZodEnum) return `one of ${listed(schema.options.map(String))}`;
  if (schema instanceof z.ZodNullable) return 'the name of a material in quotes, or null for a hole';
  if (schema instanceof z.ZodLiteral) return [...schema.values].join(', ').replace(/, (?=[^,]*$)/, ' or ');
  if (schema instanceof z.ZodRecord) return 'an object in { } that gives each entry under its name';
  if (schema instanceof z.ZodUnion && schema.options[0] instanceof z.ZodNumber) return 'a number or a formula';
  return schema instanceof z.ZodUnion && schema.options[0] instanceof z.ZodString ? 'a name' : 'an object in { }';
}

function described(value: unknown): string {
  if (Array.isArray(value)) return 'a list';
  if (typeof value === 'number' && !Number.isFinite(value)) return 'a number too large to hold';
  if (typeof value === 'string') return `the text ${quoted(value)}`;
  return isRecord(value) ? 'an object' : String(value);
}

function wrongValue(project: unknown, path: Path): Finding {
  const value = valueAt(project, path);
  const isOnLine = valueAt(project, ['dimension']) === 1 && isVectorAt(project, path);
  const expected = isOnLine ? 'a number or a formula, such as "20 mm"' : wanted(schemaAt(project, path));
  if (value === undefined) return { path, message: `This is missing. Add ${quoted(String(path.at(-1)))}: it must be ${expected}.` };
  if (isRecord(value) && expected.includes('formula') && ('table' in value || 'column' in value || 're' in value)) {
    const cause = 're' in value ? 'A complex value' : 'A table of values in time';
    return { path, message: `${cause} has no meaning here. This must be ${expected}.` };
  }
  return { path, message: `This must be ${expected}, but it is ${described(value)}.` };
}

function unknownKey(project: unknown, parent: Path, key: string): Finding {
  const path = [...parent, key];
  const collection = parent.length === 2 ? String(parent[0]) : undefined;
  if (collection === 'studies' && key === 'terminals') {
    return {
      path,
      message:
        'Only an electrostatics study or one of electric current has "terminals". Remove them, or change the type of the study.',
    };
  }
  if (collection === 'studies' && key === 'ground')
    return { path, message: 'Only electrostatics, sound and electromagnetic waves have a "ground". Remove it.' };
  if (collection === 'studies' && key === 'ports')
    return { path, message: 'Only an electromagnetic-scattering study has "ports". Remove them, or change the type of the study.' };
  const schema = narrowed(schemaAt(project, parent)!, valueAt(project, parent));
  const known = schema instanceof z.ZodObject ? Object.keys(schema.shape) : [];
  const nearest = nearestName(key, known);
  const cure = nearest?.close
    ? `Did you mean ${quoted(nearest.name)}?`
    : `The nearest known key is ${quoted(nearest?.name ?? '')}; the keys here are ${listed(known, 24)}.`;
  return { path, message: `The key ${quoted(key)} is not known. ${cure}` };
}

const typesOf = (options: readonly unknown[]): string[] => options.map((option) => (option as z.ZodObject).shape.type.value);

function unknownType(project: unknown, path: Path): Finding {
  const parent = path.slice(0, -1);
  const known = typesOf((narrowed(schemaAt(project, parent)!, undefined) as z.ZodUnion).options);
  const studyPart = parent.length === 2 ? 'study' : String(parent[2]).slice(0, -1);
  const shapePart = parent.at(-2) === 'edits' ? 'mesh edit' : 'shape';
  const noun = parent[0] === 'bodies' || parent.includes('shape') ? shapePart : studyPart;
  const type = valueAt(project, path);
  const choices = `Use one of ${listed(known, 24)}.`;
  if (typeof type !== 'string') return { path, message: `A ${noun} needs a "type". ${choices}` };
  const owner = studySchema.options.find((study) => typesOf(partsOf(study, 'conditions')).includes(type));
  if (noun === 'condition' && owner) {
    const here = valueAt(project, [...parent.slice(0, 2), 'type']);
    return {
      path,
      message: `${quoted(type)} is a condition of ${owner.shape.type.value}, but this study is ${here}. ${choices}`,
    };
  }
  const cure = nearestName(type, known)?.close ? suggestion(type, known) : choices;
  return { path, message: `There is no ${noun} type ${quoted(type)}. ${cure}` };
}

function tooSmall({ origin, minimum }: z.core.$ZodIssueTooSmall): string {
  if (origin === 'number') return `This must be more than ${minimum}. Give a larger number.`;
  return origin === 'array' ? `This must have ${minimum} items. Add what is missing.` : 'A name cannot be empty. Give one.';
}

export function findingsOf(project: unknown, issue: Issue, prefix: Path = []): Finding[] {
  const path = [...prefix, ...(issue.path as Path)];
  switch (issue.code) {
    case 'unrecognized_keys':
      return issue.keys.slice(0, 20).map((key) => unknownKey(project, path, key));
    case 'invalid_union': {
      if (issue.errors.length === 0) return [unknownType(project, path)];
      const isMismatch = (inner: Issue): boolean => inner.path.length === 0 && ['invalid_type', 'custom'].includes(inner.code);
      const union = schemaAt(project, path);
      const meant = union instanceof z.ZodUnion ? optionOfDistribution(union, valueAt(project, path)) : -1;
      const misnamed = issue.errors[meant]?.find((inner) => inner.path[0] === 'distribution');
      if (misnamed) return [{ path: [...path, 'distribution'], message: 'This must be "uniform", "log-uniform" or "normal".' }];
      const branch = issue.errors[meant] ?? issue.errors.find((issues) => !issues.some(isMismatch));
      return branch ? branch.slice(0, 20).flatMap((inner) => findingsOf(project, inner, path)) : [wrongValue(project, path)];
    }
    case 'invalid_key':
      return issue.issues.flatMap((inner) => findingsOf(project, inner, path));
    case 'too_small':
      return [{ path, message: tooSmall(issue) }];
    case 'too_big': {
      if (issue.exact) return [{ path, message: `This must have ${issue.maximum} items. Remove the others.` }];
      const things = issue.origin === 'string' ? 'characters' : 'items';
      return [{ path, message: `This is past the limit of ${issue.maximum} ${things}. Shorten it.` }];
    }
    default:
      return [wrongValue(project, path)];
  }
}
