import { labelled, notingProgram, onTimer, sequence, step } from './_parts.js';

export default notingProgram('release', {
  preparing: {
    type: 'parallel',
    states: {
      notes: sequence({
        drafting: step('ask', () => ({ text: 'Draft.' }), 'polishing', 600),
        polishing: step('ask', () => ({ text: 'Polish.' }), 'done'),
      }),
      build: sequence({
        testing: step('command', (name) => ({ check: 'test', stdin: `test ${name}` }), 'packing'),
        packing: step('rerunnable', (name) => labelled(`pack ${name}`), 'done', 1000),
      }),
      reminders: sequence({
        first: { after: { 400: onTimer('second') } },
        second: { after: { 0: onTimer('third') } },
        third: { after: { 900: onTimer('done') } },
      }),
    },
    onDone: 'awaitingSignOff',
  },
  awaitingSignOff: step('signOff', () => ({ text: 'Ship?' }), 'deploying', 1000),
  deploying: step('command', (name) => labelled(`once deploy ${name}`), 'done'),
});
