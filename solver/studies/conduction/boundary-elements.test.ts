/** What the method promises apart from its numbers: refusals, reopening, repeatability and cancelling. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { readProjectFile, writeProjectFile } from '../../formats/project-file.ts';
import { parseProject } from '../../model/project.ts';
import { Refusal } from '../../model/refusal.ts';
import { flatNumbers } from '../../model/results.ts';
import { range } from '../../numerics/arrays.ts';
import { resultWithProbes, solvedStudy } from '../saved.ts';
import { forecastStudy, meshModel, openSolution } from '../solve.ts';
import { audit, modelOf, quantitiesIn, runOn, solveProject, trueError } from './testing/audit.ts';
import {
  block,
  circle,
  contact,
  electric,
  film,
  floating,
  heat,
  heatFlux,
  polygon,
  polyline,
  potential,
  sphere,
  surfaceCharge,
  temperature,
} from './testing/projects.ts';
import { randomCase } from './testing/random-cases.ts';

const PLATE = { plate: [block([0, 0], [1, 1]), 2] };
const SIDES = { left: { x: 0 }, right: { x: 1 }, top: { y: 1 } };
const HELD = [temperature('left', 300)];
const plate = (sketch, type = heat) =>
  type(2, { bodies: PLATE, boundaries: SIDES, conditions: type === heat ? HELD : [], ...sketch });
const withBody = (name, ...body) => ({ bodies: { ...PLATE, [name]: body } });
const SPOT = circle(0.2, [0.5, 0.5]);
const withStudy = (project, changes) => ({ ...project, studies: [{ ...project.studies[0], ...changes }] });

describe('a study that is ill posed, or past a stated limit, is refused, by the forecast too', () => {
  test.each([
    ['fluxes alone', plate({ conditions: [heatFlux('left', 1), heatFlux('right', -1)] }), /Nothing fixes.*"plate"/],
    ['a film with no coefficient', plate({ conditions: [film('left', 0, 300)] }), /Nothing fixes/],
    ['floating faces alone', plate({ conditions: [floating('left'), floating('right')] }), /Nothing fixes/],
    ['a loose second body', plate(withBody('island', circle(0.2, [3, 0]), 1)), /Nothing fixes.*"island"/],
    [
      'a piece cut off by an insulated line',
      plate({ ...withBody('cut', polyline([0.5, 0], [0.5, 1])), conditions: [...HELD, { on: 'cut', type: 'insulated' }] }),
      /separate piece/,
    ],
    ['a floating face that touches a fixed one', plate({ conditions: [...HELD, floating('top')] }), /cannot float/],
    [
      'a temperature on an interface',
      plate({ ...withBody('spot', SPOT, 1), conditions: [temperature('spot', 1)] }),
      /"spot" has material on both sides/,
    ],
    [
      'a contact resistance on an exposed face',
      plate({ conditions: [...HELD, contact('right', 1)] }),
      /"right" has material on one side/,
    ],
    ['a probe outside', plate({ probes: { lost: [1.01, 0.5] } }), /lost.*no material/],
    ['a probe in a hole', plate({ ...withBody('bore', SPOT), probes: { lost: [0.5, 0.5] } }), /lost.*no material/],
    ['a point source on a face', plate({ sources: [{ type: 'point', at: [1, 0.5], value: 1 }] }), /on a boundary/],
    [
      'a point source on an interface',
      plate({ ...withBody('spot', SPOT, 1), sources: [{ type: 'point', at: [0.7, 0.5], value: 1 }] }),
      /on a boundary/,
    ],
    ['a point source outside', plate({ sources: [{ type: 'point', at: [2, 0], value: 1 }] }), /no material/],
    [
      'a probe on a point source',
      plate({ sources: [{ type: 'point', at: [0.5, 0.5], value: 1 }], probes: { hot: [0.5, 0.5] } }),
      /hot.*infinite/,
    ],
    ['a source in a hole', plate({ ...withBody('bore', SPOT), sources: [{ type: 'volume', body: 'bore', value: 1 }] }), /"bore"/],
    [
      'a source that varies',
      plate({ sources: [{ type: 'volume', body: 'plate', value: 'x' }] }),
      /varies with position.*"fourier-filter"/,
    ],
    ['a graded material', plate({ bodies: { plate: [PLATE.plate[0], '1 + x'] } }), /varies with position/],
    [
      'a terminal on an interface',
      plate({ ...withBody('spot', SPOT, 1), terminals: ['left', 'spot'] }, electric),
      /terminal is a conductor/,
    ],
    [
      'a charged terminal',
      plate({ terminals: ['left', 'right'], conditions: [surfaceCharge('right', 1)] }, electric),
      /terminal is a conductor/,
    ],
    ['terminals that overlap', plate({ terminals: ['left', 'plate'] }, electric), /shares a face/],
    ['a formula with no value on its face', plate({ conditions: [temperature('left', 'sqrt(y - 0.5)')] }), /conditions\[0\]/],
    ['a film coefficient that turns negative', plate({ conditions: [...HELD, film('right', 'y - 0.5', 300)] }), /conditions\[1\]/],
    [
      'a film formula that is zero on its face',
      plate({ conditions: [film('left', 'x > 0.5 ? 10 : 0', 300), heatFlux('right', 1)] }),
      /Nothing fixes/,
    ],
  ])('%s', async (_, project, message) => {
    const forecast = async () => forecastStudy(await meshModel(modelOf(project), new Map(), runOn()), modelOf(project).studies[0]);
    for (const attempt of [() => solveProject(project), forecast]) {
      const failure = await attempt().catch((error) => error);
      expect(failure).toBeInstanceOf(Refusal);
      expect(failure.message).toMatch(message);
    }
  });
});

test('terminals that touch have no matrix, and a warning says why', async () => {
  const { result } = await solveProject(plate({ terminals: ['left', 'top'], conditions: [potential('right', 0)] }, electric));
  expect(result.values.capacitanceMatrix).toBeUndefined();
  expect(result.warnings.join()).toMatch(/touches/);
});

test('a temperature below absolute zero is solved, with a warning', async () => {
  const { result } = await solveProject(plate({ conditions: [temperature('left', -5)] }));
  expect(result.boundaries.right.meanTemperature.value).toBeCloseTo(-5, 8);
  expect(result.warnings.join()).toMatch(/below absolute zero/);
});

test('names that objects have too are only names', async () => {
  const { result } = await solveProject(plate({ probes: JSON.parse('{"constructor": [0.5, 0.5], "toString": [0.1, 0.1]}') }));
  expect(Object.keys(result.probes)).toEqual(['constructor', 'toString']);
});

describe('a solution that is reopened', () => {
  async function throughFile(json, solution) {
    const folder = mkdtempSync(join(tmpdir(), 'greenfield-reopen-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const [project, path] = [parseProject(json), join(folder, 'solved.greenfield')];
    await writeProjectFile(path, {
      project,
      files: new Map(),
      solved: new Map([['study', solvedStudy(project, modelOf(json).studies[0], solution)]]),
    });
    return (await readProjectFile(path)).solved.get('study');
  }

  test.each([
    ['polygon', 3],
    ['polygon', 7],
    ['curve', 10],
    ['curve', 15],
    ['box', 1],
    ['ellipsoid', 2],
  ])('takes new probes, with errors that hold (%s %i)', async (family, seed) => {
    const known = randomCase(family, seed, ['polygon', 'curve'].includes(family) ? 1e-6 : 1e-2, 1, 4);
    const bare = withStudy(known.project, { probes: {} });
    const solved = await throughFile(bare, await solveProject(bare));
    const result = await resultWithProbes(solved, modelOf(known.project).studies[0].probes, runOn());
    expect(Object.keys(result.probes)).toHaveLength(4);
    expect(audit({ ...known, allowed: undefined }, result).faults).toEqual([]);
  });

  const inField = electric(2, {
    background: 1,
    bodies: { rod: [circle(1, [5, 0]), 3] },
    appliedGradient: [2, 0],
    probes: { near: [7, 0] },
  });

  test('repeats its own probes, and pictures the field', async () => {
    const { result, stored } = await solveProject(inField);
    const fields = openSolution(structuredClone(stored));
    const again = await fields.probe(modelOf(inField).studies[0].probes[0], runOn());
    for (const [key, { value, error }] of Object.entries(result.probes.near))
      expect(trueError(again[key], value)).toBeLessThan(0.01 * error);
    // Inside the rod and on it, u = 10 + (x - 5).
    const surface = fields.surface();
    const named = (list) => list.find(({ name }) => name === 'potential').values;
    for (const point of range(surface.points.length / 3))
      expect(named(surface.fields)[point]).toBeCloseTo(surface.points[3 * point] + 5, 4);
    const regions = Int32Array.of(1 - surface.unboundedRegion, surface.unboundedRegion);
    const sampled = named(await fields.sample(Float64Array.of(5.5, 0.2, 0, 7, 0, 0), regions, runOn()));
    expect([...sampled]).toEqual([expect.closeTo(10.5, 3), expect.closeTo(13.5, 3)]);
  });

  test('is refused if it is damaged, or from a later version', async () => {
    const { stored } = await solveProject(inField);
    expect(() => openSolution({ ...stored, header: { ...stored.header, layout: 99 } })).toThrow(/later version/);
    expect(() => openSolution({ ...stored, header: null })).toThrow(Refusal);
    for (const [name, array] of Object.entries(stored.arrays)) {
      expect(() => openSolution({ ...stored, arrays: { ...stored.arrays, [name]: array.slice(0, -1) } }), name).toThrow(/damaged/);
    }
  });
});

test('units and position change nothing beyond the errors', async () => {
  const solveAt = async (size, shift) => {
    const at = (x, y) => [shift + size * x, size * y - 2 * shift];
    const { result } = await solveProject(
      heat(2, {
        bodies: {
          bracket: [polygon(at(0, 0), at(2, 0), at(2, 1), at(1, 1), at(1, 2), at(0, 2)), 5],
          insert: [circle(0.3 * size, at(0.5, 0.6)), 50],
        },
        boundaries: { hot: { x: at(2, 0)[0] } },
        conditions: [film('bracket', 2 / size, 300), temperature('hot', 400), contact('insert', 0.01 * size)],
        sources: [{ type: 'volume', body: 'insert', value: 100 / size ** 2 }],
        probes: { corner: at(1, 1) },
      }),
    );
    expect(result.status).toBe('converged');
    return quantitiesIn(result);
  };
  const plain = await solveAt(1, 0);
  for (const other of [await solveAt(1e-9, 0), await solveAt(1e5, 0), await solveAt(1e-3, 50)]) {
    expect([...other.keys()]).toEqual([...plain.keys()]);
    for (const [path, { value, error }] of [...plain].filter(([each]) => !/(At|area)$/.test(each)))
      expect(trueError(other.get(path), value), path).toBeLessThanOrEqual(error + other.get(path).error);
  }
});

const rowOf = (dimension, count, shapeAt, tolerance) => {
  const bodies = Object.fromEntries(
    range(count).map((index) => [`grain${index}`, [shapeAt(3 * (index % 8), 3 * Math.floor(index / 8)), 4]]),
  );
  return electric(dimension, { background: 1, bodies, appliedGradient: [1, 0, 0].slice(0, dimension), tolerance });
};

test.each([
  ['dense', rowOf(3, 2, (x, y) => sphere(1, [x, y, 0]), 1e-2), 0],
  ['compressed', rowOf(2, 64, (x, y) => circle(1, [x, y]), 1e-3), 1],
])('one thread and two give identical results (%s)', async (_, project, compressed) => {
  const [one, two] = [await solveProject(project, runOn(1)), await solveProject(project, runOn(2))];
  expect(one.result.diagnostics.compressed).toBe(compressed);
  expect({ ...two.result, seconds: 0 }).toEqual({ ...one.result, seconds: 0 });
  expect(two.stored).toEqual(one.stored);
  expect(flatNumbers(one.result.values.dipoleTensor.value)[0]).toBeLessThan(0);
});

test.each(['Meshing', 'Assembling', 'Factoring', 'Estimating errors', 'Refining'])(
  'cancelling at "%s" ends the solve with its reason',
  async (when) => {
    const [controller, reason] = [new AbortController(), new Error('Cancelled.')];
    const run = { ...runOn(1, controller.signal), progress: ({ stage }) => stage === when && controller.abort(reason) };
    await expect(
      solveProject(
        rowOf(3, 4, (x, y) => sphere(1, [x, y, 0]), 1e-4),
        run,
      ),
    ).rejects.toBe(reason);
  },
);
