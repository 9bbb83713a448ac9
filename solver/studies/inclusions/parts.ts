/** The bodies of a model in a background as parts of one material each. A part's index is its label, and the background's is 0. */
import { particlesOf } from '../../geometry/cell/packing.ts';
import type { Material, Shape } from '../../model/model.ts';
import { refuse } from '../../model/refusal.ts';
import { type Rows } from '../../numerics/small-matrix.ts';
import { turnOf } from '../common/orientation.ts';
import type { MeshedModel } from '../method.ts';

export interface Part {
  readonly body: number | 'background';
  /** Undefined for a pore. */
  readonly material: Material | undefined;
  /** Takes the material's axes to the model's. */
  readonly turn?: Rows;
  /** It fills each of these, but for a skin as thick as `inset`. */
  readonly shapes: readonly Shape[];
  readonly inset: number;
}

const MOST_PARTS = 65_000;

/** A coat comes before its core, which covers it. */
export function partsOf({ model, files }: MeshedModel): Part[] {
  const own = model.bodies.flatMap(({ shape, material, coating, orientation }, body): Part[] => {
    const shapes = particlesOf(shape, model.dimension, files).map((particle) => particle.shape);
    const turn = turnOf(orientation);
    const core = { body, material, turn, shapes, inset: coating?.thickness ?? 0 };
    return coating ? [{ ...core, material: coating.material, inset: 0 }, core] : [core];
  });
  if (own.length > MOST_PARTS)
    refuse(
      { path: ['bodies'], place: 'bodies' },
      `A grid tells at most ${MOST_PARTS} bodies apart. List like particles in one packing.`,
    );
  return [{ body: 'background', material: model.background, shapes: [], inset: 0 }, ...own];
}
