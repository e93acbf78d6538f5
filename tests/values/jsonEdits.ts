import fc from 'fast-check';

const keys = fc.constantFrom(
  'a',
  'b',
  'c',
  '',
  '__proto__',
  'constructor',
  'splice',
  'length',
  '0',
  '1',
  '10',
  '01',
  '-1',
);
// The two emoji share their first half, so an edit can fall inside a pair.
const unit = fc.constantFrom('a', 'b', '😀', '😁', '\ud83d', '\ude00', '"', '\n');
const text = fc.string({ unit, maxLength: 4 });
const longText = fc.tuple(text, fc.integer({ min: 60, max: 90 })).map(([some, times]) => `${some}😀`.repeat(times));

export const { json } = fc.letrec((tie) => ({
  json: fc.oneof(
    { maxDepth: 3, depthIdentifier: 'json' },
    fc.oneof(fc.constantFrom(null, true, 0, 1, 2.5), text, longText),
    fc.array(tie('json'), { maxLength: 6 }),
    fc.array(fc.tuple(keys, tie('json')), { maxLength: 6 }).map(Object.fromEntries),
  ),
}));

export const edits = fc.record({
  path: fc.array(fc.nat(), { maxLength: 3 }),
  kind: fc.constantFrom('insert', 'append', 'remove', 'queue', 'reverse', 'replace'),
  at: fc.nat(),
  key: keys,
  text,
  value: json,
});

/** A changed copy of a value that shares all its other parts, as `assign` gives. */
export function edited(target, edit, [pick, ...below] = edit.path) {
  if (typeof target === 'string') return editedList(target.split(''), edit, edit.text).join('');
  if (typeof target !== 'object' || target === null) return edit.value;
  const entries = Object.entries(target);
  const index = pick % entries.length;
  const [key, member] = entries[index] ?? [];
  const next =
    key === undefined
      ? editedList(entries, edit, [edit.key, edit.value])
      : entries.with(index, [key, edited(member, edit, below)]);
  return Array.isArray(target) ? next.map(([, item]) => item) : Object.fromEntries(next);
}

function editedList(list, { kind, at }, item) {
  const index = at % (list.length + 1);
  if (kind === 'append') return [...list, item];
  if (kind === 'queue') return [...list.slice(index), item];
  if (kind === 'reverse') return list.toReversed();
  if (kind === 'remove') return list.toSpliced(index, 1);
  return list.toSpliced(index, kind === 'replace' ? 1 : 0, item);
}
