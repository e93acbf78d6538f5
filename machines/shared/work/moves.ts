import { describeError, type SchemaType, stepError } from 'stepchart';
import { type AnyEventObject, assign, type DoneActorEvent, type ErrorActorEvent } from 'xstate';
import { checksThat, type Evidence } from '../evidence/Evidence.js';
import type { Case } from '../evidence/verdictOf.js';
import type { Dossier } from '../stages/Dossier.js';
import { isSerious, type review, worstFirst } from '../stages/findings.js';
import type { StageOutcome } from '../stages/stage.js';
import { clip } from '../text.js';
import type { Work } from './Work.js';

// The inputs, guards and actions of the programs whose context is a Work.

type Reviewed = DoneActorEvent<StageOutcome<SchemaType<typeof review>>>;

export function theWork({ context }: { context: Work }): Work {
  return context;
}

export function theCase({ context: { evidence, baseline, obstacle, doubts } }: { context: Work }): Case {
  return { evidence, baseline, obstacle, doubts };
}

export function checksFail({ event }: { event: DoneActorEvent<{ evidence: Evidence }> }): boolean {
  return checksThat('failed', event.output.evidence.checks).length > 0;
}

export function needsFixes({ context, event }: { context: Work; event: Reviewed }): boolean {
  return (event.output.result?.findings ?? []).some(isSerious) && context.reviews < context.maxRounds;
}

export function isRejected({ event }: { event: ErrorActorEvent }): boolean {
  return stepError(event.error).reason === 'rejected';
}

/** An action for any program whose context is a Work. */
export function update<TEvent extends AnyEventObject>(change: (work: Work, event: TEvent) => Partial<Work>) {
  return assign<Work, TEvent, undefined, AnyEventObject, never>(({ context, event }) => change(context, event));
}

/** Takes over what a child machine has learnt. */
export const keep = update((_, { output }: DoneActorEvent<Partial<Work>>) => output);

export const keepNote = update((_, { output }: DoneActorEvent<{ dossier: Dossier }>) => ({ dossier: output.dossier }));

export const keepReview = update((work, { output: { dossier, result } }: Reviewed) => {
  const findings = worstFirst(result?.findings ?? []);
  const open = findings.filter(isSerious).length;
  const doubts = open > 0 ? [`The last review left ${open} critical or major finding(s) open.`] : [];
  return { dossier, findings, reviews: work.reviews + 1, doubts };
});

/** So that the verdict is never PASS unless judging succeeded, even if it failed for a reason of its own. */
export const keepRefusal = update((_, { error }: ErrorActorEvent) => ({ refusal: describeError(error) }));

export const keepObstacle = update(({ steps }, { error, actorId }: AnyEventObject) => {
  const state = String(actorId).split('.').at(-1);
  const said = clip(describeError(error), 2000);
  const hasBegun = steps.length > 0;
  const kind = stepError(error).reason !== 'agent' ? 'environment' : hasBegun ? 'implementation' : 'design';
  const leftovers = hasBegun ? ' The files may hold unfinished work that the evidence does not show.' : '';
  return { obstacle: { kind, reason: `The run could not get past ${state}.${leftovers} The cause: ${said}` } };
});
