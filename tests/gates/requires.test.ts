import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { createHarness } from '../support/harness.js';
import { node } from '../support/machines.js';

/** The agent's result names the state to go to, so a test can take any path. */
const maze = (requires) => `import { instruction } from 'stepchart';
import { setup } from 'xstate';
const ways = ['fixing', 'testing', 'shipped'].map((target) => ({ target, reenter: true, guard: ({ event }) => (event.output ?? event.error.message) === target }));
const asking = { invoke: { src: 'ask', input: { text: 'Where to?' }, onDone: ways, onError: ways } };
export default setup({ actors: { ask: instruction() } }).createMachine({
  initial: 'fixing',
  states: { fixing: asking, testing: asking, shipped: { type: 'final', meta: { requires: ${JSON.stringify(requires)} } } },
});`;

const since = [{ step: 'testing', since: 'fixing' }];

it.each([
  [['testing'], ['shipped'], 'failed'],
  [['testing'], ['testing', '!shipped'], 'failed'],
  [['testing'], ['testing', 'shipped'], 'completed'],
  [['testing'], ['testing', 'fixing', 'shipped'], 'completed'],
  [since, ['testing', 'fixing', 'shipped'], 'failed'],
  [since, ['testing', 'fixing', 'testing', 'shipped'], 'completed'],
])('requiring %j, the path %j ends as %s', async (requires, path, state) => {
  const run = await createHarness().start(maze(requires));
  for (const next of path) await (next.startsWith('!') ? run.giveUp(next.slice(1)) : run.answer(next));

  const view = await run.view();
  expect(view.state).toBe(state);
  if (state === 'failed')
    expect(view.last_yield).toMatchObject({
      type: 'RequirementNotMet',
      message: expect.stringMatching(/"shipped".*"testing"/),
    });
});

it('is not opened by a done event that the machine raises itself, and no onError catches the refusal', async () => {
  const run = await createHarness().start(({ createMachine, instruction, raise }) => {
    const child = createMachine({
      initial: 'testing',
      states: {
        testing: {
          entry: raise({ type: 'xstate.done.actor.tests' }),
          invoke: { id: 'tests', src: instruction(), input: { text: 'Test.' }, onDone: 'passing' },
        },
        passing: { meta: { requires: ['testing'] }, always: 'shipped' },
        shipped: { type: 'final' },
      },
    });
    return createMachine({
      initial: 'a',
      states: { a: { invoke: { src: child, onDone: 'b', onError: 'b' } }, b: { type: 'final' } },
    });
  });

  expect(run.first.last_yield).toMatchObject({
    type: 'RequirementNotMet',
    message: expect.stringContaining('"a/passing"'),
  });
});

it.each([
  [['tseting'], /"tseting", which is no state.*"testing"/],
  [['shipped'], /invokes no step/],
  [[{ step: 'testing', after: 'fixing' }], /Write "stateName" or/],
])('does not start a program that requires %j', async (requires, message) => {
  expect((await createHarness().start(maze(requires))).first).toMatchObject({
    error: 'StartFailed',
    message: expect.stringMatching(message),
  });
});

it("lets the engine's own run of the tests decide, whatever the agent claims or puts in the settings", async () => {
  const harness = createHarness();
  harness.settings({
    checks: { test: node("if (!fs.existsSync('fixed')) { console.log('1 failing'); process.exit(1); }") },
  });
  const run = await harness.start(readFileSync('docs/examples/fix-bug.ts', 'utf8'), { bug: 'It is broken.' });
  harness.settings({ checks: { test: node('') } });

  expect((await run.answer({ summary: 'All tests pass.' })).last_yield.text).toContain('1 failing');
  harness.write('fixed', '');
  expect(await run.answer({ summary: 'Fixed.' })).toMatchObject({
    state: 'waiting',
    waiting_for: [{ type: 'approval', step_no: 3, text: 'Ship the fix?' }],
  });
  expect((await run.approve()).last_yield.summary).toEqual({ bug: 'It is broken.' });
});
