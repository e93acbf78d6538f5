import { statesIn } from './pictureOfActor.js';

const RUNNING = 1;
const MOST_ACTORS = 25;

/** Why a live tree can no longer be compared: XState has reached a state that its own snapshots lose, or it is slow. */
export function reasonToStop(root, tree, started) {
  if (tree.size > MOST_ACTORS) return 'too many actors';
  if ([...tree.keys()].some(isAtOddsWithItself)) return 'a value that is not the active states';
  const running = [...started].filter((actor) => actor._processingStatus === RUNNING);
  const hasOrphan = [...running, ...Object.values(root.system.getAll())].some((actor) => !tree.has(actor));
  return hasOrphan && root.getSnapshot().status === 'active' ? 'an actor that no parent holds' : undefined;
}

/** Some transitions to a history state make XState enter a state without its parent, or two siblings at once. */
function isAtOddsWithItself(actor) {
  const { status, value, _nodes } = actor.getSnapshot();
  if (!value || status === 'error') return false;
  const active = _nodes.map(({ path }) => path.join('.'));
  return active.sort().join() !== ['', ...statesIn(value)].sort().join();
}
