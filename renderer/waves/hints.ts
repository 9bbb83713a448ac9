/** The next step towards a solve of waves. */
import { formatNumber } from '../../solver/model/format.ts';
import type { Box } from '../../solver/model/model.ts';
import { valueAt } from '../../solver/model/places.ts';
import type { Project } from '../../solver/model/project.ts';
import type { Path } from '../../solver/model/refusal.ts';
import { STUDY_PROPERTIES } from '../../solver/model/resolve/materials.ts';
import type { ScatteringType } from '../../solver/model/scattering.ts';
import { variantsOfStudy } from '../../solver/model/study-forms.ts';
import { addStudyItem } from '../document/commands.ts';
import { isUndriven } from '../document/studies.ts';
import { longestSide, WAVES } from './defaults.ts';
import { wavelengthOf } from './written.ts';

export interface Hint {
  readonly text: string;
  readonly isWarning?: boolean;
  /** The item whose form mends it. */
  readonly path?: Path;
  /** The button beside it. */
  readonly offer?: { readonly label: string; run(): void };
}

export function planeWaveOffer(project: Project, index: number): Hint['offer'] {
  const wave = variantsOfStudy(project, project.studies![index], 'sources').find(({ type }) => type === 'plane-wave')!;
  return { label: 'Add a plane wave', run: () => addStudyItem(index, 'sources', wave) };
}

/** In 2D and in 3D: a model that is more wavelengths long than this takes minutes, or more memory than there is. */
const MANY_WAVELENGTHS = [300, 15];

const DRIVERS: Record<ScatteringType, readonly [flat: string, solid: string]> = {
  'acoustic-scattering': ['click an edge to make it move', 'click a face to make it move'],
  'elastic-scattering': ['', 'click a face to load it'],
  'electromagnetic-scattering': ['add a current under Sources', 'click a metal strip to give it a port'],
};

export function waveHint(project: Project, index: number, box: Box | undefined): Hint {
  const study = project.studies![index];
  const type = study.type as ScatteringType;
  const isFilled = (name: string): boolean =>
    STUDY_PROPERTIES[type].some((key) => valueAt(project.materials, [name, key]) !== undefined);
  const bodies = project.bodies ?? [];
  const filled = bodies.findIndex(({ material }) => material !== undefined && !isFilled(material));
  if (type === 'electromagnetic-scattering' && filled >= 0) {
    const text = `"${bodies[filled].material}" has no electric values, so waves pass it as a vacuum. For metal, give the body no material.`;
    return { text, isWarning: true, path: ['bodies', filled] };
  }
  if (isUndriven(study))
    return { text: `Send in a wave, or ${DRIVERS[type][project.dimension - 2]}.`, offer: planeWaveOffer(project, index) };
  const wavelengths = box ? longestSide(box) / wavelengthOf(project, study) : 0;
  if (wavelengths > MANY_WAVELENGTHS[project.dimension - 2]) {
    const text = `The model is ${formatNumber(wavelengths, 2)} wavelengths long. See the forecast before you solve, or lower the frequency.`;
    return { text, isWarning: true, path: ['studies', index] };
  }
  const { hole } = WAVES[type];
  const note = { wall: ' A wall with no condition is rigid.', metal: ' A body with no material is metal.' }[hole] ?? '';
  return { text: `Ready. Press Solve.${bodies.some(({ material }) => material === undefined) ? note : ''}` };
}
