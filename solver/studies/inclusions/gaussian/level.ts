/** The solve on one grid. */
import { accumulate, largestOf, range, sharedZeros } from '../../../numerics/arrays.ts';
import { identity } from '../../../numerics/small-matrix.ts';
import type { Threads } from '../../../numerics/threads.ts';
import { isElastic, outputsOf } from '../green.ts';
import { contrastsOf } from './engine/contrasts.ts';
import { Convolution } from './engine/convolution.ts';
import { conjugateGradients, plainCollocation, type Iterated, type System } from './engine/iterate.ts';
import { nodeCount, nodesOver, positionOf, type NodeBox } from './engine/node-box.ts';
import { cutShares, sampledShares } from './engine/shares.ts';
import { layoutOf, spectraOf } from './engine/spectra.ts';
import { incidentAt, type Incident } from '../media.ts';
import type { Outline, Problem } from './posing/problem.ts';
import { LevelReader } from './reading/level-reader.ts';
import { NodeField } from './reading/node-field.ts';

export interface Level {
  readonly reader: LevelReader;
  readonly unknowns: number;
  /** The most in one solve, and what they may have left, against the field. */
  readonly iterations: number;
  readonly residual: number;
  readonly isExtreme: boolean;
  /** The integral of the polarisation: the study's own, and under a unit gradient along each axis if a dipole tensor is wanted. */
  readonly total: readonly number[];
  readonly unitTotals: readonly (readonly number[])[];
}

/** The margin holds the window of a reading on a surface; for the potential beside a pore, one sounding too; and in 2D, where it is cheap, six. */
export function boxFor({ meshed, media, parts }: Outline, spacing: number): NodeBox {
  const margin = media.host.dimension === 2 ? 18 : !isElastic(media.host) && parts.some(({ material }) => !material) ? 8 : 5;
  return nodesOver(meshed.mesh.box, media.host.dimension, spacing, margin);
}

/** The loads that are solved for, each with its share in the study's own. */
export function loadsOf({ study, media: { incident, host } }: Outline): { load: Incident; share: number }[] {
  if (study.type === 'elasticity' || !study.appliedGradient) return [{ load: incident, share: 1 }];
  const units = identity(host.size).map((gradient, axis) => ({
    load: { gradient, level: 0, sources: [] },
    share: incident.gradient[axis],
  }));
  return incident.sources.length === 0 ? units : [...units, { load: { ...incident, gradient: units.map(() => 0) }, share: 1 }];
}

/**
 * Gaussians do not sum to a constant, and what they miss by, exp(-pi^2 H), stays on any grid and grows with the contrast.
 * The papers' H of 1 leaves 5e-5, and is kept for their plain scheme.
 */
export const bellOf = ({ settings }: Outline): number => (settings.isPlain ? 1 : 1.4);

/** The share of the tolerance that the iteration may leave. */
const LEFT = 0.1;

/** `report` is told how much of the work is done. */
export async function solveLevel(
  problem: Problem,
  spacing: number,
  threads: Threads,
  report: (fraction: number) => void,
): Promise<Level> {
  const { study, settings, scene, media, parts, thinnest } = problem;
  const [{ host }, box, loads] = [media, boxFor(problem, spacing), loadsOf(problem)];
  const { size } = host;
  report(0);
  const shares = settings.isPlain ? sampledShares(scene, box) : await cutShares(scene, box, threads);
  // What a pore keeps of the host's stiffness fades with the grid, so the series of grids accounts for it.
  const softness = Math.min(1e-2, 0.25 * (spacing / thinnest.thickness) ** 2, 4 / (Math.max(...box.counts) - 2 * box.margin) ** 2);
  const contrasts = await contrastsOf(media, box, shares, settings.form, softness, threads);
  const { support } = contrasts;
  report(0.05);
  const convolution = new Convolution(await spectraOf(layoutOf(host, box, bellOf(problem)), threads), support, threads);
  // A residual hides the error in a soft body, and is set by the stiff ones.
  const hiding = Math.max(contrasts.contrast, parts.some(({ material }) => !material) ? 10 : 2);
  const target = Math.max(1e-12, (LEFT * Math.min(study.tolerance, 1e-2)) / hiding);
  const totalOf = (polarization: Float64Array): number[] => {
    const sums = range(size).map(() => 0);
    for (let index = 0; index < polarization.length; index++) sums[index % size] += polarization[index];
    return sums.map((sum) => sum * spacing ** host.dimension);
  };
  const own = sharedZeros(size * support.length);
  const solves: (Omit<Iterated, 'polarization'> & { total: number[] })[] = [];
  for (const [index, { load, share }] of loads.entries()) {
    const onStep = (residual: number): void =>
      report(0.1 + (0.85 * (index + Math.max(0, Math.log(residual) / Math.log(target)))) / loads.length);
    const system: System = { host, box, contrasts, convolution, form: settings.form, target, onStep };
    const incident = new Float64Array(own.length);
    support.forEach((node, place) => {
      const given = load.sources.length > 0 ? incidentAt(host, load, positionOf(box, node)) : load.gradient;
      for (let component = 0; component < size; component++) incident[size * place + component] = given[component];
    });
    const { polarization, ...rest } = await (settings.isPlain ? plainCollocation : conjugateGradients)(system, incident);
    accumulate(own, polarization, share);
    solves.push({ ...rest, total: totalOf(polarization) });
  }
  const response = new Float32Array(new SharedArrayBuffer(4 * outputsOf(host) * nodeCount(box)));
  await convolution.apply(own, response, true);
  threads.reuse();
  const polarization = new Float32Array(size * nodeCount(box));
  support.forEach((node, place) => {
    for (let component = 0; component < size; component++) polarization[size * node + component] = own[size * place + component];
  });
  return {
    reader: new LevelReader(problem, shares, new NodeField({ host, box, incident: media.incident, response, polarization })),
    unknowns: own.length,
    iterations: largestOf(solves, ({ iterations }) => iterations),
    residual:
      0.3 * hiding * largestOf(solves, ({ residual }) => residual) +
      4 * Math.min(hiding, 1e3) * Math.exp(-(Math.PI ** 2) * bellOf(problem)),
    isExtreme: contrasts.isExtreme,
    total: totalOf(own),
    unitTotals: loads.length > 1 ? solves.slice(0, size).map(({ total }) => total) : [],
  };
}
