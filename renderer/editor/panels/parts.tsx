/** What the forms of the editor's tools share. */
import { X } from 'lucide-react';
import type { KeyboardEvent, ReactElement, ReactNode } from 'react';
import type { Value } from '../../../solver/model/project.ts';
import { libraryMaterial } from '../../document/own-materials.ts';
import { useProject } from '../../document/store.ts';
import { ActionButton, IconButton } from '../../shell/controls.tsx';
import { Row } from '../../shell/forms/inputs.tsx';
import { LibraryOptions } from '../../shell/forms/material-options.tsx';
import { ValueInput } from '../../shell/forms/value-input.tsx';
import { EDITOR_ACTIONS } from '../actions.ts';
import { setTool, useEditor } from '../store.ts';

interface ToolFormProps {
  readonly title: string;
  readonly children: ReactNode;
  onKeyDown?(event: KeyboardEvent): void;
}

export function ToolForm({ title, children, onKeyDown }: ToolFormProps): ReactElement {
  return (
    <>
      <header>
        <h2>{title}</h2>
        <IconButton icon={X} label="End the tool" onClick={() => setTool(undefined)} />
      </header>
      <div className="form tool-form" onKeyDownCapture={onKeyDown}>
        {children}
      </div>
    </>
  );
}

export function VectorRow(props: {
  label: string;
  note?: string;
  values: readonly Value[];
  onChange(values: Value[]): void;
}): ReactElement {
  const { label, note, values, onChange } = props;
  return (
    <Row label={label} note={note}>
      <div className={values.some((value) => String(value).length > 24 / values.length) ? 'inputs stacked' : 'inputs'}>
        {values.map((value, axis) => (
          <ValueInput
            key={axis}
            label={`${label} ${'xyz'[axis]}`}
            prefix={'xyz'[axis]}
            unit="m"
            value={value}
            onFinish={(typed) => onChange(values.with(axis, typed === '' ? 0 : typed))}
          />
        ))}
      </div>
    </Row>
  );
}

/** An option that is no material: no one can type this name. */
export const NO_NAME = '\u0000';

export function NewBodyMaterial(): ReactElement {
  const { materials = {} } = useProject();
  const material = useEditor((editor) => editor.material);
  const present = Object.keys(materials);
  const isKnown = material && (present.includes(material) || libraryMaterial(material));
  const choose = (name: string): void =>
    useEditor.setState(({ tool }) => ({ material: name === NO_NAME ? null : name || undefined, tool: tool && { ...tool } }));
  return (
    <Row label="Material">
      <select
        aria-label="Material"
        value={material === null ? NO_NAME : isKnown ? material : ''}
        onChange={({ target }) => choose(target.value)}
      >
        <option value="">Choose afterwards</option>
        <option value={NO_NAME}>None: a hole</option>
        {present.map((name) => (
          <option key={name} value={name}>
            {name}
          </option>
        ))}
        <LibraryOptions present={present} />
      </select>
    </Row>
  );
}

export function Snapping(): ReactElement {
  return (
    <Row label="Snap to" note="Hold Alt to snap to nothing.">
      <div className="chips">
        {(['snapToPoints', 'snapToEdges', 'snapToGrid'] as const).map((name) => (
          <ActionButton key={name} action={EDITOR_ACTIONS[name]} className="">
            {String(EDITOR_ACTIONS[name].label)}
          </ActionButton>
        ))}
      </div>
    </Row>
  );
}

export function TypedForms({ rows }: { rows: readonly (readonly [string, string])[] }): ReactElement {
  return (
    <dl className="typed-forms">
      {rows.map(([keys, meaning]) => (
        <div key={keys}>
          <dt>
            <code>{keys}</code>
          </dt>
          <dd>{meaning}</dd>
        </div>
      ))}
    </dl>
  );
}
