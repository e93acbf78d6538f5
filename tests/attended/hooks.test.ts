import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { runHook } from '../../src/clients/hooks/runHook.js';
import { Toolbox } from '../../src/mcp/Toolbox.js';
import { collect, node, oneStep } from '../support/machines.js';
import { onPostgres } from '../support/stores.js';
import { createWorld, projectOf } from '../support/world.js';

function setUp() {
  const world = createWorld();
  onTestFinished(vi.unstubAllEnvs);

  /** The tools of one conversation's server. */
  function conversation(id) {
    vi.stubEnv('CLAUDE_CODE_SESSION_ID', id);
    const toolbox = new Toolbox(projectOf(world));
    world.onCleanup(() => toolbox.close());
    const call = (tool, args, signal = new AbortController().signal) =>
      toolbox.call(`sequencer_${tool}`, args, { caller: { channel: 'mcp' }, signal });
    return {
      call: (tool, { instance_id }, args) => call(tool, { instance_id, ...args }),
      leave: () => toolbox.close(),
      start: (program, params, signal) => call('start', { program, params }, signal),
      next: ({ instance_id, step_no }, result = {}) => call('next', { instance_id, for_step_no: step_no, result }),
    };
  }

  function hook(event, input, env) {
    const stdin = new PassThrough().end(JSON.stringify({ cwd: world.folder, ...input }));
    return runHook(event, { env: { ...world.env, ...env }, stdin });
  }

  return {
    world,
    conversation,
    hook,
    isHeld: async (session_id, env) => (await hook('stop', { session_id }, env))?.decision === 'block',
    contextOf: async (session_id, input) =>
      (await hook('session-start', { session_id, source: 'compact', ...input }))?.hookSpecificOutput.additionalContext,
    files: () => readdirSync(join(world.stateFolder, 'drivers')),
  };
}

describe('hook stop', () => {
  it('holds the agent once at each of 50 quick steps, lets go at the end, and leaves no file', async () => {
    const { world, conversation, isHeld, files } = setUp();
    world.program('collect', collect);
    const agent = conversation('../a b');
    let view = await agent.start('collect', { steps: 50 });
    while (view.state === 'awaiting_result') {
      expect([await isHeld('../a b'), await isHeld('../a b')]).toEqual([true, false]);
      view = await agent.next(view);
    }

    expect([view.step_no, files(), await isHeld('../a b')]).toEqual([50, [], false]);
  });

  it('holds whoever last started, answered or resumed the run, and nobody who only looked', async () => {
    const { conversation, isHeld } = setUp();
    const [a, b, nameless] = ['a', 'b', undefined].map(conversation);
    const held = async () => [await isHeld('b'), await isHeld('a')];
    const view = await a.start('hello', { names: ['1', '2', '3'] });

    await b.call('current', view);
    await expect(b.next({ ...view, step_no: 9 })).rejects.toThrow('has not been issued');
    expect(await held()).toEqual([false, true]);
    const second = await b.next(view, { message: 'Hi' });
    expect(await held()).toEqual([true, false]);
    await a.call('resume', view);
    expect(await held()).toEqual([false, true]);
    await nameless.next(second, { message: 'Hi' });
    expect(await held()).toEqual([false, false]);
  });

  it('lets go of a run that waits for a person or was closed, and of a headless agent', async () => {
    const { world, conversation, isHeld, files } = setUp();
    world.program('asking', oneStep('approval()'));
    const agent = conversation('a');
    const asking = await agent.start('asking', { input: { text: 'May I?' } });
    await agent.call('close', await agent.start('hello'));
    expect([await isHeld('a'), files()]).toEqual([false, [asking.instance_id]]);

    await agent.start('hello');
    expect([await isHeld('a', { STEPCHART_UNATTENDED: '1' }), await isHeld('a')]).toEqual([false, true]);
  });

  it('tells the agent once to wait for a command that is running', async () => {
    const { world, conversation, hook, isHeld } = setUp();
    world.program('slow', oneStep('command()'));
    await conversation('a').start(
      'slow',
      { input: { argv: node('setTimeout(() => {}, 60000)') } },
      AbortSignal.abort(),
    );

    expect((await hook('stop', { session_id: 'a' })).reason).toContain('sequencer_current with wait_seconds');
    expect(await isHeld('a')).toBe(false);
  });

  it('does not take a ticking timer for progress', async () => {
    const { world, conversation, isHeld } = setUp();
    world.program('ticking', ({ setup, instruction }) =>
      setup({ actors: { ask: instruction() } }).createMachine({
        invoke: { src: 'ask', input: { text: 'Go.' } },
        initial: 'tick',
        states: { tick: { after: { 100: 'tock' } }, tock: { after: { 100: 'tick' } } },
      }),
    );
    await conversation('a').start('ticking');
    const entries = () => world.sql('SELECT seq FROM runs')[0].seq;

    expect(await isHeld('a')).toBe(true);
    const before = entries();
    await expect.poll(entries).toBeGreaterThan(before);
    expect(await isHeld('a')).toBe(false);
  });
});

describe('hook session-start', () => {
  it("gives back the conversation's own runs first, from a subfolder and with broken settings", async () => {
    const { world, conversation, contextOf } = setUp();
    const [a, b] = ['a', 'b'].map(conversation);
    const own = await a.next(await a.start('hello', { names: ['Ada'] }), {});
    const other = await b.start('hello', { names: ['Grace'] });
    const ended = await a.next(await a.start('hello'), { message: 'Hi' });
    const cwd = join(world.folder, 'deep', 'down');
    mkdirSync(cwd, { recursive: true });
    world.write('.claude/sequencer/config.json', '{');

    const context = await contextOf('a', { cwd, source: 'resume' });

    expect(context).toMatch(
      new RegExp(
        `${own.instance_id}.*you are driving.*step 2.*Ada.*message: is required.*${other.instance_id}.*another.*Grace`,
        's',
      ),
    );
    expect(context).not.toContain(ended.instance_id);
    expect(await contextOf('a', { source: 'startup' })).toBeUndefined();
    expect(await contextOf('c', { cwd: world.home })).toBeUndefined();
  });

  it("stays within Claude Code's 10,000 characters, however many and long the instructions", async () => {
    const { conversation, contextOf, hook } = setUp();
    const agent = conversation('a');
    for (let run = 0; run < 12; run++) await agent.start('hello', { names: ['😀'.repeat(20_000)] });

    for (const text of [await contextOf('a'), (await hook('stop', { session_id: 'a' })).reason]) {
      expect(text.length).toBeLessThan(10_000);
      expect(text.match(/cut short/g)).toHaveLength(10);
      expect(text).toContain('sequencer_list gives them all');
      expect(text).not.toMatch(/\p{Cs}/u);
    }
  });
});

describe('the hook command', () => {
  it("holds a conversation that drives by its shell, though the input is never closed, and not for a person's answer", async () => {
    const world = createWorld();
    const env = { CLAUDE_CODE_SESSION_ID: 'a' };
    const { instance_id } = await world.json(['start', 'hello', '--params', '{"names": ["Ada", "Grace"]}'], { env });
    await world.cli(['next', instance_id, '--step', '1', '--result', '{"message": "Hi"}']);
    const onSpawn = ({ stdin }) => stdin.write('\uFEFF{"session_id": "a"}\r\n');

    const { code, stdout } = await world.cli(['hook', 'stop'], { input: null, onSpawn });

    expect([code, JSON.parse(stdout)]).toEqual([0, { decision: 'block', reason: expect.stringContaining('Grace') }]);
    expect({ ...(await world.json(['hook', 'stop'], { input: '{"session_id": "a"}' })) }).toEqual({});
  });

  it('lets the agent go when its input is empty, broken or never comes, or the store is damaged', async () => {
    const { world, conversation } = setUp();
    const env = { CLAUDE_CODE_SESSION_ID: 'a' };
    const agent = conversation('a');
    await agent.start('hello');
    await agent.leave();
    const silent = { code: 0, stdout: '' };

    for (const input of ['', '{"session_id": }', '[]', null])
      expect(await world.cli(['hook', 'stop'], { input, env })).toMatchObject(silent);
    if (onPostgres) world.sql('ALTER TABLE runs DROP COLUMN status');
    else writeFileSync(world.database, 'not a database, though long enough for one'.repeat(9));
    for (const event of ['stop', 'session-start'])
      expect(await world.cli(['hook', event], { input: '{}', env })).toMatchObject({
        ...silent,
        stderr: expect.stringContaining('did nothing'),
      });
  });

  it('is built without the libraries that are slow to load', () => {
    const bundled = readFileSync('dist/hook.cjs', 'utf8').match(
      /(?<=node_modules\/|require\(")(?!node:|fs|path|util)[\w@-]+/g,
    );

    expect(new Set(bundled)).toEqual(new Set(['better-sqlite3', 'bindings', 'fastest-levenshtein', 'jsonc-parser']));
  });
});
