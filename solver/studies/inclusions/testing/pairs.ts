/** Pairs of spheres in epoxy, which boundary elements solve far more closely than the model or a grid. */
export const MATERIALS = {
  epoxy: { youngsModulus: 3e9, poissonsRatio: 0.35, thermalExpansion: 6e-5 },
  glass: { youngsModulus: 70e9, poissonsRatio: 0.22, thermalExpansion: 8e-6 },
  resin: { youngsModulus: 6e9, poissonsRatio: 0.3, thermalExpansion: 4e-5 },
  rubber: { youngsModulus: 0.3e9, poissonsRatio: 0.45, thermalExpansion: 2e-4 },
};

export interface Pair {
  /** Of the first, whose radius is 1, and of the second. Undefined is a pore. */
  readonly materials: readonly (keyof typeof MATERIALS | undefined)[];
  readonly radius: number;
  readonly gap: number;
  readonly load: object;
}

const ALONG = { remoteStress: [1e7, 0, 0, 0, 0, 0] };
const MIXED = { remoteStress: [2e6, 1e7, -3e6, 1e6, 0, 4e6] };

export const PAIRS: readonly Pair[] = [
  { materials: ['glass', 'glass'], radius: 0.8, gap: 0.44, load: ALONG },
  { materials: [undefined, undefined], radius: 1, gap: 0.6, load: MIXED },
  { materials: ['glass', 'glass'], radius: 1, gap: 0.15, load: ALONG },
  { materials: ['resin', 'rubber'], radius: 0.7, gap: 1, load: { temperatureChange: -50 } },
];

export function pairProject({ materials, radius, gap, load }: Pair, settings: object): object {
  const body = (name: string, material: string | undefined, x: number, own: number): object => ({
    name,
    ...(material && { material }),
    shape: { type: 'sphere', center: [x, 0, 0], radius: own },
  });
  const inside = materials[0] && { middle: [0, 0, 0], inside: [0.7, 0.2, 0.1] };
  const probes = {
    ...inside,
    facing: [1, 0, 0],
    side: [0, 0.6, 0.8],
    gap: [1 + gap / 2, 0.1, 0],
    behind: [-1.2, 0.3, 0],
    far: [1, 3, 1],
  };
  return {
    version: 1,
    dimension: 3,
    materials: MATERIALS,
    background: 'epoxy',
    bodies: [body('first', materials[0], 0, 1), body('second', materials[1], 1 + gap + radius, radius)],
    boundaries: { first: { body: 'first' }, second: { body: 'second' } },
    studies: [{ name: 'study', type: 'elasticity', bodyResults: true, probes, ...load, ...settings }],
  };
}
