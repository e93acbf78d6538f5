import { fanOut } from 'stepchart';
import { setup } from 'xstate';
import { note } from './_note.js';

export default setup({
  types: { input: {} as { items: number }, context: {} as { items: number } },
  actors: { notes: fanOut({ each: note, concurrency: 8 }) },
}).createMachine({
  id: 'fan',
  context: ({ input }) => input,
  initial: 'noting',
  states: {
    noting: {
      invoke: {
        src: 'notes',
        input: ({ context }) => ({
          items: Array.from({ length: context.items }, (_, index) => ({ text: `Write note ${index + 1}.` })),
        }),
        onDone: 'noted',
      },
    },
    noted: { type: 'final' },
  },
});
