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

it.each(['committed', 'no commit', 'subfolder', 'ignored subfolder', 'none'])(
  'takes a new file for work, and neither earlier edits nor a touch, with git: %s',
  async (git) => {
    const shop = createWorkshop({ git, files: { 'notes.txt': 'Mine.' } });
    shop.write('sum.txt', '1\n5\n');
    const work = () => shop.write('notes.txt', 'Mine.') + shop.write('new é\n".txt', 'x');

    expect(await shop.play(planDo, { Do: work })).toMatchObject({
      verdict: 'PASS',
      failure_kind: 'none',
      evidence: { changed_files: ['new é\n".txt'], checks: { test: { status: 'passed', exit_code: 0 } } },
    });
  },
);

it.each([
  [
    'edits a dirty file and a nested repository, removes a file and makes one executable',
    'echo 6 >> sum.txt; echo more >> nested/file; rm old.txt; chmod +x run.sh',
    { verdict: 'PASS', evidence: { changed_files: ['nested/file', 'old.txt', 'run.sh', 'sum.txt'] } },
  ],
  [
    'leaves only what git ignores, caches and an empty file',
    'mkdir __pycache__; echo x | tee debug.log __pycache__/a.pyc .claude/settings.local.json; touch new.txt',
    unchanged,
  ],
])("judges an agent that %s, and commits with the user's work", async (_, script, summary) => {
  const files = { 'old.txt': 'old', 'run.sh': 'true', '.gitignore': '*.log\n' };
  const shop = createWorkshop({ git: 'committed', files });
  shop.shell('echo 5 >> sum.txt; mkdir nested; echo x > nested/file; git init -q nested');
  const work = () => shop.shell(script) + shop.git('commit', '--all', '--message', 'Work');

  expect(await shop.play(planDo, { Do: work })).toMatchObject(summary);
});

it('does not count the logs and reports that the checks write, even when the agent runs them', async () => {
  const script = 'mkdir -p reports; echo ran | tee -a runs.txt tracked.txt reports/$$.xml';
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

  expect(await shop.play(planDo, { Do: () => shop.write('new.txt', 'x') }, { max_rounds: 1 })).toMatchObject({
    verdict: 'FAIL',
    failure_kind: 'implementation',
    reason: `The ${name} check fails, as it did before the run.`,
  });
});

it('checks again after a reviewer who edits', async () => {
  const shop = createWorkshop();
  const script = { Implement: () => shop.write('new.txt', 'x'), Review: () => shop.write('sum.txt', '0\n') };

  expect(await shop.play(feature, script, { max_rounds: 1 })).toMatchObject({ verdict: 'FAIL' });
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
