import assert from 'node:assert/strict';
import { once } from 'node:events';
import { Readable } from 'node:stream';
import { InvalidArgumentError } from 'commander';
import { namedIn } from '../../../machines/route/choosing/namedIn.js';
import { excerptOf } from '../../../machines/shared/evidence/excerptOf.js';
import { collectPair, parseAge } from '../../../src/cli/parseOptions.js';
import { parseSince, parseUntil } from '../../../src/cli/parseTime.js';
import { decisionIn } from '../../../src/cli/progress/decisionIn.js';
import { LineTransport } from '../../../src/mcp/LineTransport.js';
import { paramsFrom } from '../../../src/programs/paramsFrom.js';
import { claude } from '../../../src/runner/agents/claude.js';
import { codex } from '../../../src/runner/agents/codex.js';
import { diagnose } from '../../../src/runner/agents/diagnose.js';
import { findReply } from '../../../src/runner/agents/findReply.js';
import { gemini } from '../../../src/runner/agents/gemini.js';
import { maskerOf } from '../../../src/telemetry/masking/Masker.js';
import { deepFreeze, tryParseJson } from '../../../src/values/json.js';
import { applyPatch, diff } from '../../../src/values/patch.js';
import { sample } from '../Desk.js';

const TOKEN = `ghp_${'a1B2'.repeat(9)}`;
const stored = deepFreeze({ ...JSON.parse(sample('plugin.json')), text: sample('job.md') });
const paramsSchema = {
  type: 'object',
  properties: { text: { type: 'string' }, count: { type: 'integer' }, list: { type: 'array' } },
  required: ['other'],
};

function outputOf(agent, ...outputs) {
  return {
    samples: outputs.map((output) => (typeof output === 'string' ? output : JSON.stringify(output))),
    read(output) {
      const { text = '', failure = '', notice = '', usage } = agent.read(output, output);
      assert.deepEqual([typeof text, typeof failure, typeof notice], ['string', 'string', 'string']);
      for (const amount of Object.values(usage)) assert.ok(Number.isFinite(Number(amount ?? 0)), `${amount} was used`);
      diagnose(agent, 'failed', failure || output);
    },
  };
}

/** The messages that were handed on, and the errors that were sent back, in order. */
async function transported(chunks) {
  const [input, heard] = [Readable.from(chunks), []];
  const transport = new LineTransport(input, (line) =>
    heard.push(...[JSON.parse(line)].flat().map(({ error }) => error.code)),
  );
  transport.onmessage = (message) => heard.push(message);
  await Promise.all([once(input, 'end'), transport.start()]);
  return heard;
}

export const messageReaders = {
  "Claude Code's output": outputOf(claude([]), {
    type: 'result',
    is_error: true,
    result: 'Overloaded',
    errors: ['Twice'],
    api_error_status: 529,
    total_cost_usd: 0.1,
    modelUsage: { large: { inputTokens: 1, outputTokens: 2 } },
    permission_denials: [{ tool_name: 'Bash' }],
  }),
  "Codex's output": outputOf(
    codex([]),
    'A banner\n{"type":"item.completed","item":{"type":"agent_message","text":"{}"}}\n{"type":"turn.completed"}\n',
    [
      { type: 'turn.completed', usage: { input_tokens: 1, output_tokens: 2 } },
      { type: 'turn.failed', error: { message: 'status 401' } },
    ],
  ),
  "Gemini CLI's output": outputOf(gemini([]), {
    response: 'Done.',
    error: { message: 'No quota', code: 429 },
    stats: { models: { small: { tokens: { prompt: 1, candidates: 2 } } } },
  }),

  "an agent's words": {
    samples: ['- [ ] See {"a": [1, "}"]} and [2].\n```json\n{"b": 1}\n```\n', '{"stepchart_error": "No.", "b": [1]}'],
    read(text) {
      const reply = findReply(`${text}\n\n{"sum": 7}`, { type: 'object', required: ['sum'] });
      assert.ok('error' in reply || reply.result.sum === 7, JSON.stringify(reply));
    },
  },

  'the masker': {
    samples: [
      'curl -u ada:pa55word "https://ada:pa55word@host/?api_key=k3y" -H \'Authorization: Bearer abcd1234\'\nPASS=x…',
      '{"env": {"DB_PASSWORD": "hunter22", "n": 1}, "argv": ["--token", "t0ken"], "secret": {"type": "string"}}',
    ],
    read(text) {
      const masked = maskerOf({}).value({ said: tryParseJson(text) ?? text, printed: `${text}\n${TOKEN}` });
      assert.ok(!JSON.stringify(masked).includes(TOKEN.slice(4)));
    },
  },

  patches: {
    samples: [JSON.stringify(stored)],
    read(text) {
      const changed = deepFreeze(tryParseJson(text) ?? { ...stored, text });
      for (const [before, after] of [
        [stored, changed],
        [changed, stored],
      ]) {
        const patch = diff(before, after);
        const patched = patch ? applyPatch(before, JSON.parse(JSON.stringify(patch))) : before;
        assert.equal(JSON.stringify(patched), JSON.stringify(after));
      }
    },
  },

  'the line transport': {
    samples: ['{"jsonrpc":"2.0","id":1,"method":"é😀"}\r\n\n[1]\n{"jsonrpc":"2.0","method":"ping","params":{"a":1}}'],
    async read(text) {
      const bytes = Buffer.from(text);
      const size = 1 + (bytes.length % 7) + (bytes.length >> 8);
      const chunks = Array.from({ length: bytes.length / size + 1 }, (_, at) => bytes.subarray(at * size, ++at * size));
      const heard = await transported([bytes]);
      const lines = text.split('\n').flatMap((line) => line.trim() || []);
      // A batch keeps its refusals until its requests are answered, which nothing here does.
      if (lines.every((line) => !(tryParseJson(line)?.length > 1))) assert.equal(heard.length, lines.length);
      assert.deepEqual(await transported(chunks), heard);
    },
  },

  'a time': {
    samples: ['2030-01-31', '2030-02-28T14:00:30.5+01:00', '1.5d', '12h'],
    refusals: [InvalidArgumentError],
    read(text) {
      for (const time of [parseSince(text), parseUntil(text)]) assert.ok(!Number.isNaN(time));
    },
  },

  'an age': {
    samples: ['30', '1.5w'],
    refusals: [InvalidArgumentError],
    read: (text) => assert.ok(parseAge(text) >= 0),
  },

  '--param': {
    samples: ['text=1\ncount=2\nlist=a\nlist={"b":[3]}\nother=null', 'list=[1]\ntext=a; /count: b'],
    refusals: [InvalidArgumentError],
    read(text) {
      const pairs = text.split('\n').flatMap((line) => collectPair(line));
      const params = paramsFrom(pairs, paramsSchema);
      assert.deepEqual(new Set(Object.keys(params)), new Set(pairs.map(([key]) => key)));
      assert.equal(params.text, pairs.findLast(([key]) => key === 'text')?.[1]);
      assert.ok(Array.isArray(params.list ?? []));
    },
  },

  "a person's answer": {
    samples: ['y: go on', 'no, stop', '2 : later'],
    read(text) {
      if (decisionIn(text, undefined)?.approved) assert.match(text, /^\s*y(es)?\s*(:|$)/i);
      decisionIn(text, ['now', 'later']);
    },
  },

  "a goal, and a check's output": {
    samples: ['Please use the `bug-fix` program, not learn.', 'ok 1\n  not ok 2 \u001b[31mTypeError: no\u001b[0m\n'],
    read(text) {
      namedIn(text, ['bug-fix', 'learn']);
      assert.ok(excerptOf(text).length < 2500);
    },
  },
};
