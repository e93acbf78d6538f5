import { assign, setup } from 'xstate';
import { note } from './_note.js';

/** Asks for notes without end. With `keep`, each one stays in the context. */
export default setup({
  types: { input: {} as { keep?: boolean }, context: {} as { keep: boolean; count: number; notes: string[] } },
  actors: { note },
}).createMachine({
  id: 'notes',
  context: ({ input }) => ({ keep: input.keep ?? false, count: 0, notes: [] }),
  initial: 'noting',
  states: {
    noting: {
      invoke: {
        src: 'note',
        input: ({ context }) => ({ text: `Write note ${context.count + 1}.` }),
        onDone: {
          target: 'noting',
          reenter: true,
          actions: assign(({ context, event }) => ({
            count: context.count + 1,
            notes: context.keep ? [...context.notes, event.output.note] : context.notes,
          })),
        },
      },
    },
  },
});
