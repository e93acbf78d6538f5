import { approval, command, effect, fanOut, instruction, program } from 'stepchart';
import { assign, fromPromise, setup } from 'xstate';

const ask = instruction({ schema: { type: 'object', required: ['token'] } });

const actors = {
  ask,
  askEach: fanOut({ each: ask, concurrency: 2, onItemError: 'collect' }),
  signOff: approval(),
  command: command(),
  commandEach: fanOut({ each: command(), concurrency: 2, onItemError: 'collect' }),
  rerunnable: command({ rerun: true }),
  // The simulation scripts their outcomes, so these two functions are never called.
  effect: effect({ run: () => null }),
  promise: fromPromise(async () => null),
  program: program(),
};

const noting = (target, read) => ({
  target,
  actions: assign({ notes: ({ context, event }) => [...context.notes, read(event)] }),
});

export const onTimer = (target) => noting(target, () => 'timer');
export const onEvent = (target) => noting(target, ({ data }) => data);

/** A state that notes how its step ended and goes on to `next`. With `limitMs`, a timer races the step. */
export function step(src, inputOf, next, limitMs) {
  return {
    invoke: {
      src,
      input: ({ context }) => inputOf(context.name),
      onDone: noting(next, ({ output }) => output),
      onError: noting(next, ({ error }) => error.message),
    },
    ...(limitMs && { after: { [limitMs]: onTimer(next) } }),
  };
}

/** The input of a command. One that must never start twice has a label that begins with "once". */
export const labelled = (label) => ({ argv: ['scripted'], stdin: label });

/** States that begin with the first, and may go on to `done`. */
export const sequence = (states) => ({
  initial: Object.keys(states)[0],
  states: { ...states, done: { type: 'final' } },
});

/** A program whose summary is all that has reached it. */
export function notingProgram(id, states) {
  return setup({ actors }).createMachine({
    id,
    meta: { events: { signal: { type: 'string' } } },
    context: ({ input }) => ({ name: input.name, notes: [] }),
    ...sequence(states),
    output: ({ context }) => ({ notes: context.notes }),
  });
}
