/** What the two Galerkin methods in the plane, which need walls at rest, cannot take. */
import type { Model } from '../../../model/model.ts';
import { quoted } from '../../../model/places.ts';
import { hasMotion, type TransientStudy } from '../../../model/transient.ts';
import { materialsOf, thermalOf } from '../common/problem.ts';

export function objectionAtRest(model: Model, study: TransientStudy): string | undefined {
  if (model.dimension !== 2) return 'It is for 2D models.';
  if (model.bodies.length === 0) return 'It needs a body or a hole, as its unknowns lie on their walls.';
  if (hasMotion(model)) return 'Its walls cannot move.';
  if (study.sources.some(({ type }) => type === 'surface')) return 'It takes volume and point sources, but no surface heater.';
  if (study.bodyResults) return 'It gives bodies only their meanTemperature, and so takes no bodyResults.';
  const skewed = materialsOf(model).find((material) => thermalOf(material).isotropy);
  return skewed && `It needs isotropic materials, and ${quoted(skewed.name)} is not.`;
}
