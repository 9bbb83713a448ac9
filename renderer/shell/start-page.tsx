import { FileBox } from 'lucide-react';
import { useEffect, useState, type ReactElement } from 'react';
import cable from '../../assets/examples/shielded-pair.png';
import fin from '../../assets/examples/pin-fin.png';
import pipe from '../../assets/examples/insulated-pipe.png';
import logo from '../../assets/icon.svg';
import type { RecentFile } from '../../solver/model/bridge.ts';
import { call } from '../document/bridge.ts';
import { openProject } from '../document/files.ts';
import { ACTIONS } from './actions.ts';
import { ActionButton } from './controls.tsx';
import { ThemeButton } from './toolbar.tsx';

/** Each is the project of that name in assets/examples. */
const EXAMPLES = [
  { name: 'Insulated pipe', kind: '2D heat', picture: pipe, text: 'The heat lost by a steam pipe whose lagging has sagged.' },
  { name: 'Pin fin', kind: '3D heat', picture: fin, text: 'How much heat a steel pin carries from a hot wall into the air.' },
  {
    name: 'Shielded pair',
    kind: '2D electrostatics',
    picture: cable,
    text: 'The capacitance matrix of two insulated wires in a shield.',
  },
];

function RecentFiles(): ReactElement {
  const [files, setFiles] = useState<RecentFile[]>([]);
  useEffect(() => void call('recentFiles').then(setFiles), []);
  return (
    <section aria-label="Recent files">
      <h2>Recent</h2>
      {files.length === 0 && <p className="muted">Projects that you open or save appear here.</p>}
      {files.map(({ id, name, folder }) => (
        <button key={id} className="recent" onClick={() => openProject({ kind: 'recent', id })}>
          <FileBox />
          <strong>{name}</strong>
          <span className="muted">{folder}</span>
        </button>
      ))}
    </section>
  );
}

export function StartPage(): ReactElement {
  return (
    <div className="start">
      <div className="start-content">
        <header>
          <img src={logo} alt="" />
          <div>
            <h1>Greenfield</h1>
            <p className="muted">Heat and electrostatics on your own geometry, with an error for every number.</p>
          </div>
          <span className="spacer" />
          <ThemeButton />
        </header>
        <div className="start-actions">
          <ActionButton action={ACTIONS.import} className="button primary">
            Import a part
          </ActionButton>
          <ActionButton action={ACTIONS.new3d}>New 3D model</ActionButton>
          <ActionButton action={ACTIONS.new2d}>New 2D model</ActionButton>
          <ActionButton action={ACTIONS.open}>Open a project</ActionButton>
          <span className="muted">or drop a STEP, STL, MSH or DXF file here</span>
        </div>
        <section aria-label="Examples">
          <h2>Examples</h2>
          <div className="cards">
            {EXAMPLES.map(({ name, kind, picture, text }) => (
              <button
                key={name}
                className="card"
                onClick={() => openProject({ kind: 'example', id: name.toLowerCase().replaceAll(' ', '-') })}
              >
                <img src={picture} alt="" />
                <span className="kind">{kind}</span>
                <strong>{name}</strong>
                <span className="muted">{text}</span>
              </button>
            ))}
          </div>
        </section>
        <RecentFiles />
      </div>
    </div>
  );
}
