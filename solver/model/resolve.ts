/** From a project as written to a model in SI numbers and compiled fields. */
import type { Body, Material, Model, NamedBoundary } from './model.ts';
import { quoted } from './places.ts';
import type { Project, ProjectBody } from './project.ts';
import type { Path } from './refusal.ts';
import { resolveBoundary } from './resolve/boundaries.ts';
import { NEEDED_PROPERTY, resolveMaterial } from './resolve/materials.ts';
import { checkRelativeSizes } from './resolve/proportions.ts';
import { Reader } from './resolve/reader.ts';
import { isSheet, resolveShape } from './resolve/shapes.ts';
import { resolveStudy } from './resolve/studies.ts';

type Materials = ReadonlyMap<string, Material>;

function checkNames(reader: Reader, key: 'bodies' | 'studies'): void {
  const first = new Map<string, number>();
  for (const [index, { name }] of (reader.project[key] ?? []).entries()) {
    if (first.has(name)) reader.blame([key, index, 'name'], `${key}[${first.get(name)}] is also named ${quoted(name)}. Rename one of them.`);
    else first.set(name, index);
  }
}

function resolveMaterials(reader: Reader): Materials {
  const { materials = {}, bodies = [], studies = [], background } = reader.project;
  const used = new Set([background, ...bodies.map(({ material }) => material)]);
  const needs = new Map(studies.toReversed().map(({ type, name }) => [NEEDED_PROPERTY[type], name]));
  return new Map(Object.keys(materials).map((name) => [name, resolveMaterial(reader, name, used.has(name) ? needs : new Map())]));
}

function materialAt(reader: Reader, path: Path, name: string | undefined, materials: Materials): Material | undefined {
  if (name !== undefined && !materials.has(name)) reader.attempt(() => reader.reference(path, 'material', [...materials.keys()]));
  return name === undefined ? undefined : materials.get(name);
}

function resolveBody(reader: Reader, written: ProjectBody, index: number, materials: Materials): Body {
  const path = ['bodies', index];
  const material = materialAt(reader, [...path, 'material'], written.material, materials);
  const shape = resolveShape(reader, [...path, 'shape'], written.shape, reader.project.dimension);
  if (material && isSheet(shape)) {
    const cause = `A ${'of' in shape ? 'sheet' : shape.type} has no thickness, so it cannot have a material.`;
    reader.refuse([...path, 'material'], `${cause} Remove the material, and put a condition on the body.`);
  }
  return { name: written.name, origin: reader.origin(path), shape, material };
}

function resolveBodies(reader: Reader, materials: Materials): Omit<Model, 'boundaries' | 'studies'> {
  const { dimension, bodies: written, background } = reader.project;
  checkNames(reader, 'bodies');
  const bodies = reader.each(written, (body, index) => resolveBody(reader, body, index, materials));
  reader.attempt(() => checkRelativeSizes(bodies, dimension));
  return { dimension, bodies, background: materialAt(reader, ['background'], background, materials) };
}

function namedBoundaries(reader: Reader): NamedBoundary[] {
  return reader.each(Object.entries(reader.project.boundaries ?? {}), ([name, written]) => resolveBoundary(reader, name, written));
}

function checkSubstance(reader: Reader): void {
  const { bodies = [], studies = [], background } = reader.project;
  if (background === undefined && bodies.length === 0) reader.blame(['bodies'], 'The model has no bodies. Add one.');
  else if (background === undefined && bodies.every(({ material }) => material === undefined)) {
    const cause = 'No body has a material, and a body without one is a hole.';
    reader.blame(['bodies', 0, 'material'], `${cause} Give it a material, or name a "background" for the space around it.`);
  }
  const clash = bodies.findIndex(({ name, material }) => name === 'background' && material !== undefined);
  if (clash >= 0 && background !== undefined && studies.some(({ bodyResults }) => bodyResults)) {
    reader.blame(['bodies', clash, 'name'], 'The results of the background are reported under this name. Rename the body.');
  }
}

/** `overrides` replaces the formulas of parameters. Refuses with every fault that it can find in one pass. */
export function resolveModel(project: Project, overrides?: ReadonlyMap<string, string>): Model {
  const reader = new Reader(project, overrides);
  const geometry = resolveBodies(reader, resolveMaterials(reader));
  const boundaries = namedBoundaries(reader);
  checkNames(reader, 'studies');
  const studies = reader.each(project.studies, (study, index) => resolveStudy(reader, study, index));
  checkSubstance(reader);
  reader.refuseIfFaulty();
  return { ...geometry, boundaries, studies };
}

/** The bodies alone, to draw a half-finished project. Materials have no properties, and an unused parameter may be at fault. */
export function resolveGeometry(project: Project): Model {
  const reader = new Reader(project);
  const parameterFaults = reader.faults.splice(0);
  const bare = (name: string): [string, Material] => [name, { name, origin: reader.origin(['materials', name]), properties: {} }];
  const geometry = resolveBodies(reader, new Map(Object.keys(project.materials ?? {}).map(bare)));
  if (geometry.bodies.length < (project.bodies ?? []).length) reader.faults.push(...parameterFaults);
  reader.refuseIfFaulty();
  return { ...geometry, boundaries: [], studies: [] };
}

/** As `resolveGeometry`, with those boundaries that have no fault. */
export function resolveBoundaries(project: Project): Model {
  return { ...resolveGeometry(project), boundaries: namedBoundaries(new Reader(project)) };
}
