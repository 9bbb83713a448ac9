/** The values that a study's parameters take: for each a range, a list or a distribution, and single rows beside them. */
import { Plus, X } from 'lucide-react';
import type { ReactElement } from 'react';
import type { FormField } from '../../../solver/model/forms.ts';
import { MEASURES, type Measure } from '../../../solver/model/measures.ts';
import { valueAt } from '../../../solver/model/places.ts';
import type { Value } from '../../../solver/model/project.ts';
import type { Path } from '../../../solver/model/refusal.ts';
import type { ProjectSweep } from '../../../solver/model/schema/study-keys.ts';
import { setValue } from '../../document/commands.ts';
import { namesAt, withValue } from '../../document/json.ts';
import { useProject } from '../../document/store.ts';
import { IconButton, MenuButton, plural, Segmented } from '../controls.tsx';
import { Complaints, useFaultsUnder } from './inputs.tsx';
import { ChoiceField } from './name-fields.tsx';
import { ListField, ValueField, type FieldProps } from './value-fields.tsx';

type Series = NonNullable<ProjectSweep['parameters']>[string];

const MOST_ROWS = 20;
const UNITS_HELP = 'Write its unit: a bare number is in SI.';
const SPACING: FormField = {
  key: 'spacing',
  kind: 'choice',
  label: 'Steps',
  help: 'Equal differences, or equal ratios.',
  options: ['linear', 'logarithmic'],
  default: 'linear',
  required: false,
};
const DISTRIBUTION: FormField = {
  key: 'distribution',
  kind: 'choice',
  label: 'Distribution',
  help: 'Even in the value, or in its logarithm.',
  options: ['uniform', 'log-uniform'],
  required: true,
};
const USUAL_DRAWS = 200;
const METHOD: FormField = {
  ...SPACING,
  key: 'method',
  label: 'Sweep method',
  help: 'A reduced basis solves some samples in full, and gives a slider for each parameter. It is chosen by itself from 200 samples on.',
  options: ['auto', 'each', 'reduced-basis'],
  default: 'auto',
};

function fieldOf(key: string, label: string, dimension: Measure = MEASURES.any, help: string = UNITS_HELP): FormField {
  return { key, label, kind: 'value', dimension, help, required: true };
}

function doubled(value: Value): Value {
  const [, number, unit] = /^([\d.]+)(\s+[^-+]*|)$/.exec(String(value)) ?? [];
  return typeof value === 'number' ? 2 * value || 1 : number ? `${2 * Number(number)}${unit}` : `2 * (${value})`;
}

const KINDS = ['Range', 'List', 'Uniform', 'Normal'] as const;
type Kind = (typeof KINDS)[number];

const kindOf = (series: Series): Kind =>
  Array.isArray(series) ? 'List' : 'from' in series ? 'Range' : 'mean' in series ? 'Normal' : 'Uniform';

/** With about the same ends. */
function converted(series: Series, kind: Kind): Series {
  const ends = Array.isArray(series)
    ? [series[0] ?? 0, series.at(-1) ?? 1]
    : 'from' in series
      ? [series.from, series.to]
      : 'mean' in series
        ? [series.mean, doubled(series.mean)]
        : [series.min, series.max];
  const [from, to] = ends;
  if (kind === 'Normal') return { distribution: 'normal', mean: from, standardDeviation: `(${from}) / 20` };
  return kind === 'List' ? ends : kind === 'Range' ? { from, to, count: 5 } : { distribution: 'uniform', min: from, max: to };
}

const isRandom = (sweep: ProjectSweep | undefined): boolean =>
  Object.values(sweep?.parameters ?? {}).some((series) => 'distribution' in series);

/** Just where a parameter is random. */
function withDraws(sweep: ProjectSweep): ProjectSweep {
  const { draws = USUAL_DRAWS, seed: _seed, ...rest } = sweep;
  return isRandom(sweep) ? { ...sweep, draws } : rest;
}

function SeriesForm({ path, dimension, onRemove }: Omit<FieldProps, 'field'> & { onRemove(): void }): ReactElement {
  const name = String(path.at(-1));
  const project = useProject();
  const series = valueAt(project, path) as Series;
  const measure = valueAt(project, [...path.slice(0, 2), 'frequency']) === name ? MEASURES.frequency : MEASURES.any;
  const [kind, sweepPath] = [kindOf(series), path.slice(0, -2)];
  const own = useFaultsUnder(path).filter((fault) => kind !== 'List' && fault.path.length === path.length);
  const change = (next: string): void => {
    if (next !== kind)
      setValue(
        'sweep',
        sweepPath,
        withDraws(withValue(valueAt(project, sweepPath) as ProjectSweep, path.slice(-2), converted(series, next as Kind))),
      );
  };
  const values = (...fields: FormField[]): ReactElement[] =>
    fields.map((field) => <ValueField key={field.key} field={field} path={[...path, field.key]} />);
  return (
    <div className="subform" role="group" aria-label={`Sweep of ${name}`}>
      <header>
        {name}
        <IconButton icon={X} label={`Stop sweeping ${name}`} onClick={onRemove} />
      </header>
      <Segmented label="Given as" options={KINDS} value={kind} onChange={change} />
      <Complaints messages={own.map(({ message }) => message)} />
      {kind === 'List' && (
        <ListField field={{ ...fieldOf(name, 'Values', measure), kind: 'values' }} path={path} dimension={dimension} />
      )}
      {kind === 'Range' &&
        values(
          fieldOf('from', 'From', measure),
          fieldOf('to', 'To', measure),
          fieldOf('count', 'Samples', MEASURES.number, 'With both ends.'),
        )}
      {kind === 'Range' && <ChoiceField field={SPACING} path={[...path, 'spacing']} dimension={dimension} />}
      {kind === 'Uniform' && values(fieldOf('min', 'Least', measure), fieldOf('max', 'Greatest', measure))}
      {kind === 'Uniform' && <ChoiceField field={DISTRIBUTION} path={[...path, 'distribution']} dimension={dimension} />}
      {kind === 'Normal' && values(fieldOf('mean', 'Mean', measure), fieldOf('standardDeviation', 'Standard deviation', measure))}
    </div>
  );
}

export function SweepField({ field, path, dimension }: FieldProps): ReactElement {
  const project = useProject();
  const sweep = valueAt(project, path) as ProjectSweep | undefined;
  const [swept, rows] = [Object.keys(sweep?.parameters ?? {}), sweep?.rows ?? []];
  const own = useFaultsUnder(path).filter((fault) => fault.path.length === path.length);
  const items = namesAt(project, ['parameters'])
    .filter((name) => !swept.includes(name))
    .map((name) => {
      const from = valueAt(project.parameters, [name]) as Value;
      return {
        label: name,
        run: (): void => setValue('sweep', [...path, 'parameters', name], { from, to: doubled(from), count: 5 }),
      };
    });
  const remove = (part: Path): void =>
    setValue('sweep', path, swept.length + rows.length > 1 ? withDraws(withValue(sweep!, part, undefined)) : undefined);
  return (
    <div className={sweep || items.length === 0 ? 'subform' : 'subform empty'} role="group" aria-label={field.label}>
      <header title={field.help}>
        {field.label}
        <span className="spacer" />
        {items.length > 0 && (
          <MenuButton label="Sweep a parameter" className="icon-button small" items={items}>
            <Plus />
          </MenuButton>
        )}
        {sweep && <IconButton icon={X} label="Remove sweep" onClick={() => setValue('sweep', path, undefined)} />}
      </header>
      {!sweep && items.length === 0 && (
        <p className="note">Add a parameter in the tree, and use it in a value, to sweep it here.</p>
      )}
      <Complaints messages={own.map(({ message }) => message)} />
      {swept.map((name) => (
        <SeriesForm
          key={name}
          path={[...path, 'parameters', name]}
          dimension={dimension}
          onRemove={() => remove(['parameters', name])}
        />
      ))}
      {isRandom(sweep) && (
        <ValueField
          field={fieldOf('draws', 'Draws', MEASURES.number, 'Random samples at each point of the ranges and lists.')}
          path={[...path, 'draws']}
        />
      )}
      {isRandom(sweep) && (
        <ValueField
          field={{
            ...fieldOf('seed', 'Seed', MEASURES.number, 'The same seed gives the same draws.'),
            required: false,
            default: 1,
          }}
          path={[...path, 'seed']}
        />
      )}
      {rows.slice(0, MOST_ROWS).map((row, index) => (
        <div key={`${index} of ${rows.length}`} className="subform">
          <header>
            Row {index + 1}
            <IconButton icon={X} label={`Remove row ${index + 1}`} onClick={() => remove(['rows', index])} />
          </header>
          {Object.keys(row).map((name) => (
            <ValueField key={name} field={fieldOf(name, name)} path={[...path, 'rows', index, name]} />
          ))}
        </div>
      ))}
      {rows.length > MOST_ROWS && <p className="note">And {plural(rows.length - MOST_ROWS, 'more row')}.</p>}
      {sweep && <ChoiceField field={METHOD} path={[...path, 'method']} dimension={dimension} />}
    </div>
  );
}
