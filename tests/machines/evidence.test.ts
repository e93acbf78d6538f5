import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import bugFix from '../../machines/bug-fix.js';
import feature from '../../machines/feature-development.js';
import planDo from '../../machines/plan-do.js';
import refactoring from '../../machines/refactoring.js';
import { compare, createWorkshop, sh } from './workshop.js';

const unchanged = { verdict: 'WARN', reason: expect.stringContaining('No file changed') };

describe.each([feature, bugFix, refactoring, planDo].map((machine) => [machine.id, machine]))('%s', (_, machine) => {
  it('never passes an agent that only claims success', async () => {
    expect(await createWorkshop().play(machine)).toMatchObject(unchanged);
    expect(await createWorkshop({ files: { 'sum.txt': '0\n' } }).play(machine, {}, { max_rounds: 1 })).toMatchObject({
      verdict: 'FAIL',
    });
  });
});

describe.each([refactoring, planDo].map((machine) => [machine.id, machine]))('%s', (_, machine) => {
  it('warns when no test check is set, and says how to add one', async () => {
    const shop = createWorkshop({ checks: { lint: ['true'] } });
    const edit = () => shop.write('sum.txt', '2\n');

    expect(await shop.play(machine, { Implement: edit, Do: edit })).toMatchObject({
      verdict: 'WARN',
      reason: expect.stringContaining('config.json: { "checks": { "test"'),
    });
  });

  it.each([[['no-such-runner']], [sh('no-such-runner')]])('skips when %j cannot be started', async (test) => {
    expect(await createWorkshop({ checks: { test } }).play(machine)).toMatchObject({
      verdict: 'ENVIRONMENT-SKIP',
      failure_kind: 'environment',
    });
  });
});

describe.each(['committed', 'no commit', 'subfolder', 'ignored subfolder', 'none'])('with git: %s', (git) => {
  it('takes neither earlier edits nor a touch for work', async () => {
    const shop = createWorkshop({ git });
    shop.shell('echo 5 >> sum.txt; echo mine > notes.txt');

    expect(await shop.play(planDo, { Do: () => shop.shell('touch sum.txt notes.txt new.txt') })).toMatchObject(
      unchanged,
    );
  });

  it('passes an agent that only adds a file', async () => {
    const shop = createWorkshop({ git });

    expect(await shop.play(planDo, { Do: () => shop.write('new é\n".txt', 'x') })).toMatchObject({
      verdict: 'PASS',
      failure_kind: 'none',
      evidence: { changed_files: ['new é\n".txt'], checks: { test: { status: 'passed', exit_code: 0 } } },
    });
  });
});

it.each([
  ['edits a file that was dirty', 'echo 6 >> sum.txt', 'PASS'],
  ['removes a file', 'rm old.txt', 'PASS'],
  ['makes a file executable', 'chmod +x old.txt', 'PASS'],
  ['edits a nested repository', 'echo more >> nested/file', 'PASS'],
  ["commits nothing but the user's work", 'true', 'WARN'],
  ['writes only what git ignores', 'echo x > debug.log', 'WARN'],
  [
    'leaves only caches',
    'mkdir __pycache__; echo x > __pycache__/a.pyc; echo {} > .claude/settings.local.json',
    'WARN',
  ],
])('judges an agent that %s, and commits', async (_, script, verdict) => {
  const shop = createWorkshop({ git: 'committed', files: { 'old.txt': 'old', '.gitignore': '*.log\n' } });
  shop.shell('echo 5 >> sum.txt; mkdir nested; echo x > nested/file; git init -q nested');
  const work = () => shop.shell(script) + shop.git('commit', '--all', '--message', 'Work');

  expect(await shop.play(planDo, { Do: work })).toMatchObject({ verdict });
});

it.each([
  ['a log', 'echo ran >> runs.txt'],
  ['a file that was there', 'echo ran >> tracked.txt'],
  ['reports under new names', 'mkdir -p reports; echo ran > reports/$$.xml'],
])('does not count %s that the checks write, even when the agent runs them', async (_, script) => {
  const shop = createWorkshop({ checks: { test: sh(script) }, files: { 'tracked.txt': '' } });

  expect(await shop.play(planDo, { Do: () => shop.shell(script) })).toMatchObject(unchanged);
});

it("counts the agent's edit of a file that a linter then rewrites", async () => {
  const lint = sh('tr -d " " < sum.txt > tidy; mv tidy sum.txt');
  const shop = createWorkshop({ checks: { lint, test: sh(compare) } });

  expect(await shop.play(planDo, { Do: () => shop.write('sum.txt', '1\n 2\n') })).toMatchObject({ verdict: 'PASS' });
});

it('does not count an edit that was undone', async () => {
  const shop = createWorkshop();
  const script = { Do: () => shop.write('sum.txt', '0\n'), Make: () => shop.write('sum.txt', '1\n') };

  expect(await shop.play(planDo, script)).toMatchObject(unchanged);
});

it('counts an empty file that mends a check', async () => {
  const shop = createWorkshop({ checks: { test: sh('test -f __init__.py') } });

  expect(await shop.play(planDo, { Do: () => shop.write('__init__.py', '') })).toMatchObject({ verdict: 'PASS' });
});

it.each(['lint', 'build'])('fails on %s alone, and ranks that above a check that cannot start', async (name) => {
  const shop = createWorkshop({ checks: { test: ['no-such-runner'], [name]: ['false'] } });

  expect(await shop.play(planDo, { Do: () => shop.write('new.txt', 'x') })).toMatchObject({
    verdict: 'FAIL',
    failure_kind: 'implementation',
    reason: `The ${name} check fails, as it did before the run.`,
  });
});

it('checks again after a reviewer who edits', async () => {
  const shop = createWorkshop();
  const script = { Implement: () => shop.write('new.txt', 'x'), Review: () => shop.write('sum.txt', '0\n') };

  expect(await shop.play(feature, script)).toMatchObject({ verdict: 'FAIL' });
});

it('does not pass when it cannot tell what changed', async () => {
  const shop = createWorkshop({ git: 'committed', files: { '.gitignore': '*.log\n', 'old.log': 'x' } });

  expect(await shop.play(planDo, { Do: () => rmSync(join(shop.folder, '.git'), { recursive: true }) })).toMatchObject({
    verdict: 'WARN',
    reason: expect.stringContaining('It is not known whether any file changed'),
    evidence: { changed_files: null },
  });
});

it("leaves git's index and objects as they were", async () => {
  const shop = createWorkshop({ git: 'committed' });
  shop.shell('echo 5 >> sum.txt; git add sum.txt; echo 6 >> sum.txt; touch test/expected.txt');
  const state = () => [
    readFileSync(join(shop.folder, '.git/index')),
    shop.git('count-objects'),
    shop.git('for-each-ref'),
  ];
  const before = state();

  expect(await shop.play(planDo, { Do: () => shop.write('new.txt', 'x') })).toMatchObject({ verdict: 'PASS' });
  expect(state()).toEqual(before);
});
