import { afterAll, expect, it } from 'vitest';
import { Desk } from './Desk.js';
import { stretched } from './inputs/stretches.js';
import { readers, tryOn } from './readers.js';

const desk = new Desk();
afterAll(() => desk.remove());

/** Work that grew with the square of this size would outlast the test. */
const long = (before, piece, after = '', size = 400_000) => stretched({ before, piece, after }, size);
const step = 'steps:\n  - skill: mix\n    args: ';

// Each of these is of a kind that crashed its reader, or stalled it. `true` says that the text is taken.
it.each([
  ["a client's TOML", true, '[__proto__]\na = 1\n[constructor.prototype]\nb = [{ __proto__.c = 1 }]'],
  ["a client's JSON", true, '{"servers":{"ours":{"command":"old"},"ours":2}}'],
  ["a skill's fields", true, '{"description":{"toString":1},"effort":[{"toString":1}]}'],
  ["Claude Code's output", true, '{"is_error":true,"errors":[{"toString":1}],"api_error_status":{"toString":1}}'],
  ["Codex's output", true, '{"type":{"toString":1}}'],
  ["Gemini CLI's output", true, '{"error":{"message":{"toString":1}}}'],
  ['a Liquid condition', true, 'context.list |%}'],
  ['--param', true, 'text=a\ncount=b; /text: c'],
  ['YAML', false, long('a:\n  b: ', '{{ c: d', '\ne: 1', 40_000)],
  ['the settings', true, long('{', '\r', '}', 1e6)],
  ["a person's answer", true, long('y', ' ', 'x')],
  ['a plan', false, long('workstreams: [{ id: a, jobs: [{ id: b, objective: Go, outputs: ', 'c/', ' }] }]')],
  ['the import of workflow-run', true, long('{', '"key§":1,', '"stages":[{"prompt":"Go."}]}', 200_000)],
  ['the import of Betty', true, long(`${step}["{{`, ' ', '"]', 20_000)],
  // biome-ignore lint/suspicious/noTemplateCurlyInString: it is Betty's syntax
  ['the import of Betty', false, long(`${step}["`, '${a§}', '"]', 100_000)],
  ['the import of Betty', true, long('inputs: { a: "', 'list[', `${']'.repeat(20_000)}" }\n${step}[]`, 100_000)],
  ['the import of Markdown', true, long('## Step 1: a', '(', 'b\n## Step 2: c', 200_000)],
])('%s copes with a hard input (%#)', async (name, isTaken, text) => {
  expect(await tryOn(readers[name], text, desk)).toBe(isTaken);
});
