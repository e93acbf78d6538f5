import fc from 'fast-check';
import { parse } from 'yaml';

/** What means something to one of the syntaxes that are read, or to JavaScript. */
export const MARKS = [
  ...' \t\n\r"\'`\\{}[]()<>:,.-#*&!|%$=/?_@~+0a',
  ...[
    '{{',
    '}}',
    '{%',
    '%}',
    '${',
    '- ',
    ': ',
    '---\n',
    '```',
    '<!--',
    '**',
    '## ',
    '1. ',
    '//',
    '/*',
    ' and ',
    ' or ',
  ],
  ...['\0', '\u00A0', '\u2028', '\uFEFF', '\uD83D', '😀', 'İ', '中', '-1', '1e999', '99999999999999999999'],
];
const NAMES = ['__proto__', 'constructor', 'toString', 'length', 'size', 'done', 'failed', 'true', 'null', '', 'a.b'];
const ODD_VALUES = [null, true, 0, -1, 1.5, 1e21, [], {}, [null], [[]], [{}], { toString: 1 }, [{ toString: 1 }]];

const place = fc.noBias(fc.nat());
const piece = fc.noBias(fc.constantFrom(...MARKS, ...NAMES));

/** Each takes a text, two numbers by which to choose places in it, and a piece to put in. */
const textEdits = [
  (text, at, _, added) => splice(text, at, 0, added),
  (text, at, length, added) => splice(text, at, length % 8, added),
  (text, at, length) => splice(text, at, length % 40, ''),
  (text, at) => text.slice(0, at % (text.length + 1)),
  (text, at, _, added) => swapPart(text, /([\w-]+)/, at, () => added),
  (text, at, from) => swapPart(text, /([\w-]+)/, at, (words) => words[from % words.length]),
  (text, at, from) => swapPart(text, /(.*\n)/, at, (lines, own) => lines[from % lines.length] + own),
  (text, at) => swapPart(text, /(.*\n)/, at, () => ''),
  // A name is renamed throughout, so that what refers to it still does.
  (text, at, _, added) => {
    const words = text.match(/\w+/g) ?? ['a'];
    return text.split(new RegExp(`\\b${words[at % words.length]}\\b`)).join(added);
  },
];

function splice(text, at, removed, added) {
  const start = at % (text.length + 1);
  return text.slice(0, start) + added + text.slice(start + removed);
}

function swapPart(text, pattern, at, replacement) {
  const pieces = text.split(pattern);
  const parts = pieces.filter((_, index) => index % 2 === 1);
  if (parts.length === 0) return text;
  const index = at % parts.length;
  return pieces.with(2 * index + 1, replacement(parts, parts[index])).join('');
}

/** Each takes a member as [key, value], another member, and an odd value; and gives the members to put in its place. */
const memberEdits = [
  () => [],
  ([key], _, odd) => [[key, odd]],
  ([key], [, other]) => [[key, other]],
  ([key, value]) => [[key, [value]]],
  ([, value], [key]) => [[key, value]],
  (own, other) => [own, other],
  (own, [key], odd) => [own, [key, odd]],
];

function membersIn(value) {
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap((member) => [member, ...membersIn(member[1])]);
}

function editValue(root, [edit, at, from, odd]) {
  const members = membersIn(root);
  let countdown = at % members.length;
  const visit = (value) => {
    if (typeof value !== 'object' || value === null) return value;
    const edited = Object.entries(value).flatMap(([key, member]) =>
      countdown-- === 0 ? edit([key, member], members[from % members.length], odd) : [[key, visit(member)]],
    );
    return Array.isArray(value) ? edited.map(([, item]) => item) : Object.fromEntries(edited);
  };
  return visit(root);
}

function editsOf(edits, added) {
  return fc.array(fc.tuple(fc.noBias(fc.constantFrom(...edits)), place, place, added), { minLength: 1, maxLength: 3 });
}

function valuesIn(sample) {
  try {
    const value = parse(sample, { logLevel: 'error' });
    return membersIn(value).length > 2 ? [value] : [];
  } catch {
    return [];
  }
}

/** Texts that are near these valid ones, in their characters or in the data that they hold, and some that are not. */
export function mutantsOf(samples) {
  const inText = fc
    .tuple(fc.constantFrom(...samples), editsOf(textEdits, piece))
    .map(([sample, edits]) => edits.reduce((text, [edit, ...choices]) => edit(text, ...choices), sample));
  const values = samples.flatMap(valuesIn);
  const odd = fc.oneof(fc.noBias(fc.constantFrom(...ODD_VALUES)), piece);
  const inData = () =>
    fc
      .tuple(fc.constantFrom(...values), editsOf(memberEdits, odd))
      .map(([value, edits]) => JSON.stringify(edits.reduce(editValue, value)));
  return fc.oneof(
    { weight: 8, arbitrary: inText },
    { weight: 8, arbitrary: values.length > 0 ? inData() : inText },
    { weight: 1, arbitrary: fc.string({ unit: piece, maxLength: 30 }) },
    { weight: 1, arbitrary: fc.string({ unit: 'binary' }) },
  );
}
