/** The numbers that a study reports, in SI, and its warnings. */
import { quoted } from '../../model/places.ts';
import { bestOf, clamp } from '../../numerics/arrays.ts';
import type { Output } from '../common/linear-family.ts';
import { misfitsOf } from './first-cells.ts';
import { scalesOf } from './pass.ts';
import type { Problem } from './problem.ts';
import type { Space } from './space.ts';

export const FLUENCE_UNIT = 'W/m^2';

/** `values` and `errors` are those of the goals of a pass. `share` is the relative error of the emitted power. */
export function outputsOf(
  { study, bodies, outline: { size } }: Problem,
  emitted: number,
  share: number,
  values: readonly number[],
  errors: readonly number[],
): Output[] {
  const firstProbe = values.length - study.probes.length;
  const scales = scalesOf({ emitted }, values);
  const fluence = (place: Output['place'], goal: number): Output => ({
    place,
    quantity: { value: Math.max(0, values[goal]), error: errors[goal] + 1e-13 * Math.abs(values[goal]), unit: FLUENCE_UNIT },
    scale: scales[goal],
  });
  const power = (key: string, value: number, error: number): Output => ({
    place: ['values', key],
    quantity: { value: size * value, error: size * (error + 1e-13 * value), unit: 'W/m' },
    scale: size * emitted,
  });
  const absorbed = clamp(values[0], 0, emitted);
  return [
    ...study.probes.map(({ name }, probe) => fluence(['probes', name, 'fluenceRate'], firstProbe + probe)),
    ...(study.bodyResults ? bodies : []).map((name, body) => fluence(['bodies', name, 'meanFluenceRate'], 1 + body)),
    power('emittedPower', emitted, share * emitted),
    power('absorbedPower', absorbed, errors[0]),
    power('escapedPower', emitted - absorbed, errors[0] + share * (emitted - absorbed)),
  ];
}

export function warningsOf({ problem, leaves, fits, emitted }: Space): string[] {
  const { study, regions, bodies } = problem;
  const { sources, depths, total } = misfitsOf(leaves, fits);
  const roughest = bestOf([...leaves.keys()], (cell) => Math.max(3 * sources[cell], depths[cell]));
  const [what, body] = [
    3 * sources[roughest] > depths[roughest] ? 'The source' : 'A coefficient',
    bodies[regions[leaves[roughest].region].body],
  ];
  return [
    ...problem.unlit.map(
      (name) => `The material ${quoted(name)} has no absorptionCoefficient and no scatteringCoefficient, so it is clear.`,
    ),
    ...(total > 0.5 * study.tolerance
      ? [
          `${what} in ${quoted(body)} varies too sharply for the cells. Where it has a jump or a kink, give each piece a body of its own.`,
        ]
      : []),
    ...(emitted > 0
      ? []
      : [
          study.sources.length > 0
            ? 'The sources are zero wherever they were sampled, so every result is zero.'
            : 'The study has no source, so every result is zero.',
        ]),
  ];
}
