/** The choice of how a sweep's quantity is charted, and the heat map. */
import { type ReactElement, useMemo, useState } from 'react';
import type { Chart } from '../../solver/model/chart.ts';
import { colorAt, cssGradient, type Palette } from '../../solver/model/color-maps.ts';
import { axisOf, type SteppedResult } from '../../solver/model/datasets.ts';
import { formatNumber } from '../../solver/model/format.ts';
import type { Project } from '../../solver/model/project.ts';
import { curveChart, type HeatMap, heatMapOf, histogramChart, sweptNames } from '../../solver/model/sweep-charts.ts';
import { useProject } from '../document/store.ts';
import { Select } from '../shell/forms/inputs.tsx';
import { showSample } from './moments.ts';
import { type SweptUnit, sweptUnitOf } from './swept-values.ts';

const PALETTE: Palette = { map: 'Viridis', bands: 0 };

export function HeatMapView({ map: { axes, cells, label }, step }: { map: HeatMap; step: number }): ReactElement {
  const [columns, rows] = axes.map(({ values }) => values.length);
  const [low, high] = [Math.min, Math.max].map((pick) => cells.reduce((end, { value }) => pick(end, value), cells[0]?.value ?? 0));
  const [across, up] = axes.map(({ name, values }) =>
    [formatNumber(values[0], 4), name, formatNumber(values.at(-1)!, 4)].map((text, place) => <span key={place}>{text}</span>),
  );
  return (
    <div className="heat-map" role="figure" aria-label="Heat map">
      <div className="up">{up}</div>
      <svg viewBox={`0 0 ${columns} ${rows}`} preserveAspectRatio="none" shapeRendering="crispEdges">
        {cells.map(({ column, row, value, step: own }) => (
          <rect
            key={own}
            x={column}
            y={rows - 1 - row}
            width={1}
            height={1}
            data-shown={own === step || undefined}
            fill={`rgb(${colorAt(PALETTE, (value - low) / (high - low) || 0)})`}
            onClick={() => showSample(own)}
          >
            <title>{`${axes[0].name} = ${formatNumber(axes[0].values[column])}, ${axes[1].name} = ${formatNumber(axes[1].values[row])}: ${formatNumber(value)}`}</title>
          </rect>
        ))}
      </svg>
      <div style={{ background: cssGradient(PALETTE, 'top') }} />
      <div className="up">
        {[formatNumber(low, 5), label, formatNumber(high, 5)].map((text, place) => (
          <span key={place}>{text}</span>
        ))}
      </div>
      <div className="across">{across}</div>
    </div>
  );
}

function chartIn({ caption, show }: SweptUnit, chart: Chart): Chart {
  const x = chart.series[0].x.map(show);
  return {
    ...chart,
    xLabel: caption,
    hasLogarithmicX: chart.hasLogarithmicX && x[0] > 0,
    series: chart.series.map((series) => ({ ...series, x })),
  };
}

function mapIn(project: Project, map: HeatMap): HeatMap {
  const axes = map.axes.map(({ name, values }) => {
    const { caption, show } = sweptUnitOf(project, name);
    return { name: caption, values: values.map(show) };
  });
  return { ...map, axes };
}

export interface SweepView {
  readonly controls: ReactElement;
  readonly chart: Chart;
  readonly map: HeatMap | undefined;
}

/** `along` is the chart along the samples, if that is what is charted. */
export function useSweepView(along: Chart | undefined, result: SteppedResult, step: number): SweepView | undefined {
  const [project, { samples }] = [useProject(), result];
  const [[wanted, setWanted], [place, setPlace]] = [useState(''), useState('')];
  return useMemo(() => {
    if (!samples || !along?.steps || along.series.length === 0) return undefined;
    const { varied, listed } = sweptNames(samples);
    const series = Math.max(
      0,
      along.series.findIndex(({ name }) => name === place),
    );
    const views: { label: string; isOfOne?: boolean; chart?(): Chart; map?(): HeatMap }[] = [
      ...varied.map((name) => ({
        label: `Against ${name}`,
        chart: (): Chart =>
          varied.length === 1 && axisOf(result)!.unit
            ? along
            : chartIn(sweptUnitOf(project, name), varied.length > 1 ? curveChart(along, samples, step, name) : along),
      })),
      { label: 'Histogram', isOfOne: true, chart: (): Chart => histogramChart(along, series) },
      ...listed.flatMap((first, index) =>
        listed.slice(index + 1).map((second) => ({
          label: `Map of ${first} and ${second}`,
          isOfOne: true,
          map: (): HeatMap => mapIn(project, heatMapOf(along, samples, step, [first, second], series)),
        })),
      ),
      ...(varied.length === 1 ? [] : [{ label: 'Each sample' }]),
    ];
    const view = views.find(({ label }) => label === wanted) ?? views[0];
    const controls = (
      <>
        <Select
          label="View of the sweep"
          value={view.label}
          options={views.map(({ label }) => [label, label])}
          onChange={setWanted}
        />
        {view.isOfOne && along.series.length > 1 && (
          <Select
            label="Place to chart"
            value={along.series[series].name}
            options={along.series.map(({ name }) => [name, name])}
            onChange={setPlace}
          />
        )}
      </>
    );
    return { controls, chart: view.chart?.() ?? along, map: view.map?.() };
  }, [project, along, result, samples, step, wanted, place, setWanted, setPlace]);
}
