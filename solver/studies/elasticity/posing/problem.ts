/** A study of elasticity, posed for the boundary engine: scaled, checked, and with its first mesh. */
import { type Frame, sizeOf, transform } from '../../../boundary/basis/patch.ts';
import { type ElasticMedium, vectorOf } from '../../../boundary/fields/elastic-field.ts';
import { featureBits, outlineOf } from '../../../boundary/fields/outline.ts';
import { IDENTITY } from '../../../boundary/fields/particular.ts';
import type { CellMesh } from '../../../boundary/mesh/cell-mesh.ts';
import { withDegreesForRotation } from '../../../boundary/mesh/curved-degrees.ts';
import { firstMesh, scalingFor } from '../../../boundary/mesh/first-mesh.ts';
import { resolveGaps } from '../../../boundary/mesh/gaps.ts';
import { resolveSmallFeatures } from '../../../boundary/mesh/small-features.ts';
import type { RegionKind, SpaceLayout } from '../../../boundary/space.ts';
import { VOID } from '../../../geometry/boundary-mesh.ts';
import type { ElasticStudy, Vector } from '../../../model/model.ts';
import { bestOf, clamp, largestOf, leastOf } from '../../../numerics/arrays.ts';
import { scale, ZERO } from '../../../numerics/vector.ts';
import { checkSourceBody, locateProbe, type Posed } from '../../common/boundary/posed.ts';
import { measureRegions, type RegionMeasure } from '../../common/boundary/region-measures.ts';
import { resolveData } from '../../common/boundary/rough-data.ts';
import type { MeshedModel } from '../../method.ts';
import { type BlindSpot, withBlindSpots } from './blind-spots.ts';
import { withBetterStart } from './first-cells.ts';
import { elasticFormulas, type ElasticLaw, elasticLaws, isSupport } from './laws.ts';
import { elasticMediumOf } from './media.ts';
import { checkSupports, findPieces, type Piece } from './pieces.ts';
import { type ElasticSingularities, findElasticSingularities, imposedSizes, isInfinite } from './singularities.ts';

export interface ElasticProblemRegion extends RegionKind, RegionMeasure, ElasticMedium {
  readonly poissonsRatio: number;
  /** The index of its body, or -1 for the background. */
  readonly rank: number;
}

export interface ElasticProblem extends MeshedModel, Posed, Pick<ElasticSingularities, 'jumps'> {
  readonly study: ElasticStudy;
  readonly laws: readonly ElasticLaw[];
  readonly regions: readonly ElasticProblemRegion[];
  readonly pieces: readonly Piece[];
  /** The unknown is the displacement less this uniform strain, so that it is zero where a part only expands. */
  readonly baseStrain: Frame;
  /** That strain's displacement at the scaled origin. */
  readonly baseShift: Vector;
  /** The largest strain that any load, support or misfit imposes. */
  readonly imposedStrain: number;
  readonly blindSpots: readonly BlindSpot[];
  readonly probeRegions: readonly number[];
}

/** A piece bends under the cube of its slenderness, and so magnifies errors in the operator by as much. */
const bendingOf = ({ slenderness }: Piece): number => Math.min(1e6, (slenderness / 6) ** 3);

/**
 * A cell moves with the part by far more than it deforms, so the operator's error shows in its stress as 1 / width. Only cells at
 * edges with a finite stress count: the others' stress is not reported.
 */
function closeUp(mesh: CellMesh): number {
  const [onAny, onInfinite] = [(): boolean => true, isInfinite].map((test) => featureBits(mesh, test));
  const calm = mesh.cells.filter((_, index) => onAny[index] !== 0 && onInfinite[index] === 0);
  const width = leastOf(calm, ({ patch }) => sizeOf(patch).width);
  return mesh.dimension === 2 ? clamp(0.003 / width, 1, 1e6) : clamp(0.03 / width, 1, 100);
}

export function poseElasticity(meshed: MeshedModel, study: ElasticStudy): ElasticProblem {
  const { model, mesh: geometry } = meshed;
  const { dimension } = geometry;
  const scaling = scalingFor(geometry, 1);
  const laws = elasticLaws(meshed, study, scaling);
  const plain = firstMesh(geometry, scaling, Math.max(1e-11, 1e-2 * study.tolerance));
  const deviation = geometry.deviation / scaling.unit + largestOf(plain.cells, (cell) => cell.deviation);
  const ranks = geometry.regions.map(({ body, unbounded }) => ({ unbounded, rank: body === 'background' ? VOID : body }));
  for (const { body, origin } of study.eigenstrains) checkSourceBody(meshed, body, origin);
  const outline = outlineOf(plain, geometry.faces, ranks);
  const measures = measureRegions(
    outline,
    ranks.map(() => IDENTITY),
    dimension,
  );
  const regions = geometry.regions.map((region, index): ElasticProblemRegion => {
    const medium = elasticMediumOf(model, study, region);
    return { ...medium, ...measures[index], ...ranks[index], conductivity: medium.shear, onlyConductors: false };
  });
  const numbers = new Map([...new Set(laws)].map((law, index) => [law, index]));
  const layout: SpaceLayout = {
    faces: geometry.faces,
    // A sheet that is held is a wall all the same, at which the stress is singular.
    walls: laws.map((law) => (isSupport(law) ? 'fixed' : law.isBonded ? 'bonded' : 'free')),
    conditions: laws.map((law) => numbers.get(law)!),
    regions,
    components: dimension,
  };
  const { mesh: featured, jumps, leastExponent } = findElasticSingularities(plain, layout, laws, regions);
  const hasThinLayers = regions.some(({ size, thickness }) => size > 60 * thickness);
  const resolved = resolveData(
    resolveGaps({ ...resolveSmallFeatures(featured), hasThinLayers }),
    elasticFormulas(laws),
    0.02 * study.tolerance,
  );
  const pieces = findPieces(resolved.mesh, layout, laws, measures);
  const slack = Math.max(1e-10, 0.03 * study.tolerance, 10 * resolved.error, 100 * deviation);
  const warnings = checkSupports(meshed, study, pieces, slack);
  const locations = study.probes.map((probe) => locateProbe(outline, probe, scaling, deviation));
  const thinness = largestOf(regions, ({ size, thickness }) => size / thickness / 10, 1);
  const { mesh, spots } = withBlindSpots(
    withBetterStart(resolved.mesh),
    new Set([...meshed.boundaryFaces.values()].flat()),
    study.tolerance,
  );
  const base = bestOf(regions, ({ volume }) => volume);
  const inPlane = (vector: Vector): Vector => vectorOf(vector.slice(0, dimension));
  return {
    ...meshed,
    study,
    scaling,
    laws,
    layout: { ...layout, walls: layout.walls.map((wall, face) => (laws[face].isBonded ? 'bonded' : wall)) },
    regions,
    pieces,
    jumps,
    leastExponent,
    deviation,
    warnings,
    baseStrain: base.strain,
    baseShift: base.unbounded ? inPlane(transform(base.strain, scale(scaling.origin, 1 / scaling.unit))) : ZERO,
    imposedStrain: imposedSizes(plain, laws, regions)[0],
    firstMesh: mesh,
    blindSpots: spots,
    extraCases: 0,
    contrast: largestOf(regions, ({ shear }) => shear) / leastOf(regions, ({ shear }) => shear),
    dataError: resolved.error + 10 * largestOf(pieces, ({ unbounded, imbalance }) => (unbounded ? 0 : imbalance)),
    thinness,
    bending: largestOf(pieces, bendingOf, thinness) / thinness,
    closeUp,
    withLeastDegrees: withDegreesForRotation,
    // Its cells have higher degrees, and its far field more channels.
    unknownCost: dimension === 3 ? 3 : 1,
    closeFacesCure: 'Widen the gap or thicken the layer.',
    probeRegions: locations.map(({ region }) => region),
    hasSurfaceGradients: meshed.boundaryFaces.size > 0 || locations.some(({ foot }) => foot.distance < 1e-3),
  };
}
