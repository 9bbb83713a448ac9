/** What a new condition of heat in time starts as: a value at which something happens. */
import { formatNumber, fromSi } from '../../solver/model/format.ts';
import { valueAt } from '../../solver/model/places.ts';
import type { Project, ProjectStudy, Value } from '../../solver/model/project.ts';
import { constantAt } from '../../solver/model/wave-speeds.ts';
import { isUndriven } from '../document/studies.ts';
import { mainMaterial } from '../dynamics/scales.ts';

/** In kelvin, from the melting point. */
const BEYOND = 20;

/** The changes to a condition that has its schema's examples. Undefined where it needs none. */
export function heatValues(project: Project, study: ProjectStudy | undefined, item: Record<string, unknown>): object | undefined {
  if (study?.type === 'transient-heat') {
    const isIdle = item.type === 'convection' && item.ambient === study.initialTemperature && isUndriven(study);
    return isIdle ? { ambient: '100 degC' } : undefined;
  }
  if (study?.type !== 'melting') return undefined;
  const sign = study.initialPhase === 'liquid' ? -1 : 1;
  if (item.type === 'heat-flux') return sign < 0 ? { value: `-${item.value as Value}` } : undefined;
  const key = { temperature: 'value', convection: 'ambient' }[String(item.type)];
  const meltingPoint = constantAt(project, valueAt(project.materials, [mainMaterial(project) ?? '']), 'meltingPoint');
  return key && meltingPoint ? { [key]: `${formatNumber(fromSi(meltingPoint + sign * BEYOND, 'degC'), 4)} degC` } : undefined;
}
