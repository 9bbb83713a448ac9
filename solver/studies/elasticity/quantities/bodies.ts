/** The mean stress and strain of each body. The mean gradient of h in a region is the integral of h n over its surface, over its volume. */
import { ElasticGoal } from '../../../boundary/adaptivity/elastic-goal.ts';
import type { Frame } from '../../../boundary/basis/patch.ts';
import { combine } from '../../../boundary/basis/reference.ts';
import { momentsOf, surfaceRule } from '../../../boundary/basis/surface-rule.ts';
import { ELASTIC_PARTS, vectorOf, vectorPart } from '../../../boundary/fields/elastic-field.ts';
import { FINEST, LEVELS } from '../../../boundary/space.ts';
import type { Vector } from '../../../model/model.ts';
import { groupBy, range, sumOf } from '../../../numerics/arrays.ts';
import { transposed } from '../../../numerics/small-matrix.ts';
import { add, ZERO } from '../../../numerics/vector.ts';
import { integralError, steeringOf } from '../../common/boundary/measurement.ts';
import { listedTensor } from '../../common/elastic-outputs.ts';
import type { ElasticState } from '../../common/elastic-state.ts';
import type { ElasticProblem } from '../posing/problem.ts';
import { type ElasticMeasurement, type ElasticReadout, placed, sensitivityOf, stateOf } from './states.ts';

export function measureElasticBodies(problem: ElasticProblem, readout: ElasticReadout): ElasticMeasurement[] {
  const { field, plane } = readout;
  const axes = range(field.dimension);
  const byBody = groupBy(
    field.sides.filter(({ region }) => field.regions[region].rank >= 0),
    ({ region }) => field.regions[region].rank,
  );
  return [...byBody]
    .sort(([a], [b]) => a - b)
    .flatMap(([body, sides]) => {
      // The regions of one body have one medium.
      const { region } = sides[0];
      const volume = sumOf(new Set(sides.map((side) => side.region)), (each) => problem.regions[each].volume);
      const moments = sides.map((side) => {
        const rule = surfaceRule(field.cells[side.cell].patch, side.degrees, false);
        return axes.map((k) => momentsOf(rule, (point) => ((side.isFront ? -1 : 1) * rule.normals[point][k]) / volume));
      });
      const gradients = range(LEVELS).map((level): Frame => {
        const columns = axes.map((k) =>
          sides.reduce(
            (sum, side, index) => add(sum, vectorOf(combine(vectorPart(side, level, ELASTIC_PARTS.trace), moments[index][k]))),
            ZERO,
          ),
        );
        const row = (i: number): Vector => vectorOf(columns.map((column) => column[i]));
        return [row(0), row(1), row(2)];
      });
      return (['stress', 'strain'] as const).map((kind) => {
        const listOf = (state: ElasticState): number[] => listedTensor(state[kind], plane);
        const levels = gradients.map((gradient) => listOf(stateOf(readout, region, gradient)));
        const components = transposed(levels);
        const parts = components.flatMap(
          (own, part) =>
            steeringOf<ElasticGoal>(own, (goal, weight) => {
              const shares = sensitivityOf(readout, region, gradients[FINEST], (state) => weight * listOf(state)[part]);
              sides.forEach((side, index) => axes.forEach((k) => goal.addTrace(side, moments[index][k], shares[k])));
            }).parts,
        );
        const estimate = { value: levels[FINEST], ...integralError(problem, components), steering: { parts } };
        return placed(
          readout,
          'bodies',
          problem.model.bodies[body].name,
          kind === 'stress' ? 'meanStress' : 'meanStrain',
          estimate,
        );
      });
    });
}
