/** Formulas may vary within a cell in ways that no level would see. So cells are halved until quadrature can follow them. */
import { sizeOf } from '../../../boundary/basis/patch.ts';
import { degreesFor, SEGMENT } from '../../../boundary/basis/reference.ts';
import { integrate, surfaceRuleOf } from '../../../boundary/basis/surface-rule.ts';
import type { Cell, CellMesh } from '../../../boundary/mesh/cell-mesh.ts';
import { halveWhile } from '../../../boundary/mesh/first-mesh.ts';
import { entryOf, largestOf, sumOf } from '../../../numerics/arrays.ts';
import type { Data, Law } from './laws.ts';

interface Survey {
  readonly integral: number;
  /** Between the rule that the loads use and one twice as fine. */
  readonly difference: number;
  readonly least: number;
  readonly most: number;
}

function surveyOf({ patch }: Cell, data: Data): Survey {
  const [coarse, fine] = (patch.shape === SEGMENT ? [14, 40] : [9, 18]).map((count) => {
    const rule = surfaceRuleOf(patch, [0, 0], degreesFor(patch.shape, count));
    const values = rule.positions.map(data.at);
    return { values, sum: integrate(rule, (point) => values[point]), size: integrate(rule, (point) => Math.abs(values[point])) };
  });
  return { integral: fine.size, difference: Math.abs(coarse.sum - fine.sum), least: Math.min(...fine.values), most: Math.max(...fine.values) };
}

/** Each of a law's formulas, and whether it is a level, of which only differences count. */
function formulasOf(law: Law): (readonly [Data, boolean])[] {
  const all: (readonly [Data | undefined, boolean])[] = [];
  if (law.type === 'fixed') all.push([law.value, true]);
  else if (law.type === 'film') all.push([law.coefficient, false], [law.ambient, true]);
  else if (law.type === 'contact') all.push([law.conductance, false]);
  else if (law.type !== 'floating') all.push([law.load, false]);
  return all.filter((each): each is [Data, boolean] => each[0] !== undefined && each[0].constant === undefined);
}

const MOST_ROUNDS = { 2: 40, 3: 6 };
const MOST_CELLS_ADDED = 2000;

/** Returns the refined mesh, and the relative error that is left in the integrals of the data. */
export function resolveData(first: CellMesh, laws: readonly Law[], accuracy: number): { readonly mesh: CellMesh; readonly error: number } {
  const formulas = new Map([...new Set(laws)].flatMap((law) => formulasOf(law).map(([data, isLevel]) => [data, { law, isLevel }] as const)));
  const surveys = new Map([...formulas.keys()].map((data) => [data, new WeakMap<Cell, Survey>()]));
  for (let mesh = first, round = 0; ; round++) {
    const rough = new Set<Cell>();
    const errors = [...formulas].map(([data, { law, isLevel }]) => {
      const cells = mesh.cells.filter(({ face }) => laws[face] === law);
      const own = cells.map((cell) => entryOf(surveys.get(data)!, cell, () => surveyOf(cell, data)));
      const spread = largestOf(own, ({ most }) => most, -Infinity) + largestOf(own, ({ least }) => -least, -Infinity);
      const size = sumOf(own, ({ integral }) => integral);
      const whole = (isLevel ? 0.1 * spread * sumOf(cells, ({ patch }) => sizeOf(patch).area) + 1e-6 * size : size) || 1;
      const error = sumOf(own, ({ difference }) => difference) / whole;
      const worst = largestOf(own, ({ difference }) => difference);
      if (error > accuracy) cells.forEach((cell, index) => own[index].difference > 0.1 * worst && rough.add(cell));
      return error;
    });
    if (rough.size === 0 || round === MOST_ROUNDS[mesh.dimension] || mesh.cells.length > first.cells.length + MOST_CELLS_ADDED) {
      return { mesh, error: largestOf(errors, (error) => error) };
    }
    mesh = halveWhile(mesh, 1, (cell) => rough.has(cell));
  }
}
