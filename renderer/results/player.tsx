/** One slider and player for whatever has an order: a result's time, frequency or sample, a cycle, a moving slice, or the solved studies. */
import { Pause, Play } from 'lucide-react';
import { type ReactElement, useEffect, useEffectEvent } from 'react';
import { isSwinging, type Part } from '../../solver/model/complex-fields.ts';
import { axisOf, type SteppedResult } from '../../solver/model/datasets.ts';
import { formatNumber } from '../../solver/model/format.ts';
import type { Box } from '../../solver/model/model.ts';
import { timeWords } from '../../solver/model/time-words.ts';
import { useDisplayUnits } from '../document/display-units.ts';
import { useProject } from '../document/store.ts';
import { useWorkspace } from '../document/workspace.ts';
import { Select } from '../shell/forms/inputs.tsx';
import { changeDisplay, changeSlice, startDragging, useDisplay } from './display.ts';
import { liveIn, nearestOf, runOf, stepOf, timeOf } from './moments.ts';
import { axisName, offsetOf, spanAlong } from './planes.ts';
import { useSources } from './sources.ts';
import { sampleWords } from './swept-values.ts';

interface Sequence {
  readonly label: string;
  /** The slider runs from 0 to `last`. */
  readonly last: number;
  readonly notch: number;
  readonly value: number;
  readonly text: string;
  /** Where the player goes next. */
  readonly next: number;
  /** The least time for which it shows each step. */
  readonly milliseconds: number;
  go(value: number): void;
}

const SLICE_STOPS = 25;

function listed(label: string, count: number, value: number, text: string, go: Sequence['go']): Sequence {
  const milliseconds = Math.max(40, Math.min(1000, 4000 / count));
  return { label, last: count - 1, notch: 1, value, text, next: (value + 1) % count, milliseconds, go };
}

const FRAME_MILLISECONDS = 70;

/** The frames lie closer where more happens, so the slider is not even in time. */
function inTime({ frames = [] }: SteppedResult, time: number): Sequence {
  const [value, last] = [nearestOf(frames, time), frames.length - 1];
  return {
    label: 'Time',
    last,
    notch: 1,
    value,
    text: timeWords(time, frames[last]),
    next: (value + 1) % frames.length,
    milliseconds: FRAME_MILLISECONDS,
    go: (frame) => changeDisplay({ time: frames[frame] }),
  };
}

function showStudy(index: number): void {
  useWorkspace.setState(({ selection }) => ({
    study: index,
    selection: selection[0] === 'results' ? ['results', index] : selection,
  }));
}

const CYCLE_STEP = 10;

/** To move through the cycle is to show the real part. */
const inCycle = (cycle: number, part: Part): Sequence => ({
  label: 'Cycle',
  last: 360,
  notch: CYCLE_STEP / 2,
  value: cycle,
  text: `ωt = ${cycle}°`,
  next: (cycle + CYCLE_STEP) % 360,
  milliseconds: 40,
  go: (value) => changeDisplay({ cycle: value, part: isSwinging(part) ? part : 'real' }),
});

function useSequences(box: Box, isSolid: boolean, isComplex: boolean): Sequence[] {
  const { tools, slices, activeSlice, ...at } = useDisplay();
  const [project, { studies, first }] = [useProject(), useSources()];
  const { metresPerUnit, lengthUnit } = useDisplayUnits();
  const sequences: Sequence[] = [];
  const axis = first && axisOf(first.result);
  const time = first && timeOf(first.result, at);
  if (time !== undefined) sequences.push(inTime(runOf(first!.result, at), time));
  if (axis && !(first.result as SteppedResult).frames) {
    const step = stepOf(first.result, at);
    const text = liveIn(first.result, at) ? 'At the sliders' : sampleWords(project, first.result, step);
    sequences.push(listed(axis.label, axis.values.length, step, text, (value) => changeDisplay({ step: value })));
  }
  if (isComplex) sequences.push(inCycle(at.cycle, at.part));
  if (isSolid && tools.includes('slice')) {
    const slice = slices[activeSlice];
    const [low, high] = spanAlong(box, slice.normal);
    const notch = 10 ** Math.floor(Math.log10((high - low) / metresPerUnit / 1000 || 1));
    const place = formatNumber(Math.round(offsetOf(box, slice) / metresPerUnit / notch) * notch);
    sequences.push({
      label: 'Slice',
      last: 1,
      notch: 0.005,
      value: slice.position,
      text: `${axisName(slice) ?? 'at'} ${place} ${lengthUnit}`.replace(/(?<=^[xyz])/, ' ='),
      // Always the same stops, whose pictures are kept.
      next: ((Math.floor(slice.position * SLICE_STOPS + 0.51) % SLICE_STOPS) + 0.5) / SLICE_STOPS,
      milliseconds: 120,
      go: (position) => changeSlice(activeSlice, { position }),
    });
  }
  if (first && studies.length > 1)
    sequences.push(listed('Study', studies.length, studies.indexOf(first), first.name, (value) => showStudy(studies[value].index)));
  return sequences;
}

interface Props {
  readonly box: Box;
  readonly isSolid: boolean;
  readonly isComplex?: boolean;
  readonly isBusy: boolean;
}

/** The player waits for each picture, so it skips none. */
export function Player({ box, isSolid, isComplex = false, isBusy }: Props): ReactElement | undefined {
  const { isPlaying, sequence: wanted } = useDisplay();
  const sequences = useSequences(box, isSolid, isComplex);
  const sequence: Sequence | undefined = sequences.find(({ label }) => label === wanted) ?? sequences[0];
  const advance = useEffectEvent(() => sequence?.go(sequence.next));
  useEffect(() => {
    const timer = isPlaying && !isBusy ? setTimeout(advance, sequence?.milliseconds) : undefined;
    return (): void => clearTimeout(timer);
  }, [isPlaying, isBusy, sequence?.value, sequence?.milliseconds]);
  useEffect(() => (): void => changeDisplay({ isPlaying: false }), []);
  if (!sequence) return undefined;
  const { label, last, notch, value, text, go } = sequence;
  const verb = isPlaying ? 'Pause' : 'Play';
  return (
    <div className="floating player" role="group" aria-label="Player">
      <button
        className="icon-button"
        aria-label={verb}
        title={verb}
        onClick={() => changeDisplay({ isPlaying: !isPlaying, sequence: label })}
      >
        {isPlaying ? <Pause /> : <Play />}
      </button>
      {sequences.length > 1 ? (
        <Select
          label="What the slider moves"
          value={label}
          options={sequences.map((each) => [each.label, each.label])}
          onChange={(name) => changeDisplay({ sequence: name })}
        />
      ) : (
        <strong>{label}</strong>
      )}
      <input
        type="range"
        aria-label={label}
        aria-valuetext={text}
        max={last}
        step={notch}
        value={value}
        onPointerDown={startDragging}
        onChange={({ target }) => go(target.valueAsNumber)}
      />
      <output title={text}>{text}</output>
    </div>
  );
}
