/** Cavities and cracks in a uniform solid, by Galerkin boundary elements with the regularised traction operator. */
import type { Model } from '../../../model/model.ts';
import { quoted } from '../../../model/places.ts';
import type { Forecast, Run, StoredSolution } from '../../../model/results.ts';
import type { ScatteringStudy } from '../../../model/scattering.ts';
import { restore } from '../../common/boundary/stored.ts';
import type { MeshedModel, Method, Solution } from '../../method.ts';
import { isEven } from '../common/boundary.ts';
import type { LevelReader, Saved } from '../common/level.ts';
import type { ElasticMedium } from '../common/media.ts';
import { solutionOf } from '../common/report.ts';
import type { Scene } from '../common/scene.ts';
import { openWaves } from '../common/stored.ts';
import { solveToTolerance } from './adapt.ts';
import { forecastOf } from './cost.ts';
import { baseCells } from './first-cells.ts';
import { solveOnEvenMeshes } from './even.ts';
import { FieldReader, PICTURE_ACCURACY, type SavedWaves } from './reader.ts';
import { PARTS_A_COMPONENT } from './wall-field.ts';
import { poseElasticWaves } from './walls.ts';

const NAMES = { method: 'boundary-elements', storedAs: 'elastic-wave-boundary' };

function openLevel({ header, arrays }: Saved, scene: Scene<ElasticMedium>): LevelReader {
  const saved = restore<SavedWaves & { readonly level: number }>(
    { method: '', header, arrays },
    () => PARTS_A_COMPONENT * (scene.background.heat ? 4 : 3),
  );
  const reader = new FieldReader(saved, scene);
  const readerAt =
    (accuracy: number) =>
    async (points: Float64Array, regions: Int32Array, run: Run): Promise<Float64Array> =>
      (await reader.statesOn([saved.level], points, regions, accuracy, run))[0];
  return { read: readerAt(saved.accuracy), sample: readerAt(PICTURE_ACCURACY), surface: () => reader.surface(saved.level) };
}

export const elasticWaveElements: Method<ScatteringStudy> = {
  name: NAMES.method,
  storedAs: NAMES.storedAs,
  options: ['elementSize', 'refinements'],
  objection({ bodies, background }: Model): string | undefined {
    const filled = bodies.find(({ material }) => material && material !== background);
    return (
      filled &&
      `It takes cavities and cracks in one solid, and the body ${quoted(filled.name)} has another material. Remove that, to make the body a cavity.`
    );
  },
  forecast(meshed: MeshedModel, study: ScatteringStudy): Forecast {
    const problem = poseElasticWaves(meshed, study);
    return forecastOf(problem, baseCells(problem));
  },
  async solve(meshed: MeshedModel, study: ScatteringStudy, run: Run): Promise<Solution> {
    const problem = poseElasticWaves(meshed, study);
    const base = baseCells(problem);
    forecastOf(problem, base);
    const { ending, diagnostics } = await (isEven(study) ? solveOnEvenMeshes(problem, run) : solveToTolerance(problem, base, run));
    return solutionOf(problem, ending, { ...NAMES, diagnostics });
  },
  open: (stored: StoredSolution) => openWaves<ElasticMedium>(stored, openLevel),
};
