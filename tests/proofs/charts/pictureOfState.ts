import { pendingWork } from '../../../src/engine/pendingWork.js';
import { addressOf, comparable } from './picture.js';

/** Reads a stored run as data, without restoring it. */
export function pictureOfState(state) {
  function address(path) {
    let node = state.root;
    const positions = path.map((id) => {
      const position = Object.keys(node.children).indexOf(id);
      node = node.children[id];
      return position;
    });
    return addressOf(positions);
  }

  function withActors(stored) {
    const copy = structuredClone({ ...stored, children: undefined });
    for (const { at, actor } of stored.links ?? []) {
      const holder = at.slice(0, -1).reduce((value, key) => value[key], copy);
      holder[at.at(-1)] = { actor: typeof actor === 'string' ? actor : address(actor) };
    }
    return copy;
  }

  function actorOf(stored, id) {
    const node = withActors(stored);
    const { status = 'active', context, output, error } = node.snapshot ?? node;
    return {
      id,
      status,
      context,
      output,
      error: error?.message,
      systemId: node.systemId,
      states: status === 'error' ? undefined : node.states?.filter(Boolean).sort(),
      history: node.history,
      children: Object.entries(stored.children ?? {}).map(([childId, child]) => actorOf(child, childId)),
    };
  }

  const { root, timers, outcome } = state;
  return comparable({
    outcome: outcome && { status: outcome.status, summary: outcome.summary, isStall: outcome.type === 'Stalled' },
    root: root && actorOf(root, 'root'),
    steps: pendingWork(state).map(({ node, path }) => ({ step: node.ticket.step, at: address(path), ...node.input })),
    timers: timers
      .map(withActors)
      .map(({ source, target, event, due }) => ({ source: address(source), target: address(target), event, due })),
  });
}
