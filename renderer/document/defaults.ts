/** What a new shape, condition or source starts as: something valid, of about the model's size, to be typed over. */
import type { FormField, FormVariant } from '../../solver/model/forms.ts';
import { MEASURES } from '../../solver/model/measures.ts';
import type { Preview } from '../../solver/model/messages.ts';
import type { Box } from '../../solver/model/model.ts';
import { valueAt } from '../../solver/model/places.ts';
import type { Project, ProjectCondition, ProjectShape, ProjectStudy, Value } from '../../solver/model/project.ts';
import { spansOf } from '../../solver/model/result-walls.ts';
import { innerPoint } from './inner-point.ts';
import { conditionsOf, sourcesOf } from './studies.ts';

const DEFAULT_SIZE = 0.1;

export function lengthText(metres: number, digits: number = 4): Value {
  const [factor, unit] = Math.abs(metres) >= 1 ? [1, 'm'] : Math.abs(metres) >= 1e-5 ? [1e3, 'mm'] : [1e6, 'um'];
  return metres === 0 ? 0 : `${Number((metres * factor).toPrecision(digits))} ${unit}`;
}

/** With few digits, where that keeps it in the material. */
export function defaultPoint(preview: Preview | undefined, dimension: number): Value | Value[] {
  if (dimension === 1) {
    const [span] = preview ? spansOf(preview) : [];
    return span ? lengthText((span.from + span.to) / 2, 12) : 0;
  }
  if (!preview) return Array(dimension).fill(0);
  const { point, room } = innerPoint(preview);
  const step = 10 ** Math.floor(Math.log10(room / 2 || 1e-12));
  return point.slice(0, dimension).map((value) => lengthText(Math.round(value / step) * step, 12));
}

/** Along the longest side, through the middle. */
function fiberThrough({ min, max }: Box): object {
  const sides = max.map((end, axis) => end - min[axis]);
  const along = sides.indexOf(Math.max(...sides));
  const points = [min, max].map((end) =>
    end.map((value, axis) => lengthText(axis === along ? value : (min[axis] + max[axis]) / 2, 9)),
  );
  return { points, radius: lengthText(Math.min(...sides.filter(Boolean)) / 15, 1) };
}

/** Small, and in the material. */
function defaultHeater({ dimension }: Project, preview: Preview | undefined): object {
  const center = defaultPoint(preview, dimension);
  if ((dimension as number) === 1) return { type: 'interval', min: center, max: center };
  const radius = lengthText(
    preview
      ? Math.min(...preview.box.max.slice(0, dimension).map((end, axis) => end - preview.box.min[axis])) / 20 || 0.005
      : 0.005,
    1,
  );
  return { type: dimension === 2 ? 'circle' : 'sphere', center, radius };
}

export function defaultShape(type: string, dimension: 2 | 3, box: Box | undefined): ProjectShape {
  const size = box ? Number(Math.max(...box.max.map((end, axis) => end - box.min[axis])).toPrecision(1)) / 2 : DEFAULT_SIZE;
  const of = (share: number): Value => lengthText(share * size);
  const point = (...shares: number[]): Value[] => shares.slice(0, dimension).map(of);
  const center = point(0, 0, 0);
  const other = (name: string, inDimension: 2 | 3 = dimension): ProjectShape => defaultShape(name, inDimension, box);
  const corners = (): object => ({ min: center, max: point(1, 0.6, 0.4) });
  const round = (): object => ({ center, radius: of(0.25) });
  const oval = (): object => ({ center, radii: point(0.5, 0.3, 0.2) });
  const pair = (): object => ({ of: dimension === 2 ? [other('rectangle'), other('circle')] : [other('box'), other('sphere')] });
  const keys: Record<string, () => object> = {
    interval: () => ({ min: 0, max: of(1) }),
    rectangle: corners,
    box: corners,
    'height-map': () => ({
      ...corners(),
      height: [of(0.15), `gaussian(x, ${of(0.5)}, ${of(0.2)})`, `gaussian(y, ${of(0.3)}, ${of(0.2)})`]
        .slice(0, dimension)
        .join(' * '),
    }),
    circle: round,
    sphere: round,
    ellipse: oval,
    ellipsoid: oval,
    polygon: () => ({ points: [center, point(1, 0), point(0, 0.6)] }),
    spline: () => ({ points: [center, point(1, 0), point(0.8, 0.6), point(0.2, 0.5)] }),
    polyline: () => ({ points: [point(0, 0.2), point(0.5, 0.2)] }),
    sheet: () => ({ points: [center, point(1, 0, 0), point(1, 0.6, 0), point(0, 0.6, 0)] }),
    curve: () => ({ x: `${of(0.5)} * cos(2*pi*s)`, y: `${of(0.3)} * sin(2*pi*s)` }),
    cylinder: () => ({ from: center, to: point(0, 0, 1), radius: of(0.25) }),
    fiber: () => (box ? fiberThrough(box) : { points: [center, point(0, 0, 1)], radius: of(0.02) }),
    torus: () => ({ center, axis: [0, 0, 1], majorRadius: of(0.5), minorRadius: of(0.15) }),
    disc: () => ({ ...round(), normal: [0, 0, 1] }),
    packing: () => ({ lattice: dimension === 2 ? 'square' : 'simple-cubic', spacing: of(2), fraction: 0.3 }),
    extrude: () => ({ profile: other('polygon', 2), height: of(0.4) }),
    revolve: () => ({ profile: other('polygon', 2) }),
    union: pair,
    difference: pair,
    intersection: pair,
  };
  return { type, ...keys[type]() } as ProjectShape;
}

/** A study's first fixed level, and its later ones: two that were alike would drive nothing. */
const LEVELS: Readonly<Record<string, readonly string[]>> = { temperature: ['100 degC', '20 degC'], potential: ['12 V', '0 V'] };

/** A condition or source, with each value that it needs at its schema's example. */
export function defaultItem(
  project: Project,
  study: ProjectStudy | undefined,
  variant: FormVariant,
  preview?: Preview,
): Record<string, unknown> {
  const solids = (project.bodies ?? []).filter(({ material }) => material).map(({ name }) => name);
  const hasSource = (body: string): boolean => sourcesOf(study).some((source) => 'body' in source && source.body === body);
  const first = ({ key, kind, refers, dimension, varies, mayBeFree }: FormField): unknown => {
    const axes = [...Array(project.dimension).keys()];
    // A load starts downward, and a strain as a swelling.
    if (kind === 'vector' && varies)
      return axes.map((axis) => (axis === axes.length - 1 ? `-${dimension!.example}` : mayBeFree ? null : 0));
    if (kind === 'values') return [...axes.map(() => 0.001), ...Array(axes.length === 2 ? 1 : 3).fill(0)];
    if (kind === 'vector' || key === 'at') return defaultPoint(preview, project.dimension);
    if (kind === 'shape') return defaultHeater(project, preview);
    if (refers === 'boundary') return Object.keys(project.boundaries ?? {}).at(-1) ?? [];
    if (refers === 'body') return solids.find((body) => !hasSource(body)) ?? solids[0] ?? 'none';
    if (variant.type === 'graded-joint') return '0.1 mm';
    // A wall of sound with a pressure starts as a soft one.
    if (dimension === MEASURES.soundPressure) return 0;
    const [high, low] = LEVELS[variant.type] ?? [dimension?.example];
    const drives = (other: ProjectCondition): boolean =>
      other.type === variant.type ? valueAt(other, ['value']) !== low : other.type === 'floating' && 'current' in other;
    return low && conditionsOf(study).some(drives) ? low : high;
  };
  return {
    type: variant.type,
    ...(variant.type === 'surface' && { value: '100 kW/m^2' }),
    ...Object.fromEntries(variant.fields.filter(({ required }) => required).map((field) => [field.key, first(field)])),
  };
}
