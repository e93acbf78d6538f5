import { limits } from '../../src/values/limits.js';

/** A transition's limit goes by real time, which a test of something else must not depend on. Gives the way to put it back. */
export function liftTimeLimit() {
  const { transitionMs } = limits;
  limits.transitionMs = 86_400_000;
  return () => {
    limits.transitionMs = transitionMs;
  };
}
