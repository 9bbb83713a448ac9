import { decode } from 'fast-png';
import { describe, expect, test } from 'vitest';
import { nodePosition } from '../../geometry/display/grid.ts';
import { fieldOf, pointAt } from '../../model/datasets.ts';
import { runOn, solveProject } from '../../studies/conduction/testing/audit.ts';
import {
  block,
  circle,
  contact,
  electric,
  heat,
  polyline,
  potential,
  sphere,
  temperature,
} from '../../studies/conduction/testing/projects.ts';
import { openSolution } from '../../studies/solve.ts';
import { exportedText } from './exports.ts';
import { fluxLinesOf } from './flux-lines.ts';
import { OpenedSolution } from './opened.ts';
import { readLine, readPicked } from './readings.ts';
import { illustratedReport } from './report.ts';

const run = runOn();
const solutions = new Map();

async function solved(project) {
  if (!solutions.has(project)) {
    const { stored, result } = await solveProject(project);
    solutions.set(project, { result, opened: new OpenedSolution(openSolution(stored)) });
  }
  return solutions.get(project);
}

// T = 400 - 100 log2(r).
const RING = heat(2, {
  bodies: { wall: [circle(2), 1], bore: [circle(1)] },
  conditions: [temperature('bore', 400), temperature('wall', 300)],
  tolerance: 1e-5,
});
// T = 200 + 200 / r.
const SHELL = heat(3, {
  bodies: { wall: [sphere(2), 1], bore: [sphere(1)] },
  conditions: [temperature('bore', 400), temperature('wall', 300)],
  tolerance: 0.01,
});
// The resistances are 1, 1 and 0.5, so the flux is 40 W/m^2, and the temperature jumps from 360 K to 320 K.
const LAYERS = heat(2, {
  bodies: { first: [block([0, 0], [1, 1]), 1], second: [block([1, 0], [2, 1]), 2] },
  boundaries: { hot: { x: 0 }, joint: { x: 1 }, cold: { x: 2 } },
  conditions: [temperature('hot', 400), contact('joint', 1), temperature('cold', 300)],
});

/** The points of each line in order. */
function linesIn({ points, cells }) {
  const byEnd = new Map();
  for (let end = 0; end < cells.length; end += 2) {
    byEnd.set(cells[end + 1], [...(byEnd.get(cells[end]) ?? [pointAt(points, cells[end])]), pointAt(points, cells[end + 1])]);
    byEnd.delete(cells[end]);
  }
  return [...byEnd.values()];
}
const traced = async (project, field, count) => linesIn(await fluxLinesOf((await solved(project)).opened, field, count, run));

describe('a plot along a line', () => {
  test('has the truth within each error, reaches the faces, and leaves a gap in a hole', async () => {
    const plot = await readLine((await solved(RING)).opened, [-2.5, 0.3, 0], [2.5, 0.3, 0], 41, run);
    const radii = [];
    for (const { at, quantities } of plot) {
      const radius = Math.hypot(...at);
      if (radius < 0.999 || radius > 2.001) expect(quantities).toEqual({});
      if (radius > 1.001 && radius < 1.999) expect(quantities).toHaveProperty('heatFlux');
      if (!quantities.temperature) continue;
      radii.push(radius);
      // A point that is moved to the surface is rounded to 1e-7 of the size.
      expect(Math.abs(quantities.temperature.value - (400 - 100 * Math.log2(radius)))).toBeLessThan(
        quantities.temperature.error + 2e-5,
      );
      expect(quantities.temperature.error).toBeLessThan(0.05);
    }
    expect([Math.min(...radii), Math.max(...radii)]).toEqual([expect.closeTo(1, 3), expect.closeTo(2, 3)]);
  });

  test('takes more points where the curve bends', async () => {
    const plot = await readLine((await solved(RING)).opened, [1.01, 0, 0], [1.99, 0, 0], 4, run);
    expect(plot.length).toBeGreaterThan(4);
    expect(plot[1].distance).toBeLessThan(0.17);
  });

  test('keeps a jump sharp, also along an edge', async () => {
    for (const y of [0.37, 0]) {
      const plot = await readLine((await solved(LAYERS)).opened, [0, y, 0], [2, y, 0], 4, run);
      const beside = plot.filter(({ distance }) => Math.abs(distance - 1) < 1e-3);
      expect(beside.map(({ quantities }) => quantities.temperature.value)).toEqual([
        expect.closeTo(360, 1),
        expect.closeTo(320, 1),
      ]);
    }
  });
});

test('a point picked on a chord of a curved face is probed on the face itself', async () => {
  const { opened } = await solved(SHELL);
  for (const [radius, onSurface, face, truth] of [
    [0.99, true, 1, 400],
    [1.99, true, 2, 300],
    [2.01, false, 2, 300],
  ]) {
    const { at, quantities } = await readPicked(opened, [0.6 * radius, 0.48 * radius, 0.64 * radius], onSurface, run);
    expect(Math.hypot(...at)).toBeCloseTo(face, 5);
    expect(Math.abs(quantities.temperature.value - truth)).toBeLessThan(quantities.temperature.error + 1e-3);
  }
});

describe('flux lines', () => {
  test('of a ring run straight from the bore to the wall, with equal flows between them', async () => {
    const lines = await traced(RING, 'heatFlux', 12);
    const angles = lines.map(([[x, y]]) => Math.atan2(y, x)).sort((a, b) => a - b);
    expect(angles).toHaveLength(12);
    angles.slice(1).forEach((angle, index) => expect(angle - angles[index]).toBeCloseTo(Math.PI / 6, 2));
    for (const line of lines) line.at(-1).forEach((value, axis) => expect(value).toBeCloseTo(2 * line[0][axis], 2));
  });

  test('of a shell run along its radii', async () => {
    const lines = await traced(SHELL, 'heatFlux', 10);
    expect(lines).toHaveLength(10);
    for (const line of lines) line.at(-1).forEach((value, axis) => expect(value).toBeCloseTo(2 * line[0][axis], 1));
  });

  test('bend round an inclusion in open space, and keep to their stream function through it', async () => {
    // Outside, psi = y (1 + 0.6 / r^2), and inside 1.6 y.
    const project = heat(2, { bodies: { rod: [circle(1), 4] }, background: 1, appliedGradient: [-1, 0], tolerance: 1e-4 });
    const lines = await traced(project, 'heatFlux', 10);
    expect(lines).toHaveLength(10);
    expect(lines.filter((line) => line.some((point) => Math.hypot(...point) < 0.9)).length).toBeGreaterThan(4);
    for (const line of lines) {
      const streams = line.map(([x, y]) => y * (1 + 0.6 / Math.max(1, x * x + y * y)));
      expect(Math.max(...streams) - Math.min(...streams)).toBeLessThan(0.01);
      // From the rim of the picture to its mirror image.
      expect(Math.max(...line[0].map(Math.abs))).toBeCloseTo(2, 3);
      expect(line.at(-1)).toEqual([expect.closeTo(-line[0][0], 1), expect.closeTo(line[0][1], 1), 0]);
    }
  });

  test('are traced back to a point source, and stop there', async () => {
    const sources = [{ type: 'point', at: [0.3, 0.1], value: 10 }];
    const lines = await traced(
      heat(2, { bodies: { disc: [circle(1), 1] }, conditions: [temperature('disc', 300)], sources }),
      'heatFlux',
      8,
    );
    expect(lines).toHaveLength(8);
    for (const line of lines) expect(line.at(-1)).toEqual([expect.closeTo(0.3, 2), expect.closeTo(0.1, 2), 0]);
  });

  test('leave both sides of a conducting strip', async () => {
    const bodies = { space: [circle(2), 1], strip: [polyline([-1, 0], [1, 0])] };
    const project = electric(2, { bodies, conditions: [potential('strip', 1), potential('space', 0)], tolerance: 1e-3 });
    const lines = await traced(project, 'electricField', 12);
    expect(lines.map((line) => Math.sign(line.at(-1)[1])).sort()).toEqual([...Array(6).fill(-1), ...Array(6).fill(1)]);
    for (const line of lines) expect(Math.hypot(...line.at(-1))).toBeCloseTo(2, 2);
  });

  test('are absent where nothing flows', async () => {
    const project = heat(2, { bodies: { plate: [block([0, 0], [2, 1]), 1] }, conditions: [temperature('plate', 300)] });
    expect(await traced(project, 'heatFlux', 12)).toEqual([]);
  });
});

test.each([
  ['ring', RING, (radius) => 400 - 100 * Math.log2(radius)],
  ['shell', SHELL, (radius) => 200 + 200 / radius],
])('a grid over a %s has its field in the material, and none outside', async (_, project, truth) => {
  const grid = await (await solved(project)).opened.grid(1500, run);
  const { values } = fieldOf(grid, 'temperature');
  expect(grid.regions.filter((region) => region >= 0).length / 1500).toBeCloseTo(1, 0.5);
  grid.regions.forEach((region, node) => {
    const radius = Math.hypot(...nodePosition(grid, node));
    const depth = Math.min(radius - 1, 2 - radius);
    if (Math.abs(depth) < 0.01) return;
    expect([region >= 0, grid.depths[node] > 0]).toEqual([depth > 0, depth > 0]);
    expect(values[node]).toEqual(depth > 0 ? expect.closeTo(truth(radius), 0) : NaN);
  });
});

test('a solution with steps gives a file for each, and its own grid is used as it is', async () => {
  const [ring, layers] = [await solved(RING), await solved(LAYERS)];
  const own = { origin: [0, 0, 0], spacing: [1, 1, 1], size: [1, 1, 1], regions: Int32Array.of(0), fields: [] };
  const opened = new OpenedSolution({ ...ring.opened.fields, at: (step) => [ring, layers][step].opened.fields, grid: () => own });
  const exported = (solution, step?) => exportedText({ kind: 'vtu', planes: [], solution: '', step }, () => solution, run);
  for (const [step, alone] of [ring, layers].entries())
    expect((await exported(opened, step)) === (await exported(alone.opened))).toBe(true);
  expect(await opened.grid(1000, run)).toBe(own);
});

test("the report's picture of a field has the colours of its scale in the right places", async () => {
  const { result, opened } = await solved(LAYERS);
  const units = { lengthUnit: 'in', temperatureUnit: 'degC' };
  const html = await illustratedReport(
    { title: 'wall', project: LAYERS, units, studies: [{ name: 'study', result }] },
    [opened],
    run,
  );
  const { data, width, height } = decode(Buffer.from(/alt="Temperature \(°C\)" src="[^,]*,([^"]*)/.exec(html)[1], 'base64'));
  const strongest = (x) => {
    const pixel = [...data.subarray(3 * (Math.round(height / 2) * width + Math.round(x * width))).subarray(0, 3)];
    return 'rgb'[pixel.indexOf(Math.max(...pixel))];
  };
  // The joint in the middle falls from 0.6 of the scale to 0.2.
  expect([0.1, 0.49, 0.52, 0.9].map(strongest).join('')).toMatch(/^r[rg]bb$/);
  expect(html).toMatch(/ 0.0%">27<.* 100.0%">127</);
});
