import type { AnyStateNode } from 'xstate';
import { isAbort } from '../../steps/chart.js';
import { completionEventOf, doneEventOf, errorEventOf } from '../../steps/eventNames.js';
import { candidatesOf } from '../events/matching.js';
import { type Issue, nameOf } from '../Issue.js';
import { childrenOf, type Invocation, invokePath, lineageOf, type Transition } from '../tree.js';
import type { Flow } from './Flow.js';

/** Finds that a run which is in this leaf, and whose steps there succeed, has no way on. */
export function deadEndIssue(flow: Flow, leaf: AnyStateNode, canEnd: boolean): Issue | undefined {
  const lineage = lineageOf(leaf);
  const parallel = lineage.find(({ type }) => type === 'parallel');
  const endsRegion = parallel && leaf.type === 'final' && [leaf.parent, leaf.parent?.parent].includes(parallel);
  if (endsRegion || flow.isEnd(leaf)) return undefined;
  const failures = leaf.invoke.map(errorEventOf);
  const ways = flow.waysOn(leaf).filter(({ eventType }) => !failures.includes(eventType));
  const isHandled = (invoke: Invocation): boolean =>
    lineage.some((state) => candidatesOf(state, doneEventOf(invoke)).some(({ target }) => target?.length));
  const step = leaf.invoke.some(isHandled) ? undefined : leaf.invoke[0];

  // A timeout or a cancel button is a way out, but hardly the one that the author meant to be the only one.
  const isLastResort = ({ source, eventType, target = [] }: Transition): boolean =>
    (source !== leaf || step !== undefined) &&
    eventType !== '' &&
    !eventType.startsWith('xstate.done.') &&
    target.every(isAbort);
  if (!ways.every(isLastResort)) return undefined;

  // A region may rest while the others work, unless a join waits for it.
  // A join that never completes is reported itself.
  if (parallel) {
    const isJoined = !parallel.parent || parallel.transitions.has(completionEventOf(parallel));
    const isRestingPlace = isJoined ? !flow.canComplete(parallel) : canEnd || childrenOf(parallel).length > 1;
    if (isRestingPlace) return undefined;
  }
  const isSure = ways.length === 0 && flow.waysBeside(leaf).length === 0;
  const outcome = isSure ? 'has no way on' : 'can go on only by giving up';
  const issue = { severity: isSure ? 'error' : 'warning', state: leaf } as const;
  if (step) {
    const cause = `The step of ${nameOf(leaf)} has no onDone with a target, so once it succeeds the run ${outcome}.`;
    return {
      ...issue,
      code: 'StepLeadsNowhere',
      at: invokePath(leaf, step),
      cause,
      fix: 'Give the invoke an onDone with a target.',
    };
  }
  const fix =
    leaf.type === 'final' && leaf.parent
      ? `Only a top-level final state ends a run. Give ${nameOf(leaf.parent)} an onDone.`
      : "Give it a transition that can be taken, or `type: 'final'`.";
  return { ...issue, code: 'DeadEnd', cause: `In ${nameOf(leaf)} a run ${outcome}.`, fix };
}
