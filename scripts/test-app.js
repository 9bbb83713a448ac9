// Runs the Playwright tests on a screen, a virtual one if need be. Arguments go to Playwright.
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { electronFlags, onScreen, SOFTWARE_COMPOSITING } from './setup/display.js';
import { electronPath } from './setup/electron.js';
import { root } from './setup/tools.js';

const playwright = createRequire(import.meta.url).resolve('@playwright/test/cli');
const [program, ...args] = onScreen([process.execPath, playwright, 'test', ...process.argv.slice(2)]);
const flags = [...electronFlags(), ...SOFTWARE_COMPOSITING];
const env = { ...process.env, GREENFIELD_ELECTRON: electronPath, GREENFIELD_ELECTRON_FLAGS: flags.join(' ') };
delete env.ELECTRON_RUN_AS_NODE;
process.exit(spawnSync(program, args, { stdio: 'inherit', cwd: root, env }).status ?? 1);
