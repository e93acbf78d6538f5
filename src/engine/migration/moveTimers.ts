import type { AnyStateNode } from 'xstate';
import { statePath } from '../../steps/chart.js';
import { getOwn, type Json } from '../../values/json.js';
import { quote } from '../../values/text.js';
import type { ActorPath, RunState, Timer } from '../RunState.js';
import { dueTime } from '../TimerQueue.js';

/** How one running machine was carried over. */
export interface Move {
  readonly from: ActorPath;
  readonly to: ActorPath;
  readonly context: Json;
  readonly oldStates: readonly AnyStateNode[];
  /** Each active state, after the one that it was. */
  readonly states: readonly (readonly [AnyStateNode | undefined, AnyStateNode])[];
}

/** An `after` that is unchanged keeps its due time. One that is gone is dropped, and a new one counts from now. */
export function moveTimers(
  state: RunState,
  moves: readonly Move[],
  movePath: (path: ActorPath) => ActorPath,
  now: number,
): Pick<RunState, 'timers' | 'serial'> {
  let { serial } = state;
  const others = new Set(state.timers);
  const timers: Timer[] = [];
  for (const { from, to, context, oldStates, states } of moves) {
    const oldEvents = oldStates.flatMap((old) => [...delaysOf(old).values()]);
    const running = state.timers.filter(
      ({ source, name }) => JSON.stringify(source) === JSON.stringify(from) && oldEvents.includes(name ?? ''),
    );
    for (const timer of running) others.delete(timer);
    for (const [old, current] of states) {
      for (const [delay, type] of delaysOf(current)) {
        const oldEvent = old && delaysOf(old).get(delay);
        const kept = oldEvent ? running.find(({ name }) => name === oldEvent) : undefined;
        // It was there before and is not running, so it has fired.
        if (oldEvent && !kept) continue;
        const due = kept?.due ?? dueTime(now, resolveDelay(current, delay, context));
        timers.push({ id: kept?.id ?? ++serial, name: type, source: to, target: to, event: { type }, due });
      }
    }
  }
  for (const timer of others) timers.push({ ...timer, source: movePath(timer.source), target: movePath(timer.target) });
  return { timers, serial };
}

/** The event of each of a state's delays. */
function delaysOf(state: AnyStateNode): Map<unknown, string> {
  return new Map(state.after.map(({ delay, eventType }) => [delay, eventType]));
}

function resolveDelay(state: AnyStateNode, delay: unknown, context: Json): number {
  const named: unknown = typeof delay === 'string' ? getOwn(state.machine.implementations.delays, delay) : delay;
  const ms: unknown = typeof named === 'function' ? named({ context, event: { type: 'migrate' } }) : named;
  if (typeof ms === 'number') return ms;
  throw new Error(`The delay ${quote(String(delay))} of state ${quote(statePath(state))} gives no number.`);
}
