import { Actor } from 'xstate';
import { addressOf, comparable } from './picture.js';

function childrenOf(actor) {
  const { status, children = {} } = actor.getSnapshot();
  return status === 'active' ? Object.values(children) : [];
}

/** The address of each actor in a live tree, parents first. */
export function addressesIn(actor, positions = []) {
  const below = childrenOf(actor).flatMap((child, position) => [...addressesIn(child, [...positions, position])]);
  return new Map([[actor, addressOf(positions)], ...below]);
}

export function statesIn(value, above = '') {
  if (typeof value === 'string') return [above + value];
  return Object.entries(value).flatMap(([key, inner]) => [above + key, ...statesIn(inner, `${above}${key}.`)]);
}

function actorOf(actor) {
  const { status, value, context, output, error, historyValue = {}, machine } = actor.getSnapshot();
  const history = Object.entries(historyValue).map(([id, states]) => [
    machine.getStateNodeById(id).path.join('.'),
    states.map(({ path }) => path.join('.')),
  ]);
  return {
    id: actor.id,
    status,
    context,
    output,
    error: error?.message,
    systemId: actor.system.get(actor.systemId) === actor ? actor.systemId : undefined,
    // A machine that threw as it started has a value, but was never in those states.
    states: value && status !== 'error' ? statesIn(value).sort() : undefined,
    history: history.length > 0 ? Object.fromEntries(history) : undefined,
    children: childrenOf(actor).map(actorOf),
  };
}

/** Reads a live XState actor. `steps` maps each open step's actor to its number. */
export function pictureOfActor(root, steps, timers) {
  const addresses = addressesIn(root);
  const canArrive = ({ target }) => addresses.has(target) && target.getSnapshot().status === 'active';
  const picture = {
    root: actorOf(root),
    steps: [...steps].map(([actor, step]) => ({ step, at: addresses.get(actor), ...actor.getSnapshot().input })),
    timers: timers.filter(canArrive).map(({ source, target, event, due }) => ({
      source: addresses.get(source),
      target: addresses.get(target),
      event,
      due,
    })),
  };
  return comparable(picture, function withActors(key, value) {
    const held = this[key];
    return held instanceof Actor ? { actor: addresses.get(held) ?? held.id } : value;
  });
}
