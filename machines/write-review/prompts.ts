import type { ApprovalInput } from 'stepchart';
import { aboutRejecting } from '../shared/rejection.js';
import { listFindings } from '../shared/stages/findings.js';
import { reflectTask } from '../shared/stages/reflectTask.js';
import type { Task } from '../shared/stages/Task.js';
import { blockQuote } from '../shared/text.js';
import type { Context } from './context.js';

/** A draft that is in no file is given whole: a part of it could be neither reviewed nor revised. */
function theDraft({ path, text = '' }: Context): string {
  return path ? `The draft is in ${JSON.stringify(path)}.` : `The draft:\n${blockQuote(text)}`;
}

export function write({ context }: { context: Context }): Task {
  const { dossier, round, path, findings, params } = context;
  const where = path
    ? `Write it in ${JSON.stringify(path)}.`
    : 'Write it in the file that the goal names, or where the project keeps such things, and give that path. If it belongs in no file, give it as text.';
  const first = [
    'Settle who will read it and what they need from it. Get the facts from the sources (code, history, existing docs), and follow the form of similar documents in the project. Put first what matters most, and cut what the reader does not need. Invent nothing: mark what you could not confirm.',
    where,
    'Done when it covers the whole goal, has no placeholder, and you have tried its examples where that is harmless.',
  ];
  const again = [
    theDraft(context),
    `It was sent back:\n${listFindings(findings)}`,
    `Read it as it is now, and mend each point, or say in your summary why it is mistaken. Keep what was not faulted.${path ? '' : ' Give the whole new draft as text.'}`,
    'Done when each point is answered. If one shows something that a later run should know, give it as lesson.',
  ];
  const stage = round === 0 ? 'Write' : `Revise (draft ${round + 1} of at most ${params.max_rounds})`;
  return { dossier, stage, changesFiles: true, paragraphs: round === 0 ? first : again };
}

export function review({ context }: { context: Context }): Task {
  return {
    dossier: context.dossier,
    stage: 'Review',
    paragraphs: [
      'Read the draft as its reader would; use a fresh subagent if you have one.',
      theDraft(context),
      context.findings.length > 0
        ? `The last draft was sent back for these. Report again each that still holds.\n${listFindings(context.findings)}`
        : '',
      `- Is it true? Check its claims, names and examples against the sources.
- Does it cover the whole goal? Could the reader act on it without asking?
- Is anything unclear, repeated, or out of order?`,
      'Critical: false or harmful. Major: part of the goal is missing, or the reader would be misled. Both send it back. Minor: the rest. Skip taste. No findings is a good outcome.',
    ],
  };
}

export function approve({ context }: { context: Context }): ApprovalInput {
  const rejecting = aboutRejecting(context.round < context.params.max_rounds);
  return { text: `Accept this draft? ${rejecting}\n\nGoal: ${context.params.goal}\n\n${theDraft(context)}` };
}

export function lookBack({ context }: { context: Context }): Task {
  return reflectTask(context.dossier, `The last draft was sent back too:\n${listFindings(context.findings)}`);
}
