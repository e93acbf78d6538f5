import type { Task } from '../shared/stages/Task.js';
import type { Planning } from '../shared/work/plan.js';
import { aboutChecks, failuresIn, reviewTask } from '../shared/work/prompts.js';
import type { Work } from '../shared/work/Work.js';
import { failingRun } from './doubtAboutFix.js';

export function diagnose({ context }: { context: Work }): Task {
  return {
    dossier: context.dossier,
    stage: 'Diagnose',
    paragraphs: [
      `Find the root cause. Make the bug happen, follow the wrong value back to where it first goes wrong, and test your explanation before you trust it. Put in your summary:
- How to make it happen, what happens, and what should.
- The cause, with file and line, and the evidence for it.
- Other places with the same fault, and where the tests of this code are.`,
      aboutChecks(context),
      failuresIn(context.baseline),
      'Done when the cause explains every symptom. If you could not make the bug happen, say so, and mark what is a guess.',
    ],
  };
}

export function plan({ context }: { context: Work }): Planning {
  return {
    work: context,
    paragraphs: [
      'Plan the smallest change that removes the cause wherever it occurs, and does not just hide the symptom. Name the test that shows the bug (an existing one, or the file and cases of a new one), the files to change, and any caller that relies on the faulty behaviour.',
      'Done when the steps give the test first, and then the change to the code.',
    ],
  };
}

const didNotFail =
  'Stepchart ran the tests after your last try, and they passed. First look at what you left. Does the test command pick the test up? Does it reach the bug? If you have made the fix already, take it out for now. If the cause is something that a later run should know, give it as lesson.';

export function writeTest({ context }: { context: Work }): Task {
  return {
    dossier: context.dossier,
    stage: 'Write a failing test',
    changesFiles: true,
    paragraphs: [
      context.reproductions.length > 0 ? didNotFail : '',
      'Add the tests from the plan, asserting the right behaviour, where the test command finds them. Leave the faulty code as it is: mending it is the next stage, once they have been seen to fail.',
      aboutChecks(context),
      'Done when they fail because of the bug, and not for a typo or a missing import. If no test can show this bug, change nothing and say why in your summary; the run goes on, but cannot pass.',
    ],
  };
}

export function implement({ context }: { context: Work }): Task {
  const failing = failingRun(context);
  return {
    dossier: context.dossier,
    stage: 'Implement the fix',
    changesFiles: true,
    paragraphs: [
      'Fix the cause as planned, and change nothing else.',
      failing
        ? `Stepchart saw the tests fail. Make them pass without changing what they expect. If none of them shows this bug, add one that does.\n\n${failuresIn({ test: failing.checks.test })}`
        : 'Stepchart has seen no test fail, so make the bug happen yourself, before the fix and after it.',
      aboutChecks(context),
      'Done when the case in the goal behaves as it should.',
    ],
  };
}

export function review({ context }: { context: Work }): Task {
  return reviewTask(
    context,
    `- Is the cause gone, or only the symptom? Try neighbouring inputs, and look for the same fault elsewhere.
- Does a test show this very bug, so that it would fail without the fix?
- Does any caller rely on the old behaviour?`,
  );
}
