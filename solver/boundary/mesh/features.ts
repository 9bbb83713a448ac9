/** Finds where a scalar field need not be smooth: the fans of material round each ridge, their exponents, and the corners. */
import { type Face, VOID } from '../../geometry/boundary-mesh.ts';
import type { Vector } from '../../model/model.ts';
import { groupBy, leastOf, range } from '../../numerics/arrays.ts';
import { DisjointSets } from '../../numerics/disjoint-sets.ts';
import { distance, dot, normalize, scale } from '../../numerics/vector.ts';
import { type Frame, transform } from '../basis/patch.ts';
import { type CellMesh, endsOfEdge, type Feature } from './cell-mesh.ts';
import { exponentBetweenWalls, exponentOfRing, type Sector, SMOOTH_EXPONENT, type Wall } from './exponents.ts';
import {
  angleAbout,
  faceOfPage,
  findRidges,
  isOnAxis,
  type Page,
  pageDirection,
  regionsBeside,
  ridgeDirection,
  withGroundPages,
} from './ridges.ts';
import { withTips } from './spikes.ts';
import { fansAtTip } from './tips.ts';

export interface Layout {
  readonly faces: readonly Pick<Face, 'back' | 'front'>[];
  /** For each face. The field is continuous across a bonded one. */
  readonly walls: readonly (Wall | 'bonded')[];
  /** Faces with the same number have the same condition. */
  readonly conditions: readonly number[];
  readonly regions: readonly { readonly conductivity: number; readonly frame?: Frame }[];
  /** Of the field. Component c of coefficient i has the place i components + c in a vector of the whole system. */
  readonly components: number;
}

/** Sectors of material that follow each other round a ridge, joined through bonded faces. */
export interface Fan {
  readonly regions: readonly number[];
  /** For each region: its angle, and the page at which it begins. */
  readonly sectors: readonly (Sector & { readonly page: Page })[];
  readonly exponent: number;
  /** Undefined for a full ring, and for a fan that ends at the axis. */
  readonly walls?: readonly [Page, Page];
}

/** Faces that meet within this angle of flat are tangent. */
const TANGENT = 2e-3;
/** A line that turns by more than this has a corner. */
const CORNER_COSINE = Math.cos(0.45);

function sectorAfter(
  mesh: CellMesh,
  layout: Layout,
  page: Page,
  next: Page,
): (Sector & { readonly region: number; readonly page: Page }) | undefined {
  const region = regionsBeside(mesh, layout.faces, page).ahead;
  if (region === VOID) return undefined;
  const { conductivity, frame } = layout.regions[region];
  const inFrame = (vector: Vector): Vector => (frame ? transform(frame, vector) : vector);
  const axis = normalize(inFrame(ridgeDirection(mesh, page, 0.5)));
  const angle = angleAbout(axis, inFrame(pageDirection(mesh, page)), inFrame(pageDirection(mesh, next)));
  return { region, page, conductivity, angle: page === next ? 2 * Math.PI : angle };
}

export function fansAround(mesh: CellMesh, layout: Layout, pages: readonly Page[]): Fan[] {
  if (isOnAxis(mesh, pages[0])) return fansAtTip(mesh, layout, pages);
  const wallOf = (page: Page): Wall | 'bonded' => layout.walls[faceOfPage(mesh, page)];
  const pageAt = (index: number): Page => pages[index % pages.length];
  const measured = pages.map((page, index) => sectorAfter(mesh, layout, page, pageAt(index + 1)));
  // Between tangent pages rounding may give a full turn for none.
  const isCusp = (angle: number): boolean =>
    (pages.length > 2 || pages.some(({ ground }) => ground)) && angle > 2 * Math.PI - TANGENT;
  const sectors = measured.map((sector) => (sector && isCusp(sector.angle) ? { ...sector, angle: 0 } : sector));
  const fanOf = (indices: readonly number[], walls?: readonly [Page, Page]): Fan[] => {
    const own = indices.flatMap((index) => sectors[index % pages.length] ?? []);
    if (own.length === 0) return [];
    const exponent = walls ? exponentBetweenWalls(wallOf(walls[0]) as Wall, own, wallOf(walls[1]) as Wall) : exponentOfRing(own);
    return [{ regions: own.map(({ region }) => region), sectors: own, exponent, walls }];
  };
  const starts = range(pages.length).filter((index) => wallOf(pages[index]) !== 'bonded');
  if (starts.length === 0) return fanOf(range(pages.length));
  return starts.flatMap((start, place) => {
    const end = starts[place + 1] ?? starts[0] + pages.length;
    return fanOf(
      range(end - start).map((step) => start + step),
      [pages[start], pageAt(end)],
    );
  });
}

function featureOf(mesh: CellMesh, layout: Layout, pages: readonly Page[]): Feature | undefined {
  const faces = pages.map((page) => faceOfPage(mesh, page));
  const directions = pages.map((page) => pageDirection(mesh, page));
  const isTip = isOnAxis(mesh, pages[0]);
  // A face that crosses the axis squarely runs on smoothly into its other half.
  if (isTip && pages.length === 1 && Math.abs(directions[0][1]) < TANGENT / 2) return undefined;
  const isFlat = pages.length === 2 && !isTip && distance(directions[0], scale(directions[1], -1)) < TANGENT;
  if (isFlat && faces[0] === faces[1]) return undefined;
  if (isFlat && layout.conditions[faces[0]] === layout.conditions[faces[1]])
    return { exponent: SMOOTH_EXPONENT, isSharp: false, isRough: layout.components > 1 };
  const isCusp = directions.some(
    (direction, index) =>
      (isTip && direction[0] < TANGENT) || directions.slice(0, index).some((other) => distance(direction, other) < TANGENT),
  );
  const fans = layout.components === 1 ? fansAround(mesh, layout, pages) : [{ exponent: SMOOTH_EXPONENT }];
  return { exponent: leastOf(fans, ({ exponent }) => exponent), isSharp: true, isCusp };
}

/** Joins edges into lines through the vertices where two of a kind run on smoothly. The other vertices are corners. */
function joinLines(
  mesh: CellMesh,
  layout: Layout,
  ridges: ReadonlyMap<number, Page[]>,
  edges: readonly (readonly [number, Feature])[],
): CellMesh {
  const chains = new DisjointSets(edges.length);
  const corners = new Map<number, Feature>();
  const ends = edges.flatMap(([key, feature], edge) =>
    endsOfEdge(key).map((vertex, end) => ({
      vertex,
      edge,
      feature,
      away: scale(ridgeDirection(mesh, ridges.get(key)![0], end), 1 - 2 * end),
    })),
  );
  const meetings = groupBy(ends, ({ vertex }) => vertex);
  for (const [vertex, all] of meetings) {
    // The weak creases of a faceted surface do not break the line that they end on.
    const strong = all.filter(({ feature }) => feature.isSharp && Math.abs(feature.exponent - 1) > 0.15);
    const [first, second, third] = strong.length > 0 ? strong : all;
    const runsOn =
      second &&
      !third &&
      -dot(first.away, second.away) > CORNER_COSINE &&
      Math.abs(first.feature.exponent - second.feature.exponent) < 0.2;
    if (runsOn) chains.join(first.edge, second.edge);
    else
      corners.set(vertex, {
        exponent: Math.min(...all.map(({ feature }) => feature.exponent)),
        isSharp: all.some(({ feature }) => feature.isSharp),
      });
  }
  const lines = new Map<number, Feature>();
  for (const members of groupBy(range(edges.length), (edge) => chains.find(edge)).values()) {
    const features = members.map((edge) => edges[edge][1]);
    const shared = {
      exponent: leastOf(features, ({ exponent }) => exponent),
      isSharp: features.some(({ isSharp }) => isSharp),
      isCusp: features.some(({ isCusp }) => isCusp),
      isRough: features.some(({ isRough }) => isRough),
    };
    for (const edge of members) lines.set(edges[edge][0], shared);
  }
  return { ...mesh, lines, corners: withTips({ ...mesh, corners }, layout, (vertex) => meetings.has(vertex)) };
}

/** The mesh with its lines and corners. `limitOf` may lower a ridge's exponent for what the conditions' values do there, and gives that of a vector field. */
export function withFeatures(mesh: CellMesh, layout: Layout, limitOf: (pages: readonly Page[]) => number): CellMesh {
  const ridges = findRidges(mesh);
  const features = [...ridges].flatMap(([key, own]): (readonly [number, Feature])[] => {
    const pages = withGroundPages(mesh, layout.faces, own);
    const feature = featureOf(mesh, layout, pages);
    return feature
      ? [[key, { ...feature, exponent: feature.isSharp ? Math.min(feature.exponent, limitOf(pages)) : feature.exponent }]]
      : [];
  });
  return mesh.dimension === 2 ? { ...mesh, corners: new Map(features) } : joinLines(mesh, layout, ridges, features);
}
