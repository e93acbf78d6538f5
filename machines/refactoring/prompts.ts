import type { Task } from '../shared/stages/Task.js';
import { clip } from '../shared/text.js';
import type { Planning } from '../shared/work/plan.js';
import { aboutChecks, reviewTask } from '../shared/work/prompts.js';
import type { Work } from '../shared/work/Work.js';

export function analyze({ context }: { context: Work }): Task {
  return {
    dossier: context.dossier,
    stage: 'Analyze',
    paragraphs: [
      `Learn what this refactoring must preserve. Put in your summary:
- The code to restructure, and every use of it, those by name in strings, config and docs included.
- The behaviour that callers can see: results, errors, order of side effects, public names. Note where code that looks the same differs.
- Which of that behaviour no test pins down.`,
      aboutChecks(context),
      'Done when someone who has not seen the code could plan from your summary.',
    ],
  };
}

export function plan({ context }: { context: Work }): Planning {
  return {
    work: context,
    paragraphs: [
      'Split the refactoring into increments, one for each step. Each is done alone and then checked by Stepchart, so each must change files, name them, and leave the checks passing. Use as few as is safe, and add no step to run tests or review. If behaviour at risk has no test, the first increment adds tests that pass on the code as it is.',
      'Done when the last increment reaches the goal, with no old code left behind.',
    ],
  };
}

export function implement({ context }: { context: Work }): Task {
  const { dossier, steps, step } = context;
  return {
    dossier,
    stage: `Implement increment ${step + 1} of ${steps.length}`,
    changesFiles: true,
    paragraphs: [
      `Do this increment, and no later one: ${clip(steps[step] ?? '', 3000)}`,
      'Keep behaviour exactly as it is. If you come upon a bug, report it and leave it. Existing tests may follow a rename or a move, but what they expect must not change.',
      aboutChecks(context),
      'Done when the increment is complete and every use is updated.',
    ],
  };
}

export function review({ context }: { context: Work }): Task {
  return reviewTask(
    context,
    `- Compare old and new, path by path: results, errors, defaults, order of side effects. Any change in behaviour is major.
- Is every use updated, in strings, config and docs too? Do public names still work?
- Is the goal reached, with no dead code or half-done move? Is the code simpler than it was?`,
  );
}
