import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

/** `*.full.ts` need further servers or long waits, and `*.shared.ts` the public test data beside the project. */
const SUFFIXES = { full: 'full', shared: 'shared' };

export default defineConfig(({ mode }) => ({
  // Vite leaves .cts files alone by default.
  oxc: { include: /\.c?ts$/ },
  test: {
    root: fileURLToPath(new URL('..', import.meta.url)),
    include: [`test/**/*.${SUFFIXES[mode] ?? 'test'}.ts`],
    globalSetup: ['test/support/start-servers.ts'],
    // Much of the time goes to waiting for servers and programs, so no core is kept free.
    maxWorkers: availableParallelism() + 1,
    // Loading the source anew for each file would take a third of the time. So a test undoes what it does to a global.
    isolate: false,
    testTimeout: 60_000,
    hookTimeout: 120_000,
  },
}));
