// Times whole runs of the command line. Arguments are names of workloads, `threads`, or STEP files to cool from a hot base.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { hotBase, WORKLOADS } from './workloads.js';

const COMMAND = fileURLToPath(new URL('../../scripts/greenfield.js', import.meta.url));
const PRINT_PEAK = 'data:text/javascript,process.on("exit", () => console.error(process.resourceUsage().maxRSS))';
const LEAST_SPEED_UP = 1.6;

function time(project, threads) {
  const folder = mkdtempSync(join(tmpdir(), 'greenfield-bench-'));
  const model = join(folder, 'model.json');
  writeFileSync(model, JSON.stringify(project));
  const start = performance.now();
  const words = ['--import', PRINT_PEAK, COMMAND, 'solve', model, '--json', '--threads', String(threads)];
  const run = spawnSync(process.execPath, words, { encoding: 'utf8' });
  const seconds = (performance.now() - start) / 1000;
  rmSync(folder, { recursive: true });
  if (run.status !== 0) throw new Error(`The solve ended with status ${run.status}:\n${run.stderr}`);
  const [{ unknowns, diagnostics }] = Object.values(JSON.parse(run.stdout).studies);
  const megabytes = Number(run.stderr.trim().split('\n').at(-1)) / 1024;
  return { seconds, megabytes, unknowns, passes: diagnostics.passErrors.length };
}

function print(name, { seconds, megabytes, unknowns, passes }) {
  const figures = [`${seconds.toFixed(2)} s`, `${megabytes.toFixed(0)} MB`, `${unknowns} unknowns`, `${passes} passes`];
  console.log(name.padEnd(20), ...figures.map((figure) => figure.padStart(16)));
}

/** The best of three runs on each count of threads, taken in turns, as other work only ever slows a run down. */
function compareThreads() {
  const runs = [1, 2, 1, 2, 1, 2].map((threads) => time(WORKLOADS.wall, threads));
  const [one, two] = [0, 1].map((turn) => runs.filter((_, index) => index % 2 === turn).sort((a, b) => a.seconds - b.seconds)[0]);
  print('wall, 1 thread', one);
  print('wall, 2 threads', two);
  const speedUp = one.seconds / two.seconds;
  console.log(`Two threads are ${speedUp.toFixed(2)} times as fast as one; the target is ${LEAST_SPEED_UP}.`);
}

console.log(`${availableParallelism()} cores of ${cpus()[0].model}, Node ${process.versions.node}`);
const names = process.argv.length > 2 ? process.argv.slice(2) : ['threads', 'pipe', 'roof', 'cube', 'bracket', 'spheres-64'];
for (const name of names) {
  if (name === 'threads') compareThreads();
  else
    print(basename(name), time(Object.hasOwn(WORKLOADS, name) ? WORKLOADS[name] : hotBase(resolve(name)), availableParallelism()));
}
