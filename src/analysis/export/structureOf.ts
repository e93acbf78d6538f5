import type { AnyActorLogic, AnyStateMachine, AnyStateNode } from 'xstate';
import { fieldsOf, isRecord, type Json, type JsonObject } from '../../values/json.js';
import { listOf } from './listOf.js';
import { plainData, plainFields, withoutGaps } from './plainData.js';

/** A machine as data, and the code that its names and placeholders stand for. */
export interface Structure {
  readonly chart: JsonObject;
  readonly actors: ReadonlyMap<string, AnyActorLogic>;
  readonly inlineGuards: ReadonlyMap<string, unknown>;
}

/** Writes a machine in the form that Stately Studio exports. Inline code becomes an `inline:` placeholder. */
export function structureOf(machine: AnyStateMachine): Structure {
  const actors = new Map(Object.entries(machine.implementations.actors as Record<string, AnyActorLogic>));
  const inlineGuards = new Map<string, unknown>();

  function guardOf(guard: unknown, place: string): Json | undefined {
    if (typeof guard !== 'function') return plainData(guard);
    inlineGuards.set(place, guard);
    return place;
  }

  function transitionsOf(declared: unknown, place: string): Json[] | undefined {
    if (declared === undefined) return undefined;
    return listOf(declared).map((one, index) => {
      const { target, guard, actions, reenter, description, meta } = isRecord(one) ? one : fieldsOf({ target: one });
      return withoutGaps({
        target: plainData(target),
        guard: guardOf(guard, `${place}[${index}]#guard`),
        actions: actionsOf(actions, `${place}[${index}]#actions`),
        ...plainFields({ reenter, description, meta }),
      });
    });
  }

  function tableOf(table: unknown, place: string): Json | undefined {
    if (!isRecord(table)) return undefined;
    // An event that is set to undefined is forbidden, which a transition that does nothing says as well.
    const rows = Object.entries(table).map(([key, row]) => [key, transitionsOf(row ?? {}, `${place}${key}`)]);
    return Object.fromEntries(rows);
  }

  function invokeOf(invoke: unknown, place: string): Json {
    const { src, id, systemId, input, onDone, onError, onSnapshot } = fieldsOf(invoke);
    if (isRecord(src)) actors.set(place, src as unknown as AnyActorLogic);
    return withoutGaps({
      src: typeof src === 'string' ? src : place,
      ...plainFields({ id, systemId, input }),
      onDone: transitionsOf(onDone, `${place}#onDone`),
      onError: transitionsOf(onError, `${place}#onError`),
      onSnapshot: transitionsOf(onSnapshot, `${place}#onSnapshot`),
    });
  }

  function stateOf(state: AnyStateNode): JsonObject {
    const config = fieldsOf(state.config);
    const { id, version, type, history, target, description, tags, meta, context, initial, output } = config;
    const place = `inline:${state.id}#`;
    const invokes = listOf(config.invoke).map((invoke, index) => invokeOf(invoke, `${place}invoke[${index}]`));
    const children = Object.entries<AnyStateNode>(state.states).map(([key, child]) => [key, stateOf(child)]);
    return withoutGaps({
      ...plainFields({ id, version, type, history, target, description, tags, meta, context }),
      initial: initialOf(initial, `${place}initial`),
      entry: actionsOf(config.entry, `${place}entry`),
      exit: actionsOf(config.exit, `${place}exit`),
      invoke: invokes.length > 1 ? invokes : invokes[0],
      on: tableOf(config.on, `${place}on.`),
      after: tableOf(config.after, `${place}after.`),
      always: transitionsOf(config.always, `${place}always`),
      onDone: transitionsOf(config.onDone, `${place}onDone`),
      states: children.length > 0 ? Object.fromEntries(children) : undefined,
      output: plainData(output),
    });
  }

  return { chart: stateOf(machine.root), actors, inlineGuards };
}

function initialOf(initial: unknown, place: string): Json | undefined {
  if (!isRecord(initial)) return plainData(initial);
  const [target, actions] = [plainData(initial.target), actionsOf(initial.actions, place)];
  return actions ? withoutGaps({ target, actions }) : target;
}

function actionsOf(actions: unknown, place: string): Json[] | undefined {
  const named = listOf(actions).map(
    (action, index) =>
      plainData(typeof action === 'string' ? { type: action } : action) ?? { type: `${place}[${index}]` },
  );
  return named.length > 0 ? named : undefined;
}
