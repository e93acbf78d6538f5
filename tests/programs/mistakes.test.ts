import { expect, it } from 'vitest';
import { createHarness } from '../support/harness.js';

const withState = (state) => `import { instruction } from 'stepchart';
import { and, not, raise, sendParent, setup } from 'xstate';
export default setup({ actors: { ask: instruction }, guards: { later: async () => false } }).createMachine({
  initial: 'a',
  states: { a: ${state}, b: { type: 'final' } },
});`;

it.each([
  ["{ meta: { require: ['b'] } }", /meta: \{ requires/],
  ["{ requires: ['b'] }", /meta: \{ requires/],
  ["{ always: { target: 'b', meta: { requires: ['a'] } } }", /meta: \{ requires/],
  ["{ invoke: { src: instruction() }, onError: 'b' }", /Move it into `invoke`/],
  ["{ invoke: { src: instruction(), onerror: 'b' } }", /"onerror"/],
  ["{ invoke: { src: 'ask' } }", /is a function/],
  ["{ after: { '5m': 'b' } }", /"5m", which would pass at once/],
  ["{ entry: raise({ type: 'go' }, { delay: 'soon' }) }", /"soon", which would pass at once/],
  ["{ on: { go: { actions: sendParent({ type: 'go' }, { delay: '500' }) } } }", /"500", which would pass at once/],
  ["{ always: { guard: and([() => true, not('later')]), target: 'b' } }", /async guard/],
  ["{ always: { cond: () => false, target: 'b' } }", /Rename it to `guard`/],
  ["{ always: { guard: 'later', target: 'b' } }", /async guard/],
  ["{ on: { go: { guard: async () => false, target: 'b' } } }", /async guard/],
])('does not load a program with the state %s', async (state, message) => {
  const { first } = await createHarness().start(withState(state));

  expect(first).toMatchObject({ error: 'StartFailed', message: expect.stringMatching(message) });
  expect(first.message).toContain('State "a"');
});

it('takes a param that the schema only requires for one that the program has', async () => {
  const { first } = await createHarness().start(
    `import { createMachine } from 'xstate';
    export default createMachine({
      meta: { params: { properties: { a: {} }, required: ['b'] } },
      initial: 'done',
      states: { done: { type: 'final' } },
    });`,
    { b: 1, c: 2 },
  );

  expect(first.notice).toBe('The program has no param "c". Its params are "a", "b".');
});

it('says so when it is given a param that the program does not have', async () => {
  const { first } = await createHarness().start('hello', { name: 'Ada' });

  expect(first.notice).toBe('The program has no param "name". Its params are "names".');
});
