import { defineConfig } from 'vitest/config';

// Apart from `npm test`, because each install needs the registry and may compile SQLite.
export default defineConfig({
  test: {
    include: ['tests/package/*.test.ts'],
    testTimeout: 600_000,
    // Cleaning up deletes a whole install.
    hookTimeout: 600_000,
  },
});
