/** The project as the nodes of the model tree. */
import * as icons from 'lucide-react';
import { formsFor, type FormVariant } from '../../solver/model/forms.ts';
import { valueAt } from '../../solver/model/places.ts';
import type { Project, ProjectStudy } from '../../solver/model/project.ts';
import type { Path } from '../../solver/model/refusal.ts';
import { hasCell } from '../../solver/model/resolve/cells.ts';
import { isScatteringType } from '../../solver/model/scattering.ts';
import { type StudyList, variantsOfStudy } from '../../solver/model/study-forms.ts';
import { isWall } from '../../solver/model/walls.ts';
import { hasMesh } from '../document/cells.ts';
import * as commands from '../document/commands.ts';
import { chooseImport } from '../document/importing.ts';
import { namesAt } from '../document/json.ts';
import { boundariesOf } from '../document/picking.ts';
import { isStale } from '../document/results.ts';
import type { Document } from '../document/store.ts';
import { conditionsOf, isEffective, isOnlyOfWaves, needsMaterials, portsOf, sourcesOf } from '../document/studies.ts';
import { pulseWords } from '../dynamics/pulses.ts';
import { EVENT_KINDS, kindsFor } from '../time/events.ts';
import { valueWords } from '../time/times.ts';
import { conditionColors, materialColor } from '../view/colors.ts';
import { addLayer } from '../wall/commands.ts';
import { stackOf } from '../wall/stack.ts';
import { WAVES } from '../waves/defaults.ts';
import type { MenuItem } from './controls.tsx';
import { showDialog } from './dialogs/store.ts';

export interface TreeNode {
  readonly path: Path;
  readonly label: string;
  readonly detail?: string;
  /** An icon, or the colour that it has on the model. */
  readonly mark?: icons.LucideIcon | string;
  readonly stale?: boolean;
  /** Present on headings, which cannot be selected. */
  readonly add?: { readonly noun: string; readonly items: readonly MenuItem[] };
  readonly children?: readonly TreeNode[];
}

const STUDY_MARKS: Record<ProjectStudy['type'], icons.LucideIcon> = {
  'steady-heat': icons.Thermometer,
  'transient-heat': icons.Timer,
  melting: icons.Snowflake,
  'layered-waves': icons.Activity,
  elastodynamics: icons.Radio,
  flow: icons.Wind,
  electrostatics: icons.Zap,
  'electric-current': icons.Cable,
  elasticity: icons.Weight,
  'potential-integral': icons.Magnet,
  'radiative-transfer': icons.Lightbulb,
  'acoustic-scattering': icons.Volume2,
  'elastic-scattering': icons.AudioWaveform,
  'electromagnetic-scattering': icons.Radar,
  'effective-conductivity': icons.Thermometer,
  'effective-permittivity': icons.Zap,
  'effective-stiffness': icons.Weight,
  'effective-electrical-conductivity': icons.Cable,
  'effective-diffusivity': icons.Droplets,
};

const labelIn = (variants: readonly FormVariant[], type: string): string =>
  variants.find((variant) => variant.type === type)?.label ?? type;

function itemsFor(variants: readonly FormVariant[], add: (variant: FormVariant) => void): MenuItem[] {
  return variants.map((variant) => ({ label: variant.label, help: variant.help, run: () => add(variant) }));
}

export function shapeItems(dimension: 2 | 3): MenuItem[] {
  const shapes = formsFor(dimension).shapes.filter(({ type }) => type !== 'import');
  const channel = { label: 'Channel', help: 'A thin round hole along a line, as for cooling water.', run: commands.addChannel };
  const items = itemsFor(shapes, ({ type }) => commands.addBody(type));
  return [
    { label: 'Import a file…', run: chooseImport },
    ...items.flatMap((item, index) => (shapes[index].type === 'fiber' ? [item, channel] : item)),
  ];
}

function heading(path: Path, label: string, noun: string, add: readonly MenuItem[] | (() => void), children: TreeNode[]): TreeNode {
  return { path, label, children, add: { noun, items: typeof add === 'function' ? [{ label: noun, run: add }] : add } };
}

function studyNode(project: Project, study: ProjectStudy, index: number): TreeNode {
  const forms = formsFor(project.dimension);
  const path = ['studies', index];
  const colors = conditionColors(study);
  const conditions = conditionsOf(study).map((condition, position) => ({
    path: [...path, 'conditions', position],
    label: labelIn([...variantsOfStudy(project, study, 'conditions'), ...forms.conditions[study.type]], condition.type),
    detail: boundariesOf(condition).join(', '),
    mark: colors[position],
  }));
  const sources = sourcesOf(study).map((source, position) => ({
    path: [...path, 'sources', position],
    label: labelIn(variantsOfStudy(project, study, 'sources'), source.type),
    detail: [valueAt(source, ['value']) ?? valueAt(source, ['power']) ?? valueAt(source, ['direction']) ?? []]
      .flat()
      .filter((value, _, all) => value !== 0 || !all.some(pulseWords))
      .map((value) => pulseWords(value) ?? valueWords(value))
      .join(', '),
    mark: valueAt(source, ['shape']) ? icons.Flame : source.type === 'plane-wave' ? icons.ChevronsRight : icons.Sparkle,
  }));
  const ports = portsOf(study).map(({ type }, position) => ({
    path: [...path, 'ports', position],
    label: `Port ${position + 1}`,
    detail: type,
    mark: icons.Plug,
  }));
  const probes = Object.keys(study.probes ?? {}).map((name) => ({
    path: [...path, 'probes', name],
    label: name,
    mark: icons.Crosshair,
  }));
  const events = namesAt(project, [...path, 'events']).map((name) => ({
    path: [...path, 'events', name],
    label: name,
    mark: icons.Flag,
  }));
  const eventAdders = kindsFor(study.type).map((kind) => ({
    label: EVENT_KINDS[kind].label,
    run: (): void => commands.addEvent(index, kind),
  }));
  const adders = (list: StudyList): MenuItem[] =>
    itemsFor(variantsOfStudy(project, study, list), (variant) => commands.addStudyItem(index, list, variant));
  return {
    path,
    label: study.name,
    detail: labelIn(forms.studies, study.type),
    mark: STUDY_MARKS[study.type],
    children: [
      heading([...path, 'conditions'], 'Conditions', 'condition', adders('conditions'), conditions),
      heading([...path, 'sources'], 'Sources', 'source', adders('sources'), sources),
      heading([...path, 'ports'], 'Ports', 'port', adders('ports'), ports),
      heading([...path, 'probes'], 'Probes', 'probe', () => commands.addProbe(index), probes),
      heading([...path, 'events'], 'Events', 'event', eventAdders, events),
    ].filter(({ add, children }) => children!.length > 0 || (add!.items.length > 0 && study.type !== 'effective-diffusivity')),
  };
}

export function treeOf({ sources, solved }: Pick<Document, 'sources' | 'solved'>): TreeNode[] {
  const { project } = sources;
  const studies = project.studies ?? [];
  const parameters = Object.entries(project.parameters ?? {}).map(([name, value]) => ({
    path: ['parameters', name],
    label: name,
    detail: String(value),
    mark: icons.Variable,
  }));
  const materials = Object.keys(project.materials ?? {}).map((name) => ({
    path: ['materials', name],
    label: name,
    mark: materialColor(project, name),
  }));
  const waves = studies.map(({ type }) => type).find(isScatteringType);
  const { hole, sheet } = waves && isOnlyOfWaves(project) ? WAVES[waves] : { hole: 'hole', sheet: 'sheet' };
  const bodies = (project.bodies ?? []).map(({ name, material, shape, image }, index) => ({
    path: ['bodies', index],
    label: name,
    detail: commands.isBlank(project, material)
      ? needsMaterials(project)
        ? 'no material yet'
        : undefined
      : (material ?? (image ? 'image' : shape && commands.isThin(shape) ? sheet : shape?.type === 'fiber' ? 'channel' : hole)),
    mark: image
      ? icons.Images
      : shape?.type === 'packing'
        ? icons.Grip
        : shape?.type === 'fiber'
          ? icons.Spline
          : material === undefined
            ? icons.CircleDashed
            : project.dimension === 3
              ? icons.Box
              : icons.Square,
  }));
  const boundaries = Object.keys(project.boundaries ?? {}).map((name) => ({
    path: ['boundaries', name],
    label: name,
    mark: icons.Tag,
  }));
  const results = studies.flatMap(({ name }, index) => {
    const entry = solved.get(name);
    if (!entry) return [];
    const converged = entry.result.status === 'converged';
    const mark = converged ? icons.CircleCheck : icons.TriangleAlert;
    return [
      {
        path: ['results', index],
        label: name,
        mark,
        detail: converged ? 'converged' : 'tolerance not met',
        stale: isStale(sources, name, entry),
      },
    ];
  });
  const library = [
    { label: 'From the library…', run: (): void => showDialog({ name: 'library' }) },
    { label: 'New material', run: commands.addMaterial },
  ];
  const repeats = hasCell(project);
  const offered = formsFor(project.dimension, project.symmetry).studies.filter(({ type }) => !repeats || isEffective(type));
  const studyTypes = itemsFor(offered, ({ type }) => commands.addStudy(type)).map((item, index) => ({
    ...item,
    group: isEffective(offered[index].type) ? 'cell' : undefined,
  }));
  return [
    { path: [], label: 'Model', detail: `${project.dimension}D${repeats ? ' cell' : ''}`, mark: icons.Axis3d },
    heading(['parameters'], 'Parameters', 'parameter', commands.addParameter, parameters),
    heading(['materials'], 'Materials', 'material', library, materials),
    isWall(project)
      ? heading(['bodies'], 'Geometry', 'layer', stackOf(project) ? addLayer : (): void => commands.addBody('interval'), bodies)
      : heading(['bodies'], 'Geometry', 'body', shapeItems(project.dimension), bodies),
    heading(['boundaries'], 'Boundaries', 'boundary', commands.addBoundary, boundaries),
    ...(hasMesh(project) ? [{ path: ['mesh'], label: 'Mesh', mark: icons.Grid3x3 }] : []),
    heading(
      ['studies'],
      'Studies',
      'study',
      studyTypes,
      studies.map((study, index) => studyNode(project, study, index)),
    ),
    heading(['results'], 'Results', 'result', [], results),
  ];
}
