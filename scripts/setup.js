// Gets whatever the window needs and this machine lacks. Quick when there is nothing to do.
import { fileURLToPath } from 'node:url';
import { ensureDisplay } from './setup/display.js';
import { electronPath, ensureElectron } from './setup/electron.js';
import { ensureGmsh } from './setup/gmsh.js';
import { say } from './setup/tools.js';

export async function setUp() {
  try {
    await ensureGmsh();
    await ensureElectron();
    ensureDisplay(electronPath);
  } catch (error) {
    say(error.message);
    process.exit(1);
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await setUp();
