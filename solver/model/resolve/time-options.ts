/** The options of the methods in time. Which method has which is checked when one is chosen. */
import { MEASURES } from '../measures.ts';
import { listed, valueAt } from '../places.ts';
import type { Path } from '../refusal.ts';
import { isHistory, isValue } from '../schema/annotations.ts';
import type { MeltingStudy, TimeField, TransientSettings } from '../transient.ts';
import { readTimeField } from './histories.ts';
import { wholeBetween, type Reader } from './reader.ts';

const MOST_STEPS = 1_000_000;
const REFINEMENTS = ['anisotropic', 'isotropic', 'uniform'] as const;

function readCount(reader: Reader, path: Path, least: number, most: number): number | undefined {
  const written = valueAt(reader.project, path);
  if (written === undefined) return undefined;
  if (!isValue(written)) reader.refuse(path, `This must be a whole number from ${least} to ${most}.`);
  return reader.number(path, MEASURES.number, wholeBetween(least, most));
}

function readSteps(reader: Reader, path: Path): number[] | undefined {
  const written = valueAt(reader.project, path);
  if (written === undefined) return undefined;
  if (!Array.isArray(written)) return [readCount(reader, path, 1, MOST_STEPS)!];
  const counts = written.map((_, index) => readCount(reader, [...path, index], 1, MOST_STEPS)!);
  if (counts.length >= 3 && counts.every((count, index) => count === counts[0] * 2 ** index)) return counts;
  reader.refuse(
    path,
    'A list of timeSteps needs three or more counts, each twice the one before, such as [10, 20, 40]. Or give one count.',
  );
}

export function transientSettings(reader: Reader, study: Path): TransientSettings {
  const at = (key: string): Path => [...study, 'options', key];
  const refinement = valueAt(reader.project, at('refinement')) as TransientSettings['refinement'];
  if (refinement !== undefined && !REFINEMENTS.includes(refinement))
    reader.refuse(at('refinement'), `This must be one of ${listed(REFINEMENTS)}.`);
  const fiberModes = readCount(reader, at('fiberModes'), 1, 33);
  if (fiberModes !== undefined && fiberModes % 2 === 0)
    reader.refuse(at('fiberModes'), `This is ${fiberModes}, but the nodes round a fibre are odd in number. Use ${fiberModes + 1}.`);
  return {
    timeSteps: readSteps(reader, at('timeSteps')),
    lagNodes: readCount(reader, at('lagNodes'), 1, 256),
    splines: readCount(reader, at('splines'), 4, 100_000),
    refinement,
    maxElements: readCount(reader, at('maxElements'), 1, 1_000_000),
    fiberModes,
  };
}

export function meltingSettings(reader: Reader, study: Path, end: number): MeltingStudy['settings'] {
  const at = (key: string): Path => [...study, 'options', key];
  const depthAt = (path: Path): TimeField => {
    const written = valueAt(reader.project, path);
    if (!isValue(written) && !isHistory(written)) reader.refuse(path, 'This must be a formula in t, such as "0.001*sqrt(t)".');
    return readTimeField(reader, path, MEASURES.length, end, 0);
  };
  const directions = valueAt(reader.project, at('directions')) ?? [];
  if (!Array.isArray(directions)) reader.refuse(at('directions'), 'This must be a list of formulas in t, such as ["t", "t^2"].');
  return {
    trialFront: valueAt(reader.project, at('trialFront')) === undefined ? undefined : depthAt(at('trialFront')),
    maxIterations: readCount(reader, at('maxIterations'), 0, 100_000),
    directions: directions.map((_, index) => depthAt([...at('directions'), index])),
  };
}
