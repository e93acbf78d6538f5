import { defineConfig } from 'vitest/config';

// Apart from `npm test`, because the clients are a download of 800 MB and need Linux's network namespaces.
export default defineConfig({
  test: {
    include: ['tests/clients/**/*.test.ts'],
    globalSetup: 'tests/clients/support/prepareSuite.ts',
    maxWorkers: 2,
    testTimeout: 600_000,
    // Cleaning up deletes a whole install.
    hookTimeout: 120_000,
    expect: { poll: { timeout: 60_000, interval: 100 } },
  },
});
