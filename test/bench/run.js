// Times whole runs of the command line. Arguments are names of workloads or of comparisons, or STEP files to cool from a hot base.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { SOFT_SPHERE, sphereInWave, TEN_WAVELENGTHS } from './acoustics.js';
import { CELLS, voxelCell, writeVoxelSphere } from './cells.js';
import { drilledPlate } from './elastodynamics.js';
import { RADAR_RUNS, RADAR_WORKLOADS } from './electromagnetics.js';
import { FIBER_WORKLOADS } from './fibers.js';
import { CYLINDER_DRAG, CYLINDER_IN_CHANNEL } from './flow.js';
import { inclusionGrid } from './inclusions.js';
import { PEERS } from './peers.js';
import { polarSteps } from './polar.js';
import { QUENCH, quenchInSteps, splinesInSteps, swingingHeater, transformScaling } from './potentials.js';
import { finnedBase, finnedSolid } from './sweeps.js';
import { loggedWall } from './walls-in-time.js';
import { dropWithProbes, hotBase, WORKLOADS } from './workloads.js';

const COMMAND = fileURLToPath(new URL('../../scripts/greenfield.js', import.meta.url));
const PRINT_PEAK = 'data:text/javascript,process.on("exit", () => console.error(process.resourceUsage().maxRSS))';

/** The one study's part of the output, with the time and the memory of the whole process. */
function runCommand(command, project, threads = availableParallelism()) {
  const folder = mkdtempSync(join(tmpdir(), 'greenfield-bench-'));
  const model = join(folder, 'model.json');
  writeFileSync(model, JSON.stringify(project));
  const start = performance.now();
  const words = ['--import', PRINT_PEAK, COMMAND, command, model, '--json', '--threads', String(threads)];
  const run = spawnSync(process.execPath, words, { encoding: 'utf8', maxBuffer: 2 ** 28 });
  const seconds = (performance.now() - start) / 1000;
  rmSync(folder, { recursive: true });
  if (run.status !== 0) throw new Error(`greenfield ${command} ended with status ${run.status}:\n${run.stderr}`);
  const [study] = Object.values(JSON.parse(run.stdout).studies);
  return { study, seconds, bytes: 1024 * Number(run.stderr.trim().split('\n').at(-1)) };
}

const printRow = (name, ...figures) => console.log(name.padEnd(22), ...figures.map((figure) => figure.padStart(15)));

function print(name, { study, seconds, bytes }, ...more) {
  const { unknowns, diagnostics } = study;
  const counts = [`${unknowns} unknowns`, `${diagnostics.passErrors?.length ?? '-'} passes`, `${diagnostics.iterations} steps`];
  printRow(name, `${seconds.toFixed(2)} s`, `${(bytes / 1e6).toFixed(0)} MB`, ...counts, ...more);
}

const verdict = (words, ratio, target, isMet) =>
  console.log(`  ${words} ${ratio.toPrecision(3)}; the target of ${target} is ${isMet ? 'met' : 'MISSED'}.`);

/** Other work only ever slows a run down, so a short one is taken as the best of three. */
function solve(project) {
  const runs = [runCommand('solve', project)];
  while (runs.length < 3 && runs[0].seconds < 8) runs.push(runCommand('solve', project));
  return runs.toSorted((a, b) => a.seconds - b.seconds)[0];
}

function timeWorkload(name, project = WORKLOADS[name]) {
  const [{ study: forecast }, run] = [runCommand('check', project), solve(project)];
  print(
    name,
    run,
    `forecast ${(forecast.seconds / run.seconds).toFixed(2)} of the time, ${(forecast.bytes / run.bytes).toFixed(2)} of the memory`,
  );
  return run;
}

function compareWithPeer(name, ours = timeWorkload(name), ...words) {
  const { name: peerName, share, install, run } = PEERS[name];
  const peer = run(...words);
  if (!peer) return console.log(`  ${peerName} is not installed. It needs ${install}.`);
  printRow(peerName, `${peer.seconds.toFixed(2)} s`, '', `${peer.unknowns} unknowns`, `gives ${peer.value.toPrecision(8)}`);
  verdict("Our time over the peer's is", ours.seconds / peer.seconds, share, ours.seconds <= share * peer.seconds);
  return peer;
}

/** The time of `each` is in proportion to the samples, so a few stand for all. */
function gainOfReducing(sweepOf, count, few = 30) {
  const [each, reduced] = [sweepOf('each', few), sweepOf('reduced-basis', count)].map((project) => runCommand('solve', project));
  for (const [name, { study, seconds, bytes }] of Object.entries({ [`${few} by each`]: each, [`${count} reduced`]: reduced })) {
    const counts = [`${study.unknowns} unknowns`, `${study.diagnostics.fullSolves} full solves`];
    printRow(name, `${seconds.toFixed(2)} s`, `${(bytes / 1e6).toFixed(0)} MB`, ...counts);
  }
  return ((count / few) * each.study.seconds) / reduced.study.seconds;
}

/** The work gets the run on a voxel sphere, and the path of its image. */
function withVoxelSphere(edge, physics, work = (run) => run) {
  const folder = mkdtempSync(join(tmpdir(), 'greenfield-bench-'));
  const image = join(folder, 'sphere.raw');
  try {
    writeVoxelSphere(image, edge);
    return work(timeWorkload(`${physics}, ${edge}^3`, voxelCell(image, edge, physics)), image);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const COMPARISONS = {
  roof: () => compareWithPeer('roof'),
  cube: () => compareWithPeer('cube'),
  'cylinder-drag'() {
    const { study, seconds } = timeWorkload('cylinder at Re 20', CYLINDER_IN_CHANNEL);
    const miss = Math.abs(study.boundaries.cylinder.force.value[0] / CYLINDER_DRAG - 1);
    verdict('Its drag is off by', miss, 0.005, miss < 0.005);
    verdict('Its seconds are', seconds, 60, seconds < 60);
  },
  'soft-sphere'() {
    const ours = timeWorkload('soft sphere, k = 5', sphereInWave(SOFT_SPHERE));
    verdict('Its seconds are', ours.seconds, 8, ours.seconds < 8);
    compareWithPeer('sphere', ours);
  },
  'ten-wavelengths'() {
    for (const isSoft of [true, false]) {
      const { seconds, bytes } = timeWorkload(
        `${isSoft ? 'soft' : 'rigid'}, 10 waves`,
        sphereInWave({ ...TEN_WAVELENGTHS, isSoft }),
      );
      verdict('Its seconds are', seconds, 600, seconds < 600);
      verdict('Its gigabytes are', bytes / 1e9, 8, bytes < 8e9);
    }
  },
  'wave-directions'() {
    const [one, many] = [undefined, 36].map((angles) => solve(sphereInWave({ ...SOFT_SPHERE, angles })));
    const solves = many.study.diagnostics.fullSolves;
    console.log(
      `  36 incident directions take ${solves} operators, and multiply the time by ${(many.seconds / one.seconds).toFixed(2)}.`,
    );
  },
  bounds() {
    const proving = ({ studies: [study], ...model }, tolerance, bounds = true) => ({
      ...model,
      studies: [{ ...study, tolerance, options: { bounds } }],
    });
    for (const name of ['duct', 'lagged-duct']) {
      const [plain, proven] = [false, true].map((bounds) => solve(proving(WORKLOADS[name], 1e-4, bounds)));
      print(`${name}, proven`, proven, `${proven.study.diagnostics.panels} panels`);
      verdict('The proof multiplies the time by', proven.seconds / plain.seconds, 5, proven.seconds <= 5 * plain.seconds);
    }
    const { seconds } = solve(proving(WORKLOADS.cube, 0.005));
    verdict('The seconds to bracket the cube within 1% are', seconds, 120, seconds < 120);
  },
  /** The time of `each` is that of its first 40 samples, scaled. */
  'reduced-basis'() {
    const gain = gainOfReducing(finnedBase, 10_000);
    verdict('With its training, the reduced basis multiplies the speed by', gain, 20, gain >= 20);
  },
  'reduced-solid'() {
    console.log(
      `  With its training, the reduced basis multiplies the speed by ${gainOfReducing(finnedSolid, 1000).toPrecision(3)}.`,
    );
  },
  membrane() {
    const { seconds } = timeWorkload('membrane');
    verdict('Its seconds are', seconds, 2, seconds < 2);
  },
  'wall-history'() {
    const [short, long] = [100, 1000].map((hours) => runCommand('solve', loggedWall(hours)));
    for (const { study, seconds, bytes } of [short, long])
      printRow('wall-history', `${seconds.toFixed(2)} s`, `${(bytes / 1e6).toFixed(0)} MB`, `${study.diagnostics.timeSteps} steps`);
    const [time, memory] = [long.study.seconds / short.study.seconds, long.bytes / short.bytes];
    verdict('Ten times the hours multiply the time by', time, 15, time <= 15);
    verdict('Ten times the hours multiply the memory by', memory, 2, memory <= 2);
  },
  scaling() {
    const [few, many] = ['spheres-64', 'spheres-640'].map((name) => timeWorkload(name));
    for (const [key, words] of [
      ['seconds', 'time'],
      ['bytes', 'memory'],
    ])
      verdict(`Ten times the spheres multiply the ${words} by`, many[key] / few[key], 14, many[key] <= 14 * few[key]);
  },
  terminals() {
    const [one, all] = ['spheres-64', 'spheres-64-matrix'].map((name) => timeWorkload(name));
    console.log(`  64 more right-hand sides multiply the time by ${(all.seconds / one.seconds).toFixed(2)}.`);
  },
  /** The best of three runs on each count of threads, taken in turns. */
  threads() {
    const runs = [1, 2, 1, 2, 1, 2].map((threads) => runCommand('solve', WORKLOADS.wall, threads));
    const [one, two] = [0, 1].map((turn) => runs.filter((_, index) => index % 2 === turn).sort((a, b) => a.seconds - b.seconds)[0]);
    print('wall, 1 thread', one);
    print('wall, 2 threads', two);
    verdict('Two threads multiply the speed by', one.seconds / two.seconds, 1.6, one.seconds >= 1.6 * two.seconds);
  },
  voxels() {
    for (const physics of ['heat', 'stiffness']) {
      withVoxelSphere(128, physics, (ours, image) => {
        const peer = compareWithPeer('voxels', ours, image, '128', physics);
        const difference = Math.abs(Object.values(ours.study.values)[0].value[0][0] / peer?.value - 1);
        if (peer) verdict('The two answers differ by', difference, 1e-6, difference <= 1e-6);
      });
    }
  },
  'voxel-scaling'() {
    const [few, many] = [128, 256].map((edge) => withVoxelSphere(edge, 'heat'));
    verdict('Eight times the voxels multiply the time by', many.seconds / few.seconds, 10, many.seconds <= 10 * few.seconds);
  },
  'field-points'() {
    const [few, many] = [1000, 4000].map((count) => solve(dropWithProbes(count)).study.seconds);
    verdict('Four times the probes of a potential integral multiply the time by', many / few, 6, many <= 6 * few);
  },
  'inclusion-grid'() {
    const [few, many] = [64, 128].map((steps) => timeWorkload(`inclusion, ${steps}^3`, inclusionGrid(steps)));
    verdict('The seconds at 128^3 are', many.seconds, 180, many.seconds <= 180);
    verdict('Its gigabytes are', many.bytes / 1e9, 4, many.bytes <= 4e9);
    // n log n grows by 8 times 7/6.
    verdict('Eight times the nodes multiply the time by', many.seconds / few.seconds, 9.33, many.seconds <= 9.33 * few.seconds);
  },
  quench() {
    const { seconds, study } = solve(QUENCH);
    verdict(`By ${study.method}, the seconds of the round-bar quench are`, seconds, 3, seconds < 3);
  },
  'plane-history'() {
    for (const [words, projects] of [
      ['steps of a quench', [100, 1000].map(quenchInSteps)],
      ['steps of spline-galerkin', [300, 3000].map(splinesInSteps)],
      ['swings of a heater', [3, 30].map(swingingHeater)],
    ]) {
      const [few, many] = projects.map((project) => runCommand('solve', project));
      const [time, memory] = ['seconds', 'bytes'].map((key) => many[key] / few[key]);
      verdict(`Ten times the ${words} multiply the time by`, time, 15, time <= 15);
      verdict('They multiply the memory by', memory, 2, memory <= 2);
    }
  },
  async 'gauss-transform'() {
    const lengths = [1e-3, 1e-2, 0.1, 1];
    (await transformScaling(lengths)).forEach(([few, many], index) =>
      verdict(
        `At a width of ${lengths[index]}, four times the points multiply ${few.toFixed(2)} s by`,
        many / few,
        6,
        many <= 6 * few,
      ),
    );
  },
  async 'polar-modes'() {
    const modes = [120, 240, 480, 960];
    const seconds = await polarSteps(modes);
    seconds.slice(1).forEach((own, index) => {
      const ratio = own / seconds[index];
      verdict(
        `At the same radial nodes, ${modes[index + 1]} modes multiply the time of a step with ${modes[index]} by`,
        ratio,
        2.5,
        ratio <= 2.5,
      );
    });
  },
  fibers() {
    const { seconds, bytes } = timeWorkload('blade, 26 fibers', FIBER_WORKLOADS['blade-26-fibers']);
    verdict('The seconds for 200 steps are', seconds, 600, seconds <= 600);
    verdict('The gigabytes are', bytes / 1e9, 4, bytes <= 4e9);
  },
  'solid-history'() {
    const [few, many] = [200, 2000].map((steps) => timeWorkload(`block, ${steps} steps`, FIBER_WORKLOADS[`block-${steps}-steps`]));
    verdict('Ten times the steps multiply the time by', many.seconds / few.seconds, 15, many.seconds <= 15 * few.seconds);
    verdict('They multiply the memory by', many.bytes / few.bytes, 2, many.bytes <= 2 * few.bytes);
  },
  /** Where memory allows, the dense operator is chosen at this size. The lower limits leave room only for the compressed one. */
  radar() {
    const usual = process.env.GREENFIELD_MEMORY_GB ?? '';
    for (const [name, limit] of RADAR_RUNS) {
      process.env.GREENFIELD_MEMORY_GB = String(limit);
      const { seconds, bytes, study } = timeWorkload(name, RADAR_WORKLOADS[name]);
      verdict(
        `With the ${study.diagnostics.compressed ? 'compressed' : 'dense'} operator its seconds are`,
        seconds,
        600,
        seconds <= 600,
      );
      verdict('Its gigabytes are', bytes / 1e9, 8, bytes <= 8e9);
    }
    process.env.GREENFIELD_MEMORY_GB = usual;
  },
  /** Whole solves, set-up and all. The coarser grid adds its share of the work. */
  elastodynamics() {
    const costOf = ({ study }, dimension) =>
      (1e6 * study.seconds) / study.unknowns / study.diagnostics.timeSteps / (1 + 0.8 ** (dimension + 1));
    for (const [dimension, spacings, end] of [
      [2, [1 / 70, 1 / 200], 0.8],
      [3, [1 / 50], 0.5],
    ]) {
      const runs = spacings.map((spacing) => runCommand('solve', drilledPlate(dimension, spacing, end), 1));
      for (const run of runs) {
        const cost = costOf(run, dimension);
        verdict(
          `In ${dimension}D on ${run.study.unknowns} unknowns, the core-seconds of a million for one step are`,
          cost,
          0.3,
          cost <= 0.3,
        );
      }
      const speed = runs.at(-1).study.seconds / runCommand('solve', drilledPlate(dimension, spacings.at(-1), end), 2).study.seconds;
      verdict('Two threads multiply the speed by', speed, 1.7, speed >= 1.7);
    }
  },
  window: async () => (await import('./window.js')).benchWindow(),
  slider: async () => (await import('./slider.js')).benchSlider(),
};

const USUAL = [
  'pipe',
  'roof',
  'cube',
  'bracket',
  'fin',
  'membrane',
  'bounds',
  'scaling',
  'terminals',
  'threads',
  'voxels',
  'voxel-scaling',
  'inclusion-grid',
  'quench',
  'radar',
  'wall-history',
  'plane-history',
  'gauss-transform',
  'elastodynamics',
  'polar-modes',
  'soft-sphere',
  'ten-wavelengths',
  'wave-directions',
  'cylinder-drag',
  'insulator',
  'reduced-basis',
  'reduced-solid',
  ...Object.keys(CELLS),
];

console.log(`${availableParallelism()} cores of ${cpus()[0].model}, Node ${process.versions.node}`);
for (const name of process.argv.length > 2 ? process.argv.slice(2) : USUAL) {
  if (Object.hasOwn(COMPARISONS, name)) await COMPARISONS[name]();
  else if (Object.hasOwn(WORKLOADS, name)) timeWorkload(name);
  else if (Object.hasOwn(CELLS, name)) timeWorkload(name, CELLS[name]);
  else timeWorkload(basename(name), hotBase(resolve(name)));
}
