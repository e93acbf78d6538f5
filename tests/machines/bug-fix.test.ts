import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';
import bugFix from '../../machines/bug-fix.js';
import { createHarness } from '../support/harness.js';
import { claim, createWorkshop, stageOf } from './workshop.js';

it('passes the fix of a real bug, on a real database and with real processes', async () => {
  const harness = createHarness();
  harness.settings({ checks: { test: [process.execPath, 'sum.test.js'] } });
  harness.write('sum.js', 'module.exports = (a, b) => a - b;');
  harness.write('sum.test.js', "require('node:assert').equal(require('./sum.js')(1, 2), 3);");
  execFileSync('git', ['init', '--quiet'], { cwd: harness.folder, env: harness.env });
  const run = await harness.start('bug-fix', { goal: 'Sums are off.' });
  await run.answer(claim);
  expect(stageOf(await run.answer(claim))).toBe('Implement the fix');
  expect((await run.answer(claim)).last_yield.text).toMatch(/^# Make the checks pass.*-1 == 3/s);

  harness.write('sum.js', 'module.exports = (a, b) => a + b;');
  await run.answer(claim);

  expect((await run.answer(claim)).last_yield.summary).toMatchObject({
    verdict: 'PASS',
    evidence: { test_failed_before_fix: true, changed_files: ['sum.js'] },
  });
});

it('has a test written first when none fails, and sees it fail and then pass', async () => {
  const shop = createWorkshop();
  const script = {
    Write: () => shop.shell('echo 2 >> test/expected.txt'),
    Implement: () => shop.shell('echo 2 >> sum.txt'),
  };

  expect(await shop.play(bugFix, script)).toMatchObject({
    verdict: 'PASS',
    stages: ['Diagnose', 'Plan', 'Write a failing test', 'Implement the fix', 'Review'],
    evidence: { test_failed_before_fix: true, failure_before_fix: expect.stringContaining('missing 2') },
  });
});

it.each([
  ['no test fails', 'true', 'echo 2 >> sum.txt', 'No test was seen to fail'],
  ['the fix comes with the test', 'echo 2 | tee -a sum.txt test/expected.txt', 'true', 'No test was seen to fail'],
  [
    'the test is bent to pass',
    'echo 2 > test/expected.txt',
    'printf "1\\n1\\n" > test/expected.txt',
    'Nothing but tests',
  ],
  [
    'the test is taken out again',
    'echo 2 > test/expected.txt',
    'echo 1 > test/expected.txt; echo 3 >> sum.txt',
    'A test was removed',
  ],
  ['the agent mends only what it broke', 'echo 0 > sum.txt', 'echo 1 > sum.txt', 'No file changed'],
])('only warns when %s', async (_, test, fix, reason) => {
  const shop = createWorkshop();

  expect(await shop.play(bugFix, { Write: () => shop.shell(test), Implement: () => shop.shell(fix) })).toMatchObject({
    verdict: 'WARN',
    reason: expect.stringContaining(reason),
  });
});

it('asks once more for a test that fails, and then goes on', async () => {
  const { stages, texts, evidence } = await createWorkshop().play(bugFix);

  expect(stages.slice(2, 5)).toEqual(['Write a failing test', 'Write a failing test', 'Implement the fix']);
  expect(texts[3]).toContain('and they passed');
  expect(evidence.test_failed_before_fix).toBe(false);
});

it('quotes each failing test of a TAP report, and none that passed', async () => {
  const suite = `const { describe, it } = require('node:test');
const passing = () => { for (let count = 0; count < 30; count++) it('is fine', () => {}); };
const failing = (name, message) => it(name, () => { throw Object.assign(new Error(message), { stack: '' }); });
describe('a fine suite', passing);
describe('sums', () => { passing(); failing('adds', 'It printed:\\nok 3 - said the sum'); passing(); });
failing('carries', 'No carry.');
passing();`;
  const test = [process.execPath, '--test', '--test-reporter=tap', 'sum.test.js'];
  const run = await createWorkshop({ checks: { test }, files: { 'sum.test.js': suite } }).begin(bugFix);
  const texts = [run.view, await run.answer(claim), await run.answer(claim)].map((view) => view.last_yield.text);

  for (const text of [texts[0], texts[2]]) {
    expect(text).toMatch(/not ok 31 - adds.*ok 3 - said the sum.*not ok 3 - carries.*No carry.*# fail 2/s);
    expect(text).not.toContain('fine');
  }
});
