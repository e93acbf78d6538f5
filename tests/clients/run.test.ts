import { describe, expect, it } from 'vitest';
import { oneStep } from '../support/machines.js';
import { clients, createClientWorld } from './support/createClientWorld.js';

/** In the client's structured output where it was given a schema, and otherwise in prose. */
function answer({ schema, tools }, value) {
  const isStructured = schema || JSON.stringify(tools).includes('StructuredOutput');
  return isStructured ? { output: value } : { text: `Here it is:\n\`\`\`json\n${JSON.stringify(value)}\n\`\`\`` };
}

/** Codex works only in a git repository. */
async function createRepository(script) {
  const world = await createClientWorld(script, { retries: false });
  await world.run('git', ['init']);
  return world;
}

describe.each(clients)('%s as the agent of run', (client) => {
  const run = (world, program, params) =>
    world.json(['run', program, '--agent', client, '--params', JSON.stringify(params)]);

  it('finishes hello, and its usage is journalled', async () => {
    const world = await createRepository((request) =>
      answer(request, { message: request.prompt.includes('Zoë') ? 'Hi, Zoë' : 'Hi, Ada' }),
    );
    const view = await run(world, 'hello', { names: ['Ada', 'Zoë'] });
    const results = (await world.json(['history', view.instance_id])).filter(({ type }) => type === 'result');

    expect(view.exitCode, JSON.stringify(view)).toBe(0);
    expect(view.last_yield.summary.greetings.map(({ message }) => message)).toEqual(['Hi, Ada', 'Hi, Zoë']);
    const cost = client === 'claude' && { cost_usd: expect.any(Number), cost_estimated: true };
    const usage = { agent: client, input_tokens: 100, output_tokens: 10, ...cost };
    expect(results.map((entry) => entry.usage)).toEqual([usage, usage]);
  });

  it('reads a long prompt, and mends a refused result whose schema no flag takes', async () => {
    const world = await createRepository((request) =>
      answer(request, request.prompt.includes('was refused') ? [1] : ['1']),
    );
    const schema = { type: 'array', items: { type: 'integer' } };
    const input = JSON.stringify({ input: { text: `${'word '.repeat(40_000)}THE END`, schema } });
    const program = world.program('ask', oneStep('instruction()'));
    const view = await world.json(['run', program, '--agent', client, '--params', '-'], { input });

    expect(view.last_yield.summary, JSON.stringify(view.unattended)).toEqual({ output: [1] });
    expect(world.requests.at(-1).prompt).toMatch(/THE END.*\/0: must be integer/s);
  });

  it('backs off from a rate limit, and can then say that the step cannot be done', async () => {
    const world = await createRepository((request) =>
      request.prompt.includes('An earlier attempt')
        ? answer(request, { n: 0, stepchart_error: 'Nothing to count' })
        : { status: 429, message: 'Slow down' },
    );
    const schema = {
      $schema: 'https://json-schema.org/draft/2020-12/schema',
      type: 'object',
      properties: { n: { type: 'integer' } },
      required: ['n'],
    };
    const view = await run(world, world.program('ask', oneStep('instruction()')), {
      input: { text: 'Count.', schema },
    });

    expect(view.last_yield.summary).toEqual({ error: { reason: 'agent', message: 'Nothing to count' } });
    expect(world.sql("SELECT event ->> 'reason' AS reason FROM journal WHERE type = 'attempt'")).toEqual([
      { reason: 'rateLimit' },
    ]);
  });

  it('stops the run when it is not logged in', async () => {
    const world = await createRepository(() => ({ status: 401, message: 'Go away' }));
    const view = await run(world, 'hello', {});

    expect(view.unattended.stopped).toEqual({ reason: 'agent', message: expect.stringMatching(/log ?in/) });
    expect(world.requests).toHaveLength(1);
  });
});

it("leaves Codex's refusal to work outside git standing, until the settings lift it", async () => {
  const world = await createClientWorld((request) => answer(request, { message: 'Hi' }));
  const run = () => world.json(['run', 'hello', '--agent', 'codex']);

  expect((await run()).unattended.stopped.message).toMatch(/--skip-git-repo-check.*agentArgs/);
  world.settings({ agentArgs: { codex: ['--skip-git-repo-check'] } });
  expect((await run()).state).toBe('completed');
});

it("leaves Claude Code's permissions standing, until the settings widen them", async () => {
  const world = await createClientWorld((request) =>
    request.messages.some(({ call }) => call === 'Write')
      ? answer(request, { message: 'Hi' })
      : { call: 'Write', args: { file_path: `${world.folder}/made`, content: 'Made.' } },
  );
  world.write(`${world.home}/.claude/settings.json`, '{ "permissions": { "defaultMode": "default" } }');
  const run = () => world.cli(['run', 'hello', '--agent', 'claude']);

  expect((await run()).stderr).toContain("claude's permissions denied it Write");
  expect(world.read('made')).toBeUndefined();
  world.settings({ agentArgs: { claude: ['--permission-mode', 'acceptEdits'] } });
  await run();
  expect(world.read('made')).toBe('Made.');
});
