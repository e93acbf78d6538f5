import { getOwn, type Json, type JsonObject } from '../../values/json.js';
import { type Ask, ask, situationIn } from './ask.js';
import type { Compilation, Test } from './Compilation.js';
import { type Action, compileActions, keepResult, raiseFrom, remember } from './compileActions.js';
import type { DrawnState, DrawnTransition } from './Drawing.js';
import { findTarget, referenceTo } from './findTarget.js';
import type { Moment } from './Memory.js';
import type { StateParts, Transition } from './StateParts.js';

const NONE = 'none of these';

/** The state that is being compiled. */
export interface StateCompilation {
  readonly compilation: Compilation;
  readonly state: DrawnState;
  readonly parts: StateParts;
}

export interface Trigger {
  /**
   * How a prose guard is decided: with the `choice` of the event; by a question that stands while the state is active
   * (`always`); or by one that is asked when the event comes, `once` or `untilTaken`.
   */
  readonly prose: 'choice' | 'always' | 'once' | 'untilTaken';
  /** What has happened, for the question. */
  readonly occasion?: string;
  /** The agent stands in for whoever would send the event. */
  readonly isChosen?: boolean;
  /** A parallel region raises the event again with its answer, and this state must not take it twice. */
  readonly isShared?: boolean;
  /** Actions that come before a transition's own. */
  readonly before?: (transition: DrawnTransition) => readonly Action[];
}

/** Compiles the transitions of one trigger. Each stays where it was drawn, so that diagrams and proofs see it there. */
export function compileTransitions(
  current: StateCompilation,
  drawn: readonly DrawnTransition[],
  trigger: Trigger,
): Transition[] {
  const { compilation, state } = current;
  const conditions = drawn.map(({ guard }) => guard && compilation.condition(guard, trigger.isChosen ?? false));
  const prose = drawn.map(({ guard }, index) => (conditions[index] ? undefined : guard?.value));
  const firstProse = prose.findIndex((text) => text !== undefined);
  const fallback = drawn.findIndex(({ guard }) => !guard);
  const isAsked = firstProse >= 0 && trigger.prose !== 'choice' && (fallback < 0 || fallback > firstProse);
  const labels = prose.slice(0, fallback < 0 ? undefined : fallback).flatMap((text) => text ?? []);
  const question = isAsked ? questionOn(current, trigger, labels) : undefined;
  const answer = question?.answer ?? (({ event }: Moment) => event.holds);

  const compiled = drawn.map((transition, index): Transition => {
    const { guard, targets, reenter, description, meta } = transition;
    const condition = conditions[index];
    const waits = question && index >= firstProse;
    const test: Test = (moment) => {
      if (trigger.isShared && isForAnother(state, moment)) return false;
      if (waits && answer(moment) === undefined) return false;
      if (condition) return condition.holds(compilation.results.scopeAt(moment));
      return !guard || answer(moment) === guard.value;
    };
    const isGuarded = guard || trigger.isShared || (waits && trigger.prose === 'always');
    const guardName = guard?.value ?? (trigger.isShared ? 'not heard yet' : NONE);
    return {
      target:
        targets.length > 0 ? targets.map((to) => referenceTo(findTarget(state, to, compilation.byId))) : undefined,
      guard: isGuarded ? compilation.guard(guardName, test) : undefined,
      actions: [
        ...(question && waits ? question.taken : []),
        ...(trigger.before?.(transition) ?? []),
        ...compileActions(compilation, transition.actions),
      ],
      reenter,
      description,
      meta,
    };
  });
  if (!question?.asking) return compiled;
  const again = trigger.prose === 'untilTaken' && fallback < 0 ? [{ actions: question.asking.actions }] : [];
  return [...compiled.slice(0, firstProse), question.asking, ...compiled.slice(firstProse), ...again];
}

/** An event that is raised again with an answer is for the state that asked, and for that state's ancestors. */
function isForAnother({ state }: DrawnState, { event: { askedIn } }: Moment): boolean {
  return askedIn !== undefined && state !== '' && !`${askedIn}.`.startsWith(`${state}.`);
}

interface Question {
  answer(moment: Moment): Json | undefined;
  /** The transition that puts the question, unless it stands by itself. */
  readonly asking?: Transition;
  readonly taken: readonly Action[];
}

function questionOn(
  { compilation, state, parts }: StateCompilation,
  trigger: Trigger,
  labels: readonly string[],
): Question {
  const asked: Ask = ask(compilation, state, {
    kind: 'question',
    text: [situationIn(state), trigger.occasion, 'Which of these holds now?'].filter(Boolean).join('\n'),
    options: [...new Set([...labels, NONE])].map((label) => ({ label })),
    counts: 'never',
  });
  const kept = ({ context }: Moment): Json | undefined => getOwn(context.questions, asked.id);
  const keep = (value: (moment: Moment) => Json | undefined): Action =>
    remember((moment) => ({ questions: { ...moment.context.questions, [asked.id]: value(moment) as Json } }));
  const forget = keep(() => undefined);

  if (trigger.prose === 'always') {
    parts.exit.push(forget);
    parts.invoke.push({ ...asked.invoke, onDone: { actions: [keep(({ event }) => event.output.event), asked.open] } });
    return { answer: kept, taken: [forget] };
  }
  // The event is kept, and raised again with the answer, so that templates read it as it came.
  const repeat = raiseFrom((moment) => {
    const event = kept(moment) as JsonObject & { type: string };
    return { ...event, question: asked.id, askedIn: state.state, holds: moment.event.output.event };
  });
  parts.awaitAnswer(asked, [{ actions: [repeat, forget] }]);
  const answer = ({ event }: Moment): Json | undefined => (event.question === asked.id ? event.holds : undefined);
  const guard = compilation.guard(
    'not asked yet',
    (moment) => answer(moment) === undefined && !isForAnother(state, moment),
  );
  return {
    answer,
    asking: { guard, actions: [keepResult(compilation), keep(({ event }) => event as JsonObject), asked.open] },
    taken: [],
  };
}
