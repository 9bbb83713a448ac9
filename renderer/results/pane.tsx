/** The picture of one result, with its legend, and probing by the pointer. */
import { Lock, LockOpen } from 'lucide-react';
import { type MouseEvent, type ReactElement, type ReactNode, useEffect, useMemo, useRef, useState } from 'react';
import { type FieldKind, legendOf, type Range } from '../../solver/model/field-values.ts';
import type { StudyResult } from '../../solver/model/results.ts';
import { picturedLoad } from '../../solver/model/tensors.ts';
import { useDisplayUnits } from '../document/display-units.ts';
import { useProject } from '../document/store.ts';
import { useWorkspace } from '../document/workspace.ts';
import { Heaters } from '../time/motion-preview.tsx';
import { Axis } from '../view/axis.tsx';
import { view } from '../view/camera.ts';
import type { Frame } from '../view/frame.ts';
import { Marks } from '../view/overlays.tsx';
import { useSceneOn } from '../view/use-scene.tsx';
import { Ground, Walls, WaveMarks } from '../waves/wave-marks.tsx';
import { boxOf, type Content, type Shown } from './content.ts';
import { drawnPlaces } from './deformation.ts';
import { changeDisplay, type Line, lockRange, type Source, useDisplay, usePalette, useTurn } from './display.ts';
import { Handles } from './handles.tsx';
import { useMagnification } from './layers.ts';
import { Legend } from './legend.tsx';
import { LobeNote } from './lobes.tsx';
import { momentWords } from './moments.ts';
import { Peaks } from './peaks.tsx';
import { type Pointed, pointedAt } from './pointer.ts';
import { HoverNote, PinnedPoint } from './probing.tsx';
import { stoodUp, useRevolvedDrawing } from './revolved.ts';
import { showing } from './snapshot.ts';
import type { StudySource } from './sources.ts';
import { FieldScene } from './vtk-adapter.ts';

/** A press that moves further is a drag. */
const CLICK_PIXELS = 4;
/** Beside a picture whose legend lies under it, in pixels. */
const NARROW_MARGIN = 56;

export interface PaneProps {
  /** 0, or 1 on the right. */
  readonly place: number;
  readonly source: Source | StudySource;
  /** At the step that is shown. */
  readonly result: StudyResult;
  readonly shown: Shown;
  readonly content: Content;
  readonly frame: Frame;
  readonly field: FieldKind;
  readonly range: Range;
  readonly line: Line | undefined;
  readonly isBusy: boolean;
  /** The camera takes the mouse from one picture at a time. */
  readonly hasCamera: boolean;
  readonly isNarrow: boolean;
  onEnter(): void;
  readonly children?: ReactNode;
}

function LockButton({ field, range }: { field: string; range: Range }): ReactElement {
  const isLocked = useDisplay(({ locks }) => locks.has(field));
  return (
    <button
      className="icon-button small"
      aria-label="Lock the range"
      title={isLocked ? 'Let the range follow the picture' : 'Keep this range for other steps, studies and solves'}
      aria-pressed={isLocked}
      onClick={() => lockRange(field, isLocked ? undefined : [range.low, range.high])}
    >
      {isLocked ? <Lock /> : <LockOpen />}
    </button>
  );
}

export function Pane({
  place,
  source,
  result,
  shown,
  content,
  frame,
  field,
  range,
  line,
  isBusy,
  hasCamera,
  isNarrow,
  onEnter,
  children,
}: PaneProps): ReactElement {
  const [stage, setStage] = useState<HTMLElement | null>(null);
  const [scene, notice] = useSceneOn(FieldScene, stage);
  const { clip, tools, placing } = useDisplay();
  const [palette, turn] = [usePalette(field), useTurn()];
  const project = useProject();
  const { time, step = 0 } = shown.moment;
  const liveNumbers = useDisplay((display) => display.liveNumbers);
  const units = useDisplayUnits();
  const drawing = useRevolvedDrawing(shown, content, frame, field, range);
  const { layers, cloud, planes, isRevolved } = drawing;
  const magnification = useMagnification(shown, frame);
  const placeOf = useMemo(() => (isRevolved ? stoodUp : drawnPlaces(drawing.moved, frame)), [isRevolved, drawing.moved, frame]);
  const legend = useMemo(() => legendOf(field, range, units, palette.bands), [field, range, units, palette.bands]);

  useEffect(
    () => (stage && hasCamera ? view.attach(stage, isNarrow ? NARROW_MARGIN : undefined) : undefined),
    [stage, hasCamera, isNarrow],
  );
  useEffect(() => scene?.setPalette(palette), [scene, palette]);
  useEffect(() => scene?.setLayers(layers), [scene, layers]);
  useEffect(() => scene?.setCloud(cloud), [scene, cloud]);
  useEffect(() => scene?.setCut(planes, clip), [scene, planes, clip]);
  useEffect(() => {
    const caption = `${source.name}${momentWords(project, source.result, { step, time: time ?? 0, liveNumbers })}${source.stale ? ' (stale)' : ''}${magnification ? `, ${magnification.toLowerCase()}` : ''}`;
    if (scene) showing.set(place, { scene, legend, palette, caption });
    return (): void => void showing.delete(place);
  }, [place, scene, legend, palette, project, source, magnification, time, step, liveNumbers]);

  const [hovered, setHovered] = useState<Pointed>();
  const [pinned, setPinned] = useState<Pointed>();
  const pressed = useRef([0, 0]);
  useEffect(() => view.subscribe(() => setHovered(undefined)), []);
  const pick = (x: number, y: number): Pointed | undefined => pointedAt(x, y, shown, drawing, frame, field.name, turn);
  const under = ({ clientX, clientY }: MouseEvent): Pointed | undefined => {
    const { left, top } = stage!.getBoundingClientRect();
    return pick(clientX - left, clientY - top);
  };
  const click = (event: MouseEvent): void => {
    if (Math.hypot(event.clientX - pressed.current[0], event.clientY - pressed.current[1]) > CLICK_PIXELS) return;
    const pointed = under(event);
    if (!placing || !line) return setPinned(pointed?.isInMaterial && !content.lobes ? pointed : undefined);
    if (!pointed) return;
    changeDisplay({ line: { ...line, [placing]: pointed.at }, placing: placing === 'from' ? 'to' : undefined });
    useWorkspace.setState({ tab: 'Line plot' });
  };
  // The marks are of the active study as it stands now.
  const { surface } = shown.picture;
  const marked = place > 0 || source.stale ? undefined : surface.points.length > 0 ? boxOf(surface) : shown.box;
  const probing = { moment: shown.moment, frame, dimension: shown.dimension };
  return (
    <div
      className="pane"
      role="group"
      aria-label={isNarrow ? ['Left picture', 'Right picture'][place] : undefined}
      onPointerEnter={onEnter}
    >
      <Ground box={marked && isRevolved ? frame.box : marked} isRevolved={isRevolved} />
      <Walls surface={drawing.moved ? undefined : surface} />
      <div
        ref={setStage}
        className="stage"
        role="img"
        aria-label="Field"
        aria-busy={isBusy}
        tabIndex={-1}
        data-outdated={source.stale || undefined}
        onPointerDown={({ clientX, clientY }) => (pressed.current = [clientX, clientY])}
        onPointerMove={(event) => setHovered(event.buttons === 0 ? under(event) : undefined)}
        onPointerLeave={() => setHovered(undefined)}
        onClick={click}
        onKeyDown={({ key }) => key === 'Escape' && setPinned(undefined)}
      />
      {notice}
      {!isRevolved && !drawing.moved && surface.isRevolved && <Axis />}
      {time !== undefined && place === 0 && !source.stale && !drawing.moved && <Heaters time={time} />}
      <WaveMarks box={marked && content.lobes ? frame.box : marked} />
      <Marks frame={frame} placeOf={placeOf} />
      <Peaks {...{ result, shown, field, frame, placeOf }} cuts={content.cuts} />
      {magnification && <p className="floating magnification">{magnification}</p>}
      <Handles
        frame={frame}
        line={line}
        isSliced={shown.dimension === 3 && tools.includes('slice')}
        pointAt={(x, y) => pick(x, y)?.at}
      />
      <Legend text={legend} palette={palette}>
        <LockButton field={field.name} range={range} />
      </Legend>
      {children}
      {content.lobes && hovered?.value !== undefined && <LobeNote pointed={hovered} field={field} frame={frame} />}
      {!content.lobes && hovered?.isInMaterial && String(hovered.at) !== String(pinned?.at) && (
        <HoverNote {...probing} pointed={hovered} field={field} range={range} />
      )}
      {pinned && (
        <PinnedPoint
          {...probing}
          pointed={pinned}
          study={'index' in source && !picturedLoad(project.studies?.[source.index]) ? source.index : undefined}
          onClose={() => setPinned(undefined)}
        />
      )}
    </div>
  );
}
