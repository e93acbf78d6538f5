import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import bugFix from '../../machines/bug-fix.js';
import codeReview from '../../machines/code-review.js';
import feature from '../../machines/feature-development.js';
import planDo from '../../machines/plan-do.js';
import refactoring from '../../machines/refactoring.js';
import { excerptOf } from '../../machines/shared/evidence/excerptOf.js';
import { BUDGET, earlierStages } from '../../machines/shared/stages/earlierStages.js';
import writeReview from '../../machines/write-review.js';
import { claim, createWorkshop, finding, stageOf } from './workshop.js';

const lesson = { title: 'Sums are kept one to a line', text: 'Append to sum.txt, and never overwrite it.' };
const all = [feature, bugFix, refactoring, codeReview, planDo, writeReview];

describe.each(all.map((machine) => [machine.id, machine]))('%s', (_, machine) => {
  it('gives every stage the goal as it was typed, the rules and related lessons, and stages its proposal', async () => {
    const goal = 'Correct the invoice rounding: "$(x)" {{ y }}\n<script>';
    const shop = createWorkshop({
      files: {
        '.claude/sequencer/rules/tabs.md': '# NEVER indent with tabs\n',
        '.claude/sequencer/lessons/invoice.md': '# Invoice rounding is done in cents\n',
        '.claude/sequencer/lessons/deploy.md': '# Deploy from a tag\n',
      },
    });
    let count = 0;
    const propose = () => ({ result: { lesson: { ...lesson, title: `Lesson ${++count}` } } });
    const { texts, lessons } = await shop.play(machine, { '': propose }, { goal });

    for (const part of [goal, 'NEVER indent', 'in cents'])
      expect(texts.filter((text) => text.includes(part))).toEqual(texts);
    expect(texts.join()).not.toContain('from a tag');
    expect(lessons.used.map(({ name }) => name)).toEqual(['tabs', 'invoice']);
    expect(lessons.proposed).toHaveLength(texts.length);
    expect(readdirSync(join(shop.scratch, 'proposed-lessons'))).toHaveLength(texts.length);
  });
});

it('repairs a bounded number of times, and then asks for a lesson', async () => {
  const shop = createWorkshop({ files: { 'sum.txt': '0\n' } });
  const end = await shop.play(planDo, { 'Look back': () => ({ result: { lesson } }) }, { max_rounds: 2 });

  expect(end.stages.slice(2)).toEqual([
    'Make the checks pass (try 1 of 2)',
    'Make the checks pass (try 2 of 2)',
    'Look back',
  ]);
  expect(end.texts.at(-1)).toContain('missing 1');
  expect(end).toMatchObject({ verdict: 'FAIL', lessons: { proposed: [expect.any(String)] } });
});

it('tries a read-only stage again as it was, and ends after three failures', async () => {
  const { texts, ...summary } = await createWorkshop().play(feature, { Analyze: () => ({ error: 'No access.' }) });

  expect(texts).toEqual([texts[0], texts[0], texts[0]]);
  expect(summary).toMatchObject({
    verdict: 'FAIL',
    failure_kind: 'design',
    reason: expect.stringMatching(/analyzing.*No access/),
  });
});

it('tells a stage that changes things to look first at what its failed attempt left', async () => {
  const { texts, failure_kind } = await createWorkshop().play(planDo, { Do: () => ({ error: 'Cut off.' }) });

  expect(texts[1]).not.toContain('what it left');
  expect(texts[2]).toMatch(/Cut off.*First look at what it left.*## Goal/s);
  expect(failure_kind).toBe('implementation');
});

it('sends serious findings back to be fixed, and warns of those that outlast the rounds', async () => {
  const shop = createWorkshop();
  const script = (severity) => ({
    Implement: () => shop.write(`${severity}.txt`, 'x'),
    Review: () => ({ result: { findings: [finding(severity)] } }),
  });
  const [major, minor] = [
    await shop.play(feature, script('major'), { max_rounds: 1 }),
    await shop.play(feature, script('minor')),
  ];

  expect(major.stages.slice(3)).toEqual(['Review', 'Fix the findings', 'Review']);
  expect(major.texts[4]).toContain('[major] sum.txt:1 Off by one.');
  expect([major.verdict, minor.verdict, minor.findings]).toEqual(['WARN', 'PASS', [finding('minor')]]);
});

describe('a plan that needs approval', () => {
  async function planned() {
    const run = await createWorkshop().begin(planDo, { approve_plan: true, max_rounds: 1 });
    await run.answer({ summary: 'The first idea.', steps: ['Rewrite it all.'] });
    return run;
  }

  it('is revised after a rejection with a note, and only the approved one is passed on', async () => {
    const run = await planned();
    expect(run.view.waiting_for[0].text).toContain('1. Rewrite it all.');
    expect((await run.reject({ note: 'Too much.' })).last_yield.text).toMatch(/^# Plan.*Too much/s);
    await run.answer(claim);
    const { text } = (await run.approve({ note: 'Go gently.' })).last_yield;

    expect(text).toMatch(/^# Do.*Go gently.*1\. Do it/s);
    expect(text).not.toContain('Rewrite it all');
  });

  it('ends the run when it is rejected without a note, or too often', async () => {
    expect((await (await planned()).reject()).state).toBe('aborted');

    const run = await planned();
    await run.reject({ note: 'No.' });
    await run.answer(claim);
    expect((await run.reject({ note: 'Stop.' })).last_yield.reason).toMatch(/rejected by tester.*Stop/);
  });
});

describe('refactoring', () => {
  it('stops before any stage when the checks fail already', async () => {
    expect(await createWorkshop({ files: { 'sum.txt': '0\n' } }).play(refactoring)).toMatchObject({
      stages: [],
      verdict: 'FAIL',
      reason: expect.stringContaining('The checks fail before any refactoring (test)'),
    });
  });

  it('begins no increment until the checks pass after the one before', async () => {
    const shop = createWorkshop();
    const run = await shop.begin(refactoring);
    await run.answer(claim);
    await run.answer({ ...claim, steps: ['Move it.', 'Rename it.'] });
    shop.write('sum.txt', '0\n');
    expect(stageOf(await run.answer(claim))).toMatch(/^Make the checks pass/);
    shop.write('sum.txt', '1\n\n');

    expect((await run.answer(claim)).last_yield.text).toMatch(
      /^# Implement increment 2 of 2.*no later one: Rename it/s,
    );
    await run.answer(claim);
    expect((await run.answer(claim)).last_yield.summary.verdict).toBe('PASS');
  });
});

describe('the earlier stages', () => {
  const note = (stage, length, isPinned = false) => ({ stage, text: stage.repeat(length), isPinned });

  it('keep to the budget, whatever they are', () => {
    const notes = fc.array(fc.record({ length: fc.nat(9000), isPinned: fc.boolean() }), { maxLength: 40, size: 'max' });
    const fits = (made) =>
      earlierStages(made.map(({ length, isPinned }) => note('a', length, isPinned))).length <= BUDGET;

    fc.assert(fc.property(notes, fits), { seed: 1 });
  });

  it('are whole for the newest and the plan, and short for older ones', () => {
    const notes = [note('a', 2500), note('b', 2500, true), note('c', 2500), note('d', 2500)];
    const text = earlierStages(notes);

    expect(notes.map((one) => text.includes(one.text))).toEqual([false, true, false, true]);
    expect(text.match(/### \w/g)).toEqual(['### a', '### b', '### c', '### d']);
  });
});

it('shows a failure that lies in the middle of a long output', () => {
  const passes = '\u001b[32mok\u001b[39m - fine\n'.repeat(5000);
  const excerpt = excerptOf(`${passes}not ok - sums\n${passes}1 failed`);

  expect(excerpt).toMatch(/^ok - fine.*not ok - sums.*1 failed$/s);
  expect(excerpt.length).toBeLessThan(2500);
});
