import { existsSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { approval, command, effect, fanOut, instruction, program, stepError } from 'stepchart';
import { assign, fromPromise, setup } from 'xstate';

// Commands and effects wait for a file named `go`, which only the test writes.
const argv = ['sh', '-c', 'until [ -e go ]; do sleep 0.1; done; echo went'];

async function go(word: string): Promise<string> {
  while (!existsSync('go')) await sleep(100);
  return word;
}

const count = instruction({ schema: { type: 'integer' } });
const keep = assign({ got: ({ context, event }) => [...context.got, event.output ?? event.data ?? 'nothing'] });
const end = { target: '#done', actions: keep };
const region = (text: string) => ({
  initial: 'counting',
  states: {
    counting: { invoke: { src: 'count', input: { text }, onDone: { target: 'counted', actions: keep } } },
    counted: { type: 'final' },
  },
});

const errands = {
  instruction: { invoke: { src: 'count', input: { text: 'Count the shelves.' }, onDone: end } },
  command: { invoke: { src: 'repeatable', input: { argv }, onDone: end } },
  onceOnly: {
    invoke: {
      src: 'onceOnly',
      input: { argv },
      onError: { target: '#done', actions: assign({ got: ({ event }) => [stepError(event.error).reason] }) },
    },
  },
  effect: { invoke: { src: 'effect', input: 'effect', onDone: end } },
  promise: { invoke: { src: 'promise', input: 'promise', onDone: end } },
  approval: { invoke: { src: 'approve', input: { text: 'Open the shop?', choices: ['now', 'later'] }, onDone: end } },
  fanOut: {
    invoke: { src: 'countEach', input: { items: [1, 2, 3, 4].map((aisle) => ({ text: `${aisle}` })) }, onDone: end },
  },
  program: { invoke: { src: 'program', input: { name: 'hello', params: { names: ['Ada', 'Bo'] } }, onDone: end } },
  timer: { after: { 86400000: end } },
  event: { on: { delivered: end } },
  regions: { type: 'parallel', states: { front: region('Front.'), back: region('Back.') }, onDone: '#done' },
};

/** The first result names the kind of step at which the run is to stand. */
export default setup({
  actors: {
    choose: instruction({ schema: { type: 'string' } }),
    count,
    repeatable: command({ rerun: true }),
    onceOnly: command(),
    effect: effect({ run: go }),
    promise: fromPromise(({ input }) => go(input)),
    approve: approval(),
    countEach: fanOut({ each: count, concurrency: 2 }),
    program: program(),
  },
}).createMachine({
  id: 'errand',
  meta: { events: { delivered: { type: 'string' } } },
  context: { got: [] },
  initial: 'choosing',
  states: {
    choosing: {
      invoke: {
        src: 'choose',
        input: { text: 'Which errand?' },
        onDone: Object.keys(errands).map((target) => ({ guard: ({ event }) => event.output === target, target })),
      },
    },
    ...errands,
    done: { id: 'done', type: 'final', meta: { requires: ['choosing'] } },
  },
  output: ({ context }) => context.got,
});
