import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { effect, program } from '../../src/index.js';
import { start, stillRunning } from '../../src/testing/index.js';
import { createHarness } from '../support/harness.js';
import { node } from '../support/machines.js';
import { createWorld } from '../support/world.js';
import { asking, final, machineOf, objectOf, oneStep } from './programs.js';

const fixBug = 'docs/examples/fix-bug.ts';
const summaryOf = async (...args) => (await start(...args)).view.last_yield.summary;

describe('a run under test', () => {
  it('shows the views that a stored run shows', async () => {
    const harness = createHarness();
    harness.settings({ checks: { test: node('') } });
    harness.program('fix-bug', readFileSync(fixBug, 'utf8'));
    const play = async (run, first) => {
      const views = [first, await run.answer({}), await run.answer({ summary: '' }), await run.approve()];
      return JSON.stringify(views).replaceAll(first.instance_id, 'ID');
    };
    const stored = await harness.start('fix-bug', { bug: 'x' });
    const tested = await start(fixBug, { params: { bug: 'x' }, commands: { test: {} } });

    expect(await play(tested, tested.view)).toBe(await play(stored, stored.first));
  });

  it('refuses what a server refuses', async () => {
    const run = await start(fixBug, { params: { bug: 'x' }, commands: { test: {} } });
    await expect(run.approve()).rejects.toMatchObject({ code: 'OutOfSync' });
    await run.answer({ summary: '' });
    await expect(run.answer({})).rejects.toThrow('only a person');
    await expect(run.approve({ choice: 'a' })).rejects.toThrow('no choices');
    await expect(run.send('go')).rejects.toThrow('takes no event');
    await expect(run.advance(-1)).rejects.toThrow('0 or more');

    expect(await run.reject()).toMatchObject({ state: 'aborted' });
    await expect(run.answer({})).rejects.toMatchObject({ code: 'TerminalError' });
  });

  it('says what is wrong with a program or an option', async () => {
    await expect(start('helo')).rejects.toThrow('"hello"');
    await expect(start('./missing.ts')).rejects.toThrow('missing.ts');
    await expect(start({ default: 1 })).rejects.toThrow('default export');
    await expect(start('hello', { names: ['Ada'] })).rejects.toThrow('Params go in `params`');
    expect((await start('hello', { params: { name: 'Ada' } })).view.notice).toContain('no param "name"');
  });

  it('answers open steps in any order, and takes events', async () => {
    const run = await start('docs/examples/audit-docs.ts', { effects: { listPages: ['a.md', 'b.md'] } });
    await run.answer({ outdated: true }, { step: 2 });
    expect((await run.answer({ outdated: false })).progress_hint.label).toBe('Round 1/5');
    expect(run.states).toEqual(['reviewing']);

    expect((await run.send('stop')).state).toBe('aborted');
  });

  it('passes on a choice and a note', async () => {
    const run = await start(oneStep('signOff', { text: 'Which?', choices: ['a', 'b'] }));

    expect((await run.approve({ choice: 'b', note: 'Why not.' })).last_yield.summary).toEqual({
      output: { choice: 'b', note: 'Why not.', by: 'tester' },
    });
  });

  it('fires each timer on time as the clock moves, but an overdue one only once after a restart', async () => {
    const chain = machineOf({
      a: { after: { 10: 'b' } },
      b: { after: { 10: 'c' } },
      c: { after: { 10: 'd' } },
      d: final,
    });
    const [live, down] = [await start(chain), await start(chain)];
    await live.advance(29);
    await down.restart({ after: 29 });

    expect([live.states, down.states]).toEqual([['c'], ['b']]);
    expect((await live.advance(1)).state).toBe('completed');
  });

  it('runs the programs that it is given, before the bundled ones', async () => {
    const parent = oneStep('nested', { name: 'hello' }, { actors: { nested: program() } });
    const standIn = machineOf({ done: final }, { id: 'hello', output: { stood: 'in' } });

    expect(await summaryOf(parent, { programs: [standIn] })).toEqual({ output: { stood: 'in' } });
    expect((await start(parent)).view.last_yield.text).toContain('greeting');
  });

  it('fails a run whose code loops for ever', async () => {
    const entry = () => {
      for (;;);
    };
    const run = await start(machineOf({ a: asking(objectOf({}), 'b'), b: { entry } }));

    expect((await run.answer({})).last_yield.type).toBe('Timeout');
  });
});

describe('stubs', () => {
  it.each([
    [{ check: 'test' }, 'test'],
    [{ argv: ['npm', 'test'] }, 'npm test'],
    [{ check: 'test' }, 'working'],
  ])('finds the stub of the command %j under %j', async (input, name) => {
    const { error } = await summaryOf(oneStep('run', input), { commands: { [name]: { exitCode: 3, stderr: 'No.' } } });

    expect(error).toMatchObject({ reason: 'exit', exitCode: 3, stdout: '', stderr: 'No.' });
  });

  it('runs nothing that has no stub, and names what is missing', async () => {
    const file = join(createWorld().folder, 'ran');
    let calls = 0;
    const touching = oneStep('run', { argv: node('fs.writeFileSync(process.argv[1], "")', file) });
    const counting = oneStep('count', {}, { actors: { count: effect({ run: () => ++calls }) } });

    await expect(start(touching)).rejects.toThrow(/command in state "working" has no stub/);
    await expect(start(counting)).rejects.toThrow('effects: { "count": RESULT }');
    expect([existsSync(file), calls]).toEqual([false, 0]);
  });

  it("gives an effect's stub its input, and holds it to the schema", async () => {
    const machine = oneStep('double', 4, { actors: { double: effect({ run() {}, schema: { type: 'number' } }) } });
    const withStub = (double) => summaryOf(machine, { effects: { double } });

    expect(await withStub(async (input) => input * 2)).toEqual({ output: 8 });
    expect((await withStub('8')).error.reason).toBe('invalidResult');
    expect((await withStub(() => JSON.parse('{'))).error).toMatchObject({ reason: 'threw', name: 'SyntaxError' });
    await expect(withStub(new Date())).rejects.toThrow('must give JSON');
  });

  it('refuses a command stub of another shape', async () => {
    await expect(start(oneStep('run', { check: 'a' }), { commands: { a: { code: 1 } } })).rejects.toThrow('exitCode');
  });

  it('lets a timer overtake a command, and a restart cut it off', async () => {
    const begin = (input) => start(oneStep('run', input), { commands: { working: stillRunning } });
    const [slow, cutOff, check] = [
      await begin({ argv: ['a'] }),
      await begin({ argv: ['a'] }),
      await begin({ check: 'a' }),
    ];
    await slow.advance(1000);

    expect(slow.states).toEqual(['late']);
    expect((await cutOff.restart()).last_yield.summary.error.reason).toBe('interrupted');
    expect((await check.restart()).state).toBe('running');
  });

  it('stops a loop of stubs', async () => {
    const retry = machineOf({
      a: { invoke: { src: 'run', input: { check: 'a' }, onError: { target: 'a', reenter: true } } },
    });

    await expect(start(retry, { commands: { a: { exitCode: 1 } } })).rejects.toThrow('in a row, the last in state "a"');
  });
});
