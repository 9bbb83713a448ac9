/** The mean power that each face gives to the solid: half the real part of the traction on it times the conjugate of its velocity. */
import { normalAt, positionAt } from '../../../boundary/basis/patch.ts';
import { surfaceRule } from '../../../boundary/basis/surface-rule.ts';
import type { SidedField } from '../../../boundary/fields/layer-field.ts';
import { toMetres } from '../../../boundary/mesh/first-mesh.ts';
import { LEVELS } from '../../../boundary/space.ts';
import { potentialsOn } from '../../../boundary/waves/potentials.ts';
import type { Complex } from '../../../model/results.ts';
import { range, sumOf } from '../../../numerics/arrays.ts';
import { complexOf, conjugate, NOUGHT, product, sum } from '../../../numerics/complex.ts';
import type { Threads } from '../../../numerics/threads.ts';
import { incidentField } from '../common/incident.ts';
import { firstSides, FLUX, JUMP, layersOf, LEVEL_SOLUTIONS, valuesAt } from './wall-field.ts';
import { type ElasticProblem, fluxesOn } from './walls.ts';

/** For each level, for each face, in watts. */
export async function facePowersOf(
  problem: ElasticProblem,
  field: SidedField,
  accuracy: number,
  threads: Threads,
): Promise<Float64Array[]> {
  const { laws, solid, scaling, omega, walls } = problem;
  const [powers, incident] = [range(LEVELS).map(() => new Float64Array(laws.length)), incidentField(problem)];
  // With the flux t of terms.ts the solid bears -t, and moves at -i omega u.
  const powerOf = (traction: readonly Complex[], motion: readonly Complex[]): number =>
    0.5 *
    omega *
    scaling.unit ** 2 *
    sumOf(range(3), (j) => product(product(solid.stressUnit, traction[j]), conjugate(motion[j])).im);
  const sites = firstSides(field).flatMap((side) => {
    const { patch, face } = field.cells[side.cell];
    if (laws[face].isHeld ? !laws[face].displacementAt : !laws[face].fluxAt) return [];
    const rule = surfaceRule(patch, side.degrees, false);
    const count = rule.basis.length / rule.points.length;
    return rule.points.map((at, point) => ({
      side,
      patch,
      face,
      panel: side.cell,
      at,
      weight: rule.weights[point],
      jacobian: rule.jacobians[point],
      basis: rule.basis.subarray(point * count, (point + 1) * count),
    }));
  });
  // Only a traction that pulls both sides of a crack the same way works on their mean displacement.
  const dragged = sites.filter(({ face }) => laws[face].side === 0 && walls[face]?.type === 'traction');
  const means =
    dragged.length > 0
      ? await potentialsOn(
          layersOf(solid, field, false),
          LEVEL_SOLUTIONS,
          dragged.map(({ panel, at }) => ({ panel, at })),
          0,
          accuracy,
          threads,
        )
      : [];
  const places = new Map(dragged.map((site, index) => [site, index]));
  for (const site of sites) {
    const { side, patch, face, at, weight, jacobian, basis } = site;
    const [wall, position, place] = [laws[face], positionAt(patch, at), places.get(site)];
    const free = place === undefined ? undefined : incident?.(toMetres(scaling, position));
    powers.forEach((own, level) => {
      const [jump, flux] = [JUMP, FLUX].map((kind) => valuesAt(solid, side, kind, level, basis));
      if (wall.side !== 0) own[face] += weight * wall.side * powerOf(flux, jump);
      else if (wall.isHeld) own[face] += weight * powerOf(flux, wall.displacementAt!(position));
      else own[face] += weight * jacobian * powerOf(fluxesOn(wall, position, normalAt(patch, at)).mean, jump);
      if (place !== undefined)
        own[face] +=
          weight *
          powerOf(
            flux,
            range(3).map((j) => sum(complexOf(means[level], 3 * place + j), free?.[j] ?? NOUGHT)),
          );
    });
  }
  return powers;
}
