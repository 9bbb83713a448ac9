// Set-up as a user without apt or micromamba meets it, against a mirror on this machine.
import { execFile, execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';

const SCRIPT = fileURLToPath(new URL('../scripts/setup.js', import.meta.url));

async function setUp(hasGmsh: boolean) {
  const folder = mkdtempSync(join(tmpdir(), 'setup-'));
  const programs = join(folder, 'programs');
  mkdirSync(programs);
  for (const name of ['tar', 'gzip']) {
    symlinkSync(execFileSync('sh', ['-c', `command -v ${name}`], { encoding: 'utf8' }).trim(), join(programs, name));
  }
  mkdirSync(join(folder, 'gmsh-build', 'bin'), { recursive: true });
  writeFileSync(join(folder, 'gmsh-build', 'bin', 'gmsh'), '#!/bin/sh\necho 4.13.1\n', { mode: 0o755 });
  const archive = execFileSync('tar', ['-czf', '-', '-C', folder, 'gmsh-build']);

  const server = createServer(({ url }, response) => {
    const found = hasGmsh && url!.includes('gmsh');
    response.writeHead(found ? 200 : 404).end(found ? archive : undefined);
  });
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  onTestFinished(() => {
    server.close();
    rmSync(folder, { recursive: true });
  });
  const mirror = `http://127.0.0.1:${server.address().port}`;
  const env = {
    PATH: programs,
    HOME: folder,
    GREENFIELD_CACHE: folder,
    GREENFIELD_GMSH_MIRROR: mirror,
    ELECTRON_MIRROR: `${mirror}/`,
  };
  const { status, said } = await new Promise((finish) =>
    execFile(process.execPath, [SCRIPT], { env }, (error, _output, stderr) => finish({ status: error?.code ?? 0, said: stderr })),
  );
  return { status, said, cache: join(folder, 'greenfield') };
}

const supported = process.platform === 'darwin' || (process.platform === 'linux' && process.arch === 'x64');

test.runIf(supported)("Gmsh's own build goes where the solver looks for it", async () => {
  const { cache } = await setUp(true);
  expect(existsSync(join(cache, 'gmsh', 'bin', 'gmsh'))).toBe(true);
});

test.runIf(supported)(
  'with nothing to download, set-up goes on past Gmsh, says what to do, and leaves nothing half done',
  async () => {
    const { status, said, cache } = await setUp(false);
    expect(said).toMatch(/install gmsh[^]*GREENFIELD_ELECTRON/);
    expect(status).toBe(1);
    expect(readdirSync(cache)).toEqual([]);
  },
);
