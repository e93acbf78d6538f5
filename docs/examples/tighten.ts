import { instruction } from 'stepchart';
import { assign, setup } from 'xstate';

const counted = { type: 'object', properties: { words: { type: 'integer' } }, required: ['words'] } as const;

export default setup({
  types: {
    input: {} as { file: string; limit: number },
    context: {} as { file: string; limit: number; passes: number; words: number },
  },
  actors: { shorten: instruction({ schema: counted }) },
  guards: {
    isShortEnough: ({ context }) => context.words <= context.limit,
    hasPassesLeft: ({ context }) => context.passes < 3,
  },
}).createMachine({
  id: 'tighten',
  description: 'Shorten a text to a word limit, in three passes at most.',
  meta: {
    params: {
      type: 'object',
      properties: { file: { type: 'string' }, limit: { type: 'integer', default: 300 } },
      required: ['file'],
    },
  },
  context: ({ input }) => ({ ...input, passes: 0, words: 0 }),
  initial: 'shortening',
  states: {
    shortening: {
      invoke: {
        src: 'shorten',
        input: ({ context }) => ({ text: `Cut ${context.file} towards ${context.limit} words, then count them.` }),
        onDone: {
          target: 'judging',
          actions: assign(({ context, event }) => ({ passes: context.passes + 1, words: event.output.words })),
        },
      },
    },
    judging: {
      always: [{ guard: 'isShortEnough', target: 'done' }, { guard: 'hasPassesLeft', target: 'shortening' }, 'tooLong'],
    },
    done: { type: 'final' },
    tooLong: { type: 'final', tags: 'abort', description: 'Three passes were not enough.' },
  },
  output: ({ context }) => ({ passes: context.passes, words: context.words }),
});
