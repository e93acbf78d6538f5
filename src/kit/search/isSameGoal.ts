import { subjectTermsOf, termsOf } from './termsOf.js';

/** Whether a goal has most of the words of an earlier one. That finds what a goal too short or plain to search by taught. */
export function isSameGoal(goal: string): (earlier: string) => boolean {
  // "Fix the failing test" has no word for a subject, and is known by its words for the work.
  const tokenize = subjectTermsOf(goal).length > 0 ? subjectTermsOf : termsOf;
  const terms = new Set(tokenize(goal));
  return (earlier) => {
    const wanted = [...new Set(tokenize(earlier))];
    return wanted.filter((term) => terms.has(term)).length > wanted.length / 2;
  };
}
