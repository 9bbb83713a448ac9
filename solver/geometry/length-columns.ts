/** Lengths in the columns of an imported table. */
import type { Table } from '../formats/table.ts';
import { parseUnit } from '../model/formula/unit-phrases.ts';
import { PURE, samePowers, unitNamed } from '../model/formula/units.ts';
import { quoted } from '../model/places.ts';
import { type Origin, refuse } from '../model/refusal.ts';

type Column = Table['columns'][number];

function metresPerUnit({ name, unit = 'm' }: Column, origin: Origin): number {
  const parsed = parseUnit(unit);
  if (parsed && samePowers(parsed.powers, unitNamed('m')!.powers)) return parsed.size;
  // A column of pure numbers, headed `x [1]`, is taken as one without a unit is.
  if (parsed?.size === 1 && samePowers(parsed.powers, PURE)) return 1;
  return refuse(
    origin,
    `The unit ${quoted(unit)} of the column ${quoted(name)} is not known as a length. Give the shape a "unit".`,
  );
}

/** In metres. The shape's `unit`, in metres too, replaces the one in the column's header. */
export function lengthsIn(column: Column, unit: number | undefined, origin: Origin): Column['values'] {
  const metres = unit ?? metresPerUnit(column, origin);
  return column.values.map((value) => value * metres);
}
