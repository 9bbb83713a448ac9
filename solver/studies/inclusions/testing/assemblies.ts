/** Random 2D assemblies of uniform bodies in a background, which boundary elements solve far more closely than any grid. */
import { range } from '../../../numerics/arrays.ts';
import { Random } from '../../../model/random.ts';

const KINDS = ['apart', 'coated', 'hole', 'cornered', 'overlapping', 'extreme', 'close', 'source'] as const;

function projectOf(conductivities: object, bodies: readonly object[], study: object): object {
  return {
    version: 1,
    dimension: 2,
    background: 'host',
    materials: Object.fromEntries(
      Object.entries(conductivities).map(([name, thermalConductivity]) => [name, { thermalConductivity }]),
    ),
    bodies,
    boundaries: { rim: { body: 'first' } },
    studies: [study],
  };
}

/** A project with one study. Probes lie inside, outside, on and beside the first body. */
export function assembly(seed: number, settings: object): { kind: string; project: object } {
  const random = new Random(seed);
  const between = (least: number, most: number): number => random.between(least, most);
  const contrast = (most: number): number => most ** between(-1, 1);
  const kind = KINDS[seed % KINDS.length];
  const [long, short, turn, axes] = [between(1, 1.8), 1, between(0, Math.PI), contrast(20)];
  const onRim = (scale: number, angle = between(0, 2 * Math.PI)): number[] => {
    const [x, y] = [scale * long * Math.cos(angle), scale * short * Math.sin(angle)];
    return [x * Math.cos(turn) - y * Math.sin(turn), x * Math.sin(turn) + y * Math.cos(turn)];
  };
  const oval = (scale: number): object => ({ type: 'ellipse', center: [0, 0], radii: [scale * long, scale * short], rotate: turn });
  const beside = (gap: number): object => ({ type: 'circle', center: onRim(1.9 + gap, Math.PI / 2), radius: 0.9 });
  const first = { name: 'first', material: 'first', shape: oval(1) };
  const second = (shape: object): object => ({ name: 'second', material: 'second', shape });
  const bodies = {
    apart: [first, second(beside(between(0.4, 1)))],
    coated: [first, second(oval(between(0.5, 0.9)))],
    hole: [{ name: 'first', shape: oval(1) }, second(beside(between(0.4, 1)))],
    cornered: [
      { ...first, shape: { type: 'rectangle', min: [-long, -short], max: [long, short], rotate: seed % 16 < 8 ? 0 : turn } },
    ],
    overlapping: [first, second(beside(-0.5))],
    extreme: [first],
    close: [first, second(beside(between(0.05, 0.2)))],
    source: [first],
  }[kind];
  const scales = kind === 'hole' ? [1, 1, 1.03, 1.1, 1.3, 2] : [0.1, 0.6, 0.85, 0.97, 1, 1.03, 1.1, 1.3, 2];
  const extreme = (seed % 16 < 8 ? 10 : 0.1) ** between(2, 5);
  const anisotropic = [
    [axes * 1.5, axes * 0.4],
    [axes * 0.4, axes],
  ];
  const study = {
    name: 'study',
    type: 'steady-heat',
    bodyResults: true,
    farValue: 300,
    appliedGradient: [between(0.3, 1), between(-1, 1)],
    sources: kind === 'source' ? [5, -5].map((value) => ({ type: 'point', at: onRim(between(1.4, 1.8)), value })) : [],
    probes: Object.fromEntries(range(scales.length).map((index) => [`p${index}`, onRim(scales[index])])),
  };
  const materials = { host: 1, first: kind === 'extreme' ? extreme : seed % 3 ? contrast(30) : anisotropic, second: contrast(30) };
  return { kind, project: projectOf(materials, bodies, { ...study, ...settings }) };
}

const OTHER_KINDS = ['lobed', 'slender', 'crowded', 'ring'] as const;

/** Shapes unlike those to which the scatter of the cut cells was fitted. Probes lie inside, outside, on and beside the first body. */
export function unfittedAssembly(seed: number, settings: object): { kind: string; project: object } {
  const random = new Random(seed);
  const kind = OTHER_KINDS[seed % OTHER_KINDS.length];
  const [lobes, depth, turn] = [random.pick([3, 4, 5]), random.between(0.1, 0.3), random.between(0, Math.PI)];
  const aspect = kind === 'slender' ? random.between(3, 6) : 1;
  const onRim = (scale: number, angle = random.between(0, 2 * Math.PI)): number[] => {
    const reach = scale * (kind === 'lobed' ? 1 + depth * Math.cos(lobes * (angle - turn)) : 1);
    return [reach * aspect * Math.cos(angle), reach * Math.sin(angle)];
  };
  const reach = `(1 + ${depth}*cos(${lobes}*(2*pi*s - ${turn})))`;
  const circle = (radius: number, center = [0, 0]): object => ({ type: 'circle', center, radius });
  const shapes = {
    lobed: [{ type: 'curve', x: `${reach}*cos(2*pi*s)`, y: `${reach}*sin(2*pi*s)` }],
    slender: [{ type: 'ellipse', center: [0, 0], radii: [aspect, 1] }],
    crowded: [circle(1), ...range(5).map((rank) => circle(0.7, onRim(random.between(1.85, 2.2), turn + 0.4 * Math.PI * rank)))],
    ring: [circle(1), circle(0.5, onRim(random.between(0.1, 0.3)))],
  }[kind];
  const materials = { host: 1, first: 100 ** random.between(-1, 1), other: kind === 'ring' ? 1 : 100 ** random.between(-1, 1) };
  const study = {
    name: 'study',
    type: 'steady-heat',
    bodyResults: true,
    farValue: 300,
    appliedGradient: [random.between(0.3, 1), random.between(-1, 1)],
    probes: { ...[0.1, 0.6, 0.85, 0.97, 1, 1, 1.03, 1.1, 1.3, 2].map((scale) => onRim(scale)) },
  };
  const bodies = shapes.map((shape, rank) => ({
    name: rank === 0 ? 'first' : `other${rank}`,
    material: rank === 0 ? 'first' : 'other',
    shape,
  }));
  return { kind, project: projectOf(materials, bodies, { ...study, ...settings }) };
}
