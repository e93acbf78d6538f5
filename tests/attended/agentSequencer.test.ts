import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { createHarness } from '../support/harness.js';

it.each([
  [[400, 300], { kind: 'done', summary: { passes: 2, words: 300 } }],
  [[500, 400, 301], { kind: 'abort', reason: 'Three passes were not enough.' }],
])("ends the page's statechart as its generator would, given the counts %j", async (counts, ending) => {
  const run = await createHarness().start(readFileSync('docs/examples/tighten.ts', 'utf8'), { file: 'a.md' });
  for (const words of counts) {
    expect((await run.view()).last_yield.text).toBe('Cut a.md towards 300 words, then count them.');
    await run.answer({ words });
  }

  expect((await run.view()).last_yield).toMatchObject(ending);
});
