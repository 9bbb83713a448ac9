/** The next step towards a solve, for the studies that have no hints of their own. The materials have been chosen. */
import { prettyUnit } from '../../solver/model/format.ts';
import { MEASURES } from '../../solver/model/measures.ts';
import { valueAt } from '../../solver/model/places.ts';
import { previewValue } from '../../solver/model/preview.ts';
import type { Project, ProjectCondition, ProjectStudy, Value } from '../../solver/model/project.ts';
import { variantsOfStudy } from '../../solver/model/study-forms.ts';
import { isWall } from '../../solver/model/walls.ts';
import { conditionsOf, isEffective, isOfBodiesAlone, isUndriven, sourcesOf } from '../document/studies.ts';

export interface SteadyHint {
  readonly text: string;
  /** The button beside it: to the study's form, to add its first source, to turn the model over, or to pick the other faces. */
  readonly offer?: 'study' | 'source' | 'below' | 'others';
}

const READY = 'Ready. Press Solve.';
const CONDUCTING = ['steady-heat', 'electrostatics', 'electric-current'];
/** The key of a condition that holds the level towards which it draws. */
const LEVELS: Readonly<Record<string, string>> = {
  temperature: 'value',
  potential: 'value',
  convection: 'ambient',
  radiation: 'ambient',
};
const PASSIVE = ['insulated', 'contact-resistance', 'graded-joint'];
const SUPPORTS = ['fixed', 'roller', 'displacement'];
const LOADS = ['pressure', 'traction', 'displacement'];

const nounOf = ({ dimension }: Project): string => (dimension === 2 ? 'edge' : 'face');
const aFace = ({ dimension }: Project): string => (dimension === 2 ? 'an edge' : 'a face');

function firstClick(project: Project, aim: string): SteadyHint {
  return project.dimension === 2
    ? { text: `Click an edge to ${aim}. Drag to move, and scroll to zoom.` }
    : { text: `Click a face to ${aim}. Drag to turn the model.`, offer: 'below' };
}

/** In a background there may be no boundary to report on. */
function readyInBackground(project: Project, study: ProjectStudy): SteadyHint {
  const isAsked = project.boundaries || ['probes', 'outputs', 'bodyResults'].some((key) => valueAt(study, [key]));
  return isAsked
    ? { text: READY }
    : { text: 'For numbers, tick "Results for each body" or add a probe. Then press Solve.', offer: 'study' };
}

function elasticHint(project: Project, study: ProjectStudy, others: number): SteadyHint {
  if (project.background !== undefined)
    return isUndriven(study)
      ? { text: 'Give the study a remote stress or a change of temperature.', offer: 'study' }
      : readyInBackground(project, study);
  if (isUndriven(study)) return firstClick(project, 'support or load it');
  const has = (types: readonly string[]): boolean => conditionsOf(study).some(({ type }) => types.includes(type));
  if (!has(LOADS) && sourcesOf(study).length === 0 && !('temperatureChange' in study))
    return { text: `Click ${aFace(project)} to load it.` };
  if (!has(SUPPORTS))
    return { text: `Nothing holds the part. Click ${aFace(project)} to support it, or press Solve if the loads balance.` };
  if (others === 0) return { text: READY };
  return { text: `Ready. Other ${nounOf(project)}s are free. Name them to get their peak stress, or add probes.`, offer: 'others' };
}

function hintForBodies(project: Project, study: ProjectStudy): SteadyHint {
  if (!isUndriven(study)) return { text: study.probes ? READY : 'Place probes where numbers are wanted, or press Solve.' };
  if (study.type === 'radiative-transfer') return { text: 'Let a body emit light.', offer: 'source' };
  return { text: `Give a body a ${variantsOfStudy(project, study, 'sources')[0].label.toLowerCase()}.`, offer: 'source' };
}

/** In a plane, a level that is fixed on a face holds far away too. */
const hasFarLevel = ({ background, dimension, symmetry }: Project): boolean =>
  background !== undefined && (dimension !== 2 || symmetry === 'axisymmetric');

/** A floating face with only its `type` and `on` takes in nothing. */
const isPassive = (condition: ProjectCondition): boolean =>
  PASSIVE.includes(condition.type) || (condition.type === 'floating' && Object.keys(condition).length === 2);

/** The one temperature or potential that all the conditions ask for, as it is written, if nothing else drives the study. */
function commonLevel(project: Project, study: ProjectStudy): Value | undefined {
  const isDriven = sourcesOf(study).length > 0 || ['appliedGradient', 'terminals', 'ground', 'sweep'].some((key) => key in study);
  if (hasFarLevel(project) || isDriven) return undefined;
  const levels = conditionsOf(study)
    .filter((condition) => !isPassive(condition))
    .map((condition) => (condition.type in LEVELS ? (valueAt(condition, [LEVELS[condition.type]]) as Value) : undefined));
  const dimension = study.type === 'steady-heat' ? MEASURES.temperature : MEASURES.potential;
  const [first, ...rest] = levels.map((level) => (level === undefined ? level : previewValue(project, level, { dimension }).value));
  return first !== undefined && rest.every((other) => other === first) ? levels[0] : undefined;
}

/** Of steady heat, electrostatics and current: what would leave the result empty or surprising, if anything would. */
function conductionHint(project: Project, study: ProjectStudy, others: number): SteadyHint | undefined {
  const conditions = conditionsOf(study);
  const offer = others > 0 && !isWall(project) ? 'others' : undefined;
  const give = isWall(project) ? 'Give a face' : `Click ${aFace(project)} to give it`;
  const level = commonLevel(project, study);
  if (level !== undefined)
    return { text: `So far all is at ${prettyUnit(String(level))}. ${give} another value, or add a source.`, offer };
  const isHeat = study.type === 'steady-heat';
  const isFixed = conditions.some(({ type }) => type in LEVELS) || 'terminals' in study;
  if (project.background === undefined) {
    if (isFixed || conditions.length === 0) return undefined;
    return { text: `Nothing sets the level yet. ${give} ${isHeat ? 'a temperature or convection' : 'a potential'}.`, offer };
  }
  if (isUndriven(study) && sourcesOf(study).length === 0)
    return others > 0 || isWall(project)
      ? undefined
      : { text: 'Give the study an applied gradient, or add a source.', offer: 'study' };
  if (isHeat && study.farValue === undefined && (hasFarLevel(project) || !isFixed))
    return { text: 'Far away it is 0 K, unless the study has a far temperature.', offer: 'study' };
  return conditions.length === 0 ? readyInBackground(project, study) : undefined;
}

/** `others` counts the exposed faces that have no condition. */
export function steadyHint(project: Project, study: ProjectStudy, others: number): SteadyHint {
  const isIdle = isUndriven(study);
  if (study.type === 'melting' && isIdle) return { text: 'Heat or cool one face. The front starts there.' };
  if (!project.bodies?.length) return { text: isIdle ? 'Add a heater under Sources, or draw a body.' : READY };
  const lack = CONDUCTING.includes(study.type) && conductionHint(project, study, others);
  if (lack) return lack;
  if (isWall(project)) return { text: isIdle ? 'Choose the conditions on the inner and the outer face.' : READY };
  if (isEffective(study.type)) return { text: 'The bodies repeat with the dashed cell. Press Solve.' };
  if (isOfBodiesAlone(study.type)) return hintForBodies(project, study);
  if (study.type === 'elasticity') return elasticHint(project, study, others);
  const isElectric = study.type === 'electrostatics' || study.type === 'electric-current';
  if (isIdle) return firstClick(project, `fix its ${isElectric ? 'potential' : 'temperature'}`);
  if (others === 0 && study.type === 'electrostatics' && !study.terminals)
    return { text: `${READY} For capacitances, choose the study's Terminals first.`, offer: 'study' };
  if (others === 0) return { text: READY };
  const faces = `${others.toLocaleString('en')} ${nounOf(project)}${others === 1 ? '' : 's'}`;
  return { text: `${faces} with no condition ${others === 1 ? 'is' : 'are'} insulated.`, offer: 'others' };
}
