import { CircleAlert, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { useDocument } from '../document/store.ts';
import { useWorkspace } from '../document/workspace.ts';
import { BottomPanel } from './bottom-panel.tsx';
import { IconButton } from './controls.tsx';
import { ErrorBoundary } from './error-boundary.tsx';
import { ImportDialog } from './import-dialog.tsx';
import { ModelTree } from './model-tree.tsx';
import { Properties } from './panels/properties.tsx';
import { StartPage } from './start-page.tsx';
import { Toolbar } from './toolbar.tsx';
import { Viewport } from './viewport.tsx';

function Alert(): ReactElement | undefined {
  const alert = useWorkspace((workspace) => workspace.alert);
  if (alert === undefined) return undefined;
  return (
    <div className="alert" role="alert">
      <CircleAlert />
      <p>{alert}</p>
      <IconButton icon={X} label="Dismiss" onClick={() => useWorkspace.setState({ alert: undefined })} />
    </div>
  );
}

function Workbench(): ReactElement {
  return (
    <div className="workbench">
      <Toolbar />
      <ErrorBoundary part="model tree">
        <ModelTree />
      </ErrorBoundary>
      <main>
        <ErrorBoundary part="viewport">
          <Viewport />
        </ErrorBoundary>
        <ErrorBoundary part="panel">
          <BottomPanel />
        </ErrorBoundary>
      </main>
      <ErrorBoundary part="form">
        <Properties />
      </ErrorBoundary>
    </div>
  );
}

export function App(): ReactElement {
  const id = useDocument((document) => document.id);
  return (
    <>
      {id === 0 ? <StartPage /> : <Workbench key={id} />}
      <ImportDialog />
      <Alert />
    </>
  );
}
