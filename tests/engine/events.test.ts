import { expect, it } from 'vitest';
import { createHarness } from '../support/harness.js';

const listening = ({ createMachine, assign }) =>
  createMachine({
    meta: {
      events: {
        deployed: { type: 'object', properties: { version: { type: 'string' } }, required: ['version'] },
        later: { type: 'object' },
        'xstate.stop': {},
      },
    },
    initial: 'waiting',
    states: {
      waiting: {
        on: { deployed: { target: 'done', actions: assign({ data: ({ event }) => event.data }) }, secret: 'done' },
        after: { 999999: 'done' },
      },
      done: { type: 'final' },
    },
    output: ({ context }) => context.data,
  });

it('lists the events that are awaited, and delivers one with its data', async () => {
  const run = await createHarness().start(listening);

  expect(run.first.waiting_for.filter(({ type }) => type === 'event')).toMatchObject([{ event: 'deployed' }]);
  expect((await run.send('deployed', '{"version": "1"}')).last_yield.summary).toEqual({ version: '1' });
});

it.each([
  ['deployed', { version: 1 }, /\/version: must be string/],
  ['deployed', undefined, /\/version: is required/],
  ['secret', {}, /It takes "deployed", "later"\./],
  ['constructor', {}, /takes no event/],
  ['xstate.stop', {}, /takes no event/],
  ['xstate.after.999999.(machine).waiting', {}, /takes no event/],
])('refuses %s with %j, and changes nothing', async (event, data, message) => {
  const run = await createHarness().start(listening);

  expect(await run.send(event, data)).toMatchObject({
    error: 'InvalidArgument',
    message: expect.stringMatching(message),
  });
  expect(await run.entries()).toHaveLength(1);
});

it('says so when no transition took a declared event', async () => {
  const run = await createHarness().start(listening);

  expect(await run.send('later')).toMatchObject({
    state: 'waiting',
    notice: expect.stringContaining('No transition took'),
  });
});
