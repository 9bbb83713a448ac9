/** The fields of a study in time: its output times, and the temperature or the phase that it starts from. */
import { Ruler } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Preview } from '../../solver/model/messages.ts';
import { valueAt } from '../../solver/model/places.ts';
import type { Project, Value } from '../../solver/model/project.ts';
import { isTimeType } from '../../solver/model/transient.ts';
import { timeWords } from '../../solver/model/time-words.ts';
import { constantAt } from '../../solver/model/wave-speeds.ts';
import { setValue } from '../document/commands.ts';
import { useGeometry } from '../document/geometry.ts';
import { useProject } from '../document/store.ts';
import { fitTimes } from '../dynamics/edits.ts';
import { isWaveType, travelTime } from '../dynamics/scales.ts';
import { MenuButton } from '../shell/controls.tsx';
import { Row, Select, TextInput } from '../shell/forms/inputs.tsx';
import { type FieldProps, ValueField } from '../shell/forms/value-fields.tsx';
import { evenTimes, lastTimeOf, timesByDecades, timesIn } from './times.ts';

const COUNTS = [5, 10, 20, 50];
const MOST_LETTERS = 1e6;

/** Half the least side of a model of one material, squared, over its diffusivity. */
function crossingTime(project: Project, preview: Preview | undefined): number | undefined {
  const names = new Set(project.bodies?.flatMap(({ material }) => material ?? []));
  if (!preview || names.size !== 1 || project.background !== undefined) return undefined;
  const [conductivity, density, specificHeat] = ['thermalConductivity', 'density', 'specificHeat'].map((key) =>
    constantAt(project, valueAt(project.materials, [...names]), key),
  );
  const side = Math.min(...preview.box.max.slice(0, project.dimension).map((end, axis) => end - preview.box.min[axis]));
  return ((side / 2) ** 2 * density * specificHeat) / conductivity || undefined;
}

export function TimesField({ field, path }: FieldProps): ReactElement {
  const [project, preview] = [useProject(), useGeometry((geometry) => geometry.preview)];
  const study = project.studies![Number(path[1])];
  const text = ((valueAt(project, path) ?? []) as Value[])
    .map((time) => (typeof time === 'number' ? `${time} s` : time))
    .join(', ');
  const [end, crossing] = [lastTimeOf(project, study), study.type === 'transient-heat' && crossingTime(project, preview)];
  const set = (times: Value[]): void => setValue('output times', path, times);
  const items = [
    ...COUNTS.map((count) => ({ label: `${count} equal steps`, run: (): void => set(evenTimes(end!, count)) })),
    { label: 'Three to a decade', run: (): void => set(timesByDecades(end!)) },
    ...(isWaveType(study.type)
      ? [{ label: 'Across the model and back', group: 'fit', run: (): void => fitTimes(Number(path[1])) }]
      : []),
  ];
  const travel = isWaveType(study.type) && preview && travelTime(project, study, preview);
  const hint = travel
    ? ` A wave crosses the model in ${timeWords(travel, travel, 2)}.`
    : crossing
      ? ` Conduction evens this model out in about ${timeWords(crossing, crossing, 1)}.`
      : '';
  return (
    <Row
      label="Output times"
      help={field.help}
      path={path}
      note={`Numbers are given at these. The field plays from 0 to the last.${hint}`}
      tools={
        end && (
          <MenuButton label="Spread times up to the last" className="icon-button small" items={items}>
            <Ruler />
          </MenuButton>
        )
      }
    >
      <TextInput
        label="Output times"
        text={text}
        placeholder="e.g. 10 s, 1 min, 5 min"
        most={MOST_LETTERS}
        onFinish={(typed) => void (typed !== text && set(timesIn(typed)))}
      />
    </Row>
  );
}

export function InitialField({ field, path }: FieldProps): ReactElement {
  const project = useProject();
  const earlier = project.studies!.slice(0, Number(path[1])).filter(({ type }) => type === 'steady-heat' || isTimeType(type));
  const from = valueAt(project, [...path, 'study']) as string | undefined;
  return (
    <>
      {(earlier.length > 0 || from !== undefined) && (
        <Row label="Starts from" path={from === undefined ? undefined : path} note={from && 'That study is solved again first.'}>
          <Select
            label="Starts from"
            value={from ?? ''}
            options={[['', 'A given temperature'], ...earlier.map(({ name }) => [name, `The last field of ${name}`] as const)]}
            onChange={(study) => setValue(field.label, path, study ? { study } : '20 degC')}
          />
        </Row>
      )}
      {from === undefined && <ValueField field={field} path={path} />}
    </>
  );
}

export function PhaseField({ field, path }: FieldProps): ReactElement {
  const phase = String(valueAt(useProject(), path) ?? field.default);
  const grown = phase === 'solid' ? 'liquid: for ice that melts, of water' : 'solid: for water that freezes, of ice';
  return (
    <Row label={field.label} help={field.help} path={path} note={`The material's values are those of the ${grown}.`}>
      <Select
        label={field.label}
        value={phase}
        options={[
          ['solid', 'Solid, which melts'],
          ['liquid', 'Liquid, which freezes'],
        ]}
        onChange={(next) => setValue(field.label, path, next)}
      />
    </Row>
  );
}
