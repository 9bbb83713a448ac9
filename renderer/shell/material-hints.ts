/** The next step towards a model whose materials will do for its study. */
import { valueAt } from '../../solver/model/places.ts';
import type { Project, ProjectStudy } from '../../solver/model/project.ts';
import type { Path } from '../../solver/model/refusal.ts';
import { materialsNamedBy } from '../../solver/model/resolve/bodies.ts';
import { hasCell } from '../../solver/model/resolve/cells.ts';
import { isWall } from '../../solver/model/walls.ts';
import { assignMaterial, isBlank, takeMaterial } from '../document/commands.ts';
import { propertyInWords } from '../document/fault-words.ts';
import { LIBRARY } from '../document/material-library.ts';
import { lackedBy } from '../document/studies.ts';
import { isOfOneMaterial } from '../dynamics/defaults.ts';

export interface MaterialHint {
  readonly text: string;
  /** The item whose form takes the step. */
  readonly path?: Path;
  readonly offer?: { readonly label: string; run(): void };
}

function bareBodyHint(project: Project, study: ProjectStudy | undefined, index: number): MaterialHint {
  const [name, path] = [`"${project.bodies![index].name}"`, ['bodies', index]];
  if (isWall(project)) return { text: `Give ${name} a material, or type its value.` };
  if (index > 0 && isOfOneMaterial(project))
    return { text: `This study has one material. Give ${name} the same, or none to make it a hole.`, path };
  if (study?.type === 'electrostatics') return { text: `Give ${name} a dielectric, or no material if it is a conductor.`, path };
  const mayBeHole = index > 0 || project.background !== undefined;
  return {
    text: `Give ${name} a material${mayBeHole ? `, or none to make it a ${hasCell(project) ? 'pore' : 'hole'}` : ''}.`,
    path,
  };
}

/** A conductor is a hole in what insulates it, whose faces have a potential. */
export function conductorHint(project: Project, study: ProjectStudy | undefined): MaterialHint | undefined {
  const { bodies = [], materials, background } = project;
  if (study?.type !== 'electrostatics' || isWall(project) || bodies.length === 0) return undefined;
  if (background === undefined && bodies.every(({ material }) => material === undefined)) {
    const air = LIBRARY.find(({ name }) => name === 'Air')!;
    const offer = { label: 'Fill the space with air', run: (): void => takeMaterial(air, ['background']) };
    return { text: 'Conductors need a background round them.', path: [], offer };
  }
  const metal = bodies.findIndex(({ material = '' }) => {
    const values = valueAt(materials, [material]);
    return lackedBy(values, study.type) && !lackedBy(values, 'electric-current');
  });
  if (metal < 0 || project.studies!.some(({ type }) => type !== study.type)) return undefined;
  return {
    text: `"${bodies[metal].name}" conducts, so it holds no field. It needs no material, only a potential on its surface.`,
    offer: { label: 'Make it a conductor', run: () => assignMaterial(['bodies', metal, 'material'], undefined) },
  };
}

export function materialHint(project: Project, study: ProjectStudy | undefined): MaterialHint | undefined {
  const { bodies = [], materials, background } = project;
  const bare = bodies.findIndex(({ material }) => isBlank(project, material));
  if (bare >= 0) return bareBodyHint(project, study, bare);
  const used = [background, ...bodies.flatMap(materialsNamedBy)];
  const unset = used.find((name) => isBlank(project, name));
  if (unset) {
    const path = unset === background ? [] : ['bodies', bodies.findIndex((body) => materialsNamedBy(body).includes(unset))];
    return { text: `Choose a material for "${unset}", or type its values.`, path };
  }
  // Any other missing property is a fault already. A stiffness is read only by the solver.
  const soft = used.find(
    (name) => name && valueAt(materials, [name]) && lackedBy(materials![name], study?.type) === 'youngsModulus',
  );
  const constants = ['youngsModulus', 'poissonsRatio'].map(propertyInWords).join(' and ');
  return soft ? { text: `"${soft}" has no stiffness. Type its ${constants}.`, path: ['materials', soft] } : undefined;
}
