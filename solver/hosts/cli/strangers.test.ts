/** A project from a stranger reads and writes nothing outside its own folder unasked. */
import { execFileSync } from 'node:child_process';
import {
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { readProjectDraft } from '../../formats/project-file.ts';
import { inspectFile } from '../../geometry/inspect.ts';
import { strapWith, RUN } from '../../model/testing.ts';
import { runCommand } from './program.ts';

const home = realpathSync(mkdtempSync(join(tmpdir(), 'greenfield-stranger-')));
const folder = join(home, 'project');
afterAll(() => rmSync(home, { recursive: true }));

const OUTLINE = 'x,y\n0,0\n0.1,0\n0.1,0.02\n0,0.02\n';
mkdirSync(join(folder, 'parts'), { recursive: true });
for (const path of ['private', 'shared.csv', 'project/parts/own', 'project/..own']) writeFileSync(join(home, path), OUTLINE);

function put(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}
const textNaming = (file) => JSON.stringify(strapWith({ 'bodies.0.shape': { type: 'import', file, unit: 'm' } }));
const naming = (file) => put('model.json', textNaming(file));

async function greenfield(...words) {
  let errors = '';
  const terminal = { out() {}, error: (text) => (errors += text), columns: undefined, signal: RUN.signal };
  return { status: await runCommand([...words, '--threads', '1'], terminal), errors };
}
const refusal = (words) => ({ status: 2, errors: expect.stringMatching(words) });

describe.skipIf(process.platform === 'win32')('with links', () => {
  const link = (target, name) => symlinkSync(target, join(folder, name));
  if (process.platform !== 'win32') {
    link('../private', 'link.csv');
    link('..', 'up');
    link('parts/own', 'inner');
    link('round', 'round');
    link('private', '../beside.csv');
    link('project', '../alias');
  }

  test.each(['parts/own', '..own', 'parts\\own', 'inner', '../project/parts/own', join(folder, 'parts/own')])(
    '%s is inside',
    async (file) => {
      expect(await greenfield('check', naming(file), '--outside-files', 'refuse')).toEqual({ status: 0, errors: '' });
      expect((await greenfield('check', join(home, 'alias/model.json'), '--outside-files', 'refuse')).status).toBe(0);
    },
  );

  test.each(['../private', '..\\private', join(home, 'private'), 'link.csv', 'up/private', '../beside.csv'])(
    '%s is read only when that is asked for',
    async (file) => {
      expect(await greenfield('check', naming(file))).toEqual(
        refusal(/shape.file: .*private" is outside .* --outside-files allow/),
      );
      expect(await greenfield('check', naming(file), '--outside-files', 'allow')).toMatchObject({ status: 0 });
    },
  );

  test('a circle of links is refused', async () => {
    expect(await greenfield('check', naming('round'))).toEqual(refusal(/circle of links/));
  });

  test('no link leads what is written out of the folder', async () => {
    mkdirSync(join(folder, 'out'));
    for (const name of ['out/results.csv', 'out/leakage.vtu']) link(join(home, 'shared.csv'), name);
    link('../private', 'saved.greenfield');
    expect((await greenfield('solve', naming('inner'), '--out', join(folder, 'out'))).status).toBe(0);
    expect(await greenfield('solve', naming('inner'), '--out', join(folder, 'saved.greenfield'))).toEqual(refusal(/is a link to/));
    for (const name of ['private', 'shared.csv']) expect(readFileSync(join(home, name), 'utf8')).toBe(OUTLINE);
    expect(readFileSync(join(folder, 'out/results.csv'), 'utf8')).toContain('heatFlow');
  });

  test('nor does a link in the place of the folder of a film', async () => {
    for (const path of ['elsewhere', 'project/filmed']) mkdirSync(join(home, path));
    link(join(home, 'elsewhere'), 'filmed/study.film');
    const saved = 'test/fixtures/released/studies/layered-waves.greenfield';
    expect((await greenfield('results', saved, '--out', join(folder, 'filmed'))).errors).toContain('Wrote');
    expect(readdirSync(join(home, 'elsewhere'))).toEqual([]);
    expect(readdirSync(join(folder, 'filmed/study.film'))).toContain('0.vtu');
  });

  test("the user's own link to a saved project is kept", async () => {
    link(put('real.greenfield', ''), 'latest.greenfield');
    expect((await greenfield('solve', naming('inner'), '--out', join(folder, 'latest.greenfield'))).status).toBe(0);
    expect(lstatSync(join(folder, 'latest.greenfield')).isSymbolicLink()).toBe(true);
    expect((await readProjectDraft(join(folder, 'real.greenfield'))).solved.size).toBe(1);
  });
});

test('a table or a part outside the folder is named as it is read, and can be forbidden', async () => {
  const told = `Reading ${join(home, 'shared.csv')}, which is outside the project's folder.\n`;
  expect(await greenfield('check', naming('../shared.csv'))).toEqual({ status: 0, errors: told });
  expect(await greenfield('check', naming('../shared.csv'), '--outside-files', 'refuse')).toEqual(refusal(/is outside/));
});

test('without consent, a draft opens without the files', async () => {
  const consent = vi.fn(async () => false);
  expect((await readProjectDraft(naming('../shared.csv'), { consent })).files.size).toBe(0);
  expect(consent.mock.calls).toMatchObject([[[{ path: join(home, 'shared.csv') }]]]);
});

test('a saved project reads only its own entries, and none of their names is a way out', async () => {
  const project = { 'project.json': strToU8(textNaming('../shared.csv')) };
  const allowed = ['--outside-files', 'allow'];
  expect(await greenfield('check', put('bare', zipSync(project)), ...allowed)).toEqual(refusal(/does not hold/));
  const [own, again] = [OUTLINE.replaceAll('0.02', '0.03'), join(folder, 'again.greenfield')];
  expect(
    (await greenfield('solve', put('full', zipSync({ ...project, '../shared.csv': strToU8(own) })), '--out', again)).status,
  ).toBe(0);
  expect(strFromU8(unzipSync(readFileSync(again))['files/shared.csv'])).toBe(own);
  expect(readFileSync(join(home, 'shared.csv'), 'utf8')).toBe(OUTLINE);
});

test.skipIf(process.platform === 'win32')('Gmsh does not open the file that a STEP assembly names', async () => {
  // Whoever opened this pipe would wait for ever.
  const part = join(home, 'part.step');
  execFileSync('mkfifo', [part]);
  const reference = `#9001=DOCUMENT_TYPE('');#9002=DOCUMENT_FILE('${part}','',$,#9001,'',$);#9003=APPLIED_DOCUMENT_REFERENCE(#9002,'',(#1005));`;
  const assembly = readFileSync('test/fixtures/heater.step', 'latin1').replace('DATA;', () => `DATA;${reference}`);
  const found = await inspectFile(Buffer.from(assembly, 'latin1'), 'assembly.step', {
    ...RUN,
    signal: AbortSignal.timeout(120_000),
  });
  expect(found).toMatchObject({ solids: 3, repairs: ['Left out whatever the file refers to in other files.'] });
});
