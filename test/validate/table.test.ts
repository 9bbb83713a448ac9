// Solves seeded random problems and every example at three tolerances, and writes the tables of docs/validation.md.
import { readdirSync } from 'node:fs';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { readProjectFile } from '../../solver/formats/project-file.ts';
import { solve } from '../../solver/hosts/library/index.ts';
import { valueAt } from '../../solver/model/places.ts';
import { Random } from '../../solver/model/random.ts';
import { flatNumbers } from '../../solver/model/results.ts';
import { range } from '../../solver/numerics/arrays.ts';
import { trueError } from '../../solver/studies/conduction/testing/audit.ts';
import { CELLS } from './table/cells.ts';
import { HARMONIC } from './table/harmonic.ts';
import { IN_TIME } from './table/in-time.ts';
import { isCovered, marginOf, type Reading, short, writeRow } from './table/page.ts';
import { STEADY } from './table/steady.ts';
import { VOLUMES } from './table/volumes.ts';

const EXAMPLES = fileURLToPath(new URL('../../assets/examples/', import.meta.url));

/** On one thread, whose processor time changes little with other work on the machine. */
async function solveAt(project, tolerance, files = {}) {
  const before = process.cpuUsage();
  const given = JSON.parse(JSON.stringify({ ...project, studies: project.studies.map((study) => ({ ...study, tolerance })) }));
  const { studies } = await solve(given, { files, threads: 1 });
  const { user, system } = process.cpuUsage(before);
  return { studies, seconds: (user + system) / 1e6, isMet: Object.values(studies).every(({ status }) => status === 'converged') };
}

const sizeOf = (numbers) => Math.max(...flatNumbers(numbers).map(Math.abs));
const timeWords = (seconds) => String(Number(seconds.toPrecision(seconds < 0.1 ? 1 : 2)));

/** The reported errors must cover the true ones in 99 of 100, and none may be less than half of it. */
function expectHonest(readings: readonly (Reading & { place: string })[]) {
  const missed = readings.filter((reading) => !isCovered(reading));
  expect(readings.length).toBeGreaterThan(0);
  expect(missed.length > 0.01 * readings.length ? missed : missed.filter(({ error, reported }) => error > 2 * reported)).toEqual(
    [],
  );
}

describe('random problems', () => {
  test.for([...STEADY, ...IN_TIME, ...HARMONIC, ...CELLS, ...VOLUMES].map((family) => [family.name, family] as const))(
    '%s',
    async ([name, family]) => {
      const cases = [];
      for (const seed of range(family.seeds ?? 4)) cases.push(await family.make(new Random(1000 + seed), seed));
      const [rounds, scales] = [[], new Map()];
      for (const tolerance of family.tolerances) {
        const round = { tolerance, seconds: 0, isMet: true, readings: [] };
        for (const [seed, { project, truths, uncertainty, files }] of cases.entries()) {
          const { studies, seconds, isMet } = await solveAt(project, tolerance, files);
          for (const [path, truth] of Object.entries(truths).filter(([, own]) => own !== null)) {
            const quantity = valueAt(Object.values(studies)[0], path.split('.')) as any;
            const [{ unit, error: reported }, place] = [quantity, `seed ${seed} at ${tolerance}, ${path}`];
            scales.set(unit, Math.max(scales.get(unit) ?? 0, sizeOf(truth)));
            round.readings.push({ place, unit, error: trueError(quantity, truth, uncertainty), reported });
          }
          round.seconds += seconds / cases.length;
          round.isMet &&= isMet;
        }
        rounds.push(round);
      }
      const all = rounds.flatMap(({ readings }) => readings);
      const each = (cellOf) => rounds.map(cellOf).join(', ');
      // Against the largest truth of the same unit in the whole row. Where all of those vanish, there is nothing to hold it against.
      const shareOf = (own, key) => (scales.get(own.unit) > own.reported ? own[key] / scales.get(own.unit) : 0);
      const worst = (key) => each(({ readings }) => short(Math.max(...readings.map((own) => shareOf(own, key)))));
      writeRow('Random problems', [
        name,
        family.source,
        each(({ tolerance, isMet }) => short(tolerance) + (isMet ? '' : '*')),
        worst('error'),
        worst('reported'),
        each(({ seconds }) => timeWords(seconds)),
        `${all.filter(isCovered).length} of ${all.length}`,
        marginOf(all),
      ]);
      expectHonest(all);
    },
  );
});

/** By path. A place is left out, as it may jump between equal extremes. */
function quantitiesIn(node, path = []): [string[], any][] {
  if (typeof node !== 'object' || node === null || /At$|^histories$/.test(path.at(-1) ?? '')) return [];
  if (typeof node.error === 'number' && 'value' in node) return [[path, node]];
  return Object.entries(node).flatMap(([key, part]) => quantitiesIn(part, [...path, key]));
}

describe('examples', () => {
  const names = readdirSync(EXAMPLES).flatMap((file) => (file.endsWith('.json') ? [basename(file, '.json')] : []));
  test.for(names)('%s', async (name) => {
    const { project, files } = await readProjectFile(`${EXAMPLES}${name}.json`);
    const own = Number(project.studies[0].tolerance ?? 1e-3);
    const loosest = Math.min(0.1, 100 * own);
    const runs = [];
    const tolerances = [loosest, Number(Math.sqrt(loosest * own).toPrecision(1)), own];
    for (const tolerance of tolerances) runs.push(await solveAt(project, tolerance, Object.fromEntries(files)));
    const tight = runs[2].studies;
    const readings = runs.slice(0, 2).flatMap(({ studies }, round) =>
      quantitiesIn(studies).flatMap(([path, quantity]) => {
        const other = valueAt(tight, path) as any;
        if (!other) return [];
        const error = Math.max(0, trueError(quantity, other.value) - other.error);
        return [{ place: `${path.join('.')} at ${tolerances[round]}`, error, reported: quantity.error }];
      }),
    );
    writeRow('Examples', [
      name,
      runs.map(({ isMet }, round) => short(tolerances[round]) + (isMet ? '' : '*')).join(', '),
      runs.map(({ seconds }) => timeWords(seconds)).join(', '),
      `${readings.filter(isCovered).length} of ${readings.length}`,
    ]);
    expect(runs[2].isMet).toBe(true);
    expectHonest(readings);
  });
});
