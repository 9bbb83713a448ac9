/** What is fuzzed. A target makes one case of its random numbers, and the case must end in a result or a refusal. */
import assert from 'node:assert/strict';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { NOWHERE } from '../../solver/formats/project-file-disk.ts';
import { parseProjectText } from '../../solver/formats/project-file-json.ts';
import { inspectFile } from '../../solver/geometry/inspect.ts';
import { MEASURES } from '../../solver/model/measures.ts';
import { previewTerm, previewValue, projectFaults } from '../../solver/model/preview.ts';
import { fileMentions } from '../../solver/model/project.ts';
import type { Random } from '../../solver/model/random.ts';
import { refuse } from '../../solver/model/refusal.ts';
import { METHODS } from '../../solver/studies/methods.ts';
import { SMALL_PROJECTS } from '../fixtures/small-projects.js';
import { forged } from './forged.ts';
import { formulaOf, PARAMETERS, tokenSoup } from './formulas.ts';
import { below, mutateBytes, mutateFile, mutateJson, mutateText, NUMBERS, renamed, slotsOf } from './mutations.ts';
import { oversized, wasteful } from './oversized.ts';
import { type Case, check, command, expectFinite, RUN, type Target } from './running.ts';
import { CAD_FILES, FILES } from './samples.ts';

const withShape = (dimension: number, shape: object) => ({
  version: 1,
  dimension,
  materials: { steel: { thermalConductivity: 50 } },
  bodies: [{ name: 'part', material: 'steel', shape }],
});

const reading =
  (samples: typeof FILES): Target =>
  (random) => {
    const [name, sound] = random.pick(samples);
    const input = mutateFile(sound, random);
    async function run() {
      const found = await inspectFile(input, name, RUN);
      expectFinite(found);
      if (found.dimension)
        await check(withShape(found.dimension, { type: 'import', file: name, unit: 'mm' }), new Map([[name, input]]));
    }
    return { about: name, input, run };
  };

const withPart = (id: string, key: string, change: (part) => object) => {
  const project = SMALL_PROJECTS[id];
  return { ...project, [key]: project[key].with(-1, { ...project[key].at(-1), ...change(project[key].at(-1)) }) };
};
const file = 'table.csv';
const logged = () => ({ conditions: [{ on: 'near', type: 'temperature', value: { file, column: 'T' } }] });

/** Each use of a table in a project. */
export const TABLES: Record<string, [object, string]> = {
  log: [withPart('transient-heat-1d', 'studies', logged), 'time (s),wind,T (degC)\n0,3,20\n0.1,4,25.5\n0.2,4,31\n0.4,2,30\n'],
  'stamped log': [
    withPart('transient-heat-1d', 'studies', logged),
    'date;T\n2024-01-31 23:59:30;300,5\n2024-02-01T00:00:30+00:00;310\n',
  ],
  'heights in 2D': [
    withShape(2, { type: 'height-map', min: [0, 0], max: [1, 0.5], height: { file, unit: 'mm' } }),
    'h\n0\n20.5\n35\n10\n-5\n',
  ],
  'heights in 3D': [
    withShape(3, { type: 'height-map', min: [0, 0, 0], max: [1, 1, 0.5], height: { file, unit: 'mm' } }),
    '0,10,20\n5,20.5,25\n0,15,30\n',
  ],
  fibre: [
    withPart('steady-heat-fibers', 'bodies', () => ({ shape: { type: 'fiber', file, radius: 0.02, smooth: true } })),
    'x [mm],y [mm],z [mm]\n200,500,500\n400,550.5,500\n600,500,550\n800,450,500\n',
  ],
  particles: [
    withPart('effective-conductivity', 'bodies', () => ({ shape: { type: 'packing', file } })),
    'x,y,radius\n0.25,0.25,0.2\n0.75,0.7,0.15\n',
  ],
};

const tables: Target = (random) => {
  const [about, [project, text]] = random.pick(Object.entries(TABLES));
  const input = mutateFile(Buffer.from(text), random);
  return { about, input, run: () => check(project, new Map([[file, input]])) };
};

const formulas: Target = (random) => {
  const isLength = random.pick([true, false]);
  const { text, value, size } = formulaOf(random, 1 + below(random, 4), isLength);
  const damaged = random.pick([mutateText(text, random), tokenSoup(random)]);
  const project = { parameters: PARAMETERS };
  function run() {
    const found = previewValue(project, text, { dimension: MEASURES.any });
    if (size < 1e10)
      assert(Math.abs(found.value! - value) <= 1e-13 * size, `${text} is ${value}, not ${found.fault ?? found.value}`);
    const term = previewTerm(project, damaged, { dimension: random.pick(Object.values(MEASURES)), varies: 'position-and-time' });
    if (typeof term !== 'string') assert.equal(typeof term.evaluate(0.3, -2, 0), 'number');
    projectFaults({ ...SMALL_PROJECTS['transient-heat-1d'], parameters: { ...PARAMETERS, length: 1, level: damaged } });
  }
  return { about: damaged, input: damaged, run };
};

const EXAMPLES = 'assets/examples';
const PROJECTS: [string, unknown][] = [
  ...Object.entries(SMALL_PROJECTS),
  ...readdirSync(EXAMPLES)
    .filter((name) => name.endsWith('.json'))
    .toSorted()
    .map((name): [string, unknown] => [name, JSON.parse(readFileSync(join(EXAMPLES, name), 'utf8'))]),
];
const DONORS = PROJECTS.flatMap(([, project]) => slotsOf(project));

const modelling =
  (projects: typeof PROJECTS): Target =>
  (random) => {
    const [name, sound] = random.pick(projects);
    const project = JSON.parse(JSON.stringify(sound));
    const files = new Map(fileMentions(project).map((mention) => [mention.file, readFileSync(join(EXAMPLES, mention.file))]));
    const kind = below(random, 12);
    const changes = Array.from({ length: kind < 2 ? 0 : random.pick([1, 1, 2]) }, () => mutateJson(project, random, DONORS));
    let input = Buffer.from(JSON.stringify(project, undefined, 1));
    if (kind === 0) input = mutateFile(input, random);
    if (kind === 1) {
      const { materials = {}, boundaries = {}, bodies = [], studies } = project;
      const names = [materials, boundaries, studies[0].probes ?? {}].flatMap(Object.keys);
      input = Buffer.from(
        renamed(input.toString(), random.pick([...names, ...[...bodies, ...studies].map((item) => item.name)]), random),
      );
    }
    return { about: `${name}: ${changes.join('; ')}`, input, run: () => check(parseProjectText(input, name), files) };
  };

/** Any option of any method for the study, which few of the sound projects have. */
const options: Target = (random) => {
  const [name, project] = random.pick(Object.entries(SMALL_PROJECTS));
  const [study] = project.studies;
  const known = METHODS[study.type]
    .filter((method) => (study.method ?? method.name) === method.name)
    .flatMap((method) => method.options ?? []);
  const [key, number] = [random.pick(known) ?? 'none', random.pick(NUMBERS)];
  const value = random.pick([
    number,
    number,
    number,
    Array(project.dimension).fill(number),
    [random.pick(NUMBERS), number],
    true,
    'x',
    [],
  ]);
  const changed = { ...project, studies: [{ ...study, options: { ...study.options, [key]: value } }] };
  const input = JSON.stringify(changed);
  return { about: `${name}: ${key} = ${JSON.stringify(value)}`, input, run: () => check(JSON.parse(input)) };
};

const SAVED = 'test/fixtures/released/studies';
const savedFile = (random: Random) => {
  const name = random.pick(readdirSync(SAVED).toSorted());
  return [name, readFileSync(join(SAVED, name))] as const;
};

async function answered(...words: string[]) {
  const { status, errors } = await command(...words);
  if (status === 2) refuse(NOWHERE, errors);
}

function reopening(about: string, input: Uint8Array, dimension: number, folder: string, isSealed = true, exports = false): Case {
  const path = join(folder, 'case.greenfield');
  const flags = ['--threads', '1', '--probe', `added=${[0.41, 0.31, 0.26].slice(0, dimension)}`];
  async function run() {
    writeFileSync(path, input);
    const { status, errors } = await command('results', path, ...flags, ...(exports ? ['--out', join(folder, 'out')] : []));
    // That is the last resort, for a result that no digest vouches for.
    assert(!isSealed || !errors.includes('solution cannot be read'), errors);
    if (status === 2) refuse(NOWHERE, errors);
  }
  return { about, input, run };
}

const dimensionOf = (entries: Record<string, Uint8Array>) => JSON.parse(strFromU8(entries['project.json'])).dimension;

const archives: Target = (random, folder) => {
  const [name, sound] = savedFile(random);
  return reopening(name, mutateBytes(sound, random), dimensionOf(unzipSync(sound)), folder);
};

/** A saved project whose parts are changed and zipped again, so that their checksums hold. */
const editing =
  (isSealed: boolean, exportShare = 0): Target =>
  (random, folder) => {
    const [name, sound] = savedFile(random);
    const entries = unzipSync(sound);
    const dimension = dimensionOf(entries);
    const [index, project] = ['results/index.json', 'project.json'].map((entry) => JSON.parse(strFromU8(entries[entry])));
    const [study] = index.studies;
    // Files of the first release have no digests.
    if (!isSealed) delete study.digest;
    const array = random.pick(study.arrays);
    const about = random.pick([
      () => `project${mutateJson(project, random, DONORS)}`,
      () => `index${mutateJson(index, random)}`,
      () => `header${mutateJson(study.header, random)}`,
      () => {
        if (array) entries[array.entry] = mutateBytes(entries[array.entry], random);
        return `array ${array?.name}`;
      },
    ])();
    const edited = {
      ...entries,
      'results/index.json': strToU8(JSON.stringify(index)),
      'project.json': strToU8(JSON.stringify(project)),
    };
    return reopening(
      `${name}: ${about}`,
      zipSync(edited, { level: 0 }),
      dimension,
      folder,
      isSealed,
      exportShare > random.between(0, 1),
    );
  };

const MIX = 'files files files files formulas formulas formulas tables models models archives edited'.split(' ');

export const TARGETS: Record<string, Target> = {
  files: reading(FILES),
  cad: reading(CAD_FILES),
  tables,
  formulas,
  models: modelling(Object.entries(SMALL_PROJECTS)),
  examples: modelling(PROJECTS.filter(([name]) => name.endsWith('.json'))),
  /** Through the whole of `greenfield check`, which may also solve for a few seconds. */
  rehearsals(random, folder, seed) {
    const [{ about, input }, path] = [TARGETS.models(random, folder, seed), join(folder, 'model.json')];
    return { about, input, run: () => (writeFileSync(path, input), answered('check', path, '--threads', '1')) };
  },
  options,
  archives,
  edited: editing(true),
  exported: editing(true, 1),
  forged,
  unsealed: editing(false, 0.08),
  /** The quick ones in one process, with fewer of the dearer. */
  mixed: (random, folder, seed) => TARGETS[MIX[seed % MIX.length]](random, folder, seed),
  oversized,
  wasteful,
};
