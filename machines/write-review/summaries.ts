import { describeError, stepError } from 'stepchart';
import type { AnyEventObject } from 'xstate';
import { lessonsOf } from '../shared/stages/Dossier.js';
import { listFindings } from '../shared/stages/findings.js';
import type { Context } from './context.js';

interface Ending {
  readonly context: Context;
  readonly event: AnyEventObject;
}

export function summaryOf({ context: { path, text, round, findings, dossier } }: Ending) {
  return { path, text, rounds: round, findings, lessons: lessonsOf(dossier) };
}

export function ranOutOfRounds({ context }: Ending) {
  const ending = [
    `No draft was accepted in ${context.round} round(s).`,
    whereItIs(context),
    lessonsOf(context.dossier).next,
  ];
  return { reason: `${ending.filter(Boolean).join(' ')} Still open:\n${listFindings(context.findings)}` };
}

export function wasRejected({ context, event }: Ending) {
  return { reason: `The draft was rejected by ${stepError(event.error).by}. ${whereItIs(context)}`.trim() };
}

export function gaveUp({ event }: Ending) {
  return { reason: `The agent could not go on. It said: ${describeError(event.error)}` };
}

function whereItIs({ path }: Context): string {
  return path ? `The last one is in ${path}.` : '';
}
