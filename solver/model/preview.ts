/** Checks for forms, which show faults beside fields and so never throw. */
import { formatNumber } from './format.ts';
import { OWN_TEMPERATURE, POSITION, TIME } from './formula/instant.ts';
import { resolveParameters } from './formula/parameters.ts';
import { variableTerm, type Term } from './formula/terms.ts';
import { FormulaFault } from './formula/tokens.ts';
import { spellPowers } from './formula/units.ts';
import { MEASURES } from './measures.ts';
import { isRecord, valueAt } from './places.ts';
import { parseProject, type Value } from './project.ts';
import { Refusal, type Fault } from './refusal.ts';
import { resolveModel } from './resolve.ts';
import { compileValue } from './resolve/values.ts';
import { isHistory, isValue, type Annotation } from './schema/annotations.ts';

export interface Preview {
  /** In SI. Undefined where it varies or is at fault. */
  readonly value: number | undefined;
  /** Such as "0.02 m". Empty where it is at fault. */
  readonly text: string;
  readonly fault?: string;
}

type Kind = Pick<Annotation, 'dimension' | 'varies' | 'moves' | 'followsTemperature'>;

/** One value compiled with the project's parameters, or else its fault. The project may be half finished. */
export function previewTerm(project: unknown, value: Value, field: Kind): Term | string {
  if (isHistory(value)) return variableTerm(() => NaN, 't', TIME);
  const written = valueAt(project, ['parameters']);
  const entries = Object.entries(isRecord(written) ? written : {});
  const usable = entries.filter((entry): entry is [string, Value] => isValue(entry[1]));
  try {
    const allowed = field.moves
      ? TIME | (field.varies ? POSITION : 0)
      : field.followsTemperature
        ? POSITION | OWN_TEMPERATURE
        : undefined;
    return compileValue(
      value,
      resolveParameters(Object.fromEntries(usable)),
      field.dimension ?? MEASURES.any,
      field.varies,
      allowed,
    );
  } catch (error) {
    if (error instanceof FormulaFault) return error.message;
    throw error;
  }
}

/** What one value comes to. */
export function previewValue(project: unknown, value: Value, field: Kind): Preview {
  const term = previewTerm(project, value, field);
  if (typeof term === 'string') return { value: undefined, text: '', fault: term };
  const { constant, powers } = term;
  if (term.uses & OWN_TEMPERATURE) return { value: undefined, text: 'varies with temperature' };
  if (constant === undefined)
    return {
      value: undefined,
      text: term.uses & TIME ? 'varies with time' : field.varies === 'curve' ? 'varies with s' : 'varies with position',
    };
  return {
    value: constant,
    text: `${formatNumber(constant)} ${field.dimension?.unit ?? (powers ? spellPowers(powers) : '')}`.trim(),
  };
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
