// Builds the main process, the preload script and the window into dist/.
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { root } from './setup/tools.js';

const common = { absWorkingDir: root, bundle: true, logLevel: 'warning' };
const electron = { ...common, platform: 'node', format: 'cjs', external: ['electron'], outExtension: { '.js': '.cjs' } };

export async function buildApp() {
  await Promise.all([
    build({ ...electron, entryPoints: ['electron/main.ts', 'electron/preload.ts'], outdir: join('dist', 'electron') }),
    build({
      ...common,
      entryPoints: ['renderer/index.html', 'renderer/main.tsx'],
      outdir: join('dist', 'renderer'),
      format: 'esm',
      minify: true,
      keepNames: true,
      define: { 'process.env.NODE_ENV': '"production"' },
      loader: { '.html': 'copy', '.woff2': 'file', '.svg': 'file', '.png': 'file' },
    }),
  ]);
}

if (process.argv[1] === fileURLToPath(import.meta.url)) await buildApp();
