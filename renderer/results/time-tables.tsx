/** What stands beside a result's numbers: the choice of a sample and of an output time, and the events. */
import type { ReactElement, ReactNode } from 'react';
import { axisOf, type SteppedResult } from '../../solver/model/datasets.ts';
import type { Quantities } from '../../solver/model/results.ts';
import { endOf } from '../../solver/model/time-charts.ts';
import { timeUnitOf, timeWords } from '../../solver/model/time-words.ts';
import { useProject } from '../document/store.ts';
import { showMode } from '../document/workspace.ts';
import { Select } from '../shell/forms/inputs.tsx';
import { liveIn, runOf, showSample, showTime, stepOf, timeOf, usePlace } from './moments.ts';
import { QuantityText } from './quantity-text.tsx';
import { sampleWords } from './swept-values.ts';

const MOST_CHIPS = 12;
const MOST_EVENTS = 50;
/** In kelvin. A temperature with less error is the one that was asked for. */
const GIVEN = 1e-8;

/** In the list at once, round the one that is shown. */
const MOST_SAMPLES = 200;

/** Of a sweep: the choice of the sample whose numbers are shown. */
export function SampleChoice({ result, children }: { result: SteppedResult; children?: ReactNode }): ReactElement | undefined {
  const [project, place, axis] = [useProject(), usePlace(), result.samples && axisOf(result)];
  if (!axis) return undefined;
  const [step, count] = [stepOf(result, place), axis.values.length];
  const from = Math.max(0, Math.min(step - MOST_SAMPLES / 2, count - MOST_SAMPLES));
  const listed = Array.from({ length: Math.min(count, MOST_SAMPLES) }, (_, index) => from + index);
  return (
    <div className="chips output-times">
      <span className="label">{axis.label}</span>
      <Select
        label="Sample"
        value={liveIn(result, place) ? 'At the sliders' : String(step)}
        options={listed.map((each) => [String(each), sampleWords(project, result, each)])}
        onChange={(index) => showSample(Number(index))}
      />
      {children}
    </div>
  );
}

export function OutputTimes({ result: whole }: { result: SteppedResult }): ReactElement | undefined {
  const place = usePlace();
  const result = runOf(whole, place);
  if (!result.frames || !result.steps?.length) return undefined;
  const [times, step] = [result.steps.map(({ time }) => time), stepOf(result, place)];
  const words = (time: number): string => timeWords(time, endOf(result), 6);
  return (
    <div className="chips output-times" role="group" aria-label="Output times">
      <span className="label">Numbers at</span>
      {times.length > MOST_CHIPS ? (
        <Select
          label="Output time"
          value={String(step)}
          options={times.map((time, index) => [String(index), words(time)])}
          onChange={(index) => showTime(times[Number(index)])}
        />
      ) : (
        times.map((time, index) => (
          <button key={time} aria-pressed={index === step} onClick={() => showTime(time)}>
            {words(time)}
          </button>
        ))
      )}
      {timeOf(result, place) !== times[step] && (
        <span className="note">The picture is at {timeWords(timeOf(result, place)!, endOf(result))}.</span>
      )}
    </div>
  );
}

export function EventHeadline({ name, quantities: { time, temperature } }: { name: string; quantities: Quantities }): ReactElement {
  const seconds = Number(time.value);
  const show = (): void => {
    showTime(seconds);
    showMode('results');
  };
  return (
    <div className="headline" role="group" aria-label={`Event ${name}`}>
      <span className="muted">
        <button className="link" title="Show the field at this time" onClick={show}>
          Show
        </button>
        Time of <strong>{name}</strong>
      </span>
      <QuantityText quantity={time} />
      {timeUnitOf(seconds).seconds > 1 && <span className="note">= {timeWords(seconds, seconds)}</span>}
      {temperature?.error > GIVEN && (
        <span className="note">
          at <QuantityText quantity={temperature} />
        </span>
      )}
    </div>
  );
}

export const EventHeadlines = ({ run }: { run: SteppedResult }): ReactElement[] =>
  Object.entries(run.events ?? {})
    .slice(0, MOST_EVENTS)
    .map(([name, quantities]) => <EventHeadline key={name} name={name} quantities={quantities} />);
