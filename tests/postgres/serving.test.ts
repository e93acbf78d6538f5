import { existsSync } from 'node:fs';
import { expect, it } from 'vitest';
import { freshDatabase } from '../support/postgres.js';
import { createWorld } from '../support/world.js';

it('keeps a run in PostgreSQL from its start to its deletion, and makes no SQLite file', async () => {
  const url = await freshDatabase({ empty: true });
  const world = createWorld();
  world.env.STEPCHART_DATABASE_URL = url.replace('postgres:', 'postgresql:');

  const { instance_id: id } = await world.json(['start', 'hello']);
  const done = await world.json(['next', id.slice(0, 6), '--step', '1', '--result', '{"message":"\\u0000 \\ud800 é"}']);

  expect(done).toMatchObject({ state: 'completed' });
  expect((await world.json(['show', id])).last_yield.summary.greetings[0].message).toBe('\0 \ud800 é');
  expect(await world.json(['verify', id])).toMatchObject({ ok: true });
  expect(await world.json(['close', id, '--delete-log'])).toMatchObject({ log_deleted: true });
  expect(existsSync(world.database)).toBe(false);
});
