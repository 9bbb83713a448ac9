/**
 * The data of one region on its walls. With w = T - base, its free field v and the normal n out of the material, each wall's
 * condition is dw/dn + film w = supply, where film = h / k and supply = (q + h (ambient - base)) / k.
 */
import type { TimeField } from '../../../model/transient.ts';
import { accumulate, entryOf, range } from '../../../numerics/arrays.ts';
import { gaussRule } from '../../../numerics/gauss.ts';
import { gaussLagrange } from '../../../numerics/polynomials.ts';
import { FreeField } from '../plane/free-field.ts';
import type { PlaneProblem } from '../plane/problem.ts';
import type { Start } from '../plane/start.ts';
import type { Watch } from '../plane/supplies.ts';
import { originOf } from '../potentials/panels.ts';
import type { SplineSpace } from './space.ts';

export interface Load {
  /** At the nodes. */
  readonly film: Float64Array;
  readonly supply: Float64Array;
  /** The moments of v and of dv/dn. */
  readonly free: Float64Array;
  readonly freeSlope: Float64Array;
}

export class Loads {
  /** x and y of each node, in the model's coordinates. */
  readonly places: Float64Array;
  private readonly space: SplineSpace;
  private readonly plane: PlaneProblem;
  private readonly region: number;
  private readonly start: Start;
  private readonly sources: FreeField;
  private readonly watch: Watch;
  private readonly lagCount: number;
  private readonly decades = new Map<number, Float64Array[]>();
  private readonly steady = new Map<TimeField, number[]>();

  constructor(space: SplineSpace, plane: PlaneProblem, region: number, start: Start, accuracy: number) {
    [this.space, this.plane, this.region, this.start] = [space, plane, region, start];
    const origin = originOf(plane);
    this.places = Float64Array.from(space.points.flatMap(({ x, y }) => [x + origin[0], y + origin[1]]));
    this.sources = new FreeField(plane, region, { level: start.level }, accuracy, true);
    this.watch = this.sources.watch(this.places, true);
    this.lagCount = Math.ceil(1 - 1.7 * Math.log10(accuracy));
  }

  /** Those of the value, followed by those of the normal derivative. */
  private momentsOf(readings: Float64Array): Float64Array {
    const { space } = this;
    const slopes = space.points.map(
      ({ normalX, normalY }, node) => readings[3 * node + 1] * normalX + readings[3 * node + 2] * normalY,
    );
    return Float64Array.of(...space.moments(slopes.map((_, node) => readings[3 * node])), ...space.moments(slopes));
  }

  /** The initial field's part is smooth in log(t), and is interpolated there. */
  private freeAt(t: number): Float64Array {
    const { plane, start, lagCount } = this;
    const sums = this.sources.isEmpty ? new Float64Array(2 * this.space.size) : this.momentsOf(this.watch(t));
    if (!start.spread) return sums;
    const depth = Math.max(0, Math.log10(plane.end / t));
    const decade = Math.floor(depth);
    const widthAt = (node: number): number => (plane.regions[this.region].diffusivity * plane.end) / 10 ** (decade + node);
    const known = entryOf(this.decades, decade, () =>
      Array.from(gaussRule(lagCount).nodes, (node) => this.momentsOf(start.spread!.diffused(this.places, widthAt(node), true))),
    );
    gaussLagrange(lagCount)
      .at(depth - decade)
      .forEach((share, node) => accumulate(sums, known[node], share));
    return sums;
  }

  at(t: number): Load {
    const { points, sides, nodeCount, size } = this.space;
    const [film, supply] = range(2).map(() => new Float64Array(points.length));
    const [base, { conductivity }, now] = [this.sources.baseAt(t), this.plane.regions[this.region], new Map<TimeField, number[]>()];
    const valueOf = (field: TimeField, node: number): number => {
      if (field.constant !== undefined) return field.constant;
      const { normalX, normalY } = points[node];
      const known = entryOf(field.variesInTime ? now : this.steady, field, () => []);
      return (known[field.variesInSpace ? node : 0] ??= field.at(this.places[2 * node], this.places[2 * node + 1], 0, t, [
        normalX,
        normalY,
        0,
      ]));
    };
    for (let node = 0; node < points.length; node++) {
      const law = sides[Math.floor(node / nodeCount)].law!;
      if (law.type === 'heat-flux') supply[node] = valueOf(law.value, node) / conductivity;
      if (law.type !== 'convection') continue;
      film[node] = valueOf(law.coefficient, node) / conductivity;
      supply[node] = film[node] * (valueOf(law.ambient, node) - base);
    }
    const free = this.freeAt(t);
    return { film, supply, free: free.subarray(0, size), freeSlope: free.subarray(size) };
  }
}
