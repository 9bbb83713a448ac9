/** What one result's picture needs of the solver, for the tools that are on. */
import { useMemo } from 'react';
import type { Part } from '../../solver/model/complex-fields.ts';
import { type GridDataset, shownBox } from '../../solver/model/datasets.ts';
import { choicesOf, type FieldKind, inPart, rangeOf } from '../../solver/model/field-values.ts';
import type { Input, Moment, Picture, Plane } from '../../solver/model/messages.ts';
import type { Box } from '../../solver/model/model.ts';
import type { Dataset, Progress, SurfaceDataset } from '../../solver/model/results.ts';
import { remembered } from '../document/json.ts';
import { useProject } from '../document/store.ts';
import { boxOfPoints } from '../view/frame.ts';
import { type Fetched, useFetched, useRefined } from './answers.ts';
import { GRID_NODES, isMoving, type Source, useDisplay } from './display.ts';
import { momentOf, usePlace } from './moments.ts';
import { planeOf } from './planes.ts';

export const MOST_SLICES = 3;
export const FRAME_POINTS = 1500;
const LIVE_POINTS = 600;

export const boxOf = remembered(({ points }: SurfaceDataset): Box => boxOfPoints(points));

/** What carries the colours: the regions in 2D, and the surface in 3D. */
export const baseOf = ({ surface, domain }: Picture): Dataset => (domain?.cells.length ? domain : surface);

/** The field of that name, or else the first. */
export const chosen = (fields: readonly FieldKind[], name: string | undefined): FieldKind =>
  fields.find((field) => field.name === name) ?? fields[0];

export interface Shown {
  readonly moment: Moment;
  readonly picture: Picture;
  readonly dimension: 2 | 3;
  readonly box: Box;
  readonly choices: readonly FieldKind[];
  readonly vectors: readonly FieldKind[];
}

/** The field of that name, or else the first that varies: the potential of a lone conductor shows nothing. */
export function fieldFor({ choices, picture, moment }: Shown, name: string | undefined): FieldKind {
  if (moment.time !== undefined || choices[0]?.part) return chosen(choices, name);
  const varies = (field: FieldKind): boolean => {
    const { low, high } = rangeOf([baseOf(picture)], field.name);
    return high - low > 1e-7 * Math.abs(high);
  };
  return choices.find((field) => field.name === name) ?? choices.slice(0, 2).find(varies) ?? choices[0];
}

const kindsInParts = remembered<FieldKind, Partial<Record<Part, FieldKind>>>(() => ({}));

/** That part of a complex field, as the same object each time. A vector has no phase, so its largest component stands for it. */
export function partFor({ choices, picture }: Shown, field: FieldKind, part: Part): FieldKind {
  const sizeOf = ({ name }: FieldKind): number => rangeOf([baseOf(picture)], name).high;
  const components = field.part && part === 'phase' ? choices.filter(({ name }) => name.startsWith(`${field.name}.`)) : [];
  const [own = field] = components.toSorted((a, b) => sizeOf(b) - sizeOf(a));
  return (kindsInParts(own)[part] ??= inPart(own, part));
}

/** With the part of a background that pictures show, down to any ground. */
export function surroundingsOf({ swept, surface, ground = -Infinity }: Picture): Box {
  const { min, max } = shownBox(swept ?? boxOf(surface), surface);
  return { min: [min[0], min[1], Math.max(min[2], ground)], max };
}

/** The box through which a line runs until it is placed. Waves lie round a solid, and not in it. */
export function lineBoxOf(picture: Picture): Box {
  const { swept, surface } = picture;
  return surface.cornersPerCell === 3 && surface.fields[0]?.imaginary ? surroundingsOf(picture) : (swept ?? boxOf(surface));
}

export interface Waiting {
  readonly isBusy: boolean;
  readonly progress?: Progress;
  readonly complaint?: string;
}

/** While the next picture is made, the one before it. */
export function useShown(source: Source | undefined): Waiting & { readonly shown: Shown | undefined } {
  const place = usePlace();
  const moment = source && momentOf(source, place);
  const moves = useDisplay(isMoving);
  // A section in time, or under a live slider, comes first roughly, which is all that the player waits for.
  const isRough = useProject().dimension === 2 && (moment?.time ?? moment?.parameters) !== undefined;
  const rough = isRough ? { ...moment!, points: moment!.parameters ? LIVE_POINTS : FRAME_POINTS } : moment;
  const { last, ...waiting } = useRefined('picture', rough, isRough && !moves ? moment : undefined);
  const shown = useMemo(() => {
    if (!last) return undefined;
    const { input, answer: picture } = last;
    const dimension = picture.surface.cornersPerCell;
    const choices = choicesOf(baseOf(picture).fields, dimension);
    return {
      moment: { solution: input.solution, step: input.step, time: input.time, parameters: input.parameters },
      picture,
      dimension,
      box: picture.swept ?? boxOf(picture.surface),
      choices,
      vectors: choices.filter(({ components }) => components === 3),
    };
  }, [last]);
  return { ...waiting, shown };
}

export interface Cut {
  readonly plane: Plane;
  readonly dataset: Dataset;
}

export interface Content extends Waiting {
  readonly cuts: readonly Cut[];
  readonly grid: GridDataset | undefined;
  readonly fluxLines: Dataset | undefined;
  /** The pattern's directions, while it is drawn. */
  readonly lobes: Dataset | undefined;
}

/** Those of a first picture, which comes at once, and is all that a moving slice gets. */
const [ROUGH_POINTS, ROUGH_NODES] = [500, 2000];

/** A rough answer, and then a fine one unless a slider is moving. What was made of another solution is not shown. */
function useSampled<O extends 'slice' | 'sampleGrid'>(
  operation: O,
  input: Input<O> | undefined,
  rough: Partial<Input<O>>,
): Fetched<O> {
  const moves = useDisplay(isMoving);
  const { last, ...waiting } = useRefined(operation, input && { ...input, ...rough }, moves ? undefined : input);
  return { ...waiting, last: last?.input.solution === input?.solution ? last : undefined };
}

/** Slices are placed in `box`, so that two results are cut alike. */
export function useContent(shown: Shown | undefined, box: Box | undefined): Content {
  const { tools, slices, vector, lineCount, gridDetail } = useDisplay();
  const solid = shown?.dimension === 3 ? shown.moment : undefined;
  const sliceInput = (index: number): Input<'slice'> | undefined =>
    solid && box && tools.includes('slice') && slices[index] ? { ...solid, plane: planeOf(box, slices[index]) } : undefined;
  const first = useSampled('slice', sliceInput(0), { points: ROUGH_POINTS });
  const second = useSampled('slice', sliceInput(1), { points: ROUGH_POINTS });
  const third = useSampled('slice', sliceInput(2), { points: ROUGH_POINTS });
  const needsGrid = tools.includes('isosurfaces') || tools.includes('volume');
  const grid = useSampled('sampleGrid', solid && needsGrid ? { ...solid, nodes: GRID_NODES[gridDetail] } : undefined, {
    nodes: ROUGH_NODES,
  });
  const followed = tools.includes('fluxLines') && shown && chosen(shown.vectors, vector);
  const lines = useFetched('fluxLines', followed ? { ...shown.moment, field: followed.name, count: lineCount } : undefined);
  const pattern = useFetched('pattern', tools.includes('pattern') && shown?.picture.hasPattern ? solid : undefined, true);
  const cuts = useMemo(
    () =>
      [first.last, second.last, third.last].flatMap((last) => (last ? [{ plane: last.input.plane, dataset: last.answer }] : [])),
    [first.last, second.last, third.last],
  );
  const all = [first, second, third, grid, lines, pattern];
  return {
    cuts,
    grid: grid.last?.answer,
    fluxLines: lines.last?.input.solution === shown?.moment.solution ? lines.last?.answer : undefined,
    lobes: pattern.last?.answer?.sphere,
    isBusy: all.some(({ isBusy }) => isBusy),
    progress: all.find(({ progress }) => progress)?.progress,
    complaint: all.find(({ complaint }) => complaint)?.complaint,
  };
}
