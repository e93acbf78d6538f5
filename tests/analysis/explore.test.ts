import { expect, it } from 'vitest';
import { createQuickWorld } from '../support/quickWorld.js';

it('finds with --explore a throw that reading cannot, at its line, and runs no command', async () => {
  const world = createQuickWorld();
  world.program(
    'fragile',
    `import { command, instruction } from 'stepchart';
import { createMachine } from 'xstate';
const schema = { type: 'object', properties: { files: { type: 'array', items: { type: 'string' } } }, required: ['files'] };
export default createMachine({ initial: 'touching', states: {
  touching: { invoke: { src: command(), input: { argv: ['touch', 'marker'] }, onDone: 'asking' } },
  asking: { invoke: { src: instruction({ schema }), input: { text: 'Which?' },
    onDone: { target: 'done', actions: ({ event }) => event.output.files[0].length } } },
  done: { type: 'final' },
} });`,
  );
  expect(await world.json(['check', 'fragile'])).toEqual({ problems: [] });
  const reply = await world.json(['check', 'fragile', '--explore']);

  expect(reply.exitCode).toBe(1);
  expect(reply.problems).toMatchObject([
    { code: 'Throws', state: 'asking', line: 6, message: expect.stringContaining('{"files":[]}') },
  ]);
  expect(world.read('marker')).toBeUndefined();
});

// Exploring them all takes a third of the usual limit, so a slow machine needs more.
it('finds nothing in the bundled programs', { timeout: 480_000 }, async () => {
  expect(await createQuickWorld().json(['check', '--strict', '--seed', '7'])).toEqual({ problems: [] });
});
