import { assign, setup } from 'xstate';
import { approval, command, instruction } from '../../src/index.js';

export const objectOf = (properties) => ({ type: 'object', properties, required: Object.keys(properties) });
export const final = { type: 'final' };

/** A machine that starts in the first of its states. */
export function machineOf(states, { actors, ...config } = {}) {
  return setup({ actors: { ask: instruction(), run: command(), signOff: approval(), ...actors } }).createMachine({
    initial: Object.keys(states)[0],
    states,
    ...config,
  });
}

export const asking = (schema, onDone, rest = {}) => ({
  invoke: { src: 'ask', input: { text: 'Answer.', schema }, onDone, ...rest },
});

/** Invokes one step, and ends with its output or its error as the summary. */
export function oneStep(src, input, config = {}) {
  const ending = { target: 'done', actions: assign(({ event: { output, error } }) => ({ output, error })) };
  return machineOf(
    {
      working: { invoke: { src, input, onDone: ending, onError: ending }, after: { 1000: 'late' } },
      done: final,
      late: final,
    },
    { output: ({ context }) => context, ...config },
  );
}
