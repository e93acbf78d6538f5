import { type CheckRuns, checkNames, checksThat } from '../evidence/Evidence.js';
import { isSerious, listFindings, whatToReport } from '../stages/findings.js';
import type { Task } from '../stages/Task.js';
import { clip } from '../text.js';
import type { Work } from './Work.js';

const MOST_FILES = 40;
const BEFORE: Readonly<Record<string, string>> = {
  failed: ' (it failed before the work began)',
  'not started': ' (it could not be started here: tell the user, and test in another way if you can)',
};

/** Which checks Stepchart runs, and which of them did not pass before the work. */
export function aboutChecks({ commands, baseline }: Work): string {
  const set = checkNames.filter((name) => commands[name]);
  if (set.length === 0)
    return "No checks are configured, so Stepchart runs none: use the project's own, if it has any.";
  const lines = set.map((name) => `\`${commands[name]}\`${BEFORE[baseline[name]?.status ?? 'passed'] ?? ''}`);
  return `Stepchart itself runs ${lines.join(', ')} after each change, and only its runs count.`;
}

export function failuresIn(checks: CheckRuns): string {
  return checksThat('failed', checks)
    .map((name) => `Output of the ${name} check:\n${checks[name]?.output?.replace(/^/gm, '    ')}`)
    .join('\n\n');
}

function changedFiles({ evidence: { tree, treeProblem } }: Work): string {
  if (!tree || treeProblem !== undefined) return 'Find the changed files yourself.';
  if (tree.total === 0)
    return 'Stepchart finds that no file has changed, whatever the reports say. Unless the goal was met already, that is a major finding.';
  const named = tree.changes
    .slice(0, MOST_FILES)
    .map(({ path, change }) => `${JSON.stringify(clip(path, 200))} (${change})`);
  const rest = tree.total > named.length ? `, and ${tree.total - named.length} more` : '';
  return `This run changed ${named.join(', ')}${rest}. git diff omits new files, and may also show the user's own earlier work, which is not under review.`;
}

export function reviewTask(work: Work, checklist: string): Task {
  const earlier = work.findings.filter(isSerious);
  return {
    dossier: work.dossier,
    stage: 'Review',
    paragraphs: [
      'Review the change as one who did not write it; use a fresh subagent if you have one. Judge by the code, not by the reports.',
      changedFiles(work),
      work.evidence.checks.test?.status === 'passed' ? 'The checks have just passed: do not run them again.' : '',
      earlier.length > 0
        ? `The last review found these. Report again each that still holds, and look hardest at their fixes.\n${listFindings(earlier)}`
        : '',
      `Ask:\n${checklist}\n- Was a test or a check weakened, skipped or removed? Is debugging code or an unrelated edit left?`,
      `${whatToReport} Critical and major ones go back to be fixed.`,
    ],
  };
}

export function fixTask({ context: work }: { context: Work }): Task {
  return {
    dossier: work.dossier,
    stage: 'Fix the findings',
    changesFiles: true,
    paragraphs: [
      `The review found:\n${listFindings(work.findings)}`,
      'Check each against the code. Fix the cause of each critical and major one, with a test where behaviour changes; fix a minor one only if that is quick and safe. If a finding is mistaken, leave the code and give the evidence.',
      aboutChecks(work),
      'Done when your summary says, for each, what you changed or why you did not. If one shows something that a later run should know, give it as lesson.',
    ],
  };
}

export function repairTask({ context: work }: { context: Work & { repairs: number } }): Task {
  return {
    dossier: work.dossier,
    stage: `Make the checks pass (try ${work.repairs + 1} of ${work.maxRounds})`,
    changesFiles: true,
    paragraphs: [
      `Stepchart ran the checks on the files as they are now, and found a failure.\n\n${failuresIn(work.evidence.checks)}`,
      aboutChecks(work),
      'First look at what the last stage really left in the files. Then run the failing check, find the cause and fix that. Never weaken, skip or delete a test or a check to get a pass; change a test only where the goal changes what it expects.',
      'Done when the check passes for you. If the cause is something that a later run should know, give it as lesson.',
    ],
  };
}
