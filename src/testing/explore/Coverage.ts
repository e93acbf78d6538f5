import type { AnyStateMachine, AnyStateNode, AnyTransitionDefinition } from 'xstate';
import type { Program } from '../../programs/Program.js';
import { actorLogicOf, isFanOut, isMachine, statePath, statesOf, transitionsOf } from '../../steps/chart.js';
import { errorEventOf, triggerOf } from '../../steps/eventNames.js';
import { familyOf, labelOf } from '../../steps/familyOf.js';
import { quoteAll } from '../../values/text.js';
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
    for (const member of familyOf(root)) {
      const { machine } = member;
      for (const state of statesOf(watch(machine)).values()) {
        if (!isFanOut(machine)) this.names.set(state, labelOf(member, state));
        for (const child of state.invoke.map(({ src }) => actorLogicOf(machine, String(src))).filter(isMachine)) {
          this.#invokers.set(watch(child), [...(this.#invokers.get(watch(child)) ?? []), state]);
        }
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
  return invoke.some((one) => (transitions.get(errorEventOf(one)) ?? []).every(({ guard }) => guard));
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
  return `${triggerOf(eventType, [state])}${branch}${target.length > 0 ? ` to ${quoteAll(target.map(statePath))}` : ''}`;
}
