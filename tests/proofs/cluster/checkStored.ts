import assert from 'node:assert/strict';
import { history } from '../../../src/runs/journal/readJournal.js';
import { verify } from '../../../src/runs/journal/verify.js';
import { Service } from '../../../src/runs/Service.js';

/** Checks what ended runs have left in the store, through a service with an empty cache. Gives each run and its journal. */
export async function checkStored({ project, catalog, store, effectRows }, witness) {
  const cold = new Service({ project, catalog, store });
  const stored = [];
  for (const id of witness.ids) {
    const { ok, message } = await verify(cold, id);
    assert(ok, `The chain of ${witness.nameOf(id)} does not verify. ${message}`);
    const run = await cold.ledger.load(id);
    const isSame = JSON.stringify(run.snapshot) === JSON.stringify(witness.latest(id));
    assert(isSame, `A cold load of ${witness.nameOf(id)} is not what was committed.`);
    stored.push({ run, entries: await history(cold, id) });
  }
  assert.deepEqual(await effectRows(), [], 'Effects are left in the store after their runs have ended.');
  return stored;
}
