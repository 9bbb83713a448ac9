/** A study of bodies in a background, as the grids need it, and what the method cannot take. */
import { tessellate } from '../../../../geometry/display/tessellate.ts';
import type { Model, Shape } from '../../../../model/model.ts';
import { quoted } from '../../../../model/places.ts';
import { refuse } from '../../../../model/refusal.ts';
import type { Run } from '../../../../model/results.ts';
import { bestOf, entryOf } from '../../../../numerics/arrays.ts';
import { refuseOption } from '../../../common/options.ts';
import { IN_A_HOLE } from '../../../common/warnings.ts';
import type { MeshedModel } from '../../../method.ts';
import { thicknessesOf } from '../../skin.ts';
import type { Form } from '../engine/contrasts.ts';
import { hostObjection, mediaOf, type InclusionStudy, type Media } from '../../media.ts';
import { partsOf, type Part } from '../../parts.ts';
import { sceneOf, type Scene } from './scene.ts';
import { sitesOf, type Sites } from './sites.ts';

export interface Settings {
  readonly spacing: number | undefined;
  readonly form: Form;
  /** The paper's plain Gaussians, with no treatment of surfaces. */
  readonly isPlain: boolean;
}

/** What is known without the solids, which is enough for a forecast. */
export interface Outline {
  readonly meshed: MeshedModel;
  readonly study: InclusionStudy;
  readonly settings: Settings;
  readonly parts: readonly Part[];
  readonly media: Media;
  /** The body with the least volume for its area, and the radius of a ball with that ratio. */
  readonly thinnest: { readonly name: string; readonly thickness: number };
}

export interface Problem extends Outline, Sites {
  readonly scene: Scene;
}

const isThin = (shape: Shape): boolean =>
  ['polyline', 'sheet', 'disc'].includes(shape.type) || (shape.type === 'spline' && shape.open);

export function objection({ dimension, background, bodies }: Model, study: InclusionStudy): string | undefined {
  const other = 'Use boundary-elements, with each material uniform.';
  if (!background)
    return 'It takes bodies in a "background" that reaches to infinity. Name one; a box with conditions on its faces takes phantom-elements.';
  if (study.type === 'elasticity' && dimension !== 3) return `It finds stress in 3D only. Draw a long body in 3D. Or: ${other}`;
  const ofHost = hostObjection(background, study, dimension);
  if (ofHost) return ofHost;
  const thin = bodies.find(({ shape }) => isThin(shape));
  if (thin) return `A grid cannot hold ${quoted(thin.name)}, which has no thickness. Give it one. Or: ${other}`;
  const held = study.conditions.find(({ type }) => type !== 'insulated' && type !== 'free');
  if (held) return `It takes no conditions on surfaces, and ${held.origin.place} is one. Remove it. Or: ${other}`;
  if (study.type === 'elasticity') return undefined;
  if (study.terminals.length > 0) return `It takes no terminals. ${other}`;
  const spread = study.sources.find(({ type }) => type === 'volume');
  return spread && `It takes only point sources in the background, and ${spread.origin.place} is spread over a body. ${other}`;
}

function settingsOf(study: InclusionStudy, read: (key: string) => number): Settings {
  const { gridSpacing, form = 'strain', edgeGaussians = true } = study.options;
  if (form !== 'strain' && form !== 'stress') refuseOption(study, 'form', 'This must be "strain" or "stress".');
  if (typeof edgeGaussians !== 'boolean') refuseOption(study, 'edgeGaussians', 'This must be true or false.');
  return { spacing: gridSpacing === undefined ? undefined : read('gridSpacing'), form, isPlain: !edgeGaussians };
}

const thicknesses = new WeakMap<object, ReturnType<typeof thicknessesOf>>();

export function outlineOf(meshed: MeshedModel, study: InclusionStudy): Outline {
  const [{ model, mesh }, parts] = [meshed, partsOf(meshed)];
  const sheet = mesh.faces.find((face) => face.sheet);
  if (sheet)
    refuse(
      model.bodies[sheet.bodies.at(-1)!].origin,
      'A grid cannot hold a body with no thickness. Give it one, or use boundary-elements.',
    );
  const settings = settingsOf(study, (key) => {
    const value = study.options[key];
    return typeof value === 'number' && value > 0 && value < Infinity
      ? value
      : refuseOption(study, key, 'This must be a positive length in metres.');
  });
  const all = [
    ...entryOf(thicknesses, mesh, () => thicknessesOf(mesh, tessellate(mesh))).filter(({ body }) => body !== 'background'),
    ...parts.filter(({ inset }) => inset > 0).map(({ body, inset }) => ({ body, thickness: (model.dimension * inset) / 2 })),
  ];
  if (all.length === 0) refuse({ path: ['bodies'], place: 'bodies' }, 'No body takes up any room. Add one that does.');
  const { body, thickness } = bestOf(all, (each) => -each.thickness);
  const thinnest = { name: model.bodies[body as number].name, thickness };
  return { meshed, study, settings, parts, media: mediaOf(parts, study, model.dimension), thinnest };
}

export async function pose(outline: Outline, run: Run): Promise<Problem> {
  const { meshed, study, parts, media } = outline;
  const scene = await sceneOf(meshed, parts, media.isGraded, run);
  const onSurface = 10 * scene.slack + scene.deviation;
  const sources = study.type === 'elasticity' ? [] : study.sources.flatMap((source) => (source.type === 'point' ? [source] : []));
  for (const { at, origin } of study.probes) {
    if (!parts[scene.labelAt(at)].material && !scene.nearest(at, onSurface)) refuse(origin, IN_A_HOLE);
    if (sources.some((source) => source.at.every((part, axis) => Math.abs(part - at[axis]) <= scene.slack)))
      refuse(origin, 'This point lies on a point source, where the field is infinite. Move it.');
  }
  for (const { at, origin } of sources) {
    if (scene.labelAt(at) > 0 || scene.nearest(at, onSurface))
      refuse(
        origin,
        'With gaussian-volume a point source must lie in the background. Move it, or use boundary-elements with each material uniform.',
      );
  }
  return { ...outline, scene, ...sitesOf(meshed, parts, scene, media) };
}
