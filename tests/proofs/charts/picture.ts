// A picture is what the two sides must agree on: the tree of actors, the open steps, the timers and the outcome.

/** As plain JSON, and without the numbers of actors that were spawned with no id, which XState counts per process. */
export function comparable(picture, replacer = undefined) {
  return JSON.parse(JSON.stringify(picture, replacer).replace(/x:\d+/g, 'x:?'));
}

/** Actors go by their position under each parent, since ids may differ. One that has left the tree keeps its id. */
export function addressOf(positions) {
  return `/${positions.join('/')}`;
}

export function actorsIn(actor, depth = 0) {
  return actor ? [{ ...actor, depth }, ...(actor.children ?? []).flatMap((child) => actorsIn(child, depth + 1))] : [];
}
