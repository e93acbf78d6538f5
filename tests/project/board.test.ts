import { expect, it } from 'vitest';
import { Efforts } from '../../src/inspector/board/Efforts.js';
import { inBrowser, serveHere } from '../inspector/support.js';
import { createHarness, minutes } from '../support/harness.js';

const markup = '<img src=x onerror=alert(1)>';
const secret = `ghp_${'a1B2'.repeat(9)}`;
const ask = { src: 'instruction', input: { text: 'Go on.' } };

/** A data chart, whose agent's result is its next board. */
async function startChart() {
  const harness = createHarness();
  const cards = [
    { id: 'dough', lane: 'kitchen', status: 'active', states: ['kneading'], title: markup, note: `Use ${secret}` },
    { id: 'loaf', needs: ['dough'], gates: { token: 'failed' }, score: 40, target: 70 },
  ];
  const keep = { type: 'assign', params: { board: '{{ event.output }}' } };
  const states = {
    kneading: { invoke: { ...ask, onDone: 'baking' } },
    baking: { invoke: { ...ask, onDone: { target: 'baked', actions: keep } } },
    baked: { type: 'final' },
  };
  harness.program('bake.json', JSON.stringify({ context: { board: { cards } }, initial: 'kneading', states }));
  const run = await harness.start('bake');
  harness.advance(minutes(2));
  await run.answer();
  return { run, ...(await serveHere(harness)) };
}

it("serves a data chart's board, masked, with the time of its states, as it was at any entry", async () => {
  const { run, get } = await startChart();
  await run.answer({ cards: [{ id: 'loaf', status: 'burnt' }] });
  const [first, second, last] = await Promise.all([1, 2, 3].map((at) => get(`runs/${run.id}/board?at=${at}`)));

  expect(first.lanes[0].effort).toBeUndefined();
  expect(second.lanes).toMatchObject([
    { id: 'kitchen', effort: { ms: minutes(2) }, cards: [{ id: 'dough', effort: { ms: minutes(2) } }] },
    { id: '', cards: [{ status: 'waiting', gates: [{ label: 'token', isPassed: false }] }] },
  ]);
  expect(JSON.stringify(second)).not.toContain(secret);
  expect(last.problem).toContain('/cards/0/status: must be one of');
});

it('leaves alone a `board` that has no cards', async () => {
  const { run, get } = await startChart();
  await run.answer({ squares: ['rook'] });

  expect(await get(`runs/${run.id}/board`)).toEqual({});
});

it('adds up the spend within an actor, and not that of one whose id only begins the same', () => {
  const efforts = new Efforts();
  const steps = ['job-1/working', 'job-1/reviewing', 'job-1.2/working'].map((state, step) => ({ state, step }));
  const entry = { type: 'result', event: { type: 'result' }, at: '2030-01-01T00:00:00Z' };
  efforts.add({ ...entry, seq: 1, opened: steps });
  for (const answered of steps) efforts.add({ ...entry, seq: 2 + answered.step, answered, usage: { cost_usd: 0.25 } });

  expect([2, 4].map((seq) => efforts.of(['job-1', 'job-1/working'], seq).usage.cost_usd)).toEqual([0.25, 0.5]);
});

inBrowser('the board', (open) => {
  it('shows text as text, follows a dependency and the run, and leads to the chart', async () => {
    const { run, url } = await startChart();
    const page = await open(`${url}#/runs/${run.id}`);
    const board = page.locator('.board');
    await board.getByText(markup).waitFor();
    await board.getByText('score 40, target 70').waitFor();
    await board.locator('.links').getByRole('link', { name: 'dough' }).click();
    await board.getByText('needed by').waitFor();

    await run.answer({ cards: [{ id: 'loaf', status: 'done' }] });
    await board.getByRole('link', { name: '1 done' }).waitFor();
    await page.keyboard.press('[');
    await page.keyboard.press('[');
    await board.getByRole('link', { name: '1 active' }).waitFor();
    await page.getByRole('link', { name: 'Chart', exact: true }).click();
    await page.locator('[data-state="kneading"]').first().waitFor();
    expect(page.complaints).toEqual([]);
  });
});
