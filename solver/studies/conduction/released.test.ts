/** Projects that a release saved must open whole in every later one. Never save these files again: add new ones beside them. */
import { describe, expect, test } from 'vitest';
import { readProjectFile } from '../../formats/project-file.ts';
import { studyFingerprint } from '../../model/fingerprint.ts';
import { resolveModel } from '../../model/resolve.ts';
import { range } from '../../numerics/arrays.ts';
import { resultWithProbes } from '../saved.ts';
import { openSolution } from '../solve.ts';
import { audit, runOn } from './testing/audit.ts';
import { diagonal } from './testing/projects.ts';

const { PI, log, hypot } = Math;

/** A heated core of radius 10 mm, a joint across which it falls by 2 K, a sleeve of 20 mm and a film. */
function rodTemperature(x, y, isInCore = hypot(x, y) < 0.01) {
  const inSleeve = (radius) => 295.15 + (20 / 7) * log(0.02 / radius);
  return isInCore ? inSleeve(0.01) + 2 + 5 * (1 - 1e4 * (x * x + y * y)) : inSleeve(hypot(x, y));
}

/** The same rod, with permittivities 4 and 2 and 1300 x volts on its skin. */
function rodPotential(x, y) {
  return (1300 / (1 - 1 / 12)) * x * (1 - Math.min(1, 1e-4 / (x * x + y * y)) / 3);
}

/** A ball of permittivity 4 and radius 1/2 about (1, 0, 0), in the gradient (0, 0, 10). */
const ballPotential = (x, y, z) => 10 * z * (1 - Math.min(1, (0.5 / hypot(x - 1, y, z)) ** 3) / 2);

const STUDIES = [
  {
    file: 'version-1',
    name: 'heating',
    key: 'temperature',
    added: [0.012, 0.009, 0],
    accuracy: 2e-5,
    at: (x, y) => rodTemperature(x, y),
    onSurface: (x, y) => [rodTemperature(x, y, false), rodTemperature(x, y, true)],
    truths: {
      'boundaries.skin.heatFlow': -40 * PI,
      'probes.axis.temperature': rodTemperature(0, 0),
      'bodies.core.peakHeatFlux': 2000,
    },
  },
  {
    file: 'version-1',
    name: 'field',
    key: 'potential',
    added: [0.012, 0.009, 0],
    accuracy: 1e-3,
    at: rodPotential,
    truths: { 'probes.axis.electricField': [-10400 / 11, 0], 'boundaries.skin.charge': 0 },
  },
  {
    file: 'version-1-3d',
    name: 'field',
    key: 'potential',
    added: [1.4, 0.3, 0.7],
    accuracy: 2e-2,
    at: ballPotential,
    truths: { 'probes.axis.electricField': [0, 0, -5], 'values.dipoleTensor': diagonal(-1 / 16, -1 / 16, -1 / 16) },
  },
];

describe.each(STUDIES)('the study $name of $file', ({ file, name, key, added, accuracy, at, onSurface, truths }) => {
  async function open() {
    const { project, solved } = await readProjectFile(`test/fixtures/released/${file}.greenfield`);
    return { project, solved: solved.get(name), study: resolveModel(project).studies.find((each) => each.name === name) };
  }

  test('has its results, and they are not out of date', async () => {
    const { project, solved } = await open();
    expect(solved.fingerprint).toBe(studyFingerprint(project, name));
    expect(audit({ truths }, solved.result).faults).toEqual([]);
  });

  test('takes a new probe, with an error that holds', async () => {
    const { solved, study } = await open();
    const result = await resultWithProbes(solved, [...study.probes, { ...study.probes[0], name: 'added', at: added }], runOn());
    expect(audit({ truths: { ...truths, [`probes.added.${key}`]: at(...added) } }, result).faults).toEqual([]);
    expect(result.probes.added[key].error).toBeLessThan(accuracy);
  });

  test('pictures its surface', async () => {
    const { points, cells, fields } = openSolution((await open()).solved.stored).surface();
    const { values } = fields.find((field) => field.name === key);
    expect(cells.length).toBeGreaterThan(50);
    expect(values).toHaveLength(points.length / 3);
    for (const index of range(values.length)) {
      const point = points.subarray(3 * index, 3 * index + 3);
      expect(Math.min(...(onSurface?.(...point) ?? [at(...point)]).map((truth) => Math.abs(values[index] - truth)))).toBeLessThan(
        accuracy,
      );
    }
  });
});
