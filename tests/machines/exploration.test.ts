import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { explore } from '../../src/testing/index.js';

const clean = { faults: [], unreachedStates: [], unreachedTransitions: [], unexplored: [] };
const bundled = readdirSync('machines').flatMap((name) => (/\.\w+$/.test(name) ? `machines/${name}` : []));

it.each([...bundled, 'docs/examples/fix-bug.ts', 'docs/examples/summarize.ts'])(
  'finds no fault in %s, and takes every transition',
  async (file) => {
    expect(await explore(file)).toEqual(clean);
  },
);

it('takes every transition of audit-docs, given a stub for its effect', async () => {
  expect(await explore('docs/examples/audit-docs.ts', { effects: { listPages: ['a.md', 'b.md'] } })).toEqual(clean);
});
