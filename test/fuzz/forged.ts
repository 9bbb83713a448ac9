/** Saved results that are changed and then given a right digest, and what the window and the command line ask of them. */
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readProjectDraft, readProjectFile, writeProjectFile } from '../../solver/formats/project-file.ts';
import { createService } from '../../solver/hosts/background/service.ts';
import { lastSolvedStep } from '../../solver/model/datasets.ts';
import { SI_UNITS } from '../../solver/model/display-units.ts';
import type { Random } from '../../solver/model/random.ts';
import { Refusal } from '../../solver/model/refusal.ts';
import { below, mutateJson, NUMBERS } from './mutations.ts';
import { command, type Target } from './running.ts';

const SAVED = 'test/fixtures/released/studies';

function mutateArray(arrays, random: Random): string {
  const name = random.pick(Object.keys(arrays));
  if (name === undefined) return ' none';
  const array = arrays[name];
  const [at, value] = [below(random, random.pick([8, array.length])), random.pick([...NUMBERS, NaN, Infinity])];
  return random.pick([
    () => ((array[at] = value), ` ${name}[${at}] = ${value}`),
    () => ((array[at] = value), ` ${name}[${at}] = ${value}`),
    () => (array.fill(value, at), ` ${name} = ${value} from ${at}`),
    () => ((arrays[name] = array.slice(0, at)), ` ${name} cut at ${at}`),
    () => (delete arrays[name], ` ${name} removed`),
  ])();
}

/** As the window does. A request that fails, and is not refused, is a fault. */
function viewerOf(stored) {
  let settle;
  const send = createService((message) => message.kind === 'outcome' && settle(message.outcome), { threads: 1 });
  send({ kind: 'keep', handle: 'solution', value: stored });
  return async (operation: string, input: object) => {
    const outcome = await new Promise((resolve) => {
      settle = resolve;
      send({ kind: 'request', request: { id: 0, operation, input } });
    });
    if (outcome.status === 'refused') throw new Refusal(outcome.faults);
    assert.equal(outcome.status, 'done', outcome.message);
    return outcome.answer;
  };
}

async function view({ project, solved }, random: Random) {
  const { result, stored } = solved.get('study');
  const [ask, moment] = [viewerOf(stored), { solution: 'solution', step: lastSolvedStep(result) }];
  const { surface, domain } = await ask('picture', { ...moment, points: 100 });
  for (const { points, cells } of [surface, domain ?? surface])
    assert(points.every(Number.isFinite) && cells.every((point) => 3 * point < points.length), 'The picture cannot be drawn.');
  const at = [0.41, 0.31, 0.26].fill(0, project.dimension);
  const studies = [{ name: 'study', result, isStale: false }];
  await random.pick([
    () => ask('readPoint', { ...moment, at, isOnSurface: false }),
    () => ask('sampleGrid', { ...moment, nodes: 100 }),
    () => ask('exportText', { ...moment, kind: 'vtu', planes: [], points: 100 }),
    () => project.dimension === 3 && ask('slice', { ...moment, plane: { point: at, normal: [0, 1, 0] }, points: 100 }),
    () => ask('exportText', { kind: 'report', title: '', project, units: SI_UNITS, studies, solutions: ['solution'] }),
  ])();
}

export const forged: Target = (random, folder) => {
  const name = random.pick(readdirSync(SAVED).toSorted());
  const path = join(folder, 'case.greenfield');
  return {
    about: name,
    input: readFileSync(join(SAVED, name)),
    async run(tell) {
      const document = await readProjectFile(join(SAVED, name));
      const { result, stored } = document.solved.get('study');
      const ofHeader = () => `header${mutateJson(stored.header, random)}`;
      const ofArray = () => `array${mutateArray(stored.arrays, random)}`;
      tell(random.pick([() => `result${mutateJson(result, random)}`, ofHeader, ofHeader, ofArray, ofArray])());
      await writeProjectFile(path, document);
      const lost = [];
      const opened = await readProjectDraft(path, { lose: (what) => lost.push(what) });
      assert.deepEqual(opened.project, document.project);
      if (lost.length === 0) return view(opened, random);
      assert.equal((await command('results', path)).status, 2);
      throw new Refusal([]);
    },
  };
};
