// Gmsh, which STEP files and overlapping 3D bodies need. Everything else works without it, so failure is only reported.
import { existsSync, mkdirSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { installCommand, installPackages } from './apt.js';
import { cacheFolder, installFolder, run, say, works } from './tools.js';

const VERSION = '4.13.1';
const BUILDS = {
  'linux-x64': `Linux/gmsh-${VERSION}-Linux64.tgz`,
  'win32-x64': `Windows/gmsh-${VERSION}-Windows64.zip`,
  'darwin-x64': `macOS/gmsh-${VERSION}-MacOSX-sdk.tgz`,
  'darwin-arm64': `macOS/gmsh-${VERSION}-MacOSARM-sdk.tgz`,
};
const PROGRAM = process.platform === 'win32' ? 'gmsh.exe' : 'gmsh';

const runs = (program) => works(program, ['--version']);

async function download(scratch) {
  const build = BUILDS[`${process.platform}-${process.arch}`];
  if (!build) throw new Error('there is none for this processor');
  say(`downloading Gmsh ${VERSION}.`);
  const mirror = process.env.GREENFIELD_GMSH_MIRROR || 'https://gmsh.info/bin';
  const response = await fetch(`${mirror}/${build}`, { signal: AbortSignal.timeout(600_000) });
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  writeFileSync(join(scratch, 'archive'), new Uint8Array(await response.arrayBuffer()));
  mkdirSync(join(scratch, 'files'));
  // Windows' own tar reads zip files; the one that comes with Git does not.
  const tar = process.platform === 'win32' ? join(process.env.SystemRoot, 'System32', 'tar.exe') : 'tar';
  run(tar, ['-xf', 'archive', '-C', 'files'], { cwd: scratch });
  const unpacked = join(scratch, 'files', readdirSync(join(scratch, 'files'))[0]);
  if (existsSync(join(unpacked, PROGRAM))) {
    mkdirSync(join(unpacked, 'bin'), { recursive: true });
    renameSync(join(unpacked, PROGRAM), join(unpacked, 'bin', PROGRAM));
  }
  if (!runs(join(unpacked, 'bin', PROGRAM))) throw new Error('it does not run on this system');
  return unpacked;
}

export async function ensureGmsh() {
  const folder = join(cacheFolder(), 'gmsh');
  if (process.env.GREENFIELD_GMSH || runs(join(folder, 'bin', PROGRAM)) || runs('gmsh')) return;
  try {
    if (installPackages(['gmsh'])) return;
  } catch (error) {
    say(error.message);
  }
  try {
    await installFolder(folder, download);
  } catch (error) {
    const commands = { darwin: 'brew install gmsh', win32: 'set GREENFIELD_GMSH=<the path of a gmsh.exe from gmsh.info>' };
    const command = commands[process.platform] ?? installCommand(['gmsh']);
    say(`Gmsh's own build could not be installed (${error.message}). STEP files need Gmsh. To get it, run\n  ${command}`);
  }
}
