/** What each export and the report hold, and the names of their files. */
import type { Chart } from '../../solver/model/chart.ts';
import { axisOf, isInSeries, resultAt, type SteppedResult } from '../../solver/model/datasets.ts';
import type { Exported, Moment, ReportedStudy } from '../../solver/model/messages.ts';
import { frequencyLineAt, hasPorts, touchstoneExtension } from '../../solver/model/network.ts';
import { valueAt } from '../../solver/model/places.ts';
import type { RoundChart } from '../../solver/model/round-chart.ts';
import { isWall } from '../../solver/model/walls.ts';
import { call } from '../document/bridge.ts';
import { unitChoice } from '../document/display-units.ts';
import { useGeometry } from '../document/geometry.ts';
import { currentProject, useDocument } from '../document/store.ts';
import { answerOf, tell, useWorkspace } from '../document/workspace.ts';
import { fetched } from './answers.ts';
import { FRAME_POINTS, lineBoxOf } from './content.ts';
import { changeDisplay, GRID_NODES, useDisplay } from './display.ts';
import { asked, exporting, exportSignal, saveText, streamed } from './export-job.ts';
import { momentOf, momentWords, runOf, stepOf } from './moments.ts';
import { lineInput, lineOf, planeOf } from './planes.ts';
import { chartSnapshot, snapshot } from './snapshot.ts';
import { activeSource, studySources } from './sources.ts';
import { useStage } from './stage.ts';

const projectName = (): string => useDocument.getState().name;
const studyName = (): string => `${projectName()} ${activeSource()!.name}`;

/** A file has no other place for the time or the sample of its field. */
const momentName = (): string => studyName() + momentWords(currentProject(), activeSource()!.result, useDisplay.getState());

const activeMoment = (): ReturnType<typeof momentOf> => momentOf(activeSource()!, useDisplay.getState());

export const exportDataset = (kind: 'vtu' | 'vtp'): Promise<void> =>
  exporting(() =>
    saveText(
      { kind, planes: [], ...activeMoment() },
      momentName(),
      kind,
      kind === 'vtu' ? 'VTK unstructured grid' : 'VTK polygonal data',
    ),
  );

export function exportSlices(): Promise<void> {
  const planes = useDisplay.getState().slices.map((slice) => planeOf(useStage.getState().box!, slice));
  return exporting(() =>
    saveText({ kind: 'vtp', planes, ...activeMoment() }, `${momentName()} slice`, 'vtp', 'VTK polygonal data'),
  );
}

export const exportGrid = (): Promise<void> =>
  exporting(() =>
    saveText(
      { kind: 'vti', nodes: GRID_NODES[useDisplay.getState().gridDetail], ...activeMoment() },
      momentName(),
      'vti',
      'VTK image data',
    ),
  );

async function fieldsOf({ moment, points }: { moment: Moment; points?: number }): Promise<Uint8Array | undefined> {
  const text = await asked('exportText', { kind: 'vtu', planes: [], points, ...moment });
  return text === undefined ? undefined : new TextEncoder().encode(text);
}

/** Steps keep their place on their axis. Studies without one follow each other, at times 0, 1, 2 and so on. */
export function exportSeries(): Promise<void> {
  const parts = studySources().flatMap(({ name, solution, result }, index) =>
    (axisOf(result)?.values ?? [index]).flatMap((time, step) =>
      isInSeries(result, step) ? [{ name, time, moment: { solution, step } }] : [],
    ),
  );
  return exporting(() => streamed(projectName(), 'pvd', parts, fieldsOf));
}

function activeFrames(): { name: string; time: number; moment: Moment; points: number }[] {
  const [source, { step }] = [activeSource()!, useDisplay.getState()];
  return activeRun().frames!.map((time) => ({
    name: source.name,
    time,
    moment: momentOf(source, { step, time }),
    points: FRAME_POINTS,
  }));
}

export const hasFilm = (): boolean => activeSource() !== undefined && activeRun().frames !== undefined;

export const exportFrames = (): Promise<void> => exporting(() => streamed(`${studyName()} film`, 'pvd', activeFrames(), fieldsOf));

/** The window's picture, as it goes through every frame. */
export const exportFilm = (): Promise<void> =>
  exporting(async () => {
    const [{ time: before }, signal, { id }] = [useDisplay.getState(), exportSignal(), activeSource()!];
    const outcome = await streamed(`${studyName()} film`, 'png', activeFrames(), async ({ time }) => {
      const isGone = (): boolean => activeSource()?.id !== id || !(useStage.getState().shown ?? useStage.getState().chart);
      while (useStage.getState().settledAt !== time && !isGone() && !signal.aborted) {
        changeDisplay({ time, isPlaying: false });
        await new Promise((resolve) => setTimeout(resolve, 10));
      }
      const bytes = isGone() || signal.aborted ? undefined : await snapshot(1);
      if (!bytes && !signal.aborted)
        tell('error', 'The film was not written, as its picture was closed. Keep the results in view.');
      return bytes;
    });
    changeDisplay({ time: before });
    return outcome;
  });

/** The study's name tells where a result is stale, as a table has no other place for that. */
export function exportTable(): Promise<void> {
  const studies = Object.fromEntries(studySources().map(({ name, stale, result }) => [stale ? `${name} (stale)` : name, result]));
  return exporting(() =>
    saveText({ kind: 'results-csv', results: { studies }, units: unitChoice() }, `${projectName()} results`, 'csv', 'CSV'),
  );
}

/** In a sweep, that of the sample that is shown. */
const activeRun = (): SteppedResult => runOf(activeSource()!.result, useDisplay.getState());

export const hasHistories = (): boolean => activeSource() !== undefined && activeRun().histories !== undefined;

export const exportHistories = (): Promise<void> =>
  exporting(() =>
    saveText({ kind: 'histories-csv', result: activeRun(), units: unitChoice() }, `${studyName()} histories`, 'csv', 'CSV'),
  );

export const isSwept = (): boolean => (activeSource()?.result as SteppedResult | undefined)?.statistics !== undefined;

export const exportSweep = (part: 'samples' | 'statistics'): Promise<void> =>
  exporting(() =>
    saveText({ kind: `${part}-csv`, result: activeSource()!.result, units: unitChoice() }, `${studyName()} ${part}`, 'csv', 'CSV'),
  );

export const hasSweep = (): boolean => currentProject().studies?.some(({ sweep }) => sweep !== undefined) ?? false;

export const exportForCluster = (): Promise<void> =>
  exporting(async () => {
    const { name, sources } = useDocument.getState();
    const outcome = await call('exportProject', { name: `${name}-cluster`, ...sources, solved: new Map() });
    if (outcome?.status === 'done') {
      const file = `'./${outcome.answer.replaceAll("'", String.raw`'\''`)}'`;
      const steps = "Copy it to a folder that the cluster's nodes share, run this there, and open the file again for its results";
      tell('info', `${steps}: greenfield solve ${file} --on slurm --out ${file}`);
      useWorkspace.setState({ tab: 'Messages' });
    }
    return outcome;
  });

export const hasSpectra = (): boolean => activeSource() !== undefined && Boolean(activeRun().spectra?.traces.length);

export const exportSpectra = (): Promise<void> =>
  exporting(() => saveText({ kind: 'spectra-csv', result: activeRun() }, `${studyName()} spectra`, 'csv', 'CSV'));

export const exportFields = (): Promise<void> =>
  exporting(() => saveText({ kind: 'fields-csv', units: unitChoice(), ...activeMoment() }, `${momentName()} fields`, 'csv', 'CSV'));

/** That of the active study, if a line is being plotted. */
async function plottedLine(): Promise<ReportedStudy['line']> {
  const { tools, line } = useDisplay.getState();
  const signal = exportSignal();
  if (!tools.includes('line') || !activeSource()) return undefined;
  const picture = answerOf(await fetched('picture', activeMoment(), signal));
  const input = picture && lineInput(activeMoment(), lineOf(line, lineBoxOf(picture)));
  const plot = input && answerOf(await fetched('readLine', input, signal));
  return plot && { from: input.from, to: input.to, plot, time: input.time };
}

export const exportLine = (): Promise<void> =>
  exporting(async () => {
    const line = isWall(currentProject()) ? await asked('readWall', activeMoment()) : await plottedLine();
    return saveText(
      line && { kind: 'line-csv', plot: line.plot, dimension: currentProject().dimension, units: unitChoice() },
      `${momentName()} line`,
      'csv',
      'CSV',
    );
  });

export const exportPicture = (): Promise<void> =>
  exporting(async () => {
    const bytes = await snapshot();
    if (!bytes) tell('error', 'There is no picture to export. Draw it again first.');
    return bytes && call('exportFile', { name: momentName(), extension: 'png', label: 'PNG image', bytes });
  });

/** A stale matrix may be of other terminals than the study has now. */
export function hasCapacitances(): boolean {
  const source = activeSource();
  return source?.result.values.capacitanceMatrix !== undefined && !source.stale;
}

export function exportNetlist(): Promise<void> {
  const { name, index, result } = activeSource()!;
  const terminals = valueAt(currentProject(), ['studies', index, 'terminals']) as string[];
  return exporting(() => saveText({ kind: 'spice', study: name, terminals, result }, studyName(), 'cir', 'SPICE netlist'));
}

export const exportPattern = (): Promise<void> =>
  exporting(() => saveText({ kind: 'pattern-csv', ...activeMoment() }, `${momentName()} pattern`, 'csv', 'CSV'));

export const hasNetwork = (): boolean => activeSource() !== undefined && hasPorts(activeSource()!.result);

/** Of a sweep of more than the frequency, with the other parameters as they are at the sample that is shown. */
export function exportTouchstone(): Promise<void> {
  const { name, result, stale } = activeSource()!;
  const step = stepOf(result, useDisplay.getState());
  const extension = touchstoneExtension(resultAt(result, frequencyLineAt(result, step)[0]));
  return exporting(() =>
    saveText({ kind: 'touchstone', study: stale ? `${name} (stale)` : name, result, step }, studyName(), extension, 'Touchstone'),
  );
}

export const exportChart = (title: string, charts: Chart | readonly RoundChart[]): Promise<void> =>
  exporting(async () => {
    const bytes = await chartSnapshot(charts);
    return (
      bytes && call('exportFile', { name: `${studyName()} ${title.toLowerCase()}`, extension: 'png', label: 'PNG image', bytes })
    );
  });

/** Of all solved studies. What the user has set up in the window, a picture or a line, is added to the active one. */
export const exportReport = (format: 'html' | 'pdf'): Promise<void> =>
  exporting(async () => {
    const [sources, active, project] = [studySources(), activeSource(), currentProject()];
    const { preview, boundaries, status } = useGeometry.getState();
    const view = useDisplay.getState().tools.some((tool) => tool !== 'line') ? await snapshot() : undefined;
    const line = await plottedLine();
    const input: Exported = {
      kind: 'report',
      title: projectName(),
      project,
      units: unitChoice(),
      names: preview && status === 'ready' ? { boundaryFaces: boundaries.faces, regionBodies: preview.regionBodies } : undefined,
      solutions: sources.map(({ solution }) => solution),
      studies: sources.map(({ id, name, result, stale }) => ({
        name,
        result,
        isStale: stale,
        ...(id === active?.id && { view, line }),
      })),
    };
    const name = `${projectName()} report`;
    if (format === 'html') return saveText(input, name, 'html', 'Web page');
    const html = await asked('exportText', input);
    return html === undefined ? undefined : call('exportPdf', { name, html });
  });
