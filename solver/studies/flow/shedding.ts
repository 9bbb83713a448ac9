/** Shed vortices: the frequency at which they swing a force, and a warning where a steady flow leaves them out. */
import { formatNumber } from '../../model/format.ts';
import type { Quantities } from '../../model/results.ts';
import { bestOf, groupBy, largestOf, leastOf, range, sumOf } from '../../numerics/arrays.ts';
import { type Assessment, rivalsOf } from '../common/marching/estimates.ts';
import type { Level, Problem } from '../common/marching/level.ts';
import type { FlowProblem } from './problem.ts';

/** The share of the run, at its end, that is looked at. */
const TAIL = 0.4;
/** Of the force's scale. */
const LEAST_SWING = 0.01;
/** How far the periods may differ. */
const EVEN = 0.05;
const PERIODS = 3;

function tailOf({ trace }: Level, column: number): { values: number[]; low: number; high: number } {
  const values = trace!.slice(Math.floor((1 - TAIL) * trace!.length)).map((row) => row[column]);
  return { values, low: leastOf(values, (value) => value), high: largestOf(values, (value) => value, -Infinity) };
}

/** From the last times at which it rises through its middle. `doubt` is the change from the first of those periods to the last. */
function rhythmOf(level: Level, column: number, end: number): { frequency: number; doubt: number } | undefined {
  const { values, low, high } = tailOf(level, column);
  const [middle, interval] = [(low + high) / 2, end / (level.trace!.length - 1)];
  const rises = values.flatMap((value, row) =>
    values[row - 1] < middle && value >= middle ? [row - (value - middle) / (value - values[row - 1])] : [],
  );
  const periods = rises.slice(-PERIODS - 1).flatMap((rise, index, own) => (index ? [(rise - own[index - 1]) * interval] : []));
  const spread = largestOf(periods, (period) => period) / leastOf(periods, (period) => period) - 1;
  return periods.length === PERIODS && spread < EVEN
    ? { frequency: 1 / periods.at(-1)!, doubt: spread / periods.at(-1)! }
    : undefined;
}

/** Of the component of a force that swings most. Empty unless every grid that the errors come from shows it. */
export function sheddingOf({ entries, end }: Problem, assessment: Assessment): Quantities {
  const level = assessment.evidence.levels.at(-1)!;
  const swings = entries
    .filter(({ key }) => key === 'force' && level.trace)
    .flatMap((entry) =>
      range(2).map((axis) => {
        const { low, high } = tailOf(level, entry.offset + axis);
        return { column: entry.offset + axis, share: (high - low) / level.scaleOf!(entry)! || 0 };
      }),
    );
  const { column, share } = swings.length > 0 ? bestOf(swings, (swing) => swing.share) : { column: 0, share: 0 };
  const own = share > LEAST_SWING ? rhythmOf(level, column, end) : undefined;
  if (!own) return {};
  const error = rivalsOf(assessment, 'force').reduce(
    (sum, other) => sum + other.factor * Math.abs(own.frequency - (rhythmOf(other.level, column, end)?.frequency ?? NaN)),
    own.doubt,
  );
  return Number.isFinite(error) ? { sheddingFrequency: { value: own.frequency, error, unit: 'Hz' } } : {};
}

/** On an obstacle's width and the fastest wall. A free cylinder begins to shed at 47, and one in a channel a little later. */
const SHEDDING_REYNOLDS = 80;

/** Of a steady flow that passes an obstacle at rest. */
export function wakeWarnings({ study, walls: { pieces }, motion, fluid }: FlowProblem): string[] {
  const isOpen = pieces.some(({ condition }) => condition && condition.type !== 'rotating' && condition.type !== 'sliding');
  const holes = [...groupBy(pieces, ({ loop }) => loop).values()]
    .slice(1)
    .filter((own) => own.every(({ condition }) => !condition));
  const reynolds = (motion.speed * largestOf(holes, (own) => sumOf(own, ({ length }) => length) / Math.PI)) / fluid.viscosity;
  if (study.regime !== 'steady' || !isOpen || reynolds < SHEDDING_REYNOLDS) return [];
  const cause = `An obstacle has a Reynolds number of about ${formatNumber(reynolds, 2)}, at which a real flow may shed vortices.`;
  return [`${cause} Give the study "times" to see whether it does.`];
}
