import { join } from 'node:path';
import { expect, it } from 'vitest';
import { explore, start } from '../../src/testing/index.js';
import { createWorld } from '../support/world.js';

function chartFile(chart) {
  const world = createWorld();
  const file = join(world.folder, 'chart.json');
  world.write(file, JSON.stringify(chart));
  return file;
}

it("starts a data chart from its path, and explores it with its guards' literals", async () => {
  const schema = { type: 'object', properties: { count: { type: 'integer' } }, required: ['count'] };
  const onDone = { guard: 'event.output.count != 77', target: 'done' };
  const file = chartFile({
    initial: 'counting',
    states: {
      counting: { invoke: { src: 'instruction', input: { text: 'Count.', schema }, onDone } },
      done: { type: 'final' },
    },
  });

  expect((await (await start(file)).answer({ count: 1 })).state).toBe('completed');
  expect((await explore(file)).faults).toMatchObject([
    { kind: 'stall', sequence: ['start with {}', 'answer "counting" with {"count":77}'] },
  ]);
});

it.each(['guard', 'cond'])('leaves a loop by the word that its %s waits for', async (key) => {
  const schema = { type: 'object', properties: { word: { type: 'string' } }, required: ['word'] };
  const onDone = [
    { [key]: "event.output.word == 'LGTM'", target: 'done' },
    { target: 'asking', reenter: true },
  ];
  const file = chartFile({
    initial: 'asking',
    states: {
      asking: { invoke: { src: 'instruction', input: { text: 'Say.', schema }, onDone } },
      done: { type: 'final' },
    },
  });

  expect(await explore(file, { runs: 20 })).toMatchObject({ faults: [], unreachedStates: [], unexplored: [] });
});

it('finds no fault in a drawing that comes to rest', async () => {
  const file = chartFile({ initial: 'open', states: { open: { on: { shut: 'closed', stay: 'open' } }, closed: {} } });

  expect(await explore(file, { runs: 20 })).toEqual({
    faults: [],
    unreachedStates: [],
    unreachedTransitions: [],
    unexplored: [],
  });
});
