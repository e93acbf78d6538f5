import { instruction } from 'stepchart';
import { assign, setup } from 'xstate';

export default setup({
  types: { input: {} as { file: string }, context: {} as { file: string; summary: string } },
  actors: {
    summarize: instruction({
      schema: { type: 'object', properties: { summary: { type: 'string', maxLength: 200 } }, required: ['summary'] },
    }),
  },
}).createMachine({
  id: 'summarize',
  description: 'Summarize a file in one sentence.',
  meta: { params: { type: 'object', properties: { file: { type: 'string' } }, required: ['file'] } },
  context: ({ input }) => ({ file: input.file, summary: '' }),
  initial: 'summarizing',
  states: {
    summarizing: {
      invoke: {
        src: 'summarize',
        input: ({ context }) => ({ text: `Read ${context.file} and summarize it in one sentence.` }),
        onDone: { target: 'done', actions: assign({ summary: ({ event }) => event.output.summary }) },
      },
    },
    done: { type: 'final' },
  },
  output: ({ context }) => ({ summary: context.summary }),
});
