import { expect, it, vi } from 'vitest';
import { formatStats } from '../../src/cli/format/formatStats.js';
import { parseSince, parseUntil } from '../../src/cli/parseTime.js';
import { reply } from '../../src/runs/answer.js';
import { update } from '../../src/runs/update.js';
import { revealing } from '../../src/telemetry/masking/Masker.js';
import { stats } from '../../src/telemetry/stats/stats.js';
import { createHarness, minutes } from '../support/harness.js';
import { oneStep, thenDo } from '../support/machines.js';
import { fanned, release } from './programs.js';

function setUp() {
  const harness = createHarness();
  harness.program('release', release);
  return { ...harness, stats: (filter, masker) => harness.withService((service) => stats(service, filter, masker)) };
}

it('counts runs and steps, with their outcomes and durations', async () => {
  const harness = setUp();
  for (const time of [1, 2, 4, 20]) {
    const run = await harness.start('release');
    harness.advance(minutes(time));
    await run.answer();
    if (time < 4) await run.approve();
    if (time === 4) await run.reject({ note: 'Not today.' });
  }

  const { programs, states, slowest, most_failing } = await harness.stats();
  expect(programs).toMatchObject([
    { program: 'release', count: 4, outcomes: { completed: 2, aborted: 1, open: 1 }, median_ms: minutes(2) },
  ]);
  expect(states).toMatchObject([
    { state: 'building', count: 4, median_ms: minutes(3), p95_ms: minutes(20), refusal_rate: 0 },
    { state: 'approving', outcomes: { done: 2, rejected: 1, open: 1 }, refusal_rate: null, failure_rate: 1 / 3 },
  ]);
  expect(slowest[0].state).toBe('building');
  expect(most_failing).toMatchObject([{ state: 'approving', last_failure: { message: 'Rejected: Not today.' } }]);
});

it('takes a reissued instruction for one step, until its attempts run out', async () => {
  const harness = setUp();
  const run = await harness.start('release');
  for (const result of [1, 2, 3, 4, {}]) {
    harness.advance(1000);
    await run.answer(result);
  }

  const { total, states } = await harness.stats();
  expect(total).toMatchObject({ results: 5, refusals: 4, refusal_rate: 0.8 });
  expect(states[0]).toMatchObject({ count: 2, outcomes: { failed: 1, done: 1 }, refusal_rate: 0.8, p95_ms: 3000 });
});

it("counts a fan-out's items as one state, and a fork's steps from where it began", async () => {
  const harness = setUp();
  const run = await harness.start(fanned);
  await run.answer();
  await run.cancel();
  harness.advance(minutes(60));
  await (await run.fork(1)).answer();

  expect((await harness.stats()).states).toMatchObject([
    { state: 'reviewing/item/reading', count: 6, outcomes: { done: 2, withdrawn: 2, open: 2 }, p95_ms: 0 },
  ]);
});

it('follows a failed run that is mended', async () => {
  const harness = setUp();
  const run = await harness.start(thenDo('() => { throw new Error("A bug."); }'));
  await run.answer();
  expect((await harness.stats()).total.outcomes.failed).toBe(1);
  run.edit(thenDo('() => {}'));
  await run.migrate();

  const { total, states } = await harness.stats();
  expect(total).toMatchObject({ outcomes: { failed: 0, open: 1 }, median_ms: null });
  expect(states).toMatchObject([{ outcomes: { failed: 1, open: 0 } }, { state: 'second', outcomes: { open: 1 } }]);
});

it('picks runs by project, program, outcome, caller and date', async () => {
  const harness = setUp();
  await (await harness.start('release')).cancel();
  harness.advance(minutes(24 * 60));
  const { id } = await harness.start(fanned);
  await harness.withService((service) => reply(service, id, 1, { result: {} }, { channel: 'mcp', client: 'Editor' }));
  const picked = async (filter) => (await harness.stats(filter)).programs.map(({ program }) => program).join();

  expect(await picked({ program: 'release' })).toBe('release');
  expect(await picked({ outcome: 'aborted' })).toBe('release');
  expect(await picked({ caller: 'editor' })).toBe('fanned');
  expect(await picked({ caller: 'tester' })).toBe('fanned,release');
  expect(await picked({ since: parseSince('2030-01-02') })).toBe('fanned');
  expect(await picked({ until: parseUntil('2030-01-01') })).toBe('release');
  harness.settings({ project: 'another' });
  expect(await picked({})).toBe('');
  expect(await picked({ allProjects: true })).toBe('fanned,release');
});

it.each(['2030-02-30', '2030-13-01', '2030', 'yesterday', '2030-01-01T25:00'])('refuses %s as a time', (text) => {
  expect(() => parseSince(text)).toThrow('It must be a date');
});

it('sums tokens and cost, and marks what is estimated or unknown', async () => {
  const harness = setUp();
  const { id } = await harness.start('release');
  expect(formatStats(await harness.stats())).not.toContain('COST');
  for (const figures of [
    { input_tokens: 1000, output_tokens: 200, cost_usd: 0.1 },
    { input_tokens: 30, output_tokens: 4, cost_usd: 0.2, cost_estimated: true },
    {},
  ]) {
    const change = {
      event: { type: 'attempt', step: 1 },
      caller: { channel: 'cli' },
      usage: { agent: 'a', ...figures },
    };
    await harness.withService((service) => update(service, id, ({ snapshot }) => ({ ...change, snapshot })));
  }

  const figures = await harness.stats();
  expect(figures.programs[0].usage).toMatchObject({ attempts: 3, input_tokens: 1030, cost_usd: 0.3, cost_unknown: 1 });
  expect(figures.states).toMatchObject([{ outcomes: { open: 1 }, count: 1, usage: figures.total.usage }]);
  expect(formatStats(figures)).toContain('1,234+  ~$0.30+');
});

it("masks a failure's message unless told not to", async () => {
  const harness = setUp();
  await (await harness.start('release', { api_key: 'swordfish' })).giveUp('swordfish was refused');
  const message = async (masker) => (await harness.stats({}, masker)).most_failing[0].last_failure.message;

  expect(await message()).toBe('[masked] was refused');
  expect(await message(revealing)).toBe('swordfish was refused');
});

it('reads only what is new when it is asked again, even twice at once', async () => {
  const harness = setUp();
  const [run] = [await harness.start('release'), await harness.start('release')];
  const seen = await harness.withService(async (service) => {
    await stats(service);
    await run.answer();
    const reads = vi.spyOn(service.store, 'readEntries');
    const both = await Promise.all([stats(service), stats(service)]);
    return { both, reads: new Set(reads.mock.calls.map(String)) };
  });

  expect(seen).toEqual({ both: Array(2).fill(await harness.stats()), reads: new Set([`${run.id},1,2`]) });
});

it('does not count an optional check that is not set as a failure', async () => {
  const harness = setUp();
  await harness.start(oneStep('command({ optional: true })'), { input: { check: 'lint' } });

  expect(await harness.stats()).toMatchObject({ states: [{ outcomes: { skipped: 1, failed: 0 } }], most_failing: [] });
});
