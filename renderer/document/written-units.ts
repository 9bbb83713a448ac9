import { BARE_NUMBER } from '../../solver/model/display-units.ts';
import { parseUnit } from '../../solver/model/formula/unit-phrases.ts';
import { TEMPERATURE_SCALES } from '../../solver/model/formula/units.ts';
import { valueAt } from '../../solver/model/places.ts';
import type { Project, Value } from '../../solver/model/project.ts';

/** The unit that a parameter is written in, if it is a number with one. */
export function unitWritten(project: Project, value: Value): string | undefined {
  const unit = /^[+-]?[\d.]+(?:e[+-]?\d+)?\s*((?:[\p{L}°%]|(?<=\s)1\/).*)$/iu.exec(String(value))?.[1];
  if (unit === undefined || BARE_NUMBER.test(String(value)) || valueAt(project.parameters, [unit]) !== undefined) return undefined;
  return TEMPERATURE_SCALES.has(unit) || parseUnit(unit) ? unit : undefined;
}
