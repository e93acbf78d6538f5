import { getOwn, isRecord, type Json, type JsonObject, setOwn } from './json.js';

type Splice = readonly [start: number, removed: number, inserted: readonly Json[]];

/**
 * The change between two JSON values. Part of the stored format: see docs/storage.md.
 * JSON Patch cannot append to a string or keep the order of keys, and a resumed run must not differ in either.
 */
export type Patch =
  | readonly [] // remove this key
  | readonly [value: Json] // put this value here
  | readonly [value: Json, position: number] // add this key, at a position among its siblings
  | readonly [start: number, removed: number, inserted: string] // edit a string
  | Edits;

/** Patches by key. In an array's, the keys are indexes, and `splice` lists the splices that come first. */
type Edits = { readonly [key: string]: Patch | readonly Splice[] };

const SHORT_STRING = 120;

/** The patch from `before` to `after`, or undefined if they are equal. Shared parts are skipped unread. */
export function diff(before: Json | undefined, after: Json): Patch | undefined {
  if (before === after) return undefined;
  if (typeof before === 'string' && typeof after === 'string') return diffStrings(before, after);
  if (Array.isArray(before) && Array.isArray(after)) return diffArrays(before, after);
  if (isRecord(before) && isRecord(after)) return diffObjects(before as JsonObject, after as JsonObject);
  return [after];
}

function diffStrings(before: string, after: string): Patch {
  if (after.length < SHORT_STRING) return [after];
  const most = Math.min(before.length, after.length);
  const head = longestMatch(most, (from, to) => before.slice(from, to) === after.slice(from, to));
  const fromEnd = (text: string, from: number, to: number): string => text.slice(text.length - to, text.length - from);
  const tail = longestMatch(most - head, (from, to) => fromEnd(before, from, to) === fromEnd(after, from, to));
  if (head + tail < SHORT_STRING / 2) return [after];
  return [head, before.length - head - tail, after.slice(head, after.length - tail)];
}

/** Bisects, since comparing slices is native and a loop over characters is not. */
function longestMatch(most: number, matches: (from: number, to: number) => boolean): number {
  if (matches(0, most)) return most;
  let [matched, failed] = [0, most];
  while (failed - matched > 1) {
    const middle = (matched + failed) >>> 1;
    if (matches(matched, middle)) matched = middle;
    else failed = middle;
  }
  return matched;
}

function diffArrays(before: readonly Json[], after: readonly Json[]): Patch | undefined {
  // A queue loses items at the front while it gains them at the back.
  const dropped = before[0] === after[0] ? 0 : droppedFromFront(before, after);
  const splices: Splice[] = dropped > 0 ? [[0, dropped, []]] : [];
  let beforeEnd = before.length - dropped;
  let afterEnd = after.length;
  let start = 0;
  while (start < beforeEnd && start < afterEnd && before[dropped + start] === after[start]) start++;
  while (start < beforeEnd && start < afterEnd && before[dropped + beforeEnd - 1] === after[afterEnd - 1]) {
    beforeEnd--;
    afterEnd--;
  }

  const edits: Record<string, Patch | Splice[]> = {};
  const paired = Math.min(beforeEnd, afterEnd);
  for (let index = start; index < paired; index++) {
    const patch = diff(before[dropped + index], after[index] as Json);
    if (patch) edits[index] = patch;
  }
  if (beforeEnd !== afterEnd) splices.push([paired, beforeEnd - paired, after.slice(paired, afterEnd)]);
  if (splices.length > 0) edits.splice = splices;
  return Object.keys(edits).length > 0 ? edits : undefined;
}

function droppedFromFront(before: readonly Json[], after: readonly Json[]): number {
  const offset = before.indexOf(after[0] as Json);
  return offset > 0 && before.every((item, index) => index < offset || item === after[index - offset]) ? offset : 0;
}

function diffObjects(before: JsonObject, after: JsonObject): Patch | undefined {
  const edits: Record<string, Patch> = {};
  const kept: string[] = [];
  for (const key of Object.keys(before)) {
    if (Object.hasOwn(after, key)) kept.push(key);
    else setOwn(edits, key, []);
  }
  let keptSeen = 0;
  for (const [position, key] of Object.keys(after).entries()) {
    const value = after[key] as Json;
    if (!Object.hasOwn(before, key)) {
      setOwn(edits, key, keptSeen < kept.length ? [value, position] : [value]);
    } else if (kept[keptSeen++] !== key) {
      return [after];
    } else {
      const patch = diff(before[key], value);
      if (patch) setOwn(edits, key, patch);
    }
  }
  return Object.keys(edits).length > 0 ? edits : undefined;
}

/** Applies a patch. Frozen parts of `target` are copied; the rest is changed in place, which keeps a replay linear. */
export function applyPatch(target: Json | undefined, patch: Patch): Json {
  if (Array.isArray(patch)) {
    if (patch.length < 3) return patch[0];
    const [start, removed, inserted] = patch as [number, number, string];
    return (target as string).slice(0, start) + inserted + (target as string).slice(start + removed);
  }
  if (Array.isArray(target)) return applyToArray(target, patch as Edits);
  if (isRecord(target)) return applyToObject(target as JsonObject, patch as Record<string, Patch>);
  throw new Error('the patch edits a member that is not there');
}

function applyToArray(target: Json[], { splice = [], ...edits }: Edits): Json {
  let array = Object.isFrozen(target) ? [...target] : target;
  for (const [start, removed, inserted] of splice as readonly Splice[]) {
    if (start === array.length) for (const item of inserted) array.push(item);
    else array = array.slice(0, start).concat(inserted, array.slice(start + removed));
  }
  for (const [index, patch] of Object.entries(edits)) array[+index] = applyPatch(array[+index], patch as Patch);
  return array;
}

function applyToObject(target: JsonObject, edits: Record<string, Patch>): Json {
  const object: Record<string, Json> = Object.isFrozen(target) ? { ...target } : target;
  const positioned: [key: string, value: Json, position: number][] = [];
  for (const [key, patch] of Object.entries(edits)) {
    if (Array.isArray(patch) && patch.length === 0) delete object[key];
    else if (Array.isArray(patch) && patch.length === 2) positioned.push([key, patch[0], patch[1]]);
    else setOwn(object, key, applyPatch(getOwn(object, key), patch));
  }
  if (positioned.length === 0) return object;
  const entries = Object.entries(object);
  for (const [key, value, position] of positioned) entries.splice(position, 0, [key, value]);
  return Object.fromEntries(entries);
}
