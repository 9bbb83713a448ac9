/** The form of a study's results: its main numbers, the settings of the picture, and the exports. */
import { Crosshair } from 'lucide-react';
import type { ReactElement } from 'react';
import { isDynamicType } from '../../solver/model/dynamics.ts';
import type { SteppedResult } from '../../solver/model/datasets.ts';
import { formatSeconds, labelOf } from '../../solver/model/format.ts';
import { listed } from '../../solver/model/places.ts';
import type { Path } from '../../solver/model/refusal.ts';
import { sizeOf } from '../../solver/model/result-charts.ts';
import { reportedPeak, withoutPeak } from '../../solver/model/result-fields.ts';
import { picturedLoad, tensorOf } from '../../solver/model/tensors.ts';
import { endOf } from '../../solver/model/time-charts.ts';
import { timeWords } from '../../solver/model/time-words.ts';
import { isWall } from '../../solver/model/walls.ts';
import { addProbe } from '../document/commands.ts';
import { useProject, useStudy } from '../document/store.ts';
import { DynamicSummary, factsOfRun } from '../dynamics/summary.tsx';
import { wordsOfOption } from '../shell/forms/choice-words.ts';
import { FactList } from '../shell/import-facts.tsx';
import { CompositeSummary } from './composite-summary.tsx';
import { ExportButtons } from './export-buttons.tsx';
import { LiveSliders } from './live-sliders.tsx';
import { isReduced, outputsAt, runOf, stepOf, usePlace } from './moments.ts';
import { QuantityText } from './quantity-text.tsx';
import { Answers, Inputs } from './question.tsx';
import { StatusBadges, useShownResult } from './results-table.tsx';
import { useSources } from './sources.ts';
import { EventHeadlines } from './time-tables.tsx';
import { DisplaySettings } from './tool-settings.tsx';
import { WaveSummary } from './wave-summary.tsx';

const FLOWS = new Set(['heatFlow', 'charge', 'current']);
/** The first of these that a probe has. A vector goes by its length. */
const AT_PROBES = ['magneticFluxDensity', 'settlement', 'fluenceRate', 'displacement', 'vonMises'];
const AT_WAVE_PROBES = ['pressure', 'electricField', 'displacement'];
const MOST_HEADLINES = 8;

export function ResultPanel({ path }: { path: Path }): ReactElement {
  const shown = useShownResult();
  const { study } = useStudy();
  const isLayered = isWall(useProject());
  const [place, { first }] = [usePlace(), useSources()];
  if (!shown) return <p className="note">This study has not been solved yet.</p>;
  const [result, run] = [outputsAt(shown.result, place), runOf(shown.result, place)];
  const { frames, steps } = run;
  const when = frames && steps?.length ? `, at ${timeWords(steps[stepOf(run, place)].time, endOf(run))}` : '';
  const { capacitanceMatrix, conductanceMatrix } = result.values;
  const terminalMatrix = capacitanceMatrix ?? conductanceMatrix;
  const power = study?.type === 'electric-current' ? result.values.power : undefined;
  const isDynamic = isDynamicType(study!.type);
  const tensor = tensorOf(result);
  const flows = Object.entries(result.boundaries).flatMap(([name, quantities]) =>
    Object.entries(quantities).flatMap(([key, quantity]) =>
      FLOWS.has(key) && quantity.value !== 0 ? [{ name, key, quantity }] : [],
    ),
  );
  const peak = reportedPeak(result, 'vonMises');
  const unbounded = peak ? withoutPeak(result, 'vonMises', peak) : [];
  const readings = Object.entries(tensor ? {} : result.probes).flatMap(([name, quantities]) => {
    const key = (frames ? ['temperature'] : result.frequency ? AT_WAVE_PROBES : AT_PROBES).find((each) => quantities[each]);
    return key ? [{ name, key, quantity: sizeOf(quantities[key])! }] : [];
  });
  const { samples } = shown.result as SteppedResult;
  const facts = [
    ['Method', wordsOfOption('method', result.method, 3)],
    ['Unknowns', result.unknowns.toLocaleString('en')],
    ...(isDynamic ? factsOfRun(result) : []),
    ...(samples ? [['Full solves', `${result.diagnostics.fullSolves} of ${samples.length} samples`]] : []),
    ...(result.diagnostics.resumedSamples ? [['Resumed', `with ${result.diagnostics.resumedSamples} of them done`]] : []),
    ['Time', formatSeconds(result.seconds)],
  ];
  return (
    <>
      <div className="chips">
        <StatusBadges shown={shown} />
      </div>
      {first && isReduced(first.result) && <LiveSliders key={first.solution} source={first} />}
      <Answers result={result} stale={shown.stale} />
      <Inputs />
      {tensor && <CompositeSummary result={result} tensor={tensor} stale={shown.stale} />}
      {result.frequency && first && <WaveSummary source={first} result={result} />}
      {terminalMatrix && (
        <div className="readout" role="group" aria-label="Terminals">
          <p>
            <span className="muted">{capacitanceMatrix ? 'Capacitance matrix (Maxwell)' : 'Conductance matrix'}</span>{' '}
            <QuantityText quantity={terminalMatrix} />
          </p>
        </div>
      )}
      {power && (
        <div className="headline">
          <span className="muted">Power turned into heat</span>
          <QuantityText quantity={power} />
        </div>
      )}
      <EventHeadlines run={run} />
      {isDynamic && <DynamicSummary {...{ run, result, when }} />}
      {result.values.frontDepth && (
        <div className="headline">
          <span className="muted">Depth of the front{when}</span>
          <QuantityText quantity={result.values.frontDepth} />
        </div>
      )}
      {peak && (
        <div className="headline">
          <span className="muted">
            Largest von Mises stress {unbounded.length === 0 && `of any named ${peak.section === 'bodies' ? 'body' : 'boundary'}, `}
            on <strong>{peak.name}</strong>
          </span>
          <QuantityText quantity={peak.quantity} />
          {unbounded.length > 0 && (
            <span className="muted">It may be higher on {listed(unbounded)}, where it has no finite peak.</span>
          )}
        </div>
      )}
      {readings.slice(0, MOST_HEADLINES).map(({ name, key, quantity }) => (
        <div key={name} className="headline">
          <span className="muted">
            {labelOf(key)} at <strong>{name}</strong>
            {result.frequency ? ', magnitude' : when}
          </span>
          <QuantityText quantity={quantity} among={result.frequency ? [quantity] : []} />
        </div>
      ))}
      {flows.slice(0, MOST_HEADLINES).map(({ name, key, quantity }) => (
        <div key={name} className="headline">
          <span className="muted">
            {labelOf(key)} {key === 'charge' ? 'on' : 'in through'} <strong>{name}</strong>
            {when}
          </span>
          <QuantityText quantity={quantity} />
        </div>
      ))}
      <ExportButtons />
      <DisplaySettings />
      <FactList facts={facts} />
      {picturedLoad(study) ? (
        study!.type !== 'effective-diffusivity' && <p className="note">For probes, give the study a mean load.</p>
      ) : (
        <>
          <button className="button" onClick={() => addProbe(Number(path[1]))}>
            <Crosshair /> Add a probe
          </button>
          <p className="note">{!isLayered && 'Or click the picture. '}A new probe gets its value and error with no new solve.</p>
        </>
      )}
    </>
  );
}
