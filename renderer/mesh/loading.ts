/** Keeps the mesh editor's picture in step with the project, for as long as it is shown. */
import { useEffect, useEffectEvent, useMemo } from 'react';
import type { Geometry, Sources } from '../../solver/model/messages.ts';
import { ask } from '../document/bridge.ts';
import { geometryOf } from '../document/geometry.ts';
import { samePath, startsWith } from '../document/json.ts';
import { studyIndex, useDocument } from '../document/store.ts';
import { toleranceOf } from '../document/studies.ts';
import { answerOf } from '../document/workspace.ts';
import { elementsOn, facesOf, isImport, NOTHING_SELECTED, showSource, useMesh } from './store.ts';

/** For the study that Solve runs. */
export function firstMeshInput(sources: Sources): Geometry & { tolerance: number } {
  const { project } = sources;
  return { ...geometryOf(sources), tolerance: toleranceOf(project, project.studies?.[studyIndex(project)]) };
}

/** What the picture was last made from. */
let shown = { key: '', geometry: '' };

async function load(sources: Sources, key: string, signal: AbortSignal): Promise<void> {
  if (key === shown.key && useMesh.getState().status === 'ready' && useMesh.getState().picture) return;
  if (!sources.project.bodies?.length) return useMesh.setState(useMesh.getInitialState());
  useMesh.setState({ status: 'working', faults: [] });
  const imports = answerOf(await ask('meshImports', { sources }, signal)) ?? [];
  if (signal.aborted) return;
  useMesh.setState({ imports });
  const { source, body } = useMesh.getState();
  const index = sources.project.bodies.findIndex(({ name }) => name === body);
  const path = imports.find((each) => typeof source === 'object' && samePath(each, source));
  const input = firstMeshInput(sources);
  const outcome = await (path
    ? ask('importedMesh', { sources, path }, signal)
    : ask('firstMesh', { ...input, body: index < 0 ? undefined : index }, signal));
  if (outcome.status === 'cancelled') return;
  if (outcome.status !== 'done') {
    const faults = outcome.status === 'refused' ? outcome.faults : [{ path: [], place: '', message: outcome.message }];
    // A mesh that the solver refuses is shown as it is, where it can be mended.
    const culprit = source === undefined && imports.find((each) => faults.some((fault) => startsWith(fault.path, each)));
    return culprit ? showSource(culprit) : useMesh.setState({ status: 'refused', faults, picture: undefined, ...NOTHING_SELECTED });
  }
  const [picture, { picture: old, selected }] = [outcome.answer, useMesh.getState()];
  // New sizes leave the faces as they were, so these stay selected.
  const kept = old &&
    !isImport(old) &&
    !path &&
    shown.geometry === input.key && { selected: elementsOn(picture, facesOf(old, selected)) };
  shown = { key, geometry: input.key };
  useMesh.setState({ status: 'ready', picture, ...NOTHING_SELECTED, ...kept });
}

export function useMeshLoading(): void {
  const { id, sources } = useDocument();
  const { source, body } = useMesh();
  const key = useMemo(() => {
    const { mesh, boundaries, parameters, bodies } = sources.project;
    const { key: geometry, tolerance } = firstMeshInput(sources);
    const sizes =
      typeof source === 'object' ? [] : [mesh, mesh && [boundaries, parameters, bodies?.map(({ name }) => name)], tolerance];
    return JSON.stringify([id, source, bodies?.findIndex(({ name }) => name === body), sizes]) + geometry;
  }, [id, sources, source, body]);
  const start = useEffectEvent((signal: AbortSignal) => load(sources, key, signal));
  useEffect(() => {
    const controller = new AbortController();
    void start(controller.signal);
    return (): void => controller.abort();
  }, [key]);
}
