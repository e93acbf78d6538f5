// Programs that many tests use. Each is written to a file by `sourceOf`, so it may use only its argument.

/** Keeps every result, and ends after `params.steps` of them (2 by default) with all of them as its summary. */
export const collect = ({ setup, assign, instruction }) =>
  setup({ actors: { ask: instruction() } }).createMachine({
    context: ({ input }) => ({ steps: input.steps ?? 2, results: [] }),
    initial: 'asking',
    states: {
      asking: {
        always: { guard: ({ context }) => context.results.length >= context.steps, target: 'finished' },
        invoke: {
          src: 'ask',
          input: ({ context }) => ({ text: `Give result ${context.results.length + 1}.` }),
          onDone: {
            target: 'asking',
            reenter: true,
            actions: assign({ results: ({ context, event }) => [...context.results, event.output] }),
          },
        },
      },
      finished: { type: 'final' },
    },
    output: ({ context }) => ({ results: context.results }),
  });

/** Asks once with `params.input`, and ends with `{ output }` or `{ error }`. `step` is source text, such as `command()`. */
export const oneStep = (step) => `import * as fs from 'node:fs';
import * as childProcess from 'node:child_process';
import { approval, command, effect, fanOut, instruction, program, stepError } from 'stepchart';
import { assign, fromPromise, setup } from 'xstate';
export default setup({ actors: { step: ${step} } }).createMachine({
  meta: { events: { leave: {} } },
  context: ({ input }) => ({ input: input.input, ending: {} }),
  initial: 'working',
  states: {
    working: {
      invoke: {
        src: 'step',
        input: ({ context }) => context.input,
        onDone: { target: 'finished', actions: assign({ ending: ({ event }) => ({ output: event.output }) }) },
        onError: { target: 'finished', actions: assign({ ending: ({ event }) => ({ error: stepError(event.error) }) }) },
      },
      on: { leave: 'finished' },
    },
    finished: { type: 'final' },
  },
  output: ({ context }) => context.ending,
});`;

/** Asks once, then runs `action`, which is source text, and asks again. */
export const thenDo = (action, actors = '') => `import { instruction } from 'stepchart';
import { assign, createMachine, fromCallback, raise, sendParent, sendTo, setup, spawnChild } from 'xstate';
export default setup({ actors: { ask: instruction(), ${actors} } }).createMachine({
  context: { items: [] },
  initial: 'first',
  states: {
    first: { invoke: { src: 'ask', input: { text: 'First.' }, onDone: { target: 'second', actions:
      ${action} } } },
    second: { invoke: { src: 'ask', input: { text: 'Second.' }, onDone: 'finished' } },
    finished: { type: 'final' },
  },
  output: ({ context }) => context,
});`;

export const awkwardText = `"double" 'single' \`tick\` $(touch x) \${HOME} {{ a }} <script>alert(1)</script>\n\r\n\t\\ \u0000 \u2028 😀 \ud800 __proto__`;

/** An argv that runs JavaScript, which works wherever the tests do. */
export const node = (script, ...args) => [process.execPath, '-e', script, ...args];
