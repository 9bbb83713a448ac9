/** Charts across a 1D model: of its layers and their conductivity, and of a solution. The window and the report share them. */
import type { Chart, Series } from './chart.ts';
import { MATERIAL_TINTS } from './color-maps.ts';
import { axisOf, type WallProfile } from './datasets.ts';
import type { DisplayUnits } from './display-units.ts';
import { labelOf } from './format.ts';
import { formsFor, type FormField } from './forms.ts';
import { OWN_TEMPERATURE } from './formula/instant.ts';
import { MEASURES } from './measures.ts';
import type { Box } from './model.ts';
import { counted, valueAt } from './places.ts';
import { previewTerm, previewValue } from './preview.ts';
import type { Project, ProjectCondition, ProjectStudy } from './project.ts';
import { keysOfLine, lineChart } from './result-charts.ts';
import type { StudyResult } from './results.ts';
import { isValue } from './schema/annotations.ts';
import { captionOf } from './tensor-tables.ts';
import { speedIn } from './wave-speeds.ts';

/** The ends of a wall in rising order, and the body of each region. A preview is one. */
export interface Wall {
  readonly faces: readonly { readonly box: Box; readonly back: number; readonly front: number }[];
  readonly regionBodies: readonly (number | 'background')[];
}

export interface WallSpan {
  readonly from: number;
  readonly to: number;
  readonly body: number | 'background';
}

/** What lies between the ends. A background is shown to a quarter of the wall's thickness beyond it. */
export function spansOf({ faces, regionBodies }: Wall): WallSpan[] {
  const ends = faces.map(({ box }) => box.min[0]);
  const margin = (ends.at(-1)! - ends[0] || Math.abs(ends[0]) || 1) / 4;
  const regions = faces.length > 0 ? [faces[0].back, ...faces.map(({ front }) => front)] : [];
  return regions.flatMap((region, gap) =>
    region < 0
      ? []
      : [{ from: ends[gap - 1] ?? ends[0] - margin, to: ends[gap] ?? ends[gap - 1] + margin, body: regionBodies[region] }],
  );
}

const materialOf = (project: Project, body: WallSpan['body']): string | undefined =>
  body === 'background' ? project.background : project.bodies?.[body]?.material;

export const axisLabel = ({ symmetry = 'planar' }: Project, units: DisplayUnits): string =>
  captionOf(symmetry === 'planar' ? 'x' : 'Radius', units.lengthUnit);

/** A stretch whose body is not known, as in a stale result, has no name. */
export function zonesOf(
  project: Project,
  spans: readonly (Omit<WallSpan, 'body'> & Partial<WallSpan>)[],
  { metresPerUnit }: DisplayUnits,
): NonNullable<Chart['zones']> {
  const materials = Object.keys(project.materials ?? {});
  return spans.map(({ from, to, body = -1 }) => ({
    from: from / metresPerUnit,
    to: to / metresPerUnit,
    name: body === 'background' ? 'background' : (project.bodies?.[body]?.name ?? ''),
    color: MATERIAL_TINTS[Math.max(0, materials.indexOf(materialOf(project, body) ?? '')) % MATERIAL_TINTS.length],
  }));
}

/** The part of a chart between two values of x. Lines are cut there. */
export function within(chart: Chart, [low, high]: readonly [number, number]): Chart {
  const cut = (series: Series): Series => {
    const { x } = series;
    // Each kept point, as a share of the way from one of the series' points to the next.
    const stops = x.flatMap((value, index) => [
      ...(value >= low && value <= high ? [[index, 0]] : []),
      ...[low, high]
        .filter((end) => value < end && end < x[index + 1])
        .map((end) => [index, (end - value) / (x[index + 1] - value)]),
    ]);
    const taken = (values: readonly number[]): number[] =>
      stops.map(([index, share]) => (share ? values[index] + share * (values[index + 1] - values[index]) : values[index]));
    return { ...series, x: taken(x), y: taken(series.y), errors: series.errors && taken(series.errors) };
  };
  return {
    ...chart,
    span: [low, high],
    series: chart.series.map(cut),
    zones: chart.zones
      ?.map((zone) => ({ ...zone, from: Math.max(zone.from, low), to: Math.min(zone.to, high) }))
      .filter(({ from, to }) => from < to),
    notches: chart.notches?.filter((x) => x >= low && x <= high),
  };
}

const SAMPLES = 600;
/** Round a graded joint, in its widths. */
const JOINT_STEPS = Array.from({ length: 81 }, (_, step) => (step - 40) / 8);

export interface WallSetting {
  readonly project: Project;
  readonly study: ProjectStudy | undefined;
  readonly wall: Wall;
  readonly boundaryFaces: ReadonlyMap<string, readonly number[]>;
}

/** Each graded joint of the study, by the index of its end. */
function jointsOf({ project, study, wall, boundaryFaces }: WallSetting): Map<number, number> {
  const widths = new Map<number, number>();
  for (const condition of (valueAt(study, ['conditions']) ?? []) as ProjectCondition[]) {
    if (condition.type !== 'graded-joint') continue;
    const { value = 0 } = previewValue(project, condition.width, { dimension: MEASURES.length });
    for (const face of [condition.on].flat().flatMap((name) => boundaryFaces.get(name) ?? []))
      if (value > 0 && wall.faces[face]?.back >= 0 && wall.faces[face].front >= 0) widths.set(face, value);
  }
  return widths;
}

/** Of a value, a matrix of one, or a table in x. NaN where it cannot be read. */
function propertyAlong(project: Project, property: unknown, field: FormField): (x: number) => number {
  const [[written], table] = [[property].flat(2), valueAt(property, ['table'])];
  if (!Array.isArray(table)) {
    const term = isValue(written) && previewTerm(project, written, field);
    return (x) => (typeof term === 'object' && !(term.uses & OWN_TEMPERATURE) ? term.evaluate(x, 0, 0) : NaN);
  }
  const rows = table.map((row) =>
    [MEASURES.length, field.dimension].map((dimension, column) => {
      const entry = valueAt(row, [column]);
      return (isValue(entry) ? previewValue(project, entry, { dimension }).value : undefined) ?? NaN;
    }),
  );
  return (x) => {
    const next = rows.findIndex(([place]) => place > x);
    if (next <= 0) return rows.at(next)?.[1] ?? NaN;
    const [[from, before], [to, after]] = [rows[next - 1], rows[next]];
    return before + ((after - before) * (x - from)) / (to - from);
  };
}

/** The study's material property across the wall, with its graded joints. `span` is in metres. A missing value leaves a gap. */
export function propertyChart(setting: WallSetting, units: DisplayUnits, span?: readonly [number, number]): Chart {
  const { project, study, wall } = setting;
  const key = study?.type === 'electrostatics' ? 'relativePermittivity' : 'thermalConductivity';
  const isOfWaves = study?.type === 'layered-waves';
  const usual = formsFor(1).material.find((each) => each.key === key)!;
  const field = isOfWaves ? { ...usual, label: 'Wave speed', dimension: MEASURES.speed } : usual;
  const spans = spansOf(wall).map((each) => {
    const name = materialOf(project, each.body);
    const property = isOfWaves ? speedIn(project, name, study) || undefined : valueAt(project.materials, [name ?? '', key]);
    return { ...each, at: propertyAlong(project, property, field) };
  });
  const joints = [...jointsOf(setting)].map(([face, width]) => {
    const x = wall.faces[face].box.min[0];
    return { x, width, step: spans.find(({ from }) => from === x)!.at(x) - spans.find(({ to }) => to === x)!.at(x) || 0 };
  });
  const [low, high] = span ?? [spans[0].from, spans.at(-1)!.to];
  const even = Array.from({ length: SAMPLES + 1 }, (_, step) => low + ((high - low) * step) / SAMPLES);
  const places = [...even, ...joints.flatMap(({ x, width }) => JOINT_STEPS.map((step) => x + step * width))].sort((a, b) => a - b);
  const points = spans.flatMap(({ from, to, at }, index) => {
    // Each joint's smooth step, less the sharp one that the layers already have.
    const smoothed = (x: number): number =>
      joints.reduce(
        (sum, joint) => sum + joint.step * ((1 + Math.tanh((x - joint.x) / joint.width)) / 2 - Number(from >= joint.x)),
        at(x),
      );
    const own = [from, ...places.filter((x) => x > from && x < to), to].map((x) => [x, smoothed(x)]);
    return spans[index + 1]?.from > to ? [...own, [to, NaN]] : own;
  });
  const y = points.map(([, value]) => value);
  const finite = y.filter(Number.isFinite);
  const chart: Chart = {
    style: 'line',
    xLabel: axisLabel(project, units),
    yLabel: captionOf(field.label, field.dimension!.unit!),
    series: [{ name: field.label, x: points.map(([x]) => x / units.metresPerUnit), y }],
    isLogarithmic: finite.length > 0 && Math.min(...finite) > 0 && Math.max(...finite) > 30 * Math.min(...finite),
    zones: zonesOf(project, spans, units),
    ...(isOfWaves && { reach: [0] }),
  };
  return within(chart, [low / units.metresPerUnit, high / units.metresPerUnit]);
}

export interface SolvedWall {
  readonly name: string;
  readonly profile: WallProfile;
  readonly result: StudyResult;
}

export const extentOf = ({ regions }: WallProfile): [number, number] => [regions[0].from, regions.at(-1)!.to];

/** Those of a sweep differ from sample to sample, and are not reported. */
export function panelEdgesOf(result: StudyResult): readonly number[] {
  const edges = result.diagnostics.panelEdges;
  return typeof edges === 'object' && !axisOf(result) ? edges : [];
}

export interface ProfileCharts {
  /** With its error as a band, and a notch at each end of a panel. */
  readonly values: Chart;
  readonly errors: Chart;
  readonly panels: Chart | undefined;
}

/** One quantity across the wall, with a curve for each result that has it. Layers and panels are those of the first. `reach` is in SI. */
export function profileCharts(
  project: Project,
  regionBodies: Wall['regionBodies'] | undefined,
  walls: readonly SolvedWall[],
  key: string,
  units: DisplayUnits,
  reach?: readonly number[],
): ProfileCharts {
  const [{ profile, result }, { metresPerUnit }] = [walls[0], units];
  const having = walls.filter((each) => keysOfLine(each.profile.plot).includes(key));
  const plots = having.map(({ name, profile: { plot } }) => ({
    name,
    plot: plot.map((reading) => ({ ...reading, distance: reading.at[0] })),
  }));
  const zones = zonesOf(
    project,
    profile.regions.map((span) => ({ ...span, body: regionBodies?.[span.region] })),
    units,
  );
  const edges = panelEdgesOf(result).map((x) => x / metresPerUnit);
  const values = { ...lineChart(plots, key, units, undefined, reach), xLabel: axisLabel(project, units), zones, notches: edges };
  const lower = {
    style: 'line',
    xLabel: values.xLabel,
    isLogarithmic: true,
    zones: zones.map((zone) => ({ ...zone, name: '' })),
  } as const;
  const widths = edges.slice(1).flatMap((to, panel) => [to - edges[panel], to - edges[panel]]);
  const steps = edges.slice(1).flatMap((to, panel) => [edges[panel], to]);
  return {
    values,
    errors: {
      ...lower,
      yLabel: values.yLabel.replace(labelOf(key), 'Estimated error'),
      series: values.series.map(({ name, x, y, errors }) => ({
        name,
        x,
        y: errors!.map((error, point) => (Number.isNaN(y[point]) ? NaN : error)),
      })),
    },
    panels:
      steps.length === 0
        ? undefined
        : {
            ...lower,
            yLabel: captionOf(`Width of the ${counted(edges.length - 1, 'panel')}`, units.lengthUnit),
            series: [{ name: 'Width', x: steps, y: widths }],
            notches: edges,
          },
  };
}
