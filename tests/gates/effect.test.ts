import { existsSync } from 'node:fs';
import { expect, it } from 'vitest';
import { createHarness } from '../support/harness.js';
import { oneStep } from '../support/machines.js';

const endingOf = async (step, input, harness = createHarness()) =>
  (await harness.start(oneStep(step), { input })).first.last_yield.summary;

it('gives an effect its input and its host, in the workspace', async () => {
  const harness = createHarness();
  harness.settings({ custom: 1 });
  harness.program('broken', 'export default 1 +');
  const run = await harness.start(
    oneStep(`effect({ run: async (input, host) => ({
      input, cwd: process.cwd(), runId: host.runId, workspace: host.workspace, scratch: host.scratch, custom: host.settings.custom,
      names: (await host.listPrograms()).programs.map(({ name }) => name),
      fine: await host.checkProgram('hello'), broken: await host.checkProgram('broken'),
    }) })`),
    { input: 5 },
  );

  const { output } = run.first.last_yield.summary;
  expect(output).toMatchObject({
    input: 5,
    cwd: harness.folder,
    runId: run.id,
    workspace: harness.folder,
    custom: 1,
    fine: { problems: [] },
    broken: { problems: [{ severity: 'error' }] },
  });
  expect(output.names).toContain('hello');
  expect(existsSync(output.scratch)).toBe(true);
  await harness.cli(['close', run.id, '--delete-log']);
  expect(existsSync(output.scratch)).toBe(false);
});

it('runs a fromPromise once, however often the run is restored while it is open', async () => {
  const harness = createHarness();
  harness.program('both', ({ createMachine, fromPromise, instruction, fs }) =>
    createMachine({
      initial: 'working',
      states: {
        working: {
          invoke: {
            src: fromPromise(async () => {
              fs.appendFileSync('calls', 'x');
              while (!fs.existsSync('go')) await new Promise((resolve) => setTimeout(resolve, 20));
            }),
            onDone: 'done',
          },
          initial: 'asking',
          states: {
            asking: {
              invoke: { src: instruction(), input: { text: 'Again.' }, onDone: { target: 'asking', reenter: true } },
            },
          },
        },
        done: { type: 'final' },
      },
    }),
  );
  const [one, other] = [await harness.server(), await harness.server()];
  let view = await one.start('both');
  for (const server of [other, one, other]) view = await server.next(view, {});
  expect(view).toMatchObject({ step_no: 4, waiting_for: [{ type: 'effect', state: 'working' }] });
  harness.write('go', '');

  await expect.poll(async () => (await other.current(view)).state).toBe('completed');
  expect(harness.read('calls')).toBe('x');
});

it.each([
  ["effect({ run: () => fs.readFileSync('missing') })", { reason: 'threw', name: 'Error', code: 'ENOENT' }],
  ["fromPromise(() => Promise.reject('text'))", { reason: 'threw', message: 'text' }],
  ["effect({ run: () => new Promise(() => setTimeout(() => { throw new Error('later'); })) })", { message: 'later' }],
  ['effect({ run: () => process.exit(0) })', { reason: 'interrupted' }],
  ["effect({ run: () => process.kill(process.pid, 'SIGKILL') })", { reason: 'interrupted' }],
  ["effect({ run: () => 'x', schema: { type: 'number' } })", { reason: 'invalidResult' }],
  [
    'effect({ run: () => ({ at: new Date() }) })',
    { reason: 'invalidResult', message: expect.stringContaining('output.at') },
  ],
  ["effect({ run: () => 'x'.repeat(9e6) })", { reason: 'invalidResult', message: expect.stringContaining('8 MiB') }],
])('sends %s to onError', async (step, error) => {
  expect((await endingOf(step)).error).toMatchObject(error);
});

it('takes an effect that returns nothing', async () => {
  expect(await endingOf('effect({ run() {} })')).toEqual({});
});
