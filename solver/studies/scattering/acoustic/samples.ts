/** A solution at the Gauss points inside each cell: its densities, and the field that all of them make there. */
import { raised } from '../../../boundary/basis/reference.ts';
import type { ComplexVector, Layers, Term } from '../../../boundary/waves/form.ts';
import { potentialsOn } from '../../../boundary/waves/potentials.ts';
import type { Complex } from '../../../model/results.ts';
import { accumulate, range } from '../../../numerics/arrays.ts';
import { complex, complexOf, stretched, sum } from '../../../numerics/complex.ts';
import type { Threads } from '../../../numerics/threads.ts';
import { scale } from '../../../numerics/vector.ts';
import { levelPickers } from '../common/boundary.ts';
import { type Equations, panelsByDomain } from './equations.ts';
import { curlTerms, densitiesOf, GRADIENT, kernelsOf, mirrorOf, SLOPE, slopeTerms, VALUE, VALUE_TERMS } from './operators.ts';
import { incidentAlong, isDriving, type Posed } from './posing.ts';
import { type Panel, sideOf } from './spaces.ts';
import { type CellPoints, complexTable, entryAt, inDegrees, mapped, pointsOn, type Table, tableOf, times } from './tables.ts';

/** Polynomials, with a complex column for each level. The flux is per unit of reference area. */
export interface Densities {
  readonly flux: Table;
  readonly jump: Table;
  /** The regulariser's f, as a jump. */
  readonly regulariser?: Table;
}

export interface Samples {
  readonly panel: Panel;
  readonly points: CellPoints;
  /** In the degrees of `points`. */
  readonly densities: Densities;
  /** The rest have a row for each point, and a complex column for each level. */
  readonly jump: Table;
  readonly flux: Table;
  /** The means of both sides, of the total field and of its derivative along the cell's normal. */
  readonly value: Table;
  readonly slope: Table;
}

function densitiesOn({ forms }: Equations, solutions: readonly ComplexVector[], place: number): Densities {
  const { wavePanel, trial, regularisers } = forms[place];
  const { unknowns, patch, degrees } = wavePanel;
  const shares = complexTable(unknowns.length, solutions.length, (row, level) =>
    complex(solutions[level][2 * unknowns[row]], solutions[level][2 * unknowns[row] + 1]),
  );
  const nothing = inDegrees(patch.shape, tableOf(1, shares.columns), [0, 0], degrees);
  const [jump, flux, imaginary] = [trial.jump, trial.flux, trial.imaginaryFlux].map((table) =>
    table ? times(table, shares) : nothing,
  );
  return {
    jump,
    flux: mapped(flux, (_, at) => flux.values[at] + (at & 1 ? imaginary.values[at - 1] : -imaginary.values[at + 1])),
    regulariser: regularisers && times(regularisers, shares),
  };
}

/** The indirect form on soft walls, and soft screens, need only values; a power needs the flux. */
function needsSlopes({ isDirect }: Posed, panel: Panel): boolean {
  return panel.law.type === 'pressure' ? sideOf(panel) !== 0 && (isDirect || isDriving(panel.law)) : panel.stance !== 'flush';
}

/** The densities alone, with a field of zero. */
export function samplesOf({ surroundings }: Posed, equations: Equations, solutions: readonly ComplexVector[]): Samples[] {
  return equations.space.panels.map((panel, place) => {
    const { patch, degrees } = equations.space.mesh.cells[panel.cell];
    // The residual of degree p is fitted with two degrees more, and on a curve with three.
    const points = pointsOn(patch, raised(patch.shape, degrees, 5 - surroundings.dimension), 0);
    const own = densitiesOn(equations, solutions, place);
    const widened = (table: Table): Table => inDegrees(patch.shape, table, panel.degrees, points.degrees);
    const densities = {
      jump: widened(own.jump),
      flux: widened(own.flux),
      regulariser: own.regulariser && widened(own.regulariser),
    };
    const fluxes = points.valuesOf(densities.flux);
    const flux = mapped(fluxes, (point, at) => fluxes.values[at] / points.jacobians[point]);
    const nothing = tableOf(flux.rows, flux.columns);
    return { panel, points, densities, jump: points.valuesOf(densities.jump), flux, value: nothing, slope: nothing };
  });
}

function withPotentials(
  posed: Posed,
  samples: Samples,
  outputAt: (point: number, level: number, output: number) => Complex,
): Samples {
  const { panel, points, jump } = samples;
  const normals = points.areas.map((area, point) => scale(area, 1 / points.jacobians[point]));
  const incident = normals.map((normal, point) => incidentAlong(posed, panel.domain.region, points.positions[point], normal));
  const slopeAt = (point: number, level: number): Complex =>
    normals[point].reduce(
      (total, part, axis) => sum(total, stretched(outputAt(point, level, GRADIENT + axis), part)),
      sum(incident[point][1], outputAt(point, level, SLOPE)),
    );
  return {
    ...samples,
    value: complexTable(jump.rows, jump.columns / 2, (point, level) => sum(incident[point][0], outputAt(point, level, VALUE))),
    slope: complexTable(jump.rows, jump.columns / 2, slopeAt),
  };
}

const OUTPUTS = GRADIENT + 3;

/** The same samples with their field. That costs about as much as assembling. */
export async function withFields(
  posed: Posed,
  { space, forms }: Equations,
  bare: readonly Samples[],
  accuracy: number,
  threads: Threads,
): Promise<Samples[]> {
  const { surroundings } = posed;
  const [all, count] = [[] as Samples[], space.solved.length];
  for (const places of panelsByDomain(space)) {
    const hasSlopes = places.some((place) => needsSlopes(posed, space.panels[place]));
    const panels = places.map((place) => {
      const [{ wavePanel }, { points, densities }] = [forms[place], bare[place]];
      const { patch, degrees } = wavePanel;
      const [flux, jump] = [densities.flux, densities.jump].map((table) => inDegrees(patch.shape, table, points.degrees, degrees));
      return {
        ...wavePanel,
        unknowns: range(2 * count),
        densities: densitiesOf({ flux, jump }, hasSlopes ? pointsOn(patch, degrees) : undefined),
      };
    });
    const isUsed = (density: number): boolean => panels.some(({ densities }) => densities[density]);
    const sites = places.flatMap((place, panel) => bare[place].points.places.map((at) => ({ panel, at })));
    const found = range(count).map(() => new Float64Array(2 * OUTPUTS * sites.length));
    const add = async (listed: readonly Term[], side: 0 | 1): Promise<void> => {
      const terms = listed.filter(({ trial }) => isUsed(trial));
      const layers: Layers = { kernels: kernelsOf(surroundings), terms, panels, mirror: mirrorOf(surroundings), outputs: OUTPUTS };
      const potentials = terms.length > 0 ? await potentialsOn(layers, levelPickers(count), sites, side, accuracy, threads) : [];
      potentials.forEach((own, level) => accumulate(found[level], own));
    };
    await add([...VALUE_TERMS, ...(hasSlopes ? slopeTerms(surroundings) : [])], 0);
    if (hasSlopes) await add(curlTerms(surroundings), 1);
    let start = 0;
    for (const place of places) {
      all.push(
        withPotentials(posed, bare[place], (point, level, output) => complexOf(found[level], (start + point) * OUTPUTS + output)),
      );
      start += bare[place].jump.rows;
      await threads.breathe();
    }
  }
  return all;
}

/** The field that the layers make on one side of a cell, 1 for its front and -1 for its back, and its derivative away from the cell. */
export function limitsAt(samples: Samples, point: number, level: number, side: number): readonly [Complex, Complex] {
  const [value, slope, jump, flux] = [samples.value, samples.slope, samples.jump, samples.flux].map((table) =>
    entryAt(table, point, level),
  );
  return [sum(value, stretched(jump, side / 2)), sum(stretched(slope, side), stretched(flux, 0.5))];
}
