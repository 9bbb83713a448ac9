#!/usr/bin/env node
// The `greenfield` command. `npm install` builds what it loads.
import { existsSync } from 'node:fs';

const built = new URL('../dist/solver/cli.js', import.meta.url);

if (existsSync(built)) {
  await import(built.href);
} else {
  console.error('The command line has not been built. Run "npm install" in the Greenfield folder.');
  process.exitCode = 1;
}
