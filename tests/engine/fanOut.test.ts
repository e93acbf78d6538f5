import { expect, it, onTestFinished } from 'vitest';
import { createHarness } from '../support/harness.js';
import { liftTimeLimit } from '../support/liftTimeLimit.js';
import { node, oneStep } from '../support/machines.js';

const items = (count) => Array.from({ length: count }, (_, index) => ({ text: `Item ${index}` }));
const fanOutOver = (options, list) =>
  createHarness().start(oneStep(`fanOut({ ${options} })`), { input: { items: list } });

it('keeps only its window open, and gives the outputs in item order', async () => {
  const run = await fanOutOver('each: instruction(), concurrency: 2', items(4));
  expect(run.first.pending_total).toBe(2);

  expect((await run.answer('b', 2)).also_pending).toMatchObject([{ step_no: 3, text: 'Item 2' }]);
  expect(Object.keys(Object.values((await run.snapshot()).state.root.children)[0].children)).toEqual([
    'item-0',
    'item-2',
  ]);
  await run.answer('c', 3);
  await run.answer('d', 4);
  expect((await run.answer('a', 1)).last_yield.summary.output).toEqual(['a', 'b', 'c', 'd']);
});

it('shows ten more instructions beside the first, and counts them all', async () => {
  const { first } = await fanOutOver('each: instruction(), concurrency: 50', items(30));

  expect(first.also_pending).toHaveLength(10);
  expect(first.pending_total).toBe(30);
});

it('ends at once with no items', async () => {
  expect((await fanOutOver('each: instruction()', [])).first.last_yield.summary).toEqual({ output: [] });
});

it('fails on the first failed item, and withdraws the others', async () => {
  const run = await fanOutOver('each: instruction()', items(3));

  expect((await run.giveUp('No.', 2)).last_yield.summary.error).toEqual({
    message: 'Item 1 failed: No.',
    reason: 'agent',
    item: 1,
  });
  expect((await run.entries('error'))[0].withdrawn.map(({ step }) => step)).toEqual([1, 3]);
});

it('collects failed items when asked to', async () => {
  const run = await fanOutOver("each: instruction(), onItemError: 'collect'", items(2));
  await run.giveUp('No.', 1);

  expect((await run.answer('b')).last_yield.summary.output).toEqual([
    { failed: true, error: { message: 'No.', reason: 'agent', item: 0 } },
    'b',
  ]);
});

it('runs machines, even thousands that end at once', async () => {
  onTestFinished(liftTimeLimit());
  const each =
    "each: setup({}).createMachine({ context: ({ input }) => ({ input }), initial: 'a', states: { a: { type: 'final' } }, output: ({ context }) => context.input * 2 })";
  const numbers = Array.from({ length: 1200 }, (_, index) => index);

  expect((await fanOutOver(each, numbers)).first.last_yield.summary.output).toEqual(numbers.map((n) => n * 2));
});

it('runs commands, and nests', async () => {
  const print = (text) => ({ argv: node('process.stdout.write(process.argv[1])', text) });
  const run = await fanOutOver('each: fanOut({ each: command() }), concurrency: 1', [
    { items: [print('a'), print('b')] },
    { items: [print('c')] },
  ]);

  expect(run.first.last_yield.summary.output).toMatchObject([[{ stdout: 'a' }, { stdout: 'b' }], [{ stdout: 'c' }]]);
});
