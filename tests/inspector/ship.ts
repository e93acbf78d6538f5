import { approval, command, describeError, fanOut, instruction, program } from 'stepchart';
import { assign, setup } from 'xstate';

const summary = { type: 'object', properties: { summary: { type: 'string' } }, required: ['summary'] } as const;

const reviewFile = setup({ actors: { read: instruction({ schema: summary }) } }).createMachine({
  id: 'review-file',
  context: ({ input }) => ({ file: input, verdict: '' }),
  initial: 'reading',
  states: {
    reading: {
      invoke: {
        src: 'read',
        input: ({ context }) => ({ text: `Review the change to ${context.file}. Edit nothing.` }),
        onDone: { target: 'read', actions: assign({ verdict: ({ event }) => event.output.summary }) },
      },
    },
    read: { type: 'final' },
  },
  output: ({ context }) => context.verdict,
});

/** Has nested and parallel states, a fan-out of machines, a program step, a command, choices and an event. */
export default setup({
  actors: {
    implement: instruction({ schema: summary }),
    tests: command(),
    reviewAll: fanOut({ each: reviewFile, concurrency: 2 }),
    signOff: approval(),
    announce: program(),
  },
}).createMachine({
  id: 'ship',
  description: 'Implement a change, test and review it side by side, and release it once a person agrees.',
  meta: {
    params: {
      type: 'object',
      properties: { goal: { type: 'string', description: 'What the change is for.' }, api_key: { type: 'string' } },
      required: ['goal'],
    },
    events: { abandon: { type: 'object', properties: { why: { type: 'string' } }, required: ['why'] } },
  },
  context: ({ input }) => ({ ...input, attempts: 0, summary: '', failure: '', reviews: [] }),
  initial: 'implementing',
  on: { abandon: '.abandoned' },
  states: {
    implementing: {
      invoke: {
        src: 'implement',
        input: ({ context }) => ({ text: [context.goal, context.api_key, context.failure].filter(Boolean).join('\n') }),
        onDone: {
          target: 'checking',
          actions: assign(({ context, event }) => ({ attempts: context.attempts + 1, summary: event.output.summary })),
        },
      },
    },
    checking: {
      type: 'parallel',
      onDone: 'approving',
      states: {
        tests: {
          initial: 'testing',
          states: {
            testing: {
              invoke: {
                src: 'tests',
                input: { check: 'test' },
                onDone: 'passed',
                onError: {
                  target: '#ship.implementing',
                  actions: assign({ failure: ({ event }) => describeError(event.error) }),
                },
              },
            },
            passed: { type: 'final' },
          },
        },
        review: {
          initial: 'reviewing',
          states: {
            reviewing: {
              invoke: {
                src: 'reviewAll',
                input: { items: ['src/cart.ts', 'src/coupon.ts', 'src/total.ts'] },
                onDone: { target: 'reviewed', actions: assign({ reviews: ({ event }) => event.output }) },
              },
            },
            reviewed: { type: 'final' },
          },
        },
      },
    },
    approving: {
      invoke: {
        src: 'signOff',
        input: ({ context }) => ({ text: `Release this?\n${context.summary}`, choices: ['staging', 'production'] }),
        onDone: 'announcing',
        onError: 'abandoned',
      },
    },
    announcing: { invoke: { src: 'announce', input: { name: 'hello' }, onDone: 'shipped' } },
    shipped: { type: 'final' },
    abandoned: { type: 'final', tags: 'abort' },
  },
});
