/** How results are shown. It is kept from one solve to the next, and is no part of the project or of undo. */
import { useMemo } from 'react';
import { create } from 'zustand';
import type { ColorMapName, Palette } from '../../solver/model/color-maps.ts';
import { isSwinging, type Part } from '../../solver/model/complex-fields.ts';
import type { FieldKind } from '../../solver/model/field-values.ts';
import type { Handle, LiveNumbers } from '../../solver/model/messages.ts';
import type { Vector } from '../../solver/model/model.ts';
import type { StudyResult } from '../../solver/model/results.ts';

export type Tool =
  | 'pattern'
  | 'slice'
  | 'contours'
  | 'arrows'
  | 'fluxLines'
  | 'streamlines'
  | 'isosurfaces'
  | 'volume'
  | 'deformed'
  | 'line'
  | 'compare';

export interface Slice {
  /** Of unit length. */
  readonly normal: Vector;
  /** From 0 to 1 across the model. */
  readonly position: number;
}

export interface Line {
  readonly from: Vector;
  readonly to: Vector;
}

/** A result that can be drawn: a study's, or one that was kept for comparison. */
export interface Source {
  /** Tells a kept result from a study of the same name. */
  readonly id: string;
  readonly name: string;
  readonly solution: Handle;
  readonly result: StudyResult;
  readonly stale: boolean;
}

export const GRID_NODES = { Coarse: 4000, Medium: 16_000, Fine: 100_000 } as const;

export interface Display {
  readonly tools: readonly Tool[];
  /** Whether an axisymmetric result is shown in 3D, and not as its flat section. */
  readonly isRevolved: boolean;
  /** A name of `choicesOf`. A result without it shows its first field that varies. */
  readonly field: string;
  /** What is shown of a complex field. */
  readonly part: Part;
  /** omega t in degrees, for its real part, its arrows and a shape that it deforms. */
  readonly cycle: number;
  /** What arrows and flux lines follow. */
  readonly vector: string;
  readonly palette: Palette;
  /** In place of the palette's map, for a field that swings about zero. */
  readonly signedMap: ColorMapName;
  /** The locked ranges, in SI, by field. */
  readonly locks: ReadonlyMap<string, readonly [number, number]>;
  readonly slices: readonly Slice[];
  /** The one that the slider moves. */
  readonly activeSlice: number;
  /** What the slices take away of the model. */
  readonly clip: 'near' | 'above' | 'below' | 'all';
  /** The contours divide the scale into about this many steps. */
  readonly contourSteps: number;
  /** Across the model. */
  readonly arrowCount: number;
  readonly arrowsScaled: boolean;
  readonly lineCount: number;
  /** Across the model's diagonal. */
  readonly streamlineCount: number;
  readonly isosurfaceCount: number;
  /** Where each isosurface lies in its share of the scale, from 0 to 1. */
  readonly isosurfacePlace: number;
  readonly opacity: number;
  readonly gridDetail: keyof typeof GRID_NODES;
  readonly deformBy: string;
  /** The largest shift, as a share of the model's size, or else a displacement at its true size. */
  readonly deformShare: number | 'true';
  readonly line: Line | undefined;
  /** The end of the line that the next click places. */
  readonly placing: keyof Line | undefined;
  /** The result and the field on the right. */
  readonly second: { readonly id: string; readonly field: string | undefined; readonly part?: Part };
  readonly kept: readonly Source[];
  readonly step: number;
  /** Where the sliders of a reduced model stand, in place of `step`, and the last numbers that it gave. */
  readonly live: { readonly solution: Handle; readonly parameters: Readonly<Record<string, number>> } | undefined;
  readonly liveNumbers: LiveNumbers | undefined;
  /** Of a study in time. Past its end it stands for the end. It is infinite until the user chooses one. */
  readonly time: number;
  /** The label of what the slider runs through. */
  readonly sequence: string;
  readonly isPlaying: boolean;
  /** Whether the pointer holds a slider that changes the picture. */
  readonly isDragging: boolean;
}

export const useDisplay = create<Display>(() => ({
  tools: [],
  isRevolved: true,
  field: '',
  part: 'magnitude',
  cycle: 0,
  vector: '',
  palette: { map: 'Spectrum', bands: 0 },
  signedMap: 'Blue to red',
  locks: new Map(),
  slices: [{ normal: [0, 1, 0], position: 0.5 }],
  activeSlice: 0,
  clip: 'near',
  contourSteps: 2 ** 3.5,
  arrowCount: 28,
  arrowsScaled: true,
  lineCount: 30,
  streamlineCount: 60,
  isosurfaceCount: 5,
  isosurfacePlace: 0.5,
  opacity: 0.5,
  gridDetail: 'Medium',
  deformBy: '',
  deformShare: 0.1,
  line: undefined,
  placing: undefined,
  second: { id: '', field: undefined },
  kept: [],
  step: 0,
  live: undefined,
  liveNumbers: undefined,
  time: Infinity,
  sequence: '',
  isPlaying: false,
  isDragging: false,
}));

export const NOT_LIVE = { live: undefined, liveNumbers: undefined } as const;

/** To choose a sample is to leave the values between them. */
export const changeDisplay = (change: Partial<Display>): void =>
  useDisplay.setState('step' in change ? { ...NOT_LIVE, ...change } : change);
export const resetDisplay = (): void => useDisplay.setState(useDisplay.getInitialState());

export const useTurn = (): number => useDisplay(({ cycle }) => (Math.PI * cycle) / 180);

/** Whether the player or a hand keeps asking for other pictures. Those of a cycle all come from one. */
export const isMoving = ({ isPlaying, isDragging, sequence }: Display): boolean =>
  isDragging || (isPlaying && sequence !== 'Cycle');

/** Until the pointer is let go, pictures stay rough: a fine one would hold up the next move. */
export function startDragging(): void {
  const listening = new AbortController();
  const stop = (): void => {
    listening.abort();
    changeDisplay({ isDragging: false });
  };
  for (const event of ['pointerup', 'pointercancel']) addEventListener(event, stop, { signal: listening.signal });
  changeDisplay({ isDragging: true, isPlaying: false });
}

export const isSigned = (field: FieldKind): boolean =>
  (isSwinging(field.part) || Boolean(field.isSigned)) && field.components === 1;

export function usePalette(field: FieldKind): Palette {
  const map = useDisplay(({ palette, signedMap }) =>
    field.part === 'phase' ? 'Cyclic' : isSigned(field) ? signedMap : palette.map,
  );
  const bands = useDisplay(({ palette }) => palette.bands);
  return useMemo(() => ({ map, bands }), [map, bands]);
}

/** These show what lies in the material, and not only on its surface. */
export const INNER_TOOLS: readonly Tool[] = ['slice', 'fluxLines', 'isosurfaces', 'volume'];

/** These are drawn where the material is, so not together with a deformed shape. */
const UNDEFORMED: readonly Tool[] = [...INNER_TOOLS, 'arrows', 'streamlines'];
const clash = (a: Tool, b: Tool): boolean =>
  (a === 'deformed' && UNDEFORMED.includes(b)) ||
  (a === 'volume' && b === 'isosurfaces') ||
  (a === 'pattern' && b !== 'compare' && b !== 'contours');

export function setTool(tool: Tool, isOn: boolean): void {
  const others = useDisplay
    .getState()
    .tools.filter((other) => other !== tool && !(isOn && (clash(tool, other) || clash(other, tool))));
  changeDisplay({ tools: isOn ? [...others, tool] : others, isPlaying: false });
  if (tool === 'slice' && isOn) changeDisplay({ sequence: 'Slice' });
  if (tool === 'line') changeDisplay({ placing: isOn ? 'from' : undefined });
}

export function changeSlice(index: number, change: Partial<Slice>): void {
  const { slices } = useDisplay.getState();
  changeDisplay({ slices: slices.with(index, { ...slices[index], ...change }), activeSlice: index, sequence: 'Slice' });
}

/** Undefined lets the range follow the picture again. */
export function lockRange(field: string, range: readonly [number, number] | undefined): void {
  const locks = new Map(useDisplay.getState().locks);
  if (range) locks.set(field, range);
  else locks.delete(field);
  changeDisplay({ locks });
}
