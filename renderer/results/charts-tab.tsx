/** The tab that charts a reported quantity: along the result's axis, or else for each place and each result. */
import { ImageDown } from 'lucide-react';
import { type ReactElement, type ReactNode, useMemo, useState } from 'react';
import type { Chart, ChartLayout, Series } from '../../solver/model/chart.ts';
import { resultAt, type SteppedResult } from '../../solver/model/datasets.ts';
import { formatNumber, frequencyWords, labelOf } from '../../solver/model/format.ts';
import { CIRCUIT_NOTE } from '../../solver/model/network.ts';
import { angleChart } from '../../solver/model/patterns.ts';
import { axisChart, barChart } from '../../solver/model/result-charts.ts';
import { chartsInTime, endOf, imbalanceOf } from '../../solver/model/time-charts.ts';
import { timeUnitOf, timeWords } from '../../solver/model/time-words.ts';
import { keysBeside, sweptWaveCharts } from '../../solver/model/wave-charts.ts';
import { useDisplayUnits } from '../document/display-units.ts';
import { remembered } from '../document/json.ts';
import { type TraceView, useTraceView } from '../dynamics/trace-choice.tsx';
import { ActionButton, IconButton } from '../shell/controls.tsx';
import { Select } from '../shell/forms/inputs.tsx';
import { RESULT_ACTIONS } from './actions.ts';
import { ChartView } from './chart-view.tsx';
import { exportChart } from './exporting.ts';
import { liveIn, runOf, showSample, showTime, stepOf, timeOf, usePlace } from './moments.ts';
import { RoundChartView } from './round-chart-view.tsx';
import { type StudySource, useSources } from './sources.ts';
import { SpaceTimeMeshView } from './space-time-mesh.tsx';
import { HeatMapView, useSweepView } from './sweep-views.tsx';
import { useWavePlots } from './wave-plots.ts';

const MESH = 'Space-time mesh';
const HISTORIES = ['Probe histories', 'Front depth'];
const [POLAR, BY_ANGLE, SMITH] = ['Pattern', 'Pattern by angle', 'Smith chart'];
const OF_PORTS = [SMITH, 'S-parameters', 'Phase of S', 'Input impedance'];

const angleChartOf = remembered(angleChart);

function noteOn(name: string, result: SteppedResult, step: number, chart: Chart | undefined): string {
  const { elements, rate } = result.diagnostics;
  const imbalance = name === 'Energy balance' ? imbalanceOf(result) : undefined;
  if (HISTORIES.includes(name)) return 'Bands show the estimated errors. Click to go to a time.';
  if (name.startsWith('Lamb '))
    return "Of the plate without holes, by Rayleigh and Lamb's equation. A modes bend it, and S modes stretch it.";
  if (OF_PORTS.includes(name))
    return `${name === 'S-parameters' ? '' : `${CIRCUIT_NOTE} `}${name === SMITH ? 'Discs' : 'Bands'} show the estimated errors.`;
  if (imbalance !== undefined)
    return `Stored heat and all heat put in differ by ${formatNumber(imbalance, 2)} of the largest here.`;
  if (name === MESH) return `${elements.toLocaleString('en')} elements. Notches mark corners and changes of condition.`;
  if (name === 'Estimator')
    return `It steers the refinement, and is not the error.${rate === undefined ? '' : ` Its rate is ${formatNumber(Number(rate), 2)}.`}`;
  const when = name.startsWith('Fibre') && result.steps ? `At ${timeWords(result.steps[step].time, endOf(result))}. ` : '';
  return `${when}${chart?.style === 'line' ? 'Bands' : 'Whiskers'} show the estimated errors.${chart?.steps ? ' Click to go to a sample.' : ''}`;
}

function noteOnTraces({ isSpectrum, hasLate }: TraceView): string {
  if (hasLate)
    return `Solve again for the ${isSpectrum ? 'spectrum of a new probe' : "whole trace of a new probe: it has only the film's frames"}.`;
  return isSpectrum
    ? 'Of the whole run, less its mean. Bands show the estimated errors.'
    : 'Bands show the estimated errors. Click to go to a time.';
}

/** With a line at the picture's time, and at each event. */
function TimeChart({ chart, result, time }: { chart: Chart; result: SteppedResult; time: number }): ReactElement {
  const { seconds } = timeUnitOf(endOf(result));
  const over = ({ xOf, area: { left, top, bottom } }: ChartLayout): ReactNode => {
    const styleAt = (at: number): object => ({ left: Math.max(left, xOf(at / seconds) || 0), top, height: bottom - top });
    return (
      <>
        {Object.entries(result.events ?? {}).map(([name, event], rank) => (
          <div
            key={name}
            className="time-mark event"
            data-left={Number(event.time.value) > 0.75 * endOf(result) || undefined}
            style={styleAt(Number(event.time.value))}
          >
            <span style={{ top: 16 * (rank % 4) }}>{name}</span>
          </div>
        ))}
        <div className="time-mark" style={styleAt(time)} />
      </>
    );
  };
  const go = (x: number): void => showTime(result.steps!.find((step) => step.time / seconds === x)?.time ?? x * seconds);
  return <ChartView chart={chart} over={over} onPick={go} />;
}

/** With a line at the sample that is shown, if one is. */
function SweepChart({ chart, step = -1 }: { chart: Chart; step: number | undefined }): ReactElement {
  const [steps, { x = [] } = {}] = [chart.steps!, chart.series[0] as Series | undefined];
  const over = ({ xOf, area: { top, bottom } }: ChartLayout): ReactNode =>
    steps.includes(step) && (
      <div className="time-mark" style={{ left: xOf(x[steps.indexOf(step)]) || 0, top, height: bottom - top }} />
    );
  return <ChartView chart={chart} over={over} onPick={(picked) => showSample(steps[x.indexOf(picked)])} />;
}

/** The charts that only some studies have, and the keys of the other quantities. */
function useOffered(result: SteppedResult, step: number): { own: Map<string, Chart>; keys: string[] } {
  const units = useDisplayUnits();
  return useMemo(() => {
    const own = new Map([...chartsInTime(result, resultAt(result, step), units), ...sweptWaveCharts(result, step, units)]);
    return { own, keys: keysBeside(result).filter((key) => !own.has(labelOf(key))) };
  }, [result, step, units]);
}

function useAxisChart(result: SteppedResult, key: string | undefined): Chart | undefined {
  const units = useDisplayUnits();
  return useMemo(() => (key === undefined ? undefined : axisChart(result, key, units)), [result, key, units]);
}

function Charts({ source }: { source: StudySource }): ReactElement {
  const [{ all }, units, place] = [useSources(), useDisplayUnits(), usePlace()];
  const [wanted, setWanted] = useState('');
  const [isLogarithmic, setLogarithmic] = useState(true);
  const result = runOf(source.result, place);
  const [step, time] = [stepOf(result, place), timeOf(result, place)];
  const { own, keys } = useOffered(result, step);
  const named = [
    ...own.keys(),
    ...(result.method === 'space-time' && time !== undefined && result === source.result ? [MESH] : []),
  ];
  const { pattern, frequency, polar, smith } = useWavePlots(source);
  const ofWaves = [...(smith ? [SMITH] : []), ...(pattern ? [POLAR, BY_ANGLE] : [])];
  const names =
    time !== undefined
      ? [...named, ...keys]
      : resultAt(result, step).frequency
        ? [...named, ...ofWaves, ...keys]
        : [...keys, ...named];
  const name = names.includes(wanted) ? wanted : names[0];
  const along = useAxisChart(source.result, keys.includes(name) ? name : undefined);
  const sample = stepOf(source.result, place);
  const swept = useSweepView(along, source.result, sample);
  const byAngle = name === BY_ANGLE ? angleChartOf(pattern!) : undefined;
  const traced = useTraceView(result, name);
  if (names.length === 0) return <p className="placeholder">This result has no numbers to chart. Add a probe.</p>;
  const results = all.map((each) => [each.stale ? `${each.name} (stale)` : each.name, each.result] as const);
  const rounds = name === POLAR ? polar : name === SMITH ? [smith!] : undefined;
  const chart =
    name === MESH || rounds
      ? undefined
      : (traced?.chart ?? own.get(name) ?? byAngle ?? swept?.chart ?? along ?? barChart(results, name, units));
  const title = keys.includes(name) ? labelOf(name) : name;
  const { exportHistories, exportPattern, exportSpectra, exportTable, exportTouchstone } = RESULT_ACTIONS;
  const exporter = OF_PORTS.includes(name)
    ? exportTouchstone
    : ofWaves.includes(name)
      ? exportPattern
      : traced?.isSpectrum
        ? exportSpectra
        : traced || HISTORIES.includes(name)
          ? exportHistories
          : exportTable;
  return (
    <div className="chart-tab" data-tall={rounds && true}>
      <div className="chart-side">
        <Select
          label="Quantity to chart"
          value={name}
          options={names.map((each) => [each, keys.includes(each) ? labelOf(each) : each])}
          onChange={setWanted}
        />
        {swept?.controls}
        {traced?.controls}
        <p className="note" hidden={Boolean(swept && (swept.map || !swept.chart.steps))}>
          {exporter === exportPattern
            ? `At ${frequencyWords(frequency)}. Bands show the estimated errors.`
            : traced
              ? noteOnTraces(traced)
              : noteOn(name, result, step, chart)}
        </p>
        {name === MESH ? (
          <label className="check">
            <input type="checkbox" checked={isLogarithmic} onChange={() => setLogarithmic(!isLogarithmic)} /> Logarithmic time
          </label>
        ) : (
          <div className="inputs">
            {!name.startsWith('Lamb ') && (
              <ActionButton action={exporter}>{exporter === exportTouchstone ? 'Touchstone' : 'Export CSV'}</ActionButton>
            )}
            {!swept?.map && (
              <IconButton icon={ImageDown} label="Export the chart (PNG)" onClick={() => exportChart(title, rounds ?? chart!)} />
            )}
          </div>
        )}
      </div>
      {rounds ? (
        rounds.map((each) => <RoundChartView key={each.title} chart={each} step={sample} />)
      ) : swept?.map ? (
        <HeatMapView map={swept.map} step={sample} />
      ) : !chart ? (
        <SpaceTimeMeshView source={source} isLogarithmic={isLogarithmic} />
      ) : chart.steps ? (
        <SweepChart chart={chart} step={liveIn(source.result, place) ? undefined : sample} />
      ) : time !== undefined && chart.xLabel.startsWith('Time') ? (
        <TimeChart chart={chart} result={result} time={time} />
      ) : (
        <ChartView chart={chart} />
      )}
    </div>
  );
}

export function ChartsTab(): ReactElement {
  const { first } = useSources();
  return first ? <Charts source={first} /> : <p className="placeholder">Solve the study to compare its numbers in a chart.</p>;
}
