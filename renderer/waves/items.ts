/** What the forms of a study of waves add at a click. */
import type { FormVariant } from '../../solver/model/forms.ts';
import { MEASURES } from '../../solver/model/measures.ts';
import type { Preview } from '../../solver/model/messages.ts';
import { valueAt } from '../../solver/model/places.ts';
import type { Project, ProjectStudy, Value } from '../../solver/model/project.ts';
import { defaultItem } from '../document/defaults.ts';
import { dynamicValues } from '../dynamics/defaults.ts';
import { heatValues } from '../time/defaults.ts';
import { defaultWaveItem, frequencyText } from './defaults.ts';
import { numberOf } from './written.ts';

/** A new condition, source or port of any study. `faces` are those that a condition is for, where that is known. */
export function newItem(
  project: Project,
  study: ProjectStudy | undefined,
  variant: FormVariant,
  preview?: Preview,
  faces: readonly number[] = [],
): Record<string, unknown> {
  const item = defaultWaveItem(project, variant, preview) ?? defaultItem(project, study, variant, preview);
  return { ...item, ...heatValues(project, study, item), ...dynamicValues(project, study, variant, preview, faces) };
}

/** A fifth of the present frequency either way. */
export function bandAround(project: Project, present: unknown): { from: Value; to: Value; count: number } {
  const frequency = numberOf(project, present, MEASURES.frequency) || 1e3;
  return { from: frequencyText(0.8 * frequency, 3), to: frequencyText(1.2 * frequency, 3), count: 9 };
}

/** Opposite to how the wave is written, so that it follows the wave's parameters. */
export function backscatterOf(wave: unknown): Value | Value[] {
  const direction = valueAt(wave, ['direction']) as Value | Value[];
  if (Array.isArray(direction)) return direction.map((part) => (typeof part === 'number' ? 0 - part : `-(${part})`));
  const [, degrees] = /^(-?[\d.]+) ?deg$/.exec(String(direction)) ?? [];
  return degrees ? `${(Number(degrees) + 180) % 360} deg` : `(${direction}) + 180 deg`;
}
