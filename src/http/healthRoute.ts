import { setTimeout as sleep } from 'node:timers/promises';
import type { Handler } from 'hono';
import type { Store } from '../../persistence/Store.js';

const PATIENCE_MS = 2000;

/** It needs no token, so it says only yes or no, and all who ask at once share one read of the database. */
export function healthRoute(store: Store): Handler {
  let reading: Promise<boolean> | undefined;
  const read = async (): Promise<boolean> => {
    const isWell = await store.findToken('').then(
      () => true,
      () => false,
    );
    reading = undefined;
    return isWell;
  };
  return async (context) => {
    reading ??= read();
    const isWell = await Promise.race([reading, sleep(PATIENCE_MS, false)]);
    return isWell ? context.json({ ok: true, status: 'ok' }) : context.json({ ok: false, status: 'unavailable' }, 503);
  };
}
