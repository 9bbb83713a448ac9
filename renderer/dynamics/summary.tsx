/** The main numbers of waves in time and of flow, for the form of the results. */
import type { ReactElement } from 'react';
import type { SteppedResult } from '../../solver/model/datasets.ts';
import { formatNumber, labelOf } from '../../solver/model/format.ts';
import type { Quantity, StudyResult } from '../../solver/model/results.ts';
import { endOf } from '../../solver/model/time-charts.ts';
import { timeWords } from '../../solver/model/time-words.ts';
import { peakOf, sizeOfTrace } from '../../solver/model/trace-charts.ts';
import { showTime } from '../results/moments.ts';
import { QuantityText } from '../results/quantity-text.tsx';

const MOST_HEADLINES = 6;
const OF_THE_RUN = ['reflectionCoefficient', 'sheddingFrequency'];

export const factsOfRun = ({ diagnostics: { timeSteps, resumedSteps, patches, reynoldsNumber } }: StudyResult): string[][] => [
  ...(timeSteps ? [['Steps', timeSteps.toLocaleString('en')]] : []),
  ...(resumedSteps ? [['Resumed', `after step ${resumedSteps.toLocaleString('en')}`]] : []),
  ...(patches ? [['Patches', String(patches)]] : []),
  ...(reynoldsNumber
    ? [['Reynolds number', `${formatNumber(Number(reynoldsNumber), 3)}, by the top speed and the shorter side`]]
    : []),
];

function Peaks({ run }: { run: SteppedResult }): ReactElement[] {
  const traces = run.histories?.traces?.filter(({ section }) => section === 'probes') ?? [];
  const names = [...new Set(traces.map(({ name }) => name))].slice(0, MOST_HEADLINES);
  return names.map((name) => {
    const own = traces.filter((trace) => trace.name === name && trace.key === traces[0].key);
    const [largest] = own.toSorted((a, b) => sizeOfTrace(b) - sizeOfTrace(a));
    const { time, quantity } = peakOf(run, largest);
    return (
      <div key={name} className="headline" role="group" aria-label={`Peak at ${name}`}>
        <span className="muted">
          <button className="link" title="Show the field at this time" onClick={() => showTime(time)}>
            {timeWords(time, endOf(run), 3)}
          </button>
          Peak {labelOf(largest.key).toLowerCase()} {largest.component} at <strong>{name}</strong>
        </span>
        <QuantityText quantity={quantity} among={[quantity]} />
      </div>
    );
  });
}

/** Whether its value is more than its error. */
const shows = (quantity: Quantity | undefined): boolean =>
  quantity !== undefined && Math.abs(Number(quantity.value)) > quantity.error;

/** `result` has the numbers of one output time, which `when` names. */
export function DynamicSummary({ run, result, when }: { run: SteppedResult; result: StudyResult; when: string }): ReactElement {
  const isFlow = result.method === 'embedded-boundary';
  const walls = Object.entries(result.boundaries).filter(([, { force, flowRate }]) => force && !shows(flowRate));
  return (
    <>
      {OF_THE_RUN.filter((key) => result.values[key]).map((key) => (
        <div key={key} className="headline" role="group" aria-label={labelOf(key)}>
          <span className="muted">{labelOf(key)}</span>
          <QuantityText quantity={result.values[key]} />
        </div>
      ))}
      {!isFlow && <Peaks run={run} />}
      {walls.slice(0, MOST_HEADLINES).map(([name, { force, torque }]) => (
        <div key={name} className="readout" role="group" aria-label={`Loads on ${name}`}>
          <h3>
            On {name}
            {when}
          </h3>
          {Object.entries({ 'Force (x, y)': force, Torque: torque }).map(([label, quantity]) => (
            <p key={label}>
              <span className="muted">{label}</span> <QuantityText quantity={quantity} />
            </p>
          ))}
        </div>
      ))}
    </>
  );
}
