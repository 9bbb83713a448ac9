/** The actions on results. */
import * as icons from 'lucide-react';
import { valueAt } from '../../solver/model/places.ts';
import { isWall } from '../../solver/model/walls.ts';
import { currentProject, studyIndex, useDocument } from '../document/store.ts';
import { select, useWorkspace } from '../document/workspace.ts';
import { type Action, defineActions } from '../shell/action.ts';
import type { Shown } from './content.ts';
import { setTool, type Tool, useDisplay } from './display.ts';
import { useExporting } from './export-job.ts';
import * as exporting from './exporting.ts';
import { isShownRevolved } from './revolved.ts';
import { keepResult } from './sources.ts';
import { useStage } from './stage.ts';

export const TOOLS = {
  pattern: { action: 'showPattern', label: 'Pattern', icon: icons.Flower, shortcut: 'P', isSolidOnly: true },
  slice: { action: 'sliceResult', label: 'Slice', icon: icons.Slice, shortcut: 'S', isSolidOnly: true },
  contours: { action: 'showContours', label: 'Contours', icon: icons.Radar, shortcut: 'C', isSolidOnly: false },
  arrows: { action: 'showArrows', label: 'Arrows', icon: icons.MoveUpRight, shortcut: 'A', isSolidOnly: false },
  fluxLines: { action: 'showFluxLines', label: 'Flux Lines', icon: icons.Wind, shortcut: 'F', isSolidOnly: false },
  streamlines: { action: 'showStreamlines', label: 'Streamlines', icon: icons.Waves, shortcut: 'W', isSolidOnly: false },
  isosurfaces: { action: 'showIsosurfaces', label: 'Isosurfaces', icon: icons.Layers, shortcut: 'I', isSolidOnly: true },
  volume: { action: 'showVolume', label: 'Volume', icon: icons.Cloud, shortcut: 'V', isSolidOnly: true },
  deformed: { action: 'showDeformed', label: 'Deformed Shape', icon: icons.Mountain, shortcut: 'D', isSolidOnly: false },
  line: { action: 'plotLine', label: 'Plot Along a Line', icon: icons.ChartSpline, shortcut: 'L', isSolidOnly: false },
  compare: { action: 'compareResults', label: 'Side by Side', icon: icons.Columns2, shortcut: 'B', isSolidOnly: false },
} as const satisfies Record<Tool, object>;

const ALL_TOOLS = Object.keys(TOOLS) as Tool[];

export function toolsFor({ dimension, picture, choices, vectors }: Shown): Tool[] {
  const isFlow = choices.some(({ name }) => name === 'vorticity');
  const hasVectors = vectors.length > 0;
  const suits = { pattern: Boolean(picture.hasPattern), streamlines: isFlow, arrows: hasVectors, fluxLines: hasVectors && !isFlow };
  return ALL_TOOLS.filter((tool) => (dimension === 3 || !TOOLS[tool].isSolidOnly) && (valueAt(suits, [tool]) ?? true));
}

const isOn = (tool: Tool): boolean => useDisplay.getState().tools.includes(tool);
const isDrawn = (): boolean => useStage.getState().shown !== undefined;
const isCharted = (): boolean => useStage.getState().chart !== undefined;
const isLayered = (): boolean => isWall(currentProject());
const isSolved = (name: string | undefined): boolean => name !== undefined && useDocument.getState().solved.has(name);
const isActiveSolved = (): boolean => isSolved(currentProject().studies?.[studyIndex(currentProject())]?.name);
const isAnySolved = (): boolean => currentProject().studies?.some(({ name }) => isSolved(name)) ?? false;

/** A tool's settings are in the form of the results. */
function turnOn(tool: Tool): void {
  const { selection, mode, tab } = useWorkspace.getState();
  if (selection[0] !== 'results' || mode !== 'results') select(['results', studyIndex(currentProject())]);
  useWorkspace.setState({ tab: tool === 'line' ? 'Line plot' : tab });
  setTool(tool, true);
}

const isRevolved = (): boolean => isShownRevolved(useStage.getState().shown, useDisplay.getState());

function toggleRevolved(): void {
  useDisplay.setState({ isRevolved: !isRevolved() });
  if (useDisplay.getState().isRevolved) for (const tool of ['deformed', 'line'] as const) setTool(tool, false);
}

function toolAction(tool: Tool): Action {
  const { label, icon, shortcut } = TOOLS[tool];
  return {
    menu: 'Results',
    group: 'tools',
    label,
    icon,
    shortcut,
    enabled: () => (isDrawn() ? toolsFor(useStage.getState().shown!).includes(tool) : isCharted() && tool === 'compare'),
    checked: () => isOn(tool),
    run: () => (isOn(tool) ? setTool(tool, false) : turnOn(tool)),
  };
}

function exportAction(group: string, label: string, run: Action['run'], canRun: () => boolean = isActiveSolved): Action {
  return {
    menu: 'Results',
    group,
    submenu: 'Export',
    label,
    icon: icons.Download,
    run,
    enabled: () => !useExporting.getState().job && canRun(),
  };
}

function reportAction(label: string, format: 'html' | 'pdf'): Action {
  return {
    ...exportAction('report', label, () => exporting.exportReport(format), isAnySolved),
    submenu: undefined,
    icon: icons.FileText,
  };
}

const TOOL_ACTIONS = Object.fromEntries(ALL_TOOLS.map((tool) => [TOOLS[tool].action, toolAction(tool)])) as Record<
  (typeof TOOLS)[Tool]['action'],
  Action
>;

export const EXPORT_ACTIONS = {
  exportPicture: exportAction('export', 'Picture (PNG)…', exporting.exportPicture, () => isDrawn() || isCharted()),
  exportFilm: exportAction(
    'export',
    'Film (Animated PNG)…',
    exporting.exportFilm,
    () => (isDrawn() || isCharted()) && exporting.hasFilm(),
  ),
  exportTable: exportAction('export', 'Table of Results (CSV)…', exporting.exportTable, isAnySolved),
  exportHistories: exportAction('export', 'Histories (CSV)…', exporting.exportHistories, exporting.hasHistories),
  exportSamples: exportAction('export', 'Samples (CSV)…', () => exporting.exportSweep('samples'), exporting.isSwept),
  exportStatistics: exportAction('export', 'Statistics (CSV)…', () => exporting.exportSweep('statistics'), exporting.isSwept),
  exportSpectra: exportAction('export', 'Spectra (CSV)…', exporting.exportSpectra, exporting.hasSpectra),
  exportFields: exportAction('export', 'Fields (CSV)…', exporting.exportFields),
  exportLine: exportAction(
    'export',
    'Line Plot (CSV)…',
    exporting.exportLine,
    () => isActiveSolved() && (isOn('line') || isLayered()),
  ),
  exportPattern: exportAction('export', 'Pattern (CSV)…', exporting.exportPattern, () =>
    Boolean(useStage.getState().shown?.picture.hasPattern),
  ),
  exportVtu: exportAction('vtk', 'Fields (VTU)…', () => exporting.exportDataset('vtu')),
  exportVtp: exportAction('vtk', 'Fields (VTP)…', () => exporting.exportDataset('vtp')),
  exportSlices: exportAction(
    'vtk',
    'Slices (VTP)…',
    exporting.exportSlices,
    () => useStage.getState().shown?.dimension === 3 && isOn('slice'),
  ),
  exportVti: exportAction('vtk', 'Fields on a Grid (VTI)…', exporting.exportGrid, () => isActiveSolved() && !isLayered()),
  exportFrames: exportAction('vtk', 'All Frames (PVD)…', exporting.exportFrames, exporting.hasFilm),
  exportPvd: exportAction('vtk', 'All Studies (PVD)…', exporting.exportSeries, isAnySolved),
  exportNetlist: exportAction('circuit', 'Capacitances (SPICE)…', exporting.exportNetlist, exporting.hasCapacitances),
  exportTouchstone: exportAction('circuit', 'S-Parameters (Touchstone)…', exporting.exportTouchstone, exporting.hasNetwork),
  exportForCluster: exportAction('cluster', 'Sweeps for a Slurm Cluster…', exporting.exportForCluster, exporting.hasSweep),
};

export const RESULT_ACTIONS = defineActions(
  {
    ...TOOL_ACTIONS,
    showRevolved: {
      menu: 'Results',
      group: 'tools',
      label: 'Revolved',
      icon: icons.Rotate3d,
      enabled: () => useStage.getState().shown?.picture.surface.isRevolved === true,
      checked: isRevolved,
      run: toggleRevolved,
    },
    drawLine: {
      menu: 'Results',
      group: 'more',
      label: 'Draw a New Line',
      icon: icons.PenLine,
      enabled: () => isActiveSolved() && !isLayered(),
      run: () => turnOn('line'),
    },
    stopDrawingLine: {
      menu: 'Results',
      group: 'more',
      label: 'Stop Drawing the Line',
      shortcut: 'Escape',
      enabled: () => isDrawn() && useDisplay.getState().placing !== undefined,
      run: () => useDisplay.setState({ placing: undefined }),
    },
    keepResult: {
      menu: 'Results',
      group: 'more',
      label: 'Keep for Comparison',
      icon: icons.Pin,
      enabled: isActiveSolved,
      run: keepResult,
    },
    ...EXPORT_ACTIONS,
    reportPdf: { ...reportAction('Report (PDF)…', 'pdf'), shortcut: 'CmdOrCtrl+P' },
    reportHtml: reportAction('Report (HTML)…', 'html'),
  },
  [useDisplay, useStage, useExporting],
);
