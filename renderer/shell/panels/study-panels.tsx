/** The forms of a study, of its conditions, sources and probes. */
import { ChartSpline } from 'lucide-react';
import type { ReactElement } from 'react';
import { isDynamicType } from '../../../solver/model/dynamics.ts';
import { formatBytes, formatSeconds } from '../../../solver/model/format.ts';
import { type FormField, formsFor } from '../../../solver/model/forms.ts';
import { valueAt } from '../../../solver/model/places.ts';
import type { Project, ProjectStudy } from '../../../solver/model/project.ts';
import type { Quantities } from '../../../solver/model/results.ts';
import type { Path } from '../../../solver/model/refusal.ts';
import { isScatteringType } from '../../../solver/model/scattering.ts';
import { fieldsOfStudy, type StudyList, variantsOfStudy } from '../../../solver/model/study-forms.ts';
import { labelWithComponents } from '../../../solver/model/tensors.ts';
import { isTimeType } from '../../../solver/model/transient.ts';
import { newStudy } from '../../document/cells.ts';
import { setValue, sweepFrequency, withStudy } from '../../document/commands.ts';
import { sentenceOf } from '../../document/fault-words.ts';
import { geometryOf, useGeometry } from '../../document/geometry.ts';
import { namesAt, withValue } from '../../document/json.ts';
import { edit, useDocument, useProject } from '../../document/store.ts';
import { conditionsOf, isEffective, portsOf, sourcesOf } from '../../document/studies.ts';
import { useAnswer } from '../../document/use-answer.ts';
import { PatchSwitch } from '../../dynamics/patches.tsx';
import { outputsAt, usePlace } from '../../results/moments.ts';
import { PolarText, QuantityText } from '../../results/quantity-text.tsx';
import { Inputs } from '../../results/question.tsx';
import { useShownResult } from '../../results/results-table.tsx';
import { OutputTimes, SampleChoice } from '../../results/time-tables.tsx';
import { newItem } from '../../waves/items.ts';
import { Field, Fields } from '../forms/fields.tsx';
import { Row, Select } from '../forms/inputs.tsx';
import { NameField } from '../forms/name-fields.tsx';
import { FactList } from '../import-facts.tsx';
import { NeededValues } from './model-panels.tsx';
import { ProofSwitch } from './proof-switch.tsx';
import { Resolution } from './resolution.tsx';

function Forecast({ study }: { study: string }): ReactElement | undefined {
  const sources = useDocument((document) => document.sources);
  const ready = useGeometry(({ status }) => status === 'ready');
  const outcome = useAnswer('forecast', ready ? { ...geometryOf(sources), study } : undefined, sources);
  if (outcome?.status === 'refused') return <p className="note">Before it can be solved: {sentenceOf(outcome.faults[0])}</p>;
  if (outcome?.status !== 'done') return undefined;
  const { unknowns, bytes, seconds, timeSteps, patches } = outcome.answer;
  const size = `${unknowns.toLocaleString('en')} unknowns${timeSteps ? ` and ${timeSteps.toLocaleString('en')} steps` : ''}`;
  return (
    <>
      <FactList facts={[['Forecast', `About ${formatSeconds(seconds)} and ${formatBytes(bytes)}, for ${size}`]]} />
      {patches && <PatchSwitch patches={patches} />}
    </>
  );
}

function usualKeys({ background }: Project, study: ProjectStudy): string[] {
  const { type } = study;
  if (valueAt(study, ['wave']) === 'string') return ['tolerance', 'wave', 'tension', 'initialDisplacement'];
  if (isEffective(type)) return ['tolerance', 'method', 'plane', 'frequency', 'sweep'];
  if (type === 'potential-integral') return ['tolerance'];
  if (isScatteringType(type)) return ['tolerance', 'directions', 'ground'];
  if (isDynamicType(type)) return ['tolerance', 'wave', 'regime', 'times', 'tension', 'reflection'];
  if (isTimeType(type)) return ['tolerance', 'initialPhase'];
  const farAway =
    background === undefined ? [] : ['remoteStress', 'appliedGradient', 'ground', ...(type === 'steady-heat' ? ['farValue'] : [])];
  return ['tolerance', 'terminals', 'bodyResults', 'plane', 'temperatureChange', ...farAway];
}

const RANKS: Readonly<Record<string, number>> = {
  name: -2,
  wave: -1.5,
  regime: -1.5,
  tension: -1.5,
  times: -1,
  initialTemperature: -1,
  initialPhase: -1,
  directions: 0.5,
  ground: 0.5,
  outputs: 0.8,
  sweep: 1,
};
const rankOf = ({ key, required }: FormField): number => (key === 'frequency' && required ? -1 : (RANKS[key] ?? 0));

export function StudyPanel({ path }: { path: Path }): ReactElement {
  const project = useProject();
  const { dimension, studies } = project;
  const study = studies![Number(path[1])];
  const variants = formsFor(dimension, project.symmetry).studies;
  // A file may hold a study that its dimension does not take. Its refusal says so.
  const variant = [...variants, ...formsFor(2).studies].find(({ type }) => type === study.type)!;
  const { name, tolerance, probes, sweep, outputs } = study;
  const isSetUp = conditionsOf(study).length + sourcesOf(study).length + portsOf(study).length > 0;
  // A steady study of heat can go on in time, with all that it has.
  const carries =
    study.type === 'steady-heat' && !conditionsOf(study).some(({ type }) => type === 'graded-joint' || type === 'radiation');
  const offered = variants.filter(({ type }) => !isSetUp || type === study.type || (carries && type === 'transient-heat'));
  const change = (type: string): void => {
    // A name that the study was given for its type follows the type. A deleted study keeps its results under its name.
    const { solved } = useDocument.getState();
    const fresh = newStudy(study.type, [], dimension);
    const isNamed = name !== fresh.name || solved.has(name);
    const kept = {
      ...(isNamed && { name }),
      ...(tolerance !== undefined && tolerance !== fresh.tolerance && { tolerance }),
      ...(probes && { probes }),
      ...(sweep && { sweep }),
      ...(outputs && { outputs }),
      ...(isSetUp && { conditions: conditionsOf(study), sources: sourcesOf(study) }),
    };
    edit(
      'Change study type',
      withStudy(Number(path[1]), {
        ...newStudy(type, [...namesAt(project, ['studies']), ...solved.keys()], dimension),
        ...kept,
      } as ProjectStudy),
    );
  };
  return (
    <>
      <Inputs />
      <Row
        label="Type"
        note={isSetUp && offered.length < 2 ? `${variant.help} For another type, add a study in the tree.` : variant.help}
      >
        <Select
          label="Type"
          value={study.type}
          options={offered.map(({ type, label }) => [type, label])}
          disabled={isSetUp && offered.length < 2}
          onChange={change}
        />
      </Row>
      <Fields
        key={`${study.type} ${valueAt(study, ['wave']) === 'string'} ${sweep !== undefined && isScatteringType(study.type)}`}
        fields={fieldsOfStudy(variant, study).toSorted((a, b) => rankOf(a) - rankOf(b))}
        path={path}
        dimension={dimension}
        usual={[...usualKeys(project, study), 'outputs']}
      />
      {study.type === 'potential-integral' && <NeededValues name={study.kernel.material} />}
      {(study.type === 'effective-permittivity' || isScatteringType(study.type)) && !sweep && (
        <button className="button" onClick={() => sweepFrequency(path)}>
          <ChartSpline /> Sweep the frequency
        </button>
      )}
      {isEffective(study.type) && <Resolution path={[...path, 'options']} method={study.method} />}
      {['steady-heat', 'electrostatics', 'electric-current'].includes(study.type) &&
        dimension > 1 &&
        (project.symmetry !== 'axisymmetric' || valueAt(study, ['options', 'bounds']) === true) && (
          <ProofSwitch path={[...path, 'options']} />
        )}
      <Forecast study={name} />
    </>
  );
}

/** A condition, a source or a port. */
export function StudyItemPanel({ path }: { path: Path }): ReactElement {
  const project = useProject();
  const item = valueAt(project, path) as { type: string; on?: unknown };
  const variants = variantsOfStudy(project, project.studies![Number(path[1])], path[2] as StudyList);
  const variant = variants.find(({ type }) => type === item.type) ?? { help: '', fields: [] };
  const change = (type: string): void => {
    const { preview, boundaries } = useGeometry.getState();
    const faces = [item.on ?? []].flat().flatMap((name) => boundaries.faces.get(String(name)) ?? []);
    const next = newItem(
      project,
      project.studies![Number(path[1])],
      variants.find((other) => other.type === type)!,
      preview,
      faces,
    );
    setValue('type', path, item.on === undefined || !('on' in next) ? next : { ...next, on: item.on });
  };
  const isLast = ({ key }: FormField): number => Number(key === 'on' || key === 'shape');
  // A heater has one of two ways to give its power.
  const [given, other] = 'power' in item ? ['power', 'value'] : ['value', 'power'];
  const isHeater = item.type === 'surface' && !(other in item);
  const fields = variant.fields
    .flatMap((field) =>
      isHeater && field.key === other ? [] : isHeater && field.key === given ? { ...field, required: true } : field,
    )
    .toSorted((a, b) => isLast(a) - isLast(b));
  const swap = (): void => {
    const { example } = fieldOf(other).dimension!;
    setValue('power', path, withValue(withValue(item, [given], undefined), [other], example));
  };
  const fieldOf = (key: string): FormField => variant.fields.find((field) => field.key === key)!;
  return (
    <>
      <Row label="Type" note={variant.help}>
        <Select label="Type" value={item.type} options={variants.map(({ type, label }) => [type, label])} onChange={change} />
      </Row>
      {isHeater && (
        <Row label="Given as">
          <Select
            label="Given as"
            value={given}
            options={[
              ['value', 'Power per area'],
              ['power', 'Total power, spread evenly'],
            ]}
            onChange={swap}
          />
        </Row>
      )}
      <Fields key={item.type} fields={fields} path={path} dimension={project.dimension} />
    </>
  );
}

function Readout({ title, quantities }: { title: string; quantities: Quantities }): ReactElement {
  return (
    <div className="readout" role="group" aria-label={title}>
      <h3>{title}</h3>
      {Object.entries(quantities).map(([key, quantity]) => (
        <p key={key}>
          <span className="muted">{labelWithComponents(key, quantity)}</span>{' '}
          <QuantityText quantity={quantity} among={Object.values(quantities)} />
          <PolarText name={key} quantity={quantity} among={Object.values(quantities)} />
        </p>
      ))}
    </div>
  );
}

export function ProbePanel({ path }: { path: Path }): ReactElement {
  const { dimension } = useProject();
  const shown = useShownResult();
  const place = usePlace();
  const quantities = valueAt(shown && outputsAt(shown.result, place).probes, [path[3]]) as Quantities | undefined;
  return (
    <>
      <NameField item={path} />
      <Field field={formsFor(dimension).probe} path={path} dimension={dimension} />
      {quantities && <SampleChoice result={shown!.result} />}
      {quantities && <OutputTimes result={shown!.result} />}
      {quantities && <Readout title={shown?.stale ? 'Stale result' : 'Result'} quantities={quantities} />}
    </>
  );
}
