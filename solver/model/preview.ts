/** Checks for forms, which show faults beside fields and so never throw. */
import { formatNumber } from './format.ts';
import { resolveParameters } from './formula/parameters.ts';
import { FormulaFault } from './formula/tokens.ts';
import { spellPowers } from './formula/units.ts';
import { MEASURES } from './measures.ts';
import { isRecord, valueAt } from './places.ts';
import { parseProject, type Value } from './project.ts';
import { Refusal, type Fault } from './refusal.ts';
import { resolveModel } from './resolve.ts';
import { compileValue } from './resolve/values.ts';
import type { Annotation } from './schema/annotations.ts';

export interface Preview {
  /** In SI. Undefined where it varies or is at fault. */
  readonly value: number | undefined;
  /** Such as "0.02 m". Empty where it is at fault. */
  readonly text: string;
  readonly fault?: string;
}

/** What one value comes to with the project's parameters. The project may be half finished. */
export function previewValue(project: unknown, value: Value, field: Pick<Annotation, 'dimension' | 'varies'>): Preview {
  const written = valueAt(project, ['parameters']);
  const entries = Object.entries(isRecord(written) ? written : {});
  const usable = entries.filter((entry): entry is [string, Value] => ['number', 'string'].includes(typeof entry[1]));
  const measure = field.dimension ?? MEASURES.any;
  try {
    const { constant, powers } = compileValue(value, resolveParameters(Object.fromEntries(usable)), measure, field.varies);
    if (constant === undefined)
      return { value: undefined, text: field.varies === 'curve' ? 'varies with s' : 'varies with position' };
    return { value: constant, text: `${formatNumber(constant)} ${measure.unit ?? (powers ? spellPowers(powers) : '')}`.trim() };
  } catch (error) {
    if (error instanceof FormulaFault) return { value: undefined, text: '', fault: error.message };
    throw error;
  }
}

/** The faults of form, or if there are none, those of meaning. */
export function projectFaults(json: unknown): readonly Fault[] {
  try {
    resolveModel(parseProject(json));
    return [];
  } catch (error) {
    if (error instanceof Refusal) return error.faults;
    throw error;
  }
}
