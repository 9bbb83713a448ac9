/** Means and peaks over bodies. They come from the surfaces, by Green's identities and the maximum principle, as far as sources allow. */
import type { Goal } from '../../../boundary/adaptivity/goal.ts';
import { transform } from '../../../boundary/basis/patch.ts';
import { project } from '../../../boundary/basis/reference.ts';
import { integrate, momentsOf } from '../../../boundary/basis/surface-rule.ts';
import { type FieldSide, partOf, PARTS } from '../../../boundary/fields/layer-field.ts';
import { locate } from '../../../boundary/fields/location.ts';
import { quadraticAt } from '../../../boundary/fields/particular.ts';
import { toMetres } from '../../../boundary/mesh/first-mesh.ts';
import { FINEST, LEVELS } from '../../../boundary/space.ts';
import { spaceDimensionOf, VOID } from '../../../geometry/boundary-mesh.ts';
import { quoted } from '../../../model/places.ts';
import { bestOf, groupBy, innerProduct, range, sumOf } from '../../../numerics/arrays.ts';
import { dot, scale, subtract, ZERO } from '../../../numerics/vector.ts';
import { integralEstimate } from '../../common/boundary/measurement.ts';
import { placeInWords } from '../../common/boundary/posed.ts';
import { ruleOn } from '../discretize.ts';
import { meanInBody } from '../nonlinear/means.ts';
import { temperatureIn } from '../nonlinear/reading.ts';
import { extremeOver } from './boundaries.ts';
import type { Estimate, Integral, Measurement, Pass } from './measurement.ts';
import { peakOver } from './peaks.ts';
import { mapTo, measureProbes, type Readout, vectorRounding } from './points.ts';
import { findPeak, type Summit } from './summit.ts';

const sidesIn = ({ field }: Pass, regions: readonly number[]): FieldSide[] =>
  field.sides.filter(({ region }) => regions.includes(region));

/** A side's trace less its region's mean, which the integrals below must not magnify the errors of. */
function centredTrace({ field }: Pass, side: FieldSide, level: number, firstPolynomial: number): Float64Array {
  const trace = partOf(side, level, PARTS.trace).slice();
  trace[0] -= referenceLevel(field.regions[side.region]) / firstPolynomial;
  return trace;
}

const referenceLevel = ({ constants }: Pass['field']['regions'][number]): number => constants[FINEST];

/** With div(k grad q) = 1, the integral of u is that of (u k dq/dn - q inflow) over the surface, less that of q times the sources. */
export function integralOver(pass: Pass, regions: readonly number[]): Integral {
  const { problem, solver } = pass;
  const dimension = spaceDimensionOf(problem.mesh);
  const terms = sidesIn(pass, regions).map((side) => {
    const { quadratic, tensor, particular } = problem.regions[side.region];
    const rule = ruleOn(problem, solver.matrix.operator.space, side);
    const values = rule.positions.map((position) => quadraticAt(quadratic, position));
    const normals = rule.normals.map((normal) => scale(normal, side.isFront ? -1 : 1));
    const onTrace = momentsOf(rule, (point) => dot(normals[point], transform(tensor, values[point].gradient)));
    const inflows = pass.inflows.get(side)!;
    const ofQuadratic =
      integrate(rule, (point) => values[point].value * dot(normals[point], subtract(rule.positions[point], quadratic.center))) /
      (dimension + 2);
    const levels = range(LEVELS).map(
      (level) =>
        innerProduct(onTrace, centredTrace(pass, side, level, rule.basis[0])) -
        integrate(rule, (point) => values[point].value * inflows[level][point]) -
        particular.volumeSource * ofQuadratic,
    );
    return {
      side,
      levels,
      onTrace,
      polynomial: project(
        rule,
        values.map(({ value }) => -value),
      ),
    };
  });
  const known = sumOf(regions, (region) => {
    const { volume, quadratic, particular, source } = problem.regions[region];
    return (
      volume * referenceLevel(pass.field.regions[region]) -
      (source?.ofQuadratic ?? 0) -
      sumOf(particular.pointSources, ({ at, value }) => value * quadraticAt(quadratic, at).value)
    );
  });
  return {
    levels: range(LEVELS).map((level) => known + sumOf(terms, ({ levels }) => levels[level])),
    addTo(goal: Goal, weight: number): void {
      for (const { side, onTrace, polynomial } of terms) {
        goal.addTrace(side, onTrace, weight);
        const { type } = problem.laws[pass.field.cells[side.cell].face];
        if (type === 'fixed' || type === 'floating' || type === 'bonded') goal.addInflow(side, polynomial, weight);
      }
    },
  };
}

/**
 * On each level, the integral of a formula source times u less `zero`. With p a particular solution for that source, it is
 * that of the source times p, plus that of (p inflow - (u - zero) k dp/dn) over the surface.
 */
export function sourceWork(pass: Pass, region: number, zeros: readonly number[]): number[] {
  const { problem, solver, field } = pass;
  const { source, tensor } = problem.regions[region];
  const { at, ofSource } = source!.smooth!;
  const levels = zeros.map((zero) => ofSource + source!.total * (referenceLevel(field.regions[region]) - zero));
  for (const side of sidesIn(pass, [region])) {
    const rule = ruleOn(problem, solver.matrix.operator.space, side);
    const values = rule.positions.map((position) => at(position));
    const onTrace = momentsOf(
      rule,
      (point) => (side.isFront ? -1 : 1) * dot(rule.normals[point], transform(tensor, values[point].gradient)),
    );
    pass.inflows.get(side)!.forEach((inflow, level) => {
      levels[level] +=
        integrate(rule, (point) => values[point].value * inflow[point]) -
        innerProduct(onTrace, centredTrace(pass, side, level, rule.basis[0]));
    });
  }
  return levels;
}

/** The integral of the gradient is that of u n over the surface. */
function meanVector(pass: Pass, readout: Readout, regions: readonly number[], volume: number): Estimate {
  const { problem, solver, field } = pass;
  const map = mapTo(readout.vocabulary.vectors.at(-1)!, readout, regions[0]);
  const sides = sidesIn(pass, regions).map((side) => ({ side, rule: ruleOn(problem, solver.matrix.operator.space, side) }));
  const components = range(field.dimension).map((axis) => {
    // Round an axis the radial parts cancel.
    const row = field.isRevolved && axis === 0 ? ZERO : map[axis];
    const moments = sides.map(({ side, rule }) =>
      momentsOf(rule, (point) => ((side.isFront ? -1 : 1) * dot(row, rule.normals[point])) / volume),
    );
    const levels = range(LEVELS).map((level) =>
      sumOf(range(sides.length), (index) =>
        innerProduct(moments[index], centredTrace(pass, sides[index].side, level, sides[index].rule.basis[0])),
      ),
    );
    return integralEstimate<Goal>(problem, levels, (goal, weight) =>
      sides.forEach(({ side }, index) => goal.addTrace(side, moments[index], weight)),
    );
  });
  const worst = bestOf(components, ({ error }) => error);
  const rounding = vectorRounding(field, sides[0].side, problem.regions[regions[0]].thickness, map);
  return { ...worst, rounding, value: components.map(({ value }) => value) };
}

/** The gradient is harmonic, also with a uniform source, so its size is greatest on the surface. Where a source varies, the peak may lie inside. */
async function peakWithin(pass: Pass, readout: Readout, regions: readonly number[], digits: number): Promise<[Estimate, Estimate]> {
  const { field, problem } = pass;
  const candidates = [peakOver(pass, sidesIn(pass, regions), mapTo(readout.vocabulary.vectors.at(-1)!, readout, regions[0]))];
  for (const region of regions.filter((each) => problem.regions[each].source)) {
    const peak = await findPeak(pass, region, mapTo(readout.vocabulary.vectors.at(-1)!, readout, region), digits);
    const location = peak && locate(field, peak.position, problem.deviation, region);
    if (!location || location.isOnSharpFeature) continue;
    const { error, rounding, steering } = (await measureProbes(readout, [{ name: '', location }], digits, pass.threads)).at(-1)!;
    const size = { value: peak.value, error: Math.sqrt(field.dimension) * error + peak.slack, rounding, steering };
    const drift = problem.regions[region].size * Math.sqrt(Math.max(problem.study.tolerance, size.error / (peak.value || 1)));
    candidates.push([
      size,
      { value: toMetres(problem.scaling, peak.position).slice(0, field.dimension), error: drift * problem.scaling.unit },
    ]);
  }
  const [{ value }, place] = bestOf(candidates, ([size]) => size.value as number);
  const [culprit] = bestOf(candidates, ([size]) => (size.value as number) + size.error);
  return [{ ...culprit, value, error: (culprit.value as number) - (value as number) + culprit.error }, place];
}

async function greatestIn(
  pass: Pass,
  readout: Readout,
  regions: readonly number[],
  summits: ReadonlyMap<number, Summit>,
  digits: number,
): Promise<Estimate> {
  const candidates = [extremeOver(pass, sidesIn(pass, regions), 1).estimate];
  for (const region of regions.filter((each) => summits.has(each))) {
    const { position, slack, value } = summits.get(region)!;
    const location = locate(pass.field, position, pass.problem.deviation, region)!;
    const [level] = await measureProbes(readout, [{ name: '', location }], digits, pass.threads);
    candidates.push({
      value: level.value,
      error: level.error + slack * temperatureIn(pass.field, region, value).slope,
      sensitivity: level.sensitivity,
      steering: level.steering,
    });
  }
  const value = Math.max(...candidates.map((each) => each.value as number));
  const culprit = bestOf(candidates, (each) => (each.value as number) + each.error);
  return { ...culprit, value, error: (culprit.value as number) + culprit.error - value };
}

export async function measureBodies(
  pass: Pass,
  readout: Readout,
  summits: ReadonlyMap<number, Summit>,
  digits: number,
  warnings: string[],
): Promise<Measurement[]> {
  const { problem, field } = pass;
  const { vocabulary } = problem;
  const vector = vocabulary.vectors.at(-1)!;
  const measurements: Measurement[] = [];
  const byBody = groupBy(range(problem.regions.length), (region) => problem.regions[region].rank);
  for (const [rank, regions] of [...byBody].sort(([a], [b]) => (a === VOID ? 1 : b === VOID ? -1 : a - b))) {
    const name = rank === VOID ? 'background' : problem.model.bodies[rank].name;
    const add = (key: string, unit: string, kind: Measurement['kind'], estimate: Estimate): unknown =>
      measurements.push({ ...estimate, place: ['bodies', name, key], unit, kind });
    const sources = regions.flatMap((region) => problem.regions[region].particular.pointSources);
    const volume = sumOf(regions, (region) => problem.regions[region].volume);
    if (rank !== VOID && problem.study.type === 'steady-heat') {
      const { levels, addTo } = integralOver(pass, regions);
      add(
        'meanTemperature',
        'K',
        'level',
        problem.regions[regions[0]].kirchhoff
          ? await meanInBody(pass, regions, { levels, addTo })
          : integralEstimate<Goal>(
              problem,
              levels.map((value) => value / volume),
              (goal, weight) => addTo(goal, weight / volume),
            ),
      );
      if (sources.some(({ value }) => value > 0))
        warnings.push(`The temperature in ${quoted(name)} is infinite at a point source, so maxTemperature is left out.`);
      else add('maxTemperature', 'K', 'level', await greatestIn(pass, readout, regions, summits, digits));
    }
    const kind = vector.isFlux ? 'flux' : 'gradient';
    if (rank !== VOID) add(vocabulary.meanVector, vector.unit, kind, meanVector(pass, readout, regions, volume));
    const singular = sources[0]?.at ?? regions.map((region) => problem.infinitePeaks.get(region)).find(Boolean);
    for (const other of vocabulary.alsoInBodies ?? []) {
      const own = { ...readout, vocabulary: { ...vocabulary, vectors: [other.vector] } };
      if (rank !== VOID) add(other.mean, other.vector.unit, 'gradient', meanVector(pass, own, regions, volume));
      if (!singular) add(other.peak, other.vector.unit, 'gradient', (await peakWithin(pass, own, regions, digits))[0]);
    }
    if (singular) {
      const where = `${sources.length > 0 ? 'at the point source' : `on the ${field.dimension === 2 ? 'corner' : 'edge'} at`} ${placeInWords(problem.scaling, singular, field.dimension)}`;
      warnings.push(
        `The ${vector.label.toLowerCase()} in ${quoted(name)} is infinite ${where}, so ${vocabulary.peakVector} is left out.`,
      );
    } else {
      const [peak, place] = await peakWithin(pass, readout, regions, digits);
      add(vocabulary.peakVector, vector.unit, kind, peak);
      add('peakAt', 'm', 'place', place);
    }
  }
  return measurements;
}
