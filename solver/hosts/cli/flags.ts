/** The values of the command line's flags. */
import { isProjectPath, type OutsideRule } from '../../formats/project-file-named.ts';
import type { UnitChoice } from '../../model/display-units.ts';
import { formatNumber } from '../../model/format.ts';
import { MEASURES } from '../../model/measures.ts';
import type { Probe } from '../../model/model.ts';
import { counted, quoted } from '../../model/places.ts';
import { previewValue } from '../../model/preview.ts';
import { refuse, type Origin } from '../../model/refusal.ts';
import type { FolderOptions } from '../output.ts';
import { MOST_THREADS } from '../posed.ts';

export interface Flags {
  readonly study?: string;
  readonly set?: readonly string[];
  readonly probe?: readonly string[];
  readonly threads?: string;
  readonly outsideFiles?: OutsideRule;
  readonly json?: boolean;
  readonly size?: string;
  readonly dataset?: string;
  readonly out?: string;
  readonly grid?: string;
  readonly units?: string;
  readonly on?: string;
  readonly tasks?: string;
  readonly sharedFolder?: string;
  readonly sbatch?: readonly string[];
}

export const flagOrigin = (flag: string): Origin => ({ path: [], place: flag });

export function threadsOf({ threads }: Flags): number | undefined {
  if (threads === undefined) return undefined;
  if (/^\d+$/.test(threads) && Number(threads) >= 1 && Number(threads) <= MOST_THREADS) return Number(threads);
  refuse(
    flagOrigin('--threads'),
    `${quoted(threads)} is not a number of threads. Give a whole number from 1 to ${formatNumber(MOST_THREADS)}.`,
  );
}

const [LEAST_NODES, MOST_NODES] = [100, 500_000];

function gridOf({ grid }: Flags): number | undefined {
  if (grid === undefined) return undefined;
  const nodes = Number(grid);
  if (Number.isInteger(nodes) && nodes >= LEAST_NODES && nodes <= MOST_NODES) return nodes;
  refuse(
    flagOrigin('--grid'),
    `${quoted(grid)} is not a number of nodes. Give a whole number from ${LEAST_NODES} to ${MOST_NODES}.`,
  );
}

const LENGTH_UNITS = ['m', 'mm', 'in'] as const;
const TEMPERATURE_UNITS = ['K', 'degC', 'degF'] as const;

/** A unit that is not named stays SI. */
function unitChoiceOf({ units = 'm' }: Flags): UnitChoice {
  const words = units.split(',').map((word) => word.trim());
  const lengthUnit = LENGTH_UNITS.find((unit) => words.includes(unit));
  const temperatureUnit = TEMPERATURE_UNITS.find((unit) => words.includes(unit));
  if (words.length !== [lengthUnit, temperatureUnit].filter(Boolean).length)
    refuse(
      flagOrigin('--units'),
      `${quoted(units)} is not a choice of units. Give m, mm or in, and K, degC or degF, as in --units mm,degC.`,
    );
  return { lengthUnit: lengthUnit ?? 'm', temperatureUnit: temperatureUnit ?? 'K' };
}

/** Refuses the flags of a folder where none is written. */
export function folderOptionsOf(flags: Flags): FolderOptions {
  const idle = (['grid', 'units'] as const).find((flag) => flags[flag] !== undefined);
  if (idle && (flags.out === undefined || isProjectPath(flags.out)))
    refuse(flagOrigin(`--${idle}`), 'It applies to the files of a folder. Add --out with the name of one.');
  return { units: unitChoiceOf(flags), nodes: gridOf(flags) };
}

function splitAssignment(text: string, flag: string, example: string): [string, string] {
  const [, name, value] = /^([^=]*)=(.*)$/s.exec(text) ?? [];
  if (!name?.trim() || !value.trim())
    refuse(flagOrigin(flag), `${quoted(text)} needs a name, = and a value. Write ${flag} ${example}.`);
  return [name.trim(), value.trim()];
}

/** Where a name comes twice, the later value holds. */
export function overridesOf({ set = [] }: Flags): Map<string, string> {
  return new Map(set.map((text) => splitAssignment(text, '--set', '"bore=25 mm"')));
}

/** At the commas that are not inside a function's brackets. */
function splitCoordinates(text: string): string[] {
  const parts = [''];
  let depth = 0;
  for (const character of text) {
    depth += Number(character === '(') - Number(character === ')');
    if (character === ',' && depth === 0) parts.push('');
    else parts[parts.length - 1] += character;
  }
  return parts;
}

/** Each coordinate is a formula, which may use the project's parameters. */
export function probesOf({ probe = [] }: Flags, project: { readonly dimension: number }): Probe[] {
  const example = project.dimension === 1 ? '"tip=20 mm"' : project.dimension === 2 ? '"tip=20 mm,0"' : '"tip=20 mm,0,0"';
  return probe.map((text) => {
    const [name, point] = splitAssignment(text, '--probe', example);
    const origin = flagOrigin(`--probe ${quoted(name)}`);
    const parts = splitCoordinates(point);
    if (![1, 2, 3].includes(project.dimension)) refuse(origin, 'The project has no valid "dimension". Give it 1, 2 or 3.');
    if (parts.length !== project.dimension) {
      refuse(
        origin,
        `A point of this model has ${counted(project.dimension, 'coordinate')}, not ${parts.length}. Write --probe ${example}.`,
      );
    }
    const [x, y = 0, z = 0] = parts.map((part) => {
      const { value, fault } = previewValue(project, part.trim(), { dimension: MEASURES.length });
      return value ?? refuse(origin, fault!);
    });
    return { name, origin, at: [x, y, z] };
  });
}
