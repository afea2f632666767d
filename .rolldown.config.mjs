// Node takes about a millisecond for each module, so each entry point that tsc emitted is replaced by a bundle.
import { readFileSync } from 'node:fs';
import { defineConfig } from 'rolldown';

const { bin, exports } = JSON.parse(readFileSync('package.json', 'utf8'));
const entries = [bin.rowcast, ...Object.values(exports).flatMap((entry) => entry.default ?? [])];
const names = entries.map((path) => path.replace(/^(?:\.\/)?dist\/|\.js$/g, ''));
const DEFERRED = '../packages/core/deferred-packages.cjs';

export default defineConfig({
  input: Object.fromEntries(names.map((name) => [name, `${name}.ts`])),
  platform: 'node',
  external: (id) => /^[@a-z]/.test(id) && !id.endsWith('.ts') && !/^[a-z]:[\\/]/.test(id),
  // This file stays as tsc emitted it, so that its `require` calls do too.
  plugins: [{ name: 'deferred', resolveId: (id) => (id.endsWith('.cjs') ? { id: DEFERRED, external: true } : null) }],
  logLevel: 'warn',
  // It only says that two chunks could have been one.
  checks: { ineffectiveChunkOptimization: false },
  output: {
    dir: 'dist',
    chunkFileNames: 'chunks/[name].js',
    comments: { jsdoc: false },
    // Every entry point needs most of these modules, which would else be a dozen small chunks.
    codeSplitting: { groups: [{ name: 'core', test: /packages.(?:core|table|sheet.(?!reader))/ }] },
  },
});
