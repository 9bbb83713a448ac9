/** What a study reports of the model as a whole. */
import { combine } from '../../../boundary/basis/reference.ts';
import { partOf, PARTS } from '../../../boundary/fields/layer-field.ts';
import { FINEST, LEVELS } from '../../../boundary/space.ts';
import { spaceDimensionOf } from '../../../geometry/boundary-mesh.ts';
import type { Vector } from '../../../model/model.ts';
import { quoted } from '../../../model/places.ts';
import { largestOf, leastOf, range, sumOf } from '../../../numerics/arrays.ts';
import { length } from '../../../numerics/vector.ts';
import { integralError } from '../../common/boundary/measurement.ts';
import { perDepth } from '../../common/conduction-words.ts';
import { cornersOn, ruleOn, sourceIn, turnoverIn } from '../discretize.ts';
import { fieldOf, type SolvedCase } from '../field-of.ts';
import { cornerRange, touchingTerminal } from '../solve-cases.ts';
import { integralOver, sourceWork } from './bodies.ts';
import type { Flows } from './flows.ts';
import { matrixEstimate, type Measurement, type Pass } from './measurement.ts';

/** The true balance is zero, so whatever is left of it is the error of iteration and rounding. What flows to infinity counts too. */
function heatBalance({ problem, solver, main }: Pass, flows: Flows): Measurement {
  const far = solver.matrix.operator.space.constants[problem.regions.findIndex(({ unbounded }) => unbounded)];
  const fromInfinity = far === undefined ? 0 : -main.levels[FINEST].residual[far];
  const value = (flows.through(range(problem.laws.length)).value as number) + sumOf(problem.regions, sourceIn) + fromInfinity;
  return {
    value,
    error: 0,
    rounding: Math.abs(value),
    place: ['values', 'heatBalance'],
    unit: perDepth('W', spaceDimensionOf(problem.mesh)),
    kind: 'flow',
  };
}

/** In 2D a net charge has a field that falls too slowly, unless a held face takes the opposite charge. */
export function hasNetSource({ problem, main }: Pass): boolean {
  const gross =
    sumOf(main.loadCase.surfaceLoads, Math.abs) +
    sumOf(main.loadCase.floatingLoads.values(), Math.abs) +
    sumOf(problem.regions, (region) => Math.abs(sourceIn(region)) + 2 * turnoverIn(region));
  const doubt = sumOf(problem.regions, ({ source }) => source?.errors.total ?? 0);
  const isOpen =
    spaceDimensionOf(problem.mesh) === 2 && !problem.isBackgroundHeld && problem.regions.some(({ unbounded }) => unbounded);
  return isOpen && Math.abs(main.loadCase.netSource) > 1e-9 * gross + doubt;
}

/** The energy is half the sum of each charge times its potential, measured from that far away; the power is that sum for currents. */
function workOf(pass: Pass): Measurement[] {
  const { problem, solver, main } = pass;
  const { key, unit, share } = problem.vocabulary.work!;
  const { space } = solver.matrix.operator;
  const isInfinite = problem.regions.some(
    ({ particular }) => particular.pointSources.length > 0 || length(particular.gradient) > 0,
  );
  if (isInfinite || problem.jumps.length > 0 || hasNetSource(pass)) return [];
  const far = space.constants[problem.regions.findIndex(({ unbounded }) => unbounded)];
  const [least, most] = cornerRange(space, main.levels[FINEST].coefficients);
  const charged = range(problem.regions.length).filter((region) => problem.regions[region].particular.volumeSource !== 0);
  const integrals = charged.map((region) => ({ ...problem.regions[region], ...integralOver(pass, [region]) }));
  const constants = new Set(space.constants);
  const zeros = main.levels.map(({ coefficients }) => coefficients[far] ?? least);
  const works = problem.regions.flatMap(({ source }, region) => (source ? [sourceWork(pass, region, zeros)] : []));
  const levels = main.levels.map(({ coefficients, residual }, level) => {
    const zero = zeros[level];
    let sum =
      sumOf(works, (work) => work[level]) +
      sumOf(integrals, ({ particular, levels: values, volume }) => particular.volumeSource * (values[level] - zero * volume));
    for (let index = space.fluxCount; index < space.count; index++) {
      const charge = main.loadCase.surfaceLoads[index] + (main.loadCase.floatingLoads.get(index) ?? 0) - residual[index];
      if (!constants.has(index)) sum += charge * (coefficients[index] - zero * space.isCorner[index]);
    }
    return share * sum;
  });
  const estimate = { value: levels[FINEST], ...integralError(problem, [levels]) };
  // Conductors differ by many orders, and may drop microvolts at a high level: a power that is not zero is held against itself.
  const best = largestOf(problem.regions, ({ conductivity }) => conductivity);
  const leastScale = problem.study.type === 'electrostatics' || problem.isStill ? best * (1e-4 * Math.max(-least, most)) ** 2 : 0;
  return [
    {
      ...estimate,
      steering: { cases: [main] },
      place: ['values', key],
      unit: perDepth(unit, spaceDimensionOf(space.mesh)),
      kind: 'own',
      leastScale,
    },
  ];
}

function terminalMatrix({ problem, solver, terminals }: Pass): Measurement {
  const { key, unit } = problem.vocabulary.matrix!;
  const { space } = solver.matrix.operator;
  const entries = problem.terminals.map((faces) => {
    const corners = cornersOn(space, faces);
    return terminals.map(({ levels }) => levels.map(({ residual }) => -sumOf(corners, (corner) => residual[corner])));
  });
  const leastScale =
    1e-6 *
    (problem.study.type === 'electrostatics'
      ? problem.regions[0].conductivity
      : leastOf(problem.regions, ({ conductivity }) => conductivity));
  return {
    ...matrixEstimate(problem, entries, terminals),
    place: ['values', key],
    unit: perDepth(unit, spaceDimensionOf(space.mesh)),
    kind: 'own',
    leastScale,
  };
}

/** Far away the layers look like a dipole whose moment is the integral of (position flux - normal jump). */
function dipoleOf({ problem, solver }: Pass, solved: SolvedCase): number[][] {
  const { space } = solver.matrix.operator;
  const dimension = spaceDimensionOf(space.mesh);
  const moments = range(space.mesh.dimension).map(() => range(LEVELS).map(() => 0));
  const lengthAt = ([x]: Vector): number => (space.mesh.isRevolved ? 2 * Math.PI * x : 1);
  const factor = problem.scaling.unit ** dimension / (2 * (dimension - 1) * Math.PI);
  for (const side of fieldOf(problem, solver.matrix, solved).field.sides.filter(
    ({ region }) => problem.regions[region].unbounded,
  )) {
    const { basis, weights, positions, normals, jacobians } = ruleOn(problem, space, side);
    for (const level of range(LEVELS)) {
      const [flux, jump] = [PARTS.flux, PARTS.jump].map((part) => combine(basis, partOf(side, level, part)));
      moments.forEach((levels, axis) => {
        levels[level] +=
          factor *
          sumOf(
            range(weights.length),
            (point) =>
              weights[point] *
              (positions[point][axis] * lengthAt(positions[point]) * flux[point] -
                normals[point][axis] * jacobians[point] * jump[point]),
          );
      });
    }
  }
  return moments;
}

/** Of a body of revolution only the entry along the axis is known. */
function dipoleTensor(pass: Pass): Measurement {
  const [dimension, { isRevolved }] = [spaceDimensionOf(pass.problem.mesh), pass.problem.mesh];
  const columns = pass.dipoles.map((solved) => dipoleOf(pass, solved));
  const entries = (isRevolved ? [1] : range(dimension)).map((row) => columns.map((column) => column[row]));
  const leastScale = 1e-4 * (pass.problem.scaling.unit / 4) ** dimension;
  return {
    ...matrixEstimate(pass.problem, entries, pass.dipoles),
    ...(isRevolved && { value: entries[0][0][FINEST] }),
    place: ['values', isRevolved ? 'axialDipole' : 'dipoleTensor'],
    unit: `m^${dimension}`,
    kind: 'own',
    leastScale,
  };
}

export function measureValues(pass: Pass, flows: Flows, warnings: string[]): Measurement[] {
  const { problem } = pass;
  const { study, vocabulary } = problem;
  const touching = touchingTerminal(problem);
  if (touching >= 0) {
    warnings.push(
      `The terminal ${quoted(study.terminals[touching])} touches another conductor, so its ${vocabulary.matrix!.words} is infinite and the matrix is left out. Leave a gap between them.`,
    );
  }
  if (hasNetSource(pass)) {
    warnings.push(
      `In 2D a net source makes the ${vocabulary.level.key} grow without limit, as the logarithm of the distance. Its level is set so that this term is zero at 1 m.`,
    );
  }
  if (study.farValue !== undefined && !study.ground && spaceDimensionOf(problem.mesh) === 2 && problem.isBackgroundHeld) {
    warnings.push(
      'In 2D a background with a fixed value or convection on a face finds its own far value, so farValue has no effect.',
    );
  }
  return [
    ...(study.type === 'steady-heat' ? [heatBalance(pass, flows)] : workOf(pass)),
    ...(pass.terminals.length > 0 ? [terminalMatrix(pass)] : []),
    ...(pass.dipoles.length > 0 ? [dipoleTensor(pass)] : []),
  ];
}
