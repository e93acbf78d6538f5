import { expect, it } from 'vitest';
import { collect, oneStep } from '../support/machines.js';
import { createShop, serveHere } from './support.js';

const careless = {
  description: 'Logs in with password=leak-in-description.',
  meta: {
    params: { type: 'object', properties: { api_key: { type: 'string', default: 'leak-in-default' } } },
    events: { renew: { type: 'object', properties: { token: { type: 'string', default: 'leak-in-event' } } } },
  },
  initial: 'token',
  on: { renew: '.token' },
  states: {
    token: { on: { go: { guard: 'password=leak-in-guard works', target: 'calling' } } },
    calling: { invoke: { src: 'command', input: { argv: ['true'], env: { API_KEY: 'leak-in-env' } }, onDone: 'done' } },
    done: { type: 'final' },
  },
};

it('masks the secrets that stand in a program, in its own views, those of its runs, and what Stately is sent', async () => {
  const shop = createShop();
  shop.program('careless.json', JSON.stringify(careless));
  const { id } = await shop.start('careless', { api_key: 'another-one' });
  const [masking, revealing] = [
    await serveHere(shop, { stately: true }),
    await serveHere(shop, { stately: true, reveal: true }),
  ];

  for (const path of ['programs', 'programs/careless', `runs/${id}`, `runs/${id}/stately`]) {
    expect(JSON.stringify(await revealing.get(path))).toContain('leak-in');
    expect(JSON.stringify(await masking.get(path))).not.toContain('leak-in');
  }
  const { definition } = (await masking.get(`runs/${id}/stately`)).messages[0];
  expect(JSON.parse(definition).states.token.on.go.target).toBe('calling');
});

it('masks an entry anew when a later one shows that it held a secret', async () => {
  const shop = createShop();
  const run = await shop.start(collect, { steps: 9 });
  await run.answer('I tried open-sesame');
  const { get } = await serveHere(shop);
  const second = async () => (await get(`runs/${run.id}`)).entries.at(-2).summary;

  expect(await second()).toBe('I tried open-sesame');
  await run.answer({ password: 'open-sesame' });
  expect(await second()).toBe('I tried [masked]');
});

it('follows the settings at once, and says why all is masked while they are broken', async () => {
  const shop = createShop();
  await shop.start('hello', { names: ['acme_123'] });
  const { get } = await serveHere(shop);
  const look = async () => ({ ...(await get('pulse')), ...(await get('overview')), line: (await get('runs')).runs[0] });

  const clean = await look();
  expect(clean.line.subject).toBe('acme_123');
  shop.write('.claude/sequencer/config.json', '{');
  const broken = await look();
  expect(broken).toMatchObject({ problem: expect.stringContaining('config.json:1'), line: { doing: '[masked]' } });
  shop.settings({ secretPatterns: ['_\\d+'] });
  const mended = await look();
  expect([mended.problem, mended.line.subject]).toEqual([undefined, 'acme[masked]']);
  expect(new Set([clean.runs, broken.runs, mended.runs]).size).toBe(3);
});

it('masks the text of an approval once it has been answered', async () => {
  const shop = createShop();
  const run = await shop.start(oneStep('approval()'), { input: { text: 'Log in with password=open-sesame' } });
  await run.approve();
  const moment = await (await serveHere(shop)).get(`runs/${run.id}/moment?at=2`);

  expect(moment.asked).toBe('Log in with password=[masked]');
});

it("masks what a program wrote on its board, and neither a card's status nor its time", async () => {
  const shop = createShop({ secretPatterns: ['\\d{4}', 'active'] });
  const board = { cards: [{ id: 'pin', title: 'Set 1234', status: 'active', states: ['asking'] }] };
  const asking = { invoke: { src: 'instruction', input: { text: 'Go.' }, onDone: 'done' } };
  const chart = { context: { board }, initial: 'asking', states: { asking, done: { type: 'final' } } };
  shop.program('pin.json', JSON.stringify(chart));
  const run = await shop.start('pin');
  shop.advance(5000);
  await run.answer();

  expect((await (await serveHere(shop)).get(`runs/${run.id}/board`)).lanes).toMatchObject([
    { effort: { ms: 5000 }, cards: [{ title: 'Set [masked]', status: 'active', effort: { ms: 5000 } }] },
  ]);
});
