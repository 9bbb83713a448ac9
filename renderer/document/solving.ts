/** The one running solve. */
import { create } from 'zustand';
import { axisOf } from '../../solver/model/datasets.ts';
import { formatSeconds } from '../../solver/model/format.ts';
import type { Sources } from '../../solver/model/messages.ts';
import type { Fault } from '../../solver/model/refusal.ts';
import type { CoarsePicture, Pass, Progress } from '../../solver/model/results.ts';
import { ask, call } from './bridge.ts';
import { fingerprintOf, probesOf, setSolved } from './results.ts';
import { itemAt } from './selection.ts';
import { studyIndex, useDocument } from './store.ts';
import { toleranceOf } from './studies.ts';
import { answerOf, select, showMode, tell, useWorkspace } from './workspace.ts';

/** A run of waves in time keeps its state once it has lasted so long. */
const CHECKPOINT_MILLISECONDS = 60_000;

export interface Job {
  readonly study: string;
  readonly started: number;
  readonly progress: Progress;
  readonly controller: AbortController;
}

export interface Solving {
  readonly job: Job | undefined;
  /** Of the running solve, or else of the last one. */
  readonly history: { readonly tolerance: number; readonly passes: readonly Pass[] } | undefined;
  /** Of the running solve. */
  readonly coarse: CoarsePicture | undefined;
  /** These hold until the project changes. */
  readonly refusal: { readonly sources: Sources; readonly faults: readonly Fault[] } | undefined;
}

export const useSolving = create<Solving>(() => ({ job: undefined, history: undefined, coarse: undefined, refusal: undefined }));

export function cancelSolve(): void {
  const { job } = useSolving.getState();
  job?.controller.abort();
  if (job) useSolving.setState({ job: { ...job, progress: { stage: 'Cancelling' } } });
}

export async function solve(): Promise<void> {
  const { id, sources } = useDocument.getState();
  const index = studyIndex(sources.project);
  const study = sources.project.studies?.[index]?.name;
  if (study === undefined || useSolving.getState().job) return;
  const job = { study, started: Date.now(), progress: { stage: 'Starting' }, controller: new AbortController() };
  const { signal } = job.controller;
  const tolerance = toleranceOf(sources.project, sources.project.studies![index]);
  useSolving.setState({ job, history: { tolerance, passes: [] }, refusal: undefined });
  useWorkspace.setState({ tab: 'Convergence', alert: undefined });
  const outcome = await ask('solve', { sources, study }, signal, (progress) => {
    if (signal.aborted) return;
    if (progress.coarse && !useSolving.getState().coarse && useDocument.getState().sources === sources) showMode('results');
    useSolving.setState({
      job: { ...job, progress },
      ...(progress.coarse && { coarse: progress.coarse }),
      ...(progress.passes && { history: { tolerance, passes: progress.passes } }),
    });
  });
  useSolving.setState({ job: undefined, coarse: undefined });
  if (useDocument.getState().id !== id) return;
  if (outcome.status === 'cancelled') {
    const { type, sweep } = sources.project.studies![index];
    const mayResume = sweep || (type === 'elastodynamics' && Date.now() - job.started > CHECKPOINT_MILLISECONDS);
    const rest = mayResume ? ' Solve it again unchanged, and it goes on from whatever it has kept.' : '';
    tell('info', `The solve of "${study}" was cancelled.${rest}`);
  }
  if (outcome.status === 'refused') {
    useSolving.setState({ refusal: { sources, faults: outcome.faults } });
    if (useDocument.getState().sources === sources) select(itemAt(sources.project, outcome.faults[0].path));
  }
  const answer = answerOf(outcome);
  if (!answer) return useWorkspace.setState({ tab: 'Messages' });

  // The study may have been renamed or moved meanwhile.
  const fingerprint = fingerprintOf(sources, study);
  const { sources: now, solved } = useDocument.getState();
  const names = (now.project.studies ?? []).map(({ name }) => name);
  const name = names.includes(study) ? study : (names.find((other) => fingerprintOf(now, other) === fingerprint) ?? study);
  const probePoints = Object.fromEntries(probesOf(sources.project, index).map((probe) => [probe.name, probe.at]));
  setSolved(name, { ...answer, fingerprint, probePoints });
  const replaced = solved.get(name);
  if (replaced) void call('release', replaced.solution);
  const ending = answer.result.status === 'converged' ? 'converged' : 'ended short of its tolerance';
  tell('info', `"${name}" ${ending} in ${formatSeconds(answer.result.seconds)}.`);
  if (!names.includes(name)) return;
  // Someone who is typing keeps their form.
  if (document.activeElement instanceof HTMLInputElement) useWorkspace.setState({ tab: 'Results' });
  else {
    select(['results', names.indexOf(name)]);
    // The warnings of a study in time stand above its table.
    const isWarned = 'steps' in answer.result && answer.result.warnings.length > 0;
    if (axisOf(answer.result) && !isWarned) useWorkspace.setState({ tab: 'Charts' });
  }
}
