/** New, open, save and close, none of which loses a change without asking. */
import type { ProjectContent, ProjectSource, SolvedStudy } from '../../solver/model/bridge.ts';
import type { Project } from '../../solver/model/project.ts';
import type { Dimension } from '../../solver/model/walls.ts';
import { withNewLayer } from '../wall/commands.ts';
import { call } from './bridge.ts';
import { FIRST_STUDY, newComposite } from './cells.ts';
import { withPresentProbes } from './results.ts';
import { cancelSolve, useSolving } from './solving.ts';
import { isEdited, showDocument, useDocument, type Document } from './store.ts';
import { answerOf, select, tell } from './workspace.ts';

/** A field hands over what was typed when it loses the focus. */
export function finishTyping(): void {
  if (document.activeElement instanceof HTMLInputElement) document.activeElement.blur();
}

/** Without the results of deleted studies, which the document keeps for undo. */
export function contentOf({ name, sources, solved }: Document): ProjectContent {
  const kept = new Map<string, SolvedStudy>();
  sources.project.studies?.forEach((study, index) => {
    const entry = solved.get(study.name);
    if (entry) kept.set(study.name, withPresentProbes(sources.project, index, entry));
  });
  return { name, ...sources, solved: kept };
}

export async function save(chooseName: boolean = false): Promise<boolean> {
  const document = useDocument.getState();
  const { id, sources, solved } = document;
  const savedAs = answerOf(await call('saveProject', contentOf(document), chooseName));
  if (savedAs === undefined) return false;
  if (useDocument.getState().id === id) useDocument.setState({ name: savedAs, saved: { sources, solved } });
  tell('info', `Saved "${savedAs}".`);
  return true;
}

let asking = false;

/** A second wish to leave, while the user is still being asked about the first, is dropped. */
export async function mayLeave(): Promise<boolean> {
  if (asking) return false;
  finishTyping();
  asking = true;
  try {
    // A solve may end, or the user edit, while the file is being written: that is a new change to ask about.
    for (
      let isSolving = useSolving.getState().job !== undefined;
      isSolving || isEdited(useDocument.getState());
      isSolving = false
    ) {
      const choice = await call('askToSave', useDocument.getState().name);
      if (choice !== 'save') return choice === 'discard';
      if (!(await save())) return false;
    }
    return true;
  } finally {
    asking = false;
  }
}

function forgetProject(): void {
  cancelSolve();
  useSolving.setState({ history: undefined, refusal: undefined });
}

export function showNewProject(name: string, dimension: Dimension, isComposite: boolean = false): void {
  const empty = { version: 1, dimension, studies: [FIRST_STUDY] } as Project;
  const project = dimension === 1 ? withNewLayer(empty) : isComposite ? newComposite(dimension) : empty;
  showDocument({ name, project, files: new Map(), solved: new Map() });
}

/** Without a dimension, goes back to the start page. */
export async function startProject(dimension?: Dimension, isComposite?: boolean): Promise<void> {
  if (!(await mayLeave())) return;
  forgetProject();
  await call('closeProject');
  if (dimension) showNewProject('Untitled', dimension, isComposite);
  else showDocument(undefined);
}

export async function openProject(source: ProjectSource): Promise<void> {
  if (!(await mayLeave())) return;
  const opened = answerOf(await call('openProject', source));
  if (!opened) return;
  forgetProject();
  showDocument(opened, source.kind === 'recovered');
  if (opened.lost?.length) tell('error', `The data of ${opened.lost.join(', ')} could not be recovered. Import or solve again.`);
  const studies = opened.project.studies ?? [];
  const solved = studies.findIndex(({ name }) => opened.solved.has(name));
  if (solved >= 0) select(['results', solved]);
  else if (studies.length > 0) select(['studies', 0]);
}
