import type { Setback } from '../runs/Unattended.js';

type Cause = Pick<NonNullable<Setback['last']>, 'reason' | 'message'>;

const LONGEST_WAIT_MS = 300_000;
const KEPT_OF_MESSAGE = 1000;

/** The treatment of each way in which an attempt can go wrong: what it counts as, and how long the next must wait. */
export function setbackAfter(before: Setback | undefined, { reason, message }: Cause, now: number): Setback {
  const isMishap = reason === 'rateLimit' || reason === 'cutOff';
  const failures = (before?.failures ?? 0) + Number(!isMishap);
  const mishaps = (before?.mishaps ?? 0) + Number(isMishap);
  const waitSeconds = reason === 'rateLimit' ? 2 ** mishaps : reason === 'crash' ? 2 ** (failures - 1) : 0;
  // A rate limit or a lapsed login can strike in the middle of a step, as a crash can.
  const mayHaveWorked = reason !== 'refused' && reason !== 'missing';
  return {
    ...before,
    failures,
    mishaps,
    interrupted: before?.interrupted || mayHaveWorked || undefined,
    last: {
      reason,
      message: message.slice(0, KEPT_OF_MESSAGE),
      at: now,
      waitMs: Math.min(waitSeconds * 1000, LONGEST_WAIT_MS),
    },
  };
}
