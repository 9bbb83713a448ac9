/** The sum of the strains that spheres cause in each other (Rodin, 1993), over all pairs and with no matrix. */
import { sharedZeros } from '../../../numerics/arrays.ts';
import type { Task, Threads } from '../../../numerics/threads.ts';
import { addResponse, setPointRadials, type Host } from '../green.ts';

/** Spheres, or places in them: x, y, z, the squared radius, and the number of the sphere. */
export const PLACE = 5;

interface Sum {
  readonly targets: Float64Array;
  readonly sources: Float64Array;
  /** The polarisation of each source times its volume. */
  readonly strengths: Float64Array;
  readonly responses: Float64Array;
}

const CHUNK = 16;

/** What one sphere causes in itself is left out. */
export const pairTask: Task<Host, Sum> = {
  name: 'sphere pairs',
  run(host, chunk, { targets, sources, strengths, responses }) {
    const sum = new Float64Array(6);
    for (let target = CHUNK * chunk; target < Math.min(CHUNK * (chunk + 1), targets.length / PLACE); target++) {
      const own = PLACE * target;
      sum.fill(0);
      for (let other = 0, start = 0; other < sources.length; other += PLACE, start += 6) {
        if (sources[other + 4] === targets[own + 4]) continue;
        const x = targets[own] - sources[other];
        const y = targets[own + 1] - sources[other + 1];
        const z = targets[own + 2] - sources[other + 2];
        setPointRadials(3, x * x + y * y + z * z, targets[own + 3] + sources[other + 3]);
        addResponse(host, x, y, z, strengths, start, sum);
      }
      responses.set(sum, 6 * target);
    }
  },
};

export function shared(values: ArrayLike<number>): Float64Array {
  const copy = sharedZeros(values.length);
  copy.set(values);
  return copy;
}

/** The mean strain in each target is less by this. */
export async function pairSums(
  host: Host,
  targets: Float64Array,
  sources: Float64Array,
  strengths: ArrayLike<number>,
  threads: Threads,
): Promise<Float64Array> {
  const count = targets.length / PLACE;
  const sum = { targets, sources, strengths: shared(strengths), responses: sharedZeros(6 * count) };
  await threads.forEach(pairTask, host, Math.ceil(count / CHUNK), sum);
  return sum.responses;
}
