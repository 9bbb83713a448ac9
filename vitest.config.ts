import { readdirSync, readFileSync } from 'node:fs';
import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';

/** One file takes two fifths of the time. Begun late, it would run on alone at the end. */
class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rankOf = ({ moduleId }: TestSpecification): number => (moduleId.endsWith('known-answers.test.ts') ? 0 : 1);
    return (await super.sort(files)).toSorted((first, second) => rankOf(first) - rankOf(second));
  }
}

const FILES = ['solver', 'renderer', 'electron', 'test']
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name}`.replaceAll('\\', '/')))
  .filter((file) => file.endsWith('.test.ts') && !/^test\/(app|bench|validate)\//.test(file));

/**
 * Loading the solver takes longer than most files' tests, so files share a process and its modules, which keep only tables and
 * scratch. The window's modules keep the open project, and a file that mocks or stubs changes what others would see.
 */
const needsOwnProcess = (file: string): boolean =>
  file.startsWith('renderer/') || /\bvi\.(?!fn\b|waitFor\b)|process\.(env|chdir)|renderer\//.test(readFileSync(file, 'utf8'));

export default defineConfig({
  test: {
    projects: [
      { extends: true, test: { name: 'apart', include: FILES.filter(needsOwnProcess) } },
      { extends: true, test: { name: 'together', include: FILES.filter((file) => !needsOwnProcess(file)), isolate: false } },
    ],
    // A solve uses every core, so more files at once would only make each of them slower.
    maxWorkers: 2,
    sequence: { sequencer: LongestFirst },
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
