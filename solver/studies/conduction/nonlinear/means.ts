/** Means of the true temperature where the field holds Kirchhoff's variable. They have no closed form in its coefficients. */
import type { Goal } from '../../../boundary/adaptivity/goal.ts';
import { stepsOf } from '../../../boundary/adaptivity/levels.ts';
import { polynomialsAt } from '../../../boundary/basis/cell-record.ts';
import { combine } from '../../../boundary/basis/reference.ts';
import { integrate, momentsOf } from '../../../boundary/basis/surface-rule.ts';
import { evaluateInterior } from '../../../boundary/fields/interior.ts';
import { type FieldSide, partOf, PARTS } from '../../../boundary/fields/layer-field.ts';
import { FINEST, LEVELS } from '../../../boundary/space.ts';
import { entryOf, innerProduct, largestOf, leastOf, range, sumOf } from '../../../numerics/arrays.ts';
import { integralEstimate } from '../../common/boundary/measurement.ts';
import { ruleOn } from '../discretize.ts';
import type { Problem } from '../posing/problem.ts';
import type { Estimate, Integral, Pass } from '../quantities/measurement.ts';
import { meanTraceOn, sensitivityOf, temperatureIn } from './reading.ts';
import { volumeRules } from './volume-rules.ts';

/** Beside a root, a rule of a few points fewer is only about twice as far off. */
const RULE_MARGIN = 3;

export function meanOnSides({ problem, solver, field }: Pass, sides: readonly FieldSide[]): Estimate {
  const { space } = solver.matrix.operator;
  const terms = sides.map((side) => {
    const rule = ruleOn(problem, space, side);
    const states = range(LEVELS).map((level) =>
      Array.from(combine(rule.basis, partOf(side, level, PARTS.trace)), (value) => temperatureIn(field, side.region, value)),
    );
    const area = integrate(rule, () => 1);
    const levels = states.map((own) => integrate(rule, (point) => own[point].value));
    // The variable may be resolved where the temperature is not, which the levels would not show.
    const lesser = ruleOn(problem, space, { cell: side.cell, degrees: [0, 0] });
    const { shape } = field.cells[side.cell].patch;
    const missed = integrate(lesser, (point) => {
      const level = innerProduct(polynomialsAt(shape, side.degrees, lesser.points[point]), partOf(side, FINEST, PARTS.trace));
      return temperatureIn(field, side.region, level).value - levels[FINEST] / area;
    });
    const trace = combine(rule.basis, partOf(side, FINEST, PARTS.trace));
    const magnified = integrate(rule, (point) => sensitivityOf(field, side.region, trace[point]));
    return {
      side,
      area,
      levels,
      magnified,
      doubt: RULE_MARGIN * Math.abs(missed),
      slopes: momentsOf(rule, (point) => states[FINEST][point].slope),
    };
  });
  const area = sumOf(terms, (term) => term.area);
  const levels = range(LEVELS).map((level) => sumOf(terms, (term) => term.levels[level]) / area);
  const addTo = (goal: Goal, weight: number): void => {
    for (const { side, slopes, doubt } of terms) {
      goal.addTrace(side, slopes, weight / area);
      const share = (Math.abs(weight) * doubt) / area;
      goal.marks.push({ cell: side.cell, whole: share, last: share });
    }
  };
  const estimate = integralEstimate<Goal>(problem, levels, addTo);
  const sensitivity =
    sumOf(terms, (term) => (problem.laws[field.cells[term.side.cell].face].type === 'fixed' ? term.area : term.magnified)) / area;
  return { ...estimate, sensitivity, step: undefined, error: estimate.error + sumOf(terms, ({ doubt }) => doubt) / area };
}

/** The mean temperature less `slope` times the mean of the variable, on each level, and the error of its quadrature. */
interface Remainder {
  readonly levels: readonly number[];
  readonly slope: number;
  readonly doubt: number;
}

interface Sample {
  readonly weight: number;
  /** On each level. */
  readonly variables: readonly number[];
  readonly temperatures: readonly number[];
}

const meanOf = (samples: readonly Sample[], valueOf: (sample: Sample) => number): number =>
  sumOf(samples, (sample) => sample.weight * valueOf(sample)) / sumOf(samples, ({ weight }) => weight);

const rangeOf = (values: readonly number[]): number =>
  largestOf(values, (value) => value, -Infinity) - leastOf(values, (value) => value);

/** From several rules that are alike. The slope is that of least squares, or `usual` in a uniform field. */
function remainderBy(rules: readonly (readonly Sample[])[], volume: number, usual: number): Remainder {
  const all = rules.flat();
  const [middle, warmth] = [
    meanOf(all, ({ variables }) => variables[FINEST]),
    meanOf(all, ({ temperatures }) => temperatures[FINEST]),
  ];
  const spread = meanOf(all, ({ variables }) => (variables[FINEST] - middle) ** 2);
  const together = meanOf(all, ({ variables, temperatures }) => (variables[FINEST] - middle) * (temperatures[FINEST] - warmth));
  const slope = spread > (1e-10 * middle) ** 2 ? together / spread : usual;
  const restOf = ({ variables, temperatures }: Sample, level = FINEST): number => temperatures[level] - slope * variables[level];
  const levels = range(LEVELS).map((level) => meanOf(all, (sample) => restOf(sample, level)));
  const scatter = largestOf(rules, (own) => Math.abs(meanOf(own, restOf) - levels[FINEST]));
  // What the rules miss of the volume could lie anywhere.
  const lost = Math.abs(sumOf(all, ({ weight }) => weight) / (rules.length * volume) - 1);
  return {
    levels,
    slope,
    doubt: Math.max(2 * scatter, lost * largestOf(all, (sample) => Math.abs(restOf(sample) - levels[FINEST]))),
  };
}

/** The share of the tolerance that quadrature inside a body may take. */
const SHARE = 0.3;

/** `mean` is that of the variable. With `isFinal`, no later pass need do better. */
async function findRemainder(
  pass: Pass,
  regions: readonly number[],
  mean: number,
  shown: number,
): Promise<Remainder & { isFinal: boolean }> {
  const { problem, field, threads } = pass;
  const { tolerance } = problem.study;
  const volume = sumOf(regions, (region) => problem.regions[region].volume);
  const usual = temperatureIn(field, regions[0], mean);
  const onSurface = field.sides.map((side) => temperatureIn(field, side.region, meanTraceOn(field, side)).value);
  // Until two rules have been compared, nothing is known of it.
  let found: Remainder = {
    levels: range(LEVELS).map(() => usual.value - usual.slope * mean),
    slope: usual.slope,
    doubt: rangeOf(onSurface),
  };
  let [before, earlierChange, aim] = [NaN, field.dimension === 2 ? 0.05 * found.doubt : 0, 0];
  for (const rules of volumeRules(field, regions)) {
    const sampled: Sample[][] = [];
    for (const points of rules) {
      const values = await evaluateInterior(field, points, 0, Math.min(30, 5 - Math.log(tolerance)), threads);
      sampled.push(
        points.map(({ weight }, point) => ({
          weight,
          variables: values[point].map(({ value }) => value),
          temperatures: values[point].map(({ value }) => temperatureIn(field, regions[0], value).value),
        })),
      );
    }
    const { levels, slope, doubt } = remainderBy(sampled, volume, usual.slope);
    const change = Math.abs(levels[FINEST] + slope * mean - before);
    before = levels[FINEST] + slope * mean;
    if (Number.isNaN(change)) continue;
    // Two rules may agree by luck, so the change before counts too. In 2D there is no scatter to show that of the first two.
    found = { levels, slope, doubt: Math.max(doubt, (rules.length > 1 ? 1.5 : 2) * change, 0.2 * earlierChange) };
    earlierChange = change;
    const scale = rangeOf([...onSurface, ...sampled.flat().map(({ temperatures }) => temperatures[FINEST])]);
    aim = Math.max(SHARE * tolerance * scale, 1e-13 * Math.abs(usual.value));
    if (found.doubt <= aim) break;
    if (found.doubt <= 0.1 * shown) return { ...found, isFinal: false };
  }
  return { ...found, isFinal: stepsOf(found.levels).whole <= 0.5 * Math.max(aim, found.doubt) };
}

/** By a body's first region. */
const finalRemainders = new WeakMap<Problem, Map<number, Remainder>>();

/**
 * The mean over the regions of one body. The temperature is split into the straight line in the variable that fits it best, whose
 * mean comes from the surface, and a small remainder, which is integrated inside by finer and finer rules. That is costly, and
 * hardly feels the mesh: once it is good enough, later passes keep it.
 */
export async function meanInBody(pass: Pass, regions: readonly number[], integral: Integral): Promise<Estimate> {
  const { problem, field } = pass;
  const volume = sumOf(regions, (region) => problem.regions[region].volume);
  const means = integral.levels.map((value) => value / volume);
  const shown = stepsOf(means).whole * temperatureIn(field, regions[0], means[FINEST]).slope;
  const known = entryOf(finalRemainders, problem, () => new Map<number, Remainder>());
  let remainder = known.get(regions[0]);
  if (!remainder) {
    const found = await findRemainder(pass, regions, means[FINEST], shown);
    const { isFinal, levels, slope, doubt } = found;
    remainder = found;
    if (isFinal) known.set(regions[0], { levels: levels.map(() => levels[FINEST]), slope, doubt: doubt + stepsOf(levels).whole });
  }
  const { levels: rests, slope, doubt } = remainder;
  const levels = means.map((mean, level) => slope * mean + rests[level]);
  const estimate = integralEstimate<Goal>(problem, levels, (goal, weight) => integral.addTo(goal, (weight * slope) / volume));
  return { ...estimate, rounding: doubt, sensitivity: sensitivityOf(field, regions[0], means[FINEST]) };
}
