/** The right sides: what sources give on the panels of their regions, tested as the equations are, and the waves offered to ports. */
import { toMetres } from '../../../boundary/mesh/first-mesh.ts';
import type { ComplexVector } from '../../../boundary/waves/form.ts';
import { loadsOf } from '../../../boundary/waves/loads.ts';
import type { WaveSource } from '../../../model/scattering.ts';
import { accumulate, groupBy } from '../../../numerics/arrays.ts';
import { modulus, product, stretched } from '../../../numerics/complex.ts';
import { sourcePointsOf } from '../common/boundary.ts';
import { freeField } from '../common/incident.ts';
import { ELECTRIC, testingsOf } from './formulations.ts';
import { type Problem, VACUUM_IMPEDANCE } from './layout.ts';
import { type CurrentSystem, type Equations, testDensities } from './system.ts';

export interface PlacedSource {
  readonly source: WaveSource;
  readonly region: number;
}

export function loadOf(
  problem: Problem,
  equations: Equations,
  { panels, waves }: CurrentSystem,
  sources: readonly PlacedSource[],
  accuracy: number,
): ComplexVector {
  const { scaling, media, formulation } = equations;
  const load = new Float64Array(2 * waves.size);
  for (const [region, placed] of groupBy(sources, (each) => each.region)) {
    const own = panels.flatMap((panel) => (panel.region === region ? panel.wave : []));
    const given = placed.map(({ source }) => source);
    const [incident, points] = [freeField(problem, problem.media[region], given)!, sourcePointsOf(given, scaling)];
    const testings = testingsOf(formulation, media[region]).map(({ field, coefficient }, place) => ({
      density: testDensities(formulation)[place],
      part: field === ELECTRIC ? 0 : 3,
      factor: stretched(coefficient, field === ELECTRIC ? -1 : -VACUUM_IMPEDANCE),
    }));
    if (own.length === 0) continue;
    const rule = { wavenumber: modulus(media[region].wavenumber), accuracy, sources: points };
    const [part] = loadsOf(own, waves.size, rule, 1, (position, _area, _panel, values) => {
      const state = incident(toMetres(scaling, position));
      for (const { density, part: first, factor } of testings) {
        for (let axis = 0; axis < 3 && 2 * (density + axis) < values.length; axis++) {
          const { re, im } = product(factor, state[first + axis]);
          values[2 * (density + axis)] = re;
          values[2 * (density + axis) + 1] = im;
        }
      }
    });
    accumulate(load, part);
  }
  return load;
}

/** A wave of one volt, in scaled lengths, is offered to this mode of a port. */
export function driveOf({ space, modes, waves }: CurrentSystem, mode: number): ComplexVector {
  const load = new Float64Array(2 * waves.size);
  load[2 * (space.unknowns.length + mode)] = 2 * modes[mode].admittance.re;
  return load;
}
