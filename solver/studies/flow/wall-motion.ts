/** The velocity that the conditions give to the fluid at the walls, and the corners at which the flow is singular. */
import type { FlowStudy } from '../../model/dynamics.ts';
import { formatNumber } from '../../model/format.ts';
import { refuse } from '../../model/refusal.ts';
import { largestOf, range, sumOf } from '../../numerics/arrays.ts';
import type { Frame, Point } from './arcs.ts';
import { frameAt, turnBetween, wallRule, type WallPoint, type Walls } from './walls.ts';

/** Where a piece begins. */
export interface Corner extends Frame {
  readonly piece: number;
  /** Through the fluid, anticlockwise from that piece to the one before. */
  readonly angle: number;
  /** The wall's velocity jumps there, so the stress cannot be summed. */
  readonly isJump: boolean;
}

type Place = Frame & { readonly piece: number; readonly s: number };

/** The stretch of wall over which a profile runs: where a piece lies on it, its length, and that of all stretches of the condition. */
interface Opening {
  readonly start: number;
  readonly length: number;
  readonly total: number;
  readonly isRing: boolean;
}

function openingOf({ pieces }: Walls, index: number): Opening {
  const { condition, loop, length } = pieces[index];
  const total = sumOf(pieces, (piece) =>
    (piece.condition?.type === 'outlet' ? condition?.type === 'outlet' : piece.condition === condition) ? piece.length : 0,
  );
  const isRing = pieces.every((piece) => piece.loop !== loop || piece.condition === condition);
  const run = (way: 'before' | 'after'): number => {
    let sum = 0;
    for (let piece = pieces[pieces[index][way]]; !isRing && piece.condition === condition; piece = pieces[piece[way]])
      sum += piece.length;
    return sum;
  };
  return { start: run('before'), length: run('before') + length + run('after'), total, isRing };
}

const TIME_SAMPLES = 37;

export class WallMotion {
  readonly corners: readonly Corner[];
  /** The greatest that was seen. */
  readonly speed: number;
  /** The most flow that was seen to cross the walls either way, without the outlet's. */
  readonly throughput: number;
  readonly hasOutlet: boolean;
  private readonly walls: Walls;
  private readonly openings: readonly (Opening | undefined)[];
  private readonly rule: readonly WallPoint[];
  private balanced: { t: number; inflow: number } | undefined;

  /** Refuses flows that do not balance. */
  constructor(walls: Walls, study: FlowStudy) {
    const { pieces, size } = walls;
    this.walls = walls;
    this.openings = pieces.map(({ condition }, index) =>
      condition?.type === 'inlet' || condition?.type === 'outlet' ? openingOf(walls, index) : undefined,
    );
    this.hasOutlet = pieces.some(({ condition }) => condition?.type === 'outlet');
    this.rule = wallRule(pieces, size / 48, 8).filter(({ piece }) => pieces[piece].condition);
    const end = study.times.at(-1) ?? 0;
    const marks = study.breaks.filter((_, index) => index % Math.ceil(study.breaks.length / TIME_SAMPLES) === 0);
    const times = end
      ? [...range(TIME_SAMPLES + 1).map((step) => (end * step) / TIME_SAMPLES), ...marks.map(({ time }) => time)]
      : [0];
    this.speed = largestOf(times, (t) => largestOf(this.rule, (point) => Math.hypot(...this.at(point, t))));
    this.throughput = largestOf(times, (t) => this.inflowAt(t, Math.abs));
    this.checkBalance(study, times);
    this.corners = pieces.flatMap((own, piece): Corner[] => {
      const before = pieces[own.before];
      // Just inside each end, as a formula may switch at the corner itself.
      const [first, last] = [piece, own.before].map((index, side): Place => {
        const s = pieces[index].length * (side ? 1 - 1e-9 : 1e-9);
        return { ...frameAt(pieces[index], s), piece: index, s };
      });
      const gap = largestOf(times, (t) => Math.hypot(...this.at(first, t).map((part, axis) => part - this.at(last, t)[axis])));
      const angle = Math.PI - turnBetween(before.arcs.at(-1)!, own.arcs[0]);
      return own.isClosed ? [] : [{ ...frameAt(own, 0), piece, angle, isJump: gap > 1e-6 * this.speed }];
    });
  }

  private inflowAt(t: number, of: (flow: number) => number = (flow): number => flow): number {
    return sumOf(this.rule, (point) => {
      if (this.walls.pieces[point.piece].condition?.type === 'outlet') return 0;
      const [u, v] = this.at(point, t);
      return of(point.weight * (v * point.tx - u * point.ty));
    });
  }

  private checkBalance({ origin, tolerance, times: outputs }: FlowStudy, times: readonly number[]): void {
    const allowed = 0.1 * tolerance * this.throughput + 1e-10 * this.speed * this.walls.size;
    const time = this.hasOutlet ? undefined : times.find((t) => Math.abs(this.inflowAt(t)) > allowed);
    if (time === undefined) return;
    const [net, when] = [this.inflowAt(time), outputs.length > 0 ? `At t = ${formatNumber(time)} s the` : 'The'];
    refuse(
      { ...origin, path: [...origin.path, 'conditions'] },
      `${when} flows through the walls do not sum to zero: ${formatNumber(Math.abs(net), 4)} m^2/s more ${net > 0 ? 'comes in than goes out' : 'goes out than comes in'}. Add an "outlet", which balances them, or correct the velocities.`,
    );
  }

  at({ x: localX, y: localY, tx, ty, piece, s }: Place, t: number): Point {
    const { pieces, center } = this.walls;
    const [{ condition, loop }, x, y] = [pieces[piece], localX + center[0], localY + center[1]];
    switch (condition?.type) {
      case 'velocity':
        return [condition.value[0].at(x, y, 0, t, [ty, -tx, 0]), condition.value[1].at(x, y, 0, t, [ty, -tx, 0])];
      case 'rotating': {
        const rate = condition.angularVelocity.at(x, y, 0, t);
        return [rate * (condition.center[1] - center[1] - localY), rate * (localX - (condition.center[0] - center[0]))];
      }
      case 'sliding': {
        const speed = (loop === 0 ? 1 : -1) * condition.speed.at(x, y, 0, t, [ty, -tx, 0]);
        return [speed * tx, speed * ty];
      }
      case 'inlet':
      case 'outlet': {
        const { start, length, total, isRing } = this.openings[piece]!;
        if (condition.type === 'outlet' && this.balanced?.t !== t) this.balanced = { t, inflow: this.inflowAt(t) };
        const outflow = condition.type === 'inlet' ? -condition.flowRate.at(x, y, 0, t) : this.balanced!.inflow;
        const share = (start + s) / length;
        const speed = (outflow / total) * (isRing ? 1 : 6 * share * (1 - share));
        return [speed * ty, -speed * tx];
      }
      default:
        return [0, 0];
    }
  }
}
