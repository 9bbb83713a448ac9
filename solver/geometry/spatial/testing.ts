/** Holds a 3D mesh to what `BoundaryMesh` promises. */
import type { Vector } from '../../model/model.ts';
import { groupBy } from '../../numerics/arrays.ts';
import { boxDiagonal, distance } from '../../numerics/vector.ts';
import { VOID, type BoundaryMesh, type Element } from '../boundary-mesh.ts';
import { boxHolds } from './box-tree.ts';
import { chartOf, isFolded, measureCell, referenceCorners, referenceOnSide } from './charts.ts';
import { edgesOf } from './edges.ts';

const ORDER = 16;

export function faceAreas(mesh: BoundaryMesh): number[] {
  const areas = mesh.faces.map(() => 0);
  for (const element of mesh.elements) areas[element.face] += measureCell(mesh.vertices, element, mesh.box.min, ORDER).area;
  return areas;
}

/** By the divergence theorem. The unbounded region has minus the volume that it leaves out. */
export function regionVolumes(mesh: BoundaryMesh): number[] {
  const volumes = mesh.regions.map(() => 0);
  for (const element of mesh.elements) {
    const { back, front } = mesh.faces[element.face];
    if (back === front) continue;
    const { volume } = measureCell(mesh.vertices, element, mesh.box.min, ORDER);
    if (back !== VOID) volumes[back] += volume;
    if (front !== VOID) volumes[front] -= volume;
  }
  return volumes;
}

/** Sentences on what is wrong; none for a valid mesh. Charts must agree to `tolerance` times the model's size. */
export function meshFaults(mesh: BoundaryMesh, tolerance = 1e-10): string[] {
  const slack = tolerance * boxDiagonal(mesh.box);
  const faults = [
    ...mesh.elements.flatMap((element, index) => elementFaults(mesh, element, index, slack)),
    ...edgeFaults(mesh, slack),
  ];
  const used = new Set(mesh.elements.map(({ face }) => face));
  mesh.faces.forEach(({ back, front, sheet }, index) => {
    if (!used.has(index)) faults.push(`Face ${index} has no elements.`);
    if (back === front && (back === VOID || !sheet)) faults.push(`Face ${index} separates nothing.`);
  });
  regionVolumes(mesh).forEach((volume, region) => {
    if (mesh.regions[region].unbounded ? volume > 0 : !(volume > 0)) faults.push(`Region ${region} has a volume of ${volume}.`);
  });
  return faults;
}

function elementFaults(mesh: BoundaryMesh, element: Element, index: number, slack: number): string[] {
  const chart = chartOf(mesh.vertices, element);
  const corners = referenceCorners(element).map((at) => chart(...at));
  const inFace = (point: Vector): boolean =>
    boxHolds(mesh.faces[element.face].box, { min: point, max: point }, 1e-6 * boxDiagonal(mesh.box));
  const faults: [boolean, string][] = [
    [new Set(element.vertices).size < element.vertices.length, 'repeats a vertex'],
    [corners.some((point, corner) => !(distance(point, mesh.vertices[element.vertices[corner]]) <= slack)), 'misses a vertex'],
    [isFolded(mesh.vertices, element), 'is folded or has no area'],
    [![...corners, chart(0.3, 0.4)].every(inFace), "leaves its face's box"],
  ];
  return faults.filter(([found]) => found).map(([, fault]) => `Element ${index} ${fault}.`);
}

function edgeFaults(mesh: BoundaryMesh, slack: number): string[] {
  const faults: string[] = [];
  const edges = [...edgesOf(mesh.elements).values()];
  for (const { low, high, uses } of edges) {
    const samples = uses.map(({ cell, side, forward }) => {
      const element = mesh.elements[cell];
      return [0.2, 0.5, 0.9].map((at) => chartOf(mesh.vertices, element)(...referenceOnSide(element, side, forward ? at : 1 - at)));
    });
    if (samples.some((points) => points.some((point, at) => !(distance(point, samples[0][at]) <= slack)))) {
      faults.push(`Charts disagree on the edge ${low}-${high}.`);
    }
    // A closed, oriented boundary runs along each edge as often one way as the other.
    const balance = new Map<number, number>();
    for (const { cell, forward } of uses) {
      const { back, front } = mesh.faces[mesh.elements[cell].face];
      balance.set(back, (balance.get(back) ?? 0) + (forward ? 1 : -1));
      balance.set(front, (balance.get(front) ?? 0) - (forward ? 1 : -1));
    }
    for (const [region, sum] of balance) if (sum !== 0) faults.push(`Region ${region} is open at the edge ${low}-${high}.`);
    if (
      uses.length === 2 &&
      uses[0].forward === uses[1].forward &&
      mesh.elements[uses[0].cell].face === mesh.elements[uses[1].cell].face
    ) {
      faults.push(`A face changes its orientation at the edge ${low}-${high}.`);
    }
  }
  const pairs = edges.flatMap(({ uses }) =>
    uses.flatMap((a, index) => uses.slice(index + 1).map((b) => `${a.cell} and ${b.cell}`)),
  );
  for (const [pair, shared] of groupBy(pairs, (pair) => pair))
    if (shared.length > 1) faults.push(`Elements ${pair} share several edges.`);
  return faults;
}
