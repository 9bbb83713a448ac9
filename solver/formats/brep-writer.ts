/** Writes flat faces, and solids bounded by them, as a .brep file. Edges on planes need no curves in the parameter plane. */
import type { Vector } from '../model/model.ts';
import { cross, distance, normalize, subtract } from '../numerics/vector.ts';

/** A shape of the file, by the order of its making. */
export interface Part {
  readonly shape: number;
  readonly forward: boolean;
}

/** A curve's record, and the range of its parameter that an edge takes. */
export interface CurveText {
  readonly record: readonly number[];
  readonly last: number;
  readonly first: number;
}

export const lineText = (from: Vector, to: Vector): CurveText => ({
  record: [1, ...from, ...normalize(subtract(to, from))],
  first: 0,
  last: distance(from, to),
});

/** center + radii[0] x cos(t) + radii[1] y sin(t), for orthonormal x and y, with the larger radius first. */
export function ellipseText(
  center: Vector,
  x: Vector,
  y: Vector,
  radii: readonly number[],
  first: number,
  last: number,
): CurveText {
  const round = radii[0] === radii[1];
  return { record: [round ? 2 : 3, ...center, ...cross(x, y), ...x, ...y, ...(round ? [radii[0]] : radii)], first, last };
}

export function bezierText(poles: readonly Vector[], weights?: readonly number[]): CurveText {
  const rational = weights?.some((weight) => weight !== weights[0]) ? weights : undefined;
  const degree = poles.length - 1;
  const numbers = poles.flatMap((pole, index) => (rational ? [...pole, rational[index]] : pole));
  // As a B-spline of one span, which OpenCASCADE's Booleans take more readily than a Bezier curve.
  return { record: [7, rational ? 1 : 0, 0, degree, degree + 1, 2, ...numbers, 0, degree + 1, 1, degree + 1], first: 0, last: 1 };
}

export class BrepWriter {
  private readonly tolerance: number;
  private readonly curves: string[] = [];
  private readonly surfaces: string[] = [];
  private readonly shapes: { head: string; children: readonly Part[] }[] = [];

  /** Vertices and edges may miss their curves and faces by the tolerance. */
  constructor(tolerance: number) {
    this.tolerance = Math.max(1e-7, tolerance);
  }

  private add(head: string, flags: string, children: readonly Part[]): Part {
    return { shape: this.shapes.push({ head: `${head}\n\n${flags}`, children }) - 1, forward: true };
  }

  vertex(point: Vector): Part {
    return this.add(`Ve\n${this.tolerance}\n${point.join(' ')}\n0 0`, '0101101', []);
  }

  edge({ record, first, last }: CurveText, from: Part, to: Part): Part {
    const curve = this.curves.push(record.join(' '));
    return this.add(`Ed\n ${this.tolerance} 1 1 0\n1  ${curve} 0 ${first} ${last}\n0`, '0101000', [
      from,
      { ...to, forward: false },
    ]);
  }

  /** The plane has the orthonormal axes x and y. The face lies to the left of each loop. */
  face(origin: Vector, x: Vector, y: Vector, loops: readonly (readonly Part[])[]): Part {
    const wires = loops.map((edges) => this.add('Wi', '0101100', edges));
    const surface = this.surfaces.push([1, ...origin, ...cross(x, y), ...x, ...y].join(' '));
    return this.add(`Fa\n0  ${this.tolerance} ${surface} 0`, '0101000', wires);
  }

  solid(shells: readonly (readonly Part[])[]): Part {
    return this.add(
      'So',
      '0100000',
      shells.map((faces) => this.add('Sh', '0101100', faces)),
    );
  }

  text(parts: readonly Part[]): string {
    this.add('Co', '1100000', parts);
    const name = ({ shape, forward }: Part): string => `${forward ? '+' : '-'}${this.shapes.length - shape} 0 `;
    return [
      'DBRep_DrawableShape\n\nCASCADE Topology V1, (c) Matra-Datavision\nLocations 0\nCurve2ds 0',
      [`Curves ${this.curves.length}`, ...this.curves].join('\n'),
      'Polygon3D 0\nPolygonOnTriangulations 0',
      [`Surfaces ${this.surfaces.length}`, ...this.surfaces].join('\n'),
      `Triangulations 0\n\nTShapes ${this.shapes.length}`,
      ...this.shapes.map(({ head, children }) => `${head}\n${children.map(name).join('')}*`),
      '\n+1 0\n',
    ].join('\n');
  }
}
