import type { AnyStateMachine, AnyStateNode } from 'xstate';
import { actorLogicOf, isFanOut, isMachine, statePath, statesOf } from './chart.js';

/** One of a program's machines. */
export interface Member {
  readonly machine: AnyStateMachine;
  /** What its states' names begin with, such as `reviewing`. The root's is empty. */
  readonly label: string;
  /** The first place where it is used. A machine that is only spawned has its holder's root as the state. */
  readonly parent?: { readonly member: Member; readonly state: AnyStateNode };
  /** Every machine that can invoke or spawn it. */
  readonly holders: Set<AnyStateMachine>;
  /** Whether something waits for it to finish. A child may also just serve until its parent stops it. */
  isAwaited: boolean;
}

/** A state's name as the engine gives it: after that of the state which invokes its machine, and a slash. */
export function labelOf({ label }: Member, state: AnyStateNode): string {
  return [label, statePath(state)].filter(Boolean).join('/');
}

/** Undoes `labelOf`. A label that names no state, such as one within a `program` step, gives its first part or the root. */
export function stateLabelled(root: AnyStateMachine, label = ''): { member: Member; state: AnyStateNode } {
  const family = familyOf(root);
  const all = family.flatMap((member) => [...statesOf(member.machine).values()].map((state) => ({ member, state })));
  const find = (wanted?: string) => all.find(({ member, state }) => labelOf(member, state) === wanted);
  return find(label) ?? find(label.split('/')[0]) ?? { member: family[0] as Member, state: root.root };
}

/** A program's machine and all those within it, each once. */
export function familyOf(root: AnyStateMachine): Member[] {
  const members = new Map<AnyStateMachine, Member>([
    [root, { machine: root, label: '', holders: new Set(), isAwaited: true }],
  ]);
  for (const member of members.values()) {
    const { machine } = member;
    const adopt = (src: string, name: string, state: AnyStateNode, isAwaited: boolean): void => {
      const logic = actorLogicOf(machine, src);
      if (!isMachine(logic)) return;
      const label = [member.label, name].filter(Boolean).join('/');
      const child = members.get(logic) ?? {
        machine: logic,
        label,
        parent: { member, state },
        holders: new Set(),
        isAwaited,
      };
      child.holders.add(machine);
      child.isAwaited ||= isAwaited;
      members.set(logic, child);
    };
    for (const state of statesOf(machine).values()) {
      for (const { id, src, onDone } of state.invoke)
        adopt(String(src), statePath(state) || id, state, onDone !== undefined);
    }
    const spawnsItems = isFanOut(machine);
    for (const src of Object.keys(machine.implementations.actors))
      adopt(src, spawnsItems ? '' : src, machine.root, spawnsItems);
  }
  return [...members.values()];
}
