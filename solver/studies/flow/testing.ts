/** Short ways to write flows in tests. */
import type { SteppedResult } from '../../model/datasets.ts';
import { flatNumbers, type Quantity } from '../../model/results.ts';
import { solveProject } from '../conduction/testing/audit.ts';
import type { Solution } from '../method.ts';

export interface Sketch {
  /** The fluid's, and then those of its holes. They are named b0, b1 and so on, and so are their boundaries. */
  readonly shapes: readonly object[];
  readonly fluid?: object;
  readonly boundaries?: object;
  /** All else goes to the study. */
  readonly [key: string]: unknown;
}

export const circle = (radius: number, center = [0, 0]): object => ({ type: 'circle', center, radius });
export const rectangle = (max: number[], min = [0, 0]): object => ({ type: 'rectangle', min, max });
export const LOBES = { type: 'curve', x: '(1 + 0.2*cos(6*pi*s))*cos(2*pi*s)', y: '(1 + 0.2*cos(6*pi*s))*sin(2*pi*s)' };

export function solveFlow({ shapes, fluid, boundaries, ...study }: Sketch): Promise<Solution & { result: SteppedResult }> {
  const bodies = shapes.map((shape, index) => ({ name: `b${index}`, ...(index === 0 && { material: 'fluid' }), shape }));
  return solveProject({
    version: 1,
    dimension: 2,
    materials: { fluid: { density: 1, viscosity: 1, ...fluid } },
    bodies,
    boundaries: { all: { exposed: true }, ...Object.fromEntries(bodies.map(({ name }) => [name, { body: name }])), ...boundaries },
    studies: [{ name: 'run', type: 'flow', ...study }],
  });
}

export const flowOf = async (sketch: Sketch): Promise<SteppedResult> => (await solveFlow(sketch)).result;

/** The true error over the reported one. `doubt` is that of the truth. */
export function missOf({ value, error }: Quantity, truth: number | readonly number[], doubt = 0): number {
  const truths = [truth].flat();
  return Math.max(...flatNumbers(value).map((part, index) => Math.abs(part - truths[index]))) / (error + doubt);
}

/** The channel of Schaefer and Turek, with its cylinder. */
export function cylinderInChannel(flowRate: number | string, length = 2.2): Sketch {
  return {
    shapes: [rectangle([length, 0.41]), circle(0.05, [0.2, 0.2])],
    fluid: { viscosity: 1e-3 },
    boundaries: { in: { x: 0 }, out: { x: length } },
    conditions: [
      { on: 'in', type: 'inlet', flowRate },
      { on: 'out', type: 'outlet' },
    ],
  };
}

/** Taylor and Green's decaying vortices in a uniform stream, at a viscosity of 0.02. */
export const VORTICES = ['1 - exp(-0.04*pi^2*t)*cos(pi*(x - t))*sin(pi*y)', 'exp(-0.04*pi^2*t)*sin(pi*(x - t))*cos(pi*y)'];

export function driftingVortices(): Sketch {
  return {
    shapes: [{ type: 'ellipse', center: [0, 0], radii: [1, 0.7] }, circle(0.2, [0.3, 0.1])],
    fluid: { viscosity: 0.02 },
    initialVelocity: ['1 - cos(pi*x)*sin(pi*y)', 'sin(pi*x)*cos(pi*y)'],
    conditions: [{ on: 'all', type: 'velocity', value: VORTICES }],
  };
}
