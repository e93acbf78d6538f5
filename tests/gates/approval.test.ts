import { userInfo } from 'node:os';
import { describe, expect, it } from 'vitest';
import { oneStep } from '../support/machines.js';
import { createQuickWorld } from '../support/quickWorld.js';
import { createWorld } from '../support/world.js';

const { username } = userInfo();

function worldWithApproval(settings, world = createQuickWorld()) {
  world.program('ship', oneStep('approval()'));
  if (settings) world.settings(settings);
  const start = async (input = {}) =>
    (await world.json(['start', 'ship', '--params', JSON.stringify({ input: { text: 'Ship?', ...input } })]))
      .instance_id;
  const lastEntry = async (id) => (await world.json(['history', id])).at(-1);
  return { world, start, lastEntry };
}

it('cannot be answered by any tool', async () => {
  const { world } = worldWithApproval({ headlessApprovals: true });
  const server = await world.server();
  const view = await server.start('ship', { input: { text: 'Ship?' } });
  expect(view).toMatchObject({
    state: 'waiting',
    step_no: 1,
    last_yield: { kind: 'waiting', text: expect.stringContaining('stepchart approve') },
  });

  expect(await server.next(view, { approved: true })).toMatchObject({
    error: 'OutOfSync',
    message: expect.stringContaining('only a person'),
  });
  expect(await server.call('next', { instance_id: view.instance_id, for_step_no: 1, error: 'no' })).toMatchObject({
    error: 'OutOfSync',
  });
  expect(
    await server.call('send', { instance_id: view.instance_id, event: 'xstate.done.actor.0.(machine).working' }),
  ).toMatchObject({ error: 'InvalidArgument' });
  expect(await server.current(view)).toEqual(view);
});

describe('on the command line', () => {
  it('needs a terminal, whatever the settings have become, and journals who answered', async () => {
    const { world, start, lastEntry } = worldWithApproval();
    const id = await start();
    world.settings({ headlessApprovals: true });

    for (const verb of ['approve', 'reject', 'migrate'])
      expect(await world.cli([verb, id], { input: 'y\n' })).toMatchObject({
        code: 1,
        stderr: expect.stringContaining('terminal'),
      });
    expect(await world.terminal(['approve', id, '--note', 'Fine.'])).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('Ship?'),
    });
    expect(await lastEntry(id)).toMatchObject({
      type: 'approval',
      caller: { channel: 'cli', user: username },
      outcome: { summary: { output: { note: 'Fine.', by: username, choice: null } } },
    });
  });

  it('needs none in a run that began with headlessApprovals, and says so', async () => {
    const { world, start, lastEntry } = worldWithApproval({ headlessApprovals: true });
    const id = await start();

    expect((await world.cli(['show', id])).stdout).toContain('headlessApprovals');
    expect((await world.json(['reject', id, '--note', 'No.'])).last_yield.summary.error).toMatchObject({
      reason: 'rejected',
      note: 'No.',
      by: username,
    });
    expect((await lastEntry(id)).caller.headless).toBe(true);
  });

  it('wants one of the choices', async () => {
    const { world, start } = worldWithApproval({ headlessApprovals: true });
    const id = await start({ choices: ['retry', 'skip'] });

    for (const choice of [[], ['--choice', 'other']])
      expect(await world.json(['approve', id, ...choice])).toMatchObject({
        error: 'InvalidArgument',
        message: expect.stringContaining('"retry", "skip"'),
      });
    expect((await world.json(['approve', id, '--choice', 'skip'])).last_yield.summary.output.choice).toBe('skip');
  });

  it('takes one of two answers that come at once', async () => {
    const { world } = worldWithApproval({ headlessApprovals: true }, createWorld());
    world.program('both', oneStep('fanOut({ each: approval() })'));
    const { instance_id: id } = await world.json([
      'start',
      'both',
      '--params',
      '{"input": {"items": [{"text": "A"}, {"text": "B"}]}}',
    ]);
    expect(await world.json(['approve', id])).toMatchObject({
      error: 'InvalidArgument',
      message: expect.stringContaining('--step'),
    });
    const replies = await Promise.all([1, 2].map(() => world.json(['approve', id, '--step', '2'])));

    expect(replies.map(({ error }) => error).sort()).toEqual(['OutOfSync', undefined]);
  });
});

describe('through elicitation', () => {
  async function askWith(onForm, input = {}) {
    const { world, lastEntry } = worldWithApproval();
    const server = await world.server({ onForm });
    return { server, lastEntry, view: await server.start('ship', { input: { text: 'Ship?', ...input } }) };
  }
  const accept = (content) => () => ({ action: 'accept', content });

  it('approves within the call, and journals the channel', async () => {
    const { view, lastEntry } = await askWith(accept({ decision: 'approve', note: 'Go.' }));

    expect(view.last_yield.summary.output).toEqual({ note: 'Go.', by: username, choice: null });
    expect((await lastEntry(view.instance_id)).caller).toEqual({
      channel: 'elicitation',
      client: 'test-agent',
      user: username,
    });
  });

  it('rejects', async () => {
    expect((await askWith(accept({ decision: 'reject' }))).view.last_yield.summary.error.reason).toBe('rejected');
  });

  it('offers the choices, and tells a choice named "reject" from a rejection', async () => {
    const forms = [];
    const onForm = (form) => forms.push(form) && { action: 'accept', content: { decision: 'reject' } };
    const { view } = await askWith(onForm, { choices: ['merge', 'reject'] });

    expect(forms[0].requestedSchema.properties.decision.enum).toEqual(['merge', 'reject', '(reject)']);
    expect(view.last_yield.summary.output.choice).toBe('reject');
  });

  it.each([
    ['dismissed', () => ({ action: 'cancel' })],
    ['declined', () => ({ action: 'decline', content: { decision: 'approve' } })],
    ['submitted empty', accept({})],
    ['answered with "no, stop"', accept({ decision: 'no, stop' })],
    ['broken', () => Promise.reject(new Error('No display.'))],
  ])('leaves the approval open when the form is %s, and asks again when the agent looks', async (_, onForm) => {
    let forms = 0;
    const { server, view } = await askWith(() => (++forms === 1 ? onForm() : accept({ decision: 'approve' })()));

    expect(view.state).toBe('waiting');
    expect(forms).toBe(1);
    expect((await server.current(view)).state).toBe('completed');
  });

  it('withdraws its form when the approval is no longer open', async () => {
    const { world, start } = worldWithApproval();
    const view = { instance_id: await start() };
    const signals = [];
    const server = await world.server({ onForm: (_, { signal }) => new Promise(() => signals.push(signal)) });
    await server.current(view, 0);
    await expect.poll(() => signals).toHaveLength(1);
    await world.json(['cancel', view.instance_id]);
    await server.current(view, 0);

    await expect.poll(() => signals[0].aborted).toBe(true);
  });

  it('takes an answer that comes after the call has returned', async () => {
    const { world, start } = worldWithApproval();
    const view = { instance_id: await start() };
    const forms = [];
    const server = await world.server({ onForm: () => new Promise((answer) => forms.push(answer)) });

    expect((await server.current(view, 0)).state).toBe('waiting');
    await expect.poll(() => forms).toHaveLength(1);
    forms[0]({ action: 'accept', content: { decision: 'approve' } });
    expect((await server.current(view, 30)).state).toBe('completed');
  });
});
