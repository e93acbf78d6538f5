import type { AnyStateMachine, AnyStateNode, AnyTransitionDefinition } from 'xstate';
import type { Program } from '../../programs/Program.js';
import { actorLogicOf, isFanOut, isMachine, statePath, statesOf, transitionsOf } from '../../steps/chart.js';
import { quote, quoteAll } from '../../values/text.js';
import type { Report } from './Report.js';
import { type Passage, watch } from './watch.js';
import { writtenState } from './writtenState.js';

/** The states and transitions of a program and its child machines, and which of them have been reached. */
export class Coverage {
  /** Without the states of a fanOut, which are not the author's. */
  readonly names = new Map<AnyStateNode, string>();
  readonly reached = new Set<AnyStateNode | AnyTransitionDefinition>();
  /** The states that invoke each child machine. */
  readonly #invokers = new Map<AnyStateMachine, AnyStateNode[]>();

  constructor(root: AnyStateMachine) {
    const prefixes = new Map([[root, '']]);
    for (const [machine, prefix] of prefixes) {
      const states = [...statesOf(watch(machine)).values()];
      const isOwn = !isFanOut(machine);
      const within = (name: string): string => [prefix, isOwn ? name : ''].filter(Boolean).join('/');
      if (isOwn) for (const state of states) this.names.set(state, within(statePath(state)));
      const invoked = states.flatMap((state) =>
        state.invoke.map(({ src, id }) => [String(src), statePath(state) || id] as const),
      );
      for (const state of states) {
        for (const child of state.invoke.map(({ src }) => actorLogicOf(machine, String(src))).filter(isMachine)) {
          this.#invokers.set(watch(child), [...(this.#invokers.get(watch(child)) ?? []), state]);
        }
      }
      const spawnable = Object.keys(machine.implementations.actors).map((src) => [src, src] as const);
      for (const [src, name] of [...invoked, ...spawnable]) {
        const logic = actorLogicOf(machine, src);
        if (isMachine(logic) && !prefixes.has(logic)) prefixes.set(logic, within(name));
      }
    }
  }

  /** Says whether any of it is new. */
  add(passages: readonly Passage[]): boolean {
    const before = this.reached.size;
    for (const { state, transition } of passages) this.reached.add(transition ?? state);
    return this.reached.size > before;
  }

  /**
   * Whether a state that these passages enter has a transition that was never taken. One whose failure can go on to
   * a parent machine counts that parent's too, since a guard there may want the error that only this step gives.
   */
  hasWaysLeft(passages: readonly Passage[]): boolean {
    const entered = passages.flatMap(({ state, transition }) => (transition ? [] : state));
    const invokers = entered.filter(mayPassErrorOn).flatMap(({ machine }) => this.#invokers.get(machine) ?? []);
    return [...entered, ...invokers]
      .flatMap((state) => transitionsOf(state).flatMap(withBranches))
      .some((way) => !this.reached.has(way));
  }

  unreached(program: Program): Pick<Report, 'unreachedStates' | 'unreachedTransitions'> {
    const states = [...this.names].filter(([state]) => state.type !== 'history');
    return {
      unreachedStates: states.flatMap(([state, name]) => (state.parent && !this.reached.has(state) ? name : [])),
      unreachedTransitions: states.flatMap(([state, name]) =>
        transitionsOf(state)
          .filter((transition) => this.reached.has(state) && !this.reached.has(transition))
          .filter((transition) => isWritten(transition, program))
          .map((transition) => ({ state: name, transition: describeTransition(state, transition) })),
      ),
    };
  }
}

/** No run rests in a state that branches at once, so its branches can only be tried from the state before it. */
function withBranches(way: AnyTransitionDefinition): AnyTransitionDefinition[] {
  const ways = new Set([way]);
  for (const { target = [] } of ways)
    for (const branch of target.flatMap(({ always = [] }) => always)) ways.add(branch);
  return [...ways];
}

function mayPassErrorOn({ invoke, transitions }: AnyStateNode): boolean {
  return invoke.some(({ id }) => (transitions.get(`xstate.error.actor.${id}`) ?? []).every(({ guard }) => guard));
}

/** A data chart's compiler adds steps that ask the agent, after a state's own. Their transitions are not the author's. */
function isWritten({ source: state, eventType }: AnyTransitionDefinition, { source }: Program): boolean {
  if (!source) return true;
  const written = [writtenState(state, source).invoke ?? []].flat().length;
  return !state.invoke.slice(written).some(({ id }) => eventType.endsWith(`.actor.${id}`));
}

function describeTransition(state: AnyStateNode, transition: AnyTransitionDefinition): string {
  const { eventType, target = [] } = transition;
  const branches = transitionsOf(state).filter((other) => other.eventType === eventType);
  const branch = branches.length > 1 ? `[${branches.indexOf(transition)}]` : '';
  return `${keyOf(eventType)}${branch}${target.length > 0 ? ` to ${quoteAll(target.map(statePath))}` : ''}`;
}

/** A transition's event, as its author wrote it. */
function keyOf(event: string): string {
  if (event === '') return 'always';
  if (/^xstate\.done\.(actor|state)\./.test(event)) return 'onDone';
  if (event.startsWith('xstate.error.actor.')) return 'onError';
  if (event.startsWith('xstate.snapshot.')) return 'onSnapshot';
  return event.startsWith('xstate.after.') ? `after ${event.split('.')[2]}` : `on ${quote(event)}`;
}
