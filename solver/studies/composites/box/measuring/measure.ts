/** The numbers that a study reports, as one grid gives them. */
import type { Reader } from '../readings.ts';
import type { Solved } from '../solve-grid.ts';
import { measureConduction } from './conduction.ts';
import { measureElasticity } from './elasticity.ts';
import { probeMeasurements, spotAt, type Measured } from './measurement.ts';

export function measure(solved: Solved, reader: Reader): Measured {
  const { study, probes } = solved.grid.problem;
  const { measurements, ...rest } =
    study.type === 'elasticity' ? measureElasticity(solved, reader, study) : measureConduction(solved, reader, study);
  const atProbes = probes.flatMap(({ name, at, label }) => {
    const spot = spotAt(reader, at, false);
    return probeMeasurements(study, name, reader.at(at, label)).map((each) =>
      each.roughness === 'slope' ? { ...each, spot } : each,
    );
  });
  return { measurements: [...atProbes, ...measurements], ...rest };
}
