/** The viewport's results: one picture or two, the tools that add to them, and the player. */
import { LoaderCircle } from 'lucide-react';
import { type ReactElement, useEffect, useMemo, useState } from 'react';
import { type Part, PARTS } from '../../solver/model/complex-fields.ts';
import type { FieldKind } from '../../solver/model/field-values.ts';
import type { Box } from '../../solver/model/model.ts';
import { ActionButton } from '../shell/controls.tsx';
import { Select } from '../shell/forms/inputs.tsx';
import { view } from '../view/camera.ts';
import { frameAround } from '../view/frame.ts';
import { RESULT_ACTIONS, TOOLS, toolsFor } from './actions.ts';
import { CellNote } from './cell-note.tsx';
import { fieldFor, lineBoxOf, partFor, surroundingsOf, type Shown, useContent, useShown, type Waiting } from './content.ts';
import { changeDisplay, INNER_TOOLS, useDisplay } from './display.ts';
import { deformingField } from './layers.ts';
import { lobesBox, patternKind } from './lobes.tsx';
import { outputsAt } from './moments.ts';
import { Pane } from './pane.tsx';
import { lineOf, vectorOf } from './planes.ts';
import { Player } from './player.tsx';
import { rangeFor, type Side } from './ranges.ts';
import { isShownRevolved, revolvedBox } from './revolved.ts';
import { useFilmScale, useRunRange } from './run-range.ts';
import { useSources } from './sources.ts';
import { useStage } from './stage.ts';
import { Status } from './status.tsx';

import './result-view.css';

interface FieldSelectProps {
  readonly shown: Shown;
  readonly field: FieldKind;
  onChange(change: { field: string } | { part: Part }): void;
}

function FieldSelect({ shown, field, onChange }: FieldSelectProps): ReactElement {
  if (field.name === 'pattern') return <strong>Pattern</strong>;
  return (
    <>
      <Select
        label="Field to show"
        value={field.name.split(':')[0]}
        options={shown.choices.map(({ name, label }) => [name, label])}
        onChange={(name) => onChange({ field: name })}
      />
      {field.part && (
        <Select
          label="Part to show"
          value={field.part}
          options={Object.entries(PARTS)}
          onChange={(part) => onChange({ part: part as Part })}
        />
      )}
    </>
  );
}

/** Round both, and the same object while it is the same box. */
function useSharedBox(first: Box | undefined, second: Box | undefined): Box | undefined {
  const other = second ?? first;
  const text = JSON.stringify(
    first && {
      min: vectorOf((axis) => Math.min(first.min[axis], other!.min[axis])),
      max: vectorOf((axis) => Math.max(first.max[axis], other!.max[axis])),
    },
  );
  return useMemo(() => (text ? (JSON.parse(text) as Box) : undefined), [text]);
}

/** While it `isKept`, the box only grows. A view that was fitted to each picture would hide a change of size. */
function useGrownBox(box: Box | undefined, isKept: boolean): Box | undefined {
  const [before, setBefore] = useState(box);
  const grown = useSharedBox(box, isKept ? before : undefined);
  if (JSON.stringify(grown) !== JSON.stringify(before)) setBefore(grown);
  return grown;
}

function Results({ onRetry }: { onRetry(): void }): ReactElement | undefined {
  const display = useDisplay();
  const { first, second, all } = useSources();
  const [left, right] = [useShown(first), useShown(second)];
  const looksInside = display.tools.some((tool) => INNER_TOOLS.includes(tool));
  // Its field round the bodies matters as much as that in them.
  const isIntegral = first?.result.values.totalSource !== undefined;
  const [leftBox, rightBox] = [left, right].map(({ shown }) =>
    shown && (shown.dimension === 3 ? looksInside : isIntegral) ? surroundingsOf(shown.picture) : shown?.box,
  );
  const box = useSharedBox(leftBox, rightBox);
  const contents = [useContent(left.shown, box), useContent(right.shown, box)];
  const isRevolved = isShownRevolved(left.shown, display);
  const inView = useGrownBox(
    box && (contents[0].lobes ? lobesBox(left.shown!) : isRevolved ? revolvedBox(box) : box),
    display.live !== undefined,
  );
  const frame = useMemo(() => inView && frameAround(inView), [inView]);
  const [entered, setEntered] = useState(0);
  useEffect(() => frame && view.follow(frame), [frame]);

  const isRelief =
    left.shown?.dimension === 2 &&
    display.tools.includes('deformed') &&
    deformingField(left.shown, display.deformBy).components === 1;
  useEffect(() => useStage.setState({ isRevolved }), [isRevolved]);
  const isRaised = isRelief || isRevolved;
  useEffect(() => {
    if (isRaised) view.reset(3);
    return isRaised ? (): void => view.reset(2) : undefined;
  }, [isRaised]);

  const whole = left.shown && fieldFor(left.shown, display.field);
  // A result beside itself shows another field at first.
  const otherField =
    display.second.field ?? (second === first ? left.shown?.choices.find((each) => each !== whole)?.name : whole?.name);
  const fields = [left, right].map(({ shown }, place) => {
    const { lobes } = contents[place];
    const [name, part] = place === 0 ? [display.field, display.part] : [otherField, display.second.part ?? display.part];
    return lobes ? patternKind(lobes) : shown && partFor(shown, fieldFor(shown, name), part);
  });
  const [main] = fields;
  const films = [useFilmScale(first, main?.name, display), useFilmScale(second, fields[1]?.name, display)];
  const usual = [useRunRange(first, main?.name), useRunRange(second, fields[1]?.name)];
  const runRanges = usual.map((range, place) => films[place].scale ?? range);
  const waits: Waiting[] = [left, right, ...contents, ...films];
  const isBusy = waits.some((wait) => wait.isBusy);
  const settledAt = isBusy ? undefined : left.shown?.moment.time;
  const sides = [left, right].flatMap(({ shown }, place): Side[] => {
    const source = [first, second][place];
    if (!shown || !main || !source) return [];
    const result = outputsAt(source.result, display);
    return [{ shown, content: contents[place], field: fields[place]!, result, runRange: runRanges[place] }];
  });
  const ranges = sides.map(({ field }) => rangeFor(field, sides, display.locks.get(field.name)));
  const [low, high] = [ranges[0]?.low, ranges[0]?.high];
  useEffect(
    () => useStage.setState({ shown: left.shown, box, field: main, span: { low, high }, settledAt }),
    [left.shown, box, main, low, high, settledAt],
  );
  useEffect(() => (): void => useStage.setState(useStage.getInitialState(), true), []);

  if (!first) return undefined;
  if (!left.shown || !frame) {
    return (
      <div className="placeholder">
        {left.complaint ? (
          <p>The picture could not be made. {left.complaint}</p>
        ) : (
          <>
            <LoaderCircle className="spin" /> Drawing the field
          </>
        )}
        {left.complaint && (
          <button className="button" onClick={onRetry}>
            Try again
          </button>
        )}
      </div>
    );
  }
  const isPaired = second !== undefined && sides.length > 1;
  const changeSecond = (change: Partial<typeof display.second>): void =>
    changeDisplay({ second: { ...display.second, ...change } });
  return (
    <>
      <div className="panes" data-paired={isPaired || undefined}>
        {sides.slice(0, isPaired ? 2 : 1).map((side, place) => (
          <Pane
            key={place}
            {...side}
            place={place}
            source={place === 0 ? first : second!}
            frame={frame}
            range={ranges[place]}
            line={display.tools.includes('line') ? lineOf(display.line, lineBoxOf(left.shown!.picture)) : undefined}
            isBusy={isBusy}
            hasCamera={place === (isPaired ? entered : 0)}
            isNarrow={isPaired}
            onEnter={() => setEntered(place)}
          >
            <div className="floating field-choice">
              {isPaired && place === 0 && <strong title={first.name}>{first.name}</strong>}
              {place === 1 && (
                <Select
                  label="Result to compare"
                  value={second!.id}
                  options={all.map(({ id, name }) => [id, name])}
                  onChange={(id) => changeSecond({ id })}
                />
              )}
              <FieldSelect {...side} onChange={place === 0 ? changeDisplay : changeSecond} />
            </div>
          </Pane>
        ))}
      </div>
      <div className="floating result-tools" role="toolbar" aria-label="Result tools" aria-orientation="vertical">
        {left.shown.picture.surface.isRevolved && <ActionButton action={RESULT_ACTIONS.showRevolved} />}
        {toolsFor(left.shown).map((tool) => (
          <ActionButton key={tool} action={RESULT_ACTIONS[TOOLS[tool].action]} />
        ))}
      </div>
      {!isPaired && !first.stale && <CellNote shown={left.shown} field={main!} />}
      <Status waits={waits} />
      <Player box={box!} isSolid={left.shown.dimension === 3} isComplex={main!.part !== undefined} isBusy={isBusy} />
    </>
  );
}

export function ResultView(): ReactElement {
  const [attempt, setAttempt] = useState(0);
  return <Results key={attempt} onRetry={() => setAttempt(attempt + 1)} />;
}
