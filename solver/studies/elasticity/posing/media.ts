/** The uniform, isotropic material of a region, with the uniform strain about which its displacement is solved. */
import type { Frame } from '../../../boundary/basis/patch.ts';
import { type ElasticMedium, vectorOf } from '../../../boundary/fields/elastic-field.ts';
import type { Region } from '../../../geometry/boundary-mesh.ts';
import type { ElasticStudy, Model } from '../../../model/model.ts';
import { completedState, freeStrainOf, matrixOfMandel, toMandel } from '../../common/elastic-state.ts';
import { moduliOf, poissonsRatioOf, stiffnessOf } from '../../common/stiffness.ts';

const frameOf = (mandel: readonly number[]): Frame => {
  const [x, y, z] = matrixOfMandel(mandel).map(vectorOf);
  return [x, y, z];
};

/** A bounded region starts from its strain free of stress, and the unbounded one from the remote state. */
export function elasticMediumOf(model: Model, study: ElasticStudy, { body, unbounded }: Region): ElasticMedium {
  const material = (body === 'background' ? model.background : model.bodies[body].material)!;
  const stiffness = stiffnessOf(material, study.name);
  const moduli = moduliOf(stiffness);
  const ratio = poissonsRatioOf(moduli);
  const { given, values } = unbounded ? study.remote! : ({ given: 'stress', values: [0, 0, 0, 0, 0, 0] } as const);
  const { stress, strain } = completedState(stiffness, freeStrainOf(study, material, body), study.plane, given, toMandel(values));
  return {
    shear: moduli.shear,
    poissonsRatio: study.plane === 'stress' ? ratio / (1 + ratio) : ratio,
    strain: frameOf(strain),
    stress: frameOf(stress),
  };
}
