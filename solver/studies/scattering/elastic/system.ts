/**
 * The Galerkin system, in its direct form: the incident field plus the layers of the wall's own values must vanish in each cavity,
 * and must have the given mean traction on each crack and the given displacement on each held sheet.
 *
 * Asking only that its traction vanish would fail at each natural frequency of the solid that could fill the cavity. So, after Burton
 * and Miller, it is the traction less i b times the displacement that vanishes, which would damp any such vibration. Below the first
 * of them a spring takes the damper's place. That holds the rigid motions, and leaves the small radiated part of the matrix as it is.
 * On a held wall the displacement vanishes, but for a slight damper on a bubble in each cell.
 */
import { type Patch, positionAt, sizeOf } from '../../../boundary/basis/patch.ts';
import { cellRule, type Degrees, project, raised, TRIANGLE } from '../../../boundary/basis/reference.ts';
import { interpolateGiven } from '../../../boundary/continuous-space.ts';
import type { CellMesh } from '../../../boundary/mesh/cell-mesh.ts';
import { toMetres } from '../../../boundary/mesh/first-mesh.ts';
import type { ComplexVector, LocalBlock, WavePanel, WaveSystem } from '../../../boundary/waves/form.ts';
import { loadsOf } from '../../../boundary/waves/loads.ts';
import type { Vector } from '../../../model/model.ts';
import type { Complex } from '../../../model/results.ts';
import { groupBy, innerProduct, range } from '../../../numerics/arrays.ts';
import { complex, modulus, NOUGHT, ONE, product, quotient, stretched, sum } from '../../../numerics/complex.ts';
import { DisjointSets } from '../../../numerics/disjoint-sets.ts';
import { boxDiagonal, boxOf, length, scale } from '../../../numerics/vector.ts';
import { incidentField } from '../common/incident.ts';
import { CellDensities, type Functions } from './densities.ts';
import { sourcePoints } from './first-cells.ts';
import { componentsOf, HEAT, kernelsOf } from './solid.ts';
import { type CellFunctions, coarseOf, functionsOn, type Spaces } from './spaces.ts';
import { DENSITY, fluxFactor, formTerms, isFlux } from './terms.ts';
import { type ElasticProblem, fluxesOn } from './walls.ts';

export interface ElasticSystem extends WaveSystem {
  readonly spaces: Spaces;
  readonly functions: readonly CellFunctions[];
  /** The number of a density on the side of the tests, and the factor that the tests' flux of a component carries. */
  testDensity(density: number): number;
  testFactor(j: number): Complex;
}

/** No body of a radius R on springs of 1 / R vibrates where ks R is below this. */
const STILL_BELOW = 0.3;
/** Of the damper on a held wall. It is weak, as its bubbles cost the outputs some of their higher order. */
const BUBBLE_STRENGTH = 0.1;

/** For each cell, half the diagonal of the connected piece of surface that it is part of. */
export function pieceRadii({ cells, vertexCount }: CellMesh): number[] {
  const pieces = new DisjointSets(vertexCount);
  for (const { vertices } of cells) for (const vertex of vertices) pieces.join(vertex, vertices[0]);
  const groups = groupBy(cells, ({ vertices }) => pieces.find(vertices[0]));
  const radii = new Map(
    [...groups].map(([root, own]) => [
      root,
      boxDiagonal(boxOf(own.flatMap(({ patch }) => [sizeOf(patch).box.min, sizeOf(patch).box.max]))) / 2,
    ]),
  );
  return cells.map(({ vertices }) => radii.get(pieces.find(vertices[0]))!);
}

/** Of norm 1. */
function bubbleOn({ shape }: Patch, degrees: Degrees): Float64Array {
  const rule = cellRule(shape, degrees, raised(shape, degrees, 1));
  const bubble = project(
    rule,
    rule.points.map(([u, v]) => u * v * (shape === TRIANGLE ? 1 - u - v : (1 - u) * (1 - v))),
  );
  const norm = Math.hypot(...bubble);
  return bubble.map((part) => part / norm);
}

/** The factor times the integral of each test against each trial. */
function massBlock(unknowns: readonly number[], tests: Functions, trials: Functions, factor: Complex): LocalBlock[] {
  if (tests.rows.length * trials.rows.length === 0) return [];
  const [rows, columns] = [tests, trials].map(({ first, rows: own }) => unknowns.slice(first, first + own.length));
  const products = tests.rows.flatMap((test) => trials.rows.map((trial) => innerProduct(test, trial)));
  return [
    {
      rows,
      columns,
      values: new Float64Array(2 * products.length).map((_, index) => products[index >> 1] * (index & 1 ? factor.im : factor.re)),
    },
  ];
}

export function elasticSystem(problem: ElasticProblem, spaces: Spaces): ElasticSystem {
  const [{ laws, solid }, { mesh }] = [problem, spaces];
  const [radii, wavenumber] = [pieceRadii(mesh), modulus(solid.shearWavenumber)];
  const cavities = range(mesh.cells.length).filter((cell) => laws[mesh.cells[cell].face].side !== 0);
  const isSymmetric = cavities.length === 0;
  const isDamped = cavities.some((cell) => wavenumber * radii[cell] > STILL_BELOW);
  const hasBubbles = isDamped && laws.some(({ side, isHeld }) => isHeld && side !== 0);
  const testDensity = (density: number): number =>
    !isSymmetric && (hasBubbles || isFlux(density)) ? DENSITY.count + density : density;
  const testFactor = (j: number): Complex => (isSymmetric || (isDamped && j !== HEAT) ? fluxFactor(j) : complex(-1));
  const functions = mesh.cells.map((_, cell) => functionsOn(problem, spaces, cell));
  const locals: LocalBlock[] = [];
  const panels = mesh.cells.map(({ patch, vertices, face, home }, cell): WavePanel => {
    const [{ degrees, unknowns, jumps, fluxes }, { side, isHeld }] = [functions[cell], laws[face]];
    const maker = new CellDensities(patch, degrees);
    const trials = maker.of(jumps, fluxes);
    if (isSymmetric) return { patch, vertices, degrees, unknowns, home, densities: trials };
    const isSolved = (j: number): boolean => isHeld && j !== HEAT;
    const testFluxes = jumps.map(({ first, rows }, j): Functions => {
      if (isSolved(j) || side === 0) return isSolved(j) ? fluxes[j] : { first, rows: [] };
      const stiffness = side * Math.max(wavenumber, 1 / radii[cell]);
      return { first, rows: rows.map((row) => maker.timesJacobian(row).map((part) => stiffness * part)) };
    });
    let testJumps = jumps;
    if (hasBubbles && isHeld && side !== 0) {
      const [bubble, { width, area }] = [bubbleOn(patch, degrees), sizeOf(patch)];
      const compliance = (side * BUBBLE_STRENGTH * Math.min(width, 1 / wavenumber)) / area;
      const rows = fluxes[0].rows.map((row) => bubble.map((part) => part * compliance * innerProduct(row, bubble)));
      testJumps = jumps.map((own, j) => (isSolved(j) ? { first: fluxes[j].first, rows } : own));
    }
    for (const j of side === 0 ? [] : range(jumps.length)) {
      locals.push(...massBlock(unknowns, testFluxes[j], jumps[j], stretched(testFactor(j), side / 2)));
      locals.push(...massBlock(unknowns, testJumps[j], fluxes[j], stretched(fluxFactor(j), -side / 2)));
    }
    const tests = maker.of(hasBubbles ? testJumps : [], testFluxes);
    return {
      patch,
      vertices,
      degrees,
      unknowns,
      home,
      densities: [...trials, ...tests.slice(0, hasBubbles ? undefined : DENSITY.flux(HEAT) + 1)],
    };
  });
  const terms = formTerms(solid).map((term) => {
    const j = term.test - DENSITY.flux(0);
    const factor = isFlux(term.test) ? quotient(testFactor(j), fluxFactor(j)) : ONE;
    return { ...term, test: testDensity(term.test), coefficient: product(factor, term.coefficient) };
  });
  const present = new Set(panels.flatMap(({ densities }) => range(densities.length).filter((density) => densities[density])));
  const region = {
    kernels: kernelsOf(solid),
    terms: terms.filter(({ test, trial }) => present.has(test) && present.has(trial)),
    panels,
  };
  const { levels } = spaces;
  return {
    dimension: 3,
    size: levels.length,
    regions: [region],
    locals,
    isSymmetric,
    levels,
    coarse: coarseOf(spaces),
    spaces,
    functions,
    testDensity,
    testFactor,
  };
}

/** The values of the unknowns that are data. */
export function givenValues({ laws }: ElasticProblem, { mesh, motion, firstLoad, levels }: Spaces): ComplexVector {
  const values = new Float64Array(2 * levels.length);
  if (firstLoad < levels.length) values.set([1, 0, 0, 1], 2 * firstLoad);
  for (const place of motion.count > motion.freeCount ? range(6) : []) {
    const own = interpolateGiven(mesh, motion, (cell) => {
      const { patch, face } = mesh.cells[cell];
      const { displacementAt } = laws[face];
      return displacementAt && ((point): number => displacementAt(positionAt(patch, point))[place >> 1][place & 1 ? 'im' : 're']);
    });
    for (let coefficient = motion.freeCount; coefficient < motion.count; coefficient++)
      values[6 * coefficient + place] = own[coefficient];
  }
  return values;
}

/** The places in a state of each row of the stress, and of the temperature's gradient after it. */
const FLUX_PLACES = [
  [3, 8, 7],
  [8, 4, 6],
  [7, 6, 5],
  [10, 11, 12],
];

/** The incident field, and the data of sheets. Those of cavities' walls act through the given unknowns. */
export function loadsOn(problem: ElasticProblem, system: ElasticSystem, accuracy: number): ComplexVector {
  const { laws, solid, scaling } = problem;
  const incident = incidentField(problem);
  if (!incident && laws.every(({ side }) => side !== 0)) return new Float64Array(2 * system.size);
  const sources = sourcePoints(problem);
  const components = range(componentsOf(solid));
  const write = (position: Vector, area: Vector, panel: number, values: Float64Array): void => {
    const [wall, state, jacobian] = [
      laws[system.spaces.mesh.cells[panel].face],
      incident?.(toMetres(scaling, position)),
      length(area),
    ];
    const means = wall.side === 0 && wall.fluxAt ? fluxesOn(wall, position, scale(area, 1 / jacobian)).mean : undefined;
    const held = wall.side === 0 ? wall.displacementAt?.(position) : undefined;
    for (const j of components) {
      let [flux, value] = [stretched(means?.[j] ?? NOUGHT, jacobian), stretched(held?.[j] ?? NOUGHT, -1)];
      if (state) {
        const own = FLUX_PLACES[j].reduce((total, place, axis) => sum(total, stretched(state[place], -area[axis])), NOUGHT);
        flux = sum(flux, quotient(own, j === HEAT ? stretched(solid.heat!.temperatureUnit, 1 / scaling.unit) : solid.stressUnit));
        value = sum(value, j === HEAT ? quotient(state[9], solid.heat!.temperatureUnit) : state[j]);
      }
      value = product(value, system.testFactor(j));
      values.set([flux.re, flux.im], 2 * system.testDensity(DENSITY.value(j)));
      values.set([value.re, value.im], 2 * system.testDensity(DENSITY.flux(j)));
    }
  };
  return loadsOf(
    system.regions[0].panels,
    system.size,
    { wavenumber: modulus(solid.shearWavenumber), accuracy, sources },
    1,
    write,
  )[0];
}
