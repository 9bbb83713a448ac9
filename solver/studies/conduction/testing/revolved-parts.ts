/** Bodies of revolution with no closed form, each as a section and as a solid. */
import { Random } from '../../../model/random.ts';
import { range } from '../../../numerics/arrays.ts';
import {
  block,
  circle,
  contact,
  current,
  electric,
  film,
  floating,
  heat,
  heatFlux,
  polygon,
  polyline,
  potential,
  type Sketch,
  temperature,
} from './projects.ts';

export interface RevolvedPart {
  readonly name: string;
  readonly study: typeof heat;
  /** Its boundaries select by body or by y, and its shapes lie in x >= 0. */
  readonly sketch: Sketch;
}

const halfDisc = (radius: number, y: number): object => ({
  type: 'polygon',
  points: [
    [0, y - radius],
    [0, y + radius],
  ],
  bulges: [1, 0],
});

/** A heated cone, whose radius at the top is given, in a cup of radius 1. */
export const coneInCup = (radius: number, conductivity: number): Sketch => ({
  bodies: { cup: [block([0, 0], [1, 1]), 1], cone: [polygon([0, 0.3], [radius, 1], [0, 1]), conductivity] },
  boundaries: { foot: { y: 0 }, top: { y: 1 } },
  conditions: [temperature('foot', 300), film('top', 2, 290)],
  sources: [{ type: 'volume', body: 'cone', value: 100 }],
  probes: { axis: [0, 0.2], tip: [0, 0.3], off: [0.7, 0.5] },
});

export const REVOLVED_PARTS: readonly RevolvedPart[] = [
  { name: 'a heated cone in a cup', study: heat, sketch: { ...coneInCup(0.6, 10), bodyResults: true } },
  {
    name: 'an anisotropic sleeve on a pin',
    study: heat,
    sketch: {
      bodies: {
        sleeve: [
          block([0.3, 0], [1, 0.5]),
          [
            [4, 0],
            [0, 1],
          ],
        ],
        pin: [block([0, 0], [0.3, 1]), 5],
      },
      boundaries: { top: { y: 1 }, foot: { y: 0 }, seat: { body: 'sleeve', exposed: false } },
      conditions: [heatFlux('top', 100), film('foot', 5, 300), contact('seat', 0.1)],
      probes: { sleeve: [0.6, 0.25], axis: [0, 0.9] },
    },
  },
  {
    name: 'a point over a plate, with a floating ring',
    study: electric,
    sketch: {
      background: 1,
      bodies: { point: [polygon([0, 1], [0.4, 2], [0, 2])], ring: [circle(0.15, [0.8, 1.2])] },
      conditions: [potential('point', 1), floating('ring')],
      terminals: ['point', 'ring'],
      ground: { y: 0 },
      probes: { gap: [0, 0.8], off: [0.5, 0.5] },
    },
  },
  {
    name: 'a post on the ground under an electrode',
    study: electric,
    sketch: {
      background: 1,
      bodies: { post: [block([0, 0], [0.4, 1]), 5], cap: [block([0, 1], [0.6, 1.2])] },
      conditions: [potential('cap', 1)],
      terminals: ['cap'],
      ground: { y: 0 },
      probes: { inside: [0, 0.5], beside: [0.5, 0.1] },
    },
  },
  {
    name: 'a bead in a resistor',
    study: current,
    sketch: {
      bodies: { rod: [block([0, 0], [1, 3]), 1], bead: [halfDisc(0.6, 1.2), 8] },
      boundaries: { foot: { y: 0 }, head: { y: 3 } },
      conditions: [potential('head', 1)],
      terminals: ['foot', 'head'],
      probes: { pole: [0, 1.9], side: [0.8, 1.2] },
      bodyResults: true,
    },
  },
];

/** The same in 3D, where the axis is z. */
export function solidOf({ study, sketch }: RevolvedPart): object {
  const level = (holder: { y?: number }): object => ({ ...holder, y: undefined, z: holder.y });
  const mapped = <Value>(values: unknown, map: (value: Value) => unknown): object =>
    Object.fromEntries(Object.entries((values ?? {}) as Record<string, Value>).map(([key, value]) => [key, map(value)]));
  const tensor = (k: unknown): unknown =>
    Array.isArray(k)
      ? [
          [k[0][0], 0, 0],
          [0, k[0][0], 0],
          [0, 0, k[1][1]],
        ]
      : k;
  return study(3, {
    ...sketch,
    bodies: mapped<unknown[]>(sketch.bodies, ([profile, k]) => [{ type: 'revolve', profile }, tensor(k)]) as Sketch['bodies'],
    boundaries: mapped(sketch.boundaries, level),
    probes: mapped<number[]>(sketch.probes, ([x, y]) => [x, 0, y]),
    ground: sketch.ground && level(sketch.ground),
  });
}

/** An electrode, a dielectric and a floating sheet that cut each other and the axis at random, some of them slender. */
export function randomSection(seed: number): Sketch {
  const random = new Random(seed);
  const between = (low: number, high: number): number => random.between(low, high);
  const star = (x: number, y: number, width: number): object =>
    polygon(
      ...range(5)
        .map((corner) => [between(0.4, 1), 1.25 * (corner + between(0, 0.6))])
        .map(([reach, angle]) => [width * (x + reach * Math.cos(angle)), y + reach * Math.sin(angle)]),
    );
  const width = 10 ** -between(0, seed % 2 ? 3 : 0.5);
  const rod = [star(between(0, 0.5), 3, width), block([0, 2], [width, 4]), { type: 'ellipse', center: [0, 3], radii: [width, 1] }][
    seed % 3
  ];
  return {
    background: 1,
    bodies: {
      dielectric: [
        seed % 4 < 2 ? star(between(0, 1), 1.2, 1) : block([between(-0.5, 0.3), 0], [0.8, between(1, 2.5)]),
        between(2, 20),
      ],
      electrode: [rod],
      shield: [polyline([seed % 5 ? 0 : 1, 4.5], [2, between(4.2, 6)])],
    },
    conditions: [potential('electrode', 1), floating('shield')],
    terminals: ['electrode'],
    ...(seed % 7 < 4 && { ground: { y: 0 } }),
    probes: {
      axis: [0, 4.2],
      low: [0, between(0.1, 1.9)],
      nearAxis: [1e-3, between(0.1, 1.9)],
      off: [between(1.6, 2), between(0, 4)],
    },
  };
}
