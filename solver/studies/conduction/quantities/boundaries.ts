/** What each named boundary reports. */
import { Goal } from '../../../boundary/adaptivity/goal.ts';
import { positionAt } from '../../../boundary/basis/patch.ts';
import type { ReferencePoint } from '../../../boundary/basis/reference.ts';
import { momentsOf } from '../../../boundary/basis/surface-rule.ts';
import { type Extreme, findGreatest, type SideFunction } from '../../../boundary/fields/extremes.ts';
import {
  type FieldSide,
  partAt,
  partOf,
  PARTS,
  reportedSides,
  sidesOfCells,
  valuesOnSide,
} from '../../../boundary/fields/layer-field.ts';
import { FINEST, LEVELS } from '../../../boundary/space.ts';
import { spaceDimensionOf } from '../../../geometry/boundary-mesh.ts';
import { quoted } from '../../../model/places.ts';
import { groupBy, innerProduct, range, sumOf } from '../../../numerics/arrays.ts';
import { ZERO } from '../../../numerics/vector.ts';
import { extremeEstimate, integralEstimate } from '../../common/boundary/measurement.ts';
import { perDepth } from '../../common/conduction-words.ts';
import { ruleOn } from '../discretize.ts';
import { meanOnSides } from '../nonlinear/means.ts';
import { sensitivityOf, temperatureIn } from '../nonlinear/reading.ts';
import type { Flows } from './flows.ts';
import type { Estimate, Measurement, Pass } from './measurement.ts';
import { placeOf } from './peaks.ts';
import { addSite } from './points.ts';

function meanOver(pass: Pass, sides: readonly FieldSide[]): Estimate {
  const { problem, solver } = pass;
  if (sides.some(({ region }) => problem.regions[region].kirchhoff)) return meanOnSides(pass, sides);
  const rules = sides.map((side) => ruleOn(problem, solver.matrix.operator.space, side));
  const moments = rules.map((rule) => momentsOf(rule, () => 1));
  const area = sumOf(range(sides.length), (index) => moments[index][0] / rules[index].basis[0]);
  const levels = range(LEVELS).map(
    (level) => sumOf(range(sides.length), (index) => innerProduct(moments[index], partOf(sides[index], level, PARTS.trace))) / area,
  );
  return integralEstimate<Goal>(problem, levels, (goal, weight) =>
    sides.forEach((side, index) => goal.addTrace(side, moments[index], weight / area)),
  );
}

/** The field at a point of a side, on each level. On a fixed face that is a matter of its formula alone. */
export function traceLevels({ problem, field }: Pass, side: FieldSide, point: ReferencePoint, basis: Float64Array): number[] {
  const { face, patch } = field.cells[side.cell];
  const law = problem.laws[face];
  const given = law.type === 'fixed' ? (law.value.constant ?? law.value.at(positionAt(patch, point))) : undefined;
  return range(LEVELS).map((level) => given ?? temperatureIn(field, side.region, partAt(side, level, PARTS.trace, basis)).value);
}

/** The greatest value, or with a sign of -1 the least. */
export function extremeOver(pass: Pass, sides: readonly FieldSide[], sign: 1 | -1): { estimate: Estimate; extreme: Extreme } {
  const { problem, field } = pass;
  const valueOf: SideFunction = (side, point, basis) => traceLevels(pass, side, point, basis).map((value) => sign * value);
  const extreme = findGreatest(field, sides, valueOf, problem.leastExponent);
  const estimate = extremeEstimate<Goal>(extreme, (goal, sample, weight) => addSite(goal, field, sample, sign * weight, ZERO));
  const { side, point, levels } = extreme.best;
  const isGiven = problem.laws[field.cells[side.cell].face].type === 'fixed';
  const sensitivity = isGiven ? 1 : sensitivityOf(field, side.region, valuesOnSide(field, side, point)[FINEST].value);
  return { estimate: { ...estimate, sensitivity, value: sign * levels[FINEST] }, extreme };
}

export function measureBoundaries(pass: Pass, flows: Flows, warnings: string[]): Measurement[] {
  const { problem, field } = pass;
  const { level, flow } = problem.vocabulary;
  const cellsOf = groupBy(range(field.cells.length), (cell) => field.cells[cell].face);
  const infinite: string[] = [];
  const measurements = [...problem.boundaryFaces].flatMap(([name, faces]) => {
    const sides = faces.flatMap((face) => {
      const isJoint = problem.laws[face].type === 'contact' || problem.laws[face].type === 'bonded';
      return cellsOf.get(face)!.flatMap((cell) => (isJoint ? reportedSides(field, cell) : sidesOfCells(field)[cell]));
    });
    const ofLevel = (key: string, estimate: Estimate): Measurement => ({
      ...estimate,
      place: ['boundaries', name, key],
      unit: level.unit,
      kind: 'level',
    });
    const own: Measurement[] = [];
    if (problem.jumps.some(([first, second]) => faces.includes(first) !== faces.includes(second))) infinite.push(quoted(name));
    else
      own.push({
        ...flows.through(faces),
        place: ['boundaries', name, flow.key],
        unit: perDepth(flow.unit, spaceDimensionOf(field)),
        kind: 'flow',
      });
    own.push(ofLevel(level.mean, meanOver(pass, sides)));
    if (problem.study.type === 'steady-heat') {
      const [least, most] = [extremeOver(pass, sides, -1), extremeOver(pass, sides, 1)];
      const rise = (most.estimate.value as number) - (least.estimate.value as number);
      const ofPlace = (key: string, extreme: Extreme): Measurement => ({
        ...placeOf(pass, extreme, rise),
        place: ['boundaries', name, key],
        unit: 'm',
        kind: 'place',
      });
      own.push(ofLevel('minTemperature', least.estimate), ofLevel('maxTemperature', most.estimate));
      own.push(ofPlace('minAt', least.extreme), ofPlace('maxAt', most.extreme));
    }
    return own;
  });
  if (problem.jumps.length > 0) {
    const leftOut = infinite.length > 0 ? ` It is left out for ${infinite.join(', ')}.` : '';
    warnings.push(
      `Faces at different fixed values touch, so the ${flow.words} between them is infinite.${leftOut} For a finite value, leave a gap between them.`,
    );
  }
  return measurements;
}
