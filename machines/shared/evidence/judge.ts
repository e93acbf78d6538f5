import { effect } from 'stepchart';
import { type Case, verdictOf } from './verdictOf.js';

/** Succeeds only on evidence that earns PASS. It is a step, and no guard, so that `meta.requires` can name it. */
export const judge = effect({
  run: (given: Case): void => {
    const { verdict, reason } = verdictOf(given);
    if (verdict !== 'PASS') throw new Error(reason);
  },
});
