/** The values of a sweep's parameters, which a result has in SI, in the units in which the project writes them. */
import { axisOf, type SampleResult, type SteppedResult } from '../../solver/model/datasets.ts';
import { formatNumber, fromSi, prettyUnit } from '../../solver/model/format.ts';
import { valueAt } from '../../solver/model/places.ts';
import type { Project, Value } from '../../solver/model/project.ts';
import { sweptNames } from '../../solver/model/sweep-charts.ts';
import { captionOf } from '../../solver/model/tensor-tables.ts';
import { remembered } from '../document/json.ts';
import { unitWritten } from '../document/written-units.ts';

export interface SweptUnit {
  /** The parameter's name, with its unit in brackets. */
  readonly caption: string;
  show(value: number): number;
  words(value: number, digits?: number): string;
}

function newUnit(project: Project, name: string): SweptUnit {
  const unit = unitWritten(project, (valueAt(project.parameters, [name]) ?? 0) as Value);
  const text = unit ? prettyUnit(unit) : '';
  // A round number stays round, though the unit is no power of two.
  const show = (value: number): number => (unit ? Number(fromSi(value, unit).toPrecision(12)) : value);
  return { caption: captionOf(name, text), show, words: (value, digits) => `${formatNumber(show(value), digits)} ${text}`.trim() };
}

const knownUnits = remembered<Project, Map<string, SweptUnit>>(() => new Map());

export function sweptUnitOf(project: Project, name: string): SweptUnit {
  const known = knownUnits(project);
  return known.get(name) ?? known.set(name, newUnit(project, name)).get(name)!;
}

const variedIn = remembered((samples: readonly SampleResult[]): string[] => sweptNames(samples).varied);

/** Such as "bore = 20 mm, film = 5". */
export const parameterWords = (project: Project, parameters: SampleResult['parameters'], names: readonly string[]): string =>
  names.map((name) => `${name} = ${sweptUnitOf(project, name).words(parameters[name])}`).join(', ');

/** To follow the label of the sweep's axis: the value of its one parameter, or else each with its name. */
export function sampleWords(project: Project, result: SteppedResult, step: number): string {
  const { samples } = result;
  const { unit, names } = axisOf(result)!;
  if (unit || !samples) return names[step];
  const [varied, { parameters }] = [variedIn(samples), samples[step]];
  return varied.length === 1
    ? sweptUnitOf(project, varied[0]).words(parameters[varied[0]])
    : parameterWords(project, parameters, varied);
}
