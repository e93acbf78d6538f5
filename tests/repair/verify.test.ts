import { expect, it } from 'vitest';
import { createHarness } from '../support/harness.js';
import { collect } from '../support/machines.js';
import { createQuickHarness } from '../support/quickWorld.js';

/** A run of five entries, with a snapshot at the third. */
async function recordedRun(harness = createQuickHarness()) {
  const run = await harness.start(collect, { steps: 9 });
  for (const result of ['one', 'x'.repeat(40_000), 'three', 'four']) await run.answer(result);
  return { harness, run };
}

it.each([
  ['a result is changed', ["UPDATE journal SET event = replace(event, 'one', 'two') WHERE seq = 2"], 2],
  ['a patch is changed', ["UPDATE journal SET patch = '{}' WHERE seq = 4"], 4],
  ['a time is changed', ["UPDATE journal SET at = '2001' WHERE seq = 1"], 1],
  ['a caller is changed', ["UPDATE journal SET caller = '{}' WHERE seq = 5"], 5],
  ['a row is removed', ['DELETE FROM journal WHERE seq = 3'], 3],
  ['the last row is removed', ['DELETE FROM journal WHERE seq = 5'], 5],
  ['all rows are removed', ['DELETE FROM journal'], 1],
  [
    'two rows are swapped',
    ['UPDATE journal SET seq = -seq WHERE seq IN (2, 3)', 'UPDATE journal SET seq = 5 + seq WHERE seq < 0'],
    2,
  ],
  ['a row is moved past the end', ['UPDATE journal SET seq = 9 WHERE seq = 4'], 4],
  ["the run's head is wound back", ['UPDATE runs SET seq = 4'], 4],
  ["the run's state is changed", ["UPDATE runs SET status = 'completed'"], 5],
  ['the snapshot is changed', ["UPDATE snapshots SET json = replace(json, 'one', 'two')"], 3],
  ['the bundle is changed', ["UPDATE bundles SET code = code || ' '"], 1],
  ['the bundle is removed', ['DELETE FROM run_bundles', 'DELETE FROM bundles'], 1],
])('exits with 1 and names the entry when %s', async (_, statements, entry) => {
  const { harness, run } = await recordedRun();
  expect(await run.verify()).toMatchObject({ ok: true, entries: 5 });
  for (const statement of statements) harness.sql(statement);

  expect(await harness.cli(['verify', run.id])).toMatchObject({
    code: 1,
    stdout: expect.stringContaining(`entry ${entry}:`),
  });
});

it('prints the head hash, and holds the journal against one that was kept', async () => {
  const { harness, run } = await recordedRun();
  const { hash } = (await run.entries()).at(-1);

  expect(await harness.cli(['verify', run.id])).toMatchObject({ code: 0, stdout: expect.stringContaining(hash) });
  await run.answer('five');
  expect(await run.verify(hash)).toMatchObject({ ok: true, entries: 6, head_found_at: 5 });
  expect((await harness.cli(['verify', run.id, '--head', '0'.repeat(64)])).code).toBe(1);
});

it('does not run a bundle that was changed', async () => {
  const { harness, run } = await recordedRun(createHarness());
  harness.sql("UPDATE bundles SET code = code || ' '");

  expect(await harness.json(['next', run.id, '--step', '5', '--result', '1'])).toMatchObject({ error: 'StorageError' });
});
