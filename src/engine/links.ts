import { createEmptyActor } from 'xstate';
import { type JsonPath, setOwn } from '../values/json.js';
import { seal } from '../values/seal.js';
import { isActor, type LiveActor } from './internals.js';
import { actorAt, pathOf } from './names.js';
import type { ActorLink, ActorNode, ActorPath } from './RunState.js';

interface Linked {
  readonly links?: readonly ActorLink[];
}

/** Seals a node or a timer, moving each actor that it holds to its `links`. */
export function sealWithLinks<T extends Linked>(fields: { [Key in keyof T]: unknown }, previous: unknown): T {
  const links: ActorLink[] = [];
  const sealed = seal(fields, previous, (object, at) => {
    if (isActor(object)) links.push({ at: [...at], actor: pathOf(object) ?? object.id });
    return isActor(object);
  }) as object;
  return (links.length > 0 ? Object.freeze({ ...sealed, links: seal(links) }) : sealed) as T;
}

/** Puts the live actors back into a copy of a node or a timer. `holder` is the actor that gets the data. */
export function followLinks<T extends Linked>(stored: T, root: LiveActor, holder: LiveActor): T {
  let revived: unknown = stored;
  for (const { at, actor } of stored.links ?? []) {
    const target = typeof actor === 'string' ? stoppedActor(actor, holder) : actorAt(root, actor);
    revived = withValueAt(revived, at, target);
  }
  return revived as T;
}

/** Events sent to it vanish, as they do for a stopped child. XState would send those for `undefined` to the sender. */
function stoppedActor(id: string, holder: LiveActor): object {
  const actor = createEmptyActor();
  actor.start();
  actor.stop();
  // XState lets only a parent stop an actor, even one that has stopped already.
  return Object.assign(actor, { id, _parent: holder });
}

function withValueAt(container: unknown, [key, ...rest]: JsonPath, value: unknown): unknown {
  if (key === undefined) return value;
  const members = container as Record<string, unknown>;
  const copy = (Array.isArray(container) ? [...container] : { ...members }) as Record<string, unknown>;
  setOwn(copy, String(key), withValueAt(members[key], rest, value));
  return Object.freeze(copy);
}

export function withLinksMoved<
  T extends { links?: readonly ActorLink[]; children?: Readonly<Record<string, ActorNode>> },
>(holder: T, movePath: (path: ActorPath) => ActorPath): T {
  const links = holder.links?.map(({ at, actor }) => ({
    at,
    actor: typeof actor === 'string' ? actor : movePath(actor),
  }));
  const children = Object.entries(holder.children ?? {}).map(([id, child]) => [id, withLinksMoved(child, movePath)]);
  return { ...holder, ...(links && { links }), ...(holder.children && { children: Object.fromEntries(children) }) };
}
