/** Between a space's coefficients and polynomials on one side of a cell. */
import { addTransposedProduct, entriesOf, matrixFrom, product, scaleRows, zeros } from '../numerics/matrix.ts';
import { withScratch } from '../numerics/wasm.ts';
import { combine, combineRows } from './basis/reference.ts';
import type { SurfaceRule } from './basis/surface-rule.ts';
import { traceBasis } from './basis/trace-basis.ts';
import type { LocalBlock } from './solving/unknowns.ts';
import type { Side, Space } from './space.ts';

const basisOf = (space: Space, { cell, degrees }: Side): Float64Array =>
  traceBasis(space.mesh.cells[cell].patch.shape, degrees).coefficients;

/** The trace in the cell's orthonormal basis, without the coefficients above a level. */
export function traceOn(space: Space, side: Side, values: Float64Array, level: number): Float64Array {
  const own: number[] = [];
  for (let place = 0; place < side.coefficients.length; place++) {
    const index = side.coefficients[place];
    own.push(index >= 0 && space.levels[index] <= level ? side.signs[place] * values[index] : 0);
  }
  return combine(basisOf(space, side), own);
}

/** The transpose of `traceOn`: adds moments against the orthonormal basis to the loads on the coefficients. */
export function addTraceLoads(space: Space, side: Side, moments: Float64Array, factor: number, loads: Float64Array): void {
  const shares = combineRows(basisOf(space, side), moments);
  side.coefficients.forEach((index, place) => index >= 0 && (loads[index] += factor * side.signs[place] * shares[place]));
}

/** The integral of a weight, given at the rule's points, times the square of the first side's trace less any second's. */
export function traceProducts(space: Space, sides: readonly Side[], rule: SurfaceRule, weights: readonly number[]): LocalBlock {
  const count = sides[0].coefficients.length;
  const terms = sides.flatMap(({ coefficients, signs }, order) =>
    [...coefficients].flatMap((coefficient, place) =>
      coefficient < 0 ? [] : { coefficient, place, sign: order === 0 ? signs[place] : -signs[place] },
    ),
  );
  const values = new Float64Array(terms.length ** 2);
  withScratch(() => {
    const [plain, weighted] = [0, 1].map(() =>
      product(matrixFrom(rule.basis, weights.length, count), matrixFrom(basisOf(space, sides[0]), count, count)),
    );
    scaleRows(weighted, (point) => weights[point] * rule.weights[point] * rule.jacobians[point]);
    const products = entriesOf(addTransposedProduct(zeros(count, count), plain, weighted));
    let entry = 0;
    for (const row of terms)
      for (const column of terms) values[entry++] = row.sign * column.sign * products[row.place * count + column.place];
  });
  return { coefficients: new Int32Array(terms.map(({ coefficient }) => coefficient)), values };
}

/** The coefficients of the trace on the ground, in the region that reaches it. Its Green's function needs them to be zero. */
export function coefficientsOnGround({ mesh, sides, layout }: Space): Set<number> {
  const found = new Set<number>();
  for (const { cell, region, degrees, coefficients } of mesh.ground ? sides.flat() : []) {
    if (layout.regions[region].ground === undefined || layout.regions[region].onlyConductors) continue;
    const { vertices, patch } = mesh.cells[cell];
    const isLow = (corner: number): boolean => mesh.ground!.vertices.has(vertices[corner % patch.shape]);
    traceBasis(patch.shape, degrees).functions.forEach((each, place) => {
      const isOn = each.kind === 'corner' ? isLow(each.corner) : each.kind === 'edge' && isLow(each.edge) && isLow(each.edge + 1);
      if (isOn && coefficients[place] >= 0) found.add(coefficients[place]);
    });
  }
  return found;
}
