/**
 * The space of surface currents, J = n x H and M = E x n with n into the region: `currentBasis` on each cell, with a normal flux
 * that is continuous from cell to cell round each region. Both change sign across a dielectric face, and M is zero on metal.
 *
 * At an edge the cells stand in order of their angle. A current flows through each wedge between two of them, out of one and into the
 * next, and the wedges on both sides of a dielectric cell carry the same one. So each chain of wedges from metal to metal has its own
 * J, and only an edge without metal has an M (Gomez-Sousa and others, section 2). A ground plane counts as metal.
 */
import { VOID } from '../geometry/boundary-mesh.ts';
import { entryOf, innerProduct, leastOf, range } from '../numerics/arrays.ts';
import { currentBasis, type CurrentFunction } from './basis/current-basis.ts';
import { sizeOf } from './basis/patch.ts';
import { type Degrees, QUADRILATERAL } from './basis/reference.ts';
import { axisOfEdge } from './basis/trace-basis.ts';
import { type Cell, type CellMesh, edgeKeyOf, endsOfEdge, isStrong, LEAST_DEGREE } from './mesh/cell-mesh.ts';
import { findRidges, type Page } from './mesh/ridges.ts';
import { FINEST } from './space.ts';

export interface CurrentFace {
  /** `VOID` on a side that carries no current. */
  readonly back: number;
  readonly front: number;
  readonly isMetal: boolean;
}

/** One function of a cell's basis as part of an unknown. At a junction of sheets, a function may be part of several. */
export interface CurrentTerm {
  readonly index: number;
  readonly unknown: number;
  readonly sign: number;
}

/** A cell as part of one region's boundary. */
export interface CurrentPanel {
  readonly cell: number;
  readonly region: number;
  /** The normal into the region is the cell's times this. It is 0 on a sheet within one region, whose J is that of both sides. */
  readonly side: number;
  readonly basis: readonly CurrentFunction[];
  readonly electric: readonly CurrentTerm[];
  readonly magnetic: readonly CurrentTerm[];
}

export interface CurrentUnknown {
  /** The coarsest level that holds it. */
  readonly level: number;
  /** It varies toward a strong singularity, within a cell that touches it. More degrees gain little there. */
  readonly isSingular: boolean;
  /** It is one of Rao, Wilton and Glisson's. */
  readonly isLowest: boolean;
  /** Some of it flows on metal. */
  readonly isOnMetal: boolean;
  /** The cells and axes, as 2 cell + axis, whose degree would have to rise for more of its kind. */
  readonly places: readonly number[];
}

export interface CurrentSpace {
  readonly mesh: CellMesh;
  readonly panels: readonly CurrentPanel[];
  readonly unknowns: readonly CurrentUnknown[];
  /** The edges at which three or more cells meet. */
  readonly junctionEdges: number;
}

/** For an edge on the ground, the page after which the ground comes; otherwise -1. */
export type GroundFinder = (pages: readonly Page[]) => number;

interface OpenPanel extends CurrentPanel {
  readonly electric: CurrentTerm[];
  readonly magnetic: CurrentTerm[];
}

/** The flux of a chain out of one panel, through the edge of this page. */
interface Outflow {
  readonly page: Page;
  readonly panel: OpenPanel;
  flux: number;
}

const levelOf = (order: number, degree: number): number => Math.max(0, order - Math.max(0, degree - FINEST));

function basisOf({ patch, degrees }: Cell): readonly CurrentFunction[] {
  const lengths = sizeOf(patch).edgeLengths;
  return currentBasis(patch.shape, degrees, Number(lengths[0] + lengths[2] > 0.999 * (lengths[1] + lengths[3])));
}

/** The regions and sides of a face's panels, in their order. */
export function sidesOf({ back, front }: CurrentFace): Pick<CurrentPanel, 'region' | 'side'>[] {
  const sides =
    back === front
      ? [[back, 0]]
      : [
          [back, -1],
          [front, 1],
        ];
  return sides.filter(([region]) => region !== VOID).map(([region, side]) => ({ region, side }));
}

const panelsOf = (cell: Cell, index: number, face: CurrentFace): OpenPanel[] =>
  sidesOf(face).map((side) => ({ ...side, cell: index, basis: basisOf(cell), electric: [], magnetic: [] }));

/** Leaves out the chains that are sums of others, as one of those round sheets in a single region is. */
function independent(chains: readonly Outflow[][]): Outflow[][] {
  const panels = [...new Set(chains.flat().map(({ panel }) => panel))];
  const kept: number[][] = [];
  return chains.filter((chain) => {
    let rest = panels.map((panel) => chain.find((each) => each.panel === panel)?.flux ?? 0);
    for (const other of kept) {
      const share = innerProduct(rest, other) / innerProduct(other, other);
      rest = rest.map((value, place) => value - share * other[place]);
    }
    return innerProduct(rest, rest) > 1e-9 && kept.push(rest) > 0;
  });
}

function chainsAround(
  pages: readonly Page[],
  panels: readonly OpenPanel[][],
  isMetal: (page: Page) => boolean,
  beforeGround: number,
): Outflow[][] {
  // Each page has a half wedge before it and one after it. A chain ends within a metal page, and within the wedge of the ground.
  const halves = pages.flatMap((page, place) => [
    { page, side: page.frontLeads ? -1 : 1, flux: -1, isLast: isMetal(page) },
    { page, side: page.frontLeads ? 1 : -1, flux: 1, isLast: place === beforeGround },
  ]);
  const start = halves.findIndex(({ isLast }) => isLast) + 1;
  const chains: Outflow[][] = [[]];
  for (const step of range(halves.length)) {
    const { page, side, flux, isLast } = halves[(start + step) % halves.length];
    const chain = chains[chains.length - 1];
    const panel = panels[page.cell].find((each) => each.side === side || each.side === 0);
    const known = chain.find((each) => each.panel === panel);
    if (known) known.flux += flux;
    else if (panel) chain.push({ page, panel, flux });
    if (isLast) chains.push([]);
  }
  return independent(chains.map((chain) => chain.filter(({ flux }) => flux !== 0)));
}

function placesOfInterior(cell: number, { patch, degrees }: Cell, orders: Degrees): number[] {
  return (patch.shape === QUADRILATERAL ? [0, 1] : [0])
    .filter((axis) => levelOf(orders[axis], degrees[axis]) > 0)
    .map((axis) => 2 * cell + axis);
}

/** Whether an edge ends on a strong line or corner, and does not itself lie on such a line. */
function singularEdgeTest({ cells, lines, corners }: CellMesh): (key: number) => boolean {
  const onLines = new Set([...lines].flatMap(([key, line]) => (isStrong(line) ? endsOfEdge(key) : [])));
  const hasLevels = cells.every(({ degrees }) => Math.min(...degrees) >= LEAST_DEGREE);
  return (key) =>
    hasLevels &&
    !isStrong(lines.get(key)) &&
    endsOfEdge(key).some((vertex) => onLines.has(vertex) || isStrong(corners.get(vertex)));
}

export function buildCurrentSpace(mesh: CellMesh, faces: readonly CurrentFace[], findGround?: GroundFinder): CurrentSpace {
  const panels = mesh.cells.map((cell, index) => panelsOf(cell, index, faces[cell.face]));
  const isMetal = ({ cell }: Pick<Page, 'cell'>): boolean => faces[mesh.cells[cell].face].isMetal;
  const unknowns: CurrentUnknown[] = [];
  const addUnknowns = (unknown: CurrentUnknown, parts: readonly { panel: OpenPanel; index: number; sign: number }[]): void => {
    for (const kind of unknown.isOnMetal ? (['electric'] as const) : (['electric', 'magnetic'] as const)) {
      for (const { panel, index, sign } of parts) panel[kind].push({ index, sign, unknown: unknowns.length });
      unknowns.push(unknown);
    }
  };
  const edgeIndices = new Map<readonly CurrentFunction[], Map<number, number>>();
  const indexOf = ({ basis }: OpenPanel, edge: number, order: number): number =>
    entryOf(
      edgeIndices,
      basis,
      () => new Map(basis.flatMap((each, index) => (each.kind === 'edge' ? [[4 * each.order + each.edge, index] as const] : []))),
    ).get(4 * order + edge)!;
  const axisOf = ({ cell, index }: Page): number => axisOfEdge(mesh.cells[cell].patch.shape, index);
  const degreeOf = (page: Page): number => mesh.cells[page.cell].degrees[axisOf(page)];
  const runsIntoSingularity = singularEdgeTest(mesh);
  let junctionEdges = 0;
  for (const [key, pages] of findRidges(mesh)) {
    if (pages.length > 2) junctionEdges++;
    const beforeGround = findGround?.(pages) ?? -1;
    const isOnMetal = beforeGround >= 0 || pages.some(isMetal);
    for (const chain of chainsAround(pages, panels, isMetal, beforeGround)) {
      const degree = leastOf(chain, ({ page }) => degreeOf(page));
      const places = [
        ...new Set(chain.filter(({ page }) => degreeOf(page) === degree).map(({ page }) => 2 * page.cell + axisOf(page))),
      ];
      for (let order = 0; order <= degree; order++) {
        const parts = chain.map(({ page, panel, flux }) => ({
          panel,
          index: indexOf(panel, page.index, order),
          sign: order % 2 === 1 && !page.frontLeads ? -flux : flux,
        }));
        addUnknowns(
          {
            level: levelOf(order, degree),
            isLowest: order === 0,
            isSingular: order > 0 && runsIntoSingularity(key),
            isOnMetal,
            places,
          },
          parts,
        );
      }
    }
  }
  mesh.cells.forEach((cell, place) => {
    const [own, isOnMetal] = [panels[place], isMetal({ cell: place })];
    const singularAxes = [0, 1].map((axis) =>
      range(cell.patch.shape).some(
        (edge) => axisOfEdge(cell.patch.shape, edge) === axis && runsIntoSingularity(edgeKeyOf(cell, edge)),
      ),
    );
    for (const sharing of isOnMetal ? own.map((panel) => [panel]) : [own]) {
      sharing[0].basis.forEach((each, index) => {
        if (each.kind === 'edge') return;
        const level = Math.max(...each.orders.map((order, axis) => levelOf(order, cell.degrees[axis])));
        addUnknowns(
          {
            level,
            isLowest: false,
            isSingular: each.orders.some((order, axis) => order > 0 && singularAxes[axis]),
            isOnMetal,
            places: placesOfInterior(place, cell, each.orders),
          },
          sharing.map((panel) => ({ panel, index, sign: panel.side || 1 })),
        );
      });
    }
  });
  return { mesh, panels: panels.flat(), unknowns, junctionEdges };
}
