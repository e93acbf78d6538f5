import { expect, it } from 'vitest';
import { createQuickWorld } from '../support/quickWorld.js';

const asking = '{ src: instruction, input: { text: Go. }, onDone: done }';

function worldWith(state, rest = '') {
  const world = createQuickWorld();
  const done = '{ type: final, meta: { requires: [a] } }';
  world.program('chart.yaml', `initial: a\nstates:\n  a: ${state}\n  done: ${done}\n${rest}`);
  return world;
}

it.each([
  ['{ invoke: { src: comand, input: { check: test }, onDone: done } }', 'LoadFailed', /Did you mean "command"/],
  ['{ invoke: { src: runTests, onDone: done } }', 'DrawnGate', /agent's word/],
  [
    '{ invoke: { src: approval, input: { text: Go }, onDone: done, meta: { requires: [a] } } }',
    'LoadFailed',
    /nothing would read/,
  ],
  [`{ entry: { type: assign, params: { n: context.n + 1 } }, invoke: ${asking} }`, 'LiteralAssign', /plus: 1/],
  [`{ entry: { type: assign, params: { a.b: 1 } }, invoke: ${asking} }`, 'LiteralAssign', /a dot/],
  [`{ entry: { type: assign, params: { n: "{{ context.n + 1 }}" } }, invoke: ${asking} }`, 'LoadFailed', /plus: 1/],
  [
    '{ invoke: { src: instruction, input: { text: Go. }, onDone: { guard: event.output.ok === true, target: done } } }',
    'DrawnGuard',
    /as and, or/,
  ],
])('reports the state %s as %s', async (state, code, message) => {
  const { problems } = await worldWith(state).json(['check', 'chart']);

  expect(problems).toContainEqual(expect.objectContaining({ code, message: expect.stringMatching(message) }));
});

it('does not take a forbidden event for one that is awaited', async () => {
  expect(await worldWith(`{ on: { NEVER: null }, invoke: ${asking} }`).json(['check', 'chart'])).toEqual({
    problems: [],
  });
});

it('aborts although its output reads a step that never ran', async () => {
  const rest = '  stopped: { type: final, tags: abort, description: Stopped. }\noutput: "{{ steps.a }}"';
  const view = await worldWith(`{ always: stopped, invoke: ${asking} }`, rest).json(['start', 'chart']);

  expect(view.last_yield).toMatchObject({ kind: 'abort', reason: 'Stopped.' });
});
