/** A study of conduction, posed for the boundary engine: scaled, checked, and with its first mesh. */
import { feetOf, type Location, type Outline } from '../../../boundary/fields/location.ts';
import { outlineOf } from '../../../boundary/fields/outline.ts';
import type { Medium, Particular } from '../../../boundary/fields/particular.ts';
import { touchesTip } from '../../../boundary/fields/tips.ts';
import { firstMesh, refineToward, type Scaling, scalingFor, toScaled } from '../../../boundary/mesh/first-mesh.ts';
import { resolveGaps } from '../../../boundary/mesh/gaps.ts';
import { facesWithImages, withImages, withoutImages } from '../../../boundary/mesh/ground.ts';
import { resolveSmallFeatures } from '../../../boundary/mesh/small-features.ts';
import { resolveEnds } from '../../../boundary/mesh/tips.ts';
import type { RegionKind, SpaceLayout } from '../../../boundary/space.ts';
import { spaceDimensionOf, VOID } from '../../../geometry/boundary-mesh.ts';
import type { ConductionStudy, Material, Probe, Vector } from '../../../model/model.ts';
import { askedPeaks } from '../../../model/outputs/keys.ts';
import { refuse } from '../../../model/refusal.ts';
import { largestOf, sumOf } from '../../../numerics/arrays.ts';
import { distance, scale, ZERO } from '../../../numerics/vector.ts';
import { locateProbe, type Posed } from '../../common/boundary/posed.ts';
import { measureRegions, type RegionMeasure } from '../../common/boundary/region-measures.ts';
import { resolveData } from '../../common/boundary/rough-data.ts';
import { VOCABULARIES, type Vocabulary } from '../../common/conduction-words.ts';
import type { MeshedModel } from '../../method.ts';
import type { Kirchhoff } from '../nonlinear/kirchhoff.ts';
import { checkSourceBodies, varies, volumeSourcesOf } from '../sources/formulas.ts';
import type { SpreadSource } from '../sources/spread.ts';
import { closeUpFor } from './close-up.ts';
import { checkLevels, type FloatingPiece, floatingPieces, heldMeetings, type Levels, terminalFaces } from './conductors.ts';
import { formulasOf, withoutIdleFilms } from './formulas.ts';
import { checkBackground, groundedMesh, standOnGround } from './ground.ts';
import { faceLaws, type Film, type Law } from './laws.ts';
import { mediumOf, scaleMedium, stretchOf } from './media.ts';
import { findSingularities, type Singularities } from './singularities.ts';
import { resolveThinLayers } from './thin-layers.ts';

export interface ProblemRegion extends RegionKind, Medium, RegionMeasure {
  /** The index of its body, or -1 for the background. */
  readonly rank: number;
  readonly particular: Particular;
  /** Its volume source has no closed form. `attachSources` then gives it a `source`, and its particular that source's field. */
  readonly isSpread: boolean;
  readonly source?: SpreadSource;
  /** Where its conductivity varies with temperature. Its field is then Kirchhoff's variable, and `conductivity` a typical value. */
  readonly kirchhoff?: Kirchhoff;
}

export interface Problem extends MeshedModel, Posed, Singularities, Levels {
  readonly study: ConductionStudy;
  readonly vocabulary: Vocabulary;
  readonly laws: readonly Law[];
  readonly regions: readonly ProblemRegion[];
  readonly floating: readonly FloatingPiece[];
  readonly terminals: readonly (readonly number[])[];
  /** The sets of faces at fixed or floating values that meet at a vertex. */
  readonly meetings: readonly (readonly number[])[];
  /** The region of each probe. */
  readonly probeRegions: readonly number[];
}

function locateOffJumps(
  outline: Outline,
  probe: Probe,
  scaling: Scaling,
  deviation: number,
  jumps: Singularities['jumps'],
): Location<Outline['sides'][number]> {
  const location = locateProbe(outline, probe, scaling, deviation);
  const feet = location.isOnSharpFeature ? feetOf(outline.cells, outline.sides, location.position, 1e-8) : [];
  const faces = feet.map(({ side }) => outline.cells[side.cell].face);
  if (jumps.some((pair) => pair.every((face) => faces.includes(face)))) {
    refuse(
      probe.origin,
      'This probe lies where two different fixed values meet, and the field has no value there. Move it onto one of the faces, or inside.',
    );
  }
  return location;
}

function placePointSources(
  study: ConductionStudy,
  outline: Outline,
  scaling: Scaling,
  deviation: number,
): { at: Vector; value: number; region: number }[] {
  return study.sources.flatMap((source) => {
    if (source.type !== 'point' || source.value === 0) return [];
    const { position, region, foot } = locateProbe(outline, source, scaling, deviation);
    if (foot.distance < 1e-6) {
      refuse(
        source.origin,
        "A point source must lie inside a material, but this one is on a boundary. Move it in by at least a hundred-thousandth of the model's size, or load a small patch instead.",
      );
    }
    const probe = study.probes.find(({ at }) => distance(toScaled(scaling, at), position) < 1e-12);
    if (probe)
      refuse(probe.origin, 'This probe lies on a point source, where the field is infinite. Move it away from the source.');
    return [{ at: position, value: source.value, region }];
  });
}

/** The regions in which every face is at one uniform value, as is every other held face that it touches. */
function conductorsOnly({ mesh }: MeshedModel, laws: readonly Law[], meetings: readonly (readonly number[])[]): boolean[] {
  const valueOf = (face: number): number | 'floating' | undefined => {
    const law = laws[face];
    return law.type === 'floating' ? 'floating' : law.type === 'fixed' ? law.value.constant : undefined;
  };
  const uneven = new Set(meetings.filter((faces) => faces.some((face) => valueOf(face) !== valueOf(faces[0]))).flat());
  const others = new Set(
    mesh.faces.flatMap(({ back, front }, face) => (valueOf(face) === undefined || uneven.has(face) ? [back, front] : [])),
  );
  return mesh.regions.map((_, region) => !others.has(region));
}

const radiativeConductance = ({ radiation }: Film): number =>
  radiation ? 4 * (radiation.emittance.constant ?? 0) * radiation.typical ** 3 : 0;

/** Films and contacts count too. */
function contrastOf(regions: readonly ProblemRegion[], laws: readonly Law[]): number {
  const conductances = [
    ...regions.map(({ conductivity }) => conductivity),
    ...[...new Set(laws)].flatMap((law) =>
      law.type === 'film'
        ? [(law.coefficient.constant ?? 0) + radiativeConductance(law)]
        : law.type === 'contact'
          ? [law.conductance.constant ?? 0]
          : [],
    ),
  ];
  return largestOf(regions, ({ conductivity }) => conductivity) * largestOf(conductances, (each) => (each > 0 ? 1 / each : 0));
}

export function scalingOf({ model, mesh }: MeshedModel, study: ConductionStudy): Scaling {
  const materials = mesh.regions.map(({ body }) => (body === 'background' ? model.background : model.bodies[body].material)!);
  const stretchIn = (material: Material): number => stretchOf(mediumOf(material, VOCABULARIES[study.type], 2, mesh.isRevolved));
  return scalingFor(mesh, mesh.dimension === 2 ? largestOf(materials, stretchIn) : 1);
}

/** A sample of a sweep takes the scaling that all share. With `keepsElements`, its first mesh is not refined for gaps or formulas. */
type Sampled = MeshedModel & { readonly shared?: { readonly scaling: Scaling; readonly keepsElements?: boolean } };

/** With `spreadsUniform`, uniform volume sources are treated as those that vary are. */
export function poseProblem(given: Sampled, study: ConductionStudy, spreadsUniform = false, typicalTemperature = 0): Problem {
  const { model, mesh: whole } = given;
  const { dimension, isRevolved } = whole;
  const vocabulary = VOCABULARIES[study.type];
  const warnings: string[] = [];
  const media = whole.regions.map(({ body }) =>
    mediumOf((body === 'background' ? model.background : model.bodies[body].material)!, vocabulary, dimension, isRevolved),
  );
  const scaling = given.shared?.scaling ?? scalingOf(given, study);
  const scaledMedia = media.map((medium) => scaleMedium(medium, scaling.unit ** (spaceDimensionOf(whole) - 2)));
  const givenLaws = faceLaws(given, study, {
    scaling,
    typicalTemperature,
    perfectContact: 1e11 * largestOf(scaledMedia, ({ conductivity }) => conductivity),
  });
  checkBackground(media[whole.regions.findIndex(({ unbounded }) => unbounded)], given, study);
  const [meshed, laws] = standOnGround(given, study, givenLaws, warnings);
  const geometry = meshed.mesh;
  const meetings = heldMeetings(geometry, laws);
  const floating = floatingPieces(meetings, laws, warnings);
  const terminals = terminalFaces(given, study, laws);

  const plain = groundedMesh(firstMesh(geometry, scaling, Math.max(1e-11, 1e-2 * study.tolerance)), geometry, scaling);
  const deviation = geometry.deviation / scaling.unit + largestOf(plain.cells, (cell) => cell.deviation);
  const ranks = geometry.regions.map(({ body, unbounded }) => ({
    unbounded,
    rank: body === 'background' ? VOID : body,
    ground: unbounded ? plain.ground?.height : undefined,
  }));
  const outline = outlineOf(plain, geometry.faces, ranks);
  const measures = measureRegions(
    outline,
    scaledMedia.map(({ tensor }) => tensor),
    dimension,
  );
  const pointSources = placePointSources(study, outline, scaling, deviation);
  const isEnclosed = conductorsOnly(meshed, laws, meetings);
  const regions = ranks.map(({ rank, unbounded, ground }, index): ProblemRegion => {
    const sources = volumeSourcesOf(study.sources, rank);
    const uniform = sumOf(sources, ({ value }) => value.constant ?? 0);
    const isSpread = sources.some(varies) || (spreadsUniform && uniform !== 0);
    const volumeSource = isSpread ? 0 : uniform * scaling.unit ** spaceDimensionOf(geometry);
    const gradient = unbounded && study.appliedGradient ? scale(study.appliedGradient, scaling.unit) : ZERO;
    const own = pointSources.filter(({ region }) => region === index).map(({ at, value }) => ({ at, value }));
    const particular = { gradient, volumeSource, quadratic: measures[index].quadratic, pointSources: own, isRevolved };
    return {
      ...scaledMedia[index],
      ...measures[index],
      rank,
      unbounded,
      ground,
      particular,
      isSpread,
      onlyConductors: isEnclosed[index] && volumeSource === 0 && !isSpread,
    };
  });
  checkSourceBodies(meshed, study.sources);

  const walls = laws.map(({ type }) => (type === 'bonded' ? 'bonded' : type === 'fixed' || type === 'floating' ? 'fixed' : 'free'));
  const numbers = new Map([...new Set(laws)].map((law, index) => [law, index]));
  const layout: SpaceLayout = {
    faces: geometry.faces,
    walls,
    conditions: laws.map((law) => numbers.get(law)!),
    regions,
    components: 1,
  };
  const { mesh: featured, singularities } = findSingularities(plain, layout, laws);
  const hasThinLayers = regions.some(({ size, thickness }) => size > 60 * thickness);
  const kept = given.shared?.keepsElements ? { mesh: featured, error: 0, narrowness: 0 } : undefined;
  const layers =
    kept ??
    resolveThinLayers(
      resolveGaps(withImages({ ...resolveEnds(resolveSmallFeatures(featured)), hasThinLayers }, geometry.faces)),
      { ...layout, faces: facesWithImages(geometry.faces) },
      regions.map(({ thickness }) => thickness),
      study.tolerance,
    );
  const resolved =
    kept ??
    resolveData(
      refineToward(
        withoutImages(layers.mesh),
        pointSources.map(({ at }) => at),
      ),
      formulasOf(laws),
      0.02 * study.tolerance,
    );
  const featuredOutline = outlineOf(featured, geometry.faces, ranks);
  const locations = study.probes.map((probe) => locateOffJumps(featuredOutline, probe, scaling, deviation, singularities.jumps));
  return {
    ...meshed,
    ...singularities,
    ...checkLevels(meshed, study, withoutIdleFilms(resolved.mesh, laws), floating),
    study,
    vocabulary,
    scaling,
    laws,
    layout,
    regions,
    floating,
    terminals,
    meetings,
    deviation,
    warnings,
    closeFacesCure: 'Widen the gap or thicken the layer, or model it as a contact resistance.',
    extraCases: terminals.length,
    contrast: contrastOf(regions, laws),
    firstMesh: resolved.mesh,
    dataError: resolved.error + layers.error,
    thinness: largestOf(regions, ({ size, thickness }) => size / thickness / 10, Math.max(1, layers.narrowness / 3)),
    closeUp: closeUpFor(
      layout,
      (region) => study.bodyResults && !singularities.infinitePeaks.has(region),
      locations.some(({ foot, isOnSharpFeature }) => isOnSharpFeature && touchesTip(featuredOutline.cells[foot.side.cell])),
    ),
    probeRegions: locations.map(({ region }) => region),
    hasSurfaceGradients:
      study.bodyResults ||
      askedPeaks(study).size > 0 ||
      locations.some(({ foot, isOnSharpFeature }) => foot.distance < 1e-3 && !isOnSharpFeature),
  };
}
