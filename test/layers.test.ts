import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { expect, test } from 'vitest';

test('the layer check sees wrong imports of every kind, and passes right ones', () => {
  const folder = mkdtempSync(join(tmpdir(), 'greenfield-layers-'));
  const sources = {
    'solver/numerics/sum.ts': "import type { Size } from '../model/size.ts';\nexport type Sum = Size;\nexport const sum = 1;",
    'solver/model/size.ts': 'export type Size = number;',
    'solver/model/typed.ts': "import type { Sum } from '../numerics/sum.ts';\nexport type Total = Sum;",
    'solver/model/disk.ts': "export { readFile } from 'node:fs';",
    'renderer/view.tsx': "export const View = <T,>(_: T) => <b onClick={() => import('../solver/numerics/sum.ts')} />;",
  };
  for (const [name, text] of Object.entries(sources)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  const cruiser = resolve('node_modules/dependency-cruiser/bin/dependency-cruise.mjs');
  const words = [cruiser, 'solver', 'renderer', '--config', resolve('.dependency-cruiser.cjs')];
  const { status, stdout } = spawnSync(process.execPath, words, { cwd: folder, encoding: 'utf8' });
  rmSync(folder, { recursive: true });
  expect(stdout).toMatch(/model-imports-only-earlier-layers.*typed.ts/);
  expect(stdout).toMatch(/browser-code-has-no-node.*disk.ts/);
  expect(stdout).toMatch(/renderer-imports-only-the-model.*view.tsx/);
  // Its exit status counts the violations.
  expect(status).toBe(3);
});
