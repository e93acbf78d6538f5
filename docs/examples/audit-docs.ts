import { readdir } from 'node:fs/promises';
import { effect, fanOut, instruction, program } from 'stepchart';
import { assign, setup } from 'xstate';

const verdict = { type: 'object', properties: { outdated: { type: 'boolean' } }, required: ['outdated'] } as const;

export default setup({
  types: { context: {} as { pages: string[]; outdated: string[] } },
  actors: {
    listPages: effect({ run: async () => (await readdir('docs')).filter((name) => name.endsWith('.md')) }),
    checkPages: fanOut({ each: instruction({ schema: verdict }), concurrency: 4 }),
    review: program(),
  },
}).createMachine({
  id: 'audit-docs',
  description: 'Check each page of the docs against the code, and review the outdated ones.',
  meta: { events: { stop: { type: 'object' } } },
  context: { pages: [], outdated: [] },
  initial: 'listing',
  on: { stop: '.stopped' },
  states: {
    listing: {
      invoke: {
        src: 'listPages',
        onDone: { target: 'checking', actions: assign({ pages: ({ event }) => event.output }) },
      },
    },
    checking: {
      invoke: {
        src: 'checkPages',
        input: ({ context }) => ({
          items: context.pages.map((page) => ({ text: `Does docs/${page} still match the code? Edit nothing.` })),
        }),
        onDone: {
          target: 'deciding',
          actions: assign({
            outdated: ({ context, event }) => context.pages.filter((_, index) => event.output[index]?.outdated),
          }),
        },
      },
      after: { 3600000: 'stopped' },
    },
    deciding: { always: [{ guard: ({ context }) => context.outdated.length > 0, target: 'reviewing' }, 'done'] },
    reviewing: {
      invoke: { src: 'review', input: { name: 'review-rounds', params: { target: 'docs' } }, onDone: 'done' },
    },
    done: { type: 'final' },
    stopped: { type: 'final', tags: 'abort', description: 'The audit was stopped, or took over an hour.' },
  },
  output: ({ context }) => ({ outdated: context.outdated }),
});
