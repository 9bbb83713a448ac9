/** What to say of a name that a formula cannot use. */
import { nearestName, quoted } from '../places.ts';
import { FUNCTIONS } from './functions.ts';
import { FormulaFault } from './tokens.ts';
import { UNIT_NAMES, unitNamed } from './units.ts';

function guess(name: string, known: readonly string[], otherwise: string): string {
  const nearest = nearestName(name, known);
  return nearest?.close ? `Did you mean ${quoted(nearest.name)}?` : otherwise;
}

export function hiddenUnit(name: string): FormulaFault {
  return new FormulaFault(`The parameter ${quoted(name)} hides the unit of that name. Rename the parameter.`);
}

export function unknownUnit(name: string): FormulaFault {
  const cure = guess(name, UNIT_NAMES, 'Use symbols such as mm, in, degC or W/(m K), with a space between two of them.');
  return new FormulaFault(`${quoted(name)} is not a unit. ${cure}`);
}

export function unknownFunction(name: string): FormulaFault {
  const cure = guess(name, [...FUNCTIONS.keys()], 'Use one such as sin, exp, log, sqrt, abs, min or max.');
  return new FormulaFault(`There is no function ${quoted(name)}. ${cure}`);
}

export function unknownParameter(name: string, parameters: ReadonlySet<string>): FormulaFault {
  if (FUNCTIONS.has(name)) return new FormulaFault(`${name} is a function. Give its argument in brackets: ${name}(...).`);
  if (name === 'e') return new FormulaFault('"e" is not a parameter. Define it, or write exp(...) for a power of e.');
  const cure = guess(name, [...parameters, 'pi'], 'Define it in "parameters".');
  const asUnit = unitNamed(name) ? ' If it is the unit, put it straight after a number.' : '';
  return new FormulaFault(`${quoted(name)} is not a parameter. ${cure}${asUnit}`);
}
