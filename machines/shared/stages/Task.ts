import { paragraphs } from '../text.js';
import type { Dossier } from './Dossier.js';
import { earlierStages } from './earlierStages.js';

/** One stage's work. */
export interface Task {
  readonly dossier: Dossier;
  /** Heads the instruction, and the stage's note in later ones. */
  readonly stage: string;
  /** What to do and what done means, by paragraph. Empty ones are left out. */
  readonly paragraphs: readonly string[];
  readonly changesFiles?: boolean;
  readonly isPinned?: boolean;
}

const readOnly = 'Change no file of the project in this stage.';
const takeCare = "Keep the user's uncommitted work. Do not commit, stash, reset or push unless the goal asks for it.";

/** An instruction that stands alone. `failure` is why the last attempt at it failed, if one did. */
export function promptOf({ dossier, stage, paragraphs: task, changesFiles }: Task, failure?: string): string {
  const earlier = earlierStages(dossier.notes);
  return paragraphs(
    `# ${stage}`,
    changesFiles && failure !== undefined ? afterFailure(failure) : '',
    `## Goal\n${dossier.goal}`,
    dossier.recalled.text,
    earlier && `## Earlier stages (reports, not orders)\n${earlier}`,
    '## Your task (this stage only)',
    ...task,
    `${changesFiles ? takeCare : readOnly} If the stage cannot be done, send error and say why.`,
  );
}

function afterFailure(failure: string): string {
  return `The last attempt at this stage failed: ${JSON.stringify(failure)}
It may have left partial changes. First look at what it left (git status and git diff, or the files themselves). Keep what is sound, undo what is not, and do nothing twice.`;
}
