/** Sweeps that between them use all that a family of conduction can have, and a way to hold their errors to the true ones. */
import type { SampleResult, SteppedResult } from '../../../model/datasets.ts';
import type { Study } from '../../../model/model.ts';
import { parseProject } from '../../../model/project.ts';
import { resolveModel } from '../../../model/resolve.ts';
import { resultRows } from '../../../model/result-rows.ts';
import type { StoredSolution } from '../../../model/results.ts';
import { RUN } from '../../../model/testing.ts';
import { largestOf, range } from '../../../numerics/arrays.ts';
import { distanceBetween } from '../../common/boundary/errors.ts';
import { meshModel, solveStudy } from '../../solve.ts';

export interface Swept {
  readonly study: Study;
  readonly result: SteppedResult & { readonly samples: readonly SampleResult[] };
  readonly stored: StoredSolution;
}

export async function solveSwept(project: object, run = RUN): Promise<Swept> {
  const model = resolveModel(parseProject(project));
  return { study: model.studies[0], ...(await solveStudy(await meshModel(model, new Map(), run), model.studies[0], run)) } as Swept;
}

/** Over so many samples of the reduced model: the largest true error over the reported one. The truth is a solve on a mesh of its own. */
export async function worstShortfall({ study, result }: Swept, count: number, tightening = 0.05): Promise<number> {
  const reduced = range(result.samples.length).filter(
    (index) => result.samples[index].solvedInFull === false && !result.samples[index].refused,
  );
  let worst = 0;
  for (const index of range(count).map((step) => reduced[Math.floor(((step + 0.5) * reduced.length) / count)])) {
    const model = study.sweep![index].resolve();
    const tight = { ...model.studies[0], tolerance: tightening * study.tolerance };
    const truth = (await solveStudy(await meshModel(model, new Map(), RUN), tight, RUN)).result;
    const own = new Map(
      resultRows({ ...truth, ...result.samples[index] }).map((row) => [[row.section, row.name, row.key].join(), row.quantity]),
    );
    // A place may be any of several equal extremes.
    const rows = resultRows(truth).filter(({ key }) => !key.endsWith('At'));
    const shortfall = largestOf(rows, ({ section, name, key, quantity }) => {
      const { value, error } = own.get([section, name, key].join())!;
      return (distanceBetween(value, quantity.value) - quantity.error) / error || 0;
    });
    worst = Math.max(worst, shortfall);
  }
  return worst;
}

type Ranges = Readonly<Record<string, readonly [number, number]>>;

/** Uniform draws. Each material is given by its one property. */
export function swept(
  dimension: 2 | 3,
  ranges: Ranges,
  draws: number,
  { materials, ...geometry }: { readonly materials: Readonly<Record<string, unknown>>; readonly [key: string]: unknown },
  study: { readonly type: string; readonly [key: string]: unknown },
): object {
  const property =
    { 'steady-heat': 'thermalConductivity', electrostatics: 'relativePermittivity' }[study.type] ?? 'electricalConductivity';
  const mapped = <Value>(record: Readonly<Record<string, Value>>, change: (value: Value) => unknown): object =>
    Object.fromEntries(Object.entries(record).map(([name, value]) => [name, change(value)]));
  const sweep = {
    method: 'reduced-basis',
    parameters: mapped(ranges, ([min, max]) => ({ distribution: 'uniform', min, max })),
    draws,
  };
  return {
    version: 1,
    dimension,
    parameters: mapped(ranges, ([min, max]) => (min + max) / 2),
    materials: mapped(materials, (value) => ({ [property]: value })),
    ...geometry,
    studies: [{ name: 'study', tolerance: 1e-3, sweep, ...study }],
  };
}

const circle = (center: unknown[], radius: unknown): object => ({ type: 'circle', center, radius });
const block = (min: unknown[], max: unknown[]): object => ({ type: min.length === 2 ? 'rectangle' : 'box', min, max });
const film = (on: string, coefficient: unknown, ambient: unknown): object => ({ on, type: 'convection', coefficient, ambient });
const held = (on: string, value: unknown, type = 'temperature'): object => ({ on, type, value });

/** With charges of 1 and -1 nC/m. */
export const twoWires = (draws: number, tolerance: number, distances: [number, number] = [3, 8]): object =>
  swept(
    2,
    { radius: [0.5, 1.5], distance: distances },
    draws,
    {
      materials: { air: 1 },
      background: 'air',
      bodies: [
        { name: 'fixed', shape: circle([0, 0], 1) },
        { name: 'varied', shape: circle(['distance', 0], 'radius') },
      ],
      boundaries: { plus: { body: 'fixed' }, minus: { body: 'varied' } },
    },
    {
      type: 'electrostatics',
      tolerance,
      conditions: [
        { on: 'plus', type: 'floating', charge: 1e-9 },
        { on: 'minus', type: 'floating', charge: -1e-9 },
      ],
    },
  );

export const energyOfWires = ({ radius, distance }: Readonly<Record<string, number>>): number =>
  (1e-18 * Math.acosh((distance ** 2 - 1 - radius ** 2) / (2 * radius))) / (4 * Math.PI * 8.8541878128e-12);

/** A hole that leaves the plate through its edge in some samples. */
export const wanderingHole = (draws: number, reach: number): object =>
  swept(
    2,
    { x0: [0.4, reach] },
    draws,
    {
      materials: { plain: 1 },
      bodies: [
        { name: 'plate', material: 'plain', shape: block([0, 0], [1, 1]) },
        { name: 'hole', shape: circle(['x0', 0.5], 0.15) },
      ],
      boundaries: { low: { y: 0 }, high: { y: 1 } },
    },
    { type: 'steady-heat', tolerance: 1e-2, conditions: [held('low', 300), held('high', 310)] },
  );

const cooled = { type: 'steady-heat', tolerance: 1e-2, conditions: [held('base', 350), film('rest', 'film', 300)] };
const onBase = { base: { z: 0 }, rest: { exposed: true, except: ['base'] } };

export const SWEEPS: Readonly<Record<string, object>> = {
  'a heated core with a contact, and an output': swept(
    2,
    { core: [0.15, 0.3], contact: [0.01, 0.1], power: [100, 900], k: [20, 200] },
    200,
    {
      materials: {
        metal: 'k',
        plastic: [
          [1, 0.2],
          [0.2, 0.6],
        ],
      },
      bodies: [
        { name: 'case', material: 'plastic', shape: block([0, 0], [1, 1]) },
        { name: 'core', material: 'metal', shape: circle([0.45, 0.5], 'core') },
      ],
      boundaries: { skin: { exposed: true }, joint: { body: 'core' } },
    },
    {
      type: 'steady-heat',
      conditions: [film('skin', '8 + 4*y', 290), { on: 'joint', type: 'contact-resistance', value: 'contact' }],
      sources: [{ type: 'volume', body: 'core', value: 'power' }],
      probes: { middle: [0.45, 0.5], beside: ['0.5 + core', 0.5] },
      bodyResults: true,
      outputs: { rise: 'probes.middle.temperature - boundaries.skin.meanTemperature' },
    },
  ),
  'floating terminals in an applied field': swept(
    2,
    { gap: [0.3, 1], epsilon: [2, 10] },
    150,
    {
      materials: { air: 1, glass: 'epsilon' },
      background: 'air',
      bodies: [
        { name: 'left', shape: circle([-1, 0], 0.5) },
        { name: 'right', shape: circle([1, 0], 0.4) },
        { name: 'rod', material: 'glass', shape: circle([0, '0.6 + gap'], 0.5) },
      ],
      boundaries: { left: { body: 'left' }, right: { body: 'right' } },
    },
    {
      type: 'electrostatics',
      terminals: ['left', 'right'],
      appliedGradient: [1, 2],
      conditions: ['left', 'right'].map((on) => ({ on, type: 'floating', charge: 0 })),
      probes: { between: [0, 0] },
    },
  ),
  'a strip on a ground': swept(
    2,
    { width: [0.5, 1.5], epsilon: [2, 10] },
    120,
    {
      materials: { air: 1, board: 'epsilon' },
      background: 'air',
      bodies: [
        { name: 'board', material: 'board', shape: block([-2, 0], [2, 1]) },
        { name: 'strip', shape: block(['-width', 1], ['width', 1.2]) },
      ],
      boundaries: { strip: { body: 'strip' } },
    },
    { type: 'electrostatics', tolerance: 1e-2, ground: { y: 0 }, terminals: ['strip'] },
  ),
  'a current through a body of revolution': swept(
    2,
    { neck: [0.3, 0.7] },
    80,
    {
      materials: { metal: 1e6 },
      symmetry: 'axisymmetric',
      bodies: [
        {
          name: 'pin',
          material: 'metal',
          shape: {
            type: 'polygon',
            points: [
              [0, 0],
              [1, 0],
              ['neck', 1],
              [1, 2],
              [0, 2],
            ],
          },
        },
      ],
      boundaries: { low: { y: 0 }, high: { y: 2 } },
    },
    { type: 'electric-current', conditions: [held('low', 0, 'potential'), { on: 'high', type: 'floating', current: 10 }] },
  ),
  'a spline with a point source that moves': swept(
    2,
    { bulge: [0.8, 1.3], x0: [-0.3, 0.3] },
    150,
    {
      materials: { plain: 2 },
      bodies: [
        {
          name: 'blob',
          material: 'plain',
          shape: {
            type: 'spline',
            points: [
              ['bulge', 0],
              [0.2, 0.8],
              [-1, 0.2],
              [0, -0.9],
            ],
          },
        },
      ],
      boundaries: { rim: { body: 'blob' } },
    },
    {
      type: 'steady-heat',
      conditions: [held('rim', '300 + 5*x')],
      sources: [{ type: 'point', at: ['x0', 0], value: 40 }],
      probes: { top: [0, 0.5] },
    },
  ),
  'a block': swept(
    3,
    { height: [0.5, 1.5], film: [1, 4] },
    70,
    {
      materials: { plain: 3 },
      bodies: [{ name: 'block', material: 'plain', shape: block([0, 0, 0], [1, 1, 'height']) }],
      boundaries: onBase,
    },
    { ...cooled, probes: { top: [0.5, 0.5, 'height'] } },
  ),
  'a plate with a hole, which each sample meshes otherwise': swept(
    3,
    { length: [1.2, 2.4], bore: [0.15, 0.3] },
    60,
    {
      materials: { plain: 1 },
      bodies: [
        {
          name: 'plate',
          material: 'plain',
          shape: {
            type: 'extrude',
            height: 0.4,
            profile: { type: 'difference', of: [block([0, 0], ['length', 1]), circle([0.55, 0.5], 'bore')] },
          },
        },
      ],
      boundaries: { left: { x: 0 }, right: { x: 'length' } },
    },
    { type: 'steady-heat', tolerance: 3e-2, conditions: [held('left', 300), held('right', 310)] },
  ),
};
