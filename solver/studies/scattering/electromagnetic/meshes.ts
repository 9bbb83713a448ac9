/** The first mesh of an adaptive solve, and the even one that the options ask for. */
import { sizeOf } from '../../../boundary/basis/patch.ts';
import type { CellMesh } from '../../../boundary/mesh/cell-mesh.ts';
import { halveWhile } from '../../../boundary/mesh/first-mesh.ts';
import { evenMesh, followWaves, inTriangles, resolveGapsOver } from '../../../boundary/waves/mesh.ts';
import { largestOf, sumOf } from '../../../numerics/arrays.ts';
import { gapTo, sourcePointsOf } from '../common/boundary.ts';
import { withFirstLayers } from './first-layers.ts';
import { withEdges } from './layout.ts';
import { type Posed, resolutionOf } from './posing.ts';

/** Cuts end at the quarter rings of a plate, and do not run on into the wire at its centre. */
const STOUTNESS = 3.5;

/** A dipole's own field is integrated exactly, and outputs away from it need little of the peak that it induces. The passes do the rest. */
const NEAREST_DIPOLE = 0.15;

export function withDipoles({ problem, equations }: Posed, mesh: CellMesh): CellMesh {
  const points = sourcePointsOf(problem.study.sources, equations.scaling);
  return halveWhile(mesh, 12, ({ patch }) => points.some((point) => gapTo(patch, point) < NEAREST_DIPOLE * sizeOf(patch).radius));
}

const withPorts = ({ ports }: Posed, first: CellMesh): CellMesh => ports.reduce((mesh, port) => port.prepare(mesh), first);

/** It follows narrow gaps, ports, dipoles, the waves at this share of the frequency, and singular edges. */
export function startingMesh(posed: Posed, share = 1): CellMesh {
  const { problem, equations, base, wavenumbers } = posed;
  const { ground } = equations;
  const resolved = resolveGapsOver(
    { ...base, stoutness: STOUTNESS },
    ground === undefined ? undefined : { axis: 2, position: ground },
  );
  const mesh = followWaves(withDipoles(posed, withPorts(posed, resolved)), resolutionOf(posed, problem.study.tolerance, share));
  return withFirstLayers(withEdges(mesh, equations, problem.meshed.mesh.faces), ground, wavenumbers);
}

const withDegree = ({ problem, equations }: Posed, mesh: CellMesh, degree: number): CellMesh =>
  withEdges(
    { ...mesh, cells: mesh.cells.map((cell) => ({ ...cell, degrees: [degree, degree] })) },
    equations,
    problem.meshed.mesh.faces,
  );

const MANY_FACETS = 400;
const PHASE_OF_FACETS = 1.5;

/**
 * A part of many small facets may meet a loose tolerance with degree 1 and no layers, for a fraction of the usual first mesh's
 * unknowns. Its error is then taken from the whole step from degree 0.
 */
export function firstMeshOf(posed: Posed, share = 1): CellMesh {
  const usual = startingMesh(posed, share);
  const { problem, base, wavenumbers, ports } = posed;
  if (base.cells.length < MANY_FACETS || ports.length > 0 || problem.study.tolerance < 0.005 || share < 1) return usual;
  const sized = halveWhile(
    withDipoles(posed, base),
    6,
    ({ face, patch }) => wavenumbers[face] * Math.max(...sizeOf(patch).edgeLengths) > PHASE_OF_FACETS,
  );
  return sized.cells.length > 1.1 * usual.cells.length ? usual : withDegree(posed, sized, 1);
}

/** Scaled. Without the option it is a sixth of the shortest wavelength, and gives at least some 50 triangles. */
export function elementSizeOf({ problem, equations, base, wavenumbers }: Posed): number {
  const { elementSize } = problem.study.settings;
  if (elementSize !== undefined) return elementSize / equations.scaling.unit;
  return Math.min(1 / largestOf(wavenumbers, Number), 0.2 * Math.sqrt(sumOf(base.cells, ({ patch }) => sizeOf(patch).area)));
}

/** Triangles with the paper's functions. With no refinements to hold them against, they get one degree more for that. */
export function evenMeshOf(posed: Posed, size = elementSizeOf(posed)): CellMesh {
  const { problem, equations } = posed;
  const { study, meshed } = problem;
  const mesh = inTriangles(withPorts(posed, evenMesh(meshed.mesh, equations.scaling, size, Math.min(1e-3, study.tolerance))));
  return withDegree(posed, mesh, study.settings.refinements ? 0 : 1);
}
