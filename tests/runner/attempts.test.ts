import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { StoreFailure } from '../../persistence/Store.js';
import { reply } from '../../src/runs/answer.js';
import { verify } from '../../src/runs/journal/verify.js';
import { cancel, close, resume } from '../../src/runs/lifecycle.js';
import { caller } from '../support/caller.js';
import { collect, oneStep } from '../support/machines.js';
import { onPostgres } from '../support/stores.js';
import { asClaude, counted, createDesk, exits, prints, untilEnded } from './support.js';

const ask = oneStep('instruction()');
const count = { input: { text: 'Count.', schema: counted } };

it('sends a refused result back to a fresh agent, with the reason', async () => {
  const desk = createDesk(({ call }) => prints({ n: call === 1 ? 'two' : 2 }));
  const view = await desk.run(ask, count);

  expect(view.last_yield.summary).toEqual({ output: { n: 2 } });
  expect(desk.jobs[1].input).toMatchObject({
    step_no: 2,
    text: 'Count.',
    validation_error: '/n: must be integer',
    refused_result: '{"n":"two"}',
  });
  expect(await desk.entries(view.instance_id, 'refusal')).toMatchObject([
    { caller: { channel: 'runner', client: 'mine' }, usage: { agent: 'mine' } },
  ]);
  expect(await verify(desk.service, view.instance_id)).toMatchObject({ ok: true });
});

it.each([
  ['is refused', prints('No idea.'), /must be object/],
  ['crashes', exits(1, 'Segmentation fault'), /exited with code 1.*Segmentation fault/],
  ['prints nothing', prints(' \n'), /without printing/],
  ['sends too much', prints({ n: 1, bulk: 'x'.repeat(9 * 2 ** 20) }), /limit is 8 MiB/],
])('stops when an agent %s three times, and goes on when resumed', async (_, outcome, message) => {
  const desk = createDesk(({ call }) => (call <= 3 ? outcome : prints({ n: 1 })));
  const view = await desk.run(ask, count);

  expect(view).toMatchObject({ state: 'awaiting_result', unattended: { stopped: { reason: 'attempts' } } });
  expect(view.unattended.stopped.message).toMatch(message);
  expect(desk.jobs).toHaveLength(3);
  expect((await desk.resume(view.instance_id)).state).toBe('completed');
});

it("lets a step's own maxAttempts lead to its onError", async () => {
  const desk = createDesk(() => prints({}));
  const view = await desk.run(oneStep('instruction({ maxAttempts: 5 })'), count);

  expect(view.last_yield.summary.error.reason).toBe('attempts');
  expect(desk.jobs).toHaveLength(5);
});

it("gives an agent's word that a step cannot be done to the program", async () => {
  const desk = createDesk(() => prints('Sorry.\n{"stepchart_error": "There is no such branch"}'));

  expect((await desk.run(ask, count)).last_yield.summary).toEqual({
    error: { reason: 'agent', message: 'There is no such branch' },
  });
});

// The desk's clock runs on while a store answers over the network.
it.skipIf(onPostgres)(
  'backs off from a rate limit for ever longer, without using up attempts, and at last stops',
  async () => {
    const desk = createDesk(() => exits(75));
    const view = await desk.run(ask, count);
    const waits = desk.jobs.slice(1).map(({ at }, index) => (at - desk.jobs[index].at) / 1000);

    expect(waits).toEqual([2, 4, 8, 16, 32, 64, 128, 256, 300]);
    expect(view.unattended.stopped.reason).toBe('attempts');
    expect((await desk.entries(view.instance_id, 'attempt'))[0]).toMatchObject({
      step_no: 1,
      event: { reason: 'rateLimit' },
    });
  },
);

it('stops at once for a client that is logged out, and goes on with another', async () => {
  const loggedOut = prints({ is_error: true, result: 'Not logged in · Please run /login' });
  const desk = createDesk(({ argv }) => (argv[0] === 'claude' ? loggedOut : prints({ n: 1 })));
  const view = await desk.run(ask, count, { agent: 'claude' });

  expect(view.unattended.stopped).toEqual({
    reason: 'agent',
    message: expect.stringMatching(/Run claude once to log in/),
  });
  expect((await desk.resume(view.instance_id, { agent: 'mine' })).state).toBe('completed');
  expect(desk.jobs).toHaveLength(2);
});

it('tells the retry of a crashed step that files may have changed, and leaves out the schema flag', async () => {
  const desk = createDesk(({ call }) => (call === 1 ? exits(1, 'Bad schema') : asClaude({ n: 1 })));
  await desk.run(ask, count, { agent: 'claude' });

  expect(desk.jobs.map(({ stdin }) => stdin.includes('may have changed files'))).toEqual([false, true]);
  expect(desk.jobs.map(({ argv }) => argv.includes('--json-schema'))).toEqual([true, false]);
});

it("picks a step's agent by name, and passes any other name on as a role", async () => {
  const script = ({ argv }) => (argv[0] === 'claude' ? asClaude({}) : prints({}));
  const desk = createDesk(script, { agents: { mine: ['mine'] }, agentArgs: { claude: ['--model', 'opus'] } });
  for (const agent of ['mine', 'constructor'])
    await desk.run(ask, { input: { text: 'Go.', agent } }, { agent: 'claude' });

  expect(desk.jobs.map(({ argv }) => argv.join(' '))).toEqual(['mine', 'claude -p --output-format json --model opus']);
  expect(desk.jobs[1].stdin).toContain('Play this role: constructor');
});

it('keeps to the agents that were pinned when the run began', async () => {
  const desk = createDesk(() => prints({}));
  const id = await desk.start(collect);
  desk.settings({ agents: { mine: ['swapped'] } });
  await desk.resume(id);

  expect(desk.jobs.map(({ argv }) => argv)).toEqual([['mine'], ['mine']]);
});

it('ends an agent whose step a timer withdraws', async () => {
  const desk = createDesk((job) => {
    desk.advance(60_000);
    return untilEnded(job);
  });
  const view = await desk.run(ask.replace('on: {', "after: { 60000: 'finished' }, on: {"), count);

  expect(view.state).toBe('completed');
  const [attempt] = await desk.entries(view.instance_id, 'attempt');
  expect(attempt.event.reason).toBe('withdrawn');
  expect(attempt.answered).toBeUndefined();
});

it('tells the next agent in a state that its timer cut the last one off', async () => {
  const desk = createDesk(async (job) => {
    if (job.call > 1) return prints({ n: 1 });
    desk.advance(60_000);
    return sleep(50, await untilEnded(job));
  });
  await desk.run(ask.replace('on: {', "after: { 60000: { target: 'working', reenter: true } }, on: {"), count);

  expect(desk.jobs[1]).toMatchObject({ atWork: 1, input: { step_no: 2, interrupted: true } });
});

it('journals the cost of an answer that came after another had given one', async () => {
  const desk = createDesk(async () => {
    await reply(desk.service, id, 1, { result: { n: 1 } }, caller);
    return asClaude({ n: 2 });
  });
  const id = await desk.start(ask, count);
  const view = await desk.resume(id, { agent: 'claude' });

  expect(view).toMatchObject({ last_yield: { summary: { output: { n: 1 } } }, unattended: { cost_usd: 0.1 } });
  expect(await desk.entries(id, 'attempt')).toMatchObject([
    { event: { reason: 'withdrawn' }, usage: { cost_usd: 0.1 } },
  ]);
});

it('ends the agents of a run that is closed or cancelled elsewhere', async () => {
  const desk = createDesk(async (job) => {
    await (job.call === 1 ? close(desk.service, id, false, caller) : cancel(desk.service, id, 'Enough.', caller));
    return untilEnded(job);
  });
  const id = await desk.start(ask, count);

  expect((await desk.resume(id)).closed).toBe(true);
  await resume(desk.service, id, caller);
  expect((await desk.resume(id)).state).toBe('aborted');
  expect(desk.jobs[1].input).toMatchObject({ interrupted: true, text: expect.stringMatching(/^Count\..*cut off/s) });
});

it('keeps an answer until a full disk takes it', async () => {
  let failures = 3;
  const desk = createDesk(() => prints({ n: 1 }));
  const own = desk.newService();
  const commit = own.store.commit.bind(own.store);
  own.store.commit = async (change) => {
    if (change.entry.type === 'result' && failures-- > 0) throw new StoreFailure('The disk is full.');
    return commit(change);
  };

  expect((await desk.resume(await desk.start(ask, count), {}, { own })).state).toBe('completed');
  expect(desk.jobs).toHaveLength(1);
  expect(desk.logs).toEqual([expect.stringContaining('The disk is full.')]);
});
