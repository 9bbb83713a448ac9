/**
 * Refinement in size and degree. The estimator of the two coarser levels says where their errors come from. A far field's error
 * goes as the square of the residual, and that of a probe close to a cell as the residual itself.
 */
import { refine } from '../../../boundary/adaptivity/refinement.ts';
import { sizeOf } from '../../../boundary/basis/patch.ts';
import { degreesFor } from '../../../boundary/basis/reference.ts';
import type { CellMesh } from '../../../boundary/mesh/cell-mesh.ts';
import { toScaled } from '../../../boundary/mesh/first-mesh.ts';
import { accumulate, bestOf, groupBy, largestOf, leastOf, range, sumOf } from '../../../numerics/arrays.ts';
import { gapTo } from '../common/boundary.ts';
import type { Assessment, Measurement } from '../common/estimates.ts';
import type { Posed } from './posing.ts';
import { entryAt } from './tables.ts';
import { PARTS, partsOf, type WallField } from './wall-field.ts';

/** A pass aims this much below the tolerance. */
const MARGIN = { 2: 3, 3: 2 };
const MOST_PROBES = 50;

const excessOf = ({ error, allowed }: Measurement): number => error / allowed;

/** For each cell, the size of the difference between the traces of a level and of the finest. */
function traceSteps(fields: readonly WallField[], level: number): Float64Array {
  const steps = new Float64Array(fields[0].cells.length);
  fields[level].sides.forEach((side, place) => {
    const [own, finest] = [partsOf(side), partsOf(fields.at(-1)!.sides[place])];
    const changes = range(own.rows).map((row) => [entryAt(own, row, PARTS.trace), entryAt(finest, row, PARTS.trace)]);
    steps[side.cell] += Math.sqrt(sumOf(changes, ([a, b]) => (a.re - b.re) ** 2 + (a.im - b.im) ** 2));
  });
  return steps;
}

/** How much of a cell's residual shows at a point: the rest is lost to its orthogonality. */
function closenessTo(posed: Posed, { cells }: CellMesh, name: string): number[] {
  const position = toScaled(posed.scaling, posed.problem.study.probes.find((probe) => probe.name === name)!.at);
  return cells.map(({ patch, degrees }) => {
    const [{ radius, width }, gap] = [sizeOf(patch), gapTo(patch, position)];
    return (radius / (radius + 2 * gap)) ** (Math.max(...degrees) + 1) * ((width + 1e-3 * gap) / (width + gap));
  });
}

/** The least distance of a probe from a cell, in radii of that cell. */
export function probeClearance({ problem, scaling }: Posed, { cells }: CellMesh): number {
  return leastOf(problem.study.probes, ({ at }) => {
    const position = toScaled(scaling, at);
    return leastOf(cells, ({ patch }) => gapTo(patch, position) / sizeOf(patch).radius);
  });
}

/** On a surface, halving a cell of high degree gains far more than one pass asks for. So its parts give back a degree or two. */
function withFewerDegrees(mesh: CellMesh, gain: number): CellMesh {
  const cells = mesh.cells.map((cell) => {
    const { lineage, patch, isFreshlyHalved } = cell;
    if (mesh.dimension === 2 || !isFreshlyHalved) return cell;
    const [alongU, alongV] = cell.degrees.map((degree, axis) => {
      const [from, to] = [lineage!.corners[0], lineage!.corners.at(axis === 0 ? 1 : -1)!];
      const isHalved = Math.abs(Math.max(Math.abs(to[0] - from[0]), Math.abs(to[1] - from[1])) - 0.5) < 1e-9;
      return isHalved ? degree - Number(degree >= 4) - Number(degree >= 6 && gain < 100) : degree;
    });
    return { ...cell, degrees: degreesFor(patch.shape, alongU, alongV) };
  });
  return { ...mesh, cells };
}

/** `squares` are the squared indicators of each level. */
export function steer(
  posed: Posed,
  mesh: CellMesh,
  squares: readonly Float64Array[],
  fields: readonly WallField[],
  last: Assessment,
): CellMesh {
  const { dimension, cells } = mesh;
  const totals = squares.slice(0, 2).map(() => new Float64Array(2 * cells.length));
  const add = (shares: readonly Float64Array[], weight: number): void => {
    const whole = sumOf(shares[1], Number);
    if (whole > 0) shares.forEach((own, level) => accumulate(totals[level], own, weight / whole));
  };
  const isProbe = ({ place }: Measurement): boolean => place[0] === 'probes';
  add(
    squares.slice(0, 2),
    largestOf(last.measurements, (each) => (isProbe(each) ? 0 : excessOf(each))),
  );
  const probes = [...groupBy(last.measurements.filter(isProbe), ({ place }) => place[1]).values()]
    .map((own) => bestOf(own, excessOf))
    .filter((each) => excessOf(each) > 1)
    .sort((a, b) => excessOf(b) - excessOf(a))
    .slice(0, MOST_PROBES);
  const steps = probes.length > 0 ? [0, 1].map((level) => traceSteps(fields, level)) : [];
  const area = sumOf(cells, ({ patch }) => sizeOf(patch).area);
  for (const probe of probes) {
    const closeness = closenessTo(posed, mesh, probe.place[1]);
    const energy = (probe.allowed / posed.problem.study.tolerance) * posed.kappa * area;
    const shares = steps.map((ofTrace, level) =>
      squares[level].map((square, place) => {
        const [cell, { patch }] = [place >> 1, cells[place >> 1]];
        const residual = Math.sqrt(square / sizeOf(patch).radius ** (dimension - 2));
        return square / energy + closeness[cell] * (residual + (place & 1 && patch.shape < 4 ? 0 : ofTrace[cell]));
      }),
    );
    add(shares, excessOf(probe) / Math.sqrt(probes.length));
  }
  const gain = MARGIN[dimension] * last.excess;
  return withFewerDegrees(refine(mesh, { coarse: totals[0], middle: totals[1] }, gain), gain);
}
