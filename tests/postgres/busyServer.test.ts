import { expect, it } from 'vitest';
import { freshDatabase } from '../support/postgres.js';
import { createWorld } from '../support/world.js';

const obliging = `import { instruction } from 'stepchart';
import { setup } from 'xstate';
export default setup({ actors: { ask: instruction() } }).createMachine({
  initial: 'asking',
  states: {
    asking: {
      invoke: {
        src: 'ask',
        input: { text: 'What now?' },
        onDone: {
          target: 'asking',
          reenter: true,
          actions: ({ event: { output } }) => {
            if (output === 'loop') for (;;);
            if (output === 'exit') process.exit(1);
            if (output === 'throw') throw new RangeError('Asked to.');
          },
        },
      },
    },
  },
});`;

it('fails only the runs at fault when the results of many come at once', async () => {
  const world = createWorld({ databaseUrl: await freshDatabase() });
  world.program('obliging', obliging);
  const server = await world.server();
  const faults = { 3: 'loop', 5: 'exit', 18: 'throw', 19: 'loop' };
  const views = [];
  while (views.length < 24) views.push(await server.start('obliging'));

  const after = await Promise.all(views.map((view, index) => server.next(view, faults[index] ?? 'go on')));

  const failures = { loop: 'Timeout', exit: 'Error', throw: 'RangeError' };
  expect(after.map(({ last_yield }) => last_yield.type ?? last_yield.step_no)).toEqual(
    views.map((_, index) => failures[faults[index]] ?? 2),
  );
  expect((await world.json(['verify', views[4].instance_id])).ok).toBe(true);
});
