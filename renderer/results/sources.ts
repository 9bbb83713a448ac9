/** The results that can be shown: those of the project's studies, and those that were kept for comparison. */
import { ask, call } from '../document/bridge.ts';
import { uniqueName } from '../document/json.ts';
import { isStale, withPresentProbes } from '../document/results.ts';
import { type Document, studyIndex, useDocument, useStudy } from '../document/store.ts';
import { answerOf, tell } from '../document/workspace.ts';
import { changeDisplay, type Source, useDisplay } from './display.ts';

export interface StudySource extends Source {
  /** Among the project's studies. */
  readonly index: number;
}

let known: (Pick<Document, 'sources' | 'solved'> & { readonly studies: readonly StudySource[] }) | undefined;

/** In the order of the project. They are the same objects until it changes: every action asks at each move of a slider. */
export function studySources({ sources, solved: all }: Document = useDocument.getState()): readonly StudySource[] {
  if (known?.sources === sources && known.solved === all) return known.studies;
  const studies = (sources.project.studies ?? []).flatMap(({ name }, index) => {
    const solved = all.get(name);
    if (!solved) return [];
    const { result, solution } = withPresentProbes(sources.project, index, solved);
    return [{ id: `study ${name}`, name, index, result, solution, stale: isStale(sources, name, solved) }];
  });
  known = { sources, solved: all, studies };
  return studies;
}

export function activeSource(): StudySource | undefined {
  const active = studyIndex(useDocument.getState().sources.project);
  return studySources().find(({ index }) => index === active);
}

export interface Sources {
  readonly studies: readonly StudySource[];
  readonly all: readonly Source[];
  /** That of the active study. */
  readonly first: StudySource | undefined;
  /** Beside it, where two are compared. At first it is the last kept result, or else another study, or else the same. */
  readonly second: Source | undefined;
}

export function useSources(): Sources {
  const studies = useDocument(studySources);
  const kept = useDisplay((display) => display.kept);
  const wanted = useDisplay(({ tools, second }) => (tools.includes('compare') ? second.id : undefined));
  const active = useStudy().index;
  const first = studies.find(({ index }) => index === active);
  const all = [...studies, ...kept];
  const second = all.find(({ id }) => id === wanted) ?? kept.at(-1) ?? studies.find((other) => other !== first) ?? first;
  return { studies, all, first, second: wanted === undefined ? undefined : second };
}

/** It lasts until the project is closed, whatever is solved meanwhile. */
export async function keepResult(): Promise<void> {
  const [source, { id }] = [activeSource()!, useDocument.getState()];
  const solution = answerOf(await ask('keepSolution', { solution: source.solution }));
  if (!solution || useDocument.getState().id !== id) return;
  const { kept, second } = useDisplay.getState();
  const name = uniqueName(
    `${source.name}, kept`,
    kept.map((other) => other.name),
  );
  changeDisplay({
    kept: [...kept, { id: solution, name, solution, result: source.result, stale: false }],
    second: { ...second, id: solution },
  });
  tell('info', `Kept as "${name}". Change the model and solve again, then compare side by side.`);
}

export function dropKept({ id, solution }: Source): void {
  changeDisplay({ kept: useDisplay.getState().kept.filter((other) => other.id !== id) });
  void call('release', solution);
}
