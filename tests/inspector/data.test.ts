import { expect, it } from 'vitest';
import { start } from '../../src/runs/start.js';
import { minutes } from '../support/harness.js';
import { collect, oneStep } from '../support/machines.js';
import { createShop, serveHere, shipToApproval } from './support.js';

it('lists those that wait for a person first, and every run once over the pages', async () => {
  const shop = createShop();
  shop.program('asking', oneStep('approval()'));
  const ids = { asking: [], hello: [] };
  await shop.withService(async (service) => {
    for (let count = 0; count < 110; count++) {
      const name = count < 100 && count % 2 === 0 ? 'asking' : 'hello';
      const params = name === 'asking' ? { input: { text: 'May I?' } } : {};
      ids[name].unshift((await start(service, await service.catalog.find(name), params, { channel: 'cli' })).id);
    }
  });
  const { get } = await serveHere(shop);
  const listed = async (query, from = '') => {
    const { runs, next } = await get(`runs?${query}&from=${from}`);
    return [...runs.map(({ id }) => id), ...(next ? await listed(query, next) : [])];
  };

  expect(await listed('')).toEqual([...ids.asking, ...ids.hello]);
  expect(await listed('state=person')).toEqual(ids.asking);
  expect(await listed('state=awaiting_result')).toEqual(ids.hello);
  expect(await listed(`project=${encodeURIComponent(shop.folder)}&program=hello`)).toEqual(ids.hello);
  expect(await listed('project=elsewhere')).toEqual([]);
});

it('keeps the list when one run is damaged, and files a closed run apart', async () => {
  const shop = createShop();
  const [damaged, closed] = [
    await shop.start('hello'),
    await shop.start(oneStep('approval()'), { input: { text: 'Go?' } }),
  ];
  await closed.close();
  shop.sql("UPDATE journal SET patch = 'x' WHERE run_id = ?", damaged.id);
  const { get } = await serveHere(shop);

  expect((await get('runs')).runs).toMatchObject([
    { id: damaged.id, doing: expect.stringContaining('stepchart verify') },
  ]);
  expect((await get('runs?state=closed')).runs).toMatchObject([{ id: closed.id, awaitsPerson: false }]);
  expect(await get(`runs/${damaged.id}/chain`)).toMatchObject({ ok: false, entry: 1 });
});

it('knows how long a step took that opened before the entries shown, and counts the path up to an entry', async () => {
  const shop = createShop();
  const run = await shop.start(collect, { steps: 99 });
  for (let step = 1; step <= 60; step++) {
    shop.advance(minutes(1));
    await run.answer(step, step);
  }
  const { get } = await serveHere(shop);
  const { entries } = await get(`runs/${run.id}`);

  expect(entries.map(({ ms }) => ms)).toEqual(Array(50).fill(minutes(1)));
  expect((await get(`runs/${run.id}?at=3`)).entries.at(-1)).toMatchObject({ seq: 1, title: 'start' });
  expect((await get(`runs/${run.id}/trace?at=11`)).tallies).toMatchObject([
    { from: 'asking', count: 10, isLast: true },
  ]);
  expect((await get(`runs/${run.id}/moment?at=11`)).changes).toEqual([{ actor: '', path: 'results[9]', after: 10 }]);
});

it('masks all that it serves, unless it is told to reveal', async () => {
  const shop = createShop({ secretPatterns: ['ACME-\\d+'] });
  const run = await shipToApproval(shop, { goal: 'Use ACME-12345', api_key: 'hunter2-hunter2' });
  const paths = [
    'runs',
    'stats',
    ...['', '/report', '/context', '/stately'].map((part) => `runs/${run.id}${part}`),
    ...[1, 2].map((at) => `runs/${run.id}/moment?at=${at}`),
  ];
  const all = async (options) => {
    const { apiUrl } = await serveHere(shop, { stately: true, ...options });
    return Promise.all(paths.map(async (path) => (await fetch(apiUrl(path))).text()));
  };

  expect((await all()).filter((text) => /hunter2|ACME-1/.test(text))).toEqual([]);
  expect((await all({ reveal: true })).filter((text) => /hunter2/.test(text) && /ACME-1/.test(text))).toHaveLength(6);
});

it('draws a run from its pinned chart, and tells which item failed a fan-out', async () => {
  const shop = createShop();
  const chart = `initial: asking
states:
  asking:
    invoke: { src: fanOut, input: { items: [a, b, c], each: instruction, concurrency: 2 }, onDone: over, onError: over }
  over: { type: final }`;
  shop.program('fan.yaml', chart);
  const run = await shop.start('fan');
  shop.program('fan.yaml', chart.replaceAll('asking', 'renamed'));
  await run.giveUp('No idea.', 2);
  const { get } = await serveHere(shop);
  const statuses = async (at) =>
    (await get(`runs/${run.id}/scope?in=asking&at=${at}`)).items.rows.map(({ status }) => status);
  const { shapes } = await get(`layouts/${(await get(`runs/${run.id}/scope`)).layout}`);

  expect(shapes.filter(({ role }) => role === 'state').map(({ state }) => state.path)).toEqual(['', 'asking', 'over']);
  expect(await statuses(1)).toEqual(['open', 'open', 'waiting']);
  expect(await statuses(2)).toEqual(['stopped', 'failed', 'stopped']);
});

it('fires no timer by looking', async () => {
  const shop = createShop();
  shop.advance(-Date.parse('2020-01-01'));
  shop.program('late.yaml', 'initial: a\nstates: { a: { after: { 1000: b } }, b: { type: final } }');
  const run = await shop.start('late');

  expect(await (await serveHere(shop)).get(`runs/${run.id}`)).toMatchObject({ head: 1, status: 'waiting' });
});

it('takes no machine for a fan-out by its context, and names a spawned one by its whole id', async () => {
  const shop = createShop();
  const run = await shop.start(`
    import { createMachine, spawnChild } from 'xstate';
    export default createMachine(
      { meta: { events: { go: {} } }, context: { items: [1], outputs: [], open: 0 }, initial: 'idle',
        entry: spawnChild('mail', { id: 'ada@example.com' }), states: { idle: { on: { go: 'done' } }, done: { type: 'final' } } },
      { actors: { mail: createMachine({ context: { sent: 0 } }) } },
    );`);
  const { get } = await serveHere(shop);

  expect((await get(`runs/${run.id}`)).progress).toBeUndefined();
  expect(await get(`runs/${run.id}/context`)).toEqual([
    { actor: '', context: { items: [1], outputs: [], open: 0 } },
    { actor: 'ada@example.com', context: { sent: 0 } },
  ]);
});

it('finds the state of a finding, whether a slash leads into a child machine or is part of a name', async () => {
  const shop = createShop();
  shop.program(
    'slashes',
    `import { createMachine } from 'xstate';
    const child = createMachine({ initial: 'done', states: { done: { type: 'final' }, 'never/here': { type: 'final' } } });
    export default createMachine(
      { initial: 'in/out', states: { 'in/out': { invoke: { src: 'child', onDone: 'done' } }, done: { type: 'final' } } },
      { actors: { child } },
    );`,
  );

  expect((await (await serveHere(shop)).get('programs/slashes')).problems).toContainEqual(
    expect.objectContaining({ state: 'in/out/never/here', place: { in: ['in/out'], state: 'never/here' } }),
  );
});

it.each([
  ['has an id of its own', { id: 'worker' }, 'main'],
  ['has a parent with a dot in its id', {}, 'main.v2'],
])('finds the time of a board in a child machine that %s', async (_, invoke, id) => {
  const shop = createShop();
  const run = await shop.start(`
    import { instruction } from 'stepchart';
    import { setup } from 'xstate';
    const asking = (onDone) => ({ invoke: { src: 'ask', input: { text: 'Go.' }, onDone } });
    const child = setup({ actors: { ask: instruction() } }).createMachine({
      context: { board: { cards: [{ id: 'card', states: ['first'] }] } },
      initial: 'first', states: { first: asking('second'), second: asking('done'), done: { type: 'final' } },
    });
    export default setup({ actors: { child } }).createMachine({
      id: '${id}', initial: 'working',
      states: { working: { invoke: { src: 'child', onDone: 'done', ...${JSON.stringify(invoke)} } }, done: { type: 'final' } },
    });`);
  shop.advance(minutes(2));
  await run.answer();

  expect((await (await serveHere(shop)).get(`runs/${run.id}/board`)).lanes[0].effort).toEqual({ ms: minutes(2) });
});
