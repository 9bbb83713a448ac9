// What Electron needs of a Linux system: its libraries, a screen (a virtual one will do) and a sandbox.
import { existsSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { installCommand, installPackages } from './apt.js';
import { isRoot, run, say, works } from './tools.js';

const LIBRARIES = ['libgtk-3-0', 'libnss3', 'libasound2', 'libgbm1', 'libudev1'];

export const hasScreen = process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);

/** Software WebGL for a virtual screen. Chromium refuses to run its own sandbox as root. */
export const electronFlags = () => [
  ...(hasScreen ? [] : ['--use-angle=swiftshader', '--enable-unsafe-swiftshader']),
  ...(isRoot ? ['--no-sandbox'] : []),
];

/**
 * Without a graphics card, Chromium by itself repaints in software only what has changed. Told to use SwiftShader, it would draw the
 * whole window through that for each frame, which takes many times as long.
 */
export const SOFTWARE_COMPOSITING = hasScreen ? [] : ['--disable-gpu-compositing'];

export function onScreen(command) {
  return hasScreen ? command : ['xvfb-run', '--auto-servernum', '--server-args=-screen 0 1600x1000x24', ...command];
}

const onPath = (program) => works('sh', ['-c', `command -v ${program}`]);

export function ensureDisplay(electronPath) {
  if (process.platform !== 'linux') return;
  const binaries = [electronPath, join(dirname(electronPath), 'libGLESv2.so')].filter((path) => existsSync(path));
  const links = run('ldd', binaries, { env: { ...process.env, LC_ALL: 'C' } });
  const missing = links.includes('not found') ? [...LIBRARIES] : [];
  // Only the WebGL library that comes from Debian's Chromium needs this one.
  if (/libXNVCtrl.*not found/.test(links)) missing.push('libxnvctrl0');
  if (!hasScreen && !(onPath('xvfb-run') && onPath('xauth'))) missing.push('xvfb', 'xauth');
  if (missing.length > 0 && !installPackages(missing)) {
    throw new Error(`the window needs system packages. Run\n  ${installCommand(missing)}`);
  }
  const helper = join(dirname(electronPath), 'chrome-sandbox');
  const setuid = (statSync(helper, { throwIfNoEntry: false })?.mode ?? 0) & 0o4000;
  if (!isRoot && !setuid && !works('unshare', ['--user', '--map-root-user', 'true'])) {
    say(`this system may keep Electron from making its sandbox. If the window does not open, run
  sudo chown root "${helper}" && sudo chmod 4755 "${helper}"`);
  }
}
