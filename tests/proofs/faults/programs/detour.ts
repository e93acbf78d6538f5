import { instruction } from 'stepchart';
import { assign, setup } from 'xstate';

export default setup({ actors: { ask: instruction({ schema: { type: 'object' } }) } }).createMachine({
  id: 'detour',
  context: {},
  initial: 'asking',
  states: {
    asking: {
      invoke: {
        src: 'ask',
        input: { text: 'detour' },
        onDone: { target: 'done', actions: assign(({ event }) => ({ answer: event.output.answer })) },
      },
    },
    done: { type: 'final' },
  },
  output: ({ context }) => ({ answer: context.answer }),
});
