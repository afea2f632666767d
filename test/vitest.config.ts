import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { configDefaults, defineConfig } from 'vitest/config';

/** Loading the source anew for each file would take a third of the time. Only these, which change modules, need that. */
const ISOLATED = ['test/output/file-faults.test.ts', 'test/rowcast/knex.test.ts', 'test/adapters/frames/danfo.test.ts'];

/** The full tests run these suites again on each further server. */
const ON_EVERY_SERVER = [
  'test/adapters/conformance.test.ts',
  'test/faults/*.test.ts',
  'test/faults/process-faults.full.ts',
];
const FURTHER = {
  'MySQL 9': ['test/adapters/databases/mysql/mysql.test.ts', 'test/adapters/databases/connect.test.ts'],
  'PostgreSQL 18': ['test/adapters/databases/postgres/postgres.test.ts'],
  pgbouncer: [],
};

export default defineConfig(({ mode }) => {
  // `*.full.ts` need further servers or long waits, and `*.shared.ts` the public test data beside the project.
  const include = [`test/**/*.${mode}.ts`];
  const settings = {
    // Vite leaves .cts files alone by default.
    oxc: { include: /\.c?ts$/ },
    root: fileURLToPath(new URL('..', import.meta.url)),
    cacheDir: 'test/node_modules/.vite',
  };
  const project = (test) => ({
    ...settings,
    test: { testTimeout: 60_000, hookTimeout: 120_000, ...test },
  });
  return {
    ...settings,
    test: {
      globalSetup: ['test/support/scratch-folder.ts', 'test/support/start-servers.ts'],
      // Much of the time goes to waiting for servers and programs, so there is one more than there are cores.
      maxWorkers: availableParallelism() + 1,
      projects: [
        project({ name: 'main', include, exclude: [...configDefaults.exclude, ...ISOLATED], isolate: false }),
        project({ name: 'isolated', include: mode === 'test' ? ISOLATED : [] }),
        ...Object.entries(mode === 'full' ? FURTHER : {}).map(([name, own]) =>
          project({
            name,
            include: [...ON_EVERY_SERVER, ...own],
            globalSetup: ['test/support/further-setup.ts'],
            setupFiles: name === 'pgbouncer' ? ['test/support/pgbouncer-limits.ts'] : [],
            isolate: false,
          }),
        ),
      ],
    },
  };
});
