import type { AnyStateNode } from 'xstate';
import { isAbort, statePath } from '../../steps/chart.js';
import { completionEventOf } from '../../steps/eventNames.js';
import type { Prover } from '../gates/Prover.js';
import type { Gate } from '../gates/Search.js';
import { childrenOf } from '../tree.js';

/**
 * The gate that a consumer is entered only after one of `producers` has produced: when its steps have succeeded,
 * or without steps when it has finished. One that has neither steps nor an end produces by being entered.
 */
export function gateOf(prover: Prover, consumer: AnyStateNode, producers: readonly AnyStateNode[]): Gate {
  const inProof = (state: AnyStateNode): AnyStateNode => prover.stateAt(statePath(state));
  const stepless = producers.filter(({ invoke }) => invoke.length === 0);
  const joins = stepless.filter(({ type, config }) => type === 'parallel' && config.onDone !== undefined);
  const entries = stepless
    .filter((state) => !joins.includes(state))
    .flatMap((state) => (childrenOf(state).some(({ type }) => type === 'final') ? successesOf(state) : state))
    .map(inProof);
  const steps = producers.map(inProof);
  const completions = joins.map(completionEventOf);
  return {
    state: inProof(consumer),
    steps,
    entries,
    isMetBy: ({ succeeded, event }) =>
      (succeeded !== undefined && steps.includes(succeeded)) || completions.includes(event),
  };
}

/** The final states in which a state ends well. */
export function successesOf(state: AnyStateNode): AnyStateNode[] {
  return childrenOf(state).filter((child) => child.type === 'final' && !isAbort(child));
}
