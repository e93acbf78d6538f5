import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['tests/**/*.test.ts'],
    exclude: ['tests/package/**'],
    // Generous, since tests start real processes and CI machines are small. No test asserts on speed.
    testTimeout: 120_000,
    expect: { poll: { timeout: 30_000, interval: 50 } },
  },
});
