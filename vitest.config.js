import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Vite would pick XState's development build, which is not the one that users run.
  resolve: { alias: [{ find: /^xstate$/, replacement: fileURLToPath(import.meta.resolve('xstate')) }] },
  test: {
    include: ['tests/**/*.test.ts'],
    globalSetup: ['tests/inspector/needBrowser.ts', 'tests/support/postgresSetup.ts'],
    exclude: ['tests/package/**', 'tests/clients/**'],
    // Loading the source anew for each file would add minutes. Every test has a folder and a database of its own.
    isolate: false,
    unstubEnvs: true,
    // Node would read the whole bundle at each start of an effect or a command, and no test reaches the network.
    env: { NODE_EXTRA_CA_CERTS: '' },
    // Many tests only wait for a process or a lease, so even two cores have room for a few at once.
    maxWorkers: 4,
    // Generous, since tests start real processes and CI machines are small. No test asserts on speed.
    testTimeout: 120_000,
    // Cleaning up ends processes, drops a database and deletes a folder, each of which can wait for a busy disk.
    hookTimeout: 120_000,
    teardownTimeout: 120_000,
    expect: { poll: { timeout: 30_000, interval: 50 } },
  },
});
