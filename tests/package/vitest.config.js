import { defineConfig } from 'vitest/config';

// Apart from `npm test`, because each install needs the registry and may compile SQLite.
export default defineConfig({ test: { include: ['tests/package/*.test.ts'], testTimeout: 600_000 } });
