import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Vite leaves .cts files alone by default.
  oxc: { include: /\.c?ts$/ },
  test: {
    root: fileURLToPath(new URL('..', import.meta.url)),
    // Files named *.shared.ts need the public test data beside the project, so they are a step of their own in CI.
    include: [process.env.ROWCAST_SHARED ? 'test/**/*.shared.ts' : 'test/**/*.test.ts'],
    globalSetup: ['test/support/start-servers.ts'],
    testTimeout: 60_000,
    hookTimeout: 120_000,
  },
});
