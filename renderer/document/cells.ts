/** What a project needs to become one of a repeating cell, and what the parts of a cell start as. */
import { MEASURES } from '../../solver/model/measures.ts';
import type { Preview } from '../../solver/model/messages.ts';
import { previewValue } from '../../solver/model/preview.ts';
import type { Project, ProjectShape, ProjectStudy, Value } from '../../solver/model/project.ts';
import { hasCell } from '../../solver/model/resolve/cells.ts';
import { isScatteringType } from '../../solver/model/scattering.ts';
import { isTimeType } from '../../solver/model/transient.ts';
import { isWall } from '../../solver/model/walls.ts';
import { NEW_STUDIES } from '../dynamics/defaults.ts';
import { hasImport } from '../editor/shapes/transforms.ts';
import { WAVE_TOLERANCE, WAVES } from '../waves/defaults.ts';
import { lengthText } from './defaults.ts';
import { keysAt, namesAt, uniqueName, withValue } from './json.ts';
import { isBare, isEffective } from './studies.ts';

const DEFAULT_SIDE = 1e-3;
/** A cell's side over that of the round bodies in it. */
const ROOM = 1.5;

export const FIRST_STUDY = { name: 'heat', type: 'steady-heat' } as const;

const STUDY_NAMES: Readonly<Record<string, string>> = {
  'steady-heat': 'heat',
  'electric-current': 'current',
  elasticity: 'stress',
  'potential-integral': 'integral',
  'radiative-transfer': 'light',
  'layered-waves': 'echoes',
  elastodynamics: 'pulse',
};
const PLANES: Readonly<Record<string, string>> = { 'effective-stiffness': 'generalized-strain', elasticity: 'stress' };
const IN_A_CELL: Readonly<Record<string, string>> = {
  electrostatics: 'effective-permittivity',
  'electric-current': 'effective-electrical-conductivity',
  elasticity: 'effective-stiffness',
};

export function newStudy(type: string, taken: readonly string[], dimension: Project['dimension']): ProjectStudy {
  const waves = isScatteringType(type) ? WAVES[type] : undefined;
  return {
    name: uniqueName(STUDY_NAMES[type] ?? waves?.name ?? type.replace('effective-', '').replace('-', ' '), taken),
    type,
    ...(dimension === 2 && type in PLANES && { plane: PLANES[type] }),
    ...(isTimeType(type) && { times: ['10 s', '1 min'] }),
    ...NEW_STUDIES[type],
    ...(type === 'transient-heat' && { initialTemperature: '20 degC' }),
    ...(waves && { frequency: waves.frequency, ...(dimension === 3 && { tolerance: WAVE_TOLERANCE }) }),
    ...(type === 'potential-integral' && { kernel: { type: 'magnetic' } }),
  } as ProjectStudy;
}

/** As large as what is drawn, along an axis on which that ends in a flat face. Round bodies get room, or their copies would touch. */
export function cellAround(drawn: Pick<Preview, 'box' | 'faces'> | undefined, dimension: 2 | 3): { size: Value[] } {
  const sideAlong = (axis: number): Value => {
    const [min, max] = [drawn?.box.min[axis] ?? 0, drawn?.box.max[axis] ?? 0];
    if (!(max > min)) return lengthText(DEFAULT_SIDE, 6);
    const slack = 1e-6 * (max - min);
    const isFlat = drawn!.faces.some(({ box }) => box.max[axis] < min + slack || box.min[axis] > max - slack);
    return isFlat ? lengthText(max - min, 6) : lengthText(ROOM * (max - min), 3);
  };
  return { size: Array.from({ length: dimension }, (_, axis) => sideAlong(axis)) };
}

/** Takes back what `asCellProject` did, once no study is of the cell, unless the bodies need one. */
export function withoutCell(project: Project): Project {
  const freed = withValue(project, ['cell'], undefined);
  if (hasCell(freed) || project.studies?.some(({ type }) => isEffective(type))) return project;
  const { background = '' } = project;
  const isUnchosen =
    keysAt(project, ['materials', background]).length === 0 && !project.bodies?.some(({ material }) => material === background);
  return isUnchosen ? withValue(withValue(freed, ['background'], undefined), ['materials', background], undefined) : freed;
}

/**
 * Adds a cell unless the bodies imply one, and a blank material to fill it unless an image does. A study that has not been set
 * up yet becomes the effective study of the same property.
 */
export function asCellProject(project: Project, drawn: Preview | undefined): Project {
  let next = hasCell(project) ? project : { ...project, cell: cellAround(drawn, project.dimension) };
  if (next.background === undefined && !next.bodies?.some(({ image }) => image)) {
    const background = uniqueName('matrix', namesAt(next, ['materials']));
    next = { ...withValue(next, ['materials', background], {}), background };
  }
  for (const [index, study] of (project.studies ?? []).entries()) {
    if (!isBare(study)) continue;
    const type = IN_A_CELL[study.type] ?? 'effective-conductivity';
    next = withValue(next, ['studies', index], newStudy(type, namesAt(next, ['studies']), next.dimension));
  }
  return next;
}

/** Where there is room for it, with a gap that a grid resolves in a cell of this `side`. */
export function randomPacking(fraction: Value = 0.3, side?: number): ProjectShape {
  const isLoose = typeof fraction === 'number' && fraction <= 0.4;
  return { type: 'packing', count: 12, fraction, seed: 1, ...(side && isLoose && { minGap: lengthText(side / 50, 1) }) };
}

export const shortestSideOf = (preview: Preview | undefined): number | undefined =>
  preview?.cell && Math.min(...preview.cell.map((vector) => Math.hypot(...vector)));

/** A lattice of particles in a matrix, whose materials are still to be chosen. */
export function newComposite(dimension: 2 | 3): Project {
  const lattice = dimension === 2 ? 'hexagonal' : 'simple-cubic';
  return {
    version: 1,
    dimension,
    materials: { matrix: {}, filler: {} },
    background: 'matrix',
    bodies: [{ name: 'particles', material: 'filler', shape: { type: 'packing', lattice, spacing: '0.1 mm', fraction: 0.3 } }],
    studies: [newStudy('effective-conductivity', [], dimension)],
  };
}

/** The crop that keeps all of the image, which is the first body and whose box the preview has. */
export function wholeImage(project: Project, preview: Preview | undefined): { min: number[]; max: number[] } {
  const sides = [project.bodies![0].image?.voxelSize ?? []].flat();
  const max = Array.from({ length: project.dimension }, (_, axis) => {
    const side = previewValue(project, sides[axis] ?? sides[0] ?? 0, { dimension: MEASURES.length }).value;
    return preview && side
      ? Math.round(preview.faces.reduce((end, { box, bodies }) => (bodies[0] === 0 ? Math.max(end, box.max[axis]) : end), 0) / side)
      : 1;
  });
  return { min: max.map(() => 0), max };
}

/** A cell is solved on a grid, so the mesh editor serves it only to mend imports. */
export const hasMesh = (project: Project): boolean =>
  !isWall(project) &&
  (!hasCell(project) || project.mesh !== undefined || (project.bodies ?? []).some(({ shape }) => shape && hasImport(shape)));
