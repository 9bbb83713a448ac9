/** The strip at the foot of the viewport: the running solve, or else the next step towards one. */
import { CircleAlert, Lightbulb, LoaderCircle, Shapes, TriangleAlert } from 'lucide-react';
import { useEffect, useState, type ReactElement, type ReactNode } from 'react';
import { isDynamicType } from '../../solver/model/dynamics.ts';
import { isScatteringType } from '../../solver/model/scattering.ts';
import { variantsOfStudy } from '../../solver/model/study-forms.ts';
import { isWall } from '../../solver/model/walls.ts';
import { addStudyItem, isBlank } from '../document/commands.ts';
import { sentenceOf } from '../document/fault-words.ts';
import { useFaults } from '../document/faults.ts';
import { refreshGeometry, useGeometry } from '../document/geometry.ts';
import { samePath } from '../document/json.ts';
import { otherFaces } from '../document/picking.ts';
import { itemAt } from '../document/selection.ts';
import { useSolving, type Job } from '../document/solving.ts';
import { useProject, useStudy } from '../document/store.ts';
import { hasMatter, needsMaterials } from '../document/studies.ts';
import { select, useWorkspace } from '../document/workspace.ts';
import { dynamicHint } from '../dynamics/hints.ts';
import { errorText } from '../results/convergence.tsx';
import { useShownResult } from '../results/results-table.tsx';
import { waveHint } from '../waves/hints.ts';
import { ACTIONS } from './actions.ts';
import { ActionButton, MenuButton } from './controls.tsx';
import { conductorHint, materialHint, type MaterialHint } from './material-hints.ts';
import { faceNoun } from './panels/model-panels.tsx';
import { steadyHint } from './steady-hints.ts';
import { shapeItems } from './tree-nodes.ts';

const ICONS = { hint: Lightbulb, working: LoaderCircle, error: CircleAlert, warning: TriangleAlert };

function Strip({ kind = 'hint', text, children }: { kind?: keyof typeof ICONS; text: string; children?: ReactNode }): ReactElement {
  const Icon = ICONS[kind];
  return (
    <div className={`floating guide ${kind}`} role="status">
      <Icon className={kind === 'working' ? 'spin' : undefined} />
      <span>{text}</span>
      {children}
    </div>
  );
}

function Running({ job }: { job: Job }): ReactElement {
  const history = useSolving((solving) => solving.history)!;
  const [now, setNow] = useState(job.started);
  useEffect(() => {
    const timer = setInterval(() => setNow(Date.now()), 1000);
    return (): void => clearInterval(timer);
  }, []);
  const last = history.passes.at(-1);
  const error = last && Number.isFinite(last.error) ? `, error so far ${errorText(last.error)}` : '';
  return (
    <div className="floating guide running" role="status" aria-label="Solving">
      <div>
        <strong>{job.progress.stage}</strong>
        <span className="muted">
          Pass {history.passes.length + 1}
          {error}, {Math.round((now - job.started) / 1000)} s
        </span>
      </div>
      <progress value={job.progress.fraction ?? 0} />
    </div>
  );
}

function EmptyModel({ dimension }: { dimension: 2 | 3 }): ReactElement {
  return (
    <div className="placeholder empty-model">
      <h2>Start with the geometry</h2>
      <p>Import a CAD file, a mesh or a drawing, or draw with the tools on the left.</p>
      <div className="inputs">
        <ActionButton action={ACTIONS.import} className="button primary">
          Import a part
        </ActionButton>
        <MenuButton label="Add a shape" className="button" items={shapeItems(dimension).slice(1)}>
          <Shapes /> Add a shape
        </MenuButton>
      </div>
    </div>
  );
}

export function Guide({ results }: { results: boolean }): ReactElement | undefined {
  const project = useProject();
  const { index, study } = useStudy();
  const geometry = useGeometry();
  const job = useSolving((solving) => solving.job);
  const shown = useShownResult();
  const [fault] = useFaults();
  const { picked, selection } = useWorkspace();
  const noun = faceNoun(project.dimension);
  const goTo = (path: typeof selection, label: string): ReactNode =>
    !samePath(path, selection) && (
      <button className="button" onClick={() => select(path)}>
        {label}
      </button>
    );

  const stripOf = ({ text, isWarning, path, offer }: MaterialHint & { isWarning?: boolean }): ReactElement => (
    <Strip kind={isWarning ? 'warning' : 'hint'} text={text}>
      {path && goTo(path, 'Show')}
      {offer && (
        <button className="button" onClick={offer.run}>
          {offer.label}
        </button>
      )}
    </Strip>
  );

  if (job) return <Running job={job} />;
  if (results)
    return shown?.stale ? <Strip kind="warning" text="These results are of an earlier model. Solve again." /> : undefined;
  const { bodies = [] } = project;
  if (!hasMatter(project)) return isWall(project) ? <Strip text="Add a layer." /> : <EmptyModel dimension={project.dimension} />;
  if (geometry.status === 'working') return <Strip kind="working" text="Building the geometry" />;
  if (geometry.status === 'failed') {
    return (
      <Strip kind="error" text="The geometry could not be built.">
        <button className="button" onClick={refreshGeometry}>
          Try again
        </button>
      </Strip>
    );
  }
  if (picked.faces.length > 0) return undefined;
  const asksForMaterials = (geometry.status === 'ready' || bodies.length === 0) && needsMaterials(project);
  const step = (asksForMaterials ? materialHint(project, study) : undefined) ?? conductorHint(project, study);
  if (step) return stripOf(step);
  if (study?.type === 'potential-integral' && isBlank(project, study.kernel.material))
    return <Strip text="Choose a material for the ground, or type its values.">{goTo(['studies', index], 'Show')}</Strip>;
  const problem = geometry.faults[0] ?? fault;
  if (problem)
    return (
      <Strip kind="error" text={sentenceOf(problem)}>
        {goTo(itemAt(project, problem.path), 'Show')}
      </Strip>
    );
  if (!study) return <Strip text="Add a study in the tree, to say what should be solved." />;
  if (shown) return undefined;
  if (isDynamicType(study.type)) return stripOf(dynamicHint(project, index, geometry));
  if (isScatteringType(study.type)) return stripOf(waveHint(project, index, geometry.preview?.box));
  const { text, offer } = steadyHint(project, study, otherFaces(study, geometry).length);
  return (
    <Strip text={text}>
      {offer === 'study' && goTo(['studies', index], 'Show')}
      {offer === 'source' && (
        <button className="button" onClick={() => addStudyItem(index, 'sources', variantsOfStudy(project, study, 'sources')[0])}>
          Add a source
        </button>
      )}
      {offer === 'below' && <ActionButton action={ACTIONS.Bottom}>Look from below</ActionButton>}
      {offer === 'others' && <ActionButton action={ACTIONS.pickOthers}>All other exposed {noun}s</ActionButton>}
    </Strip>
  );
}
