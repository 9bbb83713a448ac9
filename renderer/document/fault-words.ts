/** A refusal names a material's property by its key, as a project file has it. The app shows the label of its field. */
import { formsFor } from '../../solver/model/forms.ts';
import type { Fault } from '../../solver/model/refusal.ts';

const NAMED_AFTER_SOMEONE = /^(Young|Poisson|Lam|Darcy)/;

export function withLabels(fault: Fault): Fault {
  const field = fault.path[0] === 'materials' && formsFor(3).material.find(({ key }) => key === fault.path[2]);
  if (!field) return fault;
  const words = NAMED_AFTER_SOMEONE.test(field.label) ? field.label : field.label.replace(/^./, (first) => first.toLowerCase());
  // What stands in quotes is the user's own.
  const message = fault.message.replace(/"[^"]*"|\w+/g, (word) => (word === field.key ? words : word));
  return { ...fault, message };
}
