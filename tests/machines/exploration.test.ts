import { expect, it } from 'vitest';
import { explore } from '../../src/testing/index.js';

const clean = { faults: [], unreachedStates: [], unreachedTransitions: [], unexplored: [] };

// The bundled programs are explored through `check`, in tests/analysis/explore.test.ts.
it.each(['docs/examples/fix-bug.ts', 'docs/examples/summarize.ts'])(
  'finds no fault in %s, and takes every transition',
  async (file) => {
    expect(await explore(file, { seed: 1 })).toEqual(clean);
  },
);

it('takes every transition of audit-docs, given a stub for its effect', async () => {
  expect(await explore('docs/examples/audit-docs.ts', { effects: { listPages: ['a.md', 'b.md'] } })).toEqual(clean);
});
