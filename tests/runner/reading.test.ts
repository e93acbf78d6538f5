import { describe, expect, it } from 'vitest';
import { decisionIn } from '../../src/cli/progress/decisionIn.js';
import { readSettings } from '../../src/project/readSettings.js';
import { chooseAgent } from '../../src/runner/agents/chooseAgent.js';
import { claude } from '../../src/runner/agents/claude.js';
import { diagnose } from '../../src/runner/agents/diagnose.js';
import { findReply } from '../../src/runner/agents/findReply.js';
import { openSchema, strictSchema } from '../../src/runner/agents/outputSchemas.js';
import { projectOf } from '../support/world.js';
import { counted, createRunnerWorld } from './support.js';

describe('a reply', () => {
  it.each([
    ['alone, after a byte-order mark', '\uFEFF{"n": 1}\r\n'],
    ['in prose', 'I used {braces}, "quotes and [lists. The answer is {"n": 1}. Bye!'],
    ['in a fence', 'Here:\r\n```json\r\n{\r\n "n": 1\r\n}\r\n```\r\nUnlike {"n": 5} before.'],
    ['in a fence on one line', '```json {"n": 1} ```'],
    ['after a draft', 'First I thought {"n": 5}, but it is {"n": 1}'],
    ['before other JSON', '{"n": 1}\nI changed package.json to {"private": true} [1].'],
    ['after a bracket that is never closed', 'Results [\n{"n": 1}\nThat is all.'],
    ['in double braces', '{{"n": 1}}'],
    ['beside an unused way to give up', '{"n": 1, "stepchart_error": null}'],
    ['after many stray brackets', `${'['.repeat(1e5)} so {"n": 1}`],
  ])('is found %s', (_, words) => {
    expect(findReply(words, counted)).toEqual({ result: { n: 1 } });
  });

  it.each([
    ['Done, see [1].\n- [ ] more', {}, 'Done, see [1].\n- [ ] more'],
    ['It holds {"a": "}"}', {}, { a: '}' }],
    ['It holds {"a": 1}', { type: 'string' }, 'It holds {"a": 1}'],
    ['42', { type: 'string' }, '42'],
    ['Counting…\n42', { type: 'integer' }, 42],
    ['The ids are [7].', { type: 'array' }, [7]],
    ['Nothing was found: []', { type: 'array' }, []],
    ['```\nfalse\n```\nSo no.', { type: 'boolean' }, false],
    ['null', counted, null],
    ['I make it {"n": "one"} [2]', counted, { n: 'one' }],
    ['{"error": "none", "n": 0}', counted, { error: 'none', n: 0 }],
    ['{"items": [{"n": 1}, {"n": 2}, {"n', counted, '{"items": [{"n": 1}, {"n": 2}, {"n'],
  ])('in %j under %j is %j', (words, schema, result) => {
    expect(findReply(words, schema)).toEqual({ result });
  });
});

it.each([
  ['Failed to authenticate. API Error: 401', 'unavailable'],
  ['unexpected status 401 Unauthorized', 'unavailable'],
  ['Invalid auth method selected.', 'unavailable'],
  ['Invalid API key', 'unavailable'],
  ['Credit balance is too low', 'unavailable'],
  ['Prompt is too long', 'unavailable'],
  ['Not inside a trusted directory', 'unavailable'],
  ['exceeded retry limit, last status: 429', 'rateLimit'],
  ['API Error: 529 Overloaded', 'rateLimit'],
  ["You've hit your usage limit", 'rateLimit'],
  ['TypeError: no apiKey\n  at login (/src/login.js:429:401)', 'crash'],
  ['Disk quota exceeded', 'crash'],
  ['error_max_structured_output_retries: /rateLimit is required', 'crash'],
])('takes the complaint %j for %s', (words, reason) => {
  expect(diagnose(claude([]), 'failed', words).reason).toBe(reason);
});

it.each([
  [counted, true, true],
  [{ ...counted, properties: { n: { type: 'array', items: counted } } }, true, true],
  [{ ...counted, required: [] }, true, false],
  [{ ...counted, properties: { n: {} } }, true, false],
  [{ ...counted, properties: { n: { type: 'object' } } }, true, false],
  [{ ...counted, additionalProperties: { type: 'string' } }, true, false],
  [{ ...counted, description: 'x'.repeat(200_000) }, false, false],
  [{ ...counted, anyOf: [counted] }, false, false],
  [{ type: 'array' }, false, false],
  [true, false, false],
])('gives a client only a schema that its flag takes (%#)', (schema, forClaude, forCodex) => {
  const assignment = { instruction: { expect_schema: schema } };

  expect([openSchema(assignment), strictSchema(assignment)].map(Boolean)).toEqual([forClaude, forCodex]);
});

it.each([
  ['y', undefined, { approved: true }],
  [' YES : looks good ', undefined, { approved: true, note: 'looks good' }],
  ['no, stop', undefined, { approved: false, note: 'stop' }],
  ['2: later', ['a', 'b'], { approved: true, choice: 'b', note: 'later' }],
  ['no change', ['no change'], { approved: true, choice: 'no change' }],
  ['yes but wait', undefined, undefined],
  ['', undefined, undefined],
  ['y', ['a'], undefined],
  ['0', ['a'], undefined],
])('reads %j, with the choices %j, as the decision %j', (line, choices, decision) => {
  expect(decisionIn(line, choices)).toEqual(decision);
});

it("chooses the agent asked for, the default, the settings' only one, or a client on the PATH", () => {
  const world = createRunnerWorld();
  const agents = { mine: ['mine'] };

  expect(() => chooseAgent(undefined, { agents: {} })).toThrow('no client is on the PATH');
  expect(() => chooseAgent('min', { agents })).toThrow('one of claude, codex, gemini, mine');
  world.standIn('gemini', '');
  expect(chooseAgent(undefined, { agents: {} }).name).toBe('gemini');
  expect(chooseAgent(undefined, { agents }).name).toBe('mine');
  expect(chooseAgent(undefined, { agents, defaultAgent: 'codex' }).name).toBe('codex');
  expect(chooseAgent('claude', { agents, defaultAgent: 'codex' }).name).toBe('claude');
});

it("merges the user's and the project's arguments by client, and refuses malformed ones", () => {
  const world = createRunnerWorld();
  const project = projectOf(world);
  const read = (settings) => world.settings(settings) && readSettings(project);
  world.write(project.userSettingsFile, '{ "agentArgs": { "claude": ["-a"], "codex": ["-b"] } }');

  expect(read({ agentArgs: { codex: [] } }).agentArgs).toEqual({ claude: ['-a'], codex: [] });
  for (const agentArgs of [['-a'], { claude: '-a' }, { cloud: [] }])
    expect(() => read({ agentArgs })).toThrow('must map claude, codex or gemini');
  expect(() => read({ defaultAgent: ['claude'] })).toThrow('"defaultAgent" must be a name');
});
