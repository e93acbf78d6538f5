import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { gatedChart } from '../../bench/gatedChart.js';
import { oneStep } from '../support/machines.js';
import { createQuickHarness, createQuickWorld } from '../support/quickWorld.js';

const read = (file) => readFileSync(file, 'utf8');
const [fixBug, audit, hello] = ['docs/examples/fix-bug.ts', 'docs/examples/audit-docs.ts', 'machines/hello.ts'].map(
  read,
);
const regions = gatedChart(4, 2);
const bypass = fixBug.replace("onError: { target: 'fixing'", "onError: { target: 'approving'");
const parent = (child) => `import { fanOut, instruction } from 'stepchart';
import { createMachine, setup } from 'xstate';
const child = createMachine({ initial: 'asking', states: { ${child}, done: { type: 'final' } } });
export default setup({ actors: { child: fanOut({ each: child }) } }).createMachine({ initial: 'working', states: {
  working: { invoke: { src: 'child', input: { items: [1] }, onDone: 'finished' } }, finished: { type: 'final' } } });`;
const nested = parent("asking: { invoke: { src: instruction(), input: { text: 'Go.' }, onDone: 'done' } }");

const mistakes = [
  [fixBug, "onError: { target: 'fixing'", "onError: { target: 'approving'", 'GateBypassed', 'shipped'],
  [fixBug, "onError: 'declined'", "onError: 'shipped'", 'GateBypassed', 'shipped'],
  [fixBug, '    testing: {', "    testing: { after: { 5: 'approving' },", 'GateBypassed', 'shipped'],
  [
    fixBug,
    "onDone: 'testing'",
    "onDone: [{ guard: () => false, target: 'approving' }, 'testing']",
    'GateBypassed',
    'shipped',
  ],
  [fixBug, ", onError: 'declined'", '', 'UnreachableState', 'declined'],
  [fixBug, "declined: { type: 'final',", 'declined: {', 'DeadEnd', 'declined'],
  [fixBug, "onDone: 'testing',", '', 'StepLeadsNowhere', 'fixing'],
  [fixBug, "onDone: 'approving'", "onDone: 'fixing'", 'NoWayToFinish', 'testing'],
  [fixBug, "onError: { target: 'fixing'", "onError: { target: 'testing'", 'MissingReenter', 'testing'],
  [fixBug, '    testing: {', "    testing: { after: { 5: 'testing' },", 'MissingReenter', 'testing'],
  [fixBug, "summary: { type: 'string' }", "summary: { type: 'text' }", 'InvalidSchema', 'fixing'],
  [fixBug, 'command()', 'command({ timeout: 5 })', 'InvalidStep', 'testing'],
  [fixBug, "{ check: 'test' }", "{ argv: 'npm test' }", 'InvalidStep', 'testing'],
  [fixBug, "check: 'test'", "check: 'tset'", 'UnknownCheck', 'testing'],
  [fixBug, "src: 'signOff'", "src: 'signoff'", 'UnknownActor', 'approving'],
  [fixBug, "step: 'testing'", "step: 'tseting'", 'LoadFailed', 'shipped'],
  [fixBug, "failure: '' })", 'failure: new Map() })', 'NotPersistable', undefined],
  [fixBug, "{ text: 'Ship the fix?' }", "{ text: 'Ship?', on: new Date() }", 'NotPersistable', 'approving'],
  [fixBug, '    testing: {', "    testing: { entry: spawnChild('fix'),", 'NotPersistable', 'testing'],
  [fixBug, 'tests: command()', 'tests: fromCallback(() => {})', 'NotPersistable', 'testing'],
  [hello, "guard: 'hasNamesLeft'", "guard: 'hasNames'", 'UnknownGuard', 'choosing'],
  [hello, "type: 'keepGreeting'", "type: 'keep'", 'UnknownAction', 'greeting'],
  [hello, "default: ['world']", 'default: []', 'InvalidDefault', undefined],
  [hello, "guard: 'hasNamesLeft', ", '', 'UnreachableState', 'greeted'],
  [audit, "name: 'review-rounds'", "name: 'review-round'", 'UnknownProgram', 'reviewing'],
  [audit, "target: 'docs'", 'max_rounds: 99', 'InvalidParams', 'reviewing'],
  [audit, 'on: { stop:', 'on: { halt:', 'EventNeverComes', undefined],
  [regions, '"type": "final"', '"type": "atomic"', 'JoinNeverCompletes', 'working'],
  [regions, '"onError": "fixing0"', '"onError": "done"', 'GateBypassed', 'shipped'],
  [nested, ", onDone: 'done'", '', 'StepLeadsNowhere', 'working/asking'],
];

function worldWithChecks() {
  const world = createQuickWorld();
  world.settings({ checks: { test: ['npm', 'test'] } });
  return world;
}

it('finds nothing in the bundled programs, the examples, and large sound charts', async () => {
  const world = worldWithChecks();
  for (const name of readdirSync('docs/examples').filter((name) => !name.includes('.test.'))) {
    world.program(name, read(`docs/examples/${name}`));
  }
  world.program('nested', nested);
  world.program('large', gatedChart(200, 4));
  const report = await world.json(['check', '--strict']);

  expect(report).toEqual({ problems: [] });
  expect(report.exitCode).toBe(0);
});

it('reports each planted mistake at its state, with a line', async () => {
  const world = worldWithChecks();
  const files = mistakes.map(([source, sound, broken], index) =>
    world.write(
      `m${index}.ts`,
      source.replace(sound, broken).replace('{ assign, setup }', '{ assign, fromCallback, setup, spawnChild }'),
    ),
  );
  const { problems } = await world.json(['check', ...files]);

  for (const [index, [, , broken, code, state]] of mistakes.entries()) {
    const found = problems.filter(({ file, line }) => file === files[index] && line > 0);
    expect
      .soft(
        found.map((problem) => `${problem.code} ${problem.state}`),
        broken,
      )
      .toContain(`${code} ${state}`);
  }
});

it('prints the place, the cause and the shortest way round a gate, as the manual shows', async () => {
  const world = worldWithChecks();
  world.write('fix-bug.ts', bypass);
  const { code, stdout } = await world.cli(['check', 'fix-bug.ts']);

  expect(code).toBe(1);
  expect(stdout).toContain('3. testing: onError -> approving');
  expect(read('docs/checking.md')).toContain(stdout);
});

it('shows a way round a gate in a chart whose regions have millions of combinations', async () => {
  const world = createQuickWorld();
  world.program('large', gatedChart(200, 4).replace('"onError": "fixing24"', '"onError": "done"'));

  expect((await world.json(['check', 'large'])).problems).toMatchObject([{ code: 'GateBypassed', state: 'shipped' }]);
});

it('says "not proved" of a gate that it cannot search to the end, which fails only with --strict', async () => {
  const world = worldWithChecks();
  const doubling =
    "on: { echo: { actions: [raise({ type: 'echo' }), raise({ type: 'echo' })] } }, entry: raise({ type: 'echo' }),";
  world.program(
    'echo',
    fixBug.replace('{ assign,', '{ assign, raise,').replace('    testing: {', `    testing: { ${doubling}`),
  );
  const [lenient, strict] = await Promise.all([
    world.json(['check', 'fix-bug']),
    world.cli(['check', 'fix-bug', '--strict']),
  ]);

  expect(lenient.problems[0]).toMatchObject({ severity: 'warning', code: 'GateNotProved', state: 'shipped' });
  expect([lenient.exitCode, strict.code]).toEqual([0, 1]);
});

it('reports a file that does not load and a name that is unknown, and gives an effect the same findings', async () => {
  const harness = createQuickHarness();
  harness.program('broken', '\nexport default 1 +;');
  harness.program('fix-bug', bypass);
  const { problems } = await harness.json(['check', 'broken', 'helo', 'fix-bug']);
  const run = await harness.start(oneStep("effect({ run: (_, host) => host.checkProgram('fix-bug') })"));

  expect(problems.slice(0, 2)).toMatchObject([
    { code: 'LoadFailed', program: 'broken', line: 2 },
    { code: 'ProgramNotFound', message: expect.stringContaining('"hello"') },
  ]);
  expect(run.first.last_yield.summary.output.problems).toEqual(problems.slice(2));
});

it('names a state as a run does, also in a machine that the root invokes', async () => {
  const harness = createQuickHarness();
  harness.program('watching', ({ createMachine, instruction, setup }) => {
    const child = createMachine({
      initial: 'asking',
      states: { asking: { invoke: { src: instruction(), input: { text: 'Go.' }, onDone: 'asking' } } },
    });
    return setup({ actors: { child } }).createMachine({ invoke: { id: 'watcher', src: 'child' } });
  });
  const { problems } = await harness.json(['check', 'watching']);
  const stalled = await (await harness.start('watching')).answer();

  expect(stalled.last_yield.message).toContain('"watcher/asking"');
  expect(problems).toContainEqual(expect.objectContaining({ severity: 'error', state: 'watcher/asking' }));
});
