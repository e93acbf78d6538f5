import type { AnyActorLogic } from 'xstate';
import { type ActorKind, actorKindOf, itemLogicOf } from '../../../analysis/export/actorKindOf.js';
import type { Exportable } from '../../../analysis/export/Exportable.js';
import { PROGRAM_ID } from '../../../engine/programStep.js';
import type { ActorNode, ActorPath, MachineNode } from '../../../engine/RunState.js';
import { actorLogicOf, isMachine, statePath, statesOf } from '../../../steps/chart.js';
import { isItemId, itemId } from '../../../steps/itemIds.js';
import { getOwn, isRecord } from '../../../values/json.js';

/** A part of a program that can be opened: its own machine, a child machine, a fan-out or a `program` step. */
export interface Actor {
  /** What tells it from its siblings, in an address. */
  readonly key: string;
  /** The state that invokes it. Absent for one that is spawned. */
  readonly state?: string;
  /** As the journal names it: `reviewing/item-2`. */
  readonly label: string;
  readonly path: ActorPath;
  readonly kind: ActorKind;
  readonly logic: AnyActorLogic;
  /** Of a `program` step: the name of its program, where that is written out. */
  readonly runs?: string;
  /** What a run holds of it. */
  readonly node?: ActorNode;
  /** Set on the machine of a whole program. */
  readonly program?: Exportable;
}

export function rootActor(program: Exportable, node?: MachineNode): Actor {
  return { key: program.name, label: '', path: [], kind: 'machine', logic: program.bundle.machine, node, program };
}

/** A `program` step stands for the machine that it runs. */
export function asItsProgram(step: Actor, program: Exportable): Actor {
  const node = childNode(step.node, PROGRAM_ID);
  return { ...step, path: [...step.path, PROGRAM_ID], kind: 'machine', logic: program.bundle.machine, node, program };
}

export function canOpen(kind: ActorKind): boolean {
  return kind === 'machine' || kind === 'fanOut' || kind === 'program';
}

/** Those that a machine invokes, whether they are running or not, and those that it has spawned. */
export function childrenOf(parent: Actor): Actor[] {
  const { logic, node } = parent;
  if (parent.kind !== 'machine' || !isMachine(logic)) return [];
  const invoked = [...statesOf(logic).values()].flatMap((state) =>
    state.invoke.map(({ id, src, input }, index) => {
      const name = statePath(state) || id;
      return {
        id,
        src: String(src),
        input,
        name,
        key: index > 0 ? `${name} ${index + 1}` : name,
        state: statePath(state),
      };
    }),
  );
  const spawned = Object.entries((node?.kind === 'machine' && node.children) || {})
    .filter(([id]) => !invoked.some((invoke) => invoke.id === id))
    .map(([id, { src = '' }]) => ({ id, src, input: undefined, name: id, key: `#${id}`, state: undefined }));
  return [...invoked, ...spawned].flatMap(({ id, src, input, name, ...place }) => {
    const child = actorLogicOf(logic, src);
    const kind = actorKindOf(child);
    const runs = kind === 'program' && isRecord(input) && typeof input.name === 'string' ? input.name : undefined;
    return child && canOpen(kind) ? [{ ...place, runs, ...below(parent, id, name, child) }] : [];
  });
}

/** One item of a fan-out, by a key such as `item-2`. */
export function itemOf(fanOut: Actor, key: string): Actor | undefined {
  const logic = fanOut.kind === 'fanOut' && isItemId(key) ? itemLogicOf(fanOut.logic) : undefined;
  return logic && { key, ...below(fanOut, key, key, logic) };
}

/** With no run there are no items, so a fan-out is drawn as what it runs for each. */
export function drawnFor(actor: Actor): Actor {
  return itemOf(actor, itemId(0)) ?? actor;
}

function below(parent: Actor, id: string, name: string, logic: AnyActorLogic): Omit<Actor, 'key'> {
  const label = parent.label ? `${parent.label}/${name}` : name;
  return { label, path: [...parent.path, id], kind: actorKindOf(logic), logic, node: childNode(parent.node, id) };
}

export function nodeAt(root: ActorNode | undefined, path: ActorPath): ActorNode | undefined {
  return path.reduce(childNode, root);
}

function childNode(node: ActorNode | undefined, id: string): ActorNode | undefined {
  return node && 'children' in node ? getOwn(node.children, id) : undefined;
}
