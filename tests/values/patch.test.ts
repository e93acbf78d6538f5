import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { deepFreeze } from '../../src/values/json.js';
import { applyPatch, diff } from '../../src/values/patch.js';
import { edited, edits, json } from './jsonEdits.js';

const settings = { seed: Number(process.env.PROOF_SEED ?? 1), numRuns: Number(process.env.PROOF_RUNS ?? 1000) };
const check = (...parts) => fc.assert(fc.property(...parts), settings);
const copyOf = (value) => JSON.parse(JSON.stringify(value));

/** A patch reaches the database as UTF-8, which has no place for half of a surrogate pair. */
function patched(target, before, after) {
  const patch = diff(before, after);
  return patch ? applyPatch(target, JSON.parse(Buffer.from(JSON.stringify(patch)).toString())) : target;
}

function expectRebuilt(before, after) {
  const [was, wanted] = [JSON.stringify(before), JSON.stringify(after)];
  expect(JSON.stringify(patched(copyOf(before), before, after))).toBe(wanted);
  const frozen = deepFreeze(copyOf(before));
  expect(JSON.stringify(patched(frozen, before, after))).toBe(wanted);
  expect([JSON.stringify(frozen), JSON.stringify(before), JSON.stringify(after)]).toEqual([was, was, wanted]);
}

describe('a patch gives the same bytes', () => {
  const someEdits = fc.array(edits, { minLength: 1, maxLength: 5 });
  const afterAll = (before, list) => list.reduce((value, edit) => edited(value, edit), before);

  it('between two unrelated values', () => {
    check(json, json, expectRebuilt);
  });

  it('between values that share their unchanged parts', () => {
    check(json, someEdits, (before, list) => expectRebuilt(before, afterAll(before, list)));
  });

  it('between values that are alike but share nothing', () => {
    check(json, someEdits, (before, list) => expectRebuilt(before, copyOf(afterAll(before, list))));
  });

  it('when one part stands in several places', () => {
    check(json, someEdits, (part, list) => {
      const before = [part, { part }, part];
      expectRebuilt(before, afterAll(before, list));
    });
  });

  it('for any two orders of any keys', () => {
    const keys = fc.shuffledSubarray(['a', 'b', 'c', 'd', '__proto__', 'splice', '0', '2', '10', '01', '4294967295']);
    const objectOf = (names) => Object.fromEntries(names.map((name) => [name, { name }]));
    check(keys, keys, (before, after) => expectRebuilt(objectOf(before), objectOf(after)));
  });

  it('for a queue whose items repeat', () => {
    const items = fc.array(fc.nat({ max: 2 }), { maxLength: 8 });
    check(items, items, items, (taken, kept, added) => expectRebuilt([...taken, ...kept], [...kept, ...added]));
  });

  it('when the change lies inside a surrogate pair', () => {
    const padding = '😀'.repeat(100);
    expect(diff(`${padding}😀${padding}`, `${padding}😁${padding}`)).toEqual([201, 1, '\ude01']);
    expectRebuilt(`${padding}😀${padding}`, `${padding}😁${padding}`);
  });

  it('through a whole journal, replayed from nothing or from a frozen snapshot', () => {
    check(json, fc.array(edits, { maxLength: 12 }), fc.nat({ max: 12 }), (first, list, frozenAt) => {
      let value = first;
      let replayed = patched(undefined, undefined, first);
      for (const [index, edit] of list.entries()) {
        const next = edited(value, edit);
        replayed = patched(index === frozenAt ? deepFreeze(replayed) : replayed, value, next);
        value = next;
      }
      expect(JSON.stringify(replayed)).toBe(JSON.stringify(value));
    });
  });
});

describe('the size of a patch', () => {
  const OVERHEAD = 60;
  const sizeOf = (value) => JSON.stringify(value).length;
  const logs = fc.integer({ min: 2, max: 200 }).map((length) => Array.from({ length }, (_, line) => ({ line })));

  it('is nothing between equal values', () => {
    check(json, (value) => {
      expect(diff(value, copyOf(value))).toBeUndefined();
    });
  });

  it('follows the item that an array gains, not the array', () => {
    check(logs, json, fc.boolean(), (log, item, isShared) => {
      const patch = diff({ log }, { log: [...(isShared ? log : copyOf(log)), item] });
      expect(sizeOf(patch)).toBeLessThan(sizeOf(item) + OVERHEAD);
    });
  });

  it('follows the item that a queue gains while it loses another', () => {
    check(logs, json, (queue, item) => {
      expect(sizeOf(diff({ queue }, { queue: [...queue.slice(1), item] }))).toBeLessThan(sizeOf(item) + OVERHEAD);
    });
  });

  it('follows the member that an object gains', () => {
    check(logs, json, (log, added) => {
      const before = Object.fromEntries(log.map((entry) => [`line ${entry.line}`, entry]));
      expect(sizeOf(diff(before, { ...before, added }))).toBeLessThan(sizeOf(added) + OVERHEAD);
    });
  });

  it('follows the text that a long string gains', () => {
    check(fc.integer({ min: 60, max: 5000 }), fc.string({ unit: 'binary', minLength: 1 }), (count, added) => {
      const text = '😀'.repeat(count);
      expect(sizeOf(diff({ text }, { text: text + added }))).toBeLessThan(sizeOf(added) + OVERHEAD);
    });
  });
});
