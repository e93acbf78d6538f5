import { describe, expect, it } from 'vitest';
import codeReview from '../../machines/code-review.js';
import writeReview from '../../machines/write-review.js';
import { claim, createWorkshop, finding, stageOf } from './workshop.js';

const found =
  (...findings) =>
  () => ({ result: { findings } });

describe('code-review', () => {
  it('opens its angles side by side, and refuses a finding that has no line', async () => {
    const run = await createWorkshop().begin(codeReview);
    expect((await run.answer(claim)).pending_total).toBe(4);

    const view = await run.answer({ ...claim, findings: [finding('major', { line: undefined })] });
    expect(JSON.stringify(view)).toMatch(/validation_error":"[^"]*findings\/0/);
  });

  it('merges the findings of one line, worst first, and keeps dismissed ones apart', async () => {
    const summary = await createWorkshop().play(codeReview, {
      'Review for correctness': found(
        finding('minor'),
        finding('minor', { line: 9 }),
        finding('major', { file: 'a.js' }),
      ),
      'Review for security': found(finding('critical', { file: './sum.txt', problem: 'Injection.' })),
      Summarize: () => ({ result: { dismissed: [{ number: 2, reason: 'Guarded above.' }] } }),
    });

    expect(summary).toMatchObject({
      recommendation: 'request changes',
      counts: { critical: 1, major: 0, minor: 1 },
      findings: [
        finding('critical', { problem: 'Injection.\nAlso: Off by one.', angles: ['security', 'correctness'] }),
        finding('minor', { line: 9 }),
      ],
      dismissed: [{ file: 'a.js', reason: 'Guarded above.' }],
    });
  });

  it('approves only when every angle was done', async () => {
    const shop = createWorkshop();

    expect(await shop.play(codeReview)).toMatchObject({ recommendation: 'approve' });
    expect(await shop.play(codeReview, { 'Review for tests': () => ({ error: 'No time.' }) })).toMatchObject({
      recommendation: 'incomplete',
      failed_angles: ['tests'],
    });
  });
});

describe('write-review', () => {
  it('has no draft reviewed until its file is there', async () => {
    const shop = createWorkshop();
    const summary = await shop.play(writeReview, { Revise: () => shop.write('guide.md', 'Hi.') }, { path: 'guide.md' });

    expect(summary).toMatchObject({
      path: 'guide.md',
      rounds: 2,
      stages: ['Write', 'Revise (draft 2 of at most 3)', 'Review'],
    });
    expect(summary.texts[1]).toContain('"guide.md" is missing');
  });

  it('takes the text of a draft whose file was named and not written', async () => {
    const summary = await createWorkshop().play(writeReview, {
      Write: () => ({ result: { path: 'a.md', text: 'Hi.' } }),
    });

    expect([summary.path, summary.text, summary.stages]).toEqual([undefined, 'Hi.', ['Write', 'Review']]);
  });

  it('asks for a lesson and is aborted when every draft is sent back', async () => {
    const { view, stages } = await createWorkshop().play(
      writeReview,
      { Review: found(finding('major')) },
      { max_rounds: 1 },
    );

    expect(stages).toEqual(['Write', 'Review', 'Look back']);
    expect(view).toMatchObject({ state: 'aborted', last_yield: { reason: expect.stringContaining('Off by one.') } });
  });

  it("revises a draft that is in no file on a person's note, and gives back the accepted text", async () => {
    const run = await createWorkshop().begin(writeReview, { approve: true });
    expect((await run.answer({ ...claim, text: 'Dear all' })).last_yield.text).toContain('> Dear all');
    await run.answer(claim);
    expect(stageOf(await run.reject({ note: 'Too stiff.' }))).toMatch(/^Revise/);
    await run.answer({ ...claim, text: 'Hi all' });
    await run.answer(claim);

    expect((await run.approve()).last_yield.summary).toMatchObject({ text: 'Hi all', rounds: 2 });
  });
});
