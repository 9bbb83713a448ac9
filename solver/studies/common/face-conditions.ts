/** Which condition holds on each face, in a study whose conditions all act on exposed faces. */
import { isExposed } from '../../geometry/selecting/matching.ts';
import type { Condition } from '../../model/model.ts';
import { quoted } from '../../model/places.ts';
import { refuse } from '../../model/refusal.ts';
import type { MeshedModel } from '../method.ts';

/** For each face of the mesh, the last condition that names it. Refuses one that can act nowhere. */
export function exposedConditions<Form>(
  { mesh, boundaryFaces }: Pick<MeshedModel, 'mesh' | 'boundaryFaces'>,
  conditions: readonly Condition<Form>[],
): (Condition<Form> | undefined)[] {
  const found = mesh.faces.map((): Condition<Form> | undefined => undefined);
  for (const condition of conditions) {
    const faces = condition.on.flatMap((name) => boundaryFaces.get(name) ?? []).filter((face) => isExposed(mesh.faces[face]));
    if (faces.length === 0) {
      const cause = `No part of ${condition.on.map(quoted).join(' or ')} is exposed: it has material on both sides.`;
      refuse({ ...condition.origin, path: [...condition.origin.path, 'on'] }, `${cause} Name another boundary, or remove this.`);
    }
    for (const face of faces) found[face] = condition;
  }
  return found;
}
