/** A study of a 1D model, posed: (A k u')' = -A f on each layer, with A the area at x. */
import { VOID, type BoundaryMesh } from '../../geometry/boundary-mesh.ts';
import { formatNumber } from '../../model/format.ts';
import { slopeAt } from '../../model/formula/slopes.ts';
import type { ConductionStudy, Field, Material } from '../../model/model.ts';
import { refuse, type Origin } from '../../model/refusal.ts';
import type { Symmetry } from '../../model/walls.ts';
import { entryOf, largestOf, leastOf, sumOf } from '../../numerics/arrays.ts';
import { checkSourceBody } from '../common/boundary/posed.ts';
import { VOCABULARIES, type Vocabulary } from '../common/conduction-words.ts';
import type { MeshedModel } from '../method.ts';
import { lawsOf, type Laws } from './laws.ts';

/** What is solved of one region. An unbounded one is cut off beyond everything else, where its field has a closed form. */
export interface Layer {
  readonly region: number;
  readonly from: number;
  readonly to: number;
  /** The faces at its two ends; undefined where it runs on to infinity. */
  readonly faces: readonly [number | undefined, number | undefined];
  readonly property: Field;
  readonly sources: readonly Field[];
  /** k and its derivative, with the graded joints. */
  coefficientAt(x: number): readonly [number, number];
}

export interface Wall extends Laws {
  readonly meshed: MeshedModel;
  readonly study: ConductionStudy;
  readonly words: Vocabulary;
  readonly symmetry: Symmetry;
  readonly layers: readonly Layer[];
  /** The point sources by their x, which is exactly that of a face where they lie on one. */
  readonly points: ReadonlyMap<number, number>;
  readonly gradient: number;
  /** From the first face to the last. */
  readonly size: number;
}

/** A probe or a source this far outside the material, as a share of the wall's size, counts as on its end. */
export const SLACK = 1e-6;

/** A source at the centre enters through a bore of this share of its layer's radius. */
const BORE = 1e-14;

/** This many widths from a joint, its step is complete to 1e-86. */
const JOINT_REACH = 100;

function propertyOf(material: Material, { property }: Vocabulary): Field {
  const given = material.properties[property]!;
  return 'constant' in given ? given : given[0][0];
}

interface Span {
  readonly from: number;
  readonly to: number;
}

function placed(x: number, spans: readonly Span[], mesh: BoundaryMesh, size: number, origin: Origin): number {
  const away = ([end]: readonly number[]): number => Math.abs(end - x);
  const nearest = mesh.vertices.reduce((best, vertex) => (away(vertex) < away(best) ? vertex : best));
  const isInside = spans.some(({ from, to }) => from <= x && x <= to);
  if (away(nearest) <= (isInside ? 1e-11 * Math.abs(x) : SLACK * size)) return nearest[0];
  if (!isInside)
    refuse(origin, `The point x = ${formatNumber(x)} m lies in no material. The nearest end is at ${formatNumber(nearest[0])} m.`);
  return x;
}

/** Each step in k at a graded joint is spread over all the layers that are bonded to it. */
function withJoints(layers: readonly Layer[], { laws }: Laws): Layer[] {
  let stack = 0;
  const stacks = layers.map(({ faces }, index) => (index > 0 && layers[index - 1].faces[1] !== faces[0] ? ++stack : stack));
  const joints = layers.flatMap((layer, index) => {
    const law = layer.faces[0] === undefined ? undefined : laws[layer.faces[0]];
    if (law?.type !== 'joint') return [];
    const step = layer.coefficientAt(layer.from)[0] - layers[index - 1].coefficientAt(layer.from)[0];
    return [{ ...law, at: layer.from, step, stack: stacks[index] }];
  });
  return layers.map((layer, index) => {
    const near = joints.filter(
      (joint) => joint.stack === stacks[index] && Math.max(layer.from - joint.at, joint.at - layer.to) < JOINT_REACH * joint.width,
    );
    if (near.length === 0) return layer;
    const coefficientAt = (x: number): [number, number] => {
      let [value, slope] = layer.coefficientAt(x);
      for (const { at, width, step } of near) {
        // What (1 + tanh)/2 lacks of a sharp step, in a form that keeps the digits of its tail.
        const lack = 1 / (1 + Math.exp((2 * Math.abs(x - at)) / width));
        value += (at <= layer.from ? -step : step) * lack;
        slope += (2 * step * lack * (1 - lack)) / width;
      }
      if (value > 0) return [value, slope];
      const cause = `This joint reaches into a layer that is thin for its width, and makes the property negative at x = ${formatNumber(x)} m.`;
      refuse(near[0].origin, `${cause} Make it narrower, or grade both ends of that layer alike.`);
    };
    return { ...layer, coefficientAt };
  });
}

export function poseWall(meshed: MeshedModel, study: ConductionStudy): Wall {
  const { model, mesh } = meshed;
  const [words, symmetry] = [VOCABULARIES[study.type], model.symmetry!];
  if (mesh.regions.length === 0)
    refuse({ path: ['bodies'], place: 'bodies' }, 'Holes cover all of the material. Shorten them, or put them first.');
  const gradient = study.appliedGradient?.[0] ?? 0;
  if (gradient !== 0 && symmetry !== 'planar') {
    const origin = { path: [...study.origin.path, 'appliedGradient'], place: `${study.origin.place}, appliedGradient` };
    refuse(origin, `A uniform gradient has no ${symmetry} symmetry. Draw the layers as circles in 2D, or as spheres in 3D.`);
  }
  const posed = lawsOf(meshed, study);
  const size = mesh.box.max[0] - mesh.box.min[0] || mesh.box.max[0];
  const spans = mesh.regions.map(() => ({ from: -Infinity, to: Infinity, faces: [undefined, undefined] as [number?, number?] }));
  mesh.faces.forEach(({ back, front, box }, face) => {
    if (back !== VOID) [spans[back].to, spans[back].faces[1]] = [box.min[0], face];
    if (front !== VOID) [spans[front].from, spans[front].faces[0]] = [box.min[0], face];
  });
  const points = new Map<number, number>();
  for (const source of study.sources) {
    if (source.type === 'volume') {
      checkSourceBody(meshed, source.body, source.origin);
      continue;
    }
    const given = placed(source.at[0], spans, mesh, size, source.origin);
    const x = [...points.keys()].find((other) => Math.abs(other - given) <= 1e-11 * Math.abs(given)) ?? given;
    points.set(x, entryOf(points, x, () => 0) + source.value);
  }
  const places = [mesh.box.min[0], mesh.box.max[0], ...points.keys()];
  const ends = [leastOf(places, (x) => x) - size / 2, largestOf(places, (x) => x, -Infinity) + size / 2];
  const layers = mesh.regions.map(({ body }, region): Layer => {
    const material = body === 'background' ? model.background! : model.bodies[body].material!;
    const property = propertyOf(material, words);
    const { from, to, faces } = spans[region];
    if (body === 'background' && property.constant === undefined)
      refuse(material.origin, `A background must be uniform, but its ${words.property} varies. Make the graded part a layer.`);
    const isBored = from === 0 && symmetry !== 'planar' && Boolean(points.get(0));
    return {
      region,
      from: isBored ? BORE * leastOf([to, ...points.keys()], (x) => x || Infinity) : Math.max(from, ends[0]),
      to: Math.min(to, ends[1]),
      faces: [faces[0], faces[1]],
      property,
      sources: study.sources.flatMap((source) => (source.type === 'volume' && source.body === body ? [source.value] : [])),
      coefficientAt: (x) => [
        words.propertyFactor * property.at(x, 0, 0),
        property.term ? words.propertyFactor * slopeAt(property.term, x) : 0,
      ],
    };
  });
  // The tail of a joint must have died away where the background is cut off.
  const reach = JOINT_REACH * largestOf(study.joints ?? [], ({ width }) => width);
  const extended = layers.map((layer) => ({
    ...layer,
    from: layer.faces[0] === undefined ? Math.min(layer.from, mesh.box.min[0] - reach) : layer.from,
    to: layer.faces[1] === undefined ? Math.max(layer.to, mesh.box.max[0] + reach) : layer.to,
  }));
  return { ...posed, meshed, study, words, symmetry, layers: withJoints(extended, posed), points, gradient, size };
}

export const sourceAt = ({ sources }: Layer, x: number): number => sumOf(sources, (source) => source.at(x, 0, 0));
