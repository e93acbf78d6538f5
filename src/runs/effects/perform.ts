import type { Run } from '../Run.js';
import type { Service } from '../Service.js';
import { carryOut, type EffectAttempt } from './carryOut.js';
import type { Performer } from './Job.js';
import { persistently } from './persistently.js';
import { recordOutcome } from './recordOutcome.js';

/** Carries an effect out and records its outcome, through any outage of the store. */
export async function perform(
  service: Service,
  performer: Performer,
  attempt: EffectAttempt,
): Promise<Run | undefined> {
  const insist = <T>(action: () => Promise<T>): Promise<T | undefined> =>
    persistently(service, 'An effect', attempt.signal, action);
  const finished = await insist(() => carryOut(service, performer, attempt));
  return finished && insist(() => recordOutcome(service, attempt.run.id, finished));
}
