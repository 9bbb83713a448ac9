/**
 * A solution of waves as a project keeps it: the method's saved level and those that it is held against, the far field, the
 * model's surface, and the project that it came from. So a reader has the formulas and the sources again.
 */
import type { Probe } from '../../../model/model.ts';
import { parseProject } from '../../../model/project.ts';
import { refuse } from '../../../model/refusal.ts';
import { resolveModel } from '../../../model/resolve.ts';
import type { PointField, Quantities, Quantity, Run, StoredSolution, SurfaceDataset } from '../../../model/results.ts';
import type { ScatteringStudy } from '../../../model/scattering.ts';
import { entryOf, largestOf } from '../../../numerics/arrays.ts';
import { nearestOnSurface } from '../../common/boundary/surface.ts';
import type { SolvedFields } from '../../method.ts';
import { type Assessment, gapBetween, isFinite, sizeOf } from './estimates.ts';
import { incidentField } from './incident.ts';
import type { LevelReader, Saved } from './level.ts';
import type { Medium } from './media.ts';
import { type Output, probeOutputs, sharedOf } from './outputs.ts';
import { complexFieldOf, type PatternFacts, patternOf, pointFieldsOf } from './pictures.ts';
import { packPlaces, type Places, regionOfProbe, unpackPlaces } from './places.ts';
import type { WaveProblem } from './problem.ts';
import { type Layout, type Scene, sceneOf } from './scene.ts';

interface Kept {
  readonly header: unknown;
  /** The names that its arrays have among those of the whole solution. */
  readonly arrays: Readonly<Record<string, string>>;
}

interface Header extends Layout {
  /** A change needs a new number, and a reader for each earlier one. */
  readonly layout: 1;
  readonly project: unknown;
  readonly study: string;
  readonly places: Kept;
  readonly level: Kept;
  readonly rivals: readonly { readonly level: Kept; readonly factor: number }[];
  /** Its arrays are `samples` and `rival`. */
  readonly far?: Kept & { readonly header: PatternFacts };
  /** The largest error of the solve against its scale, and the largest at a probe by key. */
  readonly relativeError: number;
  readonly probeErrors: Readonly<Record<string, number>>;
}

export const quantityOf = ({ value, unit }: Output, error: number): Quantity => ({
  value,
  error,
  unit,
  ...(unit === 'K' && { difference: true }),
});

export function storedOf(
  problem: WaveProblem,
  { evidence, rivals, reading, measurements, farError, excess }: Assessment,
  method: string,
): StoredSolution {
  const { study, regions, marks, sourceRegions } = problem;
  const names = new Map<Float64Array | Int32Array, string>();
  const kept = ({ header, arrays }: Saved): Kept => ({
    header,
    arrays: Object.fromEntries(
      Object.entries(arrays).map(([key, array]) => [key, entryOf(names, array, () => String(names.size))]),
    ),
  });
  const { space } = sharedOf(problem);
  const facts = space && { ...space.frame, pattern: reading.far!.pattern, error: farError };
  const atProbes = measurements.filter(({ place }) => place[0] === 'probes');
  const header: Header = {
    layout: 1,
    project: { ...study.project, studies: study.project.studies!.filter(({ name }) => name === study.name) },
    study: study.name,
    regions,
    marks,
    sourceRegions,
    places: kept(packPlaces(problem.places)),
    level: kept(evidence.levels.at(-1)!.save()),
    rivals: rivals.map(({ level, factor }) => ({ level: kept(level.save()), factor })),
    far: facts && {
      ...kept({ header: facts, arrays: { samples: reading.far!.samples, rival: rivals[0].reading.far!.samples } }),
      header: facts,
    },
    relativeError: Math.min(1, Math.max(excess * study.tolerance, evidence.floor ?? 0, 1e-13)),
    probeErrors: Object.fromEntries(
      atProbes.map(({ kind }) => [
        kind,
        largestOf(
          atProbes.filter((each) => each.kind === kind),
          ({ error }) => error,
        ),
      ]),
    ),
  };
  return {
    method,
    header: JSON.parse(JSON.stringify(header)),
    arrays: Object.fromEntries([...names].map(([array, name]) => [name, array])),
  };
}

/** The solve was not refined for a probe that is added later, so its levels may not have begun to close in there. */
const UNSTEERED_MARGIN = 2;
const ROUNDING = 1e-13;

export function openWaves<Kind extends Medium = Medium>(
  stored: StoredSolution,
  open: (saved: Saved, scene: Scene<Kind>, places: () => Places) => LevelReader,
): SolvedFields {
  const header = stored.header as Header;
  if (header?.layout !== 1)
    refuse({ path: [], place: 'results' }, 'A newer version saved this solution. Update Greenfield, or solve again.');
  const savedOf = ({ header: own, arrays }: Kept): Saved => ({
    header: own,
    arrays: Object.fromEntries(Object.entries(arrays).map(([key, name]) => [key, stored.arrays[name]])),
  });
  const model = resolveModel(parseProject(header.project), undefined, header.study);
  const study = model.studies[0] as ScatteringStudy;
  const scene = sceneOf<Kind>(model, study, header);
  const readers = new Map<Kept, LevelReader>();
  const readerOf = (kept: Kept): LevelReader => entryOf(readers, kept, () => open(savedOf(kept), scene, places));
  let known: Places | undefined;
  const places = (): Places => (known ??= unpackPlaces({ method: '', ...savedOf(header.places) }));
  const far = header.far && (savedOf(header.far).arrays as Record<string, Float64Array>);
  return {
    pattern: far && patternOf(scene, header.far!.header, far.samples, far.rival, header.rivals[0].factor),
    waves: {
      wavelength:
        (2 * Math.PI) /
        largestOf(
          scene.media,
          (medium) => Math.abs((medium.physics === 'elastic' ? medium.shearWavenumber : medium.wavenumber).re),
          1e-100,
        ),
      ground: study.ground?.level,
      sources: study.sources.flatMap((source) => (source.type === 'plane-wave' ? [] : [source.at])),
    },
    nearestOnSurface: (point) => nearestOnSurface(places().field, places().scaling, point),
    surface(): SurfaceDataset {
      const { surface, states, currents, extras = [] } = readerOf(header.level).surface();
      const flowing = currents ? [complexFieldOf('surfaceCurrent', 'A/m', currents, 3, [0, 1, 2])] : [];
      return { ...surface, fields: [...pointFieldsOf(scene, surface.points, states), ...flowing, ...extras] };
    },
    async sample(points: Float64Array, regions: Int32Array, run: Run): Promise<PointField[]> {
      const reader = readerOf(header.level);
      const states = await (reader.sample ? reader.sample(points, regions, run) : reader.read(points, regions, run));
      return pointFieldsOf(scene, points, states);
    },
    async probe(probe: Probe, run: Run): Promise<Quantities> {
      const [point, region] = [Float64Array.from(probe.at), Int32Array.of(regionOfProbe(places(), model, study, probe))];
      const [all, field] = [[] as Output[][], incidentField(scene)];
      for (const kept of [header.level, ...header.rivals.map(({ level }) => level)])
        all.push(probeOutputs(scene, field, probe, await readerOf(kept).read(point, region, run), 0));
      // The incident part of a field is exact.
      const free = field?.(probe.at).slice(0, scene.stateSize) ?? [];
      const given = new Float64Array(2 * scene.stateSize);
      given.set(free.flatMap(({ re, im }) => [re, im]));
      const incident = probeOutputs(scene, field, probe, given, 0);
      const entries = all[0].flatMap((output, index) => {
        if (!all.every((outputs) => isFinite(outputs[index]))) return [];
        const shown = header.rivals.reduce(
          (total, { factor }, rival) => total + factor * gapBetween(output.value, all[rival + 1][index].value),
          0,
        );
        const usual =
          Math.max(
            header.relativeError * gapBetween(output.value, incident[index].value),
            0.3 * (header.probeErrors[output.kind] ?? 0),
          ) +
          ROUNDING * sizeOf(output.value);
        return [[output.kind, quantityOf(output, UNSTEERED_MARGIN * shown + usual)]];
      });
      return Object.fromEntries(entries);
    },
  };
}
