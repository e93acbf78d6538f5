import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { describe, expect, it } from 'vitest';
import { packageFolder } from '../../src/project/installation.js';
import { launcher } from '../support/world.js';
import { clients, createClientWorld } from './support/createClientWorld.js';
import { driveProgram } from './support/driveProgram.js';

const params = { names: ['Ada', 'Zoë'] };
const runsIn = async (world, options) => (await world.json(['list'], options)).instances;
const lastPrompt = (world) =>
  world.requests
    .at(-1)
    .messages.map(({ text }) => text)
    .join('\n');

/** Gemini's own switch for using a server's tools without asking, which `install` leaves to the user. */
const allowing = { gemini: ['--allowed-mcp-server-names', 'stepchart'] };

describe.each([[[]], [['--global']]])('after install %j', (flags) => {
  it.each(clients)('%s finishes a program over MCP, and knows the skill', async (client) => {
    const world = await createClientWorld(driveProgram('hello', { params }));
    const env = { AGENT_SEQUENCER_STATE_DIR: join(world.root, 'state elsewhere') };
    expect((await world.cli(['install', client, ...flags], { env })).code).toBe(0);

    const { code, stdout, stderr } = await world.ask(client, 'Run hello.', { env, args: allowing[client] });

    expect(code, stderr).toBe(0);
    expect(stdout).toContain('The run is completed.');
    expect(await runsIn(world, { env })).toMatchObject([{ state: 'completed', step_no: 2 }]);
    expect(JSON.stringify(world.requests[0].body)).toMatch(/Lists, starts, resumes and drives|stepchart\/SKILL.md/);
    expect((await world.json(['doctor'], { env })).checks.filter(({ status }) => status !== 'ok')).toEqual([]);
  });
});

describe('Claude Code with the hooks of install', () => {
  it('is held when the model stops early', async () => {
    const world = await createClientWorld(driveProgram('hello', { params, stopAfter: 1 }));
    await world.cli(['install', 'claude']);

    expect((await world.ask('claude', 'Run hello.')).stdout).toContain('The run is completed.');
    expect(lastPrompt(world)).toContain('awaits the result of step 2');
  });

  it('lets go of a model that does not go on, and gives the step back after a resume and a compaction', async () => {
    let script = driveProgram('hello', { params, stopAfter: 1, stops: Infinity });
    const world = await createClientWorld((request) => script(request));
    await world.cli(['install', 'claude']);
    const timesTold = () => lastPrompt(world).split('which you are driving, awaits the result of step 2').length - 1;

    await world.ask('claude', 'Run hello.');
    expect(lastPrompt(world)).toContain('Your Stepchart run is not finished');
    // The start, one result, the stop that was blocked, and the one that was not.
    expect(world.requests).toHaveLength(4);
    expect(await runsIn(world)).toMatchObject([{ state: 'awaiting_result', step_no: 2 }]);

    script = () => ({ text: 'Nothing to add.' });
    await world.ask('claude', 'Where were we?', { args: ['--continue'] });
    expect(timesTold()).toBe(1);

    await world.ask('claude', '/compact', { args: ['--continue'] });
    const { stdout } = await world.run('sh', ['-c', 'cat "$HOME"/.claude/projects/*/*.jsonl']);
    expect(stdout).toMatch(/SessionStart:compact.*which you are driving/);
  });

  it('is held for a run that it started in its shell', async () => {
    const command = `node "${launcher}" start hello`;
    const world = await createClientWorld(({ messages }) =>
      messages.some(({ role }) => role === 'tool') ? { text: 'Started.' } : { call: 'Bash', args: { command } },
    );
    await world.cli(['install', 'claude']);

    await world.ask('claude', 'Start hello.', { args: ['--allowedTools', 'Bash'] });

    expect(lastPrompt(world)).toContain('Your Stepchart run is not finished');
  });

  it('starts a program from its slash command', async () => {
    const world = await createClientWorld(() => ({ text: 'Seen.' }));
    await world.cli(['install', 'claude']);

    await world.ask('claude', '/mcp__stepchart__hello Ada');

    expect(lastPrompt(world)).toContain('{"program":"hello","params":{"names":["Ada"]}}');
  });
});

describe('the plugin', () => {
  it.each(['.', '.claude-plugin/plugin.json'])('passes claude plugin validate --strict %s', async (path) => {
    const world = await createClientWorld(() => ({ text: '' }));

    const { code, stdout } = await world.run('claude', ['plugin', 'validate', '--strict', join(packageFolder, path)]);

    expect(code, stdout).toBe(0);
  });

  it("starts from a plain checkout's .mcp.json", async () => {
    const world = await createClientWorld(driveProgram('hello'));

    expect((await world.ask('claude', 'Run hello.', { cwd: packageFolder })).stdout).toContain('The run is completed.');
  });

  it('mends a fresh clone that ran no scripts, finishes a program in that session, and holds the model', async () => {
    const drive = driveProgram('hello', { params, stopAfter: 1 });
    const isNotReady = ({ role, text }) => role === 'tool' && text.includes('NotReady');
    const script = ({ messages }) => drive({ messages: messages.filter((message) => !isNotReady(message)) });
    const compiler = 'python3 make cc c++ gcc g++ as ld ar sed grep touch ln cp printf dirname'.split(' ');
    const world = await createClientWorld(script, { tools: compiler });
    const clone = join(world.root, 'clone');
    await execa('git', ['clone', packageFolder, clone]);
    const edits = await execa('git', ['diff', '--binary', 'HEAD'], { cwd: packageFolder, stripFinalNewline: false });
    await execa('git', ['apply', '--allow-empty'], { cwd: clone, input: edits.stdout });
    await execa('npm', ['ci', '--ignore-scripts', '--no-audit', '--no-fund'], { cwd: clone });
    expect(existsSync(join(clone, 'dist'))).toBe(false);
    for (const words of [
      ['marketplace', 'add', clone],
      ['install', 'stepchart@stepchart'],
    ]) {
      const { code, stdout, stderr } = await world.run('claude', ['plugin', ...words]);
      expect(code, stdout + stderr).toBe(0);
    }

    const { stdout, stderr } = await world.ask('claude', 'Run hello.', {
      args: ['--allowedTools', 'mcp__plugin_stepchart_stepchart'],
      env: { CFLAGS: '-O0', CXXFLAGS: '-O0', npm_config_build_from_source: 'true' },
    });

    expect(stdout, stderr).toContain('The run is completed.');
    expect(lastPrompt(world)).toMatch(/setting itself up.*Your Stepchart run is not finished/s);
    expect(lastPrompt(world)).toContain('Lists, starts, resumes and drives Stepchart');
    expect(await runsIn(world)).toMatchObject([{ state: 'completed', step_no: 2 }]);
    expect((await world.json(['doctor'])).checks).toContainEqual(
      expect.objectContaining({ status: 'ok', message: expect.stringContaining('as a plugin') }),
    );
  });
});
