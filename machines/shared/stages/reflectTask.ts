import type { Dossier } from './Dossier.js';
import type { Task } from './Task.js';

/** What a run asks when it has failed at a gate for the last time. */
export function reflectTask(dossier: Dossier, failure: string): Task {
  return {
    dossier,
    stage: 'Look back',
    paragraphs: [
      `The run ends here, without success. ${failure}`,
      'In summary, tell the user the likeliest cause, what state the files are in, and what to try next.',
      'In lesson, say what a later run in this project should know or do to avoid this. Name the files, commands or conventions. Leave it out if all you have is general advice.',
    ],
  };
}
