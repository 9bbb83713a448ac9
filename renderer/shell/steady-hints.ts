/** The next step towards a solve, for the studies that have no hints of their own. The materials have been chosen. */
import type { Project, ProjectStudy } from '../../solver/model/project.ts';
import { variantsOfStudy } from '../../solver/model/study-forms.ts';
import { isWall } from '../../solver/model/walls.ts';
import { conditionsOf, isEffective, isOfBodiesAlone, isUndriven, sourcesOf } from '../document/studies.ts';

export interface SteadyHint {
  readonly text: string;
  /** The button beside it: to the study's form, to add its first source, to turn the model over, or to pick the other faces. */
  readonly offer?: 'study' | 'source' | 'below' | 'others';
}

const READY = 'Ready. Press Solve.';
const SUPPORTS = ['fixed', 'roller', 'displacement'];
const LOADS = ['pressure', 'traction', 'displacement'];

const aFace = ({ dimension }: Project): string => (dimension === 2 ? 'an edge' : 'a face');

function firstClick(project: Project, aim: string): SteadyHint {
  return project.dimension === 2
    ? { text: `Click an edge to ${aim}. Drag to move, and scroll to zoom.` }
    : { text: `Click a face to ${aim}. Drag to turn the model.`, offer: 'below' };
}

function elasticHint(project: Project, study: ProjectStudy): SteadyHint {
  if (project.background !== undefined)
    return isUndriven(study)
      ? { text: 'Give the study a remote stress or a change of temperature.', offer: 'study' }
      : { text: READY };
  if (isUndriven(study)) return firstClick(project, 'support or load it');
  const has = (types: readonly string[]): boolean => conditionsOf(study).some(({ type }) => types.includes(type));
  if (!has(LOADS) && sourcesOf(study).length === 0 && !('temperatureChange' in study))
    return { text: `Click ${aFace(project)} to load it.` };
  if (!has(SUPPORTS))
    return { text: `Nothing holds the part. Click ${aFace(project)} to support it, or press Solve if the loads balance.` };
  return { text: `${READY} Any other ${project.dimension === 2 ? 'edge' : 'face'} is free.` };
}

function hintForBodies(project: Project, study: ProjectStudy): SteadyHint {
  if (!isUndriven(study)) return { text: study.probes ? READY : 'Place probes where numbers are wanted, or press Solve.' };
  if (study.type === 'radiative-transfer') return { text: 'Let a body emit light.', offer: 'source' };
  return { text: `Give a body a ${variantsOfStudy(project, study, 'sources')[0].label.toLowerCase()}.`, offer: 'source' };
}

/** `others` counts the exposed faces that have no condition. */
export function steadyHint(project: Project, study: ProjectStudy, others: number): SteadyHint {
  const isIdle = isUndriven(study);
  if (study.type === 'melting' && isIdle) return { text: 'Heat or cool one face. The front starts there.' };
  if (!project.bodies?.length) return { text: isIdle ? 'Add a heater under Sources, or draw a body.' : READY };
  if (isWall(project)) return { text: isIdle ? 'Choose the conditions on the inner and the outer face.' : READY };
  if (isEffective(study.type)) return { text: 'The bodies repeat with the dashed cell. Press Solve.' };
  if (isOfBodiesAlone(study.type)) return hintForBodies(project, study);
  if (study.type === 'elasticity') return elasticHint(project, study);
  const isElectric = study.type === 'electrostatics' || study.type === 'electric-current';
  if (isIdle) return firstClick(project, `fix its ${isElectric ? 'potential' : 'temperature'}`);
  if (others === 0) return { text: READY };
  const faces = `${others.toLocaleString('en')} ${project.dimension === 2 ? 'edge' : 'face'}${others === 1 ? '' : 's'}`;
  return { text: `${faces} with no condition ${others === 1 ? 'is' : 'are'} insulated.`, offer: 'others' };
}
