import { expect, it } from 'vitest';
import { formatSpending } from '../../src/cli/format/formatSpending.js';
import { awkwardText, node, oneStep } from '../support/machines.js';
import { isAlive } from '../support/world.js';
import { counted, createRunnerWorld, fan } from './support.js';

const GREET = "print({ message: 'Hi' })";
const HANG_ONCE = `if (call > 1) ${GREET};
else { fs.writeFileSync('child', '' + require('node:child_process').spawn('node', ['-e', 'setInterval(() => {}, 1000)']).pid); hang(); }`;

function worldWith(body) {
  const world = createRunnerWorld();
  world.standIn('mine', body);
  world.settings({ agents: { mine: ['mine'] } });
  return world;
}

/** Starts a command, and gives its process and its end. */
function launch(world, args, start = world.cli) {
  const launched = { output: '' };
  launched.ended = start(args, {
    onSpawn(child) {
      launched.child = child;
      for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (launched.output += text));
      world.onCleanup(() => child.kill('SIGKILL'));
    },
  });
  return launched;
}

it('runs a step with each kind of agent, and journals what each reports', async () => {
  const world = worldWith('print({ n: 4 })');
  world.standIn(
    'claude',
    `print({ type: 'result', structured_output: { n: 1 }, total_cost_usd: 0.25,
      usage: { input_tokens: 1, cache_read_input_tokens: 9, output_tokens: 2 } })`,
  );
  world.standIn(
    'codex',
    `fs.copyFileSync(process.argv.at(-1), 'schema');
    print({ type: 'error', message: 'Reconnecting' });
    print({ type: 'item.completed', item: { type: 'agent_message', text: '{"n": 2, "stepchart_error": null}' } });
    print({ type: 'turn.completed', usage: { input_tokens: 20, cached_input_tokens: 5, output_tokens: 3 } });`,
  );
  world.standIn(
    'gemini',
    `console.log('Loaded.');
    print({ response: 'It is {"n": 3}', stats: { models: { a: { tokens: { prompt: 20, input: 5, candidates: 3, thoughts: 1 } }, b: { tokens: { input: 10 } } } } })`,
  );
  const items = ['claude', 'codex', 'gemini', 'mine'].map((agent) => ({ text: awkwardText, schema: counted, agent }));
  const args = ['run', world.program('fan', fan), '--params', JSON.stringify({ items }), '--parallel', '1', '--json'];
  const { code, stdout, stderr } = await world.cli(args, { env: { CLAUDE_CODE_SESSION_ID: 'outer', KEPT: 'yes' } });
  const view = JSON.parse(stdout);

  expect([code, view.last_yield.summary]).toEqual([0, [{ n: 1 }, { n: 2 }, { n: 3 }, { n: 4 }]]);
  expect(view.unattended).toMatchObject({ tokens: 69, cost_usd: 0.25, attempts_without_cost: 3 });
  expect(stderr).toContain('done by claude (12 tokens, cost ~$0.25)\n');
  expect(formatSpending(view.unattended)).toBe(
    '4 steps, 69+ tokens, cost ~$0.25+ (~ is estimated, + lacks some attempts)',
  );
  expect(stderr.match(/: done by /g)).toHaveLength(4);
  expect(stderr).not.toContain('\u001b');
  expect((await world.cli(['history', view.instance_id])).stdout).toMatch(/runner codex.*23 tokens, cost unknown/);
  const calls = world.calls();
  expect(calls.map(({ args }) => args.filter((arg) => arg.startsWith('-')).join(' '))).toEqual([
    '-p --output-format --json-schema',
    '--json --output-schema',
    '-p --output-format',
    '',
  ]);
  expect(JSON.parse(world.read('schema'))).toMatchObject({ required: ['n', 'stepchart_error'] });
  expect(calls[0].input).toContain(awkwardText.toWellFormed());
  expect(JSON.parse(calls[3].input)).toMatchObject({ kind: 'instruction', text: awkwardText, expect_schema: counted });
  expect(calls[3].env).toMatchObject({ STEPCHART_UNATTENDED: '1', KEPT: 'yes' });
  expect(calls[3].env).not.toHaveProperty('CLAUDE_CODE_SESSION_ID');
});

it('says what to install when the client is missing, and makes no run for an unknown agent', async () => {
  const world = createRunnerWorld();
  const unknown = await world.json(['run', 'hello', '--agent', 'cloud']);
  const missing = await world.cli(['run', 'hello', '--agent', 'claude']);

  expect([unknown.exitCode, unknown.error]).toEqual([1, 'InvalidArgument']);
  expect(missing).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/Install Claude Code.*run --resume \w{16}/s),
  });
  expect(world.sql('SELECT id FROM runs')).toHaveLength(1);
  expect((await world.cli(['run'])).code).toBe(2);
});

it('bounds agents that never read, never end or never stop printing, and takes a result of megabytes', async () => {
  const world = createRunnerWorld();
  const agents = {
    asleep: node('setInterval(() => {}, 1000)'),
    flood: ['sh', '-c', 'while :; do printf "%1000000s" x; done'],
    bulky: node("console.log(JSON.stringify('x'.repeat(5e6)))"),
  };
  world.settings({ agents });
  const input = JSON.stringify({ input: { text: 'y'.repeat(1e6) } });
  const program = world.program('ask', oneStep('instruction({ timeoutMinutes: 0.002 })'));
  const first = await world.json(['run', program, '--params', '-', '--agent', 'asleep', '--max-attempts', '1'], {
    input,
  });
  const resume = (agent) => world.json(['run', '--resume', first.instance_id, '--agent', agent, '--timeout', '1m']);

  expect(first.unattended.stopped.message).toContain('ended after its time of 0.12 seconds');
  expect((await resume('flood')).unattended.stopped.message).toContain('printed more than 32 MiB');
  expect((await resume('bulky')).last_yield.summary.output).toHaveLength(5e6);
});

it.each(['SIGINT', 'SIGKILL'])('ends the children on %s, and tells the retry that it was cut off', async (signal) => {
  const world = worldWith(HANG_ONCE);
  const runner = launch(world, ['run', 'hello']);
  await expect.poll(() => world.read('child')).toBeTruthy();
  runner.child.kill(signal);
  await runner.ended;
  await expect.poll(() => [world.calls()[0].pid, world.read('child')].some(isAlive)).toBe(false);
  const [{ id, unattended }] = world.sql('SELECT id, unattended FROM runs');
  world.sql('UPDATE effects SET lease_until = 1');

  expect(unattended).toBe(signal === 'SIGINT' ? 0 : 1);
  expect((await world.json(['run', '--resume', id])).state).toBe('completed');
  expect(JSON.parse(world.calls()[1].input).text).toContain('may have changed files');
  expect(world.sql("SELECT event ->> 'reason' AS reason FROM journal WHERE type = 'attempt'")).toEqual([
    { reason: 'cutOff' },
  ]);
});

const gated = ({ setup, instruction, command, approval }) =>
  setup({ actors: { ask: instruction(), check: command(), signOff: approval() } }).createMachine({
    initial: 'resting',
    states: {
      resting: { after: { 300: 'checking' } },
      checking: { invoke: { src: 'check', input: { argv: ['sh', '-c', ':'] }, onDone: 'asking' } },
      asking: { invoke: { src: 'ask', input: { text: 'Work.' }, onDone: 'approving' } },
      approving: { invoke: { src: 'signOff', input: { text: 'Ship it?' }, onDone: 'shipped' } },
      shipped: { type: 'final' },
    },
  });

it('leaves a detached run to a worker, which serves its timers, effects and steps and waits for a person', async () => {
  const world = worldWith(GREET);
  world.settings({ agents: { mine: ['mine'] }, headlessApprovals: true });
  const left = await world.json(['run', world.program('gated', gated), '--detach']);
  expect([left.exitCode, left.unattended.agent, world.calls()]).toEqual([0, 'mine', []]);
  const worker = launch(world, ['worker', '--json']);
  await expect.poll(() => worker.output).toContain(`stepchart approve ${left.instance_id} --step 2`);

  expect((await world.json(['approve', left.instance_id])).state).toBe('completed');
  worker.child.kill('SIGTERM');
  expect(await worker.ended).toMatchObject({ code: 0, stdout: '{"ok":true,"state":"stopped"}\n' });
});

it('takes no approval from piped input, and goes on when a person gives it elsewhere', async () => {
  const world = worldWith(GREET);
  const runner = launch(world, ['run', world.program('gated', gated)], (args, options) =>
    world.cli(args, { ...options, input: 'y\n' }),
  );
  await expect.poll(() => runner.output).toContain('waits for a person');
  await world.terminal(['reject', world.sql('SELECT id FROM runs')[0].id]);

  expect(await runner.ended).toMatchObject({ code: 1, stderr: expect.stringContaining('approving: rejected by') });
});

it('shows live progress on a terminal, and asks there for an approval', async () => {
  const world = worldWith(
    `const timer = setInterval(() => fs.existsSync('go') && (clearInterval(timer), ${GREET}), 20)`,
  );
  const runner = launch(world, ['run', world.program('gated', gated)], world.terminal);
  await expect.poll(() => runner.output).toMatch(/[⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏].* step 1 asking: mine .*0:\d\d/);
  world.write('go', '');
  await expect.poll(() => runner.output).toContain('Ship it?');
  runner.child.stdin.write('maybe\ny: fine\n');

  expect((await runner.ended).code).toBe(0);
  expect(world.sql("SELECT event ->> 'note' AS note FROM journal WHERE type = 'approval'")).toEqual([{ note: 'fine' }]);
});
