/** Stops a run whose energy grows by itself, before it fills a picture with noise. */
import { formatNumber } from '../../../model/format.ts';
import type { TimeField } from '../../../model/transient.ts';
import { largestOf, range } from '../../../numerics/arrays.ts';
import { DATA_SAMPLES } from '../../common/marching/data.ts';
import { Unstable } from '../../common/marching/refine.ts';
import type { WaveProblem } from './problem.ts';

/** A load below this share of its peak does no work that matters. */
const SILENT = 1e-5;
const ALLOWED_GROWTH = 1.05;
/** The work that a method adds up is rougher than its energy. */
const ALLOWED_EXCESS = 1.5;

/** The time from which no load or source does work any more. Infinity where that is not known, as of a load that varies in space. */
export function quietFrom({ study, end }: WaveProblem): number {
  if (study.sources.some(({ type }) => type === 'plane-wave')) return Infinity;
  const times = [...range(DATA_SAMPLES + 1).map((step) => (end * step) / DATA_SAMPLES), ...study.breaks.map(({ time }) => time)];
  const lastHeard = (field: TimeField | undefined, isHeld: boolean): number => {
    if (!field?.variesInTime) return !field || isHeld || field.constant === 0 ? 0 : Infinity;
    if (field.variesInSpace) return Infinity;
    const rest = isHeld ? field.at(0, 0, 0, end) : 0;
    const sizes = times.map((t) => Math.abs(field.at(0, 0, 0, t) - rest));
    const peak = largestOf(sizes, Math.abs);
    // A load that the samples miss altogether may act at any time.
    return peak > 0 ? largestOf(times.keys(), (at) => (sizes[at] > SILENT * peak ? times[at] : 0)) + end / DATA_SAMPLES : Infinity;
  };
  const onFaces = largestOf(study.conditions, (condition) => {
    if (!('value' in condition)) return 0;
    const isHeld = condition.type === 'displacement' || study.wave === 'acoustic';
    return largestOf([condition.value].flat(), (field) => lastHeard(field, isHeld));
  });
  const forces = study.sources.flatMap((source) => (source.type === 'body-force' ? source.value : []));
  return largestOf(forces, (field) => lastHeard(field, false), onFaces);
}

export class EnergyGuard {
  private readonly quiet: number;
  private highest = 0;
  private supplied = 0;
  private start: number | undefined;

  /** `quiet` replaces what `quietFrom` finds. */
  constructor(problem: WaveProblem, quiet = quietFrom(problem)) {
    this.quiet = quiet;
  }

  /**
   * Call it from t = 0. `supplied` is the work of all loads so far, where the method knows it: growth is then caught while they act.
   * Throws `Unstable`.
   */
  watch(t: number, energy: number, supplied?: number): void {
    const isFirst = this.start === undefined;
    this.start ??= energy;
    this.supplied = Math.max(this.supplied, Math.abs(supplied ?? Infinity));
    if (t <= this.quiet || isFirst) this.highest = Math.max(this.highest, energy);
    const given = this.start + this.supplied;
    const isGrowing = t > this.quiet ? energy > ALLOWED_GROWTH * this.highest : energy > ALLOWED_EXCESS * given;
    if (Number.isFinite(energy) && !(isGrowing && this.highest > 0 && given > 0)) return;
    throw new Unstable(`the energy began to grow by itself at t = ${formatNumber(t, 3)} s, which is a fault of the grid`);
  }
}
