import type { Task } from '../shared/stages/Task.js';
import type { Planning } from '../shared/work/plan.js';
import { aboutChecks, reviewTask } from '../shared/work/prompts.js';
import type { Work } from '../shared/work/Work.js';

export function analyze({ context }: { context: Work }): Task {
  return {
    dossier: context.dossier,
    stage: 'Analyze',
    paragraphs: [
      `Learn what this feature needs. Read the project's conventions and the code that it will touch. Put in your summary:
- What must be true when it is done, as statements that a test could check. Where the goal is unclear, the reading you chose.
- Where it belongs, and the nearest existing code and tests to imitate or reuse.
- What it could break: callers, stored data, public interfaces.`,
      aboutChecks(context),
      'Done when someone who has not seen the code could plan from your summary.',
    ],
  };
}

export function plan({ context }: { context: Work }): Planning {
  return {
    work: context,
    paragraphs: [
      'Plan the smallest change that meets the whole goal. Each step names its files and what changes in them. Include the tests, with the edge and error cases that they cover, and any docs that would go stale. Add no dependency or abstraction that the goal does not need.',
      'Done when each requirement has a step and a test.',
    ],
  };
}

export function implement({ context }: { context: Work }): Task {
  return {
    dossier: context.dossier,
    stage: 'Implement',
    changesFiles: true,
    paragraphs: [
      "Carry out the plan, in the project's style, with tests that would fail without the feature. Leave no stub, and change nothing that the goal does not need. If the plan proves wrong, do what the goal needs and say where you departed from it.",
      aboutChecks(context),
      'Done when you have seen the feature work and its tests pass.',
    ],
  };
}

export function review({ context }: { context: Work }): Task {
  return reviewTask(
    context,
    `- Is every part of the goal met, and reachable by a user?
- Trace empty, missing, huge and hostile input, and each error path.
- Do existing callers and stored data still work? Are the docs still true?
- Would the new tests fail if the feature were wrong?`,
  );
}
