import { approval, command, effect, fanOut, instruction, program } from 'stepchart';
import { assign, fromPromise, setup } from 'xstate';

const ask = instruction({ schema: { type: 'object', required: ['answer'] } });

/** Appends, so that whatever is applied twice shows in the summary. */
const noting = (target, read = ({ output }) => output) => ({
  target,
  actions: assign({ notes: ({ context, event }) => [...context.notes, read(event)] }),
});

export default setup({
  actors: {
    ask,
    askEach: fanOut({ each: ask, concurrency: 2 }),
    command: command(),
    double: effect({ run: (number) => number * 2 }),
    square: fromPromise(async ({ input }) => input ** 2),
    signOff: approval(),
    program: program(),
  },
}).createMachine({
  id: 'tour',
  meta: { events: { published: { type: 'string' } } },
  context: ({ input }) => ({ deploy: input.deploy, notes: [] }),
  initial: 'drafting',
  states: {
    drafting: { invoke: { src: 'ask', input: { text: 'draft' }, onDone: noting('testing') } },
    testing: {
      invoke: { src: 'command', input: { check: 'test' }, onDone: noting('doubling', () => 'tested') },
    },
    doubling: { invoke: { src: 'double', input: 21, onDone: noting('squaring') } },
    squaring: { invoke: { src: 'square', input: 3, onDone: noting('reviewing') } },
    reviewing: {
      invoke: {
        src: 'askEach',
        input: { items: [{ text: 'a' }, { text: 'b' }, { text: 'c' }] },
        onDone: noting('delegating'),
      },
    },
    delegating: { invoke: { src: 'program', input: { name: 'detour' }, onDone: noting('awaitingSignOff') } },
    awaitingSignOff: { invoke: { src: 'signOff', input: { text: 'Ship?' }, onDone: noting('deploying') } },
    deploying: {
      invoke: {
        src: 'command',
        input: ({ context }) => ({ argv: context.deploy }),
        onDone: noting('cooling', () => 'deployed'),
        onError: noting('cooling', ({ error }) => error.reason),
      },
    },
    cooling: { after: { 700: noting('awaitingNews', () => 'cooled') } },
    awaitingNews: { on: { published: noting('closing', ({ data }) => data) } },
    // The run is still open after its event, so a second copy of that would be journalled.
    closing: { invoke: { src: 'ask', input: { text: 'close' }, onDone: noting('done') } },
    done: { type: 'final' },
  },
  output: ({ context }) => ({ notes: context.notes }),
});
