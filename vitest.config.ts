import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{solver,renderer,electron,test}/**/*.test.ts'],
    exclude: ['**/node_modules/**', 'test/app/**', 'test/bench/**', 'test/validate/**'],
    // A solve uses every core, so more files at once would only make each of them slower.
    maxWorkers: 2,
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
