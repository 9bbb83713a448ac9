/** The three kinds of packing: the choice between them, and the fields of each. */
import type { ReactElement } from 'react';
import type { FormField } from '../../../solver/model/forms.ts';
import { valueAt } from '../../../solver/model/places.ts';
import type { Project, ProjectShape } from '../../../solver/model/project.ts';
import type { Path } from '../../../solver/model/refusal.ts';
import { LATTICES, PACKING_KINDS, packingKeys } from '../../../solver/model/schema/packings.ts';
import { call } from '../../document/bridge.ts';
import { randomPacking, shortestSideOf } from '../../document/cells.ts';
import { lengthText } from '../../document/defaults.ts';
import { useGeometry } from '../../document/geometry.ts';
import { nameInProject } from '../../document/importing.ts';
import { withValue } from '../../document/json.ts';
import { currentProject, edit, useProject } from '../../document/store.ts';
import { answerOf } from '../../document/workspace.ts';
import { Segmented } from '../controls.tsx';

type Packing = Extract<ProjectShape, { type: 'packing' }>;
type Kind = keyof typeof PACKING_KINDS;

const LABELS = { regular: 'Regular', random: 'Random', listed: 'Listed' } as const;
const KINDS = Object.keys(LABELS) as Kind[];

const kindOf = (shape: Packing): Kind | undefined => KINDS.find((kind) => shape[PACKING_KINDS[kind][0]] !== undefined);

/** Those of its kind, and any other that it holds, so that a refused key can be cleared. */
export function packingFields(all: readonly FormField[], shape: Packing, dimension: 2 | 3): FormField[] {
  const kind = kindOf(shape);
  const own: readonly string[] = kind ? PACKING_KINDS[kind] : [];
  const isRound = (shape.particle ?? 'sphere') === 'sphere';
  const applies = (key: string): boolean =>
    key in packingKeys
      ? own.includes(key) && !(isRound && (key === 'aspectRatio' || key === 'orientationTensor'))
      : key !== 'rotate' || kind === 'listed';
  const options: Record<string, readonly string[] | undefined> = {
    lattice: LATTICES[dimension],
    particle: dimension === 2 ? ['sphere', 'spheroid'] : undefined,
  };
  return all
    .filter(({ key }) => applies(key) || key in shape)
    .map((field) => ({ ...field, required: field.key === own[0], options: options[field.key] ?? field.options }));
}

export const USUAL_IN_PACKINGS = Object.keys(packingKeys);

/** The cell that a lattice implied is written down, since other packings imply none. */
function withPresentCell(project: Project): Project {
  const { cell: vectors, dimension } = useGeometry.getState().preview ?? {};
  if (project.cell || project.bodies![0].image) return project;
  const side = lengthText(vectors ? Math.hypot(...vectors[0]) : 1e-3, 6);
  return { ...project, cell: { size: Array(dimension ?? project.dimension).fill(side) } };
}

async function changeKind(path: Path, kind: Kind): Promise<void> {
  const chosen = kind === 'listed' ? answerOf(await call('chooseTable')) : undefined;
  const project = currentProject();
  const shape = valueAt(project, path) as ProjectShape | undefined;
  if (shape?.type !== 'packing') return;
  const { fraction = 0.3 } = shape;
  if (kind === 'random')
    edit(
      'Change packing',
      withValue(withPresentCell(project), path, randomPacking(fraction, shortestSideOf(useGeometry.getState().preview))),
    );
  else if (kind === 'regular') {
    const spacing = project.cell?.size?.[0] ?? '0.1 mm';
    // A cell that served this packing alone would hold the lattice to one spacing.
    const freed = project.bodies!.length === 1 ? withValue(project, ['cell'], undefined) : project;
    edit('Change packing', withValue(freed, path, { type: 'packing', lattice: LATTICES[project.dimension][0], spacing, fraction }));
  } else if (chosen) {
    const file = nameInProject(chosen);
    edit('Change packing', withValue(withPresentCell(project), path, { type: 'packing', file }), { file: [file, chosen.file] });
  }
}

export function PackingKind({ path }: { path: Path }): ReactElement {
  const kind = kindOf(valueAt(useProject(), path) as Packing);
  const change = (label: string): void => {
    const next = KINDS.find((each) => LABELS[each] === label)!;
    if (next !== kind || next === 'listed') void changeKind(path, next);
  };
  return (
    <Segmented<string> label="Kind of packing" options={Object.values(LABELS)} value={kind ? LABELS[kind] : ''} onChange={change} />
  );
}
