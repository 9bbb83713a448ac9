/** Meshes CAD faces so that they conform: each is filled in turn, and again whenever one of its edges is divided. */
import type { Brep } from '../../formats/brep.ts';
import type { Vector } from '../../model/model.ts';
import { groupBy } from '../../numerics/arrays.ts';
import { boxDiagonal, boxOf, distance, dot, length } from '../../numerics/vector.ts';
import type { Chart } from '../boundary-mesh.ts';
import { mix as planeBetween } from '../planar/plane.ts';
import { areaVector, chartOf, isFolded, type Cell } from '../spatial/charts.ts';
import { edgeKey } from '../spatial/edges.ts';
import { chartOfCap, chartOfCell, type Fitted } from './charts.ts';
import type { Domain } from './domain.ts';
import { fillFace } from './fill-face.ts';
import { type Outline, Outliner } from './outline.ts';
import { pacer } from './pacer.ts';
import type { Judge } from './quality.ts';
import type { Division, Node, Wall } from './sides.ts';
import { sidesOf } from './triangles.ts';
import { Wireframe } from './wireframe.ts';

export interface MeshedFaces {
  readonly vertices: readonly Vector[];
  /** For each face that was asked for. Their normal is that of the face's surface. */
  readonly cells: readonly (readonly Cell[])[];
  readonly deviation: number;
}

/** A face whose outline does not close, crosses itself, or leaves no room for an element that is not folded. */
export class UnmeshableFace extends Error {
  /** Its place among the faces that were asked for. */
  readonly face: number;
  readonly near: Vector;

  constructor(face: number, near: Vector) {
    super(`Face ${face} could not be meshed.`);
    this.name = 'UnmeshableFace';
    this.face = face;
    this.near = near;
  }
}

/** After asking for this many rounds of divisions a face settles for poor shapes, and after the second number it fails. */
const STRICT_ROUNDS = 20;
const MOST_ROUNDS = 36;
const MOST_ADDED_WALLS = 3000;

interface FaceCell extends Fitted {
  /** A vertex of the wireframe, or a node inside the face. */
  readonly corners: readonly (number | Node)[];
  readonly points: readonly Vector[];
  readonly walls: readonly (Wall | undefined)[];
}

interface FaceState {
  readonly domain: Domain;
  readonly outliner: Outliner;
  readonly forbidden: Set<number>;
  rounds: number;
  /** Whether it settles for elements that are merely not folded. */
  lenient: boolean;
  firstWalls?: number;
  layout?: { outline: Outline; cells: readonly (readonly Node[])[]; judge: Judge };
  cells?: FaceCell[];
}

function chartCells({ domain, layout }: FaceState, vertices: readonly Vector[]): FaceCell[] {
  const { outline, cells, judge } = layout!;
  const cornerOf = (node: Node): number | Node => node.vertex ?? node;
  const pointOf = (node: Node): Vector => (node.vertex === undefined ? domain.at(node.place) : vertices[node.vertex]);
  const inner = cells.map((nodes) => {
    const [walls, points] = [sidesOf(nodes).map((side) => judge.wall(...side)), nodes.map(pointOf)];
    return { corners: nodes.map(cornerOf), points, walls, ...chartOfCell(domain, nodes, walls, points) };
  });
  const capped = outline.caps.flatMap(({ vertex, spokes }) =>
    spokes.slice(1).map((first, index) => {
      // The rim runs with the rest of the face to its left, so the cap's triangles run against it.
      const second = spokes[index];
      const points = [vertices[vertex], pointOf(first.rim), pointOf(second.rim)];
      const walls = [undefined, judge.wall(first.rim, second.rim), undefined];
      return {
        corners: [vertex, cornerOf(first.rim), cornerOf(second.rim)],
        points,
        walls,
        ...chartOfCap(domain, first, second, points),
      };
    }),
  );
  return [...inner, ...capped];
}

/** Whether a chart is the linear or bilinear interpolant of its corners, up to rounding. */
function isLinear({ chart, points }: FaceCell): boolean {
  const linear = chartOf(points, { vertices: [...points.keys()], chart: undefined });
  const noise = 1e-13 * Math.max(...points.map(length));
  const far = points.length === 3 ? [0.37, 0.63] : [0.37, 1];
  const samples = [[0.41, 0], [0, 0.43], far, far.toReversed(), [0.2, 0.3], [0.15, 0], [0, 0.8], [0.6, 0.25]];
  return samples.every(([u, v]) => distance(chart(u, v), linear(u, v)) <= noise);
}

/** The cells that are folded or face the wrong way, judged on the charts themselves. */
function foldedCells({ domain, layout }: FaceState, cells: readonly FaceCell[]): FaceCell[] {
  return cells.filter((cell, index) => {
    const chart: Chart | undefined = isLinear(cell) ? undefined : cell.chart;
    const nodes = layout!.cells[index];
    const place = nodes ? planeBetween(nodes[0].place, nodes[2].place, 0.5) : cell.walls[1]!.from.place;
    const facing = dot(areaVector(cell.chart, 0.33, 0.33), domain.normal(place)) > 0;
    return (
      !facing ||
      (nodes && !(layout!.judge.grade(nodes).evenness > 0)) ||
      isFolded(cell.points, { vertices: [...cell.points.keys()], chart })
    );
  });
}

/** Every wall must be the side of a cell, as often as the outline has it. */
function isClosed({ layout }: FaceState): boolean {
  const { outline, cells, judge } = layout!;
  return cells.flatMap(sidesOf).filter((side) => judge.wall(...side)).length === outline.walls.length;
}

/** Forbids all but one of the sides and diagonals that join the same two vertices. Returns the faces concerned. */
function forbidTwins(states: readonly FaceState[], wireframe: Wireframe): FaceState[] {
  const taken = new Map<number, FaceState | undefined>();
  for (const { segments } of wireframe.tracks) for (const { from, to } of segments) taken.set(edgeKey(from, to), undefined);
  return states.filter((state) => {
    const { cells, judge } = state.layout!;
    const before = state.forbidden.size;
    const links = cells.flatMap((cell) => [
      ...sidesOf(cell),
      ...(cell.length === 4
        ? [
            [cell[0], cell[2]],
            [cell[1], cell[3]],
          ]
        : []),
    ]);
    for (const [[from, to]] of groupBy(links, ([a, b]) => edgeKey(a.id, b.id)).values()) {
      if (from.vertex === undefined || to.vertex === undefined || judge.wall(from, to)?.segment) continue;
      const key = edgeKey(from.vertex, to.vertex);
      if (taken.has(key)) state.forbidden.add(key);
      else taken.set(key, state);
    }
    return state.forbidden.size > before;
  });
}

/** One attempt at a face. Returns the divisions that it needs first. */
function layOut(state: FaceState): Division[] {
  const outline = state.outliner.outline(state.lenient);
  state.layout = state.cells = undefined;
  state.firstWalls ??= outline.walls.length;
  if (outline.walls.length > 8 * state.firstWalls + MOST_ADDED_WALLS) state.rounds += STRICT_ROUNDS;
  if (outline.divisions.length > 0) return outline.divisions;
  const filling = fillFace(state.domain, outline, state.forbidden, state.lenient);
  if ('divisions' in filling) return filling.divisions;
  if (!filling.acceptable && !state.lenient) return layOut(Object.assign(state, { lenient: true }));
  state.layout = { outline, ...filling };
  return [];
}

function assemble(states: readonly FaceState[], wireframe: Wireframe): MeshedFaces {
  const vertices = [...wireframe.vertices];
  const inner = new Map<Node, number>();
  let { deviation } = wireframe;
  const cells = states.map((state) =>
    (state.cells ?? []).map((cell): Cell => {
      deviation = Math.max(deviation, wireframe.deviation + cell.deviation);
      const indices = cell.corners.map((corner, index) => {
        if (typeof corner === 'number') return corner;
        if (!inner.has(corner)) inner.set(corner, vertices.push(cell.points[index]) - 1);
        return inner.get(corner)!;
      });
      return { vertices: indices, chart: isLinear(cell) ? undefined : cell.chart };
    }),
  );
  return { vertices, cells, deviation };
}

/** One try at all faces. `lenient` holds those that settle for poor shapes from the start, and gains those that come to. */
async function meshOnce(brep: Brep, domains: readonly Domain[], lenient: Set<Domain>, signal: AbortSignal): Promise<MeshedFaces> {
  const edges = new Set(domains.flatMap(({ face }) => face.uses.map(({ edge }) => edge)));
  const smallest = 1e-8 * boxDiagonal(boxOf(brep.vertices));
  const wireframe = new Wireframe(brep, edges, smallest);
  const all = domains.map((domain): FaceState => {
    return {
      domain,
      outliner: new Outliner(domain, brep, wireframe),
      forbidden: new Set(),
      rounds: 0,
      lenient: lenient.has(domain),
    };
  });
  const states = all.filter(({ outliner }) => !outliner.isEmpty());
  const uses = states.flatMap((state) =>
    state.domain.face.uses.map(({ edge }) => ({ state, course: wireframe.courses.get(edge) })),
  );
  const usesOfTrack = groupBy(uses, ({ course }) => course?.track);
  const waiting = new Set(states);
  const fail = (state: FaceState): never => {
    throw new UnmeshableFace(all.indexOf(state), brep.vertices[brep.edges[state.domain.face.uses[0].edge].ends[0]]);
  };
  const divide = (state: FaceState, divisions: Division[]): void => {
    const room = divisions.some(({ segment }) => segment.end - segment.start > smallest);
    if (!room || ++state.rounds > MOST_ROUNDS) fail(state);
    state.lenient ||= state.rounds >= STRICT_ROUNDS;
    if (state.lenient) lenient.add(state.domain);
    // Of several requests for one segment, the one nearest to its middle is met.
    for (const { segment, fraction, tilt } of divisions.sort((a, b) => Math.abs(a.fraction - 0.5) - Math.abs(b.fraction - 0.5))) {
      if (tilt) wireframe.tilt(segment, fraction, tilt);
      else wireframe.divide(segment, fraction);
      for (const use of usesOfTrack.get(segment.track)!) waiting.add(use.state);
    }
  };
  const rest = pacer(signal);
  while (waiting.size > 0) {
    for (const state of waiting) {
      waiting.delete(state);
      const divisions = layOut(state);
      if (divisions.length > 0) divide(state, divisions);
      else if (!isClosed(state)) fail(state);
      await rest();
    }
    for (const state of forbidTwins(states, wireframe)) waiting.add(state);
    for (const state of waiting.size > 0 ? [] : states.filter(({ cells }) => !cells)) {
      state.cells = chartCells(state, wireframe.vertices);
      const folded = foldedCells(state, state.cells);
      if (folded.length > 0)
        divide(
          state,
          folded.flatMap(({ walls }) => walls.flatMap((wall) => wall?.division(0.5) ?? [])),
        );
      await rest();
    }
  }
  return assemble(all, wireframe);
}

/** Throws `UnmeshableFace`. A `rough` mesh is merely not folded, which serves to measure a surface. */
export async function meshFaces(brep: Brep, domains: readonly Domain[], signal: AbortSignal, rough = false): Promise<MeshedFaces> {
  const lenient = new Set<Domain>(rough ? domains : []);
  for (let attempt = 0; ; attempt++) {
    // A face that strove in vain has left tiny segments behind, so all start again and that face strives no more.
    const before = lenient.size;
    const again = (): boolean => lenient.size > before && attempt < 3;
    try {
      const meshed = await meshOnce(brep, domains, lenient, signal);
      if (!again()) return meshed;
    } catch (error) {
      if (!(error instanceof UnmeshableFace)) throw error;
      lenient.add(domains[error.face]);
      if (!again()) throw error;
    }
  }
}
