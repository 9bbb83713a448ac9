/** What elasticity reports of boundaries and bodies, on one grid. */
import type { ElasticStudy } from '../../../../model/model.ts';
import { largestOf, leastOf, range, sumOf } from '../../../../numerics/arrays.ts';
import { applied } from '../../../../numerics/small-matrix.ts';
import { kindOf, listedTensor, unitOf } from '../../../common/elastic-outputs.ts';
import { principalStresses, vonMises } from '../../../common/elastic-state.ts';
import { isOuter } from '../faces.ts';
import type { Reader } from '../readings.ts';
import type { Solved } from '../solve-grid.ts';
import { sitesOn, summitOf, type Site } from '../summits.ts';
import { elasticState, shaped, spotAt, type Measured, type Measurement } from './measurement.ts';
import { bodySums, extremesOf, flowsOf } from './sums.ts';

export function measureElasticity(solved: Solved, reader: Reader, { plane, bodyResults }: ElasticStudy): Measured {
  const { grid } = solved;
  const { meshed, mesh, size, strains, lattice } = grid.problem;
  const flows = flowsOf(solved, reader);
  const measurements: Measurement[] = [];
  const add = (
    section: string,
    name: string,
    key: string,
    value: number | readonly number[],
    more?: Partial<Measurement>,
  ): unknown =>
    measurements.push({
      place: [section, name, key],
      kind: kindOf(key),
      unit: unitOf(key, plane),
      roughness: 'integral',
      ...shaped(value),
      ...more,
    });
  for (const [name, faces] of meshed.boundaryFaces) {
    if (faces.some((face) => isOuter(mesh, face)))
      add(
        'boundaries',
        name,
        'force',
        range(mesh.dimension).map((axis) => sumOf(faces, (face) => flows[face].net[axis])),
      );
    const [sites, known] = [sitesOn(solved, faces, (bodies) => bodies), new Map<Site, number[]>()];
    const stressAt = (site: Site): number[] =>
      known.get(site) ?? known.set(site, reader.at(site.at, site.label).state.slice(6)).get(site)!;
    for (const key of sites.length > 0 ? ['maxVonMises', 'maxPrincipalStress'] : []) {
      const isFirst = key === 'maxVonMises';
      const { value, site } = summitOf(sites, (each) =>
        isFirst ? vonMises(stressAt(each)) : principalStresses(stressAt(each))[0],
      );
      add('boundaries', name, key, value, {
        roughness: 'slope',
        spot: spotAt(reader, site.at, true),
        peak: { isPlaced: isFirst },
      });
    }
  }
  for (const [body, { volume, state }] of bodyResults ? bodySums(reader, () => 0) : []) {
    const { stress, strain } = elasticState([...state].map((part) => part / volume));
    add('bodies', meshed.model.bodies[body].name, 'meanStress', listedTensor(stress, plane));
    add('bodies', meshed.model.bodies[body].name, 'meanStrain', listedTensor(strain, plane));
  }
  // All that is reported may be zero, as in free expansion. A small share of what is at work then sets the scale.
  const moved = largestOf(extremesOf(solved), Math.abs);
  const laws = grid.typical.filter((law) => law !== undefined);
  const unit = strains.map((_, index) => Number(index === (plane ? 3 : 6)));
  const stress =
    0.01 *
    Math.max(
      (leastOf(laws, ({ medium }) => medium[0][0]) * moved) / size / 100,
      largestOf(laws, ({ medium }) => largestOf(applied(medium, unit), Math.abs)),
    );
  const gross = largestOf(meshed.boundaryFaces.values(), (faces) => sumOf(faces, (face) => flows[face].gross));
  const strain = stress / largestOf(laws, ({ medium }) => medium[0][0]);
  const floors = {
    stress,
    strain,
    displacement: 0.01 * Math.max(moved, strain * size),
    force: Math.max(gross, (stress * lattice.volume) / size),
  };
  return { measurements, floors, lowest: 0 };
}
