// Debian and Ubuntu packages.
import { isRoot, run, say, works } from './tools.js';

export const hasApt = process.platform === 'linux' && works('apt-get', ['--version']);

let updated = false;

/** A fresh machine has no package lists. One broken source fails the update, yet the others may still serve. */
export function updateLists() {
  if (updated || !isRoot) return;
  updated = true;
  if (!works('apt-get', ['update', '-qq'])) say('apt-get update did not finish cleanly; trying the lists that are there.');
}

/** Newer releases renamed some libraries for the 64-bit time_t. */
function currentName(name) {
  return works('apt-cache', ['show', `${name}t64`]) ? `${name}t64` : name;
}

export function installCommand(packages) {
  if (!hasApt) return `your package manager's equivalent of: apt-get install ${packages.join(' ')}`;
  return `sudo apt-get update && sudo apt-get install ${packages.map(currentName).join(' ')}`;
}

/** False where this user cannot install packages. */
export function installPackages(packages) {
  if (!hasApt || !isRoot) return false;
  say(`installing ${packages.join(', ')}.`);
  updateLists();
  const flags = ['-y', '-qq', '--no-install-recommends', '-o', 'DPkg::Lock::Timeout=300'];
  run('apt-get', ['install', ...flags, ...packages.map(currentName)], {
    env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
  });
  return true;
}
