import { mkdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { openConnection } from '../../persistence/sqlite/openConnection.js';
import { decide, reply } from '../../src/runs/answer.js';
import { verify } from '../../src/runs/journal/verify.js';
import { resume } from '../../src/runs/lifecycle.js';
import { viewOf } from '../../src/runs/view/view.js';
import { caller } from '../support/caller.js';
import { createHarness } from '../support/harness.js';

it('opens a database of format 1, knows which of its runs wait for a person, and finishes them all', async () => {
  const harness = createHarness();
  mkdirSync(harness.stateFolder, { recursive: true });
  openConnection(harness.database)
    .exec(readFileSync(new URL('./released/format-1.sql', import.meta.url), 'utf8'))
    .close();

  const outcomes = await harness.withService(async (service) => {
    const found = [];
    for (const { id, awaitsPerson } of (await service.store.listRuns({ limit: 10 })).runs.toReversed()) {
      const wasSound = (await verify(service, id)).ok;
      let view = viewOf(service, await resume(service, id, caller, { here: true }));
      while (view.state === 'waiting' || view.state === 'awaiting_result') {
        const moved =
          view.state === 'waiting'
            ? decide(service, id, view.step_no, { approved: true, by: 'tester' }, caller)
            : reply(service, id, view.step_no, { result: { message: 'Done.' } }, caller);
        view = viewOf(service, await moved);
      }
      found.push([awaitsPerson, view.state, wasSound && (await verify(service, id)).ok]);
    }
    return found;
  });

  // Its approval is open; was given; was withdrawn; is in a closed run; came with a fork; is asked again; there is none.
  const waited = [true, false, false, false, true, true, false];
  expect(outcomes).toEqual(waited.map((awaitsPerson) => [awaitsPerson, 'completed', true]));
});
