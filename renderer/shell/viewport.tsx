/** The centre of the window: the model or its results, under one camera. */
import { Rotate3d } from 'lucide-react';
import { useLayoutEffect, useState, type ReactElement } from 'react';
import { useProject } from '../document/store.ts';
import { useAnswer } from '../document/use-answer.ts';
import { NOTHING_PICKED, useWorkspace } from '../document/workspace.ts';
import { ModelView } from '../editor/model-view.tsx';
import { ResultView } from '../results/result-view.tsx';
import { useShownResult } from '../results/results-table.tsx';
import { view, VIEWS, type ViewName } from '../view/camera.ts';
import { Axes } from '../view/overlays.tsx';
import { ACTIONS } from './actions.ts';
import { ActionButton, MenuButton, Segmented } from './controls.tsx';
import { Guide } from './guide.tsx';

const STANDARD_VIEWS = (Object.keys(VIEWS) as ViewName[])
  .map((name) => ACTIONS[name])
  .map(({ label, run }) => ({ label: String(label), run }));

export function Viewport(): ReactElement {
  const { dimension } = useProject();
  useLayoutEffect(() => view.reset(dimension), [dimension]);
  const shown = useShownResult();
  const results = useWorkspace(({ mode }) => mode === 'results') && shown !== undefined;
  const [attempt, setAttempt] = useState(0);
  const picture = useAnswer('picture', shown && { solution: shown.solution }, `${shown?.solution} ${attempt}`);
  const change = (choice: string): void =>
    useWorkspace.setState({ mode: choice === 'Model' ? 'model' : 'results', picked: NOTHING_PICKED });
  return (
    <section className="viewport" aria-label="Viewport">
      {results ? (
        <ResultView key={shown.solution} shown={shown} picture={picture} onRetry={() => setAttempt(attempt + 1)} />
      ) : (
        <ModelView />
      )}
      <Axes dimension={dimension} />
      {shown && (
        <div className="floating modes">
          <Segmented label="Show" options={['Model', 'Results']} value={results ? 'Results' : 'Model'} onChange={change} />
        </div>
      )}
      <div className="floating view-tools">
        <ActionButton action={ACTIONS.fit} />
        {dimension === 3 && (
          <MenuButton label="Standard views" className="icon-button" items={STANDARD_VIEWS}>
            <Rotate3d />
          </MenuButton>
        )}
        {(dimension === 3 || results) && <ActionButton action={ACTIONS.edges} />}
        {dimension === 3 && !results && <ActionButton action={ACTIONS.seeThrough} />}
      </div>
      <Guide results={results} />
    </section>
  );
}
