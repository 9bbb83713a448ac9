/** The display units that the user has chosen. */
import { useMemo } from 'react';
import { typedIn, unitsOf, type DisplayUnits, type UnitChoice } from '../../solver/model/display-units.ts';
import { hasCell } from '../../solver/model/resolve/cells.ts';
import { currentProject, useDocument } from './store.ts';
import { usePreferences } from './workspace.ts';

export { unitsOf, type DisplayUnits };

/** The temperatures in a cell are differences from that at its origin, which a scale's offset must not shift. */
export function unitChoice(): UnitChoice {
  const { lengthUnit, temperatureUnit } = usePreferences.getState();
  return { lengthUnit, temperatureUnit: hasCell(currentProject()) ? 'K' : temperatureUnit };
}

export const displayUnits = (): DisplayUnits => unitsOf(unitChoice());

/** The same object until the user chooses other units. */
export function useDisplayUnits(): DisplayUnits {
  const lengthUnit = usePreferences((preferences) => preferences.lengthUnit);
  const isCell = useDocument(({ sources }) => hasCell(sources.project));
  const temperatureUnit = usePreferences((preferences) => (isCell ? 'K' : preferences.temperatureUnit));
  return useMemo(() => unitsOf({ lengthUnit, temperatureUnit }), [lengthUnit, temperatureUnit]);
}

/** A typed text as a project should hold it: for someone who works in mm, "20" is "20 mm". */
export const withDisplayUnit = (text: string, siUnit: string): string => typedIn(displayUnits(), text, siUnit);

/** Those for a length that stands alone. One of five digits or more, as in the ground, is given in metres. */
export const unitsForLength = (units: DisplayUnits, metres: number): DisplayUnits =>
  metres >= Math.max(1, 1e4 * units.metresPerUnit) ? unitsOf({ temperatureUnit: units.temperatureUnit, lengthUnit: 'm' }) : units;
