import type { AnyActorLogic, AnyStateMachine, AnyStateNode } from 'xstate';
import { actorLogicOf, chartTraitsOf, isMachine, statePath, statesOf } from '../../steps/chart.js';
import { deepFreeze, setOwn } from '../../values/json.js';
import { messageOf, quote } from '../../values/text.js';
import type { Machines } from '../Command.js';
import { withLinksMoved } from '../links.js';
import type { ActorNode, ActorPath, MachineNode, RunState, StepNode } from '../RunState.js';
import { fitsLogic } from '../restore.js';
import { refresh } from '../step.js';
import { renameTrail, succeededStates } from '../trail.js';
import { activeStatesIn } from './activeStatesIn.js';
import { type Move, moveTimers } from './moveTimers.js';
import { Renaming } from './Renaming.js';

export interface Migration {
  readonly from: Machines;
  readonly to: Machines;
  /** The new bundle of each running `program` step, by its old one. */
  readonly bundles: ReadonlyMap<string, string>;
  /** New names of states and actors, by their old ones. */
  readonly map: Readonly<Record<string, string>>;
  readonly now: number;
}

export type Migrated =
  | { readonly state: RunState; readonly warnings: readonly string[]; readonly problems?: undefined }
  | { readonly problems: readonly string[] };

interface Place {
  readonly from: ActorPath;
  readonly to: ActorPath;
  readonly label: string;
}

/** Moves a run's last good state onto edited machines, or says what in it has no place there. No action runs. */
export function migrate(state: RunState & { root: MachineNode }, migration: Migration): Migrated {
  const problems: string[] = [];
  const warnings: string[] = [];
  const renaming = new Renaming(migration.map);
  const paths = new Map<string, ActorPath>();
  const moves: Move[] = [];

  function moveActor(node: ActorNode, was: AnyActorLogic | undefined, logic: AnyActorLogic, place: Place): ActorNode {
    paths.set(JSON.stringify(place.from), place.to);
    if (node.kind === 'machine' && isMachine(logic))
      return moveMachine(node, isMachine(was) ? was : logic, logic, place);
    return 'ticket' in node ? moveStep(node, place) : node;
  }

  function moveStep(node: StepNode, place: Place): StepNode {
    const ticket = { ...node.ticket, state: place.label };
    if (!node.bundle) return { ...node, ticket };
    const bundle = migration.bundles.get(node.bundle) ?? node.bundle;
    const [was, machine] = [migration.from.pinned(node.bundle), migration.to.pinned(bundle)];
    const children = Object.entries(node.children ?? {}).map(([id, child]) => [
      id,
      moveActor(child, was, machine, { ...place, from: [...place.from, id], to: [...place.to, id] }),
    ]);
    return { ...node, ticket, bundle, children: Object.fromEntries(children) };
  }

  function moveMachine(node: MachineNode, was: AnyStateMachine, machine: AnyStateMachine, place: Place): MachineNode {
    const rename = (path: string): string => renaming.state(machine, path);
    const name = (path: string): string => [place.label, path].filter(Boolean).join('/');
    const { active, misfits } = activeStatesIn(machine, node, rename);
    for (const [path, misfit] of misfits) problems.push(`State ${quote(name(path))} ${misfit}.`);
    if (!chartTraitsOf(was) !== !chartTraitsOf(machine)) {
      problems.push(
        'A run cannot move between a data chart and a program in code, since they keep their data differently.',
      );
      return node;
    }
    if (misfits.length > 0) return node;

    const oldStates = node.states.flatMap((path) => statesOf(was).get(path) ?? []);
    const counterpart = (state: AnyStateNode): AnyStateNode | undefined =>
      oldStates.find((old) => rename(statePath(old)) === statePath(state));
    const unplaced = new Map(Object.entries(node.children));
    const children: Record<string, ActorNode> = {};
    const adopt = (oldId: string, id: string, src: string, label: string, fields: object = {}): void => {
      const child = unplaced.get(oldId) as ActorNode;
      const logic = actorLogicOf(machine, src);
      unplaced.delete(oldId);
      if (!logic || !fitsLogic(child, logic)) {
        problems.push(
          `At ${quote(label)} the ${child.kind} ${quote(src)} is ${logic ? 'now another kind of actor' : 'gone'}.`,
        );
        return;
      }
      const childPlace = { from: [...place.from, oldId], to: [...place.to, id], label };
      setOwn(children, id, {
        ...moveActor(child, actorLogicOf(was, `${child.src}`), logic, childPlace),
        src,
        ...fields,
      });
    };

    for (const state of node.status ? [] : active) {
      const label = name(statePath(state));
      const oldInvokes = counterpart(state)?.invoke ?? [];
      for (const { id, src, systemId, onSnapshot } of state.invoke) {
        const same = oldInvokes.filter((old) => renaming.isSameActor(String(old.src), String(src)));
        const old =
          same.find((invoke) => invoke.id === id && unplaced.has(id)) ?? same.find((invoke) => unplaced.has(invoke.id));
        if (old) adopt(old.id, id, String(src), label || id, { systemId, syncSnapshot: onSnapshot ? true : undefined });
        else if (same.length === 0)
          problems.push(`State ${quote(label)} now invokes ${quote(String(src))}, which this run has not started.`);
      }
    }
    for (const old of oldStates) {
      for (const { id, src } of old.invoke.filter(({ id }) => unplaced.has(id))) {
        problems.push(
          `State ${quote(name(statePath(old)))} no longer invokes ${quote(String(src))}, which this run has open.`,
        );
        unplaced.delete(id);
      }
    }
    for (const [id, { src }] of [...unplaced]) {
      const renamed = renaming.actor(machine, `${src}`);
      // A data chart finds its open questions by an id that is their `src`.
      const newId = chartTraitsOf(machine) ? renamed : id;
      adopt(id, newId, renamed, name(newId));
    }

    if (!node.status)
      moves.push({
        ...place,
        context: node.context,
        states: active.map((state) => [counterpart(state), state]),
        oldStates,
      });
    const exists = (path: string): boolean => statesOf(machine).has(path);
    const trail = renameTrail(node.trail, rename);
    for (const path of succeededStates(trail).filter((path) => !exists(path))) {
      warnings.push(
        `State ${quote(name(path))} had succeeded, and is gone. If it was renamed, a gate will not count that until you migrate with --map ${path}=NEW.`,
      );
    }
    const history = Object.entries(node.history ?? {})
      .map(([path, states]) => [rename(path), states.map(rename)] as const)
      .filter(([path, states]) => exists(path) && states.every(exists));
    return {
      ...node,
      states: active.map(statePath),
      context: renaming.context(machine, node.context),
      trail,
      history: Object.fromEntries(history),
      children,
    };
  }

  const root = moveActor(state.root, migration.from.root, migration.to.root, {
    from: [],
    to: [],
    label: '',
  }) as MachineNode;
  problems.push(
    ...renaming
      .unused()
      .map(
        (old) => `The map renames ${quote(old)}, but this run has no such state or actor that could take the new name.`,
      ),
  );
  if (problems.length > 0) return { problems };

  const movePath = (path: ActorPath): ActorPath => paths.get(JSON.stringify(path)) ?? path;
  try {
    const { timers, serial } = moveTimers(state, moves, movePath, migration.now);
    const { outcome: _, ...open } = state;
    const moved = {
      ...open,
      root: withLinksMoved(root, movePath),
      serial,
      timers: timers.map((timer) => withLinksMoved(timer, movePath)),
    };
    return { state: refresh(migration.to, deepFreeze(moved), migration.now), warnings };
  } catch (error) {
    return { problems: [messageOf(error)] };
  }
}
