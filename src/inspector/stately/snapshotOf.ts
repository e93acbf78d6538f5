import type { AnyActorLogic, AnyStateNode, StateValue } from 'xstate';
import type { ActorNode, Outcome } from '../../engine/RunState.js';
import { isMachine, statePath } from '../../steps/chart.js';
import type { Masker } from '../../telemetry/masking/Masker.js';
import type { StatelySnapshot } from './messages.js';
import { sendable } from './sendable.js';

export const blank = { output: undefined, error: undefined } as const;

/** A stored actor as XState would show it. `outcome` is that of the run, for its own machine. */
export function snapshotOf(
  node: ActorNode,
  logic: AnyActorLogic | undefined,
  masker: Masker,
  outcome?: Outcome,
): StatelySnapshot {
  const shown =
    node.kind === 'machine' && isMachine(logic)
      ? { value: stateValueOf(logic.root, node.states), context: sendable(node.context, masker), ...blank }
      : blank;
  const { status, output, error } = 'status' in node ? node : { status: undefined, ...blank };
  if (outcome?.status === 'failed' || status === 'error')
    return { ...shown, status: 'error', error: sendable(error ?? outcome, masker) };
  if (outcome?.status === 'completed' || status === 'done')
    return {
      ...shown,
      status: 'done',
      output: sendable(outcome?.status === 'completed' ? outcome.summary : output, masker),
    };
  return { ...shown, status: outcome || status ? 'stopped' : 'active' };
}

function stateValueOf(state: AnyStateNode, active: readonly string[]): StateValue {
  const children = Object.values<AnyStateNode>(state.states).filter((child) => active.includes(statePath(child)));
  const [first] = children;
  if (state.type === 'compound' && first && Object.keys(first.states).length === 0) return first.key;
  return Object.fromEntries(children.map((child) => [child.key, stateValueOf(child, active)]));
}
