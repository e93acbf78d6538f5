import { labelled, notingProgram, onEvent, onTimer, sequence, step } from './_parts.js';

export default notingProgram('errand', {
  working: {
    type: 'parallel',
    states: {
      data: sequence({
        fetching: step('effect', (name) => `fetch ${name}`, 'storing', 700),
        storing: step('promise', (name) => `store ${name}`, 'done'),
      }),
      people: sequence({
        awaitingSignOff: step('signOff', () => ({ text: 'Go on?' }), 'awaitingSignal'),
        awaitingSignal: { on: { signal: onEvent('done') }, after: { 800: onTimer('done') } },
      }),
    },
    onDone: 'announcing',
  },
  announcing: step('command', (name) => labelled(`once announce ${name}`), 'done', 2000),
});
