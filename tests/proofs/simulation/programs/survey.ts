import { labelled, notingProgram, sequence, step } from './_parts.js';

const items = (inputOf) => ({ items: [1, 2, 3].map(inputOf) });

export default notingProgram('survey', {
  surveying: {
    type: 'parallel',
    states: {
      questions: sequence({ asking: step('askEach', () => items((item) => ({ text: `Answer ${item}.` })), 'done') }),
      mail: sequence({
        mailing: step('commandEach', (name) => items((item) => labelled(`once mail ${item} ${name}`)), 'done'),
      }),
    },
    onDone: 'delegating',
  },
  delegating: step('program', (name) => ({ name: 'errand', params: { name: `${name}/errand` } }), 'done'),
});
