/**
 * The effective tensor on one grid. Entry (i, j) is the energy product of the solutions for two unit loads, whose error
 * is the product of theirs: iteration needs only half the digits that a mean stress would.
 */
import { forEachTraction, iterate, iterateComplex, takeResidual, type Load, type Outcome } from '../../../grid/elements/iterate.ts';
import { countOf } from '../../../grid/grid.ts';
import { fieldProduct, setField } from '../../../grid/vectors.ts';
import type { Vector } from '../../../model/model.ts';
import type { Run } from '../../../model/results.ts';
import { innerProduct, range, sharedZeros, sumOf } from '../../../numerics/arrays.ts';
import {
  congruent,
  identity,
  inverse,
  largestEntry,
  plus,
  scaled,
  submatrix,
  tabulated,
  times,
  transposed,
  withEigenvalues,
  type Rows,
} from '../../../numerics/small-matrix.ts';
import { dot, length } from '../../../numerics/vector.ts';
import { IN_PLANE, mandelTurn } from '../../common/stiffness.ts';
import { embedded, isElastic, type Physics } from '../posing/physics.ts';
import type { CellProblem } from '../posing/problem.ts';
import { meansUnder, type State } from '../results/outputs.ts';
import { GridField } from './grid-field.ts';
import type { SetUp } from './set-up.ts';

export interface GridSolution {
  readonly tensor: Rows;
  /** Of any entry, from ending the iteration. */
  readonly error: number;
  readonly iterations: number;
  readonly means: State;
  readonly field: GridField;
  /** Of the field, against its size. */
  readonly fieldError: number;
}

const MOST_STEPS = 4000;
/** Above this count of unknowns, earlier solutions are kept in single precision, unless contrast would magnify that. */
const MANY_UNKNOWNS = 2e6;

/** Under a uniform flux the energies are those of the Legendre transform in the first `size` strains. This undoes it. */
function fromComplementary(energies: Rows, size: number): number[][] {
  const stiffness = scaled(inverse(submatrix(energies, range(size))), -1);
  if (energies.length === size) return stiffness;
  const rest = range(energies.length).slice(size);
  const coupling = times(stiffness, submatrix(energies, range(size), rest));
  const own = plus(submatrix(energies, rest), times(submatrix(energies, rest, range(size)), coupling));
  return [
    ...stiffness.map((row, index) => [...row, ...coupling[index]]),
    ...transposed(coupling).map((row, index) => [...row, ...own[index]]),
  ];
}

/** Keeps only the strains that lie wholly within these directions. All others cost no energy. */
function confined(physics: Physics, tensor: Rows, directions: readonly Vector[], dimension: number): Rows {
  const all: readonly Vector[] = dimension === 2 ? [...directions, [0, 0, 1]] : directions;
  const spread = tabulated(3, 3, (row, column) => sumOf(all, (vector) => (vector[row] * vector[column]) / dot(vector, vector)));
  const within = withEigenvalues(spread, (value) => Number(value > 1e-9)).map((row) =>
    row.map((entry) => (Math.abs(entry) < 1e-14 ? 0 : entry)),
  );
  const plain = submatrix(within, range(dimension));
  const keeping = isElastic(physics)
    ? submatrix(mandelTurn(within), physics.size === 3 ? IN_PLANE : range(6))
    : physics.isComplex
      ? embedded(plain, identity(dimension, 0))
      : plain;
  return congruent(
    tabulated(tensor.length, tensor.length, (row, column) => keeping[row]?.[column] ?? Number(row === column)),
    tensor,
  );
}

class Loads {
  /** The order in which strains are loaded: those given as stresses come first. */
  readonly order: readonly number[];
  readonly stressed: number;
  iterations = 0;
  private readonly setUp: SetUp;
  private readonly physics: Physics;
  private readonly run: Run;

  constructor(setUp: SetUp, physics: Physics, run: Run) {
    const { parity, voxel } = setUp.system.elements;
    const canRelax = (index: number): boolean =>
      parity === 'cosine' && voxel.rises[index].some((axes) => length([axes[0], axes[1], axes[2] ?? 0]) > 0);
    const all = range(physics.strains.length);
    [this.setUp, this.physics, this.run] = [setUp, physics, run];
    this.order = [...all.filter(canRelax), ...all.filter((index) => !canRelax(index))];
    this.stressed = all.filter(canRelax).length;
  }

  /** From one factor for each strain. */
  of(factors: readonly number[]): Load {
    const isStress = (index: number): boolean => this.order.indexOf(index) < this.stressed;
    const strain = factors.map((factor, index) => (isStress(index) ? 0 : factor));
    if (this.stressed === 0) return { strain };
    const sign = (index: number): number => (this.physics.isComplex && 2 * index >= factors.length ? -1 : 1);
    return { strain, stress: factors.map((factor, index) => (isStress(index) ? sign(index) * factor : 0)) };
  }

  /** The energy of the error may be this share of the energy, or of `least`. */
  async solve(load: Load, share: number, least: number, stage: string): Promise<Outcome> {
    const { system, softest, isDoubtful } = this.setUp;
    const allowed = (energy: number): number => share * Math.max(energy, least, this.stressed > 0 ? 0 : 1e-3 * softest);
    const onStep = (step: number): void => this.run.progress({ stage: `${stage}, step ${step}` });
    const outcome = await (this.physics.isComplex ? iterateComplex : iterate)(system, load, {
      allowed,
      softest,
      isDoubtful,
      mostSteps: MOST_STEPS,
      onStep,
    });
    this.iterations = Math.max(this.iterations, outcome.steps);
    return outcome;
  }
}

/** `share` is the error that iteration may leave in the tensor, against its largest entry. */
export async function solveGrid(problem: CellProblem, setUp: SetUp, share: number, run: Run): Promise<GridSolution> {
  const { physics, study, geometry } = problem;
  const { system, partition, unit, directions } = setUp;
  const [{ solution, residual }, voxels, total] = [system.vectors, countOf(partition.counts), physics.strains.length];
  const loads = new Loads(setUp, physics, run);
  const { order, stressed } = loads;
  const stage = `Grid ${partition.counts.join(' x ')}`;
  const isSingle = voxels * solution.length > MANY_UNKNOWNS && setUp.softest > 1e-3;
  const workOf = ({ stress }: Load): number => {
    let work = 0;
    if (stress) forEachTraction(system, stress, (component, node, force) => (work += force * solution[component][node]));
    return work;
  };
  const units = order.map((index) => loads.of(range(total).map((other) => Number(other === index))));
  const [energies, solutions] = [identity(total, 0), [] as (Float32Array | Float64Array)[][]];
  const own = stressed > 0 ? 0.03 * share : share;
  let error = 0;
  for (const [column, load] of units.slice(0, physics.isComplex ? total / 2 : total).entries()) {
    for (const values of solution) values.fill(0);
    const largest = largestEntry(energies);
    const outcome = await loads.solve(load, physics.isComplex ? own * own : own, largest, `${stage}, load ${column + 1}`);
    const { stresses } = await takeResidual(system, load);
    solutions.push(
      solution.map(({ length }) => (isSingle ? new Float32Array(new SharedArrayBuffer(4 * length)) : sharedZeros(length))),
    );
    await setField(solutions[column], [[solution, 1]], system.threads);
    for (const row of physics.isComplex ? range(total) : range(column + 1)) {
      const left = physics.isComplex ? 0 : await fieldProduct(row === column ? solution : solutions[row], residual, system.threads);
      energies[row][column] = energies[column][row] =
        (innerProduct(units[row].strain, stresses) - workOf(units[row]) - left) / voxels;
    }
    error = Math.max(error, physics.isComplex ? Math.sqrt(outcome.error * largestEntry(energies)) : outcome.error);
  }
  if (physics.isComplex)
    for (const row of range(total / 2))
      for (const column of range(total / 2)) energies[total / 2 + row][total / 2 + column] = -energies[row][column];
  const sorted = stressed > 0 ? fromComplementary(energies, stressed) : energies;
  const signed = submatrix(
    sorted,
    range(total).map((index) => order.indexOf(index)),
  );
  const whole = signed.map((entries, row) =>
    entries.map((entry) => (physics.isComplex && 2 * row >= total ? -1 : 1) * entry * unit),
  );
  const tensor = directions ? confined(physics, whole, directions, geometry.lattice.dimension) : whole;
  const iterations = loads.iterations;

  const means = meansUnder(problem, tensor);
  const factors = range(total).map((index) =>
    order.indexOf(index) < stressed ? means.flux[index] / unit : (means.gradient[index] ?? 0),
  );
  await setField(
    solution,
    solutions.map((field, column) => [field, factors[order[column]]]),
    system.threads,
  );
  const load = loads.of(factors);
  const fieldShare = Math.max(share * share, 1e-24);
  if (study.load)
    await loads.solve(load, fieldShare, largestEntry(energies) * innerProduct(factors, factors), `${stage}, local fields`);
  const nodal = { partition, voxel: system.elements.voxel, nodes: system.nodes, values: solution, strain: load.strain };
  return {
    tensor,
    error:
      largestEntry(tensor) === 0
        ? 0
        : (error * (stressed > 0 ? total * largestEntry(sorted) ** 2 : 1) + 1e-14 * largestEntry(sorted)) * unit,
    iterations,
    means,
    field: new GridField(problem, nodal),
    fieldError: study.load || physics.isComplex ? 2 * share : 3 * Math.sqrt(share),
  };
}
