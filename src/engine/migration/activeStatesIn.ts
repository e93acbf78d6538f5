import type { AnyStateMachine, AnyStateNode } from 'xstate';
import { statePath, statesOf } from '../../steps/chart.js';
import type { MachineNode } from '../RunState.js';

/** The states of `machine` that a stored machine's active states become, and why some cannot. */
export function activeStatesIn(
  machine: AnyStateMachine,
  node: MachineNode,
  rename: (path: string) => string,
): { active: AnyStateNode[]; misfits: [path: string, misfit: string][] } {
  const misfits: [string, string][] = [];
  const active = new Set<AnyStateNode>([machine.root]);
  const isLeaf = (path: string): boolean => path !== '' && !node.states.some((other) => other.startsWith(`${path}.`));
  for (const path of node.states.filter(isLeaf)) {
    const state = statesOf(machine).get(rename(path));
    const endsMachine = state?.type === 'final' && state.parent === machine.root && machine.root.type === 'compound';
    if (!state || state.type === 'history') misfits.push([path, 'does not exist in the edited program']);
    else if (endsMachine && !node.status)
      misfits.push([path, 'would be final, and a run can only end by a transition']);
    const lineage: AnyStateNode[] = [];
    for (let member = state; member; member = member.parent) lineage.unshift(member);
    for (const member of lineage) active.add(member);
  }
  if (misfits.length > 0) return { active: [], misfits };
  for (const state of active) {
    const children = Object.values<AnyStateNode>(state.states).filter(({ type }) => type !== 'history');
    const idle = children.filter((child) => !active.has(child));
    if (state.type === 'parallel') {
      for (const region of idle)
        misfits.push([statePath(region), 'is a new parallel region, which this run has not entered']);
    } else if (state.type === 'compound' && children.length - idle.length !== 1) {
      misfits.push([statePath(state), 'now needs exactly one active child state']);
    }
  }
  return { active: [...active], misfits };
}
