import { defineConfig } from 'vitest/config';
import usual from '../../vitest.config.js';

// The suites about runs, with every world on PostgreSQL. Those about files, formats and SQLite itself are left out.
const FOLDERS = ['cli', 'engine', 'gates', 'http', 'mcp', 'repair', 'runner', 'team', 'telemetry'];
const FILES = [
  'attended/hooks',
  'inspector/{data,secrets,unattended}',
  'programs/pinning',
  'proofs/{faults,races,regressions,simulation}',
  'storage/contract',
];

export default defineConfig({
  ...usual,
  test: {
    ...usual.test,
    include: [...FOLDERS.map((name) => `tests/${name}/*.test.ts`), ...FILES.map((name) => `tests/${name}.test.ts`)],
    env: { ...usual.test.env, STEPCHART_TEST_STORE: 'postgres' },
    testTimeout: 600_000,
  },
});
