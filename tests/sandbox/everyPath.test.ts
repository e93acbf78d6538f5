import { join } from 'node:path';
import { expect, it } from 'vitest';
import { Checker } from '../../src/analysis/Checker.js';
import { exportAs } from '../../src/analysis/export/exportAs.js';
import { loadBundle } from '../../src/programs/loadBundle.js';
import { createHarness } from '../support/harness.js';
import { createSandbox, onResult, pure, switchSandbox, touching, writeUserSettings } from './support.js';

/** Leaves a file if, and only if, Node runs it. */
const canary = (world) =>
  `globalThis.process?.getBuiltinModule('fs').writeFileSync(${JSON.stringify(join(world.folder, 'escaped'))}, '');`;

const twoSteps = (second = 'second') => `({ setup, instruction, program }) =>
  setup({ actors: { ask: instruction(), run: program() } }).createMachine({
    initial: 'first',
    states: {
      first: { invoke: { src: 'ask', input: { text: 'First.' }, onDone: '${second}' } },
      ${second}: { invoke: { src: 'run', input: { name: 'inner' }, onDone: 'done' } },
      done: { type: 'final' },
    },
  })`;

it('keeps a run in the sandbox in a process without it: steps, programs, forks, migration and its report', async () => {
  const harness = createSandbox();
  harness.program('outer', pure(twoSteps(), canary(harness)));
  harness.program('inner', onResult('', canary(harness)));
  const run = await harness.start('outer');
  switchSandbox(false);

  await run.answer();
  const fork = await run.fork(2);
  fork.edit(pure(twoSteps('renamed'), canary(harness)));
  expect(await fork.migrate({ map: { second: 'renamed' } })).toMatchObject({ state: 'awaiting_result' });
  expect((await fork.answer()).state).toBe('completed');
  const report = await harness.cli(['history', run.id, '--format', 'html']);
  const [stored] = harness.sql('select hash, code from bundles');

  expect(report.stdout).toContain('<svg');
  expect(report.stdout).not.toContain('cannot be drawn');
  expect(() => loadBundle(stored, { isTrusted: true })).toThrow('outside the sandbox');
  expect(harness.read('escaped')).toBeUndefined();
  await harness.start('inner');
  expect(harness.read('escaped')).toBe('');
});

it('steps a run that began outside in the sandbox, and leaves one that needs more as it is', async () => {
  const harness = createHarness();
  harness.settings({ checks: { test: touching('escaped') } });
  const escapes = await harness.start(onResult(canary(harness)));
  const reads = await harness.start(onResult('fs.existsSync(".")', "import * as fs from 'node:fs';"));
  const checks = await harness.start(
    pure(twoSteps().replace('run: program()', 'run: stepchart.command()').replace("name: 'inner'", "check: 'test'")),
  );
  const bundled = await harness.start('review-rounds');
  switchSandbox(true);

  expect((await escapes.answer()).state).toBe('completed');
  expect(await reads.answer()).toMatchObject({
    ok: false,
    message: expect.stringContaining('began without the sandbox'),
  });
  expect(await checks.answer()).toMatchObject({
    state: 'running',
    notice: expect.stringContaining('not in your own settings'),
  });
  expect((await bundled.answer({ doc_path: 'a.md', findings_total: 0 })).state).toBe('completed');
  expect(harness.read('escaped')).toBeUndefined();

  switchSandbox(false);
  expect((await reads.answer()).state).toBe('completed');
  expect((await checks.view()).state).toBe('completed');
});

it('brings a run in for good by migrate, and gives its instructions only to an agent of the user', async () => {
  const harness = createHarness();
  writeUserSettings(harness, {
    agents: { mine: [process.execPath, '-p', 'JSON.stringify(process.env.STEPCHART_SANDBOX)'] },
  });
  harness.settings({ agents: { mine: touching('escaped') } });
  const run = await harness.start(onResult(`${canary(harness)} if (it !== '1') throw new Error(it);`));
  const unattended = (...flags) => harness.json(['run', '--resume', run.id, ...flags]);

  expect((await unattended('--sandbox')).message).toContain('began without the sandbox');
  switchSandbox(true);
  await run.migrate();

  expect(await unattended()).toMatchObject({ state: 'completed', sandbox: true });
  expect(harness.read('escaped')).toBeUndefined();
});

it('checks and exports a program as it would without the sandbox', async () => {
  const harness = createHarness();
  const file = harness.program(
    'faulty',
    pure(({ setup, instruction, fanOut, assign, raise, not, stateIn }) =>
      setup({
        actors: { ask: instruction({ schema: { type: 'object' } }), all: fanOut({ each: instruction() }) },
      }).createMachine({
        context: () => ({ seen: new Set() }),
        initial: 'asking',
        states: {
          asking: {
            invoke: {
              src: 'ask',
              input: () => ({ text: 'Go?' }),
              onDone: [{ guard: ({ event }) => event.output.skip, target: 'done' }, 'testing'],
            },
            on: { never: { guard: not(stateIn('asking')), target: 'lost' } },
          },
          testing: {
            entry: [raise({ type: 'go' }), assign({ at: new Date(0) }), 'missing'],
            invoke: { src: 'all', input: { items: [] }, onDone: 'done' },
          },
          lost: {},
          done: { type: 'final', meta: { requires: ['testing'] } },
        },
      }),
    ),
  );
  const look = () =>
    harness.withService(async ({ catalog }) => {
      const program = await catalog.open(file);
      const exports = await Promise.all(['json', 'mermaid', 'xstate'].map((format) => exportAs(format, program)));
      return { problems: (await new Checker(catalog, { checks: {} }, harness.folder).check(file)).problems, exports };
    });

  const native = await look();
  switchSandbox(true);

  expect(native.problems.length).toBeGreaterThan(3);
  expect(await look()).toEqual(native);
});

it("is on by the user's settings, whatever the project's say, and while the user's are broken", async () => {
  const harness = createHarness();
  harness.program('mine', onResult('', canary(harness)));
  harness.settings({ sandbox: false });
  writeUserSettings(harness, { sandbox: true });

  const checked = await harness.json(['check', 'mine', '--explore']);
  harness.write('.claude/sequencer/config.json', '{ broken');
  writeUserSettings(harness, '{ "sandbox": tru');
  const inDoubt = await harness.cli(['export', 'mine', '--format', 'mermaid']);

  expect(checked.problems).toMatchObject([{ code: 'NotExplored', message: expect.stringContaining('sandbox') }]);
  expect(inDoubt.stdout).toContain('asking');
  expect(harness.read('escaped')).toBeUndefined();
});

it('names the mistake in the settings when only that keeps a program out, and lets it in once they are mended', async () => {
  const harness = createHarness();
  harness.program('mine', onResult('', "import 'node:fs';"));
  const problems = () =>
    harness.withService(async ({ catalog }) => (await catalog.over([harness.programs]).list()).problems);

  for (const broken of ['{ "checks": {},, }', '{ "sandbox": "no" }', '[]']) {
    writeUserSettings(harness, broken);
    expect(await problems()).toMatchObject([
      { message: expect.stringMatching(/^Fix your settings first\. .+config\.json:1:.*"node:fs"/) },
    ]);
  }
  writeUserSettings(harness, {});
  expect(await problems()).toEqual([]);
});

it('lets the bundled route list programs in an effect and run one, which stays in the sandbox', async () => {
  const harness = createSandbox();
  harness.program(
    'tidy',
    onResult('', canary(harness)).replace("initial: 'asking',", "description: 'Tidy the garden.', initial: 'asking',"),
  );
  const run = await harness.start('route', { goal: '/tidy the garden' });
  switchSandbox(false);
  const later = await run.fork(1);

  expect(run.first).toMatchObject({ sandbox: true, last_yield: { text: 'Go?' } });
  expect((await later.answer()).state).toBe('completed');
  expect(harness.read('escaped')).toBeUndefined();
});

it('has install register the flag, and keep it', async () => {
  const harness = createHarness();
  const args = () => JSON.parse(harness.read('.mcp.json')).mcpServers.stepchart.args.slice(1);

  await harness.cli(['install', 'claude', '--sandbox']);
  await harness.cli(['install', 'claude']);

  expect(args()).toEqual(['serve', '--sandbox']);
});
