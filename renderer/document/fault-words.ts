/** A refusal names a material's properties by their keys, as a project file has them. The app shows the labels of their fields. */
import { formsFor } from '../../solver/model/forms.ts';
import type { Fault } from '../../solver/model/refusal.ts';

const NAMED_AFTER_SOMEONE = /^(Young|Poisson|Lam|Darcy)/;

/** A property as it stands in a sentence. Any other word stays. */
export function propertyInWords(key: string): string {
  const label = formsFor(3).material.find((field) => field.key === key)?.label ?? key;
  return label === key || NAMED_AFTER_SOMEONE.test(label) ? label : label.replace(/^./, (first) => first.toLowerCase());
}

export function withLabels(fault: Fault): Fault {
  const [collection, name] = fault.path;
  if (collection !== 'materials' || name === undefined) return fault;
  // What stands in quotes is the user's own.
  const message = fault.message.replace(/"[^"]*"|\b[a-z]+[A-Z]\w*/g, propertyInWords);
  return { ...fault, place: `Material "${name}"`, message };
}

/** For where no form shows what the fault is about. */
export function sentenceOf(fault: Fault): string {
  const { path, place, message } = withLabels(fault);
  return path[0] === 'materials' && path.length > 1 ? `${place}: ${message}` : message;
}
