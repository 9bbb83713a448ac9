/** What steady heat and electrostatics report of boundaries, bodies and the whole part, on one grid. */
import type { ConductionStudy, Field } from '../../../../model/model.ts';
import { largestOf, leastOf, sumOf } from '../../../../numerics/arrays.ts';
import { VOCABULARIES, perDepth } from '../../../common/conduction-words.ts';
import type { Reader } from '../readings.ts';
import type { Solved } from '../solve-grid.ts';
import { sitesAround, sitesOn, summitOf, type Site } from '../summits.ts';
import { shaped, spotAt, vectorOf, type Measured, type Measurement } from './measurement.ts';
import { bodySums, extremesOf, flowsOf } from './sums.ts';

export function measureConduction(solved: Solved, reader: Reader, study: ConductionStudy): Measured {
  const { grid, rules, loads, capacitances } = solved;
  const { problem } = grid;
  const { meshed, dimension, faceLaws, clashes, pointSources, contents } = problem;
  const [words, flows, isHeat] = [VOCABULARIES[study.type], flowsOf(solved, reader), study.type === 'steady-heat'];
  const measurements: Measurement[] = [];
  const add = (
    place: string[],
    kind: string,
    unit: string,
    value: number | readonly number[],
    more?: Partial<Measurement>,
  ): unknown => measurements.push({ place, kind, unit, roughness: 'integral', ...shaped(value), ...more });
  const givenOn = (face: number | undefined): Field | undefined =>
    face === undefined ? undefined : (faceLaws[face].held as Field[] | undefined)?.[0];
  const levelAt = ({ at, label, face }: Site): number => givenOn(face)?.at(...at) ?? reader.at(at, label).level[0];
  const flowUnit = perDepth(words.flow.unit, dimension);
  for (const [name, faces] of meshed.boundaryFaces) {
    if (!faces.some((face) => clashes.faces.has(face)))
      add(
        ['boundaries', name, words.flow.key],
        'flow',
        flowUnit,
        sumOf(faces, (face) => flows[face].net[0]),
      );
    const area = sumOf(faces, (face) => sumOf(rules[face].points, ({ weight }) => weight));
    if (area === 0) continue;
    const sum = sumOf(faces, (face) =>
      sumOf(
        rules[face].points,
        ({ at, weight, voxel }) => weight * ((givenOn(face)?.at(...at) ?? reader.levelIn(voxel, at)[0]) - solved.datum),
      ),
    );
    add(['boundaries', name, words.level.mean], 'level', words.level.unit, solved.datum + sum / area);
    const sites = isHeat ? sitesOn(solved, faces, (bodies) => bodies.slice(-1)) : [];
    for (const [key, sign] of isHeat
      ? ([
          ['minTemperature', -1],
          ['maxTemperature', 1],
        ] as const)
      : [])
      add(['boundaries', name, key], 'level', 'K', sign * summitOf(sites, (site) => sign * levelAt(site)).value, {
        roughness: 'level',
      });
  }
  const vector = words.vectors.at(-1)!;
  const [vectorKind, magnitudeOf] = [
    vector.isFlux ? 'flux' : 'gradient',
    (state: readonly number[]): number => Math.hypot(...vectorOf(vector, state)),
  ];
  for (const [body, { volume, level, state, best }] of study.bodyResults ? bodySums(reader, magnitudeOf) : []) {
    const { name } = meshed.model.bodies[body];
    const held = pointSources.filter(({ label }) => contents.constituents[label].body === body);
    const onSurface = sitesOn(solved, [...faceLaws.keys()], (bodies) => bodies.filter((each) => each === body));
    const summit = (index: number, valueAt: (site: Site) => number): { value: number; site: Site } =>
      [sitesAround(grid, best[index].voxel, best[index].label), onSurface]
        .map((sites) => summitOf(sites, valueAt))
        .reduce((a, b) => (b.value > a.value ? b : a));
    if (isHeat) add(['bodies', name, 'meanTemperature'], 'level', 'K', level / volume);
    if (isHeat && held.every(({ value }) => value <= 0))
      add(['bodies', name, 'maxTemperature'], 'level', 'K', summit(0, levelAt).value, { roughness: 'level' });
    add(
      ['bodies', name, words.meanVector],
      vectorKind,
      vector.unit,
      vectorOf(vector, [...state]).map((part) => part / volume),
    );
    if (held.length > 0) continue;
    const { value, site } = summit(1, ({ at, label }) => magnitudeOf(reader.at(at, label).state));
    add(['bodies', name, words.peakVector], vectorKind, vector.unit, value, {
      roughness: 'slope',
      spot: spotAt(reader, site.at, true),
      peak: { isPlaced: true },
    });
  }
  if (isHeat) add(['values', 'heatBalance'], 'flow', flowUnit, sumOf(flows, ({ net }) => net[0]) + loads.made.net);
  else if (pointSources.length === 0 && clashes.faces.size === 0)
    add(['values', 'energy'], 'energy', perDepth('J', dimension), solved.energy / 2);
  if (capacitances.length > 0)
    add(['values', 'capacitanceMatrix'], 'capacitance', perDepth('F', dimension), capacitances.flat(), { shape: 'matrix' });

  const seen = measurements.filter(({ kind }) => kind === 'level').map(({ values }) => values[0]);
  seen.push(...problem.probes.map(({ at }) => reader.levelIn(grid.voxelFor(at) ?? 0, at)[0]));
  const [least, most] = pointSources.length > 0 ? [leastOf(seen, Number), largestOf(seen, Number, -Infinity)] : extremesOf(solved);
  const level = most - least > 1e-12 * Math.abs(most) ? most - least : Math.abs(most);
  const poorest = leastOf(grid.typical, (law) => law?.medium[0][0] ?? Infinity);
  const entering = (sumOf(flows.keys(), (face) => (clashes.faces.has(face) ? 0 : flows[face].gross)) + loads.made.gross) / 2;
  const driven = level * poorest * problem.size ** (dimension - 2);
  const flow = clashes.faces.size > 0 || entering < 1e-12 * driven ? Math.max(entering, driven) : entering;
  return {
    measurements,
    floors: { level, flow, gradient: level / problem.size, flux: (poorest * level) / problem.size },
    lowest: least,
  };
}
