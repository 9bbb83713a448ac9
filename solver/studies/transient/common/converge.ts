/** The usual loop over ever finer levels. */
import type { Pass } from '../../../model/results.ts';
import { assess, type Assessment, type Evidence } from './estimates.ts';
import type { Level } from './level.ts';
import type { TimeProblem } from './problem.ts';

export interface Ending extends Assessment {
  /** Why the tolerance was not met, to follow "as": "finer steps would not fit in memory". */
  readonly obstacle?: string;
}

export interface Refined {
  readonly ending: Ending;
  readonly diagnostics: Record<string, number>;
}

export interface Refining extends Pick<Evidence, 'contraction' | 'floor' | 'smoothFloor'> {
  /** The fewest levels, 2 by default, and the most, 12 by default. */
  readonly least?: number;
  readonly most?: number;
}

/** `levelAt` is given the last assessment, to steer by. In place of a third or later level it may give the obstacle to one. */
export async function converge(
  problem: TimeProblem,
  levelAt: (pass: number, last: Assessment | undefined) => Promise<Level | string>,
  { least = 2, most = 12, ...evidence }: Refining = {},
): Promise<Ending> {
  const { run, study, started } = problem;
  const [passes, shares] = [[] as Pass[], [] as number[]];
  let [levels, last] = [[] as Level[], undefined as Assessment | undefined];
  for (let pass = 0; pass < most; pass++) {
    run.signal.throwIfAborted();
    const level = await levelAt(pass, last);
    if (typeof level === 'string') return { ...last!, obstacle: level };
    levels = [...levels.slice(-2), level];
    if (pass === 0) continue;
    last = assess(problem, { ...evidence, levels });
    shares.push(last.worst);
    passes.push({ unknowns: level.unknowns, error: last.worst * study.tolerance, seconds: (performance.now() - started) / 1000 });
    run.progress({ stage: 'Refining', passes: [...passes] });
    if (pass + 1 < least) continue;
    if (last.worst <= 1) return last;
    if (shares.length > 3 && last.worst > 0.7 * shares.at(-4)!)
      return { ...last, obstacle: 'finer steps no longer bring the error down' };
  }
  return { ...last!, obstacle: 'the limit of refinement was reached' };
}
