import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { createHarness } from '../support/harness.js';
import { awkwardText, node, oneStep } from '../support/machines.js';

async function endingOf(input, options = {}, harness = createHarness()) {
  return (await harness.start(oneStep(`command(${JSON.stringify(options)})`), { input })).first.last_yield.summary;
}

it('gives the exit code and both outputs', async () => {
  expect(await endingOf({ argv: node("console.log('out'); console.error('err')") })).toEqual({
    output: { exitCode: 0, stdout: 'out\n', stderr: 'err\n' },
  });
});

it('names a command that failed as it would be typed, so that a copy of it does the same', async () => {
  const { error } = await endingOf({ argv: ['sh', '-c', 'exit $0', '3', '--mode=fast'] });

  expect(error.message).toBe(`"sh -c 'exit $0' 3 --mode=fast" exited with code 3.`);
});

it('passes arguments, variables and input as the same text, with no shell', async () => {
  const harness = createHarness();
  const text = awkwardText.replace('\u0000', '').toWellFormed();
  harness.write('sub dir/file', '');
  const argv = node(
    "console.log(JSON.stringify([process.argv[1], process.env.TEXT, fs.readFileSync(0, 'utf8'), process.cwd()]))",
    text,
  );
  const { output } = await endingOf({ argv, env: { TEXT: text }, stdin: text, cwd: 'sub dir' }, {}, harness);

  expect(JSON.parse(output.stdout)).toEqual([text, text, text, join(harness.folder, 'sub dir')]);
});

it.each([
  [{ argv: node("console.log('why'); process.exit(3)") }, {}, { reason: 'exit', exitCode: 3, stdout: 'why\n' }],
  [{ argv: node("process.kill(process.pid, 'SIGKILL')") }, { rerun: true }, { reason: 'exit', exitCode: null }],
  [{ argv: ['no-such-program-here'] }, {}, { reason: 'notFound' }],
  [{ argv: ['npm test'] }, {}, { reason: 'notFound' }],
  [{ argv: node('', 'a\u0000b') }, {}, { reason: 'notFound' }],
  [{ argv: node(''), cwd: 'missing' }, {}, { reason: 'notFound' }],
  [{ argv: node('setInterval(() => {}, 99)') }, { timeoutSeconds: 0.5 }, { reason: 'timeout' }],
  [{ check: 'lint' }, { optional: true }, { reason: 'notConfigured' }],
  [{ check: 'constructor' }, {}, { reason: 'notConfigured' }],
])('fails %j with the options %j as %j', async (input, options, error) => {
  expect((await endingOf(input, options)).error).toMatchObject({
    message: expect.any(String),
    stdout: '',
    stderr: '',
    ...error,
  });
});

it('does not wait for input, or mind a command that reads none', async () => {
  expect((await endingOf({ argv: node('fs.readFileSync(0)') })).output.exitCode).toBe(0);
  expect((await endingOf({ argv: node(''), stdin: 'x'.repeat(2 ** 20) })).output.exitCode).toBe(0);
});

it('keeps the first and last 512 KiB of the output, and says so', async () => {
  const { stdout } = (await endingOf({ argv: node("process.stdout.write('first' + 'x'.repeat(20e6) + 'last')") }))
    .output;

  expect(stdout).toMatch(/^firstx{524283}\n\[… 18951433 bytes omitted[^\n]*512 KiB …\]\nx{524284}last$/);
});

describe('named checks', () => {
  const checking = (input, options = '') =>
    oneStep(`command(${options})`).replace('({ context }) => context.input', input);

  it.each(["{ check: 'test' }", "({ context }) => ({ check: 'test', cwd: context.input })"])(
    'stop the start when %s is not set',
    async (input) => {
      const harness = createHarness();

      expect((await harness.start(checking(input))).first).toMatchObject({
        error: 'StartFailed',
        message: expect.stringMatching(/config\.json.*\{"checks":\{"test":\[/),
      });
      expect((await harness.json(['list'])).instances).toEqual([]);
    },
  );

  it('are looked for in child machines too', async () => {
    const run = await createHarness().start(({ createMachine, command }) =>
      createMachine({ invoke: { src: createMachine({ invoke: { src: command(), input: { check: 'deep' } } }) } }),
    );

    expect(run.first).toMatchObject({ error: 'StartFailed' });
  });

  it('let an optional step start', async () => {
    const run = await createHarness().start(checking("{ check: 'test' }", '{ optional: true }'));

    expect(run.first.last_yield.summary.error.reason).toBe('notConfigured');
  });

  it('can be npm scripts', async () => {
    const harness = createHarness();
    harness.write('package.json', '{ "scripts": { "test": "echo tested" } }');
    harness.settings({ checks: { test: ['npm', 'test'] } });

    expect((await endingOf({ check: 'test' }, {}, harness)).output.stdout).toContain('tested');
  });
});
