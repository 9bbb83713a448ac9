import { afterEach, expect, test, vi } from 'vitest';
import { binaryStl, prism } from '../../test/fixtures/meshes.ts';
import { closeTo, run } from '../../test/fixtures/spatial.ts';
import { parseProject } from '../model/project.ts';
import { resolveModel } from '../model/resolve.ts';
import { meshBodies } from './mesh-bodies.ts';
import { meshFaults, regionVolumes } from './spatial/testing.ts';

const files = new Map([['block.stl', binaryStl(prism(4))]]);
const block = { name: 'block', material: 'any', shape: { type: 'import', file: 'block.stl', unit: 'm' } };
const withPore = (z: number) => {
  const pore = { name: 'pore', shape: { type: 'sphere', center: [0, 0, z], radius: 0.3 } };
  return resolveModel(parseProject({ version: 1, dimension: 3, materials: { any: {} }, bodies: [block, pore], studies: [] }));
};
const pore = (4 / 3) * Math.PI * 0.3 ** 3;

afterEach(() => vi.unstubAllEnvs());

test('Gmsh is needed only where surfaces cut each other', async () => {
  vi.stubEnv('GREENFIELD_GMSH', '/no/such/gmsh');
  expect(regionVolumes(await meshBodies(withPore(0.5), files, run))).toEqual(closeTo([2 - pore]));
  await expect(meshBodies(withPore(0.01), files, run)).rejects.toThrow(/Gmsh/);
});

test('a mesh that a sphere cuts goes to the CAD kernel', { timeout: 60_000 }, async () => {
  const mesh = await meshBodies(withPore(1), files, run);
  expect(meshFaults(mesh, 1e-8)).toEqual([]);
  expect(regionVolumes(mesh)).toEqual(closeTo([2 - pore / 2], 6));
});

test('a missing file is refused by name, and a cancelled run stops', async () => {
  await expect(meshBodies(withPore(0.5), new Map(), run)).rejects.toThrow(/"block".*"block.stl" is missing/);
  await expect(meshBodies(withPore(0.5), files, { ...run, signal: AbortSignal.abort('stop') })).rejects.toBe('stop');
});
