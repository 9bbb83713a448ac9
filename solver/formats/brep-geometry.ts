/** Every kind of curve and surface in OpenCASCADE's .brep text format, in OpenCASCADE's own parametrisation. */
import type { Vector } from '../model/model.ts';
import { add, addScaled, cross, dot, normalize, scale, subtract, ZERO } from '../numerics/vector.ts';
import { type Basis, basisOf, bezierBasis, splineCurveAt, splineSurfaceAt } from './brep-splines.ts';

/** Where a parameter's polynomial pieces meet. */
export type Knots = Pick<Basis, 'breaks' | 'periodic'>;

export interface Curve {
  /** The point and its derivative. A curve in a surface's parameter plane has z = 0. */
  readonly at: (t: number) => [Vector, Vector];
  /** Undefined for a line or a conic. */
  readonly knots: Knots | undefined;
}

export interface Surface {
  /** The point and its derivatives by u and by v. */
  readonly at: (u: number, v: number) => [Vector, Vector, Vector];
  /** For u and for v. */
  readonly knots: readonly (Knots | undefined)[];
  /** True where u and v are Cartesian coordinates. */
  readonly plane: boolean;
}

/** The words of a file, read in turn. */
export class Words {
  private readonly text: string;
  private readonly pattern = /\S+/g;

  constructor(text: string) {
    this.text = text;
  }

  next(): string {
    const match = this.pattern.exec(this.text);
    if (!match) throw new Error('The .brep file ends early.');
    return match[0];
  }

  number(): number {
    const word = this.next();
    const value = Number.parseFloat(word);
    if (Number.isNaN(value)) throw new Error(`The .brep file has "${word}" in place of a number.`);
    return value;
  }

  numbers(count: number): number[] {
    return Array.from({ length: count }, () => this.number());
  }

  vector(dimension = 3): Vector {
    return [this.number(), this.number(), dimension === 3 ? this.number() : 0];
  }

  /** Skips to a heading, and reads as many items as it announces. */
  section<T>(heading: string, read: (before: readonly T[]) => T): T[] {
    while (this.next() !== heading);
    const items: T[] = [];
    for (let count = this.number(); count > 0; count--) items.push(read(items));
    return items;
  }
}

const combine = (x: Vector, a: number, y: Vector, b: number): Vector => addScaled(scale(x, a), y, b);

/** A central difference. Only the derivatives of offsets use it, and no point depends on those. */
function slopeOf(at: (t: number) => Vector, t: number, knots: Knots | undefined): Vector {
  const step = 1e-5 * (knots ? knots.breaks[knots.breaks.length - 1] - knots.breaks[0] : 1);
  return scale(subtract(at(t + step), at(t - step)), 0.5 / step);
}

function readPoles(words: Words, count: number, dimension: number, rational: boolean): number[] {
  return Array.from({ length: count }, () => {
    const pole = words.vector(dimension);
    const weight = rational ? words.number() : 1;
    return [...scale(pole, weight), weight];
  }).flat();
}

function readBasis(words: Words, degree: number, periodic: number, poleCount: number, knotCount: number): Basis {
  const pairs = Array.from({ length: knotCount }, () => words.numbers(2));
  const column = (index: number): number[] => pairs.map((pair) => pair[index]);
  return basisOf(degree, column(0), column(1), periodic === 1, poleCount);
}

function readConic(words: Words, kind: number, dimension: number): Curve {
  const center = words.vector(dimension);
  if (dimension === 3) words.vector();
  const [x, y, a] = [words.vector(dimension), words.vector(dimension), words.number()];
  const b = kind === 3 || kind === 5 ? words.number() : a;
  const inPlane = (t: number): number[] => {
    if (kind === 4) return [(t * t) / (4 * a), t, t / (2 * a), 1];
    if (kind === 5) return [a * Math.cosh(t), b * Math.sinh(t), a * Math.sinh(t), b * Math.cosh(t)];
    return [a * Math.cos(t), b * Math.sin(t), -a * Math.sin(t), b * Math.cos(t)];
  };
  const at = (t: number): [Vector, Vector] => {
    const [alongX, alongY, slopeX, slopeY] = inPlane(t);
    return [add(center, combine(x, alongX, y, alongY)), combine(x, slopeX, y, slopeY)];
  };
  return { at, knots: undefined };
}

export function readCurve(words: Words, dimension: number): Curve {
  const kind = words.number();
  switch (kind) {
    case 1: {
      const [start, direction] = [words.vector(dimension), words.vector(dimension)];
      return { at: (t) => [addScaled(start, direction, t), direction], knots: undefined };
    }
    case 2: // circle
    case 3: // ellipse
    case 4: // parabola
    case 5: // hyperbola
      return readConic(words, kind, dimension);
    case 6: {
      const [rational, degree] = words.numbers(2);
      const [basis, poles] = [bezierBasis(degree), readPoles(words, degree + 1, dimension, rational === 1)];
      return { at: (t) => splineCurveAt(basis, poles, t), knots: basis };
    }
    case 7: {
      const [rational, periodic, degree, poleCount, knotCount] = words.numbers(5);
      const poles = readPoles(words, poleCount, dimension, rational === 1);
      const basis = readBasis(words, degree, periodic, poleCount, knotCount);
      return { at: (t) => splineCurveAt(basis, poles, t), knots: basis };
    }
    case 8: // trimmed
      words.numbers(2);
      return readCurve(words, dimension);
    case 9: {
      const offset = words.number();
      const up: Vector = dimension === 3 ? words.vector() : [0, 0, 1];
      const base = readCurve(words, dimension);
      const point = (t: number): Vector => {
        const [on, tangent] = base.at(t);
        return addScaled(on, normalize(cross(tangent, up)), offset);
      };
      return { at: (t) => [point(t), slopeOf(point, t, base.knots)], knots: base.knots };
    }
    default:
      throw new Error(`The .brep file has a curve of the unknown kind ${kind}.`);
  }
}

/** The radius and height of a cylinder, cone, sphere or torus at v, then their derivatives. */
function readMeridian(words: Words, kind: number): (v: number) => number[] {
  const radius = words.number();
  if (kind <= 3) {
    const angle = kind === 3 ? words.number() : 0;
    const [sine, cosine] = [Math.sin(angle), Math.cos(angle)];
    return (v) => [radius + v * sine, v * cosine, sine, cosine];
  }
  const [major, minor] = kind === 4 ? [0, radius] : [radius, words.number()];
  return (v) => [major + minor * Math.cos(v), minor * Math.sin(v), -minor * Math.sin(v), minor * Math.cos(v)];
}

function readElementary(words: Words, kind: number): Surface {
  const [origin, axis, x, y] = [words.vector(), words.vector(), words.vector(), words.vector()];
  const knots = [undefined, undefined];
  if (kind === 1) return { at: (u, v) => [add(origin, combine(x, u, y, v)), x, y], knots, plane: true };
  const meridian = readMeridian(words, kind);
  const at = (u: number, v: number): [Vector, Vector, Vector] => {
    const [radius, height, outward, upward] = meridian(v);
    const [sine, cosine] = [Math.sin(u), Math.cos(u)];
    const radial = combine(x, cosine, y, sine);
    return [
      add(origin, combine(radial, radius, axis, height)),
      combine(x, -radius * sine, y, radius * cosine),
      combine(radial, outward, axis, upward),
    ];
  };
  return { at, knots, plane: false };
}

function readRevolution(words: Words): Surface {
  const [origin, axis, curve] = [words.vector(), words.vector(), readCurve(words, 3)];
  const turn = (vector: Vector, angle: number): Vector =>
    addScaled(
      combine(vector, Math.cos(angle), cross(axis, vector), Math.sin(angle)),
      axis,
      dot(axis, vector) * (1 - Math.cos(angle)),
    );
  const at = (u: number, v: number): [Vector, Vector, Vector] => {
    const [point, tangent] = curve.at(v);
    const arm = turn(subtract(point, origin), u);
    return [add(origin, arm), cross(axis, arm), turn(tangent, u)];
  };
  return { at, knots: [undefined, curve.knots], plane: false };
}

function readOffsetSurface(words: Words): Surface {
  const [offset, base] = [words.number(), readSurface(words)];
  const point = (u: number, v: number): Vector => {
    const [on, alongU, alongV] = base.at(u, v);
    const normal = cross(alongU, alongV);
    return addScaled(on, dot(normal, normal) > 0 ? normalize(normal) : ZERO, offset);
  };
  const at = (u: number, v: number): [Vector, Vector, Vector] => [
    point(u, v),
    slopeOf((t) => point(t, v), u, base.knots[0]),
    slopeOf((t) => point(u, t), v, base.knots[1]),
  ];
  return { at, knots: base.knots, plane: false };
}

export function readSurface(words: Words): Surface {
  const kind = words.number();
  if (kind >= 1 && kind <= 5) return readElementary(words, kind);
  switch (kind) {
    case 6: {
      const [direction, curve] = [words.vector(), readCurve(words, 3)];
      const at = (u: number, v: number): [Vector, Vector, Vector] => {
        const [point, tangent] = curve.at(u);
        return [addScaled(point, direction, v), tangent, direction];
      };
      return { at, knots: [curve.knots, undefined], plane: false };
    }
    case 7:
      return readRevolution(words);
    case 8: {
      const [rationalU, rationalV, degreeU, degreeV] = words.numbers(4);
      const poles = readPoles(words, (degreeU + 1) * (degreeV + 1), 3, rationalU + rationalV > 0);
      const bases = [bezierBasis(degreeU), bezierBasis(degreeV)];
      return { at: (u, v) => splineSurfaceAt(bases, poles, u, v), knots: bases, plane: false };
    }
    case 9: {
      const [rationalU, rationalV, periodicU, periodicV, degreeU, degreeV, countU, countV, knotsU, knotsV] = words.numbers(10);
      const poles = readPoles(words, countU * countV, 3, rationalU + rationalV > 0);
      const bases = [readBasis(words, degreeU, periodicU, countU, knotsU), readBasis(words, degreeV, periodicV, countV, knotsV)];
      return { at: (u, v) => splineSurfaceAt(bases, poles, u, v), knots: bases, plane: false };
    }
    case 10: // trimmed
      words.numbers(4);
      return readSurface(words);
    case 11:
      return readOffsetSurface(words);
    default:
      throw new Error(`The .brep file has a surface of the unknown kind ${kind}.`);
  }
}
