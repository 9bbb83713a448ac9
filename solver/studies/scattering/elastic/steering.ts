/**
 * Where to refine. The step from a coarser level to the finest has an energy, of which each higher coefficient has a share. Far from
 * the wall the error goes as that energy; near it, a cell's own error shows as well, and dies away within a few of its lengths.
 */
import type { Indicators } from '../../../boundary/adaptivity/indicators.ts';
import { sizeOf } from '../../../boundary/basis/patch.ts';
import { type Degrees, QUADRILATERAL } from '../../../boundary/basis/reference.ts';
import { axisOfEdge, traceBasis } from '../../../boundary/basis/trace-basis.ts';
import type { ContinuousSpace } from '../../../boundary/continuous-space.ts';
import type { Cell, CellMesh } from '../../../boundary/mesh/cell-mesh.ts';
import { toScaled } from '../../../boundary/mesh/first-mesh.ts';
import { FINEST, fluxOrders } from '../../../boundary/space.ts';
import { type ComplexVector, GIVEN } from '../../../boundary/waves/form.ts';
import { applyWaves, type WaveOperator } from '../../../boundary/waves/operator.ts';
import type { Vector } from '../../../model/model.ts';
import { bestOf, largestOf, range, sumOf } from '../../../numerics/arrays.ts';
import type { Threads } from '../../../numerics/threads.ts';
import { gapTo } from '../common/boundary.ts';
import type { Assessment } from '../common/estimates.ts';
import type { Spaces } from './spaces.ts';
import { pieceRadii } from './system.ts';
import type { ElasticProblem } from './walls.ts';

/** For each unknown above the coarsest level, the places that answer for it: 2 cell + axis. */
function placesOf({ mesh, motion, heat, firstTractions, levels }: Spaces): number[][] {
  const places = range(levels.length).map((): number[] => []);
  mesh.cells.forEach(({ patch: { shape }, degrees }, cell) => {
    const axesOf = (orders: Degrees, top: Degrees): number[] =>
      (shape === QUADRILATERAL ? [0, 1] : [0]).filter((axis) => orders[axis] > top[axis] - FINEST);
    const add = (unknown: number, axes: readonly number[]): void => {
      if (levels[unknown] > 0 && levels[unknown] !== GIVEN) places[unknown].push(...axes.map((axis) => 2 * cell + axis));
    };
    const addJumps = ({ cells }: ContinuousSpace, unknownOf: (coefficient: number) => number): void => {
      const { terms, degrees: top } = cells[cell];
      for (const { coefficient, index } of terms) {
        const each = traceBasis(shape, top).functions[index];
        if (each.kind === 'interior') add(unknownOf(coefficient), axesOf(each.orders, top));
        // An edge's degree is that of its lowest cell, so only such a cell can answer for it.
        if (each.kind === 'edge')
          add(
            unknownOf(coefficient),
            [axisOfEdge(shape, each.edge)].filter((axis) => each.order > top[axis] - FINEST),
          );
      }
    };
    const orders = firstTractions[cell] < 0 ? [] : fluxOrders(shape, degrees);
    for (const j of range(3)) {
      addJumps(motion, (coefficient) => 3 * coefficient + j);
      orders.forEach((own, index) => add(firstTractions[cell] + j * orders.length + index, axesOf(own, degrees)));
    }
    if (heat) addJumps(heat, (coefficient) => 3 * motion.count + coefficient);
  });
  return places;
}

/** For the coarsest and the middle level, each place's energy against that of the whole solution. Motion and heat count alike. */
export async function energiesOf(
  spaces: Spaces,
  operator: WaveOperator,
  solutions: readonly ComplexVector[],
  threads: Threads,
): Promise<Indicators> {
  const { motion, heat, mesh, levels } = spaces;
  const isHeat = (unknown: number): boolean => unknown >= 3 * motion.count && unknown < 3 * motion.count + (heat?.count ?? 0);
  const [places, finest] = [placesOf(spaces), solutions[FINEST]];
  const energies = [0, 1].map(() => new Float64Array(2 * mesh.cells.length));
  for (const part of heat ? [false, true] : [false]) {
    const steps = [solutions[0], solutions[1], undefined].map((from) =>
      finest.map((value, index) =>
        isHeat(index >> 1) === part && levels[index >> 1] !== GIVEN ? value - (from?.[index] ?? 0) : 0,
      ),
    );
    const images = await applyWaves(operator, steps, threads);
    const termAt = (step: number, unknown: number): [number, number] => {
      const [x, y, [re, im]] = [
        steps[step][2 * unknown],
        steps[step][2 * unknown + 1],
        images[step].subarray(2 * unknown, 2 * unknown + 2),
      ];
      return [x * re + y * im, x * im - y * re];
    };
    const whole = sumOf(range(levels.length), (unknown) => Math.hypot(...termAt(2, unknown)));
    for (const step of whole > 0 ? [0, 1] : []) {
      const sums = new Float64Array(4 * mesh.cells.length);
      places.forEach((own, unknown) => {
        const term = termAt(step, unknown);
        for (const place of levels[unknown] > step ? own : [])
          for (const side of [0, 1]) sums[2 * place + side] += term[side] / own.length;
      });
      energies[step] = energies[step].map((energy, place) => energy + Math.hypot(sums[2 * place], sums[2 * place + 1]) / whole);
    }
  }
  return { coarse: energies[0].map((energy, place) => Math.max(energy, energies[1][place])), middle: energies[1] };
}

/**
 * For each place, what the root of its energy does at a point. The polynomials of the cell below the point also pass on to it the
 * errors of the cells round that one.
 */
function nearnessTo({ cells }: CellMesh, radii: readonly number[], at: Vector): Float64Array {
  const gaps = cells.map(({ patch }) => gapTo(patch, at));
  const own = new Float64Array(2 * cells.length).map((_, place) => {
    const { patch, degrees } = cells[place >> 1];
    const { edgeLengths, area } = sizeOf(patch);
    const reach = 0.5 * (patch.shape === QUADRILATERAL ? edgeLengths[place & 1] : Math.max(...edgeLengths));
    return Math.sqrt(radii[place >> 1] ** 3 / (area * reach)) * (reach / (reach + gaps[place >> 1])) ** (degrees[place & 1] + 2);
  });
  const below = bestOf(range(cells.length), (cell) => -gaps[cell]);
  const isBeside = ({ vertices }: Cell): boolean => vertices.some((vertex) => cells[below].vertices.includes(vertex));
  return own.map((nearness, place) => (isBeside(cells[place >> 1]) ? Math.max(nearness, own[2 * below]) : nearness));
}

/** Each output that misses its tolerance shares its excess out among the places. */
export function indicatorsOf(
  { study, scaling }: ElasticProblem,
  { mesh }: Spaces,
  energies: Indicators,
  { measurements }: Assessment,
): Indicators {
  const radii = pieceRadii(mesh);
  const excessOf = (probe?: string): number =>
    largestOf(measurements, ({ place, error, allowed }) =>
      (place[0] === 'probes' ? place[1] : undefined) === probe ? error / allowed : 0,
    );
  const goals = [
    { excess: excessOf(), at: undefined },
    ...study.probes.map(({ name, at }) => ({ excess: excessOf(name), at: toScaled(scaling, at) })),
  ];
  const total = [0, 1].map(() => new Float64Array(2 * mesh.cells.length));
  for (const { excess, at } of goals.filter((goal) => goal.excess > 0.7)) {
    const nearness = at ? nearnessTo(mesh, radii, at) : new Float64Array(2 * mesh.cells.length);
    const shares = [energies.coarse, energies.middle].map((own) =>
      own.map((energy, place) => energy + Math.sqrt(energy) * nearness[place]),
    );
    const weight = excess / (sumOf(shares[0], Number) || 1);
    shares.forEach((own, step) => own.forEach((share, place) => (total[step][place] += weight * share)));
  }
  return { coarse: total[0], middle: total[1] };
}
