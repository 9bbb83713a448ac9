/** First meshes for waves. Lengths and wavenumbers are the scaled ones. */
import type { BoundaryMesh } from '../../geometry/boundary-mesh.ts';
import { clamp, largestOf, range } from '../../numerics/arrays.ts';
import { distance } from '../../numerics/vector.ts';
import { isBilinear, normalAt, offsetAt, sizeOf } from '../basis/patch.ts';
import { degreesFor, onEdge, QUADRILATERAL, SEGMENT, TRIANGLE } from '../basis/reference.ts';
import { bisect, edgesToHalve } from '../mesh/bisection.ts';
import { type Cell, type CellMesh, edgeKeyOf } from '../mesh/cell-mesh.ts';
import { firstMesh, type Scaling } from '../mesh/first-mesh.ts';
import { resolveGaps } from '../mesh/gaps.ts';
import { halveToSizes } from '../mesh/sizes.ts';
import { cornerNodes, Subdivision } from '../mesh/subdivision.ts';
import type { Mirror } from './form.ts';
import { imageOf } from './packing.ts';

export interface Resolution {
  readonly tolerance: number;
  /** The modulus of the largest wavenumber that the densities on a face must follow. */
  readonly wavenumberOf: (face: number) => number;
  /** Of the cells. Those that would need more than the most are halved. */
  readonly leastDegree: number;
  readonly mostDegree: number;
  /** By how many degrees the cells should exceed the level that just meets the tolerance. */
  readonly spareDegrees: number;
}

/** A bend of one radian needs as many degrees as this phase of a wave. */
const PHASE_OF_TURN = 1.4;

/** Along each axis of a cell, the phase that its densities run through. */
function phasesOf({ patch }: Cell, wavenumber: number): number[] {
  const { shape } = patch;
  const phases = range(shape === SEGMENT ? 1 : shape).map((edge) => {
    const [start, middle, end] = [0, 0.5, 1].map((fraction) => onEdge(shape, edge, fraction));
    const turn = isBilinear(patch)
      ? 0
      : distance(normalAt(patch, start), normalAt(patch, middle)) + distance(normalAt(patch, middle), normalAt(patch, end));
    return wavenumber * sizeOf(patch).edgeLengths[edge] + PHASE_OF_TURN * turn;
  });
  return range(shape === QUADRILATERAL ? 2 : 1).map((axis) =>
    largestOf(range(phases.length), (edge) => (shape === QUADRILATERAL && edge % 2 !== axis ? 0 : phases[edge])),
  );
}

/**
 * Polynomials of degree p miss about (phase / 4)^(p + 1) / (p + 1)! of a wave. Galerkin's far fields err by a small multiple of the
 * square of that.
 */
function degreeForPhase(phase: number, tolerance: number): number {
  let [degree, missed] = [0, phase / 4];
  while (degree < 100 && missed > Math.min(0.5, 3 * Math.sqrt(tolerance))) missed *= phase / 4 / (++degree + 1);
  return degree;
}

const degreesWanted = (cell: Cell, { wavenumberOf, tolerance, spareDegrees }: Resolution): number[] =>
  phasesOf(cell, wavenumberOf(cell.face)).map((phase) => degreeForPhase(phase, tolerance) + spareDegrees);

/** The longest phase that cells of the most degree can follow. */
function longestPhase({ tolerance, mostDegree, spareDegrees }: Resolution): number {
  let phase = 60;
  while (phase > 0.3 && degreeForPhase(phase, tolerance) + spareDegrees > mostDegree) phase *= 0.97;
  return phase;
}

/** About how many polynomials `followWaves` would leave on a mesh, without making it: for refusing what is far too large. */
export function polynomialsToFollow({ cells }: CellMesh, resolution: Resolution): number {
  const [longest, { leastDegree, mostDegree, spareDegrees, tolerance }] = [longestPhase(resolution), resolution];
  return cells.reduce((total, cell) => {
    const counts = phasesOf(cell, resolution.wavenumberOf(cell.face)).map((phase) => {
      const parts = 2 ** Math.max(0, Math.ceil(Math.log2(phase / longest)));
      return parts * (1 + clamp(degreeForPhase(phase / parts, tolerance) + spareDegrees, leastDegree, mostDegree));
    });
    return total + (cell.patch.shape === TRIANGLE ? 0.6 * counts[0] ** 2 : counts[0] * (counts[1] ?? 1));
  }, 0);
}

/** Halves the cells that are too long for the most degree, and then gives each the degrees that it needs. */
export function followWaves(first: CellMesh, resolution: Resolution): CellMesh {
  const { leastDegree, mostDegree, wavenumberOf } = resolution;
  const longest = longestPhase(resolution);
  let mesh = first;
  for (let round = 0; round < 40; round++) {
    const edges = mesh.cells.flatMap((cell) => {
      const phases = phasesOf(cell, wavenumberOf(cell.face));
      const axes = range(phases.length).filter((axis) => phases[axis] > longest);
      // A bend that a few halvings have not cured is a cusp or a tip.
      const isShort = wavenumberOf(cell.face) * Math.max(...sizeOf(cell.patch).edgeLengths) < 0.5 * longest;
      return axes.length === 0 || (round >= 4 && isShort) ? [] : edgesToHalve(cell, axes);
    });
    if (edges.length === 0) break;
    mesh = bisect(mesh, edges);
  }
  const cells = mesh.cells.map((cell) => {
    const [alongU, alongV] = degreesWanted(cell, resolution).map((degree) => clamp(degree, leastDegree, mostDegree));
    return { ...cell, degrees: degreesFor(cell.patch.shape, alongU, alongV) };
  });
  return { ...mesh, cells };
}

/** As `resolveGaps`, also for the gaps between the cells and their images. */
export function resolveGapsOver(mesh: CellMesh, ground: Omit<Mirror, 'signs'> | undefined): CellMesh {
  if (!ground) return resolveGaps(mesh);
  const faceCount = largestOf(mesh.cells, ({ face }) => face) + 1;
  const images = mesh.cells
    .map((cell) => imageOf(cell, ground))
    .filter(({ vertices }) => vertices.some((vertex) => vertex < 0))
    .map((cell) => ({
      ...cell,
      face: cell.face + faceCount,
      chart: undefined,
      vertices: cell.vertices.map((vertex) => (vertex < 0 ? mesh.vertexCount - 1 - vertex : vertex)),
    }));
  const both = resolveGaps({ ...mesh, cells: [...mesh.cells, ...images], vertexCount: 2 * mesh.vertexCount });
  return { ...both, cells: both.cells.filter(({ face }) => face < faceCount) };
}

/** Cuts each quadrilateral along its shorter diagonal. */
export function inTriangles(mesh: CellMesh): CellMesh {
  const subdivision = new Subdivision(mesh);
  for (const cell of mesh.cells) {
    const nodes = cornerNodes(cell);
    if (nodes.length < QUADRILATERAL) {
      subdivision.keep(cell);
      continue;
    }
    const corners = nodes.map(({ at }) => offsetAt(cell.patch, at));
    const start = Number(distance(corners[1], corners[3]) < (1 - 1e-9) * distance(corners[0], corners[2]));
    for (const half of [0, 2])
      subdivision.keep(
        subdivision.partOf(
          cell,
          range(3).map((corner) => nodes[(start + half + corner) % 4]),
        ),
      );
  }
  return subdivision.finish();
}

/** Halving leaves edges between half the limit and the limit, so the limit lies above the size that is asked for. */
const EVEN_EXCESS = Math.SQRT2;

/** Triangles, or segments, of about one size. */
export function evenMesh(geometry: BoundaryMesh, scaling: Scaling, size: number, tolerance: number): CellMesh {
  const plain = firstMesh(geometry, scaling, Math.max(1e-11, 1e-2 * tolerance));
  return inTriangles(
    halveToSizes(
      plain,
      geometry.faces.map(() => EVEN_EXCESS * size),
    ),
  );
}

/** Halves every edge. */
export const splitInFour = (mesh: CellMesh): CellMesh =>
  bisect(
    mesh,
    mesh.cells.flatMap((cell) => range(cell.patch.shape).map((edge) => edgeKeyOf(cell, edge))),
  );
