/** Quantities that each name their place, as the sections of a result. */
import type { Quantities, StudyResult } from '../../../model/results.ts';
import { groupBy } from '../../../numerics/arrays.ts';
import type { Output } from '../linear-family.ts';

type Placed = Pick<Output, 'place' | 'quantity'>;

/** Records are built from entries, as a user's name may be any string. */
export function sectionsOf(
  outputs: readonly Placed[],
  hasBodies: boolean,
): Pick<StudyResult, 'probes' | 'boundaries' | 'bodies' | 'values'> {
  const sections = groupBy(outputs, ({ place }) => place[0]);
  const quantitiesOf = (own: readonly Placed[] = []): Quantities =>
    Object.fromEntries(own.map(({ place, quantity }) => [place.at(-1), quantity]));
  const byName = (section: Placed['place'][0]): Record<string, Quantities> =>
    Object.fromEntries(
      [...groupBy(sections.get(section) ?? [], ({ place }) => place[1])].map(([name, own]) => [name, quantitiesOf(own)]),
    );
  return {
    probes: byName('probes'),
    boundaries: byName('boundaries'),
    ...(hasBodies && { bodies: byName('bodies') }),
    values: quantitiesOf(sections.get('values')),
  };
}
