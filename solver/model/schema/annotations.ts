/** What the schema says of each key beyond its type, and the small schemas that all its parts share. */
import * as z from 'zod';
import { LIMITS } from '../limits.ts';
import { MEASURES, type Measure } from '../measures.ts';
import { isRecord } from '../places.ts';

export type FieldKind =
  /** The user's own name for the thing. */
  | 'name'
  | 'text'
  /** The name of an imported file. */
  | 'file'
  | 'flag'
  /** One of `options`. */
  | 'choice'
  /** The name of a material, body or boundary: see `refers`. */
  | 'reference'
  /** A list of such names. */
  | 'references'
  /** A number or a formula. */
  | 'value'
  /** A list of values. */
  | 'values'
  /** A value, or a square matrix of them as a list of rows. */
  | 'property'
  /** A square matrix of values, as a list of rows. */
  | 'matrix'
  /** The material, or null, of each value in an image. */
  | 'phases'
  /** The values that each of some parameters takes. */
  | 'sweep'
  /** Formulas over results, by the user's own names. */
  | 'outputs'
  /** One value for each axis. */
  | 'vector'
  /** A list of vectors. */
  | 'points'
  /** An object whose keys are `fields`. */
  | 'group'
  | 'shape'
  | 'shapes';

export interface Annotation {
  readonly label: string;
  readonly help: string;
  /** Absent on a variant of a union, and on the collections that the model tree shows as nodes. */
  readonly kind?: FieldKind;
  readonly dimension?: Measure;
  /** Replaces `dimension` in a 2D model, which is per metre of depth. */
  readonly planarDimension?: Measure;
  /** Replaces `dimension` in a plane 1D model, which is per square metre. A cylindrical one is per metre, as in 2D. */
  readonly wallDimension?: Measure;
  /** What a formula may vary with. What varies with time may also be a table or a log. */
  readonly varies?: 'position' | 'curve' | 'time' | 'position-and-time';
  /** True of a shape's value, which in 1D and 2D may also vary in time. */
  readonly moves?: boolean;
  /** True of a property that may be a formula in `temperature` instead. */
  readonly followsTemperature?: boolean;
  /** What a list has one value for: the model's axes, xx to zz, yz to xy, or all of a symmetric tensor. */
  readonly components?: 'axes' | 'normal' | 'shear' | 'tensor';
  /** True of a vector whose components may be null, which leaves them free. */
  readonly mayBeFree?: boolean;
  /** True where the value, or each of a vector, may be `{ re, im }`. */
  readonly complex?: boolean;
  /** True of a direction, or a list of them, which in 2D may be one value: an angle from +x towards +y. */
  readonly mayBeAngle?: boolean;
  /** Replaces `kind` in a 2D model. */
  readonly planarKind?: FieldKind;
  /** What holds where the key is left out. */
  readonly default?: string | number | boolean;
  readonly options?: readonly (string | number)[];
  readonly refers?: 'material' | 'body' | 'boundary';
  /** The one dimension of model in which this key or variant exists. */
  readonly only?: 1 | 2 | 3;
}

export const annotations = new WeakMap<z.core.$ZodType, Annotation>();

export function annotated<T extends z.ZodType>(schema: T, annotation: Annotation): T {
  const copy = schema.clone();
  annotations.set(copy, annotation);
  return copy;
}

/** A bare number in SI, or a formula. */
export type Value = number | string;
export const isValue = (written: unknown): written is Value => typeof written === 'number' || typeof written === 'string';
type ValueSchema = z.ZodUnion<readonly [z.ZodNumber, z.ZodString]>;
type Extra = Partial<Annotation>;

export const valueSchema: ValueSchema = z.union([z.number(), z.string().max(LIMITS.formulaLength)]);
export const vectorSchema = z.array(valueSchema);
export const nameSchema = z.string().min(1).max(LIMITS.nameLength);

export function value(label: string, dimension: Measure, help: string, extra: Extra = {}): ValueSchema {
  return annotated(valueSchema, { kind: 'value', label, dimension, help, ...extra });
}

/** A value that may be a formula in x, y and z. */
export function field(label: string, dimension: Measure, help: string): ValueSchema {
  return value(label, dimension, help, { varies: 'position' });
}

/** A table in time, or a column of a CSV log. */
export type ProjectHistory = { table: [Value, Value][] } | { file: string; column?: string };

export const isHistory = (written: unknown): written is ProjectHistory =>
  isRecord(written) && ('table' in written || 'file' in written || 'column' in written);

/** A value or a history, of which `resolve/histories.ts` checks the rest. Its type leaves histories out: ask `isHistory`. */
export const timedSchema = z.union([...valueSchema.options, z.custom<never>(isHistory)]) as unknown as ValueSchema;

/** A value that may be a formula in t, x, y and z, a table or a log. */
export function timeField(label: string, dimension: Measure, help: string, extra: Extra = {}): ValueSchema {
  return annotated(timedSchema, { kind: 'value', label, dimension, help, varies: 'position-and-time', ...extra });
}

/** A value of a shape, which moves if this varies in time. */
export function shapeValue(label: string, dimension: Measure, help: string, extra: Extra = {}): ValueSchema {
  return annotated(timedSchema, { kind: 'value', label, dimension, help, moves: true, ...extra });
}

export const timedVectorSchema = z.array(timedSchema);

export function shapeVector(label: string, help: string, dimension: Measure = MEASURES.length): typeof vectorSchema {
  return annotated(timedVectorSchema, { kind: 'vector', label, dimension, help, moves: true });
}

export function vector(label: string, help: string, dimension: Measure = MEASURES.length): typeof vectorSchema {
  return annotated(vectorSchema, { kind: 'vector', label, dimension, help });
}

export function values(
  label: string,
  dimension: Measure,
  help: string,
  most: number,
  components?: Annotation['components'],
): typeof vectorSchema {
  return annotated(list(valueSchema, most), { kind: 'values', label, dimension, help, components });
}

export function choice<const Options extends readonly [string, ...string[]]>(
  label: string,
  options: Options,
  help: string,
  extra: Extra = {},
): z.ZodEnum<{ [Option in Options[number]]: Option }> {
  return annotated(z.enum(options), { kind: 'choice', label, options, help, ...extra });
}

export function reference(label: string, refers: Annotation['refers'], help: string): z.ZodString {
  return annotated(nameSchema, { kind: 'reference', label, refers, help });
}

export function ownName(help: string): z.ZodString {
  return annotated(nameSchema, { kind: 'name', label: 'Name', help });
}

/** An object whose keys are the user's own names. */
export function named<T extends z.ZodType>(item: T): z.ZodRecord<z.ZodString, T> {
  return z.record(nameSchema, item);
}

export function list<T extends z.ZodType>(item: T, most: number = LIMITS.items): z.ZodArray<T> {
  return z.array(item).max(most);
}

type Variant<Type extends string, Keys extends z.ZodRawShape> = z.ZodObject<{ type: z.ZodLiteral<Type> } & Keys, z.core.$strict>;

/** One member of a union that is told apart by `type`. */
export function variant<Type extends string, Keys extends z.ZodRawShape>(
  type: Type,
  annotation: Annotation,
  keys: Keys,
): Variant<Type, Keys> {
  const schema = z.strictObject({ type: z.literal(type), ...keys }) as Variant<Type, Keys>;
  annotations.set(schema, annotation);
  return schema;
}
