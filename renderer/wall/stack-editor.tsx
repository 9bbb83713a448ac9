/** The layers of a wall as a table, from the inner face outward, with the joints between them. */
import { ArrowDown, ArrowUp, ChartLine, Crosshair, Plus, Trash2 } from 'lucide-react';
import { Fragment, type ReactElement } from 'react';
import { formatNumber } from '../../solver/model/format.ts';
import { formsFor } from '../../solver/model/forms.ts';
import { MEASURES } from '../../solver/model/measures.ts';
import { isRecord, valueAt } from '../../solver/model/places.ts';
import { previewValue } from '../../solver/model/preview.ts';
import type { Project, Value } from '../../solver/model/project.ts';
import { variantsOfStudy } from '../../solver/model/study-forms.ts';
import { isTimeType } from '../../solver/model/transient.ts';
import type { Symmetry } from '../../solver/model/walls.ts';
import { speedIn } from '../../solver/model/wave-speeds.ts';
import { addProbe, move, remove } from '../document/commands.ts';
import { useFaults } from '../document/faults.ts';
import { useGeometry } from '../document/geometry.ts';
import { actsOn, conditionOfFaces } from '../document/picking.ts';
import { useProject, useStudy } from '../document/store.ts';
import { conditionsOf, defaultConditionOf } from '../document/studies.ts';
import { select, useWorkspace } from '../document/workspace.ts';
import { IconButton } from '../shell/controls.tsx';
import { ShowsFormulas } from '../shell/forms/formula-preview.tsx';
import { FormFaults, Row, Select } from '../shell/forms/inputs.tsx';
import { MaterialField } from '../shell/forms/material-field.tsx';
import { NameField } from '../shell/forms/name-fields.tsx';
import { ValueField } from '../shell/forms/value-fields.tsx';
import { ValueInput } from '../shell/forms/value-input.tsx';
import { materialColor } from '../view/colors.ts';
import { addLayer, conditionsAt, setCondition, setStart, setSymmetry, setThickness } from './commands.ts';
import { jointsOf, stackOf, type Stack } from './stack.ts';

const FILM_AND_RADIATION = ['convection', 'radiation'];

const SHAPES: [Symmetry, string][] = [
  ['planar', 'Plane wall'],
  ['cylindrical', 'Pipe wall'],
  ['spherical', 'Spherical wall'],
];

function lengthFault(project: Project, value: Value, mayBeZero: boolean): string | undefined {
  const { value: metres, fault } = previewValue(project, value, { dimension: MEASURES.length });
  return fault ?? (metres! > 0 || (mayBeZero && metres === 0) ? undefined : 'It must be positive.');
}

function JointRow({ stack, joint }: { stack: Stack; joint: number }): ReactElement | undefined {
  const [project, { index, study }, geometry] = [useProject(), useStudy(), useGeometry()];
  if (!study) return undefined;
  const isFace = joint === 0 || joint === stack.layers.length;
  const label = joint === 0 ? 'Inner face' : isFace ? 'Outer face' : `Joint ${joint}`;
  // A face of a hole is exposed too, and a background covers the wall's own.
  const isExposed = [stack.layers[joint - 1], stack.layers[joint]].some(
    (layer) => (layer ? layer.material : project.background) === undefined,
  );
  const variants = variantsOfStudy(project, study, 'conditions').filter(({ type }) => actsOn(type, isExposed));
  const isInStep = geometry.status === 'ready' && geometry.preview?.faces.length === stack.layers.length + 1;
  const own = conditionsAt(project, index, joint);
  // One that is shared with other faces is shown too.
  const shared = isInStep ? conditionOfFaces(study, geometry)[joint] : -1;
  const shown = own.length > 0 ? own : conditionsOf(study)[shared] ? [shared] : [];
  const both = variants.filter((each) => FILM_AND_RADIATION.includes(each.type));
  const hasBoth = FILM_AND_RADIATION.every((each) => shown.some((place) => conditionsOf(study)[place].type === each));
  const type = conditionsOf(study)[shown.at(-1)!]?.type ?? (isExposed ? defaultConditionOf(study) : '');
  const options = [
    ...(isExposed ? [] : [['', study.type === 'layered-waves' ? 'Bonded' : 'Sharp joint'] as const]),
    ...variants.map((each) => [each.type, each.label] as const),
    ...(both.length === 2 ? [['both', 'Film and radiation'] as const] : []),
  ];
  const all = variantsOfStudy(project, study, 'conditions');
  const isPulsed = study.type === 'layered-waves' && shown.some((place) => 'value' in conditionsOf(study)[place]);
  return (
    <div className="stack-joint" role="group" aria-label={label}>
      <span className="label">{isFace ? label : 'Joint'}</span>
      <Select
        label={label}
        value={hasBoth ? 'both' : type}
        options={options}
        onChange={(wanted) => setCondition(joint, wanted === 'both' ? both : variants.filter((each) => each.type === wanted))}
      />
      <div className="stack-values" data-wide={isPulsed || undefined}>
        {shown.flatMap((place) =>
          (all.find((each) => each.type === conditionsOf(study)[place].type)?.fields ?? [])
            .filter(({ key }) => key !== 'on')
            .map((field) => (
              <ValueField key={`${place} ${field.label}`} field={field} path={['studies', index, 'conditions', place, field.key]} />
            )),
        )}
      </div>
      <span className="stack-buttons">
        {(isTimeType(study.type) ? shown.length > 0 && type !== 'insulated' : isPulsed) && (
          <IconButton
            icon={ChartLine}
            label={`Vary ${label.toLowerCase()} in time`}
            onClick={() => select(['studies', index, 'conditions', shown.at(-1)!])}
          />
        )}
        <IconButton
          icon={Crosshair}
          label={`Probe at ${label.toLowerCase()}`}
          onClick={() => addProbe(index, jointsOf(project, stack)[joint], label.toLowerCase())}
        />
      </span>
    </div>
  );
}

function LayerRow({ stack, index, property }: { stack: Stack; index: number; property: string }): ReactElement {
  const project = useProject();
  const { name, material, thickness } = stack.layers[index];
  const path = ['bodies', project.bodies!.findIndex((body) => body.name === name)];
  const isSelected = useWorkspace(({ selection }) => String(selection) === String(path));
  const [forms, { study }] = [formsFor(1), useStudy()];
  const speed = study?.type === 'layered-waves' && speedIn(project, material, study);
  return (
    <div className="stack-layer" role="group" aria-label={`Layer ${index + 1}`} aria-current={isSelected || undefined}>
      <div className="inputs">
        <button className="icon-button small" title="Show its form" aria-label={`Show ${name}`} onClick={() => select(path)}>
          <i className="swatch" style={{ background: material === undefined ? 'none' : materialColor(project, material) }} />
        </button>
        <NameField item={path} />
      </div>
      <MaterialField
        field={forms.body.find(({ key }) => key === 'material')!}
        path={[...path, 'material']}
        dimension={project.dimension}
      />
      <Row label="Thickness" complaint={lengthFault(project, thickness, false)}>
        <ValueInput label="Thickness" value={thickness} unit="m" onFinish={(typed) => setThickness(index, typed)} />
      </Row>
      {study?.type === 'layered-waves' && material !== undefined ? (
        <button className="button" title="Show the values that it follows from" onClick={() => select(path)}>
          {speed ? `${formatNumber(speed, 4)} m/s` : 'Give its values'}
        </button>
      ) : isRecord(valueAt(project.materials, [material ?? '', property])) ? (
        <button className="button" onClick={() => select(path)}>
          Edit the table
        </button>
      ) : valueAt(project.materials, [material ?? '']) ? (
        <ValueField field={forms.material.find(({ key }) => key === property)!} path={['materials', material!, property]} />
      ) : (
        <span />
      )}
      <span className="stack-buttons">
        {index > 0 && <IconButton icon={ArrowUp} label={`Move ${name} inward`} onClick={() => move(path, -1)} />}
        {index < stack.layers.length - 1 && (
          <IconButton icon={ArrowDown} label={`Move ${name} outward`} onClick={() => move(path, 1)} />
        )}
        <IconButton icon={Trash2} label={`Remove ${name}`} onClick={() => remove(path)} />
      </span>
    </div>
  );
}

export function StackEditor(): ReactElement {
  const [project, { study }, faults] = [useProject(), useStudy(), useFaults()];
  const stack = stackOf(project);
  const { symmetry = 'planar' } = project;
  const property = study?.type === 'electrostatics' ? 'relativePermittivity' : 'thermalConductivity';
  const heading = study?.type === 'layered-waves' ? 'Wave speed' : formsFor(1).material.find(({ key }) => key === property)!.label;
  const start = symmetry === 'planar' ? 'Starts at' : 'Inner radius';
  return (
    <section className="stack" aria-label="Layers">
      <header>
        <Select label="Shape of the wall" value={symmetry} options={SHAPES} onChange={(shape) => setSymmetry(shape as Symmetry)} />
        {stack?.layers[0] && (symmetry !== 'planar' || stack.start !== 0) && (
          <Row label={start} complaint={symmetry === 'planar' ? undefined : lengthFault(project, stack.start, true)}>
            <ValueInput label={start} value={stack.start} unit="m" onFinish={setStart} />
          </Row>
        )}
        <span className="spacer" />
        {stack && (
          <button className="button" onClick={addLayer}>
            <Plus /> Add a layer
          </button>
        )}
      </header>
      {!stack && (
        <p className="note">
          These bodies overlap, leave gaps, are moved or vary in time, so they are no stack. Edit each in its own form, and add
          conditions in the tree.
        </p>
      )}
      {stack?.layers[0] && (
        <FormFaults value={faults}>
          <ShowsFormulas value={false}>
            <div className="stack-layer stack-head label" aria-hidden>
              {['Layer', 'Material', 'Thickness', heading].map((text) => (
                <span key={text}>{text}</span>
              ))}
            </div>
            <JointRow stack={stack} joint={0} />
            {stack.layers.map((_, index) => (
              <Fragment key={index}>
                <LayerRow stack={stack} index={index} property={property} />
                <JointRow stack={stack} joint={index + 1} />
              </Fragment>
            ))}
          </ShowsFormulas>
        </FormFaults>
      )}
    </section>
  );
}
