import { approval, command, describeError, instruction } from 'stepchart';
import { assign, setup } from 'xstate';

export default setup({
  types: { input: {} as { bug: string }, context: {} as { bug: string; failure: string } },
  actors: {
    fix: instruction({
      schema: { type: 'object', properties: { summary: { type: 'string' } }, required: ['summary'] },
    }),
    tests: command(),
    signOff: approval(),
  },
}).createMachine({
  id: 'fix-bug',
  description: 'Fix a bug until the tests pass, then get a sign-off.',
  meta: { params: { type: 'object', properties: { bug: { type: 'string' } }, required: ['bug'] } },
  context: ({ input }) => ({ bug: input.bug, failure: '' }),
  initial: 'fixing',
  states: {
    fixing: {
      invoke: {
        src: 'fix',
        input: ({ context }) => ({ text: `Fix this bug: ${context.bug}\n${context.failure}` }),
        onDone: 'testing',
      },
    },
    testing: {
      invoke: {
        src: 'tests',
        input: { check: 'test' },
        onDone: 'approving',
        onError: { target: 'fixing', actions: assign({ failure: ({ event }) => describeError(event.error) }) },
      },
    },
    approving: {
      invoke: { src: 'signOff', input: { text: 'Ship the fix?' }, onDone: 'shipped', onError: 'declined' },
    },
    shipped: { type: 'final', meta: { requires: [{ step: 'testing', since: 'fixing' }, 'approving'] } },
    declined: { type: 'final', tags: 'abort', description: 'The fix was declined.' },
  },
  output: ({ context }) => ({ bug: context.bug }),
});
