/** The first mesh: cells and degrees from the wavelength, the curvature and the tolerance, with layers where the stress is infinite. */
import { sizeOf } from '../../../boundary/basis/patch.ts';
import { degreesFor } from '../../../boundary/basis/reference.ts';
import { IDENTITY } from '../../../boundary/fields/particular.ts';
import { type CellMesh, type Feature, LEAST_DEGREE, STRONG_EXPONENT } from '../../../boundary/mesh/cell-mesh.ts';
import { elasticExponent } from '../../../boundary/mesh/elastic-exponents.ts';
import { type Fan, fansAround, type Layout, withFeatures } from '../../../boundary/mesh/features.ts';
import { firstMesh, refineToward, toScaled } from '../../../boundary/mesh/first-mesh.ts';
import { resolveGaps } from '../../../boundary/mesh/gaps.ts';
import { grade, GRADING_RATIO } from '../../../boundary/mesh/grading.ts';
import { findRidges } from '../../../boundary/mesh/ridges.ts';
import { followWaves, type Resolution } from '../../../boundary/waves/mesh.ts';
import type { Vector } from '../../../model/model.ts';
import { clamp, entryOf, leastOf, range } from '../../../numerics/arrays.ts';
import { modulus, quotient, square } from '../../../numerics/complex.ts';
import { resolveData } from '../../common/boundary/rough-data.ts';
import { gapTo, sourcePointsOf } from '../common/boundary.ts';
import type { ElasticProblem } from './walls.ts';

/** Stands for the logarithm in the stress where a load jumps. */
const LOGARITHM = 0.999;

/** At an edge a wave behaves as a static field does. */
export function withEdges({ geometry, laws, walls, wallHeat, solid }: ElasticProblem, plain: CellMesh): CellMesh {
  const ratio = modulus(square(quotient(solid.shearWavenumber, solid.pressureWavenumber)));
  const poissonsRatio = (ratio - 2) / (2 * ratio - 2);
  const kinds = new Map<string, number>();
  const keyOf = (face: number): string =>
    JSON.stringify(laws[face].isHeld || laws[face].fluxAt ? [walls[face]?.origin.path, wallHeat[face]?.origin.path] : []);
  const layout: Layout = {
    faces: geometry.faces,
    walls: laws.map(({ isHeld }) => (isHeld ? 'fixed' : 'free')),
    conditions: laws.map((_, face) => entryOf(kinds, keyOf(face), () => kinds.size)),
    regions: geometry.regions.map(() => ({ conductivity: 1 })),
    components: 3,
  };
  const exponents = new Map<string, number>();
  const exponentOf = ({ sectors: [{ angle }], walls: pages }: Fan): number => {
    const faces = pages!.map(({ cell }) => plain.cells[cell].face);
    const [turns, holds] = [Math.max(1, Math.round((2e3 * angle) / Math.PI)) / 2e3, faces.map((face) => laws[face].isHeld)];
    const ends = holds.map((isHeld) => IDENTITY.map((direction) => ({ direction, isHeld })));
    const exponent = entryOf(exponents, [turns, ...holds].join(), () =>
      elasticExponent(3, [{ angle: Math.PI * turns, shear: 1, poissonsRatio }], ends),
    );
    return turns === 1 && layout.conditions[faces[0]] !== layout.conditions[faces[1]] ? Math.min(exponent, LOGARITHM) : exponent;
  };
  return withFeatures(plain, layout, (pages) => leastOf(fansAround(plain, layout, pages), exponentOf));
}

/** Beyond so many cells, those that are small for the waves begin at the least degree. */
const MANY_CELLS = 250;
const MOST_RIM_LAYERS = 6;
/** On the wall the stress has the error of a slope, and not the square of that. */
const DEGREES_AT_PROBES = 2;
const MOST_DEGREE = 6;

const MOST_FIRST_DEGREE = 5;
/** A solve with this many coefficients for each component costs next to nothing. */
const FEW_COEFFICIENTS = 330;

/** The lines along which a sheet ends freely. */
const rimsOf = (mesh: CellMesh): Set<Feature> =>
  new Set([...findRidges(mesh)].flatMap(([key, pages]) => (pages.length === 1 ? (mesh.lines.get(key) ?? []) : [])));

/** A coarsest level that is linear makes errors look large. And on a few cells, high degrees at sharp edges give two digits sooner than layers. */
function leastDegreeOf(mesh: CellMesh, tolerance: number): number {
  const { cells, lines } = mesh;
  if (cells.length > MANY_CELLS) return 1;
  if (cells.length > FEW_COEFFICIENTS / 16) return LEAST_DEGREE;
  const strong = [...lines.values()].filter(({ exponent }) => exponent < STRONG_EXPONENT);
  const most = strong.length === 0 || rimsOf(mesh).size > 0 ? 3 : tolerance > 2e-3 ? MOST_DEGREE : 4;
  return Math.min(Math.floor(Math.sqrt(FEW_COEFFICIENTS / cells.length)) - 1, most);
}

/** For a share of the study's frequency. */
export function resolutionOf({ solid }: ElasticProblem, mesh: CellMesh, tolerance: number, share: number): Resolution {
  const [leastDegree, wavenumber] = [leastDegreeOf(mesh, tolerance), share * modulus(solid.shearWavenumber)];
  const mostDegree = Math.max(leastDegree, MOST_FIRST_DEGREE);
  return { tolerance, wavenumberOf: () => wavenumber, leastDegree, mostDegree, spareDegrees: Number(leastDegree >= LEAST_DEGREE) };
}

export const sourcePoints = ({ study, scaling }: ElasticProblem): Vector[] => sourcePointsOf(study.sources, scaling);

function raisedAtProbes({ study, scaling }: ElasticProblem, mesh: CellMesh): CellMesh {
  const probes = study.probes.map(({ at }) => toScaled(scaling, at));
  const close = mesh.cells.filter(({ patch }) => probes.some((probe) => gapTo(patch, probe) < 0.15 * sizeOf(patch).width));
  const corners = new Set(close.flatMap(({ vertices }) => vertices));
  const cells = mesh.cells.map((cell) => {
    if (!cell.vertices.some((vertex) => corners.has(vertex))) return cell;
    const step = close.includes(cell) ? DEGREES_AT_PROBES : DEGREES_AT_PROBES - 1;
    const [alongU, alongV] = cell.degrees.map((degree) => Math.min(MOST_DEGREE, degree + step));
    // Halving would put a probe at a cell's middle on a corner, where slopes are worst. So the degree is to rise first.
    return { ...cell, isFreshlyHalved: true, degrees: degreesFor(cell.patch.shape, alongU, alongV) };
  });
  return { ...mesh, cells };
}

/** The field at a crack's rim is always singular. Other edges get their layers once a solution asks for them. */
function gradedAtRims(first: CellMesh, tolerance: number): CellMesh {
  const rims = rimsOf(first);
  const layers = clamp(Math.ceil(Math.log(6 * tolerance) / Math.log(GRADING_RATIO)), 1, MOST_RIM_LAYERS);
  return range(layers).reduce((mesh) => grade(mesh, rims, new Map()), first);
}

export interface FirstCells {
  readonly mesh: CellMesh;
  /** The relative error that is left in the integrals of the walls' data. */
  readonly dataError: number;
}

/** What the geometry and the data need at any frequency. */
export function baseCells(problem: ElasticProblem): FirstCells {
  const { geometry, scaling, study, formulas } = problem;
  const plain = firstMesh(geometry, scaling, Math.max(1e-11, 1e-2 * study.tolerance));
  const { mesh, error } = resolveData(
    refineToward(resolveGaps(withEdges(problem, plain)), sourcePoints(problem)),
    formulas,
    0.02 * study.tolerance,
  );
  return { mesh, dataError: error };
}

export function firstCells(problem: ElasticProblem, { mesh, dataError }: FirstCells, share = 1): FirstCells {
  const { tolerance } = problem.study;
  const following = followWaves(mesh, resolutionOf(problem, mesh, tolerance, share));
  return { mesh: raisedAtProbes(problem, gradedAtRims(following, tolerance)), dataError };
}
