/**
 * Flows into the material. Through held faces they are the residuals of the system at the corners' coefficients, which
 * converge twice as fast as the flux itself. Where held faces share a corner, each keeps its own integral of the flux and
 * they share what is left. The flows then balance by construction, which says nothing of their accuracy.
 */
import type { Goal } from '../../../boundary/adaptivity/goal.ts';
import { sizeOf, sweptAreaOf } from '../../../boundary/basis/patch.ts';
import { combine, combineRows } from '../../../boundary/basis/reference.ts';
import { integrate, momentsOf } from '../../../boundary/basis/surface-rule.ts';
import { traceBasis } from '../../../boundary/basis/trace-basis.ts';
import { type FieldSide, partOf, PARTS, traceRounding } from '../../../boundary/fields/layer-field.ts';
import { FINEST, LEVELS } from '../../../boundary/space.ts';
import { coefficientsOnGround } from '../../../boundary/traces.ts';
import { isExposed } from '../../../geometry/selecting/matching.ts';
import { accumulate, entryOf, groupBy, innerProduct, range, sumOf } from '../../../numerics/arrays.ts';
import { integralEstimate } from '../../common/boundary/measurement.ts';
import { conductanceOf, inflowThrough, turnoverThrough } from '../../common/film-law.ts';
import { lawOn, ruleOn } from '../discretize.ts';
import { temperatureIn } from '../nonlinear/reading.ts';
import { filmAt, typicalConductance } from '../posing/films.ts';
import { isHeld, type Law } from '../posing/laws.ts';
import type { Estimate, Pass } from './measurement.ts';

interface Corner {
  readonly coefficient: number;
  /** The integrals over one side of the corner's function, and on each level of that times the inflow. */
  readonly area: number;
  readonly flows: readonly number[];
}

interface SideFlow {
  readonly side: FieldSide;
  /** On each level. */
  readonly flows: readonly number[];
  /** Those at which it shares in the system's residual. */
  readonly corners: readonly Corner[];
  /** What both enters and leaves through this one side, where the flux changes its sign on it, or radiation opposes the rest. */
  readonly turning: number;
}

/** Of what turns within a side, this share counts as a flow: an unresolved flux oscillates too. */
const SHARE_OF_TURNING = 0.01;

export class Flows {
  private readonly pass: Pass;
  private readonly byFace: ReadonlyMap<number, readonly SideFlow[]>;
  private readonly totals = new Map<number, { area: number; flows: Float64Array }>();
  /** The residual there also holds what goes into the ground, so each side keeps just its own integral. */
  private readonly grounded: ReadonlySet<number>;

  constructor(pass: Pass) {
    this.pass = pass;
    const { field, main } = pass;
    const { space } = pass.solver.matrix.operator;
    this.grounded = coefficientsOnGround(space);
    const all = field.sides.flatMap((side) => this.integrate(side));
    const isOnHeld = ({ side }: SideFlow): boolean => isHeld(lawOn(pass.problem, space, side.cell));
    const held = new Set(all.filter(isOnHeld).flatMap(({ corners }) => corners.map(({ coefficient }) => coefficient)));
    // A film's own flow is in the system already. It takes only what iteration left over, which a stiff film magnifies.
    const direct = all.map((each): SideFlow => {
      const corners = isOnHeld(each)
        ? each.corners
        : each.corners.filter(({ coefficient }) => !held.has(coefficient)).map((corner) => ({ ...corner, flows: [] }));
      return { ...each, corners };
    });
    for (const { coefficient, area, flows } of direct.flatMap(({ corners }) => corners)) {
      const total = entryOf(this.totals, coefficient, () => ({ area: 0, flows: new Float64Array(LEVELS) }));
      total.area += area;
      accumulate(total.flows, flows);
    }
    const corrected = direct.map(({ side, flows, corners, turning }) => {
      const correction = (level: number): number =>
        sumOf(corners, ({ coefficient, area }) => {
          if (this.grounded.has(coefficient)) return 0;
          const total = this.totals.get(coefficient)!;
          const reaction = (main.loadCase.floatingLoads.get(coefficient) ?? 0) - main.levels[level].residual[coefficient];
          return (area / total.area) * (reaction - total.flows[level]);
        });
      return { side, corners, turning, flows: flows.map((flow, level) => flow + correction(level)) };
    });
    this.byFace = groupBy(corrected, ({ side }) => space.mesh.cells[side.cell].face);
  }

  through(faces: readonly number[]): Estimate {
    const sides = faces.flatMap((face) => this.byFace.get(face) ?? []);
    const levels = range(LEVELS).map((level) => sumOf(sides, ({ flows }) => flows[level]));
    const estimate = integralEstimate<Goal>(this.pass.problem, levels, (goal, weight) => this.steer(sides, goal, weight));
    return { ...estimate, rounding: Math.sqrt(sumOf(sides, ({ side }) => this.rounding(side) ** 2)) };
  }

  /** The trace's last digit, times the conductance through which it drives a flow. */
  private rounding(side: FieldSide): number {
    const { problem, field } = this.pass;
    const { face, patch } = field.cells[side.cell];
    const law = problem.laws[face];
    if (law.type === 'flux' || law.type === 'bonded') return 0;
    const [area, { width }] = [sweptAreaOf(patch, field.isRevolved), sizeOf(patch)];
    const film =
      law.type === 'film'
        ? typicalConductance(law, ruleOn(problem, this.pass.solver.matrix.operator.space, side).positions[0]) * area
        : 0;
    const bulk = field.regions[side.region].conductivity * (area / Math.min(width, problem.regions[side.region].thickness));
    return traceRounding(side) * (film + bulk);
  }

  /** All that enters through the faces, and all that leaves. */
  gross(faces: readonly number[]): [number, number] {
    const sides = faces.flatMap((face) => this.byFace.get(face) ?? []);
    const total = (sign: number): number =>
      sumOf(sides, ({ flows, turning }) => Math.max(sign * flows[FINEST], SHARE_OF_TURNING * turning));
    return [total(1), total(-1)];
  }

  private integrate(side: FieldSide): SideFlow[] {
    const { problem } = this.pass;
    const { space } = this.pass.solver.matrix.operator;
    const { face, patch } = space.mesh.cells[side.cell];
    const law = problem.laws[face];
    const rule = ruleOn(problem, space, side);
    if (law.type === 'bonded' && law.load) {
      const { at } = law.load;
      const flow = momentsOf(rule, (point) => at(rule.positions[point]))[0] / rule.basis[0] / 2;
      return [{ side, flows: range(LEVELS).map(() => flow), corners: [], turning: 0 }];
    }
    if (!isExposed(problem.mesh.faces[face]) || law.type === 'bonded' || law.type === 'contact') return [];
    const { coefficients } = space.sides[side.cell].find(({ isFront }) => isFront === side.isFront)!;
    const perCorner = (valueAt: (point: number) => number): Float64Array =>
      combineRows(traceBasis(patch.shape, side.degrees).coefficients, momentsOf(rule, valueAt));
    const inflows = range(LEVELS).map((level) => this.inflowAt(side, level));
    const moments = inflows.map((inflow) => perCorner((point) => inflow[point]));
    const oneWay = (sign: number): number => integrate(rule, (point) => Math.max(0, sign * inflows[FINEST][point]));
    const areas = perCorner(() => 1);
    const corners = range(patch.shape).map((corner) => ({
      coefficient: coefficients[corner],
      area: areas[corner],
      flows: moments.map((each) => each[corner]),
    }));
    return [
      {
        side,
        flows: range(LEVELS).map((level) => sumOf(corners, ({ flows }) => flows[level])),
        corners: isHeld(law) || law.type === 'film' ? corners : [],
        turning: Math.max(Math.min(oneWay(1), oneWay(-1)), this.turnoverOn(side, law)),
      },
    ];
  }

  private turnoverOn(side: FieldSide, law: Law): number {
    if (law.type !== 'film' || !law.radiation) return 0;
    const { problem, field, solver } = this.pass;
    const rule = ruleOn(problem, solver.matrix.operator.space, side);
    const trace = combine(rule.basis, partOf(side, FINEST, PARTS.trace));
    return integrate(rule, (point) =>
      turnoverThrough(filmAt(law, rule.positions[point]), temperatureIn(field, side.region, trace[point]).value),
    );
  }

  /** At the points of the side's rule. A film's is always that of its own law, as in the system. */
  private inflowAt(side: FieldSide, level: number): ArrayLike<number> {
    const { problem } = this.pass;
    const { space } = this.pass.solver.matrix.operator;
    const law = lawOn(problem, space, side.cell);
    const { basis, positions } = ruleOn(problem, space, side);
    if (law.type !== 'film') return this.pass.inflows.get(side)![level];
    return combine(basis, partOf(side, level, PARTS.trace)).map((value, point) =>
      inflowThrough(filmAt(law, positions[point]), temperatureIn(this.pass.field, side.region, value).value),
    );
  }

  private steer(sides: readonly SideFlow[], goal: Goal, weight: number): void {
    const { problem } = this.pass;
    const { space } = this.pass.solver.matrix.operator;
    const shares = new Map<number, number>();
    for (const { side, corners } of sides) {
      const law = lawOn(problem, space, side.cell);
      for (const { coefficient, area } of isHeld(law) ? corners : [])
        if (!this.grounded.has(coefficient))
          shares.set(coefficient, (shares.get(coefficient) ?? 0) + area / this.totals.get(coefficient)!.area);
      const rule = ruleOn(problem, space, side);
      if (law.type !== 'film') continue;
      const conductances = combine(rule.basis, partOf(side, FINEST, PARTS.trace)).map((level, point) => {
        const { value, slope } = temperatureIn(this.pass.field, side.region, level);
        return slope * conductanceOf(filmAt(law, rule.positions[point]), value);
      });
      goal.addTrace(
        side,
        momentsOf(rule, (point) => conductances[point]),
        -weight,
      );
    }
    for (const [coefficient, share] of shares) goal.addReaction(coefficient, weight * share);
    const own = new Set(sides);
    for (const each of [...this.byFace].flatMap(([face, all]) => (isHeld(problem.laws[face]) ? all : []))) {
      const parts = each.corners.map(({ coefficient }) => Number(own.has(each)) - (shares.get(coefficient) ?? 0));
      if (innerProduct(parts, parts) < 1e-20) continue;
      const { coefficients, functions } = traceBasis(space.mesh.cells[each.side.cell].patch.shape, each.side.degrees);
      goal.addInflow(
        each.side,
        combine(
          coefficients,
          functions.map((_, place) => parts[place] ?? 0),
        ),
        weight,
      );
    }
  }
}
