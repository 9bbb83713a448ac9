/** The next step towards a solve of waves in time or of flow. */
import { formatNumber } from '../../solver/model/format.ts';
import type { Project, ProjectStudy } from '../../solver/model/project.ts';
import { timeWords } from '../../solver/model/time-words.ts';
import { addProbe } from '../document/commands.ts';
import type { GeometryState } from '../document/geometry.ts';
import { conditionsOf, defaultConditionOf, isUndriven } from '../document/studies.ts';
import { lastTimeOf } from '../time/times.ts';
import { type Hint, planeWaveOffer } from '../waves/hints.ts';
import { continueGround, fitTimes, nameOutline } from './edits.ts';
import { diffusivityOf, inflowOf, travelTime } from './scales.ts';

type Built = Pick<GeometryState, 'preview' | 'boundaries'>;

/** Of an inlet. Above it no steady flow is found, and a flow in time needs very fine grids. */
const MOST_REYNOLDS = 1000;

/** The first hole that has edges, none of which is in a named boundary. */
function unnamedObstacle({ bodies = [] }: Project, { preview, boundaries }: Built): string | undefined {
  const named = new Set([...boundaries.faces.values()].flat());
  return bodies.find(({ material }, body) => {
    const faces = preview?.faces.flatMap((face, index) => (face.bodies.includes(body) ? [index] : [])) ?? [];
    return material === undefined && faces.length > 0 && !faces.some((face) => named.has(face));
  })?.name;
}

function flowHint(project: Project, study: ProjectStudy & { type: 'flow' }, built: Built): Hint {
  const types = conditionsOf(study).map(({ type }) => type);
  if (isUndriven(study))
    return { text: 'Click an edge to let the fluid in, or to move a wall. A body with no material is an obstacle.' };
  if (types.includes('inlet') && !types.includes('outlet') && !types.includes('velocity'))
    return { text: 'Click the edge where the fluid leaves, and make it an outlet.' };
  const reynolds = study.regime === 'stokes' ? 0 : inflowOf(project, study) / diffusivityOf(project);
  const words = `The inlet's Reynolds number is ${formatNumber(reynolds || 0, 2)}`;
  if (reynolds > MOST_REYNOLDS)
    return { text: `${words}, which is too fast for this study of laminar flow. Lower its flow rate.`, isWarning: true };
  const obstacle = unnamedObstacle(project, built);
  if (obstacle !== undefined) {
    const text = `To get the force on "${obstacle}", and its shedding, name its edge.`;
    return { text, offer: { label: 'Name it', run: () => nameOutline(obstacle) } };
  }
  return { text: `Ready. Press Solve. ${reynolds ? `${words}, and any` : 'Any'} other edge is a wall at rest.` };
}

/** In crossings of the model: outside these, the times were likely meant for another size or material. */
const [SHORTEST_RUN, LONGEST_RUN] = [0.25, 300];

function firstLoadHint(project: Project, index: number): Hint {
  const study = project.studies![index];
  if (study.type === 'layered-waves')
    return study.wave === 'string'
      ? { text: 'Shake one end of the string, or pluck it by an initial displacement.', path: ['studies', index] }
      : { text: 'Put a pressure or a displacement on one face. It starts as a pulse.' };
  if (project.background !== undefined)
    return { text: 'Send in a wave, or add a force under Sources.', offer: planeWaveOffer(project, index) };
  return { text: `Click ${project.dimension === 2 ? 'an edge' : 'a face'} to send a pulse from it, or add a force under Sources.` };
}

export function dynamicHint(project: Project, index: number, built: Built): Hint {
  const study = project.studies![index];
  if (study.type === 'flow') return flowHint(project, study, built);
  const [travel, end] = [built.preview ? travelTime(project, study, built.preview) : NaN, lastTimeOf(project, study) ?? NaN];
  if (end < SHORTEST_RUN * travel || (study.type === 'elastodynamics' && end > LONGEST_RUN * travel)) {
    const text = `A wave crosses this model in ${timeWords(travel, travel, 2)}, but the run lasts ${timeWords(end, end, 2)}.`;
    return { text, isWarning: true, offer: { label: 'Fit the times', run: () => fitTimes(index) } };
  }
  const ground = project.bodies?.find(({ shape, material }) => material && shape?.type === 'height-map')?.name;
  if (ground !== undefined && project.background === undefined && conditionsOf(study).length === 0) {
    const text = `Waves echo from the sides and the bottom of "${ground}". In the ground they would leave there.`;
    return { text, offer: { label: 'Let them leave', run: () => continueGround(index, ground) } };
  }
  if (isUndriven(study)) return firstLoadHint(project, index);
  if (Object.keys(study.probes ?? {}).length === 0) {
    const text = 'A probe records a trace and its spectrum. Add one, or press Solve.';
    return { text, offer: { label: 'Add a probe', run: () => addProbe(index) } };
  }
  if (study.type === 'layered-waves') return { text: 'Ready. Press Solve.' };
  const rest = defaultConditionOf(study);
  return project.dimension === 2
    ? { text: `Ready. Press Solve. Any other edge is ${rest}.` }
    : { text: `Ready. Any other face is ${rest}. A run in 3D may be long: see its forecast.`, path: ['studies', index] };
}
