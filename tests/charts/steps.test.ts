import { expect, it } from 'vitest';
import { startChart } from './support.js';

const triage = `
id: triage
meta: { params: { type: object, properties: { report: { type: string } }, required: [report] } }
initial: reading
states:
  reading:
    invoke:
      src: instruction
      input:
        text: "Is this report a bug? {{ params.report }}"
        schema: { type: object, properties: { bug: { type: boolean } }, required: [bug] }
      onDone: [{ guard: event.output.bug == true, target: filed }, { target: dropped }]
  filed: { type: final }
  dropped: { type: final }
output: { bug: "{{ steps.reading.bug }}" }
`;

it.each([
  [true, 'filed'],
  [false, 'dropped'],
])('runs a chart whose guard reads the result %s', async (bug, state) => {
  const run = await startChart(triage, { report: 'It crashes.' });

  expect(run.first.last_yield.text).toBe('Is this report a bug? It crashes.');
  expect((await run.answer({})).last_yield.validation_error).toContain('/bug');
  expect((await run.answer({ bug })).last_yield.summary).toEqual({ bug });
  expect((await run.snapshot()).state.root.states).toContain(state);
});
