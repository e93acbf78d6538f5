import { getOwn, isRecord, type Json, type JsonObject, type JsonPath } from '../../../values/json.js';

export interface ValueChange {
  readonly path: JsonPath;
  readonly before?: Json;
  readonly after?: Json;
}

/** The smallest members that differ. Parts that two snapshots share are skipped unread. */
export function* changesBetween(
  before: Json | undefined,
  after: Json | undefined,
  path: JsonPath = [],
): Generator<ValueChange> {
  if (before === after) return;
  if (Array.isArray(before) && Array.isArray(after)) {
    yield* changesInList(before, after, path);
  } else if (isRecord(before) && isRecord(after)) {
    for (const key of new Set([...Object.keys(after), ...Object.keys(before)]))
      yield* changesBetween(getOwn(before as JsonObject, key), getOwn(after as JsonObject, key), [...path, key]);
  } else {
    yield { path, before, after };
  }
}

/** Compares from the end too, so that an item put at the front is one change and not one for each item. */
function* changesInList(before: readonly Json[], after: readonly Json[], path: JsonPath): Generator<ValueChange> {
  let [beforeEnd, afterEnd] = [before.length, after.length];
  if (before[0] !== after[0]) {
    while (beforeEnd > 0 && afterEnd > 0 && before[beforeEnd - 1] === after[afterEnd - 1])
      [beforeEnd, afterEnd] = [beforeEnd - 1, afterEnd - 1];
  }
  for (let index = 0; index < Math.max(beforeEnd, afterEnd); index++) {
    const [was, is] = [index < beforeEnd ? before[index] : undefined, index < afterEnd ? after[index] : undefined];
    yield* changesBetween(was, is, [...path, index]);
  }
}
