import type { Task } from '../shared/stages/Task.js';
import type { Planning } from '../shared/work/plan.js';
import { aboutChecks } from '../shared/work/prompts.js';
import type { Work } from '../shared/work/Work.js';

export function plan({ context }: { context: Work }): Planning {
  return {
    work: context,
    paragraphs: [
      'Read what the task touches, then plan the fewest steps that complete it. Each step names its files or commands, and the last says how to see that it worked. Point out any step that cannot be undone.',
      'Done when someone who has not seen the project could follow the plan.',
    ],
  };
}

export function carryOut({ context }: { context: Work }): Task {
  return {
    dossier: context.dossier,
    stage: 'Do',
    changesFiles: true,
    paragraphs: [
      'Carry out the plan, and nothing beyond the goal. If a step proves wrong, do what the goal needs and say where you departed from the plan.',
      aboutChecks(context),
      'Done when you have seen that it worked, and have read your own change once, since no review follows.',
    ],
  };
}
