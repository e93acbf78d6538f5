import type { AnyStateNode } from 'xstate';
import { CHOICE_GUARD } from '../../steps/chart.js';
import { completionEventOf, doneEventOf, errorEventOf, outcomeEventsOf } from '../../steps/eventNames.js';
import { referenceOf } from '../../steps/implementations.js';
import type { Inbox } from '../events/Inbox.js';
import { ANY_EVENTS, SOME_EVENT } from '../events/signalsOf.js';
import { allStates, type Transition } from '../tree.js';
import type { BareMachine, Microstep } from './BareMachine.js';
import type { Configuration, EndedStep, Move } from './Configuration.js';
import { type Choice, Selector } from './Selector.js';
import type { Slice } from './Slice.js';

type Pending = Omit<Configuration, 'snapshot'>;

/** What a machine can do next under the engine, whatever its guards, its steps and the world do. */
export class Model {
  readonly #selector: Selector;
  /** Whether a child machine's outcome can wait behind another event in the machine's mailbox. */
  readonly #hasRaces: boolean;

  constructor(
    readonly bare: BareMachine,
    readonly inbox: Inbox,
    readonly slice: Slice,
  ) {
    this.#selector = new Selector(bare, slice);
    const children = allStates(bare.machine).flatMap((state) =>
      bare.partsOf(state).invoke.filter((step) => step.isMachine),
    );
    this.#hasRaces = children.length > (inbox.sent.length > 0 ? 0 : 1);
  }

  start(): Move {
    return this.#moveOf('', [], this.bare.start(), { queue: [], ended: [], mail: [], joins: [] });
  }

  movesFrom(from: Configuration): Move[] {
    if (from.snapshot.status !== 'active') return [];
    const choices = from.isAtRest ? [[]] : this.#selector.eventless(from.snapshot);
    const moves = choices.flatMap((choice) => (choice.length > 0 ? this.#eventless(from, choice) : []));
    if (choices.every((choice) => choice.length > 0)) return moves;
    const onEvents =
      from.queue.length > 0 ? this.#queued(from) : this.#received({ ...from, joins: [], isTakingMail: false });
    return [...moves, ...onEvents, ...this.#ofHiddenRegions(from)];
  }

  #eventless(from: Configuration, choice: Choice): Move[] {
    const move = this.#moveOf('', choice, this.bare.take(from.snapshot, choice), from);
    const [before, after] = [from.snapshot._nodes, move.to.snapshot._nodes];
    const isSame = before.length === after.length && before.every((state) => after.includes(state));
    return isSame ? [move, { ...move, to: { ...move.to, isAtRest: true } }] : [move];
  }

  #queued(from: Configuration): Move[] {
    const [first = '', ...queue] = from.queue;
    const names = this.inbox.namesFor(first);
    const moves = names.flatMap((event) => this.#deliver(first === ANY_EVENTS ? from : { ...from, queue }, event));
    return names.includes(first) ? moves : [...moves, idle({ ...from, queue, isAtRest: false })];
  }

  #received(from: Configuration): Move[] {
    // The mailbox is empty again before the engine takes its next command.
    const settled = { ...from, mail: [] };
    const active = from.snapshot._nodes.filter((state) => !this.slice.hidden.has(state));
    const timers = new Set(active.flatMap(({ after }) => after.map(({ eventType }) => eventType)));
    return [
      ...active.flatMap((state) => this.#outcomes(from, state)),
      ...[...timers, ...this.inbox.outside].flatMap((event) => this.#deliver(settled, event)),
      ...this.inbox.sent.flatMap((event) => this.#deliver(from, event, true)),
      ...from.mail.flatMap((event) =>
        this.#deliver({ ...from, mail: from.mail.filter((one) => one !== event) }, event, true),
      ),
    ];
  }

  #outcomes(from: Configuration, state: AnyStateNode): Move[] {
    const { invoke } = this.bare.partsOf(state);
    const endOf = (index: number): EndedStep | undefined =>
      from.ended.find((one) => one.state === state && one.index === index);
    return invoke.flatMap((step, index) => {
      const [done, error] = [doneEventOf(step), errorEventOf(step)];
      const earlier = endOf(index);
      // A state that raises computed events may have kept the outcome, as a drawing does while it asks about a guard.
      if (earlier) {
        const mayBeRaised = this.bare.raisesOf(state).includes(SOME_EVENT);
        return mayBeRaised ? this.#deliver(from, earlier.hasSucceeded ? done : error) : [];
      }
      const isLast =
        !step.isAside && invoke.every((other, at) => at === index || other.isAside || endOf(at)?.hasSucceeded);
      const after = (hasSucceeded: boolean): Configuration => ({
        ...from,
        ended: step.reopens ? from.ended : [...from.ended, { state, index, hasSucceeded }],
        mail: step.isMachine ? from.mail : [],
      });
      const delayed =
        step.isMachine && this.#hasRaces ? [idle({ ...after(true), mail: union(from.mail, [done]) })] : [];
      const successes = [...this.#deliver(after(true), done, step.isMachine), ...delayed];
      const others = step.canAbort || step.offersEvents ? this.#deliver(after(false), done, step.isMachine) : [];
      // An error that no transition takes fails the machine.
      const isCaught = this.#selector.isHeardByHiddenRegion(from.snapshot, error);
      return [
        ...successes.map((move) => ({ ...move, succeeded: isLast ? state : undefined })),
        ...others.filter(({ taken }) => step.canAbort || taken.some(isChosenByAgent)),
        ...this.#deliver(after(false), error, step.isMachine).filter(({ taken }) => isCaught || taken.length > 0),
      ];
    });
  }

  #ofHiddenRegions(from: Configuration): Move[] {
    const current = from.joins.length > 0 ? this.slice.possibleJoins(from.snapshot._nodes) : [];
    return [...from.joins, ...this.slice.hiddenEvents].flatMap((event) =>
      this.#deliver(from, event, true)
        .filter(({ taken }) => taken.length > 0)
        .map((move) => ({ ...move, isAssumed: move.isAssumed || !current.includes(event) })),
    );
  }

  #deliver(from: Configuration, event: string, isMail = false): Move[] {
    return this.#selector.onEvent(from.snapshot, event).map((choice) => {
      const step = choice.length > 0 ? this.bare.take(from.snapshot, choice) : undefined;
      const pending = isMail && this.#hasRaces ? { ...from, isTakingMail: true } : from;
      return this.#moveOf(
        event,
        choice,
        step ?? { snapshot: from.snapshot, entered: [], exited: [], queued: [] },
        pending,
      );
    });
  }

  #moveOf(event: string, taken: Choice, { snapshot, entered, exited, queued }: Microstep, before: Pending): Move {
    const { hidden, hiddenCompletions } = this.slice;
    const raised = queued
      .filter(({ event, by }) => (by ? !hidden.has(by) : !hiddenCompletions.has(event)))
      .map(({ event }) => event);
    const queue = [...before.queue, ...raised].filter(
      (one, index, all) => one !== ANY_EVENTS || all[index - 1] !== one,
    );
    const left = [...exited, ...entered].filter((state) => !hidden.has(state));
    // A child that ended just before its state was left still sends its outcome, which a new visit would take.
    const late = before.isTakingMail
      ? exited.filter((state) => !hidden.has(state)).flatMap((state) => this.#lateOutcomes(state, before))
      : [];
    const mayGoOn = snapshot.status === 'done' && hiddenCompletions.has(completionEventOf(snapshot.machine.root));
    const to = {
      snapshot: mayGoOn ? ({ ...snapshot, status: 'active' } as Configuration['snapshot']) : snapshot,
      queue,
      ended: before.ended.filter(({ state }) => !left.includes(state)),
      mail: union(before.mail, late),
      isTakingMail: before.isTakingMail,
      joins: union(before.joins, this.slice.possibleJoins(snapshot._nodes)),
    };
    return { event, taken, entered, isAssumed: taken.some(({ source }) => hidden.has(source)), to };
  }

  #lateOutcomes(state: AnyStateNode, { ended }: Pending): string[] {
    const { invoke } = this.bare.partsOf(state);
    const open = invoke.filter((_, index) => !ended.some((step) => step.state === state && step.index === index));
    return open.filter((step) => step.isMachine).flatMap(outcomeEventsOf);
  }
}

function isChosenByAgent({ guard }: Transition): boolean {
  return referenceOf(guard)?.startsWith(CHOICE_GUARD) === true;
}

function idle(to: Configuration): Move {
  return { event: '', taken: [], entered: [], to };
}

function union(some: readonly string[], more: readonly string[]): readonly string[] {
  return more.length > 0 ? [...new Set([...some, ...more])] : some;
}
