import { StoreFailure } from '../../../persistence/Store.js';
import { sleep } from '../Clock.js';
import type { Service } from '../Service.js';

const RETRY_MS = 1000;

/** Outlasts a full or locked disk, so that the outcome of work that was done is not lost. `who` waits meanwhile. */
export async function persistently<T>(
  { log, clock }: Service,
  who: string,
  signal: AbortSignal,
  action: () => Promise<T>,
): Promise<T | undefined> {
  for (let failures = 0; !signal.aborted; failures++) {
    try {
      return await action();
    } catch (error) {
      if (!(error instanceof StoreFailure)) throw error;
      if (failures === 0) log(`${who} waits for the database. ${error.message}`);
      await sleep(clock, RETRY_MS, signal);
    }
  }
  return undefined;
}
