/** Electromagnetic scattering and radiation in 3D, by surface currents on metal, dielectrics and sheets that touch in any way (note 010). */
import { quoted } from '../../../model/places.ts';
import type { ScatteringStudy } from '../../../model/scattering.ts';
import type { Method, Solution } from '../../method.ts';
import { isEven } from '../common/boundary.ts';
import { type ElectromagneticMedium, gradedKeys } from '../common/media.ts';
import { solutionOf } from '../common/report.ts';
import { openWaves } from '../common/stored.ts';
import { solveAdaptively } from './adaptive.ts';
import { forecastOf } from './cost.ts';
import { solveEvenly } from './even.ts';
import { pose } from './posing.ts';
import { openCurrents } from './saved.ts';

const [NAME, STORED_AS] = ['boundary-elements', 'maxwell-boundary'];

export const surfaceCurrents: Method<ScatteringStudy> = {
  name: NAME,
  storedAs: STORED_AS,
  options: ['formulation', 'elementSize', 'refinements'],
  objection(model, study): string | undefined {
    if (model.dimension !== 3) return 'This method is for electromagnetic waves in 3D.';
    const graded = model.bodies.find(({ material }) => material && gradedKeys(material, study).length > 0);
    return (
      graded &&
      `The material ${quoted(graded.material!.name)} varies with position, and in 3D each must be uniform. Draw it as layers of uniform materials.`
    );
  },
  forecast: (meshed, study) => forecastOf(pose(meshed, study)),
  async solve(meshed, study, run): Promise<Solution> {
    run.progress({ stage: 'Preparing' });
    const posed = pose(meshed, study);
    if (!posed.problem.reuse.kept()) forecastOf(posed);
    const { ending, diagnostics } = await (isEven(study) ? solveEvenly : solveAdaptively)(posed, run);
    const warnings = posed.ports.flatMap((port) => port.warnings);
    return solutionOf(posed.problem, ending, { method: NAME, storedAs: STORED_AS, diagnostics, warnings });
  },
  open: (stored) => openWaves<ElectromagneticMedium>(stored, openCurrents),
};
