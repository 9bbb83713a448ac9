/** Where the pointer means: at a corner, a middle or a centre; on an edge; in line with a corner; or on the grid. In that order. */
import { Matrix4, Vector3 } from 'three';
import type { Preview } from '../../solver/model/operations/geometry.ts';
import type { Project } from '../../solver/model/project.ts';
import { displayUnits } from '../document/display-units.ts';
import { remembered } from '../document/json.ts';
import { currentProject } from '../document/store.ts';
import { view, type Pixel } from '../view/camera.ts';
import { pixelsBetween } from '../view/presses.ts';
import { plain, type Amount } from './shapes/amounts.ts';
import { coordinatesOf, handlesOf, positionOf } from './shapes/handles.ts';
import { footOn, isExact, outlinesOf, resolvedShape, segment, vectorOf, type Stroke } from './shapes/strokes.ts';
import { edgePoints, isInSight, nearestOn, present } from './sight.ts';
import { useEditor } from './store.ts';

const POINT_PIXELS = 10;
const EDGE_PIXELS = 7;
const ALIGN_PIXELS = 4;
const LEAST_GRID_PIXELS = 10;
/** With more points than this, the pointer would always be in line with one. */
const MOST_ALIGNED = 300;

export interface Anchor {
  readonly at: Vector3;
  readonly kind: 'corner' | 'middle' | 'centre';
  /** Its coordinates as the project writes them, which a point that snaps to it takes over, formulas and all. */
  readonly written?: () => readonly (Amount | undefined)[];
  readonly body?: number;
}

export interface Snap {
  readonly at: Vector3;
  /** Along the axes that were asked for. */
  readonly coordinates: readonly Amount[];
  readonly kind: Anchor['kind'] | 'edge' | 'grid' | 'face' | 'free';
  /** The points that it is in line with. */
  readonly guides: readonly Vector3[];
}

/** The line or the plane through `through` along one or two axes of a frame. `through` is in that frame. */
export interface Track {
  readonly frame: Matrix4;
  readonly through: Vector3;
  readonly axes: readonly number[];
}

export interface SnapOptions {
  /** Snaps to nothing. */
  readonly free?: boolean;
  readonly anchors?: readonly Anchor[];
  /** Bodies that are on the move, and so nothing to snap to. */
  readonly moving?: readonly number[];
}

/** The least round length in the display unit that spans this many pixels, in metres. */
function roundLength(pixels: number): number {
  const { metresPerUnit } = displayUnits();
  const least = (pixels * view.metresPerPixel) / metresPerUnit;
  const power = 10 ** Math.floor(Math.log10(least));
  return ([1, 2, 5].find((factor) => factor * power >= least) ?? 10) * power * metresPerUnit;
}

export const gridStep = (): number => roundLength(LEAST_GRID_PIXELS);

/** To the grid, or without one to about a pixel. */
export function rounded(metres: number, free: boolean = false): Amount {
  const step = !free && useEditor.getState().snapping.grid ? gridStep() : roundLength(0.5);
  return plain(Math.round(metres / step) * step);
}

const shapeAnchors = remembered((project: Project) =>
  (project.bodies ?? []).flatMap((_, body) =>
    handlesOf(project, body).map((handle): Anchor => {
      return { at: positionOf(handle), kind: handle.kind, body, written: () => coordinatesOf(project, handle, body) };
    }),
  ),
);

/** These add the places where bodies cut each other, and all those of imports. */
const edgeAnchors = remembered((preview: Preview) =>
  preview.edges.map(({ circle }, edge): Anchor[] => {
    const points = edgePoints(preview)[edge];
    const ends = points[0].equals(points.at(-1)!) ? [] : [points[0], points.at(-1)!].map((at): Anchor => ({ at, kind: 'corner' }));
    if (points.length === 2) return [...ends, { at: points[0].clone().lerp(points[1], 0.5), kind: 'middle' }];
    return circle ? [...ends, { at: vectorOf(circle.center), kind: 'centre' }] : ends;
  }),
);

function targets({ anchors = [], moving = [] }: SnapOptions, withStrokes: boolean): { anchors: Anchor[]; strokes: Stroke[] } {
  const project = currentProject();
  const counts = (body: number): boolean => !moving.includes(body) && !useEditor.getState().hidden.has(project.bodies![body].name);
  const { preview, sight } = present() ?? {};
  const stays = (face: number): boolean => !preview!.faces[face].bodies.some((body) => moving.includes(body));
  const edges = (preview?.edges ?? []).flatMap(({ faces }, edge) =>
    faces.some((face) => sight!.faces[face]) && faces.every(stays) ? [edge] : [],
  );
  const strokes = (): Stroke[] => [
    ...(project.bodies ?? []).flatMap((body, index) => {
      const shape = counts(index) ? resolvedShape(project, body.shape) : undefined;
      return shape && isExact(shape) ? outlinesOf(shape).flat() : [];
    }),
    ...edges
      .map((edge) => edgePoints(preview!)[edge])
      .flatMap((points) => (points.length === 2 ? [segment(points[0], points[1])] : [])),
  ];
  return {
    anchors: [
      ...anchors,
      ...shapeAnchors(project).filter(({ body }) => counts(body!)),
      ...edges.flatMap((edge) => edgeAnchors(preview!)[edge]),
    ],
    strokes: withStrokes ? strokes() : [],
  };
}

const pixelsApart = (point: Vector3, pixel: Pixel): number => pixelsBetween(view.pixelOf(point), pixel);

function nearestAnchor(anchors: readonly Anchor[], pixel: Pixel): Anchor | undefined {
  // In whole pixels, so that of those in one place the first wins, which has the formulas. A corner beats a middle nearby.
  const rank = (anchor: Anchor): number => Math.round(pixelsApart(anchor.at, pixel)) + (anchor.kind === 'middle' ? 3 : 0);
  return anchors
    .filter(({ at }) => pixelsApart(at, pixel) <= POINT_PIXELS)
    .sort((a, b) => rank(a) - rank(b))
    .find(({ at }) => isInSight(at));
}

export function anchorAt(pixel: Pixel, options: SnapOptions = {}): Anchor | undefined {
  return options.free || !useEditor.getState().snapping.points ? undefined : nearestAnchor(targets(options, false).anchors, pixel);
}

export function amountOfAnchor({ at, written }: Anchor, axis: number): Amount {
  return written?.()[axis] ?? plain(at.getComponent(axis), 'm', at.length());
}

/** In the track's frame. Undefined where the view is along the line, or in the plane. */
export function pointOnTrack(pixel: Pixel, { frame, through, axes }: Track): Vector3 | undefined {
  const { origin, direction } = view.rayAt(pixel).applyMatrix4(frame.clone().invert());
  const offset = through.clone().sub(origin);
  if (axes.length === 2) {
    const normal = 3 - axes[0] - axes[1];
    const slope = direction.getComponent(normal);
    if (Math.abs(slope) < 0.02) return undefined;
    return origin
      .addScaledVector(direction, offset.getComponent(normal) / slope)
      .setComponent(normal, through.getComponent(normal));
  }
  const slope = direction.getComponent(axes[0]);
  if (Math.abs(slope) > 0.995) return undefined;
  const reach = (slope * offset.dot(direction) - offset.getComponent(axes[0])) / (1 - slope * slope);
  return through.clone().setComponent(axes[0], through.getComponent(axes[0]) + reach);
}

export function snapOn(track: Track, pixel: Pixel, options: SnapOptions = {}): Snap | undefined {
  const { frame, through, axes } = track;
  const raw = pointOnTrack(pixel, track);
  if (!raw) return undefined;
  const { points, edges, grid } = options.free ? { points: false, edges: false, grid: false } : useEditor.getState().snapping;
  const inverse = frame.clone().invert();
  const local = (point: Vector3): Vector3 => point.clone().applyMatrix4(inverse);
  const exact = (point: Vector3, axis: number): Amount =>
    plain(local(point).getComponent(axis), 'm', point.length() + local(point).length());
  const along = (anchor: Anchor, axis: number): Amount =>
    frame.equals(new Matrix4()) ? amountOfAnchor(anchor, axis) : exact(anchor.at, axis);
  const snap = (coordinates: Amount[], kind: Snap['kind'], guides: Vector3[] = []): Snap => {
    const at = axes.reduce((point, axis, index) => point.setComponent(axis, coordinates[index].value), through.clone());
    return { at: at.applyMatrix4(frame), coordinates, kind, guides };
  };
  const { anchors, strokes } = targets(options, edges && axes.length === 2);
  const anchor = points ? nearestAnchor(anchors, pixel) : undefined;
  if (anchor)
    return snap(
      axes.map((axis) => along(anchor, axis)),
      anchor.kind,
      [anchor.at],
    );

  const normal = [0, 1, 2].find((axis) => !axes.includes(axis))!;
  const inPlane = (point: Vector3): boolean =>
    axes.length === 1 || Math.abs(local(point).getComponent(normal) - through.getComponent(normal)) < 1e-9 * view.frame.size;
  const corners = points ? anchors.filter(({ kind, at }) => kind !== 'middle' && inPlane(at)) : [];
  const partners = corners.length <= MOST_ALIGNED ? corners : (options.anchors ?? []);
  const settled = axes.map((axis) => {
    const off = (other: Anchor): number =>
      Math.abs(local(other.at).getComponent(axis) - raw.getComponent(axis)) / view.metresPerPixel;
    const [partner] = partners
      .filter((other) => off(other) <= ALIGN_PIXELS)
      .sort((a, b) => Math.round(4 * off(a)) - Math.round(4 * off(b)));
    return partner
      ? { amount: along(partner, axis), guides: [partner.at] }
      : { amount: rounded(raw.getComponent(axis), options.free), guides: [] };
  });

  const [near] = strokes
    .map((stroke) => ({ stroke, ...nearestOn(stroke.points, pixel) }))
    .filter(({ stroke, pixels }) => pixels <= EDGE_PIXELS && stroke.points.every(inPlane))
    .sort((a, b) => Math.round(a.pixels) - Math.round(b.pixels));
  if (near && near.stroke.points.length > 2)
    return snap(
      axes.map((axis) => exact(footOn(near.stroke, near.point), axis)),
      'edge',
    );
  if (near) {
    // The coordinate that changes most along a straight edge is settled as anywhere else, and the other follows from it.
    const [from, to] = near.stroke.points.map(local);
    const spans = axes.map((axis) => to.getComponent(axis) - from.getComponent(axis));
    const lead = Math.abs(spans[0]) >= Math.abs(spans[1]) ? 0 : 1;
    const foot = near.stroke.at(
      Math.max(0, Math.min(1, (settled[lead].amount.value - from.getComponent(axes[lead])) / spans[lead])),
    );
    const end = Math.abs(spans[1 - lead]) < 1e-12 * view.frame.size && anchors.find(({ at }) => at.equals(near.stroke.points[0]));
    const follower = end ? along(end, axes[1 - lead]) : exact(foot, axes[1 - lead]);
    return snap(lead === 0 ? [settled[0].amount, follower] : [follower, settled[1].amount], 'edge', settled[lead].guides);
  }
  return snap(
    settled.map(({ amount }) => amount),
    grid ? 'grid' : 'free',
    settled.flatMap(({ guides }) => guides),
  );
}

/** The plane square to one of the model's axes. */
export function levelTrack(normal: number, level: number): Track {
  return {
    frame: new Matrix4(),
    through: new Vector3().setComponent(normal, level),
    axes: [0, 1, 2].filter((axis) => axis !== normal),
  };
}
