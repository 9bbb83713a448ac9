/** A slider for each parameter of a reduced model, whose numbers and picture follow it. */
import { type ReactElement, useEffect, useMemo } from 'react';
import type { SteppedResult } from '../../solver/model/datasets.ts';
import { useProject } from '../document/store.ts';
import { useFetched } from './answers.ts';
import { changeDisplay, NOT_LIVE, type Source, startDragging, useDisplay } from './display.ts';
import { stepOf, usePlace } from './moments.ts';
import { sweptUnitOf } from './swept-values.ts';

const NOTCHES = 1000;
/** A range of more than this ratio is run through in equal ratios. */
const WIDE = 30;

interface Scale {
  readonly name: string;
  valueAt(notch: number): number;
  notchOf(value: number): number;
}

function scalesOf({ samples = [] }: SteppedResult): Scale[] {
  const solved = samples.filter(({ refused }) => refused === undefined);
  return Object.keys(solved[0].parameters).flatMap((name): Scale[] => {
    const values = solved.map(({ parameters }) => parameters[name]);
    const [least, most] = [Math.min, Math.max].map((pick) => values.reduce((end, value) => pick(end, value)));
    const [forth, back] = least > 0 && most > WIDE * least ? [Math.log, Math.exp] : [Number, Number];
    const [low, span] = [forth(least), forth(most) - forth(least)];
    const valueAt = (notch: number): number => Math.min(most, Math.max(least, back(low + (span * notch) / NOTCHES)));
    return span > 0 ? [{ name, valueAt, notchOf: (value) => Math.round((NOTCHES * (forth(value) - low)) / span) }] : [];
  });
}

export function LiveSliders({ source: { solution, result } }: { source: Source }): ReactElement | undefined {
  const [project, place] = [useProject(), usePlace()];
  const scales = useMemo(() => scalesOf(result), [result]);
  const live = place.live?.solution === solution ? place.live : undefined;
  const { last, complaint } = useFetched('liveNumbers', live, true);
  useEffect(() => useDisplay.setState({ liveNumbers: last?.answer }), [last]);
  useEffect(() => (): void => changeDisplay(NOT_LIVE), []);
  if (scales.length === 0) return undefined;
  const parameters = live?.parameters ?? (result as SteppedResult).samples![stepOf(result, place)].parameters;
  const wordsOf = (name: string): string => sweptUnitOf(project, name).words(parameters[name], 4);
  function move(name: string, value: number): void {
    changeDisplay({ live: { solution, parameters: { ...parameters, [name]: value } }, isPlaying: false });
  }
  return (
    <div className="subform tool-card live-sliders" role="group" aria-label="Parameters of the reduced model">
      {scales.map(({ name, valueAt, notchOf }) => (
        <label key={name}>
          <strong title={name}>{name}</strong>
          <output>{wordsOf(name)}</output>
          <input
            type="range"
            aria-label={name}
            aria-valuetext={wordsOf(name)}
            max={NOTCHES}
            value={notchOf(parameters[name])}
            onPointerDown={startDragging}
            onChange={({ target }) => move(name, valueAt(target.valueAsNumber))}
          />
        </label>
      ))}
      {complaint && <p role="status">The numbers are those of the sample. {complaint}</p>}
    </div>
  );
}
